"""
Sets of words that are counted, sampled and summed by the cheapest automaton of their class.

EXAMPLES:

This class has about `10^{15}` members, so nothing here can list it::

    sage: word_set = StoimenowMatchings(30, avoiding="abba")._word_set()
    sage: word_set.count() == catalan_number(30)
    True
    sage: from random import Random
    sage: x = AscentSequence(word_set.sample(Random(0r), exact=True))
    sage: x.to_stoimenow_matching().number_of_nestings()
    0
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from math import log
from random import Random

from ..._support import limits
from ..._support.types import Terms, Word
from ..automata.automaton import Automaton, Census, census, distribution
from ..automata.blueprints import Blueprint
from ..automata.effort import Effort
from ..automata.paths import Paths
from ..proving.race import FEW_LAYERS, GivesUp
from ..states.carried import Carried
from .word_set import WordSet

_STEPS_PER_LAYER = 10  # that even an empty layer takes
_FEW_MEMORIES = 3000  # take less time than starting a visit may


def _steps_left(totals: list[int], peak: int) -> float:
    """
    Forecast the steps up to the size ``peak``, from those up to each size so far.

    They are taken to be a power of the size, which errs on the low side if they are exponential.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.word_sets.counted import _steps_left
        sage: int(round(_steps_left([int(k^3) for k in range(21)], 30r))) == 30^3 - 20^3
        True
    """
    done, half = len(totals) - 1, len(totals) // 2
    power = log(totals[done] / totals[half]) / log(done / half) if done > FEW_LAYERS else 1
    return totals[done] * ((max(peak, done) / done) ** power - 1)


class CountedWords(WordSet):
    """The words of length ``n >= 1`` of a blueprint."""

    def __init__(self, n: int, blueprint: Blueprint) -> None:
        self.n, self.height = n, blueprint.growth.height(n)
        limits.MERGED.check(self.height)
        self._blueprint = replace(blueprint, growth=blueprint.growth.up_to(n))
        self._census: Census | None = None

    @cached_property
    def _automaton(self) -> Automaton | None:
        return self._blueprint.cheapest(self.n)

    @cached_property
    def _paths(self) -> Paths | None:
        return Paths(self._automaton, self.n) if self._automaton else None

    def counts(self, gives_up: GivesUp | None = None) -> list[int] | None:
        automaton = self._automaton
        if automaton is None:
            return None
        earlier, totals = automaton.upkeep(), [0]  # the steps up to each size

        def is_outrun(so_far: Census) -> bool:
            steps = automaton.work(so_far.effort) + automaton.upkeep() - earlier
            totals.append(steps + _STEPS_PER_LAYER * len(totals))
            peak = self.n - automaton.lookahead  # the last layers are small
            return gives_up is not None and gives_up(_steps_left(totals, peak))

        self._try_counting(automaton, is_outrun)
        return self._census.counts[:] if self._census else None

    def _try_counting(self, automaton: Automaton, stops: Callable[[Census], bool]) -> Census:
        """Count until ``stops`` says so, and keep the result if that is all."""
        attempt = self._census or census(automaton, self.n, stops)
        if len(attempt.counts) == self.n:
            self._census = attempt
        return attempt

    def count(self) -> int:
        counts = self.counts()
        return counts[-1] if counts else super().count()  # type: ignore[safe-super]

    def at_least(self, enough: int) -> int:
        return self.count() if self._census else super().at_least(enough)

    def sample(self, rng: Random, exact: bool) -> Word | None:
        return self._paths.sample(rng) if self._paths else super().sample(rng, exact)

    def distribution(self, statistics: Sequence[Carried], visits: int = 0) -> Terms | None:
        def is_too_slow(effort: Effort) -> bool:
            is_noticed = visits > 0 and effort.memories > _FEW_MEMORIES
            return is_noticed and effort.memories * visits > self.count()

        automaton = self._blueprint.cheapest(self.n, statistics)
        if automaton is None:
            return None
        return distribution(automaton, self.n, len(statistics), is_too_slow)
