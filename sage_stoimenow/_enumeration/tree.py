"""A set of ascent sequences of one length, as the tree of their prefixes.

Every finite family is one of these trees, carried over by a bijection.
"""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from .._support.types import Word

Prefix = tuple[int, int]  # its number of ascents and its last letter
EMPTY_PREFIX = (-1, -1)  # so that the first letter is forced, and is no special case
_MOST_BARREN = 1 << 18


class Restriction(NamedTuple):
    """The conditions that depend only on a prefix's ascents and last letter."""

    ascents: int | None = None
    primitive: bool = False
    self_modified: bool = False

    def extend(self, prefix: Prefix, letter: int, left: int) -> Prefix | None:
        """Append ``letter``; return ``None`` unless ``left`` more letters can follow."""
        ascents, last = prefix
        if letter > last:
            ascents += 1
            if self.self_modified and letter < ascents:
                return None
        elif self.primitive and letter == last:
            return None
        if self.ascents is not None:
            needed = self.ascents - ascents
            # A primitive word lasts longest by falling to 0 and then rising to the top.
            longest = letter + needed * (ascents + self.ascents + 3) // 2
            if not 0 <= needed <= left or (self.primitive and left > longest):
                return None
        return ascents, letter

    def objection(self, x: Word) -> str | None:
        """Return why the ascent sequence ``x`` fails the conditions, or ``None``."""
        ascents = 0
        for k, (last, letter) in enumerate(zip(x, x[1:]), 2):
            ascents += last < letter
            if self.primitive and last == letter:
                return f"positions {k - 1} and {k} both have {letter}"
            if self.self_modified and last < letter < ascents:
                return f"the ascent to {letter} at position {k} is no new maximum"
        return None if self.ascents in (None, ascents) else f"its number of ascents is {ascents}"


UNRESTRICTED = Restriction()


class Tree(ABC):
    """The sequences of length ``n`` that can be reached from ``root``, in lexicographic order."""

    root: Any

    def __init__(self, n: int, restriction: Restriction) -> None:
        self.n = n
        self.restriction = restriction

    @abstractmethod
    def letters(self, node: Any) -> Sequence[int]:
        """Return the letters that might follow, in increasing order."""

    @abstractmethod
    def step(self, node: Any, letter: int, left: int) -> Any:
        """Return the child of ``node``, or ``None`` if it is pruned."""

    @abstractmethod
    def count(self) -> int:
        """Return the number of sequences."""

    @abstractmethod
    def rank(self, x: Word) -> int:
        """Return the number of sequences before the member ``x``."""

    @abstractmethod
    def unrank(self, rank: int) -> Word:
        """Return the member with the given rank, which must be in range."""

    def future(self, node: Any) -> Hashable:
        """Return a key that nodes of one depth share only if they have equally many completions."""
        return node

    def boundaries(self, pieces: int) -> list[Word]:
        """Return the starts of at most ``pieces`` ranges of like size that cover the set."""
        total = self.count()
        pieces = min(pieces, total)
        return [self.unrank(k * total // pieces) for k in range(pieces)]

    def children(self, node: Any, left: int) -> Iterator[tuple[int, Any]]:
        """Yield each letter that can follow, with its child."""
        for letter in self.letters(node):
            child = self.step(node, letter, left)
            if child is not None:
                yield letter, child

    def words(
        self, start: Word = (), stop: Word | None = None, reverse: bool = False
    ) -> Iterator[Word]:
        """Yield the members ``x`` with ``start <= x < stop``, or all of them in reverse."""
        if self.n == 0:
            if not self.restriction.ascents:
                yield ()
            return
        word: list[int] = []
        stack: list[tuple[Any, Iterator[int], int]] = []
        barren: set[tuple[Hashable, int]] = set()  # futures known to hold no member
        found = 0

        def enter(node: Any) -> None:
            letters, mark = self.letters(node), found
            if len(word) < len(start):  # only part of this subtree will be seen
                letters, mark = letters[bisect_left(letters, start[len(word)]) :], -1
            stack.append((node, reversed(letters) if reverse else iter(letters), mark))

        enter(self.root)
        while stack:
            node, letters, mark = stack[-1]
            depth = len(stack) - 1
            del word[depth:]
            letter = next(letters, None)
            if letter is None:
                stack.pop()
                if mark == found and len(barren) < _MOST_BARREN:
                    barren.add((self.future(node), depth))
                continue
            if depth >= len(start) or letter != start[depth]:
                start = ()
            word.append(letter)
            if stop is not None and tuple(word) >= stop:
                return
            child = self.step(node, letter, self.n - depth - 1)
            if child is None:
                continue
            if depth + 1 == self.n:
                found += 1
                yield tuple(word)
            elif not barren or (self.future(child), depth + 1) not in barren:
                enter(child)
