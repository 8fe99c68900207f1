"""Whole tables of Wilf classes."""

import pickle
import re
from itertools import combinations

import pytest
from sage.misc.html import MathJax
from sage.misc.latex import latex
from support import by_engine, compile_latex, flat

from sage_stoimenow import (
    AscentSequences,
    FishburnMatrices,
    FishburnPermutations,
    IntervalOrders,
    InversionSequences,
    MeshPattern,
    StoimenowMatchings,
    WeakAscentSequences,
)
from sage_stoimenow._parents import wilf

SOME = "001, 012, 100, 101, 110, 210"


def check_rows(family, table):
    """Read the printed table back, and compare each set's counts with a count by states."""
    rows = re.findall(r"(?ms)^\d+\. (\{.*?\})\n +([\d, \n]+)$", repr(table))
    assert [re.findall(r"\{(.*?)\}", sets) for sets, _ in rows] == table.classes()
    for sets, (_, counts) in zip(table.classes(), rows):
        shown = list(map(int, counts.split(",")))
        assert all(by_engine(family(avoiding=x), len(shown) - 1) == shown for x in sets)
    assert len({counts for _, counts in rows}) >= table.bounds()[0]


def test_a_small_table_has_the_groups_of_the_counts():
    A = AscentSequences()
    table = A.wilf_classification(SOME, 12, sets_of=2)
    groups = A.wilf_classes(SOME, 12, sets_of=2)
    assert table.classes() == groups and ["100, 210", "110, 210"] in groups
    assert table.bounds() == (len(groups),) * 2 and table.open_cases() == []
    assert repr(table).startswith(f"Theorem: the 15 sets fall into {len(groups)} Wilf classes.")
    check_rows(AscentSequences, table)
    again = pickle.loads(pickle.dumps(table))
    assert again == table and hash(again) == hash(table) and again.proof() == table.proof()
    for patterns in (x for row in table.classes() if row[1:] for x in row):
        assert f"sequences avoiding {patterns}" in flat(table.proof())


def test_a_browser_gets_the_table_as_text():
    table = AscentSequences().wilf_classification("001, 012", 5)
    shown = str(MathJax().eval(table))
    assert "longtable" in latex(table) and "longtable" not in shown and "Wilf" in shown


def test_a_set_that_joins_two_rows_makes_them_one(monkeypatch, forget):
    classes = [AscentSequences(avoiding=p) for p in ("001", "010", "011")]
    monkeypatch.setattr(wilf, "REASONS", [lambda C, D: classes[2] in (C, D) and (C, D)])
    forget()
    ((places, _, links),) = wilf._settled(*classes)
    forget()
    assert places == [0, 1, 2] and len(links) == 2


def test_agreement_is_never_taken_for_a_proof():
    sets = [["012", "0" * 15], "012", ["012", "0" * 14]]
    table = AscentSequences().wilf_classification(sets, 12)
    assert table.bounds() == (3, 3) and table.open_cases() == []  # their functions differ
    table = AscentSequences().wilf_classification(["201", "210", "101", "021"], 5)
    assert table.bounds() == (2, 3) and table.open_cases() == [[["201"], ["210"]]]
    for text in repr(table), str(latex(table)), table.proof():
        assert "at least 2 and at most 3" in text and "rows 2 and 3 agree up to size 5" in text


def test_after_an_interruption_the_work_goes_on_from_there(monkeypatch, forget):
    forget()
    asked = []
    theorem = AscentSequences._theorem

    def interrupted(self, *given):
        asked.append(self)
        if len(asked) == 5:
            raise KeyboardInterrupt
        return theorem(self, *given)

    monkeypatch.setattr(AscentSequences, "_theorem", interrupted)
    with pytest.raises(KeyboardInterrupt):
        AscentSequences().wilf_classification("001, 010, 012, 021, 101, 102", 8)
    table = AscentSequences().wilf_classification("001, 010, 012, 021, 101, 102", 8)
    assert table.classes() == [["001", "010", "012"], ["102"], ["021", "101"]]
    assert len(set(asked)) == 6 and len(asked) == 7  # only the interrupted one is asked again


def test_progress_is_shown(monkeypatch, capsys):
    monkeypatch.setattr("sage_stoimenow._support.notices._on_terminal", lambda: True)
    monkeypatch.setattr("sage_stoimenow._support.notices.QUIET_SECONDS", 0)
    AscentSequences().wilf_classification("001, 012", 5)
    assert "sets classified: 0 of 2" in capsys.readouterr().err


@pytest.mark.parametrize(
    "family, length",
    [
        (AscentSequences, 2),
        (FishburnPermutations, 2),
        (FishburnPermutations, 3),
        (StoimenowMatchings, 2),
        (IntervalOrders, 3),
    ],
)
def test_each_choice_of_patterns_is_a_text_for_that_class(family, length):
    singles = [p for group in family().wilf_classes(length, 0) for p in group]
    wanted = [family(avoiding=p).subset(avoiding=q) for p, q in combinations(singles, 2)]
    (texts,) = family().wilf_classes(length, 0, sets_of=2)
    assert [family(avoiding=text) for text in texts] == wanted


def test_an_iterator_or_an_empty_set_serves_in_every_choice():
    (texts,) = AscentSequences().wilf_classes([iter(["000", "011"]), [], "012"], 0, sets_of=2)
    wanted = "000, 011", "000, 011, 012", "012"
    assert [AscentSequences(avoiding=x) for x in texts] == [
        AscentSequences(avoiding=x) for x in wanted
    ]


def test_the_empty_set_has_a_row():
    table = AscentSequences().wilf_classification([[], "(<, <, >)", "01"], 4)
    assert table.classes() == [["01"], [(), "(<, <, >)"]]
    assert "2. {}, {(<, <, >)}" in table.proof() and r"\{\}, " in latex(table)


def test_sets_in_any_form_come_back_as_texts():
    mesh, given = MeshPattern("12", [(0, 1)]), [[2, 1, 3]]
    sets = [given, ["123", "321"], mesh, "1-23", [mesh, "21"]]
    wanted = [FishburnPermutations(avoiding=x) for x in sets]
    table = FishburnPermutations().wilf_classification(sets, 6)
    given.append([1, 2])
    texts = [text for row in table.classes() for text in row]
    assert {FishburnPermutations(avoiding=text) for text in texts} == set(wanted)
    assert "123, 321" in texts and "1-23" in texts
    assert AscentSequences().wilf_classification([], 3).bounds() == (0, 0)


@pytest.mark.parametrize(
    "family, arguments, error, cause",
    [
        (AscentSequences(), (3, 5, 0), ValueError, "sets_of"),
        (AscentSequences(), (2, 5, 4), ValueError, "no sets of 4 among 3 patterns"),
        (AscentSequences(), (5, 5, 3), ValueError, "number of sets of patterns is limited"),
        (AscentSequences(), (3, -1), ValueError, "the size"),
        (AscentSequences(4), (3, 5), ValueError, "needs a class of all sizes"),
        (FishburnMatrices(), (3, 5), TypeError, "no patterns"),
    ],
)
def test_bad_arguments_name_their_cause(family, arguments, error, cause):
    with pytest.raises(error, match=cause):
        family.wilf_classification(*arguments)


@pytest.mark.long
def test_tables_fit_the_page_and_keep_text_as_text(tmp_path):
    def has_no_2(x):
        return 2 not in x

    tables = [
        AscentSequences().wilf_classification(3, 12, sets_of=2),
        InversionSequences().wilf_classification(["(≥, ≠, >)", r"\{012\}", "120, 201, 210"], 4),
        AscentSequences(avoiding="01").wilf_classification(3, 2, sets_of=3),  # one long row
        AscentSequences().filter(has_no_2).wilf_classification(["000", "0-01"], 5),
    ]
    text = compile_latex("\n\n".join(map(str, map(latex, tables))), tmp_path)
    assert text.count("\f") > 1 and text.startswith("The 78 sets fall into 35")


@pytest.mark.long
@pytest.mark.parametrize(
    "family, sets_of, bounds",
    [
        (AscentSequences, 2, (35, 35)),
        (AscentSequences, 3, (62, 62)),  # Callan and Mansour, Electron. J. Combin. 32(1), P1.40
        (InversionSequences, 1, (11, 11)),  # Corteel, Martinez, Savage and Weselcouch
        (WeakAscentSequences, 2, (59, 63)),
    ],
)
def test_whole_tables(family, sets_of, bounds):
    table = family().wilf_classification(3, 12, sets_of=sets_of)
    assert table.bounds() == bounds and "What was checked" in table.proof()
    check_rows(family, table)
    for sets in table.classes():  # three sizes past those that formed the groups
        assert len({tuple(by_engine(family(avoiding=x), 15)) for x in sets}) == 1
