"""
The closed form of a function whose equation is linear or quadratic.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.series.closed_forms import closed_form
    sage: from sage_stoimenow._enumeration.series.equations import Equation
    sage: from sage_stoimenow._enumeration.series.holonomic import Solution
    sage: closed_form(Solution(Equation(False, ((1,), (-1,), (0, 1))), (1,)))
    ClosedForm(plain=1, outer=-1, inner=-4*z + 1, bottom=2*z)
"""

from math import prod
from typing import NamedTuple

from sage.rings.integer import Integer

from ..._support.types import Word
from .equations import Polynomial, from_plain
from .holonomic import Solution
from .roots import factors

_SMALL_PRIMES = 10_000  # the squares of these are taken out of a root; more would need PARI


class ClosedForm(NamedTuple):
    """``(plain + outer * sqrt(inner)) / bottom``, where the root's first term is positive."""

    plain: Polynomial
    outer: Polynomial
    inner: Polynomial
    bottom: Polynomial


def terms_of(polynomial: Polynomial) -> list[tuple[Word, Integer]]:
    """Return the exponents and the coefficient of each term, from the lowest."""
    is_univariate = polynomial.parent().ngens() == 1
    return sorted(((e,) if is_univariate else tuple(e), c) for e, c in polynomial.dict().items())


def first_sign(polynomial: Polynomial) -> Integer:
    """Return the sign of the lowest term."""
    return terms_of(polynomial)[0][1].sign()


def greatest_square_root(n: Integer) -> Integer:
    """
    Return the positive integer that can be taken out of the square root of `|n|`.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.series.closed_forms import greatest_square_root
        sage: greatest_square_root(72)
        6
    """
    return (n // n.squarefree_part(_SMALL_PRIMES)).isqrt()


def closed_form(solution: Solution) -> ClosedForm | None:
    """Return the function in lowest terms, unless it takes more than one square root."""
    equation, counts = solution
    if equation.is_recurrence or equation.order > 2:
        return None
    polynomials = equation.polynomial().list()
    ring = polynomials[0].parent()
    if equation.order == 1:
        top, outer, inner, bottom = -polynomials[0], ring.zero(), ring.one(), polynomials[1]
    else:
        c, b, a = polynomials
        discriminant = b * b - 4 * a * c
        outer = ring(prod(p ** (k // 2) for p, k in factors(discriminant)))
        outer *= greatest_square_root(Integer(discriminant.content()))
        top, inner, bottom = -b, discriminant // outer**2, 2 * a
        # Now 2aF + b is outer * sqrt(inner), up to a sign that the first terms show.
        first = from_plain(counts, ring)
        outer *= first_sign(bottom * first + b) * first_sign(outer)
    common = top.gcd(outer).gcd(bottom)
    common *= first_sign(bottom) * first_sign(common)
    return ClosedForm(top // common, outer // common, inner, bottom // common)
