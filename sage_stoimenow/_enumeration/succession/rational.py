r"""
The generating function of finite succession rules.

Let `F_s` count the ways to go on from the state `s` to a member. Then `F_s = e_s + z \sum F_t`,
summed over the children `t`, where `e_s` is 1 for a member and otherwise 0. By Cramer's rule each
`F_s` is rational. Its denominator divides a product of determinants `\det(1 - zM)`, for the
transfer matrices `M` of strongly connected components. Finitely many terms then give the numerator.

EXAMPLES:

After the first letter, one state has two children like itself::

    sage: from sage_stoimenow._enumeration.succession.rules import Move, SuccessionRules
    sage: from sage_stoimenow._enumeration.succession.rational import solved
    sage: rules = SuccessionRules([(), ()], [None, ()], [[Move(1r, ())], [Move(1r, ())] * 2])
    sage: solved(rules, ZZ["z"])
    (z, -2*z + 1)
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache
from math import prod
from typing import Any, NamedTuple, TypeVar

from sage.graphs.digraph import DiGraph
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..._support import ram
from ..._support.notices import track
from ..._support.types import Word
from .rules import SuccessionRules

T = TypeVar("T")
Polynomial = Any  # Sage's classes carry no types


class RationalFunction(NamedTuple):
    """A rational function of `z` in lowest terms, whose denominator has the constant term 1."""

    numerator: Polynomial
    denominator: Polynomial

    @staticmethod
    def reduced(top: Polynomial, bottom: Polynomial) -> "RationalFunction":
        """Return a quotient whose denominator has the constant term 1 or -1."""
        common = top.gcd(bottom)
        common *= common[0] * bottom[0]
        return RationalFunction(top // common, bottom // common)

    def terms(self, n: int) -> list[Any]:
        """Return the coefficients from 0 to ``n``."""
        ram.check(n * int(self.term(min(n, 1000))).bit_length() * max(n // 1000, 1) // 2)
        inverse = self.denominator.inverse_series_trunc(n + 1)
        return (self.numerator * inverse).padded_list(n + 1)

    def term(self, n: int) -> Any:
        """Return one coefficient, by halving ``n`` again and again (Bostan and Mori)."""
        top, bottom = self
        ring = bottom.parent()
        while n:
            mirrored = ring([-c if k % 2 else c for k, c in enumerate(bottom.list())])
            top = ring((top * mirrored).list()[n % 2 : n + 1 : 2])
            bottom = ring((bottom * mirrored).list()[: n + 1 : 2])
            n //= 2
        return top[0]


def components(edges: Mapping[T, Iterable[T]]) -> list[list[T]]:
    """Return the strongly connected components, each after those that it leads to."""
    vertices = list(edges)
    numbers = {vertex: k for k, vertex in enumerate(vertices)}
    graph = DiGraph({numbers[v]: list({numbers[w] for w in edges[v]}) for v in edges}, loops=True)
    order = graph.strongly_connected_components_digraph().topological_sort()
    return [[vertices[k] for k in sorted(component)] for component in reversed(order)]


def _denominator(rows: list[dict[int, Any]], ring: Any) -> tuple[Counter[Polynomial], int]:
    """Return the factors of a denominator, and a bound on the degree of the whole fraction."""
    factors: dict[int, Counter[Polynomial]] = {}
    excess: dict[int, int] = {}
    for states in components(dict(enumerate(rows))):
        later = {child for state in states for child in rows[state]}.difference(states)
        transfer = [[rows[state].get(child, 0) for child in states] for state in states]
        determinant = ring(matrix(ring.base_ring(), transfer).charpoly().list()[::-1])
        common: Counter[Polynomial] = Counter()
        for child in later:
            common |= factors[child]
        common[determinant] += 1
        most = (
            max((excess[child] for child in later), default=0) + len(states) - determinant.degree()
        )
        for state in states:
            factors[state], excess[state] = common, most
    return factors[0], excess[0]


def solved(rules: SuccessionRules, target: Any) -> tuple[Polynomial, Polynomial]:
    """Return a numerator and a denominator for the non-empty members, from complete rules.

    The first variable of the ring ``target`` marks the size, and each other one a statistic.
    """
    z, *variables = target.gens()
    weights = target if variables else ZZ
    ring = PolynomialRing(weights, "size_")  # its variable becomes z in the end

    @cache
    def weight(powers: Word | None) -> Any:
        return weights(0 if powers is None else prod(map(pow, variables, powers)))

    rows: list[dict[int, Any]] = [{} for _ in rules.moves]
    for row, moves in zip(rows, rules.moves):
        for child, added in moves:
            row[child] = row.get(child, 0) + weight(added)
    factors, excess = _denominator(rows, ring)
    denominator = ring(prod(factors.elements()))
    length = denominator.degree() + excess + 1
    terms, ways = [], list(map(weight, rules.endings))
    for _ in track(range(length), "terms of the numerator", length):
        terms.append(ways[0])
        ways = [sum((w * ways[child] for child, w in row.items()), weight(None)) for row in rows]
        ram.check()
    numerator = (ring(terms) * denominator).truncate(length)
    return target(numerator(z)), target(denominator(z))
