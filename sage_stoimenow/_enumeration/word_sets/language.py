"""
A class of words of all lengths, and the choice of a route for each length.

EXAMPLES:

Each kind of class has the route that suits it::

    sage: for F in (AscentSequences(9), AscentSequences(9, primitive=True),
    ....:           AscentSequences(9, avoiding="101"), StoimenowMatchings(9, avoiding="abba"),
    ....:           IntervalOrders(9, height=2)):
    ....:     print(type(F._language.of_length(9r)).__name__)
    AscentWords
    PlainWords
    MergedWords
    SortedWords
    FilteredWords
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial
from random import Random
from typing import Any

from ..._support import limits, ram
from ..._support.types import Word
from ..automata.blueprints import Blueprint
from ..automata.spelling import BY_LETTER
from ..discovery.found_rule import Marked
from ..proving.prover import Goal, Prover
from ..proving.race import GivesUp, quicker_guide, race
from ..recurrences.rank_tables import TableClass
from ..rules.guide import Guide
from ..rules.walks import Ranker, Sampler
from ..states.conditions import Condition, Equals
from .filtered import BlockTest, BothTests, FilteredWords
from .merged import ConditionTest, CostlyWords, MergedWords
from .plain import AscentWords, PlainWords
from .prefixes import WalkedWords
from .searched import PrunedWords, SortedWords
from .word_set import EmptyWord, WordSet

_SHORT = 16  # up to this length, a trial would take about as long as the automaton's own samples


@dataclass(frozen=True)
class Language(Blueprint):
    """
    The words of a blueprint that pass the tests that no automaton can follow.

    EXAMPLES:

    Corresponding subfamilies have the same language, and so share their tables::

        sage: FishburnMatrices(dimension=3)._language == AscentSequences(ascents=2)._language
        True
    """

    pattern_test: BlockTest | None = None  # for patterns that no prefix can be forbidden for
    test: BlockTest | None = None  # for anything else
    has_empty_word: bool = True  # before the tests; the conditions speak of the others only
    longest_pattern: int = 0

    @property
    def is_filtered(self) -> bool:
        """Return whether some words that meet the conditions still have to be tested."""
        return bool(self.test or self.pattern_test)

    def untested(self) -> Language:
        """Return the words that have to be tested, in order to find the members."""
        return replace(self, test=None, pattern_test=None)

    @property
    def counts_quickly(self) -> bool:
        """Return whether the words are counted without being listed."""
        return not self.is_filtered and bool(self.automata())

    @cached_property
    def table_class(self) -> TableClass | None:
        """Return the same class as one with tables of its own, if it is as simple as that."""
        if self.avoidance or self.pruning or self.is_filtered:
            return None
        return TableClass.of(self.growth, self.conditions)

    @property
    def horizon(self) -> int:
        """Return a size by which the patterns, the parameters and the fixed values should all act.

        A pattern may need further entries between its own, and each fixed value may need letters
        of its own. This is a guide, and proves nothing.
        """
        fixed = sum(max(c.wanted, 0) for c in self.conditions if isinstance(c, Equals))
        deepest_fall = 0 if self.growth.always_earns else -self.growth.shift
        return max(
            3 * self.longest_pattern - 2, 2 * max(self.growth.start, deepest_fall + 2, fixed)
        )

    @property
    def prover(self) -> Prover:
        """Return what looks for proofs, and keeps them. It knows nothing of the tests."""
        return _prover(self, ())

    def prover_with(self, statistics: tuple[Marked, ...]) -> Prover:
        """Return the same with some statistics. One for a user's function is not kept."""
        if any(statistic.carried.author for statistic in statistics):
            return Prover(self, self.has_empty_word, self.horizon, statistics)
        return _prover(self, statistics)

    def race(self, n: int) -> bool:
        """Count the words of length ``n``, and return whether a quicker proof ended that."""
        if self.is_filtered or self.table_class == TableClass():
            return False
        if n > limits.MERGED.most:
            return race(self.prover, n, None)
        return race(self.prover, n, lambda gives_up: self.of_length(n).counts(gives_up))

    def check_length(self, n: int) -> None:
        """Refuse a length past the automata, unless a search finds a proof that gets there."""
        if n > limits.MERGED.most and not self.race(n):
            limits.MERGED.check(n)

    def count(self, n: int) -> int:
        """Return the number of words of length ``n``."""
        return self.prover.count(n) if self.race(n) else self.of_length(n).count()

    def narrowed(
        self, conditions: tuple[Condition, ...], test: BlockTest | None, has_empty_word: bool
    ) -> Language:
        """Return the words that also meet some conditions and pass a test."""
        if self.test and test:
            test = BothTests(self.test, test)
        test, has_empty = test or self.test, self.has_empty_word and has_empty_word
        conditions = self.conditions + conditions
        return replace(self, conditions=conditions, test=test, has_empty_word=has_empty)

    def of_length(self, n: int) -> WordSet:
        """Return the words of length ``n``."""
        return route(self, n) if self.table_class else _route_with_tables(self, n)

    def ranked(self, n: int) -> WordSet | Ranker:
        """
        Return what ranks the words of length ``n``, or refuse.

        EXAMPLES::

            sage: language = AscentSequences(avoiding="101")._language
            sage: [type(language.ranked(n)).__name__ for n in (10r, 1000r)]
            ['MergedWords', 'Ranker']
        """
        has_table = self.table_class and n <= limits.RANK.most  # which needs far less memory
        guide = None if self.pruning or has_table else _guide(self, Goal.OWN_RULE, n)
        if guide and guide.order == BY_LETTER:
            return _walker(Ranker, self, Goal.OWN_RULE, n)
        limits.RANK.check(n)
        return self.of_length(n)

    def sample(self, n: int, rng: Random, exact: bool) -> Word | None:
        """Return a uniform word of length ``n``, or ``None`` if there is none."""
        if _guide(self, Goal.SAMPLES, n):
            return _walker(Sampler, self, Goal.SAMPLES, n).sample(rng)
        words = self.of_length(n)
        if self.is_filtered and isinstance(words, FilteredWords):
            wider = replace(self, test=None) if self.test else self.untested()
            return words.sample_from(partial(wider.sample, n), rng, exact)
        return words.sample(rng, exact)

    def counts(self, n: int) -> list[int]:
        """Return the numbers of words of the lengths 0 to ``n``."""
        if self.race(n):
            return self.prover.counts(n)
        counts = self.of_length(n).counts()
        if counts is not None:
            return [int(self.has_empty_word), *counts]
        # The longest come first, so that a refusal comes at once.
        last = self.of_length(n).count()
        return [*(route(self, k).count() for k in range(n)), last]


@ram.cache(64)
def _prover(language: Language, statistics: tuple[Marked, ...]) -> Prover:
    return Prover(language, language.has_empty_word, language.horizon, statistics)


def _guide(language: Language, goal: Goal, n: int) -> Guide | None:
    """Return the guide of a rule, if that is the quicker way to sample and rank a length."""
    if n <= _SHORT or language.table_class == TableClass() or language.is_filtered:
        return None
    if n > limits.MERGED.most:  # not kept, as it depends on insist()
        return quicker_guide(language.prover, goal, n, None)
    return _after_trial(language, goal, n)


@ram.cache(64)
def _after_trial(language: Language, goal: Goal, n: int) -> Guide | None:
    def count(gives_up: GivesUp) -> None:
        if not isinstance(trial := route(language, n), CostlyWords):  # that tests random words
            trial.counts(gives_up)

    return quicker_guide(language.prover, goal, n, count)


@ram.cache(2)
def _walker(kind: Any, language: Language, goal: Goal, n: int) -> Any:
    """Return the sampler or the ranker of a length that has a guide. It keeps large tables."""
    return kind(_guide(language, goal, n), n)


def route(language: Language, n: int) -> WordSet:
    """
    Return a new set of the words of length ``n``. This is the one place where a route is chosen.

    One of the first four rows applies, and each of the others may then wrap its result.

    ======================================  =================  ====================================
    The class has                           The set is         It counts by
    ======================================  =================  ====================================
    no condition, in a Fishburn family      ``AscentWords``    a recurrence
    at most those of a table class          ``PlainWords``     a table of ranks
    a condition that remembers much         ``CostlyWords``    an automaton; samples may be tested
    other conditions, or patterns in words  ``MergedWords``    the cheapest automaton
    patterns in matchings or orders         ``SortedWords``    an automaton, or else a search
    a test that no automaton can follow     ``FilteredWords``  trying each word
    ======================================  =================  ====================================
    """
    if language.test:
        return FilteredWords(replace(language, test=None).of_length(n), language.test)
    if not n:
        return EmptyWord(language.has_empty_word)
    growth, conditions, pruning = language.growth, language.conditions, language.pruning
    table_class = None if language.avoidance else TableClass.of(growth, conditions)
    costly = tuple(condition for condition in conditions if condition.statistic.is_costly)
    by_letter: WalkedWords[Any]
    if table_class == TableClass():
        by_letter = AscentWords(n, table_class, conditions)
    elif table_class:
        by_letter = PlainWords(n, table_class, conditions)
    elif costly and not pruning and not language.pattern_test:
        others = tuple(condition for condition in conditions if condition not in costly)
        base, test = route(replace(language, conditions=others), n), ConditionTest(growth, costly)
        if base.height > limits.MERGED.most:
            return FilteredWords(base, test)
        by_letter = CostlyWords(n, language, base, test)
    else:
        unpruned = replace(language, pruning=None, offers=()) if pruning else language
        by_letter = MergedWords(n, unpruned)
    words = SortedWords(language, PrunedWords(by_letter, pruning)) if pruning else by_letter
    return FilteredWords(words, language.pattern_test) if language.pattern_test else words


# The tables live here because Sage keeps many parents alive.
_route_with_tables = ram.cache(4)(route)
