"""
Statistics as plain loops over one row of ``arrays()``, or over the same numbers in a tuple.

Python runs these on single elements, and Numba compiles the same code for whole blocks. So they
allocate nothing and call nothing. Where a loop is quadratic, long elements take another route.

EXAMPLES::

    sage: from sage_stoimenow._properties import kernels
    sage: kernels.right_to_left_minima((0, 1, 0, 2)), kernels.crossings((3, 4, 1, 2))
    (2, 1)
"""

from collections.abc import Callable, Sequence

Row = Sequence[int]
Kernel = Callable[[Row], int]
SHORT = 24  # the greatest size at which a quadratic loop is the faster

# On any word


def steps(falls: int, levels: int, rises: int) -> Kernel:
    """Return the kernel that counts the steps in the directions marked 1."""

    def count(x: Row) -> int:
        total = 0
        for k in range(1, len(x)):
            a, b = x[k - 1], x[k]
            total += falls * (a > b) + levels * (a == b) + rises * (a < b)
        return total

    return count


def zeros(x: Row) -> int:
    """Count the zeros."""
    total = 0
    for k in range(len(x)):
        total += x[k] == 0
    return total


def last(x: Row) -> int:
    """Return the last entry."""
    return x[len(x) - 1]


def largest(x: Row) -> int:
    """Return the largest entry."""
    found = x[0]
    for k in range(len(x)):
        found = max(found, x[k])
    return found


def repeated(x: Row) -> int:
    """Count the entries that equal an earlier one."""
    total = 0
    for k in range(len(x)):
        seen = False
        for j in range(k):
            seen |= x[j] == x[k]
        total += seen
    return total


def maximal(x: Row) -> int:
    """Count the entries that equal their index."""
    total = 0
    for k in range(len(x)):
        total += x[k] == k
    return total


def leaps(x: Row) -> int:
    """Count the entries that exceed all earlier ones by 2 or more."""
    total, greatest = 0, -1
    for k in range(len(x)):
        total += x[k] > greatest + 1
        greatest = max(greatest, x[k])
    return total


def right_to_left_minima(x: Row) -> int:
    """Count the entries that are less than all later ones."""
    total, least = 0, 1 << 62
    for k in range(len(x) - 1, -1, -1):
        if x[k] < least:
            total, least = total + 1, x[k]
    return total


def right_to_left_maxima(x: Row) -> int:
    """Count the entries that no later one exceeds."""
    total, greatest = 0, -1
    for k in range(len(x) - 1, -1, -1):
        if x[k] >= greatest:
            total, greatest = total + 1, x[k]
    return total


def left_to_right_maxima(x: Row) -> int:
    """Count the entries that exceed all earlier ones."""
    total, greatest = 0, -1
    for k in range(len(x)):
        if x[k] > greatest:
            total, greatest = total + 1, x[k]
    return total


def inversions(x: Row) -> int:
    """Count the pairs of entries that fall."""
    total = 0
    for k in range(len(x)):
        for j in range(k):
            total += x[j] > x[k]
    return total


# On an ascent sequence


def low_ascents(x: Row) -> int:
    """Count the ascents to a letter below its bound."""
    total = ascents = 0
    for k in range(1, len(x)):
        if x[k - 1] < x[k]:
            ascents += 1
            total += x[k] < ascents
    return total


def summands(x: Row) -> int:
    """Count the letters that meet their bound, and that no smaller letter follows."""
    bound = 0
    for k in range(len(x)):
        bound += k == 0 or x[k - 1] < x[k]
    total, least = 0, 1 << 62
    for k in range(len(x) - 1, -1, -1):
        bound -= k == 0 or x[k - 1] < x[k]
        least = min(least, x[k])
        total += least == bound
    return total


# On an involution


def crossings(pi: Row) -> int:
    """Count the pairs of arcs that cross: for each arc, the points inside that lead beyond it."""
    total = 0
    for k in range(len(pi)):
        closer = pi[k]
        if closer > k + 2:
            for j in range(k + 1, closer - 1):
                total += pi[j] > closer
    return total


def nestings(pi: Row) -> int:
    """Count the pairs of arcs that nest: for each arc, the openers inside that close inside."""
    total = 0
    for k in range(len(pi)):
        closer = pi[k]
        if closer > k + 3:
            for j in range(k + 1, closer - 2):
                total += j < pi[j] < closer
    return total


def crossings_connect(pi: Row) -> int:
    """Return whether no proper range of points is joined only to itself."""
    for start in range(1, len(pi) + 1):
        reach = start
        for point in range(start, len(pi) + 1):
            if pi[point - 1] < start:
                break
            reach = max(reach, pi[point - 1])
            if reach == point and point - start + 1 < len(pi):
                return 0
    return 1


# On sorted intervals: the left ends, and then the right ends


def height(ends: Row) -> int:
    """Return the greatest number of disjoint intervals, chosen greedily from the right."""
    n = len(ends) // 2
    total, limit = 0, n
    for k in range(n - 1, -1, -1):
        fits = ends[n + k] < limit
        total += fits
        limit = ends[k] if fits else limit
    return total


def width(ends: Row) -> int:
    """Return the greatest number of intervals that share a point, which is some left end."""
    n, found = len(ends) // 2, 0
    for k in range(n):
        total = 0
        for j in range(k + 1):
            total += ends[n + j] >= ends[k]
        found = max(found, total)
    return found


def relations(ends: Row) -> int:
    """Count the intervals and their disjoint pairs."""
    n = total = len(ends) // 2
    for k in range(n):
        for j in range(k):
            total += ends[n + j] < ends[k]
    return total


def maximal_intervals(ends: Row) -> int:
    """Count the intervals that end at the last level."""
    n, total = len(ends) // 2, 0
    for k in range(n):
        total += ends[n + k] == ends[n - 1]
    return total


def comparabilities_connect(ends: Row) -> int:
    """Return whether the comparability graph is connected.

    Two edges in different components would be a 2+2, so only an isolated element,
    whose interval covers every level, can disconnect it.
    """
    n = len(ends) // 2
    for k in range(n):
        if n > 1 and ends[k] == 0 and ends[n + k] == ends[n - 1]:
            return 0
    return 1


def is_symmetric(ends: Row) -> int:
    """Return whether each interval occurs as often as its mirror image."""
    n = len(ends) // 2
    for k in range(n):
        left, right, top, excess = ends[k], ends[n + k], ends[n - 1], 0
        for j in range(n):
            excess += (ends[j] == left) & (ends[n + j] == right)
            excess -= (ends[j] == top - right) & (ends[n + j] == top - left)
        if excess:
            return 0
    return 1
