"""What users stored opens in a fresh process, and in every later release."""

import copy
import pickle
import pickletools

import pytest
from sage.misc.persist import dumps, load, loads, save
from support import FAMILIES, PAPER, ROOT, python

from sage_stoimenow import (
    AscentSequences,
    FishburnPermutations,
    StoimenowMatching,
    StoimenowMatchings,
    bijections,
)


def stored():
    """The objects in ``released/format-1.sobj``. That file and this list never change."""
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
