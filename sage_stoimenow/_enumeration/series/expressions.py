"""
Expressions as trees, which keep the form in which a paper would print them.

Sage's symbolic ring would reorder them, and the small Sage does not have it. A tree is printed by
``_pictures/printers.py``, and :func:`symbolic` hands it to Sage.

EXAMPLES:

This is `x^2 A(x) - 3`::

    sage: from sage_stoimenow._enumeration.series.expressions import Call, Power, Product, Sum
    sage: from sage_stoimenow._pictures.printers import PLAIN
    sage: PLAIN.text(Sum(((1, Product((Power("x", 2r), Call("A", ("x",))))), (-3, 1r))))
    'x^2*A(x) - 3'
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Any, TypeAlias

# A text is the name of a variable.
Expression: TypeAlias = (
    "int | str | Call | Sum | Product | Power | Quotient | Binomial | Relation | Truth | Summation"
)


@dataclass(frozen=True)
class Call:
    """A function at some arguments, after it is differentiated in the listed places."""

    name: str
    arguments: tuple[Expression, ...] = ()
    derivatives: tuple[int, ...] = ()


@dataclass(frozen=True)
class Sum:
    """Terms, each with a rational factor before it."""

    terms: tuple[tuple[int | Fraction, Expression], ...]


@dataclass(frozen=True)
class Product:
    """Two or more factors."""

    factors: tuple[Expression, ...]


@dataclass(frozen=True)
class Power:
    """A base and its exponent."""

    base: Expression
    exponent: Expression


@dataclass(frozen=True)
class Quotient:
    """A numerator and a denominator."""

    top: Expression
    bottom: Expression


@dataclass(frozen=True)
class Binomial:
    """A binomial coefficient."""

    top: Expression
    bottom: int


@dataclass(frozen=True)
class Relation:
    """Two sides, with ``=`` or ``>=`` between them."""

    left: Expression
    sign: str
    right: Expression


@dataclass(frozen=True)
class Truth:
    """The number 1 if a relation holds, and otherwise 0."""

    relation: Relation


@dataclass(frozen=True)
class Summation:
    """The sum of a term, as an index runs from its first value to its last."""

    term: Expression
    index: str
    first: int
    last: Expression


VARIABLES = "xywvut"  # that stand in the places of a function


def added(terms: Iterable[tuple[int | Fraction, Expression]]) -> Expression:
    """Return a sum, which may have one term or none."""
    listed = tuple(terms)
    match listed:
        case [(int(number), 1)] if number > 0:
            return number
    return listed[0][1] if [factor for factor, _ in listed] == [1] else Sum(listed)


def combination(factors: Mapping[Any, int | Fraction]) -> Expression:
    """Return a sum of expressions times factors. Negative terms come late, and the term 1 last."""
    order = sorted(factors, key=lambda term: (term == 1, factors[term] < 0))
    return added((factors[term], term) for term in order if factors[term])


def multiplied(factors: Iterable[Expression]) -> Expression:
    """Return a product without the factors 1. It may have one factor or none."""
    listed = tuple(factor for factor in factors if factor != 1)
    return Product(listed) if len(listed) > 1 else listed[0] if listed else 1


def power(base: Expression, k: int) -> Expression:
    """Return a power with a natural exponent, which may be 0 or 1."""
    return Power(base, int(k)) if k > 1 else base if k else 1


def symbolic(expression: Expression, ring: Any, **known: Any) -> Any:
    """Return an expression in Sage's symbolic ring. A name that is not ``known`` is a variable."""
    from sage.symbolic.function_factory import function
    from sage.symbolic.operators import FDerivativeOperator

    def value(part: Expression) -> Any:
        match part:
            case str(name) | Call(name, ()):
                return ring(known[name]) if name in known else ring.var(name)
            case Call("sqrt", (inner,)):
                return value(inner).sqrt()
            case Call(name, arguments, places):
                derived = FDerivativeOperator(function(name), places) if places else function(name)
                return derived(*map(value, arguments))
            case Sum(terms):
                return ring(sum(value(term) * c.numerator / c.denominator for c, term in terms))
            case Product(factors):
                return prod(map(value, factors))
            case Power(base, exponent):
                return value(base) ** value(exponent)
            case Quotient(top, bottom):
                return value(top) / value(bottom)
            case Relation(left, "=", right):
                return value(left) == value(right)
        return ring(part)

    return value(expression)
