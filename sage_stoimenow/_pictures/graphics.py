"""A scene as Sage graphics."""

from collections import defaultdict
from math import cos, pi, sin
from typing import Any

from .scene import Scene, arc_height

_UNIT_INCHES = 0.32
_MOST_INCHES = 10, 14
_HALF_CIRCLE = [((1 - cos(pi * k / 40)) / 2, sin(pi * k / 40)) for k in range(41)]


def render(scene: Scene, options: dict[str, Any]) -> Any:
    """Return a ``Graphics`` object; ``options`` are those of its ``show``."""
    from sage.plot.graphics import Graphics
    from sage.plot.line import line2d
    from sage.plot.point import point2d
    from sage.plot.text import text

    for name in options.keys() - Graphics.SHOW_OPTIONS.keys():
        raise TypeError(f"unknown plot option {name!r}")
    xmin, xmax, ymin, ymax = scene.bounds()
    width, height = xmax - xmin, ymax - ymin
    unit = min(_UNIT_INCHES, _MOST_INCHES[0] / width, _MOST_INCHES[1] / height)
    zoom = unit / _UNIT_INCHES
    figsize = [max(unit * width, 0.6) + 0.3, max(unit * height, 0.6) + 0.3]
    # Two invisible corners carry the options, and keep room for the text.
    defaults = {"axes": False, "aspect_ratio": 1, "figsize": figsize}
    picture = point2d([(xmin, ymin), (xmax, ymax)], alpha=0, **defaults | options)

    parts = [line2d(points, color=color, thickness=w, zorder=1) for points, color, w in scene.lines]
    for left, right, y, color, w in scene.arcs:
        rise = arc_height(left, right)
        points = [(left + (right - left) * u, y + rise * v) for u, v in _HALF_CIRCLE]
        parts.append(line2d(points, color=color, thickness=w, zorder=2))
    dots = defaultdict(list)
    for x, y, color, square in scene.dots:
        dots[color, square].append((x, y))
    size = max(3, round(36 * zoom))
    for (color, square), points in dots.items():
        if square:
            style = {"marker": "s", "color": "white", "markeredgecolor": color, "faceted": True}
        else:
            style = {"color": color}
        parts.append(point2d(points, size=size, zorder=3, **style))
    fontsize = max(5, round(10 * zoom**0.8))
    for x, y, words, color, centred in scene.texts:
        align = "center" if centred else "left"
        parts.append(
            text(words, (x, y), color=color, fontsize=fontsize, horizontal_alignment=align)
        )
    for part in parts:
        for primitive in part:
            picture.add_primitive(primitive)
    return picture
