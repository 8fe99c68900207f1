"""
Isomorphic trees, and the bijection that follows a member's path in one and replays it in the other.

If a link takes each node to at most one node, then call that its *kind*. The children of two nodes
of one kind have the same kinds, with repeats; a node of no kind leads to no member. Above the depth
of the link, the kind of a node is the shape of its subtree down to there. The bijection takes the
`j`-th child of a kind to the `j`-th child of that kind, in the order of their entries.

EXAMPLES:

The inversion sequence 00210 avoids 201. Its path, replayed in the tree for 210, spells 00201::

    sage: from sage_stoimenow._enumeration.equivalence.isomorphisms import replay, trees
    sage: from sage_stoimenow._enumeration.equivalence.map_search import search
    sage: guides = [InversionSequences(avoiding=p).generating_tree()._guide for p in ["201", "210"]]
    sage: link = search(guides[0].rule, guides[1].rule, combines=False)
    sage: replay(*trees(guides, link), (0r, 0r, 2r, 1r, 0r))
    (0, 0, 2, 0, 1)
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache
from itertools import combinations
from operator import sub
from typing import Any

from ..._support.types import Word
from ..automata.spelling import ORDERS, entries_of
from ..rules.guide import Guide
from ..rules.rule import Branch, Node, Rule
from ..rules.walks import Sweep, sweeps_of
from .map_verifier import Link, NodeMap, Piece


def identity(rule: Rule) -> NodeMap:
    """Return the map that takes each node of a rule to itself."""
    states = list(enumerate(state.labels for state in rule.states))
    pieces = tuple(Piece(k, 1, Branch.identity(k, labels)) for k, labels in states)
    return NodeMap(pieces, tuple((k, (0,) * labels) for k, labels in states))


class Shapes:
    """
    Numbers for finite trees, which are equal just if those are isomorphic but for dead ends.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.equivalence.isomorphisms import Shapes
        sage: rule = AscentSequences(avoiding="101").generating_tree()._rule
        sage: shape = Shapes().of(rule, leaf=rule.is_member)
        sage: [shape((0, (k,)), 0) for k in range(3)], [shape((0, (k,)), 1) for k in range(3)]
        ([1, 1, 1], [2, 3, 4])
    """

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {None: 0}

    def of(self, rule: Rule, leaf: Callable[[Node], Hashable]) -> Callable[[Node, int], int]:
        """Return the number for a node and a depth. A leaf has a mark, which is false if dead."""
        children = cache(rule.weighted_children)

        @cache
        def shape(node: Node, depth: int) -> int:
            if depth:
                kinds = Counter((shape(child, depth - 1), added) for child, added in children(node))
                live = frozenset(item for item in kinds.items() if item[0][0])
                is_member = rule.is_member(node)
                look: Hashable = (live, is_member) if live or is_member else None
            else:
                look = leaf(node)
            return self._numbers.setdefault(look or None, len(self._numbers))

        return shape


def _slacks(piece: Branch, labels: Word, wanted: Word) -> list[int]:
    """
    Return numbers, linear in some labels, that are all natural just if a piece gives those wanted.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.equivalence.isomorphisms import _slacks
        sage: from sage_stoimenow._enumeration.rules.rule import Branch
        sage: less = Branch(0, takes=(1,), targets=((0,),), gives=(0,))
        sage: _slacks(less, (5,), wanted=(4,)), _slacks(less, (7,), wanted=(4,))
        ([4, 0, 0], [6, 2, -2])
    """
    rests = list(map(sub, labels, piece.takes))
    _, given = piece.node(tuple((rest,) * len(to) for rest, to in zip(rests, piece.targets)))
    gaps = [*map(sub, given, wanted), *(rest for rest, to in zip(rests, piece.targets) if not to)]
    return [*rests, *gaps, *(-gap for gap in gaps)]


class _Sorting:
    """The kinds of the nodes of one rule."""

    def __init__(self, rule: Rule, node_map: NodeMap, depth: int, shapes: Shapes) -> None:
        self.pieces, self.depth = defaultdict[int, list[Branch]](list), depth
        for state, _, branch in node_map.pieces:
            self.pieces[state].append(branch)
        self.shape = shapes.of(rule, self.image)

    def image(self, node: Node) -> tuple[Node, ...]:
        """Return the one node to which the map takes a node, or none."""
        return tuple(child for b in self.pieces[node[0]] for child in b.children(node[1]))


def _sortings(rules: Sequence[Rule], link: Link) -> list[_Sorting]:
    shapes, maps = Shapes(), (*link.maps, identity(rules[1]))
    return [_Sorting(rule, node_map, link.depth, shapes) for rule, node_map in zip(rules, maps)]


def is_isomorphism(first: Rule, second: Rule, link: Link) -> bool:
    """
    Return whether a verified link takes each node to at most one, and matches the first levels.

    **Lemma.** If two pieces overlap, then they do so at the least labels that both allow.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.equivalence.isomorphisms import is_isomorphism
        sage: from sage_stoimenow._enumeration.equivalence.map_search import search
        sage: A, B, C = (InversionSequences(avoiding=p).generating_tree()._rule
        ....:            for p in ["011, 210", "011, 201", "011, 101, 210"])
        sage: [is_isomorphism(A, X, search(A, X, combines=True)) for X in (B, C)]
        [False, True]
    """
    mine, theirs = _sortings((first, second), link)
    pieces = [piece for node_map in link.maps for piece in node_map.pieces]
    is_single = all(c == 1 and max(map(len, b.targets), default=0) < 2 for _, c, b in pieces)
    states = (branches for kinds in (mine, theirs) for branches in kinds.pieces.values())
    pairs = (pair for branches in states for pair in combinations(branches, 2))
    overlap = any(all(b.size(tuple(map(max, x.takes, y.takes))) for b in (x, y)) for x, y in pairs)
    if link.lag or overlap or not is_single or first.has_rows != second.has_rows:
        return False
    return mine.shape(first.root, link.depth) == theirs.shape(second.root, link.depth)


class Tree:
    """The members of a class, as paths through nodes of known kinds."""

    def __init__(self, guide: Guide, kinds: _Sorting) -> None:
        self.guide, self._kinds = guide, kinds

    def kind(self, node: Node, depth: int) -> Hashable:
        """Return the kind of a node of the guide, which lies at some depth."""
        image, left = self.guide.image(node), self._kinds.depth - depth
        return self._kinds.shape(image, left) if left > 0 else self._kinds.image(image)[0]

    def _places(self, sweep: Sweep, kind: Node) -> Iterator[range]:
        """Yield the places in a sweep at which each piece gives a node, without trying them all."""
        state, start = self.guide.image(sweep.move.child(sweep.shares))
        for piece in self._kinds.pieces[state]:
            if piece.child == kind[0]:
                _, after = self.guide.image(sweep.move.child(sweep.shares_at(sweep.length > 1)))
                low, high = 0, sweep.length
                for now, then in zip(*(_slacks(piece, x, kind[1]) for x in (start, after))):
                    if then > now:  # by 1, as one share rises by 1 and another falls
                        low = max(low, -now)
                    elif then < now or now < 0:
                        high = min(high, now + 1)
                yield range(low, high)

    def alike(self, node: Node, depth: int, kind: Any, added: Word) -> list[tuple[Sweep, range]]:
        """Return the children of a kind, which lie at some depth, in runs and in order."""
        moves = (move for move in self.guide.moves[node[0]] if move.branch.added == added)
        runs: list[tuple[Sweep, range]] = []
        for sweep in sorted(sweep for move in moves for sweep in sweeps_of(move, node[1])):
            if depth >= self._kinds.depth:
                places = sorted(self._places(sweep, kind), key=lambda run: run.start)
            else:
                children = (sweep.move.child(sweep.shares_at(k)) for k in range(sweep.length))
                kinds = (self.kind(child, depth) for child in children)
                places = [range(k, k + 1) for k, found in enumerate(kinds) if found == kind]
            runs += [(sweep, run) for run in places]
        return runs


def trees(guides: Sequence[Guide], link: Link) -> list[Tree]:
    """Return the trees of two guides whose rules an isomorphism links."""
    return list(map(Tree, guides, _sortings([guide.rule for guide in guides], link)))


def replay(source: Tree, target: Tree, word: Word) -> Word:
    """Return the member of one tree that corresponds to a member of the other."""
    prefix, node, plays = source.guide.root, target.guide.root.node, []
    for depth, entry in enumerate(ORDERS[source.guide.order].entries(word), 1):
        step = source.guide.step(prefix, entry)
        assert step is not None  # as the word is a member
        move, shares, child = step
        wanted = depth, source.kind(child.node, depth), move.branch.added
        number = 0  # of the children of that kind that come before this one
        for sweep, run in source.alike(prefix.node, *wanted):
            place = shares[sweep.rising] if sweep.length > 1 else 0
            if sweep.move is move and place in run and sweep.shares_at(place) == shares:
                number += run.index(place)
                break
            number += len(run)
        runs = iter(target.alike(node, *wanted))
        sweep, run = next(runs)
        while number >= len(run):
            number, (sweep, run) = number - len(run), next(runs)
        shares = sweep.shares_at(run[number])
        prefix, node = child, sweep.move.child(shares)
        plays.append(sweep.move.play(shares))
    return ORDERS[target.guide.order].word(entries_of(plays))
