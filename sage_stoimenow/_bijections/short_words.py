"""
The same conversions for one short word, on lists, as NumPy's overhead would dominate.

EXAMPLES::

    sage: from sage_stoimenow._bijections import short_words
    sage: short_words.permutation((0, 1, 1, 2, 2, 0, 3, 1))
    (6, 1, 8, 3, 2, 5, 4, 7)
"""

from collections.abc import Iterable, Sequence
from itertools import chain

from .._support.types import Intervals, Word
from .modification import unmodify

LONGEST = 100  # entries; these are the faster up to about here


def intervals(hat: Word, rights: Sequence[int]) -> Intervals:
    """Return the intervals with the given ends, sorted."""
    first, second = zip(*sorted(zip(hat, rights)))
    return first, second


def involution(hat: Word, rights: Sequence[int]) -> Word:
    """Lay out opener run 0, closer run 0, opener run 1, ... with no nesting inside a run."""
    arcs = sorted(zip(hat, rights))
    closing: list[list[int]] = [[] for _ in range(arcs[-1][0] + 1)]
    pi = [0] * (2 * len(arcs) + 2)
    run, point = 0, 1
    for left, right in (*arcs, (len(closing), 0)):
        if left > run:
            for opener in closing[run]:
                pi[opener], pi[point] = point, opener
                point += 1
            run = left
        closing[right].append(point)
        point += 1
    return tuple(pi[1:-1])


def permutation(x: Word) -> Word:
    """Insert 1, 2, ... into the active sites; each site is kept with the values up to the next."""
    runs: list[list[int]] = []
    last = -1
    for value, letter in enumerate(x, 1):
        if letter > last:
            runs.insert(letter, [value])
        else:
            runs[letter].insert(0, value)
        last = letter
    return tuple(chain.from_iterable(runs))


def _read_columns(columns: list[list[int]]) -> Word:
    """Return the ascent sequence of a matrix, from the sorted rows of the units in each column."""
    hat: list[int] = []
    waiting: dict[int, list[int]] = {}  # the columns without a diagonal entry
    stack: list[int] = []
    for c in range(len(columns) - 1, -1, -1):
        if columns[c][-1] == c:
            stack += columns[c]
        else:
            waiting[c] = columns[c]
    while stack:
        if stack[-1] in waiting:
            stack += waiting.pop(stack[-1])
        else:
            hat.append(stack.pop())
    return unmodify(hat)


def from_intervals(ends: Iterable[tuple[int, int]], levels: int) -> Word:
    """Return the ascent sequence of sorted intervals."""
    columns: list[list[int]] = [[] for _ in range(levels)]
    for left, right in ends:
        columns[right].append(left)
    return _read_columns(columns)


def from_involution(pi: Word) -> Word:
    """Return the ascent sequence of a Stoimenow matching."""
    columns: list[list[int]] = []
    runs = [0]  # that of each opener, by its point
    column: list[int] = []
    run = 0
    for point, partner in enumerate(pi, 1):
        if partner < point:
            column.append(runs[partner])
        elif column:
            columns.append(column)
            column, run = [], run + 1
        runs.append(run)
    columns.append(column)
    return _read_columns(columns)


def from_permutation(p: Word) -> Word:
    """Return the ascent sequence of a Fishburn permutation."""
    hat = [0] + [-1] * len(p)  # by value; those to the left are filled in
    sites = 0
    for value in p:
        hat[value] = sites
        sites += hat[value - 1] >= 0
    return unmodify(hat[1:])
