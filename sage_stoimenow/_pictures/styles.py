"""
The options that every picture takes, applied to its scene.

EXAMPLES:

The options that are not a style's are left for Sage::

    sage: from sage_stoimenow._pictures.styles import take_style
    sage: given = {"numbers": False, "figsize": 3}
    sage: take_style(given).numbers, given
    (False, {'figsize': 3})
"""

from math import isfinite
from typing import Any, NamedTuple

from sage.structure.global_options import GlobalOptions

from .scene import BLACK, BLUE, FRAME, GRID, INK, PALE, RED, Dot, Scene


class options(GlobalOptions):
    r"""
    Set and display the options that all families share.

    @OPTIONS@

    EXAMPLES::

        sage: AscentSequences.options.latex = "formula"
        sage: latex(StoimenowMatching("3412"))
        \{[1, 3], [2, 4]\}
        sage: AscentSequences.options._reset()
    """

    NAME = "Fishburn families"
    module = "sage_stoimenow"
    option_class = "AscentSequences"
    latex = {
        "default": "tikz",
        "description": "What latex() gives for an element or a trace",
        "values": {"tikz": "a picture", "formula": "a formula, which suits tables and subscripts"},
        "case_sensitive": False,
    }


def latex_form() -> str:
    """Return the present value of the option ``latex``."""
    return str(options.latex)


def positive(value: Any, name: str) -> float:
    """Return the value of an option that is a length."""
    try:
        if not isinstance(value, str) and isfinite(value) and value > 0:
            return float(value)
    except TypeError:
        pass
    raise ValueError(f"{name} must be a positive number, not {value!r}")


class Style(NamedTuple):
    """How a scene is drawn."""

    color: str
    thickness: float
    fontsize: float | None  # in points; by default text scales with the picture
    numbers: bool
    monochrome: bool

    def applied(self, scene: Scene) -> Scene:
        """Return the scene in this style; in black and white, accents are dashes and squares."""

        def color(own: str) -> str:
            if self.monochrome:
                return own if own in (PALE, GRID) else BLACK
            return self.color if own == INK else own

        def stroke(shape: Any) -> Any:
            return shape._replace(
                color=color(shape.color),
                width=shape.width * (1 if shape.color == PALE else self.thickness),
                dashed=shape.dashed or (self.monochrome and shape.color == BLUE),
            )

        def mark(dot: Dot) -> Dot:
            is_frame = dot.is_frame and self.numbers
            # Where there are arcs, squares already mean closers, and thickness is for the arcs.
            is_accent = self.monochrome and not scene.arcs and dot.color == RED
            size = FRAME if is_frame else dot.size * (1 if scene.arcs else self.thickness**0.5)
            return Dot(dot.x, dot.y, color(dot.color), dot.square or is_accent, size, is_frame)

        lines, arcs = list(map(stroke, scene.lines)), list(map(stroke, scene.arcs))
        shown = (text for text in scene.texts if self.numbers or not text.is_number)
        texts = [text._replace(color=color(text.color)) for text in shown]
        return Scene(lines, arcs, list(map(mark, scene.dots)), texts)


def take_style(given: dict[str, Any]) -> Style:
    """Remove the options of a style from ``given``, and return it."""
    from sage.plot.colors import Color

    color = given.pop("color", given.pop("rgbcolor", INK))  # Sage's plot() renames it
    fontsize = given.pop("fontsize", None)
    ink, thickness = Color(color).html_color(), positive(given.pop("thickness", 1), "thickness")
    size = None if fontsize is None else positive(fontsize, "fontsize")
    numbers, monochrome = given.pop("numbers", True), given.pop("monochrome", False)
    return Style(ink, thickness, size, bool(numbers), bool(monochrome))
