"""
The moves that add a letter, to a word, a Fishburn permutation or a modified sequence.

Here an ascent sequence that avoids 101 has the run ``R`` of letters up to its last, and the bound
``t``. The dots are the endless run above that. A letter ``c`` of ``R`` is played::

    R           | t | ...       the profile
    R1 | c | R2 | t | ...       open: c is a segment, and the label is shared by R1 and R2
    R1 | c | R2 | t | ...       enter: the diagrams now forbid each letter of R2
    R1 | c      | t | ...       drop R2, and mark each segment as a fall or a rise

``Profile.settled`` then joins ``R1`` and ``c``.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.discovery.letter_stepper import LetterStepper
    sage: stepper = LetterStepper(AscentSequences(avoiding="101")._language)
    sage: profile = stepper.first_profile(False, 1000)
    sage: for _ in range(2):  # play 0, and then 1
    ....:     *_, draft = stepper.drafts(profile, ())
    ....:     profile = draft.profile.settled(draft.dropped, 0, 2).profile
    sage: [(draft.profile.kinds, draft.dropped) for draft in stepper.drafts(profile, ())]
    [((True, False, True, False, True), {2}), ((True, False, False, True), set())]
"""

from collections.abc import Iterator, Sequence

from ..._support.limits import Spent
from ..._support.types import Lazy
from ..automata.blueprints import Blueprint
from ..states import carried
from ..states.carried import FALL, FIRST, LEVEL, RISE, Needs
from ..states.conditions import Equals, after_all
from ..states.geometry import Letters, Sites, Values
from ..states.growth import ASCENT
from ..states.letter_sets import Leaps
from .continuations import Continuations
from .found_rule import Wording
from .profiles import Mark, Profile, Segment
from .sketches import GAP, Cell, sketch
from .stepper import Draft, Stepper, Totals

FEW_CELLS = 8  # more new cells than this are a run at once, as each would multiply the diagrams
_RESTRICTED_GROWTH = Equals(Leaps(), 0)
_FINITE_MEMORY = (carried.Steps, carried.Zeros, carried.LowAscents)
_DIRECTIONS = FALL, LEVEL, RISE
_ENDLESS = Segment(Mark(is_endless=True), is_run=True)
_IN_ROOM, _AT_VALUE = Cell(room=((0,),)), Cell(value=(0,))  # where a single entry can lie
_WORDINGS = {
    Letters: Wording(
        "ascent sequence",
        "A letter is live if it is within the bound, and would not finish a pattern. A state cuts "
        "the live letters into parts, from the least up.",
        "letter",
    ),
    Sites: Wording(
        "Fishburn permutation",
        "A permutation grows by inserting a greatest value into an active site. A site is live if "
        "that would not finish a pattern. A state cuts the live sites into parts, from the left, "
        "and `a < b` says that `a` lies to the left of `b`.",
        "site",
        "value",
        has_room=True,
        has_value=False,
    ),
    Values: Wording(
        "modified ascent sequence",
        "A slot is a value of the modified sequence, with the room for new values just below it; "
        "the room above all values is a slot too. An ascent takes a new value, and any other "
        "letter an old one. A slot is live unless each letter in it would finish a pattern. A "
        "state cuts the live slots into parts, from the least up.",
        "slot",
        has_room=True,
    ),
}
# Where the cells lie that are treated alike, by their directions.
_SIDES = {
    (FALL,): "below",
    (FALL, LEVEL): "up to",
    (LEVEL,): "at",
    (LEVEL, RISE): "at or above",
    (RISE,): "above",
    (FALL, RISE): "not at",
}
_SIDES_OF_SITES = {(FALL, LEVEL): "left", (RISE,): "right"}


class LetterStepper(Stepper):
    """Adds letters. Under restricted growth, the only new letter that is allowed is the top."""

    def __init__(self, blueprint: Blueprint) -> None:
        avoidance, self._growth = blueprint.avoidance, blueprint.growth
        self.automaton = blueprint.by_letter()
        self._geometry = (avoidance.geometry if avoidance else Letters)()
        self._is_restricted = _RESTRICTED_GROWTH in blueprint.conditions
        self.conditions = tuple(c for c in blueprint.conditions if c != _RESTRICTED_GROWTH)
        self.patterns = [shape.entries for shape in avoidance.shapes] if avoidance else []
        needs = {condition.statistic.needs for condition in self.conditions}
        self._sees_zero, self._sees_top = Needs.ZERO in needs, Needs.TOP in needs
        if avoidance and any(shape.glued for shape in avoidance.shapes):
            raise Spent("labels are sought only for classical patterns")
        if not self._growth.compares_only:
            raise Spent("labels are sought only where the bound depends on comparisons alone")
        is_top_plain = self._growth == ASCENT and not self._is_restricted
        is_finite = all(isinstance(c.statistic, _FINITE_MEMORY) for c in self.conditions)
        is_top_lost = self._is_restricted and (self._geometry.splits or not self._growth.upward)
        if not is_finite or is_top_lost or (self._sees_top and not is_top_plain):
            raise Spent("labels do not follow these conditions or statistics")
        has_room = [self._geometry.roomy >> k & 1 for k in range(self._geometry.width)]
        self._entries = [_IN_ROOM if room else _AT_VALUE for room in has_room]
        # One entry with a gap on both sides, at the bottom of a run, at its top, and filling it.
        self._layouts = [
            [sketch(*below, entry, *above) for entry in self._entries]
            for above in ([GAP], [])
            for below in ([GAP], [])
        ]
        self._directions = Lazy(self._alike)
        self.wording = _WORDINGS[type(self._geometry)]
        if self._is_restricted:
            legend = f"{self.wording.legend} The bound is 1 more than the largest letter."
            self.wording = self.wording._replace(legend=legend)

    def first_profile(self, shows_gaps: bool, most_work: float) -> Profile:
        parts = _IN_ROOM in self._entries, _AT_VALUE in self._entries
        diagrams = Continuations(self.patterns, *parts, 1, shows_gaps, most_work)
        first = Segment(Mark(FIRST, self._sees_zero, self._sees_top or self._is_restricted))
        segments = (first,) if self._geometry.splits else (first, _ENDLESS)
        # A modified sequence has no value to repeat yet.
        forbidden = [(sketch(_AT_VALUE),)] if self._geometry.forbidden else []
        return Profile(segments, frozenset(forbidden), diagrams)

    def _gain(self, mark: Mark) -> int:
        """Return by how much a letter with this mark raises the bound."""
        if self._is_restricted:
            return int(mark.is_top)
        if mark.direction == FIRST:
            return self._growth.start
        return int(self._growth.earns(1, _DIRECTIONS.index(mark.direction)))

    def _alike(self, can_grow: bool) -> list[str]:
        """
        Return for each direction the first that the growth and the conditions treat like it.

        EXAMPLES:

        Only a rise raises the bound of an ascent sequence, so a level step is marked as a fall::

            sage: from sage_stoimenow._enumeration.discovery.letter_stepper import LetterStepper
            sage: LetterStepper(AscentSequences()._language)._alike(can_grow=True)
            ['fall', 'fall', 'rise']
        """

        def treatment(other: str) -> list[object]:
            told = [condition.statistic.tells(other) for condition in self.conditions]
            return [can_grow and self._gain(Mark(other)), *told]

        treatments = list(map(treatment, _DIRECTIONS))
        return [_DIRECTIONS[treatments.index(own)] for own in treatments]

    def role(self, segments: Sequence[Segment], place: int) -> str:
        mark = segments[place].mark
        if mark.is_endless:
            return "the letters above the bound"
        alike = self._directions[self._geometry.splits or segments[-1].mark.is_endless]
        own = tuple(d for d, first in zip(_DIRECTIONS, alike) if first == mark.direction)
        is_site = isinstance(self._geometry, Sites)
        last = "the site just left of the greatest value" if is_site else "the last letter"
        role = f"{_SIDES[own]} {last}" if own in _SIDES else ""
        if is_site and own in _SIDES_OF_SITES:  # the usual two cases can be said more simply
            role = f"{_SIDES_OF_SITES[own]} of the greatest value"
        ends = ["the least of all"] * mark.is_first + ["the greatest allowed"] * mark.is_top
        return f"{role} ({' and '.join(ends)})".strip() if ends else role

    def _verdicts(self, profile: Profile, place: int) -> set[bool]:
        """Return whether a single entry is forbidden, for each way to lie in a segment."""
        sees_ends = profile.diagrams.shows_gaps and profile.segments[place].is_run
        layouts = self._layouts if sees_ends else self._layouts[-1:]
        return {all(profile.forbids({place: entry}) for entry in layout) for layout in layouts}

    def _peeled(self, profile: Profile, last: int, start: int = 0) -> Iterator[tuple[Profile, int]]:
        """
        Yield the cases in which no run is forbidden in part, each with the last letter's place.

        Where gaps are shown, an entry may be forbidden inside a run but not at its ends, or the
        other way round. Only whole segments can be dropped, so the ends are peeled off::

            R    becomes    c    or    c | c    or    c | R | c

        **Lemma.** Each length of the run falls under just one of these cases, as no run is empty.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.discovery.letter_stepper import LetterStepper
            sage: from sage_stoimenow._enumeration.discovery.profiles import Profile
            sage: stepper = LetterStepper(InversionSequences()._language)
            sage: profile = Profile.of_letters("*.", "-,A,-|-", shows_gaps=True)
            sage: [(peeled.kinds[:-1], last) for peeled, last in stepper._peeled(profile, 1)]
            [((False,), 1), ((False, False), 2), ((False, True, False), 3)]
        """
        for place, run in enumerate(profile.segments[start:], start):
            if run.is_run and run.origin is not None and len(self._verdicts(profile, place)) > 1:
                cell = run._replace(is_run=False)
                for pieces in [cell], [cell, cell], [cell, run, cell]:
                    moved = last + (len(pieces) - 1 if place < last else 0)
                    peeled = profile.divided(place, pieces)
                    yield from self._peeled(peeled, moved, start=place + len(pieces))
                return
        yield profile, last

    def _placed(self, profile: Profile, cell: int, entry: Cell, gain: int) -> Profile:
        """Return the profile after a letter. The cells that it gains come off the endless run."""
        profile = (profile.cut(cell) if entry == _IN_ROOM else profile).entered(cell)
        if gain and profile.segments[-1] == _ENDLESS:
            is_few = gain <= FEW_CELLS
            new = [Segment(Mark())] * gain if is_few else [Segment(Mark(), True, None, gain)]
            profile = profile.divided(len(profile.segments) - 1, [*new, _ENDLESS])
        return profile

    def _draft(self, profile: Profile, last: int, totals: Totals, gain: int, extra: bool) -> Draft:
        """
        Drop the forbidden segments, and mark each by how it compares with the ``last`` letter.

        In a permutation, the site after an entry is active only if the entry was an ascent. If it
        was not, that site is ``extra``, and is dropped too.

        **Lemma.** Nothing is lost by dropping a segment in which every single entry is forbidden,
        since what is forbidden stays so.
        """
        segments = profile.segments
        dropped = {k for k in range(len(segments)) if all(self._verdicts(profile, k))}
        if extra:
            dropped.add(last + 1)
        is_endless = segments[-1] == _ENDLESS
        can_grow = self._geometry.splits or (is_endless and len(segments) - 1 not in dropped)
        has_top = any(segment.mark.is_top for segment in segments)
        top = len(segments) - 1 - is_endless if has_top else None
        below, level, above = self._directions[can_grow]
        marks = []
        for k, segment in enumerate(segments[: len(segments) - is_endless]):
            direction = below if k < last else level if k == last else above
            marks.append(Mark(direction, k == 0 and segment.mark.is_first, k == top))
        gain = gain if is_endless or self._geometry.splits else 0
        profile, cuts = profile.marked([*marks, _ENDLESS.mark]), self._geometry.splits
        return Draft(profile, dropped, totals, (last,), gain, cuts, (last + 1,) * extra)

    def drafts(self, profile: Profile, totals: Totals) -> Iterator[Draft]:
        """
        Yield the moves. The module has an example.

        **Lemma.** All the letters of a segment gain alike, and do the same to the conditions. For
        those see only a letter's mark, and a segment has one mark.
        """
        for place, (mark, *_) in enumerate(profile.segments):
            gain = self._gain(mark)
            entry = self._entries[self._geometry.cell(0, gain > 0)]
            seen = carried.Step(0, mark.direction, mark.is_first, mark.is_top, 0, gain)
            later = after_all(self.conditions, totals, seen)
            if mark.is_endless or len(later) < len(totals):  # past the bound, or a condition fails
                continue
            for opened, cell in profile.opened(place):
                if not opened.forbids({cell: sketch(entry)}):
                    for peeled, last in self._peeled(self._placed(opened, cell, entry, gain), cell):
                        yield self._draft(peeled, last, later, gain, entry == _IN_ROOM and not gain)
