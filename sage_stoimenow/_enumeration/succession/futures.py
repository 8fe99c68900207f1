"""
The future of a prefix under classical patterns, as tables that can be stretched.

If the longest pattern has `T + 1` letters, then all that matters of a prefix is which words of up
to `T` letters may not follow it. Table `j` has that for the words of length `j`, on the live
letters. Unless they are barred, its last `T` letters stand for all those above the bound.

Consecutive letters are a *run* if the tables only see how those letters compare among themselves.
In a run with *gaps* they may also see which letters are neighbours, or lie at an end of the run.
A run that is long enough to show all such cases determines the tables for any longer run.

EXAMPLES:

After 0, 1, 2, 3, 4 in a sequence that avoids 001, the letters before the last are a run::

    sage: from sage_stoimenow._enumeration.succession.futures import Future
    sage: from sage_stoimenow._enumeration.states.growth import ASCENT
    sage: future = Future.first(ASCENT, ((0r, 0r, 1r),))
    sage: for letter in range(5):
    ....:     future, _ = future.after(letter)
    sage: future.widened(range(1, 3), gaps=False)
    range(0, 4)
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import combinations

import numpy as np

from ..._support import ram
from ..._support.types import Array, Word
from ..states.growth import Growth


def _spells(letters: list[Array], pattern: Word) -> Array:
    """Return where some letters, which are arrays that broadcast, compare as a pattern's do."""
    pairs = combinations(zip(letters, pattern), 2)
    agreements = (np.sign(a - b) == np.sign(p - q) for (a, p), (b, q) in pairs)
    return reduce(np.logical_and, agreements, letters[0] >= 0)


def _words(letters: int, length: int) -> list[Array]:
    return list(np.indices((letters,) * length, sparse=True))


def _closed(tables: list[Array]) -> tuple[Array, ...]:
    """Return the tables with every word that has a forbidden subword."""
    for shorter in range(1, len(tables)):
        for axis in range(shorter + 1):
            tables[shorter] = tables[shorter] | np.expand_dims(tables[shorter - 1], axis)
    return tuple(tables)


@ram.cache(256)
def _packing(letters: int, length: int, run: range, change: int, gaps: bool) -> Array:
    """Return for each word the index of a like one, before a run had ``change`` more letters."""
    word, stop = _words(letters + change, length), run.stop + change
    is_first, widths = [], []  # of each letter: whether it is new in the run, and the room it takes
    for k, letter in enumerate(word):
        is_inside = (run.start <= letter) & (letter < stop)
        is_first.append(reduce(np.logical_and, (letter != other for other in word[:k]), is_inside))
        has_gap = reduce(
            np.logical_and, (letter != other + 1 for other in word), letter > run.start
        )
        widths.append(1 + gaps * has_gap)
    index = np.zeros((1,) * length, np.int32)
    for letter in word:
        up_to = sum(w * (first & (y <= letter)) for y, first, w in zip(word, is_first, widths))
        from_here = sum(first & (y >= letter) for y, first in zip(word, is_first))
        is_at_top = (letter >= stop) | gaps & (from_here == stop - letter)
        packed = np.where(is_at_top, letter - change, run.start + up_to - 1)
        index = index * letters + np.where(letter < run.start, letter, packed).astype(np.int32)
    return index


def _resized(table: Array, run: range, change: int, gaps: bool) -> Array:
    return table.ravel()[_packing(len(table), table.ndim, run, change, gaps)]


def _on(table: Array, letters: Array) -> Array:
    return table[np.ix_(*[letters] * table.ndim)]


@dataclass(frozen=True)
class Future:
    """What may follow a prefix. Two are equal if their tables, sizes and places are."""

    growth: Growth = field(compare=False)
    patterns: tuple[Word, ...] = field(compare=False)
    tables: tuple[Array, ...] = field(compare=False)
    size: int  # the number of live letters that are allowed now
    place: int | None  # as in the automaton by letter; ``None`` if it has no effect
    _content: bytes = field(init=False, repr=False)

    def __post_init__(self) -> None:
        content = b"".join(np.packbits(table).tobytes() for table in self.tables)
        object.__setattr__(self, "_content", bytes([len(self.tables[0])]) + content)

    @staticmethod
    def first(growth: Growth, patterns: tuple[Word, ...]) -> Future:
        """Return the future of the empty prefix, for patterns of at least two letters."""
        depth = max(map(len, patterns)) - 1
        tables = [np.zeros((depth + 1,) * length, bool) for length in range(1, depth + 1)]
        for pattern in patterns:
            if len(pattern) <= depth:
                tables[len(pattern) - 1] |= _spells(_words(depth + 1, len(pattern)), pattern)
        return Future(growth, patterns, _closed(tables), 1, -1)

    def _gain(self, letter: int) -> int:
        if self.place == -1:
            return self.growth.start
        return 1 if self.place is None else self.growth.earns(self.place, 2 * letter + 1)

    def after(self, letter: int) -> tuple[Future, dict[int, int]]:
        """Return the future after a letter, and the new number of each letter that stays live."""
        tables, count = list(self.tables), len(self.tables[0])
        for shorter, longer in enumerate(self.tables[1:]):
            tables[shorter] = tables[shorter] | longer[letter]
        for pattern in self.patterns:
            if len(pattern) > len(tables):
                tables[-1] = tables[-1] | _spells(
                    [np.array(letter), *_words(count, len(tables))], pattern
                )
        is_live = ~tables[0]
        tables = [_on(table, is_live.nonzero()[0]) for table in _closed(tables)]
        size, can_grow = int(is_live[: self.size].sum()), is_live[self.size :].any()
        for _ in range(self._gain(letter) if can_grow else 0):
            tables = [_resized(table, range(size, len(table)), 1, False) for table in tables]
            size += 1
        place = 2 * int(is_live[:letter].sum()) + int(is_live[letter])
        has_place = can_grow and not self.growth.always_earns
        later = Future(
            self.growth, self.patterns, tuple(tables), size, place if has_place else None
        )
        numbers = (is_live.cumsum() - 1).tolist()
        return later, {k: numbers[k] for k in range(self.size) if is_live[k]}

    def is_run(self, run: range, gaps: bool) -> bool:
        """Return whether some letters are allowed, lie on one side of the last, and are a run."""
        if run.start < 0 or run.stop > self.size:
            return False
        if self.place is not None and 2 * run.start < self.place < 2 * run.stop:
            return False
        return all(np.array_equal(table, _resized(table, run, 0, gaps)) for table in self.tables)

    def widened(self, run: range, gaps: bool) -> range:
        """Return a run with all the further letters that it can take in."""
        for down, up in (1, 0), (0, 1):
            while self.is_run(wider := range(run.start - down, run.stop + up), gaps):
                run = wider
        return run

    def resized(self, run: range, change: int, gaps: bool) -> Future:
        """Return the future with one letter more or one fewer in a run."""
        tables = [_resized(table, run, change, gaps) for table in self.tables]
        place = self.place
        if place is not None and place >= 2 * run.stop:
            place += 2 * change
        return replace(self, tables=tuple(tables), size=self.size + change, place=place)
