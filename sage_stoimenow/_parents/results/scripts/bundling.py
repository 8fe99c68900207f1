r"""
Make the script of a proof: its claims as plain data, and the source of all that checks them.

The source is read from the package's own files, so that there is only one verifier. Only the
definitions and the methods that the claims need are copied. They lose their type annotations, and
their docstrings keep the first paragraph.

EXAMPLES::

    sage: from sage_stoimenow._parents.results.scripts.bundling import _copied
    sage: print(_copied({"first_sign"}))
    def terms_of(polynomial):
        ...
    def first_sign(polynomial):
        ...
        return terms_of(polynomial)[0][1].sign()
"""

import ast
import inspect
import re
from collections.abc import Iterator, Sequence
from functools import cache
from pprint import pformat
from typing import Any, NamedTuple

from ...._enumeration.automata import spelling
from ...._enumeration.equivalence import map_verifier
from ...._enumeration.rules import rule
from ...._enumeration.series import closed_forms, equations
from ...._enumeration.solving import verifier
from ...._pictures.proof_text import package
from .. import storage
from . import brute_force, checks

# Each comes after those that it needs.
_MODULES = [rule, spelling, equations, closed_forms, verifier, map_verifier, storage]
_MODULES += [brute_force, checks]
_HEAD = '''"""
Check a proof that {package} wrote. This needs only Sage: run it as "sage check.py".

The claims come first, as plain data. The code below them is that of the package's verifier.

A polynomial is the tuple of its coefficients, by increasing power of z. With a statistic, each of
those is such a tuple for q. A definition is a family, its parameters, the patterns to avoid, the
values that are fixed, and a statistic. A rule is the root, a Production for each state, and the
order of the moves. A solution is a Certificate without its equation, and a link is a Link.
"""

try:
    import sage.all
except ImportError:
    import sage.all__sagemath_combinat
'''
_STAND_INS = """def require(claim, otherwise):
    if not claim:
        raise ValueError(otherwise)


def track(items, *_):
    return items"""


class _Piece(NamedTuple):
    """A statement at the top of a module, or a method without its class."""

    names: set[str]  # that it defines. That of a method starts with a dot
    uses: set[str]
    text: str
    methods: list["_Piece"]


def _cuts(node: ast.AST) -> Iterator[tuple[Any, Any, str]]:
    """Yield what to replace within a statement: where that starts, where it ends, and by what."""

    def start(part: Any) -> tuple[int, int]:
        return part.lineno, part.col_offset

    def end(part: Any) -> tuple[int, int]:
        return part.end_lineno, part.end_col_offset

    for part in ast.walk(node):
        if isinstance(part, ast.arg) and part.annotation:
            yield start(part), end(part), part.arg
        elif isinstance(part, ast.AnnAssign):  # a field of a named tuple must keep some annotation
            yield start(part.annotation), end(part.annotation), "object"
        elif isinstance(part, ast.FunctionDef) and part.returns:
            line, column = start(part.returns)
            yield (line, column - len(" -> ")), end(part.returns), ""
        if isinstance(part, ast.FunctionDef | ast.ClassDef) and (text := ast.get_docstring(part)):
            summary = re.sub(r" The \w+ has an example.", "", text.split("\n\n")[0])
            prefix = "r" if "\\" in summary else ""
            yield start(part.body[0]), end(part.body[0]), f'{prefix}"""{summary}"""'


def _shortened(source: str) -> str:
    """Return a module without its annotations, and with one paragraph in each docstring."""
    lines = source.encode().split(b"\n")  # the columns of a syntax tree count bytes
    for (first, left), (last, right), text in sorted(_cuts(ast.parse(source)), reverse=True):
        before, after = lines[first - 1][:left], lines[last - 1][right:]
        lines[first - 1 : last] = [before + text.encode() + after]
    return b"\n".join(lines).decode()


def _piece(node: Any, lines: list[str], dot: str = "") -> _Piece:
    """Return a statement, with the names that it takes from elsewhere."""
    is_class = isinstance(node, ast.ClassDef)
    methods = [part for part in node.body if isinstance(part, ast.FunctionDef)] if is_class else []
    if methods:
        node.body = [part for part in node.body if part not in methods]
    parts = list(ast.walk(node))
    names = [part for part in parts if isinstance(part, ast.Name)]
    own = {name.id for name in names if isinstance(name.ctx, ast.Store)}
    own |= {part.arg for part in parts if isinstance(part, ast.arg)}
    own |= {part.name for part in parts[1:] if isinstance(part, ast.FunctionDef)}
    uses = {name.id for name in names} - own
    uses |= {f".{part.attr}" for part in parts if isinstance(part, ast.Attribute)}
    first = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
    last = max(part.end_lineno for part in (node.body + node.bases if is_class else [node]))
    defined = {dot + node.name} if hasattr(node, "name") else own
    text = "\n".join(lines[first - 1 : last])
    return _Piece(defined, uses, text, [_piece(method, lines, ".") for method in methods])


@cache
def _pieces() -> tuple[dict[str, str], list[_Piece]]:
    """Return the module of each name that is imported from elsewhere, and all the definitions."""
    imports, pieces = {}, []
    for source in map(_shortened, map(inspect.getsource, _MODULES)):
        for node in ast.parse(source).body:
            if isinstance(node, ast.ImportFrom) and not node.level:
                imports.update({alias.name: str(node.module) for alias in node.names})
            elif isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Assign):
                pieces.append(_piece(node, source.split("\n")))
    return imports, pieces


def _copied(needed: set[str]) -> str:
    """Return the source of some names, and of all that those need. The module has an example."""
    imports, pieces = _pieces()
    needed, known = needed | {".__init__"}, 0
    while len(needed) > known:
        known = len(needed)
        chosen = [
            [piece, *(method for method in piece.methods if method.names & needed)]
            for piece in pieces
            if piece.names & needed
        ]
        needed = needed.union(*(piece.uses for some in chosen for piece in some))
    lines = [
        f"from {module} import " + ", ".join(sorted(x for x in needed if imports.get(x) == module))
        for module in sorted({imports[name] for name in needed if name in imports})
    ]
    texts = ["\n".join(lines), *("\n\n".join(piece.text for piece in some) for some in chosen)]
    return "\n\n\n".join(texts).lstrip()


def _named(claim: checks.Claim) -> Iterator[str]:
    """Yield the functions, the families and the statistics that a claim names."""
    yield claim["check"]
    for definition in filter(None, [claim.get("definition"), *claim.get("definitions", [])]):
        family, _, _, values, statistic = definition
        yield from [family, f".{statistic}", *(f".{name}" for name, _ in values)]


def script(claims: Sequence[checks.Claim]) -> str:
    """Return the program that checks some claims, or nothing if there are none."""
    if not claims:
        return ""
    data = pformat(list(claims), width=100, compact=True, sort_dicts=False)
    code = _copied({"run"}.union(*map(_named, claims)))
    head = _HEAD.format(package=package())
    return "\n\n\n".join([f"{head}\nCLAIMS = {data}", code, _STAND_INS, "run(CLAIMS)\n"])
