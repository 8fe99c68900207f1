"""
What an exhaustive run does with one piece: element by element, or block by block.

EXAMPLES::

    sage: from sage_stoimenow._user_code.runs import pieces, tasks
    sage: everything = pieces.Piece(AscentSequences(3), (), None)
    sage: tasks.fold(sum, max, everything), tasks.failure(lambda x: x[1] == 0, everything)
    ([3], [0, 1, 0])
"""

import operator
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import Any

import numpy as np
from sage.rings.integer import Integer

from ..._elements.element import EncodedElement
from ..._input import reading
from ..._support import limits, ram
from ..._support.types import Array, Word
from . import columns
from .columns import Columns
from .pieces import Piece
from .verdicts import call, holds

Function = Callable[[EncodedElement], object]
Combine = Callable[[Any, Any], Any]


def _values(function: Function | Columns, combine: Combine, piece: Piece) -> Iterable[object]:
    """Yield the values in order, those of a block combined already where NumPy can do that."""
    if not isinstance(function, Columns):
        yield from (call(function, element) for element in ram.watched(piece.elements()))
        return
    for block in piece.blocks():
        (values,) = function(block)
        if combine is operator.add:  # in two halves, which cannot overflow
            yield (Integer(int((values >> 32).sum())) << 32) + int((values & 0xFFFFFFFF).sum())
        elif combine is max or combine is min:
            yield Integer(int(values.max() if combine is max else values.min()))
        else:
            yield from map(Integer, values.tolist())


def fold(function: Function | Columns, combine: Combine, piece: Piece) -> list[object]:
    """Return the combined value in a list, which is empty if there are no elements."""
    values = iter(_values(function, combine, piece))
    return [reduce(combine, values, first) for first in values]


def failure(predicate: Function | Columns, piece: Piece) -> EncodedElement | None:
    """Return the first element of which the predicate is false."""
    if not isinstance(predicate, Columns):
        return next((e for e in piece.elements() if not holds(predicate, e)), None)
    for block in piece.blocks():
        fails = predicate(block)[0] == 0
        if fails.any():
            return piece.element(block[fails.argmax()])
    return None


def _exponent(value: object, element: EncodedElement) -> int:
    if isinstance(value, bool | np.bool_):
        return int(value)
    if isinstance(value, int | Integer) and 0 <= value <= limits.DEGREE.most:
        return int(value)
    exponent = reading.natural(value, f"a statistic's value on {element}")
    limits.DEGREE.check(exponent)
    return exponent


def _greatest_exponent(values: Array, block: Array, piece: Piece) -> int:
    unsigned = values.view(np.uint64)  # in which a negative value is vast
    greatest = int(unsigned.max())
    if greatest > limits.DEGREE.most:
        row = (unsigned > limits.DEGREE.most).argmax()
        _exponent(int(values[row]), piece.element(block[row]))
    return greatest


def tally(statistics: Sequence[Function] | Columns, piece: Piece) -> Counter[Word]:
    """Return how many elements have each combination of values."""
    if not isinstance(statistics, Columns):
        elements = ram.watched(piece.elements())
        return Counter(tuple([_exponent(call(f, e), e) for f in statistics]) for e in elements)
    total: Counter[Word] = Counter()
    for block in piece.blocks():
        found = statistics(block)
        sizes = [_greatest_exponent(values, block, piece) + 1 for values in found]
        total.update(columns.tally(found, sizes))
        ram.check()
    return total
