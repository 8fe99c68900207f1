"""No clock, no earlier call and no seed of Python's hashes decides what the prover returns."""

import ast
from itertools import permutations

import pytest
from support import ROOT, by_engine, python

from sage_stoimenow import AscentSequences, InversionSequences, StoimenowMatchings, insist
from sage_stoimenow._enumeration.discovery import label_search
from sage_stoimenow._enumeration.proving.prover import Goal
from sage_stoimenow._enumeration.proving.resumable import Resumable
from sage_stoimenow._enumeration.word_sets import all_lengths

CALLS = [
    lambda C: C.guess().proof(),
    lambda C: repr(C.generating_tree()),
    lambda C: repr((C.generating_function(), C.generating_tree(3))),
    lambda C: C._language.counts(150),
]


@pytest.mark.parametrize(
    "C",
    [
        AscentSequences(avoiding="101, 120"),
        AscentSequences(avoiding="102"),
        StoimenowMatchings(avoiding="aabcbcdd, abcabc"),
    ],
    ids=str,
)
def test_the_order_of_the_calls_does_not_matter(C, forget):
    answers = set()
    for order in list(permutations(range(4)))[::6]:  # each comes first once
        forget()
        answers.add(repr(sorted((k, CALLS[k](C)) for k in order)))
    assert len(answers) == 1


def test_what_insisting_has_found_does_not_change_a_later_call(forget, monkeypatch):
    monkeypatch.setattr(label_search, "_MOST_STATES", 1)
    forget()
    C = AscentSequences(avoiding="101")
    before = repr(C.guess())
    with insist():
        assert C.generating_function().is_proved()
    assert repr(C.guess()) == before and before.startswith("Conjecture")
    assert C._language.counts(600)[:20] == by_engine(C, 19)
    forget()


def test_a_longer_search_for_finiteness_does_not_change_a_later_call(monkeypatch):
    monkeypatch.setattr(all_lengths, "_GLANCE", 1)
    monkeypatch.setattr(all_lengths, "_SECOND_GLANCE", 2)
    for asks_first in False, True:
        C = AscentSequences(avoiding="000, 012").filter(lambda x: True)
        assert not asks_first or C.is_finite()
        with pytest.raises(ValueError, match="no proof"):
            C.generating_function()


def test_the_prover_and_the_race_read_no_clock():
    folders = [ROOT / "sage_stoimenow/_enumeration" / name for name in ("rules", "discovery")]
    folders += [folders[0].with_name(name) for name in ("solving", "proving", "series")]
    paths = [path for folder in folders for path in folder.glob("*.py")]
    paths += [folders[0].with_name("word_sets") / f"{name}.py" for name in ("counted", "language")]
    nodes = [node for path in paths for node in ast.walk(ast.parse(path.read_text()))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {
        alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names
    }
    assert "itertools" in modules and not modules & {"time", "datetime", "timeit"}


@pytest.mark.long
def test_the_steps_do_not_depend_on_the_seed_of_the_hashes(monkeypatch):
    code = """
from sage_stoimenow import *
classes = [InversionSequences(avoiding=p) for p in ("201, 210", "100", "102, 201")]
for C in *classes, ModifiedAscentSequences(avoiding="321"), IntervalOrders(avoiding="3+1"):
    C._language.race(60)
    print([search.steps for search in C._language.prover._searches[1]])
"""
    printed = set()
    for seed in "123":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        printed.add(python(code))
    assert len(printed) == 1 and "[0, 0, 0, 0, 0]" not in printed.pop()


def test_a_budget_buys_the_same_whatever_was_found_before(forget):
    forget()
    prover = InversionSequences(avoiding="021")._language.prover

    def results():
        proofs = (prover.prove(Goal.COUNTS, 1, lambda k=k: 2**k) for k in range(16))
        return [proof and proof.is_solved for proof in proofs]

    assert (first := results()) == results() and set(first) == {None, False, True}


def test_an_interrupted_search_starts_afresh():
    interruptions = [KeyboardInterrupt]

    def steps():
        yield from [3, 3]
        if interruptions:
            raise interruptions.pop()
        return "found"

    search = Resumable("", steps)
    assert search.run(2) is None
    with pytest.raises(KeyboardInterrupt):
        search.run()
    assert search.run(6) == "found" and search.steps == 6
