"""
Distributions and exhaustive runs on a finite family.

EXAMPLES:

A carried statistic visits no element. A function visits each, with the same result::

    sage: A = AscentSequences(4)
    sage: A.distribution("number_of_zeros"), A.distribution(lambda x: x.count(0))
    (q^4 + 3*q^3 + 6*q^2 + 5*q, q^4 + 3*q^3 + 6*q^2 + 5*q)
"""

import operator
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Element

from .._elements.element import EncodedElement
from .._elements.statistic import Statistic
from .._input import reading
from .._support import limits, ram
from .._support.notices import track
from .._support.signatures import with_keywords
from .._support.types import Array, Terms, Word
from .._user_code.runs import columns, tasks
from .._user_code.runs.carried_functions import CarriedFunction, Followed
from .._user_code.runs.columns import Columns
from .._user_code.runs.pieces import as_executor, results
from .membership import Membership

_ARRAY_ROWS = 1 << 16
_ZERO = Integer(0)
_PIECES = 64


def _one(element: EncodedElement) -> Integer:
    return Integer(1)


class ExhaustiveRuns(Membership):
    """The methods of a finite family that range over all its elements."""

    def _on_blocks(self, functions: Sequence[object]) -> Columns | None:
        """Return the functions in a form that runs on blocks, if they all have one."""
        n = self._size("an exhaustive run")
        sources = [found for f in functions if (found := columns.source(self.Element, f))]
        if len(sources) < len(functions) or not n or self._growth.height(n) > limits.ARRAYS.most:
            return None
        expected = self._language.untested().of_length(n).at_most(columns.LONG_RUN) or 0
        columns.mention_numba(expected)
        return Columns(self.Element, sources, expected)

    def _statistic(self, given: object) -> Callable[..., object]:
        """Return the function for a statistic, but not a method that lists what one counts."""
        function = self._function(given)
        if isinstance(given, str) and columns.statistic_name(self.Element, f"number_of_{given}"):
            raise TypeError(
                f"a statistic must be an integer, but {given}() gives a list; "
                f"did you mean 'number_of_{given}'?"
            )
        return function

    def _ring(self, statistics: Sequence[object], names: object) -> Any:
        """Return the ring with a variable for each statistic, after checking those."""
        count = len(list(map(self._statistic, statistics)))
        names = "q" if names is None else names
        ring = PolynomialRing(ZZ, names) if count == 1 else PolynomialRing(ZZ, count, names)
        if ring.ngens() != count:
            raise ValueError(f"one statistic needs one variable, not {ring.ngens()}")
        return ring

    def _carried(self, statistics: Sequence[object]) -> list[Statistic] | None:
        """Return the statistics as the engine carries them, if it carries them all."""
        known = []
        for given in statistics:
            name = columns.statistic_name(self.Element, given)
            found = getattr(self.Element, name)._statistic if name else None
            if isinstance(given, CarriedFunction):
                found = Statistic(Followed(given), 0, False, None, None)
            if found is None or found.carried is None:
                return None
            known.append(found)
        return known

    def _carried_terms(self, statistics: Sequence[object]) -> Terms | None:
        """Return the terms of a distribution, if it is better found without visiting elements."""
        known = self._carried(statistics)
        if known is None:
            return None
        carried, word_set = [found.carried for found in known if found.carried], self._word_set()
        is_costly = any(found.is_costly for found in carried)
        has_kernels = all(found.kernel for found in known)
        visits = columns.visits_per_memory(has_kernels) if is_costly else 0
        most_visited = limits.EXHAUST if is_costly and has_kernels else limits.FILTER
        # The elements may be fewer than the memories.
        check_visit = partial(word_set.check_count, most_visited)
        terms = limits.first_allowed(partial(word_set.distribution, carried, visits), check_visit)
        if terms is not None and any(found.author for found in carried):
            terms = list(terms)
            limits.DEGREE.check(max((max(values) for values, _ in terms), default=0))
        if terms is None or not any(found.plus or found.is_zero for found in known):
            return terms
        return ((tuple(map(Statistic.value, known, values)), count) for values, count in terms)

    def _tally(self, statistics: Sequence[object], executor: object = None) -> Counter[Word]:
        """Return how often each combination of values occurs, by visiting every element."""
        functions = self._on_blocks(statistics) or list(map(self._function, statistics))
        total: Counter[Word] = Counter()
        for part in results(self, partial(tasks.tally, functions), executor, _PIECES):
            total.update(part)
        return total

    def arrays(self) -> Iterator[Array]:
        """
        Iterate over all the elements in order, as the rows of NumPy arrays.

        A row holds the letters of a word, the values of a permutation, or the partners of the
        `2n` points of a matching. For an order it holds the `n` left ends of the sorted
        ``intervals()`` and then their right ends. A matrix has the same row as its order:
        for each unit in it the row, and then for each the column.

        Each array is new and has at most 65,536 rows, of ``int8``; for matchings, of ``int16``.
        Widen it with ``astype`` before arithmetic that could pass 127.

        EXAMPLES::

            sage: [block.tolist() for block in AscentSequences(2).arrays()]
            [[[0, 0], [0, 1]]]
            sage: sum(int((block[:, -1] == 0).sum()) for block in AscentSequences(11).arrays())
            201608
        """
        n = self._size("arrays()")
        limits.ARRAYS.check(self._growth.height(n))
        return map(self.Element._layout.rows, self._word_set().blocks(_ARRAY_ROWS))

    @with_keywords
    def distribution(
        self, *statistics: object, names: object = None, executor: object = None
    ) -> Element:
        r"""
        Return the joint generating polynomial of the statistics, over `\ZZ`.

        No element is visited if the engine carries all the statistics. It carries many built-in
        ones, given as methods or by name, and any :class:`carried_statistic`. Otherwise, or if it
        is cheaper, every element is visited. With Numba that runs as compiled code, if
        all the statistics are built in or :class:`compiled`.

        INPUT:

        - ``statistics`` -- method names or functions, with values in `0, 1, 2, \ldots`;
          ``False`` and ``True`` count as 0 and 1
        - ``names`` -- the variables (default: ``q`` for one, else ``q0``, ``q1``, ...)
        - ``executor`` -- where to visit the elements, as in :meth:`map_reduce`

        EXAMPLES::

            sage: AscentSequences(5).distribution("number_of_ascents")
            q^4 + 15*q^3 + 26*q^2 + 10*q + 1
            sage: M = StoimenowMatchings(3)
            sage: M.distribution("height", lambda m: m.is_connected(), names="s,t")
            s^3 + s^2*t + 2*s^2 + s*t
            sage: FishburnMatrices(100).distribution("dimension")[2] == binomial(100, 2)
            True
        """
        with ram.Guard():
            if not statistics:
                raise TypeError("distribution() needs at least one statistic")
            executor, ring = as_executor(executor), self._ring(statistics, names)
            single = len(statistics) == 1
            self._size("distribution()")
            terms = self._carried_terms(statistics)
            if terms is None:
                terms = self._tally(statistics, executor).items()
            coefficients: dict[object, Integer] = {}
            for values, count in ram.watched(track(terms, "terms collected")):
                key = values[0] if single else values
                coefficients[key] = coefficients.get(key, _ZERO) + count
            return ring(coefficients)

    @with_keywords
    def map_reduce(
        self,
        map_function: object = None,
        reduce_function: object = None,
        reduce_init: object = None,
        *,
        executor: object = None,
        pieces: object = _PIECES,
    ) -> Any:
        """
        Return the values of ``map_function`` on all elements, combined in order.

        An exception in a worker, or a worker's death, is raised here.

        INPUT:

        - ``map_function`` -- a function or a method name (default: 1 for each element)
        - ``reduce_function`` -- an associative function of two values (default: ``+``);
          it need not be commutative
        - ``reduce_init`` -- if given, combined once, on the left. An empty family returns
          it, or else 0 for a sum
        - ``executor`` -- a ``concurrent.futures.Executor`` or a Dask client (default: run
          in this process)
        - ``pieces`` -- how many ranges to split into (default: 64, whatever the executor,
          so that even a sum of floats does not depend on it)

        EXAMPLES::

            sage: M = StoimenowMatchings(6)
            sage: M.map_reduce("is_connected"), M.map_reduce("number_of_nestings", max)
            (63, 4)
            sage: from concurrent.futures import ThreadPoolExecutor
            sage: with ThreadPoolExecutor(int(2)) as pool:
            ....:     M.map_reduce(lambda m: [m], executor=pool) == M.list()
            True
        """
        with ram.Guard():
            self._size("map_reduce()")
            function = _one if map_function is None else self._function(map_function)
            combine = operator.add if reduce_function is None else reduce_function
            if not callable(combine):
                raise TypeError(f"reduce_function must be a function, not {reading.show(combine)}")
            total = [] if reduce_init is None else [reduce_init]
            task = partial(tasks.fold, self._on_blocks([map_function]) or function, combine)
            with closing(results(self, task, executor, pieces)) as parts:
                for part in parts:
                    total = [combine(total[0], part[0])] if total and part else total or part
            if not total and reduce_function is not None:
                raise ValueError(f"there are no {self}, so map_reduce() needs reduce_init")
            return total[0] if total else Integer(0)

    @with_keywords
    def find_counterexample(
        self, predicate: object, *, executor: object = None, pieces: object = _PIECES
    ) -> EncodedElement | None:
        """
        Return the first element for which ``predicate`` is false, or ``None``.

        INPUT:

        - ``predicate`` -- a function or a method name
        - ``executor``, ``pieces`` -- as in :meth:`map_reduce`; the answer depends on neither

        EXAMPLES::

            sage: A = AscentSequences(6)
            sage: A.find_counterexample(lambda x: max(x) == x.number_of_ascents())
            [0, 0, 0, 1, 0, 1]
            sage: print(A.find_counterexample(lambda x: max(x.modified()) == x.number_of_ascents()))
            None
        """
        with ram.Guard():
            self._size("find_counterexample()")
            task = partial(tasks.failure, self._on_blocks([predicate]) or self._function(predicate))
            with closing(results(self, task, executor, pieces)) as found:
                return next((element for element in found if element is not None), None)
