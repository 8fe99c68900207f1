"""Samples and ranks by a rule: exactly uniform, in the old order, and the same for a seed."""

from collections import Counter
from fractions import Fraction
from functools import cache
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.combinat.combinat import bell_number, catalan_number
from sage.misc.randstate import set_random_seed
from scipy.stats import kstest

from sage_stoimenow import (
    AscentSequences,
    DescentSequences,
    FishburnMatrices,
    FishburnPermutations,
    IntervalOrders,
    InversionSequences,
    ModifiedAscentSequences,
    PAscentSequences,
    StoimenowMatchings,
    WeakAscentSequences,
)
from sage_stoimenow._enumeration.proving.prover import Goal
from sage_stoimenow._enumeration.rules import walks
from sage_stoimenow._support import ram

BY_LETTER = [
    AscentSequences(avoiding="101"),
    AscentSequences(avoiding="102"),  # its runs have gaps
    AscentSequences(avoiding="100"),
    AscentSequences(avoiding="210", number_of_zeros=2),
    AscentSequences(avoiding="0123, 10-0"),  # its states are those of an automaton
    InversionSequences(avoiding="201"),
    DescentSequences(avoiding="210"),
    PAscentSequences(p=2, avoiding="021, 101"),
    FishburnPermutations(avoiding="4321"),
    FishburnMatrices(primitive=True),
    ModifiedAscentSequences(avoiding="321"),
]
OTHERS = [
    StoimenowMatchings(avoiding="abba"),
    StoimenowMatchings(avoiding="ababcc"),
    StoimenowMatchings(avoiding="abbacc, abcabc", number_of_initial_openers=2),
    IntervalOrders(avoiding="3+1"),
]


def guide_of(C):
    return C._language.prover.prove(Goal.RULE).found.guide


def row_guide(patterns):
    return InversionSequences(avoiding=patterns)._language.prover.prove(Goal.ROW_RULE).found.guide


def words_of(C, n):
    """The members, by testing each element of the whole family."""
    return [x._sequence() for x in C._whole(n) if x in C]


class Script:
    """Stands for a random generator, and makes each series of choices in turn."""

    def __init__(self):
        self.choices, self.used, self.odds = [], 0, Fraction(1)

    def choose(self, odds):
        if self.used == len(self.choices):
            self.choices.append([list(odds.items()), 0])
        options, k = self.choices[self.used]
        self.used, self.odds = self.used + 1, self.odds * options[k][1]
        return options[k][0]

    def randrange(self, n):
        return self.choose(evenly(n))

    def outcomes(self, function):
        found = Counter()
        while True:
            self.used, self.odds = 0, Fraction(1)
            outcome = function(self)
            found[outcome] += self.odds
            while self.choices and self.choices[-1][1] == len(self.choices[-1][0]) - 1:
                self.choices.pop()
            if not self.choices:
                return found
            self.choices[-1][1] += 1


@cache
def evenly(n):
    return dict.fromkeys(range(n), Fraction(1, n))


def exact_odds(guide, n):
    """The probability of each result of one attempt, over all that the generator can do."""
    sampler = walks.Sampler(guide, n)
    drawn = sampler._drawn

    @cache
    def odds(places, left, parent):
        return Script().outcomes(lambda rng: drawn(np.array(places), left, parent, rng))

    sampler._drawn = lambda places, left, parent, rng: rng.choose(odds(tuple(places), left, parent))
    return Script().outcomes(sampler._attempt)


@pytest.mark.parametrize("C", BY_LETTER + OTHERS, ids=str)
def test_every_member_has_exactly_the_same_odds_with_coarse_floats(C, monkeypatch):
    monkeypatch.setattr(walks, "_MANTISSA", 6)
    monkeypatch.setattr(walks, "_UNITS", 8)
    n = 6 if C.counts(7)[7] > 1000 else 7
    odds = exact_odds(guide_of(C), n)
    assert sum(odds.values()) == 1 and odds.pop(None) > 0
    assert sorted(odds) == words_of(C, n) and len(set(odds.values())) == 1


@pytest.mark.parametrize("patterns", ["101", "110", "102", "101, 210"])
def test_the_same_by_value(patterns, monkeypatch):
    monkeypatch.setattr(walks, "_MANTISSA", 6)
    monkeypatch.setattr(walks, "_UNITS", 8)
    odds = exact_odds(row_guide(patterns), 6)
    assert odds.pop(None) > 0 and len(set(odds.values())) == 1
    assert sorted(odds) == words_of(InversionSequences(avoiding=patterns), 6)


def test_a_large_sample_by_value():
    x = InversionSequences(150, avoiding="101").random_element()
    assert InversionSequences(150)(list(x)).avoids("101")


@given(st.lists(st.integers(0, 2**33 - 1) | st.just(0), min_size=1, max_size=6))
def test_the_bound_on_the_rounding(limbs):
    table = np.array([[*limbs, 0]]).T
    (mantissa,), (exponent,) = (part.tolist() for part in walks._rounded(table, 32))
    exact = sum(limb << 32 * k for k, limb in enumerate(limbs))
    assert abs(Fraction(mantissa) * 2**exponent - exact) <= Fraction(exact, 2**22)


@pytest.mark.parametrize("C", BY_LETTER, ids=str)
def test_ranks_keep_their_order(C):
    ranker, words = walks.Ranker(guide_of(C), 6), words_of(C, 6)
    assert [ranker.unrank(rank) for rank in range(len(words))] == words
    assert list(map(ranker.rank, words)) == list(range(len(words)))
    # Further on, the automaton's table of ranks is the other route.
    ranker, table = walks.Ranker(guide_of(C), 20), C._language.of_length(20)
    for rank in (Random(k).randrange(table.count()) for k in range(10)):
        assert ranker.unrank(rank) == table.unrank(rank)
        assert ranker.rank(table.unrank(rank)) == rank


@pytest.mark.parametrize(
    "F", [AscentSequences(1000, avoiding="101"), InversionSequences(200, avoiding="201")], ids=str
)
def test_far_ranks(F):
    n, total, C = F._n, F.cardinality(), F._narrowed(None)
    assert list(F[0]) == [0] * n and list(F[-1]) == list(range(n))
    x, y = F[total // 3 : total // 3 + 2]
    assert F(list(x)) == x and list(x) < list(y) and F.rank(list(y)) == total // 3 + 1
    assert C.rank(x) == sum(C.counts(n - 1)) + total // 3 and C.unrank(C.rank(x)) == x


@pytest.mark.long
def test_known_means_at_a_large_size():
    set_random_seed(0)
    n, samples = 600, 60
    # The ascents without 101 have the Narayana distribution.
    F = AscentSequences(n, avoiding="101")
    mean = sum(F.random_element().number_of_ascents() for _ in range(samples)) / samples
    assert abs(mean - (n - 1) / 2) < 4 * (n / 8 / samples) ** 0.5
    # A set partition has B(n + 1)/B(n) - 1 blocks on average.
    F = AscentSequences(n, is_restricted_growth_function=True)
    mean = sum(max(F.random_element()) + 1 for _ in range(samples)) / samples
    first, second = (float(bell_number(n + k) / bell_number(n)) for k in (1, 2))
    assert abs(mean - (first - 1)) < 4 * ((second - first**2 - 1) / samples) ** 0.5
    # These matchings are Dyck paths, and the blocks are the returns: 3n/(n + 2), with variance 4.
    F = StoimenowMatchings(n, avoiding="abba")
    mean = sum(F.random_element().number_of_concatenated_blocks() for _ in range(samples)) / samples
    assert F.cardinality() == catalan_number(n) and abs(mean - 3) < 4 * (4 / samples) ** 0.5


def test_the_ranks_of_large_samples_are_uniform():
    set_random_seed(0)
    F = WeakAscentSequences(100, avoiding="210")
    ranks = [float(F.rank(F.random_element()) / F.cardinality()) for _ in range(150)]
    assert kstest(ranks, "uniform").pvalue > 0.001


@pytest.mark.parametrize("C", BY_LETTER + OTHERS, ids=str)
def test_large_samples_are_members(C):
    n = 60 if guide_of(C).rule.labels > 2 else 130
    x = C.subset(n).random_element()
    assert x.size() == n and C._whole(n)(x) in C


def test_a_filter_draws_from_the_rule(monkeypatch):
    F = AscentSequences(300, avoiding="101").filter(lambda x: x[-1] == 0)
    monkeypatch.delattr(type(AscentSequences(300, avoiding="101")._word_set()), "unrank")
    assert F.random_element()[-1] == 0


def test_an_empty_size_has_no_sample():
    with pytest.raises(ValueError, match="there are no"):
        AscentSequences(700, avoiding="00, 012").random_element()


@pytest.mark.parametrize("C", [InversionSequences(avoiding="201"), OTHERS[0]], ids=str)
def test_a_seed_gives_one_sample_whatever_came_before(C, forget):
    def sample(n):
        set_random_seed(1)
        return C.subset(n).random_element()

    sizes = 17, 25, 32, 40, 80
    fresh = [forget() or sample(n) for n in sizes]
    forget()
    (
        C.generating_tree(),
        C._language.counts(45),
        [C._language.of_length(n).count() for n in sizes[:3]],
    )
    assert list(map(sample, sizes)) == fresh


def test_a_seed_gives_the_same_sample_on_every_machine():
    word = walks.Sampler(guide_of(InversionSequences(avoiding="201")), 90).sample(Random(1))
    assert word[-8:-2] == (9, 78, 82, 81, 81, 80)  # any value would do, if all machines agree


@pytest.mark.long
def test_tables_that_cannot_fit_are_refused_at_once(monkeypatch, forget):
    forget()
    monkeypatch.setattr(ram, "_used_and_left", lambda: (1 << 27, 1 << 30))
    monkeypatch.delattr(walks.Sampler, "_kept")
    monkeypatch.delattr(walks.Ranker, "_kept")
    with pytest.raises(ValueError, match="memory for this work"):
        InversionSequences(1100, avoiding="201").random_element()
    for ask in lambda F: F.unrank(0), lambda F: F[-1], lambda F: F[:2], lambda F: F.rank([0] * 510):
        with pytest.raises(ValueError, match="memory for this work"):
            ask(InversionSequences(510, avoiding="201"))
    with pytest.raises(ValueError, match="work of a count by a succession rule"):
        AscentSequences(10**6, avoiding="101").random_element()
    with pytest.raises(ValueError, match="memory for this work"):
        AscentSequences(avoiding="01").unrank(10**12)


def test_a_table_that_is_built_needs_no_more_room(monkeypatch, forget):
    forget()
    F = AscentSequences(900, avoiding="101")
    x = F.unrank(5)
    monkeypatch.delattr(walks.rule_counts, "check")
    assert F.unrank(5) == x == F[5]


@pytest.mark.parametrize(
    "F", [AscentSequences(500, primitive=True), PAscentSequences(100, p=450)], ids=str
)
def test_a_class_with_a_small_table_of_ranks_keeps_it(F):
    assert not isinstance(F._language.ranked(F._n), walks.Ranker)


def test_ranks_in_another_order_keep_their_limit():
    with pytest.raises(ValueError, match="size for ranks.*limited to 500"):
        StoimenowMatchings(600, avoiding="abba").unrank(0)


def test_an_interruption_leaves_no_half_table(monkeypatch, forget):
    forget()
    F, rounded, calls = AscentSequences(600, avoiding="101"), walks._rounded, iter(range(10**6))

    def interrupted(*given):
        if next(calls) == 300:
            raise KeyboardInterrupt
        return rounded(*given)

    monkeypatch.setattr(walks, "_rounded", interrupted)
    with pytest.raises(KeyboardInterrupt):
        F.random_element()
    assert F(list(F.random_element())).size() == 600
