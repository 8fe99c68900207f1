"""
The interface of a *geometry* for the search with labels: one way to build the members of a class.

A stepper makes the moves of an automaton, but in all the cells of a run at once.

EXAMPLES:

The first letter of an ascent sequence lies in the only cell. Then a new cell is allowed above it,
and the endless run of the letters above the bound comes last::

    sage: from sage_stoimenow._enumeration.discovery.letter_stepper import LetterStepper
    sage: stepper = LetterStepper(AscentSequences(avoiding="101")._language)
    sage: (draft,) = stepper.drafts(stepper.first_profile(False, 1000), ())
    sage: [(segment.mark.direction, segment.is_run) for segment in draft.profile.segments]
    [('fall', False), ('rise', False), ('rise', True)]
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from ..._support.types import Word
from ..automata.automaton import Automaton
from ..rules.guide import Move
from ..rules.rule import Branch
from ..states.conditions import Condition, Total
from .found_rule import Portrait, Wording
from .profiles import Profile, Segment

Totals = tuple[Total, ...]


class Draft(NamedTuple):
    """The children of one move, before their profile has settled."""

    profile: Profile
    dropped: set[int]  # the segments that no later entry may use
    totals: Totals
    played: Word  # the segments
    gain: int = 0
    cuts: bool = False
    no_cells: Word = ()  # segments that only the diagrams see, such as what a cut leaves over
    added: Word = ()  # to the size, if not every move adds 1

    def move(self, branch: Branch, pieces: tuple[Word, ...]) -> Move:
        """
        Return the move of a branch, given the segment that takes each share.

        EXAMPLES:

        A letter is played in a run, and what lies above it is dropped::

            sage: from sage_stoimenow._enumeration.discovery.stepper import Draft
            sage: from sage_stoimenow._enumeration.discovery.profiles import Profile
            sage: (opened, cell), = Profile.of_letters("*").opened(0r)
            sage: _, branch, pieces = opened.settled({2r}, labels=1r, least=2r)
            sage: move = Draft(opened, {2r}, (), played=(cell,)).move(branch, pieces)
            sage: move.play(shares=(1r, 3r))
            Play(cells=(1,), gain=0, cuts=False, dropped=28)
        """
        # A segment starts after some of the shares, and after the cells that are sure to be there.
        runs, starts = sorted(chain(*pieces)), [(0, 0)]
        for k, segment in enumerate(self.profile.segments):
            shares, cells = starts[-1]
            starts.append((shares + (k in runs), cells + segment.least * (k not in self.no_cells)))
        dropped = Counter[int]()
        for k in self.dropped:
            for sign, (shares, cells) in (-1, starts[k]), (1, starts[k + 1]):
                dropped[shares] += sign << cells
        played = tuple([starts[k] for k in self.played])
        return Move(branch, played, self.gain, self.cuts, tuple(sorted(dropped.items())))


class Stepper(ABC):
    """
    One way to build the members of a class. Its ``automaton`` builds them in the same order.

    A subclass must see to this: if a profile describes a prefix, then each child of that prefix
    comes from just one draft, for just one choice of the lengths of its pieces; and that draft's
    profile describes the child. Only children that lead to no member may be left out.
    """

    automaton: Automaton
    patterns: Sequence[Word]
    conditions: tuple[Condition, ...]
    wording: Wording
    unit = 1  # the number of entries in a move

    @abstractmethod
    def first_profile(self, shows_gaps: bool, most_work: float) -> Profile:
        """Return the profile of the empty prefix."""

    @abstractmethod
    def drafts(self, profile: Profile, totals: Totals) -> Iterator[Draft]:
        """Yield the moves from a profile."""

    @abstractmethod
    def role(self, segments: Sequence[Segment], place: int) -> str:
        """Return in words what the mark of a segment says."""

    def portrait(self, profile: Profile, totals: Totals) -> Portrait:
        """Return all that a state remembers. ``found_rule.py`` has an example."""
        segments = profile.segments
        roles = tuple(self.role(segments, k) for k in range(len(segments)))
        told = (condition.told(total) for condition, total in zip(self.conditions, totals))
        return Portrait(segments, roles, profile.forbidden, tuple(filter(None, told)))
