r"""
p-ascent sequences.

A `p`-ascent sequence has `x_1 = 0` and `0 \leq x_i \leq p + \mathrm{asc}(x_1 \ldots x_{i-1})`,
where `\mathrm{asc}` counts the `j` with `x_j < x_{j+1}`.

EXAMPLES::

    sage: PAscentSequences(2, p=2).list()
    [[0, 0], [0, 1], [0, 2]]
"""

from __future__ import annotations

from ._elements.letters import LetterWord
from ._enumeration.states.growth import Growth
from ._input import reading
from ._parents.family import WordFamily

__all__ = ["PAscentSequence", "PAscentSequences"]


class PAscentSequence(LetterWord):
    r"""
    A sequence with `x_1 = 0` and `0 \leq x_i \leq p + \mathrm{asc}(x_1 \ldots x_{i-1})`.

    Here `\mathrm{asc}` counts the `j` with `x_j < x_{j+1}`.

    INPUT:

    - ``data`` -- the letters, as a collection, as text or as a word of another family
    - ``p`` -- an integer from 1

    EXAMPLES::

        sage: PAscentSequence("023", p=2)
        [0, 2, 3]
    """


class PAscentSequences(WordFamily):
    """
    The `p`-ascent sequences of length ``n`` in lexicographic order, or those of all lengths.

    See :oeis:`A263852` and :arxiv:`1503.00914`.

    INPUT:

    - ``n``, ``avoiding`` and other conditions -- as for :class:`AscentSequences`
    - ``p`` -- an integer from 1

    EXAMPLES::

        sage: PAscentSequences(p=2, primitive=True).counts(7)
        [1, 1, 2, 6, 21, 87, 413, 2213]
    """

    Element = PAscentSequence

    @staticmethod
    def __classcall__(
        cls: type[PAscentSequences], n: object = None, p: object = None, **conditions: object
    ) -> PAscentSequences:
        return WordFamily.__classcall__(cls, n, p=p, **conditions)

    @classmethod
    def _growth_from(cls, keywords: dict[str, object]) -> Growth:
        return Growth(start=reading.parameter(keywords, "p", least=1))

    @classmethod
    def _parameters(cls, growth: Growth) -> dict[str, int]:
        return {"p": growth.start}

    def _title(self) -> str:
        return f"{self._growth.start}-ascent sequences"
