"""Rules, equations and formulas say what is true, in text and in LaTeX; and so do the examples."""

import random
import re
from collections import Counter
from itertools import combinations, product
from math import comb, pi, sqrt
from operator import gt, le, lt
from string import ascii_letters

import definitions
import pytest
from hypothesis import given
from latex_reader import as_plain, formulas
from random_rules import counts_by_walking, levels, rules
from sage.misc.latex import latex
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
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
    SuccessionRule,
    WeakAscentSequences,
)
from sage_stoimenow._enumeration.discovery import label_search
from sage_stoimenow._enumeration.rules.guide import Guide
from sage_stoimenow._parents.results.storage import plain_rule
from sage_stoimenow._pictures.line_breaks import glued
from sage_stoimenow._pictures.printers import Typesetter

STATES = "ABCDEGHJKLMNPQRSTUVWXYZ"
STATE = r"[A-Z]\d*"


def typeset_lines(T):
    """The lines of the rule, read back from its LaTeX into the notation of its text."""
    rows = (as_plain(row, STATES) for row in formulas(latex(T)) if r"\to" in row)
    return [" ".join(re.sub(r"(= \d+), \.\.\., ", r"\1..", row).split()) for row in rows]


def read_rule(lines, node):
    """The children of a node, from nothing but the printed rule."""
    line = next(s for s in lines if re.match(rf"{node[0]}(\(.*?\))? ->", s))
    left, right = line.split(" -> ")
    names = dict(zip(re.findall("[a-z]", left), node[1:]), binomial=comb)
    right = re.sub(
        r"(\w+)\((\d+)\), \w+\(\d+\), \.\.\., \w+\((.*?)\)", r"\1(i) for i = \2..\3", right
    )
    found = Counter()
    for text in re.split(r"[;,] (?=\(*[A-Z])", right.replace("nothing", "")) if right else ():
        text, _, guard = text.partition(" if ")
        text, _, spans = text.partition(" for ")
        if not text or not eval(guard.replace(" = ", " == ") or "1", names):
            continue
        cases = [names]
        for index, low, high in re.findall(r"(\w) = (\d+)\.\.(.*?)(?: and |$)", spans):
            cases = [{**c, index: v} for c in cases for v in range(int(low), eval(high, c) + 1)]
        state, labels = re.search(rf"({STATE})(?:\((.*?)\))?", text).groups()
        power = re.sub(rf"{STATE}(\(.*?\))?", "2", text).replace("^", "**")
        for case in cases:
            child = state, *(eval(labels + ",", case) if labels else ())
            found[child] += eval(power, case).bit_length() - 1
    return +found


def check_rule(T):
    for lines in repr(T).splitlines(), typeset_lines(T):
        for name, state in zip(T._notation.names, T._rule.states):
            for labels in product([0, 1, 2, 4], repeat=state.labels):
                assert read_rule(lines, (name, *labels)) == Counter(T.children((name, *labels)))


def check_equations(T, depth):
    ring = QQ["z, x, y, w, v"]
    z, *variables = ring.gens()
    series = dict.fromkeys(T._notation.names, ring.zero())
    for n, level in enumerate(levels(T.children, T.root(), depth)):
        for (state, *labels), ways in level.items():
            series[state] += ways * ring.monomial(n, *labels, *[0] * (4 - len(labels)))

    def value(state, index="", *points):
        derived = series[state]
        for name in index:
            derived = derived.derivative(ring(name))
        return derived(z, *points, *variables[len(points) :])

    members = sum(c * z**k for k, c in enumerate(counts_by_walking(T, T.root(), depth)))
    names = {**ring.gens_dict(), "value": value, "total": members, "QQ": QQ}
    for equation in T.equations():
        for printed in repr(equation), as_plain(latex(equation), STATES):
            text = re.sub(r"(?<![A-Z\d])(\d+\)?)/", r"\1*one/", printed.replace("F", "total"))
            text = re.sub(rf"({STATE})(?:_(\w+))?(?:\((.*?)\))?", r"value('\1', '\2', \3)", text)
            sides = text.replace("^", "**").split(" = ")
            left, right = (eval(side, {**names, "one": QQ(1)}) for side in sides)
            assert all(powers[0] > depth for powers in ring(left - right).exponents()), printed
        typeset = str(latex(equation))
        assert typeset.count("{") == typeset.count("}") and "*" not in typeset


@given(rules())
def test_the_printed_rule_says_what_the_children_are(rule):
    check_rule(SuccessionRule("letter by letter", *plain_rule(rule), []))


@given(rules())
def test_the_equations_hold_for_the_nodes(rule):
    check_equations(SuccessionRule("letter by letter", *plain_rule(rule), []), 3)


@pytest.mark.parametrize(
    "C",
    [
        StoimenowMatchings(avoiding="abba"),
        IntervalOrders(avoiding="3+1"),
        AscentSequences(avoiding="100"),
        AscentSequences(ascents=7),  # its states are named S0, S1, ...
        InversionSequences(avoiding="201, 210"),
    ],
    ids=str,
)
def test_the_rules_and_equations_of_classes(C):
    check_rule(C.generating_tree())
    check_equations(C.generating_tree(), 6)


@pytest.mark.parametrize("patterns", ["110", "102", "101, 102, 110"])
def test_the_equations_of_a_rule_by_value(patterns):
    T = InversionSequences(avoiding=patterns).generating_tree(by="value")
    check_equations(T, 5)
    lines = repr(T).splitlines()
    typeset = [line.replace("[ + 1]", "[+1]") for line in typeset_lines(T)]
    assert typeset == lines[1 : len(T._rule.states) + 1]
    for k, (name, state) in enumerate(zip(T._notation.names, T._rule.states)):
        for labels in product([0, 1, 3], repeat=state.labels):
            moves = [
                (T._public(child), added) for child, added in T._rule.weighted_children((k, labels))
            ]
            plain = [line.replace(" [+1]", "") for line in lines]
            assert read_rule(plain, (name, *labels)) == Counter(child for child, _ in moves)
            fillings = [re.sub(r"[A-Z][^;>]*\[\+1\]", "", line) for line in lines]
            fillings = [re.sub(r"(?<=> ); |; (?=;|$)", "", line) for line in fillings]
            assert read_rule(fillings, (name, *labels)) == Counter(
                c for c, down in moves if not down
            )


@pytest.mark.parametrize("patterns", ["110", "101, 102, 110"])
def test_the_examples_of_a_rule_by_value(patterns):
    assert check_examples(InversionSequences(avoiding=patterns), depth=3)


def test_the_search_for_examples_ends_where_a_label_stays_small(monkeypatch):
    """Here the label of B is always 1, and the nodes of the others have ever more children."""
    C = AscentSequences(avoiding="001, 210")
    C.generating_tree()
    visited, grown = [], Guide.grown
    monkeypatch.setattr(Guide, "grown", lambda guide, x: visited.append(x) or grown(guide, x))
    assert "0 is B(1); 0122 is C(2); 012 is D(2)" in repr(C.generating_tree())
    assert len(visited) < 100


def test_a_rule_with_many_states_that_have_labels():
    states = [(1, (), [((k + 1) % 25, (0,), ((0, 0, 0, -1),), (1,))]) for k in range(25)]
    T = SuccessionRule("letter by letter", (0, (1,)), states, [])
    assert r"(\partial_{x} \partial_{x} S_{11})(x)" in latex(
        T.equations()[12]
    ) and r"^{\binom{" in latex(T)
    check_rule(T)
    check_equations(T, 13)


@pytest.mark.parametrize(
    "C, statistics",
    [
        (AscentSequences(avoiding="0123"), []),
        (InversionSequences(avoiding="201, 210"), []),
        (WeakAscentSequences(avoiding="021,101,110,210"), []),
        (WeakAscentSequences(avoiding="021,102"), []),
        (AscentSequences(avoiding="021"), ["asc"]),
        (AscentSequences(avoiding="102"), []),
        (AscentSequences(avoiding="0123"), ["asc"]),
        (AscentSequences(ascents=5), []),  # too wide for a fraction
    ],
    ids=str,
)
def test_a_printed_function_has_the_counts_that_brute_force_finds(C, statistics):
    f, z = C.guess(*statistics), PowerSeriesRing(QQ, "z", 30).gen()
    weights = [(len(x), x.number_of_ascents()) for n in range(8) for x in C._whole(n) if x in C]
    F = sum(z**n * (3**k if statistics else 1) for n, k in weights).add_bigoh(8)
    names = {"z": z, "q": 3, "F": F, "sqrt": lambda p: p.sqrt(), "O": lambda p: p * z.O(0)}
    narrow = [glued(f._stated(Typesetter(room))) for room in (0, 40)]
    for text in repr(f), *(as_plain(typeset, "FO") for typeset in (latex(f), *narrow)):
        text = text.replace("^(1/2)", ".sqrt()")
        statement = re.sub(r"F\(z(, q)?\)", "F", text.split(": ")[-1].replace("^", "**"))
        for claim in re.split(r", +with ", statement):
            left, right = (eval(side, names) for side in claim.split(" = "))
            assert not left - right, claim


@pytest.mark.parametrize(
    "C",
    [
        InversionSequences(avoiding="201, 210"),
        AscentSequences(avoiding="101"),
        AscentSequences(avoiding="102"),
        AscentSequences(avoiding="00, 012"),
        WeakAscentSequences(avoiding="021, 102"),
    ],
    ids=str,
)
def test_a_printed_recurrence(C):
    f, counts = C.guess().recurrence(), by_engine(C, 24)
    for text in repr(f).split(": ")[1], as_plain(latex(f), "a"):
        recurrence, start, first = re.fullmatch(r"(.*) for n >= (\d+), +with (.*)", text).groups()
        names = [{"a": counts.__getitem__, "n": n} for n in range(int(start), 10)]
        claims = [c.replace("=", "==").replace("^", "**") for c in (recurrence, *first.split(", "))]
        assert all(eval(claim, given) for claim in claims for given in names)


@pytest.mark.parametrize(
    "C",
    [
        InversionSequences(avoiding="201, 210"),
        InversionSequences(avoiding="021"),
        InversionSequences(avoiding="012"),
        AscentSequences(avoiding="0123"),
        AscentSequences(avoiding="100, 101"),
        AscentSequences(avoiding="011"),
    ],
    ids=str,
)
def test_a_printed_main_term(C):
    term, far = C.guess().asymptotics(), C.counts(300)[300]
    printed, typeset = repr(term).splitlines(), formulas(latex(term))
    names = {"n": 300, "sqrt": sqrt, "pi": pi, "mu": float(term.growth_rate())}
    for text in printed[0].split("~")[1], as_plain(typeset[0].split(r"\sim")[1]):
        assert eval(text.replace("^", "**"), names) == pytest.approx(float(far), rel=0.01)
    for row in typeset[1:]:
        left, right = as_plain(row.replace(r"\approx", "=")).replace("^", "**").split("=")
        assert eval(left, names) == pytest.approx(eval(right, names), abs=1e-8)


def longer_arcs(word):
    """Chord words with one more arc, which opens last. Nested adjacent openers would stay so."""
    new, start = ascii_letters[len(word) // 2], word.index(max(word, key=ascii_letters.index)) + 1
    for i in range(start, len(word) + 1):
        nested = word.rindex(word[start - 1]) + 1 if i == start else i
        for j in range(nested, len(word) + 1):
            yield word[:i] + new + word[i:j] + new + word[j:]


def rows(C, prefix):
    """A prefix by value has ``None`` in its empty positions. A child takes a whole row."""

    def longer(x):
        lifted = [None, *(letter if letter is None else letter + 1 for letter in x)]
        return product(*([None, 0] if letter is None else [letter] for letter in lifted))

    first = tuple(None if letter == "_" else int(letter) for letter in prefix)
    return first, longer, lambda x: None not in x and x in C


def geometry(C, order, prefix):
    """The prefix as data, what makes it longer, and whether it is a member."""
    whole = C._whole(None)
    if "opener" in order or "closer" in order:
        step = -1 if "closer" in order else 1
        word = prefix[::step]
        word = "".join(ascii_letters[list(dict.fromkeys(word)).index(arc)] for arc in word)

        def is_member(word):
            arcs = [(word[::step].index(a) + 1, word[::step].rindex(a) + 1) for a in set(word)]
            return definitions.is_stoimenow(arcs) and whole(StoimenowMatchings()(arcs)) in C

        return word, longer_arcs, is_member
    letters = tuple(map(int, prefix.split(",") if "," in prefix else prefix))
    if "value" in order:

        def inserted(y):
            last = max(k for k, v in enumerate(y) if v == max(y))
            yield from ((*y[:k], max(y), *y[k:]) for k in range(last + 1, len(y) + 1))
            yield from ((*y[:k], max(y) + 1, *y[k:]) for k in range(len(y) + 1))

        return letters, inserted, lambda y: definitions.is_modified(y) and y in C
    if isinstance(C, FishburnPermutations | ModifiedAscentSequences):
        letters = tuple(whole(letters).to_ascent_sequence())
    earns, start = LAWS.get(whole, (lt, 1))
    words = whole if whole in LAWS else AscentSequences()

    def appended(x):
        return ((*x, k) for k in range(start + 1 + sum(map(earns, x, x[1:]))))

    return letters, appended, lambda x: whole(words(x)) in C


LAWS = {
    WeakAscentSequences(): (le, 1),
    DescentSequences(): (gt, 1),
    InversionSequences(): (lambda a, b: True, 1),
    PAscentSequences(p=3): (lt, 3),
    DifferenceAscentSequences(d=2): (lambda a, b: b > a - 2, 1),
}


def check_examples(C, depth=2):
    """Each example has as many members below it as its node has, and some. Return their number."""
    T = C.generating_tree()
    examples = re.findall(rf" ([\w,]+) is ({STATE})(?:\((.*?)\))?[;.]", repr(T).splitlines()[-1])
    assert len(examples) == repr(T).splitlines()[-1].count(" is ")
    for prefix, state, labels in examples:
        node = state, *map(int, re.findall(r"\d+", labels))
        order = repr(T).splitlines()[0]
        is_by_value = "decreasing value" in order
        first, longer, is_member = rows(C, prefix) if is_by_value else geometry(C, order, prefix)
        found = [sum(map(is_member, level.elements())) for level in levels(longer, first, depth)]
        assert found == counts_by_walking(T, node, depth), (C, prefix)
        # By value, the members below a prefix may all lie in its own row.
        assert any(found) or is_by_value or any(counts_by_walking(T, node, 9)), (C, prefix)
    return len(examples)


@pytest.mark.parametrize(
    "C",
    [
        IntervalOrders(avoiding="3+1"),
        IntervalOrders(avoiding="1+1+1"),
        StoimenowMatchings(avoiding="37154826"),
        StoimenowMatchings(avoiding="35172846, 21563487"),
        StoimenowMatchings(avoiding="aabcbcdd, abcabc"),
        StoimenowMatchings(avoiding="abba", number_of_initial_openers=2),
        AscentSequences(avoiding="100"),
        AscentSequences(avoiding="01-2"),
        AscentSequences(avoiding="101", number_of_zeros=2),
        WeakAscentSequences(avoiding="021, 102"),
        DescentSequences(avoiding="012"),
        InversionSequences(avoiding="100"),
        PAscentSequences(p=3, avoiding="101"),
        DifferenceAscentSequences(d=2, avoiding="01"),
        ModifiedAscentSequences(avoiding="321"),
        ModifiedAscentSequences(avoiding="101", ascents=2),
        FishburnPermutations(avoiding="3412"),
        FishburnMatrices(primitive=True),
        FishburnMatrices(dimension=3),
    ],
    ids=str,
)
def test_the_examples_of_a_rule(C):
    assert check_examples(C, 3)


@pytest.mark.long
@pytest.mark.parametrize(
    "whole",
    [StoimenowMatchings(), IntervalOrders(), FishburnPermutations(), ModifiedAscentSequences()]
    + [AscentSequences(), *list(LAWS)[:4]],
    ids=str,
)
def test_the_examples_of_random_classes(whole, monkeypatch, forget):
    monkeypatch.setattr(label_search, "_MOST_DIAGRAMS", 30_000)
    rng, checked = random.Random(str(whole)), 0
    short, long = (whole._entries(k) for k in (3, 4))
    for pair in rng.sample([*combinations(short, 2), *product(short, rng.sample(long, 9))], 12):
        try:
            whole.subset(avoiding=list(pair)).generating_tree()
        except ValueError:
            continue
        checked += check_examples(whole.subset(avoiding=list(pair)))
    forget()
    assert checked >= 8
