"""Proofs with an integer label, against published functions and against the engine's counts."""

from collections import Counter
from itertools import product

import definitions
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_patterns import patterns_of
from sage.rings.integer_ring import ZZ

from sage_stoimenow import (
    AscentSequences,
    DescentSequences,
    InversionSequences,
    PAscentSequences,
    WeakAscentSequences,
)
from sage_stoimenow._enumeration.succession import futures
from sage_stoimenow._enumeration.succession.labelled import Action, counter_rules
from sage_stoimenow._enumeration.succession.passages import solved_with_counter

z = ZZ["z"].gen()
CLASSES = [AscentSequences(), WeakAscentSequences(), DescentSequences(), InversionSequences()]
CLASSES.append(PAscentSequences(p=2))


@pytest.mark.parametrize(
    "C, function",
    [
        # Duncan and Steingrimsson, arXiv:1109.3641
        (AscentSequences(avoiding="001"), (1 - z) / (1 - 2 * z)),
        (AscentSequences(avoiding="102"), 1 + (z / (1 - 3 * z) + z / (1 - z)) / 2),
        (AscentSequences(avoiding="0112"), 1 + (z / (1 - 3 * z) + z / (1 - z)) / 2),
        # A080937, and the Fibonacci numbers of odd index
        (AscentSequences(avoiding="0123"), (1 - 4 * z + 3 * z**2) / (1 - 5 * z + 6 * z**2 - z**3)),
        (InversionSequences(avoiding="012"), (1 - 2 * z) / (1 - 3 * z + z**2)),
    ],
    ids=str,
)
def test_published_functions(C, function):
    assert C._language.proof() is None and C.generating_function() == function
    assert C.guess().is_proved() and C.counts(1000)[:41] == C.counts(40)


def run(rules, n):
    """The counts by following the counter itself."""
    counts, waiting = [0] * (n + 1), Counter({(0, 0): 1})
    for size in range(n + 1):
        later = Counter()
        while waiting:
            state, height = key = max(waiting, key=lambda key: key[::-1])
            ways = waiting.pop(key)
            counts[size] += ways * (state == 1)
            for action, target in rules[state]:
                if action is Action.LETTER:
                    later[target, height] += ways
                elif action is not (Action.ZERO if height else Action.DOWN):
                    waiting[target, height + (action is Action.UP) - (action is Action.DOWN)] += (
                        ways
                    )
        waiting = later
    return counts


@settings(max_examples=40)
@given(
    st.sampled_from(CLASSES),
    st.sampled_from([(0, 0, 1), (1, 0, 2), (0, 2, 1), (1, 0, 1), (0, 1, 2), (0, 1, 2, 3)]),
    st.lists(patterns_of(AscentSequences, least=3), max_size=1),
    st.booleans(),
)
def test_random_classes_beyond_the_letters_that_are_kept(whole, first, more, gaps):
    patterns = (first, *more)
    gaps = gaps and max(map(len, patterns)) == 3
    if rules := counter_rules(whole._growth, patterns, gaps, 120):
        counts = whole.subset(avoiding=patterns).counts(22 if gaps else 14)
        assert run(rules, len(counts) - 1) == counts
        function = solved_with_counter(rules)
        assert function is None or function.terms(len(counts) - 1) == counts


def test_an_algebraic_class_is_never_called_rational():
    rules = counter_rules(AscentSequences()._growth, ((0, 2, 1),), False, 100)
    assert run(rules, 6) == [1, 1, 2, 5, 14, 42, 132] and solved_with_counter(rules) is None


@pytest.mark.parametrize("gaps, change", list(product([False, True], [-1, 0, 1])))
def test_a_packed_word_looks_the_same(gaps, change):
    def look(word, stop):
        inside = sorted({1, stop, *(v for v in word if 1 < v < stop)})
        spaces = [b - a > 1 for a, b in zip(inside, inside[1:])] if gaps else []
        return (
            definitions.reduced(word),
            [min(v, 2) if v < stop else 3 + v - stop for v in word],
            spaces,
        )

    indices = futures._packing(12, 3, range(2, 10), change, gaps)
    for word in product(range(12 + change), repeat=3):
        packed = tuple(map(int, np.unravel_index(indices[word], (12,) * 3)))
        assert look(packed, 10) == look(word, 10 + change)
