"""
Vincular patterns in permutations, tested on a whole block of them at once.

A later value may separate two adjacent entries, so a prefix cannot be refused for these.

EXAMPLES:

The permutations of size 3 are 321, 213, 312, 132 and 123. The second contains 21-3::

    sage: test = FishburnPermutations(avoiding="21-3")._language.pattern_test
    sage: test(next(AscentSequences(3).arrays())).tolist()
    [True, False, True, True, True]
"""

from dataclasses import dataclass

import numpy as np

from .._bijections import conversions
from .._support.types import Array
from .shapes import Shape, neighbours


def _contain(columns: Array, shape: Shape) -> Array:
    """Return which of the words, given by their columns, contain the pattern."""
    spare, nearest = len(columns) - len(shape.entries), neighbours(shape.entries)
    found = np.zeros(columns.shape[1], bool)
    stack: list[tuple[tuple[int, ...], Array]] = [((), ~found)]
    while stack:
        chosen, matches = stack.pop()
        k, start = len(chosen), chosen[-1] + 1 if chosen else 0
        if k == len(shape.entries):
            found |= matches
        elif (matches > found).any():
            below, above = nearest[k]
            for place in range(start, spare + k + 1)[: 1 if shape.glued >> k & 1 else None]:
                still = (
                    matches & (columns[chosen[below]] < columns[place]) if below >= 0 else matches
                )
                still = still & (columns[place] < columns[chosen[above]]) if above >= 0 else still
                stack.append(((*chosen, place), still))
    return found


@dataclass(frozen=True)
class PermutationTest:
    """Passes the ascent sequences whose Fishburn permutations avoid some patterns."""

    shapes: tuple[Shape, ...]

    def __call__(self, block: Array) -> Array:
        columns = np.ascontiguousarray(conversions.block_to_permutations(block).T)
        return ~np.any([_contain(columns, shape) for shape in self.shapes], axis=0)
