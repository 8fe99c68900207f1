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

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from .._enumeration.automata.automaton import Automaton, Census, census
from .._enumeration.automata.effort import Effort, Forecast
from .._enumeration.series.fitting import LEAST_CONFIRMED, fit
from .._enumeration.word_sets.language import Language
from .._input import reading
from .._support import limits, ram
from .._support.notices import warn
from .guess import Guess
from .membership import Membership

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


def longer_counts(language: Language, work: float, most: int) -> Iterator[tuple[list[int], float]]:
    """Yield ever longer lists of the counts from size 0, each with the share of the work left."""
    if not language.counts_quickly:
        yield _by_visits(language, work, most), 0
        return
    n, left, passes = _FIRST, work, [(0, 1)]
    while True:
        automaton = language.cheapest(n)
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
_QUICK_SECONDS = 0.5  # for a proof, before any counts say whether to go on
_MOST_TERMS = 160
_AMPLY_CONFIRMED = 14


class Guessing(Membership):
    """The method of a class that looks for a formula."""

    def _theorem(self, seconds: float) -> Guess | None:
        """Return the formula, if it is proved in that time."""
        with limits.unless_refused():
            if function := self._language.rational(1, seconds):
                top, bottom = function
                return Guess(False, [(-top).list(), bottom.list()], [top[0]], None)
            if counts := self._all_lengths.all_counts():
                return Guess(False, [[-count for count in counts], [1]], counts, None)
        return None

    def _conjecture(self, units: int) -> tuple[Guess | None, str]:
        """Return a formula that the counts confirm, or else why there is none."""
        horizon = max(self._language.horizon, self._definition.horizon())
        most = min(max(int(_MOST_TERMS * units**0.25), 2 * horizon), limits.MERGED.most)
        is_opaque = self._definition.has_functions()  # then all the work goes into confirming
        found, needed = None, horizon + LEAST_CONFIRMED + 1
        counts: list[int] = []
        for counts, work_left in longer_counts(self._language, _WORK * units, most):
            found = fit(counts) if any(counts[1:]) else None  # zeros alone fit anything
            if found and len(counts) >= needed and not is_opaque:
                is_ample = len(counts) >= max(found.fitted + _AMPLY_CONFIRMED, 2 * horizon)
                if is_ample or work_left < 3 / 4:  # the next pass would take most of the rest
                    break
        if found and len(counts) >= needed:
            return Guess(*found.equation, counts, found.fitted), ""
        size = len(counts) - 1
        if found:
            return None, (
                f"a formula fits up to size {size}, but the class may still change near size "
                f"{horizon}; it is returned only if a greater effort gets to size {needed - 1}"
            )
        missing = "formula was found in the counts" if any(counts[1:]) else "member was found"
        return None, f"no {missing} up to size {size}; guess(effort={10 * units}) looks further"

    def guess(self, effort: object = 1) -> Guess | None:
        """
        Return a formula that fits the counts, or ``None`` if none is found.

        It is a rational function if possible, or else an algebraic equation, or else a recurrence
        with polynomial coefficients. It is a conjecture and prints as one, unless
        :meth:`generating_function` proves it.

        A formula is fitted on the first counts, and must predict at least six more. Six of those
        must lie past `3k - 2`, for any pattern of length `k`. They must also lie past twice any
        parameter, and past twice the sum of the fixed values and of the greatest integer that each
        function given to ``filter`` names. If no formula is returned, a warning says how far the
        class was counted.

        INPUT:

        - ``effort`` -- how much to count, in units of a few seconds (default: 1)

        EXAMPLES::

            sage: AscentSequences(avoiding="021").guess()
            Conjecture: F(z) = (1 - sqrt(1 - 4*z))/(2*z)
            It was fitted on 5 terms, and 18 more confirm it, up to size 22.
            sage: AscentSequences(avoiding="012").guess()
            Theorem: F(z) = (1 - z)/(1 - 2*z)
            sage: InversionSequences().guess()
            Conjecture: (1 + n)*a(n) - a(n + 1) = 0, with a(0) = 1
            It was fitted on 3 terms, and 14 more confirm it, up to size 16.
            sage: print(InversionSequences(avoiding="011").guess())  # the Bell numbers
            doctest:warning...
            UserWarning: no formula was found in the counts up to size ...; guess(effort=10) looks
            further
            None
        """
        self._all_sizes("guess()")
        units = reading.natural(effort, "effort", least=1)
        with ram.Guard():
            if theorem := self._theorem(_QUICK_SECONDS):
                return theorem
            conjecture, objection = self._conjecture(units)
            if conjecture and conjecture.kind() != "rational":
                return conjecture
            found = self._theorem(inf) or conjecture
        if found is None:
            warn(objection)
        return found
