"""
Modified ascent sequences.

To modify an ascent sequence, take its ascents `x_j < x_{j+1}` from left to right. At each, add 1
to every entry up to position `j` that is at least `x_{j+1}`.

EXAMPLES::

    sage: ModifiedAscentSequence(AscentSequence("0101"))
    [0, 2, 0, 1]
"""

from dataclasses import replace

from sage.rings.integer import Integer

from ._bijections import modification
from ._bijections.conversions import Layout
from ._elements.fishburn import FishburnWord
from ._elements.letters import LetterWord
from ._elements.statistic import statistic
from ._enumeration.automata.blueprints import Offer
from ._enumeration.automata.by_value import ByValue
from ._enumeration.states import carried
from ._enumeration.states.geometry import Values
from ._enumeration.word_sets.language import Language
from ._input import reading
from ._input.patterns import Pattern
from ._parents.family import WordFamily
from ._properties import kernels
from ._support.registry import register
from ._support.types import Word

__all__ = ["ModifiedAscentSequence", "ModifiedAscentSequences"]


@register
class ModifiedAscentSequence(LetterWord, FishburnWord):
    r"""
    A word `y` that uses all of `0, \ldots, k`, in which `y_i` is the leftmost copy of its letter
    exactly if `i = 1` or `y_{i-1} < y_i`.

    Papers usually write the letters from 1. Elements of two Fishburn families are never equal, so
    this differs from an :class:`AscentSequence` with the same letters. To compare those, use
    ``is_self_modified()``.

    INPUT:

    - ``data`` -- the letters, as a collection or as text; or an element of another family.
      An :class:`AscentSequence` is modified, not copied.

    EXAMPLES::

        sage: y = ModifiedAscentSequence("0201"); y.to_ascent_sequence()
        [0, 1, 0, 1]
        sage: ModifiedAscentSequence("0101")
        Traceback (most recent call last):
        ...
        ValueError: the letter 1 at position 4 is an ascent top, so it must be new ...
    """

    _encode = staticmethod(modification.unmodify)
    _decode = staticmethod(modification.modify)
    _layout = Layout.MODIFIED

    def _bounds(self) -> list[int]:
        return [max(self._data, default=0)] * len(self)

    @statistic(carried.ASCENTS)
    def largest_letter(self) -> Integer:
        """
        Return the largest letter, which is the number of ascents.

        EXAMPLES::

            sage: ModifiedAscentSequence("0201").largest_letter()
            2
        """
        return super().largest_letter()

    # The engine builds the ascent sequence, on which the next three would have other values.

    @statistic(kernels.repeated)
    def number_of_repeated_letters(self) -> Integer:
        """
        Return the length minus the number of distinct letters; it is called ``rep``.

        EXAMPLES::

            sage: ModifiedAscentSequence("0201").number_of_repeated_letters()
            1
        """
        return super().number_of_repeated_letters()

    @statistic(kernels.maximal)
    def number_of_maximal_letters(self) -> Integer:
        """
        Return the number of `i` with `x_i = i - 1`, counting positions from 1; it is called
        ``max``.

        EXAMPLES::

            sage: ModifiedAscentSequence("0201").number_of_maximal_letters()
            1
        """
        return super().number_of_maximal_letters()

    @statistic(kernels.right_to_left_minima)
    def number_of_right_to_left_minima(self) -> Integer:
        """
        Return the number of `i` with `x_i < x_j` for all `j > i`; it is called ``rmin``.

        EXAMPLES::

            sage: ModifiedAscentSequence("0201").number_of_right_to_left_minima()
            2
        """
        return super().number_of_right_to_left_minima()


class ModifiedAscentSequences(WordFamily):
    """
    The modified ascent sequences of length ``n``, or those of all lengths.

    They come in the order of their ascent sequences.

    INPUT:

    - ``n``, ``avoiding`` and other conditions -- as for :class:`AscentSequences`

    EXAMPLES::

        sage: ModifiedAscentSequences(4, ascents=2, primitive=True).list()
        [[0, 2, 0, 1], [0, 1, 0, 2], [0, 1, 2, 0], [0, 1, 2, 1]]
        sage: ModifiedAscentSequences(avoiding="101").counts(7)  # the Bell numbers
        [1, 1, 2, 5, 15, 52, 203, 877]
    """

    Element = ModifiedAscentSequence
    _name = "Modified ascent sequences"
    _geometry = Values

    def _avoiding(self, language: Language, avoided: tuple[Pattern, ...]) -> Language:
        is_classical = all(isinstance(pattern, tuple) for pattern in avoided)
        offers = (Offer(ByValue, (avoided,)),) if is_classical else ()
        return replace(super()._avoiding(language, avoided), offers=offers)

    def _checked(self, data: object) -> Word:
        y = reading.integers(data, "a sequence of letters")
        seen: set[int] = set()
        for position, (last, letter) in enumerate(zip((-1, *y), y), 1):
            if letter < 0:
                fault = "must be at least 0"
            elif letter > last and letter in seen:
                fault = "is an ascent top, so it must be new"
            elif letter <= last and letter not in seen:
                fault = "is new, so it must be an ascent top"
            else:
                seen.add(letter)
                continue
            raise ValueError(f"the letter {reading.show(letter)} at position {position} {fault}")
        if y and max(y) >= len(seen):
            missing = min(set(range(len(seen))) - seen)
            raise ValueError(f"the letter {missing} is missing" + reading.hint_from_one(y))
        return y
