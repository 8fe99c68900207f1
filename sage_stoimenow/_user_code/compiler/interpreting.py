"""
Run a function of a row in Python, exactly. This is what compiled code has to agree with.

The row is an array of Python's integers, and whatever is computed from it is exact too. NumPy
cannot index with those integers, so a function that fails on that row is tried again on an
:class:`ExactArray`.

EXAMPLES::

    sage: from sage_stoimenow._user_code.compiler.interpreting import value_on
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

from ..._support.notices import note
from ..._support.types import Array


def _plain(value: Any, exact: bool, kinds: str = "iu") -> Any:
    """Return an argument for NumPy, with Python's integers if ``exact``, and else with its own."""
    if type(value) in (list, tuple):
        return type(value)(_plain(part, exact, kinds) for part in value)
    if isinstance(value, np.ndarray):
        return np.asarray(value, object if exact and value.dtype.kind in kinds else None)
    return int(value) if isinstance(value, Integer | np.integer) else value


def _fits(entry: object) -> bool:
    return type(entry) is int and entry.bit_length() < 64


def _wrapped(value: Any) -> Any:
    """Return one of NumPy's results with Python's numbers, or as an exact array."""
    if type(value) is tuple:
        return tuple(map(_wrapped, value))
    if isinstance(value, np.bool_):
        return np.array(value).view(_Truth)
    if isinstance(value, np.generic):
        return value.item()
    if not isinstance(value, np.ndarray):
        return value
    if value.dtype == object and all(map(_fits, value.flat)):
        value = value.astype(np.int64)
    return value.view(_Row if value.dtype == object else ExactArray)


def _applied(function: Callable[..., Any], arguments: Any, keywords: dict[str, Any]) -> Any:
    """Call one of NumPy's functions on Python's integers if it takes them, else on its own."""
    keywords = {key: _plain(value, False) for key, value in keywords.items()}
    # A truth value that meets an integer in an operation becomes one.
    is_mixed = any(type(given) in (int, Integer) for given in arguments)
    kinds = "iub" if is_mixed and getattr(function, "__name__", "") == "__call__" else "iu"
    try:
        return _wrapped(function(*_plain(arguments, True, kinds), **keywords))
    except (TypeError, IndexError):
        return _wrapped(function(*_plain(arguments, False), **keywords))


def _exact_method(name: str) -> Callable[..., Any]:
    def method(self: Array, *arguments: Any, **keywords: Any) -> Any:
        return _wrapped(getattr(np.asarray(self), name)(*arguments, **keywords))

    return method


class _Row(np.ndarray):
    """An array that computes with Python's integers, and so never overflows."""

    argmax, argmin, argsort = map(_exact_method, ["argmax", "argmin", "argsort"])
    astype, nonzero, searchsorted = map(_exact_method, ["astype", "nonzero", "searchsorted"])

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **keywords: Any) -> Any:
        if method == "at":
            return ufunc.at(*_plain(inputs, False))
        targets = keywords.pop("out", None)
        result = _applied(getattr(ufunc, method), inputs, keywords)
        if targets is None or isinstance(targets[0], _Truth):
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


class ExactArray(_Row):
    """The same for one that stores NumPy's own numbers, and so can serve as an index."""

    def __getitem__(self, index: Any) -> Any:
        return _wrapped(super().__getitem__(index))

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))


class _Truth(_Row):
    """One of NumPy's truth values. An integer that is added to it stays one of Python's."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(bool(self))


def strict_numpy() -> np.errstate:
    """Return a context in which NumPy raises if a number overflows or is divided by 0."""
    return np.errstate(over="raise", divide="raise")


def value_on(function: Callable[[Array], Any], entries: list[int]) -> tuple[int, bool]:
    """Return a function's integer or truth value on a row, and whether it changed the row."""
    try:
        try:
            value = function(row := np.array(entries, object).view(_Row))
        except (TypeError, IndexError):
            row = None
        if row is None:
            value = function(row := np.array(entries, np.int64).view(ExactArray))
    except Exception as error:
        note(error, f"raised on the row {entries}")
        raise
    try:
        value = (
            bool(value) if isinstance(value, bool | np.bool_ | _Truth) else operator.index(value)
        )
    except TypeError:
        raise TypeError(
            f"{function.__qualname__} must return an integer or a truth value, "
            f"not {value!r} on {entries}"
        ) from None
    return value, row.tolist() != entries
