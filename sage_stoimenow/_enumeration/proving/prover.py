"""
The prover of a class. Every rule, theorem and far count comes through :meth:`Prover.prove`.

EXAMPLES:

Without 201, inversion sequences have a rule with two labels. It is not solved, but it counts::

    sage: from sage_stoimenow._enumeration.proving.prover import Goal
    sage: prover = InversionSequences(avoiding="201")._language.prover
    sage: proof = prover.prove(Goal.RULE)
    sage: proof.rule.labels, proof.is_solved, prover.counts(9r)
    (2, False, [1, 1, 2, 6, 24, 118, 674, 4306, 29990, 223668])

Without 021 they have a function too::

    sage: proof = InversionSequences(avoiding="021")._language.prover.prove(Goal.THEOREM)
    sage: proof.solution.equation.polynomial()
    F^2 + (z - 3)*F + 2
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property, partial
from math import inf
from typing import Any, NamedTuple

from ..._support import limits
from ..._support.types import Lazy, Stepwise
from ..automata.blueprints import Blueprint
from ..discovery import finite_states, label_search
from ..discovery.found_rule import FoundRule, Marked
from ..rules import rule_counts
from ..rules.rule import Rule
from ..series.equations import Count
from ..series.holonomic import Solution
from ..solving import candidates
from ..solving.conclusions import conclusion
from ..solving.verifier import Certificate
from .resumable import Resumable

GLANCE = 5000  # steps, in which the states of nearly all finite rules for short patterns run out


def scales() -> list[float]:
    """
    Return the multiples of the usual bounds to search within: 1, and more under ``insist``.

    They come in turn so that the searches do, as any of them may never end.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.proving.prover import scales
        sage: with insist():
        ....:     scales()
        [1, 4, 16, 64, 256, inf]
    """
    return [1] if limits.PROOF.applies() else [1, 4, 16, 64, 256, inf]


class Goal(Enum):
    """What a proof is wanted for. :meth:`Prover.prove` says what is tried for each."""

    RULE = auto()  # for generating_tree()
    OWN_RULE = auto()  # for ranks: that rule, unless it has rows
    ROW_RULE = auto()  # for generating_tree(by="value")
    SAMPLES = auto()  # to sample faster than an automaton
    COUNTS = auto()  # to count faster than an automaton
    FUNCTION = auto()  # for generating_function(), by any rule
    THEOREM = auto()  # for guess(): the function, by the rule that generating_tree() shows
    QUICK_THEOREM = auto()  # the same, but without the last attempt where the others have failed


_UNSOLVED = Goal.RULE, Goal.OWN_RULE, Goal.ROW_RULE, Goal.SAMPLES  # these need no function


@dataclass(frozen=True)
class Proof:
    """A rule, with the certificate of its function if it needs one and that has been found."""

    found: FoundRule
    certificate: Certificate | None = None
    is_solved: bool = True

    @property
    def rule(self) -> Rule:
        """Return the rule itself."""
        return self.found.rule

    @cached_property
    def solution(self) -> Solution:
        """Return the function of a solved rule. A finite rule's statistics are left out."""
        return conclusion(self.rule, self.certificate)

    @property
    def is_rational(self) -> bool:
        """Return whether the function has been proved to be rational."""
        return self.is_solved and (not self.certificate or len(self.certificate.equation) == 2)


class _Searches(NamedTuple):
    """The searches, at one scale."""

    finite: Resumable[FoundRule]
    labelled: Resumable[FoundRule]
    solving: Resumable[Certificate]
    by_rows: Resumable[FoundRule]
    solving_rows: Resumable[Certificate]


class Prover:
    """Looks for the proofs of one class, perhaps with statistics, and keeps what it finds."""

    def __init__(
        self,
        blueprint: Blueprint,
        has_empty_word: bool,
        horizon: int,
        statistics: tuple[Marked, ...] = (),
    ) -> None:
        self._blueprint, self._has_empty_word, self._horizon = blueprint, has_empty_word, horizon
        self._statistics = statistics
        self.has_users_functions = any(c.statistic.author for c in blueprint.conditions)
        self.may_have_rows = not statistics and blueprint.has_rows
        self._searches = Lazy(self._searches_at)
        # What has been found so far. Only counts use these, as they are the same by any proof.
        self._solved: Proof | None = None
        self._rules: set[Rule] = set()
        self._counted: list[int] = []

    def _searches_at(self, scale: float) -> _Searches:
        """Return the searches whose bounds are so many times the usual ones. None has begun."""
        blueprint, has_empty, statistics = self._blueprint, self._has_empty_word, self._statistics
        # With statistics, the caller of a finite rule adds the weight of the empty word.
        given = blueprint, has_empty and not statistics, self._horizon, statistics, scale
        explore = partial(finite_states.search, *given)
        finite = Resumable("steps in search of finitely many states", explore)

        def with_labels(ways: label_search.Ways) -> tuple[Resumable[Any], Resumable[Any]]:
            start = partial(label_search.search, blueprint, has_empty, statistics, scale, ways)
            search = Resumable("steps in search of a succession rule", start)

            def solve() -> Stepwise[Certificate]:
                found = search.run()
                assert found is not None
                return candidates.solve(found.rule, bool(statistics), scale)

            return search, Resumable("steps in solving the rule", solve)

        own, rows = map(with_labels, (label_search.steppers, label_search.row_steppers))
        return _Searches(finite, *own, *rows)

    def prove(
        self, goal: Goal, scale: float = 1, budget: Callable[[], float] = lambda: inf
    ) -> Proof | None:
        """
        Return a proof, or ``None`` if no rule is found. A rule that is not solved says so.

        The attempts come in this order, and stop as soon as the goal is met.

        =========================================  ====  ======  ========  =======
        Attempt                                    RULE  COUNTS  FUNCTION  THEOREM
        =========================================  ====  ======  ========  =======
        1. a glance for finitely many states                     yes
        2. the search with labels; none may come   yes   yes     yes       yes
        3. the same glance                                                 yes
        4. to solve the rule of 2                        yes     yes       yes
        5. finitely many states, to the end        yes   yes     yes       yes
        6. the search for a rule with rows         yes   yes     yes       yes
        7. to solve the rule of 6                        yes     yes       yes
        =========================================  ====  ======  ========  =======

        Users see a rule without labels if there is one, from 2 rather than from 5. So a rational
        function from 4 does not yet meet the goal ``THEOREM``. With a statistic there is no such
        tree to match, and the rule of 2 is preferred, as it can be printed with its weights.

        ``OWN_RULE`` stops before 6, and ``ROW_RULE`` has only that. ``SAMPLES`` is like ``RULE``.
        Samples and counts are in a race. So there 6 gets a glance once 2 has had half a one, and it
        is left out if 2 needs at most two labels. Of two rules that are not solved, the one with
        fewer labels is returned.

        Each attempt may take ``budget()`` steps in all, those of earlier calls included. The result
        depends on nothing but the arguments: earlier calls only save time.

        EXAMPLES:

        With too small a budget there is no proof, even after one has been found::

            sage: from sage_stoimenow._enumeration.proving.prover import Goal
            sage: prover = AscentSequences(avoiding="102")._language.prover
            sage: prover.prove(Goal.COUNTS).solution.rational_function()
            (z^2 - 3*z + 1)/(3*z^2 - 4*z + 1)
            sage: print(prover.prove(Goal.COUNTS, budget=lambda: 5))
            None
        """
        searches, is_racing = self._searches[scale], goal in (Goal.COUNTS, Goal.SAMPLES)
        own = None if goal is Goal.ROW_RULE else self._without_rows(goal, searches, budget)
        if goal is Goal.OWN_RULE or not self.may_have_rows:
            return own
        if own and (own.is_solved or goal is Goal.RULE or (is_racing and own.rule.labels < 3)):
            return own
        most = inf
        if not own and searches.labelled.steps > budget() and goal is not Goal.ROW_RULE:  # a pause
            if not is_racing or budget() < GLANCE / 2:
                return None
            most = GLANCE
        if not (found := searches.by_rows.run(min(budget(), most))):
            return own
        proof = self._kept(Proof(found, None, False))
        if goal not in _UNSOLVED and (certificate := searches.solving_rows.run(budget())):
            return self._kept(Proof(found, certificate))
        return own if own and own.rule.labels <= found.rule.labels else proof

    def _without_rows(
        self, goal: Goal, searches: _Searches, budget: Callable[[], float]
    ) -> Proof | None:
        """Return what the attempts 1 to 5 find. :meth:`prove` has the table and an example."""
        finite, labelled, solving, *_ = searches
        is_theorem = goal in (Goal.THEOREM, Goal.QUICK_THEOREM)
        is_shown = is_theorem and not self._statistics  # then its rule must be that of the tree
        if goal is Goal.FUNCTION and (found := finite.run(min(GLANCE, budget()))):
            return self._kept(Proof(found))
        proof = None
        if found := labelled.run(budget()):
            proof = self._kept(Proof(found, None, not found.rule.labels and not self._statistics))
            if proof.is_solved:
                return proof
        elif not labelled.objection:  # it has only paused, and the rest must wait for it
            return None
        if is_shown and (found := finite.run(min(GLANCE, budget()))):
            return self._kept(Proof(found))
        if proof and goal not in _UNSOLVED and (certificate := solving.run(budget())):
            proof = self._kept(Proof(proof.found, certificate))
            if not (is_shown and proof.is_rational):
                return proof
        elif goal is Goal.QUICK_THEOREM and not self.may_have_rows:
            return proof
        elif goal is Goal.COUNTS and proof and not solving.objection:
            return proof  # the solving has paused, and the rest waits for it
        return self._kept(Proof(found)) if (found := finite.run(budget())) else proof

    def _kept(self, proof: Proof) -> Proof:
        """Return a proof, and keep it for the counts unless an earlier one is as good."""
        if not proof.is_solved:
            self._rules.add(proof.rule)
        elif self._solved is None:
            self._solved = proof
        return self._solved if self._solved == proof else proof  # that one may know its solution

    def finite_rule(self) -> FoundRule | None:
        """Return the result of attempt 5 alone. Each of its states is one of an automaton."""
        return self._searches[1].finite.run()

    def has_no_rule(self, scale: float = 1) -> bool:
        """Return whether all searches for a rule have failed already."""
        finite, labelled, _, by_rows, _ = self._searches[scale]
        searches = [finite, labelled] + [by_rows] * self.may_have_rows
        return all(search.objection for search in searches)

    def objection(self, scale: float = 1, goal: Goal = Goal.FUNCTION) -> str:
        """
        Return why the solving of a rule has failed, or else the search with labels.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.proving.prover import Goal
            sage: prover = AscentSequences(avoiding="1-01")._language.prover
            sage: prover.prove(Goal.RULE), prover.objection()
            (None, 'labels are sought only for classical patterns')
        """
        _, labelled, solving, by_rows, solving_rows = self._searches[scale]
        if goal is Goal.ROW_RULE:
            return by_rows.objection or "it needs inversion sequences, with only classical patterns"
        unsolved = "" if goal in _UNSOLVED else solving.objection or solving_rows.objection
        return unsolved or labelled.objection

    def steps_to_count(self, n: int) -> float:
        """Return about how many steps the size ``n`` takes by what has been proved so far."""
        if self._solved or n < len(self._counted):
            return 0
        return min((rule_counts.steps(rule, n) for rule in self._rules), default=inf)

    @property
    def is_rational(self) -> bool:
        """Return whether the function has been proved to be rational so far."""
        return self._solved is not None and self._solved.is_rational

    def counts(self, n: int) -> list[Count]:
        """Return the counts of the sizes 0 to ``n``, once there is a proof."""
        if self._solved:
            (limits.COUNTS if self.is_rational else limits.IMPLIED).check(n)
            return self._solved.solution.terms(n + 1)
        if n >= len(self._counted):
            quickest = min(self._rules, key=lambda rule: rule_counts.steps(rule, n))
            self._counted = rule_counts.from_root(quickest, n)
        return self._counted[: n + 1]

    def count(self, n: int) -> Count:
        """Return the last of those. A function finds it without the others."""
        if self._solved is None:
            return self.counts(n)[n]
        (limits.RATIONAL if self.is_rational else limits.IMPLIED).check(n)
        return self._solved.solution.term(n)
