"""
Interval orders from users' input, as sorted intervals.

EXAMPLES:

Only the order of the ends matters. The result has the left ends, and then the right ends::

    sage: from sage_stoimenow._input.orders import interval_order
    sage: interval_order([(10, 20), (15, 40), (30, 35)])
    ((0, 0, 1), (0, 1, 1))
    sage: interval_order("2+1")
    ((0, 0, 1), (0, 1, 1))
"""

import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from sage.rings.integer import Integer
from sage.structure.parent import Parent

from .._properties import intervals
from .._support import limits
from .._support.types import Intervals
from . import markup, reading, text

_EXACT = int, Integer
_NAME = re.compile(r"N|[1-9]|[1-9]\d*(?:\+[1-9]\d*)+")


def _from_poset(poset: Parent) -> Intervals:
    limits.POSET.check(poset.cardinality())
    elements = list(poset.linear_extension())
    index = {element: k for k, element in enumerate(elements)}
    down_sets: list[int] = []
    for element in elements:
        down = 0
        for k in map(index.__getitem__, poset.lower_covers_iterator(element)):
            down |= down_sets[k] | 1 << k
        down_sets.append(down)
    return intervals.from_down_sets(elements, down_sets)


def _real(value: Any, k: int) -> Any:
    """Return an end of interval ``k`` in a form that compares with Sage's numbers."""
    if isinstance(value, np.generic):
        value = value.item()
    try:
        if isinstance(value, Fraction | Decimal):
            top, bottom = value.as_integer_ratio()
            return Integer(top) / bottom
        if type(value) in _EXACT:
            return value
        # This excludes complex numbers, NaN and inexact interval arithmetic.
        is_number = not isinstance(value, str | bytes | bool)
        if is_number and float(value) == float(value) and value == value:
            return value
    except (TypeError, ValueError, OverflowError):
        pass
    raise TypeError(f"each end of interval {k} must be a real number, not {reading.show(value)}")


def _from_intervals(data: object) -> Intervals:
    lefts, rights = [], []
    for k, item in enumerate(reading.items(data, "a poset or a list of intervals", False), 1):
        left, right = reading.pair(item, "interval", k, ordered=True)
        if type(left) not in _EXACT or type(right) not in _EXACT:
            left, right = _real(left, k), _real(right, k)
        if left > right:
            raise ValueError(
                f"interval {k} is empty: its left end {reading.show(left)} "
                f"is above its right end {reading.show(right)}"
            )
        lefts.append(left)
        rights.append(right)
    return intervals.from_real_intervals(lefts, rights)


def _name(data: object) -> str:
    """Return ``N`` or a sum of chains without its markup, and else nothing."""
    if not isinstance(data, str) or "," in data:
        return ""
    name = re.sub(rf"[${''.join(markup.UNDERLINE)}]|\s+(?=\+)|(?<=\+)\s+", "", data)
    return name if _NAME.fullmatch(name) else ""


def _chains(name: str) -> list[int]:
    return sorted(reading.integers(name.split("+"), "chains"), reverse=True)


def has_two_chains(data: object) -> bool:
    """Return whether ``data`` names a sum of chains that contains 2+2."""
    return "+" in (name := _name(data)) and _chains(name)[1] > 1


def _from_name(name: str) -> list[tuple[int, int]]:
    if name == "N":
        return [(0, 0), (0, 1), (1, 2), (2, 2)]
    if has_two_chains(name):
        raise ValueError(f"the poset {name} is not (2+2)-free")
    longest, *points = _chains(name)
    limits.AVOIDS.check(longest)
    return [(k, k) for k in range(longest)] + [(0, longest - 1)] * len(points)


def interval_order(data: object) -> Intervals:
    """Return the canonical intervals of a Sage poset, of real intervals, or of a name."""
    if isinstance(data, str):
        if name := _name(data) or _name(markup.unbracketed(markup.plain(data)).strip()):
            return _from_intervals(_from_name(name))
        ends = text.parse(data)
        has_decimal_commas = ";" in data and re.search(r"\d,\d", data)  # as 0,5;1,5 may
        if len(ends) > 2 and all(map(reading.is_scalar, ends)) and not has_decimal_commas:
            ends = text.parse(data, rows=True)
        return _from_intervals([ends] if len(ends) == 2 and reading.is_scalar(ends[0]) else ends)
    return _from_poset(data) if reading.is_poset(data) else _from_intervals(data)
