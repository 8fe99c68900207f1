"""
Rewrite a function, in Numba's intermediate form, so that it does what Python does or raises.

Arithmetic becomes exact, a variable that may be unset is checked, and each outside name is
replaced by its value or by an allowed function. Importing this imports Numba.

List comprehensions become plain loops. Up to Python 3.11 a comprehension is an inner function. From
3.12 it is a loop inside a hidden ``try``, which gives the loop's variable its old value back.

EXAMPLES:

Plain Numba would return some number for the word 00, in which ``place`` is never set::

    sage: @compiled
    ....: def first_one(x):
    ....:     for i in range(len(x) - 1, -1, -1):
    ....:         if x[i] == 1:
    ....:             place = i
    ....:     return place
    sage: try:
    ....:     AscentSequences(2).map_reduce(first_one)
    ....: except UnboundLocalError:
    ....:     print("unset")
    unset
    sage: AscentSequences(3).map_reduce(compiled(lambda x: len([v for v in x if v == 0])))
    9
"""

import inspect
import operator
from collections.abc import Callable, Iterator
from types import FunctionType
from typing import Any

from numba.core import ir
from numba.core.analysis import compute_cfg_from_blocks
from numba.core.inline_closurecall import inline_closure_call
from numba.core.ir_utils import (
    build_definitions,
    fixup_var_define_in_scope,
    get_definition,
    guard,
    remove_dels,
)
from numba.core.unsafe import eh
from numba.extending import register_jitable
from sage.rings.integer import Integer

from ..capture.inspection import is_users
from . import arithmetic, library
from .library import Allowed
from .refusals import Findings, NotCompiled, possibly_unset

_TRY_MARKS = eh.mark_try_block, eh.end_try_block, eh.exception_check


def _assignments(function: Any) -> list[Any]:
    return [s for block in function.blocks.values() for s in block.find_insts(ir.Assign)]


def _callee(function: Any, value: Any) -> Any:
    is_call = isinstance(value, ir.Expr) and value.op == "call"
    return guard(get_definition, function, value.func) if is_call else None


def _inline_inner_functions(function: Any) -> None:
    # Numba's own pass for this goes on to drop unused results, and their exceptions with them.
    waiting, names = list(function.blocks.items()), function.func_id.func.__globals__
    while waiting:
        _, block = waiting.pop()
        for k, statement in enumerate(block.body):
            callee = _callee(function, getattr(statement, "value", None))
            if getattr(callee, "op", None) == "make_function":
                inline_closure_call(function, names, block, k, callee, work_list=waiting)
                break
    remove_dels(function.blocks)
    fixup_var_define_in_scope(function.blocks)
    makers = [s for s in _assignments(function) if getattr(s.value, "op", "") == "make_function"]
    closures = {maker.value.closure.name for maker in makers if maker.value.closure}
    for statement in _assignments(function):  # nothing is left to call, so these are not needed
        is_code = isinstance(statement.value, ir.Const) and inspect.iscode(statement.value.value)
        if is_code or statement.target.name in closures or any(statement is s for s in makers):
            statement.value = ir.Const(None, statement.loc)


def _is_try_mark(value: Any) -> bool:
    return isinstance(value, ir.Global) and any(value.value is mark for mark in _TRY_MARKS)


def _remove_hidden_tries(function: Any) -> None:
    """Let exceptions pass straight out. A ``try`` of the user's own has been refused by now."""
    marks = [
        statement
        for statement in _assignments(function)
        if _is_try_mark(statement.value) or _is_try_mark(_callee(function, statement.value))
    ]
    for statement in marks:
        statement.value = ir.Const(None, statement.loc)
    checks = {statement.target.name for statement in marks}
    for block in function.blocks.values():
        last = block.terminator
        if isinstance(last, ir.Branch) and last.cond.name in checks:
            block.body[-1] = ir.Jump(last.falsebr, last.loc)
    for label in compute_cfg_from_blocks(function.blocks).dead_nodes():
        del function.blocks[label]


def flatten(function: Any) -> None:
    """Change a function in place."""
    _remove_hidden_tries(function)
    _inline_inner_functions(function)


Statement = Any  # Numba's classes carry no types
_ALWAYS = Allowed(lambda *kinds: True)


@register_jitable(forceinline=True)
def _require(is_set: bool) -> None:
    if not is_set:
        raise NameError


def operation(statement: Statement) -> str | None:
    """Return the kind of expression that a statement assigns, such as ``'call'``."""
    is_expression = isinstance(statement, ir.Assign) and isinstance(statement.value, ir.Expr)
    return statement.value.op if is_expression else None


def variables_read(statement: Statement) -> list[Any]:
    """Return the variables whose values a statement uses."""
    if not isinstance(statement, ir.Assign):
        return statement.list_vars()
    value = statement.value
    if isinstance(value, ir.Expr):
        return value.list_vars()
    return [value] if isinstance(value, ir.Var) else []


def _listed(table: dict[Any, Any], value: object) -> Any:
    return next((entry for key, entry in table.items() if key is value), None)


def _is_builtin_exception(value: object) -> bool:
    is_exception = isinstance(value, type) and issubclass(value, Exception)
    return is_exception and value.__module__ == "builtins"


class Rewriter:
    """Rewrites one function in place. ``helper`` returns the compiled form of one that it calls."""

    def __init__(
        self, function: Any, findings: Findings, helper: Callable[[FunctionType], Any]
    ) -> None:
        self._ir, self._findings, self._helper = function, findings, helper
        self._scope = next(iter(function.blocks.values())).scope
        self.calls: dict[str, Allowed] = {}  # by the variable that is called
        self.methods: dict[str, str] = {}  # the same for methods: their names
        self._lookups: dict[
            int, Statement
        ] = {}  # the statement that each attribute is looked up in
        self._outside: dict[str, tuple[str, Any]] = {}  # by variable: its name and its value

    def run(self) -> None:
        """Make all the changes."""
        flatten(self._ir)
        self._check_unset_variables()
        self._find_outside_values()
        self._replace_all(self._exact)
        self._replace_outside_values()
        self._ir._definitions = build_definitions(self._ir.blocks)

    def _refusal(self, statement: Statement, *reason: str) -> NotCompiled:
        return NotCompiled(self._ir.func_id.code, statement.loc.line, *reason)

    def _statements(self) -> list[Statement]:
        return [statement for block in self._ir.blocks.values() for statement in block.body]

    def _replace_all(self, replace: Callable[[Statement], Iterator[Statement]]) -> None:
        for block in self._ir.blocks.values():
            block.body = [new for old in block.body for new in replace(old)]

    def _definition(self, variable: Any) -> Any:
        """Return the one value that a variable can hold, through any copies; or ``None``."""
        values, seen, waiting = [], {variable.name}, [variable.name]
        while waiting:
            for value in self._ir._definitions.get(waiting.pop(), ()):
                if not isinstance(value, ir.Var):
                    values.append(value)
                elif value.name not in seen:
                    seen.add(value.name)
                    waiting.append(value.name)
        return values[0] if len(values) == 1 else None

    def _new(self, value: Any) -> Statement:
        return ir.Assign(value, self._scope.make_temp(value.loc), value.loc)

    def _call(self, result: Statement, function: Any, allowed: Allowed, *given: Any) -> list[Any]:
        """Return the statements that make ``result`` the value of a call."""
        callee = self._new(ir.Global("exact", function, result.loc))
        self.calls[callee.target.name] = allowed
        result.value = ir.Expr.call(callee.target, list(given), (), result.loc)
        return [callee, result]

    def _check(self, loc: Any, function: Any, *given: Any) -> list[Statement]:
        return self._call(self._new(ir.Const(None, loc)), function, _ALWAYS, *given)

    def _check_unset_variables(self) -> None:
        """Give a flag to each variable that is read where it may have no value."""
        blocks = self._ir.blocks
        set_in = {
            label: {s.target.name for s in block.find_insts(ir.Assign)}
            for label, block in blocks.items()
        }
        doubtful: set[str] = set()
        suspects = possibly_unset(self._ir.func_id.code)
        for label, passed in compute_cfg_from_blocks(blocks).dominators().items():
            certain = set().union(*(set_in[earlier] for earlier in passed - {label}))
            for statement in blocks[label].body:
                read = [v for v in variables_read(statement) if v.unversioned_name in suspects]
                doubtful.update(v.name for v in read if v.name not in certain)
                if isinstance(statement, ir.Assign):
                    certain.add(statement.target.name)
        start = self._ir.loc
        flags = {name: self._scope.redefine("is_set", start) for name in sorted(doubtful)}

        def flagged(statement: Statement) -> Iterator[Statement]:
            loc = statement.loc
            for variable in variables_read(statement):
                if variable.name in flags:
                    yield from self._check(loc, _require, flags[variable.name])
            yield statement
            if isinstance(statement, ir.Assign) and statement.target.name in flags:
                yield ir.Assign(ir.Const(True, loc), flags[statement.target.name], loc)

        self._replace_all(flagged)
        unset = [ir.Assign(ir.Const(False, start), flag, start) for flag in flags.values()]
        blocks[min(blocks)].body[:0] = unset

    def _outside_value(self, value: Any) -> tuple[str, Any] | None:
        """Return the name and the value of a global, or of an attribute of one."""
        if isinstance(value, ir.Global | ir.FreeVar):
            return value.name, value.value
        if isinstance(value, ir.Var):
            return self._outside_value(self._definition(value))
        if getattr(value, "op", None) == "getattr" and (owner := self._outside_value(value.value)):
            # This calls no property, whose value could change from row to row.
            found = inspect.getattr_static(owner[1], value.attr, ir.UNDEFINED)
            if inspect.ismemberdescriptor(found):
                found = getattr(owner[1], value.attr, ir.UNDEFINED)
            return f"{owner[0]}.{value.attr}", found
        return None

    def _find_outside_values(self) -> None:
        self._ir._definitions = build_definitions(self._ir.blocks)
        for statement in self._statements():
            if operation(statement) == "getattr":
                self._lookups[id(statement.value)] = statement
            if isinstance(statement, ir.Assign) and statement.target.name not in self.calls:
                found = self._outside_value(statement.value)
                if found and self._definition(statement.target) is not None:
                    self._outside[statement.target.name] = found

    def _exact(self, statement: Statement) -> Iterator[Statement]:
        """Yield the statements that replace one."""
        kind, loc = operation(statement), statement.loc
        value: Any = getattr(statement, "value", None)
        if isinstance(statement, ir.Raise):  # Python will say what is raised
            yield ir.StaticRaise(ValueError, None, loc)
        elif kind == "binop" and value.fn in arithmetic.OPERATORS:
            exact = arithmetic.OPERATORS[value.fn]
            allowed = _ALWAYS if value.fn in arithmetic.LOGICAL else library.ARITHMETIC
            yield from self._call(statement, exact, allowed, value.lhs, value.rhs)
        elif kind == "inplace_binop" and value.immutable_fn in arithmetic.OPERATORS:
            exact = arithmetic.IN_PLACE[value.immutable_fn]
            allowed = _ALWAYS if value.immutable_fn in arithmetic.LOGICAL else library.ARITHMETIC
            yield from self._call(statement, exact, allowed, value.lhs, value.rhs)
        elif kind == "unary" and value.fn is operator.neg:
            yield from self._call(statement, arithmetic.negative, _ALWAYS, value.value)
        elif isinstance(statement, ir.SetItem):
            yield from self._check(loc, library.check_index, statement.target, statement.index)
            yield statement
        elif kind == "getitem":
            yield from self._check(loc, library.check_index, value.value, value.index)
            yield statement
        elif kind == "call" and value.func.name not in self.calls:
            yield from self._allowed_call(statement)
        else:
            yield statement

    def _allowed_call(self, statement: Statement) -> Iterator[Statement]:
        call, loc = statement.value, statement.loc
        if call.vararg or call.varkwarg:
            raise self._refusal(statement, "it unpacks arguments with *", "write them out")
        if call.func.name not in self._outside:
            yield from self._method_call(statement)
            return
        name, function = self._outside[call.func.name]
        function = function.__wrapped__ if hasattr(type(function), "_on_rows") else function
        allowed = _listed(library.FUNCTIONS, function)
        given = self._definition(call.args[0]) if len(call.args) == 1 else None
        if function is Integer and isinstance(given, ir.Const) and type(given.value) is int:
            yield ir.Assign(ir.Const(given.value, loc), statement.target, loc)  # a literal in Sage
        elif _is_builtin_exception(function):  # its message will be Python's to make
            yield ir.Assign(ir.Const(name, loc), statement.target, loc)
        elif isinstance(function, FunctionType) and is_users(function.__module__):
            yield from self._call(statement, self._helper(function), _ALWAYS, *call.args)
            statement.value.kws = call.kws
        elif allowed and all(allowed.is_numpys and key == "dtype" for key, _ in call.kws):
            self._findings.uses_numpy |= allowed.is_numpys
            arguments = [*call.args, *(variable for _, variable in call.kws)]
            last = (
                self._outside.get(arguments[-1].name) if allowed.is_numpys and arguments else None
            )
            if dtype := last and _listed(library.DTYPES, last[1]):
                yield (assignment := self._new(ir.Global("dtype", dtype, loc)))
                arguments[-1] = assignment.target
            elif call.kws:
                raise self._refusal(statement, "its dtype is not compiled", "use int or bool")
            if function is range and len(arguments) > 1:  # Numba subtracts without a check
                yield from self._check(loc, arithmetic.OPERATORS[operator.sub], *arguments[:2])
            yield from self._call(statement, allowed.instead or function, allowed, *arguments)
        else:
            cause = f"it calls {name} with a keyword" if allowed else f"it calls {name}"
            raise self._refusal(statement, cause)

    def _method_call(self, statement: Statement) -> Iterator[Statement]:
        call = statement.value
        method = self._definition(call.func)
        if getattr(method, "op", None) != "getattr" or call.kws:
            raise self._refusal(statement, "this kind of call is not compiled")
        lookup = self._lookups[id(method)]
        if method.attr == "sum":
            lookup.value = method.value  # the callee now holds the array
            allowed = library.ARRAY_SUM
            yield from self._call(statement, allowed.instead, allowed, call.func, *call.args)
        else:
            call.func = lookup.target
            self.methods[lookup.target.name] = method.attr
            yield statement

    def _replace_outside_values(self) -> None:
        """Put in the values that are still read, and check the literals."""
        assignments = [s for s in self._statements() if isinstance(s, ir.Assign)]
        read = {
            variable.name
            for statement in self._statements()
            if not (isinstance(statement, ir.Assign) and statement.target.name in self._outside)
            for variable in variables_read(statement)
        }
        for statement in assignments:
            target, old, loc = statement.target.name, statement.value, statement.loc
            if target in self._outside and target not in read:
                statement.value = ir.Const(None, loc)
            elif target in self._outside:
                statement.value = self._constant(statement, *self._outside[target])
            elif isinstance(old, ir.Const):
                statement.value = self._constant(statement, "a literal", old.value)
            elif isinstance(old, ir.Global | ir.FreeVar) and old.name not in ("exact", "dtype"):
                statement.value = self._constant(statement, old.name, old.value)

    def _constant(self, statement: Statement, name: str, value: object) -> Any:
        if type(value) is str:  # it can be a message, but nothing is allowed on it
            return ir.Const(value, statement.loc)
        if _is_builtin_exception(value):
            return ir.Const(name, statement.loc)
        try:
            plain = library.constant(value)
        except ValueError as error:
            cure = "read only integers within 2^62, and lists or tuples of them"
            raise self._refusal(statement, f"{name} is or holds {error}", cure) from None
        self._findings.uses_numpy |= library.is_numpys(value)
        self._findings.has_nested_lists |= type(value) is list and getattr(plain, "ndim", 0) > 1
        if plain is None or isinstance(plain, int):
            return ir.Const(plain, statement.loc)
        return ir.Global(name, plain, statement.loc)
