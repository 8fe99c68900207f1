"""Interval orders."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from sage.combinat.combinatorial_map import combinatorial_map
from sage.rings.integer import Integer

from ._elements.element import IntervalsElement, following
from ._input import reading, text
from ._parents.family import Family
from ._pictures import diagrams, text_art
from ._pictures.scene import Scene
from ._statistics import intervals
from ._support import limits
from ._support.types import Intervals

__all__ = ["IntervalOrder", "IntervalOrders"]

_EXACT = int, Integer


def _from_poset(poset: Any) -> Intervals:
    limits.POSET.check(poset.cardinality())
    elements = list(poset.linear_extension())
    index = {element: k for k, element in enumerate(elements)}
    down_sets: list[int] = []
    for element in elements:
        down = 0
        for k in map(index.__getitem__, poset.lower_covers_iterator(element)):
            down |= down_sets[k] | 1 << k
        down_sets.append(down)
    return intervals.from_down_sets(elements, down_sets)


def _real(value: Any, k: int) -> Any:
    """Return an end of interval ``k`` in a form that compares with Sage's numbers."""
    if isinstance(value, np.generic):
        value = value.item()
    try:
        if isinstance(value, Fraction | Decimal):
            top, bottom = value.as_integer_ratio()
            return Integer(top) / bottom
        if type(value) in _EXACT:
            return value
        # This excludes complex numbers, NaN and inexact interval arithmetic.
        if (
            not isinstance(value, str | bytes | bool)
            and float(value) == float(value)
            and value == value
        ):
            return value
    except (TypeError, ValueError, OverflowError):
        pass
    raise TypeError(f"each end of interval {k} must be a real number, not {reading.show(value)}")


def _from_intervals(data: Any) -> Intervals:
    lefts, rights = [], []
    for k, item in enumerate(reading.items(data, "a poset or a list of intervals", False), 1):
        left, right = reading.pair(item, "interval", k, ordered=True)
        if type(left) not in _EXACT or type(right) not in _EXACT:
            left, right = _real(left, k), _real(right, k)
        if left > right:
            raise ValueError(
                f"interval {k} is empty: its left end {left} is above its right end {right}"
            )
        lefts.append(left)
        rights.append(right)
    return intervals.from_real_intervals(lefts, rights)


class IntervalOrder(IntervalsElement):
    """
    An unlabelled (2+2)-free poset. Two are equal exactly when they are isomorphic.

    It is shown by its :meth:`intervals`.

    INPUT:

    - ``data`` -- a Sage ``Poset`` with any labels; a list of real intervals, as pairs or
      as text; or an element of another family

    Intervals are closed, and one is less than another if it lies strictly to its left.
    So intervals that touch are incomparable.

    EXAMPLES::

        sage: IntervalOrder(Poset({"a": ["b"], "c": []}))
        {[0, 0], [0, 1], [1, 1]}
        sage: IntervalOrder([(0, 1), (1, 5/2), (2.5, 4)])
        {[0, 0], [0, 1], [1, 1]}
        sage: IntervalOrder(Poset(([1, 2, 3, 4], [(1, 2), (3, 4)]), linear_extension=True))
        Traceback (most recent call last):
        ...
        ValueError: the poset is not (2+2)-free: 1 < 2 and 3 < 4 are the only relations
        among these four elements
    """

    _recurrences = {
        "number_of_levels": following("ascents", plus=1),
        "least_maximal_level": following("last"),
        "number_of_minimal_elements": following("zeros"),
    }

    _in_sage = ("to_poset",)

    @staticmethod
    def _read(data: Any) -> Intervals:
        if isinstance(data, str):
            data = text.parse(data)
            return _from_intervals(
                [data] if len(data) == 2 and reading.is_scalar(data[0]) else data
            )
        if reading.is_poset(data):
            return _from_poset(data)
        return _from_intervals(data)

    def _plain(self) -> list[tuple[int, int]]:
        return list(zip(*self._data))

    def _repr_(self) -> str:
        return "{" + ", ".join(f"[{left}, {right}]" for left, right in zip(*self._data)) + "}"

    def _formula(self) -> str:
        return r"\{" + self._repr_()[1:-1] + r"\}"

    def _scene(self) -> Scene:
        return diagrams.interval_order(self._data)

    def _art(self, unicode: bool) -> list[str]:
        return text_art.interval_order(self._data, unicode)

    def intervals(self) -> list[tuple[Integer, Integer]]:
        """
        Return the sorted closed intervals with the fewest distinct ends, numbered from 0.

        The left end of an element's interval is its level.

        EXAMPLES::

            sage: IntervalOrder([(10, 20), (15, 40), (30, 35)]).intervals()
            [(0, 0), (0, 1), (1, 1)]
        """
        return [(Integer(left), Integer(right)) for left, right in zip(*self._data)]

    @combinatorial_map(order=2, name="dual")
    def dual(self) -> IntervalOrder:
        """
        Return the order with every relation reversed.

        EXAMPLES::

            sage: IntervalOrder([(0, 0), (0, 0), (1, 1)]).dual()
            {[0, 0], [1, 1], [1, 1]}
        """
        return self._reflected()

    def number_of_levels(self) -> Integer:
        """
        Return the number of distinct strict down-sets.

        They form a chain, and an element's *level* is the index of its own. These are
        not the ``level_sets`` of a Sage poset, whose number is the :meth:`height`.

        EXAMPLES::

            sage: P = IntervalOrder(AscentSequence("0101"))
            sage: P.number_of_levels(), P.height()
            (3, 2)
        """
        return Integer(intervals.levels(self._data))

    def least_maximal_level(self) -> Integer:
        """
        Return the least level of a maximal element.

        EXAMPLES::

            sage: IntervalOrder(AscentSequence("0101")).least_maximal_level()
            1
        """
        self._require_nonempty("maximal element")
        return Integer(intervals.least_maximal_level(self._data))

    def number_of_minimal_elements(self) -> Integer:
        """
        Return the number of minimal elements.

        EXAMPLES::

            sage: IntervalOrder([(0, 0), (0, 0), (1, 1)]).number_of_minimal_elements()
            2
        """
        return Integer(intervals.number_of_minimal(self._data))

    def number_of_maximal_elements(self) -> Integer:
        """
        Return the number of maximal elements.

        EXAMPLES::

            sage: IntervalOrder([(0, 0), (0, 0), (1, 1)]).number_of_maximal_elements()
            1
        """
        return Integer(intervals.number_of_maximal(self._data))

    def number_of_ordinal_summands(self) -> Integer:
        """
        Return the greatest number of non-empty posets that this is the ordinal sum of.

        EXAMPLES::

            sage: IntervalOrder(posets.DiamondPoset(5)).number_of_ordinal_summands()
            3
        """
        return Integer(intervals.number_of_summands(self._data))

    def height(self) -> Integer:
        """
        Return the number of elements in a longest chain.

        EXAMPLES::

            sage: IntervalOrder(posets.PentagonPoset()).height()
            4
        """
        return Integer(intervals.height(self._data))

    def is_connected(self) -> bool:
        """
        Return whether the Hasse diagram is connected, as for a Sage poset.

        This is not the image of :meth:`StoimenowMatching.is_connected`.

        EXAMPLES::

            sage: [P.is_connected() for P in IntervalOrders(2)]
            [False, True]
        """
        return intervals.is_connected_order(self._data)


class IntervalOrders(Family):
    """
    The unlabelled interval orders with ``n`` elements, or those of all sizes.

    INPUT:

    - ``n`` -- the number of elements; leave it out for the graded union

    EXAMPLES::

        sage: IntervalOrders(2).list()
        [{[0, 0], [0, 0]}, {[0, 0], [1, 1]}]
        sage: [posets.BooleanLattice(k) in IntervalOrders() for k in (2, 3)]
        [True, False]
    """

    Element = IntervalOrder
    _name = "Interval orders"
