"""The relatives and the modified sequences as elements: input, conversions and pictures."""

from itertools import product
from math import factorial

import definitions
import pytest
from hypothesis import given
from support import sequences

from sage_stoimenow import (
    AscentSequence,
    AscentSequences,
    DescentSequence,
    DifferenceAscentSequence,
    DifferenceAscentSequences,
    FishburnPermutation,
    ModifiedAscentSequence,
    ModifiedAscentSequences,
    PAscentSequence,
    PAscentSequences,
    StoimenowMatching,
    WeakAscentSequence,
    WeakAscentSequences,
    bijections,
)


@pytest.mark.parametrize("n", range(7))
def test_modified_sequences_follow_their_definition(n):
    words = list(product(range(n), repeat=n))
    wanted = list(filter(definitions.is_modified, words))
    assert sorted(map(tuple, ModifiedAscentSequences(n))) == wanted
    assert [y for y in words if y in ModifiedAscentSequences(n)] == wanted


@given(sequences(25))
def test_fishburn_trees(x):
    def by_definition(y):
        if not y:
            return "."
        k = y.index(max(y))
        return f"{y[k]}[{by_definition(y[:k])}, {by_definition(y[k + 1 :])}]"

    m = StoimenowMatching(AscentSequence(x))
    assert m.to_modified_ascent_sequence() == definitions.modified(x)
    assert str(m.to_labelled_binary_tree()) == by_definition(definitions.modified(x))


def test_only_shared_words_convert():
    w = WeakAscentSequence("0101")
    assert (
        AscentSequence(w) == w == WeakAscentSequence(AscentSequence("0101")) == DescentSequence(w)
    )
    assert set(AscentSequences(4)) < set(WeakAscentSequences(4)) and w in AscentSequences()
    assert not hasattr(w, "to_stoimenow_matching")
    assert WeakAscentSequences(4).coerce_map_from(AscentSequences(4)) is None
    with pytest.raises(ValueError, match="position 3 must be between 0 and 1"):
        AscentSequence(WeakAscentSequence("002"))
    with pytest.raises(ValueError, match="position 4 must be between 0 and 2"):
        DifferenceAscentSequence(DifferenceAscentSequence("0103", d=2), d=1)
    for build, data in (
        (StoimenowMatching, w),
        (FishburnPermutation, w),
        (WeakAscentSequence, StoimenowMatching("21")),
    ):
        with pytest.raises(TypeError, match="no conversion"):
            build(data)
    for other in AscentSequences(4), PAscentSequences(4, p=1):
        with pytest.raises(ValueError, match="no Fishburn family"):
            bijections.between(WeakAscentSequences(4), other)


@pytest.mark.parametrize(
    "work, message",
    [
        (lambda: PAscentSequences(3), "p is missing"),
        (lambda: PAscentSequences(3, p=0), "p must be at least 1"),
        (lambda: DifferenceAscentSequences(3, d=0.5), "d must be an integer"),
        (lambda: PAscentSequence("03", p=2), "position 2 must be between 0 and 2"),
        (lambda: WeakAscentSequence("00", d=2), "no keyword 'd'"),
        (lambda: WeakAscentSequences(3, number_of_zero=2), "did you mean 'number_of_zeros'"),
        (lambda: WeakAscentSequences(3, is_primitive=2), "True or False"),
        (lambda: ModifiedAscentSequence("1312"), "numbered from 1"),
        (lambda: ModifiedAscentSequence("02"), "letter 1 is missing"),
        (lambda: PAscentSequences(3, p=10**9).cardinality(), "limited"),
    ],
)
def test_bad_input(work, message):
    with pytest.raises((TypeError, ValueError), match=message):
        work()


def test_large_parameters():
    assert DifferenceAscentSequences(30, d=30).cardinality() == factorial(30)
    F = PAscentSequences(3, p=300)
    assert F.cardinality() == 301 + 300 * 302 == len(F.list()) and F.list()[-1] == [0, 300, 301]


def test_the_staircase_in_a_picture_is_the_familys_own():
    stairs = WeakAscentSequence("0021")._scene().lines[0].points[1:-2:2]
    assert [round(y) for _, y in stairs] == [0, 1, 2, 3]
    assert PAscentSequence("023", p=2).plot() and r"\begin{tikz" in DescentSequence("01")._latex_()
