r"""
Prose as LaTeX. In *marked* text, mathematics stands between backticks, in Sage's syntax.

EXAMPLES::

    sage: from sage_stoimenow._pictures.typography import typeset, unmarked
    sage: text = "Let `c0*xi^12 >= 1` in my_class."
    sage: print(unmarked(text), typeset(text))
    Let c0*xi^12 >= 1 in my_class. Let $c_{0} \xi^{12} \geq 1$ in my\_class.
"""

import re
from textwrap import wrap
from typing import Any

from sage.misc.latex import latex_variable_name

from .line_breaks import aligned

_ESCAPES = {ord(c): "\\" + c for c in "{}$&#_%"} | {ord(c): f"${c}$" for c in "<>|"}
_ESCAPES |= {ord(c): f"\\{c}{{}}" for c in "^~"} | {ord("\\"): r"\textbackslash{}"}
_ESCAPES |= str.maketrans({"≥": r"$\geq$", "≤": r"$\leq$", "≠": r"$\neq$", "−": "$-$"})
_ESCAPES |= str.maketrans({"“": "``", "”": "''", "é": r"\'e"})
_MATHEMATICS: list[tuple[str, Any]] = [
    (r"[A-Za-z][A-Za-z\d]*(_[A-Za-z\d]+)*", lambda name: latex_variable_name(name[0])),
    (r"\*", " "),
    (r"\^(\d+)", r"^{\1}"),
    (r"\.\.\.", r"\\ldots"),
    (">=", r"\\geq"),
    ("<=", r"\\leq"),
]
_LETTERS_IN_A_ROW = 50  # of text within a formula


def escaped(text: str) -> str:
    r"""
    Return some text as LaTeX that shows it. A letter that TeX may lack is shown by its number.

    EXAMPLES::

        sage: from sage_stoimenow._pictures.typography import escaped
        sage: print(escaped("{x_i ≥ 0} & 5% of α"))
        \{x\_i $\geq$ 0\} \& 5\% of U+03B1
    """
    spaced = re.sub(r"(?<=\\_)(?=\\_)", r"\\,", text.translate(_ESCAPES))  # or they form one line
    return re.sub("[^\n -~]", lambda c: f"U+{ord(c[0]):04X}", spaced)


def literal(text: str) -> str:
    """Return a user's text in one line and without backticks, so that it is safe in marked text."""
    return " ".join(text.replace("`", "'").split())


def unmarked(text: str) -> str:
    """Return marked text as plain text."""
    return text.replace("`", "")


def typeset(text: str) -> str:
    """Return marked text as LaTeX. The module has an example."""

    def formula(part: str) -> str:
        for pattern, replacement in _MATHEMATICS:
            part = re.sub(pattern, replacement, part)
        return f"${part}$"

    parts = enumerate(text.split("`"))
    return "".join(formula(part) if k % 2 else escaped(part) for k, part in parts)


def as_formula(text: str) -> str:
    """Return some words as LaTeX for math mode, on several lines if they are many."""
    lines = wrap(text, _LETTERS_IN_A_ROW, break_on_hyphens=False)
    rows = [rf"\text{{{escaped(line)}}}" for line in lines]
    return rows[0] if len(rows) == 1 else aligned([f"&{row}" for row in rows])
