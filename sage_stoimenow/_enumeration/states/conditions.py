"""
Conditions: what each remembers of a prefix, and which letters it forbids.

A condition on a statistic keeps that statistic's total so far. Patterns are conditions of another
kind, a :class:`Tracker`, as they can also drop letters for good.

EXAMPLES:

With exactly one zero wanted, the first zero is taken and the second forbidden::

    sage: from sage_stoimenow._enumeration.states.carried import ZEROS
    sage: from sage_stoimenow._enumeration.states.conditions import Equals
    sage: from sage_stoimenow._enumeration.states.carried import LEVEL, Step
    sage: one_zero, zero = Equals(ZEROS, 1), Step(0, LEVEL, True, False, 0)
    sage: total = one_zero.after(one_zero.start, zero); total
    Total(memory=None, added=1)
    sage: print(one_zero.after(total, zero))
    None
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..._support.types import Array, Word
from . import carried
from .carried import Carried, LetterCount, Needs, Step

_ANY_NUMBER = 1 << 30


class Total(NamedTuple):
    """A carried statistic part of the way through a word."""

    memory: Hashable
    added: int


@dataclass(frozen=True)
class Condition:
    """
    A condition on a carried statistic. This one forbids nothing, and only keeps the value.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.states.carried import LAST_LETTER
        sage: from sage_stoimenow._enumeration.states.conditions import Condition
        sage: last = Condition(LAST_LETTER)
        sage: last.accepts(last.start, 3), last.value(last.start, 3)
        (True, 3)
    """

    statistic: Carried
    guesses: ClassVar[bool] = False  # if so, it must accept each word under just one guess

    @property
    def start(self) -> Total:
        """Return the memory of the empty prefix."""
        return Total(self.statistic.start, 0)

    def after(self, total: Total, step: Step) -> Total | None:
        """Return the next memory, or ``None`` to forbid the letter."""
        memory, added = self.statistic.after(total.memory, step)
        return Total(memory, total.added + added)

    def value(self, total: Total, last: int) -> int:
        """Return the statistic of a word that ends here."""
        return total.added + self.statistic.at_end(total.memory, last)

    def accepts(self, total: Total, last: int) -> bool:
        """Return whether a word may end here."""
        return True

    def told(self, total: Total) -> str:
        """Return in words what the condition remembers, if anything."""
        return ""

    def has_hope(self, total: Total, left: int) -> bool:
        """Return ``False`` only if no word can end within ``left`` more letters."""
        return True

    def letters_taken(self, total: Total) -> int:
        """Return a number of live letters that is as good as any greater, now and later."""
        return _ANY_NUMBER

    @property
    def caps_letters(self) -> bool:
        """Return whether the condition may keep all letters below some number."""
        return False

    @property
    def allows_rearranging(self) -> bool:
        """Return whether two letters that have both been used may swap their roles."""
        return self.statistic.needs is Needs.DIRECTION

    @property
    def only_counts(self) -> bool:
        """Return whether the total is never looked at, and stays within the word's length."""
        return type(self) is Condition and isinstance(self.statistic, LetterCount)


@dataclass(frozen=True)
class Equals(Condition):
    """The statistic has a given value."""

    wanted: int

    def after(self, total: Total, step: Step) -> Total | None:
        memory, added = self.statistic.after(total.memory, step)
        return Total(memory, total.added + added) if total.added + added <= self.wanted else None

    def accepts(self, total: Total, last: int) -> bool:
        return self.value(total, last) == self.wanted

    def told(self, total: Total) -> str:
        return f"The number of {self.statistic.noun(total.memory)} is {total.added}."

    def has_hope(self, total: Total, left: int) -> bool:
        return total.added + self.statistic.most_to_come(total.memory, left) >= self.wanted

    def letters_taken(self, total: Total) -> int:
        return self.statistic.letters_within(total.memory, self.wanted) or _ANY_NUMBER

    @property
    def caps_letters(self) -> bool:
        return self.statistic in (
            carried.ASCENTS,
            carried.DESCENTS,
            carried.WEAK_ASCENTS,
            carried.CHANGES,
            carried.LARGEST_LETTER,
        )

    @property
    def allows_rearranging(self) -> bool:
        return super().allows_rearranging or (self.statistic.counts_skips and not self.wanted)


@dataclass(frozen=True)
class Positive(Condition):
    """The statistic is not 0."""

    def after(self, total: Total, step: Step) -> Total:
        memory, added = self.statistic.after(total.memory, step)
        return Total(memory, min(total.added + added, 1))

    def accepts(self, total: Total, last: int) -> bool:
        return self.value(total, last) > 0

    def told(self, total: Total) -> str:
        return f"The number of {self.statistic.noun(total.memory)} is {'not ' * total.added}0."


def after_all(
    conditions: tuple[Condition, ...], totals: tuple[Total, ...], step: Any
) -> tuple[Total, ...]:
    """Return the totals after a step; or none at all, if some condition forbids it."""
    found = []
    for condition, total in zip(conditions, totals):
        if (later := condition.after(total, step)) is None:
            return ()
        found.append(later)
    return tuple(found)


def reset(totals: tuple[Total, ...], count: int) -> tuple[tuple[Total, ...], Word]:
    """Return the totals with the first few set back to 0, and what those had added up."""
    first, rest = totals[:count], totals[count:]
    return (*(Total(t.memory, 0) for t in first), *rest), tuple(int(t.added) for t in first)


class Tracker(ABC):
    """
    A condition that drops letters. A set of them is a mask, negative if it is infinite.

    EXAMPLES:

    To avoid 01, the letter 0 drops all greater letters. That mask is ...1110 in binary::

        sage: tracker = AscentSequences(avoiding="01")._language.avoidance.tracker(True)
        sage: tracker.after(tracker.start, 0r, True, 9r)[1]
        -2
    """

    start: Hashable
    splits = False  # whether an earning step splits its own letter, or adds one at the top
    is_finite = False  # whether it may well leave only finitely many words
    longest = 0  # the memory depends on ``left`` only where that is below this number
    stepped = 0  # the unfinished occurrences that it has moved past a letter so far

    @abstractmethod
    def after(self, memory: Any, letter: int, earns: bool, left: int) -> tuple[Any, int] | None:
        """Return the next memory and the letters dropped, or ``None`` to forbid the letter.

        At most ``left`` letters follow. The memory numbers the letters that are still live.
        """

    def forbids(self, memories: list[Any], owners: Array, letters: Array, earns: bool) -> Array:
        """Return for many letters whether :meth:`after` forbids each, after its owner's memory."""
        return np.zeros(len(letters), bool)

    def rearranged(self, memory: Any, cut: int) -> Hashable | None:
        """Return a standard memory with as many completions, or ``None`` if none is known.

        Nothing else watches more than whether a letter is among the first ``cut``.
        """
        return None


class NoPatterns(Tracker):
    """The tracker that forbids nothing."""

    start = None

    def after(self, memory: None, letter: int, earns: bool, left: int) -> tuple[None, int]:
        return None, 0
