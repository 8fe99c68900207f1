r"""
The functional equations of a succession rule, with a *catalytic variable* for each label.

The series `A(x, y)` is the sum of `z^n x^p y^q` over the nodes `A(p, q)` at all depths `n`. Each
branch into `A` adds `z` times an operator on the series of its parent. The *kernel method* starts
from these equations. In a rule with rows, a branch that fills a position has no factor `z`.

EXAMPLES:

In `(k) \to (1), \ldots, (k + 1)`, the monomial `x^k` becomes `(x^{k+2} - x)/(x - 1)`::

    sage: from sage_stoimenow._enumeration.rules.functional_equations import equations
    sage: from sage_stoimenow._pictures.printers import PLAIN
    sage: rule = AscentSequences(avoiding="101").generating_tree()._rule
    sage: [PLAIN.text(equation) for equation in equations(rule, "A")]
    ['A(x) = 1 + z*(x^2*A(x) - x*A(1))/(x - 1)', 'F = A(1)']

REFERENCES:

- C. Banderier, M. Bousquet-Mélou, A. Denise, P. Flajolet, D. Gardy and D. Gouyou-Beauchamps,
  Generating functions for generating trees, Discrete Math. 246 (2002).
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import factorial, prod
from operator import add
from typing import Any, NamedTuple

from sage.rings.integer import Integer

from ..._support.types import Word
from ..series import expressions
from ..series.expressions import VARIABLES, Call, Expression, Relation, Sum, combination, multiplied
from .rule import LOST, Branch, Divisors, Rule

_Numerator = dict[tuple[Call, Word], Fraction]  # the factor of a series times a monomial


class _Operator(NamedTuple):
    """Differentiate so often, put in a point, and multiply by a factor and a power of that."""

    order: int
    point: int | str
    factor: Fraction
    power: int


def _operators(taken: int, to: Word) -> Iterator[_Operator]:
    r"""
    Yield the operators whose sum does to a series what a label with one target does.

    With `r` shares, `x^l` becomes `\binom{l - t + r - 1}{r - 1} X^{l - t}` if `l` is at least the
    `t` that is taken, and otherwise 0.

    EXAMPLES:

    To take 1 from a label and keep the rest turns `A(x)` into `(A(x) - A(0))/x`::

        sage: from sage_stoimenow._enumeration.rules.functional_equations import _operators
        sage: [(o.point, int(o.factor), o.power) for o in _operators(1r, (0r,))]
        [('x', 1, -1), (0, -1, -1)]
    """
    if not to:
        yield _Operator(taken, 0, Fraction(1, factorial(taken)), 0)
        return
    point, free = 1 if to[0] == LOST else VARIABLES[to[0]], len(to) - 1
    for j in range(free + 1):
        factor = int(Integer(free - taken).binomial(free - j))
        yield _Operator(j, point, Fraction(factor, factorial(j)), j - taken)
    for j in range(taken - free):  # what that gave for the labels below t is taken off again
        factor = int(Integer(j - taken + free).binomial(free))
        yield _Operator(j, 0, Fraction(-factor, factorial(j)), j - taken)


def _applied(branch: Branch, parent: str) -> Iterator[tuple[Call, Word, Fraction]]:
    """Yield the series, the monomial and the factor of each term that a simple branch gives."""
    for choice in product(*map(_operators, branch.takes, branch.targets)):
        powers = [*branch.gives, 0]  # the last is what is lost
        for operator, to in zip(choice, branch.targets):
            powers[to[0] if to else LOST] += operator.power
        places = tuple(k for k, operator in enumerate(choice) for _ in range(operator.order))
        series = Call(parent, tuple(operator.point for operator in choice), places)
        yield series, tuple(powers[:-1]), Fraction(prod(operator.factor for operator in choice))


def _numerators(
    rule: Rule, names: Sequence[str], state: int
) -> dict[tuple[bool, Divisors], _Numerator]:
    """Return what the branches into a state give, by their power of `z` and their divisors."""
    found: dict[tuple[bool, Divisors], Any] = defaultdict(Counter)
    for parent, its in zip(names, rule.states):
        for sign, divisors, branch in (t for b in its.branches for t in b.terms()):
            if branch.child == state:
                numerator = found[bool(branch.added) or not rule.has_rows, tuple(sorted(divisors))]
                for series, powers, factor in _applied(branch, parent):
                    numerator[series, powers] += sign * factor
    return {key: {term: c for term, c in terms.items() if c} for key, terms in found.items()}


def _powers(exponents: Iterable[int]) -> list[Expression]:
    """Return the factors of a monomial."""
    return [expressions.power(x, k) for x, k in zip(VARIABLES, exponents) if k]


def _fraction(terms: _Numerator, divisors: Divisors, labels: int) -> Expression:
    """Return a numerator over its divisors. Negative powers are moved below the line."""
    poles = [max(0, *(-powers[k] for _, powers in terms)) for k in range(labels)]
    products = (multiplied([*_powers(map(add, powers, poles)), series]) for series, powers in terms)
    top = combination(dict(zip(products, terms.values())))
    points: list[Expression] = [*VARIABLES[:labels], 1]
    below = _powers(poles) + [Sum(((1, points[a]), (-1, points[b]))) for a, b in divisors]
    return expressions.Quotient(top, multiplied(below)) if below else top


def equations(rule: Rule, names: Sequence[str]) -> list[Relation]:
    """Return the equation of each state, and last that of the generating function `F`."""
    found, members = [], {}
    for state, (name, (labels, ending, *_)) in enumerate(zip(names, rule.states)):
        parts = [multiplied(_powers(rule.root[1]))] if rule.root[0] == state else []
        for (grows, divisors), terms in _numerators(rule, names, state).items():
            if terms:
                fraction = _fraction(terms, divisors, labels)
                parts.append(expressions.Product(("z", fraction)) if grows else fraction)
        right = Sum(tuple((1, part) for part in parts))
        found.append(Relation(Call(name, tuple(VARIABLES[:labels])), "=", right))
        if ending is not None:
            members[Call(name, tuple(int(k not in ending) for k in range(labels)))] = 1
    return [*found, Relation("F", "=", combination(members))]
