"""
Guess a formula: count a class further and further, within a given amount of work, and fit the
counts.

The work is counted in steps and not in seconds, so that every machine gets equally far.

EXAMPLES::

    sage: C = AscentSequences(is_restricted_growth_function=True, avoiding="0101")
    sage: C.guess().equation()
    z*F^2 - F + 1

Each list is about a third longer than the last::

    sage: from sage_stoimenow._parents.guessing import longer_counts
    sage: language = AscentSequences(avoiding="101")._language
    sage: [len(counts) for counts, _ in longer_counts(language, 10^5, 30r)]
    [10, 13, 17, 23, 31]
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from .._enumeration.automata.automaton import Automaton, Census, census
from .._enumeration.automata.effort import Effort, Forecast
from .._enumeration.proving.prover import Goal
from .._enumeration.rules import rule_counts
from .._enumeration.rules.rule import Rule
from .._enumeration.series.fitting import LEAST_CONFIRMED, Fit, fit, fit_with_statistic
from .._enumeration.series.holonomic import Solution
from .._enumeration.solving import candidates
from .._enumeration.states.carried import Carried
from .._enumeration.word_sets.language import Language
from .._input import reading
from .._support import limits, ram
from .._support.notices import warn
from .._support.signatures import with_keywords
from .membership import Membership
from .results.formulas import Formula, Guess, Theorem
from .results.storage import FORMAT

Evidence = Iterable[tuple[list[Any], float]]  # lists of counts, with the share of the work left

_FIRST = 9
_WORDS_PER_UNIT = 2  # that are tested or searched for in one unit of an automaton's work


def _pass(automaton: Automaton, n: int, work: float) -> tuple[list[int], int]:
    """Return the counts from size 1 that some work reaches, and the work that they took."""
    latest = Census([], Effort())

    def is_spent(so_far: Census) -> bool:
        nonlocal latest
        latest = so_far  # which outlasts a refusal
        is_nearly_done = len(so_far.counts) >= n - automaton.lookahead  # the last layers are cheap
        return automaton.work(so_far.effort) > work * (1.5 if is_nearly_done else 1)

    with limits.unless_refused():
        census(automaton, n, is_spent)
    return latest.counts, automaton.work(latest.effort)


def _by_visits(language: Language, work: float, most: int) -> list[int]:
    counts, spent = [language.count(0)], [(-1, 1.0), (0, 1.0)]
    with limits.unless_refused():
        while (n := len(counts)) <= most and Forecast(spent[-2:]).at(n) < work:
            counts = [*counts, language.of_length(n).count()]
            visited = language.untested().of_length(n).at_most(limits.FILTER.most) or 1
            spent.append((n, (visited + n + 1) / _WORDS_PER_UNIT))
            work -= spent[-1][1]
    return counts


def _next_size(passes: list[tuple[int, int]], left: float) -> int:
    """Return a size that should take a few times the last pass's work, if that is left."""
    size, work = passes[-1]
    return max(Forecast(passes[-2:]).reach(min(left / work, 4), size * 7 // 5), size + 1)


def longer_counts(
    language: Language, work: float, most: int, followed: Sequence[Carried] = ()
) -> Evidence:
    """Yield ever longer lists of the counts from size 0, each with the share of the work left."""
    if not language.counts_quickly:
        yield _by_visits(language, work, most), 0
        return
    n, left, passes = _FIRST, work, [(0, 1)]
    while True:
        automaton = language.cheapest(n, followed)
        assert automaton is not None
        counts, spent = _pass(automaton, n, left)
        left -= spent
        if len(counts) > passes[-1][0]:
            yield [int(language.has_empty_word), *counts], left / work
        if len(counts) < n or n == most or left <= spent:  # each pass starts again from size 1
            return
        passes.append((n, max(spent, 1)))
        n = min(_next_size(passes, left) if len(passes) > 2 else n * 4 // 3, most)


_WORK = 300_000  # for an effort of 1, in the units of an automaton
_MOST_TERMS, _FIRST_TERMS = 160, 50
_RULE_TERMS, _RULE_STEPS = 250, 75_000  # the most to count by a rule, with an effort of 1
_AMPLY_CONFIRMED = 14
_DISTRIBUTIONS, _SHARE_OF_WORK, _VISITED = 40, 1 / 8, 10**6  # the most with a statistic
_BY_MEMBERS = (
    "A computer found that the patterns and the conditions allow no member beyond some size. It "
    "counted all the members up to that size."
)
_BY_STATES = (
    "The statistic says whether some number is 0. A computer found that the prefixes have finitely "
    "many states, where each move adds a fixed amount to that number. It solved their linear "
    "equations exactly, with a variable for the number. Its values at 0 and 1 give the formula."
)


def _reach(rule: Rule, most: int, steps: float) -> int:
    """Return the greatest size up to ``most`` that a rule is forecast to count in some steps."""
    return bisect_right(range(1, most + 1), steps, key=partial(rule_counts.steps, rule))


def _fit_early(counts: list[int]) -> Fit | None:
    """Return a formula for many counts. It is quicker to fit the first, and confirm the others."""
    if len(counts) > _MOST_TERMS and (found := fit(counts[:_FIRST_TERMS])):
        with suppress(ArithmeticError):
            if found.equation.extended(counts[:_FIRST_TERMS], len(counts)) == counts:
                return found
    return fit(counts)


def _may_be_statistic(given: object) -> bool:
    return isinstance(given, str) or callable(given) or not reading.is_scalar(given)


class Guessing(Membership):
    """The method of a class that looks for a formula."""

    def _theorem(
        self, statistics: Sequence[object], names: object, goal: Goal
    ) -> tuple[Theorem | None, Rule | None]:
        """Return the formula if it is proved, or else any rule that has been found."""
        variables, prover, proof = self._names(statistics, names), self._prover(statistics), None
        with limits.unless_refused():
            proof = prover.prove(goal) if prover else None
            is_solved = bool(proof and proof.is_solved)
            is_truth = any(known.is_zero for known in self._carried(statistics) or ())
            if proof and is_solved and (proof.certificate or not is_truth):
                return self._as_theorem(proof, statistics, variables), None
            reason, function = _BY_MEMBERS, self._by_members(statistics, names)
            if function is None and proof and is_solved:
                reason, function = _BY_STATES, self._by_states(proof.rule, statistics, names)
            if function is not None:
                equation, counts = Solution.of_fraction(function)
                grounds = reason, tuple(self._subject(statistics))
                evidence = grounds, equation.coefficients, FORMAT
                return Theorem(False, equation.coefficients, counts, variables, *evidence), None
        return None, proof.rule if proof and not proof.is_solved else None

    def _distributions(self, statistics: Sequence[object], units: int, most: int) -> Evidence:
        """Yield ever longer lists of distributions, as far as some effort counts without a rule."""
        language, ring = self._language, self._ring(statistics, None)
        found: list[Any] = []
        carried = [known.carried for known in self._carried(statistics) or () if known.carried]
        followed = carried if language.counts_quickly and language.automata(carried) else []
        for counts, left in longer_counts(language, _SHARE_OF_WORK * _WORK * units, most, followed):
            with limits.unless_refused():
                for n in range(len(found), len(counts)):
                    if not followed and counts[n] > _VISITED * units:
                        break
                    found.append(self._weights(n, statistics, ring))
            yield found, left
            if len(found) < len(counts):
                return

    def _evidence(
        self, statistics: Sequence[object], rule: Rule | None, units: int, horizon: int
    ) -> tuple[Evidence, bool]:
        """Return lists of counts as ``longer_counts`` does, and whether the rule gives them."""
        usual = _DISTRIBUTIONS if statistics else _RULE_TERMS if rule else _MOST_TERMS
        most = min(max(int(usual * units**0.25), 2 * horizon), limits.MERGED.most)
        if rule:
            slower = candidates.SLOWER_WITH_STATISTIC if statistics else 1
            n = _reach(rule, most, _RULE_STEPS * units / slower)
            if n >= min(2 * horizon, most):
                return [(rule_counts.from_root(rule, n, bool(statistics)), 0)], True
        if statistics:
            return self._distributions(statistics, units, most), False
        return longer_counts(self._language, _WORK * units, most), False

    def _conjecture(
        self, statistics: Sequence[object], names: tuple[str, ...], rule: Rule | None, units: int
    ) -> tuple[Guess | None, str]:
        """Return a formula that the counts confirm, or else why there is none."""
        horizon = max(self._language.horizon, self._definition.horizon())
        is_opaque = self._definition.has_functions()  # then all the work goes into confirming
        fitting = partial(fit_with_statistic, names=names) if statistics else _fit_early
        found, needed = None, horizon + LEAST_CONFIRMED + 1
        counts: list[Any] = []
        evidence, is_by_rule = self._evidence(statistics, rule, units, horizon)
        for counts, work_left in evidence:
            found = fitting(counts) if any(counts[1:]) else None  # zeros alone fit anything
            if found and len(counts) >= needed and not is_opaque:
                is_ample = len(counts) >= max(found.fitted + _AMPLY_CONFIRMED, 2 * horizon)
                if is_ample or work_left < 3 / 4:  # the next pass would take most of the rest
                    break
        if found and len(counts) >= needed:
            return Guess(*found.equation[:2], counts, found.fitted, names, is_by_rule), ""
        size = len(counts) - 1
        if found:
            return None, (
                f"a formula fits up to size {size}, but the class may still change near size "
                f"{horizon}; it is returned only if a greater effort gets to size {needed - 1}"
            )
        missing = "formula was found in the counts" if any(counts[1:]) else "member was found"
        return None, f"no {missing} up to size {size}; guess(effort={10 * units}) looks further"

    @with_keywords
    def guess(
        self, *statistics: object, effort: object = None, names: object = None
    ) -> Formula | None:
        """
        Return a formula that fits the counts, or ``None`` if none is found.

        It is a :class:`Theorem` if :meth:`generating_function` finds a proof. Otherwise it is a
        :class:`Guess`: a rational function if possible, or else an algebraic equation, or else a
        recurrence with polynomial coefficients.

        A formula is fitted on the first counts, and must predict at least six more. Six of those
        must lie past `3k - 2`, for any pattern of length `k`. They must also lie past twice any
        parameter, and past twice the sum of the fixed values and of the greatest integer that each
        function given to ``filter`` names. If no formula is returned, a warning says how far the
        class was counted.

        INPUT:

        - ``statistics``, ``names`` -- at most one statistic, as for :meth:`generating_series`.
          With it, no recurrence is tried. An integer in this place is the effort
        - ``effort`` -- how much to count, in units of a few seconds (default: 1)

        EXAMPLES::

            sage: AscentSequences(avoiding="012").guess()
            Theorem: F(z) = (1 - z)/(1 - 2*z)
            sage: InversionSequences().guess()
            Conjecture: a(n + 1) = (n + 1)*a(n) for n >= 0, with a(0) = 1
            It was fitted on 3 terms, and 248 more confirm it, up to size 250.
            Those counts are proved, by a succession rule; the formula is not.
            sage: AscentSequences(avoiding="0012").guess("number_of_ascents").equation()
            z*q*F^2 + (-z*q + z - 1)*F + 1
            sage: print(InversionSequences(avoiding="011").guess())  # the Bell numbers
            doctest:warning...
            UserWarning: no formula was found in the counts up to size ...; guess(effort=10) looks
            further
            None
        """
        self._all_sizes("guess()")
        efforts = [given for given in statistics if not _may_be_statistic(given)]
        if effort is not None:
            efforts.append(effort)
        statistics = tuple(filter(_may_be_statistic, statistics))
        if len(efforts) > 1:
            raise TypeError("guess() was given more than one effort")
        units = reading.natural(efforts[0], "effort", least=1) if efforts else 1
        if len(statistics) > 1:
            raise ValueError("guess() takes one statistic; generating_series() takes several")
        variables = self._names(statistics, names)
        with ram.Guard():
            theorem, rule = self._theorem(statistics, names, Goal.QUICK_THEOREM)
            if theorem:
                return theorem
            conjecture, objection = self._conjecture(statistics, variables, rule, units)
            if conjecture and conjecture.kind() != "rational":
                return conjecture
            found = self._theorem(statistics, names, Goal.THEOREM)[0] or conjecture
        if found is None:
            warn(objection)
        return found
