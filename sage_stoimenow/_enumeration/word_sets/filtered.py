"""
The words of a set that pass a test, which is applied to each.

EXAMPLES:

A test takes a block of words, and says which rows pass::

    sage: from sage_stoimenow._enumeration.word_sets.filtered import FilteredWords
    sage: word_set = FilteredWords(AscentSequences(3)._word_set(), lambda block: block[:, -1] == 1)
    sage: list(word_set.words()), word_set.rank((0, 1, 1))
    ([(0, 0, 1), (0, 1, 1)], 1)
"""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import chain
from random import Random

from ..._properties.containment import PermutationTest
from ..._support import limits
from ..._support.notices import track
from ..._support.types import Array, Word
from . import listing
from .word_set import ALL, ListedWords, Search, Span, WordSet

BlockTest = Callable[[Array], Array]  # says which rows of a block pass
Draw = Callable[[Random, bool], Word | None]
_ROWS = 1 << 14
_LETTERS_PER_STEP = 250  # a longer word counts as several steps of a search


@dataclass(frozen=True)
class BothTests:
    """Passes the rows that pass two tests. The second sees only what the first has passed."""

    first: BlockTest
    second: BlockTest

    def __call__(self, block: Array) -> Array:
        passes = self.first(block)
        if passes.any():
            passes[passes] = self.second(block[passes])
        return passes


class FilteredWords(ListedWords):
    """The words of ``base`` that pass a test."""

    def __init__(self, base: WordSet, test: BlockTest) -> None:
        self.n, self.height = base.n, base.height
        self._base, self._test = base, test

    def _tested(self, block: Array, search: Search) -> Array:
        """Return the rows that pass. A search for patterns charges for its own work."""
        if isinstance(self._test, PermutationTest):
            return block[self._test(block, search.spend)]
        return block[self._test(block)]

    def _passing(self, blocks: Iterator[Array], search: Search) -> Iterator[Array]:
        with closing(search):
            for block in blocks:
                kept = self._tested(block, search)
                if len(kept):
                    search.close()
                    yield kept
                else:
                    search.spend(len(block) * max(self.n // _LETTERS_PER_STEP, 1))

    def _is_vast(self) -> bool:
        """Return whether the base is plainly too large to be filtered to its end."""
        most = limits.FILTER.most
        return self.n > limits.RANK.most or self._base.at_least(most + 1) > most

    def listed(self) -> Iterator[Array]:
        self._base.check_count(limits.FILTER)
        blocks = listing.gathered(self._base.blocks(_ROWS), _ROWS)
        tested = track(blocks, "elements tested", self._base.count(), len)
        return (block[self._test(block)] for block in tested)

    def words(self, span: Span = ALL, search: Search | None = None) -> Iterator[Word]:
        if self._members is not None:
            return self._stored_words(span)
        search = search or Search(self._is_vast())
        candidates = self._base.words(span, search)
        blocks = self._passing(listing.stacked(candidates, _ROWS, self.height), search)
        return chain.from_iterable(map(listing.as_words, blocks))

    def blocks(self, rows: int, start: Word = (), stop: Word | None = None) -> Iterator[Array]:
        if self._members is not None:
            return self._stored(rows, start, stop)
        search = Search(stop is None and not start and self._is_vast())
        return self._passing(self._base.blocks(rows, start, stop), search)

    def at_most(self, enough: int) -> int | None:
        return self._base.at_most(enough) if self._members is None else self.count()

    def boundaries(self, pieces: int) -> list[Word]:
        """Cut the base, so that the pieces share the testing."""
        return self._base.boundaries(pieces)

    def sample(self, rng: Random, exact: bool) -> Word | None:
        return self.sample_from(self._base.sample, rng, exact)

    def sample_from(self, draw: Draw, rng: Random, exact: bool) -> Word | None:
        """Return a uniform member, given a way to ``draw`` one of the base."""
        if self._members is not None or not self._is_vast():
            return super().sample(rng, exact)
        with closing(Search()) as search:
            while (x := draw(rng, exact)) is not None:
                if len(self._tested(next(listing.stacked(iter([x]), 1, self.height)), search)):
                    return x
                search.spend(self.n)
        return None
