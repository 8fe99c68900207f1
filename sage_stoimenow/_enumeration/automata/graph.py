"""
Explore the graph of any automaton, to prove that it has finitely or infinitely many paths.

It has infinitely many if some path that can be repeated lies on the way to a stop. It has finitely
many if its states run out without such a path. Otherwise nothing is proved.

EXAMPLES:

No ascent sequence with more than two letters avoids both 00 and 012::

    sage: from sage_stoimenow._enumeration.automata.graph import StateGraph
    sage: def longest(patterns):
    ....:     automaton = AscentSequences(avoiding=patterns)._language.by_letter()
    ....:     return StateGraph(automaton).longest(1000)
    sage: longest(["00", "012"]), longest(["00"])
    (2, inf)
"""

from collections import defaultdict, deque
from collections.abc import Hashable
from contextlib import closing
from math import inf

from ..._support import limits, ram
from ..._support.progress import Progress
from .automaton import UNBOUNDED, Automaton, State


class StateGraph:
    """
    The states that the shortest paths reach, explored breadth first.

    EXAMPLES:

    With no steps to spend, nothing is proved::

        sage: from sage_stoimenow._enumeration.automata.graph import StateGraph
        sage: automaton = StoimenowMatchings(avoiding="abba")._language.cheapest(9)
        sage: StateGraph(automaton).longest(0), StateGraph(automaton).longest(100)
        (None, inf)
    """

    def __init__(self, automaton: Automaton) -> None:
        self._automaton = automaton
        self._children: dict[State, set[State]] = {}
        self._parent: dict[State, State | None] = {automaton.start: None}
        self._unexplored = deque([automaton.start])
        self._repeatable: set[State] = set()

    def _ancestors(self, state: State | None) -> dict[Hashable, tuple[State, int]]:
        """Return the states on the way to ``state``, each with its size, by their keys."""
        found = {}
        while state is not None:
            key, size = self._automaton.outline(state)
            found[key] = state, size
            state = self._parent[state]
        return found

    def _explore(self, state: State) -> int:
        """Find the children of a state, and return the number of steps that took.

        A path can be repeated for ever if it leads to the same key with no smaller a size.
        """
        moves, ancestors = list(self._automaton.moves(state, UNBOUNDED)), self._ancestors(state)
        self._children[state] = {child for _, child in moves}
        for _, child in moves:
            key, size = self._automaton.outline(child)
            if key in ancestors and ancestors[key][1] <= size:
                self._repeatable.add(ancestors[key][0])
            if child not in self._parent:
                self._parent[child] = state
                self._unexplored.append(child)
        return len(moves) + len(ancestors)

    def _useful(self) -> set[State]:
        """Return the states from which a known path leads to a stop."""
        parents = defaultdict(list)
        for state, children in self._children.items():
            for child in children:
                parents[child].append(state)
        found = set(filter(self._automaton.may_stop, parents))
        waiting = list(found)
        while waiting:
            new = set(parents[waiting.pop()]) - found
            found |= new
            waiting += new
        return found

    def _verdict(self) -> float | None:
        useful = self._useful()
        if useful & self._repeatable:
            return inf
        if self._unexplored:
            return None
        layer = {self._automaton.start}
        for length in range(len(useful) + 1):
            layer = {child for state in layer for child in self._children[state]} & useful
            if not layer:
                return length
        return inf  # so long a path has gone round a cycle

    def longest(self, most_steps: float) -> float | None:
        """Return the greatest length of a path, which may be ``inf``; or ``None`` if in doubt."""
        steps, next_look = 0, 64
        with closing(Progress("steps in search of a proof")) as progress:
            while self._unexplored and steps < most_steps:
                if self._automaton.outline(self._unexplored[0])[1] > limits.MERGED.most:
                    break
                steps += progress.advance(self._explore(self._unexplored.popleft()))
                ram.check()
                if steps >= next_look:
                    next_look *= 4
                    if self._verdict() == inf:
                        return inf
        return self._verdict()
