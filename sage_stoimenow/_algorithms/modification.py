r"""An ascent sequence and its modified sequence, each from the other in `O(n \log n)`.

The letter `x_j` is the number of distinct values below `\hat x_j` that occur up to
position `j`. Read from the right, the set of those values only shrinks: a value
leaves at its first occurrence, which is an ascent top (or the first letter).

The set is held in sorted blocks of bounded length, under a Fenwick tree of their
lengths. A short word has one block and never touches the tree.
"""

from array import array
from bisect import bisect_left
from collections.abc import Sequence
from operator import lt

from . import Word

BLOCK_BITS = 13


def _ascent_tops(word: Sequence[int]) -> list[bool]:
    return [True, *map(lt, word, word[1:])]


def _all_values(count: int) -> tuple[list["array[int]"], list[int]]:
    """Return the blocks and the Fenwick tree of ``range(count)``."""
    width = 1 << BLOCK_BITS
    blocks = [array("i", range(k, min(k + width, count))) for k in range(0, count, width)]
    # Only the last block can be short, and no search passes over that one.
    return blocks, [(k & -k) * width for k in range(1 << (len(blocks) - 1).bit_length())]


def modify(x: Sequence[int]) -> Word:
    """
    Return the modified sequence of the ascent sequence ``x``.

    EXAMPLES::

        sage: from sage_stoimenow._algorithms.modification import modify
        sage: modify((0, 1, 0, 1, 3, 1, 1, 2))
        (0, 3, 0, 1, 4, 1, 1, 2)
    """
    tops = _ascent_tops(x)
    blocks, tree = _all_values(sum(tops))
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

        sage: from sage_stoimenow._algorithms.modification import unmodify
        sage: unmodify((0, 3, 0, 1, 4, 1, 1, 2))
        (0, 1, 0, 1, 3, 1, 1, 2)
    """
    tops = _ascent_tops(hat)
    blocks, tree = _all_values(sum(tops))
    # For each block, the nodes that sum the blocks before it and those that include it.
    bits = range(len(tree).bit_length() - 1)
    before = [[b >> k << k for k in bits if b >> k & 1] for b in range(len(blocks))]
    around = [[(b >> k | 1) << k for k in bits if not b >> k & 1] for b in range(len(blocks))]
    x = []
    for value, top in zip(reversed(hat), reversed(tops)):
        block = value >> BLOCK_BITS
        k = bisect_left(blocks[block], value)
        if top:
            del blocks[block][k]
            for node in around[block]:
                tree[node] -= 1
        for node in before[block]:
            k += tree[node]
        x.append(k)
    x.reverse()
    return tuple(x)
