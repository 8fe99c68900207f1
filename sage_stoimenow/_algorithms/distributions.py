"""The joint distribution of ascents, last letter, zeros and equal neighbours.

Repeating letters of a sequence changes neither its ascents nor its last letter. So
the recurrence runs over primitive sequences, and each is then stretched to length `n`.
"""

from collections.abc import Collection, Iterator
from math import comb
from typing import NamedTuple

import numpy as np

from . import limits
from .codec import Array
from .progress import track
from .tree import Restriction


class Values(NamedTuple):
    """The statistics that the recurrence follows; those not asked for are 0."""

    ascents: int
    last: int
    zeros: int
    repeats: int


def _compositions(total: int, parts: int) -> int:
    return comb(total - 1, parts - 1) if total and parts else int(total == parts)


def _primitive(n: int, restriction: Restriction, zeros: bool) -> Iterator[list[Array]]:
    """Yield, for each length from 1, the counts at ``[ascents][last letter, zeros]``."""
    width = (n + 3) // 2 if zeros else 1
    rows = [np.zeros((1, width), object)]
    rows[0][0, int(zeros)] = 1
    yield rows
    for _ in range(n - 1):
        longer = [np.zeros((a + 1, width), object) for a in range(len(rows) + 1)]
        for a, row in enumerate(rows):
            up_to = row.cumsum(axis=0)
            longer[a] += up_to[-1] - up_to
            longer[a][0] = np.roll(longer[a][0], 1)
            rises = 1 if restriction.self_modified else a + 1
            longer[a + 1][-rises:] = up_to[-rises:]
        rows = longer if restriction.ascents is None else longer[: restriction.ascents + 1]
        yield rows


def _stretched(counts: Array, ways: list[Array], n: int) -> Array:
    """Return the counts by zeros after stretching; ``ways[z][k]`` adds ``k`` zeros to ``z``."""
    result = np.zeros((len(counts), n + 1), object)
    for z, column in zip(range(len(ways)), counts.T):
        if column.any():
            result[:, z : z + len(ways[z])] += np.outer(column, ways[z])
    return result


def joint(
    n: int, restriction: Restriction, wanted: Collection[str]
) -> Iterator[tuple[Values, int]]:
    """Yield each combination of the ``wanted`` fields with its count, for ``n >= 1``."""
    limits.RECURRENCE.check(n)
    if "zeros" in wanted:
        limits.RECURRENCE_WITH_ZEROS.check(n)
    if len(wanted) > 2:
        limits.RECURRENCE_OF_THREE.check(n)
    totals: dict[tuple[int, int], Array] = {}
    layers = track(_primitive(n, restriction, "zeros" in wanted), "summing", n)
    for m, rows in enumerate(layers, 1):
        if restriction.primitive and m < n:
            continue
        groups: dict[tuple[int, int], Array] = {}
        for a, row in enumerate(rows):
            if restriction.ascents in (None, a):
                key = (a * ("ascents" in wanted), (n - m) * ("repeats" in wanted))
                _accumulate(groups, key, row if "last" in wanted else row.sum(axis=0)[None])
        if "zeros" in wanted:
            ways = [
                np.array(
                    [
                        _compositions(k, z) * _compositions(n - k, m - z)
                        for k in range(z, z + n - m + 1)
                    ],
                    object,
                )
                for z in range((m + 3) // 2)
            ]
            groups = {key: _stretched(counts, ways, n) for key, counts in groups.items()}
        else:
            groups = {key: counts * _compositions(n, m) for key, counts in groups.items()}
        for key, counts in groups.items():
            _accumulate(totals, key, counts)
    for (ascents, repeats), counts in totals.items():
        lasts, zeros = counts.nonzero()
        for last, z, count in zip(lasts.tolist(), zeros.tolist(), counts[lasts, zeros]):
            yield Values(ascents, last, z, repeats), count


def _accumulate(sums: dict[tuple[int, int], Array], key: tuple[int, int], more: Array) -> None:
    """Add ``more`` to ``sums[key]``, where the shorter of the two ends in zero rows."""
    short, long = sorted((sums.get(key, more[:0]), more), key=len)
    sums[key] = long.copy()
    sums[key][: len(short)] += short
