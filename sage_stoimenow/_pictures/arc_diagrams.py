"""Arc diagrams: a matching, the stages of a rule, and the steps of a trace."""

from collections.abc import Sequence
from colorsys import hsv_to_rgb

from .._maps import rules
from .._statistics import arcs
from .._support import limits
from .._support.types import Word
from .scene import (
    BLACK,
    BLUE,
    DETAIL,
    GREEN,
    GREY,
    ORANGE,
    PALE,
    PURPLE,
    RED,
    SKY,
    Arc,
    Dot,
    Line,
    Scene,
    Text,
    arc_height,
)  # fmt: skip

_SEGMENT_COLORS = {"A": ORANGE, "B": SKY, "X": GREEN, "Y": PURPLE, "Z": BLUE, "arc": RED}


def _height(pi: Word) -> float:
    return max((arc_height(*arc) for arc in arcs.of(pi)), default=0)


def _shade(fraction: float) -> str:
    """Return a colour that changes along a crowded diagram, so that arcs can be followed."""
    channels = hsv_to_rgb(0.22 + 0.62 * fraction, 0.7, 0.6)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)


def _draw(scene: Scene, pi: Word, y: float, colors: dict[int, str]) -> None:
    """Draw a diagram at height ``y``. An arc takes the colour of its opener, if that has one."""
    crowded = len(pi) > DETAIL
    scene.lines.append(Line([(0.6, y), (len(pi) + 0.4, y)], PALE))
    for a, b in sorted(arcs.of(pi), key=lambda arc: arc[0] in colors):
        if a in colors:
            scene.arcs.append(Arc(a, b, y, colors[a], 1.8))
        elif crowded:
            scene.arcs.append(
                Arc(a, b, y, _shade(a / len(pi)), max(0.12, (DETAIL / len(pi)) ** 0.5))
            )
        else:
            scene.arcs.append(Arc(a, b, y, GREY))
    if len(pi) <= 4 * DETAIL:
        scene.dots += [Dot(p, y, colors.get(p, BLACK), q < p) for p, q in enumerate(pi, 1)]


def _highlights(pi: Word) -> dict[int, str]:
    if not pi:
        return {}
    return dict.fromkeys(rules.maximal_arc(pi), BLUE) | dict.fromkeys(rules.reduction_arc(pi), RED)


def matching(pi: Word, labels: bool, highlight: bool) -> Scene:
    """Return an arc diagram with numbered points, and each arc's label under its opener."""
    scene = Scene()
    _draw(scene, pi, 0, _highlights(pi) if highlight else {})
    if len(pi) <= DETAIL:
        scene.texts += [Text(p, -0.6, str(p), GREY) for p in range(1, len(pi) + 1)]
    if labels and pi:
        scene.texts += [Text(p, -1.3, str(label), GREEN) for p, label in rules.labels(pi).items()]
        scene.texts.append(Text(-0.3, -1.3, "label", GREEN))
    return scene


def rule(name: str, pi: Word, i: int) -> Scene:
    """Return the stages of a rule from top to bottom, with the paper's segments named."""
    limits.STRIP.check(len(pi) // 2)
    scene = Scene()
    y = 0.0
    for k, stage in enumerate(rules.stages(name, pi, i)):
        diagram = stage.involution()
        place = {point: p for p, point in enumerate(stage.order, 1)}
        named = {place[point]: key for key, points in stage.segments.items() for point in points}
        colors = {p: _SEGMENT_COLORS[key] for p, key in named.items()}
        colors = {diagram[p - 1]: color for p, color in colors.items()} | colors
        scene.texts.append(Text(0.6, y, ("" if k else f"{name}: ") + stage.caption, centred=False))
        y -= _height(diagram) + 0.7
        _draw(scene, diagram, y, colors)
        scene.texts += [
            Text(p, y - 0.6, "*" if key == "arc" else key, colors[p]) for p, key in named.items()
        ]
        y -= 1.7
    return scene


def strip(steps: Sequence[tuple[Word, str, int]]) -> Scene:
    """Return the matchings of a trace from top to bottom, each beside its rule and letter."""
    limits.STRIP.check(len(steps))
    scene = Scene()
    y = 0.0
    for pi, name, letter in steps:
        y -= _height(pi) + 0.9
        _draw(scene, pi, y, _highlights(pi))
        caption = f"{name}, x{len(pi) // 2} = {letter}"
        scene.texts.append(Text(2 * len(steps) + 1, y, caption, centred=False))
    return scene
