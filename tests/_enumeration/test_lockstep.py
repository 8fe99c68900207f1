"""The check of a rule against its class: bugs that are planted in the search must be caught."""

import inspect
import sys
from collections import defaultdict
from itertools import combinations
from textwrap import dedent

import pytest
from support import by_engine

from sage_stoimenow import (
    AscentSequences,
    FishburnPermutations,
    InversionSequences,
    ModifiedAscentSequences,
    StoimenowMatchings,
)
from sage_stoimenow._enumeration.discovery import (
    arc_stepper,
    finite_states,
    label_search,
    lockstep,
    row_stepper,
)
from sage_stoimenow._enumeration.discovery.continuations import Continuations
from sage_stoimenow._enumeration.discovery.letter_stepper import LetterStepper
from sage_stoimenow._enumeration.discovery.profiles import Profile
from sage_stoimenow._enumeration.proving.prover import Goal
from sage_stoimenow._enumeration.rules import rule_counts, simplifying
from sage_stoimenow._enumeration.rules.guide import Guide
from sage_stoimenow._enumeration.rules.rule import Branch


def plant(monkeypatch, owner, name, right, wrong):
    """Replace some of a function's source."""
    function = getattr(owner, name)
    source, names = dedent(inspect.getsource(function)), vars(sys.modules[function.__module__])
    assert source.count(right) == 1
    made = {}
    exec("from __future__ import annotations\n" + source.replace(right, wrong), names, made)
    monkeypatch.setattr(owner, name, made[name])


BUGS = {
    "segments are joined that differ": (
        (
            Continuations,
            "joined",
            "in self._spreads[run, kinds]:",
            "in self._spreads[run, kinds][:1]:",
        ),
        InversionSequences(avoiding="101"),
    ),
    "a pattern is forgotten": (
        (
            Continuations,
            "entered",
            "update(*self._begun[groups])",
            "update(self._begun[groups][0])",
        ),
        InversionSequences(avoiding="201, 210"),
    ),
    "the root gives way to a wrong node": (
        (simplifying, "_equal_nodes", "(), labels)", "(), tuple(x + 1 for x in labels))"),
        AscentSequences(avoiding="101"),
    ),
    "a state is taken for a case of another": (
        (Profile, "as_case_of", "self.diagrams.minimal(refined) != self.forbidden", "False"),
        InversionSequences(avoiding="120, 201"),
    ),
    "marks are not compared": (
        (Profile, "_first_group", "mark != first.mark", "mark.is_endless"),
        AscentSequences(avoiding="210"),
    ),
    "a level step is marked as a rise": (
        (LetterStepper, "_draft", "level if k == last", "above if k == last"),
        AscentSequences(avoiding="021"),
    ),
    "a closer leaves no debt": (
        (arc_stepper, "_marks", "= closer + 1 < top", "= False"),
        StoimenowMatchings(avoiding="aabbcc"),
    ),
    "a cell for an opener is lost": (
        (arc_stepper, "_useful", "sorted(useful | {top})", "[top]"),
        StoimenowMatchings(avoiding="abcacb"),
    ),
    "branches are glued too long": (
        (Branch, "extensions", "others), longer", "others), longer._replace(gives=self.gives)"),
        ModifiedAscentSequences(avoiding="321"),
    ),
    "states are merged too soon": (
        (simplifying, "equal_states", "finer == alike", "True"),
        InversionSequences(avoiding="102, 120"),
    ),
    "only a late state is wrong": (
        (label_search._Attempt, "_ending", "if not is_a", "if len(self._states) > 8 or not is_a"),
        AscentSequences(avoiding="01234"),
    ),
}


@pytest.mark.parametrize("name", BUGS)
def test_a_planted_bug_is_caught(name, monkeypatch, forget):
    bug, C = BUGS[name]
    plant(monkeypatch, *bug)
    for ask in C.generating_tree, C.guess, lambda: C._language.count(600):
        forget()
        with pytest.raises(RuntimeError, match="disagrees with its class.*please report it"):
            ask()
    # Without the check, the bug gives wrong counts.
    monkeypatch.setattr(lockstep, "check", lambda *given: None)
    rule = C._language.prover.prove(Goal.RULE).rule
    forget()
    assert rule_counts.from_root(rule, 11) != by_engine(C, 11)


@pytest.mark.parametrize(
    "bug",
    [
        (row_stepper.RowStepper, "_filling", "marks), behind)", "marks), [])"),
        (row_stepper.RowStepper, "_descent", "(1,))", "())"),
        (row_stepper, "_timed", "k if rightwards else -k", "-k if rightwards else k"),
        (row_stepper, "_dead", "if all(", "if any("),
    ],
    ids=lambda bug: bug[1],
)
def test_a_planted_bug_in_rows_is_caught(bug, monkeypatch, forget):
    plant(monkeypatch, *bug)
    forget()
    with pytest.raises(RuntimeError, match="disagrees with its class.*by decreasing value"):
        for patterns in "110", "101", "100", "101, 210":
            InversionSequences(avoiding=patterns).generating_tree(by="value")
    forget()


def test_a_wrong_weight_is_caught(monkeypatch, forget):
    plant(monkeypatch, label_search._Attempt, "_move", "k + statistic.plus", "k + 1")
    forget()
    with pytest.raises(RuntimeError, match="disagrees with its class"):
        AscentSequences(avoiding="101").generating_function("number_of_ascents")


def test_a_wrong_merge_of_finitely_many_states_is_caught(monkeypatch, forget):
    plant(monkeypatch, simplifying, "equal_states", "finer == alike", "True")
    monkeypatch.setattr(finite_states, "equal_states", simplifying.equal_states)
    forget()
    with pytest.raises(RuntimeError, match="disagrees with its class"):
        AscentSequences(avoiding="0123, 10-0").generating_tree()


PAIRS = list(combinations(["010", "021", "100", "102", "120", "201", "210"], 2))


@pytest.mark.parametrize(
    "C",
    [
        *(AscentSequences(avoiding=pair) for pair in PAIRS if "210" in pair),
        AscentSequences(avoiding="100"),
        InversionSequences(avoiding="120, 201"),
        StoimenowMatchings(avoiding="37154826"),
        FishburnPermutations(avoiding="4321"),
    ],
    ids=str,
)
def test_every_move_is_taken_with_several_values_of_each_label(C, monkeypatch, forget):
    forget()
    visited, grown = set(), Guide.grown
    monkeypatch.setattr(Guide, "grown", lambda g, x: visited.add(x.node) or grown(g, x))
    guide = C._language.prover.prove(Goal.RULE).found.guide
    monkeypatch.undo()
    near = {(0, ())}
    for _ in range(12):
        branches = ((move.branch, x) for state, x in near for move in guide.moves[state])
        near |= {child for branch, x in branches for child in branch.children(x)}

    def values(nodes):
        found = defaultdict(set)
        for state, labels in nodes:
            for move in (move for move in guide.moves[state] if move.branch.size(labels)):
                for label in enumerate((None, *labels)):
                    found[state, move, label[0]].add(label[1])
        return found

    taken = values(visited)
    assert all(len(taken[key]) >= min(len(some), 3) for key, some in values(near).items())
