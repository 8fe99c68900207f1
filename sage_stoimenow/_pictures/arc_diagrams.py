"""
Arc diagrams: a matching, the stages of a rule, and the steps of a trace.

EXAMPLES::

    sage: from sage_stoimenow._pictures.arc_diagrams import matching
    sage: scene = matching((3, 4, 1, 2), labels=False, highlight=False, shaded=False)
    sage: sorted((arc.left, arc.right) for arc in scene.arcs)
    [(1, 3), (2, 4)]
"""

from collections.abc import Collection, Sequence
from colorsys import hsv_to_rgb

from .._bijections import psi_prime
from .._properties import arcs
from .._support import limits
from .._support.types import Word
from .scene import BLUE, DETAIL, GREY, INK, PALE, RED, Arc, Dot, Line, Scene, Text, arc_rise, number

GREEN, ORANGE, PURPLE, BROWN = "#009e73", "#e69f00", "#cc79a7", "#7a5c1e"  # more accents
_SEGMENT_COLORS = {"A": ORANGE, "B": GREEN, "X": GREEN, "Y": PURPLE, "Z": BROWN, "arc": RED}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def _height(pi: Word) -> float:
    return max((arc_rise(*arc) for arc in arcs.of(pi)), default=0)


def _shade(fraction: float) -> str:
    """Return a colour that changes along a crowded diagram, so that arcs can be followed."""
    channels = hsv_to_rgb(0.22 + 0.62 * fraction, 0.7, 0.6)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)


def _draw(scene: Scene, pi: Word, y: float, colors: dict[int, str], shaded: bool = True) -> None:
    """Draw a diagram at height ``y``. An arc takes the colour of its opener, if that has one."""
    crowded = len(pi) > DETAIL
    scene.lines.append(Line([(0.6, y), (len(pi) + 0.4, y)], PALE))
    for a, b in sorted(arcs.of(pi), key=lambda arc: arc[0] in colors):
        if a in colors:
            scene.arcs.append(Arc(a, b, y, colors[a], 2.4 if colors[a] == RED else 1.6))
        elif crowded:
            color, width = _shade(a / len(pi)) if shaded else INK, (DETAIL / len(pi)) ** 0.5
            scene.arcs.append(Arc(a, b, y, color, max(0.12, width)))
        else:
            scene.arcs.append(Arc(a, b, y, INK))
    if len(pi) <= 4 * DETAIL:
        scene.dots += [Dot(p, y, colors.get(p, INK), q < p) for p, q in enumerate(pi, 1)]


def _highlights(pi: Word) -> dict[int, str]:
    if not pi:
        return {}
    return dict.fromkeys(psi_prime.maximal_arc(pi), BLUE) | dict.fromkeys(
        psi_prime.reduction_arc(pi), RED
    )


def _labels(pi: Word, y: float) -> list[Text]:
    labels = [Text(p, y, str(label)) for p, label in psi_prime.labels(pi).items()]
    return [*labels, Text(-0.3, y, "label")] if pi else []


def matching(pi: Word, labels: bool, highlight: bool | Collection[int], shaded: bool) -> Scene:
    """Return an arc diagram with numbered points, and each arc's label under its opener.

    ``highlight`` has the indices of some arcs, or says whether to show the paper's two.
    """
    if isinstance(highlight, bool):
        colors = _highlights(pi) if highlight else {}
    else:
        colors = {end: RED for k, arc in enumerate(arcs.of(pi)) if k in highlight for end in arc}
    scene = Scene()
    _draw(scene, pi, 0, colors, shaded)
    if len(pi) <= DETAIL:
        scene.texts += [number(p, -0.6, p) for p in range(1, len(pi) + 1)]
    if labels:
        scene.texts += _labels(pi, -1.3)
    return scene


def _stage(stage: psi_prime.Stage, maximal: Sequence[int], line: int | None, labels: bool) -> Scene:
    """Return one stage on the line `y = 0`. ``line`` is the point that `L` stands before."""
    scene, diagram = Scene(), stage.involution()
    place = {point: p for p, point in enumerate(stage.order, 1)}
    named = {place[point]: key for key, points in stage.segments.items() for point in points}
    own = {p: _SEGMENT_COLORS[key] for p, key in named.items()}
    colors = {diagram[p - 1]: color for p, color in own.items()} | own
    colors |= {place[p]: BLUE for p in maximal if p in place and own.get(place[p]) != RED}
    _draw(scene, diagram, 0, colors)
    scene.texts += [Text(p, -0.6, "*" if key == "arc" else key, own[p]) for p, key in named.items()]
    if line is not None:
        x, top = place[line] - 0.5, _height(diagram) + 0.2
        scene.lines.append(Line([(x, -0.9), (x, top)], GREY, 1, dashed=True))
        scene.texts.append(Text(x + 0.3, top, "L"))
    if labels:
        scene.texts += _labels(diagram, -1.3 if named else -0.6)
    return scene


def rule(name: str, pi: Word, i: int, labels: bool = True) -> Scene:
    """Return the stages of a rule from top to bottom, with all that the rule depends on."""
    limits.STRIP.check(len(pi) // 2)
    stages = psi_prime.stages(name, pi, i)
    maximal = psi_prime.maximal_arc(pi) if pi else ()
    line = min(p for p, j in psi_prime.labels(pi).items() if j == i) if name == "Add3" else None
    scene, y = Scene(), 0.0
    for k, stage in enumerate(stages):
        is_matching = k in (0, len(stages) - 1)  # those in between need not be Stoimenow's
        part = _stage(stage, maximal, None if k else line, labels and is_matching)
        box = part.bounds()
        scene.texts.append(Text(0.6, y, ("" if k else f"{name}: ") + stage.caption, centred=False))
        scene.include(part, 0, y - box.top - 0.1)
        y -= box.height + 0.7
    return scene


def strip(steps: Sequence[tuple[Word, str, int]]) -> Scene:
    """Return the matchings of a trace from top to bottom, each beside its rule and letter."""
    limits.STRIP.check(len(steps))
    scene = Scene()
    y = 0.0
    for pi, name, letter in steps:
        y -= _height(pi) + 0.9
        _draw(scene, pi, y, _highlights(pi))
        caption = f"{name}, x{str(len(pi) // 2).translate(_SUBSCRIPTS)} = {letter}"
        scene.texts.append(Text(2 * len(steps) + 1, y, caption, centred=False))
    return scene
