r"""
Samples and ranks, by a walk down the guide of a rule.

Let `f_k(v)` count the members `k` steps below the node `v`. A walk that takes each child `w` with
the probability `f_{k-1}(w)/f_k(v)` ends at a uniform member. And a rank is the sum of `f` over the
children that the walk passes. So both need the tables of all depths, where a count keeps only one.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.rules.walks import Ranker, Sampler
    sage: from sage_stoimenow._enumeration.proving.prover import Goal
    sage: guide = AscentSequences(avoiding="101")._language.prover.prove(Goal.RULE).found.guide
    sage: ranker = Ranker(guide, 3r)
    sage: [ranker.unrank(rank) for rank in range(5)], ranker.rank((0r, 1r, 1r))
    ([(0, 0, 0), (0, 0, 1), (0, 1, 0), (0, 1, 1), (0, 1, 2)], 3)
    sage: from random import Random
    sage: AscentSequence(Sampler(guide, 300r).sample(Random(0r))).avoids("101")
    True
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import accumulate, chain, repeat
from random import Random
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from ..._support import ram
from ..._support.types import Array, Word
from ..automata.spelling import ORDERS, Play, entries_of
from . import rule_counts
from .guide import Guide, Move
from .rule import Node

T = TypeVar("T")

_Floats = tuple[Array, Array]  # mantissas, each 0 or between 1/2 and 1; and exponents of 2
_MANTISSA = 24  # bits, as in a float of four bytes
_UNITS = 60  # bits in the weight of a parent. They leave room for c, and for a spare slot per child
_SMALL_SUM, _REMEMBERED = 64, 4096  # so many nodes keep their children, if their labels are small


class Sweep(NamedTuple):
    """Children along a line. From each to the next, one share rises by 1 and the next falls."""

    cells: Word  # that the first child plays
    length: int
    move: Move
    shares: Word  # of the first child
    rising: int

    def shares_at(self, index: int) -> Word:
        """Return the shares of one of the children."""
        if not index:
            return self.shares
        k, shares = self.rising, self.shares
        return *shares[:k], shares[k] + index, shares[k + 1] - index, *shares[k + 2 :]


class _Children(NamedTuple):
    """All the children of a node, in the order of their cells."""

    sweeps: list[Sweep]
    starts: list[int]  # the index of each sweep's first child
    states: Array  # of the image of each child
    places: Array  # in the table of that state

    def at(self, index: int) -> tuple[Node, Play]:
        """Return one child, and what it does to the cells."""
        k = bisect_right(self.starts, index) - 1
        move, shares = self.sweeps[k].move, self.sweeps[k].shares_at(index - self.starts[k])
        return move.child(shares), move.play(shares)


def sweeps_of(move: Move, labels: Word) -> Iterator[Sweep]:
    """
    Yield the children of a move in sweeps. Only a move that splits twice needs more than one.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.rules.walks import sweeps_of
        sage: from sage_stoimenow._enumeration.rules.guide import Move
        sage: from sage_stoimenow._enumeration.rules.rule import Branch
        sage: move = Move(Branch(0r, (0r,), ((0r, 1r, 2r),), (0r, 0r, 0r)), cells=())
        sage: [list(map(s.shares_at, range(s.length))) for s in sweeps_of(move, (1r,))]
        [[(0, 0, 1), (0, 1, 0)], [(1, 0, 0)]]
    """
    branch, targets = move.branch, list(move.branch.targets)
    split = [label for label, to in enumerate(targets) if len(to) > 1]
    rising = sum(map(len, targets[: split[-1] + 1])) - 2 if split else 0
    if split:  # the last two shares of that label count as one
        targets[split[-1]] = targets[split[-1]][1:]
        branch = branch._replace(targets=tuple(targets))
    for some in branch.shares(labels):
        shares, length = tuple(chain(*some)), 1
        if split:
            shares, length = (*shares[:rising], 0, *shares[rising:]), shares[rising] + 1
        yield Sweep(move.play(shares).cells, length, move, shares, rising)


class _Walker(Generic[T]):
    """The members of size ``n >= 1``. A subclass says what it keeps of each table."""

    _bytes_per_node, _bytes_per_limb = 0, 0

    def __init__(self, guide: Guide, n: int) -> None:
        self._guide, self._n, self._depth = guide, n, guide.rule.depth(guide.rule.root, n)
        self._remembered = lru_cache(_REMEMBERED)(self._all_children)

    def _kept(self, tables: list[Array], bits: int) -> T:
        """Return what is kept of the tables of one depth, with all their nodes side by side."""
        raise NotImplementedError

    def check_rankable(self) -> None:
        """Refuse tables that would take too long, or would not fit; unless they are built."""
        if "_tables" not in vars(self):
            rule_counts.check(self._guide.rule, self._n, self._bytes_per_node, self._bytes_per_limb)

    @cached_property
    def _tables(self) -> list[tuple[Array, T]]:
        """For each number of steps left: where the nodes of each state start, and the table."""
        self.check_rankable()
        rule, found = self._guide.rule, []
        for tables, bits in rule_counts.all_tables(rule, [rule.root], self._depth):
            starts = np.cumsum([0, *(table.shape[1] for table in tables)])
            found.append((starts, self._kept(tables, bits)))
            ram.check()
        return found

    def _all_children(self, node: Node) -> _Children:
        """Return the children of a node of the guide, and where the tables have their images."""
        guide, (state, labels) = self._guide, node
        found = (sweeps_of(move, labels) for move in guide.moves[state])
        sweeps, states, places = sorted(chain(*found)), [], [np.zeros(0, np.int64)]
        for sweep in sweeps:
            child, first = guide.image(sweep.move.child(sweep.shares))
            tuples = np.array(first, np.int64)[:, None]
            if sweep.length > 1:
                _, second = guide.image(sweep.move.child(sweep.shares_at(1)))
                tuples = tuples + np.outer(np.subtract(second, first), np.arange(sweep.length))
            states.append(child)
            places.append(rule_counts.ranks(tuples, guide.rule.has_rows))
        lengths = [sweep.length for sweep in sweeps]
        starts = [0, *accumulate(lengths)]
        return _Children(sweeps, starts, np.repeat(states, lengths), np.concatenate(places))

    def _children(self, node: Node) -> _Children:
        return (self._remembered if sum(node[1]) < _SMALL_SUM else self._all_children)(node)

    def _root_place(self) -> int:
        """Return the place of the root in the last table."""
        state, labels = self._guide.rule.root
        place = rule_counts.ranks(np.array(labels, np.int64)[:, None], self._guide.rule.has_rows)
        return int(self._tables[-1][0][state] + place[0])


def _rounded(limbs: Array, bits: int) -> _Floats:
    r"""
    Return the numbers that have some limbs, each to ``_MANTISSA`` bits.

    **Lemma.** The relative error is below `2^{2-m}`, for `m \leq 24` bits. For the limbs below the
    top two add less than `2^{2-b}` of the number, where `b \geq 32`, and the cut loses less than
    `2^{1-m}`. Each operation is exact or correctly rounded, so all machines agree.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.rules.walks import _rounded, np
        sage: mantissas, exponents = _rounded(np.array([[5r, 0r, 7r], [0r, 0r, 1r]]), 40r)
        sage: mantissas.tolist(), exponents.tolist()
        ([0.625, 0.0, 0.5], [3, 0, 41])
    """
    rows, columns = np.arange(len(limbs), dtype=np.int32)[:, None], np.arange(limbs.shape[1])
    lower = np.maximum(((limbs != 0) * rows).max(axis=0) - 1, 0)
    tops = np.ldexp(limbs[lower + 1, columns].astype(float), bits) + limbs[lower, columns]
    mantissas, exponents = np.frexp(tops)
    cut = np.floor(mantissas * 2**_MANTISSA).astype(np.float32) / 2**_MANTISSA
    return cut, (exponents + bits * lower).astype(np.min_scalar_type(bits * len(limbs)))


class Sampler(_Walker[_Floats]):
    r"""
    Draws members, exactly uniformly, though it keeps only the first bits `g` of each number `f`.

    **Theorem.** Let `c = 1 + 2^{4-m}`, for mantissas of `m` bits. Take each child `w` of `v` with
    the probability `g_{k-1}(w)/(c \, g_k(v))`, and start again with what is left. By the bound on
    the errors, those add up to less than 1. Along a path they multiply to `1/(c^n g_n(root))`, as
    `g_0` is 1 on members. That is the same for every member.
    """

    _bytes_per_node = 6

    def _kept(self, tables: list[Array], bits: int) -> _Floats:
        mantissas, exponents = zip(*(_rounded(table, bits) for table in tables))
        return np.concatenate(mantissas), np.concatenate(exponents)

    def _drawn(self, places: Array, left: int, parent: int, rng: Random) -> int | None:
        """
        Return the index of a child, or ``None`` to start again. The nodes go by their places.

        The weights are scaled so that the parent's is an integer. A child gets an integer number
        of slots, one more than its weight rounded down. Its last slot is only partly its own.
        """
        (mantissas, exponents), above = self._tables[left][1], self._tables[left + 1][1]
        whole, exponent = above[0].item(parent), above[1].item(parent)
        shifts = exponents.take(places).astype(np.int32) + (_UNITS - exponent)
        weights = np.ldexp(mantissas.take(places), shifts).astype(np.int64)
        stops, total = (weights + 1).cumsum(), int(whole * 2**_UNITS)
        total += total >> _MANTISSA - 4
        assert stops.item(-1) <= total
        slot = rng.randrange(total)
        index = int(stops.searchsorted(slot, "right"))
        if index == len(stops):
            return None
        if slot == stops.item(index) - 1:
            share = Fraction(mantissas.item(places[index])) * Fraction(2) ** shifts.item(index) % 1
            return index if rng.randrange(share.denominator) < share.numerator else None
        return index

    def _attempt(self, rng: Random) -> Word | None:
        """Return a member, or ``None`` to start again."""
        node, place, plays = self._guide.root.node, self._root_place(), []
        for left in reversed(range(self._depth)):
            children = self._children(node)
            places = self._tables[left][0].take(children.states) + children.places
            if (index := self._drawn(places, left, place, rng)) is None:
                return None
            node, play = children.at(index)
            plays.append(play)
            place = places.item(index)
        return ORDERS[self._guide.order].word(entries_of(plays))

    def sample(self, rng: Random) -> Word | None:
        """Return a uniform member, or ``None`` if there is none."""
        _, (mantissas, _) = self._tables[-1]
        attempts = map(self._attempt, repeat(rng))
        return next(filter(None, attempts)) if mantissas[self._root_place()] else None


class Ranker(_Walker[tuple[Array, int]]):
    """Ranks the words of a guide that goes letter by letter. The module has an example."""

    _bytes_per_limb = 8

    def _kept(self, tables: list[Array], bits: int) -> tuple[Array, int]:
        return np.hstack([table[:-1] for table in tables]), bits  # without the spare row

    def _before(self, children: _Children, left: int) -> Callable[[int], int]:
        """Return what gives the number of members below the first so many children."""
        starts, (limbs, bits) = self._tables[left]
        sums = limbs.take(starts.take(children.states) + children.places, axis=1).cumsum(axis=1)
        return lambda count: rule_counts.number(sums[:, count - 1], bits) if count else 0

    def rank(self, x: Word) -> int:
        """Return the number of words before the member ``x``."""
        (node, spelling), rank = self._guide.root, 0
        for left, letter in zip(reversed(range(self._n)), x):
            children, cell = self._children(node), spelling.live.index(letter)
            index = sum(min(max(cell - s.cells[0], 0), s.length) for s in children.sweeps)
            rank += self._before(children, left)(index)
            node, play = children.at(index)
            spelling = spelling.played(play)
        return rank

    def unrank(self, rank: int) -> Word:
        """Return the member with the given rank, which must be in range."""
        node, plays = self._guide.root.node, []
        for left in reversed(range(self._n)):
            children = self._children(node)
            before = self._before(children, left)
            index = bisect_right(range(1, len(children.places)), rank, key=before)
            rank -= before(index)
            node, play = children.at(index)
            plays.append(play)
        return ORDERS[self._guide.order].word(entries_of(plays))
