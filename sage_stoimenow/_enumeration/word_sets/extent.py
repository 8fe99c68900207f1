"""
Prove that a class of words is finite, or that it is infinite; or say neither.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.word_sets.extent import longest
    sage: longest(StoimenowMatchings(avoiding=["abab", "aabbcc"])._language, 1000)
    2
    sage: longest(AscentSequences(avoiding=["000", "001"])._language, 1000)
    inf
    sage: print(longest(IntervalOrders(height=2)._language, 1000))  # each order has to be tested
    None
"""

from collections.abc import Iterator, Sequence
from math import inf

import numpy as np

from ..._bijections.modification import appended
from ..._properties.pruning import Pruning
from ..._support import limits
from ..._support.types import Array
from ..automata.automaton import UNBOUNDED, Automaton, State
from ..automata.by_letter import ByLetter, Letter
from ..automata.graph import StateGraph
from ..states.steps import Needs
from .language import Language


def _has_witnesses(language: Language, rise: int) -> bool:
    """Return whether all long words ``0, rise, 2 rise, ...`` are members, for a rise of 0 or 1.

    All subwords of one length in these look alike, so a pattern occurs early or never. The
    other conditions go on holding once a step leaves their memories as they were.
    """
    needs_values = any(c.statistic.needs == Needs.VALUE for c in language.conditions)
    if rise and (needs_values or not language.growth.earns(0, 1)):
        return False
    word = tuple(rise * k for k in range(max(language.longest_pattern, 5)))
    if not language.walked(len(word)).has(word):
        return False
    if language.pattern_test and not language.pattern_test(np.array([word]))[0]:
        return False
    automaton = ByLetter(language.growth, language.conditions, None)
    before = state = automaton.start
    for letter in word:
        moves = {label.number: later for label, later in automaton.moves(state, UNBOUNDED)}
        before, state = state, moves[letter]
    return state[0].totals == before[0].totals


class _Pruned(Automaton):
    """The prefixes that a search keeps, each its own state. Some of them may be no members."""

    def __init__(self, letters: ByLetter, pruning: Pruning) -> None:
        self._letters, self._pruning = letters, pruning
        self.start = letters.start, ()  # the place is the modified sequence

    def moves(self, state: State, left: int) -> Iterator[tuple[Letter, State]]:
        for letter, later in self._letters.moves(state[0], left):
            if not self._pruning.dooms(hat := appended(state[1], letter.number), False):
                yield letter, (later, hat)

    def may_stop(self, state: State) -> bool:
        return self._letters.may_stop(state[0])

    def words(self, labels: Sequence[Letter], paths: Array) -> Array:
        return self._letters.words(labels, paths)


def longest(language: Language, effort: float) -> float | None:
    """Return a length that no member exceeds, ``inf`` if there is none, or ``None`` if in doubt.

    ``effort`` is the number of steps to take in search of a proof.
    """
    if language.table_class:
        return language.table_class.longest
    if language.growth.height(max(language.longest_pattern, 5)) > limits.MERGED.most:
        return None
    # A test may refuse anything, so under one only finiteness can be proved.
    if not language.test and any(_has_witnesses(language, rise) for rise in (0, 1)):
        return inf
    automata = language.automata()[:1]
    if language.pruning:
        automata.append(_Pruned(language.by_letter(), language.pruning))
    for automaton in automata:
        if (found := StateGraph(automaton).longest(effort)) is not None:
            return None if found == inf and language.is_filtered else found
    return None
