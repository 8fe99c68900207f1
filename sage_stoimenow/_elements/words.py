"""
Elements that are sequences of integers.

EXAMPLES::

    sage: p = FishburnPermutation("312")
    sage: p[0], len(p), p == [3, 1, 2], p.descents()
    (3, 3, True, [1])
"""

from collections.abc import Callable, Iterator
from operator import gt, lt
from typing import SupportsIndex

import numpy as np
from sage.combinat.combinat import CombinatorialObject
from sage.rings.integer import Integer

from .._input.patterns import Pattern, shape
from .._pictures import text_art
from .._properties import containment, occurrences
from .._properties.shapes import standardize
from .._support.types import Array, Word
from .element import EncodedElement


class WordElement(EncodedElement):
    """An element that is a sequence of integers, and equals their list and their tuple."""

    _data: Word
    _axes = "position", "value"

    def _points(self) -> Array:
        return np.array([range(1, len(self._data) + 1), self._data])

    def _repr_(self) -> str:
        return repr(list(self._data))

    def _formula(self) -> str:
        return "(" + ", ".join(map(str, self._data)) + ")"

    def _art(self, unicode: bool) -> list[str]:
        return text_art.word(self._data, unicode)

    def __len__(self) -> int:
        return len(self._data)

    def __iter__(self) -> Iterator[Integer]:
        return map(Integer, self._data)

    def __getitem__(self, index: SupportsIndex | slice) -> Integer | list[Integer]:
        if isinstance(index, slice):
            return [Integer(letter) for letter in self._data[index]]
        return Integer(self._data[index])

    def __eq__(self, other: object) -> bool:
        # Sage's permutations, compositions and partitions equal whatever equals their list.
        if isinstance(other, list | tuple | CombinatorialObject):
            return self._data == tuple(other)
        return super().__eq__(other)

    __hash__ = EncodedElement.__hash__

    def count(self, value: object) -> Integer:
        """
        Return how often ``value`` occurs.

        EXAMPLES::

            sage: AscentSequence("0101").count(1)
            2
        """
        return Integer(self._data.count(value))

    def index(self, value: object) -> Integer:
        """
        Return the first index of ``value``, counting from 0.

        EXAMPLES::

            sage: FishburnPermutation("312").index(1)
            1
        """
        return Integer(self._data.index(value))

    _pattern_contains = staticmethod(containment.word_contains)

    def _as_pattern(self) -> Word:
        return standardize(self._data)

    @staticmethod
    def _shortened(pattern: Word) -> Iterator[Word]:
        return (standardize(pattern[:k] + pattern[k + 1 :]) for k in range(len(pattern)))

    def _contains(self, pattern: Pattern) -> bool:
        if type(pattern) is tuple and len(self._data) <= containment.SHORT:
            return containment.word_contains(self._data, pattern)
        return any(self._occurrences(pattern))

    def _occurrences(self, pattern: Pattern) -> Iterator[Word]:
        return occurrences.in_word(self._data, shape(pattern))

    def _positions(self, relation: Callable[[int, int], bool], from_zero: bool) -> list[Integer]:
        holds = map(relation, self._data, self._data[1:])
        return [Integer(k) for k, found in enumerate(holds, 0 if from_zero else 1) if found]

    def ascents(self, from_zero: bool = False) -> list[Integer]:
        """
        Return the positions `i` with `x_i < x_{i+1}`, from 1 as for Sage's permutations.

        EXAMPLES::

            sage: AscentSequence("01013112").ascents()
            [1, 3, 4, 7]
        """
        return self._positions(lt, from_zero)

    def descents(self, from_zero: bool = False) -> list[Integer]:
        """
        Return the positions `i` with `x_i > x_{i+1}`, from 1 as for Sage's permutations.

        EXAMPLES::

            sage: FishburnPermutation("61832547").descents(), AscentSequence("010").descents(True)
            ([1, 3, 4, 6], [1])
        """
        return self._positions(gt, from_zero)
