"""What parents, elements and morphisms inherit from Sage, and how they meet its own objects."""

import copy
import gc
import inspect
import operator
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import definitions
import pytest
from published import oeis
from sage.categories.homset import End, Hom
from sage.categories.morphism import IdentityMorphism, SetMorphism
from sage.categories.sets_cat import Sets
from sage.combinat.composition import Composition
from sage.combinat.perfect_matching import PerfectMatching
from sage.combinat.permutation import Permutation, Permutations
from sage.combinat.words.word import Word
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.misc.sage_eval import sage_eval
from sage.misc.sage_input import sage_input
from sage.misc.sageinspect import sage_getargspec
from support import FAMILIES, python

from sage_stoimenow import (
    AscentSequence,
    AscentSequences,
    FishburnMatrices,
    FishburnMatrix,
    FishburnPermutation,
    FishburnPermutations,
    IntervalOrder,
    StoimenowMatching,
    StoimenowMatchings,
    bijections,
)

A, M, P = AscentSequences, StoimenowMatchings, FishburnPermutations


def test_images():
    f = bijections.Lambda(6)
    assert f.image() is f.image(P(6)) is A(6) and bijections.Psi().image() is A()
    S = f.image(P(6, avoiding="3412"))
    wanted = [x for x in A(6) if not definitions.word_contains(x, (2, 0, 1))]
    assert S.list() == list(S) == S[:] == [x for x in A(6) if x in S] == wanted
    assert len(S) == 201 and S[-1] == wanted[-1] and S.rank(wanted[7]) == 7
    assert "junk" not in S and P(6).first() not in S and loads(dumps(S)) is S
    assert set(f.image(P(6)[:2])) == set(f.pushforward(P(6)[:2])) == set(A(6)[:2])
    assert bijections.Lambda().image(P(3)).list() == A(3).list()
    with pytest.raises(ValueError, match="not a subset"):
        f.image(P(5))
    with pytest.raises(TypeError, match="call the map"):
        f.image(P(6).first())
    with pytest.raises(ValueError, match="in a list"):
        bijections.Lambda().image(P(30)).list()


def test_maps_in_a_homset():
    f, H = bijections.PsiPrime(3), Hom(M(3), A(3))
    for identity in End(M(3)).identity(), IdentityMorphism(End(M(3))):
        assert f * identity == f and ~f * f == identity
    assert End(A(3)).identity() * f == f == H.an_element() == M(3).hom(A(3))
    assert f in H and f in Hom(M(3), A(3), Sets()) and A(3).convert_map_from(M(3)) in H
    assert ~f not in H and bijections.PsiPrime(4) not in H and 1 not in H
    assert f == SetMorphism(H, lambda m: A(3)(m))
    assert f != SetMorphism(H, lambda m: A(3)(m.mirror())) and f != bijections.PsiPrime(4)
    subfamily = End(A(3, primitive=True)).identity()
    assert loads(dumps(subfamily)) == subfamily == copy.copy(subfamily)


def test_composition_checks_its_ends():
    f = bijections.PsiPrime(3)
    assert f.post_compose(~bijections.Psi(3)) == bijections.Omega(3)
    assert f.extend_domain(M(3, avoiding="3412"))(M(3).last()) == [0, 1, 2]
    for g in ~bijections.PsiPrime(4), bijections.Lambda(3):
        with pytest.raises(TypeError, match="cannot compose"):
            f.post_compose(g)


def test_coercions_are_the_inclusions():
    small = A(3, primitive=True)
    for a, b in product([small, A(3), A(4), A(), M(3)], repeat=2):
        included = a is b or (a, b) in [(small, A(3)), (small, A()), (A(3), A()), (A(4), A())]
        assert b.has_coerce_map_from(a) == included
    assert A().coerce(small.first()).parent() is A()


def test_a_registered_conversion_outlives_its_parents_other_references():
    f = A(917).convert_map_from(M(917))
    control = weakref.ref(M(918))
    for n in range(1000, 1400):  # push both out of Sage's cache of recent parents
        M(n)
    gc.collect()
    gc.collect()
    assert control() is None
    assert f(f.domain().first()) == [0] * 917


def test_intersecting_with_sages_permutations():
    ours, theirs = set(P(4)), set(Permutations(4, avoiding=[[2, 3, 1]]))
    assert len(ours & theirs) == len(theirs & ours) == sum(p in ours for p in theirs) == 14


@pytest.mark.parametrize("family", FAMILIES)
def test_equality_with_look_alikes_holds_both_ways_or_neither(family):
    for e in [*family(0), *family(1), *family(3)]:
        others = [e.to_poset(), e.to_fishburn_matrix().to_matrix(), matrix(0, 0), 0, 1, None]
        for w in [], [1], [3, 1, 2], [0, 1, 0], [3, 5, 1, 6, 2, 4]:
            others += [w, tuple(w), Word(w), Composition(w)]
            others += [] if 0 in w else [Permutation(w)]
        others.append(PerfectMatching(e.to_stoimenow_matching().arcs()))
        for other in others:
            assert (e == other) == (other == e) != (e != other) == (other != e)
    assert FishburnPermutation("312") == Permutation([3, 1, 2]) != FishburnPermutation("321")


@pytest.mark.parametrize("family", FAMILIES)
def test_comparisons_follow_the_enumeration(family):
    elements = [e for n in range(4) for e in family(n)]
    for (i, a), (j, b) in product(enumerate(elements), repeat=2):
        for compare in operator.lt, operator.le, operator.gt, operator.ge, operator.eq:
            assert compare(a, b) == compare(i, j)


def test_truth_values():
    for family in FAMILIES:
        assert not family(0).first() and family(1).first()
        assert family(0) and family() and family(10**9)
    assert not A(3, ascents=7) and A(3, ascents=2) and not P(3, avoiding="1")


def test_indices():
    for index in 5, -6:
        for kind in IndexError, ValueError:
            with pytest.raises(kind, match="5"):
                A(3)[index]
    m = StoimenowMatching("3412")
    assert [arc in m for arc in [(1, 3), [3, 1], {2, 4}, (1, 2), 1]] == [True] * 3 + [False] * 2
    assert list(reversed(m)) == [(2, 4), (1, 3)]


def test_ranks_are_refused_before_anything_is_counted(monkeypatch):
    monkeypatch.delattr("sage_stoimenow._enumeration.recurrences.fishburn_numbers.fishburn")
    for work in lambda F: F[-1], lambda F: F[-2:], lambda F: F.iterator_range(1, 2):
        with pytest.raises(ValueError, match="ranks.*limited"):
            work(A(3000))


def test_membership_raises_what_is_no_answer():
    def slow():
        yield 0
        raise TimeoutError

    with pytest.raises(TimeoutError):
        operator.contains(A(), slow())
    for family in FishburnMatrices(), FishburnMatrices(5000001):
        with pytest.raises(ValueError, match="limited to 5,000,000"):
            operator.contains(family, [[5000001]])
    assert [[5000001]] not in FishburnMatrices(3)
    assert [[5000001, 0], [0, 0]] not in FishburnMatrices()


def test_threads_get_one_parent():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(8) as pool:
            parents = list(pool.map(M, [n for n in range(2000, 2200) for _ in range(8)]))
    finally:
        sys.setswitchinterval(interval)
    assert len(set(map(id, parents))) == 200


def test_generating_series():
    series = A().generating_series()
    assert {n: series[n] for n in oeis("A022493")} == oeis("A022493")


@pytest.mark.parametrize(
    "element, name, hint",
    [
        (FishburnPermutation("312"), "inverse", "to_permutation"),
        (IntervalOrder([(0, 1)]), "colour", None),
        (IntervalOrder([(0, 1)]), "moebius_function", "to_poset"),
        (FishburnMatrix([[1]]), "nrows", "to_matrix"),
        (StoimenowMatching("21"), "partner", "to_perfect_matching"),
    ],
)
def test_missing_methods_point_to_sages_own(element, name, hint):
    with pytest.raises(AttributeError, match=rf"try {hint}\(\).{name}$" if hint else f"{name}'$"):
        getattr(element, name)


def test_unknown_keywords_are_named():
    for family in FAMILIES:
        with pytest.raises(TypeError, match="no keyword 'colour'"):
            family(4, colour=1)
    with pytest.raises(TypeError, match="executor must be"):
        FishburnMatrices(4).distribution("dimension", executor=2)


def test_check_false_skips_the_checks():
    assert AscentSequence([0, 5], check=False) == [0, 5]
    assert FishburnPermutation([2, 3, 1], check=False) == [2, 3, 1]
    assert StoimenowMatching([(1, 4), (2, 3)], check=False).involution() == (4, 3, 2, 1)
    assert A(2, primitive=True)([0, 0], check=False) == [0, 0]
    for family in FAMILIES:
        for e in family(3):
            data = e.__reduce__()[1][0]
            assert family(3)(data, check=False) == family.Element(data, check=False) == e
            assert A(3)(e, check=False) == A(3)(e)


def test_sage_input():
    subfamily = A(5, avoiding="000", primitive=True)
    things = [subfamily, subfamily.last(), bijections.Omega(3)]
    things += [x for F in FAMILIES for x in (F(), F(4), F(4)[9], F()[9], F(0)[0])]
    for thing in things:
        back = sage_eval(sage_input(thing))
        assert back == thing and type(back) is type(thing)


def test_signatures():
    assert (
        list(inspect.signature(A).parameters)[:2]
        == sage_getargspec(A).args[:2]
        == ["n", "avoiding"]
    )
    assert str(inspect.signature(AscentSequence)).startswith("(data, check=True")
    assert "Base class" not in A.__init__.__doc__


def test_combinatorial_maps_are_found_as_findstat_finds_them():
    session = """
from sage_prompt import Integer
import importlib, sys
from sage.combinat import combinatorial_map as maps
maps.combinatorial_map = maps.combinatorial_map_wrapper
for name in [name for name in sys.modules if name.startswith("sage_stoimenow")]:
    del sys.modules[name]
order = importlib.import_module("sage_stoimenow").IntervalOrder
found = [getattr(order, name, None) for name in dir(order)]
print(sorted(f.name() for f in found if isinstance(f, maps.CombinatorialMap)))
"""
    found = python(session)
    assert "'dual'" in found and "'to ascent sequence'" in found and "'to poset'" in found
