"""Every growth law and every family under random conditions, against brute force."""

import operator
from collections import Counter
from functools import partial
from itertools import islice, product

import definitions
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_patterns import patterns_of
from sage.categories.sets_cat import EmptySetError
from support import FAMILIES, check_class, terms_of

from sage_stoimenow import (
    AscentSequences,
    DescentSequences,
    DifferenceAscentSequences,
    FishburnMatrices,
    IntervalOrders,
    ModifiedAscentSequences,
    PAscentSequences,
    WeakAscentSequences,
    insist,
)
from sage_stoimenow._elements import statistic
from sage_stoimenow._support import limits


def rule(family, earns, start=1):
    return family, lambda n: definitions.grown(n, earns, start)


RULES = {
    "ascent": rule(AscentSequences, operator.lt),
    "weak": rule(WeakAscentSequences, operator.le),
    "descent": rule(DescentSequences, operator.gt),
    **{
        f"d={d}": rule(partial(DifferenceAscentSequences, d=d), lambda a, b, d=d: b > a - d)
        for d in (0, 2, 3, 10**20)
    },
    **{f"p={p}": rule(partial(PAscentSequences, p=p), operator.lt, p) for p in (2, 3)},
    "modified": (
        ModifiedAscentSequences,
        lambda n: list(map(definitions.modified, definitions.ascent_sequences(n))),
    ),
}
NAMES = sorted(definitions.WORD_STATISTICS)


def values(names):
    pairs = st.dictionaries(st.sampled_from(names), st.integers(0, 3), max_size=2)
    return pairs.map(
        lambda d: {k: bool(v % 2) if k[:3] in ("is_", "has") else v for k, v in d.items()}
    )


@pytest.mark.parametrize("name", RULES)
@settings(max_examples=20)
@given(
    patterns=st.lists(patterns_of(AscentSequences), max_size=2),
    fixed=values(NAMES),
    asked=st.sets(st.sampled_from(NAMES), min_size=1, max_size=2),
)
def test_growth_rules_with_random_conditions(name, patterns, fixed, asked):
    family, every = RULES[name]
    n, asked = 5 if name == "p=3" else 6, sorted(asked)

    def members(size):
        return [
            x
            for x in every(size)
            if all(definitions.WORD_STATISTICS[key](x) == value for key, value in fixed.items())
            and not any(definitions.word_contains(x, p) for p in patterns)
        ]

    wanted = members(n)
    F, C = family(n, avoiding=patterns, **fixed), family(avoiding=patterns, **fixed)
    check_class(F, wanted, every(n))
    assert [tuple(row) for block in F.arrays() for row in block.tolist()] == wanted
    tally = Counter(tuple(definitions.WORD_STATISTICS[key](x) for key in asked) for x in wanted)
    assert terms_of(F.distribution(*asked)) == tally
    by_size = [*map(members, range(n)), wanted]
    assert C.counts(n) == list(map(len, by_size)) and C.subset(n) is F
    flat = [x for level in by_size for x in level]
    assert list(islice(C, len(flat))) == flat
    assert [C.rank(x) for x in flat[::7]] == list(range(0, len(flat), 7))
    assert [C.unrank(r) for r in range(0, len(flat), 7)] == flat[::7]


@pytest.mark.parametrize("name", RULES)
@pytest.mark.parametrize("primitive", [False, True])
def test_whole_relatives(name, primitive):
    family, every = RULES[name]
    for n in range(7):
        wanted = [x for x in every(n) if not (primitive and any(map(operator.eq, x, x[1:])))]
        F = family(n, primitive=primitive)
        check_class(
            F,
            wanted,
            wanted
            if n > 4
            else sorted(product(range(n + 3), repeat=n))
            if name != "modified"
            else wanted,
        )
        assert F.an_element() in F and F.random_element() in wanted
    # The tables of the plain tree, against the general engine and against succession.
    F = family(40, primitive=primitive)
    assert sum(F.distribution("number_of_zeros").list()) == F.cardinality()
    large = family(190, primitive=primitive)
    rank = large.cardinality() // 3
    x = large.unrank(rank)
    assert large.rank(list(x)) == rank and large.next(x) == large.unrank(rank + 1)


@pytest.mark.parametrize("name", ["weak", "descent", "p=3"])
@pytest.mark.parametrize("k", [3, 4])
def test_sorting_multiplicities_under_other_rules(name, k):
    family, _ = RULES[name]
    fast, plain = (family(10, avoiding=p) for p in ([[0] * k], [[0] * k, [0] * k + [1]]))
    assert fast._word_set()._by_letter.rearranges and fast.cardinality() == plain.cardinality()
    step = plain.cardinality() // 20 + 1
    assert fast[::step] == plain[::step]


@pytest.mark.parametrize("family", FAMILIES)
@settings(max_examples=25)
@given(data=st.data())
def test_any_statistic_is_a_condition(family, data):
    names = statistic.names(family.Element)
    fixed, asked = data.draw(values(names)), data.draw(st.sampled_from(names))
    most = 0 if family is FishburnMatrices else 2  # matrices have no patterns
    patterns = data.draw(st.lists(patterns_of(family, least=3), max_size=most))
    keywords = {**fixed, "avoiding": patterns or None}

    def members(n):
        return [
            e
            for e in family(n)
            if all(getattr(e, key)() == value for key, value in fixed.items())
            and all(map(lambda p, e=e: e.avoids(p), patterns))
        ]

    F, wanted = family(6, **keywords), members(6)
    assert terms_of(F.distribution(asked)) == Counter((getattr(e, asked)(),) for e in wanted)
    check_class(F, wanted, family(6))
    assert family(**keywords).counts(4)[1:] == [len(members(n)) for n in range(1, 5)]


@pytest.mark.parametrize("family", FAMILIES)
def test_statistics_without_a_value_at_size_zero_exclude_it(family):
    for name in statistic.names(family.Element):
        try:
            value = getattr(family(0)[0], name)()
        except ValueError:
            value = None
        for wanted in 0, 1:
            assert family(0, **{name: wanted}).cardinality() == (value == wanted)


def test_carried_statistics_filter_nothing(monkeypatch):
    monkeypatch.setattr(limits, "FILTER", limits.FILTER._replace(most=0))
    p = AscentSequences(40).distribution("number_of_zeros")
    assert IntervalOrders(40, number_of_minimal_elements=3).cardinality() == p[3]
    with pytest.raises(ValueError, match="one by one is limited"):
        IntervalOrders(4, height=2, primitive=True).cardinality()
    with insist():
        assert IntervalOrders(4, height=2, primitive=True).cardinality() == 1


def test_filter():
    def odd(x):
        return sum(x) % 2

    wanted = [x for x in definitions.ascent_sequences(6) if odd(x)]
    F = AscentSequences(6).filter(odd)
    assert F.last() == wanted[-1] and F.distribution(len)(1) == len(wanted)
    check_class(F, wanted, definitions.ascent_sequences(6))
    assert np.concatenate(list(F.arrays())).tolist() == list(map(list, wanted))
    assert F.filter("is_primitive").list() == F.subset(primitive=True).list() != F.list()
    assert AscentSequences().filter(odd).counts(6)[6] == len(wanted)
    with pytest.raises(TypeError, match="truth value"):
        AscentSequences(3).filter(lambda x: (v > 5 for v in x)).cardinality()
    with pytest.raises(ZeroDivisionError):
        operator.contains(AscentSequences(1).filter(lambda x: 1 // x[0]), [0])


def test_a_filter_keeps_the_values_that_it_was_given():
    families = [AscentSequences(5).filter(lambda x: max(x) == k) for k in range(5)]  # noqa: B023
    assert [F.cardinality() for F in families] == [1, 15, 25, 11, 1]


def test_filters_of_vast_families(monkeypatch):
    F = IntervalOrders(40, height=8)
    assert F.random_element().height() == 8 and IntervalOrders(40, height=2).first().height() == 2
    monkeypatch.setattr(limits, "FRUITLESS", limits.FRUITLESS._replace(most=2000))
    for work in F.cardinality, F.list, F.first, IntervalOrders(40, height=40).random_element:
        with pytest.raises(ValueError, match="is limited to"):
            work()
    with pytest.raises(EmptySetError):
        IntervalOrders(4, height=9).random_element()
