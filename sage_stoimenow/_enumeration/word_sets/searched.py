"""
The ascent sequences whose matchings or orders avoid patterns.

The automaton by opener counts and samples these, but its paths come in another order. So ranks
come from listing all its words and sorting them. A pruned search goes in the right order, and
finds the first words of a class that is too large to list. It is slow, so a walk through the tree
starts with the search, and changes to the list once it has spent as much time as that would take.

EXAMPLES::

    sage: StoimenowMatchings(40, avoiding="abcabc").first().arcs()[:3]  # by search
    [(1, 3), (2, 4), (5, 7)]
    sage: StoimenowMatchings(9, avoiding="abba")[-1].arcs()[:3]  # from the list
    [(1, 2), (3, 4), (5, 6)]
"""

from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from itertools import dropwhile
from random import Random
from typing import Any, NamedTuple

import numpy as np

from ..._bijections.modification import appended
from ..._properties.pruning import Pruning
from ..._support import limits, ram
from ..._support.notices import track
from ..._support.types import Array, Word
from ..automata.blueprints import Blueprint
from . import listing
from .counted import CountedWords
from .prefixes import MANY_ROWS, STRIDE, WalkedWords
from .word_set import ListedWords, Rival

_SAMPLE = 48
_PREFIXES_PER_PIECE = 16
_LISTED_PER_STEP = 30  # about how many words are listed in the time of one step of the search


class _Node(NamedTuple):
    base: Hashable
    hat: Word  # the modified sequence of the prefix


class SearchedWords(CountedWords[_Node], ListedWords):
    """The words of ``base`` that ``pruning`` lets through."""

    def __init__(self, base: WalkedWords[Any], blueprint: Blueprint, pruning: Pruning) -> None:
        super().__init__(base.n, blueprint)
        self._base, self._pruning = base, pruning
        self.root = _Node(base.root, ())

    def letters(self, node: _Node) -> Sequence[int]:
        return self._base.letters(node.base)

    def step(self, node: _Node, letter: int, left: int) -> _Node | None:
        base = self._base.step(node.base, letter, left)
        if base is None:
            return None
        hat = appended(node.hat, letter)
        return None if self._pruning.dooms(hat, left == 0) else _Node(base, hat)

    def counts(self, rival: Rival | None = None) -> list[int] | None:
        def turn_to_search() -> None:
            limits.FILTER.check(self._estimated_prefixes())
            self._automaton = None

        return limits.first_allowed(partial(super().counts, rival), turn_to_search)

    def at_least(self, enough: int) -> int:
        return self.count() if self._census else 0

    def known_count(self) -> int | None:
        return self.count() if self.counts() else super().known_count()

    def estimate(self) -> int:
        return self.known_count() or 0

    def boundaries(self, pieces: int) -> list[Word]:
        if self.known_count() is not None:
            return super().boundaries(pieces)
        # Each piece gets equally many short prefixes, so that the pieces share the search.
        limits.FILTER.check(self._estimated_prefixes())
        level: list[tuple[Word, _Node]] = [((), self.root)]
        for left in reversed(range(self.n)):
            if len(level) >= _PREFIXES_PER_PIECE * pieces:
                break
            level = [
                ((*x, k), later) for x, node in level for k, later in self.children(node, left)
            ]
        pieces = min(pieces, len(level))
        return [level[k * len(level) // pieces][0] for k in range(pieces)]

    def _estimated_prefixes(self) -> int:
        """Return the size of the search, from a seeded sample of each level; or enough of it."""
        rng = Random(0)
        sample, width, total = [self.root], 1.0, 0.0
        for left in reversed(range(self.n)):
            children = [child for node in sample for _, child in self.children(node, left)]
            if not children or total > limits.FILTER.most:
                break
            width *= len(children) / len(sample)
            total += width
            sample = rng.sample(children, min(_SAMPLE, len(children)))
        return round(total)

    def _listed(self) -> Iterator[Array]:
        counts = self.counts()
        limits.FILTER.check(counts[-1] if counts else self._estimated_prefixes())
        if counts and self._paths:
            ram.check(3 * counts[-1] * (self.n + 8))  # the words are sorted by an index
            blocks = track(self._paths.blocks(), "avoiders found", counts[-1], len)
            words = listing.joined(blocks, self.n, self.height)
            yield words[np.lexsort(words.T[::-1])]
            return
        found = 0
        avoiders = filter(
            None, track(super()._walk((), None, False), "avoiders found", weight=bool)
        )
        for block in listing.stacked(avoiders, MANY_ROWS, self.height):
            limits.FILTER.check(found := found + len(block))
            yield block

    def _is_worth_listing(self, steps: int) -> bool:
        """Return whether listing takes no longer than some steps of the search, or not much."""
        with limits.unless_refused():
            if self._automaton:
                self._try_counting(self._automaton, lambda done: done.effort.states > steps)
        most = min(_LISTED_PER_STEP * steps, limits.FILTER.most)
        return self._census is not None and self.count() <= most

    def _walk(self, start: Word, stop: Word | None, reverse: bool) -> Iterator[Word | None]:
        last, strides, next_look = None, 0, 2
        if self._members is None:
            for x in super()._walk(start, stop, reverse):
                yield x
                last, strides = x or last, strides + (x is None)
                if strides == next_look:
                    next_look *= 3
                    if self._is_worth_listing(strides * STRIDE):
                        break
            else:
                return
        words = self._stored_words(start, stop, reverse)
        if last is not None:  # go on after that one
            words = dropwhile(last.__ne__, words)
            next(words)
        yield from words

    def blocks(self, rows: int, start: Word = (), stop: Word | None = None) -> Iterator[Array]:
        wants_all = rows >= MANY_ROWS and self._census and self.count() <= limits.FILTER.most
        if self._members is not None or wants_all:
            return self._stored(rows, start, stop)
        return super().blocks(rows, start, stop)
