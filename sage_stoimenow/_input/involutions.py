"""
Perfect matchings from users' input, as involutions.

EXAMPLES::

    sage: from sage_stoimenow._input.involutions import perfect
    sage: perfect([(1, 4), (2, 3)]), perfect("abba"), perfect("1-4, 2-3")
    ((4, 3, 2, 1), (4, 3, 2, 1), (4, 3, 2, 1))
"""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.rings.integer import Integer

from .._bijections import conversions, short_words
from .._support.types import Word
from . import markup, reading, text
from .reading import show

_DASHED = r"(\d+)\s*(?:--?|[‐‑‒–—])\s*(\d+)"


def _from_arcs(arcs: tuple[Any, ...]) -> Word:
    partner: dict[int, int] = {}
    for k, arc in enumerate(arcs, 1):
        a, b = reading.pair(arc, "arc", k, ordered=False)
        if type(a) is not int or type(b) is not int:
            a, b = (reading.entry(end, f"each end of arc {k}") for end in (a, b))
        if a < 1 or b < 1:
            raise ValueError(f"points start at 1, but the arc {show((a, b))} has {show(min(a, b))}")
        if a == b:
            raise ValueError(f"the point {show(a)} is joined to itself")
        if a in partner or b in partner:
            point = a if a in partner else b
            both = f"{show((point, partner[point]))} and {show((a, b))}"
            raise ValueError(f"the point {show(point)} is in both {both}")
        partner[a], partner[b] = b, a
    try:
        return tuple(map(partner.__getitem__, range(1, len(partner) + 1)))
    except KeyError as missing:
        raise ValueError(
            f"the point {missing} is missing, and {show(max(partner))} "
            f"is above the bound {len(partner)}"
        ) from None


def _from_one_line(pi: Word) -> Word:
    reading.check_permutation(pi, "point")
    partner = conversions.as_array(pi) - 1
    points = np.arange(len(pi))
    is_wrong = (partner == points) | (partner[partner] != points)
    if is_wrong.any():
        wrong = is_wrong.argmax()
        a, b = wrong + 1, pi[wrong]
        odd = f" (and {len(pi)} is an odd number of points)" if len(pi) % 2 else ""
        if a == b:
            raise ValueError(f"the point {a} is joined to itself{odd}")
        raise ValueError(f"the point {a} is joined to {b}, but {b} is joined to {pi[b - 1]}{odd}")
    return pi


def _perfect(data: Any) -> Word:
    what = "a list of arcs or an involution"
    entries = reading.items(data, what, ordered=False)
    if entries and not reading.is_scalar(entries[0]):
        return _from_arcs(entries)
    unordered = entries and reading.is_unordered(data)
    return _from_one_line(reading.integers(data if unordered else entries, what))


def _from_chords(source: str, chords: Sequence[object]) -> Word:
    """Return the matching that joins the two places of each symbol."""
    places: dict[object, list[int]] = {}
    for point, chord in enumerate(chords, 1):
        places.setdefault(chord, []).append(point)
    for chord, points in places.items():
        if len(points) != 2:
            raise ValueError(
                f"in the chord word {show(source)} each letter must occur twice, "
                f"but {chord!r} occurs at {show(points)}"
            )
    return _from_arcs(tuple(places.values()))


def _from_lines(source: str, pairs: list[list[Any]]) -> Word | None:
    """Return the matching with one arc on each line, unless the lines are one involution."""
    as_arcs = reading.attempt(_perfect, pairs)
    in_one_line = reading.attempt(_perfect, [point for pair in pairs for point in pair])
    if as_arcs and in_one_line and as_arcs != in_one_line:
        raise ValueError(
            f"{show(source)} can be read as the arcs {show([*map(tuple, pairs)])} "
            f"or as the involution {show(list(in_one_line))}; write one of those"
        )
    return as_arcs


def _from_notation(source: str) -> Word | None:
    """Return the matching of text in a notation that only matchings have, or ``None``."""
    bare = markup.plain(source).strip("$ \t\r\n")
    if re.fullmatch(r"[a-zA-Z][a-zA-Z\s]*", bare):
        return _from_chords(source, "".join(bare.split()))
    if re.fullmatch(rf"[\[{{(]?(?:[\s,;]*{_DASHED}(?!\d))+[\s,.]*[\]}})]?", bare):
        return _from_arcs(tuple(re.findall(_DASHED, bare)))
    entries = text.digits(source) or text.parse(source)
    if not all(type(entry) is int for entry in entries):
        return None
    if len(entries) == 2 and re.fullmatch(r"\(\s*\d+[\s,]+\d+\s*\)", bare):
        return _from_arcs((entries,))
    # No involution repeats a point, so this is no other reading of one.
    if Counter(entries) == dict.fromkeys(range(1, len(entries) // 2 + 1), 2):
        return _from_chords(source, entries)
    rows = text.lines(source)
    return _from_lines(source, rows) if rows and all(len(row) == 2 for row in rows) else None


def perfect(data: object) -> Word:
    """Return the involution of any perfect matching: its arcs, one line, or a chord word."""
    found = _from_notation(data) if isinstance(data, str) else None
    return found or reading.with_text(_perfect, data)


def _is_short_and_valid(data: Any) -> bool:
    """Return whether ``data`` is plainly a Stoimenow involution; NumPy would take longer to say."""
    if type(data) not in (list, tuple) or len(data) > short_words.LONGEST:
        return False
    last, size = 0, len(data)
    for point, partner in enumerate(data, 1):
        if type(partner) not in (int, Integer) or not 0 < partner <= size or partner == point:
            return False
        # A fall is only allowed from an opener to a closer.
        back = data[partner - 1]
        if (
            type(back) not in (int, Integer)
            or back != point
            or (partner < last and not partner < point <= last)
        ):
            return False
        last = partner
    return True


def stoimenow(data: Any) -> Word:
    """Return the involution of a matching in which no nested arcs have adjacent ends."""
    if _is_short_and_valid(data):
        return tuple(map(int, data))
    pi = perfect(data)
    partner = conversions.as_array(pi)
    opens = partner > np.arange(1, len(pi) + 1)
    is_nested = (opens[1:] == opens[:-1]) & (partner[1:] < partner[:-1])
    if is_nested.any():
        k = int(is_nested.argmax())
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
