"""
The moves that add an arc to a matching, by increasing opener. They are those of ``ByOpener``.

The cells are the gaps round the closers that are still pending, which are drawn as ``)``. Here a
new arc opens in cell 1 and closes in cell 2::

       0   )   1   )   2   )   3              the cells before the move
       0   )  1(1' )  2)2' )   3              each end cuts its cell in two
                1' )  2)2' )   3              later arcs open after this one

The cell ``1'`` is now the *first*. The cell ``2'`` is a *debt*: some later arc must open there, or
else two nested arcs would have adjacent closers. For the openers the same holds, so the next arc
from the first cell must close in ``2'`` or beyond. Those cells are marked as rises.

EXAMPLES:

After the first arc, a second one crosses it or lies after it. To nest under it is not allowed::

    sage: from sage_stoimenow._enumeration.automata.by_opener import ByOpener
    sage: from sage_stoimenow._enumeration.discovery.arc_stepper import ArcStepper
    sage: stepper = ArcStepper(ByOpener(((4r, 5r, 6r, 1r, 2r, 3r),)), ())
    sage: (draft,) = stepper.drafts(stepper.first_profile(False, 1000), ())
    sage: profile = draft.profile.settled(draft.dropped, 0, 2).profile
    sage: [draft.played for draft in stepper.drafts(profile, ())]  # segments, after the cuts
    [(1, 2), (2, 2)]
"""

from collections.abc import Iterator, Sequence
from itertools import product

from ..automata.by_level import Insertion
from ..automata.by_opener import ByOpener
from ..states.carried import FALL, RISE
from ..states.conditions import Condition, after_all
from .continuations import Continuations
from .found_rule import Wording
from .profiles import Mark, Profile, Segment
from .sketches import NO_CELLS, Cell, Sketch, sketch
from .stepper import Draft, Stepper, Totals

_OPENER, _CLOSER, _BOTH = (sketch(Cell(room)) for room in (((0,),), ((1,),), ((0,), (1,))))
_LEGEND = (
    "A prefix has the arcs that open first. A later arc `a` opens at `a` and closes at `a'`, in "
    "the gaps round the closers that follow the last opener. A gap is useful if an arc from it to "
    "the last gap, or to a useful gap further right, would not finish a pattern. No arc may open "
    "elsewhere. The useful gaps are live, and so are the first and the last. A debt is a gap where "
    "some arc has to open, or else two nested arcs would have adjacent closers. If the next arc "
    "opens in the first gap, it must close past the last arc. A state cuts the live gaps into "
    "parts, from the left."
)


def _arc(opener: int, closer: int) -> dict[int, Sketch]:
    """Return the sketches of an arc between two segments. In one segment, it lies in one cell."""
    return {opener: _BOTH} if opener == closer else {opener: _OPENER, closer: _CLOSER}


def _inserted(profile: Profile, opener: int, closer: int) -> Profile:
    """
    Return the profile after an arc between two single cells. Each has become two segments.

    **Lemma.** The diagrams that use a cell before the opener may be forgotten, as no later arc can.
    """
    unused = (NO_CELLS,) * opener
    later = {diagram for diagram in profile.forbidden if diagram[:opener] == unused}
    return profile._replace(forbidden=later).cut(closer).cut(opener).entered(opener, closer + 1)


def _useful(profile: Profile, first: int) -> set[int]:
    """
    Return the segments from ``first`` on in which a later arc may open.

    From such a one, an allowed arc reaches the top cell or a higher useful segment.

    **Lemma.** No member has a later arc that opens elsewhere. For a closer below the top leaves a
    debt, which only an arc from there can pay; and the allowed arcs only get fewer.
    """
    top, useful = len(profile.segments) - 1, set[int]()
    for k in reversed(range(first, top + 1)):
        if not all(profile.forbids(_arc(k, end)) for end in sorted(useful | {top})):
            useful.add(k)
    return useful


def _marks(profile: Profile, first: int, closer: int) -> list[Mark]:
    """Return the marks after an arc, whose ends lie just before ``first`` and after ``closer``."""
    top, debts = len(profile.segments) - 1, [segment.mark.is_debt for segment in profile.segments]
    debts[first - 1] = debts[first] = False  # the opener has paid any debt of its cell
    debts[closer] = False  # the closer before this cell is older, so it makes no nesting
    debts[closer + 1] = closer + 1 < top
    return [
        Mark(RISE if k > closer else FALL, is_first=k == first, is_top=k == top, is_debt=is_debt)
        for k, is_debt in enumerate(debts)
    ]


class ArcStepper(Stepper):
    """Adds arcs. The module has a drawing and an example."""

    unit = 2

    def __init__(self, side: ByOpener, conditions: tuple[Condition, ...]) -> None:
        automaton, translated = side.under(conditions), side.translated(conditions)
        assert automaton is not None and translated is not None
        self.automaton, self.patterns, self.conditions = automaton, side.shapes, translated
        legend = "All this is said of the mirror image. " * side.from_right + _LEGEND
        self.wording = Wording(
            "Stoimenow matching", legend, "gap", "arc", ("%s", "%s'"), True, False
        )

    def role(self, segments: Sequence[Segment], place: int) -> str:
        mark = segments[place].mark
        kinds = ["the first"] * mark.is_first + ["the last"] * mark.is_top + ["debt"] * mark.is_debt
        role = "past the last arc" if mark.direction == RISE else "under the last arc"
        return f"{role} ({' and '.join(kinds)})" if kinds else role

    def first_profile(self, shows_gaps: bool, most_work: float) -> Profile:
        diagrams = Continuations(self.patterns, True, False, self.unit, False, most_work)
        only_cell = Segment(Mark(RISE, is_first=True, is_top=True))
        return Profile((only_cell,), frozenset(), diagrams)

    def _draft(self, profile: Profile, seen: Insertion, totals: Totals) -> Draft:
        """Insert an arc, drop the segments that are of no use, and mark the others."""
        profile = _inserted(profile, seen.opener, seen.cell)
        first, top = seen.opener + 1, len(profile.segments) - 1
        useful = _useful(profile, first)
        # The first and the top cell always stay. If they are of no use, no arc may open in them.
        kept, forbidden = useful | {first, top}, set(profile.forbidden)
        for k, end in product(kept - useful, kept):
            if k <= end:
                forbidden.add(profile.diagram(_arc(k, end)))
        marks = _marks(profile, first, closer=seen.cell + 1)
        profile = profile.marked(marks)._replace(forbidden=forbidden)
        dropped, played = set(range(top + 1)) - kept, (first, seen.cell + 1)
        return Draft(profile, dropped, totals, played, gain=1, cuts=True, no_cells=(seen.opener,))

    def _closings(self, profile: Profile, seen: Insertion, totals: Totals) -> Iterator[Draft]:
        """Yield the moves whose opener has been chosen."""
        is_from_first = profile.segments[seen.opener].mark.is_first
        for end in range(seen.opener, len(profile.segments)):
            would_nest = is_from_first and profile.segments[end].mark.direction != RISE
            if not would_nest and not profile.forbids(_arc(seen.opener, end)):
                for opened, closer in profile.opened(end):
                    yield self._draft(opened, seen._replace(cell=closer), totals)

    def drafts(self, profile: Profile, totals: Totals) -> Iterator[Draft]:
        """Yield the moves: choose a cell for the opener, and then one for the closer."""
        for place, (mark, _, _, least) in enumerate(profile.segments):
            starts_level = not mark.is_first or mark.is_top
            seen = Insertion(0, 0, starts_level, starts_summand=mark.is_top)
            later = after_all(self.conditions, totals, seen)
            if len(later) == len(totals):  # no condition forbids an arc from here
                for opened, opener in profile.opened(place):
                    yield from self._closings(opened, seen._replace(opener=opener), later)
            if mark.is_debt and least:  # no opener may pass a debt
                return
