"""
Find the first word of one tree that another lacks.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.word_sets.comparing import first_missing
    sage: every, some = AscentSequences(3)._tree(), AscentSequences(3, avoiding="010")._tree()
    sage: first_missing(every, some), first_missing(some, every)
    ((0, 1, 0), None)
"""

from collections.abc import Iterator

import numpy as np

from ..._support.progress import track
from ..._support.types import Array, Word
from . import listing
from .word_set import Tree

_ROWS = 1 << 16


def _keys(block: Array, is_wide: bool) -> Array:
    """Return each row as one string of bytes, so that they are sorted as the words are."""
    rows = np.ascontiguousarray(block, ">i4" if is_wide else np.int8)
    return rows.view(f"S{rows.itemsize * rows.shape[1]}").ravel()


def _blocks(tree: Tree) -> Iterator[Array]:
    return listing.gathered(tree.blocks(_ROWS), _ROWS)


def first_missing(tree: Tree, other: Tree) -> Word | None:
    """Return the first word of ``tree`` that is not in ``other``, by listing both side by side."""
    is_wide = max(tree.height, other.height) > np.iinfo(np.int8).max
    others = _blocks(other)
    seen = np.zeros(0, "S1")
    for block in track(_blocks(tree), "members compared", tree.estimate(), len):
        keys = _keys(block, is_wide)
        while len(keys):
            if not len(seen) or seen[-1] < keys[0]:
                if (more := next(others, None)) is None:
                    return tuple(block[0].tolist())
                seen = _keys(more, is_wide)
                continue
            covered = keys.searchsorted(seen[-1], "right")
            for row in np.flatnonzero(seen[seen.searchsorted(keys[:covered])] != keys[:covered])[
                :1
            ]:
                return tuple(block[row].tolist())
            block, keys = block[covered:], keys[covered:]
    return None


def first_outside_part(tree: Tree, part: Tree) -> Word:
    """Return the first word of ``tree`` outside its proper subset ``part``, without any listing.

    Up to that word the two have the same ranks, and from there on they never do.
    """
    low, high = 0, part.count()
    while low < high:
        middle = (low + high) // 2
        if tree.unrank(middle) == part.unrank(middle):
            low = middle + 1
        else:
            high = middle
    return tree.unrank(low)
