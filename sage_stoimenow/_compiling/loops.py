"""Compiled loops over the rows of a block. Importing this imports Numba."""

from collections import Counter
from typing import Any

import numpy as np
from numba import carray, njit, types
from numba.core.cgutils import alloca_once
from numba.core.errors import NumbaError
from numba.extending import intrinsic

from .._support.lazy import Lazy
from .._support.types import Array

WORTH_UNROLLING = 10**6  # rows of one width


@intrinsic
def _on_stack(context: Any, length: Any) -> Any:
    """Reserve a constant number of integers on the stack, where they can end up in registers."""
    if not isinstance(length, types.IntegerLiteral):
        return None

    def generate(target: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return alloca_once(builder, target.get_data_type(types.int64), size=length.literal_value)

    return types.CPointer(types.int64)(length), generate


@njit(forceinline=True)
def _unchecked(entries: Array, index: int) -> int:
    return entries[np.uint64(index)]


class RowLoop:
    """Applies a compiled function to an ``int64`` copy of each row.

    In a long run it is compiled again for the one width, so that the function's own loops
    are unrolled and the processor takes several rows at a time.
    """

    def __init__(self, function: Any) -> None:
        @njit(nogil=True)
        def any_width(entries: Array, values: Array) -> None:
            row = np.empty(len(entries) // len(values), np.int64)
            for r in range(len(values)):
                for k in range(len(row)):
                    row[k] = entries[np.uint64(r * len(row) + k)]
                values[r] = function(row)

        def unrolled(width: int) -> Any:
            # Inlined before it is optimised, or its own short loops would be vectorised instead.
            inlined = njit(inline="always")(function.py_func)

            @njit(nogil=True, boundscheck=True)
            def one_width(entries: Array, values: Array) -> None:
                row = carray(_on_stack(width), width)
                for r in range(len(values)):
                    for k in range(width):
                        row[k] = _unchecked(entries, r * width + k)
                    values[r] = inlined(row)

            return one_width

        self._any_width, self._unrolled = any_width, Lazy(unrolled)
        self._rows_done: Counter[int] = Counter()

    def __call__(self, rows: Array) -> Array:
        count, width = rows.shape
        is_long = self._rows_done[width] >= WORTH_UNROLLING
        self._rows_done[width] += count
        values = np.empty(count, np.int64)
        try:
            (self._unrolled[width] if is_long else self._any_width)(rows.ravel(), values)
        except NumbaError:  # not everything that compiles can be inlined
            self._unrolled[width] = self._any_width
            self._any_width(rows.ravel(), values)
        return values
