"""The union of a family over all sizes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import Any

from sage.categories.infinite_enumerated_sets import InfiniteEnumeratedSets
from sage.categories.sets_with_grading import SetsWithGrading
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from .._enumeration import counting
from .._input import reading
from .._support import limits
from .family import Family


class GradedFamily(Family):
    """All sizes of a family, by increasing size."""

    def __init__(self) -> None:
        super().__init__(category=(InfiniteEnumeratedSets(), SetsWithGrading()))

    def __reduce__(self) -> tuple[Any, ...]:
        return self.Element._family, ()

    def _repr_(self) -> str:
        return self._name

    def _an_element_(self) -> Any:
        return self(self.subset(4).an_element())

    def __iter__(self) -> Iterator[Any]:
        for n in count():
            yield from self._make_all(self.subset(n)._contents())

    def subset(self, n: Any, **conditions: Any) -> Any:
        """
        Return the finite family of size ``n``, which is also ``graded_component(n)``.

        EXAMPLES::

            sage: AscentSequences().subset(4, primitive=True)
            Ascent sequences of length 4 that are primitive
            sage: AscentSequences().graded_component(4) is AscentSequences(4)
            True
        """
        return self.Element._family(reading.natural(n, "the size"), **conditions)

    def generating_series(self) -> Any:
        """
        Return the lazy series in `z` whose coefficients are the numbers of each size.

        EXAMPLES::

            sage: AscentSequences().generating_series()
            1 + z + 2*z^2 + 5*z^3 + 15*z^4 + 53*z^5 + 217*z^6 + O(z^7)
        """
        from sage.rings import lazy_series_ring as lazy

        ring = getattr(lazy, "LazyPowerSeriesRing", lazy.LazyLaurentSeriesRing)  # Sage 9.5
        return ring(ZZ, "z")(lambda n: self.subset(n).cardinality(), valuation=0)

    def grading(self, element: Any) -> Integer:
        """
        Return the size of ``element``.

        EXAMPLES::

            sage: StoimenowMatchings().grading([3, 4, 1, 2])
            2
        """
        return self._member(element).size()

    def rank(self, element: Any) -> Integer:
        """
        Return the number of elements before ``element``, smaller sizes included.

        EXAMPLES::

            sage: AscentSequences().rank([0, 0, 0])
            4
        """
        element = self._member(element)
        within = self.subset(element.size()).rank(element)
        return within + sum(map(counting.fishburn, range(element.size())))

    def unrank(self, rank: Any) -> Any:
        """
        Return the element with the given rank.

        EXAMPLES::

            sage: [AscentSequences().unrank(r) for r in range(5)]
            [[], [0], [0, 0], [0, 1], [0, 0, 0]]
        """
        rank = reading.natural(rank, "the rank")
        n = 0
        while rank >= counting.fishburn(n):
            rank -= counting.fishburn(n)
            n += 1
            limits.RANK.check(n)
        return self(self.subset(n).unrank(rank))

    def next(self, element: Any) -> Any:
        """
        Return the element after ``element``.

        EXAMPLES::

            sage: AscentSequences().next([0, 1])
            [0, 0, 0]
        """
        element = self._member(element)
        later = self.subset(element.size()).next(element)
        return self(self.subset(element.size() + 1).first() if later is None else later)
