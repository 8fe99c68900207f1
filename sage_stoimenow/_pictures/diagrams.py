"""Diagrams of sequences, permutations, interval orders and matrices."""

from .._statistics import intervals
from .._support.types import Intervals, Word
from .scene import BLACK, BLUE, DETAIL, GREY, PALE, RED, Dot, Line, Scene, Text


def _grid(side: int) -> Scene:
    """Return cells centred on 1, ..., ``side``; only the frame if they are too many."""
    low, high = 0.5, side + 0.5
    scene = Scene()
    for k in range(side + 1) if side <= DETAIL else (0, side):
        scene.lines.append(Line([(k + low, low), (k + low, high)], PALE, 0.7))
        scene.lines.append(Line([(low, k + low), (high, k + low)], PALE, 0.7))
    return scene


def _letters(word: Word, y: float) -> list[Text]:
    return [Text(k, y, str(v)) for k, v in enumerate(word, 1)] if len(word) <= DETAIL else []


def sequence(x: Word, bounds: list[int]) -> Scene:
    """Return the letters as dots under the staircase of their bounds; ascent tops are red."""
    scene = Scene(texts=_letters(x, -0.9))
    stairs = []
    for k, (last, letter, bound) in enumerate(zip((-1, *x), x, bounds), 1):
        stairs += [(k - 0.5, bound + 0.4), (k + 0.5, bound + 0.4)]
        scene.dots.append(Dot(k, letter, RED if 0 <= last < letter else BLUE))
    scene.lines.append(Line([(0.5, -0.4), *stairs, (len(x) + 0.5, -0.4), (0.5, -0.4)], PALE))
    if 1 < len(x) <= DETAIL:
        scene.lines.append(Line(list(enumerate(x, 1)), GREY, 0.7))
    return scene


def permutation(p: Word) -> Scene:
    """Return the dots `(i, p_i)` in a grid."""
    scene = _grid(len(p))
    scene.dots += [Dot(k, value, BLUE) for k, value in enumerate(p, 1)]
    scene.texts += _letters(p, 0)
    return scene


def interval_order(ends: Intervals) -> Scene:
    """Return one bar for each interval, from top to bottom, over the numbered levels."""
    n, levels = len(ends[0]), intervals.levels(ends)
    scene = Scene()
    if n <= DETAIL:
        for level in range(levels):
            scene.lines.append(Line([(level, 0.1), (level, 0.5 * n + 0.3)], PALE, 0.7))
            scene.texts.append(Text(level, -0.3, str(level), GREY))
    width = max(0.15, min(3, 3 * DETAIL / max(n, 1)))
    for k, (left, right) in enumerate(zip(*ends)):
        y = 0.5 * (n - k)
        scene.lines.append(Line([(left - 0.3, y), (right + 0.3, y)], BLUE, width))
    return scene


def matrix(ends: Intervals) -> Scene:
    """Return the non-zero entries in a grid; if it is large, as dots that are red above 1."""
    d = intervals.levels(ends)
    scene = _grid(d)
    for (i, j), value in intervals.cells(ends).items():
        if d <= DETAIL:
            scene.texts.append(Text(j + 1, d - i, str(value), BLACK))
        else:
            scene.dots.append(Dot(j + 1, d - i, RED if value > 1 else BLUE))
    return scene
