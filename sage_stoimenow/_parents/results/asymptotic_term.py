"""
The main term of the counts that a formula implies.

EXAMPLES::

    sage: AscentSequences(avoiding="0123").guess().asymptotics()
    a(n) ~ 0.107574 * 3.24697960^n
    The rate is a root of -1 + 6*x - 5*x^2 + x^3.
"""

from functools import cached_property
from typing import Any

from ..._enumeration.series import asymptotics
from ..._enumeration.series.equations import Coefficients, Equation
from ..._enumeration.series.holonomic import Solution
from ..._enumeration.series.statements import polynomial
from ..._pictures.printers import PLAIN
from ..._support.signatures import PlainClass, PlainData, exported

CONJECTURED = "\n\\quad \\text{(conjecture)}"


@exported
class Asymptotics(PlainData, metaclass=PlainClass):
    r"""
    The statement that `a(n) \sim c \, \mu^n n^\alpha`.

    It is a conjecture if its formula is, and then prints as one.

    EXAMPLES::

        sage: term = InversionSequences(avoiding="201, 210").guess().asymptotics(); term
        a(n) ~ 0.0225676 * 8^n * n^(-3/2)
        sage: latex(term)
        a(n) \sim 0.0225676 \cdot 8^{n} \cdot n^{-3/2}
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

    def __reduce__(self) -> tuple[Any, ...]:
        return Asymptotics, self._given

    def _factors(self, power: str) -> list[str]:
        (rate, least, _), exponent, constant = self._term
        base = f"{float(rate):#.9g}" if least.degree() > 1 else str(-least[0] / least[1])
        factors = [f"{constant:.6g}" if 1e-300 < constant < 1e300 else str(constant.n(digits=6))]
        if base != "1":
            factors.append((f"({base})" if "/" in base else base) + power % "n")
        if exponent:
            factors.append("n" if exponent == 1 else "n" + power % exponent)
        return factors

    def _repr_(self) -> str:
        product = " * ".join(self._factors("^(%s)")).replace("^(n)", "^n")
        lines = [("" if self._is_proved else "Conjecture: ") + "a(n) ~ " + product]
        if (least := self._term.rate.factor).degree() > 1:
            lines.append(f"The rate is a root of {PLAIN.text(polynomial(least))}.")
        if self._is_estimate:
            lines.append(
                "The constant is an estimate from far terms, which also chose the exponent."
            )
        return "\n".join(lines)

    def _latex_(self) -> str:
        constant, *others = self._factors("^{%s}")
        mantissa, _, scale = constant.partition("e")
        factors = [mantissa, *([f"10^{{{int(scale)}}}"] if scale else []), *others]
        text = r"a(n) \sim " + r" \cdot ".join(factors)
        text += r" \quad \text{(the constant is an estimate)}" if self._is_estimate else ""
        return text if self._is_proved else r"\text{Conjecture: } " + text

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

    def constant(self) -> Any:
        r"""
        Return `c`, as a real number. For a recurrence it is an estimate.

        EXAMPLES::

            sage: AscentSequences(avoiding="101").guess().asymptotics().constant()  # 1/sqrt(pi)
            0.564189583547756
        """
        return self._term.constant
