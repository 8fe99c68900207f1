"""
The factors and the roots of polynomials over the integers, exactly or in certified intervals.

Nothing here goes through PARI. That library crashes outside the main thread, and its
``polrootsreal`` can lose a root, as it does for `(2 - 9/2^{60}) x^2 - x - 1`.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.series.roots import positive_roots
    sage: z = ZZ["z"].gen()
    sage: [(root.value, root.multiplicity) for root in positive_roots(z * (z^2 - 2) * (z - 3)^4)]
    [(1.414213562373095?, 1), (3, 4)]
"""

import warnings
from typing import Any, NamedTuple

from sage.rings.complex_arb import ComplexBallField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from .equations import Polynomial

_BITS = 128  # of a complex root


class Root(NamedTuple):
    """A real algebraic number, with the irreducible factor of which it is a root."""

    value: Any
    factor: Polynomial
    multiplicity: int


def factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """
    Return the irreducible factors that are not constant, with their multiplicities.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.series.roots import factors
        sage: z = ZZ["z"].gen()
        sage: factors(6 * (2*z - 1)^2)
        [(2*z - 1, 2)]
    """
    ring = polynomial.parent()
    by_singular = PolynomialRing(QQ, ring.variable_names(), ring.ngens())
    found = () if polynomial.is_constant() else by_singular(polynomial).factor()
    return [(ring(p / p.content()), k) for p, k in found]


def real_roots(polynomial: Polynomial) -> list[Any]:
    """
    Return the distinct real roots in increasing order, as exact algebraic numbers.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.series.roots import real_roots
        sage: x = QQ["x"].gen()
        sage: [float(root) for root in real_roots((2 - 9/2^60) * x^2 - x - 1)]
        [-0.5, 1.0]
    """
    if polynomial.degree() == 1:
        return [AA(-polynomial[0] / polynomial[1])]
    with warnings.catch_warnings():  # Sage 9.5 causes this one in its own code
        warnings.filterwarnings("ignore", "non-integer arguments to randrange")
        return polynomial.roots(AA, multiplicities=False)


def positive_roots(polynomial: Polynomial) -> list[Root]:
    """Return the positive roots in increasing order."""
    found = [Root(value, p, k) for p, k in factors(polynomial) for value in real_roots(p)]
    near = RealField(4 * _BITS)  # to compare the exact numbers, Sage may call PARI
    return sorted((root for root in found if near(root.value) > 0), key=lambda r: near(r.value))


def on_circle(polynomial: Polynomial, radius: Any) -> list[tuple[Any, int]]:
    """
    Return the other roots that may have the modulus of a positive root, with multiplicities.

    Each is a ball that holds just one root of its factor. Sage raises ``ValueError`` unless it
    finds as many such balls as the degree.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.series.roots import on_circle
        sage: z = ZZ["z"].gen()
        sage: [(CDF(root), k) for root, k in on_circle((1 - z) * (1 + z)^2 * (2 + z), AA(1))]
        [(-1.0, 2)]
    """
    balls = ComplexBallField(_BITS + 4 * polynomial.degree())
    circle = balls.base()(radius)
    roots = [(r, k) for p, k in factors(polynomial) for r in p.roots(balls, multiplicities=False)]
    on_circle = ((root, times) for root, times in roots if abs(root).overlaps(circle))
    return [(root, times) for root, times in on_circle if not root.overlaps(balls(circle))]
