"""
What a condition or a carried statistic is told about each new letter.

The automaton by letter renumbers the letters that are still live. It does so only as far as the
statistics allow, so each of them says what it needs to know.

EXAMPLES:

A step to live letter number 3 that retires the letters 0 and 2 leaves one live letter below it::

    sage: from sage_stoimenow._enumeration.states.steps import RISE, Step
    sage: Step(3r, RISE, is_zero=False, is_top=True, retired=0b101r).renumbered(3r)
    1
"""

from enum import Enum
from typing import NamedTuple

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
    retired: int  # the mask of the letters that this step retires
    gain: int = 0  # how much the bound rises
    guess: bool = False  # for a condition that guesses, each letter is tried both ways

    def renumbered(self, count: int) -> int:
        """Return how many of the first ``count`` live letters stay live."""
        return count - (self.retired & ((1 << count) - 1)).bit_count()
