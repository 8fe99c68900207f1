"""
Turn list comprehensions into plain loops, in Numba's intermediate form.

Up to Python 3.11 a comprehension is an inner function. From 3.12 it is a loop inside a hidden
``try``, which gives the loop's variable its old value back. Importing this imports Numba.

EXAMPLES::

    sage: AscentSequences(3).map_reduce(compiled(lambda x: len([v for v in x if v == 0])))
    9
"""

import inspect
from typing import Any

from numba.core import ir
from numba.core.analysis import compute_cfg_from_blocks
from numba.core.inline_closurecall import inline_closure_call
from numba.core.ir_utils import fixup_var_define_in_scope, get_definition, guard, remove_dels
from numba.core.unsafe import eh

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
