"""
What can be found out about a class of all sizes: its rules, a formula, its patterns.

EXAMPLES::

    sage: C = AscentSequences(is_restricted_growth_function=True, avoiding="0101")
    sage: C.basis(7).patterns(), C.guess().equation()
    ([[1, 0, 1]], z*F^2 - F + 1)
"""

from __future__ import annotations

from math import inf
from string import ascii_letters

from .._elements.words import WordElement
from .._enumeration.automata.automaton import Automaton, Label, State
from .._enumeration.series.fitting import LEAST_CONFIRMED, fit
from .._enumeration.succession import proofs
from .._enumeration.succession.rules import SuccessionRules, explore
from .._enumeration.word_sets.prospecting import longer_counts
from .._input import reading
from .._support import limits, ram
from .._support.notices import warn
from . import basis
from .basis import Basis
from .generating_functions import Series
from .generating_tree import GeneratingTree
from .guess import Guess

_WORK = 300_000  # for an effort of 1, in the units of an automaton
_QUICK_SECONDS = 0.5  # for a proof, before any counts say whether to go on
_MOST_TERMS = 160
_AMPLY_CONFIRMED = 14


class Discovery(Series):
    """The methods of a class that look for its structure."""

    def _prefix_name(self, automaton: Automaton, path: tuple[Label, ...]) -> str:
        word = automaton.prefix(path) if path else ()
        if self._language.pruning:  # these are arcs
            letters = list(dict.fromkeys(word))
            if len(letters) <= len(ascii_letters):
                return "".join(ascii_letters[letters.index(arc)] for arc in word)
        elif automaton.order == Automaton.order and issubclass(self.Element, WordElement):
            word = self.Element._decode(word)
        return ("" if max(word, default=0) < 10 else ",").join(map(str, word))

    def _explored(self, depth: int) -> tuple[Automaton, SuccessionRules]:
        """Return the rules up to some depth, or all of them if they are finite."""
        if not self._language.counts_quickly:
            raise ValueError(
                f"the members of {self} are tested one by one, so it has no states; "
                "generating_tree() needs patterns, carried statistics or a carried_condition"
            )
        if proof := self._language.proof():
            return proof

        def gives_up(state: State, length: int, steps: int) -> bool:
            limits.PROOF.check(steps)
            return length > depth

        limits.MERGED.check(self._growth.height(depth))
        automaton = proofs.explorable(self._language)[0]
        rules = explore(automaton, 0, gives_up)
        return automaton, rules.merged() if rules.is_complete else rules

    def generating_tree(self, depth: object) -> GeneratingTree:
        """
        Return the succession rules of the states that have a prefix of at most ``depth`` letters.

        Prefixes are in one state if the engine sees that they can go on in the same ways. Where it
        finds finitely many states, those with the same subtree are merged, and those that lead to
        no member are dropped.

        The prefix of a permutation is the permutation of its smallest values, and that of a matrix
        is the start of its ascent sequence. Under patterns, a matching or an order grows arc by
        arc, and a prefix such as ``abab`` names the arc at each point.

        EXAMPLES:

        Here each further depth brings one new state::

            sage: AscentSequences(avoiding="021").generating_tree(3)
            Succession rules, letter by letter:
            () -> (0)
            (0) -> (0) (01)
            (01) -> (010) (01)^2
            (010) -> (010) (0101) (01)
            The rules are not complete: 1 state has none.
        """
        with ram.Guard():
            self._all_sizes("generating_tree()")
            deepest = reading.natural(depth, "the depth")
            automaton, (paths, endings, moves) = self._explored(deepest)
            names = []
            for path, ending in zip(paths, endings):
                if len(path) <= deepest + 1:
                    is_member = ending is not None if path else self._language.has_empty_word
                    names.append(
                        ("(%s)" if is_member else "[%s]") % self._prefix_name(automaton, path)
                    )
            rules = [
                (name, [names[move.child] for move in some])
                for name, path, some in zip(names, paths, moves)
                if len(path) <= deepest
            ]
            return GeneratingTree(automaton.order, rules)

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

    def basis(self, n: object) -> Basis:
        """
        Return the minimal classical patterns that the members avoid, as far as the size ``n``.

        The result also says whether avoiding them gives exactly the members of those sizes. This
        is evidence and no proof. A pattern is listed only if it excludes an element that the
        patterns found at smaller sizes allow.

        EXAMPLES:

        The pattern 231 is no Fishburn permutation, and 3142 is the first one that contains it::

            sage: f = bijections.between(AscentSequences(), FishburnPermutations())
            sage: f.image(AscentSequences(avoiding="101")).basis(7)
            Up to size 7, the members are exactly the elements that avoid [2, 3, 1].
            They are also exactly those that avoid [3, 1, 4, 2].
            This is evidence, and no proof.
        """
        with ram.Guard():
            self._all_sizes("basis()")
            if not hasattr(self.Element, "_notation"):
                raise TypeError(
                    f"{self._name} have no patterns; take their image in IntervalOrders()"
                )
            return basis.basis(self, reading.natural(n, "the size"))
