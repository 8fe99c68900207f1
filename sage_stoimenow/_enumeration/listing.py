"""All ascent sequences of one length, as NumPy blocks.

The completions of a prefix depend only on its ascents and last letter, so short
tables of suffixes are built once and copied behind each prefix.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

import numpy as np

from .._support.types import Array, Word
from .tree import Prefix, Tree

_TILE = 64  # rows filled by one inner loop of NumPy; a single row is too short to be fast


def blocks(tree: Tree, rows: int) -> Iterator[Array]:
    """Yield the sequences of a tree without patterns, in order, at most ``rows`` at a time."""
    n = tree.n
    if n == 0:
        yield from (np.zeros((1, 0), np.int8) for _ in tree.words())
        return

    @lru_cache(maxsize=1 << 14)
    def completions(prefix: Prefix, left: int) -> int:
        """Return their number, or any number above ``rows`` if it is."""
        total = int(left == 0)
        for _, child in tree.children(prefix, left - 1) if left else ():
            total += completions(child, left - 1)
            if total > rows:
                break
        return total

    @lru_cache(maxsize=128)
    def suffixes(prefix: Prefix, left: int) -> Array:
        """Return the completions, behind zeros, with zero rows up to a multiple of the tile."""
        table = np.zeros((-(-completions(prefix, left) // _TILE) * _TILE, n), np.int8)
        row = 0
        for letter, child in tree.children(prefix, left - 1) if left else ():
            count = completions(child, left - 1)
            table[row : row + count] = suffixes(child, left - 1)[:count]
            table[row : row + count, n - left] = letter
            row += count
        return table

    stack: list[tuple[Word, Prefix]] = [((), tree.root)]
    while stack:
        word, prefix = stack.pop()
        left = n - len(word)
        count = completions(prefix, left)
        if count > rows:
            children = [((*word, k), child) for k, child in tree.children(prefix, left - 1)]
            stack += reversed(children)
        elif count:
            heads = np.frombuffer((bytes(word) + bytes(left)) * _TILE, np.int8)
            yield (suffixes(prefix, left).reshape(-1, n * _TILE) + heads).reshape(-1, n)[:count]


def gathered(small: Iterator[Array], rows: int) -> Iterator[Array]:
    """Yield the same rows in fewer blocks, of at most ``rows`` each."""
    waiting: list[Array] = []
    count = 0
    for block in small:
        if count + len(block) > rows:
            yield np.concatenate(waiting)
            waiting, count = [], 0
        waiting.append(block)
        count += len(block)
    if waiting:
        yield np.concatenate(waiting)


def stacked(words: Iterator[Word], rows: int) -> Iterator[Array]:
    """Yield ``words`` as blocks that grow to ``rows``, so that the first comes at once."""
    count = 1
    while block := list(islice(words, count)):
        yield np.array(block, np.int8)
        count = min(4 * count, rows)


def as_words(block: Array) -> Iterator[Word]:
    """Return the rows of a block of letters below 256, as tuples."""
    if block.shape[1] == 0:
        return iter([()] * len(block))
    return zip(*[iter(block.astype(np.uint8).tobytes())] * block.shape[1])
