r"""
The least positive singularity `\rho` of a rational or an algebraic function `F`.

There `F` is like `C (1 - z/\rho)^\beta`, up to an analytic part. An algebraic function can be
singular only at a *critical point*, a root of the discriminant or of the leading coefficient of
its equation. Roots are isolated exactly, and all other arithmetic is in intervals.

EXAMPLES:

Near `1/4`, the Catalan function is `2 - 2 \sqrt{1 - 4z} + \ldots`::

    sage: from sage_stoimenow._enumeration.series.equations import Equation
    sage: from sage_stoimenow._enumeration.series.holonomic import Solution
    sage: from sage_stoimenow._enumeration.series.singularities import least_singularity
    sage: found = least_singularity(Solution(Equation(False, ((1,), (-1,), (0, 1))), (1,)))
    sage: found.place.value, found.power, RR(found.factor)
    (1/4, 1/2, -2.00000000000000)
"""

from fractions import Fraction
from math import factorial, inf, prod
from typing import Any, NamedTuple

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from ..._support.limits import require
from .equations import Polynomial
from .holonomic import Solution
from .roots import Root, on_circle, positive_roots, real_roots

_BITS = 96  # of a constant
_UNCLEAR = "the solutions of the equation could not be told apart near a critical point"


class Singularity(NamedTuple):
    r"""The numbers `\rho`, `\beta` and `C`. The last is a ball."""

    place: Root
    power: Any
    factor: Any
    branch: int = 0  # just before it, the function is the real solution with this index


def nearest_rational(number: Any, denominator: int) -> Any:
    """Return the nearest fraction with at most a given denominator."""
    return QQ(Fraction(float(number)).limit_denominator(int(denominator)))


def _pole(left: Polynomial) -> Singularity | None:
    """Return the least positive pole of the solution of a linear equation."""
    top, bottom = (p // left[0].gcd(left[1]) for p in left.list())
    if not (poles := positive_roots(bottom)):
        return None
    place, order, bits = poles[0], poles[0].multiplicity, 2 * _BITS
    while True:
        near = RealBallField(bits)(place.value)
        factor = -top(near) * factorial(order) / bottom.derivative(order)(near) / (-near) ** order
        if factor.accuracy() >= _BITS:
            return Singularity(place, QQ(-order), factor)
        bits *= 2


def _critical(left: Polynomial) -> Polynomial:
    """Return the discriminant times the leading coefficient."""
    ring = PolynomialRing(QQ, "z, F")
    z, F = ring.gens()
    both = ring(sum(p(z) * F**k for k, p in enumerate(left.list())))
    resultant = left.base_ring()(both.resultant(both.derivative(F), F).univariate_polynomial())
    require(bool(resultant), "the equation has a repeated factor")
    return resultant


def _real_solutions(left: Polynomial, z: Any) -> list[Any]:
    """Return the real solutions at a rational point, in increasing order."""
    return real_roots(QQ["F"]([p(z) for p in left.list()]))


def _place_among(solutions: list[Any], estimate: Any) -> int:
    """Return which solution a ball is near to. All the others must be far further from it."""
    require(bool(solutions), _UNCLEAR)
    distances = [abs(estimate.parent()(solution) - estimate) for solution in solutions]
    nearest = min(range(len(solutions)), key=lambda k: distances[k].mid())
    others = distances[:nearest] + distances[nearest + 1 :]
    require(all(other > distances[nearest] * 2**32 for other in others), _UNCLEAR)
    return nearest


def _taylor(left: Polynomial, z: Any, step: Any, value: Any, length: int) -> list[Any]:
    """Return the first terms of `F(z + step t)` as balls, given a ball round `F(z)`."""
    ring, t = value.parent()["t"], QQ["t"].gen()
    shifted = [ring(p(z + step * t).truncate(length)) for p in left.list()]
    slope = sum(k * p[0] * value ** (k - 1) for k, p in enumerate(shifted) if k)
    terms = [value]
    for k in range(1, length):
        total = ring.zero()
        for p in reversed(shifted):
            total = total.multiplication_trunc(ring(terms), k + 1) + p
        terms.append(-total[k] / slope)
    return terms


def _before(place: Root, step: Any) -> Any:
    """Return a multiple of a tiny step that lies about one step before a point."""
    near = RealBallField(2 * step.denominator().nbits())(place.value).mid()
    return (near / step).round() * step - step


def _examined(left: Polynomial, place: Root, z: Any, value: Any, step: Any) -> Singularity | Any:
    r"""
    Return the singularity of a real solution at a critical point; or else its value past that.

    The solution has the given value at `z`, a tiny distance `h` before the point. Take its Taylor
    series there, in steps of `h`. Let the point have the multiplicity `m`, so that
    `\beta \leq m/2`, and let `k \geq \beta + 1`. If `F` is analytic at the point, term `k` is of
    the order of `h^k`, and the series leads past it. If not, that term is about `C h^\beta` times a
    binomial coefficient, from which the next term gives `\beta`.
    """
    k = (place.multiplicity + 3) // 2
    balls = RealBallField(step.denominator().nbits() * (k + 3))
    while (terms := _taylor(left, z, step, balls(value), k + 2))[-1].rad() > step ** (k + 2):
        balls = RealBallField(2 * balls.precision())
    if not terms[k] ** 2 > step ** (2 * k - 1):
        return sum(term * 2**j for j, term in enumerate(terms))
    gap = balls(place.value) - z
    power = k - (k + 1) * terms[k + 1] / terms[k] * gap / step
    power = nearest_rational(power.mid(), left.degree())
    binomial = prod(power - j for j in range(k)) / factorial(k)
    scale = (gap / balls(place.value)) ** power * (-step / gap) ** k
    return Singularity(place, power, terms[k] / scale / binomial)


def _branch_point(left: Polynomial, first: Polynomial, most: float = inf) -> Singularity | None:
    """Follow the solution that starts as ``first`` along the positive axis, up to a singularity.

    Between two critical points it keeps its place among the real solutions.
    """
    distance = _BITS * left.degree()  # the next power after beta can be greater by 1/degree
    step = QQ(2) ** -distance
    z, estimate = step, RealBallField(distance * (first.degree() + 4))(first(step))
    for place in positive_roots(_critical(left)):
        if float(place.value) > most:
            break
        earlier, near = _real_solutions(left, z), _before(place, step)
        solutions = _real_solutions(left, near)
        require(z < near and len(solutions) == len(earlier), _UNCLEAR)
        branch = _place_among(earlier, estimate)
        found = _examined(left, place, near, solutions[branch], step)
        if isinstance(found, Singularity):
            return found._replace(branch=branch)
        z, estimate = near + 2 * step, found
    return None


def _first_terms(solution: Solution) -> Polynomial:
    """Return enough terms to tell the series from the other solutions."""
    return QQ["z"](solution.terms(solution.equation.needed(solution.counts) + 1))


def least_singularity(solution: Solution) -> Singularity | None:
    """Return the least positive singularity, or ``None`` if the function is a polynomial."""
    left = solution.equation.polynomial()
    if left.degree() == 1:
        found, is_polynomial = _pole(left), left[1].degree() == 0
    else:
        found, is_polynomial = _branch_point(left, _first_terms(solution)), False
    # By Pringsheim's theorem, a series of counts that is singular anywhere is so on this axis.
    require(bool(found or is_polynomial), "the function has no positive singularity")
    return found


def precise_branch_point(solution: Solution, bits: int) -> Singularity:
    """Return the least positive singularity of an algebraic function, with `C` to so many bits."""
    left, rough = solution.equation.polynomial(), least_singularity(solution)
    assert rough is not None
    step = QQ(2) ** (-(_BITS + bits) * left.degree())
    near = _before(rough.place, step)
    found = _examined(left, rough.place, near, _real_solutions(left, near)[rough.branch], step)
    require(isinstance(found, Singularity) and found.power == rough.power, _UNCLEAR)
    return found


def is_dominant(solution: Solution, main: Singularity) -> bool:
    r"""Return whether every other singularity of the modulus `\rho` is known to be weaker."""
    left, radius = solution.equation.polynomial(), main.place.value
    if left.degree() == 1:
        return all(order < -main.power for _, order in on_circle(left[1], radius))
    others = [root for root, _ in on_circle(_critical(left), radius)]
    if not others or not all(root.imag().contains_zero() for root in others):
        return not others
    z, first = left.base_ring().gen(), _first_terms(solution)
    mirrored = left.parent()([p(-z) for p in left.list()])
    beyond = float(radius) * (1 + 1e-12)  # to be sure that the opposite point is reached
    opposite = _branch_point(mirrored, first(-first.parent().gen()), beyond)
    return opposite is None or opposite.power > main.power
