"""Distributions and exhaustive runs on a finite family."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any

import numpy as np
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from .._enumeration import distributions
from .._input import reading
from .._support import limits
from .._support.types import Word
from .family import Family
from .pieces import as_executor, results
from .verdicts import call, holds

Function = Callable[[Any], Any]
_PIECES = 64


def _one(element: Any) -> Integer:
    return Integer(1)


def _fold(
    function: Function, combine: Callable[[Any, Any], Any], elements: Iterator[Any]
) -> list[Any]:
    """Return the combined value in a list, which is empty if there are no elements."""
    total: list[Any] = []
    for element in elements:
        value = call(function, element)
        total = [combine(total[0], value) if total else value]
    return total


def _failure(predicate: Function, elements: Iterator[Any]) -> Any:
    for element in elements:
        if not holds(predicate, element):
            return element
    return None


def _exponent(statistic: Function, element: Any) -> int:
    value = call(statistic, element)
    if isinstance(value, bool | np.bool_):
        return int(value)
    if type(value) in (int, Integer) and 0 <= value <= limits.DEGREE.most:
        return int(value)
    exponent = reading.natural(value, f"a statistic's value on {element}")
    limits.DEGREE.check(exponent)
    return exponent


def _tally(statistics: Sequence[Function], elements: Iterator[Any]) -> Counter[Word]:
    return Counter(tuple([_exponent(f, element) for f in statistics]) for element in elements)


class Workbench(Family):
    """The methods of a finite family that range over all its elements."""

    def _function(self, function: Any) -> Function:
        """Return the function for a method name or a callable."""
        if isinstance(function, str):
            method = (
                None if function.startswith("_") else getattr(self.element_class, function, None)
            )
            if not callable(method):
                raise ValueError(f"the elements of {self} have no method {function!r}")
            return operator.methodcaller(function)
        if not callable(function):
            raise TypeError(f"expected a method name or a function, not {reading.show(function)}")
        return function

    def _recurrence(self, statistic: Any) -> Any:
        """Return how the recurrence follows a method, given as such or by name; or ``None``."""
        for name, recurrence in self.Element._recurrences.items():
            if statistic is getattr(self.Element, name) or (
                isinstance(statistic, str) and statistic == name
            ):
                return recurrence
        return None

    def distribution(self, *statistics: Any, names: Any = None, executor: Any = None) -> Any:
        r"""
        Return the joint generating polynomial of the statistics, over `\ZZ`.

        Ascents, zeros, the last letter, equal neighbours and their images in the other
        families are summed by a recurrence. Anything else, and any class that avoids
        patterns, visits every element.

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
        if not statistics:
            raise TypeError("distribution() needs at least one statistic")
        functions = [self._function(statistic) for statistic in statistics]
        executor = as_executor(executor)
        single = len(statistics) == 1
        names = "q" if names is None else names
        ring = PolynomialRing(ZZ, names) if single else PolynomialRing(ZZ, len(statistics), names)
        if ring.ngens() != len(statistics):
            raise ValueError(f"one statistic needs one variable, not {ring.ngens()}")
        recurrences = [self._recurrence(statistic) for statistic in statistics]
        terms: Iterable[tuple[Word, int]]
        if all(recurrences) and self._n and not self._patterns:
            n, fields = self._n, {field for field, _ in recurrences}
            terms = (
                (tuple([f(getattr(values, field), n) for field, f in recurrences]), count)
                for values, count in distributions.joint(n, self._restriction, fields)
            )
        else:
            tallies = results(self, partial(_tally, functions), executor, _PIECES)
            terms = sum(tallies, Counter()).items()
        return ring({key[0] if single else key: Integer(count) for key, count in terms})

    def map_reduce(
        self,
        map_function: Any = None,
        reduce_function: Any = None,
        reduce_init: Any = None,
        *,
        executor: Any = None,
        pieces: Any = _PIECES,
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
        function = _one if map_function is None else self._function(map_function)
        combine = operator.add if reduce_function is None else reduce_function
        if not callable(combine):
            raise TypeError(f"reduce_function must be a function, not {reading.show(combine)}")
        total = [] if reduce_init is None else [reduce_init]
        with closing(results(self, partial(_fold, function, combine), executor, pieces)) as parts:
            for part in parts:
                total = [combine(total[0], part[0])] if total and part else total or part
        if not total and reduce_function is not None:
            raise ValueError(f"there are no {self}, so map_reduce() needs reduce_init")
        return total[0] if total else Integer(0)

    def find_counterexample(
        self, predicate: Any, *, executor: Any = None, pieces: Any = _PIECES
    ) -> Any:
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
        task = partial(_failure, self._function(predicate))
        with closing(results(self, task, executor, pieces)) as found:
            return next((element for element in found if element is not None), None)
