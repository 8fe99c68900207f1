"""
What both searches for a rule are asked for, and what they return.

A search is a generator. It yields the steps that it takes, so that it can be paused, and returns
its result. If it reaches one of its bounds, it raises ``Spent``.

EXAMPLES:

The ascent sequences that avoid 101 need one state. Its node with the label 2 has the prefix 01::

    sage: from sage_stoimenow._enumeration.proving.prover import Goal
    sage: found = AscentSequences(avoiding="101")._language.prover.prove(Goal.RULE).found
    sage: [(found.guide.image(prefix.node), path) for prefix, path in found.guide.examples()]
    [((0, (2,)), ((0,), (1,)))]

Its portrait is what ``meaning()`` puts into words::

    sage: portrait = found.portraits[max(found.portraits)]
    sage: portrait.roles, portrait.forbidden
    (('up to the last letter', 'above the last letter', 'the letters above the bound'),
     frozenset({('A,B', '', '')}))
"""

from collections.abc import Set
from typing import NamedTuple

from ..rules.guide import Guide
from ..rules.rule import Rule
from ..states.carried import Carried
from .profiles import Segment
from .sketches import Diagram


class Marked(NamedTuple):
    """A statistic for a rule to follow: what is carried, plus a constant on non-empty words."""

    carried: Carried
    plus: int = 0
    is_zero: bool = False  # then the statistic is whether that is 0


class Portrait(NamedTuple):
    """The segments of a state, what they are, what is forbidden in them, and its conditions."""

    segments: tuple[Segment, ...]
    roles: tuple[str, ...]
    forbidden: Set[Diagram]
    totals: tuple[str, ...]


class Wording(NamedTuple):
    """How to speak of one geometry."""

    subject: str  # the Fishburn object that it builds
    legend: str  # says what its cells are
    cell: str  # their noun
    entry: str = "letter"  # the noun for what a move adds
    forms: tuple[str, ...] = ("%s",)  # the names of its entries, from the name of the move
    has_room: bool = False
    has_value: bool = True
    shows_gaps: bool = False


class FoundRule(NamedTuple):
    """A proved rule, in its guide. The search with labels also portrays each state of that."""

    guide: Guide
    portraits: dict[int, Portrait] | None = None
    wording: Wording | None = None

    @property
    def rule(self) -> Rule:
        """Return the rule itself."""
        return self.guide.rule
