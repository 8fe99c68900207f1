"""
Compare the members of two families.

The cheapest way that applies is taken: the definitions alone; the first few members; the count of
the intersection; both lists side by side; or a test of each member.

EXAMPLES::

    sage: AscentSequences(25, avoiding="201, 210").is_subset(AscentSequences(25, avoiding="201"))
    True
    sage: AscentSequences(4).first_difference(WeakAscentSequences(4))
    [0, 0, 0, 2]

Two lists are compared as sets of words::

    sage: from sage_stoimenow._parents.comparison import first_missing
    sage: every = AscentSequences(3)._word_set()
    sage: some = AscentSequences(3, avoiding="010")._word_set()
    sage: first_missing(every, some), first_missing(some, every)
    ((0, 1, 0), None)
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from dis import opname
from itertools import count, islice
from math import inf
from typing import Any

import numpy as np

from .._elements.element import EncodedElement
from .._enumeration.word_sets import listing
from .._enumeration.word_sets.word_set import WordSet
from .._input import reading
from .._input.patterns import WORDS
from .._support import limits, ram
from .._support.notices import track, warn
from .._support.types import Array, Word
from .._user_code.capture.inspection import is_users
from .membership import Membership

_ROWS = 1 << 16


def _keys(block: Array, is_wide: bool) -> Array:
    """Return each row as one string of bytes, so that they are sorted as the words are."""
    rows = np.ascontiguousarray(block, ">i4" if is_wide else np.int8)
    return rows.view(f"S{rows.itemsize * rows.shape[1]}").ravel()


def _blocks(word_set: WordSet) -> Iterator[Array]:
    return listing.gathered(word_set.blocks(_ROWS), _ROWS)


def first_missing(word_set: WordSet, other: WordSet, most: int | None = None) -> Word | None:
    """Return the first of at ``most`` so many words that ``other`` lacks, by listing both."""
    is_wide = max(word_set.height, other.height) > np.iinfo(np.int8).max
    others = _blocks(other)
    seen = np.zeros(0, "S1")
    for block in track(_blocks(word_set), "members compared", most, len):
        keys = _keys(block, is_wide)
        while len(keys):
            if not len(seen) or seen[-1] < keys[0]:
                if (more := next(others, None)) is None:
                    return tuple(block[0].tolist())
                seen = _keys(more, is_wide)
                continue
            covered = keys.searchsorted(seen[-1], "right")
            is_missing = seen[seen.searchsorted(keys[:covered])] != keys[:covered]
            if is_missing.any():
                return tuple(block[is_missing.argmax()].tolist())
            block, keys = block[covered:], keys[covered:]
    return None


def first_outside_part(word_set: WordSet, part: WordSet) -> Word:
    """Return the first word outside the proper subset ``part``, without any listing.

    Up to that word the two have the same ranks, and from there on they never do.
    """
    low, high = 0, part.count()
    while low < high:
        middle = (low + high) // 2
        if word_set.unrank(middle) == part.unrank(middle):
            low = middle + 1
        else:
            high = middle
    return word_set.unrank(low)


_GLANCE = 64  # members that are tested one by one, before anything is counted
_FIRST_SIZES, _MOST_SIZES = 6, 40
_LOPSIDED = 200  # a family this many times larger is not listed beside a smaller one


def _is_typed_comparison() -> bool:
    """Return whether ``__eq__`` was called for the user's own ``==``, and not inside Sage."""
    frame = sys._getframe(3)
    is_operator = opname[frame.f_code.co_code[frame.f_lasti]] == "COMPARE_OP"
    return is_operator and is_users(frame.f_globals.get("__name__"))


def _is_too_far(families: tuple[Comparing, ...], n: int) -> bool:
    """Return whether size ``n`` is past what is compared in classes that may be infinite."""
    parts = (family._of_size(n) for family in families)
    enough = limits.EXAMINED.most + 1
    tested = (part._language.untested().of_length(n) for part in parts if part is not None)
    return n > _MOST_SIZES or any((words.at_most(enough) or 0) >= enough for words in tested)


class Comparing(Membership):
    """The methods that compare a family with another set."""

    def _is_same(self, other: object) -> bool:
        if self is other:
            return True
        if isinstance(other, Comparing) and self._n == other._n and _is_typed_comparison():
            could_agree = self._definition or other._definition or self._growth == other._growth
            if could_agree and self._may_share_members(other):
                warn(
                    "== asks only whether two families are defined alike; to compare their "
                    "members, use F.first_difference(G), which is None if they are the same"
                )
        return False

    def __eq__(self, other: object) -> bool:
        return self._is_same(other)

    def __ne__(self, other: object) -> bool:
        return not self._is_same(other)

    __hash__ = Membership.__hash__

    def _may_share_members(self, other: Comparing) -> bool:
        """Return whether elements of the two families can be equal."""
        if self.Element._family is other.Element._family:
            return True
        return self.Element._shares_letters_with(other._whole(0)._from_sequence(()))

    def _check_comparable(self, other: Comparing) -> None:
        if not self._may_share_members(other):
            raise TypeError(
                f"{self} and {other} have different kinds of elements; "
                "take one to the other with a bijection's image() first"
            )

    def _is_plainly_within(self, other: Comparing) -> bool:
        """Return whether the definitions show that every member is one of ``other``."""
        if not self._is_like(other) or other._n not in (None, self._n):
            return False
        mine, theirs = self._definition, other._definition
        classical = [p for p in mine.patterns if isinstance(p, tuple)]
        follows = (q for q in theirs.patterns if isinstance(q, tuple) and self._lacks(q, classical))
        return mine.with_patterns(follows).implies(theirs)

    def _lacks(self, pattern: Any, avoided: list[Any]) -> bool:
        """
        Return whether a classical pattern is plainly avoided by what avoids some others.

        A word starts with its least letter. So that comes before any occurrence of a pattern that
        does not, and it equals the least letter of the occurrence, or is less.

        EXAMPLES::

            sage: [InversionSequences()._lacks(q, [(0, 1, 1)]) for q in [(1, 0, 1), (0, 1, 0)]]
            [True, False]
            sage: FishburnPermutations()._lacks((3, 1, 2), [(1, 3, 2)])
            False
        """
        forms = [pattern]
        if self.Element._notation is WORDS and pattern[0]:
            forms = [(0, *pattern), (0, *(letter + 1 for letter in pattern))]
        return all(any(self.Element._pattern_contains(q, p) for p in avoided) for q in forms)

    def _first_outside(self, other: Comparing | None) -> EncodedElement | None:
        """Return the first member that ``other`` lacks. Both have one size, the same."""
        if other is None:
            return next(iter(self), None)
        if self._is_plainly_within(other):
            return None
        glance = list(islice(self, _GLANCE))
        found = next((element for element in glance if element not in other), None)
        if found is not None or len(glance) < _GLANCE:
            return found
        word_set = self._word_set()
        both = self._intersection(other)
        if both is not None and both._language.counts_quickly and self._language.counts_quickly:
            if both.cardinality() == self.cardinality():
                return None
            if not both._language.pruning:  # then both rank without a list
                return self._from_sequence(first_outside_part(word_set, both._word_set()))
        if not self._language.is_filtered:  # under a test, the search itself has a limit
            word_set.check_count(limits.EXHAUST)
        most = word_set.at_most(limits.EXHAUST.most) or 0
        enough = _LOPSIDED * most
        if (
            self.Element._encode is other.Element._encode
            and other._word_set().at_least(enough) < enough
        ):
            word = first_missing(word_set, other._word_set(), most)
            return None if word is None else self._from_sequence(word)
        word_set.check_count(limits.FILTER)
        members = track(self, "members compared", word_set.count())
        return next((element for element in members if element not in other), None)

    def _intersection(self, other: Comparing) -> Comparing | None:
        """Return the common members as a family, if their definitions can be combined."""
        if not self._is_like(other):
            return None
        try:
            return self._narrowed(self._n, other._definition)
        except ValueError:
            return None

    def _of_size(self, n: int) -> Comparing | None:
        return self._narrowed(n) if self._n in (None, n) else None

    def _greatest_size(self) -> float:
        if self._n is not None:
            return self._n
        longest = self._all_lengths.longest_after_search()
        return inf if longest is None else longest

    def _sizes(self, *families: Comparing) -> Iterator[int]:
        """Yield the sizes to compare. Those of infinite classes end in a refusal."""
        if all(family._n is not None for family in families):
            yield from sorted({family._size("this") for family in families})
            return
        for n in count():
            if n > _FIRST_SIZES:  # a difference often comes sooner than a proof of finiteness
                greatest = max(family._greatest_size() for family in families)
                if n > greatest:
                    return
                if greatest == inf and limits.EXAMINED.applies() and _is_too_far(families, n):
                    got = f"no difference up to size {n - 1}, which is no proof"
                    raise limits.EXAMINED.error(got, "compare one size with subset(n)")
            yield n

    def _first_of(self, *pairs: tuple[Comparing, Comparing]) -> EncodedElement | None:
        """Return the least element of the first family of a pair that the second lacks."""
        pairs = tuple((F, G) for F, G in pairs if not F._is_plainly_within(G))
        for n in self._sizes(*(F for F, _ in pairs)):
            parts = [(F._of_size(n), G._of_size(n)) for F, G in pairs]
            found = [F._first_outside(G) for F, G in parts if F is not None]
            if any(element is not None for element in found):
                return min(element for element in found if element is not None)
        return None

    def _sorted_out(self, collection: object) -> tuple[set[EncodedElement], list[Any]]:
        """Return the entries of a collection that are members, and the others."""
        entries = reading.items(collection, "a family or a finite collection", ordered=False)
        members, others = set(), []
        for entry in track(entries, "members compared", len(entries)):
            if self._needs_bijection(entry):
                self._check_comparable(entry.parent())
            if entry in self:
                members.add(self._member(entry))
            else:
                others.append(entry)
        return members, others

    def _first_not_among(self, members: set[EncodedElement]) -> EncodedElement | None:
        return next((element for element in self if element not in members), None)

    def is_subset(self, other: object) -> bool:
        """
        Return whether every member is also in ``other``.

        INPUT:

        - ``other`` -- a family with the same kind of elements, or a finite collection

        An infinite class is a subset only if its definition shows that. If it does not, and no
        counterexample turns up, the question is refused.

        EXAMPLES::

            sage: A = AscentSequences
            sage: A(30, avoiding="101").is_subset(A(30, avoiding="0101"))
            True
            sage: A(avoiding="021").is_subset(A(avoiding="101"))
            False
            sage: A(5).is_subset(WeakAscentSequences(5)), A(2).is_subset(["00", "01", "012"])
            (True, True)
        """
        with ram.Guard():
            if not isinstance(other, Comparing):
                return self._first_not_among(self._sorted_out(other)[0]) is None
            self._check_comparable(other)
            return self._first_of((self, other)) is None

    def first_difference(self, other: object) -> Any:
        """
        Return the first element that is in just one of two sets, or ``None`` if they are equal.

        INPUT:

        - ``other`` -- a family with the same kind of elements, or a finite collection. Its
          entries that are no members come after the members that it lacks.

        The element of size 0 counts as false, so test the answer with ``is None``. Two infinite
        classes that agree as far as they are compared are refused, since that is no proof.

        EXAMPLES::

            sage: image = bijections.Lambda(9).image(FishburnPermutations(9, avoiding="3412"))
            sage: print(image.first_difference(AscentSequences(9, avoiding="201")))
            None
            sage: AscentSequences(avoiding="201").first_difference(AscentSequences(avoiding="210"))
            [0, 1, 2, 0, 1]
        """
        with ram.Guard():
            if not isinstance(other, Comparing):
                members, others = self._sorted_out(other)
                missing = self._first_not_among(members)
                return next(iter(others), None) if missing is None else missing
            self._check_comparable(other)
            return self._first_of((self, other), (other, self))
