r"""
Descent sequences.

A descent sequence has `x_1 = 0` and `0 \leq x_i \leq 1 + \mathrm{des}(x_1 \ldots x_{i-1})`, where
`\mathrm{des}` counts the `j` with `x_j > x_{j+1}`.

EXAMPLES::

    sage: "0102" in DescentSequences(), "012" in DescentSequences()
    (True, False)
"""

from ._elements.letters import LetterWord
from ._enumeration.states.growth import Growth
from ._parents.family import WordFamily

__all__ = ["DescentSequence", "DescentSequences"]


class DescentSequence(LetterWord):
    r"""
    A sequence with `x_1 = 0` and `0 \leq x_i \leq 1 + \mathrm{des}(x_1 \ldots x_{i-1})`.

    Here `\mathrm{des}` counts the `j` with `x_j > x_{j+1}`.

    INPUT:

    - ``data`` -- the letters, as a collection, as text or as a word of another family

    EXAMPLES::

        sage: DescentSequence("0102")
        [0, 1, 0, 2]
    """


class DescentSequences(WordFamily):
    """
    The descent sequences of length ``n`` in lexicographic order, or those of all lengths.

    See :oeis:`A225588`.

    INPUT:

    - ``n``, ``avoiding`` and other conditions -- as for :class:`AscentSequences`

    EXAMPLES::

        sage: DescentSequences().counts(7)
        [1, 1, 2, 4, 9, 23, 67, 222]
    """

    Element = DescentSequence
    _name = "Descent sequences"

    @classmethod
    def _growth_from(cls, keywords: dict[str, object]) -> Growth:
        return Growth(shift=0, upward=False)
