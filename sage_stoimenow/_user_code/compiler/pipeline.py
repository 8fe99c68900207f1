"""
Compile a user's function exactly, or say why not. Importing this imports Numba.

The steps are those of Numba, with two of our own: ``rewriting`` before the types are inferred,
and ``vetting`` after. Numba's optional rewrites of arrays and branches are left out.

EXAMPLES:

A helper is compiled with the function that calls it. A new value of ``k`` compiles both anew::

    sage: def helper(letter):
    ....:     return letter == k
    sage: ends_in_k = compiled(lambda x: helper(x[-1]))
    sage: for k in range(3):
    ....:     print(AscentSequences(3).map_reduce(ends_in_k))
    2
    2
    1
"""

from collections.abc import Callable
from functools import lru_cache
from inspect import CO_VARARGS, CO_VARKEYWORDS
from types import FunctionType
from typing import Any

from numba import njit, types
from numba.core import typed_passes, untyped_passes
from numba.core.compiler import CompilerBase, DefaultPassBuilder, run_frontend
from numba.core.compiler_machinery import FunctionPass, PassManager, register_pass
from numba.core.postproc import PostProcessor

from ..capture.snapshot import Snapshot
from . import library, refusals
from .arithmetic import SCALARS
from .loops import RowLoop
from .refusals import Findings, NotCompiled
from .rewriting import Rewriter
from .vetting import Vetter


def _recorded(findings: Findings, step: Callable[[], None]) -> None:
    try:
        step()
    except NotCompiled as refusal:
        findings.refusal = refusal
        raise


def _rewrite(body: Any) -> Rewriter:
    program, callers = body.func_id.func.context
    rewriter = Rewriter(body, program.findings, lambda helper: program.compiled(helper, callers))
    _recorded(program.findings, rewriter.run)
    PostProcessor(body).run()
    return rewriter


def _rewritten_body(function: FunctionType) -> Any:
    body = run_frontend(function)
    _rewrite(body)
    return body


@register_pass(mutates_CFG=True, analysis_only=False)
class _Rewrite(FunctionPass):
    _name = "sage_stoimenow_rewrite"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        state.metadata["rewriter"] = _rewrite(state.func_ir)
        return True


@register_pass(mutates_CFG=False, analysis_only=True)
class _Vet(FunctionPass):
    _name = "sage_stoimenow_vet"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        findings = state.func_id.func.context[0].findings
        _recorded(findings, Vetter(state, findings, state.metadata.pop("rewriter")).run)
        return False


class _ExactCompiler(CompilerBase):
    def define_pipelines(self) -> list[PassManager]:
        manager = PassManager("nopython")
        for step in (
            untyped_passes.TranslateByteCode,
            untyped_passes.FixupArgs,
            untyped_passes.IRProcessing,
            _Rewrite,
            untyped_passes.GenericRewrites,
            untyped_passes.ReconstructSSA,
            typed_passes.NopythonTypeInference,
            _Vet,
            typed_passes.PreLowerStripPhis,
            typed_passes.InlineOverloads,
        ):
            manager.add_pass(step)
        manager.passes += DefaultPassBuilder.define_nopython_lowering_pipeline(self.state).passes
        manager.finalize()
        return [manager]


class _Program:
    """A function with the helpers that it calls."""

    def __init__(self) -> None:
        self.findings = Findings()
        self._compiled: dict[FunctionType, Any] = {}

    def compiled(self, function: FunctionType, callers: tuple[FunctionType, ...] = ()) -> Any:
        """Return a function that Numba compiles exactly when it is first called."""
        code = function.__code__
        if function in callers:  # compiled recursion has no limit, and could crash Sage
            raise NotCompiled(code, None, "it is recursive", "use a loop")
        if function not in self._compiled:
            refusals.check_statements(code)
            copy = FunctionType(
                code, function.__globals__, None, self._defaults(function), function.__closure__
            )
            vars(copy)["context"] = self, (*callers, function)
            jit = njit(forceinline=True, pipeline_class=_ExactCompiler)
            self._compiled[function] = jit(copy)
        return self._compiled[function]

    def _defaults(self, function: FunctionType) -> tuple[object, ...] | None:
        code, given = function.__code__, function.__defaults__ or ()
        self.findings.uses_numpy |= library.is_numpys(given)
        try:
            defaults = tuple(map(library.constant, given))
            hash(defaults)  # as Numba will
        except (ValueError, TypeError):
            raise NotCompiled(code, None, "a default is no small integer", "use a global") from None
        if code.co_kwonlyargcount or code.co_flags & (CO_VARARGS | CO_VARKEYWORDS):
            raise NotCompiled(code, None, "it has * among its parameters", "do without that")
        return defaults or None

    def loop(self, function: FunctionType) -> RowLoop:
        """Return the compiled loop over rows, or raise ``NotCompiled``."""
        code, compiled = function.__code__, self.compiled(function)
        omitted = map(types.Omitted, compiled.py_func.__defaults__ or ())
        try:
            compiled.compile((types.int64[::1], *omitted))
        except Exception as error:  # Numba raises many kinds, some of them not its own
            line = getattr(getattr(error, "loc", None), "line", None)
            general = NotCompiled(code, line, "an operation in it is not compiled")
            raise self.findings.refusal or general from None
        if not isinstance(compiled.nopython_signatures[0].return_type, SCALARS):
            raise NotCompiled(code, None, "it does not always return an integer or a truth value")
        if self.findings.uses_numpy and self.findings.mixes_truths:
            raise self.findings.mixes_truths
        return RowLoop(compiled, _rewritten_body, self.findings.writes_arrays)


@lru_cache(maxsize=32)
def attempt(snapshot: Snapshot) -> tuple[RowLoop, Findings] | str:
    """Return the compiled loop of a function over rows, or else why there is none."""
    program = _Program()
    try:
        if snapshot.uncaptured:
            cause = f"it reads {snapshot.uncaptured[0]}"
            raise NotCompiled(snapshot.function.__code__, None, cause)
        return program.loop(snapshot.function), program.findings
    except NotCompiled as refusal:
        return str(refusal)
    except Exception as error:  # this Numba differs from those that are known
        return str(NotCompiled.by_numba(snapshot.function.__code__, error))
