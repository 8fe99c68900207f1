"""
Conditions whose memories may be too many, where testing single words still works.

EXAMPLES:

These sequences are far too many to count, but a random sequence is soon one of them::

    sage: F = AscentSequences(200, number_of_repeated_letters=120)
    sage: F.random_element().number_of_repeated_letters()
    120
"""

from dataclasses import dataclass
from functools import cached_property, partial
from random import Random

import numpy as np

from ..._support import limits
from ..._support.types import Array, Word
from ..automata.blueprints import Blueprint
from ..states.conditions import Condition, after_all
from ..states.growth import Growth
from ..states.steps import FALL, FIRST, LEVEL, RISE, Step
from .filtered import FilteredWords
from .merged import MergedWords
from .word_set import WordSet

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
    """The words of ``base`` that pass ``test``, which ``blueprint`` also describe."""

    def __init__(self, n: int, blueprint: Blueprint, base: WordSet, test: ConditionTest) -> None:
        super().__init__(n, blueprint)
        self._base, self._test = base, test

    @cached_property
    def _is_common(self) -> bool:
        """Whether a few random words of a vast base include a member. No user's seed affects it."""
        rng = Random(0)
        with limits.unless_refused():
            if self._base.plainly_exceeds(limits.FILTER):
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
