"""
A formula for the counts of a class: a theorem with its proof, or a conjecture with its evidence.

EXAMPLES::

    sage: AscentSequences(avoiding="101").guess()
    Theorem: F(z) = (1 - sqrt(1 - 4*z))/(2*z)
    sage: AscentSequences(avoiding="101", number_of_summands=1).guess()
    Conjecture: F(z) = (1 - sqrt(1 - 4*z))/2
    It was fitted on ... terms, and ... more confirm it, up to size ...
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.infinity import infinity
from sage.rings.lazy_series import LazyModuleElement
from sage.rings.real_mpfr import RealField
from sage.structure.element import Element, Expression
from sage.structure.sage_object import SageObject

from ..._enumeration.series import asymptotics
from ..._enumeration.series.closed_forms import closed_form
from ..._enumeration.series.equations import Coefficients, Count, Equation, plain_count
from ..._enumeration.series.holonomic import Solution
from ..._enumeration.series.statements import statement
from ..._input import reading
from ..._pictures.line_breaks import aligned
from ..._pictures.printers import PLAIN, TYPESET, Printer
from ..._support import limits, ram
from ..._support.notices import warn
from ..._support.signatures import PlainClass, exported
from . import storage
from .asymptotic_term import CONJECTURED, Asymptotics
from .function_proofs import argued
from .written_proof import Argument, WrittenProof, written

_COMPARED_TERMS = 9  # few, as a series may have to visit its elements


class Formula(SageObject):
    """What theorems and conjectures share."""

    _evidence: tuple[Any, ...]  # the constructor's arguments after the counts

    def _keep(
        self,
        is_recurrence: bool,
        coefficients: Sequence[Coefficients],
        counts: Sequence[Count],
        names: Sequence[str],
    ) -> None:
        if "F" in names:
            raise ValueError("F stands for the function, so a variable needs another name")
        plain = tuple(tuple(map(plain_count, p)) for p in coefficients)
        self._equation = Equation(is_recurrence, plain, tuple(names))
        self._counts = tuple(map(plain_count, counts))
        self._solution = Solution(self._equation, self._counts)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (*self._equation[:2], self._counts, *self._evidence)

    def __eq__(self, other: Any) -> bool:
        if isinstance(other, Formula):
            return self._solution.equals(other._solution)
        is_symbolic = isinstance(other, Expression)
        if is_symbolic and closed_form(self._solution):
            if bool(self._symbolic_(other.parent()) == other):
                return True
        elif isinstance(other, Element) and not isinstance(other, LazyModuleElement):
            function = self._solution.rational_function()
            if function is not None and function == other:
                return True
        if (is_symbolic or isinstance(other, LazyModuleElement)) and self._starts_as(other):
            warn(
                f"these agree up to size {_COMPARED_TERMS - 1}, but == cannot tell whether "
                "they always do, and says False; compare the counts(n) instead"
            )
        return False

    def _starts_as(self, series: Any) -> bool:
        """Return whether a lazy series or a symbolic expression has the same first counts."""
        counts = self._solution.terms(_COMPARED_TERMS)
        if not isinstance(series, Expression):
            return [series[n] for n in range(_COMPARED_TERMS)] == counts
        ring = series.parent()
        z = ring.var(self._equation.names[0])
        rest = series - sum(ring(count) * z**n for n, count in enumerate(counts))
        try:
            return bool(rest.taylor(z, 0, _COMPARED_TERMS - 1).is_zero())
        except (ArithmeticError, RuntimeError, TypeError, ValueError):  # it has no such series
            return False

    def __hash__(self) -> int:
        solution = self._solution.unnamed()
        function = solution.rational_function()
        return hash(tuple(solution.terms(_COMPARED_TERMS)) if function is None else function)

    def _stated(self, printer: Printer = PLAIN) -> str:
        return printer.statement(statement(self._solution))

    def _latex_(self) -> str:
        return aligned([self._stated(TYPESET) + CONJECTURED * (not self.is_proved())])

    def _symbolic_(self, ring: Any) -> Any:
        if self._equation.is_recurrence:
            raise TypeError(
                "a recurrence is not turned into a closed form; if it came from recurrence(), "
                "apply SR to the formula before that"
            )
        if (form := closed_form(self._solution)) is None:
            raise TypeError(
                "only a rational or a quadratic function has a closed form; use equation()"
            )
        plain, outer, inner, bottom = map(ring, form)
        return (plain + outer * inner.sqrt()) / bottom

    def _without_statistic(self, operation: str) -> Solution:
        if self._equation.names[1:]:
            raise ValueError(
                f"{operation} needs a formula without a statistic; leave that out of "
                "generating_function() or guess()"
            )
        return self._solution

    def is_proved(self) -> bool:
        """
        Return whether the formula is a theorem.

        EXAMPLES::

            sage: [AscentSequences(avoiding=p).guess().is_proved() for p in ["021", "0021"]]
            [True, False]
        """
        return isinstance(self, Theorem)

    def kind(self) -> str:
        """
        Return ``'rational'``, ``'algebraic'`` or ``'recurrence'``.

        EXAMPLES::

            sage: AscentSequences(avoiding="102").guess().kind()
            'rational'
        """
        return self._equation.kind

    def equation(self) -> Any:
        r"""
        Return the left side of the equation, as a polynomial whose coefficients are polynomials.

        For a rational or an algebraic function it is `\sum p_k(z) F^k`. For a recurrence it is
        `\sum p_k(n) S^k`, and says that `\sum p_k(n) a(n + k) = 0` for all `n \geq 0`.

        EXAMPLES::

            sage: AscentSequences(avoiding="101").guess().equation()
            z*F^2 - F + 1
            sage: p = AscentSequences(avoiding="102").guess().equation(); -p[0] / p[1]
            (z^2 - 3*z + 1)/(3*z^2 - 4*z + 1)
            sage: InversionSequences().guess().equation()
            -S + n + 1
        """
        return self._equation.polynomial()

    def counts(self, n: object) -> list[Any]:
        """
        Return the counts of the sizes 0 to ``n`` that the formula implies.

        With a statistic, they are its distributions.

        EXAMPLES::

            sage: C = AscentSequences(avoiding="101")
            sage: C.guess().counts(1000)[-1] == catalan_number(1000)
            True
            sage: C.guess("number_of_ascents").counts(4)
            [1, 1, q + 1, q^2 + 3*q + 1, q^3 + 6*q^2 + 6*q + 1]
        """
        with ram.Guard():
            size = reading.natural(n, "the size")
            (limits.IMPLIED_DISTRIBUTION if self._equation.names[1:] else limits.IMPLIED).check(
                size
            )
            return self._solution.terms(size + 1)

    def recurrence(self) -> Formula:
        """
        Return the same formula as a recurrence with polynomial coefficients.

        It is derived from the equation, and need not have the least order.

        EXAMPLES::

            sage: f = AscentSequences(avoiding="101").generating_function()
            sage: f.recurrence()
            Theorem: (n + 2)*a(n + 1) = (4*n + 2)*a(n) for n >= 0, with a(0) = 1
            sage: f.recurrence() == f
            True
        """
        equation, counts = self._without_statistic("recurrence()").by_recurrence()
        return type(self)(True, equation.coefficients, counts, *self._evidence)

    def growth_rate(self) -> Any:
        r"""
        Return `\limsup a(n)^{1/n}` as the formula implies it, which may be ``+Infinity``.

        It is exact if it is rational, and otherwise a real number. A recurrence only gives
        candidates, and terms near size 1,000 pick out one. It is refused unless far terms confirm
        it.

        EXAMPLES::

            sage: AscentSequences(avoiding="101").guess().growth_rate()
            4
            sage: InversionSequences(avoiding="021").guess().growth_rate()  # 3 + 2 sqrt(2)
            5.82842712474619
        """
        with ram.Guard():
            rate = asymptotics.rate(self._without_statistic("growth_rate()"))
        if rate is None:
            return infinity
        least = rate.factor
        return -least[0] / least[1] if least.degree() == 1 else RealField()(rate.value)

    def asymptotics(self) -> Asymptotics:
        r"""
        Return the main term `c \, \mu^n n^\alpha` of the counts that the formula implies.

        This is refused if the counts end, grow faster than that, or may swing with a period, and
        also unless far terms confirm it. See :ref:`asymptotics` for the method.

        EXAMPLES::

            sage: AscentSequences(avoiding="101").guess().asymptotics()
            a(n) ~ 1/sqrt(pi) * 4^n * n^(-3/2)
            The constant is about 0.564190.
            sage: AscentSequences(ascents=2).guess().asymptotics().exponent()
            5
        """
        with ram.Guard():
            equation, counts = self._without_statistic("asymptotics()")
            term = Asymptotics(*equation[:2], counts, self.is_proved())
            term.exponent()  # any refusal comes now
            return term


@exported
class Theorem(Formula, metaclass=PlainClass):
    r"""
    A proved formula for the counts `a(n)` of a class, or for their generating function `F(z)`.

    Two formulas are equal if their functions are, whatever the evidence and the names of the
    variables. ``SR(formula)`` is its closed form, if it is rational or quadratic.
    ``latex(formula)`` is the formula alone, on several lines if it is long.

    EXAMPLES::

        sage: f = InversionSequences(avoiding="021").generating_function(); f
        Theorem: F(z) = (3 - z - sqrt(1 - 6*z + z^2))/2
        sage: latex(f)
        F(z) = \frac{3 - z - \sqrt{1 - 6 z + z^{2}}}{2}
        sage: AscentSequences(avoiding="101").guess() == AscentSequences(avoiding="021").guess()
        True
    """

    def __init__(
        self,
        is_recurrence: bool,
        coefficients: Sequence[Coefficients],
        counts: Sequence[Count],
        names: Sequence[str] = "z",
        grounds: Any = None,
        certificate: Sequence[Any] | None = None,
        format: int = 1,
    ) -> None:
        """
        Keep an equation and its first counts, with a rule and its solution or another reason.

        From format 4 on, the ``grounds`` are a pair of that rule or reason and the subject.
        """
        self._keep(is_recurrence, coefficients, counts, names)
        stored = certificate and tuple(certificate)
        self._evidence = self._equation.names, grounds, stored, storage.check_format(format)

    def _repr_(self) -> str:
        return f"Theorem: {self._stated()}"

    def _argument(self, subject: storage.Subject | None = None) -> Argument:
        """Return the proof, checked afresh. A subject serves if none was stored."""
        _, grounds, certificate, number = self._evidence
        if grounds is None:
            raise ValueError("this theorem was stored without its proof; guess() finds both again")
        if number > 3:
            grounds, subject = grounds[0], storage.Subject(*grounds[1])
        return argued(self._solution, subject, grounds, certificate)

    def proof(self) -> WrittenProof:
        """
        Return the theorem with its proof, after checking once more that this proves the statement.

        It is text, which ``latex`` typesets for a paper. Its :meth:`~WrittenProof.script` checks it
        without the package. A conjecture has no proof, and refuses this.

        EXAMPLES::

            sage: AscentSequences(avoiding="101").generating_function().proof()
            Theorem. Consider the ascent sequences avoiding 101. ...
            Lemma. Consider the ascent sequences avoiding 101, built letter by letter. ...
                A(k) -> A(1), A(2), ..., A(k + 1)
            ...
            The equations. ...
            The solution. ...
            What was checked. ...
            Why that is enough. ...
            The choice of the root. ...
                F(z) = (1 - sqrt(1 - 4*z))/(2*z).
            This proves the theorem.
        """
        with ram.Guard():
            return written([self._argument()])


@exported
class Guess(Formula, metaclass=PlainClass):
    r"""
    A conjectured formula. It prints with its evidence, and is otherwise like a :class:`Theorem`.

    EXAMPLES::

        sage: g = AscentSequences(avoiding="0021").guess(); g
        Conjecture: F(z) = (3 - 3*z - sqrt(1 - 6*z + 5*z^2))/(2 - 2*z)
        It was fitted on 5 terms, and 246 more confirm it, up to size 250.
        Those counts are proved, by a succession rule; the formula is not.
        sage: latex(g)
        F(z) = \frac{3 - 3 z - \sqrt{1 - 6 z + 5 z^{2}}}{2 - 2 z} \quad \text{(conjecture)}
    """

    def __new__(
        cls,
        is_recurrence: bool,
        coefficients: Any,
        counts: Any,
        fitted: int | None,
        *more: Any,
        **named: Any,
    ) -> Any:
        # Theorems were once stored as this class, with nothing fitted.
        return (
            Theorem(is_recurrence, coefficients, counts) if fitted is None else super().__new__(cls)
        )

    def __init__(
        self,
        is_recurrence: bool,
        coefficients: Sequence[Coefficients],
        counts: Sequence[Count],
        fitted: int,
        names: Sequence[str] = "z",
        is_by_rule: bool = False,
        counted: int | None = None,
    ) -> None:
        """Keep an equation and its first counts, of which ``counted`` are the class's (or all)."""
        self._keep(is_recurrence, coefficients, counts, names)
        self._fitted, self._is_by_rule = fitted, is_by_rule
        self._counted = len(counts) if counted is None else counted
        self._evidence = fitted, self._equation.names, is_by_rule, self._counted

    def _repr_(self) -> str:
        lines = [
            f"Conjecture: {self._stated()}",
            f"It was fitted on {self._fitted} terms, and {self._counted - self._fitted} more "
            f"confirm it, up to size {self._counted - 1}.",
        ]
        if self._is_by_rule:
            lines.append("Those counts are proved, by a succession rule; the formula is not.")
        return "\n".join(lines)

    def proof(self) -> str:
        """
        Refuse, since a conjecture has no proof.

        EXAMPLES::

            sage: InversionSequences().guess().proof()
            Traceback (most recent call last):
            ...
            ValueError: this formula is a conjecture, and has no proof; generating_function() says
            which step of the search failed
        """
        raise ValueError(
            "this formula is a conjecture, and has no proof; generating_function() says which step "
            "of the search failed"
        )
