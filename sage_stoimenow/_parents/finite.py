"""A family of one size, counted, ranked and sampled through its ascent sequences."""

from __future__ import annotations

import builtins
import sys
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import chain, islice
from typing import Any

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.sets_cat import EmptySetError
from sage.misc.randstate import current_randstate
from sage.rings.integer import Integer

from .._enumeration import counting, listing, sampling
from .._enumeration.plain import PlainTree
from .._enumeration.tree import UNRESTRICTED, Restriction, Tree
from .._input import reading
from .._support import limits
from .._support.types import Word
from .family import Family, RankError
from .workbench import Workbench

_ALWAYS_EXACT = 100
_QUICKLY_COUNTED = 100
_BLOCK_ROWS = 2048


@lru_cache(maxsize=4)
def _avoiders(kind: Any, n: int, restriction: Restriction, patterns: tuple[Word, ...]) -> Tree:
    """Return a tree. Its tables live here because Sage keeps many parents alive."""
    return kind(n, restriction, patterns)


class FiniteFamily(Workbench, Family):
    """The members of one size, in the lexicographic order of their ascent sequences."""

    _n: int

    def __init__(self, n: int, restriction: Restriction, patterns: tuple[Word, ...]) -> None:
        if patterns:
            limits.AVOIDING.check(n)
        self._n = n
        self._restriction = restriction
        self._patterns = patterns
        self._is_whole = restriction == UNRESTRICTED and not patterns
        self._count: int | None = None
        super().__init__(category=FiniteEnumeratedSets())

    def _tree(self) -> Tree:
        if self._patterns:
            return _avoiders(self._pattern_tree, self._n, self._restriction, self._patterns)
        return PlainTree(self._n, self._restriction)

    def _conditions(self) -> dict[str, Any]:
        conditions: dict[str, Any] = {
            name: value
            for name, value in self._restriction._asdict().items()
            if value is not getattr(UNRESTRICTED, name)
        }
        if self._patterns:
            conditions["avoiding"] = self._patterns
        return conditions

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        family, conditions = self.Element._family, self._conditions()
        return (partial(family, **conditions) if conditions else family), (self._n,)

    def _repr_(self) -> str:
        ascents, primitive, self_modified = self._restriction
        words = [self._name, self._size_phrase.format(self._n, s="" if self._n == 1 else "s")]
        if ascents is not None:
            words.append(f"with {ascents} ascent" + "s" * (ascents != 1))
        if primitive or self_modified:
            adjectives = ["primitive"] * primitive + ["self-modified"] * self_modified
            words.append("that are " + " and ".join(adjectives))
        if self._patterns:
            words.append("avoiding " + ", ".join(str(list(p)) for p in self._patterns))
        return " ".join(words)

    def _check(self, element: Any) -> None:
        cause = None
        if element.size() != self._n:
            cause = f"its size is {element.size()}, not {self._n}"
        elif self._restriction != UNRESTRICTED:
            cause = self._restriction.objection(element._sequence())
        for pattern in self._patterns:
            if not cause and element._contains(pattern):
                cause = f"it contains {list(pattern)}"
        if cause:
            raise ValueError(f"{reading.show(element)} is not in {self}: {cause}")

    def _words(
        self, start: Word = (), stop: Word | None = None, reverse: bool = False
    ) -> Iterator[Word]:
        limits.ELEMENT.check(self._n)
        return self._tree().words(start, stop, reverse)

    def _contents(self, start: Word = (), stop: Word | None = None) -> Iterator[Any]:
        """Return the ``_data`` of the elements whose sequences lie from ``start`` to ``stop``."""
        if self._n > limits.ARRAYS.most:
            return map(self.Element._decode, self._words(start, stop))
        if self._patterns or start or stop is not None:
            blocks = listing.stacked(self._words(start, stop), _BLOCK_ROWS)
        else:
            blocks = listing.gathered(listing.blocks(self._tree(), _BLOCK_ROWS), _BLOCK_ROWS)
        return chain.from_iterable(map(self.Element._decode_block, blocks))

    def __iter__(self) -> Iterator[Any]:
        return self._make_all(self._contents())

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return self.unrank_range(index.start, index.stop, index.step)
        limits.RANK.check(self._n)
        rank = Integer(index)
        if rank < -self.cardinality():
            raise RankError(f"the index {rank} is out of range for {self.cardinality()} elements")
        return self.unrank(rank + self.cardinality() if rank < 0 else rank)

    def __len__(self) -> int:
        self._check_cardinality(
            limits.Limit(sys.maxsize, "len()", "use cardinality(), or iterate without a list")
        )
        return int(self.cardinality())

    def _check_cardinality(self, limit: limits.Limit) -> None:
        """Check the number of elements, without counting a large whole family to find out."""
        if self._is_whole and self._n > _QUICKLY_COUNTED:
            limit.check(counting.fishburn(_QUICKLY_COUNTED))
        limit.check(self.cardinality())

    def _an_element_(self) -> Any:
        if self._is_whole:
            limits.ELEMENT.check(self._n)
            return self._from_sequence(((0, 1) * self._n)[: self._n])
        return self.first()

    def cardinality(self) -> Integer:
        """
        Return the number of elements.

        EXAMPLES::

            sage: [StoimenowMatchings(n).cardinality() for n in range(8)]
            [1, 1, 2, 5, 15, 53, 217, 1014]
            sage: AscentSequences(20, avoiding=["201"]).cardinality()
            2312726369640
            sage: AscentSequences(10^9).cardinality()
            Traceback (most recent call last):
            ...
            ValueError: the size for exact counting is limited to 6,000 (got 1,000,000,000); ...
        """
        if self._count is None:
            self._count = self._tree().count()
        return Integer(self._count)

    def _end(self, words: Iterator[Word]) -> Any:
        for x in words:
            return self._from_sequence(x)
        raise EmptySetError(f"there are no {self}")

    def first(self) -> Any:
        """
        Return the first element.

        EXAMPLES::

            sage: StoimenowMatchings(3).first()
            [(1, 4), (2, 5), (3, 6)]
        """
        return self._end(self._words())

    def last(self) -> Any:
        """
        Return the last element.

        EXAMPLES::

            sage: StoimenowMatchings(3).last()
            [(1, 2), (3, 4), (5, 6)]
        """
        return self._end(self._words(reverse=True))

    def next(self, element: Any) -> Any:
        """
        Return the element after ``element``, or ``None`` after the last.

        EXAMPLES::

            sage: A = AscentSequences(3)
            sage: A.next([0, 0, 1]), A.next([0, 1, 2])
            ([0, 1, 0], None)
        """
        for x in islice(self._words(self._member(element)._sequence()), 1, 2):
            return self._from_sequence(x)
        return None

    def rank(self, element: Any) -> Integer:
        """
        Return the number of elements before ``element``. Every bijection preserves it.

        EXAMPLES::

            sage: AscentSequences(3).rank([0, 1, 0]), StoimenowMatchings(3).rank("351624")
            (2, 2)
        """
        limits.RANK.check(self._n)
        return Integer(self._tree().rank(self._member(element)._sequence()))

    def unrank(self, rank: Any) -> Any:
        """
        Return the element with the given rank, counting from 0.

        EXAMPLES::

            sage: AscentSequences(12).unrank(fishburn_number(12) - 1)
            [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]
            sage: AscentSequences(3).unrank(5)
            Traceback (most recent call last):
            ...
            RankError: the rank must be below the cardinality 5, not 5
        """
        rank = reading.natural(rank, "the rank")
        limits.RANK.check(self._n)
        if rank >= self.cardinality():
            raise RankError(
                f"the rank must be below the cardinality {self.cardinality()}, not {Integer(rank)}"
            )
        return self._from_sequence(self._tree().unrank(rank))

    def iterator_range(
        self, start: Any = None, stop: Any = None, step: Any = None
    ) -> Iterator[Any]:
        """
        Iterate over the elements whose ranks lie in a slice.

        EXAMPLES::

            sage: list(AscentSequences(3).iterator_range(1, None, 2))
            [[0, 0, 1], [0, 1, 1]]
        """
        limits.RANK.check(self._n)
        return map(self.unrank, range(self.cardinality())[start:stop:step])

    def unrank_range(
        self, start: Any = None, stop: Any = None, step: Any = None
    ) -> builtins.list[Any]:
        """
        Return the list of the elements whose ranks lie in a slice.

        EXAMPLES::

            sage: AscentSequences(14)[-2:]
            [[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 12],
             [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]]
        """
        limits.RANK.check(self._n)
        ranks = range(self.cardinality())[start:stop:step]
        count = (ranks[-1] - ranks[0]) // ranks.step + 1 if ranks else 0
        limits.LIST.check(count)
        limits.LIST_LETTERS.check(count * self._n)
        return [self.unrank(rank) for rank in ranks]

    def random_element(self, algorithm: str | None = None) -> Any:
        """
        Return a uniformly random element, following ``set_random_seed``.

        INPUT:

        - ``algorithm`` -- ``None`` (default) or ``'exact'``. The default is exactly
          uniform for subfamilies and up to size 100; above that it uses floats, and
          is within `10^{-9}` of uniform in total variation. ``'exact'`` uses integers
          at any size that :meth:`unrank` reaches.

        EXAMPLES::

            sage: StoimenowMatchings(1000).random_element().size()
            1000
            sage: A = AscentSequences(120)
            sage: set_random_seed(1); x = A.random_element(algorithm="exact")
            sage: set_random_seed(1); x == A.random_element(algorithm="exact")
            True
        """
        if algorithm not in (None, "exact"):
            raise ValueError(
                f"the algorithm must be None or 'exact', not {reading.show(algorithm)}"
            )
        rng = current_randstate().python_random()
        if algorithm is None and self._is_whole and self._n > _ALWAYS_EXACT:
            return self._from_sequence(sampling.sample(self._n, rng))
        limits.RANK.check(self._n)
        if not self.cardinality():
            raise EmptySetError(f"there are no {self}")
        return self.unrank(rng.randrange(int(self.cardinality())))

    def _test_rank(self, **options: Any) -> None:
        """Check ranks; Sage's own version overflows from 2^63 elements."""
        tester = self._tester(**options)
        if self._n > limits.RANK.most:
            return
        for rank, element in zip(range(50), self):
            tester.assertEqual(self.rank(element), rank)
        for _ in range(10 if self.cardinality() else 0):
            element = self.random_element()
            tester.assertEqual(self.unrank(self.rank(element)), element)

    # These two replace Sage's, which would store the list and swap ``unrank`` for a laxer one.
    def list(self) -> builtins.list[Any]:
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
        self._check_cardinality(limits.LIST)
        limits.LIST_LETTERS.check(self.cardinality() * self._n)
        return list(iter(self))

    def tuple(self) -> builtins.tuple[Any, ...]:
        """
        Return the tuple of all elements.

        EXAMPLES::

            sage: FishburnPermutations(2).tuple()
            ([2, 1], [1, 2])
        """
        return tuple(self.list())
