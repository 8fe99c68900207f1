"""
The continuations that a prefix forbids, as a set of diagrams; and what each move does to that set.

A continuation is *forbidden* by a set if it has a pattern, or if a part of it has a diagram in the
set. A set *describes* a prefix if it forbids just the continuations after which that prefix would
contain a pattern. Each operation here has a lemma which says that it keeps a description true,
whatever the lengths of the runs. ``sketches.py`` explains how diagrams are written.

EXAMPLES:

Avoid 201 in a word, and play the letter between two runs. Then no ascent may lie below it::

    sage: from sage_stoimenow._enumeration.discovery.continuations import Continuations
    sage: from sage_stoimenow._enumeration.discovery.sketches import show
    sage: words = Continuations([(2, 0, 1)], has_room=False, has_value=True)
    sage: after = words.entered(frozenset(), (True, False, True), [1]); show(after)
    ['A,B||']

Cut the lower run into a run and a cell. Those two segments can be joined again, but the cell cannot
be joined to the letter that was played::

    sage: finer = words.refined(after, [(True, False), (False,), (True,)]); show(finer)
    ['A,B|||', 'A|B||']
    sage: show(words.joined(finer, 0, (True, False))), words.joined(finer, 1, (False, False))
    (['A,B||'], None)
"""

from collections.abc import Iterable, Iterator, Sequence, Set
from enum import Enum, auto
from itertools import chain, groupby, product, repeat
from math import prod
from typing import NamedTuple

from ..._support.limits import Spent
from ..._support.types import Lazy, Word
from . import sketches
from .sketches import GAP, Cell, Diagram, Level, Sketch, cells_of, sketch, values_of

Kinds = tuple[bool, ...]  # for some consecutive segments, whether each is a run


class _Where(Enum):
    """Where a level of a pattern lies."""

    PLAYED = auto()  # it is the value of a cell that has just been played, which is a segment
    VALUE = auto()  # it is the value of some other cell
    TOP_OF_ROOM = auto()  # it is in the room of a cell, and the next level is in a higher cell
    ROOM = auto()  # it is in the room of the cell that has the next level too


class _Position(NamedTuple):
    """Where a level of a pattern lies, and whether unused cells follow."""

    where: _Where
    has_gap_above: bool = False


def _levels(pattern: Word) -> tuple[Level, ...]:
    """
    Return the groups of equal entries, from the bottom.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.discovery.continuations import _levels
        sage: _levels((1, 0, 1))
        ((1,), (0, 2))
    """
    entries = sorted(range(len(pattern)), key=pattern.__getitem__)
    return tuple(tuple(level) for _, level in groupby(entries, pattern.__getitem__))


def _laid_out(levels: Sequence[Level], positions: Sequence[_Position], gap_below: bool) -> Diagram:
    """Return the diagram of a pattern with each level in a given position."""
    segments: list[Sketch] = []
    cells, room = [GAP] * gap_below, list[Level]()
    for level, (where, has_gap_above) in zip(levels, positions):
        if where is _Where.PLAYED:
            segments += sketch(*cells), sketch(Cell(tuple(room), level))
            cells, room = [], []
        elif where is _Where.VALUE:
            cells, room = [*cells, Cell(tuple(room), level)], []
        elif where is _Where.TOP_OF_ROOM:
            cells, room = [*cells, Cell((*room, level))], []
        else:
            room.append(level)
        cells += [GAP] * has_gap_above
    return *segments, sketch(*cells)


class Continuations:
    """
    The operations on diagrams for some patterns, whose entries come ``unit`` at a time.

    A cell may have room for new values, or stand for a value, or both. ``work`` counts the
    diagrams that have been made, up to ``most_work``. The module has an example.
    """

    def __init__(
        self,
        patterns: Sequence[Word],
        has_room: bool,
        has_value: bool,
        unit: int = 1,
        shows_gaps: bool = False,
        most_work: float = 1e6,
    ) -> None:
        self._patterns = list(map(_levels, patterns))
        self._has_room, self._has_value, self._unit = has_room, has_value, unit
        self.work, self._most_work = 0, most_work
        self.shows_gaps = shows_gaps
        self.unused = (
            sketches.ALL_GAP if shows_gaps else sketches.NO_CELLS
        )  # the sketch of a segment with no entry
        # Few sketches make up very many diagrams, so what is done to one is remembered.
        may_equal = range(1 << 10 if has_value else unit)
        self._halves = Lazy[Sketch, list[Diagram]](
            lambda whole: sketches.halves(whole, shows_gaps, may_equal)
        )
        self._without = Lazy[tuple[Sketch, int], Sketch](
            lambda key: sketches.without(key[0], range(key[1], key[1] + unit), shows_gaps)
        )
        self._as_run = Lazy[Diagram, Sketch](
            lambda some: sketches.tidied(chain(*map(cells_of, some)), shows_gaps)
        )
        self._spreads = Lazy(self._spread)
        self._parts = Lazy(self._parts_of)
        self._rests = Lazy(self._rests_of)
        self._begun = Lazy[tuple[Kinds, ...], list[set[Diagram]]](
            lambda groups: [self.refined(self._rests[k], groups) for k in range(len(patterns))]
        )

    def _spend(self, diagrams: int) -> None:
        """Count some diagrams as made, or give the search up."""
        self.work += diagrams
        if self.work > self._most_work:
            raise Spent("the states remember too much of the patterns")

    def _less(self, diagram: Diagram, first: int) -> Diagram:
        """Return a diagram without the letter or the arc that starts at some entry."""
        return tuple([self._without[part, first] for part in diagram])

    def _parts_of(self, diagram: Diagram) -> tuple[Diagram, ...] | None:
        """
        Return the shorter continuations within one; or ``None`` if it has a pattern.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.discovery.continuations import Continuations
            sage: from sage_stoimenow._enumeration.discovery.sketches import read, show
            sage: words = Continuations([(1, 0)], has_room=False, has_value=True)
            sage: show(words._parts_of(read("A|B"))), words._parts_of(read("B|A"))
            (['A|', '|A'], None)
        """
        levels = tuple(chain(*map(sketches.levels_of, diagram)))
        if levels in self._patterns:
            return None
        if (entries := sum(map(len, levels))) <= self._unit:
            return ()
        found: set[Diagram] = set()
        for first in range(0, entries, self._unit):
            shorter = self._less(diagram, first)
            if (parts := self._parts[shorter]) is None:
                return None
            found.update(parts, [shorter])
        self.work += len(found)
        return tuple(found)

    def _is_implied(self, diagram: Diagram, forbidden: Set[Diagram]) -> bool:
        """Return whether a continuation has a pattern, or a shorter part in the set."""
        parts = self._parts[diagram]
        return parts is None or not forbidden.isdisjoint(parts)

    def is_forbidden(self, diagram: Diagram, forbidden: Set[Diagram]) -> bool:
        """
        Return whether a continuation has a pattern, or a part in the set.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.discovery.continuations import Continuations
            sage: from sage_stoimenow._enumeration.discovery.sketches import read
            sage: words = Continuations([(0, 0)], has_room=False, has_value=True)
            sage: [words.is_forbidden(read(t), {read("A|")}) for t in ("B|A", "|A=B", "|A,B")]
            [True, True, False]
        """
        return diagram in forbidden or self._is_implied(diagram, forbidden)

    def minimal(self, forbidden: Set[Diagram]) -> set[Diagram]:
        """
        Return the diagrams that are not forbidden for a shorter reason.

        **Lemma.** These forbid the same continuations, as a part of a part is a part.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.discovery.continuations import Continuations
            sage: from sage_stoimenow._enumeration.discovery.sketches import read, show
            sage: words = Continuations([], has_room=False, has_value=True)
            sage: show(words.minimal({read("A|"), read("B|A"), read("|A,B")}))
            ['A|', '|A,B']
        """
        return {diagram for diagram in forbidden if not self._is_implied(diagram, forbidden)}

    def _spread(self, key: tuple[Sketch, Kinds]) -> list[Diagram]:
        """
        Return the ways to share the cells of one sketch among some consecutive segments.

        EXAMPLES:

        A gap may reach over from one segment into the next::

            sage: from sage_stoimenow._enumeration.discovery.continuations import Continuations
            sage: from sage_stoimenow._enumeration.discovery.sketches import read, show
            sage: words = Continuations([], has_room=False, has_value=True, shows_gaps=True)
            sage: show(words._spread((*read("A,-"), (True, True))))
            ['A,-|-', 'A|-']
        """
        cells, kinds, least = cells_of(key[0]), key[1], int(self.shows_gaps)
        if not kinds:
            return [] if cells else [()]
        most = len(cells) if kinds[0] else min(len(cells), 1)
        if len(kinds) == 1:
            return [(key[0],)] if least <= len(cells) == most else []
        found: list[Diagram] = []
        for size in range(least, most + 1):
            head = sketch(*cells[:size])
            for start in (size, size - 1) if cells[:size][-1:] == (GAP,) else (size,):
                tails = self._spreads[sketch(*cells[start:]), kinds[1:]]
                self._spend(len(tails))
                found += [(head, *tail) for tail in tails]
        return found

    def refined(self, diagrams: Iterable[Diagram], groups: Sequence[Kinds]) -> set[Diagram]:
        """
        Return the same continuations, when each segment has become a group of segments.

        **Lemma.** A continuation has one of the old diagrams just if it has one of the new. For
        the cells that it uses in an old segment are shared among the new ones in some way, and
        all ways are listed.

        EXAMPLES:

        An ascent within a run, when that has become a run and a single cell::

            sage: from sage_stoimenow._enumeration.discovery.continuations import Continuations
            sage: from sage_stoimenow._enumeration.discovery.sketches import read, show
            sage: words = Continuations([], has_room=False, has_value=True)
            sage: show(words.refined([read("A,B")], [(True, False)]))
            ['A,B|', 'A|B']
        """
        found: set[Diagram] = set()
        spreads = self._spreads.__getitem__
        for diagram in diagrams:
            ways = list(map(spreads, zip(diagram, groups)))
            self._spend(prod(map(len, ways)))
            found.update(map(sum, product(*ways), repeat(())))  # each choice, concatenated
        return found

    def divided(self, diagrams: Iterable[Diagram], place: int, kinds: Kinds) -> set[Diagram]:
        """Return what :meth:`refined` does if just one segment becomes a group. This is quicker."""
        found = {
            diagram[:place] + way + diagram[place + 1 :]
            for diagram in diagrams
            for way in self._spreads[diagram[place], kinds]
        }
        self._spend(len(found))
        return found

    def restricted(self, diagrams: Iterable[Diagram], kept: Sequence[int]) -> set[Diagram]:
        """
        Return the continuations that use only some segments, without the other segments.

        **Lemma.** Within the kept segments these forbid the same continuations, as every part of
        such a continuation lies within them too.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.discovery.continuations import Continuations
            sage: from sage_stoimenow._enumeration.discovery.sketches import read, show
            sage: words = Continuations([], has_room=False, has_value=True)
            sage: show(words.restricted([read("A||B"), read("A|B|")], kept=[0, 2]))
            ['A|B']
        """
        found = list(diagrams)
        for k in reversed(range(len(found[0]) if found else 0)):
            if k not in kept:
                unused = (diagram for diagram in found if diagram[k] == self.unused)
                found = [diagram[:k] + diagram[k + 1 :] for diagram in unused]
        return set(found)

    def joined(self, forbidden: Set[Diagram], start: int, kinds: Kinds) -> set[Diagram] | None:
        """
        Return the diagrams when some segments are one run; or ``None`` if they tell them apart.

        Each diagram has a *coarse* one, in which those segments are joined. The coarse diagrams are
        returned if every way to spread each of them over the segments is forbidden.

        **Lemma.** They then forbid the same continuations as before, whatever the lengths. For a
        continuation with an old diagram has its coarse one. And a continuation with a coarse
        diagram lies in the segments in one of those ways, so it was forbidden.

        EXAMPLES:

        Two runs join only if an ascent is forbidden across them, as well as within each::

            sage: from sage_stoimenow._enumeration.discovery.continuations import Continuations
            sage: from sage_stoimenow._enumeration.discovery.sketches import read, show
            sage: words = Continuations([], has_room=False, has_value=True)
            sage: within = {read("A,B|"), read("|A,B")}
            sage: print(words.joined(within, 0, (True, True)))
            None
            sage: show(words.joined(within | {read("A|B")}, 0, (True, True)))
            ['A,B']
        """
        stop, found = start + len(kinds), set()
        for diagram in sorted(forbidden):  # or the work before a failure would depend on hashes
            self._spend(1)
            head, run, tail = diagram[:start], self._as_run[diagram[start:stop]], diagram[stop:]
            if (coarse := (*head, run, *tail)) not in found:
                for way in self._spreads[run, kinds]:
                    if not self.is_forbidden(head + way + tail, forbidden):
                        return None
                found.add(coarse)
        return found

    def widened(self, forbidden: Set[Diagram], place: int, kinds: Kinds) -> set[Diagram]:
        """
        Add to the diagrams of a new run some that do not fit into the segments that made it.

        This is a heuristic. A longer run will probably forbid these too, and saying so now leads
        to fewer states.

        **Lemma.** It is sound whichever are added. They do not fit, so no continuation has them.

        EXAMPLES:

        Two cells with room are joined. Three entries could lie in three cells of a longer run::

            sage: from sage_stoimenow._enumeration.discovery.continuations import Continuations
            sage: from sage_stoimenow._enumeration.discovery.sketches import read, show
            sage: sites = Continuations([], has_room=True, has_value=False)
            sage: show(sites.widened({read("ab,c")}, 0, (False, False)))
            ['a,b,c', 'ab,c']
        """
        return set(forbidden) | {
            (*diagram[:place], other, *diagram[place + 1 :])
            for diagram in forbidden
            for other in self._relatives(forbidden, diagram, place)
            if not self._spreads[other, kinds]
        }

    def _relatives(self, forbidden: Set[Diagram], diagram: Diagram, place: int) -> Iterator[Sketch]:
        """Yield what else a run probably forbids, to judge by one diagram."""
        cells = cells_of(diagram[place])
        if self._has_room and not self.shows_gaps:
            yield from sketches.loosened(diagram[place])
        elif cells.count(GAP) == 1 and len(cells) > 1 and GAP in (cells[0], cells[-1]):
            # Its entries reach one end of the run. What if they reached both?
            used = [cell for cell in cells if cell != GAP]
            at_top, at_bottom, inside = (
                self.is_forbidden((*diagram[:place], run, *diagram[place + 1 :]), forbidden)
                for run in (sketch(GAP, *used), sketch(*used, GAP), sketch(GAP, *used, GAP))
            )
            if (at_top and at_bottom) or not inside:
                yield sketch(*used)

    def cut(self, forbidden: Set[Diagram], cell: int) -> set[Diagram]:
        """
        Return the diagrams when a new value has cut the room of a cell in two.

        The lower part stands for the new value, and the upper part for the old one.

        **Lemma.** These forbid the same continuations. For the entries in the old room lie round
        the new value in some way, and all ways are listed.

        EXAMPLES:

        The capital says that ``a`` is the new value itself. :meth:`entered` will look for that::

            sage: from sage_stoimenow._enumeration.discovery.continuations import Continuations
            sage: from sage_stoimenow._enumeration.discovery.sketches import read, show
            sage: sites = Continuations([], has_room=True, has_value=False)
            sage: show(sites.cut({read("ab")}, 0))
            ['A|b', 'ab|', 'a|b', '|ab']
        """
        self._spend(len(forbidden))
        return {
            diagram[:cell] + halves + diagram[cell + 1 :]
            for diagram in forbidden
            for halves in self._halves[diagram[cell]]
        }

    def _positions(self, level: Level) -> list[_Position]:
        """Return where a level of a pattern can lie, if its first letter or arc was just played."""
        gaps = [False, True] if self.shows_gaps else [False]
        if level[0] < self._unit:
            return [_Position(_Where.PLAYED, gap) for gap in gaps]
        ends = [_Where.VALUE] * self._has_value + [_Where.TOP_OF_ROOM] * self._has_room
        positions = [_Position(where, gap) for where in ends for gap in gaps]
        return positions + [_Position(_Where.ROOM)] * self._has_room

    def _rests_of(self, index: int) -> list[Diagram]:
        """
        Suppose that the letter or arc just played starts an occurrence of a pattern.

        Return the diagrams of the occurrence's other entries. Each played cell is a segment, and
        all that lies below, between or above those is one run.

        EXAMPLES:

        For 201 that is an ascent below the letter::

            sage: from sage_stoimenow._enumeration.discovery.continuations import Continuations
            sage: from sage_stoimenow._enumeration.discovery.sketches import show
            sage: show(Continuations([(2, 0, 1)], has_room=False, has_value=True)._rests_of(0))
            ['A,B||']
        """
        levels = self._patterns[index]
        choices = list(map(self._positions, levels))
        self._spend(prod(map(len, choices)) * (1 + self.shows_gaps))
        return [
            self._less(_laid_out(levels, positions, gap_below), 0)
            for gap_below in {False, self.shows_gaps}
            for positions in product(*choices)
            if positions[-1].where is not _Where.ROOM  # no level follows the last
        ]

    def entered(self, forbidden: Set[Diagram], kinds: Kinds, cells: Sequence[int]) -> set[Diagram]:
        """
        Return the diagrams after an allowed letter or arc has taken the values of some cells.

        **Lemma.** If the set describes the prefix `x`, then the result describes `xa`. For `w` is
        forbidden after `xa` just if `aw` is forbidden after `x`. So `aw` has a part that is a
        pattern or is in the set. If that part lies in `w`, it is forbidden still. Otherwise it
        starts with `a`, and its rest is added here.

        EXAMPLES:

        An ascent across two cells was forbidden. Once the lower is played, so is the upper::

            sage: from sage_stoimenow._enumeration.discovery.continuations import Continuations
            sage: from sage_stoimenow._enumeration.discovery.sketches import read, show
            sage: words = Continuations([], has_room=False, has_value=True)
            sage: show(words.entered({read("A|B")}, (False, False), [0]))
            ['A|B', '|A']
        """
        self._spend(len(forbidden))
        starting = list(forbidden)
        for entry, cell in enumerate(cells):
            starting = [diagram for diagram in starting if entry in values_of(diagram[cell])]
        found = {*forbidden, *(self._less(diagram, 0) for diagram in starting)}
        ends = [0, *chain.from_iterable((cell, cell + 1) for cell in cells), len(kinds)]
        groups = tuple([kinds[start:stop] for start, stop in zip(ends, ends[1:])])
        if groups in self._begun:  # it counts as work all the same, as it has to be gone through
            self._spend(sum(map(len, self._begun[groups])))
        found.update(*self._begun[groups])
        for cell in [] if self._has_value else cells:  # no later entry can equal a played one
            found = {diagram for diagram in found if not values_of(diagram[cell])}
        return found
