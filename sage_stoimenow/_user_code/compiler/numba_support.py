"""
Apply a kernel to every row of a block.

A *kernel* is one of the package's own statistics, written as a loop over a row.

EXAMPLES::

    sage: from sage_stoimenow._user_code.compiler.numba_support import interpreted_kernel
    sage: from sage_stoimenow._properties.kernels import zeros
    sage: interpreted_kernel(zeros, next(AscentSequences(3).arrays())).tolist()
    [3, 2, 2, 1, 1]
"""

import sys
import warnings
from collections.abc import Callable
from functools import cache, lru_cache
from importlib.util import find_spec

import numpy as np

from ..._enumeration.word_sets import listing
from ..._properties.kernels import Kernel
from ..._support.notices import warn
from ..._support.types import Array

Mapper = Callable[[Array], Array]  # from rows to one int64 for each
OLDEST_NUMBA = 0, 59
_failures: list[str] = []


def is_numba_installed() -> bool:
    """Return whether Numba is there, without the time that it takes to import."""
    return sys.modules["numba"] is not None if "numba" in sys.modules else bool(find_spec("numba"))


def _give_up(error: Exception) -> None:
    """Say why Numba failed, and leave it alone from now on."""
    cause = f"{type(error).__name__}: {error}".splitlines()[0]
    _failures.append(cause)
    warn(f"Numba cannot be used ({cause}), so all runs are in Python, with the same answers")


@cache
def _load_numba() -> bool:
    if not is_numba_installed():
        return False
    try:
        import numba

        if tuple(map(int, numba.__version__.split(".")[:2])) < OLDEST_NUMBA:
            raise ImportError("version {}.{} or later is needed".format(*OLDEST_NUMBA))
        if vars(numba.config).get("DISABLE_JIT"):
            raise ImportError("NUMBA_DISABLE_JIT is set")
        from . import pipeline  # noqa: F401  (it needs many of Numba's inner names)

        numba.njit(lambda: 0)()
    except Exception as error:
        _give_up(error)
    return True


def has_numba() -> bool:
    """Return whether Numba is installed, and has not failed."""
    return _load_numba() and not _failures


def or_else(fast: Callable[..., Array], slow: Callable[..., Array], *arguments: object) -> Array:
    """Call a function of the package's that Numba compiles, or its twin if anything goes wrong."""
    if not _failures:
        try:
            return fast(*arguments)
        except MemoryError:
            raise
        except Exception as error:
            _give_up(error)
    return slow(*arguments)


@cache
def mention_numba() -> None:
    """Say, once, that a run could be compiled."""
    warnings.warn(
        "this run would be compiled, and much faster, with Numba: the 'numba' extra, "
        "or '%pip install numba' at the prompt",
        stacklevel=1,
    )


@lru_cache(maxsize=64)
def _loop(kernel: Kernel) -> Mapper:
    from numba import njit

    from .loops import RowLoop

    return RowLoop(njit(forceinline=True)(kernel))


def compiled_kernel(kernel: Kernel, rows: Array) -> Array:
    """Return the values of one of the package's own kernels, compiled if that works."""
    return or_else(lambda: _loop(kernel)(rows), lambda: interpreted_kernel(kernel, rows))


def interpreted_kernel(kernel: Kernel, rows: Array) -> Array:
    """Return the values of one of the package's own kernels, without compiling it."""
    return np.fromiter(map(kernel, listing.as_words(rows)), np.int64, len(rows))
