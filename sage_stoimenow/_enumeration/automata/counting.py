"""
Count the paths of any automaton, in all or by the values of statistics.

EXAMPLES:

The ascent sequences by length, and those of length 4 by their number of zeros::

    sage: from sage_stoimenow._enumeration.automata.blueprints import Blueprint
    sage: from sage_stoimenow._enumeration.automata.counting import census, distribution
    sage: from sage_stoimenow._enumeration.states.carried import ZEROS
    sage: from sage_stoimenow._enumeration.states.growth import ASCENT
    sage: census(Blueprint(ASCENT).cheapest(5), 5).counts
    [1, 2, 5, 15, 53]
    sage: sorted(distribution(Blueprint(ASCENT).cheapest(4, [ZEROS]), 4, 1))
    [((1,), 5), ((2,), 6), ((3,), 3), ((4,), 1)]
"""

from collections import Counter
from collections.abc import Callable
from itertools import compress
from typing import NamedTuple

from ..._support.types import Terms, Word
from .automaton import Automaton
from .effort import Effort


class Census(NamedTuple):
    """The numbers of words of the lengths from 1, and what it took to find them."""

    counts: list[int]
    effort: Effort


def census(
    automaton: Automaton, n: int, stops: Callable[[Census], bool] = lambda so_far: False
) -> Census:
    """
    Count up to the length ``n``, or until ``stops`` is true of the census so far.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.automata.counting import census
        sage: census(IntervalOrders(avoiding="3+1")._language.cheapest(6), 6).counts
        [1, 2, 5, 14, 42, 132]
    """
    found = Census([], Effort())
    for layer in automaton.layers(n, found.effort):
        found.counts.append(int(layer.weights[layer.may_stop].sum()))
        if stops(found):
            break
    return found


def distribution(
    automaton: Automaton,
    n: int,
    statistics: int,
    is_too_slow: Callable[[Effort], bool] = lambda effort: False,
) -> Terms | None:
    """Count the words of length ``n`` by the automaton's first few statistics, or give up."""
    effort = Effort()
    for size, layer in enumerate(automaton.layers(n, effort), 1):
        states, weights, may_stop = layer
        if size < n and is_too_slow(effort):
            return None
    terms: Counter[Word] = Counter()
    for state, weight in compress(zip(states, weights.tolist()), may_stop):
        terms[automaton.values(state)[:statistics]] += weight
    return terms.items()
