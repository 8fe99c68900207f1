r"""
Equations for a sequence of counts `a_n`, and the further terms that they imply.

An equation is a list of polynomials `p_k`. It says either that `\sum p_k(z) F^k = 0` for
`F = \sum a_n z^n`, or that `\sum p_k(n) a_{n+k} = 0` for all `n \geq 0`.

EXAMPLES:

The Catalan numbers, from `1 - F + zF^2 = 0` and from `(n + 2) a_{n+1} = (4n + 2) a_n`::

    sage: from sage_stoimenow._enumeration.series.equations import Equation
    sage: Equation(False, ((1,), (-1,), (0, 1))).extended([1], 6)
    [1, 1, 2, 5, 14, 42]
    sage: Equation(True, ((-2, -4), (2, 1))).extended([1], 6)
    [1, 1, 2, 5, 14, 42]
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..._support import ram
from ..._support.notices import track
from ..._support.types import Word

_SERIES = PolynomialRing(QQ, "z")


def _at(polynomials: Sequence[Any], series: Any, precision: int) -> Any:
    r"""Return `\sum p_k F^k`, up to some precision."""
    total = _SERIES.zero()
    for polynomial in reversed(polynomials):
        total = (total * series + polynomial).truncate(precision)
    return total


class Equation(NamedTuple):
    """The coefficients of each polynomial `p_k`."""

    is_recurrence: bool
    coefficients: tuple[Word, ...]

    @property
    def order(self) -> int:
        """Return the greatest `k`."""
        return len(self.coefficients) - 1

    @property
    def kind(self) -> str:
        """Return ``'rational'``, ``'algebraic'`` or ``'recurrence'``."""
        if self.is_recurrence:
            return "recurrence"
        return "rational" if self.order == 1 else "algebraic"

    def polynomial(self) -> Any:
        """Return the left side, in `F` over `z`; or in the shift `S` over `n`."""
        inner, outer = "nS" if self.is_recurrence else "zF"
        ring = PolynomialRing(ZZ, inner)
        return PolynomialRing(ring, outer)([ring(list(p)) for p in self.coefficients])

    def is_multiple_of(self, other: "Equation") -> bool:
        """Return whether two equations differ only by a factor in `z`, or in `n`."""
        if self.is_recurrence != other.is_recurrence:
            return False
        mine, theirs = self.polynomial(), other.polynomial()
        return mine * theirs.leading_coefficient() == theirs * mine.leading_coefficient()

    def _derivative(self) -> list[Any]:
        return [k * _SERIES(list(p)) for k, p in enumerate(self.coefficients)][1:]

    def needed(self, counts: Sequence[int]) -> int:
        """Return how many of the counts single out one solution; all, if they do not."""
        if self.is_recurrence:
            leading = self.polynomial().leading_coefficient()
            free = [n + 1 for n in range(len(counts)) if not leading(n)]
            return min(max(free, default=0) + self.order, len(counts))
        slope = _at(self._derivative(), _SERIES(list(counts)), len(counts))
        return int(slope.valuation()) + 1 if slope else len(counts)

    def extended(self, counts: Sequence[int], length: int) -> list[Integer]:
        """Return the solution that starts with ``counts``; raise if that is no list of counts."""
        terms = (self._unrolled if self.is_recurrence else self._lifted)(counts, length)[:length]
        for n, term in enumerate(terms):
            if term < 0 or term not in ZZ:
                raise ArithmeticError(f"the equation is false, as it gives {term} at size {n}")
        return list(map(Integer, terms))

    def _unrolled(self, counts: Sequence[int], length: int) -> list[Any]:
        *others, leading = self.polynomial().list()
        terms = list(map(Integer, counts))
        sizes = range(len(terms) - self.order, length - self.order)
        for n in ram.watched(track(sizes, "terms found", len(sizes))):
            if not leading(n):
                raise ArithmeticError(f"the recurrence leaves size {n + self.order} open")
            terms.append(-sum(p(n) * terms[n + k] for k, p in enumerate(others)) / leading(n))
        return terms

    def _lifted(self, counts: Sequence[int], length: int) -> list[Any]:
        """Use Newton's method, which nearly doubles the number of terms in each round."""
        polynomials, derivative = [_SERIES(list(p)) for p in self.coefficients], self._derivative()
        series, known = _SERIES(list(counts)), len(counts)
        delay = _at(derivative, series, known).valuation()
        while known < length:
            known = min(2 * known - delay, length)
            value, slope = (
                _at(p, series, known + delay) >> delay for p in (polynomials, derivative)
            )
            series -= (value * slope.inverse_series_trunc(known)).truncate(known)
            ram.check()
        return series.padded_list(known)
