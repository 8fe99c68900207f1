"""
From the moves of a path to its word, and back, in each order in which a member can grow.

A move sees only the live cells, which are numbered afresh each time. Each of those also has a
*name*, which says where it lies in the object: for a word, that is the letter itself. The *entry*
of a move is the names of the cells that it plays. An *order* turns entries into a word.

EXAMPLES:

Play the letter 0, which allows 1. Play that, which allows 2, and drop the letter 0. Now the cell
number 0 is the letter 1::

    sage: from sage_stoimenow._enumeration.automata.spelling import ORDERS, Play, Spelling
    sage: spelling = Spelling().after(0r, 1r, False, 0r).after(1r, 1r, False, 0b1r)
    sage: spelling.live, spelling.entry(Play(cells=(0r,)))
    ((1, 2), (1,))

The entry of an arc says how many earlier arcs close before each of its ends::

    sage: x = StoimenowMatching("351624")._sequence()
    sage: entries = ORDERS["by increasing opener"].entries(x); entries
    [(0, 0), (0, 1), (1, 2)]
    sage: ORDERS["by increasing opener"].word(entries) == x
    True
"""

from __future__ import annotations

from bisect import bisect_left, insort
from collections.abc import Iterable, Sequence
from itertools import accumulate
from string import ascii_letters
from typing import NamedTuple

from ..._bijections import conversions
from ..._bijections.modification import modify, unmodify
from ..._properties import arcs
from ..._support.types import Word

Entry = Word
_HOLE = -1
_new = tuple.__new__  # skips the slow constructor of a named tuple


class Play(NamedTuple):
    """What a move does to the live cells."""

    cells: Word  # that it plays
    gain: int = 0  # the number of new cells
    cuts: bool = False  # whether the new cell is cut off the last that is played, or comes on top
    dropped: int = 0  # a mask of cells, the new ones included


class Spelling(NamedTuple):
    """The names of the live cells, and the greatest name so far."""

    live: Word = (0,)
    bound: int = 0

    def entry(self, play: Play) -> Entry:
        """Return the names of the cells that are played. The module has an example."""
        return tuple([self.live[cell] for cell in play.cells])

    def after(self, cell: int, gain: int, cuts: bool, dropped: int) -> Spelling:
        """
        Return the spelling after a move into a cell.

        EXAMPLES:

        To cut a cell moves all the higher names up::

            sage: from sage_stoimenow._enumeration.automata.spelling import Spelling
            sage: Spelling((0r, 2r, 5r), 5r).after(1r, 1r, True, 0b1r)
            Spelling(live=(2, 3, 6), bound=6)
        """
        live, bound = self
        if gain and cuts:
            live = (*live[: cell + 1], *[name + 1 for name in live[cell:]])
        elif gain:
            live += tuple(range(bound + 1, bound + gain + 1))
        dropped &= (1 << len(live)) - 1
        while dropped:  # a whole run at a time
            top = dropped.bit_length()
            bottom = (dropped ^ ((1 << top) - 1)).bit_length()
            live, dropped = live[:bottom] + live[top:], dropped & ((1 << bottom) - 1)
        return _new(Spelling, (live, bound + gain))

    def played(self, play: Play) -> Spelling:
        """Return the same for a play."""
        cells, gain, cuts, dropped = play
        return self.after(cells[-1] if cuts else 0, gain, cuts, dropped)


def entries_of(plays: Iterable[Play]) -> list[Entry]:
    """
    Return the entries of a path.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.automata.spelling import Play, entries_of
        sage: entries_of([Play((0r,), gain=2r, dropped=0b1r), Play((1r,))])
        [(0,), (2,)]
    """
    spelling, entries = Spelling(), []
    for play in plays:
        entries.append(spelling.entry(play))
        spelling = spelling.played(play)
    return entries


class Order:
    """An order in which a member grows. This one is letter by letter."""

    def entries(self, word: Word) -> list[Entry]:
        """Return the entries that build the object of a word."""
        return [(letter,) for letter in word]

    def prefix(self, entries: Sequence[Entry]) -> Word:
        """Return what some entries have built so far, which need not be a member."""
        return tuple([letter for (letter,) in entries])

    def word(self, entries: Sequence[Entry]) -> Word:
        """Return the word of a member."""
        return self.prefix(entries)

    def name(self, prefix: Word) -> str:
        """Return a prefix as text. An empty position is an underscore."""
        letters = ("_" if letter == _HOLE else str(letter) for letter in prefix)
        return ("" if max(prefix, default=0) < 10 else ",").join(letters)


def _row(entries: Iterable[Entry]) -> list[int]:
    """Return the numbers of some entries, when each has been inserted at its last name."""
    row: list[int] = []
    for number, entry in enumerate(entries):
        row.insert(entry[-1], number)
    return row


def _insertions(ends: Iterable[Word]) -> list[Entry]:
    """Return for some tuples how many of the earlier ones end before each of their numbers."""
    entries, row = [], list[int]()
    for some in ends:
        entries.append(tuple([bisect_left(row, end) for end in some]))
        insort(row, some[-1])
    return entries


class _ArcOrder(Order):
    """
    A matching grows by increasing opener, or its mirror image does.

    EXAMPLES:

    A prefix has the number of the arc at each point::

        sage: from sage_stoimenow._enumeration.automata.spelling import ORDERS
        sage: ORDERS["by decreasing closer"].prefix([(0r, 0r), (0r, 1r), (2r, 2r)])
        (2, 2, 1, 0, 1, 0)
    """

    def __init__(self, from_right: bool) -> None:
        self._from_right = from_right

    def entries(self, word: Word) -> list[Entry]:
        involution = conversions.sequence_to_involution(word)
        return _insertions(arcs.of(arcs.mirror(involution) if self._from_right else involution))

    def prefix(self, entries: Sequence[Entry]) -> Word:
        points = [(before, False, arc) for arc, (before, _) in enumerate(entries)]
        points += [(before, True, arc) for before, arc in enumerate(_row(entries))]
        return tuple([arc for _, _, arc in sorted(points, reverse=self._from_right)])

    def word(self, entries: Sequence[Entry]) -> Word:
        points, sums = self.prefix(entries), [0] * len(entries)
        for point, arc in enumerate(points, 1):
            sums[arc] += point
        partners = [sums[arc] - point for point, arc in enumerate(points, 1)]
        return conversions.involution_to_sequence(tuple(partners))

    def name(self, prefix: Word) -> str:
        letters = dict(zip(dict.fromkeys(prefix), ascii_letters))
        if len(prefix) > 2 * len(letters):  # there are too many arcs
            return super().name(prefix)
        return "".join(map(letters.__getitem__, prefix))


class _ValueOrder(Order):
    """
    A modified sequence grows by increasing value. The first copy of a value plays its cell twice.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.automata.spelling import ORDERS
        sage: ORDERS["by increasing value"].entries((0r, 1r, 0r))
        [(0, 0), (1,), (1, 1)]
    """

    def entries(self, word: Word) -> list[Entry]:
        hat, seen, ends = modify(word), set(), []
        for position in sorted(range(len(hat)), key=hat.__getitem__):
            ends.append((position,) if hat[position] in seen else (position, position))
            seen.add(hat[position])
        return _insertions(ends)

    def prefix(self, entries: Sequence[Entry]) -> Word:
        values = list(accumulate(len(entry) - 1 for entry in entries))
        return tuple([values[number] - 1 for number in _row(entries)])

    def word(self, entries: Sequence[Entry]) -> Word:
        return unmodify(self.prefix(entries))


class _RowOrder(Order):
    """
    An inversion sequence is filled by decreasing value.

    The entry 0 goes down a row: it adds 1 to each letter, and puts an empty position in front.
    Any other entry is the position, from 1, that gets the letter 0.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.automata.spelling import BY_ROWS, ORDERS
        sage: order = ORDERS[BY_ROWS[True]]
        sage: entries = order.entries((0r, 1r, 0r)); entries
        [(0,), (0,), (1,), (0,), (1,), (3,)]
        sage: [order.name(order.prefix(entries[:k])) for k in range(1, 7)]
        ['_', '__', '0_', '_1_', '01_', '010']
    """

    def __init__(self, rightwards: bool) -> None:
        self._way = 1 if rightwards else -1

    def entries(self, word: Word) -> list[Entry]:
        rows: list[list[Entry]] = [[(0,)] for _ in word]
        for position in range(len(word))[:: self._way]:
            rows[word[position]].append((position - word[position] + 1,))
        return [entry for row in reversed(rows) for entry in row]

    def prefix(self, entries: Sequence[Entry]) -> Word:
        value = entries.count((0,))
        word = [_HOLE] * value
        for (position,) in entries:
            if position:
                word[value + position - 1] = value
            else:
                value -= 1
        return tuple(word)


# The names of the orders are printed, and stored in pickles.
BY_LETTER = "letter by letter"
BY_ROWS = "by decreasing value, each row leftwards", "by decreasing value, each row rightwards"
ORDERS = {
    BY_LETTER: Order(),
    "by increasing opener": _ArcOrder(from_right=False),
    "by decreasing closer": _ArcOrder(from_right=True),
    "by increasing value": _ValueOrder(),
    **{name: _RowOrder(bool(rightwards)) for rightwards, name in enumerate(BY_ROWS)},
}
