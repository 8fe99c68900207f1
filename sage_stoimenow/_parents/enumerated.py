"""
A family as an enumerated set: by size, and then in the lexicographic order of its words.

EXAMPLES:

A family of one size asks its set of words, and a class of all sizes one set after another::

    sage: FishburnPermutations(3)[2], FishburnPermutations()[2]
    ([3, 1, 2], [2, 1])
"""

import builtins
import sys
from collections.abc import Iterator
from itertools import count, islice
from typing import SupportsIndex

from sage.categories.sets_cat import EmptySetError
from sage.misc.randstate import current_randstate
from sage.rings.infinity import PlusInfinity, infinity
from sage.rings.integer import Integer

from .._elements.element import EncodedElement
from .._enumeration.word_sets import listing
from .._enumeration.word_sets.word_set import ALL, BACKWARDS, Span
from .._input import reading
from .._support import limits, ram
from .._support.notices import track
from .._support.types import Word
from .membership import Membership

_BLOCK_ROWS = 2048
_LENGTH = limits.Limit(sys.maxsize, "len()", "use cardinality(), or iterate without a list")


class RankError(ValueError, IndexError):
    """A rank beyond the last element."""


def _listed(elements: Iterator[EncodedElement], length: int) -> list[EncodedElement]:
    return list(ram.watched(track(elements, "elements listed", length)))


class Enumerating(Membership):
    """The methods of Sage's enumerated sets, for one size and for all sizes."""

    _count: int | None = None

    def _words(self, span: Span = ALL) -> Iterator[Word]:
        limits.ELEMENT.check(self._size("this"))
        return self._word_set().words(span)

    def _elements(
        self, n: int, start: Word = (), stop: Word | None = None
    ) -> Iterator[EncodedElement]:
        """Return the elements of size ``n`` whose words lie from ``start`` to before ``stop``."""
        limits.ELEMENT.check(n)
        blocks = self._language.of_length(n).blocks(_BLOCK_ROWS, start, stop)
        return self._from_blocks(listing.gathered(blocks, _BLOCK_ROWS))

    def __iter__(self) -> Iterator[EncodedElement]:
        if self._n is not None:
            return self._elements(self._n)
        return (
            element for x in self._all_lengths.firsts() for element in self._elements(len(x), x)
        )

    def _check_finite(self, refusal: str) -> None:
        if not self.is_finite():
            raise NotImplementedError(f"{refusal} an infinite set; use subset(n) for one size")

    def _check_cardinality(self, limit: limits.Limit) -> None:
        """Check the number of elements, without counting a large family to find out."""
        if self._n is not None and self._count is None:
            self._word_set().check_count(limit)
        limit.check(self.cardinality())

    def _check_rankable(self) -> None:
        """Refuse a size that no ranks reach, before the family is counted."""
        if self._n is not None and self._n > limits.RANK.most:
            self._language.ranked(self._n).check_rankable()

    def __len__(self) -> int:
        self._check_finite("cannot take the length of")
        self._check_cardinality(_LENGTH)
        return int(self.cardinality())

    def __bool__(self) -> bool:
        return not self.is_empty()

    def __getitem__(
        self, index: SupportsIndex | slice
    ) -> EncodedElement | builtins.list[EncodedElement]:
        if isinstance(index, slice):
            return self.unrank_range(index.start, index.stop, index.step)
        self._check_rankable()
        rank = Integer(index)
        if rank < 0 and not (self.is_finite() and rank >= -self.cardinality()):
            raise RankError(
                f"the index {reading.show(rank)} is out of range for {self.cardinality()} elements"
            )
        return self.unrank(rank + self.cardinality() if rank < 0 else rank)

    def _an_element_(self) -> EncodedElement:
        if self._definition:
            return self.first()
        n = 4 if self._n is None else self._n
        limits.ELEMENT.check(n)
        return self._from_sequence(((0, 1) * n)[:n])

    def is_empty(self) -> bool:
        """
        Return whether there is no element.

        EXAMPLES::

            sage: AscentSequences(3, ascents=7).is_empty(), AscentSequences(ascents=7).is_empty()
            (True, False)
        """
        with ram.Guard():
            if self._n is None:
                return next(self._all_lengths.firsts(), None) is None
            return self._word_set().is_empty()

    def is_finite(self) -> bool:
        """
        Return whether there are finitely many elements, or refuse if neither can be proved.

        EXAMPLES::

            sage: [AscentSequences(ascents=2, primitive=p).is_finite() for p in (True, False)]
            [True, False]
        """
        return self._n is not None or self._all_lengths.is_finite()

    def cardinality(self) -> Integer | PlusInfinity:
        """
        Return the number of elements.

        For a class of all sizes it is ``+Infinity`` or an integer where one of those can be
        proved, and refused otherwise.

        EXAMPLES::

            sage: [StoimenowMatchings(n).cardinality() for n in range(8)]
            [1, 1, 2, 5, 15, 53, 217, 1014]
            sage: AscentSequences(20, avoiding=["201"]).cardinality()
            2312726369640
            sage: AscentSequences(avoiding=["00", "012"]).cardinality()
            3
            sage: AscentSequences(10^9).cardinality()
            Traceback (most recent call last):
            ...
            ValueError: the size for exact counting is limited to 6,000 (got 1,000,000,000); ...
        """
        with ram.Guard():
            if self._count is None:
                if not self.is_finite():
                    return infinity
                n = self._n
                self._count = self._all_lengths.count() if n is None else self._language.count(n)
            return Integer(self._count)

    def _or_refusal(self, x: Word | None) -> EncodedElement:
        if x is None:
            raise EmptySetError(f"there are no {self}")
        return self._from_sequence(x)

    def first(self) -> EncodedElement:
        """
        Return the first element.

        EXAMPLES::

            sage: StoimenowMatchings(3).first()
            [(1, 4), (2, 5), (3, 6)]
        """
        with ram.Guard():
            words = self._all_lengths.firsts() if self._n is None else self._words()
            return self._or_refusal(next(words, None))

    def last(self) -> EncodedElement:
        """
        Return the last element.

        EXAMPLES::

            sage: StoimenowMatchings(3).last()
            [(1, 2), (3, 4), (5, 6)]
        """
        with ram.Guard():
            self._check_finite("there is no last element in")
            if self._n is None:
                return self._or_refusal(self._all_lengths.last())
            return self._or_refusal(next(self._words(BACKWARDS), None))

    def next(self, element: object) -> EncodedElement | None:
        """
        Return the element after ``element``, or ``None`` after the last.

        EXAMPLES::

            sage: A = AscentSequences(3)
            sage: A.next([0, 0, 1]), A.next([0, 1, 2])
            ([0, 1, 0], None)
        """
        with ram.Guard():
            x = self._member(element)._sequence()
            if self._n is None:
                later = self._all_lengths.after(x)
            else:
                later = next(islice(self._words(Span(x)), 1, None), None)
            return None if later is None else self._from_sequence(later)

    def rank(self, element: object) -> Integer:
        """
        Return the number of elements before ``element``. Every bijection preserves it.

        In a class of all sizes, the smaller sizes come first.

        EXAMPLES::

            sage: AscentSequences(3).rank([0, 1, 0]), StoimenowMatchings(3).rank("351624")
            (2, 2)
            sage: AscentSequences().rank([0, 0, 0])
            4
        """
        with ram.Guard():
            words = self._all_lengths if self._n is None else self._language.ranked(self._n)
            return Integer(words.rank(self._member(element)._sequence()))

    def _unranked(self, rank: int) -> Word | None:
        if self._n is None:
            return self._all_lengths.unrank(rank)
        words = self._language.ranked(self._n)
        words.check_rankable()
        return words.unrank(rank) if rank < self.cardinality() else None

    def unrank(self, rank: object) -> EncodedElement:
        """
        Return the element with the given rank, counting from 0.

        EXAMPLES::

            sage: AscentSequences(12).unrank(fishburn_number(12) - 1)
            [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]
            sage: [AscentSequences().unrank(r) for r in range(5)]
            [[], [0], [0, 0], [0, 1], [0, 0, 0]]
            sage: AscentSequences(3).unrank(5)
            Traceback (most recent call last):
            ...
            RankError: the rank must be below the cardinality 5, not 5
        """
        with ram.Guard():
            number = reading.any_integer(rank, "the rank")
            if number < 0:
                raise ValueError(f"the rank must be at least 0, not {reading.show(number)}")
            if (x := self._unranked(number)) is None:
                raise RankError(
                    f"the rank must be below the cardinality {self.cardinality()}, "
                    f"not {reading.show(number)}"
                )
            return self._from_sequence(x)

    def _ranks(self, start: int | None, stop: int | None, step: int | None) -> range:
        """Return the ranks in a slice, without counting all sizes unless that is needed."""
        self._check_rankable()
        if self._n is None and min(start or 0, stop or 0) >= 0:
            end = stop if step is None or step > 0 else None if start is None else start + 1
            if end is not None and (end == 0 or self._unranked(int(end) - 1) is not None):
                return range(end)[start:stop:step]
        self._check_finite("cannot list")
        return range(self.cardinality())[start:stop:step]

    def iterator_range(
        self, start: int | None = None, stop: int | None = None, step: int | None = None
    ) -> Iterator[EncodedElement]:
        """
        Iterate over the elements whose ranks lie in a slice.

        EXAMPLES::

            sage: list(AscentSequences(3).iterator_range(1, None, 2))
            [[0, 0, 1], [0, 1, 1]]
        """
        if self._n is None and stop is None and (start or 0) >= 0 and (step is None or step > 0):
            if not start and step is None:
                return iter(self)
            words = map(self._unranked, count(int(start or 0), int(step or 1)))
            return map(self._from_sequence, iter(words.__next__, None))
        return map(self.unrank, self._ranks(start, stop, step))

    def unrank_range(
        self, start: int | None = None, stop: int | None = None, step: int | None = None
    ) -> builtins.list[EncodedElement]:
        """
        Return the list of the elements whose ranks lie in a slice.

        EXAMPLES::

            sage: AscentSequences(14)[-2:]
            [[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 12],
             [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]]
        """
        with ram.Guard():
            ranks = self._ranks(start, stop, step)
            length = (ranks[-1] - ranks[0]) // ranks.step + 1 if ranks else 0
            limits.LIST.check(length)
            limits.LIST_LETTERS.check(length * (self._n or 0))
            if ranks.start == 0 and ranks.step == 1:
                return _listed(islice(self, length), length)
            return _listed(map(self.unrank, ranks), length)

    def random_element(self, algorithm: str | None = None) -> EncodedElement:
        """
        Return a uniformly random element, following ``set_random_seed``.

        INPUT:

        - ``algorithm`` -- ``None`` (default) or ``'exact'``. The default is exactly
          uniform for subfamilies and up to size 100; above that it uses floats, and
          is within `10^{-9}` of uniform in total variation. ``'exact'`` is exactly uniform
          at any size that :meth:`unrank` reaches.

        A class with a succession rule is sampled by that, exactly, where it is quicker. The first
        sample of a size builds a table, and later ones are quick.

        EXAMPLES::

            sage: StoimenowMatchings(1000).random_element().size()
            1000
            sage: AscentSequences(1000, avoiding="101").random_element().avoids("101")
            True
            sage: A = AscentSequences(120)
            sage: set_random_seed(1); x = A.random_element(algorithm="exact")
            sage: set_random_seed(1); x == A.random_element(algorithm="exact")
            True
        """
        with ram.Guard():
            if algorithm not in (None, "exact"):
                raise ValueError(
                    f"the algorithm must be None or 'exact', not {reading.show(algorithm)}"
                )
            self._check_finite("there is no uniform element in")
            rng = current_randstate().python_random()
            if self._n is not None:
                return self._or_refusal(self._language.sample(self._n, rng, algorithm == "exact"))
            return self._or_refusal(self._unranked(rng.randrange(int(self.cardinality()) or 1)))

    def _test_pickling(self, **options: object) -> None:
        """Check a pickle; a family under ``filter`` equals no other, not even its copy."""
        if not self._definition.has_functions():
            super()._test_pickling(**options)
        elif self._definition.predicates:
            self._without_predicates()._test_pickling()

    def _test_rank(self, **options: object) -> None:
        """Check ranks; Sage's own version overflows from 2^63 elements."""
        tester = self._tester(**options)
        if (self._n or 0) > limits.RANK.most:
            return
        for rank, element in zip(range(50), self):
            tester.assertEqual(self.rank(element), rank)
        for _ in range(10 if self._n is not None and self.cardinality() else 0):
            element = self.random_element()
            tester.assertEqual(self.unrank(self.rank(element)), element)

    # These two replace Sage's, which would store the list and swap ``unrank`` for a laxer one.
    def list(self) -> builtins.list[EncodedElement]:
        """
        Return the list of all elements.

        EXAMPLES::

            sage: AscentSequences(3).list()
            [[0, 0, 0], [0, 0, 1], [0, 1, 0], [0, 1, 1], [0, 1, 2]]
            sage: AscentSequences(30).list()
            Traceback (most recent call last):
            ...
            ValueError: the number of elements in a list is limited to 2,000,000 ...
        """
        with ram.Guard():
            self._check_finite("cannot list")
            self._check_cardinality(limits.LIST)
            limits.LIST_LETTERS.check(self.cardinality() * (self._n or 0))
            return _listed(iter(self), self.cardinality())

    def tuple(self) -> builtins.tuple[EncodedElement, ...]:
        """
        Return the tuple of all elements.

        EXAMPLES::

            sage: FishburnPermutations(2).tuple()
            ([2, 1], [1, 2])
        """
        return tuple(self.list())
