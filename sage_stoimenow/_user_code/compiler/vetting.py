"""
Check a rewritten function, once its types are known, against the list of what agrees with Python.

Whatever is not named here or in ``library.py`` is refused. Importing this imports Numba.

EXAMPLES:

Numba would add these lists entry by entry. That is refused, so Python joins them::

    sage: import warnings
    sage: T = [5, 7]
    sage: with warnings.catch_warnings(record=True):
    ....:     AscentSequences(1).map_reduce(compiled(lambda x: len(T + T)))
    4
"""

import operator
from typing import Any

from numba import types
from numba.core import ir

from . import library
from .arithmetic import is_vector
from .library import can_hold, is_flat, is_ordered, is_scalar
from .refusals import Findings, NotCompiled
from .rewriting import Rewriter, Statement, operation, variables_read

_EQUALITIES = operator.eq, operator.ne
_COMPARISONS = *_EQUALITIES, operator.lt, operator.le, operator.gt, operator.ge
_HARMLESS_STATEMENTS = ir.Branch, ir.Jump, ir.StaticRaise, ir.Del
_HARMLESS_OPERATIONS = {"iternext", "pair_first", "pair_second", "cast", "build_tuple", "undef"}
_NO_DATA = (
    types.NoneType,
    types.StringLiteral,
    types.Callable,
    types.Omitted,
    types.SliceType,
    types.Pair,
    types.UndefVar,
)


def _is_data(kind: Any) -> bool:
    """Return whether a type is made of 64-bit integers and truth values only."""
    if isinstance(kind, types.BaseTuple):
        return all(map(_is_data, kind))
    if isinstance(kind, types.Array | types.List | types.Set):
        return _is_data(kind.dtype)
    return types.unliteral(kind) in (types.int64, types.boolean)


def _compares(symbol: Any, a: Any, b: Any) -> bool:
    if symbol is operator.contains:
        return is_flat(a) and can_hold(a, b) and not isinstance(a, types.IteratorType)
    if symbol not in _COMPARISONS:
        return False
    if isinstance(a, types.List) and isinstance(b, types.List):
        return symbol in _EQUALITIES and is_flat(a) and a.dtype == b.dtype
    if isinstance(a, types.BaseTuple) and isinstance(b, types.BaseTuple):
        return is_flat(a) and is_flat(b)
    return all(is_scalar(kind) or is_vector(kind) for kind in (a, b))


class Vetter:
    """Checks one function."""

    def __init__(self, state: Any, findings: Findings, rewriter: Rewriter) -> None:
        self._ir, self._types, self._result = state.func_ir, state.typemap, state.return_type
        self._findings, self._calls, self._methods = findings, rewriter.calls, rewriter.methods

    def run(self) -> None:
        """Raise ``NotCompiled`` at the first statement that is not allowed."""
        statements = [s for block in self._ir.blocks.values() for s in block.body]
        for statement in sorted(statements, key=lambda s: s.loc.line):
            if isinstance(statement, ir.Assign):
                self._check_type(statement, self._type(statement.target))
            if not self._allows(statement):
                raise self._refusal(statement, "an operation in it is not compiled")

    def _type(self, variable: Any) -> Any:
        return self._types[variable.name]

    def _refusal(self, statement: Statement, *reason: str) -> NotCompiled:
        return NotCompiled(self._ir.func_id.code, statement.loc.line, *reason)

    def _check_type(self, statement: Statement, kind: Any) -> None:
        self._findings.uses_numpy |= is_vector(kind, types.Boolean)
        is_iterator = isinstance(kind, types.IteratorType | types.RangeType)
        if not (_is_data(kind) or is_iterator or isinstance(kind, _NO_DATA)):
            cure = "use only integers and truth values, and give each new array dtype=int"
            raise self._refusal(statement, f"it has a value of type {kind}", cure)

    def _note_mixing(self, statement: Statement, mixes: bool) -> None:
        if mixes and not self._findings.mixes_truths:
            cause = "NumPy's truth values do not add up as Python's do"
            self._findings.mixes_truths = self._refusal(statement, cause, "put int() round them")

    def _flows(self, statement: Statement, sources: list[Any], destination: Any) -> bool:
        """Note whether a truth value becomes an integer on the way. That is allowed, so far."""
        changed = {*map(types.unliteral, sources)} - {types.unliteral(destination)}
        self._note_mixing(statement, any("bool" in str(kind) for kind in changed))
        return True

    def _allows(self, statement: Statement) -> bool:
        read = list(map(self._type, variables_read(statement)))
        if isinstance(statement, ir.Return):
            return _is_data(self._result) and self._flows(statement, read, self._result)
        if isinstance(statement, ir.SetItem | ir.StaticSetItem):
            return self._stores(statement)
        if not isinstance(statement, ir.Assign):
            return isinstance(statement, _HARMLESS_STATEMENTS)
        kind, value, result = operation(statement), statement.value, self._type(statement.target)
        if kind in (None, "phi"):
            return self._flows(statement, read, result)
        if kind == "build_list":
            fits = all(can_hold(result, entry) for entry in read)
            return fits and self._flows(statement, read, result.dtype)
        if kind in ("getiter", "exhaust_iter"):
            return is_ordered(read[0])
        if kind == "binop":
            return _compares(value.fn, self._type(value.lhs), self._type(value.rhs))
        if kind == "unary" and value.fn is operator.not_:
            return library.FUNCTIONS[bool].accepts(*read)
        if kind == "unary":  # in Sage, ~2 is 1/2
            return value.fn is operator.invert and is_vector(read[0], types.Boolean)
        if kind in ("getitem", "static_getitem"):
            index = value.index if kind == "getitem" else value.index_var
            return index is None or self._indexes(self._type(value.value), self._type(index))
        if kind == "getattr":
            is_size = value.attr in ("size", "shape") and getattr(read[0], "mutable", False)
            return is_size or statement.target.name in self._methods
        return self._allows_call(statement) if kind == "call" else kind in _HARMLESS_OPERATIONS

    def _indexes(self, collection: Any, index: Any) -> bool:
        if isinstance(index, types.Integer | types.SliceType):
            return isinstance(collection, types.Array | types.List | types.BaseTuple)
        if isinstance(index, types.BaseTuple) and isinstance(collection, types.Array):
            is_array = collection.mutable or not self._findings.has_nested_lists
            return is_array and all(isinstance(part, types.Integer) for part in index)
        return is_vector(collection) and is_vector(index)

    def _stores(self, statement: Statement) -> bool:
        place = statement.index if isinstance(statement, ir.SetItem) else statement.index_var
        collection, index, entry = map(self._type, (statement.target, place, statement.value))
        if isinstance(collection, types.Array):
            self._findings.writes_arrays = True
            fits = is_scalar(entry) and self._indexes(collection, index) and not is_vector(index)
        else:
            fits = isinstance(index, types.Integer) and can_hold(collection, entry)
        return fits and self._flows(statement, [entry], collection.dtype)

    def _allows_method(self, statement: Statement, name: str, given: list[Any]) -> bool:
        owner = self._type(statement.value.func).this
        self._findings.writes_arrays |= name == "sort" and is_vector(owner)
        self._findings.uses_numpy |= name in ("argmin", "argmax")
        accepts = library.method(owner, name)
        return accepts(owner, *given) and self._flows(statement, given, owner.dtype)

    def _allows_call(self, statement: Statement) -> bool:
        call, result = statement.value, self._type(statement.target)
        given = list(map(self._type, call.args))
        if call.func.name in self._methods:
            return self._allows_method(statement, self._methods[call.func.name], given)
        allowed = self._calls[call.func.name]
        if allowed is library.ARITHMETIC:
            self._note_mixing(statement, all(isinstance(kind, types.Boolean) for kind in given))
        elif allowed is library.CHOICE and len(given) > 1:
            self._flows(statement, given, result)
        return allowed.accepts(*given)
