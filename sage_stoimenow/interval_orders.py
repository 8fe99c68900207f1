"""
Interval orders.

An interval order is a poset of intervals, in which one is less than another if it lies wholly to
its left. These are the posets that avoid 2+2, two chains of two elements side by side.

EXAMPLES::

    sage: Poset({0: [1], 2: [3]}) in IntervalOrders(), IntervalOrders(4).cardinality()
    (False, 15)
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from sage.combinat.combinatorial_map import combinatorial_map
from sage.rings.integer import Integer

from ._elements.avoidance import PatternElement
from ._elements.fishburn import IntervalsElement
from ._elements.statistic import statistic
from ._enumeration.automata import by_opener
from ._enumeration.states import carried
from ._enumeration.word_sets.language import Language
from ._input import orders, reading
from ._input.grammar import Notation
from ._parents.family import Family
from ._pictures import diagrams, hasse, text_art
from ._pictures.scene import Scene
from ._properties import intervals, kernels, poset_patterns
from ._properties.pruning import PosetPatterns
from ._support.registry import register
from ._support.types import Word

__all__ = ["IntervalOrder", "IntervalOrders"]


_MOST_MATCHINGS = 1000
_ONE_INTERVAL = re.compile(r"[(\[]?\s*[-\d./]+[\s,;]+[-\d./]+\s*[)\]]?")


class _Posets(Notation):
    """Posets as patterns: Sage's, or intervals, or a name such as 3+1."""

    letters = "N"

    def one(self, data: object) -> poset_patterns.Ends | None:
        if orders.has_two_chains(data):
            return None
        if reading.is_poset(data) and data not in IntervalOrders():
            return None
        if not (order := IntervalOrders()._member(data)):
            raise ValueError("a pattern must not be empty")
        return tuple(zip(*order._data))

    def every(self, length: int) -> list[IntervalOrder]:
        return IntervalOrders(length).list()

    def is_entry(self, text: str) -> bool:
        return bool(_ONE_INTERVAL.fullmatch(text))


@register
class IntervalOrder(IntervalsElement, PatternElement):
    """
    An unlabelled poset with no induced 2+2, that is, no `a < b` and `c < d` with no other relation
    among the four.

    These are the posets of intervals, where one is less than another if it lies wholly to its left.
    An order is shown by its :meth:`intervals`. Two are equal exactly when they are isomorphic.

    INPUT:

    - ``data`` -- a Sage ``Poset`` with any labels; a list of real intervals, as pairs or
      as text; a name such as ``'3+1'`` or ``'N'``; or an element of another family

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

    _scene_options = ("style", "highlight")
    _in_sage = ("to_poset",)
    _other_rank = "the rank of the poset, which is its 'height' less 1"
    _notation = _Posets()

    @staticmethod
    def _pattern_contains(long: poset_patterns.Ends, short: poset_patterns.Ends) -> bool:
        return any(poset_patterns.in_intervals(long, short))

    @staticmethod
    def _dual_pattern(pattern: poset_patterns.Ends) -> poset_patterns.Ends:
        return IntervalOrder(pattern).dual()._as_pattern()

    def _as_pattern(self) -> poset_patterns.Ends:
        return tuple(self._plain())

    @staticmethod
    def _shortened(pattern: poset_patterns.Ends) -> Iterator[poset_patterns.Ends]:
        for k in range(len(pattern)):
            rest = pattern[:k] + pattern[k + 1 :]
            yield tuple(zip(*intervals.from_real_intervals(*zip(*rest)))) if rest else ()

    def _occurrences(self, pattern: poset_patterns.Ends) -> Iterator[Word]:
        return poset_patterns.in_intervals(self._plain(), pattern)

    def _plain(self) -> list[tuple[int, int]]:
        return list(zip(*self._data))

    def _repr_(self) -> str:
        return "{" + ", ".join(f"[{left}, {right}]" for left, right in zip(*self._data)) + "}"

    def _formula(self) -> str:
        return r"\{" + self._repr_()[1:-1] + r"\}"

    def _scene(self, style: object = "intervals", highlight: object = None) -> Scene:
        if style not in ("intervals", "hasse"):
            raise ValueError(f"the style must be 'intervals' or 'hasse', not {reading.show(style)}")
        draw = hasse.diagram if style == "hasse" else diagrams.interval_order
        return draw(self._data, self._marked(highlight))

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

    @statistic(carried.ASCENTS, plus=1)
    def number_of_levels(self) -> Integer:
        r"""
        Return the number of distinct strict down-sets.

        The strict down-set of `b` is `\{a : a < b\}`. In an interval order these form a chain
        `D_0 \subset D_1 \subset \cdots`, and an element whose set is `D_i` has the *level* `i`.
        Levels are not the ``level_sets`` of a Sage poset, whose number is the :meth:`height`.

        EXAMPLES::

            sage: P = IntervalOrder(AscentSequence("0101"))
            sage: P.number_of_levels(), P.height()
            (3, 2)
        """
        return Integer(intervals.levels(self._data))

    @statistic(carried.LAST_LETTER)
    def least_maximal_level(self) -> Integer:
        """
        Return the least level of a maximal element.

        EXAMPLES::

            sage: IntervalOrder(AscentSequence("0101")).least_maximal_level()
            1
        """
        self._require_nonempty("maximal element")
        return Integer(intervals.least_maximal_level(self._data))

    @statistic(carried.ZEROS)
    def number_of_minimal_elements(self) -> Integer:
        """
        Return the number of minimal elements.

        EXAMPLES::

            sage: IntervalOrder([(0, 0), (0, 0), (1, 1)]).number_of_minimal_elements()
            2
        """
        return Integer(intervals.number_of_minimal(self._data))

    @statistic(kernels.maximal_intervals)
    def number_of_maximal_elements(self) -> Integer:
        """
        Return the number of maximal elements.

        EXAMPLES::

            sage: IntervalOrder([(0, 0), (0, 0), (1, 1)]).number_of_maximal_elements()
            1
        """
        return Integer(kernels.maximal_intervals(self._row()))

    @statistic(carried.SUMMANDS)
    def number_of_ordinal_summands(self) -> Integer:
        """
        Return the number of summands in the ordinal sum.

        Every element of one summand is less than every element of the next. So a chain of `n`
        elements has `n` summands, and an antichain has one.

        EXAMPLES::

            sage: IntervalOrder(posets.DiamondPoset(5)).number_of_ordinal_summands()
            3
        """
        return Integer(intervals.number_of_summands(self._data))

    @statistic(kernels.height)
    def height(self) -> Integer:
        """
        Return the number of elements in a longest chain.

        EXAMPLES::

            sage: IntervalOrder(posets.PentagonPoset()).height()
            4
        """
        return Integer(kernels.height(self._row()))

    @statistic(kernels.width)
    def width(self) -> Integer:
        """
        Return the number of elements in a largest antichain.

        EXAMPLES::

            sage: IntervalOrder(posets.DiamondPoset(5)).width()
            3
        """
        return Integer(intervals.width(self._data))

    @statistic(kernels.relations)
    def number_of_relations(self) -> Integer:
        """
        Return the number of pairs `a, b` with `a` less than or equal to `b`, as for a Sage poset.

        Subtract the size for the pairs with `a < b`.

        EXAMPLES::

            sage: IntervalOrder(posets.ChainPoset(4)).number_of_relations()
            10
        """
        return self.size() + intervals.number_of_relations(self._data)

    @statistic(kernels.comparabilities_connect)
    def is_connected(self) -> bool:
        """
        Return whether the Hasse diagram is connected, as for a Sage poset.

        This is not the image of :meth:`StoimenowMatching.is_connected`.

        EXAMPLES::

            sage: [P.is_connected() for P in IntervalOrders(2)]
            [False, True]
        """
        return bool(kernels.comparabilities_connect(self._row()))


class IntervalOrders(Family):
    """
    The unlabelled interval orders with ``n`` elements, or those of all sizes.

    INPUT:

    - ``n`` -- the number of elements; leave it out for a class of all sizes
    - ``avoiding`` -- posets that must not occur as induced subposets: Sage's, interval orders,
      or names such as ``'3+1'`` and ``'N'``
    - ``primitive``, or the name of a statistic -- as for :class:`AscentSequences`

    EXAMPLES::

        sage: IntervalOrders(2).list()
        [{[0, 0], [0, 0]}, {[0, 0], [1, 1]}]
        sage: [posets.BooleanLattice(k) in IntervalOrders() for k in (2, 3)]
        [True, False]
        sage: IntervalOrders(12, avoiding="3+1").cardinality()  # the semiorders
        208012
    """

    Element = IntervalOrder
    _name = "Interval orders"
    _read = staticmethod(orders.interval_order)

    def _avoiding(self, language: Language, patterns: tuple[poset_patterns.Ends, ...]) -> Language:
        longest = max(map(len, patterns))
        # A poset occurs where one of its matchings does. If those are too many, it is searched for.
        forms = [poset_patterns.matchings(pattern, _MOST_MATCHINGS) for pattern in patterns]
        matchings = tuple(sorted({matching for some in forms for matching in some or ()}))
        offers = () if None in forms else by_opener.offers(matchings)
        return replace(
            language, pruning=PosetPatterns(patterns), offers=offers, longest_pattern=longest
        )
