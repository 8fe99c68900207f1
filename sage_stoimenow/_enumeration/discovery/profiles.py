"""
Profiles: what a prefix remembers, for all lengths of its runs at once.

A *profile* is a list of segments, with the diagrams that are forbidden in them. The labels of its
state are the lengths of its runs. A move cuts runs into pieces, drops some pieces and joins others.
Each piece knows which label it came from, and that gives the move's branch.

EXAMPLES:

Choose a cell in a run, and drop what lies above it. The rest is one run again, so that `(k)` has
the children `(1), ..., (k)`::

    sage: from sage_stoimenow._enumeration.discovery.profiles import Profile
    sage: (opened, cell), = Profile.of_letters("*").opened(0)
    sage: opened.kinds, cell
    ((True, False, True), 1)
    sage: opened.settled({2}, labels=1, least=2).branch.children((3,))
    [(0, (1,)), (0, (2,)), (0, (3,))]
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from itertools import product
from typing import NamedTuple

from ..._support.types import Word
from ..rules.rule import LOST, Branch
from ..states.carried import RISE
from .continuations import Continuations, Kinds
from .sketches import Diagram, Sketch, read


class Mark(NamedTuple):
    """What the growth law and the conditions see of a cell. Only like cells can be one run."""

    direction: str = RISE
    is_first: bool = False
    is_top: bool = False
    is_debt: bool = False
    is_endless: bool = False  # the letters above the bound, which have no label


class Segment(NamedTuple):
    """A cell; or a run of ``least`` cells, and of a share of the label ``origin`` if it has one."""

    mark: Mark
    is_run: bool = False
    origin: int | None = None  # the label of the parent that it came from
    least: int = 1


class Settled(NamedTuple):
    """The profile of a child, and the branch to it. Its targets are in the order of the cells."""

    profile: Profile
    branch: Branch
    pieces: tuple[Word, ...]  # for each of the branch's targets, the segment that takes that share


class Profile(NamedTuple):
    """Some segments, and the continuations in them that the prefix forbids."""

    segments: tuple[Segment, ...]
    forbidden: Set[Diagram]
    diagrams: Continuations

    @staticmethod
    def of_letters(shape: str, *forbidden: str, shows_gaps: bool = False) -> Profile:
        """Return a profile for an example. In ``shape``, a star is a run and a dot a cell."""
        runs = (shape[:k].count("*") if sign == "*" else None for k, sign in enumerate(shape))
        segments = (Segment(Mark(), k is not None, k, int(k is None or shows_gaps)) for k in runs)
        diagrams = Continuations([], has_room=False, has_value=True, shows_gaps=shows_gaps)
        return Profile(tuple(segments), frozenset(map(read, forbidden)), diagrams)

    @property
    def kinds(self) -> Kinds:
        """Return whether each segment is a run."""
        return tuple([segment.is_run for segment in self.segments])

    def diagram(self, used: dict[int, Sketch]) -> Diagram:
        """Return the continuation that has given sketches in some segments, and nothing else."""
        return tuple([used.get(k, self.diagrams.unused) for k in range(len(self.segments))])

    def forbids(self, used: dict[int, Sketch]) -> bool:
        """
        Return whether that continuation is forbidden.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.discovery.profiles import Profile, read
            sage: (letter,) = read("A")
            sage: [Profile.of_letters("*.", "A|").forbids({k: letter}) for k in (0, 1)]
            [True, False]
        """
        return self.diagrams.is_forbidden(self.diagram(used), self.forbidden)

    def divided(self, run: int, pieces: Sequence[Segment]) -> Profile:
        """Return the profile in which some pieces make up a run; see ``Continuations.refined``."""
        kinds = tuple(piece.is_run for piece in pieces)
        segments = (*self.segments[:run], *pieces, *self.segments[run + 1 :])
        return Profile(segments, self.diagrams.divided(self.forbidden, run, kinds), self.diagrams)

    def opened(self, place: int) -> Iterator[tuple[Profile, int]]:
        """
        Yield the ways to choose a cell in a segment, each with the place of that cell.

        **Lemma.** Each cell of the segment is the chosen one for just one of these profiles, and
        one choice of the lengths of the pieces.

        EXAMPLES:

        Where gaps are shown no run may be empty, so each empty side is a case of its own::

            sage: from sage_stoimenow._enumeration.discovery.profiles import Profile
            sage: [p.kinds for p, _ in Profile.of_letters("*", shows_gaps=True).opened(0)]
            [(True, False, True), (True, False), (False, True), (False,)]
        """
        run = self.segments[place]
        if not run.is_run:
            yield self, place
            return
        cell = run._replace(is_run=False, least=1)
        for below, above in product([[run], []] if run.least else [[run]], repeat=2):
            yield self.divided(place, [*below, cell, *above]), place + len(below)

    def cut(self, cell: int) -> Profile:
        """Return the profile after a new value has cut a cell in two; see ``Continuations.cut``."""
        upper = Segment(self.segments[cell].mark)
        segments = (*self.segments[: cell + 1], upper, *self.segments[cell + 1 :])
        return Profile(segments, self.diagrams.cut(self.forbidden, cell), self.diagrams)

    def entered(self, *cells: int) -> Profile:
        """Return the profile after a letter or an arc; see ``Continuations.entered``."""
        return self._replace(forbidden=self.diagrams.entered(self.forbidden, self.kinds, cells))

    def marked(self, marks: Sequence[Mark]) -> Profile:
        """Return the profile with other marks."""
        pairs = zip(self.segments, marks)
        return self._replace(segments=tuple(segment._replace(mark=mark) for segment, mark in pairs))

    def _first_group(
        self, forbidden: Set[Diagram], place: int, rest: list[int], least: int
    ) -> tuple[int, Set[Diagram]]:
        """Return how many of the ``rest`` join into the segment at ``place``, and the diagrams."""
        first, size, coarse = self.segments[rest[0]], 1, forbidden
        kinds = tuple([self.segments[k].is_run for k in rest])
        for stop in range(2, len(rest) + 1):
            if self.segments[rest[stop - 1]].mark != first.mark:
                break
            if any(kinds[:stop]) or stop >= least:
                if (longer := self.diagrams.joined(forbidden, place, kinds[:stop])) is None:
                    break
                size, coarse = stop, longer
        return size, self.diagrams.widened(coarse, place, kinds[:size]) if size > 1 else coarse

    def _grouped(self, live: list[int], least: int) -> tuple[list[list[int]], Set[Diagram]]:
        """
        Return the live segments in groups that nothing tells apart, and the diagrams on those.

        A group has one mark, and passes the test of ``Continuations.joined``. It has a run in it,
        or at least ``least`` single cells, or else it is one cell.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.discovery.profiles import Profile
            sage: profile = Profile.of_letters("....", "A=B|||", "|A=B||", "||A=B|")
            sage: [profile._grouped([0, 1, 2, 3], least)[0] for least in (3, 4)]
            [[[0, 1, 2], [3]], [[0], [1], [2], [3]]]
        """
        forbidden: Set[Diagram] = self.diagrams.restricted(self.forbidden, live)
        forbidden = self.diagrams.minimal(forbidden)
        groups: list[list[int]] = []
        while live:
            size, forbidden = self._first_group(forbidden, len(groups), live, least)
            groups.append(live[:size])
            live = live[size:]
        return groups, self.diagrams.minimal(forbidden)

    def settled(self, dropped: Set[int], labels: int, least: int) -> Settled | None:
        """
        Drop some segments and join others. Return the child's profile, and the branch to it.

        The parent had so many ``labels``, and ``least`` single cells can start a run. A dropped
        debt can never be paid. So if it is a run it must be empty, and otherwise there is no child.

        **Lemma.** The shares of the branch are the lengths of the pieces, less their least lengths.
        A parent's label is the sum of its pieces, and a child's that of its group. So the branch
        gives each choice of those lengths once, with the labels that the child then has.

        EXAMPLES:

        Drop the cell between two runs, which then join. The node `(p, q)` has the child `(p + q)`::

            sage: from sage_stoimenow._enumeration.discovery.profiles import Profile
            sage: Profile.of_letters("*.*").settled({1}, labels=2, least=2).branch.children((3, 4))
            [(0, (7,))]
        """
        unpaid = {k for k in dropped if self.segments[k].mark.is_debt}
        if any(self.segments[k].least for k in unpaid):
            return None
        live = [k for k in range(len(self.segments)) if k not in dropped]
        groups, forbidden = self._grouped(live, least)
        shortest = int(self.diagrams.shows_gaps)  # the length of a run whose label is 0

        # Each run of the child gets the next label, and the cells that its pieces surely have.
        segments, targets = [], dict.fromkeys(dropped, LOST)
        gives: list[int] = []
        for group in groups:
            first = self.segments[group[0]]
            if first.mark.is_endless or not (first.is_run or len(group) > 1):
                segments.append(Segment(first.mark, first.is_run))
                continue
            segments.append(Segment(first.mark, True, len(gives), shortest))
            targets.update(dict.fromkeys(group, len(gives)))
            gives.append(sum(self.segments[k].least for k in group) - shortest)

        # Each label of the parent gives up those cells, and shares the rest among its runs.
        takes, pieces = [], []
        for label in range(labels):
            own = [k for k, segment in enumerate(self.segments) if segment.origin == label]
            takes.append(sum(self.segments[k].least for k in own) - shortest)
            pieces.append(tuple([k for k in own if self.segments[k].is_run and k not in unpaid]))
        shared = tuple(tuple(targets[k] for k in runs) for runs in pieces)
        profile = Profile(tuple(segments), frozenset(forbidden), self.diagrams)
        return Settled(profile, Branch(0, tuple(takes), shared, tuple(gives)), tuple(pieces))

    def _groupings(self, general: Sequence[Segment], start: int = 0) -> Iterator[list[range]]:
        """
        Yield the ways to see the segments from ``start`` as those of a more general profile.

        A run there stands for any number of segments with its mark, and a cell for a cell.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.discovery.profiles import Profile
            sage: list(Profile.of_letters("*..")._groupings(Profile.of_letters("*.").segments))
            [[range(0, 2), range(2, 3)]]
        """
        if not general:
            if start == len(self.segments):
                yield []
            return
        whole = general[0]
        for stop in range(start + whole.least, len(self.segments) + 1):
            segments = self.segments[start:stop]
            if any(segment.mark != whole.mark for segment in segments):
                return
            if whole.is_run or (stop == start + 1 and not segments[0].is_run):
                for rest in self._groupings(general[1:], stop):
                    yield [range(start, stop), *rest]

    def as_case_of(self, general: Profile, name: int) -> Branch | None:
        """
        Return the labels with which another profile is this one, as a branch to the state ``name``.

        **Lemma.** A node and its image then have the same subtree. For they have the same cells
        with the same marks, and by the lemma of ``refined`` they forbid the same continuations.

        EXAMPLES:

        Two cells with no ascent across them are a run of length 2 with no ascent in it::

            sage: from sage_stoimenow._enumeration.discovery.profiles import Profile
            sage: general = Profile.of_letters("*", "A,B")
            sage: Profile.of_letters("..", "A|B").as_case_of(general, 7).image(())
            (7, (2,))
            sage: print(Profile.of_letters("..").as_case_of(general, 7))
            None
        """
        kinds = self.kinds
        for groups in self._groupings(general.segments):
            finer = [kinds[group.start : group.stop] for group in groups]
            refined = self.diagrams.refined(general.forbidden, finer)
            if self.diagrams.minimal(refined) != self.forbidden:
                continue
            gives: list[int] = []
            targets: list[Word] = []
            for whole, group in zip(general.segments, groups):
                if whole.origin is not None:
                    targets += [(len(gives),) for k in group if kinds[k]]
                    gives.append(sum(self.segments[k].least for k in group) - whole.least)
            return Branch(name, (0,) * len(targets), tuple(targets), tuple(gives))
        return None
