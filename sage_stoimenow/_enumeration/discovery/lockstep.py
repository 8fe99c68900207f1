"""
Check a rule against its class: walk it in step with an automaton, child by child.

The search for a rule is proved on paper, but its code could still be wrong. The automata remember
patterns in quite another way, so the two are unlikely to be wrong alike. At each prefix they must
agree on whether it is a member, and on any statistic. If only one of them has a child, the walk
goes on below that, where it must find no member.

The prefix to go on from is always one that offers a *test* which has been made least often. A test
is a move with a value of one of its labels. A false rule often gives one node to prefixes that the
automaton tells apart, so at small labels the walk also goes on from every such state. It ends when
that is done and each test has been made a few times, or when its steps are spent. It is a
safeguard, and no part of the proof.

EXAMPLES:

The rule for 101 passes against its own class. The class without 021 is as large, but fails::

    sage: from sage_stoimenow._enumeration.discovery.lockstep import check
    sage: from sage_stoimenow._enumeration.proving.prover import Goal
    sage: own, other = (AscentSequences(avoiding=p)._language for p in ("101", "021"))
    sage: guide = own.prover.prove(Goal.RULE).found.guide
    sage: check(guide, own.by_letter())
    sage: check(guide, other.by_letter())
    Traceback (most recent call last):
    ...
    RuntimeError: the succession rule that was found disagrees with its class on the prefix 0121,
    letter by letter. This is a bug in sage_stoimenow: please report it, with the class
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from ..._support.types import Lazy
from ..automata.automaton import UNBOUNDED, Automaton, State
from ..automata.spelling import ORDERS, Entry, Spelling
from ..rules.guide import Guide, GuidedPrefix, Path
from ..rules.rule import Node

_REPEATS = 3  # of each test
_VALUES = 4  # of a label, from the least that a move allows; all greater ones count as one more
_SMALL_SUM = 6  # of the labels of a node, at which every state of the automaton is tried
_LEAST_STEPS, _STEPS_PER_MOVE = 2000, 30  # the budget grows with the guide
_STEPS_PER_CHILD = 2


class _Pair(NamedTuple):
    """A prefix as each side sees it, with its statistic. A condition that guesses gives several."""

    path: Path
    claimed: list[tuple[GuidedPrefix, int]]
    true: list[tuple[State, Spelling, int]]
    last_seen: tuple[int, int] = 0, 0  # the guide's last state on the path, and the moves since


class _Lockstep:
    """Both sides of the walk. The rule adds ``plus`` to a statistic, and the automaton does not."""

    def __init__(self, guide: Guide, automaton: Automaton, statistics: int, plus: int) -> None:
        self._guide, self._automaton, self._statistics = guide, automaton, statistics
        self._tests = Lazy(self._tests_at)
        self._is_coherent = Lazy(self._has_same_children)
        self.root = _Pair((), [(guide.root, 0)], [(automaton.start, guide.root.spelling, plus)])

    def _tests_at(self, node: Node) -> list[Hashable]:
        """Return the tests that a node of the guide offers. Its state is one too."""
        state, labels = node
        return [state] + [
            (state, k, label, min(value - taken, _VALUES))
            for k, move in enumerate(self._guide.moves[state])
            if move.branch.size(labels)
            for label, (value, taken) in enumerate(zip(labels, move.branch.takes))
        ]

    def tests(self, pair: _Pair) -> list[Hashable]:
        """Return the tests of a prefix. One that the rule lacks is a test of that dead end."""
        if pair.claimed:
            return self._tests[pair.claimed[0][0].node]
        state, moves = pair.last_seen
        return [(state, min(moves, _VALUES))]

    def _has_same_children(self, node: Node) -> bool:
        """Return whether the children of a node's image are the images of its children."""
        guide, (state, labels) = self._guide, node
        branches = (
            move.branch.into(guide.images[move.branch.child]) for move in guide.moves[state]
        )
        own = Counter((child, b.added) for b in branches for child in b.children(labels))
        return own == Counter(guide.rule.weighted_children(guide.image(node)))

    def _agrees(self, pair: _Pair) -> bool:
        """Return whether both sides take a prefix for a member or neither, with one statistic."""
        rule, automaton = self._guide.rule, self._automaton
        nodes = ((self._guide.image(prefix.node), total) for prefix, total in pair.claimed)
        members = ((rule.states[node[0]], total) for node, total in nodes if rule.is_member(node))
        claimed = [total + sum(state.added_at_end) for state, total in members]
        ends = ((state, total) for state, _, total in pair.true if automaton.may_stop(state))
        k = self._statistics
        true = [total + (k and sum(automaton.values(state)[:k])) for state, total in ends]
        return claimed == true

    def _require(self, claim: bool, path: Path) -> None:
        """Raise the error that asks for a report, unless a claim about a prefix holds."""
        if not claim:
            order = ORDERS[self._guide.order]
            prefix = order.name(order.prefix(path))
            raise RuntimeError(
                f"the succession rule that was found disagrees with its class on the prefix "
                f"{prefix or '()'}, {self._guide.order}. This is a bug in sage_stoimenow: please "
                "report it, with the class"
            )

    def children(self, pair: _Pair) -> Iterator[_Pair]:
        """Yield the children that either side has, after checking each."""
        claimed, true = defaultdict[Entry, list](list), defaultdict[Entry, list](list)
        for prefix, total in pair.claimed:
            self._require(self._is_coherent[prefix.node], pair.path)
            for entry, added, child in self._guide.grown(prefix):
                claimed[entry].append((child, total + sum(added)))
        for state, spelling, total in pair.true:
            for choice, later in self._automaton.moves(state, UNBOUNDED):
                later, added = self._automaton.recurring(later, self._statistics)
                play = self._automaton.play(choice)
                true[spelling.entry(play)].append(
                    (later, spelling.played(play), total + sum(added))
                )
        last, moves = (pair.claimed[0][0].node[0], 0) if pair.claimed else pair.last_seen
        for entry in sorted({*claimed, *true}):
            both = _Pair((*pair.path, entry), claimed[entry], true[entry], (last, moves + 1))
            self._require(self._agrees(both), both.path)
            yield both


def check(guide: Guide, automaton: Automaton, statistics: int = 0, plus: int = 0) -> None:
    """
    Walk, or raise ``RuntimeError``. The rule follows the automaton's first few statistics.

    The walk has a budget of its own. It is short, so a search that has got so far is not paused.
    """
    walk = _Lockstep(guide, automaton, statistics, plus)
    made, arrivals = Counter[Hashable](), count()
    budget = _LEAST_STEPS + _STEPS_PER_MOVE * sum(map(len, guide.moves.values()))
    waiting, seen = [(0, next(arrivals), walk.root)], set()

    def repeats(pair: _Pair) -> int:
        is_small = pair.claimed and sum(pair.claimed[0][0].node[1]) <= _SMALL_SUM
        return min(_REPEATS - bool(is_small), *map(made.__getitem__, walk.tests(pair)))

    while waiting and waiting[0][0] < _REPEATS and budget > 0:
        earlier, arrival, pair = heappop(waiting)
        if (now := repeats(pair)) > earlier:  # its tests have been made while it waited
            heappush(waiting, (now, arrival, pair))
            continue
        made.update(walk.tests(pair))
        for child in walk.children(pair):
            budget -= _STEPS_PER_CHILD
            key = *(x.node for x, _ in child.claimed), None, *(state for state, *_ in child.true)
            if key not in seen:
                seen.add(key)
                heappush(waiting, (repeats(child), next(arrivals), child))
