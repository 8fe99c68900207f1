"""
The generating functions of a class of all sizes: as a series, and as a proved formula.

EXAMPLES::

    sage: C = AscentSequences(avoiding="101, 120")
    sage: C.generating_function()
    (-z^3 + 3*z^2 - 3*z + 1)/(-3*z^3 + 5*z^2 - 4*z + 1)
    sage: C.generating_series()
    1 + z + 2*z^2 + 5*z^3 + 13*z^4 + 33*z^5 + 82*z^6 + O(z^7)
"""

from collections.abc import Sequence
from typing import Any
from weakref import WeakValueDictionary

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Element

from .._elements.statistic import Statistic
from .._enumeration.discovery.found_rule import FoundRule, Marked
from .._enumeration.proving.prover import Goal, Proof, Prover, scales
from .._enumeration.rules.rule import Rule
from .._enumeration.series.equations import ring_of
from .._enumeration.series.holonomic import Solution
from .._enumeration.solving import transfer_matrices
from .._enumeration.word_sets.language import Language
from .._support import limits, ram
from .._support.signatures import with_keywords
from .._user_code.capture.snapshot import Snapshot
from .._user_code.runs.columns import statistic_name
from .membership import Membership
from .results.formulas import Theorem
from .results.storage import FORMAT, plain_certificate

_series: WeakValueDictionary[tuple[Language, str], Element] = WeakValueDictionary()


def _finished(function: Any, variable: Any, statistic: Statistic) -> Any:
    """Return the function for a statistic, given that for what the engine carries of it."""
    if not statistic.is_zero:
        return function * variable**statistic.plus
    parts = function.numerator(), function.denominator()
    at_0, at_1 = (function.parent()(*(p.subs({variable: v}) for p in parts)) for v in (0, 1))
    return at_1 + (variable - 1) * at_0


class GeneratingFunctions(Membership):
    """The methods of a class that sum over all its sizes."""

    def _kept(self, statistic: object) -> object:
        """Return a statistic that will mean later what it means now."""
        function = self._function(statistic)
        if isinstance(statistic, str) or statistic_name(self.Element, statistic):
            return statistic
        snapshot = Snapshot(function)
        snapshot.warn_if_partial()
        return snapshot.function

    def _variables(self, statistics: Sequence[object], names: object) -> tuple[str, Any]:
        """Return the name of the variable for the size, and the ring of those for statistics."""
        if not statistics:
            given = PolynomialRing(ZZ, "z" if names is None else names).variable_names()
            if len(given) != 1:
                raise ValueError(f"with no statistic there is one variable, not {len(given)}")
            return given[0], None
        ring = self._ring(statistics, names)
        if "z" in ring.variable_names():
            raise ValueError("z marks the size, so a statistic needs another name")
        return "z", ring

    def _weights(self, n: int, statistics: Sequence[object], ring: Any) -> Element:
        """Return the distribution at one size."""
        if n:
            return self.subset(n).distribution(*statistics, names=ring.variable_names())
        weight = ring(self.subset(0).cardinality())
        for given, variable in zip(statistics, ring.gens()) if weight else ():
            try:
                weight *= self.subset(0).distribution(given)(variable)
            except (ValueError, IndexError):  # as from max(x) or x[-1]
                continue
        return weight

    def _names(self, statistics: Sequence[object], names: object) -> tuple[str, ...]:
        size, weights = self._variables(statistics, names)
        return size, *(weights.variable_names() if weights else ())

    def _prover(self, statistics: Sequence[object]) -> Prover | None:
        """Return the prover for some statistics, unless the members have to be visited."""
        known = self._carried(statistics)
        if known is None or self._language.is_filtered:
            return None
        marked = (Marked(s.carried, s.plus, s.is_zero) for s in known if s.carried)
        return self._language.prover_with(tuple(marked))

    def _with_end_weights(self, found: FoundRule, statistic: object) -> FoundRule:
        """Return a finite rule for a statistic, given that for what the engine carries of it."""
        root, *others = found.rule.states  # no move leads back to the root
        empty = self._weights(0, [statistic], self._ring([statistic], None))
        root = root._replace(
            ending=() if empty else None, added_at_end=(max(int(empty.degree()), 0),)
        )
        plus = self._carried([statistic])[0].plus
        others = [
            state._replace(added_at_end=(sum(state.added_at_end) + plus,)) for state in others
        ]
        rule = found.rule._replace(states=(root, *others))
        return found._replace(guide=found.guide._replace(rule=rule))

    def _as_theorem(
        self, proof: Proof, statistics: Sequence[object], names: tuple[str, ...]
    ) -> Theorem:
        """Return the function of a solved rule, together with that rule."""
        found, certificate = proof.found, proof.certificate and plain_certificate(proof.certificate)
        if statistics and not certificate:
            found = self._with_end_weights(found, *statistics)
            equation, counts = Solution.of_fraction(self._by_states(proof.rule, statistics, None))
        else:
            equation, counts = proof.solution
        grounds = self._published(found), tuple(self._subject(statistics))
        return Theorem(False, equation.coefficients, counts, names, grounds, certificate, FORMAT)

    def _by_states(self, rule: Rule, statistics: Sequence[object], names: object) -> Any:
        """Return the function with some statistics, from a finite rule for the non-empty words."""
        limits.DEGREE.check(max(max(state.added_at_end or [0]) for state in rule.states))
        ring = ring_of(self._names(statistics, names))
        found = transfer_matrices.fraction(rule, ring)
        for variable, statistic in zip(ring.gens()[1:], self._carried(statistics) or ()):
            found = _finished(found, variable, statistic)
        return found + ring(self._weights(0, statistics, self._ring(statistics, names)))

    def _by_members(self, statistics: Sequence[object], names: object) -> Any:
        """Return the function of a class that is plainly finite."""
        if (counts := self._all_lengths.all_counts()) is None:
            return None
        ring, terms = ring_of(self._names(statistics, names)), counts
        if statistics:
            weights = self._ring(statistics, names)
            terms = [self._weights(n, statistics, weights) for n in range(len(counts))]
        z = ring.gen(0)
        return ring.fraction_field()(sum(ring(term) * z**n for n, term in enumerate(terms)))

    def _proved(self, statistics: Sequence[object], names: object, scale: float = 1) -> Any:
        """Return the generating function, or ``None`` if no proof is found."""
        self._all_sizes("generating_function()")
        variables, prover = self._names(statistics, names), self._prover(statistics)
        proof = prover.prove(Goal.FUNCTION, scale) if prover else None
        if proof is None or not proof.is_solved:
            return self._by_members(statistics, names)
        if statistics and proof.certificate is None:
            return self._by_states(proof.rule, statistics, names)
        if not proof.is_rational:
            return self._as_theorem(proof, statistics, variables)
        equation, counts = proof.solution
        return Solution(equation._replace(names=variables), counts).rational_function()

    def _failed_step(self, statistics: Sequence[object], scale: float) -> str:
        """Return which step of the search for a proof has failed."""
        if not self._language.counts_quickly:
            return "the members are tested one by one"
        if (prover := self._prover(statistics)) is None:
            return "the statistics are not all carried"
        if prover.prove(Goal.FUNCTION, scale) is None:
            return f"no succession rule was found, as {prover.objection(scale)}"
        return f"a succession rule is proved but not solved, as {prover.objection(scale)}"

    @with_keywords
    def generating_function(self, *statistics: object, names: object = None) -> Any:
        r"""
        Return the generating function `\sum a_n z^n`, which is a theorem.

        The proof solves the rule of :meth:`generating_tree`, or counts finitely many members; see
        :ref:`proofs`. If none is found within some seconds, this is refused; then try
        :meth:`guess`.

        INPUT:

        - ``statistics``, ``names`` -- as for :meth:`generating_series`. The engine must carry
          them. A rule with labels follows one: the ascents, the descents, other such steps, or
          the zeros

        OUTPUT: an algebraic function is a :class:`Theorem`, with its ``proof()``. A rational one
        is an element of Sage's field. For its proof, use ``guess().proof()``, as :meth:`guess`
        returns the same function as a theorem.

        EXAMPLES::

            sage: C = AscentSequences(avoiding="012")
            sage: C.generating_function()
            (-z + 1)/(-2*z + 1)
            sage: f = C.generating_function("number_of_zeros")
            sage: z, q = f.parent().gens()
            sage: f == 1 + q*z / (1 - z - q*z)
            True
            sage: AscentSequences(avoiding="101").generating_function("number_of_ascents")
            Theorem: F(z, q) = (1 - z + q*z - sqrt(1 - 2*z - 2*q*z + z^2 - 2*q*z^2 +
            q^2*z^2))/(2*q*z)
            sage: InversionSequences().generating_function()
            Traceback (most recent call last):
            ...
            ValueError: no proof of a generating function was found: a succession rule is proved but
            not solved, as no linear recurrence in the labels was found; guess() looks for a formula
            that fits the counts
        """
        with ram.Guard():
            for scale in scales():
                if (found := self._proved(statistics, names, scale)) is not None:
                    return found
            advice = "guess() looks for a formula that fits the counts"
            advice = "leave some out, or use generating_series()" if statistics[1:] else advice
            cause = self._failed_step(statistics, scale)
            raise ValueError(f"no proof of a generating function was found: {cause}; {advice}")

    @with_keywords
    def generating_series(self, *statistics: object, names: object = None) -> Element:
        """
        Return the lazy series in `z` whose coefficients are the numbers of each size.

        With ``statistics`` and ``names`` as for :meth:`distribution`, the coefficients are their
        distributions. A statistic that has no value on the empty element counts as 0 there.
        With no statistic, ``names`` replaces `z`.

        Without statistics, a class that is plainly finite gives a polynomial, and classes with
        the same words, such as a class and its image, give the same series. Sage cannot compare
        a lazy series with any other, or with a rational function, and calls them unequal; compare
        their :meth:`counts` instead.

        The coefficients are integers. For ``log``, ``sqrt`` and the like, move to the rationals.

        EXAMPLES::

            sage: f = AscentSequences().generating_series(); f
            1 + z + 2*z^2 + 5*z^3 + 15*z^4 + 53*z^5 + 217*z^6 + O(z^7)
            sage: f == StoimenowMatchings().generating_series()
            True
            sage: (f.change_ring(QQ)^-1)[3], (f.change_ring(QQ) / 2)[3]
            (-2, 5/2)
            sage: AscentSequences(avoiding=["00", "012"]).generating_series().polynomial()
            z^2 + z + 1
            sage: AscentSequences(avoiding="101").generating_series("number_of_ascents")[4]
            q^3 + 6*q^2 + 6*q + 1
        """
        from sage.rings import lazy_series_ring as lazy

        all_lengths = self._all_sizes("generating_series()")
        kind = getattr(lazy, "LazyPowerSeriesRing", lazy.LazyLaurentSeriesRing)  # for Sage 9.5
        size, ring = self._variables(statistics, names)
        if statistics:
            kept = list(map(self._kept, statistics))
            return kind(ring, size)(lambda n: self._weights(int(n), kept, ring), valuation=0)
        series = _series.get((self._language, size))
        if series is None:
            every = None
            with limits.unless_refused():
                every = all_lengths.all_counts()
            terms = every or (lambda n: ZZ(all_lengths.coefficient(int(n))))
            series = _series[self._language, size] = kind(ZZ, size)(terms, valuation=0)
        return series
