"""The ascent sequences that meet a restriction, with no pattern to avoid."""

from .._support.types import Word
from . import counting, ranking
from .tree import EMPTY_PREFIX, UNRESTRICTED, Prefix, Tree


class PlainTree(Tree):
    """A tree without dead ends, counted and ranked by recurrences."""

    root = EMPTY_PREFIX

    def letters(self, node: Prefix) -> range:
        return range(node[0] + 2)

    def step(self, node: Prefix, letter: int, left: int) -> Prefix | None:
        return self.restriction.extend(node, letter, left)

    def count(self) -> int:
        if self.restriction == UNRESTRICTED:
            return int(counting.fishburn(self.n))
        if self.n == 0:
            return int(not self.restriction.ascents)
        return ranking.table(self.n, self.restriction).total

    def rank(self, x: Word) -> int:
        return ranking.table(self.n, self.restriction).rank(x) if self.n else 0

    def unrank(self, rank: int) -> Word:
        return ranking.table(self.n, self.restriction).unrank(rank) if self.n else ()
