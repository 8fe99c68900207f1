"""A scene as TikZ, which needs no library and no macro."""

from .scene import Scene, arc_height

_UNIT_CM = 0.55
_MOST_CM = 12, 19


def _color(code: str) -> str:
    red, green, blue = bytes.fromhex(code[1:])
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _at(x: float, y: float) -> str:
    return f"({x:g},{round(y, 3):g})"


def render(scene: Scene) -> str:
    """Return a ``tikzpicture`` that fits on a page."""
    xmin, xmax, ymin, ymax = scene.bounds()
    unit = min(_UNIT_CM, _MOST_CM[0] / (xmax - xmin), _MOST_CM[1] / (ymax - ymin))
    zoom = unit / _UNIT_CM
    out = [rf"\begin{{tikzpicture}}[x={unit:.4f}cm, y={unit:.4f}cm, font=\footnotesize]"]

    def draw(color: str, width: float, path: str) -> None:
        out.append(rf"\draw[color={_color(color)}, line width={0.5 * width:.2f}pt] {path};")

    for points, color, width in scene.lines:
        draw(color, width, " -- ".join(_at(*point) for point in points))
    for left, right, y, color, width in scene.arcs:
        radii = f"{(right - left) / 2:g} and {arc_height(left, right):g}"
        draw(color, width, f"{_at(left, y)} arc (180:0:{radii})")
    for x, y, color, square in scene.dots:
        if square:
            draw(color, 1, f"[fill=white] {_at(x - 0.13, y - 0.13)} rectangle +(0.26,0.26)")
        else:
            out.append(
                rf"\fill[color={_color(color)}] {_at(x, y)} circle ({max(0.14, 0.03 / unit):.2f});"
            )
    for x, y, text, color, centred in scene.texts:
        style = f"text={_color(color)}" + ("" if centred else ", right")
        if zoom < 1:
            style += f", scale={zoom:.2f}"
        out.append(rf"\node[{style}] at {_at(x, y)} {{{text}}};")
    return "\n".join([*out, r"\end{tikzpicture}"])
