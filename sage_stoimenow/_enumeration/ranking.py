"""Ranks of ascent sequences, from the number of completions of each prefix.

That number depends on the letters left, the ascents and the last letter, which is
`O(n^3)` big integers. Only every ``stride``-th layer is kept. A walk down the tree
gains at most one ascent a letter, so it recomputes a thin wedge of the others.
"""

from bisect import bisect_right
from functools import lru_cache

import numpy as np

from .._support import limits
from .._support.progress import track
from .._support.types import Array, Word
from .tree import Restriction

# For each number of ascents, entry l is the sum of the completions over last letters below l.
Layer = dict[int, Array]


class RankTable:
    """The completions of the prefixes of sequences of length ``n >= 1``."""

    def __init__(self, n: int, restriction: Restriction) -> None:
        self._n = n
        self._restriction = restriction
        self._stride = max(1, n**3 // 2_500_000)  # at most about 80 MB are kept
        layer = {
            a: np.arange(a + 2).astype(object) * int(restriction.ascents in (None, a))
            for a in range(n)
        }
        self._kept = {0: layer}
        for left in track(range(1, n), "preparing ranks", n - 1):
            layer = self._next_layer(layer, range(n - left))
            if left % self._stride == 0:
                self._kept[left] = layer
        self.total: int = layer[0][1]

    def _next_layer(self, layer: Layer, ascents: range) -> Layer:
        _, primitive, self_modified = self._restriction
        result = {}
        for a in ascents:
            falls = layer[a][:-1] if primitive else layer[a][1:]
            rises = layer[a + 1][-1:] - (
                layer[a + 1][-2:-1] if self_modified else layer[a + 1][1:-1]
            )
            result[a] = np.zeros(a + 2, object)
            np.cumsum(falls + rises, out=result[a][1:])
        return result

    def _branches(
        self, wedge: dict[int, Layer], left: int, a: int, last: int
    ) -> tuple[Array, int, Array, int]:
        """Return the sums for falls and their total, then those for rises and the least rise."""
        if left not in wedge:
            wedge.clear()
            base = left - left % self._stride
            wedge[base] = self._kept[base]
            for r in range(base + 1, left + 1):
                wedge[r] = self._next_layer(wedge[r - 1], range(a, a + 2 + left - r))
        falls, rises = wedge[left][a], wedge[left][a + 1]
        _, primitive, self_modified = self._restriction
        return falls, falls[last + 1 - primitive], rises, a + 1 if self_modified else last + 1

    def rank(self, x: Word) -> int:
        """Return the number of members before ``x``."""
        wedge: dict[int, Layer] = {}
        rank = a = 0
        for left, last, letter in zip(range(self._n - 2, -1, -1), x, x[1:]):
            falls, all_falls, rises, least = self._branches(wedge, left, a, last)
            if letter <= last:
                rank += falls[letter]
            else:
                rank += all_falls + rises[letter] - rises[least]
                a += 1
        return rank

    def unrank(self, rank: int) -> Word:
        """Return the member with the given rank."""
        wedge: dict[int, Layer] = {}
        x, a = [0], 0
        for left in range(self._n - 2, -1, -1):
            sums, all_falls, rises, least = self._branches(wedge, left, a, x[-1])
            if rank >= all_falls:
                sums, rank, a = rises, rank - all_falls + rises[least], a + 1
            x.append(bisect_right(sums, rank) - 1)
            rank -= sums[x[-1]]
        return tuple(x)


@lru_cache(maxsize=6)
def table(n: int, restriction: Restriction) -> RankTable:
    """Return the table for length ``n >= 1``."""
    limits.RANK.check(n)
    return RankTable(n, restriction)
