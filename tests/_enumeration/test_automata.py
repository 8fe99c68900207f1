"""Every automaton that applies, through every algorithm, against brute force."""

import random
from collections import Counter
from math import comb, inf

import definitions
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_patterns import patterns_of
from sage.combinat.combinat import catalan_number
from sage.misc.randstate import set_random_seed
from support import p_value

from sage_stoimenow import (
    AscentSequence,
    AscentSequences,
    FishburnPermutations,
    IntervalOrders,
    ModifiedAscentSequences,
    StoimenowMatchings,
)
from sage_stoimenow._bijections import conversions
from sage_stoimenow._enumeration.automata.automaton import census, distribution
from sage_stoimenow._enumeration.automata.by_letter import ByLetter
from sage_stoimenow._enumeration.automata.paths import Paths
from sage_stoimenow._enumeration.states.carried import ASCENTS, SUMMANDS, ZEROS
from sage_stoimenow._enumeration.word_sets import language as languages
from sage_stoimenow._enumeration.word_sets.extent import StateGraph
from sage_stoimenow._enumeration.word_sets.language import route
from sage_stoimenow._enumeration.word_sets.word_set import Span
from sage_stoimenow._support import limits

M, Modified = StoimenowMatchings, ModifiedAscentSequences
# For each family: a test for a pattern, and its names for ascents, zeros and summands.
CASES = {
    M: (
        lambda m, pattern: definitions.arcs_contain(m.arcs(), pattern),
        ["maximal_label", "number_of_initial_openers", "number_of_concatenated_blocks"],
    ),
    IntervalOrders: (
        lambda P, pattern: not P.avoids(pattern),
        ["number_of_levels", "number_of_minimal_elements", "number_of_ordinal_summands"],
    ),
    Modified: (definitions.word_contains, ["number_of_ascents", "number_of_zeros"]),
    AscentSequences: (definitions.word_contains, ["number_of_summands"]),
    FishburnPermutations: (
        definitions.word_contains,
        ["number_of_iascents", "number_of_direct_summands"],
    ),
}
DEFINITIONS = {
    ASCENTS: definitions.ascents,
    ZEROS: lambda x: x.count(0),
    SUMMANDS: lambda x: len(AscentSequence(x).to_poset().ordinal_summands()),
}


@pytest.mark.parametrize("family", CASES)
@settings(max_examples=25)
@given(data=st.data(), statistic=st.sampled_from(list(DEFINITIONS)))
def test_every_automaton_of_a_random_class(family, data, statistic):
    contains, names = CASES[family]
    patterns = data.draw(st.lists(patterns_of(family), min_size=1, max_size=2))
    fixed = data.draw(st.dictionaries(st.sampled_from(names), st.integers(1, 3), max_size=2))

    def members(n):
        elements = (e for e in family(n) if all(getattr(e, k)() == v for k, v in fixed.items()))
        return [e._sequence() for e in elements if not any(contains(e, p) for p in patterns)]

    wanted, language = members(6), family(avoiding=patterns, **fixed)._language
    counts = [*(len(members(n)) for n in range(1, 6)), len(wanted)]
    automata = language.automata()
    if not language.pruning:
        automata.append(ByLetter(language.growth, language.conditions, language.avoidance))
    assert automata
    for automaton in automata:
        assert census(automaton, 6).counts == counts
        listed = [tuple(x) for block in Paths(automaton, 6).blocks() for x in block.tolist()]
        assert sorted(listed) == wanted
        longest = StateGraph(automaton).longest(300)
        if longest is not None:
            later = census(automaton, 10).counts
            assert any(later[-3:]) if longest == inf else not any(later[longest:])
    for automaton in language.automata([statistic]):
        terms = dict(distribution(automaton, 6, 1))
        assert terms == Counter((DEFINITIONS[statistic](x),) for x in wanted)


def test_blocks_of_intervals_and_of_modified_sequences():
    rng = np.random.default_rng(0)
    for block in np.array(definitions.ascent_sequences(7)), np.array([AscentSequences(60)[10**50]]):
        block, order = block.astype(np.int16), rng.permutation(block.shape[1])
        lefts, rights = conversions.block_to_intervals(block)
        assert np.array_equal(
            conversions.block_from_intervals(lefts[:, order], rights[:, order]), block
        )
        modified = np.array([definitions.modified(tuple(x)) for x in block.tolist()])
        assert np.array_equal(conversions.block_from_modified(modified), block)


@pytest.mark.parametrize(
    "family",
    [
        M(6, avoiding="abba"),
        M(6, avoiding="abacbdcd", number_of_concatenated_blocks=2),
        IntervalOrders(6, avoiding="N"),
        Modified(6, avoiding="101"),
    ],
    ids=str,
)
def test_every_sampler_is_uniform(family):
    weights = {e._sequence(): 1 for e in family}
    for automaton in family._language.automata():
        paths, rng = Paths(automaton, 6), random.Random(0)
        assert p_value([paths.sample(rng) for _ in range(10 * len(weights))], weights) > 1e-3


def test_large_samples_follow_the_known_distribution():
    # A matching without nestings is a Dyck path, and its blocks are the returns of the path.
    n, samples = 36, 300
    returns = {k: k * comb(2 * n - k, n) // (2 * n - k) for k in range(1, n + 1)}
    assert sum(returns.values()) == catalan_number(n) > 2**63
    F = M(n, avoiding="abba")
    set_random_seed(0)
    found = [F.random_element() for _ in range(samples)]
    assert not any(m.number_of_nestings() for m in found) and len(set(found)) == samples
    assert p_value([m.number_of_concatenated_blocks() for m in found], returns) > 1e-3
    assert M(n, avoiding="abba").distribution("number_of_concatenated_blocks").dict() == returns
    assert F.subset(number_of_initial_openers=3).cardinality() == returns[3]


def test_a_seed_gives_one_sample_whatever_was_asked_before():
    F, samples = M(10, avoiding="abacbdcd"), set()
    for before in F.is_empty, F.cardinality, lambda: F[5]:
        languages._route_with_tables.cache_clear()
        before()
        set_random_seed(1)
        samples.add(F.random_element())
    assert len(samples) == 1


def test_modified_sequences_are_sampled_by_value():
    F = Modified(17, avoiding="101")
    assert F.random_element().avoids("101") and F._word_set()._paths.count == F.cardinality()


@pytest.mark.parametrize("reverse", [False, True])
def test_a_walk_changes_from_the_search_to_the_list(reverse):
    words = route(M(avoiding="abba")._language, 8)
    wanted = [m._sequence() for m in M(8) if not m.number_of_nestings()]
    assert list(words.words(Span(reverse=reverse))) == (wanted[::-1] if reverse else wanted)
    assert words._members is not None
    words = route(M(avoiding="abba")._language, 8)
    assert list(words.words(Span(wanted[100], wanted[1200]))) == wanted[100:1200]


def test_classes_without_an_automaton_are_searched(monkeypatch):
    F = M(7, avoiding="abba", primitive=True)
    assert not F._language.automata()
    wanted = [m for m in M(7, primitive=True) if not m.number_of_nestings()]
    assert F.map_reduce(lambda m: [m], pieces=2) == wanted and F._word_set().at_most(10**6) is None
    assert F.list() == wanted
    monkeypatch.setattr(limits, "STATES", limits.STATES._replace(most=2))
    words = route(M(avoiding="abba")._language, 6)
    assert words.count() == 132 and words._automaton is None
