r"""
The generating function of rules with a counter, where linear equations are enough to give it.

Let `X_{s,t}` count the paths from the state `s` that end in `t` as soon as the counter has fallen
by 1. Let `X_s` count those from `s` to the end, if the counter starts at 0. Splitting off the first
step gives an equation for each. A step up gives a product, as the counter must first come back.
If no product has two factors that depend on its own left side, then the equations are linear, one
strongly connected component at a time.

EXAMPLES:

Go up any number of times, and then down as often, with a letter for each step up::

    sage: from sage_stoimenow._enumeration.succession.labelled import Action as A
    sage: from sage_stoimenow._enumeration.succession.passages import solved_with_counter
    sage: rules = [[(A.LETTER, 2), (A.STAY, 3)], [], [(A.UP, 0)], [(A.DOWN, 3), (A.ZERO, 1)]]
    sage: solved_with_counter(rules)
    RationalFunction(numerator=1, denominator=-z + 1)
"""

from collections.abc import Iterator
from math import prod
from typing import Any

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..._support.notices import track
from .labelled import Action, CounterRules
from .rational import RationalFunction, components

Unknown = tuple[int, int]  # `s` and `t`
Term = tuple[int, list[Unknown]]  # a power of `z` times some unknowns
_END = -1  # as `t`, for the paths that start at 0


def _exits(rules: CounterRules) -> list[set[int]]:
    """Return for each state `s` the states `t` for which `X_{s,t}` is not 0."""
    exits: list[set[int]] = [set() for _ in rules]
    before = -1
    while before < (before := sum(map(len, exits))):
        for found, steps in zip(reversed(exits), reversed(rules)):
            for action, later in steps:
                if action is Action.DOWN:
                    found.add(later)
                elif action is Action.UP:
                    found.update(*(exits[back] for back in exits[later]))
                elif action is not Action.ZERO:
                    found |= exits[later]
    return exits


def _terms(rules: CounterRules, exits: list[set[int]], unknown: Unknown) -> Iterator[Term]:
    """Yield the right side of the equation for an unknown."""
    state, goal = unknown

    def can_reach(source: int) -> bool:
        return goal == _END or goal in exits[source]

    if unknown == (1, _END):
        yield 0, []
    for action, later in rules[state]:
        if action is Action.DOWN:
            if later == goal:
                yield 0, []
        elif action is Action.UP:
            for back in filter(can_reach, exits[later]):
                yield 0, [(later, back), (back, goal)]
        elif goal == _END or (action is not Action.ZERO and can_reach(later)):
            yield int(action is Action.LETTER), [(later, goal)]


def solved_with_counter(rules: CounterRules) -> RationalFunction | None:
    """Return the generating function, or ``None`` if its equations are not linear."""
    exits, unknowns = _exits(rules), [(0, _END)]
    equations: dict[Unknown, list[Term]] = {}
    for unknown in unknowns:  # the list grows on the way
        if unknown not in equations:
            equations[unknown] = list(_terms(rules, exits, unknown))
            unknowns += [factor for _, factors in equations[unknown] for factor in factors]
    parts = components(
        {u: [f for _, some in terms for f in some] for u, terms in equations.items()}
    )
    for part in map(set, parts):
        if any(len(some) > 1 and set(some) <= part for u in part for _, some in equations[u]):
            return None
    field = PolynomialRing(ZZ, "z").fraction_field()
    values: dict[Unknown, Any] = {}
    for members in track(parts, "systems of equations solved", len(parts)):
        rows = {unknown: k for k, unknown in enumerate(members)}
        left, right = matrix.identity(field, len(rows), sparse=True), vector(field, len(rows))
        for unknown, row in rows.items():
            for power, factors in equations[unknown]:
                known = prod(
                    (values[f] for f in factors if f in values), start=field.gen() ** power
                )
                if inside := [rows[factor] for factor in factors if factor in rows]:
                    left[row, inside[0]] -= known
                else:
                    right[row] += known
        values.update(zip(members, left.solve_right(right, check=False)))
    top, bottom = values[0, _END].numerator(), values[0, _END].denominator()
    return RationalFunction(top // bottom[0], bottom // bottom[0])
