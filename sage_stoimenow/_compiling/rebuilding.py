"""Turn a function typed in Sage into one that Numba compiles to the same effect."""

import builtins
import dis
import linecache
import re
from collections.abc import Hashable, Iterator
from functools import lru_cache
from types import CellType, CodeType, FunctionType
from typing import Any, NamedTuple

import numpy as np
from sage.rings.integer import Integer

from .running import Mapper

_DEEPEST = 8  # helpers that call helpers


class _Table(NamedTuple):
    """A list of integers, which Numba takes as an array."""

    entries: tuple[Hashable, ...]


class _Recipe(NamedTuple):
    """A function with the present values of all that it reads. Equal recipes compile alike."""

    code: CodeType
    names: tuple[tuple[str, Hashable], ...]
    cells: tuple[Hashable, ...]
    defaults: tuple[Hashable, ...]


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def _refusal(code: CodeType, line: int | None, cause: str) -> TypeError:
    line = line or code.co_firstlineno
    text = re.sub(
        r"Integer\((\d+)\)|_sage_const_(\d+) ?", r"\1\2", linecache.getline(code.co_filename, line)
    )
    quoted = f" ({text.strip()})" if text.strip() else ""
    return TypeError(f"cannot compile {code.co_name}, at line {line}{quoted}: {cause}")


def refuse_division(function: CodeType) -> None:
    """Raise ``TypeError`` at a ``/``, which is exact in Sage and not in compiled code."""
    for code in _codes(function):
        for step in dis.get_instructions(code):
            is_operator = step.opname == "BINARY_OP"  # from Python 3.11
            if "TRUE_DIVIDE" in step.opname or (is_operator and step.argrepr in ("/", "/=")):
                line = next(k for start, end, k in code.co_lines() if start <= step.offset < end)
                raise _refusal(function, line, "/ would round where Sage is exact; use //")


def _frozen(value: Any, depth: int) -> Hashable:
    value = getattr(value, "__wrapped__", value) if hasattr(value, "_on_rows") else value
    if value is Integer:
        return int
    if isinstance(value, Integer):
        return int(value)
    if isinstance(value, tuple):
        return tuple(_frozen(entry, depth) for entry in value)
    if isinstance(value, list | np.ndarray):
        entries = value if isinstance(value, list) else value.tolist()
        return _Table(tuple(_frozen(entry, depth) for entry in entries))
    if isinstance(value, FunctionType):
        if value.__name__ == "symbolic_sum":  # Sage's sum
            return builtins.sum
        if not (value.__module__ or "").startswith(("sage.", "numpy")) and depth < _DEEPEST:
            return recipe(value, depth + 1)
    return value if isinstance(value, Hashable) else repr(type(value))


def recipe(function: FunctionType, depth: int = 0) -> _Recipe:
    """Return what a function is made of now, with Sage's integers as Python's."""
    code, home = function.__code__, function.__globals__
    refuse_division(code)
    names = sorted({name for part in _codes(code) for name in part.co_names if name in home})
    return _Recipe(
        code,
        tuple((name, _frozen(home[name], depth)) for name in names),
        tuple(_frozen(cell.cell_contents, depth) for cell in function.__closure__ or ()),
        tuple(_frozen(value, depth) for value in function.__defaults__ or ()),
    )


def _thawed(value: Any) -> Any:
    if isinstance(value, _Recipe):
        return _function(value)
    if isinstance(value, _Table):
        return np.array([_thawed(entry) for entry in value.entries])
    return tuple(map(_thawed, value)) if isinstance(value, tuple) else value


def _function(made_of: _Recipe) -> Any:
    from numba import njit

    names = {name: _thawed(value) for name, value in made_of.names}
    cells = tuple(CellType(_thawed(value)) for value in made_of.cells)
    function = FunctionType(
        made_of.code,
        {"__name__": "__main__", **names},
        None,
        _thawed(made_of.defaults) or None,
        cells,
    )
    return njit(boundscheck=True, forceinline=True)(function)


def _cause(error: Exception) -> str:
    """Return the one line of Numba's long message that says what is wrong."""
    lines = re.sub(r"\x1b\[[\d;]*m", "", str(error)).splitlines()
    found = (line.strip() for line in lines if line.strip() and "Failed in nopython" not in line)
    return next(found, type(error).__name__)[:120]


@lru_cache(maxsize=32)
def mapper(made_of: _Recipe) -> Mapper:
    """Return the compiled loop of a function over rows, or raise ``TypeError``."""
    from numba import types

    from .loops import RowLoop

    code, function = made_of.code, _function(made_of)
    try:
        function.compile((types.int64[::1], *map(types.Omitted, _thawed(made_of.defaults))))
    except Exception as error:  # Numba raises many kinds, some of them not its own
        lines = re.findall(
            rf'{re.escape(code.co_filename.split("/")[-1])}"?,? (?:line |\()(\d+)', str(error)
        )
        raise _refusal(code, int(lines[0]) if lines else None, _cause(error)) from None
    result = function.nopython_signatures[0].return_type
    if not isinstance(result, types.Integer | types.Boolean):
        raise _refusal(code, None, f"it must return an integer or a truth value, not {result}")
    return RowLoop(function)
