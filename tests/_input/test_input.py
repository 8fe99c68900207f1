"""Ordinary forms give the same element; anything else names the cause."""

import itertools
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.combinat.perfect_matching import PerfectMatching
from sage.combinat.permutation import Permutation
from sage.combinat.words.word import Word
from sage.combinat.words.word_generators import words
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR
from sage.sets.set import Set
from support import FAMILIES, sequences

from sage_stoimenow import (
    AscentSequence,
    AscentSequences,
    FishburnMatrix,
    FishburnPermutation,
    IntervalOrder,
    PAscentSequences,
    StoimenowMatching,
)


def joined(form, separator):
    return lambda values: form % separator.join(map(str, values))


@pytest.mark.parametrize(
    "form",
    [
        list, tuple, iter, np.array, vector, Word,
        lambda v: np.array(v, np.uint8),
        lambda v: [ZZ(k) for k in v],
        lambda v: vector(QQ, v),
        lambda v: Word("".join(map(str, v))),
        joined("%s", ""), joined("%s", " "), joined("(%s)", ","), joined("[%s]", ", "),
        joined("(%s)", ""), joined("%s.", ""), joined("%s.", ", "), joined("[%s,]", ","),
        joined("%s", r"\,"), joined(r"$\left(%s\right)$", r",\ "), joined("$%s$", ""),
        joined("\ufeff%s\r\n", ""), joined(" %s ", "\u00a0"), joined("%s\n", "\r\n"),
        joined("%s", "\t"), joined("%s", "\u2009"), joined("%s", ";"), joined("\u200b%s", "，"),
    ],
)  # fmt: skip
def test_forms_of_a_word(form):
    assert list(AscentSequence(form([0, 1, 0, 2]))) == [0, 1, 0, 2]
    assert list(FishburnPermutation(form([3, 1, 2]))) == [3, 1, 2]
    assert StoimenowMatching(form([3, 4, 1, 2, 6, 5])).arcs() == [(1, 3), (2, 4), (5, 6)]


@pytest.mark.parametrize(
    "data",
    [
        [(4, 2), (1, 3)], [[1, 3], [2, 4]], {frozenset([1, 3]), frozenset([2, 4])},
        Set([Set([1, 3]), Set([2, 4])]), np.array([[1, 3], [2, 4]]), zip([1, 2], [3, 4]),
        PerfectMatching([(1, 3), (2, 4)]), Permutation([3, 4, 1, 2]),
        "{[1,3],[2,4]}", r"\{[1,3],[2,4]\}", "(1,3)(2,4)", "{{1, 3},\n {2, 4}}", "[1 3], [2 4]",
    ],
)  # fmt: skip
def test_forms_of_arcs(data):
    assert StoimenowMatching(data).involution() == (3, 4, 1, 2)


@pytest.mark.parametrize(
    "data",
    [
        [[12, 0], [0, 1]], np.array([[12, 0], [0, 1]]), matrix(QQ, [[12, 0], [0, 1]]),
        {(1, 1): 1, (0, 0): 12, (1, 0): 0}, "[12 0; 0 1]", "[[12,0],[0,1]]", "[12  0]\n[ 0  1]\n",
        "12 0\r\n0 1\r\n", "12,0\r0,1", "[12 .]\n[. 1]", "[[12, 0],\n [0, 1]]",
        r"\begin{pmatrix} 12 & 0 \\ 0 & 1 \end{pmatrix}",
    ],
)  # fmt: skip
def test_forms_of_a_matrix(data):
    assert FishburnMatrix(data).dict() == {(0, 0): 12, (1, 1): 1}


@pytest.mark.parametrize(
    "data",
    [
        [(0, RR(0.3)), (QQ(3) / 10, 1), (1, infinity)],
        [(-float("inf"), Fraction(1, 3)), (QQ(1) / 3, Decimal("0.5")), (0.5, 10**400)],
        np.array([[0, 1.5], [1.5, 2], [2, 3]]),
        {(2, 3), (0, 1), (1, 2)},
        "[−1, 0.1], [1/10, 2], [2, 3]",
    ],
)
def test_touching_intervals_are_incomparable(data):
    assert IntervalOrder(data).intervals() == [(0, 0), (0, 1), (1, 1)]


def test_other_forms():
    assert AscentSequence("[ . 1 . 2 ]") == [0, 1, 0, 2]
    assert AscentSequence("[ . 1 . ]") == AscentSequence(". 1 .") == [0, 1, 0]
    assert AscentSequence(range(3)) == [0, 1, 2]
    assert FishburnMatrix("[12]").size() == 12 and IntervalOrder("[0, 1]").size() == 1
    assert StoimenowMatching("{[1,2]}").size() == 1
    assert [F()(empty).size() for F in FAMILIES for empty in ([], "", "[]", " {} ")] == [0] * 24


@pytest.mark.parametrize("family", FAMILIES)
@given(x=sequences(14))
def test_printed_elements_read_back(family, x):
    element = family()(AscentSequence(x))
    assert family()(repr(element)) == element


@pytest.mark.parametrize(
    "build, data, message",
    [
        (StoimenowMatching, [(1, 4), (2, 3)],
         r"\(1, 4\) and \(2, 3\).*openers 1 and 2.*closers 3 and 4"),
        (StoimenowMatching, [(1, 3), (2, 6), (4, 5)],
         r"\(2, 6\) and \(4, 5\).* their closers 5 and 6"),
        (StoimenowMatching, [(0, 1)], "points start at 1"),
        (StoimenowMatching, [1, 0], "points start at 1"),
        (StoimenowMatching, [(1, 1)], "point 1 is joined to itself"),
        (StoimenowMatching, [1, 2], "point 1 is joined to itself"),
        (StoimenowMatching, [2, 1, 3], "point 3 .*odd"),
        (StoimenowMatching, [2, 3, 4, 1], "1 is joined to 2, but 2 is joined to 3"),
        (StoimenowMatching, [2, 1, 2, 1], "point 2 is repeated"),
        (StoimenowMatching, [2, 1, 10**30, 3], "point 4 is missing"),
        (StoimenowMatching, [(1, 2), (2, 3)], "point 2 is in both"),
        (StoimenowMatching, [(1, 2), (3, 5)], "point 4 is missing"),
        (StoimenowMatching, [(1, 2, 3)], "arc 1 must be a pair"),
        (StoimenowMatching, [(1, 2), 3], "arc 2"),
        (StoimenowMatching, [(1, 2.0)], "arc 1 must be an integer"),
        (StoimenowMatching, {2, 1}, "no order"),
        (StoimenowMatching, {1: 2, 2: 1}, "expected a list of arcs"),
        (StoimenowMatching, "34127951068", "digits without separators"),
        (AscentSequence, [0, 2], "position 2 must be between 0 and 1, not 2"),
        (AscentSequence, [1], "position 1 must be 0, not 1"),
        (AscentSequence, [0, -1], "position 2 must be between 0 and 1, not -1"),
        (AscentSequence, [0, 0.5], "position 2 must be an integer, not 0.5"),
        (AscentSequence, [0, QQ(1) / 2], "position 2 must be an integer, not 1/2"),
        (AscentSequence, [0, True], "position 2 must be an integer, not True"),
        (AscentSequence, [None], "position 1 must be an integer, not None"),
        (AscentSequence, 5, "expected a sequence of letters, not 5"),
        (AscentSequence, QQ(0), "expected a sequence"),
        (AscentSequence, words.FibonacciWord(), "expected a sequence"),
        (AscentSequence, ZZ, "expected a sequence"),
        (AscentSequence, b"\0\1", "expected a sequence"),
        (AscentSequence, {0, 1}, "no order"),
        (AscentSequence, itertools.repeat(0), "limited to"),
        (AscentSequence, "0000\n0001", "separate all entries, or none"),
        (AscentSequence, "0.1", "must be an integer"),
        (AscentSequence, "0.10", "must be an integer"),
        (AscentSequence, "0,,1", "character 3: an entry is missing"),
        (AscentSequence, "0, 1, ...", "character 7"),
        (AscentSequence, "0-1", "character 1"),
        (AscentSequence, "0 1²", "character 4"),
        (AscentSequence, "(0, 1", "never closed"),
        (AscentSequence, "(0, 1]", "closes nothing"),
        (AscentSequence, "[" * 10**5, "too deeply"),
        (AscentSequence, "__import__('os').getpid()", "character 1"),
        (AscentSequence, "x < 010", "character 1"),
        (AscentSequences(3), [0, 1], "size is 2, not 3"),
        (AscentSequences(3, primitive=True), [0, 1, 1], "positions 2 and 3"),
        (AscentSequences(3, avoiding="00"), [0, 1, 1], r"contains \[0, 0\]"),
        (FishburnPermutation, [2, 3, 1],
         "2 < 3 at positions 1 and 2 is followed by 1 at position 3"),
        (FishburnPermutation, [0, 1], "values start at 1"),
        (FishburnPermutation, [1, 1], "value 1 is repeated"),
        (FishburnMatrix, [[1, 1], [0, 0]], "row 1 is zero"),
        (FishburnMatrix, [[0, 1], [0, 1]], "column 0 is zero"),
        (FishburnMatrix, matrix([[1, 0], [0, 0]]), "row 1 is zero"),
        (FishburnMatrix, {(0, 0): 1, (10**30, 10**30): 1}, "row 1 is zero"),
        (FishburnMatrix, [[1, 0], [1, 1]], r"\(1, 0\) is below the diagonal"),
        (FishburnMatrix, [[1, -1], [0, 1]], r"\(0, 1\) must be at least 0"),
        (FishburnMatrix, [[1, 0.5], [0, 1]], r"\(0, 1\) must be an integer"),
        (FishburnMatrix, [[1, 1], [1]], "square"),
        (FishburnMatrix, matrix([[1, 1]]), "square"),
        (FishburnMatrix, [1], "row 0"),
        (IntervalOrder, [(0, 1), (3, 2)], "interval 2 is empty"),
        (IntervalOrder, [(0, float("nan"))], "interval 1 must be a real number"),
        (IntervalOrder, [(0, 1j)], "real number"),
        (IntervalOrder, [("a", "b")], "real number"),
        (IntervalOrder, [0, 1], "interval 1"),
        (IntervalOrder, None, "expected a poset"),
    ],
    ids=lambda value: repr(value)[:24].split(" at 0x")[0],
)  # fmt: skip
def test_errors_name_the_cause(build, data, message):
    with pytest.raises((ValueError, TypeError), match=message):
        build(data)


@pytest.mark.parametrize("number", [10**4300, -(10**4300)], ids=["positive", "negative"])
@pytest.mark.parametrize(
    "use, message",
    [
        (AscentSequences(3).unrank, r"the rank must be .*, not -?10+\.\.\.0+$"),
        (AscentSequences(3).__getitem__, "the rank must be below|out of range"),
        (AscentSequences, "digits.*limited to 4,300"),
        (lambda k: AscentSequences(3, ascents=k), "digits.*limited"),
        (lambda k: AscentSequences(3, avoiding=[0, k]), "must use the letters from 0 or 1"),
        (lambda k: AscentSequence([0, k]), "position 2 must be between"),
        (lambda k: FishburnPermutation([1, k]), "is missing|values start at 1"),
        (lambda k: StoimenowMatching([(1, k)]), "is missing|points start at 1"),
        (lambda k: FishburnMatrix([[1, 0], [k, 1]]), r"the entry at \(1, 0\)"),
        (lambda k: PAscentSequences(3, p=abs(k) // 10, avoiding="00").list(), "is limited"),
        (lambda k: IntervalOrder([(abs(k), 0)]), "interval 1 is empty"),
        (lambda k: FishburnMatrix(str(ZZ(k))), "digits.*limited"),
    ],
)
def test_numbers_too_long_for_python_to_print(use, message, number):
    with pytest.raises(ValueError, match=message):
        use(number)


JUNK = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 6) | st.integers() | st.floats() | st.binary()
    | st.text() | st.text("0123 ,.;/-[](){}\\\n"),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.integers(), inner, max_size=2),
)  # fmt: skip


@pytest.mark.parametrize("family", FAMILIES)
@given(data=JUNK)
def test_junk_is_an_element_or_a_clear_error(family, data):
    try:
        element = family()(data)
    except (ValueError, TypeError):
        assert data not in family() and data not in family(2)
    else:
        assert data in family(element.size())


def test_a_sequence_equals_its_list_and_its_tuple():
    x = AscentSequence("0102")
    assert x == [0, 1, 0, 2] and x.modified() == x and x in {(0, 1, 0, 2)} and x != (0, 1, 0)
    assert AscentSequence([]) != FishburnPermutation([])


def test_input_is_copied_and_elements_are_immutable():
    letters = [0, 1, 0]
    x = AscentSequence(letters)
    letters[2] = 2
    assert x == [0, 1, 0]
    with pytest.raises(TypeError):
        x[0] = 1
    m = x.to_stoimenow_matching()
    m.arcs().clear()
    assert len(m.arcs()) == 3
