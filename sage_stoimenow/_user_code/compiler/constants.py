"""
The values that a function reads from outside, as compiled code can hold them.

A list becomes an array that cannot be written to. Only indexing and iteration are allowed on
that, so the difference never shows. Importing this imports Numba.

EXAMPLES::

    sage: weights = [10, 1]
    sage: AscentSequences(2).map_reduce(compiled(lambda x: weights[x[-1]]))
    11
"""

from typing import Any

import numpy as np
from sage.rings.integer import Integer

from ..._support.types import Array
from .arithmetic import GREATEST

_LONGEST_TUPLE = 32


def is_numpys(value: object) -> bool:
    """Return whether a value is, or holds, one of NumPy's arrays or numbers."""
    if type(value) in (list, tuple):
        return any(map(is_numpys, value))  # type: ignore[call-overload]
    return isinstance(value, np.ndarray | np.generic)


def _table(entries: Any) -> Array:
    """Return nested lists as an array that cannot be written to."""

    def plain(part: Any) -> object:
        return [plain(entry) for entry in part] if type(part) in (list, tuple) else _number(part)

    table = np.array(plain(entries))  # raises ValueError if the rows differ in length
    table = table if table.size else table.astype(np.int64)
    table.flags.writeable = False
    return table


def _number(value: Any) -> int | bool:
    if type(value) in (bool, np.bool_):
        return bool(value)
    if type(value) not in (int, Integer, np.int64):
        raise ValueError(f"a value of type {type(value).__name__}")
    if abs(int(value)) > GREATEST:
        raise ValueError("a number beyond 2^62")
    return int(value)


def constant(value: Any) -> object:
    """Return an integer, a truth value, a tuple or a table; or raise ``ValueError``."""
    if value is None:
        return None
    if type(value) is tuple and len(value) <= _LONGEST_TUPLE:
        return tuple(map(constant, value))
    if type(value) is np.ndarray:
        if value.dtype not in (np.int64, np.bool_) or not value.ndim or not value.size:
            raise ValueError(f"an array of {value.size} entries of type {value.dtype}")
        return _table(value.tolist())
    return _table(value) if type(value) in (list, tuple) else _number(value)
