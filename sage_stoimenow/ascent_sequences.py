r"""
Ascent sequences.

An ascent sequence has `x_1 = 0` and `0 \leq x_i \leq 1 + \mathrm{asc}(x_1 \ldots x_{i-1})`, where
`\mathrm{asc}` counts the `j` with `x_j < x_{j+1}`.

EXAMPLES::

    sage: AscentSequences(3).list()
    [[0, 0, 0], [0, 0, 1], [0, 1, 0], [0, 1, 1], [0, 1, 2]]
"""

from sage.rings.integer import Integer

from ._bijections.conversions import Layout
from ._bijections.modification import modify
from ._elements.fishburn import FishburnWord
from ._elements.partitions import PartitionWord
from ._elements.statistic import statistic
from ._elements.trace import Trace, additions
from ._enumeration.recurrences import fishburn_numbers
from ._enumeration.states import carried
from ._input import reading
from ._parents.family import WordFamily
from ._properties import kernels
from ._support.registry import register

__all__ = ["AscentSequence", "AscentSequences", "fishburn_number"]


def fishburn_number(n: object) -> Integer:
    """
    Return the number of objects of size ``n`` in each Fishburn family (:oeis:`A022493`).

    All smaller values are found on the way and kept.

    EXAMPLES::

        sage: [fishburn_number(n) for n in range(9)]
        [1, 1, 2, 5, 15, 53, 217, 1014, 5335]
        sage: fishburn_number(1000) % (10^9 + 7)
        715557465
    """
    return fishburn_numbers.fishburn(reading.natural(n, "the size"))


@register
class AscentSequence(PartitionWord, FishburnWord):
    r"""
    A sequence with `x_1 = 0` and `0 \leq x_i \leq 1 + \mathrm{asc}(x_1 \ldots x_{i-1})`.

    Here `\mathrm{asc}` counts the `j` with `x_j < x_{j+1}`. In Python the letters are indexed from
    0, and the sequence equals their list and their tuple.

    INPUT:

    - ``data`` -- the letters, as a collection or as text; or an element of another family

    EXAMPLES::

        sage: x = AscentSequence("0 1 0 2"); x, x[3], len(x)
        ([0, 1, 0, 2], 2, 4)
        sage: AscentSequence([0, 1, 0, 3])
        Traceback (most recent call last):
        ...
        ValueError: the letter at position 4 must be between 0 and 2, not 3
    """

    def modified(self) -> tuple[Integer, ...]:
        r"""
        Return the modified sequence `\hat x` as a tuple; it need not be an ascent sequence.

        Go through the ascents `x_j < x_{j+1}` from left to right. At each, add 1 to every entry in
        the positions up to `j` that is now at least `x_{j+1}`. So 0101 becomes 0201.

        EXAMPLES::

            sage: AscentSequence("01013112").modified()
            (0, 3, 0, 1, 4, 1, 1, 2)
        """
        return tuple(map(Integer, modify(self._data)))

    @statistic(kernels.right_to_left_maxima, Layout.MODIFIED)
    def number_of_modified_right_to_left_maxima(self) -> Integer:
        """
        Return the number of weak right-to-left maxima of the :meth:`modified` sequence.

        These are the entries that no later entry exceeds. In 03014112 they are the 4 and the 2.

        EXAMPLES::

            sage: AscentSequence("01013112").number_of_modified_right_to_left_maxima()
            2
        """
        return Integer(kernels.right_to_left_maxima(modify(self._data)))

    @statistic(carried.SUMMANDS)
    def number_of_summands(self) -> Integer:
        """
        Return the number of summands in the direct sum.

        A summand starts at `x_i` if `x_i` equals its bound and no later letter is smaller. So 0011
        splits as 00 and 11, while 0110 does not split. These are the ordinal summands of the
        interval order.

        EXAMPLES::

            sage: AscentSequence("01022").number_of_summands()
            2
        """
        return Integer(kernels.summands(self._data))

    @statistic(carried.LOW_ASCENTS, is_zero=True)
    def is_self_modified(self) -> bool:
        """
        Return whether the sequence is its own modified sequence.

        EXAMPLES::

            sage: [AscentSequence(x).is_self_modified() for x in ["0102", "0101"]]
            [True, False]
        """
        return modify(self._data) == self._data

    def trace(self) -> Trace:
        r"""
        Return the steps of `\Psi'^{-1}`: each matching, with the rule and letter that made it.

        EXAMPLES::

            sage: AscentSequence("0101").trace()
            matching          rule   letter
            2 1               Add2   x1 = 0
            2 1 4 3           Add2   x2 = 1
            3 5 1 6 2 4       Add1   x3 = 0
            3 5 1 7 2 8 4 6   Add3   x4 = 1
        """
        return additions(self)


class AscentSequences(WordFamily):
    """
    The ascent sequences of length ``n`` in lexicographic order, or those of all lengths.

    INPUT:

    - ``n`` -- the length; leave it out for a class of all lengths
    - ``avoiding`` -- a list of patterns, as for :meth:`AscentSequence.avoids`
    - ``ascents`` -- keep only the sequences with this many ascents
    - ``primitive`` -- if ``True``, keep only those whose neighbours always differ
    - ``self_modified`` -- if ``True``, keep only those equal to their modified sequence
    - the name of any statistic or ``is_*`` method -- keep only those with the given value

    The conditions combine. ``primitive=False`` and ``self_modified=False`` ask nothing,
    whereas ``is_primitive=False`` keeps the sequences that are not primitive.

    EXAMPLES::

        sage: AscentSequences(4, ascents=2, primitive=True).list()
        [[0, 1, 0, 1], [0, 1, 0, 2], [0, 1, 2, 0], [0, 1, 2, 1]]
        sage: AscentSequences(avoiding=["201", "210"]).counts(8)
        [1, 1, 2, 5, 15, 51, 188, 731, 2950]
        sage: [0, 1, 0] in AscentSequences(), [0, 2] in AscentSequences()
        (True, False)
    """

    Element = AscentSequence
    _name = "Ascent sequences"
    _short_keywords = WordFamily._short_keywords | {"self_modified": "is_self_modified"}
