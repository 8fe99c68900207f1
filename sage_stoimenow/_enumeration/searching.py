"""Pattern-avoiding permutations and matchings, by a pruned search over ascent sequences."""

from abc import abstractmethod
from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property
from random import Random

from .._maps import codec
from .._patterns.containment import arcs_contain, word_contains
from .._support import limits
from .._support.progress import track
from .._support.types import Word
from .tree import EMPTY_PREFIX, Prefix, Restriction, Tree

_Node = tuple[Prefix, Word]  # a prefix and its modified sequence
_SAMPLE = 48
_PREFIXES_PER_PIECE = 16


class SearchedTree(Tree):
    """A tree that is counted by visiting it once, and then keeps its members as bytes."""

    root = (EMPTY_PREFIX, ())

    def __init__(self, n: int, restriction: Restriction, patterns: tuple[Word, ...]) -> None:
        super().__init__(n, restriction)
        self.patterns = patterns

    @abstractmethod
    def _doomed(self, hat: Word) -> bool:
        """Return whether the last letter forces a pattern; exact if ``hat`` is complete."""

    def letters(self, node: _Node) -> range:
        return range(node[0][0] + 2)

    def step(self, node: _Node, letter: int, left: int) -> _Node | None:
        prefix, hat = node
        if letter > prefix[1]:
            hat = tuple([value + (value >= letter) for value in hat])
        hat += (letter,)
        longer = self.restriction.extend(prefix, letter, left)
        return None if longer is None or self._doomed(hat) else (longer, hat)

    def _check_size(self) -> None:
        """Refuse a search that a seeded sample of each level shows to be too large."""
        rng = Random(0)
        sample, width, total = [self.root], 1.0, 0.0
        for left in reversed(range(self.n)):
            children = [child for node in sample for _, child in self.children(node, left)]
            if not children:
                return
            width *= len(children) / len(sample)
            total += width
            limits.SEARCH.check(round(total))
            sample = rng.sample(children, min(_SAMPLE, len(children)))

    @cached_property
    def _members(self) -> tuple[int, bytearray]:
        self._check_size()
        count, letters = 0, bytearray()
        for x in track(self.words(), "avoiders found"):
            count += 1
            letters += bytes(x)
            limits.SEARCH.check(count)
        return count, letters

    def words(
        self, start: Word = (), stop: Word | None = None, reverse: bool = False
    ) -> Iterator[Word]:
        if "_members" in vars(self) and not start and stop is None and not reverse:
            return map(self.unrank, range(self.count()))
        return super().words(start, stop, reverse)

    def count(self) -> int:
        return self._members[0]

    def rank(self, x: Word) -> int:
        return bisect_left(range(self.count()), x, key=self.unrank)

    def unrank(self, rank: int) -> Word:
        return tuple(self._members[1][rank * self.n : (rank + 1) * self.n])

    def boundaries(self, pieces: int) -> list[Word]:
        """Give each piece equally many short prefixes, so that the pieces share the search."""
        self._check_size()
        level: list[tuple[Word, _Node]] = [((), self.root)]
        for left in reversed(range(self.n)):
            if len(level) >= _PREFIXES_PER_PIECE * pieces:
                break
            level = [
                ((*x, k), child) for x, node in level for k, child in self.children(node, left)
            ]
        pieces = min(pieces, len(level))
        return [level[k * len(level) // pieces][0] for k in range(pieces)]


class PermutationTree(SearchedTree):
    """A prefix's permutation is the pattern of the smallest values, so an occurrence stays."""

    @cached_property
    def _turned(self) -> list[Word]:
        """Return each pattern's positions by falling value: the newest value comes first."""
        return [
            tuple(sorted(range(len(p)), key=p.__getitem__, reverse=True)) for p in self.patterns
        ]

    def _doomed(self, hat: Word) -> bool:
        positions = [letter * self.n + k for k, letter in enumerate(reversed(hat))]
        return any(word_contains(positions, p, anchored=True) for p in self._turned)


class MatchingTree(SearchedTree):
    """Prunes on sets of arcs that no later rule can rearrange.

    Add3 moves closers out of the last run, so a prefix's matching is no sub-matching
    of what grows from it. But it moves those of one label together, and never to
    before the run of closers with that number. So the last-run arcs of label `l` keep
    their positions among themselves, and among the arcs that close in runs up to `l`.
    """

    def _doomed(self, hat: Word) -> bool:
        n = self.n
        rights, last_run = codec.right_ends(hat)
        arcs = sorted(
            ((2 * left * n + right) * n + j, ((2 * right + 1) * n + left) * n + j, j)
            for j, (left, right) in enumerate(zip(hat, rights))
        )
        fixed = [[(a, b) for a, b, _ in arcs]]
        if len(hat) < n:
            # The new arc joins its own label; an ascent also fixes the arcs that it moves.
            labels = {hat[-1], max(hat)} if hat[-2:-1] < hat[-1:] else {hat[-1]}
            fixed = [
                [(a, b) for a, b, j in arcs if (hat[j] == i if j in last_run else rights[j] <= i)]
                for i in labels
            ]
        return any(arcs_contain(some, pattern) for some in fixed for pattern in self.patterns)
