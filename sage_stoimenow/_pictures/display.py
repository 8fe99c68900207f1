r"""
``plot``, ``tikz``, ``latex`` and notebook output for anything that has a scene.

EXAMPLES:

``latex`` gives the same picture as ``tikz``. A notebook gets a formula, as MathJax has no TikZ::

    sage: m = StoimenowMatching("3412")
    sage: "tikzpicture" in latex(m), m._formula()
    (True, '\\{[1, 3], [2, 4]\\}')
"""

from inspect import currentframe
from traceback import walk_stack
from typing import Any

from sage.structure.sage_object import SageObject

from .._support import limits
from . import graphics, styles, tikz
from .scene import Scene


def _typesets_in_browser() -> bool:
    """Return whether a notebook shows every result through MathJax."""
    try:
        from sage.repl.rich_output import get_display_manager
    except ImportError:
        return False
    manager = get_display_manager()
    return manager.preferences.text == "latex" and not manager.is_in_terminal()


def is_for_math_mode() -> bool:
    """Return whether LaTeX is about to be wrapped in a formula, where no table or theorem can be.

    Sage's ``html``, ``view`` and tables call ``latex`` without saying what for, so this looks at
    the callers.
    """
    return _is_for_html() or any(name == "_latex_file_" for _, name in _callers())


def _callers() -> list[tuple[str, str]]:
    frames = (frame for frame, _ in walk_stack(currentframe()))
    return [(frame.f_globals.get("__name__", ""), frame.f_code.co_name) for frame in frames]


def _is_for_html() -> bool:
    return any(
        module == "sage.misc.html" or (module.startswith("sage.") and "_html_" in function)
        for module, function in _callers()
    )


class Drawable:
    """Something with a picture."""

    _scene_options: tuple[str, ...] = ()  # the keywords of ``_scene``

    def _scene(self) -> Scene:
        raise NotImplementedError

    def _drawn_size(self) -> int:
        raise NotImplementedError

    def _formula(self) -> str:
        """Return LaTeX without a picture."""
        raise NotImplementedError

    def _own_scene(self, options: dict[str, object]) -> Scene:
        return self._scene(**{k: options.pop(k) for k in self._scene_options if k in options})

    def plot(self, **options: object) -> SageObject:
        """
        Return a picture as Sage graphics.

        A matching has discs for openers and squares for closers. A sequence lies under
        the staircase of its bounds, with its ascent tops in red. Text and marks scale with
        the picture, and large pictures drop their numbers.

        INPUT:

        - ``color``, ``thickness`` -- those of the arcs, bars, edges, grid lines and dots
        - ``fontsize`` -- a fixed size for the text, in points
        - ``numbers`` -- whether to write the points, letters or levels (default: ``True``)
        - ``monochrome`` -- whether to use black only, for print (default: ``False``). What
          would be red is then bold or a square, and what would be blue is dashed.
        - ``highlight`` -- one of the ``occurrences`` of a pattern, to be drawn in red. For a
          matching the default is ``True``: the maximal arc is blue and the reduction arc red,
          and an arc that is both is red.
        - ``labels`` -- for a matching, whether to write each arc's label under its opener
          (default: ``False``)
        - ``style`` -- for an order, ``'intervals'`` (default) or ``'hasse'``
        - other ``options`` are those of Sage's ``show``, such as ``figsize`` and ``title``

        EXAMPLES::

            sage: m = StoimenowMatching("35172846")
            sage: m.plot(labels=True, monochrome=True, figsize=3)
            Graphics object consisting of ... graphics primitives
            sage: m.plot(highlight=m.occurrences("aabb")[0], color="teal", numbers=False)
            Graphics object consisting of ... graphics primitives
            sage: m.to_interval_order().plot(style="hasse")
            Graphics object consisting of ... graphics primitives
        """
        limits.PLOT.check(self._drawn_size())
        return graphics.render(self._own_scene(options), options)

    def tikz(self, **options: object) -> str:
        r"""
        Return the picture as TikZ, which needs only ``\usepackage{tikz}``.

        The ``options`` are those of :meth:`plot`, with a ``width`` in centimetres in place of
        those of ``show``. Without options this is what ``latex()`` gives by default.

        EXAMPLES::

            sage: StoimenowMatching("3412").tikz(monochrome=True, width=3)
            \begin{tikzpicture}...dashed...\end{tikzpicture}
        """
        from sage.misc.latex import LatexExpr, latex

        limits.TYPESET.check(self._drawn_size())
        latex.add_package_to_preamble_if_available("tikz")
        return LatexExpr(tikz.render(self._own_scene(options), options))

    def _latex_(self) -> str:
        is_for_mathjax = _is_for_html() or _typesets_in_browser()  # which cannot draw TikZ
        if styles.latex_form() == "formula" or is_for_mathjax:
            return self._formula()
        return str(self.tikz())

    def _rich_repr_(self, manager: Any, **options: object) -> SageObject | None:
        """Return the picture where a notebook asks for typeset output."""
        wants_picture = _typesets_in_browser() and styles.latex_form() == "tikz"
        if wants_picture and self._drawn_size() <= limits.STRIP.most:
            return self.plot()._rich_repr_(manager, **options)
        return None
