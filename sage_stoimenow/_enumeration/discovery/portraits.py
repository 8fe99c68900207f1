"""
What is kept of a state in order to say what it means: its profile, with words for its marks.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.proving.prover import Goal
    sage: found = AscentSequences(avoiding="101")._language.prover.prove(Goal.RULE).found
    sage: portrait = found.portraits[max(found.portraits)]
    sage: [part.role for part in portrait.parts], portrait.forbidden
    (['up to the last letter', 'above the last letter', 'the letters above the bound'],
     frozenset({('A,B', '', '')}))
"""

from collections.abc import Set
from typing import NamedTuple

from .sketches import Diagram


class Part(NamedTuple):
    """A segment. A run has ``least`` cells more than its label says, or else is endless."""

    is_run: bool
    label: int | None
    least: int
    role: str


class Portrait(NamedTuple):
    """The parts of a state, what is forbidden in them, and sentences on its conditions."""

    parts: tuple[Part, ...]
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
