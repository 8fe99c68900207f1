"""Pattern avoidance, against brute force."""

from functools import cache
from itertools import product

import definitions
import pytest
from hypothesis import given
from hypothesis import strategies as st
from published import oeis
from random_patterns import patterns_of
from sage.combinat.combinat import catalan_number
from sage.combinat.perfect_matching import PerfectMatching, PerfectMatchings
from support import check_class, sequences

from sage_stoimenow import (
    AscentSequence,
    AscentSequences,
    DescentSequences,
    FishburnMatrices,
    FishburnPermutations,
    IntervalOrders,
    StoimenowMatching,
    StoimenowMatchings,
    WeakAscentSequences,
    insist,
)
from sage_stoimenow._enumeration.word_sets.language import route
from sage_stoimenow._support import limits

WORDS = patterns_of(AscentSequences, 1, 5)
LONGER_WORDS = patterns_of(AscentSequences, 3, 5)
PERMUTATIONS = patterns_of(FishburnPermutations, 1, 5)
MATCHINGS = patterns_of(StoimenowMatchings, 1, 4)


@given(
    st.lists(WORDS | LONGER_WORDS, min_size=1, max_size=3),
    st.sampled_from([0, 1, 5, 6, 7, 7]),
    st.fixed_dictionaries(
        {},
        optional={
            "ascents": st.integers(0, 4),
            "primitive": st.booleans(),
            "self_modified": st.booleans(),
        },
    ),
)
def test_random_classes_of_sequences(patterns, n, conditions):
    whole = AscentSequences(n, **conditions)
    wanted = [x for x in whole if not any(definitions.word_contains(x, p) for p in patterns)]
    check_class(AscentSequences(n, avoiding=patterns, **conditions), wanted, whole)


@pytest.mark.long
def test_every_short_pattern_under_every_condition():
    n = 7
    patterns = {definitions.reduced(w) for k in (1, 2, 3, 4) for w in product(range(k), repeat=k)}
    for pattern in patterns:
        avoiders = {
            x for x in definitions.ascent_sequences(n) if not definitions.word_contains(x, pattern)
        }
        for k, primitive, self_modified in product([None, 3], [False, True], [False, True]):
            conditions = {"ascents": k, "primitive": primitive, "self_modified": self_modified}
            wanted = avoiders.intersection(map(tuple, AscentSequences(n, **conditions)))
            assert AscentSequences(n, avoiding=[pattern], **conditions).cardinality() == len(wanted)


@given(st.lists(PERMUTATIONS, min_size=1, max_size=3), st.sampled_from([0, 3, 6, 6]))
@pytest.mark.long
@pytest.mark.filterwarnings("ignore:.*1 occurs in every permutation")
def test_random_classes_of_permutations(patterns, n):
    whole = FishburnPermutations(n)
    wanted = [p for p in whole if all(p.to_permutation().avoids(q) for q in patterns)]
    check_class(FishburnPermutations(n, avoiding=patterns), wanted, whole)


@given(st.lists(MATCHINGS, min_size=1, max_size=3), st.sampled_from([0, 3, 6, 6]))
def test_random_classes_of_matchings(patterns, n):
    whole = StoimenowMatchings(n)
    wanted = [m for m in whole if not any(definitions.arcs_contain(m.arcs(), q) for q in patterns)]
    check_class(StoimenowMatchings(n, avoiding=patterns), wanted, whole)


@pytest.mark.long
def test_matchings_can_avoid_what_their_prefix_contains(monkeypatch):
    monkeypatch.setattr(
        "sage_stoimenow._enumeration.word_sets.searched._LISTED_PER_STEP", -1
    )  # search only
    rescued = 0
    for pattern in PerfectMatchings(6).list() + StoimenowMatchings(4).list():
        wanted = [m for m in StoimenowMatchings(7) if m.avoids(pattern)]
        assert list(iter(StoimenowMatchings(7, avoiding=[pattern]))) == wanted
        rescued += sum(not m.remove_arc()[0].avoids(pattern) for m in wanted)
    assert rescued


@given(sequences(19), WORDS, PERMUTATIONS, MATCHINGS)
def test_avoids(letters, word, permutation, matching):
    x = AscentSequence(letters)
    p, m = x.to_fishburn_permutation(), x.to_stoimenow_matching()
    assert x.avoids(word) != definitions.word_contains(letters, word)
    assert p.avoids(permutation) != definitions.word_contains(p, permutation)
    assert m.avoids(matching) != definitions.arcs_contain(m.arcs(), matching)


def test_lambda_takes_3412_avoiders_onto_201_avoiders():
    images = [p.to_ascent_sequence() for p in FishburnPermutations(8, avoiding="3412")]
    assert images == AscentSequences(8, avoiding="201").list()


@pytest.mark.parametrize("k", [2, 3, 4, 5])
def test_sorting_multiplicities_changes_no_count_or_rank(k):
    # The second pattern forbids nothing more, but selects the recurrence that does not sort.
    fast, plain = (AscentSequences(13, avoiding=p) for p in ([[0] * k], [[0] * k, [0] * k + [1]]))
    assert fast._word_set()._by_letter.rearranges and not plain._word_set()._by_letter.rearranges
    total = plain.cardinality()
    assert fast.cardinality() == total
    assert fast[:: total // 20 + 1] == plain[:: total // 20 + 1]


def test_five_patterns_have_catalan_many_avoiders():
    patterns, survivors = StoimenowMatchings(4).list(), {}
    for n in range(5, 10):
        catalan = catalan_number(n)
        patterns = [
            p for p in patterns if StoimenowMatchings(n, avoiding=p).cardinality() == catalan
        ]
        survivors[n] = len(patterns)
    assert [survivors[n] for n in (6, 7, 8, 9)] == [9, 5, 5, 5]


def test_dead_ends_are_not_explored_again_and_again():
    x = AscentSequences(24, avoiding="000", ascents=11).first()
    assert x == [k // 2 for k in range(24)]
    assert AscentSequences(24, avoiding="000", ascents=10).is_empty()
    assert StoimenowMatchings(40, avoiding="3412").list() == [StoimenowMatchings(40).last()]
    assert StoimenowMatchings(30, avoiding="456123").first().avoids("456123")


def test_one_pattern_needs_no_list():
    assert AscentSequences(4, avoiding=[0, 0, 0]) is AscentSequences(4, avoiding=["000"])
    one = StoimenowMatchings(4, avoiding=["3412"])
    for form in "3412", [3, 4, 1, 2], StoimenowMatching("3412"), PerfectMatching([3, 4, 1, 2]):
        assert StoimenowMatchings(4, avoiding=form) is one


@pytest.mark.parametrize(
    "family, patterns, message",
    [
        (AscentSequences, [201, 210], "skipping none"),
        (AscentSequences, ["02"], "skipping none"),
        (AscentSequences, 21, "list of patterns"),
        (AscentSequences, {0, 1}, "no order"),
        (AscentSequences, [[]], "empty"),
        (FishburnPermutations, ["130"], "missing"),
        (StoimenowMatchings, [(1, 3), (2, 5)], "as one pattern: the point 4 is missing"),
        (FishburnMatrices, ["12"], "no patterns"),
        (IntervalOrders, ["12"], "interval 1"),
        (FishburnPermutations, ["1-12"], "repeated"),
        (AscentSequences, ["0-2"], "skipping none"),
    ],
)
def test_bad_patterns(family, patterns, message):
    with pytest.raises((ValueError, TypeError), match=message):
        family(4, avoiding=patterns)


def test_too_many_states(monkeypatch):
    words = route(AscentSequences(avoiding="110")._language, 14)
    with monkeypatch.context() as patch:
        patch.setattr(limits, "STATES", limits.STATES._replace(most=50))
        with pytest.raises(ValueError, match="merged prefixes"):
            words.count()
    assert words.count() == oeis("A202060")[14]


@pytest.mark.long
def test_a_hopeless_count_is_refused_from_its_first_layers(monkeypatch):
    for work in "cardinality", "cardinality", "random_element":  # the tables kept must not hide it
        with pytest.raises(ValueError, match=r"estimated.*a minute reaches size \d+ or so.*insist"):
            getattr(AscentSequences(40, avoiding="1302"), work)()
    monkeypatch.setattr(limits, "STATES", limits.STATES._replace(most=20))
    with insist():
        assert AscentSequences(13, avoiding="110").cardinality() == oeis("A202060")[13]


def test_long_words_are_searched_in_few_steps(monkeypatch):
    monkeypatch.setattr(limits, "STEPS", limits.STEPS._replace(most=20_000))
    x = AscentSequence(range(2000))
    for pattern in "0132", "1302", "0213", "01243", "0122":
        assert x.avoids(pattern)
    assert x.to_stoimenow_matching().avoids("aabbcdcd") and not x.avoids(range(500))
    monkeypatch.setattr(limits, "STEPS", limits.STEPS._replace(most=1))
    x = AscentSequence(range(10_000))
    with pytest.raises(ValueError, match="steps in a pattern search"):
        x.avoids("01243")
    with insist():
        assert x.avoids("01243")


@pytest.mark.parametrize(
    "family, pattern, length",
    [
        (AscentSequences, "000", 9),
        (AscentSequences, "0000", 6),
        (WeakAscentSequences, "000", 6),
        (DescentSequences, "0000", 9),
    ],
)
def test_sorting_the_multiplicities_keeps_the_completions(family, pattern, length):
    automaton = family(avoiding=pattern)._language.by_letter()

    def children(state):
        return [child for _, child in automaton.moves(state, 9)]

    @cache
    def completions(state, left):
        return sum(completions(child, left - 1) for child in children(state)) if left else 1

    states = {automaton.start}
    for _ in range(length):
        states = {child for state in states for child in children(state)}
    changed = [state for state in states if automaton.standard(state)[0] != state[0]]
    assert len(changed) > 10
    assert all(completions(s, 4) == completions(automaton.standard(s), 4) for s in changed)
