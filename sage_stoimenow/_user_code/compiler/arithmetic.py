r"""
Arithmetic for compiled code, which gives Python's result or raises. Importing this imports Numba.

Every result is checked to lie within `\pm 2^{62}`. A sum of two such numbers that wraps round
lands outside that range too, so one comparison catches both. Adding a truth value or a small
constant is not checked at all: it would take `2^{57}` such steps to come near `2^{63}`. That
keeps loops like ``total += a < b`` as fast as they are in plain Numba.

An exception here is never shown. It sends the row to Python, which has the last word.

EXAMPLES:

The power overflows on the last row only, where Python takes over::

    sage: AscentSequences(4).map_reduce(compiled(lambda x: 2^(21 * x[-1]) % 5), max)
    4
    sage: [2^(21 * last) % 5 for last in range(4)]
    [1, 2, 4, 3]
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic, register_jitable

GREATEST = 1 << 62
_SMALL_STEP = 16
SCALARS = types.Integer, types.Boolean
Operation = Callable[[int, int], int]
_inlined = register_jitable(forceinline=True)


@intrinsic
def _product_and_overflow(context: Any, a: Any, b: Any) -> Any:
    def generate(target: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.smul_with_overflow(*arguments)

    return types.Tuple([types.int64, types.boolean])(types.int64, types.int64), generate


@_inlined
def _bounded(value: int) -> int:
    if value > GREATEST or value < -GREATEST:
        raise OverflowError
    return value


@_inlined
def add(a: int, b: int) -> int:
    return _bounded(np.int64(np.uint64(a) + np.uint64(b)))  # a signed sum may not wrap round


@_inlined
def subtract(a: int, b: int) -> int:
    return _bounded(np.int64(np.uint64(a) - np.uint64(b)))


@_inlined
def _multiply(a: int, b: int) -> int:
    product, overflows = _product_and_overflow(a, b)
    if overflows:
        raise OverflowError
    return _bounded(product)


@_inlined
def _power(base: int, exponent: int) -> int:
    if exponent < 0:
        raise ArithmeticError
    result = 1
    while exponent:
        if exponent & 1:
            result = _multiply(result, base)
        exponent >>= 1
        if exponent:
            base = _multiply(base, base)
    return result


@_inlined
def _shift_left(a: int, places: int) -> int:
    if places < 0:
        raise ArithmeticError
    if places > 62:
        raise OverflowError
    return _multiply(a, 1 << places)


@_inlined
def _shift_right(a: int, places: int) -> int:
    if places < 0:
        raise ArithmeticError
    return a >> min(places, 63)


_ON_INTEGERS: dict[Any, Operation] = {
    operator.add: add,
    operator.sub: subtract,
    operator.mul: _multiply,
    operator.floordiv: _inlined(lambda a, b: a // b),  # Numba's own raises at 0
    operator.mod: _inlined(lambda a, b: a % b),
    operator.pow: _power,
    operator.lshift: _shift_left,
    operator.rshift: _shift_right,
    operator.and_: _inlined(lambda a, b: _bounded(a & b)),
    operator.or_: _inlined(lambda a, b: _bounded(a | b)),
    operator.xor: _inlined(lambda a, b: _bounded(a ^ b)),
}
LOGICAL = operator.and_, operator.or_, operator.xor


def is_vector(kind: Any, entries: type | tuple[type, ...] = SCALARS) -> bool:
    """Return whether a type is a flat array. A read-only one may stand for a list, so is none."""
    is_array = isinstance(kind, types.Array) and kind.mutable
    return is_array and kind.ndim == 1 and isinstance(kind.dtype, entries)


def _is_small_step(kind: Any) -> bool:
    is_small = isinstance(kind, types.IntegerLiteral) and abs(kind.literal_value) <= _SMALL_STEP
    return is_small or isinstance(kind, types.Boolean)


def _entrywise(exact: Operation, left: bool, right: bool) -> Callable[..., Any]:
    """Return an operation whose left operand is a vector, or its right one, or both."""

    def on_both(a: Any, b: Any) -> Any:
        if len(a) != len(b):
            raise ValueError
        result = np.empty(len(a), np.int64)
        for k in range(len(a)):
            result[k] = exact(a[k], b[k])
        return result

    def on_left(a: Any, b: Any) -> Any:
        result = np.empty(len(a), np.int64)
        for k in range(len(a)):
            result[k] = exact(a[k], b)
        return result

    def on_right(a: Any, b: Any) -> Any:
        result = np.empty(len(b), np.int64)
        for k in range(len(b)):
            result[k] = exact(a, b[k])
        return result

    return on_both if left and right else on_left if left else on_right


def _repeated(entries: Any, times: int) -> Any:
    if times > 1 << 24:  # Numba does not check the length for overflow
        raise MemoryError
    return entries * times


def _built_in(symbol: Any, signature: Any) -> tuple[Any, Any]:
    def generate(target: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return target.get_function(symbol, signature)(builder, arguments)

    return signature, generate


def _by_function(function: Callable[..., Any], signature: Any) -> tuple[Any, Any]:
    def generate(target: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return target.compile_internal(builder, function, signature, arguments)

    return signature, generate


def _exact(symbol: Any, in_place: bool) -> Any:
    """Return the exact version of an operator. For other operands than these it has no type."""
    exact, integer = _ON_INTEGERS[symbol], types.int64

    def typed(context: Any, a: Any, b: Any) -> Any:
        if isinstance(a, SCALARS) and isinstance(b, SCALARS):
            if symbol in LOGICAL and isinstance(a, types.Boolean) and isinstance(b, types.Boolean):
                return _built_in(symbol, types.boolean(types.boolean, types.boolean))
            if symbol in (operator.add, operator.sub) and (_is_small_step(a) or _is_small_step(b)):
                return _built_in(symbol, integer(integer, integer))
            return _by_function(exact, integer(integer, integer))
        if in_place:  # this would change an array or a list that has another name too
            return None
        a, b = types.unliteral(a), types.unliteral(b)
        if symbol is operator.mul and isinstance(a, types.List) and b == integer:
            return _by_function(_repeated, a(a, b)) if isinstance(a.dtype, SCALARS) else None
        if symbol in LOGICAL and is_vector(a, types.Boolean) and is_vector(b, types.Boolean):
            return _by_function(lambda a, b: symbol(a, b), types.boolean[::1](a, b))
        if all(is_vector(kind, types.Integer) or kind == integer for kind in (a, b)):
            return _by_function(_entrywise(exact, is_vector(a), is_vector(b)), integer[::1](a, b))
        return None

    return intrinsic(prefer_literal=True)(typed)


OPERATORS = {symbol: _exact(symbol, False) for symbol in _ON_INTEGERS}
IN_PLACE = {symbol: _exact(symbol, True) for symbol in _ON_INTEGERS}


@intrinsic
def negative(context: Any, a: Any) -> Any:
    """Return ``-a``, for an integer or a vector of them."""
    if isinstance(a, types.Integer):
        return _built_in(operator.neg, types.int64(types.int64))
    return _by_function(lambda a: -a, types.int64[::1](a)) if is_vector(a, types.Integer) else None
