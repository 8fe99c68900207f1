"""The paper: its examples, its three lemmas as corrected, and its theorem."""

import definitions
import pytest
from hypothesis import given
from sage.combinat.perfect_matching import PerfectMatchings
from support import PAPER, sequences

from sage_stoimenow import AscentSequence, StoimenowMatching, StoimenowMatchings, bijections


def test_long_example():
    table = [
        ("5 7 8 10 1 12 2 3 13 4 14 6 9 11", "Rem3", 1),
        ("5 7 9 10 1 11 2 12 3 4 6 8", "Rem1", 0),
        ("4 6 8 1 9 2 10 3 5 7", "Rem1", 0),
        ("3 5 1 7 2 8 4 6", "Rem3", 1),
        ("3 5 1 6 2 4", "Rem1", 0),
        ("2 1 4 3", "Rem2", 1),
        ("2 1", "Rem2", 0),
    ]
    steps = [(StoimenowMatching(m), rule, i) for m, rule, i in table]
    assert list(StoimenowMatching(PAPER).trace()) == steps
    back = AscentSequence([0, 1, 0, 1, 0, 0, 1]).trace()
    assert back[::-1] == [(m, rule.replace("Rem", "Add"), i) for m, rule, i in steps]


@pytest.mark.parametrize(
    "pi, maximal, reduction, M, m, rule, sigma",
    [
        ("3 4 1 2 7 9 5 10 6 8", (8, 10), (6, 9), 2, 1, "Rem1", "3 4 1 2 6 5 8 7"),
        ("4 5 7 1 2 8 3 6 10 9", (9, 10), (9, 10), 2, 2, "Rem2", "4 5 7 1 2 8 3 6"),
        ("341265", (5, 6), (5, 6), 1, 1, "Rem2", "3412"),
    ],
)
def test_short_examples(pi, maximal, reduction, M, m, rule, sigma):
    pi = StoimenowMatching(pi)
    assert (pi.maximal_arc(), pi.reduction_arc()) == (maximal, reduction)
    assert (pi.maximal_label(), pi.reduction_label(), pi.removal_rule()) == (M, m, rule)
    assert pi.remove_arc() == (StoimenowMatching(sigma), m)


@pytest.mark.parametrize("n", range(8))
def test_class_is_the_filter_of_perfect_matchings(n):
    every = (sorted(tuple(sorted(arc)) for arc in m) for m in PerfectMatchings(2 * n))
    wanted = []
    for arcs in every:
        stoimenow = definitions.is_stoimenow(arcs)
        wanted += [arcs] * stoimenow
        if n <= 6:
            assert (arcs in StoimenowMatchings(n)) == stoimenow
    assert sorted(m.arcs() for m in StoimenowMatchings(n)) == sorted(wanted)


@pytest.mark.parametrize("n", range(2, 9))
def test_removal_lemma(n):
    for pi in StoimenowMatchings(n):
        sigma, i = pi.remove_arc()
        assert sigma.size() == n - 1 and definitions.is_stoimenow(sigma.arcs())
        assert 0 <= i <= 1 + sigma.maximal_label()
        assert sigma.maximal_label() == pi.maximal_label() - (i > sigma.reduction_label())
        assert sigma.add_arc(i) == pi


@pytest.mark.parametrize("n", range(2, 9))
def test_addition_and_compatibility_lemmas(n):
    for sigma in StoimenowMatchings(n - 1):
        for i in range(sigma.maximal_label() + 2):
            pi = sigma.add_arc(i)
            assert pi.size() == n and definitions.is_stoimenow(pi.arcs())
            assert pi.maximal_label() == sigma.maximal_label() + (i > sigma.reduction_label())
            assert pi.remove_arc() == (sigma, i)
            assert pi.removal_rule()[-1] == sigma.addition_rule(i)[-1]


def by_rules(m):
    letters = []
    while m.size():
        m, i = m.remove_arc()
        letters.append(i)
    return tuple(reversed(letters))


@pytest.mark.parametrize("n", range(9))
def test_theorem_and_the_square(n):
    matchings = StoimenowMatchings(n).list()
    images = [by_rules(m) for m in matchings]
    assert images == definitions.ascent_sequences(n)
    assert images == [definitions.psi(definitions.omega(m.arcs())) for m in matchings]
    f = bijections.PsiPrime(n)
    assert images == [tuple(f(m)) for m in matchings]
    assert matchings == list(map(~f, images))


@given(sequences(150))
def test_fast_route_equals_the_rules(x):
    m = StoimenowMatching([])
    for i in x:
        m = m.add_arc(i)
    assert AscentSequence(x).to_stoimenow_matching() == m
    assert tuple(m.to_ascent_sequence()) == by_rules(m) == x


@pytest.mark.parametrize(
    "method",
    [
        "maximal_arc",
        "reduction_arc",
        "maximal_label",
        "reduction_label",
        "remove_arc",
        "removal_rule",
    ],
)
def test_the_empty_matching_has_no_arcs(method):
    with pytest.raises(ValueError, match="size 0 has no"):
        getattr(StoimenowMatching([]), method)()


@pytest.mark.parametrize("i", [-1, 3, 0.5, "1", None, True])
def test_bad_labels(i):
    with pytest.raises((ValueError, TypeError), match="the new label"):
        StoimenowMatching("351624").add_arc(i)
