"""Proved Wilf equivalences, and the bijections between classes."""

import pickle
import re
from copy import copy
from functools import cache
from itertools import combinations, product

import definitions
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.categories.homset import Hom
from sage.misc.sage_unittest import TestSuite as Suite
from support import SHORT, by_engine, flat, python

from sage_stoimenow import (
    AscentSequences,
    FishburnMatrices,
    FishburnPermutations,
    IntervalOrders,
    InversionSequences,
    ModifiedAscentSequences,
    StoimenowMatchings,
    WeakAscentSequences,
    bijections,
)
from sage_stoimenow._parents.equivalences import formula

A, I, W = AscentSequences, InversionSequences, WeakAscentSequences  # noqa: E741
EARNS = {A: int.__lt__, W: int.__le__, I: lambda last, letter: True}


@cache
def avoiders(family, patterns, n):
    """By brute force, from the definitions."""
    words = definitions.grown(n, EARNS[family])
    avoided = [tuple(map(int, p)) for p in patterns.split(", ")]
    return [x for x in words if not any(definitions.word_contains(x, p) for p in avoided)]


@pytest.mark.parametrize(
    "first, second, reason",
    [
        ((I, "011, 101, 120"), (I, "011, 110, 120"), "definitions allow the same"),
        ((A, "101"), (W, "010, 021"), r"Both have F(z) = (1 - sqrt(1 - 4*z))/(2*z)"),
        ((I, "201"), (I, "210"), "isomorphic"),
        ((W, "100, 201"), (W, "101, 201"), "isomorphic"),
        ((I, "010, 100"), (I, "010, 101"), "isomorphic"),
        ((I, "011, 201"), (I, "011, 210"), "linear map"),
        ((A, "100, 120, 210"), (A, "110, 120, 210"), "linear map"),
        pytest.param((I, "101"), (I, "110"), "linear map", marks=pytest.mark.long),
    ],
)
def test_each_reason_in_either_order(first, second, reason):
    assert all(len(avoiders(*first, n)) == len(avoiders(*second, n)) for n in range(7))
    C, D = (family(avoiding=patterns) for family, patterns in (first, second))
    for theorem, ends in (C.wilf_equivalence(D), (C, D)), (D.wilf_equivalence(C), (D, C)):
        assert flat(theorem).startswith("Theorem: {} and {} are".format(*ends))
        assert reason in flat(theorem)
        assert "every size: the {} the {} Proof".format(*(X._in_words() for X in ends)) in flat(
            theorem.proof()
        )
    again = pickle.loads(pickle.dumps(theorem))
    assert again == theorem and again.proof() == theorem.proof()


def test_whole_families_and_images_are_equivalent_by_their_sequences():
    C = A(avoiding="000")
    image = (~bijections.PsiPrime()).image(C)
    for pair in (A(), FishburnMatrices()), (C, C), (C, image):
        assert "same sequences" in flat(pair[0].wilf_equivalence(pair[1]).proof())
    assert A().bijection(StoimenowMatchings()) == ~bijections.PsiPrime()
    assert image.bijection(C)("351624") == A()("010")


@given(
    st.sampled_from([A, W, I]),
    st.sets(st.sampled_from(SHORT), min_size=1, max_size=4),
    st.lists(st.integers(0, 2), min_size=2, max_size=4),
)
def test_a_pattern_that_is_taken_as_implied_is_so(family, avoided, pattern):
    patterns, pattern = ", ".join(sorted(avoided)), definitions.reduced(pattern)
    if family()._lacks(pattern, [tuple(map(int, p)) for p in avoided]):
        assert not any(definitions.word_contains(x, pattern) for x in avoiders(family, patterns, 5))


def test_a_modified_sequence_starts_with_its_least_letter_too():
    M = ModifiedAscentSequences
    assert M(avoiding="011").is_subset(M(avoiding="101, 110"))
    members = [tuple(x) for x in M(7) if not definitions.word_contains(x, (0, 1, 1))]
    assert members and not any(definitions.word_contains(x, (1, 0, 1)) for x in members)


@pytest.mark.parametrize("family, length", [(StoimenowMatchings, 3), (IntervalOrders, 4)])
def test_mirror_images_are_equivalent_and_no_others_are_taken_for_them(family, length):
    classes = [family(avoiding=p) for p in family()._pattern_notation().every(length)]
    mirrored = [(C, D) for C, D in combinations(classes, 2) if C._is_dual_of(D)]
    assert len(mirrored) == 4  # (15 - 7)/2, as 7 of the 15 are symmetric
    for C, D in mirrored:
        f = C.bijection(D)
        assert "are dual" in repr(C.wilf_equivalence(D)) and repr(f).endswith("by duality")
        assert "involution" in D.wilf_equivalence(C).proof() and (D.bijection(C) * f).is_identity()
        assert sorted(map(pickle.loads(pickle.dumps(f)), C.subset(6))) == D.subset(6).list()
        narrower = {"number_of_minimal_elements" if length == 4 else "number_of_initial_openers": 1}
        assert not C.subset(**narrower)._is_dual_of(D) and not C._is_dual_of(D.subset(**narrower))


def test_the_printed_map_takes_each_node_to_as_many_members():
    C, D = A(avoiding="110, 120, 210"), A(avoiding="100, 120, 210")
    proof = C.wilf_equivalence(D).proof()
    first, second = (X.generating_tree() for X in (C, D))
    if proof.index(f"Consider the {D._in_words()}") == proof.index("Consider the"):
        first, second = second, first

    def below(tree, node, n=4):
        return sum(below(tree, x, n - 1) for x in tree.children(node)) if n else 1

    lines = re.findall(r"(?m)^ +(\w)\(p, q\) -> (.*'.*?)(?: for .*)?$", proof)
    assert len(lines) == 2
    for (state, image), p, q in product(lines, range(1, 5), range(2, 5)):
        code = re.sub(r"\[(\w) (>?)= (\d)\]", lambda m: f"({m[1]} {m[2] or '='}= {m[3]})", image)
        code = re.sub(r"(\w)'\(([^)]*)\)", r"g(('\1', \2))", code)
        names = {"p": p, "q": q, "g": lambda node: below(second, node)}
        assert eval(code, names) == below(first, (state, p, q))


def test_a_stored_equivalence_is_checked_again():
    theorem = I(avoiding="011, 210").wilf_equivalence(I(avoiding="011, 201"))
    make, (classes, trees, (is_reversed, link), number) = theorem.__reduce__()
    functions = [A(avoiding=p).guess() for p in ("101", "102")]
    for grounds, stored in (trees, (not is_reversed, link)), (functions, None), ((), None):
        with pytest.raises(ValueError, match="map|not one of this statement"):
            make(classes, grounds, stored, number).proof()


@pytest.mark.parametrize(
    "C, D, size",
    [
        (A(avoiding="201"), A(avoiding="210"), 6),
        (A(), A().filter(lambda x: len(x) > 0), 0),
        (A(avoiding="012"), A(avoiding=["012", "0" * 15]), 15),
        (A(avoiding="010, 011"), A(avoiding=["010", "011", "0" * 25]), 25),
        (A(avoiding="101"), A(avoiding=[[1, 0, 1], list(range(15))]), 15),
    ],
)
def test_classes_that_differ_are_refused_with_the_first_size(C, D, size):
    for ask in C.wilf_equivalence, C.bijection:
        with pytest.raises(
            ValueError, match=f"not equally many: they first differ at size {size},"
        ):
            ask(D)


def test_agreement_alone_is_no_proof():
    C, D = W(avoiding="011, 201"), W(avoiding="010, 021")
    with pytest.raises(ValueError, match=r"no proof was found .* agree up to size \d\d+, which is"):
        C.wilf_equivalence(D)
    assert by_engine(C, 12) == by_engine(D, 12)


def test_bad_arguments_name_their_cause():
    for ask in A().wilf_equivalence, A().bijection:
        with pytest.raises(TypeError, match="needs another class, not '101'"):
            ask("101")
    for C, D in (A(5), A()), (A(), A(5)):
        with pytest.raises(ValueError, match="needs a class of all sizes"):
            C.wilf_equivalence(D)
        with pytest.raises(ValueError, match="the sizes differ"):
            C.bijection(D)


ISOMORPHIC = [
    (I(avoiding="201"), I(avoiding="210")),
    (I(avoiding="100, 201"), I(avoiding="101, 201")),  # the first levels differ
    (I(avoiding="010, 100"), I(avoiding="010, 101")),  # both are folded
    (I(avoiding="010, 100"), A(is_restricted_growth_function=True)),
    (I(avoiding="000, 101"), I(avoiding="000, 110")),  # by value
    (A(avoiding="021, 100, 110"), A(avoiding="021, 100, 120")),  # finitely many states
    (A(avoiding="000, 012, 101"), A(avoiding="000, 012, 110")),  # finite classes
    (W(avoiding="201, 210"), I(avoiding="101, 201, 210")),
    (A(avoiding="101"), FishburnPermutations(avoiding="231")),
    (ModifiedAscentSequences(avoiding="120"), A(avoiding="021")),
    (A(avoiding="101"), StoimenowMatchings(avoiding="abba")),
]


@pytest.mark.parametrize("C, D", ISOMORPHIC, ids=str)
def test_a_bijection_takes_the_members_of_each_size_onto_the_others(C, D):
    f, back = C.bijection(D), D.bijection(C)
    for n in range(7):
        members = C.subset(n).list()
        images = list(map(f, members))
        assert sorted(images) == D.subset(n).list() and all(y.parent() is D for y in images)
        assert list(map(~f, images)) == members == list(map(back, images))


def test_a_bijection_agrees_with_brute_force_and_keeps_prefixes():
    f = I(avoiding="201").bijection(I(avoiding="210"))
    images = {x: tuple(f(x)) for n in (5, 6) for x in avoiders(I, "201", n)}
    assert sorted(images[x] for x in avoiders(I, "201", 6)) == avoiders(I, "210", 6)
    assert all(images[x][:-1] == images[x[:-1]] for x in avoiders(I, "201", 6))


@pytest.mark.parametrize("k", [0, 2, 4, 10])
def test_large_members(k):
    C, D = ISOMORPHIC[k]
    f, x = C.bijection(D), C.subset(80).random_element()
    assert f(x)._plain() in D.subset(80) and (~f)(f(x)) == x


def test_only_equal_counts_give_no_bijection():
    for C, D in (A(avoiding="101"), A(avoiding="021")), (I(avoiding="101"), I(avoiding="110")):
        with pytest.raises(ValueError, match="only the counts .* are known to agree"):
            C.bijection(D)


def test_it_is_a_morphism():
    C, D = ISOMORPHIC[0]
    f = C.bijection(D)
    Suite(f).run(raise_on_failure=True)
    assert f in Hom(C, D) and copy(f) == f and ~~f == f and hash(~~f) == hash(f)
    assert (~f * f).is_identity() and ~f * f == C.bijection(C) == Hom(C, C).identity()
    assert f.is_injective() and f.is_surjective() and not f.is_identity() and f.section() == ~f
    assert f.image() is D and f.image(C.subset(9)) is D.subset(9)
    part = C.subset(5, avoiding="000")
    assert sorted(f.image(part)) == sorted(map(f, part))
    with pytest.raises(ValueError, match=r"it contains \[2, 0, 1\]"):
        f("00201")
    with pytest.raises(TypeError, match="cannot compose"):
        f * f


def test_classes_of_one_size():
    C, D = ISOMORPHIC[0]
    f, g = C.bijection(D), C.subset(6).bijection(D.subset(6))
    assert g.codomain() is D.subset(6) and all(f(x) == g(x) for x in C.subset(6))
    assert (~f * g).is_identity() and (~f * g).domain() is C.subset(6)


def test_an_image_of_one_size():
    C, D = ISOMORPHIC[5]
    image = (~bijections.PsiPrime(6)).image(C.subset(6))
    assert sorted(map(image.bijection(D.subset(6)), image)) == D.subset(6).list()


def test_composites_of_equal_rules_do_not_cancel():
    classes = [A(avoiding="101"), FishburnPermutations(avoiding="231"), W(avoiding="010, 021")]
    for C, D, E in [classes, classes[::-1], [classes[1], classes[0], classes[2]]]:
        f, g = C.bijection(D), D.bijection(E)
        assert all((g * f)(x) == g(f(x)) for x in C.subset(6))
        assert all((~(g * f))(g(f(x))) == x for x in C.subset(6))


@pytest.mark.parametrize("n", [None, 6])
def test_composites_with_the_bijections_between_families(n):
    C, D = ISOMORPHIC[5]
    f, psi, to_word = C.bijection(D), bijections.PsiPrime(n), bijections.Lambda(n)
    g = ~to_word * f * psi
    assert g == ~to_word * (f * psi) and g.domain().subset(6).cardinality() == by_engine(C, 6)[6]
    for m in g.domain().subset(6):
        assert g(m) == (~to_word)(f(psi(m))) and g(m) in g.codomain() and (~g)(g(m)) == m
    with pytest.raises(TypeError, match="cannot compose"):
        psi * f


def test_a_bijection_opens_in_a_fresh_process_without_a_search():
    C, D = ISOMORPHIC[10]
    f = bijections.Omega() * C.bijection(D)
    code = """
import pickle, sys, sage_stoimenow._enumeration.proving.prover as prover
prover.Prover.prove = None
print(pickle.loads(bytes.fromhex(sys.stdin.read()))("0120"))
"""
    assert b"sage_stoimenow._" not in pickle.dumps(f)
    assert python(code, stdin=pickle.dumps(f).hex()) == str(f("0120"))


@pytest.mark.long
def test_every_bijection_between_pairs_with_equal_counts():
    classes = [F(avoiding=pair) for F in (A, W, I) for pair in combinations(SHORT, 2)]
    firsts, found = {}, 0
    for D in classes:
        C = firsts.setdefault(tuple(by_engine(D, 10)), D)
        if C is not D and None not in (formula(C), formula(D)):
            try:
                f = C.bijection(D)
            except ValueError as error:
                assert "only the counts" in str(error)
                continue
            found += 1
            assert sorted(map(f, C.subset(7))) == D.subset(7).list()
    assert found > 40
