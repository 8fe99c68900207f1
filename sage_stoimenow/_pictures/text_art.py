"""
Pictures in characters, as lists of lines. The data is never empty.

EXAMPLES::

    sage: from sage_stoimenow._pictures.text_art import matrix
    sage: matrix(((0, 0, 1), (0, 1, 1)), unicode=False)
    ['[1 1]', '[0 1]']
"""

from .._properties import arcs, intervals
from .._support.types import Intervals, Word


def _lines(canvas: list[list[str]]) -> list[str]:
    return ["".join(row).rstrip() for row in canvas]


def _axis(values: Word | range, step: int) -> str:
    return "".join(str(value).ljust(step) for value in values).rstrip()


def matching(pi: Word, unicode: bool) -> list[str]:
    """Return the arcs over numbered points: discs open and squares close."""
    left, across, right, down, opener, closer = "╭─╮│●□" if unicode else ".-.|o#"
    step = len(str(len(pi))) + 1
    skyline = [0] * (len(pi) + 1)
    heights = {}
    for a, b in sorted(arcs.of(pi), key=lambda arc: arc[1] - arc[0]):
        heights[a, b] = max(skyline[a : b + 1]) + 1
        skyline[a : b + 1] = [heights[a, b]] * (b + 1 - a)
    canvas = [[" "] * (step * len(pi)) for _ in range(max(skyline) + 1)]
    for (a, b), height in heights.items():
        start, end = step * (a - 1), step * (b - 1)
        canvas[height][start : end + 1] = left + across * (end - start - 1) + right
        canvas[0][start], canvas[0][end] = opener, closer
        for row in canvas[1:height]:  # shorter arcs came first, so this passes over them
            row[start] = row[end] = down
    return [*_lines(canvas[::-1]), _axis(range(1, len(pi) + 1), step)]


def word(letters: Word, unicode: bool) -> list[str]:
    """Return a dot at the height of each letter, over the letters."""
    dot, blank = "●·" if unicode else "o."
    step = len(str(max(letters))) + 1
    heights = range(max(letters), min(letters) - 1, -1)
    canvas = [[(dot if v == height else blank).ljust(step) for v in letters] for height in heights]
    return [*_lines(canvas), _axis(letters, step)]


def interval_order(ends: Intervals, unicode: bool) -> list[str]:
    """Return one bar for each interval, over the numbered levels."""
    start, across, end = "├─┤" if unicode else "[-]"
    bars = [" " * 4 * a + start + across * (4 * (b - a) + 1) + end for a, b in zip(*ends)]
    return [*bars, " " + _axis(range(intervals.levels(ends)), 4)]


def matrix(ends: Intervals, unicode: bool) -> list[str]:
    """Return the rows in brackets."""
    cells = intervals.cells(ends)
    indices = range(intervals.levels(ends))
    width = len(str(max(cells.values(), default=0)))
    rows = [" ".join(str(cells[i, j]).rjust(width) for j in indices) for i in indices]
    if not unicode or len(rows) == 1:
        return [f"[{row}]" for row in rows]
    sides = [("⎡", "⎤"), *[("⎢", "⎥")] * (len(rows) - 2), ("⎣", "⎦")]
    return [left + row + right for (left, right), row in zip(sides, rows)]
