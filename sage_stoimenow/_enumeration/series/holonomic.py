r"""
Recurrences with polynomial coefficients: from an algebraic equation, and whether two agree.

Such a sequence is called *P-recursive*, and its generating function *D-finite* or *holonomic*. See
R. P. Stanley, Differentiably finite power series, European J. Combin. 1 (1980).

The derivatives of an algebraic function lie in a space of finite dimension over the rational
functions. So they satisfy a linear relation, and its coefficient of `z^n` is a recurrence. In the
same way, the shifts of the difference of two solutions of recurrences satisfy a recurrence.

EXAMPLES:

The Catalan numbers, from `1 - F + zF^2 = 0`::

    sage: from sage_stoimenow._enumeration.series.equations import Equation
    sage: from sage_stoimenow._enumeration.series.holonomic import Solution
    sage: catalan = Solution(Equation(False, ((1,), (-1,), (0, 1))), (1,))
    sage: catalan.by_recurrence().equation.polynomial()
    (n + 2)*S - 4*n - 2
    sage: catalan.term(2000) == catalan_number(2000), catalan.equals(catalan.by_recurrence())
    (True, True)
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import chain, islice, repeat
from math import prod
from operator import mul
from typing import Any, NamedTuple

from sage.arith.functions import lcm
from sage.arith.misc import gcd
from sage.matrix.constructor import matrix
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from ..._support import ram
from ..._support.limits import Unconfirmed
from ..._support.notices import track
from .equations import Count, Equation, Polynomial, collected, plain, ring_of
from .roots import factors

_BY_NEWTON = 500  # terms, for which it does not pay to derive a recurrence
_GLANCE = 30  # terms
_PEAK_OF_PRODUCT = 48  # times the bytes of a factor; up to 37 was measured, in FLINT's transforms


def _dependence(vectors: Iterator[list[Any]], ring: Any) -> list[Polynomial]:
    """Return the first linear relation between some vectors of rational functions."""
    rows: list[list[Any]] = []
    while True:
        rows.append(next(vectors))
        if kernel := matrix(ring.fraction_field(), rows).left_kernel().basis():
            return _without_common_factor(kernel[0], ring)


def _without_common_factor(fractions: Sequence[Any], ring: Any) -> list[Polynomial]:
    """Return the least polynomials that are proportional to some rational functions."""
    common = lcm([fraction.denominator() for fraction in fractions])
    polynomials = [ring(fraction * common) for fraction in fractions]
    content = gcd(polynomials)
    return [polynomial // content for polynomial in polynomials]


def _past_roots(polynomial: Polynomial) -> int:
    """Return the least natural number from which on a polynomial has no integer root."""
    roots = [-p[0] / p[1] for p, _ in factors(polynomial) if p.degree() == 1]
    return int(max([-1, *(root for root in roots if root in ZZ)])) + 1


def _derivatives(equation: Equation) -> Iterator[list[Any]]:
    """Yield 1, `F`, `F'`, ... as combinations of the powers of `F`."""
    left = equation.polynomial()
    left = left.change_ring(left.base_ring().fraction_field())

    def by_size(p: Polynomial) -> Polynomial:
        return p.parent()([c.derivative() for c in p.list()])

    slope = -by_size(left) * left.derivative().inverse_mod(left) % left
    yield left.parent().one().padded_list(equation.order)
    function = left.parent().gen() % left
    while True:
        yield function.padded_list(equation.order)
        function = (by_size(function) + function.derivative() * slope) % left


def _recurrence(equation: Equation) -> Equation:
    constant, *parts = _dependence(_derivatives(equation), ring_of(equation.names))
    ring = ring_of("n")
    n = ring.gen()
    # The term c z^i F^(j) brings in the count at the shift j - i.
    terms = [(j - i, j, c) for j, part in enumerate(parts) for i, c in part.dict().items()]
    least, most = min(terms)[0], max(terms)[0]
    first = max(constant.degree() + least + 1, least == most)  # the constant acts before this
    polynomials = [ring.zero()] * (first + most - least + 1)
    for shift, j, c in terms:
        k = first + shift - least
        polynomials[k] += c * prod(n + k - i for i in range(j))
    common = gcd(polynomials)
    common = common.content() if _past_roots(common) else common
    least_terms = Equation.of([polynomial // common for polynomial in polynomials])
    return Equation(True, least_terms.coefficients, equation.names)


def _shifts(recurrence: Equation) -> Iterator[list[Any]]:
    """Yield `a_n`, `a_{n+1}`, ... as combinations of the first few of them."""
    *others, leading = recurrence.polynomial().list()
    n, field = leading.parent().gen(), leading.parent().fraction_field()
    shifted = [field(k == 0) for k in range(len(others))]
    while True:
        yield shifted
        *moved, last = field(0), *(c(n + 1) for c in shifted)
        shifted = [c - last * p / leading for c, p in zip(moved, others)]


def _long_division(top: Polynomial, bottom: Polynomial) -> Iterator[Integer]:
    """Yield the coefficients of a quotient. It needs no memory but that of the last few."""
    weights = [-c for c in bottom.list()[:0:-1]]
    recent = deque([ZZ(0)] * len(weights), len(weights))
    for n, given in enumerate(chain(top.list(), repeat(ZZ(0)))):
        term = sum(map(mul, weights, recent), given)
        if term < 0:
            raise Unconfirmed(f"the equation is false, as it gives a negative count at size {n}")
        recent.append(term)
        yield term


def _coefficient(top: Polynomial, bottom: Polynomial, n: int) -> Integer:
    """Return one coefficient of a quotient, by halving ``n`` again and again (Bostan and Mori)."""
    ring = bottom.parent()
    while n:
        bits = max(c.nbits() for c in [*top.list(), *bottom.list()])
        ram.ensure(_PEAK_OF_PRODUCT * (max(top.degree(), bottom.degree()) + 1) * bits // 8)
        mirrored = ring([-c if k % 2 else c for k, c in enumerate(bottom.list())])
        top = ring((top * mirrored).list()[n % 2 : n + 1 : 2])
        bottom = ring((bottom * mirrored).list()[: n + 1 : 2])
        n //= 2
    return top[0]


class Solution(NamedTuple):
    """An equation, with enough first counts to single out one of its solutions."""

    equation: Equation
    counts: tuple[Count, ...]

    @staticmethod
    def of_fraction(function: Any) -> Solution:
        """Return a rational function whose denominator has the constant term 1 or -1."""
        top, bottom = function.numerator(), function.denominator()
        sign = bottom.constant_coefficient()
        top, bottom = sign * top, sign * bottom
        equation = Equation(False, (plain(-top), plain(bottom)), top.parent().variable_names())
        return Solution(equation, plain(top)[:1] or (0,))

    @staticmethod
    def of_linear(equation: Equation) -> Solution:
        """Return the one solution of an equation of degree 1, in lowest terms."""
        return Solution.of_fraction(Solution(equation, ()).rational_function())

    def by_recurrence(self) -> Solution:
        """Return the same counts as the solution of a recurrence. There must be no statistic."""
        if self.equation.is_recurrence:
            return self
        recurrence = _recurrence(self.equation)
        length = _past_roots(recurrence.polynomial().leading_coefficient()) + recurrence.order
        first = self.equation.extended(self.counts, max(length, len(self.counts)))
        return Solution(recurrence, tuple(map(int, first)))

    def rational_function(self) -> Any:
        """Return the function in Sage's field, if its equation shows that it is rational."""
        polynomials = self.equation.polynomial().list()
        if self.equation.kind == "rational":
            top, bottom = (polynomials[1].constant_coefficient().sign() * p for p in polynomials)
            return top.parent().fraction_field()(-top, bottom)
        if not self.equation.is_recurrence or any(p.degree() > 0 for p in polynomials):
            return None
        ring = ring_of(self.equation.names)
        bottom = ring([p[0] for p in reversed(polynomials)])
        return (ring(list(self.counts)) * bottom).truncate(len(self.counts)) / bottom

    def _fraction(self) -> tuple[Polynomial, Polynomial]:
        """Return a rational function's numerator, and its denominator with the constant term 1."""
        function = self.rational_function()
        top, bottom = function.numerator(), function.denominator()
        return top // bottom[0], bottom // bottom[0]

    def terms(self, length: int) -> list[Count]:
        """Return so many counts from size 0."""
        if length <= _BY_NEWTON or self.equation.names[1:]:
            return self.equation.extended(self.counts, length)
        if self.equation.kind == "rational":
            return collected(_long_division(*self._fraction()), length)
        recurrence, first = self.by_recurrence()
        return recurrence.extended(first, length)

    def term(self, n: int) -> Integer:
        """Return one count, without keeping the others."""
        if n < _BY_NEWTON:
            return self.terms(n + 1)[n]
        if self.equation.kind == "rational":
            return _coefficient(*self._fraction(), n)
        recurrence, first = self.by_recurrence()
        return next(islice(track(recurrence.unrolled(first), "terms found", n), n, None))

    def unnamed(self) -> Solution:
        """Return the same solution in `z`, and in `q` if it has a statistic."""
        names = ("z", "q")[: len(self.equation.names)]
        return Solution(self.equation._replace(names=names), self.counts)

    def equals(self, other: Solution) -> bool:
        """Return whether all the counts agree, whatever the variables are called. This is exact."""
        return self.unnamed()._equals(other.unnamed())

    def _equals(self, other: Solution) -> bool:
        mine, theirs = self.equation, other.equation
        length = max(len(self.counts), len(other.counts))
        if mine.is_multiple_of(theirs):
            return self.terms(length) == other.terms(length)
        if not (mine.is_recurrence or theirs.is_recurrence) or mine.names != theirs.names:
            return False  # an algebraic function has only one least equation
        if self.terms(length + _GLANCE) != other.terms(length + _GLANCE):
            return False
        mine, theirs = self.by_recurrence().equation, other.by_recurrence().equation
        both = (a + b for a, b in zip(_shifts(mine), _shifts(theirs)))
        common = _dependence(both, ring_of("n"))
        leading = common[-1], *(e.polynomial().leading_coefficient() for e in (mine, theirs))
        length = max(map(_past_roots, leading)) + len(common)
        return self.terms(length) == other.terms(length)
