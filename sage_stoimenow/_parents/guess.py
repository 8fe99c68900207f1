"""
A formula for the counts of a class, with the evidence for it.

EXAMPLES::

    sage: AscentSequences(avoiding="101").guess()
    Conjecture: F(z) = (1 - sqrt(1 - 4*z))/(2*z)
    It was fitted on 5 terms, and 18 more confirm it, up to size 22.

It prints as in a paper, with polynomials by increasing power::

    sage: from sage_stoimenow._parents.guess import LATEX, TEXT
    sage: z = polygen(ZZ, "z")
    sage: TEXT.quotient(TEXT.polynomial(1 - z), 1 - 2*z^2), LATEX.polynomial(1 - 2*z^2)
    ('(1 - z)/(1 - 2*z^2)', '1 - 2z^{2}')
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd, prod
from typing import Any, NamedTuple

from sage.rings.integer import Integer
from sage.rings.lazy_series import LazyModuleElement
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.sage_object import SageObject

from .._enumeration.series import asymptotics
from .._enumeration.series.equations import Equation
from .._input import reading
from .._support import limits, ram
from .._support.notices import warn
from .._support.signatures import PlainClass, exported


def _sum(terms: Iterable[str]) -> str:
    return " + ".join(terms).replace("+ -", "- ") or "0"


def _enclosed(text: str) -> str:
    return f"({text})" if " " in text else text


class Typography(NamedTuple):
    """The marks that differ between text and LaTeX."""

    times: str
    exponent: str
    root: str
    fraction: str | None
    comma: str

    def power(self, base: str, k: int) -> str:
        """Return a power, which is empty for the exponent 0."""
        return base + self.exponent % k if k > 1 else base * k

    def _product(self, factor: str, rest: str) -> str:
        if not rest:
            return factor
        return (
            factor[:-1] + rest if factor in ("1", "-1") else _enclosed(factor) + self.times + rest
        )

    def polynomial(self, p: Any) -> str:
        """Return a polynomial with integer coefficients."""
        name = p.variable_name()
        return _sum(self._product(str(c), self.power(name, k)) for k, c in enumerate(p.list()) if c)

    def combination(self, polynomials: Sequence[Any], symbols: Sequence[str]) -> str:
        """Return the sum of the polynomials times the symbols."""
        return _sum(self._product(self.polynomial(p), s) for p, s in zip(polynomials, symbols) if p)

    def with_root(self, plain: Any, outer: Any, inner: Any) -> str:
        """Return ``plain + outer * sqrt(inner)``."""
        sign = outer[outer.valuation()].sign()
        root = self._product(self.polynomial(sign * outer), self.root % self.polynomial(inner))
        signed = f"-{root}" if sign < 0 else root
        return _sum([self.polynomial(plain), signed]) if plain else signed

    def quotient(self, top: str, bottom: Any) -> str:
        """Return some text divided by a polynomial."""
        below = self.polynomial(bottom)
        if below == "1":
            return top
        if self.fraction:
            return self.fraction % (top, below)
        return f"{_enclosed(top)}/" + (f"({below})" if "*" in below else _enclosed(below))


TEXT = Typography("*", "^%d", "sqrt(%s)", None, ", with ")
LATEX = Typography("", "^{%d}", r"\sqrt{%s}", r"\frac{%s}{%s}", r", \quad ")


_RATIONAL = QQ["z"].fraction_field()
_COMPARED_TERMS = 9  # few, as a series may have to visit its elements


def _first_sign(polynomial: Any) -> Integer:
    return polynomial[polynomial.valuation()].sign()


def _closed_form(equation: Equation, counts: Sequence[int], style: Typography) -> str:
    """Return the root of a quadratic that has these counts."""
    c, b, a = equation.polynomial().list()
    factors = (b * b - 4 * a * c).squarefree_decomposition()
    outer = a.parent()(prod(factor ** (power // 2) for factor, power in factors))
    inner = (b * b - 4 * a * c) // outer**2
    content = Integer(gcd(*map(int, inner.list())))
    square = content // content.squarefree_part()
    outer, inner = outer * square.isqrt(), inner // square
    # Now 2aF + b is outer * sqrt(inner), up to a sign that the first terms show.
    outer *= _first_sign(2 * a * a.parent()(list(counts)) + b) * _first_sign(outer)
    common = b.gcd(outer).gcd(2 * a)
    common *= _first_sign(a) * _first_sign(common)
    return style.quotient(style.with_root(-b // common, outer // common, inner), 2 * a // common)


@exported
class Guess(SageObject, metaclass=PlainClass):
    r"""
    A formula for the counts of a class. Unless :meth:`is_proved`, it is a conjecture.

    It prints with its evidence. The counts `a(n)` have the generating function `F(z)`. Two
    formulas are equal if their functions are, whatever the evidence.

    EXAMPLES::

        sage: g = InversionSequences(avoiding="021").guess(); g
        Conjecture: F(z) = (3 - z - sqrt(1 - 6*z + z^2))/2
        It was fitted on 4 terms, and 19 more confirm it, up to size 22.
        sage: latex(g)
        \text{Conjecture: } F(z) = \frac{3 - z - \sqrt{1 - 6z + z^{2}}}{2} \quad \text{(fitted on
        4 terms, confirmed by 19 more)}
        sage: AscentSequences(avoiding="0021").guess() == AscentSequences(avoiding="1012").guess()
        True
    """

    def __init__(
        self,
        is_recurrence: bool,
        coefficients: Sequence[Sequence[int]],
        counts: Sequence[int],
        fitted: int | None,
    ) -> None:
        """Keep an equation and the known counts. ``fitted`` is ``None`` for a theorem."""
        self._equation = Equation(is_recurrence, tuple(tuple(map(int, p)) for p in coefficients))
        self._counts, self._fitted = tuple(map(int, counts)), fitted

    def __reduce__(self) -> tuple[Any, ...]:
        return Guess, (*self._equation, self._counts, self._fitted)

    def _terms(self, length: int) -> list[Integer]:
        return self._equation.extended(self._counts, length)

    def _function(self) -> Any:
        """Return a rational formula as an element of Sage's field."""
        top, bottom = self._equation.polynomial().list()
        return -top / bottom

    def __eq__(self, other: Any) -> bool:
        if isinstance(other, Element) and _RATIONAL.has_coerce_map_from(other.parent()):
            return self.kind() == "rational" and _RATIONAL(self._function()) == other
        if isinstance(other, Guess):
            length = max(len(self._counts), len(other._counts))
            if self._equation.is_multiple_of(other._equation):
                return self._terms(length) == other._terms(length)
            if "recurrence" not in (self.kind(), other.kind()):
                return False  # an algebraic function has only one least equation
            theirs = other._terms(length + _COMPARED_TERMS)
        elif isinstance(other, LazyModuleElement):
            theirs = [other[n] for n in range(_COMPARED_TERMS)]
        else:
            return False
        if theirs == self._terms(len(theirs)):
            warn(
                f"these agree up to size {len(theirs) - 1}, but == cannot tell whether they always "
                "do, and says False; compare the counts(n) instead"
            )
        return False

    def __hash__(self) -> int:
        return hash(self._function() if self.kind() == "rational" else self._equation.order)

    def _statement(self, style: Typography) -> str:
        polynomials = self._equation.polynomial().list()
        if self.kind() == "recurrence":
            shifts = [f"a(n + {k})" if k else "a(n)" for k in range(len(polynomials))]
            start = self._counts[: self._equation.needed(self._counts)]
            first = ", ".join(f"a({n}) = {count}" for n, count in enumerate(start))
            return f"{style.combination(polynomials, shifts)} = 0{style.comma}{first}"
        if self.kind() == "rational":
            sign = polynomials[1][0].sign()
            top = style.polynomial(-sign * polynomials[0])
            return "F(z) = " + style.quotient(top, sign * polynomials[1])
        if len(polynomials) == 3:
            return "F(z) = " + _closed_form(self._equation, self._counts, style)
        powers = [style.power("F", k) for k in range(len(polynomials))]
        return f"{style.combination(polynomials, powers)} = 0"

    def _repr_(self) -> str:
        if self._fitted is None:
            return f"Theorem: {self._statement(TEXT)}"
        size = len(self._counts) - 1
        return (
            f"Conjecture: {self._statement(TEXT)}\nIt was fitted on {self._fitted} terms, and "
            f"{len(self._counts) - self._fitted} more confirm it, up to size {size}."
        )

    def _latex_(self) -> str:
        if self._fitted is None:
            return rf"\text{{Theorem: }} {self._statement(LATEX)}"
        more = len(self._counts) - self._fitted
        evidence = f"fitted on {self._fitted} terms, confirmed by {more} more"
        return rf"\text{{Conjecture: }} {self._statement(LATEX)} \quad \text{{({evidence})}}"

    def is_proved(self) -> bool:
        """
        Return whether the formula is a theorem. Then it is the class's ``generating_function()``.

        EXAMPLES::

            sage: [AscentSequences(avoiding=p).guess().is_proved() for p in ["012", "021"]]
            [True, False]
        """
        return self._fitted is None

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

    def counts(self, n: object) -> list[Integer]:
        """
        Return the counts of the sizes 0 to ``n`` that the formula implies.

        EXAMPLES::

            sage: AscentSequences(avoiding="101").guess().counts(1000)[-1] == catalan_number(1000)
            True
        """
        with ram.Guard():
            size = reading.natural(n, "the size")
            limits.IMPLIED.check(size)
            return self._terms(size + 1)

    def growth_rate(self) -> Any:
        r"""
        Return `\limsup a(n)^{1/n}` as the formula implies it, which may be ``+Infinity``.

        It is exact if it is rational, and otherwise a real number. Unless the function is
        rational, the equation only gives candidates, and terms near size 1,000 pick out one.

        EXAMPLES::

            sage: AscentSequences(avoiding="101").guess().growth_rate()
            4
            sage: InversionSequences(avoiding="021").guess().growth_rate()  # 3 + 2 sqrt(2)
            5.82842712474619
        """
        return asymptotics.rate(self._equation, self._counts)
