r"""
Check, exactly, a linear map which shows that two rules have equal counts. Nothing here searches.

For a function `h` on the nodes of a rule, let

.. MATH:: (Eh)(v) = [v \text{ is a member}] + z \sum_{\text{children } w} h(w).

With rows, only a move down has the factor `z`. The generating function `f(v)` of the members
below `v` is the only solution of `f = Ef`. Let `E'` be that of a second rule, and `g = E'g`. Let
`\Phi` take each node of the first rule to a linear combination of nodes of the second.

**Theorem.** Suppose that these hold whenever `h` is some function after ``lag`` steps of `E'`:

1. `E(h \circ \Phi) = (E'h) \circ \Phi`, on a set that has the level `d` and that no move leaves;
2. `E^d(h \circ \Phi)` at the first root is `E'^d h` at the second.

Then the rules have the same counts. For `h = g` is such a function. By 1, `g \circ \Phi` solves
the equations of `f` on the set, and so is `f` there. By 2, `f` and `g` agree at the roots.
One function stands for all: it takes each node to a monomial of its own.

The second rule may have a map `\Psi` too, into itself, which *folds* it. Then a third rule takes
its place, in which `\Psi` is applied to each child, and both maps go into that. See :ref:`maps`.

EXAMPLES:

From the level 1 on, the rule `(k) \to (1), \ldots, (k + 1)` is the rule
`(k) \to (0), \ldots, (k + 1)` with each label greater by 1::

    sage: from sage_stoimenow._enumeration.equivalence.map_verifier import *
    sage: from sage_stoimenow._enumeration.rules.rule import Production
    sage: first = AscentSequences(avoiding="101").generating_tree()._rule
    sage: start = Production(0, (), (Branch(1, (), (), (0,)),))
    sage: moves = Branch(1, (0,), ((0, LOST),), (0,)), Branch(1, (0,), ((0,),), (1,))
    sage: second = Rule((0, ()), (start, Production(1, (), moves)))
    sage: less = Piece(state=0, factor=1, branch=Branch(1, (1,), ((0,),), (0,)))
    sage: check(first, second, Link((NodeMap((less,), floors=((0, (1,)),)),), depth=1, lag=0))
    [[(0, (4,))]]
    sage: check(first, second, Link((NodeMap((less,), floors=((0, (0,)),)),), depth=1, lag=0))
    Traceback (most recent call last):
    ...
    ValueError: the map does not commute with the moves at (0, (0,))
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import product, zip_longest
from math import prod
from operator import ge
from typing import Any, NamedTuple

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..._support.limits import require
from ..._support.notices import track
from ..rules.rule import LOST, Branch, Node, Rule

_END = -1  # a further state without labels. A member has it as a child, which stands for the 1
# The roots of a recurrence: k stands for the variable of the label k, LOST for 1, and None for 0.
_Roots = Counter[int | None]


class Piece(NamedTuple):
    """A term of a linear map. It takes each node of one state to a multiple of a branch."""

    state: int
    factor: Any  # a rational number; in a move, 1 or z
    branch: Branch


class NodeMap(NamedTuple):
    """A linear map, and the set on which it is claimed."""

    pieces: tuple[Piece, ...]
    floors: tuple[Node, ...]  # the set has the nodes of these states whose labels are no less


class Link(NamedTuple):
    """A claim that two rules have the same counts."""

    maps: tuple[NodeMap, ...]  # of the first rule, and perhaps one that folds the second
    depth: int
    lag: int


class _OnNodes(NamedTuple):
    """A function of a node, with the roots of a linear recurrence for each state and label."""

    at: Callable[[Node], Any]
    roots: Callable[[int, int], _Roots]


_STAY = Piece(_END, 1, Branch.identity(_END, 0))


def _moves(rule: Rule, z: Any) -> Iterator[Piece]:
    """Yield the terms of `E`."""
    for state, (labels, ending, branches, _) in enumerate(rule.states):
        yield from (Piece(state, z if b.added or not rule.has_rows else 1, b) for b in branches)
        if ending is not None:
            targets = tuple(() if label in ending else (LOST,) for label in range(labels))
            yield Piece(state, 1, Branch(_END, (0,) * labels, targets, ()))


def _after(pieces: Iterable[Piece], h: _OnNodes) -> _OnNodes:
    r"""
    Return the function that applies a linear map and then `h`.

    **Lemma.** Fix all labels but one. In that, the sum of `h` over a branch satisfies the
    recurrence whose polynomial is the product of: that of `h` in each target, `X - 1` for each
    share that is lost, and `X` for each unit that is taken, with one more if there is no target.
    For a sum over shares is a convolution, and a factor `X` delays a sequence by one term. A sum of
    branches satisfies the least common multiple.

    EXAMPLES:

    Under `(k) \to (1), \ldots, (k + 1)`, the function `h(k) = y^k` becomes `y + \dots + y^{k+1}`.
    Its recurrence has the roots `y` and 1::

        sage: from sage_stoimenow._enumeration.equivalence.map_verifier import Piece
        sage: from sage_stoimenow._enumeration.equivalence.map_verifier import _after
        sage: from sage_stoimenow._enumeration.equivalence.map_verifier import _OnNodes
        sage: from collections import Counter
        sage: y = polygen(QQ, "y")
        sage: h = _OnNodes(lambda node: y^node[1][0], lambda state, label: Counter([label]))
        sage: (branch,) = AscentSequences(avoiding="101").generating_tree()._rule.states[0].branches
        sage: summed = _after([Piece(0, 1, branch)], h)
        sage: summed.at((0, (2,))), sorted(summed.roots(0, 0).elements())
        (y^3 + y^2 + y, [-1, 0])
    """
    terms = defaultdict(list)
    for state, factor, branch in *pieces, _STAY:
        terms[state].append((factor, branch))

    @cache
    def at(node: Node) -> Any:
        return sum(factor * sum(map(h.at, b.children(node[1]))) for factor, b in terms[node[0]])

    @cache
    def roots(state: int, label: int) -> _Roots:
        found = _Roots()
        for _, b in terms[state]:
            to = b.targets[label]
            shares = (_Roots([LOST]) if k == LOST else h.roots(b.child, k) for k in to)
            found |= sum(shares, _Roots({None: b.takes[label] + (not to)}))
        return found

    return _OnNodes(at, roots)


def level(rule: Rule, depth: int) -> set[Node]:
    """Return the nodes that lie so many moves below the root."""
    nodes = {rule.root}
    for _ in range(depth):
        nodes = {child for node in nodes for child in rule.children(node)}
    return nodes


def least_children(rule: Rule, floor: Node) -> list[Node]:
    """
    Return some nodes, such that each child of a node from a floor on is at least one of them.

    **Lemma.** It is enough to take each branch at the least labels that it and the floor allow. For
    greater labels only add to the shares.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.equivalence.map_verifier import least_children
        sage: least_children(AscentSequences(avoiding="101").generating_tree()._rule, (0, (1,)))
        [(0, (1,)), (0, (2,))]
    """
    branches = rule.states[floor[0]].branches
    return [child for b in branches for child in b.children(tuple(map(max, floor[1], b.takes)))]


def _agree(left: _OnNodes, right: _OnNodes, floor: Node) -> Node:
    """
    Refuse unless two functions agree from a floor on. Return the bounds on the labels tried.

    **Lemma.** In each label their difference satisfies a recurrence. So if it vanishes at as many
    labels in a row as that has roots, it always does. Now take the labels in turn.
    """
    state, least = floor
    orders = ((left.roots(state, k) | right.roots(state, k)).total() for k in range(len(least)))
    bounds = tuple(low + order for low, order in zip(least, orders))
    for node in track(product([state], product(*map(range, least, bounds))), "nodes checked"):
        is_equal = left.at(node) == right.at(node)
        require(is_equal, f"the map does not commute with the moves at {node}")
    return state, bounds


def _check_form(rule: Rule, into: Rule, claimed: NodeMap, depth: int) -> None:
    """Refuse a map that does not take nodes to nodes, or whose set is left after some depth."""
    (pieces, floors), least = claimed, dict(claimed.floors)
    is_sound = all(rule.is_node(*floor) for floor in floors) and all(
        state in least and into.is_branch(len(least[state]), branch) for state, _, branch in pieces
    )
    is_sound = is_sound and not any(piece.branch.added for piece in pieces)
    require(is_sound, "the map makes negative labels, or ones that no state has")
    for state, labels in level(rule, depth).union(*(least_children(rule, v) for v in floors)):
        is_within = state in least and all(map(ge, labels, least[state]))
        require(is_within, f"the node {state, labels} is below the floors")


def check(first: Rule, second: Rule, link: Link) -> list[list[Node]]:
    """Return for each map and each floor the bounds on the labels that were checked, or refuse."""
    first.check()
    second.check()
    z, s, *y = PolynomialRing(QQ, 2 + second.labels, "y").gens()
    folding, most = link.maps[1:], 1 if second.has_rows else 2  # rows cannot be folded
    fits = 1 <= len(link.maps) <= most and min(link.depth, link.lag) >= 0
    require(fits, "the maps do not fit the rules")

    def third(h: _OnNodes) -> _OnNodes:
        return _after(_moves(second, z), _after(folding[0].pieces, h) if folding else h)

    h = _OnNodes(
        cache(lambda node: prod(map(pow, y, node[1]), start=s ** (node[0] - _END))),
        lambda state, label: _Roots([label]),
    )
    for _ in range(link.lag):
        h = third(h)
    bounds, tops, below = [], [], third(h)
    for rule, claimed in zip_longest((first, second), link.maps):
        mapped = h
        if claimed:
            _check_form(rule, second, claimed, link.depth)
            mapped = _after(claimed.pieces, h)
            sides = _after(_moves(rule, z), mapped), _after(claimed.pieces, below)
            bounds.append([_agree(*sides, floor) for floor in claimed.floors])
        for _ in range(link.depth):
            mapped = _after(_moves(rule, z), mapped)
        tops.append(mapped.at(rule.root))
    require(tops[0] == tops[1], "the map does not match the first levels")
    return bounds
