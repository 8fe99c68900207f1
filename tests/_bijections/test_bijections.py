"""The other corners of the square, and the morphisms."""

import copy
import random
from itertools import permutations, product

import definitions
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.categories.homset import Hom
from sage.categories.morphism import Morphism, SetMorphism
from sage.categories.sets_cat import Sets
from sage.combinat.perfect_matching import PerfectMatching, PerfectMatchings
from sage.combinat.permutation import Permutation, Permutations
from sage.combinat.posets.poset_examples import Posets
from sage.combinat.posets.posets import Poset
from sage.matrix.constructor import matrix
from sage.misc.sage_unittest import TestSuite as Suite
from sage.rings.integer_ring import ZZ
from support import FAMILIES, sequence_from, sequences

from sage_stoimenow import (
    AscentSequence,
    AscentSequences,
    FishburnMatrix,
    FishburnPermutation,
    FishburnPermutations,
    IntervalOrder,
    IntervalOrders,
    StoimenowMatching,
    StoimenowMatchings,
    bijections,
)
from sage_stoimenow._bijections import modification, short_words
from sage_stoimenow._input import involutions

PAIRS = list(permutations(FAMILIES, 2))


def revalidated(x):
    """Each image of x, and that image sent through its class's checks as plain data."""
    m, P = x.to_stoimenow_matching(), x.to_interval_order()
    p, M = x.to_fishburn_permutation(), x.to_fishburn_matrix()
    checked = [
        StoimenowMatching(m.involution()),
        IntervalOrder(P.intervals()),
        FishburnPermutation(list(p)),
        FishburnMatrix(M.dict()),
    ]
    return [m, P, p, M], checked


@pytest.mark.parametrize("n", range(8))
def test_images_follow_the_definitions(n):
    for x in AscentSequences(n):
        images, checked = revalidated(x)
        assert images == checked
        assert all(AscentSequence(list(e.to_ascent_sequence())) == x for e in images)
        m, P, p, M = images
        assert list(p) == definitions.by_active_sites(x)
        assert FishburnMatrix(definitions.matrix_rows(m.arcs())) == M
        assert IntervalOrder(m.arcs()) == P
        assert x.modified() == definitions.modified(x)


@given(sequences(120))
def test_random_images(x):
    images, checked = revalidated(AscentSequence(x))
    assert images == checked
    assert [tuple(e.to_ascent_sequence()) for e in images] == [x] * 4
    assert definitions.psi(definitions.omega(images[0].arcs())) == x


@pytest.mark.parametrize("bits", [0, 1, 3])
def test_modification_across_blocks(monkeypatch, bits):
    monkeypatch.setattr(modification, "BLOCK_BITS", bits)
    monkeypatch.setattr(modification, "_SHORT", 0)
    rng = random.Random(bits)
    for n in range(150):
        x = sequence_from(rng.randrange(-1, 1000) for _ in range(n))
        assert modification.modify(x) == definitions.modified(x)
        assert modification.unmodify(definitions.modified(x)) == x


@pytest.mark.parametrize(
    "choice", [lambda k: 0, lambda k: k, lambda k: k % 2, lambda k: k**3 % 99991]
)
def test_large_round_trips(choice):
    x = AscentSequence(sequence_from(map(choice, range(70_000))))
    images, checked = revalidated(x)
    assert images == checked
    assert [e.to_ascent_sequence() for e in images] == [x] * 4


@pytest.mark.parametrize("n", range(7))
def test_interval_orders_are_the_free_posets(n):
    two_plus_two = Poset({0: [1], 2: [3]})
    found = []
    for poset in Posets(n):
        if poset.has_isomorphic_subposet(two_plus_two):
            with pytest.raises(ValueError, match=r"\(2\+2\)-free") as error:
                IntervalOrder(poset)
            a, b, c, d = (int(word) for word in str(error.value).split() if word.isdigit())
            assert sorted(poset.subposet([a, b, c, d]).cover_relations()) == sorted(
                [[a, b], [c, d]]
            )
        else:
            P = IntervalOrder(poset)
            assert P.to_poset().is_isomorphic(poset)
            down = {e: frozenset(poset.order_ideal([e])) - {e} for e in poset}
            assert tuple(P.to_ascent_sequence()) == definitions.psi(down)
            found.append(P)
    assert sorted(found) == IntervalOrders(n).list()


@pytest.mark.parametrize("n", range(8))
def test_permutations_are_the_filter(n):
    wanted = [list(p) for p in Permutations(n) if definitions.is_fishburn(list(p))]
    assert sorted(map(list, FishburnPermutations(n))) == wanted
    assert [list(p) for p in Permutations(n) if p in FishburnPermutations(n)] == wanted


@given(sequences(14), st.randoms(use_true_random=False), st.booleans())
def test_posets_with_any_labels(x, rng, facade):
    m = AscentSequence(x).to_stoimenow_matching()
    poset = m.to_poset()
    wanted = Poset((m.arcs(), lambda a, b: a[1] < b[0]))
    assert sorted(poset) == m.arcs() and poset.is_isomorphic(wanted)
    assert sorted(poset.cover_relations()) == sorted(wanted.cover_relations())
    names = [[str(k), (k, "a"), frozenset([k]), -k][k % 4] for k in range(len(x))]
    rng.shuffle(names)
    name = dict(zip(m, names))
    relabelled = Poset({name[a]: [name[b] for b in m if a[1] < b[0]] for a in m}, facade=facade)
    assert IntervalOrder(relabelled) == m.to_interval_order()
    assert IntervalOrder(poset.dual()) == m.to_interval_order().dual()


@given(st.lists(st.tuples(st.integers(-6, 6), st.integers(0, 4)), max_size=9))
def test_real_intervals(starts):
    ends = [(a / 2, (a + length) / 2) for a, length in starts]
    poset = Poset((range(len(ends)), lambda i, j: ends[i][1] < ends[j][0]))
    assert IntervalOrder(ends).to_poset().is_isomorphic(poset)


@given(sequences(12))
def test_sage_objects_both_ways(x):
    x = AscentSequence(x)
    m, p, M = x.to_stoimenow_matching(), x.to_fishburn_permutation(), x.to_fishburn_matrix()
    assert m.to_perfect_matching() == PerfectMatchings(2 * len(x))(m) == PerfectMatching(m.arcs())
    assert m.to_permutation() == m.to_perfect_matching().to_permutation()
    assert (
        StoimenowMatching(m.to_perfect_matching()) == m == StoimenowMatchings()(m.to_permutation())
    )
    assert p.to_permutation() == Permutation(list(p)) == Permutations(len(x))(p)
    assert FishburnPermutation(p.to_permutation()) == p
    assert FishburnMatrix(M.to_matrix()) == FishburnMatrix(M.to_matrix(sparse=True)) == M
    assert matrix(M) == M.to_matrix()
    d = M.dimension()
    assert all(M[i, j] == M.to_matrix()[i, j] for i in range(-d, d) for j in range(d))


@pytest.mark.parametrize("A, B", PAIRS)
@pytest.mark.parametrize("n", [None, 0, 5])
def test_morphisms(A, B, n):
    f = bijections.between(A(n), B(n))
    assert isinstance(f, Morphism) and (f.domain(), f.codomain()) == (A(n), B(n))
    Suite(f).run(raise_on_failure=True)
    registered = B(n).convert_map_from(A(n))
    assert registered == f == ~~f == copy.copy(f) and hash(registered) == hash(f) and f != ~f
    assert not B(n).has_coerce_map_from(A(n))
    assert (~f * f).is_identity() and ~f * f == Hom(A(n), A(n), Sets()).identity()
    for a, b in zip(A(n).some_elements(), B(n).some_elements()):
        assert f(a) == registered(a) == B(n)(a) == B()(a) == b and (~f)(b) == a
        assert f(a).parent() is B(n)
        assert a != b and a not in B(n)


def test_composites():
    for A, B, C in permutations(FAMILIES, 3):
        f, g = bijections.between(A(4), B(4)), bijections.between(B(4), C(4))
        assert [(g * f)(a) for a in A(4)] == [g(f(a)) for a in A(4)] == C(4).list()
    count = SetMorphism(Hom(AscentSequences(3), ZZ, Sets()), lambda x: x.number_of_ascents())
    assert (count * bijections.PsiPrime(3))(StoimenowMatching("214365")) == 2
    with pytest.raises(TypeError):
        bijections.Omega(3) * bijections.Psi(3)


def test_morphisms_refuse_the_wrong_input():
    f = bijections.PsiPrime(2)
    with pytest.raises(ValueError, match="nested"):
        f([(1, 4), (2, 3)])
    with pytest.raises(ValueError, match="size is 1, not 2"):
        f("21")
    with pytest.raises(TypeError, match="belongs to Ascent sequences"):
        f(AscentSequence("01"))
    with pytest.raises(ValueError, match="subfamily"):
        bijections.between(AscentSequences(3, primitive=True), IntervalOrders(3))
    with pytest.raises(TypeError, match="expected a family"):
        bijections.between(Permutations(3), IntervalOrders(3))


@given(sequences(40))
def test_the_short_and_the_long_codec_agree(x):
    images, _ = revalidated(AscentSequence(x))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(short_words, "LONGEST", -1)
        assert revalidated(AscentSequence(x)) == (images, images)
        assert [tuple(e.to_ascent_sequence()) for e in images] == [x] * 4


def test_the_quick_check_of_involutions_accepts_only_stoimenow_matchings():
    for pi in product(range(6), repeat=4):
        assert (pi in StoimenowMatchings()) == (pi in [(2, 1, 4, 3), (3, 4, 1, 2)])
    for m in PerfectMatchings(8):
        wanted = definitions.is_stoimenow(list(map(sorted, m)))
        assert involutions._is_short_and_valid(list(m.to_permutation())) == wanted
