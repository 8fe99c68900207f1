"""Pattern avoidance for the elements that have patterns."""

from typing import Any

from .._input import patterns
from .._support import limits
from .._support.types import Word
from .element import FishburnElement


class PatternElement(FishburnElement):
    """An element with patterns. A family supplies ``_read_pattern`` and ``_contains``."""

    @staticmethod
    def _read_pattern(data: Any) -> Word:
        raise NotImplementedError

    @classmethod
    def _read_patterns(cls, data: Any) -> tuple[Word, ...]:
        return patterns.several(cls._read_pattern, data)

    def _contains(self, pattern: Word) -> bool:
        raise NotImplementedError

    def avoids(self, pattern: Any) -> bool:
        """
        Return whether ``pattern`` does not occur.

        INPUT:

        - ``pattern`` -- for a sequence, a word that may repeat letters and skips none,
          from 0 or from 1; for a permutation, a permutation; for a matching, any perfect
          matching, which occurs if some arcs lie as its arcs do

        Text may hold several patterns, as in ``'201, 210'``. For a pattern of size `k` the
        worst case takes `O(n^{k-1})` steps, and the search is refused after five million.

        EXAMPLES::

            sage: x = AscentSequence([0, 1, 2, 0, 1])
            sage: x.avoids("201"), x.avoids([0, 0, 0])
            (False, True)
            sage: FishburnPermutation("61832547").avoids("3412")
            False
            sage: StoimenowMatching("351624").avoids([(1, 4), (2, 3)])
            True
        """
        limits.AVOIDS.check(self.size())
        if isinstance(pattern, str):
            return not any(map(self._contains, patterns.several(self._read_pattern, pattern)))
        return not self._contains(patterns.one(self._read_pattern, pattern))
