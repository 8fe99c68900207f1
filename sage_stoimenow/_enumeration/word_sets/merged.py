"""
The words of a class that is built letter by letter, so that they are ranked without a list.

The rank of a word is the number of completions of all the prefixes that branch off to its left.
For patterns the method follows Conway, Conway, Elvey Price and Guttmann, :arxiv:`2111.01279`.

A *costly* condition may have too many memories for that. Then a sample comes from testing random
words instead.

EXAMPLES::

    sage: word_set = AscentSequences(20, avoiding="201")._word_set()
    sage: word_set.count(), word_set.rank(tuple(range(20)))
    (2312726369640, 2312726369639)
    sage: word_set.unrank(1)[-3:]
    (0, 0, 1)

These sequences are far too many to count, but a random sequence is soon one of them::

    sage: F = AscentSequences(200, number_of_repeated_letters=120)
    sage: F.random_element().number_of_repeated_letters()
    120
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from random import Random
from typing import NamedTuple

import numpy as np

from ..._support import limits, ram
from ..._support.types import Array, Word
from ..automata.automaton import Automaton, State
from ..automata.blueprints import Blueprint
from ..automata.letter_arrays import LetterArrays
from ..automata.spelling import Spelling
from ..states.carried import FALL, FIRST, LEVEL, RISE, Step
from ..states.conditions import Condition, after_all
from ..states.growth import Growth
from . import listing
from .counted import CountedWords
from .filtered import FilteredWords
from .prefixes import MANY_ROWS, WalkedWords
from .word_set import STRIDE, Span, WordSet

_STALLED = 100_000  # steps without a word, after which counting is likely to be the faster way
_PROBED = 300_000  # states, from which the size of the table of ranks is forecast
_ENTRY_BYTES = 110  # in the table of completions, apart from the digits of the number


class _MergedPrefix(NamedTuple):
    state: State
    spelling: Spelling


class MergedWords(CountedWords, WalkedWords[_MergedPrefix]):
    """The words of length ``n >= 1`` that the automaton by letter accepts."""

    def __init__(self, n: int, blueprint: Blueprint) -> None:
        super().__init__(n, blueprint)
        self._is_guided = False  # whether the completions are known, which show the dead ends
        self._children = lru_cache(maxsize=1 << 13)(self._all_children)
        self.root = _MergedPrefix(self._by_letter.start, Spelling())
        self._suffixes = lru_cache(maxsize=1)(
            partial(listing.Suffixes, n, self.root, self.children)
        )

    @cached_property
    def _by_letter(self) -> LetterArrays:
        return self._blueprint.by_letter()

    @cached_property
    def _automaton(self) -> Automaton | None:
        chosen = self._blueprint.cheapest(self.n) if self._blueprint.offers else None
        is_other = chosen is not None and not isinstance(chosen, LetterArrays)
        return chosen if is_other else self._by_letter  # the count and the ranks share their moves

    def _all_children(self, stem: _MergedPrefix, left: int) -> dict[int, _MergedPrefix]:
        automaton, (state, spelling) = self._by_letter, stem
        return {
            spelling.live[letter.number]: _MergedPrefix(later, automaton.spelled(spelling, letter))
            for letter, later in automaton.moves(state, left)
            if left or not automaton.conditions or automaton.may_stop(later)
        }

    def letters(self, stem: _MergedPrefix) -> Word:
        return stem.spelling.live

    def step(self, stem: _MergedPrefix, letter: int, left: int) -> _MergedPrefix | None:
        child = self._children(stem, left).get(letter)
        if self._is_guided and child and not self._by_letter.completions([child.state], left)[0]:
            return None
        return child

    def children(self, stem: _MergedPrefix, left: int) -> Iterator[tuple[int, _MergedPrefix]]:
        return iter(self._children(stem, left).items())

    def future(self, stem: _MergedPrefix) -> Hashable:
        return self._by_letter.standard(stem.state)

    def walk(self, span: Span) -> Iterator[Word | None]:
        strides = 0
        for x in super().walk(span):
            strides = strides + 1 if x is None else 0
            if strides == _STALLED // STRIDE:
                with limits.unless_refused():
                    self._prepare_ranks()
            if strides * STRIDE > limits.FRUITLESS.most and not limits.FRUITLESS.applies():
                self._prepare_ranks()
            yield x

    def check_rankable(self) -> None:
        automaton = self._by_letter
        if self._is_guided or self._automaton is not automaton:
            return
        counts, effort = self._try_counting(automaton, lambda done: done.effort.states > _PROBED)
        horizon = 0 if self._census or automaton.may_level_off else self.n - automaton.lookahead
        # An average entry has about a third of the digits of the count.
        digits = max(counts).bit_length() * self.n // len(counts) // 24
        ram.check(effort.states_up_to(horizon) * (_ENTRY_BYTES + digits))

    def _prepare_ranks(self) -> None:
        if not self._is_guided:
            self.check_rankable()
            self._by_letter.completions([self.root.state], self.n)
            self._is_guided = True

    def _weighted_children(
        self, stem: _MergedPrefix, left: int
    ) -> Iterator[tuple[int, _MergedPrefix, int]]:
        children = self._children(stem, left)
        weights = self._by_letter.completions([child.state for child in children.values()], left)
        return zip(children, children.values(), weights)

    def rank(self, x: Word) -> int:
        self._prepare_ranks()
        stem, rank = self.root, 0
        for left, wanted in zip(reversed(range(self.n)), x):
            for letter, child, weight in self._weighted_children(stem, left):
                if letter == wanted:
                    stem = child
                    break
                rank += weight
        return rank

    def unrank(self, rank: int) -> Word:
        self._prepare_ranks()
        stem, x = self.root, []
        for left in reversed(range(self.n)):
            for letter, child, weight in self._weighted_children(stem, left):
                if rank < weight:
                    stem = child
                    x.append(letter)
                    break
                rank -= weight
        return tuple(x)

    def sample(self, rng: Random, exact: bool) -> Word | None:
        if self._automaton is self._by_letter:  # its table of ranks is the smaller
            return WordSet.sample(self, rng, exact)
        return super().sample(rng, exact)

    def blocks(self, rows: int, start: Word = (), stop: Word | None = None) -> Iterator[Array]:
        if self.height > limits.ARRAYS.most or rows < MANY_ROWS:
            return super().blocks(rows, start, stop)
        return self._suffixes(rows).blocks(start, stop)


_TRIED_LETTERS = 20_000  # in random words, to see whether members are common


@dataclass(frozen=True)
class ConditionTest:
    """Says which words of a growth law meet some conditions. The words are not empty."""

    growth: Growth
    conditions: tuple[Condition, ...]

    def passes(self, word: Word) -> bool:
        """Return whether one word meets the conditions."""
        totals = tuple(condition.start for condition in self.conditions)
        bounds = self.growth.bounds((*word, 0))
        for k, letter in enumerate(word):
            sign = (letter > word[k - 1]) - (letter < word[k - 1])
            direction = (FALL, LEVEL, RISE)[sign + 1] if k else FIRST
            gain = bounds[k + 1] - bounds[k]
            step = Step(letter, direction, letter == 0, letter == bounds[k], 0, gain)
            if not (totals := after_all(self.conditions, totals, step)):
                return False
        return all(c.accepts(total, word[-1]) for c, total in zip(self.conditions, totals))

    def __call__(self, block: Array) -> Array:
        return np.array([self.passes(word) for word in block.tolist()], bool)


class CostlyWords(MergedWords):
    """The words of ``base`` that pass ``test``, which ``blueprint`` also describes."""

    def __init__(self, n: int, blueprint: Blueprint, base: WordSet, test: ConditionTest) -> None:
        super().__init__(n, blueprint)
        self._base, self._test = base, test

    @cached_property
    def _is_common(self) -> bool:
        """Whether a few random words of a vast base include a member. No user's seed affects it."""
        rng = Random(0)
        with limits.unless_refused():
            if self._base.at_least(limits.FILTER.most + 1) > limits.FILTER.most:
                tried = (self._base.sample(rng, False) for _ in range(_TRIED_LETTERS // self.n))
                return any(map(self._test.passes, filter(None, tried)))
        return False

    def sample(self, rng: Random, exact: bool) -> Word | None:
        tested = FilteredWords(self._base, self._test)
        if self._is_common:
            return tested.sample(rng, exact)
        return limits.first_allowed(
            partial(super().sample, rng, exact), partial(tested.sample, rng, exact)
        )
