"""
A scene as Sage graphics.

EXAMPLES::

    sage: from sage_stoimenow._pictures.graphics import render
    sage: from sage_stoimenow._pictures.scene import BLUE, Dot, Scene
    sage: render(Scene(dots=[Dot(0, 0, BLUE)]), {"figsize": 2})
    Graphics object consisting of ... graphics primitives
"""

from collections import defaultdict
from math import cos, pi, sin

from sage.structure.sage_object import SageObject

from .scene import Scene, arc_rise
from .styles import take_style

_HALF_CIRCLE = [((1 - cos(pi * k / 40)) / 2, sin(pi * k / 40)) for k in range(41)]


def render(scene: Scene, options: dict[str, object]) -> SageObject:
    """Return a ``Graphics`` object; ``options`` are those of a style and of its ``show``."""
    from sage.plot.line import line2d
    from sage.plot.point import point2d
    from sage.plot.text import text

    from . import scaling

    style, picture = take_style(options), scaling.Picture()
    if unknown := options.keys() - picture.SHOW_OPTIONS.keys():
        raise TypeError(f"unknown plot option {min(unknown)!r}")
    scene = style.applied(scene)
    box = scene.bounds()
    # Two invisible corners keep room for the text.
    picture.add_primitive(point2d([(box.left, box.bottom), (box.right, box.top)], alpha=0)[0])
    picture._set_extra_kwds(options)
    zoom = picture.fit()

    def stroke(points: list[tuple[float, float]], color: str, width: float, dashed: bool) -> None:
        line = line2d(
            points, color=color, thickness=width, linestyle="--" if dashed else "-", zorder=1
        )
        picture.add_primitive(line[0])

    for line in scene.lines:
        stroke(*line)
    for left, right, y, color, width, dashed in scene.arcs:
        rise = arc_rise(left, right)
        points = [(left + (right - left) * u, y + rise * v) for u, v in _HALF_CIRCLE]
        stroke(points, color, width, dashed)
    dots = defaultdict(list)
    for dot in scene.dots:
        dots[dot._replace(x=0, y=0)].append((dot.x, dot.y))
    for dot, points in dots.items():
        look: dict[str, object] = {"color": dot.color, "marker": "s" if dot.square else "o"}
        if dot.square or dot.is_frame:
            look |= {"color": "white", "markeredgecolor": dot.color, "faceted": True}
        area = max(2, round(36 * (zoom * dot.size) ** 2))
        marks = point2d(points, size=area, zorder=2, **look)[0]
        picture.add_primitive(scaling.Point(marks.xdata, marks.ydata, marks.options(), dot.size))
    for x, y, words, color, centred, _ in scene.texts:
        size, align = style.fontsize or max(1, round(10 * zoom)), "center" if centred else "left"
        fixed = text(words, (x, y), color=color, fontsize=size, horizontal_alignment=align)[0]
        picture.add_primitive(
            fixed if style.fontsize else scaling.Text(words, (x, y), fixed.options())
        )
    return picture
