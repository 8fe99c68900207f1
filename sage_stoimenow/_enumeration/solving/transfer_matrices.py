r"""
The generating function of a rule without labels, by the *transfer-matrix method*.

Let `F_s` count the ways to go on from the state `s` to a member. Then `F_s = e_s + z \sum F_t`,
summed over the children `t`, where `e_s` is 1 for a member and otherwise 0. By Cramer's rule each
`F_s` is rational. Its denominator divides a product of determinants `\det(1 - zM)`, for the
transfer matrices `M` of strongly connected components. Finitely many terms then give the numerator.

EXAMPLES:

After the first letter, one state has two children like itself::

    sage: from sage_stoimenow._enumeration.solving.transfer_matrices import fraction
    sage: fraction(AscentSequences(avoiding="012").generating_tree()._rule, ZZ["z"])
    (-z + 1)/(-2*z + 1)

REFERENCES:

- R. P. Stanley, Enumerative Combinatorics, Volume 1, Section 4.7.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from math import prod
from typing import Any

from sage.graphs.digraph import DiGraph
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..._support import ram
from ..._support.limits import require
from ..._support.notices import track
from ..._support.types import Word
from ..rules.rule import Rule
from ..series.equations import Polynomial, plain, ring_of
from ..series.holonomic import Solution
from .verifier import Certificate

_Matrix = list[dict[int, Polynomial]]  # for each state, the weight of its moves to each child


def _components(rows: _Matrix) -> list[list[int]]:
    """
    Return the strongly connected components, each after those that it leads to.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.solving.transfer_matrices import _components
        sage: _components([{1: 1}, {2: 1}, {1: 1}])
        [[1, 2], [0]]
    """
    graph = DiGraph({state: list(row) for state, row in enumerate(rows)}, loops=True)
    order = graph.strongly_connected_components_digraph().topological_sort()
    return [sorted(component) for component in reversed(order)]


def _denominator(rows: _Matrix, root: int, ring: Any) -> tuple[Polynomial, int]:
    r"""
    Return a denominator of the root's function, and by how much the numerator's degree can be more.

    **Lemma.** Let a component have `m` states and the determinant `D = \det(1 - zM)`. Let `Q` be a
    common denominator of the states that it leads to, whose functions have a degree of at most `e`.
    Then `DQ` is a denominator of its own functions, and their degree is at most `e + m - \deg D`.
    For by Cramer's rule each is a sum of minors of degree below `m`, over `D`, times functions of
    degree at most `e + 1`.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.solving.transfer_matrices import _denominator
        sage: _denominator([{1: 1}, {1: 2}], 0, ZZ["z"])
        (-2*z + 1, 1)
    """
    factors: dict[int, Counter[Polynomial]] = {}
    excess: dict[int, int] = {}
    for states in _components(rows):
        later = {child for state in states for child in rows[state]}.difference(states)
        transfer = [[rows[state].get(child, 0) for child in states] for state in states]
        determinant = ring(matrix(ring.base_ring(), transfer).charpoly().list()[::-1])
        common: Counter[Polynomial] = Counter()
        for child in later:
            common |= factors[child]
        common[determinant] += 1
        inherited = max((excess[child] for child in later), default=0)
        for state in states:
            factors[state], excess[state] = common, inherited + len(states) - determinant.degree()
    return ring(prod(factors[root].elements())), excess[root]


def _functions(rule: Rule, target: Any, states: Sequence[int]) -> list[Any]:
    """Return the functions of some states. The root leads to them, so its bounds hold for them."""
    z, *variables = target.gens()
    weights = target if variables else ZZ
    ring, zero = PolynomialRing(weights, "size_"), weights(0)  # its variable becomes z in the end

    @cache
    def weight(added: Word) -> Polynomial:
        return weights(prod(map(pow, variables, added)))

    rows: _Matrix = [{} for _ in rule.states]
    for row, state in zip(rows, rule.states):
        for branch in state.branches:
            row[branch.child] = row.get(branch.child, zero) + weight(branch.added)
    denominator, excess = _denominator(rows, rule.root[0], ring)
    length = denominator.degree() + excess + 1
    ways = [zero if state.ending is None else weight(state.added_at_end) for state in rule.states]
    terms = []
    for _ in track(range(length), "terms of the numerator", length):
        terms.append([ways[state] for state in states])
        ways = [sum((w * ways[child] for child, w in row.items()), zero) for row in rows]
        ram.check()
    numerators = ((ring(list(some)) * denominator).truncate(length) for some in zip(*terms))
    bottom = target(denominator(z))
    return [target.fraction_field()(target(top(z)), bottom) for top in numerators]


def fraction(rule: Rule, target: Any) -> Any:
    """
    Return the function of a rule without labels. The module has an example.

    The first variable of the ring ``target`` marks the size, and each other one a statistic.
    """
    return _functions(rule, target, [rule.root[0]])[0]


def solved(rule: Rule, has_statistic: bool) -> Certificate:
    """
    Return the function of each state of a rule without labels, in the form that the verifier takes.

    Its field is that of the root 0 of the polynomial `y`, and it has no recurrence.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.solving.transfer_matrices import solved
        sage: solved(AscentSequences(avoiding="012").generating_tree()._rule, False).values
        (((0, ()), ((1, -1), (1, -2))), ((1, ()), ((1,), (1, -2))))
    """
    is_finite = not rule.labels and not rule.has_rows
    require(is_finite, "a rule with labels needs its solution, and so does one with rows")
    ring = ring_of("zq" if has_statistic else "z")
    functions = _functions(rule, ring, range(len(rule.states)))
    equations = [Solution.of_fraction(function).equation for function in functions]
    fractions = (equation.polynomial().list() for equation in equations)
    values = tuple(((k, ()), (plain(-p), plain(b))) for k, (p, b) in enumerate(fractions))
    field, start = ((), plain(ring.one())), ((),) if has_statistic else (0,)
    return Certificate(
        has_statistic, field, start, (), values, equations[rule.root[0]].coefficients
    )
