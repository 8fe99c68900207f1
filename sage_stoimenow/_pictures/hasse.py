"""
The Hasse diagram of an interval order, with edges that keep clear of the other vertices.

The layout tries to keep the edges straight. One that would still graze a vertex bends round it.

EXAMPLES:

A chain of three elements has two edges, although it has three pairs `a < b`::

    sage: from sage_stoimenow._pictures.hasse import diagram
    sage: scene = diagram(((0, 1, 2), (0, 1, 2)))
    sage: len(scene.dots), len(scene.lines)
    (3, 2)
"""

from collections import Counter
from collections.abc import Collection
from itertools import combinations, product

import numpy as np

from .._properties import intervals
from .._support import limits
from .._support.types import Array, Intervals
from .scene import BLACK, DETAIL, INK, RED, Dot, Line, Scene, number

_ACROSS, _UP = 1.4, 1.5  # between neighbouring vertices, and between rows
_CLEARANCE = 0.45  # the radius of a numbered vertex, and a little more
_STEEPNESS = 0.25  # the least distance between rows, against the widest edge
_LANES = 0, 0.16, -0.16, 0.08, -0.08, 0.24, -0.24  # so that edges in one gap stay apart
_SWEEPS = 8
_POLISHED = 40  # edges, up to which single vertices are moved too


def _faults(points: Array, edges: Array) -> tuple[int, int, float]:
    """Return how often an edge grazes a vertex, how often two cross, and how far they lean."""
    start, along = points[edges[:, 0]], points[edges[:, 1]] - points[edges[:, 0]]
    offsets = points[None] - start[:, None]
    sides = along[:, None, 0] * offsets[..., 1] - along[:, None, 1] * offsets[..., 0]
    between = (offsets[..., 1] > 0.01) & (offsets[..., 1] < along[:, None, 1] - 0.01)
    grazes = between & (abs(sides) < _CLEARANCE * np.hypot(*along.T)[:, None])
    separates = sides[:, edges[:, 0]] * sides[:, edges[:, 1]] < -1e-9
    crossings = int((separates & separates.T).sum())
    return int(grazes.sum()), crossings, round((along[:, 0] ** 2).sum(), 6)


def _swept(points: Array, rows: list[list[int]], edges: Array) -> Array:
    """Return the best of some sweeps that sort each row by its neighbours' mean position."""
    joined = np.eye(len(points)) / 100
    joined[edges[:, 0], edges[:, 1]] = joined[edges[:, 1], edges[:, 0]] = 1
    tried = [points]
    for sweep in range(_SWEEPS):
        points = points.copy()
        for row in rows[:: (-1) ** sweep]:
            means = joined[row] @ points[:, 0] / joined[row].sum(axis=1)
            points[np.array(row)[means.argsort(kind="stable")], 0] = np.sort(points[row, 0])
        tried.append(points)
    return min(tried, key=lambda points: _faults(points, edges))


def _changes(points: Array, rows: list[list[int]], finely: bool) -> list[Array]:
    """Return the layouts that shift the end of a row, or, if ``finely``, move vertices."""
    changed = []
    for row in rows:
        ordered = sorted(row, key=lambda k: points[k, 0])
        for cut in range(len(row)) if finely else [0]:
            for part, shift in (
                (ordered[cut:], _ACROSS / 2),
                (ordered[: len(row) - cut], -_ACROSS / 2),
            ):
                changed.append(points.copy())
                changed[-1][part, 0] += shift
        for k, side in product(row, (min, max)) if finely else ():
            changed.append(points.copy())
            changed[-1][k, 0] = side(points[row, 0]) + side(-_ACROSS, _ACROSS)
        for a, b in combinations(row, 2) if finely else ():
            changed.append(points.copy())
            changed[-1][[a, b]] = points[[b, a]]
    return changed


def _layout(n: int, edges: Array) -> Array:
    """Return a point for each element; its height is that of the longest chain below it."""
    heights = [0] * n
    for low, high in edges.tolist():  # these come by increasing lower end
        heights[high] = max(heights[high], heights[low] + 1)
    rows = [[k for k in range(n) if heights[k] == h] for h in range(max(heights, default=-1) + 1)]
    points = np.zeros((n, 2))
    for h, row in enumerate(rows):
        points[row] = [((j - (len(row) - 1) / 2) * _ACROSS, h * _UP) for j in range(len(row))]
    if not len(edges):
        return points
    points = _swept(points, rows, edges)
    for _ in range(3 * n if len(edges) <= 4 * _POLISHED else 0):
        options = [points, *_changes(points, rows, len(edges) <= _POLISHED)]
        best = min(options, key=lambda option: _faults(option, edges))
        if best is points:
            break
        points = best
    return points


def _grazes(start: Array, end: Array, points: Array) -> bool:
    """Return whether a segment comes too near a vertex that is not one of its ends."""
    along, offsets = end - start, points - start
    nearest = np.clip(offsets @ along / (along @ along), 0, 1)[:, None] * along
    is_end = ~offsets.any(axis=1) | ~(points - end).any(axis=1)
    return bool((np.hypot(*(offsets - nearest).T)[~is_end] < _CLEARANCE).any())


def _route(
    start: Array, end: Array, points: Array, used: Counter[tuple[float, float]]
) -> list[Array]:
    """Return the corners of an edge. If it must bend, it crosses each row upright, in a gap."""
    if not _grazes(start, end, points):
        return [start, end]
    corners, up = [start], np.array([0, _CLEARANCE + 0.01])
    for y in sorted({y for y in points[:, 1] if start[1] < y < end[1]}):
        wanted = start[0] + (end[0] - start[0]) * (y - start[1]) / (end[1] - start[1])
        row = points[points[:, 1] == y, 0]
        is_free = abs(row - wanted).min() > _ACROSS / 2
        gaps = [wanted] if is_free else [*(row - _ACROSS / 2), *(row + _ACROSS / 2)]
        gap = round(min(gaps, key=lambda x: abs(x - wanted)), 6)
        middle = np.array([gap + _LANES[used[gap, y] % len(_LANES)], y])
        used[gap, y] += 1
        corners += [middle - up, middle + up]
    corners.append(end)
    if _grazes(corners[0], corners[1], points):  # it is nearly level, so it leaves its row first
        corners.insert(1, start + up)
    if _grazes(corners[-2], corners[-1], points):
        corners.insert(-1, end - up)
    return corners


def diagram(ends: Intervals, marked: Collection[int] = ()) -> Scene:
    """Return the Hasse diagram, each vertex with the index of its interval."""
    n = len(ends[0])
    limits.HASSE.check(n)
    covers = [(low, high) for low, above in enumerate(intervals.covers(ends)) for high in above]
    points = _layout(n, np.array(covers, int).reshape(-1, 2))
    widest = max((abs(points[low, 0] - points[high, 0]) for low, high in covers), default=0)
    points[:, 1] *= max(1, _STEEPNESS * widest / _UP)
    scene, used = Scene(), Counter[tuple[float, float]]()
    for k, (x, y) in enumerate(points.tolist()):
        scene.dots.append(Dot(x, y, RED if k in marked else INK, is_frame=n <= DETAIL))
        if n <= DETAIL:
            scene.texts.append(number(x, y, k, RED if k in marked else BLACK))
    for low, high in covers:
        edge = [(float(x), float(y)) for x, y in _route(points[low], points[high], points, used)]
        is_marked = low in marked and high in marked
        scene.lines.append(Line(edge, RED, 2) if is_marked else Line(edge, INK, 0.8))
    return scene
