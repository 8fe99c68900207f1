"""Rules by value: against brute force, published counts and a proof by hand."""

import pickle
import random
from collections import Counter, defaultdict
from functools import cache
from hashlib import sha256
from itertools import combinations, product
from math import comb

import definitions
import pytest
from random_rules import counts_by_walking, shapes
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from support import by_engine, flat

from sage_stoimenow import AscentSequences, InversionSequences, StoimenowMatchings, insist
from sage_stoimenow._enumeration.discovery import label_search
from sage_stoimenow._enumeration.proving.prover import Goal
from sage_stoimenow._enumeration.rules import rule_counts
from sage_stoimenow._enumeration.solving.verifier import verify

N = 6


@cache
def sequences():
    """Each small inversion sequence, with the patterns in it."""
    found = (x for n in range(N + 1) for x in product(*map(range, range(1, n + 1))))
    return [
        (x, {definitions.reduced(w) for k in (2, 3, 4) for w in combinations(x, k)}) for x in found
    ]


def top_rows(x, k):
    """The prefix of a sequence that has its first k rows; the last of those has the value 0."""
    least = len(x) - k
    return tuple(letter - least if letter >= least else None for letter in x[least:])


def check_node_by_node(T, members):
    """Below each prefix and below its node, the same tree must lead to the members."""
    below = defaultdict(set)
    for x in members:
        for k in range(len(x)):
            below[top_rows(x, k)].add(top_rows(x, k + 1))

    true = shapes(below.__getitem__, set(members).__contains__)
    claimed = shapes(T.children, T.is_member)
    assert claimed(T.root(), N) == true((), N)
    for x in members:
        assert claimed(T.node(x), N - len(x)) == true(x, N - len(x))


@pytest.mark.parametrize("tries", [20, pytest.param(150, marks=pytest.mark.long)])
def test_random_classes_node_by_node(tries, monkeypatch, forget):
    monkeypatch.setattr(label_search, "_MOST_DIAGRAMS", 60_000)
    rng, found = random.Random(tries), Counter()
    for _ in range(tries):
        lengths = rng.choice([[2], [2, 4], [3], [3, 3], [3, 4], [3, 3, 4], [4], [4, 4]])
        patterns = [definitions.reduced(rng.choices(range(k), k=k)) for k in lengths]
        C = InversionSequences(avoiding=patterns)
        if proof := C._language.prover.prove(Goal.ROW_RULE):
            T = C.generating_tree(by="value")
            members = [x for x, inside in sequences() if inside.isdisjoint(patterns)]
            check_node_by_node(T, members)
            for x in [x for x, inside in sequences() if inside & set(patterns)][::40]:
                with pytest.raises(ValueError, match="has no node"):
                    T.node(x)
            assert rule_counts.from_root(proof.rule, 11) == by_engine(C, 11)
            found.update([T._order, *set(lengths)])
    forget()
    assert len(found) == 5 and min(found.values()) >= tries // 10


@pytest.mark.parametrize("patterns", ["110", "101", "102", "101, 210", "01", "0", "00", None])
def test_counts_below_any_nodes_with_short_limbs(patterns, monkeypatch):
    monkeypatch.setattr(rule_counts, "_AT_ONCE", 50)
    monkeypatch.setattr(rule_counts, "_limb_bits", lambda rule, total: 10)
    rule = InversionSequences(avoiding=patterns).generating_tree(by="value")._rule
    states = list(enumerate(rule.states))
    nodes = [
        (k, labels[: s.labels]) for k, s in states for labels in ((0, 0, 0), (2, 1, 3), (1, 0, 0))
    ]
    wanted = [[rule_counts.slow_count(rule, x, rule.depth(x, n)) for n in range(9)] for x in nodes]
    assert rule_counts.counts_below(rule, nodes, 8) == wanted


def test_far_counts_against_the_formulas_in_the_oeis():
    # A113227 is the corner of the powers of a production matrix.
    row, corners = [1], []
    for _ in range(151):
        corners.append(row[0])
        row = [(k and row[k - 1]) + (k + 1) * sum(row[k:]) for k in range(len(row) + 1)]
    assert InversionSequences(avoiding="101").counts(150) == corners
    assert InversionSequences(avoiding="110").counts(150) == corners
    # A200753 has F = 1 + (z - z^2) F^3.
    ring = PowerSeriesRing(QQ, "z")
    F, z = ring(InversionSequences(avoiding="102").counts(70), 71), ring.gen()
    assert (F - 1 - (z - z**2) * F**3).valuation() > 70


@pytest.mark.long
def test_the_800_terms_of_a374547():
    """The digest is that of Testart's table in the OEIS."""
    counts = InversionSequences(avoiding="101, 210").counts(800)
    table = "".join(f"{n} {count}\n" for n, count in enumerate(counts))
    digest = "5e6e6ee286e8bdad6f8fc260e3709516b79ee716682597ee0287b6e1fa0a0342"
    assert sha256(table.encode()).hexdigest() == digest


NEWLY_SOLVED = [
    "011,102",
    "102,110",
    "011,101,102",
    "011,102,110",
    "011,102,210",
    "101,102,110",
    "101,102,210",
    "102,110,210",
    "010,100,102,210",
]


@pytest.mark.parametrize(
    "patterns",
    [p if p in NEWLY_SOLVED[:1] else pytest.param(p, marks=pytest.mark.long) for p in NEWLY_SOLVED],
)
def test_theorems_by_value(patterns):
    C = InversionSequences(avoiding=patterns)
    f = pickle.loads(pickle.dumps(C.guess()))
    assert f.is_proved() and f.counts(14) == by_engine(C, 14)
    assert "by decreasing value" in flat(f.proof()) and "fewer empty positions" in flat(f.proof())


@pytest.mark.long
def test_69_pairs_have_a_rule():
    short = [
        "000",
        "001",
        "010",
        "011",
        "012",
        "021",
        "100",
        "101",
        "102",
        "110",
        "120",
        "201",
        "210",
    ]
    provers = [
        InversionSequences(avoiding=pair)._language.prover for pair in combinations(short, 2)
    ]
    assert sum(bool(p.prove(Goal.ROW_RULE) or p.prove(Goal.RULE)) for p in provers) >= 69


def test_the_hand_proof_in_the_manual():
    ring, n = PowerSeriesRing(QQ, "z", default_prec=13), 12
    z = ring.gen()
    t = ring([comb(2 * k, k) // (k + 1) for k in range(n + 1)], n + 1)
    first, second = (InversionSequences(avoiding=p) for p in ("101, 102, 110", "021, 100, 101"))
    wanted = [1] + [comb(2 * k, k) for k in range(n)]
    assert by_engine(first, n) == by_engine(second, n) == wanted
    assert (1 + z * t / (2 - t)).list()[: n + 1] == wanted
    rule = first.generating_tree(by="value")._rule
    for p, q in product(range(4), repeat=2):
        b, c = (ring(f) for f in rule_counts.counts_below(rule, [(1, (p, q)), (2, (p + 1, q))], n))
        assert b == (z * t ** (p + 2 * q + 2) if q else t ** (p + 1)).add_bigoh(n + 1)
        assert c == t ** (p + 2 * q + 2)
    beta = z * (t - 1) / (2 - t)
    # After 0, 0, 0, 1 there are four positive letters to choose from.
    for prefix, series in ((0, 0, 0, 1), t**4 * (1 + z + 4 * beta)), ((0, 0, 0, 1, 0), t**4):
        longer = (second.subset(len(prefix) + k) for k in range(4))
        assert [sum(x[: len(prefix)] == list(prefix) for x in F) for F in longer] == series.list()[
            :4
        ]
    assert t + beta * z * t**3 == 1 + z * t / (2 - t)


def test_the_verifier_needs_rows_to_be_what_they_say():
    proof = InversionSequences(avoiding="011, 102")._language.prover.prove(Goal.FUNCTION)
    rule, first = proof.rule, proof.rule.states[0]
    verify(rule, proof.certificate)
    with pytest.raises(ValueError, match="equation fails"):
        verify(rule._replace(has_rows=False), proof.certificate)
    # With a filling that fills nothing, the equations would have many solutions.
    loop = first.branches[0].identity(0, first.labels)
    looping = first._replace(branches=(*first.branches, loop))
    with pytest.raises(ValueError, match="make or fill one hole"):
        verify(rule._replace(states=(looping, *rule.states[1:])), proof.certificate)


def test_the_rule_by_letter_comes_first():
    C = InversionSequences(avoiding="201")
    assert C.generating_tree() == C.generating_tree(by="letter") != C.generating_tree(by="value")
    T = C.generating_tree(by="value")
    assert counts_by_walking(T, T.root(), 7) == by_engine(C, 7)
    copy = pickle.loads(pickle.dumps(T))
    assert copy == T and copy.node("0021") == T.node("0021") and copy.meaning() == T.meaning()
    assert len(T.plot()) and "tikzpicture" in T.tikz(depth=2)


def test_a_count_takes_the_quicker_of_two_rules(forget, monkeypatch):
    forget()
    prover, used = InversionSequences(avoiding="201")._language.prover, []
    rules = [prover.prove(goal).rule for goal in (Goal.ROW_RULE, Goal.RULE)]
    monkeypatch.setattr(rule_counts, "from_root", lambda rule, n: used.append(rule) or [])
    prover.counts(100)
    assert [rule.labels for rule in rules] == [3, 2] and used == rules[1:]


@pytest.mark.parametrize(
    "C, keywords, message",
    [
        (AscentSequences(avoiding="101"), {"by": "value"}, "needs inversion sequences"),
        (InversionSequences(avoiding="1-01"), {"by": "value"}, "only classical patterns"),
        (InversionSequences(avoiding="101", ascents=2), {"by": "value"}, "only classical patterns"),
        (InversionSequences(avoiding="120"), {"by": "value"}, "by value.*labels kept coming"),
        (InversionSequences(avoiding="101"), {"by": "letter"}, "no succession rule was found"),
        (InversionSequences(avoiding="101"), {"by": "value", "depth": 2}, "leave out one"),
        (InversionSequences(avoiding="101"), {"by": "row"}, "'letter' or 'value', not 'row'"),
        (InversionSequences(avoiding="101"), {"by": ["value"]}, "'letter' or 'value'"),
        (StoimenowMatchings(avoiding="abba"), {"by": "letter"}, "goes by increasing opener"),
    ],
    ids=str,
)
def test_refusals(C, keywords, message):
    with pytest.raises(ValueError, match=message):
        C.generating_tree(**keywords)


def test_insisting_does_not_search_where_there_are_no_rows():
    with insist(), pytest.raises(ValueError, match="needs inversion sequences"):
        AscentSequences(avoiding="000").generating_tree(by="value")


def test_a_whole_row_of_too_many_children_is_refused():
    T = InversionSequences().generating_tree(by="value")
    assert len(T.children(("A", 4, 0))) == 2**5
    with pytest.raises(ValueError, match="limited to"):
        T.children(("A", 3000, 0))
