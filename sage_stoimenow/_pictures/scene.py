"""A picture as a list of shapes, independent of what draws it."""

from dataclasses import dataclass, field
from typing import NamedTuple

# Okabe and Ito's palette, which stays distinct under colour blindness.
BLACK, GREY, PALE = "#000000", "#666666", "#cccccc"
BLUE, SKY, GREEN = "#0072b2", "#56b4e9", "#009e73"
ORANGE, RED, PURPLE = "#e69f00", "#d55e00", "#cc79a7"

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


class Line(NamedTuple):
    """A polygonal line."""

    points: list[tuple[float, float]]
    color: str
    width: float = 1


class Dot(NamedTuple):
    """A disc, or a hollow square."""

    x: float
    y: float
    color: str
    square: bool = False


class Text(NamedTuple):
    """Plain text, centred on its place or starting there. It never comes from a user."""

    x: float
    y: float
    text: str
    color: str = BLACK
    centred: bool = True


@dataclass
class Scene:
    """Shapes in units of the distance between two points, drawn in the order of the fields."""

    lines: list[Line] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def bounds(self) -> tuple[float, float, float, float]:
        """Return the least and greatest x, then y, with a margin."""
        points = [point for line in self.lines for point in line.points]
        points += [(dot.x, dot.y) for dot in self.dots]
        for arc in self.arcs:
            points += [(arc.left, arc.y), (arc.right, arc.y + arc_height(arc.left, arc.right))]
        for x, y, text, _, centred in self.texts:
            points += [(x, y), (x + (0 if centred else _LETTER_WIDTH * len(text)), y)]
        xs, ys = zip(*points or [(0, 0)])
        return min(xs) - 0.5, max(xs) + 0.5, min(ys) - 0.5, max(ys) + 0.5


def arc_height(left: float, right: float) -> float:
    """Return the height of an arc above its ends."""
    return ARC_FLATNESS * (right - left) / 2
