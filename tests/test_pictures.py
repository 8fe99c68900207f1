"""Pictures show the data, and every kind renders."""

import re
import shutil
import subprocess
from math import cos, isclose, radians, sin

import pytest
from hypothesis import given
from sage.misc.latex import latex
from sage.plot.graphics import Graphics
from sage.typeset.ascii_art import ascii_art
from sage.typeset.unicode_art import unicode_art
from support import FAMILIES, PAPER, sequences

from sage_stoimenow import AscentSequence, StoimenowMatching
from sage_stoimenow._pictures import scene

M = StoimenowMatching(PAPER)
EXAMPLES = [AscentSequence(x) for x in ([], [0], M, [0] * 200, range(200), [0, 1] * 20)]


def primitives(picture, kind):
    return [p for p in picture if type(p).__name__ == kind]


def arcs(picture):
    curves = [p for p in primitives(picture, "Line") if len(p.xdata) > 2]
    return {(round(p.xdata[0]), round(p.xdata[-1])): p.options()["rgbcolor"] for p in curves}


def words(picture):
    """The text, in rows from the top."""
    rows = {}
    for text in sorted(primitives(picture, "Text"), key=lambda t: (-t.y, t.x)):
        rows.setdefault(text.y, []).append(text.string)
    return [" ".join(row) for row in rows.values()]


def test_arc_diagram():
    picture = M.plot(labels=True)
    colors = arcs(picture)
    assert sorted(colors) == M.arcs() and len(set(colors.values())) == 3
    assert (colors[6, 12], colors[11, 14]) == (scene.RED, scene.BLUE)
    assert len(set(arcs(M.plot(highlight=False)).values())) == 1
    squares = [
        x for p in primitives(picture, "Point") if p.options()["marker"] == "s" for x in p.xdata
    ]
    assert sorted(squares) == sorted(b for _, b in M)
    assert words(picture)[-1] == "label 0 0 0 0 1 2 3" and len(words(M.plot())) == 1


def test_stages_name_the_segments():
    assert words(M.plot_removal())[1::2] == [
        "X Y Y Z * A A *",
        "X Y Y Z * * A A",
        "X Z Y Y * * A A",
        "X Z Y Y A A",
    ]
    assert words(M.remove_arc()[0].plot_addition(1))[1::2] == [
        "X Z Y Y A A",
        "X Z Y Y * A A *",
        "X Y Y Z * A A *",
        "X Y Y Z * A A *",
    ]
    assert words(M.trace().plot())[:2] == ["Rem3, x7 = 1", "Rem1, x6 = 0"]


def test_other_diagrams():
    x = AscentSequence("0110")
    assert words(x.plot()) == ["0 1 1 0"]
    assert words(x.to_fishburn_matrix().plot()) == ["1 1", "2"]
    dots = primitives(x.to_fishburn_permutation().plot(), "Point")[-1]
    assert list(zip(dots.xdata, dots.ydata)) == [(1, 4), (2, 1), (3, 3), (4, 2)]
    bars = [p for p in primitives(x.to_interval_order().plot(), "Line") if isclose(*p.ydata)]
    assert [tuple(map(round, p.xdata)) for p in bars] == [(0, 0), (0, 1), (1, 1), (1, 1)]


@pytest.mark.parametrize("family", FAMILIES)
def test_everything_renders(family, tmp_path):
    for k, x in enumerate(EXAMPLES):
        element = family()(x)
        picture = element.plot()
        assert isinstance(picture, Graphics)
        picture.save(str(tmp_path / f"{k}.png"))
        assert (tmp_path / f"{k}.png").read_bytes().startswith(b"\x89PNG")
        assert str(ascii_art(element)).isascii() and str(unicode_art(element)).strip()


def test_options():
    assert M.plot(figsize=3)._extra_kwds["figsize"] == 3
    with pytest.raises(TypeError, match="unknown plot option 'labels'"):
        AscentSequence(M).plot(labels=True)


@given(sequences(12).filter(len))
def test_text_art_can_be_read_back(x):
    m = AscentSequence(x).to_stoimenow_matching()
    *rows, points, _ = str(unicode_art(m)).splitlines()
    number = {
        column: k for k, column in enumerate((c for c, v in enumerate(points) if v != " "), 1)
    }
    found = [
        (number[c], number[row.index("╮", c)])
        for row in rows
        for c, v in enumerate(row)
        if v == "╭"
    ]
    assert sorted(found) == m.arcs()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex with TikZ")
def test_tikz_compiles(tmp_path):
    drawn = [F()(x) for F in FAMILIES for x in EXAMPLES] + [M.trace(), EXAMPLES[0].trace()]
    pictures = [str(latex(item)) for item in drawn]
    assert all(picture.startswith(r"\begin{tikzpicture}") for picture in pictures)
    formulas = [F()(M)._formula() for F in FAMILIES] + [M.trace()._formula()]
    body = "\n\n".join([*pictures, *(rf"\[{item}\]" for item in [*formulas, pictures[2]])])
    (tmp_path / "all.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{amsmath,tikz}}\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:]


def test_tikz_arcs_rise_from_opener_to_closer():
    number = r"(-?[\d.]+)"
    path = rf"\({number},0\) arc \({number}:{number}:{number} and {number}\)"
    found = []
    for x, start, end, across, up in (map(float, arc) for arc in re.findall(path, M._latex_())):
        assert up * sin(radians(start + end) / 2) > 0
        found.append((x, x + across * (cos(radians(end)) - cos(radians(start)))))
    assert sorted(found) == M.arcs()


def test_tikz_enters_the_preamble(monkeypatch):
    asked = []
    monkeypatch.setattr(type(latex), "add_package_to_preamble_if_available", asked.append)
    latex(M)
    assert asked == ["tikz"]
