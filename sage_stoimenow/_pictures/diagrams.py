"""
Diagrams of sequences, permutations, interval orders, matrices and succession rules.

``marked`` holds the indices of the letters or intervals to highlight.

Succession rules are a tree that grows to the right, in which each state is unfolded once.
A state that is unfolded elsewhere is grey, and one that has no rule is red. A legend says so.

EXAMPLES::

    sage: from sage_stoimenow._pictures.diagrams import permutation, unfolded
    sage: [(dot.x, dot.y) for dot in permutation((3, 1, 2)).dots]
    [(1, 3), (2, 1), (3, 2)]
    sage: [text.text for text in unfolded({"a": ["a", "b", "b"]}).texts]
    ['a', 'a', '2 x b', 'Grey: its children are drawn elsewhere.',
     'Red: its children are not drawn.']
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from .._properties import intervals
from .._support import limits
from .._support.types import Intervals, Word
from .scene import BLACK, DETAIL, GREY, GRID, INK, PALE, RED, Dot, Line, Scene, Text, number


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


_LETTER, _GAP, _ROW = 0.27, 1.1, 0.7
_LEGEND = {GREY: "Grey: its children are drawn elsewhere.", RED: "Red: its children are not drawn."}


@dataclass
class _Node:
    text: str
    color: str
    depth: int
    children: list["_Node"] = field(default_factory=list)
    rows: int = 1  # that its subtree takes
    top: int = 0  # the first of them

    @property
    def y(self) -> float:
        return -_ROW * (self.top + self.rows / 2)


def _nodes(rules: Mapping[str, Sequence[str]]) -> list[_Node]:
    """Return the nodes, each before its children. The rules come breadth first."""
    root = next(iter(rules))
    first = {root: _Node(root, BLACK, 0)}
    nodes = [first[root]]
    for name, children in rules.items():
        for child, times in Counter(children).items():
            color = RED if child not in rules else GREY if child in first else BLACK
            text = f"{times} x {child}" if times > 1 else child
            node = _Node(text, color, first[name].depth + 1)
            first.setdefault(child, node)
            first[name].children.append(node)
            nodes.append(node)
    return nodes


def unfolded(rules: Mapping[str, Sequence[str]]) -> Scene:
    """Return the picture of some rules, the root's first. Brackets mark what is no member."""
    nodes = _nodes(rules)
    widths: dict[int, float] = {}
    for node in reversed(nodes):
        node.rows = sum(child.rows for child in node.children) or 1
        widths[node.depth] = max(widths.get(node.depth, 0), _LETTER * len(node.text))
    limits.LEAVES.check(nodes[0].rows)
    scene = Scene()
    for node in nodes:
        x = sum(widths[depth] + _GAP for depth in range(node.depth))
        scene.texts.append(Text(x, node.y, node.text, node.color, centred=False))
        top, fork = node.top, x + widths[node.depth] + _GAP / 2
        for child in node.children:
            child.top, top = top, top + child.rows
            start = x + _LETTER * len(node.text) + 0.15
            path = [(start, node.y), (fork, node.y), (fork, child.y), (fork + 0.4, child.y)]
            scene.lines.append(Line(path, INK, 0.7))
    colors = {node.color for node in nodes}
    legend = [(text, color) for color, text in _LEGEND.items() if color in colors]
    legend += [("In square brackets: no member.", BLACK)] * any("[" in x.text for x in nodes)
    for row, (text, color) in enumerate(legend, nodes[0].rows + 1):
        scene.texts.append(Text(0, -_ROW * row, text, color, centred=False))
    return scene
