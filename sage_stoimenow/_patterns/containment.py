"""Whether one word or matching contains a pattern, by backtracking."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from math import inf

from .._statistics.arcs import of as arcs_of
from .._support.types import Word


def standardize(word: Sequence[int]) -> Word:
    """Return the word on 0, 1, 2, ... whose letters compare as those of ``word`` do."""
    rank = {letter: k for k, letter in enumerate(sorted(set(word)))}
    return tuple(rank[letter] for letter in word)


@lru_cache(maxsize=256)
def neighbours(pattern: Word) -> list[tuple[int, int]]:
    """Return the places of the nearest earlier values weakly below and above each letter.

    The places -2 and -1 stand for minus and plus infinity.
    """
    values: list[int] = []
    places = [-2, -1]
    result = []
    for place, letter in enumerate(pattern):
        k = bisect_right(values, letter)
        result.append((places[k], places[k] if k and values[k - 1] == letter else places[k + 1]))
        values.insert(k, letter)
        places.insert(k + 1, place)
    return result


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


def word_contains(word: Sequence[int], pattern: Word, anchored: bool = False) -> bool:
    """
    Return whether a subsequence compares as ``pattern``; if ``anchored``, from the first letter.

    EXAMPLES::

        sage: from sage_stoimenow._patterns.containment import word_contains
        sage: word_contains((0, 1, 2, 1), (0, 1, 0)), word_contains((0, 1, 2, 0), (1, 0, 0))
        (True, False)
    """
    spare = len(word) - len(pattern)
    if spare < 0:
        return False
    nearest = neighbours(pattern)
    chosen = [*pattern, -inf, inf]

    def options(k: int, start: int) -> Iterator[int]:
        below, above = nearest[k]
        low, high = chosen[below], chosen[above]
        tried = set()  # the leftmost copy of a letter does all that a later one can
        for j in range(start, 1 if anchored and k == 0 else spare + k + 1):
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
