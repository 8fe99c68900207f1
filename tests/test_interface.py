"""The public names: which they are, and that each has an example that runs."""

import ast
import inspect
import os
import pkgutil
import re
import shutil
import subprocess
import sys
from hashlib import sha256
from pathlib import Path

import pytest
import run_doctests
from support import FAMILIES, RELATIVES, ROOT

import sage_stoimenow
from sage_stoimenow import AscentSequence, bijections


def public(bound=False):
    """Every public function, class and method that the package defines, by name."""
    found = {name: getattr(sage_stoimenow, name) for name in sage_stoimenow.__all__}
    found.update({f"bijections.{name}": getattr(bijections, name) for name in dir(bijections)})
    objects = {"Bijection": bijections.Psi(), "Trace": AscentSequence([0]).trace()}
    C = sage_stoimenow.AscentSequences(avoiding="012")
    results = C.guess(), C.basis(3), C.generating_tree(2), C.generating_tree()
    results += C.guess().asymptotics(), sage_stoimenow.Guess(True, [[-1], [1]], [1] * 9, 2)
    results += sage_stoimenow.MeshPattern("1"), C.wilf_equivalence(C), C.wilf_classification(1, 1)
    objects["WrittenProof"] = C.guess().proof()
    objects["RuleBijection"] = C.bijection(sage_stoimenow.AscentSequences(avoiding="011"))
    objects.update({type(v).__name__: v for v in results})
    for F in FAMILIES + RELATIVES:
        one = F(1, 2) if F in RELATIVES[3:] else F(1)
        objects[f"{F.__name__}(n)"] = objects[f"{F.__name__}()"] = one
        objects[F.Element.__name__] = one.first()
    for owner, instance in objects.items():
        for cls in reversed(type(instance).__mro__):
            if cls.__module__.startswith("sage_stoimenow") and "_with_category" not in cls.__name__:
                for k, v in vars(cls).items():
                    if k[0] != "_" and inspect.isfunction(v):
                        found[f"{owner}.{k}"] = getattr(instance, k) if bound else v
    return found


def test_every_public_name_has_an_example():
    assert [name for name, f in public().items() if "sage: " not in (f.__doc__ or "")] == []


def helped():
    """One of each public thing, as a user would hold it."""
    things = {getattr(f, "__func__", f): f for f in public(bound=True).values()}
    return [*filter(callable, things.values()), sage_stoimenow.Guess, sage_stoimenow.Basis]


@pytest.mark.long
def test_the_help_at_a_real_prompt(tmp_path):
    things = helped()
    session = ["from test_interface import helped", "things = helped()"]
    for k in range(len(things)):
        session += [f"f = things[{k}]; print('@@')", "f?"]
    session += ["from sage_stoimenow import *; print('@@')", "compiled??"]
    path = os.pathsep.join(map(str, [ROOT, ROOT / "tests", os.environ.get("PYTHONPATH", "")]))
    sage = shutil.which("sage", path=Path(sys.executable).parent) or "sage"
    names = {**os.environ, "PYTHONPATH": path, "DOT_SAGE": str(tmp_path), "TERM": "dumb"}
    typed = "\n".join(session)
    shown = subprocess.run([sage, "-q"], input=typed, capture_output=True, text=True, env=names)
    _, *pages, source = re.sub(r"\x1b\[[\d;]*m", "", shown.stdout).split("@@")
    assert len(pages) == len(things) > 150 and "def _on_rows" in source
    for thing, page in zip(things, pages):
        found = re.search(r"(?s)ignature:\s+f\((.*?)\)( -> [^\n]*)?\n(Doc|File)", page)
        assert found, page
        head = re.sub(r": [^=]*?(?= = |,\s|$)|\s", "", found[1])  # some versions show annotations
        parameters = inspect.signature(thing).parameters.values()
        wanted = [str(p.replace(annotation=p.empty)).replace(" ", "") for p in parameters]
        assert [p for p in head.split(",") if p not in ("", "self", "*")] == wanted, page
        file = Path(re.search(r"^File:\s+(.*)", page, re.MULTILINE)[1]).expanduser()
        assert re.search(rf"\b{thing.__name__}\b", file.read_text()) and "sage: " in page, page
        assert file.is_relative_to(ROOT / "sage_stoimenow") and "_support/ram" not in str(file)


def test_every_module_of_any_size_opens_with_an_example():
    sources = {path: path.read_text() for path in (ROOT / "sage_stoimenow").rglob("*.py")}
    openings = {path: ast.get_docstring(ast.parse(text)) or "" for path, text in sources.items()}
    long = [path for path, text in sources.items() if text.count("\n") > 30]
    assert [path.name for path in long if "sage: " not in openings[path]] == []


def test_the_public_names_are_the_released_ones():
    """Add new names to the list; never take one out."""
    assert sorted(public()) == (ROOT / "tests" / "released" / "names.txt").read_text().split()


def test_the_version_rises_with_the_public_names():
    """Each line has a version and a digest of its names. Add a line; never change one."""
    lines = (ROOT / "tests" / "released" / "versions.txt").read_text().splitlines()
    versions = [tuple(map(int, line.split()[0].split("."))) for line in lines]
    digest = sha256(" ".join(sorted(public())).encode()).hexdigest()[:16]
    assert versions == sorted(set(versions))
    assert lines[-1] == f"{sage_stoimenow.__version__} {digest}", "raise the version, in a new line"
    assert f"\nversion: {sage_stoimenow.__version__}\n" in (ROOT / "CITATION.cff").read_text()


def test_examples_run_in_sage_syntax():
    import sage_prompt

    assert str(sage_prompt.Integer(1) / sage_prompt.Integer(2)) == "1/2"
    assert sage_prompt.RealNumber("0.5").parent().precision() == 53


def test_every_other_module_is_private():
    modules = {m.name for m in pkgutil.iter_modules(sage_stoimenow.__path__) if m.name[0] != "_"}
    assert modules == {"bijections"} | {F.__module__.split(".")[1] for F in FAMILIES + RELATIVES}


@pytest.mark.parametrize(
    "example, complaint",
    [
        ("sage: 1 + 1  # optional - misspelt\n    2", "1 of 2 examples ran"),
        ("sage: 1 + 1  # random\n    3", "not checked"),
        ("sage: 1 + 1\n    3", "Failed example"),
    ],
)
@pytest.mark.long
def test_the_doctest_runner_can_fail(tmp_path, monkeypatch, example, complaint):
    monkeypatch.setenv("PYTHONPATH", f"{ROOT}:{ROOT / 'doc'}")
    page = Path(tmp_path, "page.rst")
    page.write_text(f"::\n\n    sage: 1\n    1\n    {example}\n")
    with pytest.raises(SystemExit, match=complaint):
        run_doctests.main([page])
