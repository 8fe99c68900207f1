"""
The rows that stand for elements in ``arrays()``, and how each comes from an ascent sequence.

EXAMPLES::

    sage: from sage_stoimenow._bijections.layouts import Layout
    sage: Layout.PERMUTATION.rows(next(AscentSequences(2).arrays())).tolist()
    [[2, 1], [1, 2]]
"""

from collections.abc import Callable
from enum import Enum

import numpy as np

from .._support.types import Array
from . import conversions


class Layout(Enum):
    """A kind of row."""

    WORD = "the encoding word itself"
    MODIFIED = "the modified sequence"
    PERMUTATION = "the values"
    INVOLUTION = "the partners of the points"
    INTERVALS = "the left ends of the sorted intervals, and then their right ends"

    def rows(self, block: Array) -> Array:
        """Return the row for each word of a block."""
        return _CONVERSIONS[self](block)


_CONVERSIONS: dict[Layout, Callable[[Array], Array]] = {
    Layout.WORD: np.asarray,
    Layout.MODIFIED: conversions.block_to_modified,
    Layout.PERMUTATION: conversions.block_to_permutations,
    Layout.INVOLUTION: conversions.block_to_involutions,
    Layout.INTERVALS: lambda block: np.hstack(conversions.block_to_intervals(block)).astype(
        block.dtype
    ),
}
