"""Text as people paste it, and input that could mean two things."""

import textwrap
import warnings

import numpy as np
import pytest
from hypothesis import given
from sage.combinat.posets.posets import Poset
from sage.combinat.words.word import Word
from sage.graphs.digraph import DiGraph
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.typeset.unicode_art import unicode_art
from support import FAMILIES, sequences

from sage_stoimenow import (
    AscentSequence,
    AscentSequences,
    FishburnMatrix,
    FishburnPermutation,
    FishburnPermutations,
    IntervalOrder,
    StoimenowMatching,
    StoimenowMatchings,
)


@pytest.mark.parametrize(
    "text",
    [
        r"\mathtt{0102}", r"$\texttt{0102}$.", r"\((0,1,0,2)\)", r"\[ 0102 \]", "x = 0102",
        r"$\hat{x} = (0,1,0,2)$", r"x_1 := 0 1 0 2", r"\Psi'(\pi) = 0102", "01:  [ . 1 . 2 ]",
        repr(np.array([0, 1, 0, 2])), repr(np.array([0, 1, 0, 2], np.int8)), "[0 1\n 0 2]",
        "0, 1,\n0, 2", "0102;", "0102\n$",
    ],
)  # fmt: skip
def test_sequences(text):
    assert AscentSequence(text) == [0, 1, 0, 2]


@pytest.mark.parametrize(
    "text",
    ["1-3, 2-4", "{3–1 4–2}", "1--3; 2--4", "abab", "b a b a", "1212", "2 1 2 1", "1 3\n2 4"],
)
def test_matchings(text):
    assert StoimenowMatching(text).arcs() == [(1, 3), (2, 4)]


@pytest.mark.parametrize(
    "text",
    [
        str(latex(matrix([[1, 0, 2], [0, 3, 0], [0, 0, 1]]))),
        r"\begin{pmatrix} 1 & & 2 \\ & 3 \\ & & 1 \end{pmatrix}",
        r"\begin{bmatrix} 1 & \cdot & 2 \\ \cdot&3&\cdot\\ \cdot & \cdot & 1 \\ \end{bmatrix}",
        "1,,2\n,3,\n,,1", "1\t\t2\n\t3\t\n\t\t1", "1 0 2\n  3 0\n    1", "1 · 2; · 3 ·; · · 1",
        repr(np.array([[1, 0, 2], [0, 3, 0], [0, 0, 1]])),
    ],
)  # fmt: skip
def test_matrices(text):
    assert FishburnMatrix(text).dict() == {(0, 0): 1, (0, 2): 2, (1, 1): 3, (2, 2): 1}


@pytest.mark.parametrize("family", FAMILIES)
@given(x=sequences(45))
def test_whatever_is_printed_reads_back(family, x):
    element = family()(AscentSequence(x))
    assert family()(repr(element)) == family()(element._formula()) == element


@given(sequences(8).filter(len))
def test_what_sage_prints_reads_back(x):
    m, M = StoimenowMatching(AscentSequence(x)), FishburnMatrix(AscentSequence(x))
    assert StoimenowMatching(m.to_permutation().cycle_string()) == m
    assert FishburnMatrix(str(unicode_art(M))) == M


@pytest.mark.parametrize("letters", [[0, 1] * 75, [0] * 150, list(range(150))])
def test_a_long_word_may_wrap(letters):
    for width in 40, 72, 80:
        assert AscentSequence(textwrap.fill(" ".join(map(str, letters)), width)) == letters
        assert AscentSequence(textwrap.fill(str(letters), width)) == letters


@pytest.mark.parametrize(
    "build, data, message",
    [
        (AscentSequence, "0 0 0\n0 0 1", "as 2 objects.* or as one run of 6"),
        (AscentSequence, "[0 0 0; 0 0 1]", "as 2 objects"),
        (AscentSequence, "0,1\r\n0,1,2", "as 2 objects"),
        (FishburnPermutation, "1 2\n2 1", "as 2 objects"),
        (StoimenowMatching, "3 4\n1 2", r"arcs \[\(3, 4\), \(1, 2\)\] or as the involution"),
        (StoimenowMatching, "abca", "'b' occurs at"),
        (StoimenowMatching, "0101", "points start at 1"),
        (FishburnPermutation, Poset({3: [2], 2: [1]}), r"IntervalOrder\(poset\)"),
        (AscentSequence, Poset({0: [], 1: []}), r"IntervalOrder\(poset\)"),
        (StoimenowMatching, Poset({(1, 2): [], (3, 4): []}), r"IntervalOrder\(poset\)"),
        (FishburnPermutation, DiGraph({2: [1]}), r"Poset\(digraph\)"),
        (IntervalOrder, matrix([[1, 1], [0, 1]]), r"FishburnMatrix\(matrix\)"),
        (StoimenowMatching, matrix([[1, 1], [0, 1]]), r"FishburnMatrix\(matrix\)"),
        (AscentSequence, "1213", "numbered from 1"),
        (FishburnPermutation, "021", "numbered from 0"),
        (StoimenowMatching, "2301", "numbered from 0"),
        (FishburnMatrix, "1 1\n1", "square"),
        (FishburnMatrix, "1.0", "not 1.0"),
        (lambda p: AscentSequences(5, avoiding=p), "0 1-0", "cannot read"),
        (FishburnMatrix, "1 1\n (1", r"not '\(1'"),
        (FishburnMatrix, "{(0, 0): 1, (0, 0): 2}", "twice"),
        (AscentSequence, r"x = \mathtt{01?}", r"'\?\}' at character 15"),
        (lambda p: FishburnPermutations(5, avoiding=p), [123], "write it as '123'"),
        (lambda p: AscentSequences(5, avoiding=p), "1 0 1; 0 2 2", "skipping none"),
    ],
    ids=lambda value: repr(value)[:24].split(" at 0x")[0],
)
def test_doubtful_input_names_the_readings(build, data, message):
    with pytest.raises((TypeError, ValueError), match=message):
        build(data)


def test_matrices_that_can_only_be_lists_of_pairs():
    assert IntervalOrder(matrix([[0, 1], [2, 3], [4, 5]])).height() == 3


@pytest.mark.parametrize(
    "text",
    ["1 0 1; 1 1 0", "1 0 1\n1 1 0", "101, 110", "{101, 110}", "101 110", "(1,0,1), (1,1,0)"],
)
def test_several_patterns_in_one_text(text):
    assert AscentSequences(6, avoiding=text) is AscentSequences(6, avoiding=["101", "110"])
    assert AscentSequences(6, avoiding=text).cardinality() == 89
    assert not AscentSequence("0110").avoids(text) and not AscentSequence("0101").avoids(text)


def test_one_pattern_in_pieces():
    for pattern in Word("101"), Word([1, 0, 1]), list("101"), "1, 0, 1", "1;0;1", "101;":
        assert AscentSequences(6, avoiding=pattern).cardinality() == 132
    assert AscentSequences(avoiding="0, 0,\n1, 1") is AscentSequences(avoiding="0011")
    crossing = StoimenowMatchings(4, avoiding="3412")
    for text in "(1,3)(2,4)", "(1,3);(2,4)", "1-3, 2-4", "abab":
        assert StoimenowMatchings(4, avoiding=text) is crossing


def test_numbers_that_lost_their_zeros_are_warned_of():
    for numbers, pattern, count in ([0], "0", 0), ([0, 1], "01", 1):
        with pytest.warns(UserWarning, match=f"the one pattern '{pattern}'") as seen:
            assert AscentSequences(6, avoiding=numbers).cardinality() == count
        assert seen[0].filename == __file__
    with pytest.warns(UserWarning, match="the one pattern '01'"):
        assert AscentSequence("0000").avoids([0, 1])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        AscentSequences(6, avoiding=[[0, 1]]), AscentSequences(6, avoiding=[0, 0, 0])
        FishburnPermutations(6, avoiding=[2, 1]), AscentSequence("0000").avoids((0, 1))


def test_tables_from_a_spreadsheet():
    assert FishburnMatrix("1;2\r\n0;1") == FishburnMatrix("1;2\n;1\n") == FishburnMatrix("1 2; 0 1")
    assert StoimenowMatching("1;3\r\n2;5\r\n4;6").arcs() == [(1, 3), (2, 5), (4, 6)]
    for text in "0,1\r\n2,3\r\n", "0;1\n2;3", "0\t1\n2\t3", "0 1; 2 3", "[[0,\n1], [2, 3]]":
        assert IntervalOrder(text).intervals() == [(0, 0), (1, 1)]
    for decimal_commas in "0,5;1,5", "0,5;1,5\r\n2,5;3,5":
        with pytest.raises(TypeError, match="pair"):
            IntervalOrder(decimal_commas)


def test_full_width_and_invisible_characters():
    assert AscentSequence("［０，１，０］") == AscentSequence("0\u200b1\u00ad0") == [0, 1, 0]
    assert FishburnMatrix("[1\u200b2]").size() == 12


def test_an_error_quotes_the_users_own_text():
    with pytest.raises(ValueError, match="""cannot read '"0102"' at character 1"""):
        AscentSequence('"0102"')


def test_words_in_a_list_are_no_letters():
    with pytest.raises(TypeError, match="not '000'"):
        AscentSequence(["000", "001"])
