"""Ascent sequences."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from operator import eq, lt
from typing import Any

from sage.rings.integer import Integer

from ._elements.avoidance import PatternElement
from ._elements.element import WordElement, following
from ._elements.trace import Trace, additions
from ._enumeration import counting, listing
from ._enumeration.merging import MergedTree
from ._enumeration.tree import Restriction
from ._input import patterns, reading
from ._maps.modification import modify
from ._parents.family import Family
from ._patterns import occurrences
from ._pictures import diagrams, text_art
from ._pictures.scene import Scene
from ._statistics import arcs
from ._support import limits
from ._support.types import Array, Word

__all__ = ["AscentSequence", "AscentSequences", "fishburn_number"]

_ARRAY_ROWS = 1 << 16


def fishburn_number(n: Any) -> Integer:
    """
    Return the number of objects of size ``n`` in each of the five families (OEIS A022493).

    All smaller values are found on the way and kept.

    EXAMPLES::

        sage: [fishburn_number(n) for n in range(9)]
        [1, 1, 2, 5, 15, 53, 217, 1014, 5335]
        sage: fishburn_number(1000) % (10^9 + 7)
        715557465
    """
    return counting.fishburn(reading.natural(n, "the size"))


def _checked(data: Any) -> Word:
    x = reading.integers(data, "a sequence of letters")
    last, bound = -1, 0
    for position, letter in enumerate(x, 1):
        if not 0 <= letter <= bound:
            allowed = f"between 0 and {bound}" if bound else "0"
            from_one = min(x) == x[0] == 1
            hint = " (if this is numbered from 1, subtract 1 from each letter)" if from_one else ""
            raise ValueError(
                f"the letter at position {position} must be {allowed}, not {letter}{hint}"
            )
        if letter > last:
            bound += 1
        last = letter
    return x


class AscentSequence(WordElement, PatternElement):
    """
    A sequence that starts at 0, each letter at most 1 more than the ascents before it.

    It is indexed from 0 and equals the list and the tuple of its letters.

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

    _recurrences = {
        "number_of_ascents": following("ascents"),
        "last_letter": following("last"),
        "number_of_zeros": following("zeros"),
        "number_of_equal_neighbors": following("repeats"),
    }

    @staticmethod
    def _read(data: Any) -> Word:
        return reading.with_text(_checked, data)

    @staticmethod
    def _encode(data: Word) -> Word:
        return data

    _decode = _encode
    _read_pattern = staticmethod(patterns.word)

    @classmethod
    def _decode_block(cls, block: Array) -> Iterable[Word]:
        return listing.as_words(block)

    def _contains(self, pattern: Word) -> bool:
        return any(occurrences.in_word(self._data, pattern))

    def _scene(self) -> Scene:
        return diagrams.sequence(self._data)

    def _art(self, unicode: bool) -> list[str]:
        return text_art.word(self._data, unicode)

    def number_of_ascents(self) -> Integer:
        """
        Return the number of letters that exceed the letter before.

        EXAMPLES::

            sage: AscentSequence("01013112").number_of_ascents()
            4
        """
        return Integer(sum(map(lt, self._data, self._data[1:])))

    def last_letter(self) -> Integer:
        """
        Return the last letter.

        EXAMPLES::

            sage: AscentSequence("01013112").last_letter()
            2
        """
        self._require_nonempty("last letter")
        return Integer(self._data[-1])

    def number_of_zeros(self) -> Integer:
        """
        Return how often the letter 0 occurs.

        EXAMPLES::

            sage: AscentSequence("01013112").number_of_zeros()
            2
        """
        return Integer(self._data.count(0))

    def number_of_equal_neighbors(self) -> Integer:
        """
        Return the number of letters that equal the letter before.

        EXAMPLES::

            sage: AscentSequence("01013112").number_of_equal_neighbors()
            1
        """
        return Integer(sum(map(eq, self._data, self._data[1:])))

    def modified(self) -> tuple[Integer, ...]:
        r"""
        Return the modified sequence `\hat x` as a tuple; it need not be an ascent sequence.

        For each ascent `x_j < x_{j+1}`, from left to right, every entry up to position `j`
        that has reached `x_{j+1}` grows by 1.

        EXAMPLES::

            sage: AscentSequence("01013112").modified()
            (0, 3, 0, 1, 4, 1, 1, 2)
        """
        return tuple(map(Integer, modify(self._data)))

    def number_of_modified_right_to_left_maxima(self) -> Integer:
        """
        Return the number of entries of :meth:`modified` that no later entry exceeds.

        EXAMPLES::

            sage: AscentSequence("01013112").number_of_modified_right_to_left_maxima()
            2
        """
        return Integer(arcs.number_of_right_to_left_maxima(modify(self._data)))

    def is_primitive(self) -> bool:
        """
        Return whether neighbouring letters always differ.

        EXAMPLES::

            sage: AscentSequence("0101").is_primitive(), AscentSequence("0110").is_primitive()
            (True, False)
        """
        return not self.number_of_equal_neighbors()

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


class AscentSequences(Family):
    """
    The ascent sequences of length ``n`` in lexicographic order, or those of all lengths.

    INPUT:

    - ``n`` -- the length; leave it out for the graded union
    - ``avoiding`` -- a list of patterns, as for :meth:`AscentSequence.avoids`
    - ``ascents`` -- keep only the sequences with this many ascents
    - ``primitive`` -- if ``True``, keep only those whose neighbours always differ
    - ``self_modified`` -- if ``True``, keep only those equal to their modified sequence

    The conditions combine, and need ``n``. ``False`` imposes no condition.

    EXAMPLES::

        sage: AscentSequences(4, ascents=2, primitive=True).list()
        [[0, 1, 0, 1], [0, 1, 0, 2], [0, 1, 2, 0], [0, 1, 2, 1]]
        sage: [AscentSequences(n, avoiding=["201", "210"]).cardinality() for n in range(1, 9)]
        [1, 2, 5, 15, 51, 188, 731, 2950]
        sage: [0, 1, 0] in AscentSequences(), [0, 2] in AscentSequences()
        (True, False)
    """

    Element = AscentSequence
    _name = "Ascent sequences"
    _size_phrase = "of length {}"
    _pattern_tree = MergedTree

    @staticmethod
    def __classcall__(  # type: ignore[override]
        cls: Any,
        n: Any = None,
        *,
        avoiding: Any = None,
        ascents: Any = None,
        primitive: bool = False,
        self_modified: bool = False,
        **unknown: object,
    ) -> Any:
        cls._refuse(unknown)
        for name, flag in ("primitive", primitive), ("self_modified", self_modified):
            if flag not in (False, True):
                raise TypeError(f"{name} must be True or False, not {reading.show(flag)}")
        if ascents is not None:
            ascents = reading.natural(ascents, "the number of ascents")
        restriction = Restriction(ascents, bool(primitive), bool(self_modified))
        return cls._parent_for(n, restriction, avoiding)

    def arrays(self) -> Iterator[Array]:
        """
        Iterate over all the sequences in order, as the rows of NumPy arrays.

        Each array is new, has ``dtype`` ``int8`` and has at most 65,536 rows.
        Widen it with ``astype`` before arithmetic that could pass 127.

        EXAMPLES::

            sage: [block.tolist() for block in AscentSequences(2).arrays()]
            [[[0, 0], [0, 1]]]
            sage: sum(int((block[:, -1] == 0).sum()) for block in AscentSequences(11).arrays())
            201608
        """
        if self._n is None:
            raise ValueError("arrays() needs a length, as in AscentSequences(10).arrays()")
        limits.ARRAYS.check(self._n)
        if self._patterns:
            return listing.stacked(self._words(), _ARRAY_ROWS)
        return listing.blocks(self._tree(), _ARRAY_ROWS)
