"""
Diagrams of sequences, permutations, interval orders and matrices.

``marked`` holds the indices of the letters or intervals to highlight.

EXAMPLES::

    sage: from sage_stoimenow._pictures.diagrams import permutation
    sage: [(dot.x, dot.y) for dot in permutation((3, 1, 2)).dots]
    [(1, 3), (2, 1), (3, 2)]
"""

from collections.abc import Collection

from .._properties import intervals
from .._support.types import Intervals, Word
from .scene import DETAIL, GREY, GRID, INK, PALE, RED, Dot, Line, Scene, Text, number


def _grid(side: int) -> Scene:
    """Return cells centred on 1, ..., ``side``; only the frame if they are too many."""
    low, high = 0.5, side + 0.5
    scene = Scene()
    for k in range(side + 1) if side <= DETAIL else (0, side):
        scene.lines.append(Line([(k + low, low), (k + low, high)], GRID, 0.7))
        scene.lines.append(Line([(low, k + low), (high, k + low)], GRID, 0.7))
    return scene


def _dot(x: int, y: int, is_red: bool, side: int) -> Dot:
    """Return a dot that stays visible when a picture so many units wide is reduced to a page."""
    return Dot(x, y, RED if is_red else INK, size=max(1, min(side / 26, 1.2 * side**0.5)))


def _letters(word: Word, y: float, marked: Collection[int]) -> list[Text]:
    if len(word) > DETAIL:
        return []
    return [number(k + 1, y, v, RED if k in marked else GREY) for k, v in enumerate(word)]


def sequence(x: Word, bounds: list[int], marked: Collection[int] = ()) -> Scene:
    """Return the letters as dots under their bounds. If none is marked, the ascent tops are red."""
    scene = Scene(texts=_letters(x, -0.9, marked))
    red = marked or {k for k in range(1, len(x)) if x[k - 1] < x[k]}
    stairs = []
    for k, (letter, bound) in enumerate(zip(x, bounds)):
        stairs += [(k + 0.5, bound + 0.4), (k + 1.5, bound + 0.4)]
        scene.dots.append(_dot(k + 1, letter, k in red, len(x)))
    scene.lines.append(Line([(0.5, -0.4), *stairs, (len(x) + 0.5, -0.4), (0.5, -0.4)], PALE))
    if 1 < len(x) <= DETAIL:
        scene.lines.append(Line(list(enumerate(x, 1)), INK, 0.7))
    return scene


def permutation(p: Word, marked: Collection[int] = ()) -> Scene:
    """Return the dots `(i, p_i)` in a grid."""
    scene = _grid(len(p))
    scene.dots += [_dot(k + 1, value, k in marked, len(p)) for k, value in enumerate(p)]
    scene.texts += _letters(p, 0, marked)
    return scene


def interval_order(ends: Intervals, marked: Collection[int] = ()) -> Scene:
    """Return one bar for each interval, from top to bottom, over the numbered levels."""
    n, levels = len(ends[0]), intervals.levels(ends)
    scene = Scene()
    if n <= DETAIL:
        for level in range(levels):
            scene.lines.append(Line([(level, 0.1), (level, 0.5 * n + 0.3)], PALE, 0.7))
            scene.texts.append(number(level, -0.3, level))
    width = max(0.15, min(2, 7 * DETAIL / max(n, 1)))
    for k, (left, right) in enumerate(zip(*ends)):
        bar = [(left - 0.3, 0.5 * (n - k)), (right + 0.3, 0.5 * (n - k))]
        scene.lines.append(Line(bar, RED, 2 * width) if k in marked else Line(bar, INK, width))
    return scene


def matrix(ends: Intervals) -> Scene:
    """Return the non-zero entries in a grid; if it is large, as dots that are red above 1."""
    d = intervals.levels(ends)
    scene = _grid(d)
    for (i, j), value in intervals.cells(ends).items():
        if d <= DETAIL:
            scene.texts.append(Text(j + 1, d - i, str(value), INK))
        else:
            scene.dots.append(_dot(j + 1, d - i, value > 1, d))
    return scene
