"""What users stored opens in a fresh process, and in every later release."""

import copy
import pickle
import pickletools

import pytest
import support
from sage.misc.persist import dumps, load, loads, save
from support import PAPER, ROOT, flat, python, quick

from sage_stoimenow import (
    AscentSequences,
    DifferenceAscentSequences,
    FishburnMatrices,
    FishburnPermutations,
    Guess,
    InversionSequences,
    MeshPattern,
    ModifiedAscentSequences,
    PAscentSequences,
    StoimenowMatching,
    StoimenowMatchings,
    WeakAscentSequences,
    bijections,
    carried_condition,
)

FAMILIES = support.FAMILIES[:5]


def stored():
    """The objects in ``released/format-1.sobj``. Neither ever changes."""
    m = StoimenowMatching(PAPER)
    subfamilies = [
        AscentSequences(5, ascents=0),
        AscentSequences(5, ascents=2, primitive=True, self_modified=True, avoiding=["000"]),
        FishburnPermutations(4, avoiding=["321"]),
        StoimenowMatchings(4, avoiding=["4321"]),
    ]
    return [
        *(F(n) for F in FAMILIES for n in (None, 0, 7)),
        *(F(n)(m) for F in FAMILIES for n in (None, 7)),
        *(F(0).first() for F in FAMILIES),
        *(F(30).unrank(10**25) for F in FAMILIES),
        *subfamilies,
        *(F.last() for F in subfamilies),
        bijections.PsiPrime(7),
        ~bijections.Lambda(),
        bijections.Psi(3) * bijections.Omega(3),
        m.trace(),
        m.to_ascent_sequence().trace(),
    ]


def test_format_1_still_opens():
    old = load(str(ROOT / "tests" / "released" / "format-1.sobj"))
    assert old == stored()
    assert [type(x) for x in old] == [type(x) for x in stored()]


@pytest.mark.parametrize("clone", [lambda x: loads(dumps(x)), copy.copy, copy.deepcopy])
def test_copies(clone):
    for original in stored():
        assert clone(original) == original and hash(clone(original)) == hash(original)
        if hasattr(original, "size"):
            assert clone(original).parent() is original.parent()


def test_pickles_name_only_public_constructors():
    names = {
        arg for op, arg, _ in pickletools.genops(pickle.dumps(stored(), 3)) if op.name == "GLOBAL"
    }
    ours = {f"{F.__module__} {F.__name__}" for F in FAMILIES} | {
        "sage_stoimenow.bijections between"
    }
    assert names == ours | {"functools partial", "operator methodcaller"}


def test_a_fresh_process_needs_no_import(tmp_path):
    (tmp_path / "plain").write_bytes(pickle.dumps(stored()))
    save(stored(), str(tmp_path / "saved"))
    code = """
import pickle, sys
plain = pickle.load(open(sys.argv[1] + "/plain", "rb"))
from sage.misc.persist import load
assert load(sys.argv[1] + "/saved") == plain
print(plain)
"""
    assert python(code, tmp_path) == str(stored())


def stored_with_conditions():
    """The objects in ``released/format-1-conditions.sobj``. Neither ever changes."""
    families = [
        ModifiedAscentSequences(4),
        WeakAscentSequences(avoiding=["210"], number_of_zeros=2),
        DifferenceAscentSequences(5, d=2, is_primitive=False),
        PAscentSequences(p=3, ascents=1),
        FishburnMatrices(6, dimension=4, last_column_sum=2, primitive=True),
    ]
    image = bijections.Lambda(4).image(FishburnPermutations(4, avoiding="321"))
    return [*families, *(F[3] for F in families), image]


def test_conditions_and_relatives_still_open():
    old = load(str(ROOT / "tests" / "released" / "format-1-conditions.sobj"))
    assert old == stored_with_conditions() == loads(dumps(old))
    assert [type(x) for x in old] == [type(x) for x in stored_with_conditions()]
    assert b"sage_stoimenow._" not in pickle.dumps(old)


def stored_images():
    """The objects in ``released/format-1-images.sobj``. Neither ever changes."""
    image = bijections.Lambda().image(FishburnPermutations(avoiding="321"))
    narrowed = image.subset(5, avoiding="0101", number_of_zeros=2)
    return [image, narrowed, narrowed[1], (~bijections.Psi()).image(narrowed)]


def test_narrowed_images_still_open():
    old = load(str(ROOT / "tests" / "released" / "format-1-images.sobj"))
    assert old == stored_images() == loads(dumps(old))
    assert b"sage_stoimenow._" not in pickle.dumps(old)


def stored_formulas():
    """The objects in ``released/format-1-formulas.sobj``. Neither ever changes."""
    F = InversionSequences(5, avoiding="(>,<,-)", is_restricted_growth_function=True)
    catalan = Guess(
        False, [[1], [-1], [0, 1]], [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796], 5
    )
    tree = AscentSequences(avoiding="101, 120").generating_tree(3)
    return [F, F[7], catalan, tree, FishburnPermutations(avoiding="231").basis(6)]


def test_inversion_sequences_and_formulas_still_open():
    old = load(str(ROOT / "tests" / "released" / "format-1-formulas.sobj"))
    assert old == stored_formulas() == loads(dumps(old))
    assert old[2].counts(12)[-1] == 208012 and "fitted on 5 terms, and 6 more" in repr(old[2])
    assert b"sage_stoimenow._" not in pickle.dumps(old)


def stored_theorems():
    """The objects in ``released/format-1-theorems.sobj``, which never changes."""
    C = InversionSequences(avoiding="201, 210")
    tree, f = C.generating_tree(), C.generating_function()
    narayana = AscentSequences(avoiding="101").guess("number_of_ascents")
    guess = Guess(False, [[1], [-1], [0, 1]], [1, 1, 2, 5, 14, 42, 132], 5, ("x",), True)
    return [tree, tree.equations()[0], f, f.recurrence(), f.asymptotics(), narayana, guess]


def test_rules_and_theorems_still_open():
    old = load(str(ROOT / "tests" / "released" / "format-1-theorems.sobj"))
    assert old == stored_theorems() == loads(dumps(old))
    assert "What was checked" in old[2].proof() and "[+1]" in old[5].proof()
    assert b"sage_stoimenow._" not in pickle.dumps(old)


def stored_with_a_format_number():
    """The objects in ``released/format-2.sobj``, which never changes."""
    arcs, finite = StoimenowMatchings(avoiding="abba"), AscentSequences(avoiding="012")
    theorems = arcs.guess(), arcs.guess("number_of_initial_openers"), finite.guess()
    return [arcs.generating_tree(), *theorems, finite.guess("number_of_summands")]


def test_format_2_still_opens():
    old = load(str(ROOT / "tests" / "released" / "format-2.sobj"))
    assert old == stored_with_a_format_number() == loads(dumps(old))
    assert all(f._stated() in f.proof() for f in old[1:])
    assert b"sage_stoimenow._" not in pickle.dumps(old)


def stored_with_members():
    """Rules that are in ``released/format-3.sobj``, which never changes; each with a member."""
    no_11 = carried_condition(0)(lambda last, letter: None if last == letter == 1 else letter)
    pairs = [
        (PAscentSequences(p=2, avoiding="021"), "0203"),
        (StoimenowMatchings(avoiding="ababcc"), "214365"),
        (FishburnPermutations(avoiding="4321"), "314526"),
        (AscentSequences(avoiding="012").filter(no_11), "0010"),
    ]
    rows = InversionSequences(avoiding="110").generating_tree(by="value"), "0021"
    return [*((C.generating_tree(), x) for C, x in pairs), rows]


def test_format_3_still_opens():
    old = load(str(ROOT / "tests" / "released" / "format-3.sobj"))
    assert old == stored_with_members() and b"sage_stoimenow._" not in pickle.dumps(old)
    for (stored, x), (T, _) in zip(old, stored_with_members()):
        again = pickle.loads(pickle.dumps(T))
        assert stored.node(x) == again.node(x) == T.node(x)
        assert again.meaning() == T.meaning() and "empty prefix" in stored.meaning()


def stored_comparisons():
    """A table and three equivalences, and two bijections. The file never changes."""
    return load(str(ROOT / "tests" / "released" / "format-3-comparisons.sobj"))


def test_stored_comparisons_still_open():
    theorems, maps = stored_comparisons()
    assert b"sage_stoimenow._" not in pickle.dumps((theorems, maps))
    assert theorems[0].bounds() == (2, 3) and theorems[0].open_cases() == [[["201"], ["210"]]]
    assert all("What was checked" in theorem.proof() for theorem in theorems[1:])
    assert [list(f(x)) for f, x in zip(maps, ["011323", "012332"])] == [
        [0, 1, 1, 3, 2, 2],
        [0, 1, 2, 3, 2, 3],
    ]
    for f in maps:
        assert sorted(map(f, f.domain().subset(6))) == f.codomain().subset(6).list()


def stored_with_subjects():
    """The theorems in ``released/format-4.sobj``, which never changes. It also has a proof."""
    finite = AscentSequences(avoiding="012")
    theorems = [finite.guess("number_of_summands"), finite.guess("is_primitive")]
    return [*theorems, StoimenowMatchings(avoiding="abba").guess("number_of_initial_openers")]


def test_format_4_still_opens():
    *old, proof = load(str(ROOT / "tests" / "released" / "format-4.sobj"))
    assert old == stored_with_subjects() and b"sage_stoimenow._" not in pickle.dumps([old, proof])
    for f, name in zip(old, ["sequences avoiding 012"] * 2 + ["matchings avoiding abba"]):
        assert name in f.proof()
        exec(quick(f.proof().script()), {})
    assert "avoiding 101" in proof and r"\begin{proof}" in proof._latex_()
    exec(quick(proof.script()), {})


def test_a_theorem_of_an_earlier_format_does_not_know_its_class(capsys):
    for f in load(str(ROOT / "tests" / "released" / "format-2.sobj"))[1:4]:
        assert "does not know which class" in flat(f.proof())
        exec(f.proof().script(), {})
        assert "NOT compared with the definition" in capsys.readouterr().out


def test_a_rule_of_an_earlier_format_says_how_to_get_one_with_members():
    for name in "format-1-theorems.sobj", "format-2.sobj":
        T = loads(dumps(load(str(ROOT / "tests" / "released" / name))[0]))
        for ask in T.meaning, lambda T=T: T.node([]):
            with pytest.raises(ValueError, match=r"before 0.5.0.*call generating_tree\(\)"):
                ask()


def test_a_later_format_is_refused_by_name():
    theorems, maps = stored_comparisons()
    for result in *stored_with_a_format_number(), *theorems, *maps:
        constructor, (*parts, _) = result.__reduce__()
        with pytest.raises(ValueError, match="stored in format 5.*install a later release"):
            constructor(*parts, 5)


def test_a_rule_is_equal_to_one_with_other_examples():
    T = stored_with_a_format_number()[0]
    constructor, parts = T.__reduce__()
    assert len({T, constructor(*parts[:3], [])}) == 1
    assert constructor("letter by letter", *parts[1:]) != T


def stored_meshes():
    """The objects in ``released/format-1-meshes.sobj``, which never changes."""
    mesh = MeshPattern("132", [(0, 1), (2, 2)])
    F = FishburnPermutations(6, avoiding=[mesh, "(123, {0}, {1})", "321"], des=1)
    return [mesh, F, F.last()]


def test_mesh_patterns_still_open():
    old = load(str(ROOT / "tests" / "released" / "format-1-meshes.sobj"))
    assert old == stored_meshes() == loads(dumps(old))
    assert old[0].boxes() == [(0, 1), (2, 2)] and b"sage_stoimenow._" not in pickle.dumps(old)


def test_the_classes_of_elements():
    for kind in StoimenowMatching, type(StoimenowMatching("21")):
        assert pickle.loads(pickle.dumps(kind)) is kind


def test_bound_methods():
    for clone in lambda x: loads(dumps(x)), lambda x: pickle.loads(pickle.dumps(x)):
        assert clone(AscentSequences(4).rank)([0, 0, 0, 1]) == 1
        assert clone(AscentSequences(avoiding="021").counts)(4)[4] == 14
        assert clone(StoimenowMatching("3412").height)() == 1


def test_filters():
    F = AscentSequences(4).filter(any).filter("is_primitive")
    assert loads(dumps(F)).list() == F.list()
    assert loads(dumps(AscentSequences(4).filter(lambda x: x[-1] == 3)[0])) == [0, 1, 2, 3]


class Mine(AscentSequences):
    def cardinality(self):
        return -super().cardinality()


def test_subclasses():
    assert Mine(3) is not AscentSequences(3) and isinstance(Mine(3), Mine)
    assert Mine(3).cardinality() == -5 and Mine().subset(3) is Mine(3) is loads(dumps(Mine(3)))
    x = Mine(3, primitive=True).first()
    assert isinstance(loads(dumps(x)).parent(), Mine) and x == AscentSequences(3)[2]
    assert x.to_stoimenow_matching() == StoimenowMatching("351624")
