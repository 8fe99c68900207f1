"""
Interval orders as patterns, which occur as induced subposets.

EXAMPLES:

Two elements are incomparable if their arcs cross or nest::

    sage: from sage_stoimenow._properties.poset_patterns import matchings
    sage: matchings(((0, 0), (0, 0)), most=10)
    [(3, 4, 1, 2), (4, 3, 2, 1)]
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, groupby, permutations, product
from math import factorial, prod
from operator import itemgetter

from .._support import limits
from .._support.types import Word
from .occurrences import Links, embeddings

Ends = tuple[tuple[int, int], ...]  # sorted closed intervals


def _arrangements(items: Sequence[tuple[int, int]]) -> Iterator[Ends]:
    """Yield each order of some intervals once, equal ones being alike."""
    for first in sorted(set(items)):
        k = items.index(first)
        for rest in _arrangements([*items[:k], *items[k + 1 :]]) if len(items) > 1 else [()]:
            yield first, *rest


def _levels(pattern: Ends) -> list[list[tuple[int, int]]]:
    return [list(group) for _, group in groupby(pattern, itemgetter(0))]


def _number_of_orders(pattern: Ends) -> int:
    alike = prod(factorial(len(list(group))) for _, group in groupby(pattern))
    return prod(factorial(len(level)) for level in _levels(pattern)) // alike


def _orders(pattern: Ends) -> Iterator[Ends]:
    """Yield the orders in which the elements of an occurrence can start: level by level."""
    limits.FORMS.check(_number_of_orders(pattern))
    return (tuple(chain(*levels)) for levels in product(*map(_arrangements, _levels(pattern))))


@lru_cache(maxsize=64)
def _links(pattern: Ends) -> list[Links]:
    """Return links for each order. The relations are 0 for incomparable and 1 for greater."""

    def links(order: Ends, i: int) -> list[tuple[int, int]]:
        return [(j, int(order[i][1] < order[j][0])) for j in range(i + 1, len(order))]

    return [[links(order, i) for i in range(len(order))] for order in _orders(pattern)]


def in_intervals(intervals: Sequence[tuple[int, int]], pattern: Ends) -> Iterator[Word]:
    """Yield the indices of each subset of sorted intervals that is ordered as ``pattern``."""
    lefts, every = [left for left, _ in intervals], (1 << len(intervals)) - 1

    def related(k: int) -> tuple[int, int]:
        overlapping = (1 << bisect_right(lefts, intervals[k][1])) - 1
        return overlapping, every ^ overlapping

    for links in _links(pattern):
        yield from embeddings(len(intervals), links, related)


def matchings(pattern: Ends, most: int) -> list[Word] | None:
    """Return the perfect matchings with this interval order, or ``None`` if more than ``most``."""
    columns = [
        [k for k, ends in enumerate(pattern) if ends[1] == r] for r in range(pattern[-1][0] + 1)
    ]
    if _number_of_orders(pattern) * prod(factorial(len(c)) for c in columns) > most:
        return None
    found = []
    for order in _orders(pattern):
        opening = [[k for k, ends in enumerate(order) if ends[0] == r] for r in range(len(columns))]
        closing = [[k for k, ends in enumerate(order) if ends[1] == r] for r in range(len(columns))]
        for closers in product(*map(permutations, closing)):
            chords = [k for runs in zip(opening, closers) for run in runs for k in run]
            last = {k: point for point, k in enumerate(chords, 1)}
            first = {k: chords.index(k) + 1 for k in last}
            found.append(tuple(first[k] + last[k] - point for point, k in enumerate(chords, 1)))
    return found
