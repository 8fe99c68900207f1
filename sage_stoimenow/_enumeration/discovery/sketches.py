"""
Diagrams, which describe a continuation of a prefix without mentioning any length.

The live cells are cut into *segments*. A segment is one cell, or a *run* of any number of cells. A
continuation is some further entries, numbered from 0 in the order in which they come. Its *sketch*
in a segment lists the cells that it uses there, from the bottom, and its *diagram* has a sketch for
each segment.

A cell can stand for a value, and can have room for new values below that. In examples the entries
are called ``a``, ``b``, ..., and diagrams are written with these signs:

=======  =====================================================================================
``|``    stands between two segments
``,``    stands between two cells of a run, which need not be neighbours
``=``    stands between equal entries
``A``    a capital is the value that its cell stands for; a small letter lies in the room below
``-``    a *gap* of one or more unused cells. Where gaps are shown, no run is empty
=======  =====================================================================================

EXAMPLES:

The first segment is unused. In the second, the entry 1 lies in a lower cell than the entry 0::

    sage: from sage_stoimenow._enumeration.discovery.sketches import cells_of, read
    sage: unused, descent = read("|B,A")
    sage: cells_of(unused), cells_of(descent)
    ((), (Cell(room=(), value=(1,)), Cell(room=(), value=(0,))))
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby, product
from string import ascii_lowercase as NAMES
from typing import NamedTuple, NewType

from ..._support.types import Word

Level = Word  # some equal entries


class Cell(NamedTuple):
    """The entries in one cell: the levels in its room from the bottom, and then at its value."""

    room: tuple[Level, ...] = ()
    value: Level = ()

    @property
    def levels(self) -> tuple[Level, ...]:
        """Return all its levels, from the bottom."""
        return (*self.room, self.value) if self.value else self.room

    def __str__(self) -> str:
        *room, value = ("=".join(NAMES[k] for k in level) for level in (*self.room, self.value))
        return "".join(room) + value.upper() or "-"


# A sketch is kept under the text that names it, and all operations work on ``cells_of`` that.
# Python hashes and sorts tuples of plain text quickly, and its garbage collector passes over them.
# A class of its own would make the search for arcs take half as long again.
Sketch = NewType("Sketch", str)
Diagram = tuple[Sketch, ...]
_remembered = lru_cache(maxsize=1 << 16)


@_remembered
def sketch(*cells: Cell) -> Sketch:
    """
    Return the sketch that has some cells.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.discovery.sketches import Cell, GAP, sketch
        sage: sketch(GAP, Cell(room=((0, 2),), value=(1,)))
        '-,a=cB'
    """
    return Sketch(",".join(map(str, cells)))


@_remembered
def cells_of(named: Sketch) -> tuple[Cell, ...]:
    """Return the cells of a sketch. This undoes :func:`sketch`, and the module has an example."""

    def levels(letters: str) -> tuple[Level, ...]:
        found = re.findall("[a-z](?:=[a-z])*", letters)
        return tuple(tuple(map(NAMES.index, level.split("="))) for level in found)

    texts = filter(None, named.split(","))
    return tuple(Cell(levels(text), sum(levels(text.swapcase()), ())) for text in texts)


@_remembered
def levels_of(named: Sketch) -> tuple[Level, ...]:
    """Return the levels of all its cells, from the bottom."""
    return tuple(level for cell in cells_of(named) for level in cell.levels)


@_remembered
def values_of(named: Sketch) -> Level:
    """Return the entries that are the value of one of its cells."""
    return tuple(entry for cell in cells_of(named) for entry in cell.value)


GAP = Cell()
NO_CELLS, ALL_GAP = sketch(), sketch(GAP)


def read(text: str) -> Diagram:
    """Return the diagram that is written so. This serves examples and tests, as does ``show``."""
    return tuple(map(Sketch, text.split("|")))


def show(diagrams: Iterable[Diagram]) -> list[str]:
    """Return some diagrams as they are written, sorted."""
    return sorted(map("|".join, diagrams))


def tidied(cells: Iterable[Cell], shows_gaps: bool) -> Sketch:
    """
    Return the sketch of some cells, of which each row of unused ones is one gap or is left out.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.discovery.sketches import Cell, GAP, tidied
        sage: cells = [GAP, GAP, Cell(value=(0,))]
        sage: tidied(cells, shows_gaps=True), tidied(cells, shows_gaps=False)
        ('-,A', 'A')
    """
    return sketch(*(cell for cell, _ in groupby(cells) if shows_gaps or cell != GAP))


def without(old: Sketch, gone: range, shows_gaps: bool) -> Sketch:
    """
    Return a sketch without some consecutive entries. The later ones move up to take their numbers.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.discovery.sketches import read, without
        sage: without(*read("A=C,B"), range(1, 2), shows_gaps=True)
        'A=B,-'
    """

    def kept(level: Level) -> Level:
        return tuple([k if k < gone.start else k - len(gone) for k in level if k not in gone])

    cells = [(filter(None, map(kept, room)), kept(value)) for room, value in cells_of(old)]
    return tidied((Cell(tuple(room), value) for room, value in cells), shows_gaps)


def halves(whole: Sketch, shows_gaps: bool, may_equal: range) -> list[Diagram]:
    """
    Return the ways in which a new value can cut the room of one cell, as two segments.

    The lower cell stands for the new value. Only the entries in ``may_equal`` can be that value.

    EXAMPLES:

    The new value lies below ``a``, between ``a`` and ``B``, or level with ``a``::

        sage: from sage_stoimenow._enumeration.discovery.sketches import halves, read, show
        sage: show(halves(*read("aB"), False, range(26)))
        ['A|B', 'a|B', '|aB']
    """
    room, value = (*cells_of(whole), GAP)[0]
    ways = [(GAP, Cell(room, value))]
    for k, level in enumerate(room):
        upper = Cell(room[k + 1 :], value)
        ways.append((Cell(room[: k + 1]), upper))
        if level[-1] in may_equal:
            ways.append((Cell(room[:k], level), upper))
    return [(tidied([lower], shows_gaps), tidied([upper], shows_gaps)) for lower, upper in ways]


def loosened(run: Sketch) -> Iterator[Sketch]:
    """
    Yield the sketches with the same levels, in the same cells or in more.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.discovery.sketches import loosened, read
        sage: list(loosened(*read("abC")))
        ['abC', 'ab,C', 'a,bC', 'a,b,C']
    """

    def splits(cell: Cell) -> Iterator[tuple[Cell, ...]]:
        yield (cell,)
        for k in reversed(range(1, len(cell.levels))):
            for rest in splits(Cell(cell.room[k:], cell.value)):
                yield Cell(cell.room[:k]), *rest

    return (sketch(*sum(parts, ())) for parts in product(*map(splits, cells_of(run))))
