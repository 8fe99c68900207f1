"""The codec's own method for one short word, on lists, as NumPy's overhead would dominate."""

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
    pi = [0]  # so that the points count from 1
    run = 0
    for left, right in (*arcs, (len(closing), 0)):
        if left > run:
            for opener in closing[run]:
                pi[opener] = len(pi)
                pi.append(opener)
            run = left
        closing[right].append(len(pi))
        pi.append(0)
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
    unwritten = [rows[-1] != c for c, rows in enumerate(columns)]
    for stack in [rows for rows, later in zip(columns, unwritten) if not later]:
        while stack:
            letter = stack[-1]
            if unwritten[letter]:
                unwritten[letter] = False
                stack += columns[letter]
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
    for partner in pi:
        if partner < len(runs):
            column.append(runs[partner])
        elif column:
            columns.append(column)
            column = []
        runs.append(len(columns))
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
