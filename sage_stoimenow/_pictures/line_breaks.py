r"""
Break LaTeX formulas into lines that fit an ``amsart`` page, since TeX never breaks a display.

A formula has a newline at each place where it may be broken. Its width is estimated from the sizes
of Computer Modern at 10 points.

EXAMPLES::

    sage: from sage_stoimenow._pictures.line_breaks import aligned
    sage: print(aligned(["F = 1\n+ z"]))
    F = 1 + z
    sage: print(aligned(["F = 1" + "\n+ 100000 z" * 8]))
    \begin{aligned}
    F &= 1 + 100000 z + 100000 z + 100000 z + 100000 z + 100000 z \\
    &\qquad + 100000 z + 100000 z + 100000 z
    \end{aligned}
"""

import re
from collections.abc import Iterator, Sequence

ROOM = 295  # points. The page has 360, so a line fits at 12 points too, or with a number beside it
_INDENT, _MOST_LEFT, _SCRIPT = 20, 75, 0.85
_TOKEN = re.compile(r"\\sum_\{|\\[a-zA-Z]+\{?|[_^]\{|\}\{|\\.|\S")
_SIGN = re.compile(r"(=|\\to|\\mapsto|\\sim|\\approx) ")
_POINTS = {"+": 12.3, "-": 12.3, "(": 3.9, ")": 3.9, ",": 4.5, "=": 13.4, r"\cdot": 7.3}


def _extent(tokens: Iterator[str]) -> float:
    """Return the width of the tokens up to the end of their group."""
    total = 0.0
    for token in tokens:
        if token[0] == "}":
            break
        if token in (r"\frac{", r"\binom{"):
            total += max(_extent(tokens), _extent(tokens)) + (3 if token == r"\frac{" else 15)
        elif token == r"\sum_{":  # in a display, its bounds stand below it and above it
            below, _, above = _extent(tokens), next(tokens), _extent(tokens)
            total += max(15, _SCRIPT * below, _SCRIPT * above) + 3
        elif token in ("^{", "_{"):
            total += _SCRIPT * _extent(tokens)
        elif token[-1] == "{":
            total += _extent(tokens) + 10 * (token != "{")
        else:
            total += _POINTS.get(token, 16 if token[0] == "\\" else 8 if token.isupper() else 5.3)
    return total


def width(formula: str) -> float:
    r"""
    Return about how many points a formula takes on one line.

    EXAMPLES:

    A fraction is as wide as the wider of its parts::

        sage: from sage_stoimenow._pictures.line_breaks import width
        sage: int(width("1 - 2 z")), int(width(r"\frac{z^{2}}{1 - 2 z}"))
        (28, 31)
    """
    return _extent(iter(_TOKEN.findall(formula)))


def glued(formula: str) -> str:
    """Return a formula that will not be broken."""
    return formula.replace("\n", " ")


def _sides(formula: str) -> tuple[str, str]:
    """Return what stands before the first relation sign if that is short, and the rest."""
    sign = _SIGN.search(formula)
    left = formula[: sign.start()] if sign and formula[0] != "&" else ""
    is_short = "\n" not in left and width(left) < _MOST_LEFT
    return (left, formula[len(left) :].lstrip("&")) if is_short else ("", formula)


def broken(formulas: Sequence[str]) -> str:
    """Return the rows of an alignment. A formula that starts with ``&`` is all on the right."""
    sides, rows = list(map(_sides, formulas)), []
    room = ROOM - max(width(left) for left, _ in sides)
    for left, right in sides:
        first, *pieces = right.split("\n")
        rows.append(f"{left}&{first}")
        used = width(first)
        for piece in pieces:
            if (used := used + width(piece)) > room:
                rows.append(r"&\qquad")
                used = _INDENT + width(piece)
            rows[-1] += f" {piece}"
    return " \\\\\n".join(rows)


def aligned(formulas: Sequence[str]) -> str:
    """Return some formulas as one, for math mode. The module has examples."""
    if len(formulas) == 1 and width(formulas[0]) <= ROOM:
        return glued(formulas[0])
    return f"\\begin{{aligned}}\n{broken(formulas)}\n\\end{{aligned}}"
