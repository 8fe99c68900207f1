"""Perfect matchings from users' input, as involutions."""

from typing import Any

import numpy as np

from .._maps import codec
from .._support.types import Word
from . import reading


def _from_arcs(arcs: tuple[Any, ...]) -> Word:
    partner: dict[int, int] = {}
    for k, arc in enumerate(arcs, 1):
        a, b = reading.pair(arc, "arc", k, ordered=False)
        if type(a) is not int or type(b) is not int:
            a, b = (reading.entry(end, f"each end of arc {k}") for end in (a, b))
        if a < 1 or b < 1:
            raise ValueError(f"points start at 1, but the arc {(a, b)} has {min(a, b)}")
        if a == b:
            raise ValueError(f"the point {a} is joined to itself")
        if a in partner or b in partner:
            point = a if a in partner else b
            raise ValueError(f"the point {point} is in both {(point, partner[point])} and {(a, b)}")
        partner[a], partner[b] = b, a
    try:
        return tuple(map(partner.__getitem__, range(1, len(partner) + 1)))
    except KeyError as missing:
        raise ValueError(
            f"the point {missing} is missing, and {max(partner)} is above the bound {len(partner)}"
        ) from None


def _from_one_line(pi: Word) -> Word:
    reading.check_permutation(pi, "point")
    partner = codec.as_array(pi) - 1
    points = np.arange(len(pi))
    for wrong in np.flatnonzero((partner == points) | (partner[partner] != points))[:1]:
        a, b = wrong + 1, pi[wrong]
        odd = f" (and {len(pi)} is an odd number of points)" if len(pi) % 2 else ""
        if a == b:
            raise ValueError(f"the point {a} is joined to itself{odd}")
        raise ValueError(f"the point {a} is joined to {b}, but {b} is joined to {pi[b - 1]}{odd}")
    return pi


def perfect(data: Any) -> Word:
    """Return the involution of any perfect matching, given by its arcs or in one line."""
    what = "a list of arcs or an involution"
    entries = reading.items(data, what, ordered=False)
    if entries and not reading.is_scalar(entries[0]):
        return _from_arcs(entries)
    unordered = entries and reading.is_unordered(data)
    return _from_one_line(reading.integers(data if unordered else entries, what))


def stoimenow(data: Any) -> Word:
    """Return the involution of a matching in which no nested arcs have adjacent ends."""
    pi = perfect(data)
    partner = codec.as_array(pi)
    opens = partner > np.arange(1, len(pi) + 1)
    for k in np.flatnonzero((opens[1:] == opens[:-1]) & (partner[1:] < partner[:-1]))[:1].tolist():
        outer, inner = sorted(tuple(sorted((p, pi[p - 1]))) for p in (k + 1, k + 2))
        adjacent = [
            f"their {ends} {min(a, b)} and {max(a, b)}"
            for ends, a, b in zip(("openers", "closers"), outer, inner)
            if abs(a - b) == 1
        ]
        raise ValueError(
            f"the arcs {outer} and {inner} are nested, and {' and '.join(adjacent)} are adjacent"
        )
    return pi
