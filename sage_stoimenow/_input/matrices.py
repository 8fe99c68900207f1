"""
Fishburn matrices from users' input, as sorted intervals.

EXAMPLES:

Each unit in row `l` and column `r` is an interval `[l, r]`. The left ends come first::

    sage: from sage_stoimenow._input.matrices import fishburn
    sage: fishburn("1 2; 0 1")
    ((0, 0, 0, 1), (0, 1, 1, 1))
"""

import re
from collections.abc import Mapping

import numpy as np
from sage.structure.element import Matrix

from .._bijections import conversions
from .._support import limits
from .._support.types import Intervals
from . import markup, reading, text

_Cells = dict[tuple[int, int], int]
_CELL = r"\(\s*(\d+)\s*,\s*(\d+)\s*\)\s*:\s*(-?\d+)"


def _entry(value: object, i: int, j: int) -> int:
    return value if type(value) is int else reading.entry(value, f"the entry at {(i, j)}")


def _from_mapping(data: Mapping[object, object]) -> tuple[_Cells, int]:
    cells = {}
    for key, value in data.items():
        row, column = reading.pair(key, "position", key, ordered=True)
        i, j = reading.natural(row, "an index"), reading.natural(column, "an index")
        cells[i, j] = _entry(value, i, j)
    return cells, max(map(max, cells), default=-1) + 1


def _from_rows(data: object) -> tuple[_Cells, int]:
    rows = reading.items(data, "a matrix or a list of rows")
    cells = {}
    for i, row in enumerate(rows):
        entries = reading.items(row, f"row {i} to be a list of entries")
        if len(entries) != len(rows):
            raise ValueError(
                f"the matrix must be square, but row {i} of {len(rows)} has {len(entries)} entries"
            )
        cells.update({(i, j): k for j, value in enumerate(entries) if (k := _entry(value, i, j))})
    return cells, len(rows)


def _with_blanks_filled(source: str) -> list[list[object]] | None:
    """Return the rows of a square table with 0 in its blank cells; ``None`` if it is none."""
    bare = markup.unbracketed(markup.plain(source))
    lines = re.split(r"\\\\" if "\\\\" in bare else r"[;\r\n]", bare)
    lines = [line for line in lines if line.strip()]
    separator = next((mark for mark in "&,\t" if mark in bare), None)
    table = [line.split(separator) for line in lines]
    if separator is None:  # a triangle, laid out with spaces
        if any(len(row) != len(lines) - i for i, row in enumerate(table)):
            return None
        if not all(line.startswith(" ") for line in lines[1:]):
            return None
        table = [[""] * i + row for i, row in enumerate(table)]
    elif separator == "&":  # LaTeX lets a row end early
        table = [row + [""] * (len(lines) - len(row)) for row in table]
    if any(len(row) != len(lines) for row in table):
        return None
    return [[0 if cell.strip() in ("", ".") else cell for cell in row] for row in table]


def _from_text(source: str) -> tuple[_Cells, int]:
    if re.fullmatch(rf"\s*\{{(?:\s*{_CELL}\s*(?:,|(?=\}})))+\s*\}}\s*", source):
        found = re.findall(_CELL, source)
        cells: dict[object, object] = {
            reading.integers((i, j), "indices"): value for i, j, value in found
        }
        if len(cells) < len(found):
            raise ValueError(f"a position is given twice in {reading.show(source)}")
        return _from_mapping(cells)
    try:
        rows = text.parse(source, rows=True, is_matrix=True)
        return _from_rows([rows] if rows and reading.is_scalar(rows[0]) else rows)
    except (TypeError, ValueError):
        filled = _with_blanks_filled(source)
        if filled is None or not any(0 in row for row in filled):
            raise
    return _from_rows(filled)


def _checked(cells: _Cells, dimension: int) -> Intervals:
    cells = {cell: value for cell, value in cells.items() if value}
    for (i, j), value in cells.items():
        if value < 0:
            raise ValueError(f"the entry at {(i, j)} must be at least 0, not {reading.show(value)}")
        if i > j:
            raise ValueError(
                f"the entry at {(i, j)} is below the diagonal, so must be 0, "
                f"not {reading.show(value)}"
            )
    ends = [[cell[side] for cell in cells] for side in (0, 1)]
    for line, used in zip(("row", "column"), map(set, ends)):
        if len(used) < dimension:
            zero = next(k for k in range(dimension) if k not in used)
            raise ValueError(f"{line} {zero} is zero (counting from 0)")
    limits.ELEMENT.check(sum(cells.values()))
    lefts, rights = np.repeat(np.array(ends, np.int64), list(cells.values()), axis=1)
    return conversions.sort_intervals(lefts, rights)


def fishburn(data: object) -> Intervals:
    """Return the intervals of a Sage matrix, a list of rows, a dictionary or text."""
    if isinstance(data, str):
        return _checked(*_from_text(data))
    if isinstance(data, Mapping):
        return _checked(*_from_mapping(data))
    if isinstance(data, Matrix):
        if not data.is_square():
            raise ValueError(f"the matrix must be square, not {data.nrows()} x {data.ncols()}")
        return _checked(_from_mapping(data.dict())[0], data.nrows())
    return _checked(*_from_rows(data))
