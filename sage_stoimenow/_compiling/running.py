"""Apply a kernel to every row of a block."""

import warnings
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

import numpy as np

from .._enumeration import listing
from .._statistics.kernels import Kernel
from .._support.types import Array

Mapper = Callable[[Array], Array]  # from rows to one int64 for each


@cache
def has_numba() -> bool:
    """Return whether Numba is installed, and imports."""
    try:
        import numba  # noqa: F401
    except ImportError:
        return False
    return True


@cache
def mention_numba() -> None:
    """Say, once, that a run could be compiled."""
    warnings.warn(
        "this run would be compiled, and some 50 times faster, with Numba: the 'numba' extra, "
        "or '%pip install numba' at the prompt",
        stacklevel=1,
    )


def over_rows(function: Any, copies: bool) -> Mapper:
    """Return the compiled loop of a compiled function; a copy of the row is ``int64``."""
    from numba import njit

    @njit(nogil=True)
    def directly(rows: Array, values: Array) -> None:
        for r in range(len(rows)):
            values[r] = function(rows[r])

    @njit(nogil=True)
    def on_copies(rows: Array, values: Array) -> None:
        row = np.empty(rows.shape[1], np.int64)
        for r in range(len(rows)):
            for k in range(len(row)):
                row[k] = rows[r, k]
            values[r] = function(row)

    def mapper(rows: Array) -> Array:
        values = np.empty(len(rows), np.int64)
        (on_copies if copies else directly)(np.ascontiguousarray(rows), values)
        return values

    return mapper


@lru_cache(maxsize=64)
def compiled_kernel(kernel: Kernel) -> Mapper:
    """Return one of the package's own kernels, compiled."""
    from numba import njit

    return over_rows(njit(inline="always")(kernel), copies=False)


def interpreted_kernel(kernel: Kernel, rows: Array) -> Array:
    """Return the values of one of the package's own kernels, without compiling it."""
    return np.fromiter(map(kernel, listing.as_words(rows)), np.int64, len(rows))
