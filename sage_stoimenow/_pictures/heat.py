"""
A heat map: how many points lie in each box of a grid.

EXAMPLES:

The rows of the table go upwards. Points that would need too many boxes share them::

    sage: from sage_stoimenow._pictures.heat import _table, np
    sage: _table([np.array([[0r, 1r, 1r], [5r, 5r, 6r]])])[0].tolist()
    [[1, 1], [0, 1]]
    sage: _table([np.array([[0r, 1r, 399r], [0r, 0r, 0r]])])[0][0, :2].tolist()
    [2, 0]
"""

from collections.abc import Iterable, Sequence

import numpy as np
from sage.structure.sage_object import SageObject

from .._support.types import Array

_MOST_BOXES = 200  # along a side


def _table(samples: Sequence[Array]) -> tuple[Array, list[tuple[float, float]]]:
    """Return the number of points in each box, and the range of each axis."""
    points = np.hstack(samples)
    least = points.min(axis=1, keepdims=True)
    # All boxes are equally many integers wide, or else the picture would have stripes.
    widths = (points.max(axis=1, keepdims=True) - least) // _MOST_BOXES + 1
    across, up = (points - least) // widths
    table = np.zeros((up.max() + 1, across.max() + 1), np.int64)
    np.add.at(table, (up, across), 1)
    ends = zip(least[:, 0] - 0.5, widths[:, 0] * table.shape[::-1])
    return table, [(float(start), float(start + length)) for start, length in ends]


def heat_map(samples: Iterable[Array], axes: tuple[str, str], /, **options: object) -> SageObject:
    """Return the picture of some samples, each with the two coordinates of its points as rows."""
    from sage.plot.graphics import Graphics
    from sage.plot.matrix_plot import matrix_plot

    if unknown := options.keys() - {*Graphics.SHOW_OPTIONS, "cmap", "vmin", "vmax"}:
        raise TypeError(f"unknown plot option {min(unknown)!r}")  # before any sample is drawn
    table, (across, up) = _table(list(samples))
    shades = np.sqrt(table)
    # A few boxes, such as that of the first letter, would leave all the others pale.
    colours = {"cmap": "Greys", "vmin": 0, "vmax": np.quantile(shades[table > 0], 0.995)}
    frame = {"aspect_ratio": "automatic", "figsize": (5, 5), "flip_y": axes[1] == "row"}
    labels = {"axes_labels": list(axes), "axes_labels_size": 1}
    return matrix_plot(shades, xrange=across, yrange=up, **(colours | frame | labels | options))
