"""
Difference ascent sequences.

These have `x_1 = 0`, and each later letter is at most 1 more than the number of earlier `j` with
`x_{j+1} > x_j - d`.

EXAMPLES:

For `d = 2`, a fall by 1 counts too::

    sage: ["0103" in DifferenceAscentSequences(d=d) for d in (1, 2)]
    [False, True]
"""

from __future__ import annotations

from ._elements.letters import LetterWord
from ._enumeration.states.growth import Growth
from ._input import reading
from ._parents.family import WordFamily

__all__ = ["DifferenceAscentSequence", "DifferenceAscentSequences"]


class DifferenceAscentSequence(LetterWord):
    r"""
    A sequence with `x_1 = 0` and `0 \leq x_i \leq 1 + \mathrm{asc}_d(x_1 \ldots x_{i-1})`.

    Here `\mathrm{asc}_d` counts the `j` with `x_{j+1} > x_j - d`.

    INPUT:

    - ``data`` -- the letters, as a collection, as text or as a word of another family
    - ``d`` -- an integer from 0

    EXAMPLES::

        sage: DifferenceAscentSequence("0103", d=2)
        [0, 1, 0, 3]
    """


class DifferenceAscentSequences(WordFamily):
    """
    The difference sequences of length ``n`` in lexicographic order, or those of all lengths.

    They are the ascent sequences for `d = 0` and the weak ones for `d = 1`; see
    :arxiv:`2405.03275`. For no bound on the falls, use :class:`InversionSequences`.

    INPUT:

    - ``n``, ``avoiding`` and other conditions -- as for :class:`AscentSequences`
    - ``d`` -- an integer from 0

    EXAMPLES::

        sage: [DifferenceAscentSequences(5, d=d).cardinality() for d in range(4)]
        [53, 106, 118, 120]
    """

    Element = DifferenceAscentSequence

    @staticmethod
    def __classcall__(
        cls: type[DifferenceAscentSequences],
        n: object = None,
        d: object = None,
        **conditions: object,
    ) -> DifferenceAscentSequences:
        return WordFamily.__classcall__(cls, n, d=d, **conditions)

    @classmethod
    def _growth_from(cls, keywords: dict[str, object]) -> Growth:
        return Growth(shift=1 - reading.parameter(keywords, "d", least=0))

    @classmethod
    def _parameters(cls, growth: Growth) -> dict[str, int]:
        return {"d": 1 - growth.shift}

    def _title(self) -> str:
        return f"Difference ascent sequences for d = {1 - self._growth.shift}"
