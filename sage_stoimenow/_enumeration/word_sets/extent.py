"""
Prove that a class of words is finite, or that it is infinite; or say neither.

It is infinite if, in the graph of its automaton, some path that can be repeated lies on the way to
a stop. It is finite if the states run out without such a path. Otherwise nothing is proved.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.word_sets.extent import longest
    sage: longest(StoimenowMatchings(avoiding=["abab", "aabbcc"])._language, 1000)
    2
    sage: longest(AscentSequences(avoiding=["000", "001"])._language, 1000)
    inf
    sage: print(longest(IntervalOrders(height=2)._language, 1000))  # each order has to be tested
    None
"""

from collections import deque
from collections.abc import Hashable, Iterator
from contextlib import closing
from math import inf

import numpy as np

from ..._bijections.modification import appended
from ..._properties.pruning import Pruning
from ..._support import limits, ram
from ..._support.notices import Progress
from ..automata.automaton import UNBOUNDED, Automaton, State, leading_to
from ..automata.by_letter import ByLetter, Letter
from ..states.carried import Needs
from .language import Language, route
from .word_set import Span


class StateGraph:
    """
    The states that the shortest paths reach, explored breadth first.

    EXAMPLES:

    With no steps to spend, nothing is proved::

        sage: from sage_stoimenow._enumeration.word_sets.extent import StateGraph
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
        edges = [(state, child) for state, children in self._children.items() for child in children]
        return leading_to(filter(self._automaton.may_stop, {child for _, child in edges}), edges)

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


def _has_witnesses(language: Language, rise: int) -> bool:
    """Return whether all long words ``0, rise, 2 rise, ...`` are members, for a rise of 0 or 1.

    All subwords of one length in these look alike, so a pattern occurs early or never. The
    other conditions go on holding once a step leaves their memories as they were.
    """
    needs_values = any(c.statistic.needs == Needs.VALUE for c in language.conditions)
    if rise and (needs_values or not language.growth.earns(0, 1)):
        return False
    word = tuple(rise * k for k in range(max(language.longest_pattern, 5)))
    if word not in route(language.untested(), len(word)).words(Span(word, (*word, 0))):
        return False
    if language.pattern_test and not language.pattern_test(np.array([word]))[0]:
        return False
    automaton = ByLetter(language.growth, language.conditions, None)
    before = state = automaton.start
    for letter in word:
        moves = {choice.number: later for choice, later in automaton.moves(state, UNBOUNDED)}
        before, state = state, moves[letter]
    return state[0].totals == before[0].totals


class _Pruned(Automaton):
    """The prefixes that a search keeps, each its own state. Some of them may be no members."""

    def __init__(self, letters: ByLetter, pruning: Pruning) -> None:
        self._letters, self._pruning = letters, pruning
        self.start = letters.start, ()  # the place is the modified sequence

    def moves(self, state: State, left: int) -> Iterator[tuple[Letter, State]]:
        for letter, later in self._letters.moves(state[0], left):
            if not self._pruning.forbids(hat := appended(state[1], letter.number), False):
                yield letter, (later, hat)

    def may_stop(self, state: State) -> bool:
        return self._letters.may_stop(state[0])


def longest(language: Language, effort: float) -> float | None:
    """Return a length that no member exceeds, ``inf`` if there is none, or ``None`` if in doubt.

    ``effort`` is the number of steps to take in search of a proof.
    """
    if language.table_class:
        return language.table_class.longest
    if language.growth.height(max(language.longest_pattern, 5)) > limits.MERGED.most:
        return None
    # A test may forbid anything, so under one only finiteness can be proved.
    if not language.test and any(_has_witnesses(language, rise) for rise in (0, 1)):
        return inf
    automata = language.automata()[:1]
    if language.pruning:
        automata.append(_Pruned(language.by_letter(), language.pruning))
    for automaton in automata:
        if (found := StateGraph(automaton).longest(effort)) is not None:
            return None if found == inf and language.is_filtered else found
    return None
