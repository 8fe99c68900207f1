"""
Compiled loops over the rows of a block. Importing this imports Numba.

EXAMPLES:

The same loops serve the built-in statistics and a user's function::

    sage: A = AscentSequences(5)
    sage: A.map_reduce(compiled(lambda x: x[-1])) == A.map_reduce("last_letter")
    True
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from time import perf_counter
from typing import Any

import numpy as np
from numba import carray, njit, typeof, types
from numba.core import ir
from numba.core.cgutils import alloca_once
from numba.core.compiler import CompilerBase, DefaultPassBuilder, run_frontend
from numba.core.compiler_machinery import FunctionPass, PassManager, register_pass
from numba.core.inline_closurecall import InlineWorker
from numba.core.ir_utils import build_definitions, simplify_CFG
from numba.core.postproc import PostProcessor
from numba.core.untyped_passes import IRProcessing
from numba.extending import intrinsic

from ..._support.types import Array, Lazy

WORTH_UNROLLING = 10**6  # rows of one width
_WORTH_UNROLLING_SECONDS = 0.3  # or the time spent on them


@intrinsic
def _on_stack(context: Any, length: Any) -> Any:
    """Reserve a constant number of integers on the stack, where they can end up in registers."""
    if not isinstance(length, types.IntegerLiteral):
        return None

    def generate(target: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return alloca_once(builder, target.get_data_type(types.int64), size=length.literal_value)

    return types.CPointer(types.int64)(length), generate


@njit(forceinline=True)
def _unchecked(entries: Array, index: int) -> int:
    return entries[np.uint64(index)]


@njit(forceinline=True)
def _store_unchecked(values: Array, index: int, value: int) -> None:
    values[np.uint64(index)] = value


@register_pass(mutates_CFG=True, analysis_only=False)
class _Inline(FunctionPass):
    """Replaces the call of ``function`` in a loop by its body, which the loop can supply."""

    _name = "sage_stoimenow_inline"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        loop, body = state.func_ir, state.func_id.func.body()
        block, k = next(
            (block, k)
            for block in loop.blocks.values()
            for k, statement in enumerate(block.body)
            if isinstance(statement, ir.Assign)
            and getattr(statement.value, "op", None) == "call"
            and loop.get_definition(statement.value.func).name == "function"
        )
        InlineWorker().inline_ir(loop, block, k, body, body.func_id.code.co_freevars)
        loop.blocks = simplify_CFG(loop.blocks)
        loop._definitions = build_definitions(loop.blocks)
        PostProcessor(loop).run()
        return True


class _InliningCompiler(CompilerBase):
    def define_pipelines(self) -> list[PassManager]:
        manager = DefaultPassBuilder.define_nopython_pipeline(self.state)
        manager.add_pass_after(_Inline, IRProcessing)
        manager.finalize()
        return [manager]


class RowLoop:
    """Applies a compiled function to an ``int64`` copy of each row.

    In a long run it is compiled again for the one width, so that the function's own loops
    are unrolled and the processor takes several rows at a time. For that, ``body`` returns the
    function in Numba's intermediate form. If the function ``writes`` to arrays, the loop watches
    whether it changes its row.
    """

    def __init__(
        self, function: Any, body: Callable[[Any], Any] = run_frontend, writes: bool = False
    ) -> None:
        @njit(nogil=True)
        def any_width(entries: Array, row: Array, values: Array, state: Array) -> None:
            for r in range(state[0], len(values)):
                state[0] = r  # which is still there if the function raises
                for k in range(len(row)):
                    row[k] = _unchecked(entries, r * len(row) + k)
                values[r] = function(row)
                for k in range(len(row) * writes):
                    state[1] |= row[k] != _unchecked(entries, r * len(row) + k)

        def unrolled(width: int) -> Any:
            def one_width(entries: Array, values: Array) -> None:
                row = carray(_on_stack(width), width)
                for r in range(len(values)):
                    for k in range(width):
                        row[k] = _unchecked(entries, r * width + k)
                    _store_unchecked(values, r, function(row))
                    for k in range(width * writes):
                        if row[k] != _unchecked(entries, r * width + k):
                            raise ValueError

            # Inlined before it is optimised, or its own short loops would be vectorised instead.
            vars(one_width)["body"] = lambda: body(function.py_func)
            return njit(nogil=True, pipeline_class=_InliningCompiler)(one_width)

        self._any_width, self._unrolled = any_width, Lazy(unrolled)
        self._rows_done: Counter[int] = Counter()
        self._seconds: dict[int, float] = defaultdict(float)
        self._not_unrolled: set[int] = set()
        self._compiled_for: set[object] = set()  # the types of rows
        self.rows_unrolled = 0
        self.has_changed_a_row = False
        self.failure: Exception | None = None  # in compiling the loop itself

    def _by_unrolled(self, rows: Array, values: Array) -> bool:
        """Fill in all values and return ``True``, if the run is long and nothing goes wrong."""
        count, width = rows.shape
        is_long = (
            self._rows_done[width] >= WORTH_UNROLLING
            or self._seconds[width] >= _WORTH_UNROLLING_SECONDS
        )
        self._rows_done[width] += count
        if not is_long or width in self._not_unrolled:
            return False
        try:
            self._unrolled[width](rows.ravel(), values)
        except Exception:
            if not getattr(self._unrolled.get(width), "signatures", None):
                self._not_unrolled.add(width)  # not everything that compiles can be inlined
            return False
        self.rows_unrolled += count
        return True

    def fill(self, rows: Array, values: Array, start: int = 0) -> tuple[int, Exception | None]:
        """Fill in the values from ``start`` on. Return where that stopped, and any exception."""
        if not start and self._by_unrolled(rows, values):
            return len(rows), None
        state = np.array([start, False], np.int64)
        arguments = rows.ravel(), np.empty(rows.shape[1], np.int64), values, state
        if not self.failure and rows.dtype not in self._compiled_for:
            self._compiled_for.add(rows.dtype)
            try:
                self._any_width.compile(tuple(map(typeof, arguments)))
            except Exception as error:
                self.failure = error
        if self.failure:
            return start, self.failure
        began = perf_counter()
        try:
            self._any_width(*arguments)
        except Exception as error:
            return int(state[0]), error
        finally:
            self._seconds[rows.shape[1]] += perf_counter() - began
            self.has_changed_a_row |= bool(state[1])
        return len(rows), None

    def __call__(self, rows: Array) -> Array:
        values = np.empty(len(rows), np.int64)
        if error := self.fill(rows, values)[1]:
            raise error
        return values
