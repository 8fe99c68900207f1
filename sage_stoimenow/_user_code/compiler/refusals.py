"""
Why a function is not compiled, in words that name the user's line and the cure.

EXAMPLES::

    sage: from sage_stoimenow._user_code.compiler.refusals import check_statements
    sage: check_statements((lambda x: sum(v for v in x)).__code__)
    Traceback (most recent call last):
    ...
    NotCompiled: cannot compile <lambda>, at line 1...: it has a generator expression; ...
"""

import dis
import linecache
import re
from dataclasses import dataclass
from types import CodeType

from ..capture.inspection import codes

GENERAL_CURE = "use only what '?compiled' lists"


def place(code: CodeType, line: int | None) -> str:
    """Return a function's name and one of its lines, quoted as it was typed."""
    line = line or code.co_firstlineno
    source = "" if code.co_filename == "<string>" else linecache.getline(code.co_filename, line)
    text = re.sub(r"\bInteger\((\d+)\)|_sage_const_(\d+) ?", r"\1\2", source).strip()
    return f"{code.co_name}, at line {line}" + (f" ({text})" if text else "")


class NotCompiled(Exception):
    """The function has to run in Python."""

    def __init__(self, code: CodeType, line: int | None, cause: str, cure: str = GENERAL_CURE):
        super().__init__(f"cannot compile {place(code, line)}: {cause}; {cure}")

    @staticmethod
    def by_numba(code: CodeType, error: Exception) -> "NotCompiled":
        """Return the refusal for a failure that is no fault of the function."""
        cause = f"Numba failed ({type(error).__name__})"
        return NotCompiled(code, None, cause, "try another version of it")


def _line_of(code: CodeType, step: dis.Instruction) -> int | None:
    return next(line for start, end, line in code.co_lines() if start <= step.offset < end)


def refuse_division(function: CodeType) -> None:
    """Raise ``TypeError`` at a ``/``. It is exact on an element's entries, but not on a row's."""
    for code in codes(function):
        for step in dis.get_instructions(code):
            is_operator = step.opname == "BINARY_OP"  # from Python 3.11
            if "TRUE_DIVIDE" in step.opname or (is_operator and step.argrepr in ("/", "/=")):
                raise TypeError(
                    f"cannot compile {place(function, _line_of(code, step))}: "
                    "/ would round where Sage is exact; use //"
                )


def _named_in(code: CodeType, operation: str) -> set[str]:
    return {step.argval for step in dis.get_instructions(code) if step.opname == operation}


def possibly_unset(code: CodeType) -> set[str]:
    """Return the variables that may be read without a value. From 3.12, Python says which."""
    if "LOAD_FAST_CHECK" not in dis.opmap:
        return {*code.co_varnames, *code.co_cellvars}
    return _named_in(code, "LOAD_FAST_CHECK")


def check_statements(function: CodeType) -> None:
    """Raise ``NotCompiled`` at what Numba would run, but not always as Python does."""
    if reused := possibly_unset(function) & _named_in(function, "LOAD_FAST_AND_CLEAR"):
        cause = f"{min(reused)} is the variable of a comprehension, and is used outside it too"
        raise NotCompiled(function, None, cause, "rename one of the two")
    for code in codes(function):
        line = code.co_firstlineno
        if code.co_name == "<genexpr>":
            cure = "put it in square brackets, as in sum([... for v in x])"
            raise NotCompiled(function, line, "it has a generator expression", cure)
        if code is not function and code.co_name != "<listcomp>":
            cure = "use a list comprehension, a loop, or a helper defined outside"
            raise NotCompiled(function, line, f"it has the inner function {code.co_name}", cure)
        for step in dis.get_instructions(code):
            sets_outer = step.opname == "STORE_DEREF" and step.argval in code.co_freevars
            if sets_outer or step.opname == "STORE_GLOBAL" or step.opname.startswith("DELETE_"):
                cause = "it deletes something, or sets a variable from outside"
                raise NotCompiled(function, _line_of(code, step), cause, "do without that")
            if step.opname in ("PUSH_EXC_INFO", "SETUP_FINALLY", "SETUP_WITH"):
                cause = "it has a try or a with"
                raise NotCompiled(function, _line_of(code, step), cause, "use an if")


@dataclass
class Findings:
    """Each field only ever gets set."""

    uses_numpy: bool = False  # so in Python some numbers may be NumPy's own
    has_nested_lists: bool = False  # which are held as arrays, but take no index such as [i, j]
    writes_arrays: bool = False
    # NumPy's True + True is True. So this refusal applies if ``uses_numpy`` turns out to hold.
    mixes_truths: NotCompiled | None = None
    refusal: NotCompiled | None = None  # kept here, as Numba wraps what is raised in a helper
