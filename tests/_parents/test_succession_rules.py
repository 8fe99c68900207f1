"""Succession rules with labels: node by node against brute force, and as they are printed."""

import pickle
import random
import re
from collections import Counter, defaultdict
from functools import cache, partial
from itertools import combinations
from math import factorial
from operator import gt, le, lt
from string import ascii_letters

import definitions
import pytest
from latex_reader import formulas
from random_rules import counts_by_walking, shapes
from sage.combinat.combinat import bell_number
from sage.misc.latex import latex
from support import by_engine

from sage_stoimenow import (
    AscentSequences,
    DescentSequences,
    DifferenceAscentSequences,
    FishburnMatrices,
    FishburnPermutations,
    IntervalOrders,
    InversionSequences,
    ModifiedAscentSequences,
    PAscentSequences,
    StoimenowMatchings,
    WeakAscentSequences,
    carried_condition,
)
from sage_stoimenow._enumeration.discovery import label_search
from sage_stoimenow._enumeration.proving.prover import Goal
from sage_stoimenow._enumeration.proving.resumable import Resumable
from sage_stoimenow._enumeration.rules import rule_counts
from sage_stoimenow._enumeration.solving import candidates
from sage_stoimenow._support import ram

CONDITIONS = {
    "primitive": ([True], definitions.WORD_STATISTICS["is_primitive"]),
    "number_of_ascents": ([2, 3], definitions.ascents),
    "number_of_zeros": ([1, 2], lambda x: x.count(0)),
    "number_of_descents": ([1], lambda x: definitions.ascents(x[::-1])),
    "is_restricted_growth_function": (
        [True],
        lambda x: all(v <= max(x[:k], default=-1) + 1 for k, v in enumerate(x)),
    ),
}


def always(a, b):
    return True


def as_rule(C):
    """The rule that the search with labels finds, even where there is one without; or None."""
    search = partial(label_search.search, C._language, bool(C.counts(0)[0]))
    found = Resumable("", search).run()
    return found and C._published(found)


def check_node_by_node(T, members, prefixes, n):
    """The members are named as T names its prefixes, and ``prefixes`` gives those of each."""
    below = defaultdict(set)
    for member in members:
        names = prefixes(member)
        for parent, child in zip(names, names[1:]):
            below[parent].add(child)
    whole = {prefixes(member)[-1] for member in members}
    depths = {name: k for member in members for k, name in enumerate(prefixes(member))}
    true, claimed = shapes(below.__getitem__, whole.__contains__), shapes(T.children, T.is_member)
    assert claimed(T.root(), n) == true("", n)
    for prefix, state, labels in re.findall(r" (\w+) is ([A-Z]\d*)(?:\((.*?)\))?", repr(T)):
        if prefix in depths:
            node = state, *map(int, re.findall(r"\d+", labels))
            assert claimed(node, n - depths[prefix]) == true(prefix, n - depths[prefix]), prefix
        elif len(prefix) <= n and set(prefix) <= set("0123456789"):
            assert claimed((state, *map(int, re.findall(r"\d+", labels))), n - len(prefix)) is None


def check_against_the_engine(C, T, n):
    assert counts_by_walking(T, T.root(), n) == by_engine(C, n)


WORDS = [
    (AscentSequences(), lt, 1, tuple),
    (WeakAscentSequences(), le, 1, tuple),
    (DescentSequences(), gt, 1, tuple),
    (PAscentSequences(p=2), lt, 2, tuple),
    (PAscentSequences(p=4), lt, 4, tuple),
    (InversionSequences(), always, 1, tuple),
    (ModifiedAscentSequences(), lt, 1, definitions.modified),
    (FishburnPermutations(), lt, 1, definitions.by_active_sites),
]


@pytest.mark.parametrize("whole, earns, start, decode", WORDS, ids=[str(row[0]) for row in WORDS])
def test_random_classes_of_words(whole, earns, start, decode, monkeypatch):
    monkeypatch.setattr(label_search, "_MOST_DIAGRAMS", 20_000)
    rng, n, labelled = random.Random(str(whole)), 7 if start == 1 else 6 - start // 4, 0
    decode = cache(decode)
    words = [x for k in range(n + 1) for x in definitions.grown(k, earns, start)]
    inside = {
        x: {definitions.reduced(w) for k in (3, 4) for w in combinations(decode(x), k)}
        for x in words
    }

    def prefixes(x):
        return ["".join(map(str, decode(x[:k]))) for k in range(len(x) + 1)]

    for _ in range(200):
        if labelled == 4:
            return
        lengths = rng.choice([[3], [3, 3], [3, 4], [3, 3, 4], [4, 4]])
        if whole is FishburnPermutations():
            patterns = [tuple(rng.sample(range(k), k)) for k in lengths]
            given = [[v + 1 for v in pattern] for pattern in patterns]
        else:
            given = patterns = [definitions.reduced(rng.choices(range(k), k=k)) for k in lengths]
        names = [name for name in CONDITIONS if name in {"primitive", *whole.statistics()}]
        names = ["primitive"] if whole is FishburnPermutations() else names
        chosen = {
            name: rng.choice(CONDITIONS[name][0]) for name in rng.sample(names, rng.randint(0, 1))
        }
        C = whole.subset(avoiding=given, **chosen)
        if (T := as_rule(C)) is not None:
            members = [
                x
                for x in words
                if inside[x].isdisjoint(patterns)
                and all(CONDITIONS[name][1](x) == value for name, value in chosen.items())
            ]
            check_node_by_node(T, members, prefixes, n)
            check_against_the_engine(C, T, 14)
            labelled += T.number_of_labels() > 0
    pytest.fail("too few classes had a rule with labels")


def arc_prefixes(from_right):
    @cache
    def prefixes(arcs):
        order = sorted(arcs, key=lambda arc: -arc[1] if from_right else arc[0])
        found = []
        for k in range(len(arcs) + 1):
            firsts = sorted(order[:k])
            points = sorted((end, name) for name, arc in zip(ascii_letters, firsts) for end in arc)
            found.append("".join(name for _, name in points))
        return found

    return prefixes


def check_arcs(C, T, members):
    check_node_by_node(T, members, arc_prefixes("decreasing closer" in repr(T)), 6)
    check_against_the_engine(C, T, 12)


@cache
def matchings():
    """Each small Stoimenow matching, with its ascent sequence and the patterns in it."""
    found = []
    for arcs in (tuple(map(tuple, m.arcs())) for n in range(7) for m in StoimenowMatchings(n)):
        parts = (some for k in (2, 3, 4) for some in combinations(sorted(arcs), k))
        inside = {definitions.reduced([end for arc in some for end in arc]) for some in parts}
        found.append((arcs, definitions.psi(definitions.omega(arcs)), inside))
    return found


@pytest.mark.long
def test_random_classes_of_matchings(monkeypatch):
    monkeypatch.setattr(label_search, "_MOST_DIAGRAMS", 40_000)
    rng, labelled, with_debts = random.Random(0), 0, 0
    for _ in range(40):
        patterns = []
        for k in rng.choice([[3], [3, 3], [3, 4], [3, 3, 3], [2, 4]]):
            points = rng.sample(range(1, 2 * k + 1), 2 * k)
            patterns.append(sorted(sorted(points[j : j + 2]) for j in range(0, 2 * k, 2)))
        zeros = rng.choice([None, None, None, 2])
        C = StoimenowMatchings(avoiding=patterns)
        C = C.subset(number_of_initial_openers=zeros) if zeros else C
        if (T := as_rule(C)) is not None:
            avoided = {definitions.reduced([end for arc in p for end in arc]) for p in patterns}
            members = [
                arcs
                for arcs, x, inside in matchings()
                if inside.isdisjoint(avoided) and zeros in (None, x.count(0))
            ]
            check_arcs(C, T, members)
            labelled += T.number_of_labels() > 0
            with_debts += bool(re.search(r"members are the nodes .*\b0\b", repr(T)))
    assert labelled >= 10 and with_debts


@pytest.mark.parametrize("poset", ["3+1", "3", "2+1"])
def test_interval_orders(poset):
    C = IntervalOrders(avoiding=poset)
    members = [
        arcs for arcs, *_ in matchings() if StoimenowMatchings()(arcs).to_interval_order() in C
    ]
    check_arcs(C, as_rule(C), members)


@pytest.mark.parametrize(
    "C, labels, states",
    [
        (AscentSequences(avoiding="101"), 1, 1),
        (InversionSequences(avoiding="201"), 2, 1),
        (AscentSequences(avoiding="102"), 1, 3),
        (AscentSequences(avoiding="100"), 3, 2),
        (AscentSequences(is_restricted_growth_function=True), 1, 1),
        (AscentSequences(is_self_modified=True), 2, 1),
        (AscentSequences(ascents=2), 0, 7),
        (FishburnMatrices(primitive=True), 2, 1),
        pytest.param(StoimenowMatchings(avoiding="37154826"), 2, 3, marks=pytest.mark.long),
        (ModifiedAscentSequences(avoiding="321"), 1, 3),
        (ModifiedAscentSequences(avoiding="213"), 1, 2),
        (ModifiedAscentSequences(avoiding="231"), 1, 3),
        (DifferenceAscentSequences(d=0, avoiding="101"), 1, 1),
    ],
    ids=str,
)
def test_short_rules_far_past_their_states(C, labels, states):
    T = C.generating_tree()
    assert T.number_of_labels() == labels and repr(T).count("->") <= states
    check_against_the_engine(C, T, 25)
    assert pickle.loads(pickle.dumps(T)) == T and b"_enumeration" not in pickle.dumps(T)
    assert pickle.loads(pickle.dumps(T.equations())) == T.equations()


@pytest.mark.parametrize("n", [120, 600])
def test_long_counts_take_the_rule(forget, n):
    forget()
    C = InversionSequences(is_restricted_growth_function=True)
    assert C._language.count(n) == C.counts(n)[n] == C.generating_series()[n] == bell_number(n)
    assert C._language.prover._counted and InversionSequences(n).cardinality() == factorial(n)


def test_two_labels_against_a_published_recurrence(forget):
    """The semi-Baxter numbers: Bouvel, Guerrini, Rechnitzer and Rinaldi, arXiv:1702.04529."""
    forget()
    a = WeakAscentSequences(avoiding="210")._language.counts(150)
    assert a[:4] == [1, 1, 2, 6] and all(
        (n + 4) * (n + 3) * a[n]
        == (11 * n * n + 11 * n - 6) * a[n - 1] + (n - 3) * (n - 2) * a[n - 2]
        for n in range(2, 151)
    )


def test_a_search_goes_on_where_it_paused(forget, monkeypatch):
    forget()
    prover, searches = InversionSequences(avoiding="201")._language.prover, []
    search = label_search.search
    monkeypatch.setattr(label_search, "search", lambda *given: searches.append(1) or search(*given))
    pauses = next(k for k in range(1000) if prover.prove(Goal.RULE, 1, lambda k=k: k))
    assert pauses > 5 and searches == [1]


@pytest.mark.parametrize("n", [5000, 10**9, 10**100])
def test_a_hopeless_count_is_refused_at_once(n):
    with pytest.raises(ValueError, match="work of a count by a succession rule is limited"):
        InversionSequences(n, avoiding="201").cardinality()


def test_a_count_that_cannot_fit_is_refused_at_once(monkeypatch):
    monkeypatch.setattr(ram, "_used_and_left", lambda: (1 << 27, 1 << 30))
    monkeypatch.setattr(candidates, "_ROUNDS", ())
    monkeypatch.delattr(rule_counts, "counts_below")
    with pytest.raises(ValueError, match="memory for this work"):
        AscentSequences(avoiding="100").counts(510)


def test_latex():
    T = InversionSequences(avoiding="201, 210").generating_tree()
    assert formulas(latex(T)) == [
        r"\text{root: } A(0, 1)",
        r"A(p, q) \to A(p + i, q - i + 1) \text{ for } i = 0, \ldots, q - 1; A(0, q + 2)^{p}",
    ]


def test_a_picture_marks_the_nodes_that_are_no_members():
    """With one zero, only the empty prefix is none. By value, a member has no empty position."""
    T = AscentSequences(number_of_zeros=1).generating_tree()
    root, *others, legend = (text.text for text in T._scene(3).texts)
    assert root == "[A]" and "[" not in "".join(others) and "no member" in legend
    T = InversionSequences(avoiding="110").generating_tree(by="value")
    assert [text.text for text in T._scene(1).texts[:3]] == ["A(0, 0)", "[A(1, 0)]", "A(0, 0)"]


def test_a_picture_has_the_first_levels():
    T = AscentSequences(avoiding="101").generating_tree()
    assert Counter(text.text for text in T._scene(3).texts) == {
        "A(0)": 1,
        "A(1)": 3,
        "A(2)": 2,
        "A(3)": 1,
        "Grey: its children are drawn elsewhere.": 1,
        "Red: its children are not drawn.": 1,
    }
    assert len(T.plot()) and "tikzpicture" in T.tikz(depth=2)
    with pytest.raises(ValueError, match="number of leaves"):
        T.plot(depth=10**9)


def test_finite_states_that_the_labels_do_not_follow():
    no_11 = carried_condition(0)(lambda last, letter: None if last == letter == 1 else letter)
    for C in AscentSequences(avoiding="012").filter(no_11), AscentSequences(avoiding="01-2"):
        T = C.generating_tree()
        assert T.number_of_labels() == 0 and counts_by_walking(T, T.root(), 12) == by_engine(C, 12)


@pytest.mark.parametrize(
    "C, message",
    [
        (AscentSequences(avoiding="000"), "labels kept coming"),
        (AscentSequences(avoiding="1-01"), "only for classical patterns"),
        (AscentSequences(number_of_summands=1), "follow these conditions"),
        (AscentSequences(is_restricted_growth_function=False), "follow these conditions"),
        (DifferenceAscentSequences(d=2), "comparisons alone"),
        (PAscentSequences(p=10**9), "too large"),
        (AscentSequences(avoiding=[list(range(30))]), "too large"),
        (IntervalOrders(width=2), "one by one"),
    ],
    ids=str,
)
def test_refusals(C, message):
    with pytest.raises(ValueError, match=message):
        C.generating_tree()


@pytest.mark.parametrize(
    "node, message",
    [
        ("A(1)", "a node is a tuple"),
        (("B", 1), "a node is a tuple"),
        ((), "a node is a tuple"),
        (("A",), r"not of the form A\(k\)"),
        (("A", -1), "at least 0"),
        (("A", 10**30), "limited to"),
    ],
)
def test_bad_nodes(node, message):
    with pytest.raises(ValueError, match=message):
        AscentSequences(avoiding="101").generating_tree().children(node)
