"""
The functions and methods that compiled code may call, and the outside values that it may read.

This is the list of what is known to agree with Python. Where Numba's own version could
overflow, or is missing, an exact one takes its place. Importing this imports Numba.

An outside list becomes an array that cannot be written to. Only indexing and iteration are allowed
on that, so the difference never shows.

EXAMPLES:

``set``, ``len`` and ``max`` are on the list::

    sage: uses_all = compiled(lambda x: len(set(x)) == max(x) + 1)
    sage: AscentSequences(5).find_counterexample(uses_all)
    [0, 1, 0, 1, 3]
    sage: weights = [10, 1]
    sage: AscentSequences(2).map_reduce(compiled(lambda x: weights[x[-1]]))
    11
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import overload, register_jitable
from sage.misc.functional import symbolic_sum
from sage.rings.integer import Integer

from ..._support.types import Array
from . import arithmetic
from .arithmetic import GREATEST, SCALARS, is_vector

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


_ORDERED = types.Array, types.List, types.BaseTuple, types.RangeType, types.IteratorType
Accepts = Callable[..., bool]  # given the types of the arguments


def is_scalar(kind: Any) -> bool:
    """Return whether a type is that of an integer or a truth value."""
    return isinstance(kind, SCALARS)


def is_ordered(kind: Any) -> bool:
    """Return whether Numba iterates over a type in Python's order; over a set it does not."""
    return isinstance(kind, _ORDERED)


def is_flat(kind: Any) -> bool:
    """Return whether a type is a collection of integers or truth values."""
    if isinstance(kind, types.BaseTuple):
        return all(map(is_scalar, kind))
    return isinstance(kind, types.IterableType) and is_scalar(kind.iterator_type.yield_type)


def can_hold(collection: Any, entry: Any) -> bool:
    """Return whether ``entry`` fits a collection as it is; Numba would turn 2 into ``True``."""
    if isinstance(collection, types.BaseTuple):
        return is_flat(collection) and is_scalar(entry)
    held = collection.iterator_type.yield_type
    if is_scalar(held):
        return isinstance(entry, types.Boolean if held == types.boolean else SCALARS)
    return bool(held == entry)


def _one(test: Accepts) -> Accepts:
    return lambda *kinds: len(kinds) == 1 and test(kinds[0])


def _all(test: Accepts) -> Accepts:
    return lambda *kinds: all(map(test, kinds))


def _one_or_several(*kinds: Any) -> bool:
    return is_flat(kinds[0]) if len(kinds) == 1 else all(map(is_scalar, kinds))


def _finds(own: Any, *entries: Any) -> bool:
    return is_flat(own) and len(entries) == 1 and can_hold(own, *entries)


def _anything(*kinds: Any) -> bool:
    return True


_flat, _vector = _one(is_flat), _one(is_vector)
_integers = _one(lambda kind: is_vector(kind, types.Integer))
_truths = _one(lambda kind: is_vector(kind, types.Boolean))
_has_truth = _one(lambda kind: isinstance(kind, (*SCALARS, types.List, types.Set)))
_inlined = register_jitable(forceinline=True)


@_inlined
def _sum(values: Any) -> int:
    total = 0
    for value in values:
        total = arithmetic.add(total, np.int64(value))
    return total


@_inlined
def _any(values: Any) -> bool:
    for value in values:  # noqa: SIM110  (Numba has no generator expressions)
        if value:
            return True
    return False


@_inlined
def _every(values: Any) -> bool:
    for value in values:  # noqa: SIM110
        if not value:
            return False
    return True


@_inlined
def _integer(value: Any) -> Any:
    return np.int64(value)


@_inlined
def _divmod(a: int, b: int) -> tuple[int, int]:
    return a // b, a % b


@_inlined
def _bincount(values: Any) -> Any:
    if len(values) and values.min() < 0:  # Numba's own does not check the first
        raise ValueError
    return np.bincount(values)


def check_index(array: Any, index: Any) -> None:
    """Raise at an index that misfits, or a slice of step 0. Numba's checks can be turned off."""


@overload(check_index, jit_options={"forceinline": True})
def _compiled_check_index(array: Any, index: Any) -> Any:
    def mask(array: Any, index: Any) -> None:
        if len(index) != len(array):
            raise IndexError

    def positions(array: Any, index: Any) -> None:
        for k in index:
            if not -len(array) <= k < len(array):
                raise IndexError

    def position(array: Any, index: Any) -> None:
        place = index + len(array) if index < 0 else index  # as Numba finds it, to share the work
        if place < 0 or place >= len(array):
            raise IndexError

    def coordinates(array: Any, index: Any) -> None:
        for axis, k in enumerate(index):
            if not -array.shape[axis] <= k < array.shape[axis]:
                raise IndexError

    def stepping(array: Any, index: Any) -> None:
        if index.step == 0:
            raise ValueError

    def nothing(array: Any, index: Any) -> None:
        pass

    if isinstance(index, types.SliceType):
        return stepping
    if isinstance(array, types.Array) and isinstance(index, types.Integer | types.BaseTuple):
        return position if isinstance(index, types.Integer) else coordinates
    return mask if is_vector(index, types.Boolean) else positions if is_vector(index) else nothing


class Allowed(NamedTuple):
    """What compiled code calls in place of a function, and on which arguments."""

    accepts: Accepts
    instead: Any = None
    is_numpys: bool = False  # whether Python's result is made of NumPy's own numbers


def _numpys(accepts: Accepts, instead: Any = None) -> Allowed:
    return Allowed(accepts, instead, True)


ARITHMETIC = Allowed(_anything)  # those have types only for what they allow
CHOICE = Allowed(_one_or_several)
FUNCTIONS: dict[Any, Allowed] = {
    len: Allowed(_one(lambda kind: isinstance(kind, (*_ORDERED, types.Set)))),
    slice: Allowed(_all(lambda kind: isinstance(kind, types.Integer | types.NoneType))),
    range: Allowed(_all(lambda kind: isinstance(kind, types.Integer))),
    enumerate: Allowed(lambda first, *start: is_ordered(first)),
    zip: Allowed(_all(is_ordered)),
    min: CHOICE,
    max: CHOICE,
    sum: Allowed(_flat, _sum),
    symbolic_sum: Allowed(_flat, _sum),
    any: Allowed(_flat, _any),
    all: Allowed(_flat, _every),
    abs: Allowed(_one(lambda kind: isinstance(kind, types.Integer) or _integers(kind))),
    divmod: Allowed(_all(lambda kind: isinstance(kind, types.Integer)), _divmod),
    math.gcd: Allowed(_all(lambda kind: isinstance(kind, types.Integer))),
    int: Allowed(_one(is_scalar)),
    Integer: Allowed(_one(is_scalar), _integer),
    bool: Allowed(_has_truth),
    list: Allowed(_one(lambda kind: is_flat(kind) and is_ordered(kind))),
    sorted: Allowed(_flat),
    set: Allowed(lambda *kinds: all(map(is_flat, kinds))),
    np.zeros: _numpys(_anything),
    np.ones: _numpys(_anything),
    np.empty: _numpys(_anything),
    np.full: _numpys(_anything),
    np.arange: _numpys(_one(lambda kind: isinstance(kind, types.Integer))),
    np.array: _numpys(_one(lambda kind: isinstance(kind, types.List) and is_flat(kind))),
    np.sum: _numpys(_flat, _sum),
    np.max: _numpys(_vector),
    np.min: _numpys(_vector),
    np.argmax: _numpys(_vector),
    np.argmin: _numpys(_vector),
    np.any: _numpys(_truths),
    np.all: _numpys(_truths),
    np.abs: _numpys(_integers),
    np.sort: _numpys(_integers),
    np.unique: _numpys(_integers),
    np.bincount: _numpys(_integers, _bincount),
    np.count_nonzero: _numpys(_vector),
}
DTYPES = {int: np.int64, np.int64: np.int64, bool: np.bool_, np.bool_: np.bool_}
ARRAY_SUM = Allowed(_vector, _sum)

# The first type is that of the object itself.
_METHODS: dict[tuple[type, str], Accepts] = {
    **{(types.Array, name): _vector for name in ("min", "max", "argmin", "argmax", "copy", "sort")},
    (types.Array, "any"): _truths,
    (types.Array, "all"): _truths,
    (types.List, "append"): can_hold,
    **{(types.List, name): _finds for name in ("count", "index")},
    (types.List, "pop"): lambda own, *place: is_flat(own),
    **{(types.List, name): _flat for name in ("copy", "sort", "reverse")},
    (types.Set, "add"): can_hold,
}


def method(owner: Any, name: str) -> Accepts:
    """Return the test of a method's arguments; for one that is not listed, it always fails."""
    for (kind, listed), accepts in _METHODS.items():
        if listed == name and isinstance(owner, kind):
            return accepts
    return lambda *kinds: False
