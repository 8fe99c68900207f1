"""
Unfinished occurrences when the letters of a word are placed value by value.

The copies of one value are placed by increasing cell. A partial's shape has the positions of its
entries, in the order in which they are placed. Its timing says which of them must be equal.

EXAMPLES:

The pattern 101 needs a letter, and then two equal letters on either side of it::

    sage: from sage_stoimenow._enumeration.automata.ties import TieStore
    sage: partial = TieStore(roomy=-1r).unstarted((1r, 0r, 1r), 1r)
    sage: partial.shape, bin(partial.timing)
    ((1, 0, 2), '0b1000')
"""

from collections.abc import Callable, Iterable
from itertools import accumulate

from ..._properties.shapes import inverse, standardize
from ..._support.types import Word
from ..states.unfinished import Store, Unfinished

# Bit k + 1 of a timing says that entry k equals the letter placed before it. The lowest bit says
# that the first entry must have a new value.
_NEW, _EQUAL = 1, 2


def _levels(partial: Unfinished) -> list[int]:
    """Return how many new values each entry waits for, at least."""
    rises = [not partial.timing >> (k + 1) & 1 for k in range(1, len(partial.shape))]
    return list(accumulate(rises, initial=partial.timing & _NEW))


def refused(partials: Iterable[Unfinished]) -> tuple[int, int]:
    """Return the cells that a copy of the last letter may not take; and a new value."""
    copy = new = 0
    for partial in partials:
        if len(partial.shape) == 1:
            copy |= 0 if partial.timing & _NEW else partial.masks[0]
            new |= 0 if partial.timing & _EQUAL else partial.masks[0]
    return copy, new


class TieStore(Store):
    """Makes the partials of patterns that may repeat letters."""

    def _is_timely(self, partial: Unfinished, other: Unfinished, places: Word) -> bool:
        levels = [_levels(partial)[k] for k in places]
        if other.timing & _EQUAL and (levels[0] or not partial.timing & _EQUAL):
            return False
        if other.timing & _NEW and not levels[0]:
            return False
        return standardize(levels) == standardize(_levels(other))

    def unstarted(self, pattern: Word, cells: int) -> Unfinished | None:
        """Return a whole pattern as a partial, for values that come in increasing order."""
        values = sorted(pattern)
        ties = sum(_EQUAL << k for k in range(1, len(values)) if values[k - 1] == values[k])
        return self.partial(inverse(pattern), (cells,) * len(pattern), ties)

    def successors(
        self, old: Unfinished, cell: int, is_new: bool, moved: Callable[[int], int], before: int
    ) -> list[Unfinished]:
        """Return what a partial becomes if a letter in ``cell`` is not part of it, and if it is.

        ``moved`` renumbers a mask, and ``before`` has the cells that then precede the letter.
        """
        if is_new and old.timing & _EQUAL:
            return []
        timing = old.timing & ~_NEW if is_new else old.timing
        masks = tuple(map(moved, old.masks))
        found = [self.partial(old.shape, masks, timing)]
        head, *rest = old.shape
        if rest and old.masks[0] >> cell & 1 and not timing & _NEW:
            sides = (before if position < head else ~before for position in rest)
            masks = tuple([mask & side for mask, side in zip(masks[1:], sides)])
            later = timing >> 2 << 1
            found.append(
                self.partial(standardize(rest), masks, later if later & _EQUAL else later | _NEW)
            )
        return list(filter(None, found))
