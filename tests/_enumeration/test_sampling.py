"""Uniformity and reproducibility of both samplers."""

import random
from fractions import Fraction
from math import comb, factorial, ldexp

import definitions
import pytest
from published import oeis
from sage.misc.randstate import set_random_seed
from support import FAMILIES, p_value

from sage_stoimenow import AscentSequence, AscentSequences, FishburnPermutations, StoimenowMatchings
from sage_stoimenow._enumeration.recurrences import sampling

SIGNIFICANCE = 0.001


@pytest.mark.parametrize(
    "family",
    [
        *(family(5) for family in FAMILIES),
        AscentSequences(7, ascents=3, primitive=True),
        AscentSequences(6, avoiding="000"),
        AscentSequences(6, avoiding="110"),
        FishburnPermutations(6, avoiding="321"),
        StoimenowMatchings(5, avoiding=["456123"]),
    ],
    ids=str,
)
def test_exact_sampler(family):
    set_random_seed(1)
    samples = [family.random_element() for _ in range(4000)]
    assert p_value(samples, dict.fromkeys(family, 1)) > SIGNIFICANCE


def test_the_test_detects_a_biased_sampler():
    rng = random.Random(1)
    every = definitions.ascent_sequences(5)
    samples = rng.choices(every, [4 + (x[-1] == 0) * 2 for x in every], k=4000)
    assert p_value(samples, dict.fromkeys(every, 1)) < SIGNIFICANCE


@pytest.mark.parametrize("n", [3, 4, 6])
def test_float_sampler_at_small_sizes(n):
    rng = random.Random(n)
    every = definitions.ascent_sequences(n)
    samples = [sampling.sample(n, rng) for _ in range(max(3000, 60 * len(every)))]
    assert p_value(samples, dict.fromkeys(every, 1)) > SIGNIFICANCE


@pytest.mark.long
def test_float_sampler_at_size_100():
    rng = random.Random(100)
    samples = [AscentSequence(sampling.sample(100, rng)) for _ in range(4000)]
    for name in "number_of_ascents", "number_of_equal_neighbors", "number_of_zeros", "last_letter":
        exact = dict(enumerate(AscentSequences(100).distribution(name).list()))
        assert p_value([int(getattr(x, name)()) for x in samples], exact) > SIGNIFICANCE


def test_weights_count_labelled_interval_orders():
    weights = sampling.total_weights(16)
    for m, count in oeis("A079144").items():
        assert ldexp(*weights[m]) == pytest.approx(count / factorial(m), rel=1e-14)


def test_size_weights():
    n, labelled = 16, oeis("A079144")
    exact = [Fraction(labelled[m] * comb(n - 1, m - 1), factorial(m)) for m in range(1, n + 1)]
    thresholds = sampling._size_thresholds(n)
    used = [(b - a) / thresholds[-1] for a, b in zip(thresholds, thresholds[1:])]
    assert used == pytest.approx([float(w / sum(exact)) for w in exact], rel=1e-13)


@pytest.mark.parametrize("n", [40, 150])
def test_one_seed_gives_one_sample_cold_or_warm(monkeypatch, n):
    def draw(seed):
        set_random_seed(seed)
        return [StoimenowMatchings(n).random_element() for _ in range(3)]

    monkeypatch.setattr(sampling, "_diagonals", {})
    sampling._size_thresholds.cache_clear()
    cold = draw(7)
    assert draw(7) == cold != draw(8) and len(set(cold)) == 3
    sampling._diagonals.clear()
    sampling._size_thresholds.cache_clear()
    StoimenowMatchings(400).random_element()
    assert draw(7) == cold


def test_exact_samples_use_no_floats(monkeypatch):
    monkeypatch.delattr(sampling, "sample")
    assert AscentSequences(100).random_element().size() == 100
    assert AscentSequences(130).random_element(algorithm="exact").size() == 130
    with pytest.raises(ValueError, match="'exact'"):
        AscentSequences(5).random_element(algorithm="fast")


def test_large_subfamilies_sample_their_own_members():
    set_random_seed(1)
    assert AscentSequences(120, ascents=3).random_element().number_of_ascents() == 3
    assert all(
        AscentSequences(120, primitive=True).random_element().is_primitive() for _ in range(9)
    )
