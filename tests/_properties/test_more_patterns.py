"""Vincular and poset patterns, occurrences, Wilf classes, and the second route for matchings."""

from itertools import combinations, product

import definitions
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_patterns import in_blocks, patterns_of
from sage.combinat.combinat import bell_number, catalan_number
from sage.combinat.posets.poset_examples import Posets
from sage.combinat.posets.posets import Poset
from sage.misc.persist import dumps, loads
from sage.misc.sage_eval import sage_eval
from sage.misc.sage_input import sage_input
from sage.rings.infinity import infinity
from support import check_class, sequences

from sage_stoimenow import (
    AscentSequence,
    AscentSequences,
    DescentSequences,
    DifferenceAscentSequences,
    FishburnPermutations,
    IntervalOrders,
    ModifiedAscentSequences,
    StoimenowMatchings,
    VincularPattern,
    WeakAscentSequences,
)
from sage_stoimenow._enumeration.automata.automaton import census
from sage_stoimenow._enumeration.automata.by_value import ByValue
from sage_stoimenow._enumeration.word_sets.word_set import ALL

POSETS = [P for k in range(1, 6) for P in Posets(k)]
THREE_PLUS_ONE = Poset({0: [1], 1: [2], 3: []})
MATCHINGS = patterns_of(StoimenowMatchings)
WORDS = patterns_of(AscentSequences).flatmap(in_blocks)
PERMUTATIONS = patterns_of(FishburnPermutations).flatmap(in_blocks)


def places(word, blocks):
    letters = tuple(v for block in blocks for v in block)
    tied = [k > 0 for block in blocks for k in range(len(block))]
    return [
        c
        for c in combinations(range(len(word)), len(letters))
        if all(c[k - 1] + 1 == c[k] for k in range(len(c)) if tied[k])
        and definitions.reduced([word[j] for j in c]) == letters
    ]


@pytest.mark.parametrize(
    "family, patterns",
    [
        (AscentSequences, WORDS),
        (WeakAscentSequences, WORDS),
        (DescentSequences, WORDS),
        (lambda n, **more: DifferenceAscentSequences(n, d=2, **more), WORDS),
        (ModifiedAscentSequences, WORDS),
        (FishburnPermutations, PERMUTATIONS),
    ],
)
@settings(max_examples=25)
@given(data=st.data(), primitive=st.booleans())
def test_random_vincular_classes(family, patterns, data, primitive):
    chosen = data.draw(st.lists(patterns, min_size=1, max_size=3))
    whole = family(6, primitive=primitive)
    wanted = [x for x in whole if not any(places(x._data, blocks) for blocks in chosen)]
    check_class(
        family(6, primitive=primitive, avoiding=list(map(VincularPattern, chosen))), wanted, whole
    )


@settings(max_examples=25)
@given(st.lists(st.sampled_from(POSETS[3:]), min_size=1, max_size=2), st.booleans())
def test_random_classes_of_orders(posets, primitive):
    whole = IntervalOrders(5 + primitive, primitive=primitive)
    wanted = [P for P in whole if not any(map(P.to_poset().has_isomorphic_subposet, posets))]
    check_class(whole.subset(avoiding=posets), wanted, whole)


@given(sequences(9), WORDS, PERMUTATIONS, MATCHINGS, st.sampled_from(POSETS))
def test_occurrences(letters, word, permutation, matching, poset):
    x = AscentSequence(letters)
    p, m, P = x.to_fishburn_permutation(), x.to_stoimenow_matching(), x.to_interval_order()
    assert x.occurrences(VincularPattern(word)) == places(letters, word)
    assert p.occurrences(VincularPattern(permutation)) == places(p, permutation)
    arcs = [c for c in combinations(m, len(matching)) if definitions.arcs_contain(c, matching)]
    assert m.occurrences(matching) == arcs and m.number_of_occurrences(matching) == len(arcs)
    host = P.to_poset()
    subsets = (
        {tuple(sorted(s)) for s in host.isomorphic_subposets_iterator(poset)} if letters else ()
    )
    assert P.occurrences(poset) == sorted(subsets) and P.avoids(poset) == (not subsets)


@settings(max_examples=25)
@given(st.lists(MATCHINGS, min_size=1, max_size=3))
@pytest.mark.long
def test_matchings_are_counted_as_they_are_searched(patterns):
    family = StoimenowMatchings(7, avoiding=patterns)
    found = sum(map(bool, family._word_set()._search.walk(ALL)))
    assert family.cardinality() == found == StoimenowMatchings(avoiding=patterns).counts(10)[7]


@pytest.mark.long
def test_semiorders():
    assert IntervalOrders(avoiding=THREE_PLUS_ONE).counts(20) == list(
        map(catalan_number, range(21))
    )
    assert IntervalOrders(5, avoiding=[Poset({0: [1], 2: [3]})]) is IntervalOrders(5)
    assert (
        IntervalOrders(avoiding=[Posets.ChainPoset(2), Posets.AntichainPoset(8)]).cardinality() == 8
    )


def test_the_bell_classes_of_modified_sequences():
    for pattern in "212", "1212", "2132", "2213", "2231", "2321":
        assert ModifiedAscentSequences(avoiding=pattern).counts(10) == list(
            map(bell_number, range(11))
        )


def test_permutations_against_sequences():
    assert FishburnPermutations(avoiding="3412").counts(30) == AscentSequences(
        avoiding="201"
    ).counts(30)
    assert FishburnPermutations(avoiding="1342").counts(30) == AscentSequences(
        avoiding="201, 210"
    ).counts(30)
    # Sorting positions by letter, ties backwards, turns the weakly falling triples into 321.
    falling = ModifiedAscentSequences(avoiding=["000", "100", "110", "210"])
    assert FishburnPermutations(avoiding="321").counts(20) == falling.counts(20)
    rising = ModifiedAscentSequences(avoiding="0123")
    assert FishburnPermutations(avoiding="1234").counts(16) == rising.counts(16)


def test_notations():
    C = AscentSequences(5, avoiding=["12-0", "0-1-1"])
    for form in "23–1, 011", "12--0; 011", [[0, 1, 1], VincularPattern([[1, 2], [0]])]:
        assert AscentSequences(5, avoiding=form) is C
    assert str(C) == "Ascent sequences of length 5 avoiding [0, 1, 1], 12-0"
    assert VincularPattern("012") == VincularPattern([1, 2, 3]) != VincularPattern("0-12")
    for F in (
        C,
        FishburnPermutations(avoiding=VincularPattern("012")),
        IntervalOrders(avoiding=THREE_PLUS_ONE),
    ):
        assert loads(dumps(F)) is F is sage_eval(sage_input(F))
    assert FishburnPermutations(avoiding="12-3").cardinality() == infinity


def test_modified_sequences_by_value_for_every_short_pattern():
    for k in 1, 2, 3, 4:
        for pattern in {definitions.reduced(w) for w in product(range(k), repeat=k)}:
            wanted = ModifiedAscentSequences(avoiding=[pattern]).counts(8)[1:]
            assert census(ByValue((pattern,)), 8).counts == wanted, pattern


@given(st.lists(patterns_of(ModifiedAscentSequences, 3, 5), min_size=1, max_size=3))
def test_modified_sequences_by_value_and_by_position(patterns):
    wanted = ModifiedAscentSequences(avoiding=patterns).counts(8)[1:]
    assert census(ByValue(tuple(patterns)), 8).counts == wanted
