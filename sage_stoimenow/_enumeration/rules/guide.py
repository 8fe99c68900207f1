"""
A rule that knows its members: each child has the letter or the arc that it stands for.

Two states can have the same subtree although their cells lie differently. So a short rule cannot
tell which letter a child adds. Its *guide* is the same tree before such states were merged. The
branches of that are *moves*, which know their cells, and each of its nodes has an image in the
short rule. The children of the image are the images of the children.

EXAMPLES:

Without 101, the prefix 012 has the node `(3)`. Its children add the letters 0 to 3::

    sage: from sage_stoimenow._enumeration.proving.prover import Goal
    sage: guide = AscentSequences(avoiding="101")._language.prover.prove(Goal.RULE).found.guide
    sage: prefix = guide.follow([(0r,), (1r,), (2r,)])
    sage: guide.image(prefix.node)
    (0, (3,))
    sage: [(entry, guide.image(child.node)) for entry, _, child in guide.grown(prefix)]
    [((0,), (0, (1,))), ((1,), (0, (2,))), ((2,), (0, (3,))), ((3,), (0, (4,)))]
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain, islice, pairwise
from typing import NamedTuple

from ..._support.types import Word
from ..automata.spelling import Entry, Play, Spelling
from .rule import Branch, Node, Rule
from .simplifying import Images

Path = tuple[Entry, ...]
_NODES_FOR_EXAMPLES = 3000  # are looked through at most, beside one for each state
_PATIENCE = 4  # moves for each label; with no better example by then, small labels have to serve


class Move(NamedTuple):
    """
    A branch that knows its cells. Its shares are lengths of runs, and come in the order of those.

    Let `S_k` be the sum of the first `k` shares. A pair `(k, c)` in ``cells`` says that the cell
    `S_k + c` is played. The mask of the dropped cells is the sum of `c 2^{S_k}` over their pairs.

    EXAMPLES:

    Play a cell of a run, keep the cells up to that one, and drop those above it::

        sage: from sage_stoimenow._enumeration.rules.guide import Move
        sage: from sage_stoimenow._enumeration.rules.rule import Branch, LOST
        sage: branch = Branch(0r, takes=(1r,), targets=((0r, LOST),), gives=(1r,))
        sage: move = Move(branch, cells=((1r, 0r),), dropped=((1r, -2r), (2r, 2r)))
        sage: shares = move.shares_to(labels=(5r,), cells=(1r,)); shares
        (1, 3)
        sage: move.child(shares), bin(move.play(shares).dropped)
        ((0, (2,)), '0b11100')
    """

    branch: Branch
    cells: tuple[tuple[int, int], ...]
    gain: int = 0
    cuts: bool = False
    dropped: tuple[tuple[int, int], ...] = ()

    @staticmethod
    def of_play(branch: Branch, play: Play) -> Move:
        """Return the move of a branch without labels."""
        cells = tuple([(0, cell) for cell in play.cells])
        return Move(branch, cells, play.gain, play.cuts, ((0, play.dropped),))

    def child(self, shares: Word) -> Node:
        """Return the child that gets some shares."""
        return self.branch.node((shares,))

    def play(self, shares: Word) -> Play:
        """Return what that child does to the cells."""
        sums = [0, *accumulate(shares)]
        cells = tuple([sums[k] + plus for k, plus in self.cells])
        return Play(cells, self.gain, self.cuts, sum([c << sums[k] for k, c in self.dropped]))

    def shares_to(self, labels: Word, cells: Word) -> Word | None:
        """
        Return the shares of the child that plays some cells, if there is one.

        **Lemma.** The cells determine the shares. For a run is only ever split by playing a cell in
        it, so each share but the last of a label ends at a played cell.
        """
        if len(cells) != len(self.cells):
            return None
        wanted = {k: cell - plus for (k, plus), cell in zip(self.cells, cells)}
        sums = [0]
        for label, taken, to in zip(labels, self.branch.takes, self.branch.targets):
            if not to and label != taken:
                return None
            inner = [wanted[k] for k in range(len(sums), len(sums) + len(to) - 1)]
            sums += [*inner, sums[-1] + label - taken] if to else []
        shares = tuple([later - earlier for earlier, later in pairwise(sums)])
        return shares if min((0, *shares)) == 0 and self.play(shares).cells == cells else None


class GuidedPrefix(NamedTuple):
    """A prefix, as a node of the guide and the names of its live cells."""

    node: Node
    spelling: Spelling


class Guide(NamedTuple):
    """A rule, with the moves of each state of its guide and the images of those states."""

    rule: Rule
    order: str
    moves: dict[int, tuple[Move, ...]]  # all but the root, which is state 0, lead to a member
    images: Images

    @staticmethod
    def of(rule: Rule, order: str, moves: Iterable[Iterable[Move]], images: Images) -> Guide:
        """Return the guide of some moves from each state, without the states that have no image."""
        live = [tuple([move for move in some if move.branch.child in images]) for some in moves]
        kept = {state: live[state] for state in sorted(images)}
        return Guide(rule, order, kept, images)

    @property
    def root(self) -> GuidedPrefix:
        """Return the empty prefix."""
        return GuidedPrefix((0, ()), Spelling())

    def image(self, node: Node) -> Node:
        """Return the node of the rule for a node of the guide."""
        return self.images[node[0]].image(node[1])

    def grown(self, prefix: GuidedPrefix) -> Iterator[tuple[Entry, Word, GuidedPrefix]]:
        """Yield each child, after its entry and what it adds to the statistics."""
        (state, labels), spelling = prefix
        for move in self.moves[state]:
            for shares in map(tuple, map(chain.from_iterable, move.branch.shares(labels))):
                play = move.play(shares)
                child = GuidedPrefix(move.child(shares), spelling.played(play))
                yield spelling.entry(play), move.branch.added, child

    def step(self, prefix: GuidedPrefix, entry: Entry) -> tuple[Move, Word, GuidedPrefix] | None:
        """Return the move and the shares that add an entry, and the child, if there is one."""
        (state, labels), spelling = prefix
        cells = tuple([bisect_left(spelling.live, name) for name in entry])
        for move in self.moves[state]:
            if (shares := move.shares_to(labels, cells)) is not None:
                play = move.play(shares)
                if spelling.entry(play) == entry:  # or else a name is not that of a live cell
                    return move, shares, GuidedPrefix(move.child(shares), spelling.played(play))
        return None

    def follow(self, entries: Iterable[Entry]) -> GuidedPrefix | None:
        """Return the prefix with some entries, if the tree has it. The module has an example."""
        prefix = self.root
        for entry in entries:
            if (step := self.step(prefix, entry)) is None:
                return None
            _, _, prefix = step
        return prefix

    def _breadth_first(self) -> Iterator[tuple[GuidedPrefix, Path]]:
        """Yield a shortest prefix for each node of the guide, with its entries."""
        found, seen = [(self.root, Path())], {self.root.node}
        for prefix, path in found:  # the list grows on the way
            yield prefix, path
            for entry, _, child in self.grown(prefix):
                if child.node not in seen:
                    seen.add(child.node)
                    found.append((child, (*path, entry)))

    def examples(self) -> list[tuple[GuidedPrefix, Path]]:
        """
        Return for each state of the rule the first prefix whose labels differ and exceed 1, or any.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.proving.prover import Goal
            sage: found = InversionSequences(avoiding="201")._language.prover.prove(Goal.RULE).found
            sage: [(found.guide.image(x.node), path) for x, path in found.guide.examples()]
            [((0, (2, 3)), ((0,), (0,), (0,), (2,)))]
        """
        found: dict[int, tuple[GuidedPrefix, Path]] = {}
        clear, latest, patience = set[int](), 0, _PATIENCE * (self.rule.labels + 1)
        for prefix, path in islice(self._breadth_first(), _NODES_FOR_EXAMPLES + len(self.moves)):
            state, labels = self.image(prefix.node)
            is_clear = len(set(labels) - {0, 1}) == len(labels)
            if state not in found or (is_clear and state not in clear):
                found[state], latest = (prefix, path), len(path)
            if is_clear:
                clear.add(state)
            if len(clear if len(path) <= latest + patience else found) == len(self.rule.states):
                break
        return [found[state] for state in sorted(found)]
