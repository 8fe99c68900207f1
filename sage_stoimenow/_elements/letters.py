"""
Words of letters from 0, with the statistics that they share.

EXAMPLES:

The statistics mean the same in every family of sequences::

    sage: AscentSequence("0101").number_of_ascents(), WeakAscentSequence("002").number_of_ascents()
    (2, 1)
"""

from operator import eq, gt, le, lt

from sage.rings.integer import Integer

from .._bijections.conversions import Layout
from .._enumeration.states import carried, letter_sets
from .._input import patterns
from .._pictures import diagrams
from .._pictures.scene import Scene
from .._properties import kernels
from .._support.types import Word
from .avoidance import PatternElement
from .fishburn import FishburnElement
from .statistic import statistic
from .words import WordElement


class LetterWord(WordElement, PatternElement):
    """A word of letters. Unless a subclass says otherwise, it is the word that encodes it."""

    _layout = Layout.WORD
    _notation = patterns.WORDS

    @staticmethod
    def _encode(data: Word, /) -> Word:
        return data

    _decode = _encode

    @classmethod
    def _shares_letters_with(cls, other: object) -> bool:
        # Between two Fishburn families there is a bijection instead.
        in_bijection = issubclass(cls, FishburnElement) and isinstance(other, FishburnElement)
        return isinstance(other, LetterWord) and not in_bijection

    def _bounds(self) -> list[int]:
        return self.parent()._growth.bounds(self._data)

    def _scene(self, highlight: object = None) -> Scene:
        return diagrams.sequence(self._data, self._bounds(), self._marked(highlight))

    @statistic(carried.ASCENTS)
    def number_of_ascents(self) -> Integer:
        """
        Return the number of `i` with `x_i < x_{i+1}`; it is called ``asc``.

        EXAMPLES::

            sage: AscentSequence("01013112").number_of_ascents()
            4
        """
        return Integer(sum(map(lt, self._data, self._data[1:])))

    @statistic(carried.DESCENTS)
    def number_of_descents(self) -> Integer:
        """
        Return the number of `i` with `x_i > x_{i+1}`; it is called ``des``.

        EXAMPLES::

            sage: AscentSequence("01013112").number_of_descents()
            2
        """
        return Integer(sum(map(gt, self._data, self._data[1:])))

    @statistic(carried.WEAK_ASCENTS)
    def number_of_weak_ascents(self) -> Integer:
        """
        Return the number of `i` with `x_i < x_{i+1}` or `x_i = x_{i+1}`; it is called ``wasc``.

        EXAMPLES::

            sage: AscentSequence("01013112").number_of_weak_ascents()
            5
        """
        return Integer(sum(map(le, self._data, self._data[1:])))

    @statistic(carried.LARGEST_LETTER)
    def largest_letter(self) -> Integer:
        """
        Return the largest letter.

        EXAMPLES::

            sage: AscentSequence("01013112").largest_letter()
            3
        """
        self._require_nonempty("largest letter")
        return Integer(max(self._data))

    @statistic(carried.LAST_LETTER)
    def last_letter(self) -> Integer:
        """
        Return the last letter.

        EXAMPLES::

            sage: AscentSequence("01013112").last_letter()
            2
        """
        self._require_nonempty("last letter")
        return Integer(self._data[-1])

    @statistic(carried.ZEROS)
    def number_of_zeros(self) -> Integer:
        """
        Return how often the letter 0 occurs; it is called ``zero``.

        EXAMPLES::

            sage: AscentSequence("01013112").number_of_zeros()
            2
        """
        return Integer(self._data.count(0))

    @statistic(carried.REPEATS)
    def number_of_equal_neighbors(self) -> Integer:
        """
        Return the number of `i` with `x_i = x_{i+1}`.

        EXAMPLES::

            sage: AscentSequence("01013112").number_of_equal_neighbors()
            1
        """
        return Integer(sum(map(eq, self._data, self._data[1:])))

    @statistic(carried.REPEATS, is_zero=True)
    def is_primitive(self) -> bool:
        """
        Return whether neighbouring letters always differ.

        EXAMPLES::

            sage: AscentSequence("0101").is_primitive(), AscentSequence("0110").is_primitive()
            (True, False)
        """
        return not self.number_of_equal_neighbors()

    @statistic(letter_sets.RepeatedLetters())
    def number_of_repeated_letters(self) -> Integer:
        """
        Return the length minus the number of distinct letters; it is called ``rep``.

        EXAMPLES::

            sage: AscentSequence("01013112").number_of_repeated_letters()
            4
        """
        return Integer(len(self._data) - len(set(self._data)))

    @statistic(letter_sets.MaximalLetters())
    def number_of_maximal_letters(self) -> Integer:
        """
        Return the number of `i` with `x_i = i - 1`, counting positions from 1; it is called
        ``max``.

        EXAMPLES::

            sage: AscentSequence("01013112").number_of_maximal_letters()
            2
        """
        return Integer(kernels.maximal(self._data))

    @statistic(letter_sets.RightToLeftMinima())
    def number_of_right_to_left_minima(self) -> Integer:
        """
        Return the number of `i` with `x_i < x_j` for all `j > i`; it is called ``rmin``.

        EXAMPLES::

            sage: AscentSequence("01013112").number_of_right_to_left_minima()
            3
        """
        return Integer(kernels.right_to_left_minima(self._data))
