"""
Run a function of a row in Python, exactly. This is what compiled code has to agree with.

The row is an array of Python's integers. NumPy cannot index with those, and some of its functions
refuse them. So a function that fails on it is tried again on an :class:`ExactArray`.

EXAMPLES::

    sage: from sage_stoimenow._compiling.interpreting import value_on
    sage: value_on(lambda p: (p[p - 1]^50).max() % 7, [3r, 1r, 2r])
    (2, False)
    sage: 3^50 % 7
    2
"""

import operator
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from sage.rings.integer import Integer

from .._support.caution import note
from .._support.types import Array


def _plain(value: Any, exact: bool) -> Any:
    """Return an argument for NumPy, with Python's integers if ``exact``, and else with its own."""
    if type(value) in (list, tuple):
        return type(value)(_plain(part, exact) for part in value)
    if isinstance(value, np.ndarray):
        return np.asarray(value, object if exact and value.dtype.kind in "iu" else None)
    return int(value) if isinstance(value, Integer | np.integer) else value


def _fits(entry: object) -> bool:
    return type(entry) is int and entry.bit_length() < 64


def _wrapped(value: Any) -> Any:
    """Return one of NumPy's results with Python's numbers, or as an exact array."""
    if type(value) is tuple:
        return tuple(map(_wrapped, value))
    if isinstance(value, np.generic):
        return value.item()
    if not isinstance(value, np.ndarray):
        return value
    if value.dtype == object and all(map(_fits, value.flat)):
        value = value.astype(np.int64)
    return value.view(ExactArray) if value.dtype == np.int64 else value


def _applied(function: Callable[..., Any], arguments: Any, keywords: dict[str, Any]) -> Any:
    """Call one of NumPy's functions on Python's integers if it takes them, else on its own."""
    keywords = {key: _plain(value, False) for key, value in keywords.items()}
    try:
        return _wrapped(function(*_plain(arguments, True), **keywords))
    except (TypeError, IndexError):
        return _wrapped(function(*_plain(arguments, False), **keywords))


class ExactArray(np.ndarray):
    """An array of 64-bit integers that computes with Python's integers, and so never overflows."""

    def __getitem__(self, index: Any) -> Any:
        return _wrapped(super().__getitem__(index))

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **keywords: Any) -> Any:
        if method == "at":
            return ufunc.at(*_plain(inputs, False))
        targets = keywords.pop("out", None)
        result = _applied(getattr(ufunc, method), inputs, keywords)
        if targets is None:
            return result
        targets[0][...] = result  # this raises if an entry does not fit
        return targets[0]

    def __array_function__(self, function: Any, types: Any, arguments: Any, keywords: Any) -> Any:
        changes_argument = function in (np.copyto, np.put, np.place, np.putmask, np.fill_diagonal)
        if changes_argument:
            return function(*_plain(arguments, False), **keywords)
        return _applied(function, arguments, keywords)

    def dot(self, other: Any) -> Any:  # type: ignore[override]
        return np.dot(self, other)


def strict_numpy() -> np.errstate:
    """Return a context in which NumPy raises if a number overflows or is divided by 0."""
    return np.errstate(over="raise", divide="raise")


def value_on(function: Callable[[Array], Any], entries: list[int]) -> tuple[int, bool]:
    """Return a function's integer or truth value on a row, and whether it changed the row."""
    try:
        try:
            value = function(row := np.array(entries, object))
        except (TypeError, IndexError):
            row = None
        if row is None:
            value = function(row := np.array(entries, np.int64).view(ExactArray))
    except Exception as error:
        note(error, f"raised on the row {entries}")
        raise
    try:
        value = bool(value) if isinstance(value, bool | np.bool_) else operator.index(value)
    except TypeError:
        raise TypeError(
            f"{function.__qualname__} must return an integer or a truth value, "
            f"not {value!r} on {entries}"
        ) from None
    return value, row.tolist() != entries
