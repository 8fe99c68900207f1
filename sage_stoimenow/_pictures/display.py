"""``plot``, ``latex`` and notebook output for anything that has a scene."""

from typing import Any

from .._support import limits
from . import graphics, tikz
from .scene import Scene


def _typesets_in_browser() -> bool:
    """Return whether LaTeX is about to go to MathJax, which cannot draw TikZ."""
    try:
        from sage.repl.rich_output import get_display_manager
    except ImportError:
        return False
    manager = get_display_manager()
    return manager.preferences.text == "latex" and not manager.is_in_terminal()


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

    def plot(self, **options: Any) -> Any:
        """
        Return a picture as Sage graphics.

        A matching has discs for openers and squares for closers. A sequence lies under
        the staircase of its bounds, with its ascent tops in red. Large pictures drop
        their numbers.

        INPUT:

        - ``labels`` -- for a matching, whether to write each arc's label under its opener
          (default: ``False``)
        - ``highlight`` -- for a matching, whether the maximal arc is blue and the reduction
          arc red; an arc that is both is red (default: ``True``)
        - other ``options`` are those of Sage's ``show``, such as ``figsize`` and ``title``

        EXAMPLES::

            sage: m = StoimenowMatching("35172846")
            sage: m.plot(labels=True)
            Graphics object consisting of ... graphics primitives
            sage: m.trace().plot(title="Removing arcs")
            Graphics object consisting of ... graphics primitives
        """
        limits.PLOT.check(self._drawn_size())
        own = {name: options.pop(name) for name in self._scene_options if name in options}
        return graphics.render(self._scene(**own), options)

    def _latex_(self) -> str:
        from sage.misc.latex import latex

        if _typesets_in_browser():
            return self._formula()
        limits.TYPESET.check(self._drawn_size())
        latex.add_package_to_preamble_if_available("tikz")
        return tikz.render(self._scene())

    def _rich_repr_(self, manager: Any, **options: Any) -> Any:
        """Return the picture where a notebook asks for typeset output."""
        if _typesets_in_browser() and self._drawn_size() <= limits.STRIP.most:
            return self.plot()._rich_repr_(manager, **options)
        return None
