"""
Statistics and symmetries of sorted intervals, shared by matchings, orders and matrices.

EXAMPLES:

The intervals `[0, 0]`, `[0, 0]` and `[1, 1]`, given by their left ends and their right ends::

    sage: from sage_stoimenow._properties import intervals
    sage: ends = ((0, 0, 1), (0, 0, 1))
    sage: intervals.width(ends), intervals.reflect(ends)
    (2, ((0, 1, 1), (0, 1, 1)))
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, permutations
from typing import Any

import numpy as np

from .._bijections import conversions
from .._support.types import Intervals


def levels(intervals: Intervals) -> int:
    """Return the number of distinct left ends, which is that of the right ends too."""
    return intervals[0][-1] + 1 if intervals[0] else 0


def reflect(intervals: Intervals) -> Intervals:
    """Return the mirror image."""
    top = levels(intervals) - 1
    lefts, rights = ([top - end for end in ends] for ends in reversed(intervals))
    return conversions.sort_intervals(lefts, rights)


def number_of_minimal(intervals: Intervals) -> int:
    """Return how many intervals start at the first level."""
    return intervals[0].count(0)


def least_maximal_level(intervals: Intervals) -> int:
    """Return the least left end among the intervals that end at the last level."""
    return intervals[0][intervals[1].index(levels(intervals) - 1)]


def number_of_summands(intervals: Intervals) -> int:
    """Return the number of connected parts of the union of the intervals."""
    lefts, rights = intervals
    return sum(left > reach for left, reach in zip(lefts, accumulate(rights, max, initial=-1)))


def width(intervals: Intervals) -> int:
    """Return the greatest number of intervals that share a point."""
    rights = sorted(intervals[1])
    return max((k - bisect_left(rights, left) for k, left in enumerate(intervals[0], 1)), default=0)


def number_of_relations(intervals: Intervals) -> int:
    """Return the number of pairs of disjoint intervals."""
    lefts, rights = intervals
    return sum(len(lefts) - bisect_right(lefts, right) for right in rights)


def cells(intervals: Intervals) -> Counter[tuple[int, int]]:
    """Return the non-zero entries of the Fishburn matrix, row by row."""
    return Counter(zip(*intervals))


def multiplicity(intervals: Intervals, left: int, right: int) -> int:
    """Return how often one interval occurs."""
    lefts, rights = intervals
    row = bisect_left(lefts, left), bisect_right(lefts, left)
    return bisect_right(rights, right, *row) - bisect_left(rights, right, *row)


def covers(intervals: Intervals) -> Iterator[range]:
    """Yield the indices of the upper covers of each interval."""
    lefts, rights = intervals
    least_right = [*reversed(list(accumulate(reversed(rights), min))), len(lefts)]
    for right in rights:
        first = bisect_right(lefts, right)
        yield range(first, bisect_right(lefts, least_right[first]))


def from_real_intervals(lefts: Sequence[Any], rights: Sequence[Any]) -> Intervals:
    """Return the canonical form of closed intervals with comparable ends."""
    n, ends = len(lefts), [*lefts, *rights]
    # The sort is stable, so a left end comes before an equal right end.
    order = conversions.as_array(sorted(range(2 * n), key=ends.__getitem__))
    runs = np.empty_like(order)
    runs[order] = conversions.run_numbers(order < n)
    return conversions.sort_intervals(runs[:n], runs[n:])


def from_down_sets(elements: Sequence[Any], down_sets: Sequence[int]) -> Intervals:
    """Return the canonical form of a poset, from its strict down-sets as bit masks.

    Raise ``ValueError`` with a 2+2 if they do not form a chain.
    """
    owner = {down: k for k, down in reversed(list(enumerate(down_sets)))}
    chain = sorted(owner, key=int.bit_count)
    rights = [len(chain) - 1] * len(elements)
    for level, (lower, upper) in enumerate(zip(chain, chain[1:])):
        if lower & ~upper:
            pairs = [((x & ~y).bit_length() - 1, owner[x]) for x, y in permutations((lower, upper))]
            a, b, c, d = (elements[k] for pair in sorted(pairs) for k in pair)
            raise ValueError(
                f"the poset is not (2+2)-free: {a!r} < {b!r} and {c!r} < {d!r} "
                "are the only relations among these four elements"
            )
        new = upper & ~lower
        while new:
            k = new.bit_length() - 1
            rights[k] = level
            new ^= 1 << k
    levels = {down: level for level, down in enumerate(chain)}
    return conversions.sort_intervals([levels[down] for down in down_sets], rights)
