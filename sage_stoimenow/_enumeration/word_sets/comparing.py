"""
Find the first word of one set that another lacks.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.word_sets.comparing import first_missing
    sage: every = AscentSequences(3)._word_set()
    sage: some = AscentSequences(3, avoiding="010")._word_set()
    sage: first_missing(every, some), first_missing(some, every)
    ((0, 1, 0), None)
"""

from collections.abc import Iterator

import numpy as np

from ..._support.progress import track
from ..._support.types import Array, Word
from . import listing
from .word_set import WordSet

_ROWS = 1 << 16


def _keys(block: Array, is_wide: bool) -> Array:
    """Return each row as one string of bytes, so that they are sorted as the words are."""
    rows = np.ascontiguousarray(block, ">i4" if is_wide else np.int8)
    return rows.view(f"S{rows.itemsize * rows.shape[1]}").ravel()


def _blocks(word_set: WordSet) -> Iterator[Array]:
    return listing.gathered(word_set.blocks(_ROWS), _ROWS)


def first_missing(word_set: WordSet, other: WordSet) -> Word | None:
    """Return the first word that ``other`` lacks, by listing both sets side by side."""
    is_wide = max(word_set.height, other.height) > np.iinfo(np.int8).max
    others = _blocks(other)
    seen = np.zeros(0, "S1")
    for block in track(_blocks(word_set), "members compared", word_set.estimate(), len):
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


def first_outside_part(word_set: WordSet, part: WordSet) -> Word:
    """Return the first word outside the proper subset ``part``, without any listing.

    Up to that word the two have the same ranks, and from there on they never do.
    """
    low, high = 0, part.count()
    while low < high:
        middle = (low + high) // 2
        if word_set.unrank(middle) == part.unrank(middle):
            low = middle + 1
        else:
            high = middle
    return word_set.unrank(low)
