r"""
The exponential growth rate `\limsup a_n^{1/n}` of the solution of an equation.

For a rational function it is the reciprocal of the least positive pole, by Pringsheim's theorem.
Otherwise the equation gives candidates, and far terms of the sequence must pick out one of them.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.series.equations import Equation
    sage: from sage_stoimenow._enumeration.series.asymptotics import rate
    sage: rate(Equation(False, ((1,), (-1,), (0, 1))), [1])       # the Catalan numbers
    4
    sage: rate(Equation(False, ((-1,), (1, -1, -1))), [1])        # the Fibonacci numbers
    1.61803398874989
    sage: rate(Equation(True, ((-1, -1), (1,))), [1])             # the factorials
    +Infinity
"""

from collections.abc import Sequence
from math import exp, inf, log
from typing import Any

from sage.rings.infinity import infinity
from sage.rings.integer import Integer
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from .equations import Equation

_FAR = 240  # a multiple of all short periods
_WINDOW = 12
_TOLERANCE = 0.002


def _positive_roots(polynomial: Any) -> list[Any]:
    """Return the positive real roots: exactly if they are rational, and else to 53 bits."""
    found = []
    for factor, _ in polynomial.factor():
        field = QQ if factor.degree() == 1 else RealField()
        found += [field(root) for root in factor.roots(AA, multiplicities=False) if root > 0]
    return found


def _characteristic(equation: Equation) -> Any:
    """Return a polynomial that has the growth rate among its roots, if that is finite and not 0."""
    left = equation.polynomial()
    if equation.is_recurrence:
        degree = max(p.degree() for p in left.list())
        return left.base_ring()([p[degree] for p in left.list()])
    if equation.order == 1:
        return left[1].reverse()
    return (left.leading_coefficient() * left.discriminant()).reverse()


def _estimates(equation: Equation, counts: Sequence[int]) -> list[float]:
    """Return two estimates from far terms, the better last. A factor `n^c` cancels in each."""
    far = _FAR * (1 + len(counts) // _FAR)
    terms = equation.extended(counts, 4 * far + _WINDOW)
    sizes = far // 2, far, 2 * far, 4 * far
    logs = [log(int(sum(terms[n : n + _WINDOW])) or 1) for n in sizes]
    return [exp((logs[k + 2] - 2 * logs[k + 1] + logs[k]) / sizes[k]) for k in (0, 1)]


def rate(equation: Equation, counts: Sequence[int]) -> Any:
    """Return the growth rate, or raise if the far terms confirm no single candidate."""
    candidates = _positive_roots(_characteristic(equation))
    if equation.kind == "rational":
        return max(candidates, default=Integer(0))
    rough, estimate = _estimates(equation, counts)
    if equation.is_recurrence and estimate > 1.1 * rough:  # like a power of a factorial
        return infinity
    errors = sorted((abs(float(root) / estimate - 1), root) for root in candidates)
    (least, nearest), (second, _) = [*errors, (inf, None), (inf, None)][:2]
    if least > _TOLERANCE or second < 5 * least:
        raise ArithmeticError(
            f"far terms grow by about {estimate:.4f} a step, which does not single out one of "
            f"the rates that the equation allows: {sorted(candidates)}"
        )
    return nearest
