"""
The joint distribution of ascents, last letter, zeros and equal neighbours.

The first three follow a recurrence on the last letter. Equal neighbours come from
running it over primitive sequences, and stretching those to length `n` by repeating
letters, which changes neither the ascents nor the last letter.

EXAMPLES:

The five sequences of length 3, by their ascents and by their summands::

    sage: from sage_stoimenow._enumeration.states.carried import ASCENTS
    sage: from sage_stoimenow._enumeration.recurrences.distributions import by_summands, joint
    sage: from sage_stoimenow._enumeration.recurrences.rank_tables import TableClass
    sage: sorted(joint(3, TableClass(), [ASCENTS])), by_summands([1, 2, 5])
    ([((0,), 1), ((1,), 3), ((2,), 1)], [2, 2, 1])
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from math import comb
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ..._support import limits, ram
from ..._support.notices import track, track_sizes
from ..._support.types import Array, Terms
from ..states.carried import FALL, LAST_LETTER, LEVEL, RISE, ZEROS, Carried, Steps
from ..states.growth import ASCENT
from .rank_tables import TableClass


class _Fields(NamedTuple):
    """The statistics that the recurrence follows; those not asked for are 0."""

    ascents: int
    last: int
    zeros: int
    repeats: int


def _compositions(total: int, parts: int) -> int:
    return comb(total - 1, parts - 1) if total and parts else int(total == parts)


def _layers(n: int, table_class: TableClass, zeros: bool) -> Iterator[list[Array]]:
    """Yield, for each length from 1, the counts at ``[ascents][last letter, zeros]``."""
    rows = [np.array([[0, 1] if zeros else [1]], object)]
    yield rows
    for m in range(2, n + 1):
        longer = [np.zeros((a + 1, 1 + zeros * (m - a)), object) for a in range(len(rows) + 1)]
        for a, row in enumerate(rows):
            up_to = row.cumsum(axis=0)
            falls = up_to[-1] - up_to if table_class.primitive else row[::-1].cumsum(axis=0)[::-1]
            longer[a][0, int(zeros) :] = falls[0]
            longer[a][1:, : row.shape[1]] += falls[1:]
            rises = 1 if table_class.self_modified else a + 1
            longer[a + 1][-rises:] = up_to[-rises:]
        rows = longer if table_class.ascents is None else longer[: table_class.ascents + 1]
        yield rows


def _marginals(rows: list[Array], ascents: int | None, wanted: Collection[str]) -> dict[int, Array]:
    """Sum out what is not wanted, and keep the given number of ascents if there is one."""
    kept = {a: row for a, row in enumerate(rows) if ascents in (None, a)}
    kept = kept if "last" in wanted else {a: row.sum(axis=0)[None] for a, row in kept.items()}
    if "ascents" in wanted:
        return kept
    total = np.zeros((len(rows), rows[0].shape[1]), object)
    for counts in kept.values():
        total[: len(counts), : counts.shape[1]] += counts
    return {0: total}


def _stretched(groups: dict[int, Array], m: int, n: int) -> dict[int, Array]:
    """Return the counts by zeros, once letters are repeated from length ``m`` to ``n``."""
    results = {a: np.zeros((len(counts), n + 1), object) for a, counts in groups.items()}
    for z in range(1, (m + 1) // 2 + 1):
        reached = range(z, z + n - m + 1)
        ways = np.array(
            [_compositions(k, z) * _compositions(n - k, m - z) for k in reached], object
        )
        for a, counts in groups.items():
            if z < counts.shape[1]:
                lasts = counts[:, z].nonzero()[0]
                results[a][lasts, z : reached.stop] += np.outer(counts[lasts, z], ways)
    return results


def _by_fields(
    n: int, table_class: TableClass, wanted: Collection[str]
) -> Iterator[tuple[_Fields, int]]:
    """Yield each combination of the ``wanted`` fields once, with its count, for ``n >= 1``."""
    zeros = "zeros" in wanted
    if zeros:
        limits.RECURRENCE_WITH_ZEROS.check(n)
    if len(wanted) > 2:
        limits.RECURRENCE_OF_THREE.check(n)
    stretch = "repeats" in wanted and not table_class.primitive
    layers = _layers(n, table_class._replace(primitive=True) if stretch else table_class, zeros)
    for m, rows in enumerate(track_sizes(layers, "summing", n), 1):
        ram.check()
        if m < n and not stretch:
            continue
        groups = _marginals(rows, table_class.ascents, wanted)
        if m < n and zeros:
            groups = _stretched(groups, m, n)
        elif m < n:
            groups = {a: counts * _compositions(n, m) for a, counts in groups.items()}
        for ascents, counts in groups.items():
            lasts, zs = counts.nonzero()
            for last, z, count in zip(lasts.tolist(), zs.tolist(), counts[lasts, zs]):
                yield _Fields(ascents, last, z, n - m), count


def _reader(statistic: Carried, n: int) -> tuple[set[str], Callable[[_Fields], int]] | None:
    """Return the fields that determine a statistic, and its value from them."""
    if statistic in (LAST_LETTER, ZEROS):
        field = "zeros" if statistic == ZEROS else "last"
        return {field}, attrgetter(field)
    if not isinstance(statistic, Steps):
        return None
    # The falls are the steps that remain.
    fall, level, rise = (int(d in statistic.directions) for d in (FALL, LEVEL, RISE))
    base, each_repeat, each_ascent = fall * (n - 1), level - fall, rise - fall
    fields = {name for name, used in [("repeats", each_repeat), ("ascents", each_ascent)] if used}
    if not fall and len(fields) == 1:
        return fields, attrgetter(min(fields))
    return fields, lambda values: base + each_repeat * values.repeats + each_ascent * values.ascents


def joint(n: int, table_class: TableClass, statistics: Sequence[Carried]) -> Terms | None:
    """Return the terms of a distribution, some perhaps in parts; ``None`` if it is another kind."""
    readers = [reader for statistic in statistics if (reader := _reader(statistic, n))]
    if table_class.growth != ASCENT or len(readers) < len(statistics):
        return None
    wanted = set().union(*(fields for fields, _ in readers))
    terms = _by_fields(n, table_class, wanted)
    return ((tuple([read(values) for _, read in readers]), count) for values, count in terms)


def by_summands(counts: list[int]) -> list[int]:
    """Return how many of the longest words have 1, 2, ... summands, from the counts by length.

    A word of the class must be any sequence of indecomposable ones, so that `F = 1 / (1 - I)`.
    """
    n, words = len(counts), np.array([1, *counts], object)
    single = np.zeros(n + 1, object)
    for m in range(1, n + 1):
        single[m] = words[m] - single[1:m] @ words[m - 1 : 0 : -1]
    found, power = [], single[1:]  # the k-th power of I, from its first term
    for k in track(range(1, n + 1), "numbers of summands", n):
        found.append(power[-1])
        power = np.array([power[: m + 1] @ single[m + 1 : 0 : -1] for m in range(n - k)], object)
    return found
