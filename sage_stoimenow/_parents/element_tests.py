"""
Test blocks of words against the part of a definition that the engine cannot follow.

EXAMPLES:

The height is not carried. Of the five orders with three elements, three have height 2::

    sage: test = IntervalOrders(height=2)._language.test
    sage: test(next(AscentSequences(3).arrays())).tolist()
    [False, True, True, True, False]
"""

from itertools import takewhile
from typing import Any

import numpy as np
from sage.structure.parent import Parent

from .._support.types import Array
from .._user_code.runs import columns
from .definitions import Definition


class ElementTest:
    """Says which words of a block encode elements of ``union`` that meet some definition."""

    def __init__(self, union: Parent, definition: Definition) -> None:
        self._union, self._definition = union, definition
        kind, (values, predicates) = union.Element, (definition.values, definition.predicates)
        self._values = [value for value in values if columns.source(kind, value.name)]
        early = () if definition.patterns else predicates  # a predicate sees only the avoiders
        self._predicates = list(takewhile(lambda p: columns.source(kind, p.given), early))
        self._rest = Definition(
            tuple(value for value in values if value not in self._values),
            definition.patterns,
            predicates[len(self._predicates) :],
        )
        self._seen = 0
        self._columns: dict[tuple[object, bool], columns.Columns] = {}

    def _column(self, given: Any, block: Array) -> Array:
        """Return the values of a statistic or a predicate; it is compiled once that pays."""
        key = given, self._seen >= columns.WORTH_COMPILING
        if key not in self._columns:
            self._columns[key] = columns.Columns(self._union.Element, [given], self._seen)
        return self._columns[key](block)[0]

    def _by_elements(self, definition: Definition, block: Array) -> Array:
        elements = self._union._whole(block.shape[1])._from_blocks([block])
        objections = map(definition.objection, elements)
        return np.fromiter((cause is None for cause in objections), bool, len(block))

    def __call__(self, block: Array) -> Array:
        if block.dtype != np.int8 or not block.size:
            return self._by_elements(self._definition, block)
        self._seen += len(block)
        columns.mention_numba(self._seen * bool(self._values or self._predicates))
        passes = np.ones(len(block), bool)
        for name, value in self._values:
            passes &= self._column(name, block) == value
        for predicate in self._predicates:  # each sees only what the earlier ones passed
            if passes.any():
                passes[passes] = self._column(predicate.given, block[passes]) != 0
        if self._rest and passes.any():
            passes[passes] = self._by_elements(self._rest, block[passes])
        return passes
