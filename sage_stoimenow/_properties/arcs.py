"""
Statistics that are read off an involution or another word.

EXAMPLES::

    sage: from sage_stoimenow._properties import arcs
    sage: pi = (3, 4, 1, 2, 6, 5)
    sage: arcs.of(pi), arcs.number_of_summands(pi)
    ([(1, 3), (2, 4), (5, 6)], 2)
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, count
from operator import eq
from typing import TypeVar

from .._support.types import Word

Arc = TypeVar("Arc", bound=tuple[int, int])


def of(pi: Word) -> list[tuple[int, int]]:
    """Return the arcs of an involution, in the order of their openers."""
    return [arc for arc in enumerate(pi, 1) if arc[0] < arc[1]]


def mirror(pi: Word) -> Word:
    """Return the involution of the mirror image."""
    return tuple([len(pi) + 1 - point for point in reversed(pi)])


def number_of_summands(p: Word) -> int:
    """Return the number of direct summands of a permutation."""
    return sum(map(eq, accumulate(p, max), count(1)))


def number_of_inversions(word: Word) -> int:
    """Return the number of pairs of entries that fall."""
    seen = [0] * (max(word, default=0) + 2)  # a Fenwick tree of the entries so far
    total = 0
    for earlier, entry in enumerate(word):
        total += earlier
        k = entry + 1
        while k:
            total -= seen[k]
            k &= k - 1
        k = entry + 1
        while k < len(seen):
            seen[k] += 1
            k += k & -k
    return total


def overlapping(arcs: Sequence[Arc]) -> Iterator[tuple[Arc, Arc]]:
    """Yield the pairs of sorted arcs that cross or nest."""
    for k, first in enumerate(arcs, 1):
        for second in arcs[k:]:
            if second[0] > first[1]:
                break
            yield first, second


def is_connected(pi: Word) -> bool:
    """Return whether the crossing graph is connected, in one pass."""
    components: list[tuple[int, int]] = []  # unfinished ones: first opener, last closer
    for point, partner in enumerate(pi, 1):
        if point < partner:
            components.append((point, partner))
            continue
        # The closing arc crosses an open arc of every component that began after it did.
        start, end = components.pop()
        while start > partner:
            start, other_end = components.pop()
            end = max(end, other_end)
        if end == point and (start, end) != (1, len(pi)):
            return False
        components.append((start, end))
    return True
