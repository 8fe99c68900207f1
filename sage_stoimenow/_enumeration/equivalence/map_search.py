"""
Guess a linear map between two rules. Only what :mod:`.map_verifier` accepts is returned.

A node must have as many members below it as its image. That is a condition for each state by
itself. So for each state, the counts below its first nodes are written as a combination of those
below the images under some short branches. One of these alone, or several that do not overlap, may
give an isomorphism. Otherwise the combination is found by elimination modulo a prime.

EXAMPLES:

For inversion sequences, the rule for 011 and 210 has two states, and that for 011 and 201 has one.
The second state goes to a combination of nodes::

    sage: from sage_stoimenow._enumeration.equivalence.map_search import search
    sage: first, second = (InversionSequences(avoiding=p).generating_tree()._rule
    ....:                  for p in ["011, 210", "011, 201"])
    sage: [(state, factor, branch.children((5, 5)))
    ....:  for state, factor, branch in search(first, second, combines=True).maps[0].pieces]
    [(0, 1, [(0, (5, 5))]), (1, 2, [(0, (5, 5))]), (1, -1, [(0, (6, 5))])]
    sage: print(search(first, second, combines=False))
    None
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product
from operator import add
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ

from ..._support import limits, ram
from ..._support.types import Array, Word
from ..rules.rule import LOST, Branch, Node, Rule, compositions
from ..rules.rule_counts import counts_below
from ..series.fitting import PRIME, eliminate
from .isomorphisms import Shapes, identity, is_isomorphism
from .map_verifier import Link, NodeMap, Piece, check, least_children, level

_DEPTH = 3  # from which on a map must hold. The first levels often have nodes of their own kind
_LAGS = 3  # that are tried, from 0
_CANDIDATES = 1200  # the most branches to try for a state, beside one for each state of the image
_RANK = 150  # the most of them that are independent; more would slow down each failure
_TERMS = 15  # counts below each node; a finite rule can afford three times as many
_SHAPE = 4  # levels below each node that an isomorphism is seen to keep
_Factors = dict[int, Any]  # of some candidates, by their places


def _floors(rule: Rule) -> dict[int, Word]:
    """
    Return the greatest floors that hold from ``_DEPTH`` on, and that no move goes below.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.equivalence.map_search import _floors
        sage: _floors(AscentSequences(avoiding="021").generating_tree()._rule)
        {1: (1,), 2: (1,)}
    """
    floors, nodes = dict[int, Word](), list(level(rule, _DEPTH))
    for state, labels in nodes:  # the list grows on the way
        lower = tuple(map(min, labels, floors.get(state, labels)))
        if floors.get(state) != lower:
            floors[state] = lower
            nodes += least_children(rule, (state, lower))
    return dict(sorted(floors.items()))


def _candidates(labels: int, floors: dict[int, Word]) -> Iterator[Branch]:
    """
    Yield the branches that take a node to at most one node from some floors on, simplest first.

    Each unit that is taken or given costs 1. A label that is fixed or lost costs 2.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.equivalence.map_search import _candidates
        sage: [branch.children((5,)) for branch in _candidates(1, {0: (0,)})][:3]
        [[(0, (5,))], [(0, (6,))], [(0, (4,))]]
    """
    for cost, (child, floor) in product(range(2 * labels + 5), floors.items()):
        choices = [*((k,) for k in range(len(floor))), (), (LOST,)]
        for targets in product(choices, repeat=labels):
            left = cost - 2 * sum(to in ((), (LOST,)) for to in targets)
            for units in compositions(left, labels + len(floor)):
                yield Branch(child, units[:labels], targets, tuple(map(add, floor, units[labels:])))


def _values(rule: Rule, rows: list[list[list[Node]]], terms: int, shapes: Shapes | None) -> Array:
    """Return any shape and the counts, modulo the prime, for each entry. It has 0 or 1 node."""
    nodes = sorted({node for row in rows for entry in row for node in entry})
    counted = counts_below(rule, nodes, terms - 1) if nodes else []
    shape = shapes.of(rule, rule.is_member) if shapes else lambda node, depth: 0
    values = [[shape(node, _SHAPE), *counts] for node, counts in zip(nodes, counted)]
    residues = (np.array([*values, [0] * (terms + 1)], object) % PRIME).astype(np.int64)
    places = {node: place for place, node in enumerate(nodes)}
    return residues[np.array([[places[x[0]] if x else -1 for x in row] for row in rows])]


def _cover(columns: Array, is_defined: Array, wanted: Array) -> _Factors | None:
    """
    Return candidates that do not overlap, are right where they are defined, and leave nothing out.

    The arrays have the axes candidate, node and size. The widest candidates are taken first.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.equivalence.map_search import _cover
        sage: import numpy as np
        sage: columns = np.array([[[1], [0]], [[1], [3]], [[0], [2]]])
        sage: _cover(columns, columns[:, :, 0] > 0, np.array([[1], [2]]))
        {0: 1, 2: 1}
    """
    is_right = ((columns == wanted).all(axis=2) | ~is_defined).all(axis=1)
    found, covered = {}, np.zeros(len(wanted), bool)
    for k in sorted(np.flatnonzero(is_right), key=lambda k: -is_defined[k].sum()):
        if is_defined[k].any() and not covered[is_defined[k]].any():
            found[int(k)], covered = 1, covered | is_defined[k]
    return None if wanted[~covered].any() else found


def _combination(columns: Array, wanted: Array) -> _Factors | None:
    """
    Return the rational factors with which the fewest first columns add up to what is wanted.

    Each column is followed by a record of the independent ones that have been taken from it.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.equivalence.map_search import _combination
        sage: import numpy as np
        sage: _combination(np.array([[2, 0], [4, 0], [1, 1], [0, 1]]), np.array([2, 1]))
        {0: 1/2, 2: 1}
    """
    width, used = wanted.size, list[int]()
    rows = np.vstack([columns.reshape(-1, width), wanted.ravel()])
    rows = np.pad(rows, [(0, 0), (0, _RANK)])
    for k, row in enumerate(rows[:-1]):
        if row[:width].any() and len(used) < _RANK:
            row[width + len(used)] = 1
            eliminate(rows, k, pivot=row.nonzero()[0][0])
            used.append(k)
            if not rows[-1, :width].any():
                residues = {j: ZZ(-int(c)) for j, c in zip(used, rows[-1, width:]) if c}
                with suppress(ArithmeticError):
                    return {j: c.rational_reconstruction(ZZ(PRIME)) for j, c in residues.items()}
                break
    return None


def _guess(first: Rule, second: Rule, combines: bool) -> NodeMap | None:
    """Return a map that keeps the first counts below some nodes, or else their shapes too."""
    floors, others, shapes = _floors(first), _floors(second), None if combines else Shapes()
    terms, pieces = _TERMS if first.labels or second.labels else 3 * _TERMS, []
    for labels in sorted(set(map(len, floors.values()))):
        box = list(product(range(2 + 6 // max(labels, 1)), repeat=labels))  # above a floor
        branches = list(islice(_candidates(labels, others), _CANDIDATES + len(others)))
        if not branches:
            return None
        images = [[branch.children(x) for x in box] for branch in branches]
        is_defined = np.array([list(map(bool, row)) for row in images])
        columns = _values(second, images, terms, shapes)
        states = [state for state in floors if len(floors[state]) == labels]
        nodes = [[[(state, tuple(map(add, floors[state], x)))] for x in box] for state in states]
        for state, wanted in zip(states, _values(first, nodes, terms, shapes)):
            factors = _cover(columns, is_defined, wanted)
            if factors is None and combines:
                factors = _combination(columns, wanted)
            if factors is None:
                return None
            for k, factor in factors.items():
                takes = tuple(map(add, floors[state], branches[k].takes))
                pieces.append(Piece(state, factor, branches[k]._replace(takes=takes)))
    return NodeMap(tuple(sorted(pieces, key=lambda piece: piece.state)), tuple(floors.items()))


def _links(first: Rule, second: Rule, combines: bool) -> Iterator[Link]:
    """Yield what may be a link, the simplest first."""
    if first == second:
        yield Link((identity(first),), 0, 0)
    elif guessed := _guess(first, second, combines):
        yield from (Link((guessed,), _DEPTH, lag) for lag in range(_LAGS if combines else 1))
        if not combines and (folding := _guess(second, second, combines)):
            yield Link((guessed, folding), _DEPTH, 0)


@ram.cache(64)
def search(first: Rule, second: Rule, combines: bool) -> Link | None:
    """Return a verified link. Unless it ``combines`` nodes, that is an isomorphism."""
    counts = [counts_below(rule, [rule.root], _TERMS) for rule in (first, second)]
    if first.has_rows != second.has_rows or counts[0] != counts[1]:
        return None
    for link in _links(first, second, combines):
        with suppress(limits.Unconfirmed):
            check(first, second, link)
            if combines or is_isomorphism(first, second, link):
                return link
    return None
