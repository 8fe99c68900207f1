r"""
An ascent sequence and its modified sequence, each from the other in `O(n \log n)`.

The letter `x_j` is the number of distinct values below `\hat x_j` that occur up to
position `j`. A value first occurs as an ascent top, or as the first letter.

EXAMPLES:

The second ascent of 0101 goes to 1, so the earlier 1 becomes a 2::

    sage: from sage_stoimenow._bijections.modification import modify, unmodify
    sage: modify((0, 1, 0, 1)), unmodify((0, 2, 0, 1))
    ((0, 2, 0, 1), (0, 1, 0, 1))
"""

from array import array
from bisect import bisect_left
from collections.abc import Sequence
from operator import lt

import numpy as np

from .._support.types import Word

BLOCK_BITS = 13
_SHORT = 48


def _ascent_tops(word: Sequence[int]) -> list[bool]:
    return [True, *map(lt, word, word[1:])]


def appended(hat: Word, letter: int) -> Word:
    """Return the modified sequence once ``letter`` is appended to the ascent sequence."""
    if hat and letter > hat[-1]:
        return (*[value + (value >= letter) for value in hat], letter)
    return (*hat, letter)


def modify(x: Sequence[int]) -> Word:
    """
    Return the modified sequence of the ascent sequence ``x``.

    EXAMPLES::

        sage: from sage_stoimenow._bijections.modification import modify
        sage: modify((0, 1, 0, 1, 3, 1, 1, 2))
        (0, 3, 0, 1, 4, 1, 1, 2)
    """
    if len(x) > _SHORT:
        return _modify_long(x)
    values: list[int] = []  # by increasing size, each named by when it came
    names = []
    last = -1
    for letter in x:
        if letter > last:
            values.insert(letter, len(values))
        names.append(values[letter])
        last = letter
    return tuple(map(values.index, names))


def _modify_long(x: Sequence[int]) -> Word:
    tops = _ascent_tops(x)
    # Read from the right, each value leaves at its first occurrence. Those left are held in
    # blocks of bounded length, under a Fenwick tree of their lengths; only the last block
    # can start short, and no search passes over that one.
    count, width = sum(tops), 1 << BLOCK_BITS
    blocks = [array("i", range(k, min(k + width, count))) for k in range(0, count, width)]
    tree = [(k & -k) * width for k in range(1 << (len(blocks) - 1).bit_length())]
    strides = [1 << k for k in reversed(range(len(tree).bit_length() - 1))]
    hat = []
    for k, top in zip(reversed(x), reversed(tops)):
        block = 0
        for stride in strides:
            node = block + stride
            if tree[node] <= k:
                k -= tree[node]
                block = node
            elif top:
                tree[node] -= 1
        hat.append(blocks[block].pop(k) if top else blocks[block][k])
    hat.reverse()
    return tuple(hat)


def unmodify(hat: Sequence[int]) -> Word:
    """
    Return the ascent sequence whose modified sequence is ``hat``.

    EXAMPLES::

        sage: from sage_stoimenow._bijections.modification import unmodify
        sage: unmodify((0, 3, 0, 1, 4, 1, 1, 2))
        (0, 1, 0, 1, 3, 1, 1, 2)
    """
    if len(hat) > 1 << BLOCK_BITS:
        return _unmodify_long(hat, _ascent_tops(hat))
    seen: list[int] = []
    x = []
    last = -1
    for value in hat:
        letter = bisect_left(seen, value)
        if value > last:
            seen.insert(letter, value)
        x.append(letter)
        last = value
    return tuple(x)


def _unmodify_long(hat: Sequence[int], tops: list[bool]) -> Word:
    """Count the earlier, smaller tops by the highest bit in which they differ.

    Before each pass, the letters that agree above that bit are together and in order.
    """
    values = np.array(hat, np.int32) << 1 | np.array(tops)  # the lowest bit marks a top
    places = np.arange(len(hat), dtype=np.int32)
    counts = np.zeros(len(hat), np.int32)
    for bit in range(int(values.max()).bit_length() - 1, 0, -1):
        high = values >> bit & 1
        smaller = values & (high ^ 1)
        before = smaller.cumsum(dtype=np.int32) - smaller
        starts = np.diff(values >> bit + 1, prepend=np.int32(-1)) != 0
        counts += high * (before - np.maximum.accumulate(before * starts))
        order = np.argsort(high.astype(bool), kind="stable")
        values, places, counts = values[order], places[order], counts[order]
    x = np.empty_like(counts)
    x[places] = counts
    return tuple(x.tolist())
