"""
The automata that a class of words has, and the choice among them.

Every class can be built letter by letter, unless its patterns lie in matchings or orders. A family
may offer further automata for its patterns. Of those that can follow all the conditions, the one
that is the cheapest in a trial at a small size is taken.

EXAMPLES:

Modified sequences are built by value for one pattern, and by letter for another::

    sage: def chosen(pattern):
    ....:     return type(ModifiedAscentSequences(avoiding=pattern)._language.cheapest(20)).__name__
    sage: chosen("101"), chosen("201")
    ('ByValue', 'LetterArrays')
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from ..._properties.pruning import Pruning
from ..states.carried import Carried
from ..states.conditions import Condition
from ..states.growth import INVERSION, Growth
from ..states.letter_sets import for_distribution
from ..states.trackers import Avoidance
from .automaton import Automaton, census
from .by_level import ByLevel
from .letter_arrays import LetterArrays


class Offer(NamedTuple):
    """An automaton that a family has for its patterns: its class, and the arguments for that."""

    kind: Callable[..., ByLevel]
    arguments: tuple[Hashable, ...]


def _cost(automaton: Automaton, n: int, most: float) -> int:
    """Return the cost of counting to the length ``n``, or some cost above ``most``."""
    trial = census(automaton, n, lambda so_far: automaton.cost(so_far.effort) > most)
    return automaton.cost(trial.effort)


@dataclass(frozen=True)
class Blueprint:
    """
    A growth law, with the conditions and the patterns that an automaton can follow.

    EXAMPLES:

    These matchings can be built from either side, but only one side shows their first openers::

        sage: from sage_stoimenow._enumeration.states.carried import LAST_LETTER, ZEROS
        sage: blueprint = StoimenowMatchings(avoiding="ababcc")._language
        sage: [len(blueprint.automata(wanted)) for wanted in ([], [ZEROS], [LAST_LETTER])]
        [2, 1, 0]
    """

    growth: Growth
    conditions: tuple[Condition, ...] = ()
    avoidance: Avoidance | None = None  # patterns that are followed letter by letter
    pruning: Pruning | None = None  # patterns that letter by letter have to be searched for
    offers: tuple[Offer, ...] = ()

    @property
    def has_rows(self) -> bool:
        """Return whether these are inversion sequences, with classical patterns and no more."""
        is_classical = not self.avoidance or not any(s.glued for s in self.avoidance.shapes)
        return self.growth == INVERSION and not self.conditions and is_classical

    def by_letter(self, more: tuple[Condition, ...] = ()) -> LetterArrays:
        """Return the automaton that adds letter after letter. It knows nothing of ``pruning``."""
        return LetterArrays(self.growth, more + self.conditions, self.avoidance)

    def automata(self, statistics: Sequence[Carried] = ()) -> list[Automaton]:
        """Return the automata of the class that can also follow some statistics."""
        more = tuple(map(for_distribution, statistics))
        offered = (kind(*given).under(more + self.conditions) for kind, given in self.offers)
        return [*([] if self.pruning else [self.by_letter(more)]), *filter(None, offered)]

    def cheapest(self, n: int, statistics: Sequence[Carried] = ()) -> Automaton | None:
        """Return the automaton to use for the length ``n``, or ``None`` if there is none."""
        automata = self.automata(statistics)
        trial = 7 if self.pruning else 11  # the states of matchings multiply faster
        if len(automata) < 2 or n <= trial + 2:
            return automata[0] if automata else None
        best, least = automata[0], inf
        for automaton in automata:
            cost = _cost(automaton, trial, least)
            if cost < least:
                best, least = automaton, cost
        return best
