"""Recurrences, equality and main terms, on equations whose solutions are known."""

import pickle
import re
from math import gamma, pi, sqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.misc.latex import latex
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from support import python

from sage_stoimenow import AscentSequences, Guess, InversionSequences, WeakAscentSequences
from sage_stoimenow._enumeration.series import asymptotics, singularities
from sage_stoimenow._enumeration.series.asymptotics import main_term

F = ZZ["z"]["F"].gen()
z = F.base_ring().gen()
n = ZZ["n"].gen()


def algebraic(left, *first):
    return Guess(False, [p.list() for p in left.list()], first, len(first))


def recurrence(polynomials, *first):
    return Guess(True, [n.parent()(p).list() for p in polynomials], first, len(first))


CATALAN = algebraic(1 - F + z * F**2, 1)
POSITIVE = st.lists(st.integers(0, 2), min_size=1, max_size=3).map(z.parent())


def trees(polynomials):
    """The solution of F = 1 + z * (a polynomial in z and F with natural coefficients)."""
    return algebraic(1 - F + z * sum(p * F**k for k, p in enumerate(polynomials)), 1)


@given(st.lists(POSITIVE, min_size=1, max_size=4))
@settings(max_examples=30)
def test_a_derived_recurrence_has_the_same_counts(polynomials):
    f = trees(polynomials)
    derived, counts = f.recurrence(), f.counts(60)
    factors = derived.equation().list()
    for k in range(60 - len(factors)):
        assert sum(p(k) * a for p, a in zip(factors, counts[k:])) == 0
    assert derived.counts(60) == counts and derived == f and hash(derived) == hash(f)
    assert f.counts(520)[:500] == f.counts(499) and f.counts(520)[520] == f._solution.term(520)
    assert f.counts(520) == f._equation.extended(f._counts, 521)  # by Newton's method


def test_recurrences_are_compared_exactly():
    longer = recurrence([-4 * (2 * n + 1) * (2 * n + 3), 0, (n + 2) * (n + 3)], 1, 1)
    assert longer == CATALAN == CATALAN.recurrence() == longer and hash(longer) == hash(CATALAN)
    # These first differ at the size 200, which the recurrence leaves open.
    late = recurrence([199 - n, n - 199], *[1] * 200, 2)
    ones = recurrence([-1, 1], 1)
    assert late != ones and ones == algebraic((1 - z) * F - 1, 1) == 1 / (1 - z) == ones
    assert recurrence([199 - n, n - 199], *[1] * 201) == ones


@pytest.mark.parametrize(
    "f, rate, exponent, constant",
    [
        (CATALAN, 4, "-3/2", 1 / sqrt(pi)),
        (CATALAN.recurrence(), 4, "-3/2", 1 / sqrt(pi)),
        (algebraic((1 - 4 * z) * F**2 - 1, 1), 4, "-1/2", 1 / sqrt(pi)),
        (algebraic(1 - F + z * F**3, 1), "27/4", "-3/2", sqrt(3 / pi) / 4),
        (algebraic((1 - 9 * z) * F**3 - 1, 1), 9, "-2/3", 1 / gamma(1 / 3)),
        (
            algebraic((F - 14 * z - 140 * z**3) ** 2 - (1 - 4 * z) ** 7, 1),
            4,
            "-9/2",
            1 / gamma(-3.5),
        ),
        # The central binomial coefficients have a weaker singularity at -1/2.
        (algebraic(z * (1 - 2 * z) * F**2 + (1 - 2 * z) * F - 1, 1), 2, "-1/2", sqrt(2 / pi)),
        (algebraic((1 - z) ** 3 * (1 + z) * F - 1, 1), 1, 2, 1 / 4),
        (algebraic((1 - 2 * z) * (1 - 3 * z) * F - 1, 1), 3, 0, 3),
        (recurrence([-2, 1], 5), 2, 0, 5),
    ],
    ids=lambda given: str(given)[:30],
)
def test_known_main_terms(f, rate, exponent, constant):
    term = f.asymptotics()
    assert term.growth_rate() == f.growth_rate() == QQ(rate) and term.growth_rate().parent() is AA
    assert term.exponent() == QQ(exponent) and term.exponent().parent() is QQ
    assert float(term.constant()) == pytest.approx(constant, rel=1e-11)
    assert repr(term).startswith("Conjecture: a(n) ~ ") and "(conjecture)" in latex(term)
    assert ("estimate" in repr(term)) == ("estimate" in latex(term)) == (f.kind() == "recurrence")


def test_critical_points_at_which_the_function_is_regular():
    """Both are made of Catalan's series C, which is like 2 - 2 sqrt(1 - 4z) near 1/4."""
    # In F = 1/(1 - 7z^2 C), only the other branch has poles before 1/4.
    pole = algebraic(49 * z**3 * F**2 - 7 * z * F * (F - 1) + (F - 1) ** 2, 1, 0)
    # The two branches of F = (1 - 5z)^2 C + 9z cross at 1/5.
    G, factor = F - 9 * z, (1 - 5 * z) ** 2
    crossing = algebraic(factor**2 - factor * G + z * G**2, 1)
    for f, constant in (pole, 28), (crossing, 1 / 16):
        rate, exponent, found = main_term(f._solution)
        assert (rate.value, exponent) == (4, QQ("-3/2")) and float(found) == pytest.approx(
            constant / sqrt(pi)
        )


@given(st.lists(POSITIVE, min_size=3, max_size=4).filter(lambda some: some[-1]))
@settings(max_examples=15)
def test_main_terms_against_far_counts(polynomials):
    f = trees([1, 1 + polynomials[1], *polynomials[2:]])
    term, counts = f.asymptotics(), f.counts(2000)
    rate = term.growth_rate().n(200)
    near, far = (counts[k] / rate**k / rate.parent()(k) ** term.exponent() for k in (1000, 2000))
    assert abs((2 * far - near) / term.constant() - 1) < 1e-4
    assert abs(f.growth_rate() / rate - 1) < 1e-14


def printed_constant(term, bits):
    """The first factor of a main term, in floating point. No integer is divided by another."""
    real, text = RealField(bits), repr(term).split(" ~ ")[1].splitlines()[0].split(" * ")[0]
    text = re.sub(r"\d+", lambda number: f"real({number[0]})", text).replace("^", "**")
    names = {"real": real, "sqrt": lambda x: x.sqrt(), "pi": real.pi()}
    return eval(text, {**names, "mu": real(term.growth_rate())})


@pytest.mark.parametrize(
    "f, constant",
    [
        (CATALAN, "1/sqrt(pi)"),
        (algebraic((1 - z - z**2) * F - 1, 1), "(5 + sqrt(5))/10"),
        (algebraic((1 - z) ** 3 * (1 + z) * F - 1, 1), "1/4"),
        (algebraic((F - 14 * z - 140 * z**3) ** 2 - (1 - 4 * z) ** 7, 1), "105/(16*sqrt(pi))"),
        (algebraic((1 - 4 * z) ** 3 * F**2 - 1, 1), "2/sqrt(pi)"),
        # A pole of both branches: F is sqrt(1 - 4z)/(1 - 5z).
        (algebraic((1 - 5 * z) ** 2 * F**2 - 1 + 4 * z, 1), "sqrt(5)/5"),
        # The same, plus 2/(1 - 5z).
        (algebraic(((1 - 5 * z) * F - 2) ** 2 - 1 + 4 * z, 3), "(10 + sqrt(5))/5"),
        # A pole of one branch: F is 1/(1 - 3zC), for Catalan's series C.
        (algebraic(3 * (F - 1) * F - (F - 1) ** 2 - 9 * z * F**2, 1), "1/2"),
        # A pole that the other branch has twice: F is 4/((1 + 3 sqrt(1 - 8z))(1 - 9z)).
        (algebraic((2 * (1 - 9 * z) ** 2 * F + 1) ** 2 - 9 * (1 - 8 * z), 1), "2"),
        # A pole at the branch point: F is 2/(1 - 4z) + 9/sqrt(1 - 4z).
        (algebraic(((1 - 4 * z) * F - 2) ** 2 - 81 * (1 - 4 * z), 11), "2"),
    ],
    ids=lambda given: str(given)[:30],
)
def test_exact_constants(f, constant):
    assert repr(f.asymptotics()).startswith(f"Conjecture: a(n) ~ {constant} * ")


@given(st.lists(POSITIVE, min_size=2, max_size=3).filter(lambda some: some[-1]))
@settings(max_examples=25)
def test_exact_constants_against_the_series_near_the_singularity(polynomials):
    f = trees([1, 1 + polynomials[1], *polynomials[2:]])
    term = f.asymptotics()
    if term.constant() != 1:  # a factor 1 is not printed
        assert abs(printed_constant(term, 600) / term.constant(300) - 1) < 2.0**-298
    if f.kind() == "algebraic":
        assert asymptotics.precise_constant(f._solution, 300) == term.constant(300)


@pytest.mark.parametrize("bits", [2, 20, 53, 54, 300, 3000])
def test_constants_to_any_precision(bits):
    real = RealField(bits + 64)
    for f, wanted in [
        (CATALAN, 1 / real.pi().sqrt()),
        (algebraic(1 - F + z * F**3, 1), (3 / real.pi()).sqrt() / 4),
        (algebraic((1 - 9 * z) * F**3 - 1, 1), 1 / (real(1) / 3).gamma()),
    ]:
        found = f.asymptotics().constant(prec=bits)
        assert found.parent() is RealField(bits) and found == RealField(bits)(wanted)


def test_a_precision_that_is_refused():
    term = CATALAN.recurrence().asymptotics()
    assert term.constant(20) == CATALAN.asymptotics().constant(20)
    with pytest.raises(ValueError, match="is an estimate"):
        term.constant(54)
    for bits, message in (1, "precision"), ("many", "precision"), (10**9, "limited to 20,000"):
        with pytest.raises((TypeError, ValueError), match=message):
            CATALAN.asymptotics().constant(bits)


@pytest.mark.long
def test_published_constants():
    term = AscentSequences(avoiding="201").guess().asymptotics()  # A202062
    assert term.growth_rate().minpoly().list() == [1, 5, -8, 1] and term.exponent() == QQ("-9/2")
    assert abs(term.constant() - 13.42999608) < 1e-8 and repr(term).startswith("Conjecture")
    term = InversionSequences(avoiding="201, 210").guess().asymptotics()  # A212198
    assert repr(term).startswith("a(n) ~ 1/(25*sqrt(pi)) * 8^n * n^(-3/2)")
    term = InversionSequences(avoiding="102, 201").guess().asymptotics()  # A279566
    assert (term.growth_rate(), term.exponent()) == (5, QQ("-3/2")) and repr(term)[0] == "a"
    assert float(term.constant()) == pytest.approx(41 * 5**1.5 / 648 / sqrt(pi), rel=1e-12)
    # The semi-Baxter numbers: Bouvel, Guerrini, Rechnitzer and Rinaldi, arXiv:1702.04529
    term, phi = WeakAscentSequences(avoiding="210").guess().asymptotics(), (sqrt(5) - 1) / 2
    assert term.growth_rate() == ((1 + AA(5).sqrt()) / 2) ** 5 and term.exponent() == -6
    assert float(term.constant()) == pytest.approx(12 / pi * 5**-0.25 * phi**-7.5, rel=1e-9)


@pytest.mark.parametrize(
    "f, rate, message",
    [
        (algebraic(F - 1 - z, 1), 0, "0 from some size on"),
        (recurrence([n - 5, n + 1], 1, 5, 10, 10, 5, 1), 0, "0 from some size on"),
        (recurrence([-n - 1, 1], 1), infinity, "grow faster"),
        (recurrence([-n - 1, *[0] * 11, 1], *[1] * 12), infinity, "grow faster"),
        (algebraic((1 - z**2) * F - 2 - z, 2), 1, "may swing"),
        (algebraic((1 - 8 * z**3) * (1 - z) * F - 1, 1), 2, "may swing"),
        (algebraic(1 - F + z**2 * F**2, 1), 2, "may swing"),
        (algebraic(1 - F + 2 * z**3 * F**2, 1), 2, "may swing"),
        (recurrence([-4, 0, 1], 100, 201), 2, "do not settle"),
        (recurrence([-4, 0, 1], 1, 0), 2, "do not settle"),
    ],
    ids=lambda given: str(given)[:30],
)
def test_counts_with_no_such_term(f, rate, message):
    assert f.growth_rate() == rate
    with pytest.raises(ValueError, match=message):
        f.asymptotics()


@pytest.mark.parametrize("period", [2, 7, 13, 16])
@pytest.mark.parametrize("residue", [0, 1])
def test_the_growth_rate_of_terms_in_one_residue_class(period, residue):
    first = [int(k == residue) for k in range(period)]
    zeros = [0] * (period - 1)
    assert recurrence([-(8**period), *zeros, 1], *first).growth_rate() == 8
    polynomial = recurrence(
        [-(8**period) * (n + period + 1), *zeros, n + 1], *[a * (residue + 1) for a in first]
    )
    assert polynomial.growth_rate() == 8


def limit_of_ratios(f, rate, exponent):
    """The constant of the main term, extrapolated from the counts of three sizes."""
    counts, rate = f.counts(4000), rate.n(200)
    a, b, c = (counts[k] / rate**k / rate.parent()(k) ** exponent for k in (1000, 2000, 4000))
    return float((8 * c - 6 * b + a) / 3)


@pytest.mark.parametrize(
    "C",
    [WeakAscentSequences(avoiding="100,101,102,120"), InversionSequences(avoiding="021,102")],
    ids=["two solutions that lie close", "a critical point of a high multiplicity"],
)
def test_functions_that_are_hard_to_follow(C):
    f = C.generating_function()
    term = f.asymptotics()
    assert term.growth_rate() == f.growth_rate() == 4 and term.exponent() == QQ("-3/2")
    wanted = limit_of_ratios(f, term.growth_rate(), term.exponent())
    assert float(term.constant()) == pytest.approx(wanted, rel=1e-5)


@pytest.mark.parametrize(
    "change, is_rate_wrong",
    [
        (lambda s: s._replace(factor=-s.factor), False),
        (lambda s: s._replace(factor=s.factor * 103 / 100), False),
        (lambda s: s._replace(power=s.power + QQ("1/4")), False),
        (lambda s: s._replace(place=s.place._replace(value=s.place.value * 100 / 101)), True),
    ],
    ids=["sign", "constant", "exponent", "rate"],
)
def test_far_terms_expose_a_wrong_singularity(monkeypatch, change, is_rate_wrong):
    stored = pickle.dumps(CATALAN.asymptotics())
    wrong = change(singularities.least_singularity(CATALAN._solution))
    monkeypatch.setattr(asymptotics, "least_singularity", lambda solution: wrong)
    monkeypatch.setattr(asymptotics, "is_dominant", lambda solution, main: True)
    monkeypatch.setattr(asymptotics, "_ROUNDS", 3)
    for work in CATALAN.asymptotics, *[CATALAN.growth_rate] * is_rate_wrong:
        with pytest.raises(ValueError, match="do not confirm|not positive"):
            work()
    assert pickle.dumps(pickle.loads(stored)) == stored


def test_a_lost_root_is_noticed(monkeypatch):
    found = singularities.real_roots
    monkeypatch.setattr(singularities, "real_roots", lambda p: found(p)[p[2] > 0.1 :])
    with pytest.raises(ValueError, match="could not be told apart"):
        CATALAN.asymptotics()


def test_main_terms_that_the_counts_approach_slowly():
    assert AscentSequences(ascents=9).guess().asymptotics().exponent() == 54
    close = algebraic((1 - 200 * z) * (1 - 201 * z) * F - 1, 1).asymptotics()
    assert (close.growth_rate(), close.constant()) == (201, 201)
    # This is 1/(1 - 4z) + 9/sqrt(1 - 4z), so the relative error is like 5/sqrt(n).
    mixed = algebraic(((1 - 4 * z) * F - 1) ** 2 - 81 * (1 - 4 * z), 10).asymptotics()
    assert (mixed.exponent(), float(mixed.constant())) == (0, pytest.approx(1))
    assert algebraic((1 - 2 * z**150) * F - 1, 1).growth_rate() == pytest.approx(2 ** (1 / 150))


def test_two_rates_that_nearly_agree_are_refused():
    f = algebraic((1 - 1000 * z) * (1 - 1001 * z) * F - 1, 1)
    with pytest.raises(ValueError, match="does not single out") as caught:
        f.recurrence().growth_rate()
    assert isinstance(caught.value, ArithmeticError) and f.growth_rate() == 1001


@pytest.mark.long
def test_formulas_outside_the_main_thread_and_under_ctrl_c():
    code = """
import os, subprocess
from concurrent.futures import ThreadPoolExecutor
from sage_stoimenow import *
classes = [WeakAscentSequences(avoiding="021,101,110,210"), AscentSequences(avoiding="0123")]
classes += [InversionSequences(avoiding="021"), AscentSequences(ascents=8)]
def work(f):
    return repr([f, f.growth_rate(), f.asymptotics(), f.recurrence(), f.proof()])
with ThreadPoolExecutor(1) as pool:
    answers = list(pool.map(lambda C: work(C.guess()), classes))
formulas = [C.guess() for C in classes]
for k in range(40):
    try:
        subprocess.Popen(f"sleep {(k + 9) / 500}; kill -INT {os.getpid()}", shell=True)
        for _ in range(100):
            formulas[k % 4].asymptotics()
    except KeyboardInterrupt:
        print(end="!")
print(answers == list(map(work, formulas)))
"""
    # Python itself drops an interruption that comes while a destructor runs.
    assert re.fullmatch("!{30,40}True", python(code))


# One class for each algebraic function that is proved for up to three patterns of length 3 in these
# families, or for one of 120 random quadruples in each.
ALGEBRAIC = {
    AscentSequences: """
        021 000,101 100,101 201,210 100,120,201 120,201,210 110,120,201,210
    """,
    WeakAscentSequences: """
        021 000,021 021,100 021,101 021,102 021,110 021,120 102,120 102,201 201,210 000,021,101
        000,021,102 000,021,110 000,021,120 000,102,120 010,102,120 010,102,201 011,201,210
        021,100,101 021,100,102 021,100,110 021,100,120 021,101,102 021,101,110 021,102,110
        021,102,120 100,102,120 100,102,201 100,201,210 101,102,120 101,102,201 102,120,201
        102,120,210 102,201,210 110,201,210 100,110,120,201 021,100,102,110 000,100,201,210
        000,021,110,120 101,102,120,201 100,101,102,120
    """,
    InversionSequences: """
        000,021 021,100 201,210 000,021,101 000,021,110 000,021,120 011,201,210 021,100,110
        120,201,210 010,102,120,201 000,100,102,201 010,101,102,201 000,102,110,120 101,102,110,120
        100,102,120,201
    """,
}


@pytest.mark.long
@pytest.mark.parametrize("family", ALGEBRAIC, ids=lambda family: family.__name__)
def test_the_main_terms_of_short_patterns(family):
    for patterns in ALGEBRAIC[family].split():
        f = family(avoiding=patterns).generating_function()
        term = f.asymptotics()
        wanted = limit_of_ratios(f, term.growth_rate(), term.exponent())
        assert float(term.constant()) == pytest.approx(wanted, rel=2e-3), patterns
        assert float(f.growth_rate()) == pytest.approx(float(term.growth_rate()), rel=1e-14), (
            patterns
        )
