"""
The automaton that builds an inversion sequence by decreasing value, avoiding patterns.

Draw the sequence in its staircase, and fill that row by row from the top. Each row is one position
longer than the row above, on the left. A *cell* is a position that is still empty; the cells are
numbered from the right. Every cell has to be filled in the end, so a prefix is dropped as soon as
its patterns bar one. Some classes then need far fewer states than they do letter by letter.

EXAMPLES:

To avoid 101, equal letters must take neighbouring cells, so little has to be remembered::

    sage: from sage_stoimenow._enumeration.automata.by_row import ByRow
    sage: from sage_stoimenow._enumeration.automata.automaton import census
    sage: census(ByRow(((1r, 0r, 1r),)), 8).counts
    [1, 2, 6, 23, 105, 549, 3207, 20577]
"""

from collections.abc import Iterator, Sequence
from math import log10
from typing import NamedTuple

import numpy as np

from ..._support import limits
from ..._support.types import Array, Lazy, Word
from ..states.geometry import Sides, without
from ..states.unfinished import Placement, Store, Unfinished, forbidden_by_value
from .automaton import UNBOUNDED, Choice, Moves, State, census
from .by_level import ByLevel
from .effort import Effort, Forecast
from .spelling import BY_ROWS, Play

_Remembered = frozenset[Unfinished]
# So many of each take about as long as one memory of the automaton by letter.
_OUTCOMES, _STEPS = 8, 60
_TRIALS, _UNCHECKED = (7, 9, 11, 13), 20  # sizes
_MARGIN = 13  # a forecast from such small sizes is rough


class Filling(NamedTuple):
    """The choice of a move: go down some rows, and put the letter into a cell."""

    rows: int
    cell: int


class ByRow(ByLevel):
    """The automaton for one set of classical patterns.

    The place of a state is the number of cells in the present row, and the first of them that
    lies to the left of the last letter. Only ``RowMoves`` can fill its rows ``rightwards``.
    """

    statistics = ()
    has_finite_choice = False

    def __init__(self, patterns: tuple[Word, ...], rightwards: bool = False) -> None:
        self._patterns, self._rightwards = patterns, rightwards
        self._store = Store(roomy=0)
        self.lookahead = max(map(len, patterns), default=0)
        self._successors = Lazy(self._after_letter)
        self._outcomes = Lazy(self._outcome)
        turned = (tuple(max(p) - letter for letter in reversed(p)) for p in patterns)
        starts = (self._store.by_value(pattern, -1, -1 if rightwards else 1) for pattern in turned)
        self.start = frozenset(filter(None, starts)), (0, 0)

    def _after_letter(self, key: tuple[Unfinished, int, bool]) -> list[Unfinished]:
        old, cell, is_new = key
        filled = 1 << cell
        sides = Sides(filled - 1, 0, -filled)
        placed = Placement((cell,), lambda mask: without(mask, filled), sides, is_new)
        return self._store.both(old, placed)

    def _outcome(self, key: tuple[_Remembered, int, bool, int]) -> tuple[_Remembered, int]:
        """Return the occurrences after a letter, and the number of cells before a forbidden one."""
        unfinished, cell, is_new, left = key
        if forbidden_by_value(unfinished)[is_new] >> cell & 1:
            return unfinished, -1
        found = (self._successors[old, cell, is_new] for old in unfinished)
        later = {new for some in found for new in some if len(new.shape) <= left}
        no_copy, no_new = forbidden_by_value(later)
        behind = -1 << cell if self._rightwards else (1 << cell) - 1
        forbidden = no_new & (no_copy | behind)
        room = (forbidden & -forbidden).bit_length() - 1 if forbidden else UNBOUNDED
        return (self._store.essential(later), room) if room >= cell else (unfinished, -1)

    def moves(self, state: State, left: int) -> Iterator[tuple[Filling, State]]:
        unfinished, (cells, cursor) = state
        horizon = min(left, self.lookahead)
        for cell in range(cursor, cells):
            later, room = self._outcomes[unfinished, cell, False, horizon]
            if cells - 1 <= room:
                yield Filling(0, cell), (later, (cells - 1, cell))
        for cell in range(left + 1):
            later, room = self._outcomes[unfinished, cell, True, horizon]
            for remaining in range(max(cells, cell), min(left, room) + 1):
                yield Filling(remaining + 1 - cells, cell), (later, (remaining, cell))

    def unfolded(self, n: int, effort: Effort) -> Iterator[tuple[Moves, list[State]]]:
        # Already the first layers are large, so the forecast has to come from shorter words.
        if n > _UNCHECKED and limits.ROWS.applies():
            trials = ((ByRow(self._patterns), size) for size in _TRIALS)
            history = [(size, trial.work(census(trial, size).effort)) for trial, size in trials]
            if (expected := Forecast(history).at(n)) > _MARGIN * limits.ROWS.most:
                raise limits.ROWS.error(f"an estimated 10^{log10(expected):.0f} at size {n}")
        return super().unfolded(n, effort)

    def may_stop(self, state: State) -> bool:
        return not state[1][0]

    def work(self, effort: Effort) -> int:
        return 2 * len(self._outcomes) + effort.steps // 8

    def cost(self, effort: Effort) -> int:
        return len(self._outcomes) // _OUTCOMES + effort.steps // _STEPS

    def words(self, choices: Sequence[Filling], paths: Array) -> Array:
        words = np.empty_like(paths)
        for word, path in zip(words, paths.tolist()):
            empty, letter = list(reversed(range(len(path)))), len(path)
            for rows, cell in map(choices.__getitem__, path):
                letter -= rows
                word[empty.pop(cell)] = letter
        return words


class RowMoves(ByRow):
    """
    The same with smaller moves: fill one cell, or go down one row. It checks the rules by value.

    Its choices are plays. Their cell 0 stands for the positions to come, and the empty ones follow
    from the left. Just after going down, a state has ``None`` for the cell of its last letter.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.automata.by_row import RowMoves
        sage: automaton = RowMoves(((1r, 0r, 1r),), rightwards=True)
        sage: (_, state), = automaton.moves(automaton.start, 9r)
        sage: [(play.cells, automaton.may_stop(x)) for play, x in automaton.moves(state, 9r)]
        [((0,), False), ((1,), True)]
    """

    def __init__(self, patterns: tuple[Word, ...], rightwards: bool) -> None:
        super().__init__(patterns, rightwards)
        self.order = BY_ROWS[rightwards]

    def moves(self, state: State, left: int) -> Iterator[tuple[Choice, State]]:
        unfinished, (cells, cursor) = state
        yield Play((0,), 1, True), (unfinished, (cells + 1, None))
        for cell in range(cells):
            if cursor is None or (cell < cursor) == self._rightwards:
                later, room = self._outcomes[unfinished, cell, cursor is None, self.lookahead]
                if cells - 1 <= room:
                    play = Play((cells - cell,), dropped=1 << cells - cell)
                    yield play, (later, (cells - 1, cell))

    def play(self, choice: Play) -> Play:
        return choice

    def recurring(self, state: State, statistics: int) -> tuple[State, Word]:
        return state, (1,) * (state[1][1] is None)  # what the move has added to the size
