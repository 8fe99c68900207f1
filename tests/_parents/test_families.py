"""Parents: counting, order, ranks, categories and limits."""

import sys
from itertools import islice, product

import definitions
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.infinite_enumerated_sets import InfiniteEnumeratedSets
from sage.categories.sets_cat import EmptySetError
from sage.categories.sets_with_grading import SetsWithGrading
from sage.misc.sage_unittest import TestSuite as Suite
from sage.rings.integer_ring import ZZ
from sage.rings.power_series_ring import PowerSeriesRing
from support import FAMILIES, sequences

import sage_stoimenow
from sage_stoimenow import (
    AscentSequence,
    AscentSequences,
    FishburnMatrix,
    FishburnPermutations,
    StoimenowMatchings,
    fishburn_number,
)
from sage_stoimenow._enumeration.recurrences import rank_tables
from sage_stoimenow._enumeration.recurrences.rank_tables import TableClass


def test_zagiers_series():
    n = 120
    x = PowerSeriesRing(ZZ, "x").gen().add_bigoh(n + 1)
    term = total = x**0
    for i in range(1, n + 1):
        term = (term * (1 - (1 - x) ** i)).add_bigoh(n + 1)
        total += term
    assert [fishburn_number(k) for k in range(n + 1)] == total.list()


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("n", range(7))
def test_one_order(family, n):
    F = family(n)
    listed = list(F)
    assert [tuple(e.to_ascent_sequence()) for e in listed] == definitions.ascent_sequences(n)
    assert listed == F.list() == [F.unrank(r) for r in range(len(F))] == sorted(set(listed))
    assert [F.rank(e) for e in listed] == [e.rank() for e in listed] == list(range(len(F)))
    assert [F.next(e) for e in listed] == [*listed[1:], None]
    assert (F.first(), F.last(), F[-1], F[1::3]) == (
        listed[0],
        listed[-1],
        listed[-1],
        listed[1::3],
    )
    assert len(set(listed)) == len(listed) and all(e.parent() is F for e in listed)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("n", [9, 40, 100, 101, 300])
def test_iteration_agrees_with_unrank(family, n):
    for rank, element in islice(enumerate(family(n)), 0, 3000 if n < 300 else 100, 97):
        assert element == family(n).unrank(rank)


@pytest.mark.parametrize("family", FAMILIES)
@given(x=sequences(100))
def test_block_decoding_up_to_its_largest_size(family, x):
    for word in x, tuple(range(len(x))), tuple(range(100)), (0, 1) * 50:
        F = family(len(word))
        assert next(F._elements(len(word), word)) == F(AscentSequence(word))


@pytest.mark.parametrize("family", FAMILIES)
def test_union(family):
    U = family()
    assert U in InfiniteEnumeratedSets() and U in SetsWithGrading() and isinstance(U, family)
    listed = list(islice(U, 77))
    assert listed == [e for n in range(6) for e in family(n)] == [U.unrank(r) for r in range(77)]
    assert [U.rank(e) for e in listed] == list(range(77))
    assert [U.next(e) for e in listed[:-1]] == listed[1:]
    for e in listed:
        twin = family(e.size())(e)
        assert e.parent() is U and twin.parent() is family(e.size())
        assert e == twin and hash(e) == hash(twin) and twin in U and e not in family(6)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("n", [None, 0, 1, 4, 30])
def test_sage_test_suite(family, n):
    Suite(family(n)).run(raise_on_failure=True)
    Suite(family(n).an_element()).run(raise_on_failure=True)


@pytest.mark.parametrize(
    "family",
    [
        AscentSequences(6, avoiding=["010"], ascents=2),
        AscentSequences(6, primitive=True, self_modified=True),
        FishburnPermutations(5, avoiding=["321"]),
        StoimenowMatchings(5, avoiding=["456123"]),
    ],
    ids=str,
)
def test_sage_test_suite_on_subfamilies(family):
    assert family in FiniteEnumeratedSets()
    Suite(family).run(raise_on_failure=True)


def test_parents_are_unique():
    assert AscentSequences(3) is AscentSequences(ZZ(3)) is AscentSequences(n=np.int8(3))
    assert AscentSequences(3) is AscentSequences(3, avoiding=[], primitive=False)
    assert AscentSequences(3, avoiding=["121", "00"]) is AscentSequences(
        3, avoiding=[[0, 0], "010"]
    )


@given(st.sampled_from([25, 100, 150, 220]), st.data())
def test_large_ranks(n, data):
    A = AscentSequences(n)
    rank = data.draw(st.integers(0, 10**6)) * (A.cardinality() - 2) // 10**6
    x = A.unrank(rank)
    assert A.rank(list(x)) == rank and A.next(x) == A.unrank(rank + 1)
    assert rank_tables.table(n, TableClass()).counts[-1] == fishburn_number(n)


@pytest.mark.parametrize("n", range(8))
def test_subfamilies(n):
    for k, primitive, self_modified in product([None, *range(n + 2)], [False, True], [False, True]):
        A = AscentSequences(n, ascents=k, primitive=primitive, self_modified=self_modified)
        wanted = [
            x
            for x in definitions.ascent_sequences(n)
            if k in (None, definitions.ascents(x))
            and not (primitive and any(a == b for a, b in zip(x, x[1:])))
            and not (self_modified and definitions.modified(x) != x)
        ]
        assert (
            list(map(tuple, A)) == [tuple(row) for block in A.arrays() for row in block] == wanted
        )
        assert [tuple(A.unrank(r)) for r in range(A.cardinality())] == wanted
        assert [A.rank(x) for x in wanted] == list(range(len(wanted)))
        assert [x for x in definitions.ascent_sequences(n) if x in A] == wanted
        if wanted:
            assert (tuple(A.first()), tuple(A.last())) == (wanted[0], wanted[-1])


def test_thin_subfamilies_are_listed_without_filtering():
    # The longest primitive sequence with 9 ascents falls from each new maximum to 0.
    (longest,) = AscentSequences(55, ascents=9, primitive=True)
    assert longest == [v for top in range(10) for v in range(top, -1, -1)]
    assert len(AscentSequences(60, ascents=1).list()) == 60 * 59 // 2


@pytest.mark.parametrize("method", ["first", "last", "random_element", "an_element"])
def test_empty_subfamily(method):
    with pytest.raises(EmptySetError):
        getattr(AscentSequences(3, ascents=5), method)()


def test_arrays():
    blocks = list(AscentSequences(10).arrays())
    assert len(blocks) > 1 and max(map(len, blocks)) <= 65536
    assert list(map(tuple, np.concatenate(blocks).tolist())) == definitions.ascent_sequences(10)
    for block in blocks:  # a caller may write to its blocks
        block[:] = 9
    assert next(AscentSequences(10).arrays())[0].tolist() == [0] * 10
    avoiders = AscentSequences(8, avoiding="000")
    assert avoiders.list() == np.concatenate(list(avoiders.arrays())).tolist()


@pytest.mark.parametrize("family", FAMILIES)
def test_bad_sizes_and_ranks(family):
    for n in -1, 2.5, 2.0, "3", True, [3]:
        with pytest.raises((ValueError, TypeError), match="the size"):
            family(n)
    for _ in range(2):
        for rank in -1, 5, 0.5:
            with pytest.raises((ValueError, TypeError), match="the rank"):
                family(3).unrank(rank)
        family(3).list()


def test_no_recursion_at_any_size():
    n = 20 * sys.getrecursionlimit()
    F = StoimenowMatchings(n)
    assert F.next(F.first()).to_ascent_sequence() == [0] * (n - 1) + [1]
    assert F.last().to_ascent_sequence() == list(range(n))


HUGE = 10**9
LARGE = AscentSequence(range(20_000))


@pytest.mark.parametrize(
    "work",
    [
        lambda: AscentSequences(HUGE).cardinality(),
        lambda: AscentSequences(HUGE).first(),
        lambda: AscentSequences(HUGE).an_element(),
        lambda: AscentSequences(HUGE).random_element(),
        lambda: AscentSequences(HUGE).arrays(),
        lambda: AscentSequences(HUGE, primitive=True).cardinality(),
        lambda: AscentSequences(HUGE, avoiding="000"),
        lambda: AscentSequences(HUGE).distribution("number_of_ascents"),
        lambda: iter(AscentSequences(HUGE)),
        lambda: AscentSequences(5000).list(),
        lambda: AscentSequences(5000).unrank(0),
        lambda: AscentSequences(5000).random_element(algorithm="exact"),
        lambda: AscentSequences(30).list(),
        lambda: AscentSequences(30).tuple(),
        lambda: AscentSequences(30)[1:],
        lambda: list(AscentSequences(30)),
        lambda: AscentSequences(30).map_reduce(),
        lambda: AscentSequences(30).distribution(max),
        lambda: AscentSequences().unrank(10**9999),
        lambda: StoimenowMatchings(30, avoiding=["456123"]).unrank(0),
        lambda: FishburnPermutations(30, avoiding=["3412"]).map_reduce(),
        lambda: FishburnMatrix([[10**30]]),
        lambda: LARGE.to_fishburn_matrix().to_matrix(sparse=False),
        lambda: LARGE.to_stoimenow_matching().crossings(),
        lambda: LARGE.avoids("10"),
        LARGE.rank,
        LARGE.to_poset,
        LARGE.trace,
        LARGE.plot,
        LARGE._latex_,
        LARGE._ascii_art_,
    ],
)
def test_refusals_name_the_limit_and_a_way_round(work):
    with pytest.raises(ValueError, match=r"is limited to [\d,]+ \(got .*\); \w+"):
        work()


def test_star_import_shadows_nothing_in_sage():
    import sage_prompt

    for name in sage_stoimenow.__all__:
        assert hasattr(sage_prompt, name)
    sage_names = {
        name for key, m in sys.modules.items() if key.startswith("sage.all") for name in vars(m)
    }
    assert "psi" in sage_names or "Poset" in sage_names
    assert not sage_names & set(sage_stoimenow.__all__)
