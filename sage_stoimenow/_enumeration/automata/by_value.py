"""
The automaton that builds a modified ascent sequence by increasing value, avoiding patterns.

The copies of each value are inserted from left to right, so a prefix is a subword and an
occurrence in it stays. The first copy of a value must follow a smaller letter, so the cell before
it is dropped. Any other copy must not. So unless it directly follows the copy before, the cell
before it is a *debt*, which a greater letter must fill.

Prefixes merge when their cells, debts and unfinished occurrences agree. A cell that no later
letter may take is dropped, and if it is a debt then so is the prefix.

EXAMPLES:

The modified sequences that avoid 101 are counted by the Bell numbers::

    sage: from sage_stoimenow._enumeration.automata.by_value import ByValue
    sage: from sage_stoimenow._enumeration.automata.automaton import census
    sage: census(ByValue(((1r, 0r, 1r),)), 8).counts
    [1, 2, 5, 15, 52, 203, 877, 4140]
"""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from ..._support.types import Lazy, Word
from ..states.carried import ASCENTS, ZEROS
from ..states.geometry import Sides, split, without
from ..states.unfinished import Placement, Store, Unfinished, forbidden_by_value
from .automaton import State
from .by_level import ByLevel, Insertion
from .spelling import Play


class _ValueMemory(NamedTuple):
    cells: int  # their number
    debts: int
    cursor: int  # the first cell to the right of the last letter
    adjacent: bool  # whether that cell directly follows it
    unfinished: frozenset[Unfinished]


class _Spot(NamedTuple):
    cell: int
    is_new: bool


class ByValue(ByLevel):
    """
    The automaton for one set of classical patterns. Its states have no place.

    EXAMPLES:

    After 0 comes a new value or a copy, and both go to its right::

        sage: from sage_stoimenow._enumeration.automata.by_value import ByValue
        sage: automaton = ByValue(((1r, 0r, 1r),))
        sage: (_, state), = automaton.moves(automaton.start, 5r)
        sage: [(move.cell, move.starts_level) for move, _ in automaton.moves(state, 4r)]
        [(0, True), (0, False)]
    """

    statistics = ASCENTS, ZEROS
    order = "by increasing value"

    def __init__(self, patterns: tuple[Word, ...]) -> None:
        self._store = Store(roomy=-1)
        self.lookahead = max(map(len, patterns))
        self._successors = Lazy(self._after_step)
        self._settled = Lazy[tuple[Unfinished, int], Unfinished | None](
            lambda key: self._store.settled(*key)
        )
        starts = (self._store.by_value(pattern, 1) for pattern in patterns)
        self.start = _ValueMemory(1, 0, 1, False, frozenset(filter(None, starts))), None

    def _after_step(self, key: tuple[Unfinished, _Spot]) -> list[Unfinished]:
        old, (cell, is_new) = key
        before = (2 << cell) - 1
        sides = Sides(before, 0, ~before)
        placed = Placement((cell,), lambda mask: split(mask, cell, 1), sides, is_new)
        return self._store.both(old, placed)

    def _after(
        self, memory: _ValueMemory, step: _Spot, left: int
    ) -> tuple[Insertion, State] | None:
        cell, is_new = step
        follows_last_copy = cell == memory.cursor and memory.adjacent
        is_debt = not is_new and not follows_last_copy
        debts = split(memory.debts & ~(1 << cell), cell, 1) | is_debt << cell
        if debts.bit_count() > left:
            return None
        after = self._successors
        found = {p for old in memory.unfinished for p in after[old, step] if len(p.shape) <= left}
        no_copy, no_new = forbidden_by_value(found)
        before = (2 << cell) - 1  # the cells before the new letter, which no further copy enters
        dropped = no_new & (no_copy | before) | is_new << cell
        if debts & dropped:
            return None
        cells, cursor = memory.cells + 1 - dropped.bit_count(), (before & ~dropped).bit_count()
        is_adjacent = not dropped >> (cell + 1) & 1
        kept = self._store.essential({p for old in found if (p := self._settled[old, dropped])})
        later = _ValueMemory(cells, without(debts, dropped), cursor, is_adjacent, kept)
        return Insertion(cell, dropped, is_new), (later, None)

    def moves(self, state: State, left: int) -> Iterator[tuple[Insertion, State]]:
        memory = state[0]
        no_copy, no_new = forbidden_by_value(memory.unfinished)
        cells = range(memory.cells)
        steps = [_Spot(k, True) for k in cells if not no_new >> k & 1]
        steps += [_Spot(k, False) for k in cells[memory.cursor :] if not no_copy >> k & 1]
        return filter(None, (self._after(memory, step, left) for step in steps))

    def may_stop(self, state: State) -> bool:
        return not state[0].debts

    def outline(self, state: State) -> tuple[Hashable, int]:
        return state, state[0].cells

    def play(self, choice: Insertion) -> Play:
        return Play((choice.cell,) * (1 + choice.starts_level), 1, True, choice.dropped)
