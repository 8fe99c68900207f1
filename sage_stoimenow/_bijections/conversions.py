r"""
The bijections in `O(n \log n)`, without the rules.

Everything passes through the modified sequence. *Intervals* are two parallel
sequences ``(lefts, rights)``, sorted as pairs: an arc that opens in the opener run
`l` and closes in the closer run `r` is the interval `[l, r]` of the interval order,
and a unit in the cell `(l, r)` of the Fishburn matrix.

The functions on arrays work along the last axis, so that they convert one long
word or a whole block of short ones. The stack reading of the modified sequence
is close to Cerbai and Claesson, "Fishburn trees", :arxiv:`2211.07200`.

EXAMPLES::

    sage: from sage_stoimenow._bijections import conversions
    sage: x = (0r, 1r, 0r)
    sage: conversions.sequence_to_involution(x), conversions.sequence_to_permutation(x)
    ((3, 5, 1, 6, 2, 4), (3, 1, 2))

A *layout* names the conversion that gives the rows of a family's ``arrays()``::

    sage: conversions.Layout.PERMUTATION.rows(next(AscentSequences(2).arrays())).tolist()
    [[2, 1], [1, 2]]
"""

from collections.abc import Callable, Sequence
from enum import Enum

import numpy as np

from .._support.types import Array, Intervals, Word
from . import short_words
from .modification import modify, unmodify


def as_array(values: Sequence[int]) -> Array:
    """Return ``values`` as an array that is wide enough for products of two of them."""
    return np.fromiter(values, np.int64, len(values))


def as_word(values: Array) -> Word:
    """Return a one-dimensional array as a tuple of Python integers."""
    return tuple(values.tolist())


def right_ends(hat: Word) -> tuple[list[int], list[int]]:
    """Return the right end of each letter's interval, and the positions of the maximal ones.

    The left end is the letter. A later, greater letter fixes the right end for good.
    """
    rights = [max(hat) if hat else 0] * len(hat)
    waiting: list[int] = []
    highest = 0
    for j, letter in enumerate(hat):
        if letter > highest:
            column, highest = highest, letter
        else:
            column = letter
        while waiting and hat[waiting[-1]] < letter:
            rights[waiting.pop()] = column
        waiting.append(j)
    return rights, waiting


def _ends(x: Word) -> tuple[Array, Array]:
    hat = modify(x)
    return as_array(hat), as_array(right_ends(hat)[0])


def _modified_columns(block: Array) -> Array:
    """Return the modified sequence of each row as a column, by the definition."""
    x = np.ascontiguousarray(block.T)
    hat = x.copy()
    for j in range(1, len(x)):
        hat[:j] += (hat[:j] >= x[j]) & (x[j - 1] < x[j])
    return hat


def block_to_modified(block: Array) -> Array:
    """Return the modified sequence of each row."""
    return np.ascontiguousarray(_modified_columns(block).T)


def _ends_block(block: Array) -> tuple[Array, Array]:
    """Return :func:`_ends` of each row: the nearest greater letter is the last to write."""
    hat = _modified_columns(block)
    highest = np.maximum.accumulate(hat)
    rights = np.repeat(highest[-1:], len(hat), axis=0)
    for j in range(len(hat) - 1, 0, -1):
        column = np.minimum(hat[j], highest[j - 1])
        rights[:j] += (hat[:j] < hat[j]) * (column - rights[:j])
    return hat.T.astype(np.int32, order="C"), rights.T.astype(np.int32, order="C")


def _sorted(lefts: Array, rights: Array) -> tuple[Array, Array]:
    n = lefts.shape[-1] + 1
    return np.divmod(np.sort(lefts * n + rights), n)


def _involution(lefts: Array, rights: Array) -> Array:
    """Lay out opener run 0, closer run 0, opener run 1, ... with no nesting inside a run."""
    n = lefts.shape[-1]
    keys = np.concatenate([2 * lefts * n + rights, (2 * rights + 1) * n + lefts], axis=-1)
    order = np.argsort(keys, kind="stable")
    points = np.empty_like(order)
    np.put_along_axis(points, order, np.arange(1, 2 * n + 1), axis=-1)
    return np.take_along_axis(np.roll(points, n, axis=-1), order, axis=-1)


def _permutation(hat: Array) -> Array:
    """Sort the positions by their modified letters, ties by falling position."""
    return hat.shape[-1] - np.argsort(hat[..., ::-1], kind="stable")


def sort_intervals(lefts: Sequence[int] | Array, rights: Sequence[int] | Array) -> Intervals:
    """Return the intervals sorted as pairs."""
    if isinstance(lefts, list) and 0 < len(lefts) <= short_words.LONGEST:
        return short_words.intervals(tuple(lefts), list(rights))
    first, second = _sorted(np.asarray(lefts, np.int64), np.asarray(rights, np.int64))
    return as_word(first), as_word(second)


def sequence_to_intervals(x: Word) -> Intervals:
    """
    Return the intervals of the ascent sequence ``x``.

    EXAMPLES::

        sage: from sage_stoimenow._bijections.conversions import sequence_to_intervals
        sage: sequence_to_intervals((0, 1, 0))
        ((0, 0, 1), (0, 1, 1))
    """
    if 0 < len(x) <= short_words.LONGEST:
        hat = modify(x)
        return short_words.intervals(hat, right_ends(hat)[0])
    return sort_intervals(*_ends(x))


def sequence_to_involution(x: Word) -> Word:
    """Return the matching of the ascent sequence ``x``."""
    if 0 < len(x) <= short_words.LONGEST:
        hat = modify(x)
        return short_words.involution(hat, right_ends(hat)[0])
    return as_word(_involution(*_ends(x)))


def sequence_to_permutation(x: Word) -> Word:
    """Return the Fishburn permutation of the ascent sequence ``x``."""
    if 0 < len(x) <= short_words.LONGEST:
        return short_words.permutation(x)
    return as_word(_permutation(as_array(modify(x))))


def block_to_intervals(block: Array) -> tuple[Array, Array]:
    """Return the intervals of each row of a block of ascent sequences."""
    return _sorted(*_ends_block(block))


def block_to_involutions(block: Array) -> Array:
    """Return the matching of each row of a block of ascent sequences."""
    return _involution(*_ends_block(block)).astype(np.int16)


def block_to_permutations(block: Array) -> Array:
    """Return the permutation of each row of a block of ascent sequences."""
    return _permutation(block_to_modified(block)).astype(block.dtype)


def block_from_modified(block: Array) -> Array:
    """Return the ascent sequence of each row, by undoing the modification ascent by ascent."""
    x = block.T.copy()
    for j in range(len(x) - 1, 0, -1):
        x[:j] -= (x[:j] > x[j]) & (x[j - 1] < x[j])
    return np.ascontiguousarray(x.T)


def block_from_intervals(lefts: Array, rights: Array) -> Array:
    r"""Return the ascent sequence of the intervals in each row, which may come in any order.

    This is `\Psi`: remove a maximal element of least level, again and again. The levels keep their
    numbers, so the letters found are those of the modified sequence.
    """
    lefts, rights = lefts.T.copy(), rights.T.copy()
    n, count = lefts.shape
    hat, words = np.empty_like(lefts), np.arange(count)
    for j in reversed(range(n)):
        is_maximal = rights >= lefts.max(axis=0)
        chosen = np.where(is_maximal, lefts, n).argmin(axis=0)
        hat[j] = level = lefts[chosen, words]
        lefts[chosen, words] = rights[chosen, words] = -1
        is_emptied = (lefts != level).all(axis=0)
        rights[(rights == level) & is_emptied] = n  # these were below only the levels above it
    return block_from_modified(hat.T)


def _read_columns(lefts: Array, rights: Array) -> Word:
    """Return the ascent sequence of sorted intervals.

    The columns with a diagonal entry are written out from the bottom up. Any other
    column is written just before the first letter that bears its number.
    """
    by_column = lefts[np.argsort(rights, kind="stable")]
    ends = np.bincount(rights).cumsum()
    unwritten = bytearray(by_column[ends - 1] != np.arange(len(ends)))
    # Views keep the jumps between columns within two compact arrays.
    rows, starts = by_column.data, np.concatenate([[0], ends]).data
    hat = []
    for column in [c for c, later in enumerate(unwritten) if not later]:
        stack = rows[starts[column] : starts[column + 1]].tolist()
        while stack:
            letter = stack[-1]
            if unwritten[letter]:
                unwritten[letter] = False
                stack += rows[starts[letter] : starts[letter + 1]]
            else:
                hat.append(stack.pop())
    return unmodify(hat)


def intervals_to_sequence(intervals: Intervals) -> Word:
    """Return the ascent sequence of the intervals."""
    if 0 < len(intervals[0]) <= short_words.LONGEST:
        return short_words.from_intervals(zip(*intervals), intervals[0][-1] + 1)
    return _read_columns(*map(as_array, intervals))


def run_numbers(opens: Array) -> Array:
    """Return the number of each point's run, among those of the openers or of the closers."""
    run = np.zeros(len(opens), np.int64)
    np.cumsum(opens[1:] > opens[:-1], out=run[1:])
    return run


def _runs(pi: Word) -> tuple[Array, Array]:
    """Return the runs that each arc opens and closes in, in the order of the openers."""
    partner = as_array(pi) - 1
    opens = partner > np.arange(len(pi))
    run = run_numbers(opens)
    return run[opens], run[partner[opens]]


def involution_to_intervals(pi: Word) -> Intervals:
    """Return the interval of each arc of a Stoimenow matching, in the order of the openers."""
    lefts, rights = _runs(pi)
    return as_word(lefts), as_word(rights)


def involution_to_sequence(pi: Word) -> Word:
    r"""
    Return `\Psi'(\pi)`.

    EXAMPLES::

        sage: from sage_stoimenow._bijections.conversions import involution_to_sequence
        sage: involution_to_sequence((5, 7, 8, 10, 1, 12, 2, 3, 13, 4, 14, 6, 9, 11))
        (0, 1, 0, 1, 0, 0, 1)
    """
    if 0 < len(pi) <= short_words.LONGEST:
        return short_words.from_involution(pi)
    return _read_columns(*_runs(pi))


def places_of_predecessors(p: Array) -> Array:
    """Return, for each entry of a permutation, the index of the value one less (or -1)."""
    place = np.full(len(p) + 1, -1)
    place[p] = np.arange(len(p))
    return place[p - 1]


def permutation_to_sequence(permutation: Word) -> Word:
    r"""Return `\Lambda(p)`: a value's modified letter counts the inner active sites before it."""
    if 0 < len(permutation) <= short_words.LONGEST:
        return short_words.from_permutation(permutation)
    p = as_array(permutation)
    active_after = places_of_predecessors(p) < np.arange(len(p))
    hat = np.empty_like(p)
    hat[p - 1] = active_after.cumsum() - active_after
    return unmodify(hat.tolist())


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
    Layout.MODIFIED: block_to_modified,
    Layout.PERMUTATION: block_to_permutations,
    Layout.INVOLUTION: block_to_involutions,
    Layout.INTERVALS: lambda block: np.hstack(block_to_intervals(block)).astype(block.dtype),
}
