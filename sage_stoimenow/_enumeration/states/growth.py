"""
Growth laws: which letters may follow a prefix.

EXAMPLES:

In an ascent sequence, each ascent raises the bound on the later letters::

    sage: from sage_stoimenow._enumeration.states.growth import ASCENT
    sage: ASCENT.bounds((0, 1, 0, 2, 2)), ASCENT.first_excess((0r, 1r, 0r, 3r))
    ([0, 1, 2, 2, 3], 3)
"""

from dataclasses import dataclass

from ..._support.types import Word

_ANY_FALL = -(1 << 40)  # a shift with which every step earns


@dataclass(frozen=True)
class Growth:
    """
    The first letter is 0, and each later one lies between 0 and a bound.

    The bound is ``start`` at first, and rises by 1 with each step that *earns*. After the
    letter `a`, the letters from `a +` ``shift`` up earn; or, if not ``upward``, those below.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.states.growth import Growth
        sage: Growth(shift=0).bounds((0, 0, 2, 1))
        [0, 1, 2, 3]
    """

    start: int = 1
    shift: int = 1
    upward: bool = True

    def earns(self, last: int, letter: int) -> bool:
        """Return whether the step from ``last`` to ``letter`` raises the bound."""
        return (letter >= last + self.shift) == self.upward

    @property
    def compares_only(self) -> bool:
        """Return whether earning depends only on which of two letters is greater."""
        return self.shift in (0, 1) or self.always_earns

    @property
    def always_earns(self) -> bool:
        """Return whether every step raises the bound."""
        return self.upward and self.shift <= _ANY_FALL

    def up_to(self, n: int) -> "Growth":
        """Return the simplest law with the same words up to the length ``n``."""
        deepest_fall = self.height(n) - 3  # of the steps that some letter follows
        is_never_reached = self.upward and self.shift < 0 and deepest_fall + self.shift <= 0
        return Growth(self.start, _ANY_FALL) if is_never_reached else self

    def height(self, n: int) -> int:
        """Return a number that exceeds every letter in the words of length ``n``."""
        return n + self.start - 1

    def bounds(self, word: Word) -> list[int]:
        """Return the greatest letter allowed at each position."""
        bounds = [0, self.start]
        for last, letter in zip(word, word[1:-1]):
            bounds.append(bounds[-1] + self.earns(last, letter))
        return bounds[: len(word)]

    def first_excess(self, word: Word) -> int | None:
        """Return the first index whose letter is not allowed, or ``None``."""
        if word and word[0]:
            return 0
        bound, shift, upward = self.start, self.shift, self.upward
        last = 0
        for index, letter in enumerate(word[1:], 1):
            if not 0 <= letter <= bound:
                return index
            if (letter >= last + shift) is upward:  # earns(), inlined for long words
                bound += 1
            last = letter
        return None


ASCENT = Growth()
INVERSION = Growth(shift=_ANY_FALL)
