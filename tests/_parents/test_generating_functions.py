"""Proved generating functions and generating trees, against brute force."""

import pickle
import random
from collections import Counter
from functools import partial
from itertools import combinations
from math import comb

import definitions
import pytest
from published import COUNTS
from sage.combinat.combinat import stirling_number2
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from support import by_engine, terms_of

from sage_stoimenow import (
    AscentSequences,
    FishburnMatrices,
    FishburnPermutations,
    IntervalOrders,
    InversionSequences,
    ModifiedAscentSequences,
    PAscentSequences,
    StoimenowMatchings,
    WeakAscentSequences,
    carried_condition,
    carried_statistic,
)
from sage_stoimenow._enumeration.discovery import finite_states, label_search
from sage_stoimenow._enumeration.proving import prover, race
from sage_stoimenow._enumeration.recurrences import rank_tables

SHORT = "000 001 010 011 012 021 100 101 102 110 120 201 210"
STATISTICS = [*definitions.WORD_STATISTICS, "number_of_summands", "is_restricted_growth_function"]


def expanded(function, n):
    """The coefficients by their exponents, up to the size n, by long division."""
    top, bottom = terms_of(function.numerator()), terms_of(function.denominator())
    unit = bottom.pop((0,) * function.parent().ngens())
    assert unit in (1, -1) and all(powers[0] for powers in bottom)
    rest, series = Counter(top), {}
    for size in range(n + 1):
        for powers, c in [(p, c * unit) for p, c in rest.items() if p[0] == size and c]:
            series[powers] = c
            for more, d in bottom.items():
                rest[tuple(map(sum, zip(powers, more)))] -= c * d
    return series


def counts_of(function, n):
    series = expanded(function, n)
    return [series.get((k,), 0) for k in range(n + 1)]


def proved(C, *statistics):
    try:
        return C.generating_function(*statistics)
    except ValueError as error:
        assert "no proof" in str(error)
        return None


@pytest.mark.long
def test_the_triples_of_short_patterns(monkeypatch, forget):
    """Callan and Mansour found 62 Wilf classes."""
    triples = list(combinations(SHORT.split(), 3))
    monkeypatch.setattr(label_search, "_MOST_STATES", 0)  # the slower proofs have their own tests
    groups = AscentSequences().wilf_classes(triples, 12, proofs=True)
    assert len(groups) == 62 and all(len(group.keys() - {None}) <= 1 for group in groups)
    assert sorted(t for group in groups for some in group.values() for t in some) == triples
    functions = {t: f for group in groups for f, some in group.items() for t in some if f}
    forget()
    assert len(functions) >= 217
    patterns = {p: tuple(map(int, p)) for p in SHORT.split()}
    contained = Counter(
        frozenset(p for p in patterns if definitions.word_contains(x, patterns[p]))
        for x in definitions.ascent_sequences(7)
    )
    for triple, function in functions.items():
        wanted = sum(k for found, k in contained.items() if found.isdisjoint(triple))
        assert counts_of(function, 7)[7] == wanted, triple


def test_random_classes_with_statistics(monkeypatch, forget):
    monkeypatch.setattr(finite_states, "_STEPS", 20)
    monkeypatch.setattr(label_search, "_MOST_STATES", 0)
    rng, decided = random.Random(0), 0
    for _ in range(40):
        some = ["012", "010, 021", "101, 120", "011, 100", "001, 210", "0123, 101", "01-2"]
        more = rng.sample([*SHORT.split(), "0000", "0102", "1-01"], rng.randint(0, 1))
        keywords = [{}, {}, {"primitive": True}, {"number_of_zeros": 2}, {"largest_letter": 2}]
        C = AscentSequences(avoiding=[rng.choice(some), *more], **rng.choice(keywords))
        names = rng.sample(STATISTICS, rng.randint(0, 2))
        if (function := proved(C, *names)) is not None:
            members = (x for n in range(1, 8) for x in C.subset(n))
            wanted = Counter((len(x), *(int(getattr(x, s)()) for s in names)) for x in members)
            assert {k: c for k, c in expanded(function, 7).items() if k[0]} == wanted, (C, names)
            decided += 1
    forget()
    assert decided >= 20


@pytest.mark.parametrize(
    "C",
    [
        FishburnPermutations(avoiding="321, 1243"),
        FishburnMatrices(dimension=3),
        ModifiedAscentSequences(avoiding="012"),
        ModifiedAscentSequences(avoiding="101", ascents=2),
        StoimenowMatchings(avoiding="abab"),
        StoimenowMatchings(avoiding=["abcabc", "abba"]),
        IntervalOrders(avoiding="1+1+1"),
        WeakAscentSequences(avoiding="01"),
        PAscentSequences(p=3, ascents=1),
        InversionSequences(avoiding="0123", is_restricted_growth_function=True),
        InversionSequences(avoiding="001, 012, 000"),
    ],
    ids=str,
)
def test_other_families_and_their_trees(C):
    wanted = [sum(x in C for x in C._whole(n)) for n in range(7)]
    counts = counts_of(C.generating_function(), 20)
    assert counts[:7] == wanted and counts == by_engine(C, 20)
    tree = C.generating_tree(30)
    assert tree.is_complete() and nodes_by_depth(tree, 20) == counts


def nodes_by_depth(tree, depth):
    rules, counts = tree.rules(), []
    level = Counter([next(iter(rules))])
    for _ in range(depth + 1):
        counts.append(sum(k for name, k in level.items() if name[0] == "("))
        level = sum(
            (Counter({c: k}) for name, k in level.items() for c in rules.get(name, ())), Counter()
        )
    return counts


@pytest.mark.parametrize(
    "C",
    [
        AscentSequences(),
        AscentSequences(avoiding="110", last_letter=1),
        InversionSequences(avoiding="101"),
        FishburnPermutations(avoiding="3412"),
        StoimenowMatchings(avoiding="abba"),
    ],
    ids=str,
)
def test_incomplete_trees_are_right_as_far_as_they_go(C):
    tree = C.generating_tree(5)
    assert not tree.is_complete() and "not complete" in repr(tree) and "not complete" in latex(tree)
    assert nodes_by_depth(tree, 6) == by_engine(C, 6)
    assert tree.digraph().size() == sum(map(len, tree.rules().values()))
    assert pickle.loads(pickle.dumps(tree)) == tree


def test_a_name_is_a_prefix_with_those_children():
    C = AscentSequences(avoiding="0021")
    for name, children in C.generating_tree(5).rules().items():
        prefix = list(map(int, name[1:-1]))
        assert len(children) == sum([*prefix, letter] in C for letter in range(7))
    names = StoimenowMatchings(avoiding="ababcc").generating_tree(3).rules()
    assert {"(abab)", "[abaccb]"} <= set(names)


def test_a_picture_has_no_two_names_in_one_place():
    scene = AscentSequences(avoiding="201").generating_tree(4)._scene()
    places = sorted((text.x, text.y) for text in scene.texts)
    assert len(places) > 20
    assert all(a[0] != b[0] or b[1] - a[1] > 0.6 for a, b in zip(places, places[1:]))


def test_published_functions():
    for C in (
        AscentSequences(avoiding="021, 102"),
        AscentSequences(avoiding="102", is_restricted_growth_function=True),
        FishburnPermutations(avoiding="1324,2143,1423"),
    ):
        published = COUNTS[C].terms()
        counts = C.guess().counts(max(published))
        assert {n: counts[n] for n in published} == published


def test_a_proof_counts_far():
    C = InversionSequences(is_restricted_growth_function=True, avoiding="01234")
    wanted = sum(stirling_number2(10_000, k) for k in range(5))
    assert C.subset(10_000).cardinality() == C.counts(10_000)[-1] == wanted
    assert C.generating_series()[10_000] == wanted
    assert AscentSequences(600, avoiding="00, 012").cardinality() == 0
    with pytest.raises(ValueError, match="limited to 500"):
        AscentSequences(10_000, avoiding="1-01")


@pytest.mark.parametrize("n", [200, 500])
def test_a_proof_takes_over_from_a_long_count(forget, n):
    forget()
    F = AscentSequences(n, avoiding="102")  # Duncan and Steingrimsson, arXiv:1109.3641
    assert F._language.count(n) == (3 ** (n - 1) + 1) // 2 and F._word_set()._census is None
    forget()
    assert AscentSequences(ascents=1).counts(n)[n] == comb(n, 2)
    assert rank_tables.table.cache_info().currsize == 0


def test_a_short_count_looks_for_no_proof(forget, monkeypatch):
    forget()
    monkeypatch.delattr(prover, "finite_states")
    monkeypatch.delattr(prover, "label_search")
    assert AscentSequences(avoiding="102")._language.count(10) == (3**9 + 1) // 2


def test_a_rule_need_not_work_beyond_the_size_asked_for(forget, monkeypatch):
    monkeypatch.setattr(race, "_SHARE", 10**9)
    allowed = [1] * 6
    short = carried_condition(0)(lambda length, letter: length + allowed[length])
    assert AscentSequences(6, avoiding="012").filter(short).cardinality() == 32


def test_the_names_of_the_variables():
    C, x = AscentSequences(avoiding="012"), ZZ["x"].gen()
    assert C.generating_function(names="x") == (1 - x) / (1 - 2 * x)
    assert str(C.generating_series(names="x")).startswith("1 + x + 2*x^2")
    assert str(C.generating_series()).startswith("1 + z + 2*z^2")
    for method in C.generating_function, C.generating_series:
        with pytest.raises(ValueError, match="z marks the size"):
            method("number_of_zeros", names="z")
        with pytest.raises(ValueError, match="one variable, not 2"):
            method(names="x,y")


@pytest.mark.parametrize("value", [2 * 10**6, 10**30])
def test_a_vast_value_of_a_statistic_is_refused(value):
    odd = carried_statistic(0, lambda parity: parity * value)(lambda m, letter: (m + letter) % 2)
    with pytest.raises(ValueError, match="value of a statistic is limited to 1,000,000"):
        AscentSequences(avoiding="012").generating_function(odd)


def test_users_rules_are_proved_too():
    parity = carried_statistic(0)(lambda memory, letter: (memory + letter) % 2)
    no_11 = carried_condition(0)(lambda last, letter: None if last == letter == 1 else letter)
    C = AscentSequences(avoiding="012").filter(no_11)
    wanted = Counter((n, sum(x) % 2) for n in range(9) for x in C.subset(n))
    assert expanded(C.generating_function(parity), 8) == wanted


def test_a_finite_class_is_a_polynomial_whatever_the_statistic():
    C = IntervalOrders(avoiding="3, 1+1+1").filter(lambda x: x.size() != 1)
    wanted = Counter((x.size(), x.width()) for x in C)
    assert expanded(C.generating_function("width"), 9) == wanted


@pytest.mark.parametrize(
    "work, message",
    [
        (AscentSequences(avoiding="1-01").generating_function, r"no succession rule .*; guess\(\)"),
        (
            InversionSequences().generating_function,
            "proved but not solved, as no linear recurrence",
        ),
        (
            partial(AscentSequences(avoiding="101").generating_function, "is_primitive"),
            "labels follow only one statistic",
        ),
        (AscentSequences().filter(lambda x: True).generating_function, "one by one; guess"),
        (partial(AscentSequences(avoiding="012").generating_function, sum), "not all carried"),
        (AscentSequences(5).generating_function, "needs a class of all sizes"),
        (partial(IntervalOrders(width=2).generating_tree, 3), "one by one"),
        (partial(AscentSequences().generating_tree, -1), "the depth must be at least 0"),
    ],
)
def test_refusals(work, message):
    with pytest.raises(ValueError, match=message):
        work()


def test_series_with_statistics():
    scale = [1]
    f = StoimenowMatchings().generating_series("height", lambda m: scale[0] * len(m), names="s,t")
    scale[0] = 2
    assert terms_of(f[5]) == Counter((m.height(), 5) for m in StoimenowMatchings(5)) and f[0] == 1
    assert AscentSequences().generating_series("last_letter")[0] == 1
    assert AscentSequences().generating_series(lambda x: x[-1])[0] == 1
