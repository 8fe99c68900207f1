"""Random patterns for every family, as a Hypothesis strategy."""

from functools import cache

import definitions
from hypothesis import strategies as st
from sage.combinat.perfect_matching import PerfectMatchings

from sage_stoimenow import FishburnPermutations, IntervalOrders, StoimenowMatchings


@cache
def _matchings(arcs):
    return [sorted(map(sorted, m)) for m in PerfectMatchings(2 * arcs)]


def patterns_of(family, least=2, most=4):
    """A classical pattern for the family, with ``least`` to ``most`` letters, arcs or points."""

    def of_size(k):
        if family is StoimenowMatchings:
            return st.sampled_from(_matchings(k))
        if family is IntervalOrders:
            return st.sampled_from(IntervalOrders(k).list())
        if family is FishburnPermutations:
            return st.permutations(range(1, k + 1))
        return st.lists(st.integers(0, 3), min_size=k, max_size=k).map(definitions.reduced)

    return st.integers(least, most).flatmap(of_size)


def in_blocks(pattern):
    """The pattern, counted from 0 and cut anywhere into the blocks of a vincular pattern."""
    letters = definitions.reduced(pattern)

    def cut(cuts):
        ends = [0, *sorted(cuts), len(letters)]
        return [list(letters[a:b]) for a, b in zip(ends, ends[1:])]

    return st.sets(st.integers(1, len(letters) - 1)).map(cut)
