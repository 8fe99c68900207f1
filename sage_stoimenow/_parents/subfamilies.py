"""
Subfamilies, and the methods of a class of all sizes.

EXAMPLES::

    sage: C = AscentSequences().subset(avoiding="101")
    sage: C.counts(5), C.subset(4).filter(lambda x: x[-1] == 3).list()
    ([1, 1, 2, 5, 14, 42], [[0, 1, 2, 3]])
"""

from collections.abc import Callable
from operator import methodcaller
from sys import getsizeof
from typing import TypeVar

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from .._elements import statistic
from .._input import reading
from .._support import ram
from .._user_code.runs import carried_functions
from .._user_code.runs.columns import statistic_name
from .definitions import Definition, Predicate
from .membership import Membership

F = TypeVar("F", bound="Subfamilies")


class Subfamilies(Membership):
    """The methods that choose part of a family, or range over its sizes."""

    def _function(self, function: object) -> Callable[..., object]:
        """Return the function for a method name or a callable."""
        if isinstance(function, str):
            function = statistic.full_name(self.Element, function)
            method = getattr(self.element_class, function, None)
            if function.startswith("_") or not callable(method):
                advice = statistic.advice(self.Element, function)
                raise ValueError(f"the elements of {self} have no method {function!r}; {advice}")
            if function == "rank" and self.Element._other_rank:
                raise ValueError(
                    "'rank' can mean the place in the list, which is lambda x: x.rank(), or "
                    + self.Element._other_rank
                )
            return methodcaller(function)
        if not callable(function):
            advice = "; give the entries of a list one by one" * isinstance(function, list | tuple)
            raise TypeError(
                f"expected a method name or a function, not {reading.show(function)}{advice}"
            )
        if isinstance(function, carried_functions.CarriedFunction):
            carried_functions.check_family(function, self.Element)
        return function

    def subset(self: F, n: object = None, **conditions: object) -> F:
        """
        Return the members of size ``n`` that also meet any further conditions.

        For a class of all sizes, ``subset(n)`` is also ``graded_component(n)``.

        EXAMPLES::

            sage: AscentSequences(avoiding="000").subset(4, primitive=True)
            Ascent sequences of length 4 that are primitive avoiding [0, 0, 0]
            sage: AscentSequences().graded_component(4) is AscentSequences(4)
            True
        """
        size = self._n if n is None else reading.natural(n, "the size")
        if self._n not in (None, size):
            raise ValueError(f"{self} have no members of size {size}")
        avoiding = conditions.pop("avoiding", None)
        return self._narrowed(size, self._class._read_definition(avoiding, conditions))

    def filter(self: F, predicate: object) -> F:
        """
        Return the members for which ``predicate`` is true, as a family with the same methods.

        Every member is tested, unless the function is a :class:`carried_condition`. So prefer
        that or a keyword where you can. The family keeps a copy of the function and of all that
        it reads, so changing a variable later changes nothing.

        INPUT:

        - ``predicate`` -- a function or a method name

        EXAMPLES::

            sage: S = AscentSequences(4).filter(lambda x: sum(x) == 3)
            sage: S.list()
            [[0, 0, 1, 2], [0, 1, 0, 2], [0, 1, 1, 1], [0, 1, 2, 0]]
            sage: S.rank([0, 1, 1, 1]), [0, 0, 0, 0] in S
            (2, False)
            sage: StoimenowMatchings().filter("is_connected").counts(6)
            [1, 1, 1, 2, 5, 16, 63]
        """
        test = Predicate(self._function(predicate), statistic_name(self.Element, predicate))
        return self._narrowed(self._n, Definition(predicates=(test,)))

    def grading(self, element: object) -> Integer:
        """
        Return the size of ``element``.

        EXAMPLES::

            sage: StoimenowMatchings().grading([3, 4, 1, 2])
            2
        """
        return self._member(element).size()

    def counts(self, n: object) -> list[Integer]:
        """
        Return the numbers of members of the sizes 0 to ``n``, at about the cost of the last.

        EXAMPLES::

            sage: AscentSequences(avoiding=["021"]).counts(8)
            [1, 1, 2, 5, 14, 42, 132, 429, 1430]
            sage: FishburnPermutations(avoiding=["1342"], number_of_direct_summands=1).counts(6)
            [0, 1, 1, 2, 6, 22, 88]
        """
        with ram.Guard():
            counts = self._all_sizes("counts()").counts(reading.natural(n, "the size"))
            # Python's integers are copied here, and Sage's are not.
            ram.ensure(2 * sum(getsizeof(count) for count in counts if isinstance(count, int)))
            return list(map(ZZ, counts))
