"""
Fishburn permutations.

A Fishburn permutation has no ascent `p_i < p_{i+1}` with the value `p_i - 1` to its right.

EXAMPLES::

    sage: [p for p in Permutations(3) if p not in FishburnPermutations(3)]
    [[2, 3, 1]]
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, takewhile
from operator import gt, lt

import numpy as np
from sage.combinat.combinatorial_map import combinatorial_map
from sage.combinat.permutation import Permutation, Permutations
from sage.rings.integer import Integer

from ._bijections import conversions
from ._bijections.conversions import Layout
from ._elements.avoidance import PatternElement
from ._elements.fishburn import FishburnWord
from ._elements.statistic import statistic
from ._enumeration.states import carried
from ._enumeration.states.geometry import Sites
from ._enumeration.states.trackers import Avoidance
from ._enumeration.word_sets.language import Language
from ._input import patterns, reading
from ._parents.family import Family
from ._pictures import diagrams
from ._pictures.scene import Scene
from ._properties import arcs, kernels
from ._properties.containment import PermutationTest
from ._properties.shapes import Shape, inverse
from ._support import limits
from ._support.registry import register
from ._support.types import Word

__all__ = ["FishburnPermutation", "FishburnPermutations"]


def _checked(data: object) -> Word:
    values = reading.permutation(data)
    is_left = [True] + [False] * len(values)  # by value
    for k, (value, following) in enumerate(zip(values, values[1:]), 1):
        if value < following and not is_left[value - 1]:
            raise ValueError(
                f"not a Fishburn permutation: the ascent {value} < {following} at positions {k} "
                f"and {k + 1} is followed by {value - 1} at position {values.index(value - 1) + 1}"
            )
        is_left[value] = True
    return values


@register
class FishburnPermutation(FishburnWord, PatternElement):
    """
    A permutation with no `i < j` such that `p_i < p_{i+1}` and `p_j = p_i - 1`.

    So 231 is none, but 3142 is one. In Python its values are indexed from 0, and it equals their
    list, their tuple and their ``Permutation``.

    INPUT:

    - ``data`` -- the values in one-line notation, as a collection or as text; a
      ``Permutation``; or an element of another family

    EXAMPLES::

        sage: FishburnPermutation(Permutation([3, 1, 2]))
        [3, 1, 2]
        sage: FishburnPermutation("231")
        Traceback (most recent call last):
        ...
        ValueError: not a Fishburn permutation: the ascent 2 < 3 at positions 1 and 2
        is followed by 1 at position 3 ...
    """

    _encode = staticmethod(conversions.permutation_to_sequence)
    _decode = staticmethod(conversions.sequence_to_permutation)
    _layout = Layout.PERMUTATION
    _in_sage = ("to_permutation", "to_poset")
    _notation = patterns.PERMUTATIONS

    def _as_pattern(self) -> Word:
        return self._data

    @staticmethod
    def _shortened(pattern: Word) -> Iterator[Word]:
        return (tuple([v - (v > gone) for v in pattern if v != gone]) for gone in pattern)

    def _scene(self, highlight: object = None) -> Scene:
        return diagrams.permutation(self._data, self._marked(highlight))

    @combinatorial_map(name="to permutation")
    def to_permutation(self) -> Permutation:
        """
        Return the same values as a Sage ``Permutation``.

        EXAMPLES::

            sage: FishburnPermutation("312").to_permutation().inverse()
            [2, 3, 1]
        """
        return Permutations()(list(self))

    @statistic(carried.ASCENTS)
    def number_of_iascents(self) -> Integer:
        """
        Return the number of ascents of the inverse; compare Sage's ``number_of_idescents``.

        EXAMPLES::

            sage: FishburnPermutation("61832547").number_of_iascents()
            3
        """
        places = conversions.places_of_predecessors(conversions.as_array(self._data))
        return Integer(int(((places >= 0) & (places < np.arange(len(places)))).sum()))

    @statistic(carried.ZEROS)
    def first_decreasing_run_length(self) -> Integer:
        """
        Return the length of the longest decreasing prefix.

        EXAMPLES::

            sage: FishburnPermutation("61832547").first_decreasing_run_length()
            2
        """
        p = self._data
        return Integer(sum(takewhile(bool, map(gt, p, p[1:]))) + bool(p))

    def inversions(self) -> list[tuple[Integer, Integer]]:
        """
        Return the pairs of positions `i < j` with `p_i > p_j`, from 1 as for a ``Permutation``.

        EXAMPLES::

            sage: FishburnPermutation("312").inversions()
            [(1, 2), (1, 3)]
        """
        limits.QUADRATIC.check(len(self))
        pairs = combinations(enumerate(self._data, 1), 2)
        return [(Integer(i), Integer(j)) for (i, a), (j, b) in pairs if a > b]

    @statistic(kernels.inversions)
    def number_of_inversions(self) -> Integer:
        """
        Return the number of pairs `i < j` with `p_i > p_j`; it is called ``inv``.

        EXAMPLES::

            sage: FishburnPermutation("61832547").number_of_inversions()
            12
        """
        return Integer(arcs.number_of_inversions(self._data))

    @statistic(carried.ASCENTS.kernel)
    def number_of_ascents(self) -> Integer:
        """
        Return the number of `i` with `p_i < p_{i+1}`; it is called ``asc``.

        The ascents of the ascent sequence correspond to :meth:`number_of_iascents` instead.

        EXAMPLES::

            sage: FishburnPermutation("61832547").number_of_ascents()
            3
        """
        return Integer(sum(map(lt, self._data, self._data[1:])))

    @statistic(carried.DESCENTS.kernel)
    def number_of_descents(self) -> Integer:
        """
        Return the number of `i` with `p_i > p_{i+1}`; it is called ``des``.

        EXAMPLES::

            sage: FishburnPermutation("61832547").number_of_descents()
            4
        """
        return Integer(sum(map(gt, self._data, self._data[1:])))

    @statistic(kernels.left_to_right_maxima)
    def number_of_left_to_right_maxima(self) -> Integer:
        """
        Return the number of values that exceed all earlier ones.

        EXAMPLES::

            sage: FishburnPermutation("61832547").number_of_left_to_right_maxima()
            2
        """
        return Integer(kernels.left_to_right_maxima(self._data))

    @statistic(kernels.right_to_left_maxima)
    def number_of_saliances(self) -> Integer:
        """
        Return the number of right-to-left maxima, which Sage calls saliances.

        EXAMPLES::

            sage: FishburnPermutation("61832547").number_of_saliances()
            2
        """
        return Integer(kernels.right_to_left_maxima(self._data))

    @statistic(carried.SUMMANDS)
    def number_of_direct_summands(self) -> Integer:
        """
        Return the number of summands in the direct sum.

        A summand ends at position `k` if the first `k` values are 1 to `k`. So 21354 splits as 21,
        3 and 54.

        EXAMPLES::

            sage: FishburnPermutation("21354").number_of_direct_summands()
            3
        """
        return Integer(arcs.number_of_summands(self._data))


class FishburnPermutations(Family):
    """
    The Fishburn permutations of `1, ..., n`, or those of all sizes.

    INPUT:

    - ``n`` -- the size; leave it out for a class of all sizes
    - ``primitive``, or the name of a statistic -- as for :class:`AscentSequences`
    - ``avoiding`` -- a list of classical, vincular or mesh patterns; see :class:`MeshPattern`

    EXAMPLES::

        sage: FishburnPermutations(3).list()
        [[3, 2, 1], [2, 1, 3], [3, 1, 2], [1, 3, 2], [1, 2, 3]]
        sage: [FishburnPermutations(n, avoiding=["3412"]).cardinality() for n in range(8)]
        [1, 1, 2, 5, 15, 52, 201, 843]
    """

    Element = FishburnPermutation
    _name = "Fishburn permutations"

    def _read(self, data: object) -> Word:
        return reading.with_text(_checked, data)

    def _read_unchecked(self, data: object) -> Word:
        return self._read(data) if isinstance(data, str) else reading.integers(data, "values")

    def _avoiding(self, language: Language, avoided: tuple[patterns.Pattern, ...]) -> Language:
        shapes = list(map(patterns.shape, avoided))
        tested = tuple(shape for shape in shapes if shape.glued or shape.boxes)
        classical = tuple(Shape(inverse(shape.entries)) for shape in shapes if shape not in tested)
        avoidance = Avoidance(Sites, classical) if classical else None
        test = PermutationTest(tested) if tested else None
        longest = max(len(shape.entries) for shape in shapes)
        return replace(language, avoidance=avoidance, pattern_test=test, longest_pattern=longest)
