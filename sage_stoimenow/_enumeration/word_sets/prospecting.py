"""
Count a class further and further, within a given amount of work.

The work is counted in steps and not in seconds, so that every machine gets equally far.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.word_sets.prospecting import longer_counts
    sage: language = AscentSequences(avoiding="101")._language
    sage: [len(counts) for counts, _ in longer_counts(language, 10^5, 30r)]
    [10, 13, 17, 23, 31]
"""

from collections.abc import Iterator

from ..._support import limits
from ..automata.automaton import Automaton, Census, census
from ..automata.effort import Effort, Forecast
from .language import Language

_FIRST = 9
_WORDS_PER_UNIT = 2  # that are tested or searched for in one unit of an automaton's work


def _pass(automaton: Automaton, n: int, work: float) -> tuple[list[int], int]:
    """Return the counts from size 1 that some work reaches, and the work that they took."""
    latest = Census([], Effort())

    def is_spent(so_far: Census) -> bool:
        nonlocal latest
        latest = so_far  # which outlasts a refusal
        is_nearly_done = len(so_far.counts) >= n - automaton.lookahead  # the last layers are cheap
        return automaton.work(so_far.effort) > work * (1.5 if is_nearly_done else 1)

    with limits.unless_refused():
        census(automaton, n, is_spent)
    return latest.counts, automaton.work(latest.effort)


def _by_visits(language: Language, work: float, most: int) -> list[int]:
    counts, spent = [language.count(0)], [(-1, 1.0), (0, 1.0)]
    with limits.unless_refused():
        while (n := len(counts)) <= most and Forecast(spent[-2:]).at(n) < work:
            counts = [*counts, language.of_length(n).count()]
            visited = language.untested().of_length(n).at_most(limits.FILTER.most) or 1
            spent.append((n, (visited + n + 1) / _WORDS_PER_UNIT))
            work -= spent[-1][1]
    return counts


def _next_size(passes: list[tuple[int, int]], left: float) -> int:
    """Return a size that should take a few times the last pass's work, if that is left."""
    size, work = passes[-1]
    return max(Forecast(passes[-2:]).reach(min(left / work, 4), size * 7 // 5), size + 1)


def longer_counts(language: Language, work: float, most: int) -> Iterator[tuple[list[int], float]]:
    """Yield ever longer lists of the counts from size 0, each with the share of the work left."""
    if not language.counts_quickly:
        yield _by_visits(language, work, most), 0
        return
    n, left, passes = _FIRST, work, [(0, 1)]
    while True:
        automaton = language.cheapest(n)
        assert automaton is not None
        counts, spent = _pass(automaton, n, left)
        left -= spent
        if len(counts) > passes[-1][0]:
            yield [int(language.has_empty_word), *counts], left / work
        if len(counts) < n or n == most or left <= spent:  # each pass starts again from size 1
            return
        passes.append((n, max(spent, 1)))
        n = min(_next_size(passes, left) if len(passes) > 2 else n * 4 // 3, most)
