"""Inversion sequences against brute force and Sage's permutations."""

import operator
import random
from itertools import combinations, product
from math import factorial

import definitions
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_patterns import patterns_of
from sage.combinat.permutation import Permutation, Permutations
from sage.combinat.set_partition import SetPartitions
from support import check_class, p_value

from sage_stoimenow import (
    AscentSequence,
    AscentSequences,
    DifferenceAscentSequences,
    InversionSequence,
    InversionSequences,
)
from sage_stoimenow._enumeration.automata.automaton import census
from sage_stoimenow._enumeration.automata.by_row import ByRow
from sage_stoimenow._enumeration.automata.paths import Paths

SHORT = sorted({definitions.reduced(word) for word in product(range(3), repeat=3)})
RELATIONS = {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}
RELATIONS |= {"=": operator.eq, "!=": operator.ne, "-": lambda a, b: True}


def words(n, patterns=()):
    every = product(*map(range, range(1, n + 1)))
    return [x for x in every if not any(definitions.word_contains(x, p) for p in patterns)]


@pytest.mark.parametrize("n", range(7))
def test_the_whole_family(n):
    check_class(InversionSequences(n), words(n), InversionSequences(n))


def test_large_ranks_are_the_factorial_number_system():
    e = InversionSequences(60).unrank(10**70)
    assert sum(letter * factorial(60) // factorial(k) for k, letter in enumerate(e, 1)) == 10**70
    assert InversionSequence(range(3000)).number_of_ascents() == 2999


@settings(max_examples=40)
@given(st.lists(patterns_of(InversionSequences, least=1), min_size=1, max_size=3, unique=True))
def test_random_classes_by_letter_and_by_row(patterns):
    wanted = words(6, patterns)
    check_class(
        InversionSequences(6, avoiding=["".join(map(str, p)) for p in patterns]),
        wanted,
        InversionSequences(6),
    )
    paths = Paths(ByRow(tuple(patterns)), 6)
    assert sorted(tuple(row) for block in paths.blocks() for row in block.tolist()) == wanted


@pytest.mark.parametrize("pattern", SHORT, ids=str)
def test_both_automata_agree_further_on(pattern):
    C = InversionSequences(avoiding=pattern)
    assert C.counts(10)[1:] == census(ByRow((pattern,)), 10).counts
    assert C.counts(6) == [len(words(n, [pattern])) for n in range(7)]


def test_samples_by_row_are_uniform():
    paths, rng = Paths(ByRow(((1, 0, 2),)), 5), random.Random(0)
    samples = [paths.sample(rng) for _ in range(1500)]
    assert p_value(samples, dict.fromkeys(words(5, [(1, 0, 2)]), 1)) > 1e-3
    assert InversionSequences(25, avoiding="110").random_element().avoids("110")


def test_a_hopeless_count_by_row_is_refused_at_once():
    with pytest.raises(ValueError, match="row by row is limited.*estimated"):
        InversionSequences(200, avoiding="2102").cardinality()  # it has no rule


def test_a_large_d_gives_the_same_words_at_the_same_speed():
    for d, n in product(range(1, 7), range(3, 8)):
        grown = definitions.grown(n, lambda a, b, d=d: b > a - d)
        wanted = [x for x in grown if not definitions.word_contains(x, (0, 1, 1))]
        assert DifferenceAscentSequences(n, d=d, avoiding="011").list() == wanted
    bell = SetPartitions(60).cardinality()
    assert DifferenceAscentSequences(60, d=60, avoiding="011").cardinality() == bell


def test_every_triple_of_relations():
    every = words(5)
    for names in product(RELATIONS, repeat=3):
        first, second, third = map(RELATIONS.get, names)
        wanted = [
            x
            for x in every
            if not any(
                first(a, b) and second(b, c) and third(a, c) for a, b, c in combinations(x, 3)
            )
        ]
        F = InversionSequences(5, avoiding=names)
        assert F.list() == wanted and F is InversionSequences(5, avoiding=f"({', '.join(names)})")


@pytest.mark.parametrize(
    "text",
    [
        r"$(\geq,\neq,>)$",
        "(≥, ≠, >)",
        r"\left({\ge},{\ne},{>}\right).",
        ">= != >",
        "['>=','!=','>']",
    ],
)
def test_triples_as_people_type_them(text):
    assert InversionSequences(avoiding=text) is InversionSequences(avoiding="110, 201, 210")


@pytest.mark.parametrize("data", ["(>,<)", "(>,=>,<)", (">", "<"), {">", "<", "-"}, ">,<,-,>,<,-"])
def test_what_is_no_triple(data):
    with pytest.raises((TypeError, ValueError), match="triple of relations"):
        InversionSequences(avoiding=data)


@pytest.mark.parametrize("code", ["lehmer_cocode", "lehmer_code", "inversion_vector", "major_code"])
def test_codes_are_bijections(code):
    for n in range(6):
        F = InversionSequences(n)
        images = [e.to_permutation(code) for e in F]
        assert sorted(images) == Permutations(n).list()
        assert [F.from_permutation(p, code) for p in images] == F.list()
    sage = list(getattr(images[77], f"to_{code}")())
    assert F[77] == (sage if code == "lehmer_cocode" else sage[::-1])


def test_the_default_code_takes_ascents_to_descents():
    for e in InversionSequences(6):
        p = e.to_permutation()
        assert e == [sum(v > p[i] for v in p[:i]) for i in range(6)] and e.ascents() == p.descents()


def test_a_permutation_needs_a_code():
    with pytest.raises(TypeError, match="from_permutation"):
        InversionSequence(Permutation([2, 1]))
    with pytest.raises(ValueError, match="the codes are 'lehmer_cocode'"):
        InversionSequence("01").to_permutation("lehmer")
    with pytest.raises(ValueError, match="its size is 2, not 3"):
        InversionSequences(3).from_permutation("21")


@pytest.mark.parametrize("family", [AscentSequences, InversionSequences])
def test_restricted_growth_functions_are_the_set_partitions(family):
    for n in range(7):
        F = family(n, is_restricted_growth_function=True)
        assert F.list() == [x for x in family(n) if x.is_restricted_growth_function()]
        partitions = [x.to_set_partition() for x in F]
        assert len(partitions) == len(set(partitions)) and set(partitions) == set(SetPartitions(n))
    G = family(7, avoiding="000", is_restricted_growth_function=True)
    check_class(G, [x for x in family(7, avoiding="000") if x.is_restricted_growth_function()], G)
    with pytest.raises(ValueError, match="letter 3 at position 5 comes before any 2"):
        AscentSequence("01013").to_set_partition()
