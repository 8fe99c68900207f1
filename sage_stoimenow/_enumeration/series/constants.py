r"""
The exact constant `c` of a main term `c \mu^n n^\alpha`, for a rational or a quadratic function.

Write `F = (p + o \sqrt{D})/b`, and `\rho = 1/\mu`. The *lead* of a polynomial is the coefficient of
its lowest power of `1 - z/\rho`. It lies in the field of `\mu`, and the leads give that of `F`.
Dividing by `\Gamma(\alpha + 1)` then gives `c`.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.series.asymptotics import main_term
    sage: from sage_stoimenow._enumeration.series.constants import RateField, exact_constant
    sage: from sage_stoimenow._pictures.printers import PLAIN
    sage: solution = InversionSequences(avoiding="021").guess()._solution
    sage: rate, exponent, constant = main_term(solution)
    sage: field = RateField(rate)
    sage: exact = exact_constant(solution, field, exponent)
    sage: PLAIN.text(field.written(exact)), field.value(exact, 53) == constant
    ('sqrt(-4 + 3*sqrt(2))/(2*sqrt(pi))', True)
"""

from itertools import count
from math import factorial, prod
from typing import Any, NamedTuple

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.rings.real_mpfr import RealField

from .closed_forms import closed_form, greatest_square_root
from .equations import Polynomial
from .expressions import Call, Expression, Quotient, added, multiplied
from .holonomic import Solution
from .roots import Root
from .statements import polynomial, times


class Surd(NamedTuple):
    r"""``plain + outer * sqrt(inner)``, perhaps over `\sqrt{\pi}`. The parts lie in one field."""

    plain: Polynomial
    outer: Polynomial = 0
    inner: Polynomial = 1
    has_pi: bool = False

    @property
    def is_rational(self) -> bool:
        """Return whether the number is plainly rational."""
        return not self.outer and self.plain.is_constant()


class RateField:
    r"""
    The field of a growth rate `\mu`, as the polynomials in a generator modulo its equation.

    The generator is a square root if `\mu` is quadratic, and otherwise `\mu` itself.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.series.constants import RateField, Surd
        sage: from sage_stoimenow._enumeration.series.roots import positive_roots
        sage: from sage_stoimenow._pictures.printers import PLAIN
        sage: x = ZZ["x"].gen()
        sage: field = RateField(*positive_roots(x^2 - x - 1))
        sage: PLAIN.text(field.written(Surd(field.rate)))
        '(1 + sqrt(5))/2'
    """

    def __init__(self, rate: Root) -> None:
        x = QQ["x"].gen()
        self._modulus, self._generator, self.rate = rate.factor(x), rate.value, x
        self._name: Expression = "mu"
        if rate.factor.degree() == 2:
            c, b, a = rate.factor.list()
            shifted = 2 * a * rate.value + b  # a square root of the discriminant
            scale = greatest_square_root(b * b - 4 * a * c) * (1 if float(shifted) > 0 else -1)
            square = (b * b - 4 * a * c) // scale**2
            self._modulus, self._generator = x * x - square, shifted / scale
            self.rate, self._name = (scale * x - b) / (2 * a), Call("sqrt", (int(square),))
        self.rate %= self._modulus

    def quotient(self, top: Polynomial, bottom: Polynomial) -> Polynomial:
        """Return the quotient of two elements."""
        return top * self.rate.parent()(bottom).inverse_mod(self._modulus) % self._modulus

    def lead(self, p: Polynomial) -> tuple[int, Polynomial]:
        r"""Return the least power of `1 - z/\rho` in a polynomial that is not 0, and its factor."""
        place = self.quotient(1, self.rate)
        values = ((k, p.derivative(k)(place) * (-place) ** k % self._modulus) for k in count())
        return next((k, value / factorial(k)) for k, value in values if value)

    def at_singularity(self, p: Polynomial) -> Polynomial:
        r"""Return the value of a polynomial at `\rho`."""
        return self.quotient(p(self.quotient(1, self.rate)), 1)

    def value(self, number: Surd, bits: int) -> Any:
        """Return a number that is not 0 to some precision, by interval arithmetic."""
        balls = RealBallField(bits)
        while True:
            balls = RealBallField(2 * balls.precision() + 32)
            plain, outer, inner = (QQ["x"](p)(balls(self._generator)) for p in number[:3])
            found = (plain + outer * balls(inner).sqrt()) / balls.pi().sqrt() ** number.has_pi
            if found.accuracy() > bits + 32:
                return RealField(bits)(found.mid())

    def written(self, number: Surd) -> Expression:
        """Return a positive number as one fraction, with no square left under its root."""
        plain, outer, inner = map(QQ["x"], number[:3])
        if not plain:  # then the factor is positive too, and can go under the root
            outer, inner = outer**0, outer * outer * inner % self._modulus
        scale = inner.denominator()
        common = greatest_square_root(ZZ["x"](inner * scale**2).content()) / scale
        outer, inner = outer * common, ZZ["x"](inner / common**2)
        bottom = plain.denominator().lcm(outer.denominator())
        root = 1 if inner == 1 else Call("sqrt", (polynomial(inner, self._name),))
        if root == 1:
            plain, outer = plain + outer, 0
        parts = (ZZ["x"](plain * bottom), 1), (ZZ["x"](outer * bottom), root)
        top = added(term for p, symbol in parts for term in times(p, symbol, self._name))
        below = multiplied([int(bottom), Call("sqrt", ("pi",)) if number.has_pi else 1])
        return top if below == 1 else Quotient(top, below)


def _gamma(x: Any) -> Any:
    r"""
    Return `\Gamma(x)` at a positive integer, or `\Gamma(x)/\sqrt{\pi}` at half an odd integer.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.series.constants import _gamma
        sage: [_gamma(QQ(x)) for x in (4, 5/2, 1/2, -1/2)]
        [6, 3/4, 1, -2]
    """
    k = Integer(x.ceil()) - 1  # the steps from 1 or 1/2
    return QQ(prod(x - j for j in range(1, k + 1))) / prod(x + j for j in range(-k))


def exact_constant(solution: Solution, field: RateField, exponent: Any) -> Surd | None:
    r"""
    Return the constant of the main term, or ``None`` if the function has no closed form.

    If `\alpha` is no integer, then `D` has a simple root at `\rho`, and only `o \sqrt{D}/b` counts.
    Otherwise `F` has a pole there. Let `N = p^2 - o^2 D`. If `N(\rho) = 0`, then one of
    `p \pm o \sqrt{D}` vanishes at `\rho`, and the other is `2p(\rho)`. The order of the pole shows
    which. The module has an example.
    """
    if (form := closed_form(solution)) is None:
        return None
    (p, o, D, b), at = form, field.at_singularity
    order, lead = field.lead(b)
    bottom, norm = lead * _gamma(exponent + 1), p * p - o * o * D
    if exponent not in ZZ:
        return Surd(0, field.quotient(field.lead(o)[1], bottom), field.lead(D)[1], has_pi=True)
    if at(norm):
        outer, inner = (field.quotient(at(o), bottom), at(D)) if at(D) else (0, 1)
        return Surd(field.quotient(at(p), bottom), outer, inner)
    if order == exponent + 1:
        return Surd(field.quotient(2 * at(p), bottom))
    return Surd(field.quotient(field.lead(norm)[1], 2 * at(p) * bottom))
