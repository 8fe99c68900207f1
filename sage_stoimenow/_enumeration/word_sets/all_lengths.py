"""
The words of a class, of all lengths: the shorter first.

EXAMPLES::

    sage: all_lengths = AscentSequences(avoiding=["00", "012"])._all_lengths
    sage: all_lengths.longest, all_lengths.counts(4), list(all_lengths.firsts())
    (2, [1, 1, 1, 0, 0], [(), (0,), (0, 1)])
"""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from functools import cached_property
from itertools import chain, count, islice
from math import inf
from time import perf_counter

from ..._support import limits
from ..._support.types import Word
from ..automata.effort import Forecast
from . import extent
from .language import Language
from .word_set import BACKWARDS, Search, Span

_GLANCE = 1000  # steps in search of a proof, before anyone has asked for one
_SECOND_GLANCE = 10_000
_SHORT_FILTERED = 10  # the length up to which testing every word is quick
_INSTANT = 0.005  # seconds; shorter times say nothing about growth


class AllLengths:
    """
    One set of words for each length.

    EXAMPLES::

        sage: all_lengths = AscentSequences()._all_lengths
        sage: all_lengths.rank((0, 0, 0)), all_lengths.unrank(3), all_lengths.after((0, 1))
        (4, (0, 1), (0, 0, 0))
    """

    def __init__(self, language: Language) -> None:
        self._language = language
        self._counts: list[int] = []
        self._timings = (-2, _INSTANT), (-1, _INSTANT)  # the last two counts: length, seconds
        # A glance must not run a user's function on lengths that nobody has asked for.
        built_in = tuple(c for c in language.conditions if not c.statistic.author)
        has_authors = built_in != language.conditions
        longest = extent.longest(replace(language, conditions=built_in), _GLANCE)
        self._effort: float = 0 if has_authors else _GLANCE
        self.longest = None if has_authors and longest == inf else longest
        self._at_a_glance = self.longest

    def _decided(self, effort: float) -> float | None:
        """Return ``longest``, after some effort to find it."""
        if self.longest is None and effort > self._effort:
            self.longest, self._effort = extent.longest(self._language, effort), effort
        return self.longest

    def longest_after_search(self) -> float | None:
        """Return ``longest``, after the usual effort to find it."""
        return self._decided(limits.PROOF.most)

    def is_finite(self) -> bool:
        """Return whether there are finitely many words, or refuse."""
        if self.longest is None and self._language.is_filtered:
            untested = AllLengths(self._language.untested())
            if untested.longest_after_search() == inf:  # then no effort can settle it
                raise ValueError(
                    "cannot tell whether this class is finite: a proof is limited to patterns and "
                    "carried statistics, and those leave infinitely many members; counts(n) "
                    "settles the sizes up to n, and subset(n).cardinality() one size"
                )
        if self.longest_after_search() is None and not limits.PROOF.applies():
            self._decided(inf)
        if self.longest is None:
            raise limits.PROOF.error("no proof either way")
        return self.longest != inf

    def counts(self, n: int) -> list[int]:
        """Return the numbers of words of the lengths 0 to ``n``."""
        counts = self._counts
        reach = int(min(n, inf if self.longest is None else self.longest))
        if reach >= len(counts):
            counts = self._counts = self._language.counts(reach)
        limits.COUNTS.check(n)
        return counts[: reach + 1] + [0] * (n - reach)

    @cached_property
    def _plainly_longest(self) -> float | None:
        """Return ``longest`` after a second glance. What longer searches have found is not used."""
        if self._at_a_glance is not None:
            return self._at_a_glance
        found = extent.longest(self._language, _SECOND_GLANCE)
        self.longest = found if self.longest is None else self.longest
        return found

    def all_counts(self) -> list[int] | None:
        """Return the counts of all lengths, if the class is plainly finite and they are few."""
        most = _SHORT_FILTERED if self._language.is_filtered else limits.RANK.most
        longest = self._plainly_longest
        return self.counts(int(longest)) if longest is not None and longest <= most else None

    def _worth_counting(self, n: int) -> int:
        """Return a length from ``n`` up that should take about twice as long as the last count."""
        most = n + n // 3 if n > limits.RANK.most else min(n + n // 3, limits.RANK.most)
        return max(n, Forecast(self._timings).reach(2, most))

    def coefficient(self, n: int) -> int:
        """Return the number of words of length ``n``, for a caller that asks length by length."""
        if n < len(self._counts):
            return self._counts[n]
        if self.longest is not None and n > self.longest:
            return 0
        is_far = n > limits.MERGED.most and self._language.race(n)
        if (is_far and self._language.prover.is_rational) or not self._language.counts_quickly:
            count = self._language.count(n)  # the shorter words do not come with these
            if n == len(self._counts):
                self._counts = [*self._counts, count]
            return count
        ahead, start = self._worth_counting(n), perf_counter()
        if ahead > n:
            with limits.unless_refused():
                self.counts(ahead)
        found = self.counts(n)[n]
        seconds = max(perf_counter() - start, _INSTANT)
        self._timings = self._timings[1], (len(self._counts) - 1, seconds)
        return found

    def count(self) -> int:
        """Return the number of words in a finite class."""
        return sum(self.counts(int(self.longest or 0)))

    def firsts(self, shortest: int = 0) -> Iterator[Word]:
        """Yield the first word of each length from ``shortest`` that has one, or give up."""
        empty = 0  # the number of lengths in a row without a word
        with closing(Search(self.longest is None)) as search:
            for n in count(shortest):
                if empty > 1:
                    self.longest_after_search()
                if self.longest is not None and n > self.longest:
                    return
                words = self._language.of_length(n).words(
                    search=search if self.longest is None else None
                )
                first = next(words, None)
                empty = empty + 1 if first is None else 0
                if first is None:
                    search.spend(n * n)
                else:
                    search.close()
                    yield first

    def last(self) -> Word | None:
        """Return the last word of a finite class, if it has any."""
        for n in reversed(range(int(self.longest or 0) + 1)):
            if (x := next(self._language.of_length(n).words(BACKWARDS), None)) is not None:
                return x
        return None

    def after(self, x: Word) -> Word | None:
        """Return the word after the member ``x``, or ``None`` after the last."""
        same_length = islice(self._language.of_length(len(x)).words(Span(x)), 1, None)
        return next(same_length, None) or next(self.firsts(len(x) + 1), None)

    def rank(self, x: Word) -> int:
        """Return the number of words before the member ``x``."""
        return self._language.ranked(len(x)).rank(x) + sum(self.counts(len(x))[:-1])

    def unrank(self, rank: int) -> Word | None:
        """Return the word with the given rank, or ``None`` if there are too few."""
        known = self._counts  # going through the sets of these lengths would drop the tables
        later = count(len(known)) if self.longest == inf else map(len, self.firsts(len(known)))
        for n in chain(range(len(known)), later):
            if n > limits.RANK.most and n >= len(self._counts):  # only a rule gets so far
                self._language.ranked(n).check_rankable()
                self.counts(n + n // 3)
            if rank < self.coefficient(n):
                return self._language.ranked(n).unrank(rank)
            rank -= self.coefficient(n)
        return None
