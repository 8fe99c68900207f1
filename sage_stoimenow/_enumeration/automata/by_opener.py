"""
The automaton that builds a Stoimenow matching by increasing opener, avoiding patterns.

Each arc's closer is placed at once among those still pending, so a prefix is a sub-matching and
an occurrence in it stays. The cells are the gaps around the pending closers: cell 0 follows
the newest opener, and the top cell follows everything. A closer placed before an older one
leaves a *debt*: some later arc must open between the two.

Prefixes merge when their cells, debts and unfinished occurrences agree. Two facts keep them few:

- An arc can only open in a *useful* cell, one from which an allowed arc reaches the top or a
  higher useful cell; otherwise its debt could never be paid. Allowed arcs only get fewer, so the
  other cells are dropped for good.
- In any completion, the last arc to open in the first debt closes in a higher cell. Taking such
  arcs in turn gives a sub-matching without debts, which avoids the patterns too. A prefix that
  has no such chain, of at most as many arcs as are left, is dropped.

The mirror image is a bijection, so the matching may as well be built from the other side. The
place of a state is the least cell in which a next arc from cell 0 may close without nesting.

EXAMPLES:

The matchings without two nested arcs are counted by the Catalan numbers::

    sage: from sage_stoimenow._enumeration.automata.by_opener import ByOpener
    sage: from sage_stoimenow._enumeration.automata.automaton import census
    sage: census(ByOpener(((4, 3, 2, 1),)), 8).counts
    [1, 2, 5, 14, 42, 132, 429, 1430]
"""

from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..._bijections import conversions
from ..._properties import arcs
from ..._properties.shapes import standardize
from ..._support.types import Array, Lazy, Word
from ..states.carried import ASCENTS, SUMMANDS, ZEROS
from ..states.geometry import Sides, split, without
from ..states.unfinished import Placement, Store, Unfinished
from .automaton import UNBOUNDED, State
from .blueprints import Offer
from .by_level import ByLevel, Insertion, replay
from .effort import Effort
from .spelling import Play


class _ArcMemory(NamedTuple):
    top: int  # the number of the top cell
    debts: int
    unfinished: frozenset[Unfinished]


class _ArcEffects(NamedTuple):
    skipped: Lazy[Unfinished, Unfinished | None]
    advanced: Lazy[Unfinished, Unfinished | None]


_DONE = _ArcMemory(0, 0, frozenset())
_WORK_PER_STEP = 2
_STEPPED_PER_UNIT = 25  # unfinished occurrences, in one unit of work


def _cells(mask: int) -> Iterator[int]:
    """Yield the cells of a finite mask, from the top."""
    while mask:
        cell = mask.bit_length() - 1
        yield cell
        mask ^= 1 << cell


def offers(patterns: tuple[Word, ...]) -> tuple[Offer, ...]:
    """Return the automata for the matchings that avoid some involutions: one from each side."""
    is_symmetric = set(map(arcs.mirror, patterns)) == set(patterns)
    sides = [False] if is_symmetric else [False, True]
    return tuple(Offer(ByOpener, (patterns, from_right)) for from_right in sides)


class ByOpener(ByLevel):
    """
    The automaton for one set of patterns. It may build the mirror images instead.

    EXAMPLES:

    A second arc crosses the first, or lies after it. To nest under it is not allowed::

        sage: from sage_stoimenow._enumeration.automata.by_opener import ByOpener
        sage: automaton = ByOpener(((4r, 5r, 6r, 1r, 2r, 3r),))
        sage: (_, state), = automaton.moves(automaton.start, 5r)
        sage: [(arc.opener, arc.cell) for arc, _ in automaton.moves(state, 4r)]
        [(0, 1), (1, 1)]
    """

    def __init__(self, patterns: tuple[Word, ...], from_right: bool = False) -> None:
        self.from_right = from_right
        self.order = "by decreasing closer" if from_right else "by increasing opener"
        self.statistics = (ASCENTS, SUMMANDS) if from_right else (ASCENTS, SUMMANDS, ZEROS)
        patterns = tuple(map(arcs.mirror, patterns)) if from_right else patterns
        self._store = Store(roomy=-1, unit=2)
        self.shapes = [standardize([end for arc in arcs.of(p) for end in arc]) for p in patterns]
        self.lookahead = max(map(len, self.shapes)) // 2
        self._stepped = 0
        self._effects = Lazy(self._effects_of)
        self._settled: Lazy[tuple[int, int, int], Lazy[Unfinished | None, Unfinished | None]]
        self._settled = Lazy(lambda key: Lazy(partial(self._settle, *key)))
        self._closers = lru_cache(maxsize=1 << 16)(self._allowed_closers)
        self._can_pay = lru_cache(maxsize=1 << 19)(self._has_chain)
        self._moves = lru_cache(maxsize=4)(self._all_moves)
        starts = (self._store.make(shape, (1,) * len(shape)) for shape in self.shapes)
        self.start = _ArcMemory(0, 0, self._store.essential(set(filter(None, starts)))), 0

    def _effects_of(self, arc: tuple[int, int]) -> _ArcEffects:
        opener, closer = arc
        before = (2 << (closer - opener)) - 1  # the cells before the new closer
        sides, store = Sides(before, 0, ~before), self._store
        placed = Placement(arc, lambda mask: split(mask, closer, 1) >> opener, sides)
        return _ArcEffects(
            Lazy(lambda old: store.skipped(old, placed)),
            Lazy(lambda old: store.advanced(old, placed)),
        )

    def _settle(
        self, dropped: int, useless: int, left: int, old: Unfinished | None
    ) -> Unfinished | None:
        """Settle an occurrence on the useful cells, unless it is too long to be finished."""
        if old is None or len(old.shape) > 2 * left:
            return None
        return self._store.settled(old, dropped, useless)

    @staticmethod
    def _allowed_closers(top: int, last_arcs: frozenset[Unfinished]) -> tuple[list[int], int]:
        """Return the closers allowed with an opener in each cell, and the mask of useful cells."""
        allowed = [(2 << top) - (1 << cell) for cell in range(top + 1)]
        for openers, closers in (last.masks for last in last_arcs):
            for cell in _cells(openers):
                allowed[cell] &= ~closers
        useful = 0
        for cell in range(top, -1, -1):
            if allowed[cell] & (useful | 1 << top):
                useful |= 1 << cell
        ends = useful | 1 << top
        return [mask & ends if useful >> k & 1 else 0 for k, mask in enumerate(allowed)], useful

    def _options(
        self, top: int, unfinished: set[Unfinished] | frozenset[Unfinished]
    ) -> tuple[list[int], int]:
        return self._closers(top, frozenset([p for p in unfinished if len(p.shape) == 2]))

    def _after(
        self, memory: _ArcMemory, opener: int, closer: int, left: int
    ) -> tuple[State, int] | None:
        """Return the state after an allowed arc, and the cells dropped after its opener."""
        top, unfinished = memory.top + 1 - opener, memory.unfinished
        debts = split(memory.debts & ~(1 << closer), closer, 1)
        debts |= (closer < memory.top) << (closer + 1)
        debts = debts >> opener & ~1  # the opener has paid any debt of its own cell
        if debts.bit_count() > left:
            return None
        if not left:
            return (_DONE, 0), 0
        self._stepped += len(unfinished)
        skipped, advanced = self._effects[opener, closer]
        found = set(
            chain(map(skipped.__getitem__, unfinished), map(advanced.__getitem__, unfinished))
        )
        useful = self._options(top, set(filter(None, found)))[1]
        if debts & ~useful:
            return None
        useless = ((2 << top) - 1) & ~useful
        dropped = useless & ~1 & ~(1 << top)
        settle = self._settled[dropped, useless, min(left, self.lookahead)]
        kept = set(filter(None, map(settle.__getitem__, found)))
        for cell in _cells(useless & ~dropped):  # the first and the top cell always stay
            kept.add(self._forbidding(without(1 << cell, dropped), top - dropped.bit_count()))
        before = (2 << (closer - opener)) - 1
        top -= dropped.bit_count()
        later = _ArcMemory(top, without(debts, dropped), self._store.essential(kept))
        return (later, (before & ~dropped).bit_count()), dropped

    def _forbidding(self, openers: int, top: int) -> Unfinished:
        """Return the occurrence that forbids every arc from some cells."""
        bar = self._store.make((0, 1), (openers, (2 << top) - 1))
        assert bar is not None
        return bar

    def _has_chain(self, memory: _ArcMemory, left: int) -> bool:
        """Return whether a chain of at most ``left`` arcs can pay all debts."""
        first = (memory.debts & -memory.debts).bit_length() - 1
        allowed, _ = self._options(memory.top, memory.unfinished)
        for closer in _cells(allowed[first] & -2 << first):
            if found := self._after(memory, first, closer, left - 1):
                (later, _), _ = found
                if not later.debts or self._can_pay(later, left - 1):
                    return True
        return False

    def _all_moves(self, memory: _ArcMemory, left: int) -> list[tuple[Insertion, State]]:
        """Return the moves from a memory, whatever the place."""
        if memory.debts and 0 < left < UNBOUNDED and not self._can_pay(memory, left + 1):
            return []
        allowed, _ = self._options(memory.top, memory.unfinished)
        first_debt = (memory.debts & -memory.debts).bit_length()  # plus 1; no opener may pass it
        moves = []
        for opener in range(first_debt or memory.top + 1):
            starts_level, starts_summand = opener > 0 or not memory.top, opener == memory.top
            for closer in _cells(allowed[opener]):
                if found := self._after(memory, opener, closer, left):
                    dropped = found[1] << opener | (1 << opener) - 1
                    choice = Insertion(closer, dropped, starts_level, starts_summand, opener)
                    moves.append((choice, found[0]))
        return moves

    def moves(self, state: State, left: int) -> list[tuple[Insertion, State]]:
        memory, least = state
        return [
            move for move in self._moves(memory, left) if move[0].opener or move[0].cell >= least
        ]

    def may_stop(self, state: State) -> bool:
        return not state[0].debts

    def outline(self, state: State) -> tuple[Hashable, int]:
        return state, state[0].top

    def play(self, choice: Insertion) -> Play:
        return Play((choice.opener, choice.cell), 1, True, choice.dropped)

    def work(self, effort: Effort) -> int:
        return max(_WORK_PER_STEP * effort.steps, effort.steps + self.upkeep())

    def upkeep(self) -> int:
        return self._stepped // _STEPPED_PER_UNIT

    def cost(self, effort: Effort) -> int:
        return effort.steps * len(self._store)  # a step takes longer the more occurrences exist

    def words(self, choices: Sequence[Insertion], paths: Array) -> Array:
        lefts, closers, closers_before = replay(choices, paths)
        # An interval ends at the level of the last arc that opens before it closes.
        rights = np.zeros_like(lefts)
        for k in range(paths.shape[1]):
            np.copyto(rights, lefts[:, k, None], where=closers_before[:, k, None] <= closers)
        if self.from_right:
            lefts, rights = lefts[:, -1:] - rights, lefts[:, -1:] - lefts
        return conversions.block_from_intervals(lefts, rights)
