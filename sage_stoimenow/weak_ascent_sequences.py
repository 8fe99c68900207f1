r"""
Weak ascent sequences.

A weak ascent sequence has `x_1 = 0` and `0 \leq x_i \leq 1 + \mathrm{wasc}(x_1 \ldots x_{i-1})`,
where `\mathrm{wasc}` counts the `j` with `x_j \leq x_{j+1}`.

EXAMPLES::

    sage: WeakAscentSequences(3).first_difference(AscentSequences(3))
    [0, 0, 2]
"""

from ._elements.letters import LetterWord
from ._enumeration.states.growth import Growth
from ._parents.family import WordFamily

__all__ = ["WeakAscentSequence", "WeakAscentSequences"]


class WeakAscentSequence(LetterWord):
    r"""
    A sequence with `x_1 = 0` and `0 \leq x_i \leq 1 + \mathrm{wasc}(x_1 \ldots x_{i-1})`.

    Here `\mathrm{wasc}` counts the `j` with `x_j \leq x_{j+1}`.

    INPUT:

    - ``data`` -- the letters, as a collection, as text or as a word of another family

    EXAMPLES::

        sage: WeakAscentSequence("002")
        [0, 0, 2]
    """


class WeakAscentSequences(WordFamily):
    """
    The weak ascent sequences of length ``n`` in lexicographic order, or those of all lengths.

    See :oeis:`A336070` and :arxiv:`2111.03159`.

    INPUT:

    - ``n``, ``avoiding`` and other conditions -- as for :class:`AscentSequences`

    EXAMPLES::

        sage: WeakAscentSequences(avoiding=["210"]).counts(7)
        [1, 1, 2, 6, 23, 104, 530, 2958]
    """

    Element = WeakAscentSequence
    _name = "Weak ascent sequences"

    @classmethod
    def _growth_from(cls, keywords: dict[str, object]) -> Growth:
        return Growth(shift=0)
