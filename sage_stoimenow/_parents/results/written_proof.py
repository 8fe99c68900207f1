"""
A proof as text, as LaTeX for a paper, and as a script that checks it.

EXAMPLES::

    sage: proof = AscentSequences(avoiding="101").guess().proof()
    sage: isinstance(proof, str), "What was checked" in proof
    (True, True)
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from sage.misc.latex import str_function

from ..._pictures.display import is_for_math_mode
from ..._pictures.documents import Block, Paragraphs, as_latex, as_text
from ..._support.signatures import PlainClass, exported
from .scripts import bundling
from .scripts.checks import Claim

ARGUED_IN_WORDS = "the greater sizes, for which the proof argues in words"  # a script leaves it out
OTHER_STATEMENT = "the proof is not one of this statement"


class Argument(NamedTuple):
    """Some theorems with their proofs, and what a script can check of them."""

    blocks: list[Block]
    claims: list[Claim]


@exported
class WrittenProof(Paragraphs, metaclass=PlainClass):
    r"""
    A theorem with its proof. It is a string, and ``latex`` typesets the same words.

    The LaTeX goes into the body of an ``amsart`` paper, and no line of it passes the margin. It
    uses the environments ``theorem`` and ``lemma``, and defines them if the paper does not. A
    classification also needs the package ``longtable``.

    EXAMPLES::

        sage: latex(AscentSequences(avoiding="101").guess().proof())
        \ifcsname theorem\endcsname\else\newtheorem{theorem}{Theorem}\fi
        ...
        \begin{theorem}
        Consider the ascent sequences avoiding 101. ...
        f(A(k)) &= 1 + z \sum_{i = 1}^{k + 1} f(A(i))
        ...
        \end{proof}
        \par\endgroup
    """

    _typeset: str
    _script: str | Callable[[], str]

    def __new__(cls, text: str, typeset: str, script: str | Callable[[], str]) -> WrittenProof:
        return super().__new__(cls, text)

    def __init__(self, text: str, typeset: str, script: str | Callable[[], str]) -> None:
        """Keep the text, its LaTeX, and the script or what makes it. That may be empty."""
        self._typeset, self._script = typeset, script

    def _source(self) -> str:
        return self._script() if callable(self._script) else self._script

    def __reduce__(self) -> tuple[object, ...]:
        return WrittenProof, (str(self), self._typeset, self._source())

    def _latex_(self) -> str:
        return str_function(str(self)) if is_for_math_mode() else self._typeset

    def script(self) -> str:
        """
        Return a program that checks the proof, and needs only Sage.

        It holds each rule and its solution as plain data, with a copy of the package's verifier.
        It runs the exact check, and compares each rule with a count from the definition of its
        class at small sizes. It prints what it has checked, and also what it could not check; see
        :ref:`scripts`. If a check fails, it raises an error.

        Save it as ``check.py``, and run ``sage check.py``.

        EXAMPLES::

            sage: script = AscentSequences(avoiding="101").guess().proof().script()
            sage: exec(script, {})
            The generating function of the ascent sequences avoiding 101:
              The rule agrees with the definition up to size 8.
              The rule has this function, by an exact check.
            No check has failed.
        """
        if not (source := self._source()):
            raise ValueError(
                "this proof has no script: it has no rule to check, and its class has a condition "
                "or a statistic that a script cannot define"
            )
        return Paragraphs(source)


def written(arguments: Sequence[Argument]) -> WrittenProof:
    """Return some arguments as one proof."""
    blocks = [block for argument in arguments for block in argument.blocks]
    claims = [claim for argument in arguments for claim in argument.claims]
    return WrittenProof(as_text(blocks), as_latex(blocks), partial(bundling.script, claims))
