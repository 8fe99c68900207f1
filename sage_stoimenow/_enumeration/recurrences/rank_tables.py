"""
Counts and ranks from the number of completions of each prefix, in the classes where that number
depends only on the letters left, the bound and the last letter.

Such a *table class* is a whole family, perhaps with a given number of ascents, or primitive, or
self-modified. Its table has `O(n^3)` big integers, so only every ``stride``-th layer is kept. A
walk along a word raises the bound by at most 1 a letter, so it recomputes a thin wedge of the
others.

EXAMPLES:

Of the 15 ascent sequences of length 4, five start with 0, 0::

    sage: from sage_stoimenow._enumeration.recurrences.rank_tables import TableClass, table
    sage: ranks = table(4r, TableClass())
    sage: ranks.counts, ranks.rank((0, 1, 0, 0)), ranks.unrank(14)
    ([1, 2, 5, 15], 5, (0, 1, 2, 3))

With the bound 2 and the last letter 1, a primitive word may go on with 2, but not with 1::

    sage: [TableClass(primitive=True).extend((2, 1), letter, 5) for letter in (2, 1)]
    [(3, 2), None]
"""

from __future__ import annotations

from bisect import bisect_right
from math import inf
from typing import NamedTuple

import numpy as np

from ..._support import limits, ram
from ..._support.notices import track_sizes
from ..._support.types import Array, Word
from ..states.carried import ASCENTS, LOW_ASCENTS, REPEATS
from ..states.conditions import Condition, Equals
from ..states.growth import ASCENT, Growth

Prefix = tuple[int, int]  # its bound and its last letter
EMPTY_PREFIX = (0, -1)


class TableClass(NamedTuple):
    """A growth law with such conditions. It has no dead ends, and tables of its own."""

    growth: Growth = ASCENT
    ascents: int | None = None
    primitive: bool = False
    self_modified: bool = False

    @staticmethod
    def of(growth: Growth, conditions: tuple[Condition, ...]) -> TableClass | None:
        """Return the class that says the same as ``conditions``, if there is one."""
        found = TableClass(growth)
        ascents_earn = growth == Growth(start=growth.start)
        for condition in conditions:
            if condition == Equals(REPEATS, 0):
                found = found._replace(primitive=True)
            elif condition == Equals(LOW_ASCENTS, 0) and growth == ASCENT:
                found = found._replace(self_modified=True)
            elif isinstance(condition, Equals) and condition.statistic == ASCENTS and ascents_earn:
                if condition.wanted < 0 or found.ascents not in (None, condition.wanted):
                    return None
                found = found._replace(ascents=condition.wanted)
            else:
                return None
        return found

    def _most_letters(self, bound: int, last: int, ascents: int) -> int:
        """Return how many can follow in a primitive word, which falls to 0 and rises to the top."""
        return last + ascents * (2 * bound + ascents + 1) // 2

    @property
    def longest(self) -> float:
        """Return the length of the longest word, which may be infinite."""
        if self.ascents is None or not self.primitive:
            return inf
        return 1 + self._most_letters(self.growth.start, 0, self.ascents)

    def extend(self, prefix: Prefix, letter: int, left: int) -> Prefix | None:
        """Append ``letter``; return ``None`` unless ``left`` more letters can follow."""
        bound, last = prefix
        if last < 0:
            bound = self.growth.start
        elif self.primitive and letter == last:
            return None
        elif self.growth.earns(last, letter):
            if self.self_modified and letter < bound:
                return None
            bound += 1
        if self.ascents is not None:
            needed = self.growth.start + self.ascents - bound
            if not 0 <= needed <= left:
                return None
            if self.primitive and left > self._most_letters(bound, letter, needed):
                return None
        return bound, letter


# For each bound, entry l is the sum of the completions over last letters below l.
RunningSums = dict[int, Array]


class _Edge(NamedTuple):
    """The letter ``lasts * last + bounds * bound + shift``, or 0 if that is negative."""

    lasts: int
    bounds: int
    shift: int

    def read(self, sums: Array, bound: int) -> Array:
        """Return the entry of ``sums`` at this edge, for each last letter or for all at once."""
        if not self.lasts:
            return sums[self.bounds * bound + self.shift :][:1]
        if self.shift >= 0:
            return sums[self.shift : self.shift + bound + 1]
        return sums[np.maximum(np.arange(bound + 1) + max(self.shift, -bound), 0)]


class _Stretch(NamedTuple):
    """The next letters from ``start`` to before ``stop`` raise the bound by ``gain``."""

    start: _Edge
    stop: _Edge
    gain: int


_BOTTOM, _TOP = _Edge(0, 0, 0), _Edge(0, 1, 1)


def _stretches(table_class: TableClass) -> list[_Stretch]:
    """Return the letters that may come next, from the bottom."""
    shift, upward = table_class.growth.shift, table_class.growth.upward
    cut, level, above = (_Edge(1, 0, k) for k in (shift, 0, 1))
    lower, upper = _Stretch(_BOTTOM, cut, int(not upward)), _Stretch(cut, _TOP, int(upward))
    if table_class.self_modified:
        upper = upper._replace(start=_Edge(0, 1, 0))
    if not table_class.primitive:
        return [lower, upper]
    if shift == 1:
        return [lower._replace(stop=level), upper]
    near_falls = [upper._replace(stop=level)] if shift < 0 else []
    return [lower, *near_falls, upper._replace(start=above)]


class RankTable:
    """The completions of the prefixes of words of length ``n >= 1``."""

    def __init__(self, n: int, table_class: TableClass) -> None:
        self._n, self._start = n, table_class.growth.start
        self._stretches = _stretches(table_class)
        self._flat_stretches = [(*start, *stop, gain) for start, stop, gain in self._stretches]
        size = n * n * (n + 3 * self._start - 3)
        limits.TABLE.check(size // 6)
        self._stride = max(1, size // 2_500_000)  # at most about 80 MB are kept
        layer = {
            self._start + a: np.arange(self._start + a + 2).astype(object)
            * int(table_class.ascents in (None, a))
            for a in range(n)
        }
        self._kept = {0: layer}
        self.counts: list[int] = [layer[self._start][1]]  # for the lengths from 1
        for left in track_sizes(range(1, n), "preparing ranks", n, 1):
            layer = self._next_layer(layer, range(self._start, self._start + n - left))
            self.counts.append(layer[self._start][1])
            if left % self._stride == 0:
                self._kept[left] = layer
            ram.check()

    def _next_layer(self, layer: RunningSums, bounds: range) -> RunningSums:
        result = {}
        lowest, *others = self._stretches
        for bound in bounds:
            completions = lowest.stop.read(layer[bound + lowest.gain], bound)
            for start, stop, gain in others:
                sums = layer[bound + gain]
                completions = completions + (stop.read(sums, bound) - start.read(sums, bound))
            result[bound] = np.zeros(bound + 2, object)
            np.cumsum(completions, out=result[bound][1:])
        return result

    def _recomputed(self, wedge: dict[int, RunningSums], left: int, bound: int) -> RunningSums:
        """Return the part of a layer that a walk now at ``bound`` can read."""
        if left not in wedge:
            wedge.clear()
            base = left - left % self._stride
            wedge[base] = self._kept[base]
            for r in range(base + 1, left + 1):
                wedge[r] = self._next_layer(wedge[r - 1], range(bound, bound + 2 + left - r))
        return wedge[left]

    def rank(self, x: Word) -> int:
        """Return the number of members before ``x``."""
        wedge: dict[int, RunningSums] = {}
        rank, bound = 0, self._start
        for left, last, letter in zip(range(self._n - 2, -1, -1), x, x[1:]):
            layer = self._kept.get(left) or self._recomputed(wedge, left, bound)
            for a, b, c, d, e, f, gain in self._flat_stretches:  # the edges, inlined for speed
                sums = layer[bound + gain]
                start, stop = a * last + b * bound + c, d * last + e * bound + f
                if start > 0:
                    rank -= sums[start]
                if letter < stop:
                    break
                if stop > 0:
                    rank += sums[stop]
            rank += sums[letter]
            bound += gain
        return rank

    def unrank(self, rank: int) -> Word:
        """Return the member with the given rank."""
        wedge: dict[int, RunningSums] = {}
        x, last, bound = [0], 0, self._start
        for left in range(self._n - 2, -1, -1):
            layer = self._kept.get(left) or self._recomputed(wedge, left, bound)
            for a, b, c, d, e, f, gain in self._flat_stretches:
                sums = layer[bound + gain]
                start, stop = a * last + b * bound + c, d * last + e * bound + f
                if start > 0:
                    rank += sums[start]
                if stop > 0:
                    if rank < sums[stop]:
                        break
                    rank -= sums[stop]
            last = bisect_right(sums, rank, 0, stop) - 1
            x.append(last)
            rank -= sums[last]
            bound += gain
        return tuple(x)


@ram.cache(6)
def table(n: int, table_class: TableClass) -> RankTable:
    """Return the table for length ``n >= 1``."""
    limits.RANK.check(n)
    return RankTable(n, table_class)
