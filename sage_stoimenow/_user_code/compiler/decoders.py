"""
The layouts once more, as loops for Numba. They sort by counting, which suits short rows.

EXAMPLES:

The letters of a word are its own row, so nothing is compiled for them::

    sage: from sage_stoimenow._user_code.compiler.decoders import Layout, rows
    sage: rows(Layout.WORD, next(AscentSequences(2).arrays())).tolist()
    [[0, 0], [0, 1]]
"""

from functools import cache
from typing import Any

import numpy as np

from ..._bijections.conversions import Layout
from ..._support.types import Array

_CHUNK = 2000  # rows; not a power of two, whose columns would collide in the cache


def _ends(block: Array, hats: Array, rights: Array, highest: Array, column: Array) -> None:
    """Modify ``hats`` and fill in the right ends, position by position for all words.

    At first ``hats`` has the words and a last row above all letters, and ``rights`` has -1.
    """
    n, count = block.shape
    for j in range(1, n):
        before, letter = block[j - 1], block[j]
        for i in range(j):
            hat = hats[i]
            for r in range(count):
                hat[r] += (before[r] < letter[r]) & (hat[r] >= letter[r])
    for j in range(n + 1):  # the nearest greater letter fixes the right end
        letter = hats[j]
        for r in range(count):
            column[r] = min(letter[r], highest[r])
            highest[r] = max(letter[r], highest[r])
        for i in range(j):
            hat, right = hats[i], rights[i]
            for r in range(count):
                right[r] += ((right[r] < 0) & (hat[r] < letter[r])) * (column[r] + 1)


def _places(keys: Array, places: Array) -> None:
    """Add to each item's place the number of items before it by their keys, ties by index."""
    n, count = keys.shape
    for i in range(n):
        for j in range(i):
            earlier, later, first, second = keys[j], keys[i], places[j], places[i]
            for r in range(count):
                second[r] += earlier[r] <= later[r]
            for r in range(count):
                first[r] += earlier[r] > later[r]


def _apart(lefts: Array, rights: Array, openers: Array, closers: Array) -> None:
    """Move each opener past the closers before it, and each closer back past the later openers."""
    n, count = lefts.shape
    for i in range(n):
        for j in range(n):
            left, right, opener, closer = lefts[i], rights[j], openers[i], closers[j]
            for r in range(count):
                opener[r] += right[r] < left[r]
            for r in range(count):
                closer[r] -= right[r] < left[r]


def _scatter(places: Array, values: Array, offset: int, rows: Array) -> None:
    for r in range(len(rows)):
        for i in range(len(places)):
            rows[r, np.uint64(places[i, r] + offset)] = values[i, r]


@cache
def _compiled(function: Any) -> Any:
    from numba import njit

    return njit(nogil=True)(function)


def rows(layout: Layout, block: Array) -> Array:
    """Return what ``layout.rows(block)`` does, as ``int16`` unless it is the block itself."""
    if layout is Layout.WORD:
        return block
    if len(block) > _CHUNK:  # stay within the processor's cache
        starts = range(0, len(block), _CHUNK)
        return np.concatenate([rows(layout, block[k : k + _CHUNK]) for k in starts])
    place, scatter = _compiled(_places), _compiled(_scatter)
    words, (count, n) = np.ascontiguousarray(block.T), block.shape
    hats, ends = np.vstack([words, np.full(count, 127, np.int8)]), np.full_like(words, -1)
    _compiled(_ends)(words, hats, ends, *np.zeros((2, count), np.int8))
    lefts, rights = hats[:n].astype(np.int16), ends.astype(np.int16)
    if layout is Layout.MODIFIED:
        return np.ascontiguousarray(lefts.T)
    first = np.zeros((n, count), np.int16)
    result = np.empty((count, n if layout is Layout.PERMUTATION else 2 * n), np.int16)
    if layout is Layout.PERMUTATION:
        positions = np.arange(1, n + 1, dtype=np.int16)[:, None].repeat(count, axis=1)
        place(lefts * 128 - positions, first)
        scatter(first, positions, 0, result)
        return result
    place(lefts * 128 + rights, first)
    if layout is Layout.INTERVALS:
        scatter(first, lefts, 0, result)
        scatter(first, rights, n, result)
        return result
    second = np.full((n, count), n, np.int16)
    place(rights * 128 + lefts, second)
    _compiled(_apart)(lefts, rights, first, second)
    scatter(first, second + 1, 0, result)
    scatter(second, first + 1, 0, result)
    return result
