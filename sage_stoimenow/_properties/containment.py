"""
Whether a short word or a few arcs contain a pattern: backtracking that needs no tables.

EXAMPLES::

    sage: from sage_stoimenow._properties.containment import arcs_contain, word_contains
    sage: word_contains((0, 1, 0, 2), (0, 1, 2)), arcs_contain([(1, 3), (2, 4)], (4, 3, 2, 1))
    (True, False)
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from math import inf

from .._support.types import Word
from .arcs import of as arcs_of
from .shapes import neighbours

SHORT = 16  # the size up to which this beats the search with masks


def _completes(length: int, options: Callable[[int, int], Iterator[int]]) -> bool:
    """Return whether ``length`` choices can be made; each option yields where the next starts."""
    stack = [options(0, 0)]
    while stack:
        start = next(stack[-1], None)
        if start is None:
            stack.pop()
        elif len(stack) == length:
            return True
        else:
            stack.append(options(len(stack), start))
    return False


def word_contains(word: Sequence[int], pattern: Word) -> bool:
    """Return whether a subsequence compares as ``pattern``."""
    spare = len(word) - len(pattern)
    if spare < 0:
        return False
    nearest = neighbours(pattern)
    chosen = [*pattern, -inf, inf]

    def options(k: int, start: int) -> Iterator[int]:
        below, above = nearest[k]
        low, high = chosen[below], chosen[above]
        tried = set()  # the leftmost copy of a letter does all that a later one can
        for j in range(start, spare + k + 1):
            letter = word[j]
            if (low < letter < high or low == letter == high) and letter not in tried:
                tried.add(letter)
                chosen[k] = letter
                yield j + 1

    return _completes(len(pattern), options)


@lru_cache(maxsize=256)
def _end_neighbours(pattern: Word) -> list[tuple[int, int]]:
    return neighbours(tuple(end for arc in arcs_of(pattern) for end in arc))


def arcs_contain(arcs: Sequence[tuple[int, int]], pattern: Word) -> bool:
    """Return whether some of the sorted ``arcs`` lie as those of the involution ``pattern``."""
    spare = len(arcs) - len(pattern) // 2
    if spare < 0:
        return False
    nearest = _end_neighbours(pattern)
    chosen = [*pattern, -inf, inf]

    def options(k: int, start: int) -> Iterator[int]:
        (a, b), (c, d) = nearest[2 * k], nearest[2 * k + 1]
        for j in range(start, spare + k + 1):
            opener, closer = arcs[j]
            if opener > chosen[b]:
                return
            chosen[2 * k] = opener
            if chosen[a] < opener and chosen[c] < closer < chosen[d]:
                chosen[2 * k + 1] = closer
                yield j + 1

    return _completes(len(pattern) // 2, options)
