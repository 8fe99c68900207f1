"""Whether a few arcs contain a pattern. It needs no tables, so it suits a search's small steps."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from math import inf

from .._statistics.arcs import of as arcs_of
from .._support.types import Word
from .shapes import neighbours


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
