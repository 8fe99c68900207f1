"""
What a prefix must remember in order to go on avoiding patterns.

It remembers unfinished occurrences. One that lacks a single entry forbids that entry's cells
for good, and a letter whose cells are all forbidden is dropped. For one pattern of equal letters,
it is enough to remember how often each letter has been used.

EXAMPLES:

To avoid 101, the letter 1 must be dropped once the prefix 0, 1, 0 has been read::

    sage: tracker = AscentSequences(avoiding="101")._language.avoidance.tracker(True)
    sage: memory = tracker.start
    sage: for letter, earns in (0r, True), (1r, True), (0r, False):
    ....:     memory, dropped = tracker.after(memory, letter, earns, 9r)
    ....:     print(bin(dropped))
    0b0
    0b0
    0b10

To avoid 000, each letter may be used twice. The second use of letter 1 drops it::

    sage: from sage_stoimenow._enumeration.states.trackers import Multiplicities
    sage: twice = Multiplicities(2)
    sage: twice.after((1r,), 1r, True, 9r), twice.after((1r, 1r), 1r, False, 8r)
    (((1, 1), 0), ((1,), 2))
"""

from dataclasses import dataclass
from functools import partial, reduce
from itertools import chain
from operator import or_
from typing import NamedTuple

import numpy as np

from ..._properties.shapes import Shape
from ..._support.types import Array, Lazy, Word
from .conditions import Tracker
from .geometry import Geometry, Letters, cells_in, without
from .unfinished import Placement, Store, Unfinished


def _trimmed(uses: list[int]) -> Word:
    while uses and not uses[-1]:
        uses.pop()
    return tuple(uses)


class Multiplicities(Tracker):
    """The memory is how often each live letter has been used, without trailing zeros."""

    start = ()

    def __init__(self, most: int) -> None:
        self._most = most

    def after(self, memory: Word, letter: int, earns: bool, left: int) -> tuple[Word, int]:
        if letter >= len(memory):
            memory += (0,) * (letter + 1 - len(memory))
        if memory[letter] + 1 < self._most:
            return (*memory[:letter], memory[letter] + 1, *memory[letter + 1 :]), 0
        return _trimmed([*memory[:letter], *memory[letter + 1 :]]), 1 << letter

    def rearranged(self, memory: Word, cut: int) -> Word:
        """Sort the uses on each side of the cut, with the most used letters next to it.

        This keeps the number of completions. Take two letters that are consecutive among the
        live ones. The Lascoux-Schuetzenberger reflection swaps their multiplicities in a word,
        moves no other letter and keeps the set of descents; its mirror image (reverse, reflect,
        reverse) keeps the set of ascents instead. If both letters are allowed already and lie
        on one side of the cut, one of the two therefore maps the completions for one memory
        onto those for the other.
        """
        below = sorted(memory[:cut])
        above = sorted(memory[cut:], reverse=True)
        return _trimmed([0] * (cut - len(below)) + below + above)


class _PatternMemory:
    """Equal memories of one tracker are the same object."""

    __slots__ = ("forbidden", "unfinished")

    def __init__(self, forbidden: int, unfinished: frozenset[Unfinished]) -> None:
        self.forbidden, self.unfinished = forbidden, unfinished

    def __repr__(self) -> str:
        return "; ".join(
            [f"forbidden {cells_in(self.forbidden)}", *sorted(map(repr, self.unfinished))]
        )


class _Effects(NamedTuple):
    """What one letter does to each unfinished occurrence."""

    skipped: Lazy[Unfinished, Unfinished | None]  # if the letter is not part of the occurrence
    advanced: Lazy[Unfinished, Unfinished | None]  # if it is
    bars: Lazy[Unfinished, int]  # the cells of the last entry, if only that is then missing


class OccurrenceTracker(Tracker):
    """The tracker of any patterns in any geometry."""

    def __init__(self, geometry: Geometry, shapes: tuple[Shape, ...], renumbers: bool) -> None:
        self._geometry, self._renumbers = geometry, renumbers
        self._store = Store(geometry.roomy)
        self._memories: dict[tuple[int, frozenset[Unfinished]], _PatternMemory] = {}
        self._effects = Lazy(self._effects_of)
        self._settled: Lazy[tuple[int, int, int], Lazy[Unfinished | None, Unfinished | None]]
        self._settled = Lazy(lambda key: Lazy(partial(self._settle, *key)))
        self._is_glued = any(shape.glued for shape in shapes)
        self.splits = geometry.splits
        self.longest = max(len(shape.entries) for shape in shapes)
        words = [shape.entries for shape in shapes]
        uniform = (
            [word == geometry.uniform(len(word), up) for word in words] for up in (False, True)
        )
        self.is_finite = all(map(any, uniform))
        starts = {
            self._store.make(entries, (geometry.everywhere,) * len(entries), glued)
            for entries, glued, _ in shapes
        }
        forbidden = -1 if any(len(shape.entries) == 1 for shape in shapes) else geometry.forbidden
        self._nothing = self._memory(0, set())
        self.start = self._memory(forbidden, starts)

    def _memory(self, forbidden: int, unfinished: set[Unfinished | None]) -> _PatternMemory:
        unfinished.discard(None)
        key = forbidden, self._store.essential(unfinished)  # type: ignore[arg-type]
        return self._memories.get(key) or self._memories.setdefault(key, _PatternMemory(*key))

    def _effects_of(self, step: tuple[int, bool]) -> _Effects:
        geometry, store = self._geometry, self._store
        placed = Placement(
            (geometry.cell(*step),), lambda mask: geometry.moved(mask, *step), geometry.sides(*step)
        )
        advanced: Lazy[Unfinished, Unfinished | None] = Lazy(
            lambda old: store.advanced(old, placed)
        )

        def bars(old: Unfinished) -> int:
            new = advanced[old]
            return new.masks[0] if new and len(new.masks) == 1 and not new.glued else 0

        return _Effects(Lazy(lambda old: store.skipped(old, placed)), advanced, Lazy(bars))

    def _settle(
        self, forbidden: int, dropped_cells: int, left: int, old: Unfinished | None
    ) -> Unfinished | None:
        """Settle an occurrence, unless it is too long to be finished, or has become a bar."""
        if old is None or len(old.shape) > left or (len(old.shape) == 1 and not old.glued):
            return None
        return self._store.settled(old, dropped_cells, forbidden)

    def _dropped(self, forbidden: int) -> tuple[int, int]:
        """Return the letters whose cells are all forbidden; and those cells, but an endless run."""
        if self._geometry.width == 1:
            below_the_run = (1 << (~forbidden).bit_length()) - 1
            return forbidden, forbidden if forbidden >= 0 else forbidden & below_the_run
        pairs = forbidden & forbidden >> 1 & self._geometry.roomy
        return without(
            pairs, (self._geometry.roomy << 1) & ((1 << pairs.bit_length()) - 1)
        ), 3 * pairs

    def _forbidden_now(self, memory: _PatternMemory) -> int:
        """Return the cells in which the next entry would finish a pattern."""
        if not self._is_glued:
            return memory.forbidden
        return reduce(
            or_, [p.masks[0] for p in memory.unfinished if len(p.masks) == 1], memory.forbidden
        )

    def forbids(
        self, memories: list[_PatternMemory], owners: Array, letters: Array, earns: bool
    ) -> Array:
        masks = np.array([self._forbidden_now(memory) for memory in memories], object)
        return (masks[owners] >> self._geometry.cell(letters, earns) & 1).astype(bool)

    def after(
        self, memory: _PatternMemory, letter: int, earns: bool, left: int
    ) -> tuple[_PatternMemory, int] | None:
        geometry, unfinished = self._geometry, memory.unfinished
        if self._forbidden_now(memory) >> geometry.cell(letter, earns) & 1:
            return None
        if not left:
            return self._nothing, 0
        self.stepped += len(unfinished)
        skipped, advanced, bars = self._effects[letter, earns and self.splits]
        forbidden = memory.forbidden and geometry.moved(memory.forbidden, letter, earns)
        forbidden = reduce(or_, map(bars.__getitem__, unfinished), forbidden)
        dropped, dropped_cells = (
            self._dropped(forbidden) if forbidden and self._renumbers else (0, 0)
        )
        if forbidden < 0 and not self._renumbers and not self.splits:  # this renumbers nothing
            dropped = -1 << max((~forbidden).bit_length(), letter + 1)
        if left == 1 and not self._is_glued:
            return self._memory(without(forbidden, dropped_cells), set()), dropped
        later = chain(map(skipped.__getitem__, unfinished), map(advanced.__getitem__, unfinished))
        # Where a letter has several cells, their holes would make nearly every occurrence new.
        holes = forbidden if geometry.width == 1 else 0
        settled = set(
            map(self._settled[holes, dropped_cells, min(left, self.longest)].__getitem__, later)
        )
        return self._memory(without(forbidden, dropped_cells), settled), dropped


@dataclass(frozen=True)
class Avoidance:
    """Patterns in one geometry, each with its entries in the order in which they appear."""

    geometry: type[Geometry]
    shapes: tuple[Shape, ...]

    @property
    def splits(self) -> bool:
        """Return whether an earning step splits its own letter."""
        return self.geometry.splits

    def tracker(self, renumbers: bool) -> Tracker:
        """Return a new tracker, which drops no letter unless it ``renumbers``."""
        (entries, glued, _), *others = self.shapes
        is_constant = len(entries) > 1 and not any(entries) and not glued
        if self.geometry is Letters and is_constant and renumbers and not others:
            return Multiplicities(len(entries) - 1)
        return OccurrenceTracker(self.geometry(), self.shapes, renumbers)
