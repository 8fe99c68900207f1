"""
What the automata by value and by opener share: both add the elements of the interval order
level by level, and insert each one into a row of the earlier ones.

A gap of that row which can still be filled is a *cell*. An insertion cuts its cell in two, and
then the cells that nothing may enter any more are dropped. Three statistics can be read off
such moves, so these automata can count by them and take them as conditions.

EXAMPLES:

The matchings without nestings are counted by their number of blocks, without being listed::

    sage: StoimenowMatchings(6, avoiding="abba").distribution("number_of_concatenated_blocks")
    q^6 + 5*q^5 + 14*q^4 + 28*q^3 + 42*q^2 + 42*q
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..._support.types import Array, Word
from ..states.carried import ASCENTS, ZEROS, Carried, LetterCount, Summands
from ..states.conditions import Condition, after_all, reset
from .automaton import Automaton, Choice, State
from .effort import Effort
from .spelling import Play


class Insertion(NamedTuple):
    """The choice of a move."""

    cell: int
    dropped: int  # a mask of cells, numbered after the cut
    starts_level: bool
    starts_summand: bool = False
    opener: int = 0  # the cell in which an arc opens


@dataclass(frozen=True)
class _LaterLevels(LetterCount):
    start = False

    def after(self, has_begun: bool, move: Insertion) -> tuple[bool, int]:
        return True, has_begun and move.starts_level

    def noun(self, has_begun: bool) -> str:
        return "runs of openers after the first"


@dataclass(frozen=True)
class _FirstLevel(LetterCount):
    start = 0

    def after(self, levels: int, move: Insertion) -> tuple[int, int]:
        levels = min(levels + move.starts_level, 2)
        return levels, levels == 1

    def noun(self, levels: int) -> str:
        return f"openers in the first run, which is {'over' if levels > 1 else 'the only one'},"


@dataclass(frozen=True)
class _SummandStarts(LetterCount):
    def after(self, memory: None, move: Insertion) -> tuple[None, int]:
        return None, move.starts_summand

    def noun(self, memory: None) -> str:
        return "concatenated blocks"


# The statistics of the ascent sequence, and the same as they are read off insertions.
_TRANSLATIONS = {ASCENTS: _LaterLevels(), ZEROS: _FirstLevel(), Summands(): _SummandStarts()}


class ByLevel(Automaton):
    """An automaton whose choices are insertions."""

    statistics: tuple[Carried, ...]  # those of the three that its insertions show

    def translated(self, conditions: tuple[Condition, ...]) -> tuple[Condition, ...] | None:
        """Return the same conditions on insertions, if these show their statistics."""
        wanted = [condition.statistic.up_to(None) for condition in conditions]
        if not set(wanted) <= set(self.statistics):
            return None
        return tuple(replace(c, statistic=_TRANSLATIONS[s]) for c, s in zip(conditions, wanted))

    def under(self, conditions: tuple[Condition, ...]) -> Automaton | None:
        """Return the automaton for the words that meet some conditions, if it can follow them."""
        if (translated := self.translated(conditions)) is None:
            return None
        caps_levels = any(condition.caps_letters for condition in conditions)
        return _Conditioned(self, translated, caps_levels) if conditions else self


class _Conditioned(Automaton):
    """The same paths, with the conditions' totals added to the place."""

    def __init__(self, plain: ByLevel, conditions: tuple[Condition, ...], levels_off: bool) -> None:
        self._plain, self._conditions = plain, conditions
        self.lookahead, self.may_level_off = plain.lookahead, levels_off
        self.order = plain.order
        memory, place = plain.start
        self.start = memory, (place, tuple(condition.start for condition in conditions))

    def moves(self, state: State, left: int) -> Iterator[tuple[Choice, State]]:
        memory, (place, totals) = state
        if all(c.has_hope(total, left + 1) for c, total in zip(self._conditions, totals)):
            for move, (later, later_place) in self._plain.moves((memory, place), left):
                if later_totals := after_all(self._conditions, totals, move):
                    yield move, (later, (later_place, later_totals))

    def may_stop(self, state: State) -> bool:
        memory, (place, totals) = state
        accepted = (c.accepts(total, 0) for c, total in zip(self._conditions, totals))
        return self._plain.may_stop((memory, place)) and all(accepted)

    def values(self, state: State) -> Word:
        return tuple(total.added for total in state[1][1])

    def outline(self, state: State) -> tuple[Hashable, int]:
        return state, self._plain.outline((state[0], state[1][0]))[1]

    def recurring(self, state: State, statistics: int) -> tuple[State, Word]:
        memory, (place, totals) = state
        totals, added = reset(totals, statistics)
        return (memory, (place, totals)), added

    def play(self, choice: Choice) -> Play:
        return self._plain.play(choice)

    def work(self, effort: Effort) -> int:
        return self._plain.work(effort)

    def upkeep(self) -> int:
        return self._plain.upkeep()

    def cost(self, effort: Effort) -> int:
        return self._plain.cost(effort)

    def words(self, choices: Sequence[Choice], paths: Array) -> Array:
        return self._plain.words(choices, paths)


class Replay(NamedTuple):
    """For each path and each of its moves, what became of the element that the move inserted."""

    levels: Array
    positions: Array  # in the finished row
    openers: Array  # how many elements lay before the cell ``opener`` at the time


def replay(choices: Sequence[Insertion], paths: Array) -> Replay:
    """
    Carry out the insertions of each path.

    EXAMPLES:

    The second element goes before the first, and the third between them::

        sage: import numpy as np
        sage: from sage_stoimenow._enumeration.automata.by_level import Insertion, replay
        sage: choices = [Insertion(cell=0r, dropped=0r, starts_level=True), Insertion(1r, 0r, True)]
        sage: replay(choices, np.array([[0r, 0r, 1r]])).positions.tolist()
        [[2, 0, 1]]
    """
    count, n = paths.shape
    used, paths = np.unique(paths, return_inverse=True)
    paths, moves = paths.reshape(count, n), [choices[k] for k in used]
    cells, openers, starts = np.array([(m.cell, m.opener, m.starts_level) for m in moves]).T
    # For each choice, the number that each remaining cell had just after the cut.
    width = n + 1
    kept = np.array([_first_cells(move.dropped, width) for move in moves])
    is_right = kept > cells[:, None]
    earlier = np.minimum(kept - is_right, width - 1)

    rows = np.arange(count)
    gaps = np.zeros((count, width), np.int16)  # the number of elements before each cell
    positions, before = np.zeros((2, n, count), np.int16)
    for k, move in enumerate(paths.T):
        positions[k], before[k] = gaps[rows, cells[move]], gaps[rows, openers[move]]
        positions[:k] += positions[:k] >= positions[k]
        gaps = np.take_along_axis(gaps, earlier[move], axis=1) + is_right[move]
    return Replay(starts[paths].cumsum(axis=1, dtype=np.int16) - 1, positions.T, before.T)


def _first_cells(dropped: int, count: int) -> list[int]:
    return [k for k in range(count + dropped.bit_count()) if not dropped >> k & 1][:count]
