"""
The automaton that builds a word letter by letter. Its paths come in lexicographic order.

Patterns *drop* letters for good. The others are *live*, and are numbered 0, 1, 2, ... afresh
after each move, so that more prefixes reach the same state. The *place* of a state says where the
last letter lies: `2k + 1` for live letter number `k`, and `2k` for a dropped letter just below
that one. The place only cuts the next letters into a few ranges, such as falls and rises.
Where one range is enough, as in inversion sequences, the place is always 0.

EXAMPLES:

In a sequence that avoids 00, each letter drops itself. After 0, just one live letter is
allowed, and after 0, 1 the same holds again::

    sage: automaton = AscentSequences(avoiding="00")._language.by_letter()
    sage: (_, after_0), = automaton.moves(automaton.start, 9r)
    sage: (choice, after_01), = automaton.moves(after_0, 8r)
    sage: choice, after_01[0].size, after_01 == after_0
    (Letter(number=0, gain=1, dropped=1), 1, True)
"""

from collections.abc import Hashable, Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ..._support import limits
from ..._support.types import Array, Word
from ..states.carried import FALL, FIRST, LEVEL, RISE, Carried, Needs, Step
from ..states.conditions import Condition, NoPatterns, Total, after_all, reset
from ..states.growth import Growth
from ..states.trackers import Avoidance
from .automaton import UNBOUNDED, Automaton, State
from .spelling import Play, Spelling

NO_PLACE = -1  # of the empty prefix
_STEPPED_PER_STEP = 10  # unfinished occurrences
_new = tuple.__new__  # skips the slow constructor of a named tuple


class Memory(NamedTuple):
    """All that a prefix remembers, apart from the place of its last letter."""

    size: int  # the number of live letters that are allowed now
    patterns: Hashable  # the tracker's memory
    totals: tuple[Total, ...]  # those of the conditions
    has_zero: bool  # whether the letter 0 is live, if that is watched
    has_top: bool  # the same for the greatest letter allowed


class Letter(NamedTuple):
    """The choice of a move."""

    number: int  # among the live letters
    gain: int  # how much the bound rises
    dropped: int  # a mask


class LetterRange(NamedTuple):
    """Next letters that are treated alike: from ``start`` to before ``stop``, at the place + 1."""

    direction: str
    gain: int
    start: Array
    stop: Array
    guess: bool = False


@lru_cache(maxsize=64)
def _ranges(growth: Growth, statistics: tuple[Carried, ...], letters: int) -> list[LetterRange]:
    """Return the fewest ranges that tell apart whatever the growth and the statistics do."""
    places = np.arange(NO_PLACE, 2 * letters + 4)
    below, up_to = places // 2, (places + 1) // 2
    near = np.maximum(below + max(growth.shift, -len(places)), 0)  # falls from here count as rises
    upper, lower = int(growth.upward), int(not growth.upward)  # the gains
    far_falls = LetterRange(FALL, lower, np.zeros_like(below), np.minimum(near, below))
    finest = [
        *([] if growth.always_earns else [far_falls]),
        *([LetterRange(FALL, upper, near, below)] if growth.shift < 0 else []),
        LetterRange(LEVEL, upper if growth.shift < 1 else lower, below, up_to),
        LetterRange(RISE, upper, up_to, np.full_like(below, UNBOUNDED)),
    ]

    def treatment(span: LetterRange) -> Hashable:
        return span.gain, *(statistic.tells(span.direction) for statistic in statistics)

    groups = (list(group) for _, group in groupby(finest, treatment))
    return [group[0]._replace(stop=group[-1].stop) for group in groups]


class ByLetter(Automaton):
    """
    The words of a growth law that meet some conditions and avoid some patterns.

    EXAMPLES:

    With exactly one zero wanted, the second letter has to be 1::

        sage: automaton = AscentSequences(number_of_zeros=1)._language.by_letter()
        sage: (_, state), = automaton.moves(automaton.start, 5r)
        sage: [letter.number for letter, _ in automaton.moves(state, 4r)]
        [1]
    """

    def __init__(
        self, growth: Growth, conditions: tuple[Condition, ...], avoidance: Avoidance | None
    ) -> None:
        self.growth, self.conditions = growth, conditions
        needs = {condition.statistic.needs for condition in conditions}
        # Where letters split, the order of the live ones is not that of the word's own letters.
        is_order_lost = Needs.ORDER in needs and avoidance is not None and avoidance.splits
        renumbers = growth.compares_only and Needs.VALUE not in needs and not is_order_lost
        self.tracker = avoidance.tracker(renumbers) if avoidance else NoPatterns()
        self.lookahead = self.tracker.longest
        self.may_level_off = self.tracker.is_finite or any(c.caps_letters for c in conditions)
        self.watches_top = Needs.TOP in needs
        totals = tuple(condition.start for condition in conditions)
        first = Memory(1, self.tracker.start, totals, Needs.ZERO in needs, self.watches_top)
        self.start = first, NO_PLACE
        self.ignores_ranges = not conditions and not self.tracker.splits
        self.most_letters = limits.MERGED.most
        statistics = tuple(condition.statistic for condition in conditions)
        self._ranges = _ranges(growth, statistics, self.most_letters)
        self.reads_last = any(condition.statistic.reads_last for condition in conditions)
        self._guesses = any(condition.guesses for condition in conditions)
        self._has_places = len(self._ranges) > 1 or self.reads_last
        self.rearranges = (
            renumbers
            and all(condition.allows_rearranging for condition in conditions)
            and len(self._ranges) == (1 if growth.always_earns else 2)  # as few as the growth has
            and self.tracker.rearranged(self.tracker.start, 0) is not None
        )

    def ranges(self, at_start: bool) -> list[LetterRange]:
        """Return the ranges of the next letter, from the bottom."""
        spans = self._ranges
        if at_start:
            spans = [LetterRange(FIRST, self.growth.start, np.array([0]), np.array([1]))]
        return spans + [span._replace(guess=True) for span in spans] if self._guesses else spans

    def after(
        self, memory: Memory, letter: int, direction: str, gain: int, guess: bool, left: int
    ) -> tuple[State, int] | None:
        """Return the state after a live letter and the letters dropped; ``None`` if forbidden."""
        size, patterns, totals, has_zero, has_top = memory
        found = self.tracker.after(patterns, letter, gain > 0, left)
        if found is None:
            return None
        patterns, dropped = found
        if totals:
            is_zero, is_top = has_zero and letter == 0, has_top and letter == size - 1
            step = _new(Step, (letter, direction, is_zero, is_top, dropped, gain, guess))
            if not (totals := after_all(self.conditions, totals, step)):
                return None
        size += gain
        place = 2 * letter + 1
        if dropped:
            live = ~dropped
            has_zero = has_zero and live & 1 == 1
            has_top = has_top and live >> (size - 1) & 1 == 1
            size = (live & ((1 << size) - 1)).bit_count()
            live_below = (live & ((1 << letter) - 1)).bit_count()
            place = 2 * live_below + (live >> letter & 1)
        later = _new(Memory, (size, patterns, totals, has_zero, has_top))
        return (later, place if self._has_places else 0), dropped

    def moves(self, state: State, left: int) -> Iterator[tuple[Letter, State]]:
        memory, place = state
        for direction, gain, start, stop, guess in self.ranges(place == NO_PLACE):
            for letter in range(start[place + 1], min(stop[place + 1], memory.size)):
                found = self.after(memory, letter, direction, gain, guess, left)
                if found and (not memory.totals or self.has_hope(found[0][0], left)):
                    yield _new(Letter, (letter, gain, found[1])), found[0]

    def may_stop(self, state: State) -> bool:
        pairs = zip(self.conditions, state[0].totals)
        return all(condition.accepts(total, state[1] // 2) for condition, total in pairs)

    def values(self, state: State) -> Word:
        pairs = zip(self.conditions, state[0].totals)
        return tuple(condition.value(total, state[1] // 2) for condition, total in pairs)

    def has_hope(self, memory: Memory, left: int) -> bool:
        """Return ``False`` only if no word can end within ``left`` more letters."""
        pairs = zip(self.conditions, memory.totals)
        return all(condition.has_hope(total, left) for condition, total in pairs)

    def spelled(self, before: Spelling, letter: Letter) -> Spelling:
        """Return the live letters and the bound after a move."""
        return before.after(letter.number, letter.gain, self.tracker.splits, letter.dropped)

    def play(self, choice: Letter) -> Play:
        return Play((choice.number,), choice.gain, self.tracker.splits, choice.dropped)

    def outline(self, state: State) -> tuple[Hashable, int]:
        memory, place = state
        return state if self.watches_top else (memory._replace(size=0), place), memory.size

    def upkeep(self) -> int:
        return self.tracker.stepped // _STEPPED_PER_STEP

    def recurring(self, state: State, statistics: int) -> tuple[State, Word]:
        memory, place = state
        pairs = list(zip(self.conditions, memory.totals))
        if pairs and not self.watches_top and not self.tracker.splits:
            usable = (condition.letters_taken(total) for condition, total in pairs)
            memory = memory._replace(size=min(memory.size, *usable))
        if not statistics:
            return (memory, place), ()
        totals, added = reset(memory.totals, statistics)
        return (memory._replace(totals=totals), place), added

    def standard(self, state: State) -> State:
        """Return a state with equally many completions of each length, which many share."""
        memory, place = state
        if not self.rearranges or place == NO_PLACE:
            return state
        cut = (place + self.growth.shift) // 2 if self._has_places else 0
        patterns = self.tracker.rearranged(memory.patterns, cut)
        return _new(Memory, (memory.size, patterns, memory.totals, False, False)), 2 * cut
