"""The names of classes in a paper, and the definitions that a script copies."""

import pytest
from sage.misc.latex import latex
from support import FAMILIES, RELATIVES, compile_latex, flat

from sage_stoimenow import (
    AscentSequences,
    DifferenceAscentSequences,
    FishburnMatrices,
    FishburnPermutations,
    IntervalOrders,
    PAscentSequences,
    StoimenowMatchings,
    VincularPattern,
    bijections,
)
from sage_stoimenow._elements import statistic
from sage_stoimenow._elements.letters import LetterWord
from sage_stoimenow._parents.family import WordFamily
from sage_stoimenow._parents.results.scripts import brute_force

WHOLES = [F() for F in FAMILIES + RELATIVES[:3]]
WHOLES += PAscentSequences(p=3), DifferenceAscentSequences(d=2), DifferenceAscentSequences(d=0)
NAMES = [
    (AscentSequences(5, avoiding="101, 120"), "Ascent sequences of length 5 avoiding 101, 120"),
    (StoimenowMatchings(1), "Stoimenow matchings with 1 arc"),
    (StoimenowMatchings(avoiding="2143"), "Stoimenow matchings avoiding aabb"),
    (IntervalOrders(avoiding="2+1"), "Interval orders avoiding 2+1"),
    (PAscentSequences(p=2, avoiding="0-10"), "2-ascent sequences avoiding 0-10"),
    (AscentSequences(avoiding=VincularPattern([[0, 1]])), "Ascent sequences avoiding [[0, 1]]"),
    (AscentSequences(primitive=True), "Ascent sequences that are primitive"),
    (IntervalOrders(is_self_dual=False), "Interval orders that are not self-dual"),
    (FishburnMatrices(has_positive_diagonal=True), "Fishburn matrices with a positive diagonal"),
    (
        FishburnPermutations(avoiding="(21, {1}, {})"),
        r"Fishburn permutations avoiding (21, \{1\}, \{\})",
    ),
]


@pytest.mark.parametrize("C, name", NAMES, ids=str)
def test_latex_names_a_class(C, name):
    assert latex(C) == rf"\text{{{name}}}"


def test_long_and_strange_names_are_typeset_as_text(tmp_path):
    def strange(x):
        return True

    strange.__name__ = "α`\\undefined{$`\n\n  x = 1"
    long = AscentSequences(avoiding=["0" * k + "1" * (12 - k) for k in range(1, 12)], zero=2, des=1)
    classes = [long, long.filter(strange), bijections.Psi().image(IntervalOrders(avoiding="3+1"))]
    body = "\n".join(rf"\[{latex(C)}\]" for C in classes + [C for C, _ in NAMES])
    text = flat(compile_latex(body, tmp_path))
    assert "U+03B1" in text and "undefined{$" in text
    assert "number of descents is 1 and whose number of zeros is 2" in text


def copied(C):
    family, parameters, avoided, *_ = C._subject().definition
    return vars(brute_force)[family](**dict(parameters)), avoided


@pytest.mark.parametrize("whole", WHOLES, ids=str)
def test_the_copied_definitions_have_the_joint_distributions_of_the_package(whole):
    family, _ = copied(whole)
    names = [name for name in statistic.names(whole.Element) if hasattr(family, name)]
    for n in range(1, 6):
        found = [[getattr(family, name)(x) for name in names] for x in family.every(n)]
        wanted = [[getattr(x, name)() for name in names] for x in whole.subset(n)]
        assert names and sorted(found) == sorted(wanted)
    for name in names:
        is_empty = not getattr(family, name)(())
        assert is_empty == (whole.generating_series(name)[0] == 1), name


@pytest.mark.parametrize(
    "whole, patterns",
    [
        (AscentSequences(), ["0021", "0-10", "10-2", VincularPattern([[0, 1, 0]])]),
        (FishburnPermutations(), ["2413", "2-31", "(132, {(0, 1), (1, 1)})", "(21, {0}, {1})"]),
        (StoimenowMatchings(), StoimenowMatchings._pattern_notation().every(3)),
        (IntervalOrders(), IntervalOrders._pattern_notation().every(4)),
    ],
    ids=lambda given: str(given)[:20],
)
def test_the_copied_patterns_have_the_counts_of_the_package(whole, patterns):
    for C in (whole.subset(avoiding=pattern) for pattern in patterns):
        family, (avoided,) = copied(C)
        counts = [sum(not family.contains(x, *avoided) for x in family.every(n)) for n in range(7)]
        assert counts == C.counts(6), C


def test_what_a_script_cannot_define():
    image = bijections.Psi().image(IntervalOrders(avoiding="3+1"))
    assert image._subject().definition == IntervalOrders(avoiding="3+1")._subject().definition
    for C in IntervalOrders(width=2), AscentSequences().filter(any), image.subset(avoiding="000"):
        assert C._subject().definition is None
    assert image._subject(["asc"]).definition is None
    assert AscentSequences()._subject([len])[2:] == ("the value of len", None)


def test_a_family_that_a_script_does_not_know():
    class Sinking(LetterWord):
        pass

    class Sinkings(WordFamily):
        Element, _name = Sinking, "Sinking sequences"

    proof = Sinkings(avoiding="012").guess().proof()
    assert "the sinking sequences avoiding 012" in proof and "'definition': None" in proof.script()
