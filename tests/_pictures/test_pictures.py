"""Pictures show the data, and every kind renders."""

import pickle
import re
import shutil
import subprocess
from collections import Counter
from itertools import combinations, pairwise
from math import cos, isclose, radians, sin

import numpy as np
import pytest
from hypothesis import given
from matplotlib.backends.backend_agg import FigureCanvasAgg
from sage.misc.html import html
from sage.misc.latex import latex
from sage.misc.randstate import set_random_seed
from sage.misc.table import table
from sage.plot.graphics import Graphics
from sage.plot.plot import graphics_array, plot
from sage.plot.text import text as caption
from sage.typeset.ascii_art import ascii_art
from sage.typeset.unicode_art import unicode_art
from support import FAMILIES, PAPER, sequences

from sage_stoimenow import (
    AscentSequence,
    AscentSequences,
    FishburnMatrices,
    FishburnPermutations,
    IntervalOrders,
    StoimenowMatching,
    StoimenowMatchings,
)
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


def test_stages_show_what_the_rules_depend_on():
    def rows(picture):
        return [row for row in words(picture) if row[0] in "XlL"]

    assert rows(M.plot_removal()) == [
        "X Y Y Z * A A *",
        "label 0 0 0 0 1 2 3",
        "X Y Y Z * * A A",
        "X Z Y Y * * A A",
        "X Z Y Y A A",
        "label 0 0 0 0 1 2",
    ]
    addition = M.remove_arc()[0].plot_addition(1)
    assert rows(addition)[:4] == ["L", "X Z Y Y A A", "label 0 0 0 0 1 2", "X Z Y Y * A A *"]
    lines = primitives(addition, "Line")
    assert [line.xdata[0] for line in lines if line.options()["linestyle"] == "--"] == [5.5]
    blue = [(p.xdata[0], p.xdata[-1]) for p in lines if p.options()["rgbcolor"] == scene.BLUE]
    assert blue == [(8, 12), (9, 14), (9, 14), (11, 14)]
    assert words(M.trace().plot())[:2] == ["Rem3, x₇ = 1", "Rem1, x₆ = 0"]
    assert "$x_{7} = 1$" in latex(M.trace())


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
@pytest.mark.long
def test_tikz_compiles(tmp_path):
    drawn = [F()(x) for F in FAMILIES for x in EXAMPLES] + [M.trace(), EXAMPLES[0].trace()]
    pictures = [str(latex(item)) for item in drawn]
    assert all(picture.startswith(r"\begin{tikzpicture}") for picture in pictures)
    pictures += [M.tikz(monochrome=True, fontsize=7, width=5, labels=True, color="teal")]
    pictures += [M.to_interval_order().tikz(style="hasse", highlight=[0, 4])]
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


def drawn_on(picture):
    """The first axes of a picture, drawn as ``save`` would."""
    keywords = picture._extra_kwds if isinstance(picture, Graphics) else {}
    figure = picture.matplotlib(**keywords)
    FigureCanvasAgg(figure).draw()
    return figure.axes[0]


def test_numbers_never_collide_and_axes_never_show():
    array = graphics_array([M.plot()] * 3)
    for picture in M.plot(), plot(M), M.plot(figsize=2), array, caption("", (1, 1)) + plot(M):
        axes = drawn_on(picture)
        boxes = [text.get_window_extent() for text in axes.texts if text.get_text()]
        assert len(boxes) == 14 and not any(a.overlaps(b) for a, b in combinations(boxes, 2))
        assert not len(axes.get_xticks()) and not any(s.get_visible() for s in axes.spines.values())


def test_adding_text_does_not_shrink_the_diagram():
    def unit(picture):
        return drawn_on(picture).transData.get_matrix()[0, 0]

    assert unit(M.plot() + caption("note", (20, 8))) > 0.9 * unit(M.plot())
    assert (M.plot(figsize=3) + caption("note", (20, 8)))._extra_kwds["figsize"] == 3


def test_styles():
    picture = plot(M, color="#123456", thickness=2, fontsize=7, highlight=False)
    assert set(arcs(picture).values()) == {"#123456"}
    assert {p.options()["thickness"] for p in primitives(picture, "Line") if len(p.xdata) > 2} == {
        2
    }
    assert {text.get_fontsize() for text in drawn_on(picture).texts} == {7}
    assert words(M.plot(numbers=False)) == [] and "node" not in M.tikz(numbers=False)
    assert set(arcs(M.plot(monochrome=True)).values()) == {scene.BLACK}
    assert M.tikz(monochrome=True).count("dashed") == 1
    assert "red,18;green,52;blue,86" in M.tikz(color="#123456")
    for options in {"thickness": -1}, {"color": r"red]\input{x}"}, {"highlight": [(1, 2)]}:
        with pytest.raises(ValueError):
            M.tikz(**options)


def test_an_occurrence_is_highlighted():
    occurrence = M.occurrences("aabb")[0]
    red = [arc for arc, color in arcs(M.plot(highlight=occurrence)).items() if color == scene.RED]
    assert red == list(occurrence)
    for word in AscentSequence(M), M.to_fishburn_permutation():
        assert [dot.x for dot in word._scene((1, 2)).dots if dot.color == scene.RED] == [2, 3]


@pytest.mark.parametrize("n", [0, 5, 6])
def test_hasse_diagrams_are_faithful(n):
    set_random_seed(n)
    for order in [*IntervalOrders(n), IntervalOrders(8 * n).random_element()]:
        drawing = order._scene(style="hasse")
        points = [(dot.x, dot.y) for dot in drawing.dots]
        edges = [[points.index(line.points[k]) for k in (0, -1)] for line in drawing.lines]
        assert sorted(edges) == sorted(order.to_poset().cover_relations())
        assert [(text.x, text.y) for text in drawing.texts] == points  # inside the vertices
        for edge, line in zip(edges, drawing.lines):
            others = np.delete(np.array(points), edge, axis=0)
            for start, end in pairwise(line.points):
                distances = np.linalg.norm(np.linspace(start, end, 200)[:, None] - others, axis=2)
                assert start[1] < end[1] and distances.min(initial=1) > 0.4


def test_large_diagrams_have_dots_that_survive_reduction():
    set_random_seed(0)
    x = AscentSequences(300).random_element()
    for element in x, x.to_fishburn_permutation(), x.to_fishburn_matrix():
        drawing = element._scene()
        assert 0.26 * drawing.dots[0].size / drawing.bounds().width > 4 / 600  # pixels


@pytest.mark.parametrize("family", FAMILIES)
def test_thickness_changes_every_picture(family):
    element = family()(M)
    assert element.tikz(thickness=3) != element.tikz()


def test_the_labels_of_a_rule_can_be_hidden():
    assert "label 0 0 0 0 1 2 3" in words(M.plot_removal(labels=True))
    for picture in M.plot_removal(labels=False), M.plot_addition(1, labels=False):
        assert not any(line.startswith("label") for line in words(picture))


def test_galleries_and_forms():
    curves = [
        p for p in primitives(StoimenowMatchings(3).plot(columns=2), "Line") if len(p.xdata) > 9
    ]
    assert len(curves) == 15 and len({round(p.ydata[0], 6) for p in curves}) == 3
    assert " ".join(words(AscentSequences(2).plot())) == "0 0 0 1"
    assert "intervals Hasse diagram matrix" in " ".join(words(M.plot_forms()))
    assert AscentSequences(3, ascents=9).plot() and AscentSequence([]).plot_forms()
    with pytest.raises(ValueError, match="gallery is limited"):
        AscentSequences(7).plot()


def test_tikz_never_goes_to_mathjax():
    for page in html(M), html([M]), table([[M, M.trace()]])._html_():
        assert "tikz" not in page and "[6, 12]" in page
    assert "tikzpicture" in latex(M)
    StoimenowMatchings.options.latex = "formula"
    try:
        assert latex(AscentSequence("01")) == "(0, 1)" and "tikzpicture" in M.tikz()
    finally:
        StoimenowMatchings.options._reset()


def test_a_stored_picture_is_plain_sage(tmp_path):
    picture = M.plot()
    picture.save(str(tmp_path / "before.png"))
    assert b"stoimenow" not in pickle.dumps(picture)
    assert words(pickle.loads(pickle.dumps(picture))) == words(picture)


def heat_counts(F, samples):
    """The counts of a heat map by their two coordinates, and the elements that it drew."""
    set_random_seed(3)
    (boxes,) = F.heat_map(samples)
    set_random_seed(3)
    (left, _), (bottom, _) = boxes.xrange, boxes.yrange
    rows = enumerate(boxes.xy_data_array, round(bottom + 0.5))
    found = {(x, y): round(s * s) for y, row in rows for x, s in enumerate(row, round(left + 0.5))}
    return +Counter(found), [F.random_element() for _ in range(samples)]


@pytest.mark.parametrize(
    "F, points",
    [
        (AscentSequences(9, avoiding="101"), lambda x: enumerate(x, 1)),
        (FishburnPermutations(7), lambda p: enumerate(p, 1)),
        (StoimenowMatchings(6, avoiding="abba"), lambda m: m.arcs()),
        (IntervalOrders(8), lambda order: order.intervals()),
        (
            FishburnMatrices(8),
            lambda M: [(j, i) for (i, j), k in M.to_matrix().dict().items() for _ in range(k)],
        ),
    ],
)
def test_a_heat_map_counts_the_entries(F, points):
    found, elements = heat_counts(F, 30)
    assert found == Counter(tuple(point) for x in elements for point in points(x))


def test_a_large_heat_map_shares_its_boxes_and_loses_no_entry(tmp_path):
    picture = StoimenowMatchings(450, avoiding="abba").heat_map(4, cmap="Blues", title="Dyck")
    shades = picture[0].xy_data_array
    assert max(shades.shape) <= 200 and round((shades**2).sum()) == 4 * 450
    picture.save(str(tmp_path / "heat.png"))


@pytest.mark.parametrize(
    "F, samples, options, message",
    [
        (AscentSequences(), 5, {}, "needs a size"),
        (AscentSequences(0), 5, {}, "no entries"),
        (AscentSequences(3, ascents=7), 5, {}, "there are no"),
        (AscentSequences(5), 0, {}, "at least 1"),
        (AscentSequences(5), [[0]], {}, "number of samples"),
        (AscentSequences(5), 10**9, {}, "entries in a heat map"),
        (AscentSequences(5), 5, {"colour": "red"}, "unknown plot option 'colour'"),
    ],
)
def test_a_heat_map_refuses(F, samples, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        F.heat_map(samples, **options)
