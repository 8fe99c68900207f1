"""Guessed formulas against published ones and against later terms; and bases."""

import pickle
import random
import re
import warnings
from itertools import combinations, permutations
from math import comb, factorial
from types import SimpleNamespace

import definitions
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from published import COUNTS
from random_patterns import patterns_of
from sage.misc.latex import latex
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from support import by_engine

from sage_stoimenow import (
    AscentSequences,
    DifferenceAscentSequences,
    FishburnMatrices,
    FishburnPermutations,
    Guess,
    IntervalOrders,
    InversionSequences,
    ModifiedAscentSequences,
    StoimenowMatchings,
    WeakAscentSequences,
    bijections,
    carried_condition,
)
from sage_stoimenow._enumeration.discovery import finite_states, label_search
from sage_stoimenow._enumeration.series.fitting import fit
from sage_stoimenow._parents import guessing
from sage_stoimenow._user_code.capture import inspection

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(201)]


@pytest.fixture
def little_work(monkeypatch, forget):
    monkeypatch.setattr(guessing, "_WORK", 15_000)
    monkeypatch.setattr(guessing, "_MOST_TERMS", 60)
    monkeypatch.setattr(finite_states, "_STEPS", 1)
    monkeypatch.setattr(label_search, "_MOST_STATES", 0)
    forget()
    yield
    forget()


@pytest.mark.parametrize(
    "C, kind",
    [
        (AscentSequences(avoiding="0021"), "algebraic"),
        (AscentSequences(avoiding="201"), "algebraic"),
        (WeakAscentSequences(avoiding="210"), "recurrence"),
        (FishburnPermutations(avoiding="321", number_of_direct_summands=1), "algebraic"),
    ],
    ids=str,
)
def test_published_counts(C, kind):
    guess, published = C.guess(), COUNTS[C].terms()
    counts = guess.counts(max(published))
    assert {n: counts[n] for n in published} == published
    assert guess.kind() == kind and not guess.is_proved()
    assert repr(guess).startswith("Conjecture") and "(conjecture)" in latex(guess)
    assert pickle.loads(pickle.dumps(guess)) == guess


def test_published_formulas_at_sizes_that_were_not_counted():
    transform = sum(comb(199, k) * CATALAN[k] for k in range(200))
    assert AscentSequences(avoiding="0021").guess().counts(200)[200] == transform
    assert StoimenowMatchings(avoiding="abba").guess().counts(200) == CATALAN
    assert InversionSequences().guess().counts(200)[200] == factorial(200)


def test_the_cubic_for_201():
    C = AscentSequences(avoiding="201")
    guess = C.guess()
    assert guess.equation().degree() == 3 and guess.counts(75) == by_engine(C, 75)
    assert re.search(
        r"up to size [2-9]\d\d\.\nThose counts are proved.*the formula is not", repr(guess)
    )
    rate = guess.growth_rate()  # Guttmann and Kotesovec: a root of this cubic
    assert abs(rate**3 - 8 * rate**2 + 5 * rate + 1) < 1e-9 and rate > 7


@pytest.mark.long
def test_the_catalan_class_of_matchings_that_is_hardest_to_count():
    assert StoimenowMatchings(avoiding="21563487").guess().counts(200) == CATALAN


@pytest.mark.parametrize(
    "patterns, rate", [("102", 3), ("0021", 5), ("00, 012", 0), ("010, 011", 1)]
)
def test_growth_rates(patterns, rate):
    assert AscentSequences(avoiding=patterns).guess().growth_rate() == rate


@pytest.mark.long
def test_growth_rates_agree_with_far_ratios():
    for patterns in "0123", "120, 201", "100, 101":
        guess = AscentSequences(avoiding=patterns).guess()
        *_, before, last = guess.counts(1800)
        assert abs(float(last / before) / guess.growth_rate() - 1) < 1e-3
    assert InversionSequences().guess().growth_rate() == infinity
    semi_baxter = WeakAscentSequences(avoiding="210").guess().growth_rate()
    assert abs(semi_baxter - ((1 + 5**0.5) / 2) ** 5) < 1e-9


@pytest.mark.parametrize("patterns", ["101", "0021", "000, 101", "100, 101"])
def test_a_printed_closed_form_has_the_counts(patterns):
    guess = AscentSequences(avoiding=patterns).guess()
    text = repr(guess).splitlines()[0].split("=")[1].replace("^", "**")
    value = eval(text, {"z": 0.05, "sqrt": lambda v: v**0.5})
    assert value == pytest.approx(sum(int(a) * 0.05**n for n, a in enumerate(guess.counts(40))))


def test_no_formula_where_there_is_none(little_work):
    for C in AscentSequences(), AscentSequences(is_restricted_growth_function=True):
        with pytest.warns(UserWarning, match=r"no formula .* up to size \d\d; guess\(effort=10\)"):
            assert C.guess() is None


def test_zeros_alone_give_no_guess(little_work):
    def late(x):
        return not x or len(x) > len("a word that is long")

    with pytest.warns(UserWarning, match="no member was found up to size"):
        assert AscentSequences(avoiding="012").filter(late).guess() is None


@pytest.mark.filterwarnings("ignore:(a|no) (formula|member)")
def test_fixed_values_add_up_in_the_horizon(little_work):
    fixed = dict.fromkeys(["descents", "equal_neighbors", "maximal_letters"], 4)
    fixed = {f"number_of_{name}": value for name, value in fixed.items()}
    C = AscentSequences(avoiding="101,100,201,210", **fixed)
    assert C._language.horizon == C._definition.horizon() == 24
    guess = C.guess()
    assert C.counts(18)[17:] == [0, 630] and (guess is None or guess.counts(18)[18] == 630)


def test_the_integers_that_a_filter_names(monkeypatch):
    sizes, table = range(3, 40), {"most": 40}
    for function in lambda x: len(x) in sizes, lambda x: x[table["most"] :], lambda x, *, k=40: k:
        assert inspection.greatest_constant(function) == 40
    # Python 3.14 has small integers in the steps of the code, and slices among its constants.
    assert inspection.greatest_constant(lambda x, part=slice(40, None): x[part]) == 40
    step = SimpleNamespace(opname="LOAD_SMALL_INT", argval=40)
    monkeypatch.setattr(inspection, "dis", SimpleNamespace(get_instructions=lambda code: [step]))
    assert inspection.greatest_constant(lambda x: x) == 40


@pytest.mark.filterwarnings("ignore:(a|no) (formula|member)")
@pytest.mark.long
def test_what_acts_late_is_waited_for(little_work):
    few_zeros = carried_condition(0)(lambda k, letter: None if k == 28 else k + (letter == 0))
    for C in (
        DifferenceAscentSequences(d=30),
        AscentSequences(avoiding=["001", "0" * 12]),
        AscentSequences(avoiding="021", number_of_zeros=30),
        AscentSequences(avoiding="021").filter(few_zeros),
    ):
        guess = C.guess()
        assert guess is None or guess.counts(40) == by_engine(C, 40)
    with pytest.warns(UserWarning, match="may still change near size 40"):
        assert AscentSequences(avoiding="012").filter(lambda x: len(x) < 20).guess() is None


@pytest.mark.filterwarnings("ignore:(a|no) (formula|member)")
def test_no_guess_for_a_random_class_is_refuted(little_work):
    rng, found = random.Random(0), 0
    for _ in range(12):
        patterns = [[rng.randrange(3) for _ in range(k)] for k in (3, 4, 4)]
        C = AscentSequences(avoiding=[definitions.reduced(p) for p in patterns])
        guess = C.guess()
        if guess is not None and not guess.is_proved():
            n = len(guess._counts) + 3
            found += 1
            assert guess.counts(n) == by_engine(C, n), patterns
    assert found >= 3


@given(st.integers(3, 39), st.sampled_from([CATALAN[:40], [2**n for n in range(40)]]))
@settings(max_examples=25)
def test_one_changed_term_never_gives_a_false_equation(size, counts):
    changed = [count + (n == size) for n, count in enumerate(counts)]
    if found := fit(changed):
        later = found.equation.extended(changed[: found.fitted], 60)
        assert later == changed + fit(counts).equation.extended(counts, 60)[40:]


def test_a_theorem_says_so():
    guess = AscentSequences(ascents=12).guess()
    assert guess.is_proved() and repr(guess).startswith("Theorem") and "text" not in latex(guess)
    assert guess.counts(40) == by_engine(AscentSequences(ascents=12), 40)
    assert guess.counts(0) == [0] and guess.equation().base_ring() is ZZ["z"]


@pytest.mark.long
def test_formulas_are_equal_if_their_functions_are():
    first, second = (AscentSequences(avoiding=p).guess() for p in ("0021", "1012"))
    assert first == second and hash(first) == hash(second) and repr(first) != repr(second)
    assert first != AscentSequences(avoiding="021").guess() != InversionSequences().guess()
    C = AscentSequences(avoiding="00")
    theorem, function = C.guess(), C.generating_function()
    assert theorem == function and function == theorem and hash(theorem) == hash(function)
    assert theorem != 2 * function and first != function
    assert theorem == Guess(False, [[2], [-2, 2]], [1] * 9, 2)
    assert len({Guess(True, [[-1], [1]], [start] * 9, 2) for start in (1, 2)}) == 2


def test_a_comparison_that_cannot_be_decided_says_so():
    C = AscentSequences(avoiding="00")
    for a, b in permutations([C.guess(), C.generating_series()]):
        with pytest.warns(UserWarning, match="agree up to size .* cannot tell"):
            assert not a == b  # noqa: SIM201
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert C.guess() != AscentSequences().generating_series()


@given(
    st.sampled_from([AscentSequences, InversionSequences, ModifiedAscentSequences]),
    st.lists(patterns_of(AscentSequences, 3, 4), min_size=1, max_size=3),
)
@settings(max_examples=25)
def test_the_basis_of_a_disguised_pattern_class(family, patterns):
    C = family().filter(lambda x: x.avoids(patterns))
    basis = C.basis(6)
    assert basis.is_exact() and "no proof" in repr(basis)
    assert family(6, avoiding=basis.patterns()).list() == C.subset(6).list()
    members = [tuple(x) for n in range(7) for x in C.subset(n)]
    for pattern in basis.patterns():
        for shorter in combinations(pattern, len(pattern) - 1):
            assert any(definitions.word_contains(x, shorter) for x in members)


def test_bases_in_the_other_families():
    f = bijections.between(AscentSequences(), FishburnPermutations())
    basis = f.image(AscentSequences(avoiding="101")).basis(8)
    assert (basis.patterns(), basis.elements()) == ([[2, 3, 1]], [[3, 1, 4, 2]])
    assert pickle.loads(pickle.dumps(basis)) == basis
    assert f.image(AscentSequences(avoiding="201")).basis(8).patterns() == [[3, 4, 1, 2]]
    nonnesting = StoimenowMatchings().filter(lambda m: not m.number_of_nestings())
    assert nonnesting.basis(6).patterns() == [[4, 3, 2, 1]]
    semiorders = bijections.Omega().image(nonnesting).basis(6).patterns()
    assert IntervalOrders(avoiding=semiorders) is IntervalOrders(avoiding="3+1")
    with pytest.raises(TypeError, match="no patterns"):
        FishburnMatrices().basis(4)


def test_what_is_no_pattern_class():
    basis = StoimenowMatchings().filter("is_connected").basis(6)
    assert not basis.is_exact() and basis.counterexample() == StoimenowMatchings(2).last()
    nothing = AscentSequences().filter(lambda x: False).basis(3)
    assert "[] is no member, but avoids every pattern" in repr(nothing)
    assert "more may follow" in repr(AscentSequences(avoiding="0012").basis(4))


def test_sages_algebra_works_on_what_is_returned():
    assert AscentSequences(ascents=7).guess().growth_rate() == 1
    z = ZZ["z"].gen()
    assert AscentSequences(avoiding="101").guess().equation().discriminant() == 1 - 4 * z
    f = AscentSequences(avoiding="010, 011").generating_function("number_of_ascents")
    z, q = f.parent().gens()
    assert f == 1 + z / (1 - z) / (1 - q * z) and len(f.denominator().factor()) == 2
