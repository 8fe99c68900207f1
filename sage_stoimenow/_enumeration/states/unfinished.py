"""
Unfinished occurrences of patterns, and which of them are worth remembering.

A *partial* says what would finish an occurrence: the rest of the pattern, and for each missing
entry the mask of the cells in which it may fall.

EXAMPLES:

An ascent within the cells 0 to 2 is also one within the cells 0 to 3. So it is enough to watch
for the second::

    sage: from sage_stoimenow._enumeration.states.unfinished import Store
    sage: store = Store(roomy=0r)
    sage: narrow, wide = (store.partial((0r, 1r), (mask, mask)) for mask in (0b111r, 0b1111r))
    sage: store.essential({narrow, wide}) == {wide}
    True
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from itertools import combinations

from ..._properties.shapes import standardize
from ..._support.types import Word
from .geometry import cells_in

_MOST_EMBEDDED = 8  # longer shapes are compared only with their own ends


class Unfinished:
    """The rest of a pattern, and the cells in which each of its entries may fall.

    ``shape`` says how those entries compare, in the order in which they must come. Unless its
    store says otherwise, bit `k` of ``timing`` says that entry `k` must come directly after the
    one before. Equal partials of one :class:`Store` are the same object.
    """

    __slots__ = ("compared", "covers", "masks", "shape", "timing")

    def __init__(self, shape: Word, masks: Word, timing: int) -> None:
        self.shape, self.masks, self.timing = shape, masks, timing
        self.compared: set[Unfinished] = {self}
        self.covers: set[Unfinished] = set()  # those compared that are finished no later

    def __repr__(self) -> str:
        return f"{''.join(map(str, self.shape))} in {' '.join(map(cells_in, self.masks))}"


@lru_cache(maxsize=1 << 12)
def _order(shape: Word) -> list[tuple[int, int]]:
    """Return the pairs of entries that are neighbours by value, from the bottom."""
    entries = sorted(range(len(shape)), key=shape.__getitem__)
    return list(zip(entries, entries[1:]))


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


class Store:
    """
    Makes partials, each once, and reduces sets of them.

    EXAMPLES:

    The top of an ascent cannot lie in the lowest cell, nor its bottom in the highest::

        sage: from sage_stoimenow._enumeration.states.unfinished import Store
        sage: Store(roomy=0r).partial((0r, 1r), (0b111r, 0b111r))
        01 in {0,1} {1,2}
    """

    def __init__(self, roomy: int, unit: int = 1) -> None:
        self._roomy, self._unit = roomy, unit
        self._partials: dict[tuple[Word, Word, int], Unfinished | None] = {}

    def __len__(self) -> int:
        return len(self._partials)

    def partial(self, shape: Word, masks: Word, timing: int = 0) -> Unfinished | None:
        """Return the partial with these fields, or ``None`` if it cannot be finished."""
        key = shape, masks, timing
        if key not in self._partials:
            tight = _tightened(shape, masks, self._roomy)
            new = Unfinished(shape, tight, timing) if all(tight) else None
            self._partials[key] = self._partials.setdefault((shape, tight, timing), new)
        return self._partials[key]

    def _is_timely(self, partial: Unfinished, other: Unfinished, places: Word) -> bool:
        """Return whether the entries of ``partial`` in ``places`` come when ``other`` needs."""
        return not other.timing or all(
            partial.timing >> place & 1 and place == (places[k - 1] + 1 if k else 0)
            for k, place in enumerate(places)
            if other.timing >> k & 1
        )

    def _is_implied(self, partial: Unfinished, other: Unfinished) -> bool:
        """Return whether whatever finishes ``partial`` finishes ``other`` on the way."""
        for places in _embeddings(other.shape, partial.shape, self._unit):
            for place, mask in zip(places, other.masks):
                if partial.masks[place] & ~mask:
                    break
            else:
                if self._is_timely(partial, other, places):
                    return True
        return False

    def essential(self, partials: set[Unfinished]) -> frozenset[Unfinished]:
        """Return the partials that imply no other."""
        kept = []
        for partial in partials:
            if not partial.covers.isdisjoint(partials):
                continue
            if not partial.compared >= partials:
                new = partials - partial.compared
                partial.covers.update([other for other in new if self._is_implied(partial, other)])
                partial.compared |= new
                if not partial.covers.isdisjoint(partials):
                    continue
            kept.append(partial)
        return frozenset(kept)
