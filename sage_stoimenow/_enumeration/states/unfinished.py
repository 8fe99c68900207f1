"""
Unfinished occurrences of patterns: how each changes with a move, and which are worth remembering.

An *unfinished occurrence* has the rest of a pattern, and for each missing entry the mask of the
cells in which it may fall. Every automaton takes it through the same stages after a move:

1. ``skipped``: the new entry is no part of it, so that its cells are only renumbered;
2. ``advanced``: the new entry is its next, so that the others must lie on the right sides of that;
3. ``settled``: both results lose the cells that nothing may enter any more;
4. ``essential``: of all that are left, those that imply another are dropped.

EXAMPLES:

Watch for 01 among the cells 0 to 3, and put a letter into cell 1::

    sage: from sage_stoimenow._enumeration.states.geometry import Letters
    sage: from sage_stoimenow._enumeration.states.unfinished import Placement, Store
    sage: store = Store(roomy=0r)
    sage: letter = Placement((1r,), lambda mask: mask, Letters().sides(1r, False))
    sage: ascent = store.make((0r, 1r), (0b1111r, 0b1111r))
    sage: store.skipped(ascent, letter), store.advanced(ascent, letter)
    (01 in {0,1,2} {1,2,3}, 0 in {2,3})

An ascent within the cells 0 to 2 is also one within the cells 0 to 3. So it is enough to watch
for the second::

    sage: narrow = store.settled(ascent, dropped=0r, forbidden=0b1000r)
    sage: store.essential({narrow, ascent}) == {ascent}
    True
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import accumulate, combinations, pairwise
from typing import NamedTuple

from ..._properties.shapes import inverse, standardize
from ..._support.types import Word
from .geometry import Sides, cells_in, without

_MOST_EMBEDDED = 8  # longer shapes are compared only with their own ends
_NEW, _EQUAL = 1, 2  # the two lowest bits of ``ties``


class Unfinished:
    """The rest of a pattern. Equal ones from one :class:`Store` are the same object.

    - ``shape`` says how the missing entries compare, in the order in which they must come, and
      ``masks`` has the cells of each.
    - Bit `k` of ``glued`` says that entry `k` must come directly after the one before.
    - ``ties`` is for words that are built value by value, where ``shape`` compares positions. Its
      bit `k + 1` says that entry `k` equals the letter placed before it, and its lowest bit that
      the first entry must have a new value.
    """

    __slots__ = ("compared", "covers", "glued", "masks", "shape", "ties")

    def __init__(self, shape: Word, masks: Word, glued: int, ties: int) -> None:
        self.shape, self.masks, self.glued, self.ties = shape, masks, glued, ties
        self.compared: set[Unfinished] = {self}
        self.covers: set[Unfinished] = set()  # those compared that are finished no later

    def __repr__(self) -> str:
        return f"{''.join(map(str, self.shape))} in {' '.join(map(cells_in, self.masks))}"


class Placement(NamedTuple):
    """Where a move has put its new letter or arc."""

    cells: Word  # that of a letter, or those of the two ends of an arc
    moved: Callable[[int], int]  # takes a mask to the numbering after the move
    sides: Sides  # of the last of those cells, in that numbering
    is_new: bool | None = None  # whether it starts a new value, if the values come in order


@lru_cache(maxsize=1 << 12)
def _order(shape: Word) -> list[tuple[int, int]]:
    """Return the pairs of entries that are neighbours by value, from the bottom."""
    return list(pairwise(inverse(shape)))


def _tightened(shape: Word, masks: Word, roomy: int) -> Word:
    """Return the masks without the cells that the order of the entries rules out."""
    cells = list(masks)
    for low, high in _order(shape):
        if shape[low] == shape[high]:
            cells[high] &= cells[low]
        else:
            least = cells[low] & -cells[low]
            cells[high] &= -least if least & roomy else -2 * least
    for low, high in reversed(_order(shape)):
        if shape[low] == shape[high]:
            cells[low] &= cells[high]
        elif cells[high] >= 0:
            greatest = 1 << cells[high].bit_length() >> 1
            cells[low] &= max(2 * greatest - 1 if greatest & roomy else greatest - 1, 0)
    return tuple(cells)


@lru_cache(maxsize=1 << 14)
def _embeddings(short: Word, long: Word, unit: int) -> list[Word]:
    """Return the ways to find one shape in another, when entries come ``unit`` at a time."""
    if len(short) > len(long):
        return []
    places = range(0, len(long), unit)
    choices: Iterable[Word] = combinations(places, len(short) // unit)
    if len(long) > _MOST_EMBEDDED * unit:
        choices = [tuple(places[len(places) - len(short) // unit :])]
    entries = (tuple(k + j for k in choice for j in range(unit)) for choice in choices)
    return [some for some in entries if standardize([long[k] for k in some]) == short]


def _keeps_glue(longer: Unfinished, other: Unfinished, places: Word) -> bool:
    """Return whether the entries in ``places`` are adjacent wherever those of ``other`` must be."""
    return all(
        longer.glued >> place & 1 and place == (places[k - 1] + 1 if k else 0)
        for k, place in enumerate(places)
        if other.glued >> k & 1
    )


def _levels(occurrence: Unfinished) -> list[int]:
    """Return how many new values each entry waits for, at least."""
    rises = [not occurrence.ties >> (k + 1) & 1 for k in range(1, len(occurrence.shape))]
    return list(accumulate(rises, initial=occurrence.ties & _NEW))


def _keeps_ties(longer: Unfinished, other: Unfinished, places: Word) -> bool:
    """Return whether the entries in ``places`` are equal just where those of ``other`` must be."""
    levels = [_levels(longer)[k] for k in places]
    if other.ties & _EQUAL and (levels[0] or not longer.ties & _EQUAL):
        return False
    if other.ties & _NEW and not levels[0]:
        return False
    return standardize(levels) == standardize(_levels(other))


def _implies(longer: Unfinished, other: Unfinished, unit: int) -> bool:
    """Return whether whatever finishes ``longer`` finishes ``other`` on the way."""
    for places in _embeddings(other.shape, longer.shape, unit):
        for place, mask in zip(places, other.masks):
            if longer.masks[place] & ~mask:
                break
        else:
            is_glued = not other.glued or _keeps_glue(longer, other, places)
            if is_glued and (not longer.ties | other.ties or _keeps_ties(longer, other, places)):
                return True
    return False


def forbidden_by_value(unfinished: Iterable[Unfinished]) -> tuple[int, int]:
    """Return the cells that a copy of the last letter may not take; and a new value."""
    copy = new = 0
    for occurrence in unfinished:
        if len(occurrence.shape) == 1:
            copy |= 0 if occurrence.ties & _NEW else occurrence.masks[0]
            new |= 0 if occurrence.ties & _EQUAL else occurrence.masks[0]
    return copy, new


class Store:
    """
    Makes unfinished occurrences, each once. Their entries come ``unit`` at a time.

    Wherever one could not be finished, the result is ``None``.

    EXAMPLES:

    The top of an ascent cannot lie in the lowest cell, nor its bottom in the highest::

        sage: from sage_stoimenow._enumeration.states.unfinished import Store
        sage: Store(roomy=0r).make((0r, 1r), (0b111r, 0b111r))
        01 in {0,1} {1,2}

    Value by value, 101 needs a letter, and then two equal letters on either side of it::

        sage: whole = Store(roomy=-1r).by_value((1r, 0r, 1r), 1r)
        sage: whole.shape, bin(whole.ties)
        ((1, 0, 2), '0b1000')
    """

    def __init__(self, roomy: int, unit: int = 1) -> None:
        self._roomy, self._unit = roomy, unit
        self._made: dict[tuple[Word, Word, int, int], Unfinished | None] = {}

    def __len__(self) -> int:
        return len(self._made)

    def make(self, shape: Word, masks: Word, glued: int = 0, ties: int = 0) -> Unfinished | None:
        """Return the occurrence with these fields."""
        key = shape, masks, glued, ties
        if key not in self._made:
            tight = _tightened(shape, masks, self._roomy)
            new = Unfinished(shape, tight, glued, ties) if all(tight) else None
            self._made[key] = self._made.setdefault((shape, tight, glued, ties), new)
        return self._made[key]

    def by_value(self, pattern: Word, cells: int, way: int = 1) -> Unfinished | None:
        """Return a whole pattern, by increasing value. Copies go up, or down if ``way < 0``."""
        shape = tuple(sorted(range(len(pattern)), key=lambda k: (pattern[k], way * k)))
        values = sorted(pattern)
        ties = sum(_EQUAL << k for k in range(1, len(values)) if values[k - 1] == values[k])
        return self.make(shape, (cells,) * len(pattern), ties=ties)

    def skipped(self, old: Unfinished, placed: Placement) -> Unfinished | None:
        """Return what an occurrence becomes if the new entry is no part of it."""
        if old.glued & 1 or (placed.is_new and old.ties & _EQUAL):
            return None
        ties = old.ties & ~_NEW if placed.is_new else old.ties
        return self.make(old.shape, tuple(map(placed.moved, old.masks)), old.glued, ties)

    def advanced(self, old: Unfinished, placed: Placement) -> Unfinished | None:
        """Return what it becomes if the new entry is its next, but not its last."""
        (cells, moved, sides, is_new), unit = placed, self._unit
        fits = old.masks[0] >> cells[0] & old.masks[unit - 1] >> cells[-1] & 1
        if not fits or len(old.shape) == unit or old.ties & (_EQUAL if is_new else _NEW):
            return None
        head, rest = old.shape[unit - 1], old.shape[unit:]
        masks = [
            moved(mask) & sides[(entry >= head) + (entry > head)]
            for entry, mask in zip(rest, old.masks[unit:])
        ]
        ties = old.ties >> 2 << 1
        if is_new is not None and not ties & _EQUAL:
            ties |= _NEW
        return self.make(standardize(rest), tuple(masks), old.glued >> 1, ties)

    def both(self, old: Unfinished, placed: Placement) -> list[Unfinished]:
        """Return all that an occurrence can become."""
        return list(filter(None, (self.skipped(old, placed), self.advanced(old, placed))))

    def settled(self, old: Unfinished, dropped: int, forbidden: int = 0) -> Unfinished | None:
        """Return it without the ``dropped`` cells, and no letter or opener in a forbidden one."""
        kept = [mask if k % self._unit else mask & ~forbidden for k, mask in enumerate(old.masks)]
        masks = tuple([without(mask, dropped) for mask in kept])
        return self.make(old.shape, masks, old.glued, old.ties)

    def essential(self, unfinished: set[Unfinished]) -> frozenset[Unfinished]:
        """Return the occurrences that imply no other."""
        kept = []
        for one in unfinished:
            if not one.covers.isdisjoint(unfinished):
                continue
            if not one.compared >= unfinished:
                new = unfinished - one.compared
                one.covers.update([other for other in new if _implies(one, other, self._unit)])
                one.compared |= new
                if not one.covers.isdisjoint(unfinished):
                    continue
            kept.append(one)
        return frozenset(kept)
