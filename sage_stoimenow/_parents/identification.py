"""
Compare a user's statistic with the known ones.

EXAMPLES::

    sage: AscentSequences(5).identify(lambda x: x.count(0) + 1)["equal"][0]
    'x.number_of_zeros() + 1'
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from .._elements import statistic
from .._elements.fishburn import FishburnElement
from .._support import registry
from .._support.notices import track
from .._support.types import Array
from .._user_code.runs import columns


class Route(NamedTuple):
    """A way from the user's elements to others: its code, their class, and their words."""

    code: str
    kind: Any
    words: Array


def routes(kind: Any, words: Array, duals: Callable[[], Array]) -> list[Route]:
    """Return the elements themselves, then their images in each family, then those of the duals."""
    if not issubclass(kind, FishburnElement):
        return [Route("x", kind, words)]
    kinds = sorted(registry.subclasses(FishburnElement), key=lambda other: other is not kind)
    found = [
        Route("x" if other is kind else f"{other.__name__}(x)", other, words) for other in kinds
    ]
    order = "x" if kind.__name__ == "IntervalOrder" else "IntervalOrder(x)"
    dual_words = duals()
    for other in kinds:
        is_order = other.__name__ == "IntervalOrder"
        code = f"{order}.dual()" if is_order else f"{other.__name__}({order}.dual())"
        found.append(Route(code, other, dual_words))
    return found


def _candidates(ways: list[Route]) -> Iterator[tuple[str, tuple[type, str], Array]]:
    """Yield the code, the identity and the values of each statistic along each route."""
    for code, kind, words in track(ways, "families compared", len(ways)):
        names = [name for name in statistic.names(kind) if columns.source(kind, name)]
        for name, values in zip(names, columns.Columns(kind, names, 0)(words)):
            yield f"{code}.{name}()", (kind, name), values


def _shifted(code: str, constant: int) -> str:
    return f"{code} {'+-'[constant < 0]} {abs(constant)}" if constant else code


def compare(values: Array, ways: list[Route]) -> tuple[list[str], list[str]]:
    """Return the statistics that equal ``values``, and the others that are equidistributed."""
    equal, listed = [], set()
    alike: dict[tuple[type, str], str] = {}
    least = values.min()
    values = values - least  # the constant itself may be too large for the known ones' arrays
    ordered = np.sort(values)
    for code, identity, known in _candidates(ways):
        constant, known = least - int(known.min()), known - known.min()
        if identity not in listed and np.array_equal(known, values):
            equal.append(_shifted(code, constant))
            listed.add(identity)
        elif identity not in listed and np.array_equal(np.sort(known), ordered):
            alike.setdefault(identity, _shifted(code, constant))
    return equal, list(alike.values())
