r"""
Text as LaTeX.

EXAMPLES::

    sage: from sage_stoimenow._pictures.typography import escaped
    sage: print(escaped("a_b"))
    a\_b
"""

_ESCAPES = {ord(c): "\\" + c for c in "{}$&#_%"} | {ord(c): f"${c}$" for c in "<>|"}
_ESCAPES |= {ord(c): f"\\{c}{{}}" for c in "^~"} | {ord("\\"): r"\textbackslash{}"}
_ESCAPES |= str.maketrans({"≥": r"$\geq$", "≤": r"$\leq$", "≠": r"$\neq$", "−": "$-$"})


def escaped(text: str) -> str:
    r"""
    Return some text as LaTeX that shows it.

    EXAMPLES::

        sage: from sage_stoimenow._pictures.typography import escaped
        sage: print(escaped("{x_i ≥ 0} & 5%"))
        \{x\_i $\geq$ 0\} \& 5\%
    """
    return text.translate(_ESCAPES)
