"""
The main term of the counts that a formula implies.

EXAMPLES::

    sage: AscentSequences(avoiding="0123").guess().asymptotics()
    a(n) ~ (4 - mu)/7 * mu^n
    Here mu, about 3.24697960, is a root of -1 + 6*x - 5*x^2 + x^3.
    The constant is about 0.107574.
"""

from functools import cached_property
from typing import Any

from sage.rings.real_mpfr import RealField

from ..._enumeration.series import asymptotics
from ..._enumeration.series.constants import RateField, Surd, exact_constant
from ..._enumeration.series.equations import Coefficients, Equation
from ..._enumeration.series.expressions import Power, Sum, symbolic
from ..._enumeration.series.holonomic import Solution
from ..._enumeration.series.statements import polynomial
from ..._input import reading
from ..._pictures.line_breaks import aligned
from ..._pictures.printers import PLAIN, TYPESET, Printer
from ..._support import limits
from ..._support.signatures import PlainClass, PlainData, exported

CONJECTURED = "\n\\quad \\text{(conjecture)}"


@exported
class Asymptotics(PlainData, metaclass=PlainClass):
    r"""
    The statement that `a(n) \sim c \, \mu^n n^\alpha`.

    It is a conjecture if its formula is, and then prints as one. The constant is exact if the
    function is rational or quadratic. ``SR(term)`` is the right side, as an expression in `n`.

    EXAMPLES::

        sage: term = AscentSequences(avoiding="201, 210").guess().asymptotics(); term
        a(n) ~ sqrt(5)/(8*sqrt(pi)) * 5^n * n^(-3/2)
        The constant is about 0.157696.
        sage: latex(term)
        a(n) \sim \frac{\sqrt{5}}{8 \sqrt{\pi}} \cdot 5^{n} \cdot n^{-3/2}
    """

    def __init__(
        self,
        is_recurrence: bool,
        coefficients: tuple[Coefficients, ...],
        counts: Coefficients,
        is_proved: bool,
    ) -> None:
        """Keep an equation and its first counts. A pickle opens even if the term is refused."""
        self._given = is_recurrence, coefficients, counts, is_proved
        self._is_estimate, self._is_proved = is_recurrence, is_proved
        self._solution = Solution(Equation(is_recurrence, coefficients), counts)

    @cached_property
    def _term(self) -> asymptotics.MainTerm:
        return asymptotics.main_term(self._solution)

    @cached_property
    def _field(self) -> RateField:
        return RateField(self._term.rate)

    @cached_property
    def _exact(self) -> Surd | None:
        """Return the constant if it has a closed form. Far counts have confirmed its digits."""
        _, exponent, digits = self._term
        if exact := exact_constant(self._solution, self._field, exponent):
            is_near = abs(self._field.value(exact, 53) / digits - 1) < 1e-12
            limits.require(is_near, "the exact constant does not have the digits that were found")
        return exact

    def __reduce__(self) -> tuple[Any, ...]:
        return Asymptotics, self._given

    def _digits(self) -> str:
        constant = self._term.constant
        return f"{constant:.6g}" if 1e-300 < constant < 1e300 else str(constant.n(digits=6))

    def _factors(self, printer: Printer, power: str) -> list[str]:
        """Return the constant and the powers, but no factor 1 beside another."""
        rate, exponent = self._field.written(Surd(self._field.rate)), self._term.exponent
        if self._exact:
            constant = self._field.written(self._exact)
            is_sum = isinstance(constant, Sum) and len(constant.terms) > 1
            factors = [("(%s)" if is_sum else "%s") % printer.text(constant)]
        elif printer is TYPESET:
            mantissa, *scales = self._digits().split("e")
            factors = [mantissa, *(f"10^{{{int(scale)}}}" for scale in scales)]
        else:
            factors = [self._digits()]
        if rate != 1:
            factors.append(printer.text(Power(rate, "n")))
        if exponent:
            factors.append("n" if exponent == 1 else "n" + power % exponent)
        return [factor for factor in factors if factor != "1"] or ["1"]

    def _repr_(self) -> str:
        factors = self._factors(PLAIN, "^%s" if str(self.exponent()).isdigit() else "^(%s)")
        lines = [("" if self._is_proved else "Conjecture: ") + "a(n) ~ " + " * ".join(factors)]
        rate, least, _ = self._term.rate
        if least.degree() > 2:
            equation = PLAIN.text(polynomial(least))
            lines.append(f"Here mu, about {float(rate):#.9g}, is a root of {equation}.")
        if self._exact and not self._exact.is_rational:
            lines.append(f"The constant is about {self._digits()}.")
        if self._is_estimate:
            lines.append(
                "The constant is an estimate from far terms, which also chose the exponent."
            )
        return "\n".join(lines)

    def _latex_(self) -> str:
        text = r"a(n) \sim " + "\n\\cdot ".join(self._factors(TYPESET, "^{%s}"))
        text += "\n\\quad \\text{(the constant is an estimate)}" * self._is_estimate
        rows = [text + CONJECTURED * (not self._is_proved)]
        rate, least, _ = self._term.rate
        if least.degree() > 2:
            rows.append(rf"\mu \approx {float(rate):#.9g}")
            rows.append(f"0 = {TYPESET.text(polynomial(least, 'mu'))}")
        return aligned(rows)

    def _symbolic_(self, ring: Any) -> Any:
        def value(number: Surd) -> Any:
            return symbolic(self._field.written(number), ring, mu=self.growth_rate(), pi=ring.pi())

        constant, n = value(self._exact) if self._exact else self.constant(), ring.var("n")
        return constant * value(Surd(self._field.rate)) ** n * n ** self.exponent()

    def growth_rate(self) -> Any:
        r"""
        Return `\mu`, as an exact algebraic number.

        EXAMPLES::

            sage: InversionSequences(avoiding="021").guess().asymptotics().growth_rate().minpoly()
            x^2 - 6*x + 1
        """
        return self._term.rate.value

    def exponent(self) -> Any:
        r"""
        Return `\alpha`, as a rational number.

        EXAMPLES::

            sage: AscentSequences(avoiding="101").guess().asymptotics().exponent()
            -3/2
        """
        return self._term.exponent

    def constant(self, prec: object = 53) -> Any:
        r"""
        Return `c`, as a real number with ``prec`` bits.

        For a recurrence it is an estimate, and more than 53 bits are refused.

        EXAMPLES::

            sage: term = AscentSequences(avoiding="101").guess().asymptotics()
            sage: term.constant(), term.constant(100)
            (0.564189583547756, 0.56418958354775628694807945156)
            sage: term.constant(100) == (1 / sqrt(RealField(200).pi())).n(100)
            True
        """
        bits = reading.natural(prec, "the precision", least=2)
        limits.PRECISION.check(bits)
        if self._exact:
            return self._field.value(self._exact, bits)
        if bits <= 53:
            return RealField(bits)(self._term.constant)
        if self._is_estimate:
            raise ValueError(
                "for a recurrence the constant is an estimate, with about 12 digits; if the "
                "recurrence came from an equation for F, ask that formula instead"
            )
        return asymptotics.precise_constant(self._solution, bits)
