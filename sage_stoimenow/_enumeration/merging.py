"""Pattern-avoiding ascent sequences, counted by merging prefixes with the same future.

The method follows Conway, Conway, Elvey Price and Guttmann, arXiv:2111.01279.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import Any, NamedTuple

from .._patterns import memories
from .._support import limits
from .._support.progress import track
from .._support.types import Word
from . import forecast
from .tree import EMPTY_PREFIX, Prefix, Restriction, Tree


class _State(NamedTuple):
    """All that the future of a prefix depends on, in terms of its live letters."""

    memory: Any
    size: int  # live letters that are allowed now
    low: int  # those of them that would not be an ascent
    growing: bool  # whether the letters not yet allowed are live
    repeats: bool  # whether the last letter is live; only for primitive sequences
    ascents: int  # still to come; only if their number is prescribed


class _Node(NamedTuple):
    state: _State
    live: Word
    prefix: Prefix


class _Class:
    """The prefixes with one state: its successors, and its completions by length."""

    __slots__ = ("completions", "state", "successors")

    def __init__(self, state: _State) -> None:
        self.state = state
        self.successors: list[_Class] | None = None
        self.completions: dict[int, int] = {}


class MergedTree(Tree):
    """The sequences that meet a restriction and avoid standardized patterns."""

    def __init__(self, n: int, restriction: Restriction, patterns: tuple[Word, ...]) -> None:
        super().__init__(n, restriction)
        self._classes: dict[_State, _Class] = {}
        self._sorts = (
            len(patterns) == 1
            and not any(patterns[0])
            and not (restriction.primitive or restriction.self_modified)
        )
        self._remember: Callable[[Any, int], tuple[Any, int]]
        if self._sorts:
            memory: Any = ()
            self._remember = partial(memories.after_use, most=len(patterns[0]) - 1)
        else:
            memory = memories.no_occurrences(patterns)
            self._remember = lru_cache(maxsize=1 << 18)(memories.after_letter)
        live = () if (0,) in patterns else (0,)
        ascents = 0 if restriction.ascents is None else restriction.ascents + 1
        self.root = _Node(_State(memory, len(live), 0, True, False, ascents), live, EMPTY_PREFIX)

    def _choices(self, state: _State) -> tuple[range, range]:
        """Return the live letters that may come next: the falls, then the rises."""
        falls = range(state.low - state.repeats)
        if self.restriction.ascents is not None and state.ascents == 0:
            return falls, range(0)
        if self.restriction.self_modified:
            return falls, range(max(state.size - state.growing, state.low), state.size)
        return falls, range(state.low, state.size)

    def _advance(self, state: _State, k: int) -> tuple[_State, int]:
        """Return the state after live letter number ``k``, and the mask of those it kills."""
        memory, size, low, growing, _, ascents = state
        memory, dead = self._remember(memory, k)
        if k >= low:
            size += growing
            ascents -= ascents > 0
        low = k + 1
        if dead:
            size -= (dead & ((1 << size) - 1)).bit_count()
            low -= (dead & ((1 << low) - 1)).bit_count()
        repeats = self.restriction.primitive and not dead >> k & 1
        return _State(memory, size, low, growing and dead >= 0, repeats, ascents), dead

    def letters(self, node: _Node) -> Word:
        return node.live

    def step(self, node: _Node, letter: int, left: int) -> _Node | None:
        prefix = self.restriction.extend(node.prefix, letter, left)
        if prefix is None:
            return None
        state, dead = self._advance(node.state, node.live.index(letter))
        live = node.live
        if letter > node.prefix[1] and node.state.growing:
            live += (prefix[0] + 1,)
        if dead:
            live = tuple(v for k, v in enumerate(live) if not dead >> k & 1)
        return _Node(state, live, prefix)

    def _merged(self, state: _State) -> _State:
        if self._sorts:
            return _State(memories.sorted_uses(state.memory, state.low), *state[1:])
        return state

    def future(self, node: _Node) -> _State:
        return self._merged(node.state)

    def _class_of(self, state: _State) -> _Class:
        state = self._merged(state)
        return self._classes.get(state) or self._classes.setdefault(state, _Class(state))

    def _successors(self, merged: _Class) -> list[_Class]:
        if merged.successors is None:
            limits.STATES.check(len(self._classes))
            falls, rises = self._choices(merged.state)
            states = (self._advance(merged.state, k)[0] for k in (*falls, *rises))
            merged.successors = list(map(self._class_of, states))
        return merged.successors

    def _last_letters(self, state: _State) -> int:
        """Return the number of completions of length one."""
        falls, rises = map(len, self._choices(state))
        if self.restriction.ascents is None:
            return falls + rises
        return {0: falls, 1: rises}.get(state.ascents, 0)

    def _completions(self, state: _State, left: int) -> int:
        if left == 0:
            return int(state.ascents == 0)
        start = self._class_of(state)
        if left not in start.completions:
            # Find the classes that are still unknown, layer by layer; then sum back up.
            layers, sizes = {left: {start}}, [1]
            for r in track(range(left - 1, 0, -1), "merging prefixes", left - 1):
                reached = set().union(*map(self._successors, layers[r + 1]))
                layers[r] = {merged for merged in reached if r not in merged.completions}
                sizes.append(len(self._classes))
                if self.restriction.ascents is None:  # or the growth may stop
                    forecast.check(limits.STATES, sizes, left - 1)
            for merged in layers.pop(1):
                merged.completions[1] = self._last_letters(merged.state)
            for r in range(2, left + 1):
                for merged in layers.pop(r):
                    later = self._successors(merged)
                    merged.completions[r] = sum([other.completions[r - 1] for other in later])
        return start.completions[left]

    def _weighted_children(self, node: _Node, left: int) -> Iterator[tuple[int, _Node, int]]:
        for letter, child in self.children(node, left):
            yield letter, child, self._completions(child.state, left)

    def count(self) -> int:
        if self.n == 0:
            return int(not self.restriction.ascents)
        return self._completions(self.root.state, self.n)

    def rank(self, x: Word) -> int:
        node, rank = self.root, 0
        for left, wanted in zip(reversed(range(self.n)), x):
            for letter, child, weight in self._weighted_children(node, left):
                if letter == wanted:
                    node = child
                    break
                rank += weight
        return rank

    def unrank(self, rank: int) -> Word:
        node, x = self.root, []
        for left in reversed(range(self.n)):
            for letter, child, weight in self._weighted_children(node, left):
                if rank < weight:
                    node = child
                    x.append(letter)
                    break
                rank -= weight
        return tuple(x)
