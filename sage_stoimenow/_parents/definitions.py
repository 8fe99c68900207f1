"""
The *definition* of a subfamily: the values, patterns and functions that its members must satisfy.

The engine follows what it can of that. The rest is tested, on blocks of words.

EXAMPLES::

    sage: wanted = AscentSequences(avoiding="000", number_of_zeros=2)._definition
    sage: [wanted.objection(AscentSequence(x)) for x in ["011", "00111", "001"]]
    ['its number_of_zeros() is 1', 'it contains [0, 0, 0]', None]

The height is not carried. Of the five orders with three elements, three have height 2::

    sage: test = IntervalOrders(height=2)._language.test
    sage: test(next(AscentSequences(3).arrays())).tolist()
    [False, True, True, True, False]
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import takewhile
from pickle import PicklingError
from typing import Any, NamedTuple

import numpy as np
from sage.structure.parent import Parent

from .._elements import statistic
from .._elements.element import EncodedElement
from .._enumeration.states.conditions import Condition
from .._input import reading
from .._input.patterns import Pattern, in_order, shape
from .._support.types import Array
from .._user_code.capture.inspection import greatest_constant, is_found_by_name
from .._user_code.capture.snapshot import Snapshot
from .._user_code.runs import columns
from .._user_code.runs.carried_functions import CarriedFunction, Followed, Obeys
from .._user_code.runs.verdicts import holds
from .morphisms import Bijection, bijection

_ADJECTIVES = {"is_primitive": "primitive", "is_self_modified": "self-modified"}


class Value(NamedTuple):
    """The statistic ``name`` has a given value."""

    name: str
    value: int

    def condition(self, kind: type[EncodedElement]) -> Condition | None:
        """Return the same condition for the engine, if that can carry the statistic."""
        known = statistic.marked(getattr(kind, self.name))
        return known.condition(self.value) if known else None

    def objection(self, element: EncodedElement) -> str | None:
        """Return why ``element`` fails, or ``None``."""
        try:
            found = getattr(element, self.name)()
        except ValueError as error:
            if element:
                raise
            return str(error)  # the statistic has no value at size 0
        if found == self.value:
            return None
        if self == ("is_primitive", True):
            x = element._sequence()
            k = next(k for k in range(1, len(x)) if x[k - 1] == x[k])
            return f"positions {k} and {k + 1} of its sequence both have {x[k]}"
        return f"its {self.name}() is {found}"


class Predicate:
    """A user's function as it was when ``filter`` received it. It equals only itself."""

    def __init__(self, function: Callable[..., object], method: str | None) -> None:
        self._original, self._method = function, method
        self._snapshot = Snapshot(function)
        self._snapshot.warn_if_partial()
        self.function = self._snapshot.function
        self.given = method or self.function  # a statistic's name, if it is one
        name = method or str(getattr(function, "__name__", "<lambda>"))
        self.name = name.replace("<lambda>", "a predicate")
        self.condition = (
            Obeys(Followed(self.function)) if isinstance(self.function, CarriedFunction) else None
        )

    def to_store(self) -> object:
        """Return what a pickle holds. It holds a function by name, so that must mean the same."""
        if self._method or Snapshot(self._original) == self._snapshot:
            return self._method or self._original
        if is_found_by_name(self._original):
            raise PicklingError(
                f"cannot store a family filtered by {self.name}: a function is stored by its name, "
                "and what this one reads has changed since; store the family's list() instead"
            )
        return self.function

    def objection(self, element: EncodedElement) -> str | None:
        """Return why ``element`` fails, or ``None``."""
        return None if holds(self.function, element) else f"{self.name} is false of it"


class Origin(NamedTuple):
    """The members are the images of those of ``source``, and belong to the parent ``home``."""

    source: Any
    home: Any
    domain: Any  # that of the bijection

    def bijection(self) -> Bijection:
        """Return the map whose image this is."""
        return bijection(self.domain, self.home)

    def objection(self, element: EncodedElement) -> str | None:
        """Return why ``element`` fails, or ``None``."""
        cause = self.source._objection(self.source._make(self.source.Element._converted(element)))
        return cause and f"as to its preimage, {cause}"


def _shown(pattern: Pattern) -> str:
    return str(list(pattern) if isinstance(pattern, tuple) else pattern)


def _truth(value: object, keyword: str) -> bool:
    if value not in (False, True):
        raise TypeError(f"{keyword} must be True or False, not {reading.show(value)}")
    return bool(value)


def read_values(
    family: str,
    kind: type[EncodedElement],
    short: Mapping[str, str],
    keywords: Mapping[str, object],
) -> set[Value]:
    """Return the values that ``keywords`` fix; ``short`` has the names behind short keywords."""
    known = statistic.names(kind)
    values = set()
    for keyword, value in keywords.items():
        name = short.get(keyword) or statistic.full_name(kind, keyword)
        is_truth = statistic.is_truth(name)
        # Sage's own is_zero says nothing about the object.
        if name not in known and not (is_truth and name != "is_zero" and hasattr(kind, name)):
            advice = statistic.advice(kind, keyword, [*short, "avoiding"])
            raise TypeError(f"{family}() has no keyword {keyword!r}; {advice}")
        if value is None:
            continue
        if not is_truth:
            what = "the number of ascents" if keyword == "ascents" else keyword
            values.add(Value(name, reading.natural(value, what)))
        elif _truth(value, keyword) or keyword not in short:  # primitive=False asks nothing
            values.add(Value(name, bool(value)))
    return values


@dataclass(frozen=True)
class Definition:
    """All that a subfamily asks."""

    values: tuple[Value, ...] = ()
    patterns: tuple[Pattern, ...] = ()
    predicates: tuple[Predicate, ...] = ()
    origin: Origin | None = None

    def __bool__(self) -> bool:
        return bool(self.values or self.patterns or self.predicates or self.origin)

    def __and__(self, other: Definition) -> Definition:
        values = tuple(sorted({*self.values, *other.values}))
        for first, second in zip(values, values[1:]):
            if first.name == second.name:
                raise ValueError(f"{first.name} is given as {first.value} and as {second.value}")
        if self.origin and other.origin and self.origin != other.origin:
            raise ValueError("a family cannot be the image of two others")
        patterns = in_order(self.patterns + other.patterns)
        predicates = self.predicates + other.predicates
        return Definition(values, patterns, predicates, self.origin or other.origin)

    def has_functions(self) -> bool:
        """Return whether this definition, or that of the origin, has a user's function."""
        inherited = self.origin is not None and self.origin.source._definition.has_functions()
        return inherited or bool(self.predicates)

    def horizon(self) -> int:
        """Return a size by which what the engine cannot look into should have acted."""
        named = [greatest_constant(predicate.function) for predicate in self.predicates]
        fixed = [value for _, value in self.values if not isinstance(value, bool)]
        lengths = [len(shape(p).entries) for p in self.patterns] if self.origin else []
        inherited = self.origin.source._definition.horizon() if self.origin else 0
        return max(2 * sum(named + fixed) + inherited, 2 * max(lengths, default=0))

    def with_patterns(self, patterns: Iterable[Pattern]) -> Definition:
        """Return the same with more patterns to avoid."""
        return self & Definition(patterns=tuple(patterns))

    def implies(self, other: Definition) -> bool:
        """Return whether all that ``other`` asks is asked here too."""
        mine = {*self.values, *self.patterns, *self.predicates, self.origin, None}
        return mine.issuperset([*other.values, *other.patterns, *other.predicates, other.origin])

    def objection(self, element: Any) -> str | None:
        """Return why ``element`` fails, or ``None``."""
        if self.origin and (cause := self.origin.objection(element)):
            return cause
        for value in self.values:
            if cause := value.objection(element):
                return cause
        for pattern in self.patterns:
            if element._contains(pattern):
                return f"it contains {_shown(pattern)}"
        for predicate in self.predicates:
            if cause := predicate.objection(element):
                return cause
        return None

    def left_to_test(self, kind: type[EncodedElement]) -> Definition:
        """Return the part that the engine cannot follow."""
        values = tuple(value for value in self.values if value.condition(kind) is None)
        return Definition(values, predicates=tuple(p for p in self.predicates if not p.condition))

    def keywords(self, short: Mapping[str, str]) -> dict[str, object]:
        """Return the keywords that ask for the values and the patterns."""
        shorter = {name: keyword for keyword, name in short.items()}
        found: dict[str, object] = {
            name if value is False else shorter.get(name, name): value
            for name, value in sorted(self.values, key=lambda v: v.name != "number_of_ascents")
        }
        return found | ({"avoiding": self.patterns} if self.patterns else {})

    def phrases(self) -> list[str]:
        """Return the words that follow the family's name and size."""
        fixed, adjectives = [], []
        for name, value in self.values:
            if name in _ADJECTIVES and value:
                adjectives.append(_ADJECTIVES[name])
            elif name == "number_of_ascents":
                fixed.append("1 ascent" if value == 1 else f"{value} ascents")
            else:
                fixed.append(f"{name}={value}")
        parts = [
            ("with", " and ".join(fixed)),
            ("that are", " and ".join(adjectives)),
            ("avoiding", ", ".join(map(_shown, self.patterns))),
            ("satisfying", " and ".join(predicate.name for predicate in self.predicates)),
        ]
        return [f"{start} {rest}" for start, rest in parts if rest]


class ElementTest:
    """Says which words of a block encode elements of ``union`` that meet a definition."""

    def __init__(self, union: Parent, definition: Definition) -> None:
        self._union, self._definition = union, definition
        kind, (values, predicates) = union.Element, (definition.values, definition.predicates)
        self._values = [value for value in values if columns.source(kind, value.name)]
        early = () if definition.patterns else predicates  # a predicate sees only the avoiders
        self._predicates = list(takewhile(lambda p: columns.source(kind, p.given), early))
        others = tuple(value for value in values if value not in self._values)
        self._rest = Definition(others, definition.patterns, predicates[len(self._predicates) :])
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
        if self._values or self._predicates:
            columns.mention_numba(self._seen)
        passes = np.ones(len(block), bool)
        for name, value in self._values:
            passes &= self._column(name, block) == value
        for predicate in self._predicates:  # each sees only what the earlier ones passed
            if passes.any():
                passes[passes] = self._column(predicate.given, block[passes]) != 0
        if self._rest and passes.any():
            passes[passes] = self._by_elements(self._rest, block[passes])
        return passes
