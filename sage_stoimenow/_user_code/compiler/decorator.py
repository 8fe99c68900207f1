"""
Users' functions of a row.

A run first tries to compile the function (``pipeline.py``). Python (``interpreting.py``) takes any
row that the compiled code gives up, and all rows if it could not be compiled.

EXAMPLES::

    sage: last = compiled(lambda x: x[-1])
    sage: last([0, 1, 2]), AscentSequences(3).distribution(last)
    (2, q^2 + 2*q + 2)
"""

import sys
from collections.abc import Callable
from functools import partial, update_wrapper
from types import FunctionType
from typing import TYPE_CHECKING, Any

import numpy as np
from sage.rings.integer import Integer

from ..._support.notices import warn
from ..._support.signatures import CallSignature, exported
from ..._support.types import Array
from ..capture.snapshot import Snapshot
from . import interpreting, numba_support, refusals

if TYPE_CHECKING:
    from .loops import RowLoop

_MOST_RETRIES = 100  # rows of a block that compiled code gives up, before Python takes the rest


@exported
class compiled:
    """
    Decorate a function of one row of ``arrays()``, so that it runs compiled over whole families.

    Pass the result to ``distribution``, ``map_reduce``, ``find_counterexample`` or ``filter``.
    It must return an integer or a truth value. Each run uses the values that its variables have
    when the run starts.

    The answers are Python's, with integers of any size. Numba, if it is installed, only makes
    them faster: a row on which a number passes `2^{62}`, or on which anything is raised, is
    run again in Python. These are compiled:

    - loops, conditions, list comprehensions, and helpers of the same kind;
    - integer arithmetic and comparisons, also entry by entry on the row and its slices;
    - indexing, lists, tuples, and sets for ``len``, ``in`` and ``add``;
    - outside variables that hold integers, or lists or tuples of them;
    - ``len``, ``range``, ``enumerate``, ``zip``, ``min``, ``max``, ``sum``, ``any``, ``all``,
      ``abs``, ``divmod``, ``sorted``, ``int`` and ``math.gcd``;
    - NumPy's ``zeros``, ``ones``, ``empty``, ``full``, ``arange`` and ``array``, for ``int`` or
      ``bool``; and its ``sum``, ``min``, ``max``, ``argmin``, ``argmax``, ``any``, ``all``,
      ``abs``, ``sort``, ``unique``, ``bincount`` and ``count_nonzero``.

    A function that uses anything else runs in Python, with a warning that names the line.
    Only ``/`` is refused, as it would round on the entries of a row.

    .. WARNING::

        The row is a NumPy array, so ``x[:]`` is no copy of it; use ``x.copy()``. An array that
        you make yourself follows NumPy's rules, so its entries have only 64 bits.

        Ctrl-C cannot stop compiled code within a row. So try a function with a ``while`` loop on a
        few elements first: a direct call always runs in Python.

    EXAMPLES::

        sage: @compiled
        ....: def peaks(x):
        ....:     total = 0
        ....:     for i in range(1, len(x) - 1):
        ....:         total += x[i-1] < x[i] > x[i+1]
        ....:     return total
        sage: peaks(AscentSequence("01010"))
        2
        sage: AscentSequences(5).distribution(peaks)
        3*q^2 + 27*q + 23
    """

    __wrapped__: Any  # the function itself
    __qualname__: str

    def __init__(self, function: Callable[[Array], object]) -> None:
        """Check the function; it is compiled when it is first run over a family."""
        function = getattr(function, "__wrapped__") if isinstance(function, compiled) else function  # noqa: B009
        if not isinstance(function, FunctionType):
            raise TypeError(f"only a def or a lambda can be compiled, not {function!r}")
        refusals.refuse_division(function.__code__)
        update_wrapper(self, function)
        self._warned: set[str] = set()

    def __reduce__(self) -> str | tuple[object, ...]:
        module = sys.modules.get(self.__module__) if self.__module__ != "__main__" else None
        if getattr(module, self.__qualname__, None) is self:
            return self.__qualname__
        return self._reduce_captured()

    def _reduce_captured(self) -> tuple[object, ...]:
        return compiled, (self.__wrapped__,)

    def __repr__(self) -> str:
        return f"<compiled function {self.__qualname__}>"

    @CallSignature
    def __call__(self, row: Any) -> Integer | bool:
        """Return the value on an element or a row, as Python finds it with exact integers."""
        entries = list(row._row()) if hasattr(row, "_row") else [int(entry) for entry in row]
        with interpreting.strict_numpy():
            value = self._exactly(entries)
        return value if isinstance(value, bool) else Integer(value)

    def _warn_once(self, message: str) -> None:
        if message not in self._warned:
            warn(message)
            self._warned.add(message)

    def _warn_of_python(self, refusal: object) -> None:
        self._warn_once(f"{refusal}. Until then it runs in Python, with the same answers")

    def _warn_of_changed_row(self) -> None:
        self._warn_once(
            f"{self.__qualname__} changes its row. A row is a NumPy array, so a slice such as x[:] "
            "is the same data and no copy; use x.copy()"
        )

    def _exactly(self, entries: list[int]) -> int:
        value, has_changed = interpreting.value_on(self.__wrapped__, entries)
        if has_changed:
            self._warn_of_changed_row()
        return value

    def _interpreted(self, rows: Array) -> Array:
        with interpreting.strict_numpy():
            values = list(map(self._exactly, rows.tolist()))
        try:
            return np.array(values, np.int64)
        except OverflowError:
            raise OverflowError(
                f"a value of {self.__qualname__} needs more than 64 bits; "
                "for such values, write a function of the element without @compiled"
            ) from None

    def _by_loop(self, loop: "RowLoop", uses_numpy: bool, rows: Array) -> Array:
        """Return the compiled values, with Python's wherever the compiled code gives up."""
        values = np.empty(len(rows), np.int64)
        done, error = loop.fill(rows, values)
        if loop.failure:
            code = self.__wrapped__.__code__
            self._warn_of_python(refusals.NotCompiled.by_numba(code, loop.failure))
            return self._interpreted(rows)
        for _ in range(_MOST_RETRIES):
            if error is None:
                break
            if uses_numpy and isinstance(error, OverflowError):
                self._warn_once(
                    f"a number in {self.__qualname__} passes 2^62, and NumPy's own integers wrap "
                    "round at 2^63; put int() round any entry of an array that you made"
                )
            values[done] = self._interpreted(rows[done : done + 1])[0]
            done, error = loop.fill(rows, values, done + 1)
        if error is not None:
            values[done:] = self._interpreted(rows[done:])
            self._warn_once(
                f"{self.__qualname__} runs slowly, in Python, on many rows; to keep it compiled, "
                "keep its numbers within 2^62 and its exponents and shifts from 0 up"
            )
        if loop.has_changed_a_row:
            self._warn_of_changed_row()
        return values

    def _on_rows(self, quiet: bool = False) -> numba_support.Mapper:
        """Return the function of a block, with the present values of the variables it reads."""
        if not numba_support.has_numba():
            return self._interpreted
        from .pipeline import attempt

        found = attempt(Snapshot(self.__wrapped__))
        if not isinstance(found, str):
            return partial(self._by_loop, found[0], found[1].uses_numpy)
        if not quiet:
            self._warn_of_python(found)
        return self._interpreted
