"""Classes of all sizes: finite, infinite or undecided."""

import random
from collections import Counter
from itertools import islice

import definitions
import pytest
from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.infinite_enumerated_sets import InfiniteEnumeratedSets
from sage.misc.sage_unittest import TestSuite as Suite
from sage.rings.infinity import infinity

from sage_stoimenow import (
    AscentSequences,
    DescentSequences,
    DifferenceAscentSequences,
    FishburnMatrices,
    FishburnPermutations,
    IntervalOrders,
    ModifiedAscentSequences,
    PAscentSequences,
    StoimenowMatchings,
    WeakAscentSequences,
)
from sage_stoimenow._support import limits


def test_a_finite_class():
    C = AscentSequences(avoiding=["00", "012"])
    assert C in FiniteEnumeratedSets() and C.cardinality() == len(C) == 3
    assert list(C) == C.list() == C[:] == C[:10] == list(C.iterator_range(0, None, 1))
    assert C.list() == [[], [0], [0, 1]] and C[-1] == C.last() == [0, 1] and C.next([0, 1]) is None
    assert C.counts(1000)[:4] == [1, 1, 1, 0] and C.generating_series()[700] == 0
    assert C.random_element() in C
    with pytest.raises(IndexError, match="cardinality 3"):
        C.unrank(3)


@pytest.mark.parametrize(
    "family, count",
    [
        (FishburnPermutations(avoiding=["123", "321"]), 1 + 1 + 2 + 3 + 2),
        (StoimenowMatchings(avoiding=["3412", "214365"]), 3),
        (DescentSequences(avoiding="00"), 3),
        (AscentSequences(ascents=1, primitive=True), 2),
        (AscentSequences(last_letter=3, avoiding="012"), 0),
        (AscentSequences(ascents=3, avoiding="01"), 0),
        (FishburnMatrices(dimension=0), 1),
        (IntervalOrders(number_of_levels=2, primitive=True, height=2), 2),
        (AscentSequences(avoiding=["000", "001"]), infinity),
        (AscentSequences(ascents=70), infinity),
        (AscentSequences(number_of_zeros=1, primitive=True, avoiding="0123"), infinity),
        (DescentSequences(avoiding="000"), infinity),
        (StoimenowMatchings(avoiding="3412"), infinity),
        (FishburnPermutations(avoiding="1342", number_of_direct_summands=1), infinity),
    ],
    ids=str,
)
def test_cardinalities_that_can_be_proved(family, count):
    assert family.cardinality() == count and bool(family) == bool(count)
    assert len(list(islice(family, 9))) == min(count, 9)


def test_no_class_is_called_finite_or_infinite_wrongly():
    rng, decided = random.Random(0), Counter()
    families = [AscentSequences, WeakAscentSequences, DescentSequences, ModifiedAscentSequences]
    for _ in range(120):
        words = [rng.choices(range(3), k=rng.randint(2, 3)) for _ in range(rng.randint(1, 4))]
        names = rng.sample(["ascents", "primitive", "number_of_zeros"], rng.randint(0, 2))
        fixed = {name: rng.randint(0, 1) for name in names}
        C = rng.choice(families)(avoiding=list(map(definitions.reduced, words)), **fixed)
        counts = C._language.of_length(16).counts()
        if C in FiniteEnumeratedSets():
            assert C.cardinality() == C.subset(0).cardinality() + sum(counts), C
            decided["finite"] += 1
        elif C in InfiniteEnumeratedSets():
            assert any(counts[-2:]), C
            decided["infinite"] += 1
    assert decided["finite"] >= 30 and decided["infinite"] >= 30, decided


def test_an_undecided_class_refuses_rather_than_hangs(monkeypatch):
    monkeypatch.setattr(limits, "FRUITLESS", limits.FRUITLESS._replace(most=20_000))
    C = IntervalOrders(height=1, is_connected=True)
    assert C not in FiniteEnumeratedSets() and C not in InfiniteEnumeratedSets()
    assert C.first().size() == 1 and C.counts(5) == [0, 1, 0, 0, 0, 0]
    for work in (
        C.cardinality,
        C.list,
        lambda: list(iter(C)),
        lambda: C.next(C.first()),
        lambda: C[1],
    ):
        with pytest.raises(ValueError, match="is limited to"):
            work()


def test_slices_of_an_infinite_class():
    C = AscentSequences(avoiding="00")
    assert C[2:5:2] == C[4:1:-2][::-1] == list(islice(C.iterator_range(2, None, 2), 2))
    assert C[2:5:2] == [[0, 1], [0, 1, 2, 3]] and C[:0] == []
    for work in C.list, C.last, C.random_element, lambda: C[1:], lambda: list(C):
        with pytest.raises(NotImplementedError, match="infinite set"):
            work()
    with pytest.raises(IndexError):
        C[-1]


def test_methods_that_need_a_size_or_none():
    C = AscentSequences(avoiding="000")
    for work in (
        C.arrays,
        C.map_reduce,
        lambda: C.distribution(max),
        lambda: C.find_counterexample(any),
    ):
        with pytest.raises(ValueError, match="needs a size"):
            work()
    with pytest.raises(ValueError, match="all sizes"):
        C.subset(3).counts(3)
    with pytest.raises(ValueError, match="given as 1 and as 2"):
        AscentSequences(ascents=1, number_of_ascents=2)


@pytest.mark.parametrize(
    "family",
    [
        AscentSequences(avoiding="021"),
        AscentSequences(avoiding=["00", "012"]),
        WeakAscentSequences(),
        DescentSequences(7, number_of_zeros=2),
        PAscentSequences(30, p=3),
        DifferenceAscentSequences(5, d=2, avoiding="101"),
        IntervalOrders(6, height=3),
        AscentSequences(5).filter(any),
    ],
    ids=str,
)
def test_sage_test_suite(family):
    Suite(family).run(raise_on_failure=True)
