"""
The conditions that need no memory beyond a prefix's bound and last letter.

They are a given number of ascents, being primitive and being self-modified.

EXAMPLES:

With the bound 2 and the last letter 1, a primitive word may go on with 2, but not with 1::

    sage: from sage_stoimenow._enumeration.recurrences.table_classes import TableClass
    sage: [TableClass(primitive=True).extend((2, 1), letter, 5) for letter in (2, 1)]
    [(3, 2), None]
"""

from __future__ import annotations

from math import inf
from typing import NamedTuple

from ..states.carried import ASCENTS, LOW_ASCENTS, REPEATS
from ..states.conditions import Condition, Equals
from ..states.growth import ASCENT, Growth

Prefix = tuple[int, int]  # its bound and its last letter
EMPTY_PREFIX = (0, -1)


class TableClass(NamedTuple):
    """A growth law with such conditions. It has no dead ends, and tables of its own."""

    growth: Growth = ASCENT
    ascents: int | None = None
    primitive: bool = False
    self_modified: bool = False

    @staticmethod
    def of(growth: Growth, conditions: tuple[Condition, ...]) -> TableClass | None:
        """Return the class that says the same as ``conditions``, if there is one."""
        found = TableClass(growth)
        ascents_earn = growth == Growth(start=growth.start)
        for condition in conditions:
            if condition == Equals(REPEATS, 0):
                found = found._replace(primitive=True)
            elif condition == Equals(LOW_ASCENTS, 0) and growth == ASCENT:
                found = found._replace(self_modified=True)
            elif isinstance(condition, Equals) and condition.statistic == ASCENTS and ascents_earn:
                if condition.wanted < 0 or found.ascents not in (None, condition.wanted):
                    return None
                found = found._replace(ascents=condition.wanted)
            else:
                return None
        return found

    def _most_letters(self, bound: int, last: int, ascents: int) -> int:
        """Return how many can follow in a primitive word, which falls to 0 and rises to the top."""
        return last + ascents * (2 * bound + ascents + 1) // 2

    @property
    def longest(self) -> float:
        """Return the length of the longest word, which may be infinite."""
        if self.ascents is None or not self.primitive:
            return inf
        return 1 + self._most_letters(self.growth.start, 0, self.ascents)

    def extend(self, prefix: Prefix, letter: int, left: int) -> Prefix | None:
        """Append ``letter``; return ``None`` unless ``left`` more letters can follow."""
        bound, last = prefix
        if last < 0:
            bound = self.growth.start
        elif self.primitive and letter == last:
            return None
        elif self.growth.earns(last, letter):
            if self.self_modified and letter < bound:
                return None
            bound += 1
        if self.ascents is not None:
            needed = self.growth.start + self.ascents - bound
            if not 0 <= needed <= left:
                return None
            if self.primitive and left > self._most_letters(bound, letter, needed):
                return None
        return bound, letter
