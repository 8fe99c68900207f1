"""
A picture as a list of shapes, independent of what draws it.

EXAMPLES:

An arc over four units is one unit high. The bounds leave half a unit all round::

    sage: from sage_stoimenow._pictures.scene import INK, Arc, Scene
    sage: box = Scene(arcs=[Arc(1r, 5r, 0r, INK)]).bounds()
    sage: box.width, box.height
    (5.0, 2.0)

Several scenes side by side are again one::

    sage: from sage_stoimenow._pictures.scene import grid
    sage: scenes = [p._scene() for p in FishburnPermutations(2)]
    sage: row, column = (grid(scenes, columns=k).bounds() for k in (2, 1))
    sage: row.width > column.width, row.height < column.height
    (True, True)
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import ceil, sqrt
from typing import NamedTuple

# INK is what the option ``color`` replaces. The accents are from Okabe and Ito's palette, which
# stays distinct under colour blindness. BLUE is only ever the maximal arc.
INK, BLACK, GREY, PALE = "#333333", "#000000", "#666666", "#cccccc"
GRID = "#c4c4c4"  # pale too, but part of the object, so that the option ``thickness`` applies
BLUE, RED = "#0072b2", "#d55e00"

FRAME = 2.7  # the size of a circle that holds a number
ARC_FLATNESS = 0.5  # an arc is half an ellipse, this much flatter than a circle
_LETTER_WIDTH = 0.26
# Beyond this many units across, text and marks would be too small to tell apart.
DETAIL = 64


class Arc(NamedTuple):
    """Half an ellipse over the points ``left`` and ``right`` at height ``y``."""

    left: float
    right: float
    y: float
    color: str
    width: float = 1
    dashed: bool = False


class Line(NamedTuple):
    """A polygonal line."""

    points: list[tuple[float, float]]
    color: str
    width: float = 1
    dashed: bool = False


class Dot(NamedTuple):
    """A disc, a hollow square, or a circle round a number."""

    x: float
    y: float
    color: str
    square: bool = False
    size: float = 1  # the diameter, against the usual one
    is_frame: bool = False  # a white disc round a number, which is a plain dot without that


class Text(NamedTuple):
    """Plain text, centred on its place or starting there. It never comes from a user."""

    x: float
    y: float
    text: str
    color: str = BLACK
    centred: bool = True
    is_number: bool = False  # which the option ``numbers`` hides


class Box(NamedTuple):
    """The extent of a scene."""

    left: float
    right: float
    bottom: float
    top: float

    @property
    def width(self) -> float:
        """Return the distance across."""
        return self.right - self.left

    @property
    def height(self) -> float:
        """Return the distance up."""
        return self.top - self.bottom


@dataclass
class Scene:
    """Shapes in units of the distance between two points, drawn in the order of the fields."""

    lines: list[Line] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def bounds(self) -> Box:
        """Return the extent, with a margin."""
        points = [point for line in self.lines for point in line.points]
        points += [(dot.x, dot.y) for dot in self.dots]
        for arc in self.arcs:
            points += [(arc.left, arc.y), (arc.right, arc.y + arc_rise(arc.left, arc.right))]
        for text in self.texts:
            length = _LETTER_WIDTH * len(text.text)
            ends = (-length / 2, length / 2) if text.centred else (0, length)
            points += [(text.x + end * (len(text.text) > 3), text.y) for end in ends]
        xs, ys = zip(*points or [(0, 0)])
        return Box(min(xs) - 0.5, max(xs) + 0.5, min(ys) - 0.5, max(ys) + 0.5)

    def include(self, other: Scene, dx: float, dy: float) -> None:
        """Add the shapes of another scene, moved."""
        self.lines += [
            line._replace(points=[(x + dx, y + dy) for x, y in line.points]) for line in other.lines
        ]
        self.arcs += [
            arc._replace(left=arc.left + dx, right=arc.right + dx, y=arc.y + dy)
            for arc in other.arcs
        ]
        self.dots += [dot._replace(x=dot.x + dx, y=dot.y + dy) for dot in other.dots]
        self.texts += [text._replace(x=text.x + dx, y=text.y + dy) for text in other.texts]


def number(x: float, y: float, value: int, color: str = GREY) -> Text:
    """Return a number that a picture can do without."""
    return Text(x, y, str(value), color, is_number=True)


def arc_rise(left: float, right: float) -> float:
    """Return the height of an arc above its ends."""
    return ARC_FLATNESS * (right - left) / 2


_GAP = 0.8
_WIDEST = 36  # units, which keep their full size on a page


def grid(
    scenes: Sequence[Scene],
    captions: Sequence[str] = (),
    columns: int | None = None,
    framed: bool = False,
) -> Scene:
    """Return the scenes in rows from the top, standing on common lines above their captions."""
    boxes = [scene.bounds() for scene in scenes]
    if not boxes:
        return Scene()
    if columns is None:
        width, height = max(b.width for b in boxes) + _GAP, max(b.height for b in boxes) + _GAP
        most = max(int(_WIDEST // width), ceil(sqrt(0.75 * len(boxes) * height / width)))
        columns = ceil(len(boxes) / ceil(len(boxes) / most))  # fill the last row, too
    widths = [box.width for box in boxes]
    for k, caption in enumerate(captions):
        widths[k] = max(widths[k], Scene(texts=[Text(0, 0, caption)]).bounds().width)
    cells = [max(widths[j::columns]) + _GAP for j in range(min(columns, len(boxes)))]
    result, y = Scene(), 0.0
    for first in range(0, len(boxes), columns):
        tallest = max(box.height for box in boxes[first : first + columns])
        y -= tallest + _GAP + (0.6 if captions else 0)
        for j, (scene, box) in enumerate(zip(scenes[first : first + columns], boxes[first:])):
            middle = sum(cells[:j]) + cells[j] / 2
            result.include(scene, middle - (box.left + box.right) / 2, y - box.bottom)
            if framed:
                left, right = middle - cells[j] / 2, middle + cells[j] / 2
                bottom, top = y - _GAP / 2, y + tallest + _GAP / 2
                corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
                result.lines.append(Line([*corners, corners[0]], PALE, 0.4))
            if captions:
                result.texts.append(Text(middle, y - 0.3, captions[first + j]))
    return result
