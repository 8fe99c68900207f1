"""
The moves that fill an inversion sequence by decreasing value. They are those of ``RowMoves``.

The cells are the empty positions, and all are debts. An endless run on their left holds the
positions to come. To fill a cell gives it a value too, so it is a pair of entries, as an arc is.
Two more segments hold the values. Here the cell ``c`` is filled, in a row that goes rightwards::

    lower | present | to come | R               the profile
    lower | present | to come | R1 | c | R2     open c, and enter it with the present value
    lower | present | to come | R1 | R2         drop c, and forbid the present value in R1

To go down a row takes one cell off each endless run, and drops the old present value.

EXAMPLES:

The empty sequence can only go down a row. Then there is a cell, which can also be filled::

    sage: from sage_stoimenow._enumeration.discovery.row_stepper import RowStepper
    sage: stepper = RowStepper([(1r, 0r, 1r)], rightwards=True)
    sage: (draft,) = stepper.drafts(stepper.first_profile(False, 1000), ())
    sage: profile = draft.profile.settled(draft.dropped, 0, 2).profile
    sage: [(draft.played, draft.added) for draft in stepper.drafts(profile, ())]
    [((2,), (1,)), ((3,), ())]
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import starmap

from ..._support.types import Word
from ..automata.by_row import RowMoves
from .continuations import Continuations
from .found_rule import Wording
from .profiles import Mark, Profile, Segment
from .sketches import Cell, sketch
from .stepper import Draft, Stepper, Totals

_LOWER, _PRESENT, _TO_COME = range(3)  # the first segments
_ENDLESS = Segment(Mark(is_endless=True), is_run=True)
_ONE_VALUE, _EMPTY = Segment(Mark()), Segment(Mark(is_debt=True))
_VALUE, _POSITION = sketch(Cell(value=(0,))), sketch(Cell(value=(1,)))
_ROLES = "the lower values", "the present value", "the positions to come"
_LEGEND = (
    "A prefix has the greatest values in place, and must fill its empty positions in the end. A "
    "later letter `a` lies at the position `a`, and has the value `v(a)`. A state cuts the values "
    "still to use into parts from the least up, and then the empty positions from the left."
)


def _timed(pattern: Word, rightwards: bool) -> Word:
    """
    Return the value and the position of each letter of a pattern, in the order in which they come.

    EXAMPLES:

    The positions of 101 are called 2, 3, 4, so that they lie above the values::

        sage: from sage_stoimenow._enumeration.discovery.row_stepper import _timed
        sage: _timed((1, 0, 1), rightwards=False)
        (1, 4, 1, 2, 0, 3)
    """
    positions = sorted(range(len(pattern)), key=lambda k: (-pattern[k], k if rightwards else -k))
    return tuple(entry for k in positions for entry in (pattern[k], max(pattern) + 1 + k))


def _closed(profile: Profile, behind: Iterable[int]) -> Profile:
    """Return the profile in which some segments can take only lower values."""
    more = {profile.diagram({_PRESENT: _VALUE, k: _POSITION}) for k in behind}
    return profile._replace(forbidden={*profile.forbidden, *more})


def _dead(profile: Profile) -> set[int]:
    """Return the segments of empty positions that no value can fill."""
    places, rows = range(_TO_COME + 1, len(profile.segments)), (_LOWER, _PRESENT)
    return {k for k in places if all(profile.forbids({row: _VALUE, k: _POSITION}) for row in rows)}


class RowStepper(Stepper):
    """Fills rows, each in one direction. The module has a drawing and an example."""

    unit, conditions = 2, ()
    wording = Wording("inversion sequence", _LEGEND, "position", forms=("v(%s)", "%s"))

    def __init__(self, patterns: Sequence[Word], rightwards: bool) -> None:
        self.automaton, self._rightwards = RowMoves(tuple(patterns), rightwards), rightwards
        self.patterns = [_timed(pattern, rightwards) for pattern in patterns]

    def first_profile(self, shows_gaps: bool, most_work: float) -> Profile:
        diagrams = Continuations(self.patterns, False, True, self.unit, False, most_work)
        return _closed(Profile((_ENDLESS, _ONE_VALUE, _ENDLESS), set(), diagrams), [_TO_COME])

    def role(self, segments: Sequence[Segment], place: int) -> str:
        return _ROLES[place] if place <= _TO_COME else ""

    def _descent(self, profile: Profile) -> Draft:
        """Go down a row. The diagrams that use the old present value can never be finished."""
        profile = profile.divided(_TO_COME, [_ENDLESS, _EMPTY])
        profile = profile.divided(_LOWER, [_ENDLESS, _ONE_VALUE])
        kept = [k for k in range(len(profile.segments)) if k != _PRESENT + 1]
        forbidden = profile.diagrams.restricted(profile.forbidden, kept)
        profile = Profile(tuple(profile.segments[k] for k in kept), forbidden, profile.diagrams)
        profile = _closed(profile, [_TO_COME])
        return Draft(profile, _dead(profile), (), (_TO_COME,), 1, True, (_LOWER, _PRESENT), (1,))

    def _filling(self, profile: Profile, cell: int) -> Draft:
        """Give a cell the present value. The row has then passed the cells on one side of it."""
        marks = [segment.mark for segment in profile.segments]
        marks[cell] = Mark()  # its debt is paid
        behind = range(_TO_COME, cell) if self._rightwards else range(cell + 1, len(marks))
        profile = _closed(profile.entered(_PRESENT, cell).marked(marks), behind)
        return Draft(profile, _dead(profile) | {cell}, (), (cell,), no_cells=(_LOWER, _PRESENT))

    def drafts(self, profile: Profile, totals: Totals) -> Iterator[Draft]:
        """
        Yield the moves. The module has an example.

        **Lemma.** A sequence comes by just one series of moves. For its rows come from the top
        down, and within a row no cell that has been passed can be filled.
        """
        yield self._descent(profile)
        for place in range(_TO_COME + 1, len(profile.segments)):
            if not profile.forbids({_PRESENT: _VALUE, place: _POSITION}):
                yield from starmap(self._filling, profile.opened(place))
