"""The script of a proof runs without the package, and fails if a number in it is changed."""

import ast
import inspect
import pickle
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import python, quick
from test_written_proofs import OTHERS, THEOREMS, A, proof_of

from sage_stoimenow import carried_condition
from sage_stoimenow._enumeration.equivalence import map_verifier
from sage_stoimenow._enumeration.solving import verifier


@pytest.mark.parametrize("name", [x for x in THEOREMS | OTHERS if x != "a finite class"])
def test_a_script_passes(name, capsys):
    exec(quick(proof_of(name).script()), {})
    printed = capsys.readouterr().out
    assert "up to size 5." in printed and printed.endswith("No check has failed.\n")
    is_in_words = name in ("a truth", "a polynomial", "two families")
    assert ("exact check" in printed) != is_in_words
    assert ("NOT" in printed) == (is_in_words or name in ("a recurrence", "a table"))


def test_a_script_finds_the_equal_functions(capsys):
    table = A().wilf_classification(["101", "021", "102", "001", "012", "011"], 6)
    exec(quick(table.proof().script()), {})
    groups = capsys.readouterr().out.split("These are equal:")[1:]
    found = [sorted(re.findall(r"avoiding (\d+)", group)) for group in groups]
    assert found == [["001", "011", "012"], ["021", "101"]]


def test_a_script_needs_only_sage():
    scripts = [quick(proof_of(name).script()) for name in ("one label", "a map")]
    code = "import sys\nsys.modules['sage_stoimenow'] = None\nfor s in sys.argv[1:]: exec(s, {})"
    assert python(code, *scripts).count("No check has failed.") == 2


@pytest.mark.long
def test_sage_runs_a_script(tmp_path):
    file = "check.py"
    table = A().wilf_classification(["100, 210", "110, 210", "101", "021"], 8)
    (tmp_path / file).write_text(table.proof().script())
    sage = shutil.which("sage", path=Path(sys.executable).parent) or "sage"
    done = subprocess.run([sage, file], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.count("exact check") == 3 and "No check has failed" in done.stdout, done


def test_a_script_has_the_source_of_the_verifier():
    for name, function in ("one label", verifier.verify), ("a map", map_verifier.check):
        body = inspect.getsource(function).split('"""')[2]
        body = re.sub(r"(def \w+\(\w+).*:", r"\1):", body)
        assert len(body) > 500 and body in proof_of(name).script()


def changed(data):
    """Yield the data with each number in turn greater by 1, and then less by 1."""
    if type(data) is int:
        yield from (data + 1, data - 1)
    elif isinstance(data, dict):
        yield from ({**data, key: new} for key in data for new in changed(data[key]))
    elif isinstance(data, tuple):
        for k, part in enumerate(data):
            yield from ((*data[:k], new, *data[k + 1 :]) for new in changed(part))


def survivors(name):
    """The claim, the number of ways to change a number in it, and those that still pass."""
    names = {"print": lambda text: None}
    exec(proof_of(name).script(), names)
    ((claim,), passed) = names["CLAIMS"], []
    for other in (every := list(changed(claim))):
        try:
            names["run"]([other])
            passed.append(other)
        except (ArithmeticError, LookupError, ValueError):
            continue
    return claim, len(every), passed


@pytest.mark.parametrize("name", ["one label", "two labels", "a statistic"])
def test_a_script_fails_if_any_number_is_changed(name):
    _, count, passed = survivors(name)
    assert count > 60 and passed == []


def test_a_script_without_labels_fails_if_any_number_is_changed():
    """But for one: the polynomial 2y has the same root as y."""
    _, count, (passed,) = survivors("finitely many states")
    assert count > 100 and passed["solution"][1] == ((), (2,))


def test_a_script_for_a_map_fails_if_any_number_is_changed():
    """But for its depth and its lag, which can be greater than they must."""
    claim, count, passed = survivors("a map")
    maps = claim["link"][0]
    wanted = [{**claim, "link": (maps, depth, lag)} for depth, lag in [(4, 0), (2, 0), (3, 1)]]
    assert count > 200 and passed == wanted


def test_a_script_fails_for_the_other_root():
    script = quick(proof_of("one label").script())
    assert script.count("((1,), (-1,), (1, -4), (0, 2))") == 1
    with pytest.raises(ValueError, match="the sign is wrong"):
        exec(script.replace("((1,), (-1,), (1, -4), (0, 2))", "((1,), (1,), (1, -4), (0, 2))"), {})


def test_a_script_says_when_it_lacks_the_definition(capsys):
    no_11 = carried_condition(0)(lambda last, letter: None if last == letter == 1 else letter)
    theorem = A(avoiding="012").filter(no_11).guess()
    exec(pickle.loads(pickle.dumps(theorem)).proof().script(), {})
    printed = capsys.readouterr().out
    assert "NOT compared with the definition" in printed and "exact check" in printed
    with pytest.raises(ValueError, match="has no script"):
        pickle.loads(pickle.dumps(proof_of("a finite class"))).script()


def test_the_name_of_a_function_stays_text_in_a_script():
    no_11 = carried_condition(0)(lambda last, letter: None if last == letter == 1 else letter)
    no_11.__name__ = "'''\"\"\"\nraise SystemExit #"
    script = A(avoiding="012").filter(no_11).guess().proof().script()
    assert not any(isinstance(node, ast.Raise) for node in ast.parse(script).body)
    exec(script, {})
