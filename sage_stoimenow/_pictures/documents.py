r"""
One source for a piece of a paper, from which both its plain text and its LaTeX are made.

A document is a list of *blocks*. Most are marked text, in which a blank line parts two paragraphs.
A paragraph may open with a heading between stars, and a line that starts with two spaces is an item
of a list. The other blocks are displays, tables, and environments such as a theorem.

EXAMPLES::

    sage: from sage_stoimenow._pictures.documents import Environment, as_latex, as_text
    sage: display = lambda printer: [f"x {printer.at_least} 0"]
    sage: document = [Environment("lemma", ["For each `x`:", display]), "*Why.* It is a count."]
    sage: print(as_text(document))
    Lemma. For each x:
        x >= 0
    <BLANKLINE>
    Why. It is a count.
    sage: print(as_latex(document))
    \ifcsname theorem\endcsname\else\newtheorem{theorem}{Theorem}\fi
    ...
    \begin{lemma}
    For each $x$:
    \begin{align*}
    &x \geq 0
    \end{align*}
    \end{lemma}
    <BLANKLINE>
    \smallskip\noindent\textbf{Why.} It is a count.
    \par\endgroup
"""

import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby
from textwrap import fill
from typing import NamedTuple, TypeAlias

from .line_breaks import broken
from .printers import PLAIN, TYPESET, Printer
from .typography import typeset, unmarked

wrapped = partial(fill, width=100, break_long_words=False, break_on_hyphens=False)

_HEADING, _PART = re.compile(r"^\*(.*?)\*"), re.compile(r" *([IVX]+\b)? *(.*)")
_ROWS = 200  # of one alignment, all of which TeX holds in its memory
_OPENING = r"""\ifcsname theorem\endcsname\else\newtheorem{theorem}{Theorem}\fi
\ifcsname lemma\endcsname\else\newtheorem{lemma}{Lemma}\fi
\begingroup\allowdisplaybreaks\sloppy
"""


class Paragraphs(str):
    """Text that a prompt shows as it is. It pickles as a plain string."""

    __repr__ = str.__str__

    def __reduce__(self) -> tuple[object, ...]:
        return str, (str(self),)


class Environment(NamedTuple):
    """A theorem, a lemma or a proof; or ``upshape``, for upright text within one."""

    name: str
    blocks: Sequence["Block"]


class Table(NamedTuple):
    """Something that is already written in both ways."""

    text: str
    latex: str


Display: TypeAlias = Callable[[Printer], list[str]]  # gives the formulas, one below the other
Block: TypeAlias = str | Display | Environment | Table


def _joined(blocks: Sequence[Block], write: Callable[[Block], str]) -> str:
    """Return some blocks as paragraphs. A display stays within its paragraph."""
    pieces, is_after_display = [], False
    for block in filter(None, blocks):
        goes_on = is_after_display and isinstance(block, str) and not _HEADING.match(block)
        is_after_display = callable(block)
        pieces += ["\n" if goes_on or is_after_display else "\n\n", write(block)]
    return "".join(pieces[1:])


def _plain(block: Block) -> str:
    match block:
        case str():
            lines = unmarked(_HEADING.sub(r"\1", block)).split("\n")
            return "\n".join(line if line[:2] == "  " else wrapped(line) for line in lines)
        case Environment("upshape", blocks):
            return as_text(blocks)
        case Environment(name, [first, *others]):
            return as_text([f"{name.capitalize()}. {first}", *others])
        case Table(text, _):
            return text
    assert callable(block)
    return "\n".join(f"    {row.lstrip('&')}" for row in block(PLAIN))


def as_text(blocks: Sequence[Block]) -> str:
    """Return a document as plain text."""
    return _joined(blocks, _plain)


def _item(line: str) -> str:
    """Return an item of a list. One that starts with a Roman numeral has that as its mark."""
    numeral, text = _PART.findall(line)[0]
    return rf"\item[{numeral + ':' if numeral else '--'}] {wrapped(typeset(text))}"


def _latex(block: Block) -> str:
    match block:
        case str():
            lines = []
            for is_list, some in groupby(block.split("\n"), lambda line: line[:2] == "  "):
                items = [_item(line) if is_list else wrapped(typeset(line)) for line in some]
                lines += [r"\begin{itemize}", *items, r"\end{itemize}"] if is_list else items
            return _HEADING.sub(r"\\smallskip\\noindent\\textbf{\1}", "\n".join(lines))
        case Environment("upshape", blocks):
            return f"{{\\upshape\n{_joined(blocks, _latex)}\n\\par}}"
        case Environment(name, blocks):
            return f"\\begin{{{name}}}\n{_joined(blocks, _latex)}\n\\end{{{name}}}"
        case Table(_, latex):
            return latex
    assert callable(block)
    rows = block(TYPESET)
    pieces = (broken(rows[k : k + _ROWS]) for k in range(0, len(rows), _ROWS))
    return "\n".join(f"\\begin{{align*}}\n{piece}\n\\end{{align*}}" for piece in pieces)


def as_latex(blocks: Sequence[Block]) -> str:
    """Return a document as LaTeX for the body of an ``amsart`` paper."""
    return f"{_OPENING}{_joined(blocks, _latex)}\n\\par\\endgroup"
