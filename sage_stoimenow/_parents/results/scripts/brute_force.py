"""
The families and their statistics, straight from the definitions.

A proof's script copies the parts of this that it needs. So nothing here may use the package, or be
clever. An object is a tuple of *parts*: letters, arcs or intervals.

EXAMPLES::

    sage: from sage_stoimenow._parents.results.scripts.brute_force import AscentSequences
    sage: family, pattern = AscentSequences(), ((1, 0, 1), (), ())
    sage: [x for x in family.every(4) if family.contains(x, *pattern)]
    [(0, 1, 0, 1)]
"""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, combinations_with_replacement, pairwise, permutations
from typing import Any

Parts = tuple[Any, ...]


@cache
def choices(standard: Any, x: Parts, k: int) -> dict[Parts, list[Parts]]:
    """Return the places of each ``k`` parts of an object, by the pattern that they form."""
    found: dict[Parts, list[Parts]] = {}
    for places in combinations(range(len(x)), k):
        found.setdefault(standard([x[i] for i in places]), []).append(places)
    return found


class Objects:
    """What all families share."""

    @staticmethod
    def standard(parts: Any) -> Parts:
        """Return the pattern that some parts form."""
        return tuple(sorted(set(parts)).index(letter) for letter in parts)

    def contains(self, x: Parts, pattern: Parts, glued: Parts, shaded: Parts) -> bool:
        """Look for a pattern. A glued entry follows the one before, and a shaded box is empty."""

        def box(i: int, places: Parts) -> tuple[int, int]:
            return sum(j < i for j in places), sum(x[j] < x[i] for j in places)

        return any(
            all(places[k] == places[k - 1] + 1 for k in glued)
            and not (shaded and any(box(i, places) in shaded for i in {*range(len(x))} - {*places}))
            for places in choices(self.standard, x, len(pattern)).get(pattern, [])
        )


class Sequences(Objects):
    """A sequence starts with 0, and each later letter lies between 0 and a bound."""

    def every(self, n: int) -> Iterator[Parts]:
        if n < 2:
            yield (0,) * n
        for x in self.every(n - 1) if n > 1 else []:
            yield from ((*x, letter) for letter in range(self.bound(x) + 1))

    def bound(self, x: Parts) -> int:
        raise NotImplementedError

    def number_of_ascents(self, x: Parts) -> int:
        return sum(a < b for a, b in pairwise(x))

    def number_of_descents(self, x: Parts) -> int:
        return sum(a > b for a, b in pairwise(x))

    def number_of_weak_ascents(self, x: Parts) -> int:
        return sum(a <= b for a, b in pairwise(x))

    def number_of_equal_neighbors(self, x: Parts) -> int:
        return sum(a == b for a, b in pairwise(x))

    def is_primitive(self, x: Parts) -> bool:
        return all(a != b for a, b in pairwise(x))

    def is_restricted_growth_function(self, x: Parts) -> bool:
        return all(x[i] <= max(x[:i]) + 1 for i in range(1, len(x)))

    def number_of_zeros(self, x: Parts) -> int:
        return x.count(0)

    def largest_letter(self, x: Parts) -> int | None:
        return max(x, default=None)

    def last_letter(self, x: Parts) -> int | None:
        return x[-1] if x else None

    def number_of_maximal_letters(self, x: Parts) -> int:
        return sum(letter == i for i, letter in enumerate(x))

    def number_of_repeated_letters(self, x: Parts) -> int:
        return len(x) - len(set(x))

    def number_of_right_to_left_minima(self, x: Parts) -> int:
        return sum(all(x[i] < later for later in x[i + 1 :]) for i in range(len(x)))


class AscentSequences(Sequences):
    def bound(self, x: Parts) -> int:
        return 1 + self.number_of_ascents(x)

    def modified(self, x: Parts) -> Parts:
        """At each ascent, raise the earlier letters that are at least its top."""
        for i in [i for i in range(1, len(x)) if x[i - 1] < x[i]]:
            x = (*(letter + (letter >= x[i]) for letter in x[:i]), *x[i:])
        return x

    def is_self_modified(self, x: Parts) -> bool:
        return self.modified(x) == x

    def number_of_summands(self, x: Parts) -> int:
        return sum(i == 0 or x[i] == self.bound(x[:i]) == min(x[i:]) for i in range(len(x)))


class WeakAscentSequences(Sequences):
    def bound(self, x: Parts) -> int:
        return 1 + self.number_of_weak_ascents(x)


class DescentSequences(Sequences):
    def bound(self, x: Parts) -> int:
        return 1 + self.number_of_descents(x)


class InversionSequences(Sequences):
    def bound(self, x: Parts) -> int:
        return len(x)


class PAscentSequences(Sequences):
    def __init__(self, p: int) -> None:
        self.p = p

    def bound(self, x: Parts) -> int:
        return self.p + self.number_of_ascents(x)


class DifferenceAscentSequences(Sequences):
    def __init__(self, d: int) -> None:
        self.d = d

    def bound(self, x: Parts) -> int:
        return 1 + sum(b > a - self.d for a, b in pairwise(x))


class ModifiedAscentSequences(Sequences):
    def every(self, n: int) -> Iterator[Parts]:
        return map(AscentSequences().modified, AscentSequences().every(n))


class FishburnPermutations(Objects):
    """No ascent has the value just below its bottom further right. The values start from 0."""

    def every(self, n: int) -> Iterator[Parts]:
        for x in permutations(range(n)):
            if not any(x[i] < x[i + 1] and x[i] - 1 in x[i:] for i in range(n - 1)):
                yield x

    def first_decreasing_run_length(self, x: Parts) -> int:
        return next((i for i in range(1, len(x)) if x[i - 1] < x[i]), len(x))

    def number_of_direct_summands(self, x: Parts) -> int:
        return sum(max(x[: i + 1]) == i for i in range(len(x)))

    def number_of_iascents(self, x: Parts) -> int:
        return sum(x.index(k - 1) < x.index(k) for k in range(1, len(x)))


class StoimenowMatchings(Objects):
    """No two nested arcs have adjacent openers or closers. The arcs are in order, from 0."""

    def every(self, n: int, openers: Parts = (), arcs: Parts = ()) -> Iterator[Parts]:
        """Go through the points. Each opens an arc, or closes one of the ``openers``."""
        b = len(openers) + 2 * len(arcs)
        if len(arcs) == n:
            yield tuple(sorted(arcs))
        if len(openers) + len(arcs) < n:
            yield from self.every(n, (*openers, b), arcs)
        for a in openers:
            if not any(a < c and (c == a + 1 or d == b - 1) for c, d in arcs):
                yield from self.every(n, tuple(c for c in openers if c != a), (*arcs, (a, b)))

    @staticmethod
    def standard(parts: Any) -> Parts:
        points = sorted(point for arc in parts for point in arc)
        return tuple((points.index(a), points.index(b)) for a, b in parts)

    def number_of_concatenated_blocks(self, x: Parts) -> int:
        return sum(all(b < c for _, b in x[:i]) for i, (c, _) in enumerate(x))

    def number_of_initial_openers(self, x: Parts) -> int:
        return min((b for _, b in x), default=0)


class IntervalOrders(Objects):
    """An order is a multiset of intervals, in which each of 0, ..., m - 1 is both kinds of end."""

    def every(self, n: int) -> Iterator[Parts]:
        for m in range(n + 1):
            yield from (x for x in self.starting(0, m, n) if len({b for _, b in x}) == m)

    def starting(self, a: int, m: int, n: int) -> Iterator[Parts]:
        """Yield the multisets of ``n`` intervals whose left ends are just a, ..., m - 1."""
        if a == m and n == 0:
            yield ()
        for k in range(1, n + 1) if a < m <= a + n else []:
            for ends in combinations_with_replacement(range(a, m), k):
                yield from ((*((a, b) for b in ends), *x) for x in self.starting(a + 1, m, n - k))

    @staticmethod
    def standard(parts: Any) -> Parts:
        """Return for each interval how many lie before it, and how many after it."""
        pairs = ((sum(d < a for _, d in parts), sum(b < c for c, _ in parts)) for a, b in parts)
        return tuple(sorted(pairs))

    def is_primitive(self, x: Parts) -> bool:
        return len(set(x)) == len(x)

    def number_of_levels(self, x: Parts) -> int:
        return len({a for a, _ in x})

    def number_of_minimal_elements(self, x: Parts) -> int:
        return sum(a == 0 for a, _ in x)

    def number_of_ordinal_summands(self, x: Parts) -> int:
        return sum(not any(a < k <= b for a, b in x) for k in {a for a, _ in x})


class FishburnMatrices(IntervalOrders):
    """The entry in the row a and the column b says how often the interval (a, b) occurs."""

    def dimension(self, x: Parts) -> int:
        return self.number_of_levels(x)

    def first_row_sum(self, x: Parts) -> int:
        return self.number_of_minimal_elements(x)

    def number_of_diagonal_blocks(self, x: Parts) -> int:
        return self.number_of_ordinal_summands(x)

    def number_of_nonzero_entries(self, x: Parts) -> int:
        return len(set(x))

    def has_positive_diagonal(self, x: Parts) -> bool:
        return all((a, a) in x for a, _ in x)
