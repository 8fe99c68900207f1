"""
A scene as TikZ, which needs no library and no macro.

EXAMPLES::

    sage: from sage_stoimenow._pictures.tikz import render
    sage: code = render(AscentSequence("010")._scene(), {})
    sage: code.count("{tikzpicture}"), "usetikzlibrary" in code
    (2, False)
"""

import re

from .scene import Scene, arc_rise
from .styles import positive, take_style

_UNIT_CM = 0.55
_MOST_CM = 12, 19
_FROM_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def _color(code: str) -> str:
    red, green, blue = bytes.fromhex(code[1:])
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _at(x: float, y: float) -> str:
    return f"({round(x, 3):g},{round(y, 3):g})"


def _typeset(text: str) -> str:
    return re.sub(r"x([₀-₉]+) = (\d+)", r"$x_{\1} = \2$", text).translate(_FROM_SUBSCRIPTS)


def render(scene: Scene, options: dict[str, object]) -> str:
    """Return a ``tikzpicture`` that fits on a page; ``options`` are a style's, and ``width``."""
    style, width = take_style(options), options.pop("width", None)
    if options:
        raise TypeError(f"unknown TikZ option {min(options)!r}")
    scene = style.applied(scene)
    box = scene.bounds()
    unit = min(_UNIT_CM, _MOST_CM[0] / box.width, _MOST_CM[1] / box.height)
    if width is not None:
        unit = positive(width, "width") / box.width
    zoom = 1 if style.fontsize else unit / _UNIT_CM
    size = style.fontsize
    font = rf"\fontsize{{{size:g}}}{{{size:g}}}\selectfont" if size else r"\footnotesize"
    out = [rf"\begin{{tikzpicture}}[x={unit:.4f}cm, y={unit:.4f}cm, font={font}]"]

    def draw(path: str, color: str, width: float, dashed: bool = False) -> None:
        pen = f"color={_color(color)}, line width={0.5 * width:.2f}pt"
        out.append(rf"\draw[{pen}, dashed] {path};" if dashed else rf"\draw[{pen}] {path};")

    for line in scene.lines:
        draw(" -- ".join(_at(*point) for point in line.points), line.color, line.width, line.dashed)
    for arc in scene.arcs:
        radii = f"{(arc.right - arc.left) / 2:g} and {arc_rise(arc.left, arc.right):g}"
        draw(f"{_at(arc.left, arc.y)} arc (180:0:{radii})", arc.color, arc.width, arc.dashed)
    for x, y, color, square, scale, is_frame in scene.dots:
        half = 0.13 * scale
        if square:
            corner = _at(x - half, y - half)
            draw(f"[fill=white] {corner} rectangle +{_at(2 * half, 2 * half)}", color, 1)
        elif is_frame:
            draw(f"[fill=white] {_at(x, y)} circle ({half:.2f})", color, 1)
        else:
            radius = max(0.14 * scale, 0.03 / unit)
            out.append(rf"\fill[color={_color(color)}] {_at(x, y)} circle ({radius:.2f});")
    for x, y, text, color, centred, _ in scene.texts:
        look = f"text={_color(color)}" + ("" if centred else ", right, inner sep=0")
        if zoom != 1:
            look += f", scale={zoom:.2f}"
        out.append(rf"\node[{look}] at {_at(x, y)} {{{_typeset(text)}}};")
    return "\n".join([*out, r"\end{tikzpicture}"])
