"""Functions that are proved by solving a rule, against published formulas and the engine."""

import pickle
import random
from collections import Counter
from itertools import combinations, permutations
from math import comb

import definitions
import pytest
from latex_reader import as_plain
from random_rules import counts_by_walking
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from support import SHORT, by_engine, flat, terms_of

from sage_stoimenow import (
    AscentSequences,
    DescentSequences,
    FishburnMatrices,
    FishburnPermutations,
    Guess,
    IntervalOrders,
    InversionSequences,
    ModifiedAscentSequences,
    PAscentSequences,
    StoimenowMatchings,
    Theorem,
    WeakAscentSequences,
    bijections,
)
from sage_stoimenow._enumeration.automata.automaton import distribution
from sage_stoimenow._enumeration.discovery import finite_states, label_search
from sage_stoimenow._enumeration.proving.prover import Goal
from sage_stoimenow._enumeration.solving import candidates

z = ZZ["z"].gen()
t = PowerSeriesRing(QQ, "t", 42).gen()
CATALAN = ["35172846", "35162487", "21563487", "37154826", "21573846"]
catalan = (1 - (1 - 4 * t).sqrt()) / (2 * t)


@pytest.mark.parametrize(
    "C, function",
    [
        # Duncan and Steingrimsson, arXiv:1109.3641
        (AscentSequences(avoiding="001"), (1 - z) / (1 - 2 * z)),
        (AscentSequences(avoiding="102"), 1 + (z / (1 - 3 * z) + z / (1 - z)) / 2),
        (AscentSequences(avoiding="0112"), 1 + (z / (1 - 3 * z) + z / (1 - z)) / 2),
        # A080937, and the Fibonacci numbers of odd index
        (AscentSequences(avoiding="0123"), (1 - 4 * z + 3 * z**2) / (1 - 5 * z + 6 * z**2 - z**3)),
        (InversionSequences(avoiding="012"), (1 - 2 * z) / (1 - 3 * z + z**2)),
    ],
    ids=str,
)
def test_published_rational_functions(C, function):
    assert C._language.prover.finite_rule() is None and C.generating_function() == function
    assert C.generating_function().parent() is ZZ["z"].fraction_field()
    assert C.guess().is_proved() and C.counts(1000)[:21] == by_engine(C, 20)


@pytest.mark.long
@pytest.mark.parametrize(
    "C, degree",
    [(PAscentSequences(p=5, avoiding="0123"), 22), (DescentSequences(avoiding="2110, 0123"), 15)],
    ids=["first letters that look like a run", "a recurrence of order 7"],
)
def test_one_label_with_many_states(C, degree):
    assert C.generating_function().denominator().degree() == degree
    assert C.guess().counts(45) == by_engine(C, 45)


@pytest.mark.parametrize(
    "C, series",
    [
        (AscentSequences(avoiding="101"), catalan),
        (AscentSequences(avoiding="021"), catalan),
        (StoimenowMatchings(avoiding="37154826"), catalan),
        (IntervalOrders(avoiding="3+1"), catalan),
        (bijections.Psi().image(IntervalOrders(avoiding="3+1")), catalan),
        (InversionSequences(avoiding="021"), (3 - t - (1 - 6 * t + t**2).sqrt()) / 2),
        # Pantone; A212198
        (
            InversionSequences(avoiding="201, 210"),
            (2 - t - t * (1 - 8 * t).sqrt()) / (2 - 4 * t + 4 * t**2),
        ),
    ],
    ids=lambda given: str(given)[:50],
)
def test_published_algebraic_functions(C, series):
    f = C.generating_function()
    assert type(f) is Theorem and not isinstance(f, Guess) and f == C.guess()
    assert f.counts(40) == [series[n] for n in range(41)] and f.kind() == "algebraic"
    copy = pickle.loads(pickle.dumps(f))
    assert copy == f and hash(copy) == hash(f) and copy.proof() == f.proof()
    assert b"sage_stoimenow._" not in pickle.dumps([f, f.proof(), f.asymptotics(), f.recurrence()])


def narayana(n):
    return {(k,): comb(n, k) * comb(n, k + 1) // n for k in range(n)}


def test_the_narayana_numbers():
    """Duncan and Steingrimsson proved them for 101; Mansour and Shattuck for 0012."""
    theorem = AscentSequences(avoiding="101").generating_function("number_of_ascents")
    guess = AscentSequences(avoiding="0012").guess("number_of_ascents")
    assert theorem == guess and theorem.is_proved() and not guess.is_proved()
    assert [terms_of(p) for p in guess.counts(30)[1:]] == list(map(narayana, range(1, 31)))
    assert "[+1]" in theorem.proof() and pickle.loads(pickle.dumps(guess)) == guess
    assert theorem != AscentSequences(avoiding="101").guess("number_of_descents")
    for method in theorem.asymptotics, theorem.growth_rate, theorem.recurrence:
        with pytest.raises(ValueError, match="needs a formula without a statistic"):
            method()


def by_visits(C, statistic, n):
    return [Counter((int(getattr(x, statistic)()),) for x in C.subset(k)) for k in range(n + 1)]


@pytest.mark.parametrize(
    "C, statistic",
    [
        *(
            (AscentSequences(avoiding=pattern), f"number_of_{name}")
            for pattern in ("021", "0123")
            for name in ("ascents", "descents", "zeros", "equal_neighbors")
        ),
        (ModifiedAscentSequences(avoiding="321"), "number_of_descents"),
        (IntervalOrders(avoiding="3+1"), "number_of_levels"),
        (StoimenowMatchings(avoiding="abba"), "number_of_concatenated_blocks"),
        (StoimenowMatchings(avoiding="abba"), "number_of_initial_openers"),
        (
            bijections.between(AscentSequences(), FishburnMatrices()).image(
                AscentSequences(avoiding="101")
            ),
            "dimension",
        ),
        (AscentSequences(avoiding="012"), "number_of_summands"),
    ],
    ids=str,
)
def test_a_statistic_against_brute_force(C, statistic):
    f, function = C.guess(statistic), C.generating_function(statistic)
    assert f.is_proved() and f == function and hash(f) == hash(function)
    assert isinstance(function, Theorem) == (f.kind() == "algebraic")
    assert list(map(terms_of, f.counts(7))) == by_visits(C, statistic, 7)
    assert f._stated() in f.proof() and statistic.replace("_", " ") in flat(f.proof())


def test_a_guess_with_a_statistic_and_no_rule():
    C = AscentSequences(avoiding="101")
    guess = C.guess("number_of_right_to_left_minima", names="s")
    assert "Those counts" not in repr(guess) and "F(z, s)" in repr(guess) and not guess.is_proved()
    assert list(map(terms_of, guess.counts(8))) == by_visits(C, "number_of_right_to_left_minima", 8)


@pytest.mark.long
def test_random_classes_against_the_engine(monkeypatch, forget):
    monkeypatch.setattr(label_search, "_MOST_DIAGRAMS", 10_000)
    monkeypatch.setattr(finite_states, "_STEPS", 0)
    monkeypatch.setattr(candidates, "_ROUNDS", candidates._ROUNDS[:2])
    wholes = AscentSequences(), WeakAscentSequences(), DescentSequences(), InversionSequences()
    wholes += PAscentSequences(p=2), ModifiedAscentSequences()
    rng, kinds = random.Random(0), Counter()
    for _ in range(50):
        patterns = [definitions.reduced(rng.choices(range(k), k=k)) for k in (3, 4)]
        patterns[0] = rng.choice([patterns[0], (0, 2, 1), (1, 0, 1), (2, 1, 0)])
        C = rng.choice(wholes).subset(
            avoiding=patterns, **rng.choice([{}, {}, {"primitive": True}])
        )
        names = rng.choice([[], [], ["number_of_ascents"], ["number_of_zeros"]])
        proved = C._prover(names).prove(Goal.COUNTS)
        if proved and proved.is_solved and (proved.certificate or not names):
            terms, carried = proved.solution.terms(16), [s.carried for s in C._carried(names)]
            if names:
                wanted = distribution(C._language.cheapest(15, carried), 15, 1)
                assert terms_of(terms[15]) == dict(wanted), (C, names)
            else:
                assert terms == by_engine(C, 15), C
            kinds[proved.solution.equation.kind, bool(names)] += 1
    forget()
    assert len(kinds) == 4 and kinds.total() >= 20


def is_found(work):
    try:
        work()
    except ValueError as error:
        assert str(error).startswith(("no proof", "no succession rule"))
        return False
    return True


@pytest.mark.long
@pytest.mark.parametrize(
    "whole, pattern_sets, rules, functions",
    [
        (AscentSequences(), list(combinations(SHORT, 2)), 69, 63),
        (InversionSequences(), list(combinations(SHORT, 2)), 54, 37),
        (FishburnPermutations(), [[p] for p in permutations(range(1, 5))], 13, 8),
        (StoimenowMatchings(), list(combinations(CATALAN, 2)), 10, 10),
    ],
    ids=["ascent", "inversion", "permutations", "matchings"],
)
def test_how_many_rules_and_functions_are_proved(whole, pattern_sets, rules, functions):
    for C in (whole.subset(avoiding=patterns) for patterns in pattern_sets):
        if is_found(C.generating_tree):
            T, counts, rules = C.generating_tree(), by_engine(C, 12), rules - 1
            assert counts_by_walking(T, T.root(), 12) == counts
            if is_found(C.generating_function):
                functions -= 1
                assert C.guess().counts(12) == counts
    assert rules <= 0 and functions <= 0


def test_far_counts_take_the_recurrence(forget):
    forget()
    n, C = 20_000, AscentSequences(avoiding="101")
    wanted = comb(2 * n, n) // (n + 1)
    assert C.subset(n).cardinality() == C.guess().counts(n)[n] == wanted
    assert len(C._language.prover._counted) < 100
    with pytest.raises(ValueError, match="counts of a formula is limited"):
        C.subset(10**7).cardinality()


def test_wilf_classes_group_by_algebraic_functions():
    (group,) = AscentSequences().wilf_classes(["021", "101", "0012"], 7, proofs=True)
    assert group == {AscentSequences(avoiding="101").guess(): ["021", "101"], None: ["0012"]}


def test_what_a_proof_says():
    f = InversionSequences(avoiding="201, 210").generating_function()
    text = f.proof()
    assert repr(text) == str(text) and "A(p, q) -> " in text and "g_{k + 3} = " in text
    assert all(part in text for part in ("Newton", "g(A(2, 2)) = ", "What was checked"))
    assert "The recurrence." in f.recurrence().proof()
    assert "no member beyond" in IntervalOrders(avoiding="3, 1+1+1", width=2).guess().proof()
    with pytest.raises(ValueError, match="conjecture, and has no proof"):
        AscentSequences(avoiding="0021").guess().recurrence().proof()


def test_a_theorem_that_was_stored_as_a_guess():
    old = Guess(False, [[-1, 1], [1, -2]], [1], None)
    assert type(old) is Theorem and old == AscentSequences(avoiding="012").guess()
    with pytest.raises(ValueError, match="stored without its proof"):
        old.proof()


def test_the_names_of_the_variables():
    C = AscentSequences(avoiding="101")
    assert repr(C.generating_function(names="x")) == "Theorem: F(x) = (1 - sqrt(1 - 4*x))/(2*x)"
    f = C.generating_function("number_of_zeros", names="alpha")
    assert (
        r"F(z, \alpha)" in latex(f)
        and r"\alphaz" not in latex(f)
        and "we write q for alpha" in flat(f.proof())
    )
    with pytest.raises(ValueError, match="F stands for the function"):
        C.generating_function(names="F")


@pytest.mark.parametrize(
    "arguments, error, message",
    [
        ((0,), ValueError, "effort must be at least 1"),
        ((1, 2), TypeError, "more than one effort"),
        (("number_of_zeros", "number_of_ascents"), ValueError, "takes one statistic"),
        (("zeros!",), ValueError, "zeros!"),
    ],
)
def test_bad_arguments_of_a_guess(arguments, error, message):
    with pytest.raises(error, match=message):
        AscentSequences(avoiding="101").guess(*arguments)


@pytest.mark.parametrize(
    "work, message, way_round",
    [
        (
            lambda C: C.guess("asc", "zero"),
            r"generating_series\(\) takes several",
            lambda C: C.generating_series("asc", "zero")[3](1, 1) == 5,
        ),
        (
            lambda C: C.generating_function("asc").asymptotics(),
            "without a statistic; leave that out",
            lambda C: C.generating_function().asymptotics().growth_rate() == 4,
        ),
        (lambda C: C.guess(["asc"]), "one by one", lambda C: C.guess(*["asc"]).is_proved()),
        (
            lambda C: C.subset(10**9, avoiding="012").cardinality(),
            r"count by a rational function .* asymptotics\(\)",
            lambda C: C.subset(avoiding="012").guess().asymptotics().exponent() == 2,
        ),
        (
            lambda C: C.subset(avoiding="00").counts(3 * 10**6),
            r"list of counts .* subset\(n\).cardinality\(\)",
            lambda C: C.subset(3 * 10**6, avoiding="00").cardinality() == 1,
        ),
        (
            lambda C: C.guess().recurrence()._symbolic_(None),
            "apply SR to the formula before",
            lambda C: C.guess().equation().degree() == 2,
        ),
    ],
)
def test_advice_leads_somewhere(work, message, way_round):
    C = AscentSequences(avoiding="101")
    with pytest.raises((TypeError, ValueError), match=message):
        work(C)
    assert way_round(C)


@pytest.mark.parametrize(
    "C, statistics",
    [
        (AscentSequences(avoiding="101"), []),
        (AscentSequences(avoiding="101"), ["asc"]),
        (AscentSequences(avoiding="102"), []),
        (AscentSequences(avoiding="101, 120"), []),
        (AscentSequences(avoiding="012"), ["number_of_summands"]),
        (IntervalOrders(avoiding="3, 1+1+1", width=2), []),
    ],
    ids=str,
)
def test_a_proof_of_another_statement_is_refused(C, statistics):
    f = C.guess(*statistics)
    other = AscentSequences(avoiding="001").guess(*["zero"][: len(statistics)])
    for true, false in [
        (f, other),
        *([] if statistics else [(f.recurrence(), other.recurrence())]),
    ]:
        parts, wrong = true.__reduce__()[1], false.__reduce__()[1]
        assert true._stated() in Theorem(*parts).proof()
        with pytest.raises(ValueError, match="not one of this statement"):
            Theorem(*wrong[:3], *parts[3:]).proof()


def test_a_proof_of_another_root_or_without_its_solution_is_refused():
    *statement, names, (rule, _), certificate, _ = (
        AscentSequences(avoiding="101").guess().__reduce__()[1]
    )
    with pytest.raises(ValueError, match="a rule with labels needs its solution"):
        Theorem(*statement, names, rule).proof()
    with pytest.raises(ValueError, match="not one of this statement"):
        Theorem(*statement[:2], [1, 1, 3], names, rule, certificate).proof()
    parts = InversionSequences(avoiding="021").guess().__reduce__()[1]
    with pytest.raises(ValueError, match="not one of this statement"):
        Theorem(*parts[:2], [2, 2, 2], *parts[3:]).proof()  # the other root starts with 2


@pytest.mark.parametrize(
    "C",
    [
        StoimenowMatchings(avoiding="aabcbcdd, abcabc"),
        AscentSequences(avoiding="101, 120"),
        AscentSequences(avoiding="102"),
        AscentSequences(avoiding="01-2"),
        ModifiedAscentSequences(avoiding="101", ascents=2),
        InversionSequences(avoiding="021"),
    ],
    ids=str,
)
def test_a_proof_starts_from_the_generating_tree(C, forget):
    forget()
    proof = C.guess().proof()
    forget()
    T = C.generating_tree()
    productions = [f"    {line}" for line in repr(T).splitlines() if " -> " in line]
    assert "\n".join(productions) in proof and T.meaning() in proof


def test_an_equation_says_which_of_its_roots_is_meant():
    f = WeakAscentSequences(avoiding="021,101,110,210").generating_function()
    assert repr(f).endswith("*F^4 = 0, with F = 1 + z + 2*z^2 + O(z^3)")
    assert as_plain(latex(f), "O").endswith("with F = 1 + z + 2*z^(2) + O(z^(3))")
    # Its three roots agree up to size 4. The real one is 1 + z + z^5 (1 - 9z)^(-1/3).
    F = ZZ["z"]["F"].gen()
    left = (1 - 9 * z) * (F - 1 - z) ** 3 - z**15
    late = Guess(
        False, [p.list() for p in left.list()], [1, 1, 0, 0, 0, 1, 3, 18, 126, 945, 7371], 9
    )
    assert "with F = 1 + z + z^5 + 3*z^6 + " in repr(late)


@pytest.mark.parametrize("patterns", ["101", "012"])
def test_the_names_of_the_variables_do_not_change_a_formula(patterns):
    f, g = (AscentSequences(avoiding=patterns).guess(names=name) for name in "xz")
    assert len({f, g, f.recurrence(), g.recurrence()}) == 1 and f.recurrence() == g.recurrence()
    assert f.recurrence() != AscentSequences(avoiding="102").guess(names="x").recurrence()
