"""
Carried statistics: what each remembers of a prefix, and what each letter adds.

A statistic is *carried* if a little memory is enough to update it letter by letter. The engine
then sums it over a whole family without visiting any element.

It is told of each letter by a :class:`Step`. The automaton by letter renumbers the letters that are
still live, but only as far as the statistics allow. So each of them says what it needs to know.

EXAMPLES:

The largest letter remembers itself. After a largest letter 1, the letter 3 adds 2::

    sage: from sage_stoimenow._enumeration.states.carried import LARGEST_LETTER, RISE, Step
    sage: LARGEST_LETTER.after(1, Step(3, RISE, is_zero=False, is_top=False, dropped=0))
    (3, 2)

A step to live letter number 3 that drops the letters 0 and 2 leaves one live letter below it::

    sage: Step(3r, RISE, is_zero=False, is_top=True, dropped=0b101r).renumbered(3r)
    1
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from enum import Enum
from math import inf
from typing import Any, ClassVar, NamedTuple

from ..._properties import kernels

FIRST, FALL, LEVEL, RISE = "first", "fall", "level", "rise"  # a letter against the one before


class Needs(Enum):
    """How much a statistic needs to know of a step."""

    DIRECTION = 0
    ZERO = 1  # whether the letter is 0
    TOP = 2  # whether it is the greatest allowed, and its order among the live letters
    ORDER = 3  # how it compares with any earlier letter
    VALUE = 4  # the letter itself, so that nothing is renumbered


class Step(NamedTuple):
    """One letter, by its number among the live letters."""

    letter: int
    direction: str
    is_zero: bool
    is_top: bool
    dropped: int  # the mask of the letters that this step drops
    gain: int = 0  # how much the bound rises
    guess: bool = False  # for a condition that guesses, each letter is tried both ways

    def renumbered(self, count: int) -> int:
        """Return how many of the first ``count`` live letters stay live."""
        return count - (self.dropped & ((1 << count) - 1)).bit_count()


@dataclass(frozen=True)
class Carried:
    """
    A statistic that is the sum of what its letters add, and of ``at_end``; none is negative.

    EXAMPLES:

    An ascent adds 1 to the number of ascents, and nothing has to be remembered::

        sage: from sage_stoimenow._enumeration.states.carried import ASCENTS
        sage: from sage_stoimenow._enumeration.states.carried import RISE, Step
        sage: ASCENTS.after(ASCENTS.start, Step(1, RISE, False, True, 0))
        (None, True)
    """

    needs: ClassVar[Needs] = Needs.VALUE
    start: ClassVar[Hashable] = None  # the memory of the empty prefix
    reads_last: ClassVar[bool] = False  # whether ``at_end`` looks at the last letter
    is_costly: ClassVar[bool] = False  # whether visiting the words may be the cheaper way
    counts_skips: ClassVar[bool] = False  # whether it is 0 just when new letters come in order

    @property
    def kernel(self) -> kernels.Kernel | None:
        """Return the same statistic as a loop over a whole word, if there is one."""
        return _KERNELS.get(self)

    @property
    def author(self) -> str | None:
        """Return the name of the user's function, if the memories are its own."""
        return None

    def after(self, memory: Any, step: Any, /) -> tuple[Hashable, int]:
        """Return the next memory, and what the letter adds."""
        return memory, 0

    def at_end(self, memory: Any, last: int) -> int:
        """Return what is added when the word ends, in the letter ``last``."""
        return 0

    def most_to_come(self, memory: Any, left: int) -> float:
        """Return a bound on what ``left`` more letters and the end can add."""
        return inf

    def letters_within(self, memory: Any, value: int) -> int | None:
        """Return how many live letters are all that a word with this value can use, if known."""
        return None

    def tells(self, direction: str) -> Hashable:
        """Return a key that two directions share only if they are treated alike."""
        return direction

    def noun(self, memory: Any) -> str:
        """Return what it counts, in the plural. Only one that labels can follow needs this."""
        raise NotImplementedError

    def up_to(self, value: int | None) -> Carried:
        """Return a statistic that agrees with this one up to any ``value``, and else exceeds it."""
        return self


@dataclass(frozen=True)
class LetterCount(Carried):
    """The number of letters of some kind."""

    def most_to_come(self, memory: Any, left: int) -> float:
        return left


@dataclass(frozen=True)
class Steps(LetterCount):
    """The number of steps in some directions."""

    directions: frozenset[str]
    needs = Needs.DIRECTION

    def after(self, memory: None, step: Step) -> tuple[None, int]:
        return None, step.direction in self.directions

    def tells(self, direction: str) -> bool:
        return direction in self.directions

    def noun(self, memory: None) -> str:
        names = {RISE: "ascents", FALL: "descents", LEVEL: "equal neighbours"}
        return " and ".join(name for key, name in names.items() if key in self.directions)


@dataclass(frozen=True)
class Zeros(LetterCount):
    """The number of zeros."""

    needs = Needs.ZERO

    def after(self, memory: None, step: Step) -> tuple[None, int]:
        return None, step.is_zero

    def noun(self, memory: None) -> str:
        return "zeros"

    def tells(self, direction: str) -> None:
        return None


@dataclass(frozen=True)
class LowAscents(LetterCount):
    """The ascents to a letter below its bound. A sequence is self-modified if it has none."""

    needs = Needs.TOP

    def after(self, memory: None, step: Step) -> tuple[None, int]:
        return None, step.direction == RISE and not step.is_top

    def tells(self, direction: str) -> bool:
        return direction == RISE

    def noun(self, memory: None) -> str:
        return "ascents to a letter below its bound"


@dataclass(frozen=True)
class LastLetter(Carried):
    """The last letter."""

    reads_last = True

    def at_end(self, memory: None, last: int) -> int:
        return last

    def tells(self, direction: str) -> None:
        return None


@dataclass(frozen=True)
class LargestLetter(Carried):
    """The largest letter, which is also what it remembers."""

    start = 0

    def after(self, memory: int, step: Step) -> tuple[int, int]:
        return max(memory, step.letter), max(step.letter - memory, 0)

    def letters_within(self, memory: int, value: int) -> int:
        return value + 1

    def tells(self, direction: str) -> None:
        return None


@dataclass(frozen=True)
class Summands(Carried):
    """The number of summands, for the growth of ascent sequences.

    A summand starts at each letter that meets its bound, unless a smaller letter follows.
    The memory has the number of live letters below each such start. A start with none is safe.
    """

    most: int | None = None  # later starts are forgotten, as they go before any earlier one
    needs = Needs.TOP
    start = (0, ())  # the number of safe starts, if there is a ``most``; and the others

    def after(self, memory: tuple[int, tuple[int, ...]], step: Step) -> tuple[Hashable, int]:
        safe, starts = memory
        kept = [below for below in starts if below <= step.letter]
        if step.is_top:
            kept.append(step.letter)
        kept = [step.renumbered(below) for below in kept]
        if self.most is not None:
            del kept[self.most - safe :]
        saved = kept.count(0)
        return (0 if self.most is None else safe + saved, tuple(kept[saved:])), saved

    def at_end(self, memory: tuple[int, tuple[int, ...]], last: int) -> int:
        return len(memory[1])

    def tells(self, direction: str) -> None:
        return None

    def most_to_come(self, memory: tuple[int, tuple[int, ...]], left: int) -> float:
        return len(memory[1]) + left

    def up_to(self, value: int | None) -> Summands:
        return Summands(None if value is None else value + 1)


ASCENTS = Steps(frozenset([RISE]))
DESCENTS = Steps(frozenset([FALL]))
REPEATS = Steps(frozenset([LEVEL]))
WEAK_ASCENTS = Steps(frozenset([LEVEL, RISE]))
CHANGES = Steps(frozenset([FALL, RISE]))
ZEROS = Zeros()
LOW_ASCENTS = LowAscents()
LAST_LETTER = LastLetter()
LARGEST_LETTER = LargestLetter()
SUMMANDS = Summands()

_KERNELS: dict[Carried, kernels.Kernel] = {
    ZEROS: kernels.zeros,
    LOW_ASCENTS: kernels.low_ascents,
    LAST_LETTER: kernels.last,
    LARGEST_LETTER: kernels.largest,
    SUMMANDS: kernels.summands,
}
for _steps in ASCENTS, DESCENTS, REPEATS, WEAK_ASCENTS, CHANGES:
    _KERNELS[_steps] = kernels.steps(*(int(d in _steps.directions) for d in (FALL, LEVEL, RISE)))
