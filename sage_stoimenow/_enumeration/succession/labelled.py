"""
Succession rules with one integer label: the length of a run of letters.

A state keeps a fixed number of its run's letters in its tables, and a *counter* holds the number of
the others. The rules say how each step moves the counter, so finitely many describe all labels.

EXAMPLES:

The sequences that avoid 001 need one label. Those that avoid 201 need more::

    sage: from sage_stoimenow._enumeration.succession.labelled import counter_rules
    sage: from sage_stoimenow._enumeration.states.growth import ASCENT
    sage: [counter_rules(ASCENT, (p,), False, 300r) is None for p in [(0r, 0r, 1r), (2r, 0r, 1r)]]
    [False, True]
"""

from collections.abc import Iterator
from enum import Enum
from math import inf
from time import perf_counter
from typing import NamedTuple

from ..._support import ram
from ..._support.notices import track
from ..._support.types import Word
from ..states.growth import Growth
from .futures import Future

_MOST_CELLS = 100_000  # in one table
_MOST_OTHER_LETTERS = 8  # beside a run


class Action(Enum):
    """What a step does. Only the first adds a letter."""

    LETTER = "adds a letter"
    STAY = "leaves the counter"
    UP = "adds 1 to the counter"
    DOWN = "takes 1 from a positive counter"
    ZERO = "needs the counter to be 0"


CounterRules = list[list[tuple[Action, int]]]  # state 0 is the start, and state 1 the only end


class _Node(NamedTuple):
    """A future, in which the counter's letters belong to ``run``; without a run it is 0."""

    future: Future | None  # ``None`` once the word has ended
    run: range | None = None
    lowers: bool = False  # whether the counter may first fall by any amount
    clears: bool = False  # whether its letters were retired, so that it must first fall to 0


class _TwoLabels(Exception):
    """Both parts of a run stay live, or the tables grow for some other reason."""


class _Stepper:
    """Finds the steps from a node, for one kind of run."""

    def __init__(self, depth: int, gaps: bool) -> None:
        self._gaps = gaps
        # With gaps, a part needs room for one beside each letter, and may lose both its ends.
        self._part = 2 * depth + 3 if gaps else depth
        self.kept = 2 * self._part + 1

    def _child(self, future: Future, letter: int, parts: list[range]) -> _Node:
        """Return the node after a letter. The counter's letters may lie in any of the ``parts``."""
        later, numbers = future.after(letter)
        live = [part for part in parts if part[len(part) // 2] in numbers]
        if len(live) > 1:
            raise _TwoLabels
        run = None
        for part in live:
            renumbered = [numbers[k] for k in part if k in numbers]
            run = later.widened(range(renumbered[0], renumbered[-1] + 1), self._gaps)
        return _Node(later, run, lowers=len(parts) > 1, clears=bool(parts) and not live)

    def _letters(self, future: Future, run: range | None) -> Iterator[tuple[Action, _Node]]:
        """Yield the steps of a real state: to end the word, or to add a letter."""
        yield Action.STAY, _Node(None, clears=True)
        for letter in range(future.size):
            parts = [] if run is None else [run]
            if run is not None and letter in run:
                # Only the middle letter has two long sides. They share the counter in every way.
                sides = range(run.start, letter), range(letter + 1, run.stop)
                parts = [side for side in sides if len(side) >= self._part]
            yield Action.LETTER, self._child(future, letter, parts)

    def steps(self, node: _Node) -> list[tuple[Action, _Node]]:
        """Return the steps. All but those of real states only put the counter in order."""
        future, run, lowers, clears = node
        if lowers:
            return [(Action.DOWN, node), (Action.STAY, node._replace(lowers=False))]
        if clears:
            return [(Action.DOWN, node), (Action.ZERO, _Node(future))]
        if future is None:
            return []
        if future.size > self.kept + _MOST_OTHER_LETTERS or future.tables[-1].size > _MOST_CELLS:
            raise _TwoLabels
        for start in range(future.size - self.kept + 1) if run is None else ():
            if future.is_run(found := range(start, start + self.kept), self._gaps):
                return [(Action.STAY, _Node(future, future.widened(found, self._gaps)))]
        if run is None or len(run) == self.kept:
            return list(self._letters(future, run))
        change = 1 if len(run) < self.kept else -1
        resized = _Node(
            future.resized(run, change, self._gaps), range(run.start, run.stop + change)
        )
        if change < 0:
            return [(Action.UP, resized)]
        return [(Action.DOWN, resized), (Action.ZERO, _Node(future))]


def counter_rules(
    growth: Growth, patterns: tuple[Word, ...], gaps: bool, most: float, deadline: float = inf
) -> CounterRules | None:
    """Return rules of at most so many states for the words that avoid some classical patterns."""
    depth = max(map(len, patterns)) - 1
    stepper = _Stepper(depth, gaps)
    is_too_large = growth.start > _MOST_OTHER_LETTERS or stepper.kept**depth > _MOST_CELLS
    if is_too_large or not growth.compares_only or min(map(len, patterns)) < 2:
        return None
    nodes = [_Node(Future.first(growth, patterns)), _Node(None)]
    numbers = {node: k for k, node in enumerate(nodes)}
    rules: CounterRules = []
    try:
        for node in track(iter(nodes), "states with a label"):  # the list grows on the way
            steps = stepper.steps(node)
            for _, later in steps:
                if numbers.setdefault(later, len(nodes)) == len(nodes):
                    nodes.append(later)
            rules.append([(action, numbers[later]) for action, later in steps])
            ram.check()
            if len(nodes) > most or perf_counter() > deadline:
                return None
    except _TwoLabels:
        return None
    return rules
