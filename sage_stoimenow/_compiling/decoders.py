"""The layouts once more, as loops for Numba. They sort by counting, which suits short rows."""

from functools import cache
from typing import Any

import numpy as np

from .._maps.layouts import Layout
from .._support.types import Array

_CHUNK = 4096


def _ends(block: Array, hats: Array, rights: Array) -> None:
    """Fill in the modified sequences and the right ends, position by position for all words."""
    n, count = block.shape
    highest = np.zeros(count, np.int8)
    for j in range(n):
        for r in range(count):
            hats[j, r] = block[j, r]
        for i in range(j):
            for r in range(count):
                hats[i, r] += (block[j - 1, r] < block[j, r]) & (hats[i, r] >= block[j, r])
    rights[:] = -1
    for j in range(n):
        for i in range(j):  # the nearest greater letter fixes the right end
            for r in range(count):
                is_fixed = (rights[i, r] < 0) & (hats[i, r] < hats[j, r])
                rights[i, r] = min(hats[j, r], highest[r]) if is_fixed else rights[i, r]
        for r in range(count):
            highest[r] = max(highest[r], hats[j, r])
    for i in range(n):
        for r in range(count):
            rights[i, r] = highest[r] if rights[i, r] < 0 else rights[i, r]


def _places(first: Array, second: Array, other: Array, slack: int, places: Array) -> None:
    """Count for each item those before it by two keys, and those with ``other < first + slack``."""
    n, count = first.shape
    places[:] = 0
    for i in range(n):
        for j in range(n):
            for r in range(count):
                a, b = first[j, r], first[i, r]
                is_before = (a < b) | ((a == b) & (second[j, r] < second[i, r] + (j < i)))
                places[i, r] += np.int16(is_before) + np.int16(other[j, r] < b + slack)


def _scatter(places: Array, values: Array, offset: int, rows: Array) -> None:
    for r in range(len(rows)):
        for i in range(len(places)):
            rows[r, places[i, r] + offset] = values[i, r]


@cache
def _compiled() -> tuple[Any, Any, Any]:
    from numba import njit

    ends, places, scatter = (njit(nogil=True)(f) for f in (_ends, _places, _scatter))
    return ends, places, scatter


def rows(layout: Layout, block: Array) -> Array:
    """Return what ``layout.rows(block)`` does, as ``int16`` unless it is the block itself."""
    if layout is Layout.WORD:
        return block
    if len(block) > _CHUNK:  # stay within the processor's cache
        starts = range(0, len(block), _CHUNK)
        return np.concatenate([rows(layout, block[k : k + _CHUNK]) for k in starts])
    ends, place, scatter = _compiled()
    words, (count, n) = np.ascontiguousarray(block.T), block.shape
    lefts, rights = np.empty_like(words), np.empty_like(words)
    ends(words, lefts, rights)
    if layout is Layout.MODIFIED:
        return lefts.T.astype(np.int16, order="C")
    first, second = np.empty((2, n, count), np.int16)
    result = np.empty((count, n if layout is Layout.PERMUTATION else 2 * n), np.int16)
    if layout is Layout.PERMUTATION:
        second[:] = np.arange(1, n + 1)[:, None]
        place(lefts, (-second).astype(np.int8), lefts, -n, first)
        scatter(first, second, 0, result)
    elif layout is Layout.INTERVALS:
        place(lefts, rights, rights, -n, first)
        scatter(first, lefts.astype(np.int16), 0, result)
        scatter(first, rights.astype(np.int16), n, result)
    else:
        place(lefts, rights, rights, 0, first)
        place(rights, lefts, lefts, 1, second)
        scatter(first, second + np.int16(1), 0, result)
        scatter(second, first + np.int16(1), 0, result)
    return result
