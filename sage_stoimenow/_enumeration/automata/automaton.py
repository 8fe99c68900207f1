"""
An automaton has a start, the moves from a state, the states in which it may stop, and the word
that a path spells.

The members of size `n` are spelled by the paths of `n` moves that stop where they may, each by
exactly one. Prefixes that reach the same state have the same continuations, so a *layer* keeps
only the states after `k` moves, each with its number of paths.
Summing those counts the members, in all or by the values of statistics.

EXAMPLES:

The words of zeros and ones with no two ones side by side. A state remembers the last letter::

    sage: import numpy as np
    sage: from sage_stoimenow._enumeration.automata.automaton import Automaton, census
    sage: from sage_stoimenow._enumeration.automata.paths import Paths
    sage: class NoTwoOnes(Automaton):
    ....:     start = (0, None)
    ....:     def moves(self, state, left):
    ....:         return [(letter, (letter, None)) for letter in range(2 - state[0])]
    ....:     def may_stop(self, state):
    ....:         return True
    ....:     def words(self, choices, paths):
    ....:         return np.array(choices)[paths]
    sage: census(NoTwoOnes(), 6).counts
    [2, 3, 5, 8, 13, 21]
    sage: next(Paths(NoTwoOnes(), 3).blocks()).tolist()
    [[0, 0, 0], [0, 0, 1], [0, 1, 0], [1, 0, 0], [1, 0, 1]]

The ascent sequences by length, and those of length 4 by their number of zeros::

    sage: from sage_stoimenow._enumeration.automata.blueprints import Blueprint
    sage: from sage_stoimenow._enumeration.automata.automaton import distribution
    sage: from sage_stoimenow._enumeration.states.carried import ZEROS
    sage: from sage_stoimenow._enumeration.states.growth import ASCENT
    sage: census(Blueprint(ASCENT).cheapest(5), 5).counts
    [1, 2, 5, 15, 53]
    sage: sorted(distribution(Blueprint(ASCENT).cheapest(4, [ZEROS]), 4, 1))
    [((1,), 5), ((2,), 6), ((3,), 3), ((4,), 1)]
"""

from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import compress
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..._support.types import Array, Terms, Word
from .effort import Effort
from .spelling import BY_LETTER, ORDERS, Play, entries_of

# A state is a pair. Its *memory* is costly to make, and many states share it. Its *place* is small.
State = tuple[Any, Any]
Choice = Any  # what a move is called; the choices along a path determine its word
Vertex = TypeVar("Vertex", bound=Hashable)
UNBOUNDED = 1 << 30  # more moves than there ever are


class Moves(NamedTuple):
    """The moves from one layer to the next, by source. States go by their index in their layer."""

    sources: Array
    targets: Array
    choices: list[Choice]


class Layer(NamedTuple):
    """The states after some number of moves."""

    states: Iterable[State]
    weights: Array  # how many paths reach each
    may_stop: Array  # a mask


class Automaton(ABC):
    """
    The interface of every automaton. Beside ``start`` and the abstract methods, it needs ``play``,
    or else ``words`` of its own.

    EXAMPLES:

    A word starts with 0, and goes on with 0 or 1::

        sage: automaton = AscentSequences()._language.by_letter()
        sage: (first, state), = automaton.moves(automaton.start, 1r)
        sage: first.number, [second.number for second, _ in automaton.moves(state, 0r)]
        (0, [0, 1])
    """

    start: State
    lookahead = 0  # the states depend on ``left`` only where that is below this number
    may_level_off = False  # whether the layers may well stop growing, which spoils any forecast
    has_finite_choice = True  # whether a state has finitely many moves, however many may follow
    order = BY_LETTER  # in which a prefix grows

    @abstractmethod
    def moves(self, state: State, left: int) -> Iterable[tuple[Choice, State]]:
        """Return the moves from a state, given that at most ``left`` more will follow."""

    @abstractmethod
    def may_stop(self, state: State) -> bool:
        """Return whether a path of at least one move may end in this state."""

    def words(self, choices: Sequence[Choice], paths: Array) -> Array:
        """Return the word that each row of ``paths`` spells; its entries index ``choices``."""
        plays = ([self.play(choices[k]) for k in path] for path in paths.tolist())
        return np.array([ORDERS[self.order].word(entries_of(some)) for some in plays], paths.dtype)

    def values(self, state: State) -> Word:
        """Return the value of each condition's statistic on a word that ends in this state."""
        return ()

    def outline(self, state: State) -> tuple[Hashable, int]:
        """Return a key and a size. Under one key, a greater size allows all that a smaller does."""
        return state, 0

    def recurring(self, state: State, statistics: int) -> tuple[State, Word]:
        """Return a state with the same future, and what its first few statistics had added up."""
        return state, ()

    def play(self, choice: Choice) -> Play:
        """Return what a move does to the cells."""
        raise NotImplementedError

    def work(self, effort: Effort) -> int:
        """Return the time that a pass took, in units of roughly 20 microseconds."""
        return effort.steps

    def upkeep(self) -> int:
        """Return the steps of a budget that have gone into unfinished occurrences so far."""
        return 0

    def cost(self, effort: Effort) -> int:
        """Return a measure of the time that a pass took, to compare with a rival automaton's."""
        return effort.memories

    def unfolded(self, n: int, effort: Effort) -> Iterator[tuple[Moves, list[State]]]:
        """Yield, ``n`` times, the moves to the next layer and the states of that layer."""
        states = [self.start]
        for left in effort.sizes(n, self.lookahead, not self.may_level_off):
            indices: dict[Any, dict[Any, int]] = defaultdict(dict)  # by memory, and then by place
            sources, targets, choices, found = [], [], [], 0
            for source, state in enumerate(states):
                for choice, (memory, place) in self.moves(state, left):
                    target = indices[memory].setdefault(place, found)
                    found += target == found
                    sources.append(source)
                    targets.append(target)
                    choices.append(choice)
                effort.check(len(indices))
            # States with one memory are put side by side, as they share the work of their moves.
            states = [(memory, place) for memory, places in indices.items() for place in places]
            order = np.argsort([index for places in indices.values() for index in places.values()])
            effort.add(len(indices), len(states), len(choices))
            moves = Moves(np.array(sources, np.int32), order[targets].astype(np.int32), choices)
            yield moves, states

    def layers(self, n: int, effort: Effort) -> Iterator[Layer]:
        """
        Yield the layers after 1, 2, ..., ``n`` moves.

        EXAMPLES:

        Five states stand for all the matchings with five arcs and no nesting::

            sage: from sage_stoimenow._enumeration.automata.effort import Effort
            sage: automaton = StoimenowMatchings(avoiding="abba")._language.cheapest(9)
            sage: layer = list(automaton.layers(9, Effort()))[4]
            sage: len(layer.weights), layer.weights[layer.may_stop].sum()
            (5, 42)
        """
        weights = np.ones(1, object)
        for moves, states in self.unfolded(n, effort):
            earlier, weights = weights, np.zeros(len(states), object)
            np.add.at(weights, moves.targets, earlier[moves.sources])
            yield Layer(states, weights, np.array([*map(self.may_stop, states)], bool))


class Census(NamedTuple):
    """The numbers of words of the lengths from 1, and what it took to find them."""

    counts: list[int]
    effort: Effort


def census(
    automaton: Automaton, n: int, stops: Callable[[Census], bool] = lambda so_far: False
) -> Census:
    """
    Count up to the length ``n``, or until ``stops`` is true of the census so far.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.automata.automaton import census
        sage: census(IntervalOrders(avoiding="3+1")._language.cheapest(6), 6).counts
        [1, 2, 5, 14, 42, 132]
    """
    found = Census([], Effort())
    for layer in automaton.layers(n, found.effort):
        found.counts.append(int(layer.weights[layer.may_stop].sum()))
        if stops(found):
            break
    return found


def distribution(
    automaton: Automaton,
    n: int,
    statistics: int,
    is_too_slow: Callable[[Effort], bool] = lambda effort: False,
) -> Terms | None:
    """Count the words of length ``n`` by the automaton's first few statistics, or give up."""
    effort = Effort()
    for size, layer in enumerate(automaton.layers(n, effort), 1):
        states, weights, may_stop = layer
        if size < n and is_too_slow(effort):
            return None
    terms: Counter[Word] = Counter()
    for state, weight in compress(zip(states, weights.tolist()), may_stop):
        terms[automaton.values(state)[:statistics]] += weight
    return terms.items()


def leading_to(ends: Iterable[Vertex], edges: Iterable[tuple[Vertex, Vertex]]) -> set[Vertex]:
    """
    Return the vertices from which some path of edges leads to one of the ``ends``.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.automata.automaton import leading_to
        sage: sorted(leading_to([2], [(0, 1), (1, 2), (1, 3)]))
        [0, 1, 2]
    """
    parents = defaultdict(list)
    for parent, child in edges:
        parents[child].append(parent)
    found = set(ends)
    waiting = list(found)
    while waiting:
        new = set(parents[waiting.pop()]) - found
        found |= new
        waiting += new
    return found
