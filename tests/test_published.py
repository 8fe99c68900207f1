"""Every row of the table of published counts."""

import pytest
from published import COUNTS, TRIANGLES, oeis, oeis_rows
from sage.rings.integer_ring import ZZ

from sage_stoimenow import AscentSequences, WeakAscentSequences

SLOW = {"A047970", "A034943", "A050407", "A165538"}


@pytest.mark.parametrize(
    "C",
    [pytest.param(C, marks=pytest.mark.long) if COUNTS[C].name in SLOW else C for C in COUNTS],
    ids=str,
)
def test_counts(C):
    published = {n: count for n, count in COUNTS[C].terms().items() if n <= COUNTS[C].most}
    counts = C.counts(max(published))
    assert len(published) >= 10 and {n: counts[n] for n in published} == published
    for n in published:
        count = C.subset(n).cardinality()
        assert count == published[n] and count.parent() is ZZ


@pytest.mark.filterwarnings("ignore:.*Numba")
@pytest.mark.parametrize("C, statistic, name, first", TRIANGLES, ids=str)
def test_triangles(C, statistic, name, first):
    for n, row in oeis_rows(name).items():
        assert C.subset(n).distribution(statistic).list() == [0] * first + row


def test_the_triangle_of_weak_ascents():
    rows = oeis_rows("A369321")  # its first row is that of size 0
    for n in range(1, len(rows)):
        found = WeakAscentSequences(n).distribution("number_of_weak_ascents").list()
        assert [0, *found] == rows[n + 1]


def test_other_routes_to_the_same_numbers():
    for n, row in oeis_rows("A137251").items():
        assert [AscentSequences(n, ascents=k).cardinality() for k in range(n)] == row
    for n in range(1, 9):
        assert AscentSequences(n).distribution(max).list() == oeis_rows("A218577")[n]
    for n, count in oeis("A138265").items():
        assert AscentSequences(n).distribution("number_of_equal_neighbors")[0] == count
