r"""
A class as a paper names it, and as plain data from which a script can count it by brute force.

EXAMPLES::

    sage: C = StoimenowMatchings(avoiding="4321, 456123")
    sage: latex(C)
    \text{Stoimenow matchings avoiding abba, abcabc}
    sage: AscentSequences(avoiding="0-10", zero=2)._subject(["asc"])
    Subject(name='ascent sequences avoiding 0-10, whose number of zeros is 2', note='...',
    statistic='the number of ascents', definition=('AscentSequences', (), (((0, 1, 0), (2,), ()),),
    (('number_of_zeros', 2),), 'number_of_ascents'))
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from string import ascii_letters
from typing import Any

from .._elements.statistic import is_truth
from .._input import patterns
from .._pictures.typography import as_formula, literal
from .._properties import arcs
from .._support.types import Data, Intervals
from .._user_code.runs.columns import statistic_name
from .membership import Membership
from .results.scripts import brute_force
from .results.storage import Subject

_NOTES = {
    "arcs": "A pattern names the arc at each point.",
    "intervals": "A pattern in braces is the order of the intervals that it lists.",
    "chains": "A pattern in numbers is a disjoint union of chains with so many elements.",
    "vincular": "In a pattern with dashes or brackets, the entries of a block must be adjacent.",
    "mesh": "A mesh pattern lists its shaded boxes, or else its shaded columns and rows.",
}


def _told(name: str, value: int) -> str:
    """Return the clause for the value of a statistic."""
    first, *others = name.split("_")
    words = " ".join(others).replace("self ", "self-").replace("function", "functions")
    if first == "is":
        return f"that are {words}" if value else f"that are not {words}"
    if first == "has":
        return f"with a {words}" if value else f"without a {words}"
    return f"whose {name.replace('_', ' ')} is {value}"


def _order_name(intervals: Intervals) -> tuple[str, str]:
    """
    Return the kind and the name of an order: as a sum of chains, or else by its intervals.

    EXAMPLES::

        sage: IntervalOrders(avoiding="3+1, N")._in_words()  # indirect doctest
        'interval orders avoiding {[0,0] [0,1] [1,2] [2,2]}, 3+1'
    """
    chain = [(a, b) for a, b in intervals if any(b < c or d < a for c, d in intervals)]
    if all(b < c for (_, b), (c, _) in pairwise(sorted(chain))):
        lengths = [len(chain)] * bool(chain) + [1] * (len(intervals) - len(chain))
        return "chains", "+".join(map(str, lengths))
    return "intervals", "{" + " ".join(f"[{a},{b}]" for a, b in intervals) + "}"


class Subjects(Membership):
    """The methods that say which class a theorem is about."""

    def _pattern(self, pattern: Any) -> tuple[str, str, Data]:
        """Return the kind of a pattern, its name, and its parts, glued entries and shaded boxes."""
        if self.Element._notation is patterns.MATCHINGS:
            pairs = arcs.of(pattern)
            letters = {point: letter for arc, letter in zip(pairs, ascii_letters) for point in arc}
            word = "".join(letters[point] for point in sorted(letters))
            name = word if len(word) == len(pattern) else str(list(pattern))
            return "arcs", name, (brute_force.StoimenowMatchings.standard(pairs), (), ())
        if isinstance(pattern, tuple) and isinstance(pattern[0], tuple):
            return *_order_name(pattern), (brute_force.IntervalOrders.standard(pattern), (), ())
        entries, glued, boxes = patterns.shape(pattern)
        data = entries, tuple(k for k in range(len(entries)) if glued >> k & 1), boxes
        if isinstance(pattern, tuple):
            return "", "".join(map(str, pattern)) if max(pattern) < 10 else str(list(pattern)), data
        name = repr(pattern).removeprefix("VincularPattern(")
        return ("mesh", name, data) if boxes else ("vincular", name.removesuffix(")"), data)

    def _in_words(self) -> str:
        """Return the name of the class, as it stands within a sentence."""
        definition, title = self._definition, self._title()
        is_named_after = title.startswith(("Fishburn", "Stoimenow"))
        name = title if is_named_after else title[0].lower() + title[1:]
        if self._n is not None:
            name += " " + self._size_phrase.format(self._n, s="" if self._n == 1 else "s")
        if definition.patterns:
            name += " avoiding " + ", ".join(self._pattern(p)[1] for p in definition.patterns)
        clauses = [_told(*value) for value in definition.values]
        clauses += [f"that satisfy {literal(test.name)}" for test in definition.predicates]
        if definition.origin:
            clauses.append(f"that correspond to the {definition.origin.source._in_words()}")
        comma = "," if clauses and definition.patterns else ""
        return f"{name}{comma} {' and '.join(clauses)}".rstrip()

    def _plain_definition(self, statistic: str) -> Data | None:
        """Return the family, its parameters, the patterns, the values and a statistic's name."""
        definition, family = self._definition, self.Element._family.__name__
        if definition.origin:
            is_whole = not statistic and not replace(definition, origin=None)
            return definition.origin.source._plain_definition("") if is_whole else None
        asked = ["every", *filter(None, [statistic]), *(name for name, _ in definition.values)]
        defined = vars(brute_force).get(family)
        if definition.predicates or not all(hasattr(defined, name) for name in asked):
            return None
        avoided = tuple(self._pattern(pattern)[2] for pattern in definition.patterns)
        values = tuple((name, int(value)) for name, value in definition.values)
        return family, tuple(self._parameters(self._growth).items()), avoided, values, statistic

    def _notes(self) -> list[str]:
        """Return what a reader must know to read the patterns."""
        kinds = [self._pattern(pattern)[0] for pattern in self._definition.patterns]
        notes = [_NOTES[kind] for kind in kinds if kind]
        origin = self._definition.origin
        return notes + origin.source._notes() if origin else notes

    def _subject(self, statistics: Sequence[object] = ()) -> Subject:
        """Return what a theorem on this class and at most one statistic is about."""
        name, words = "", ""
        for given in statistics:
            name = statistic_name(self.Element, given) or ""
            words = f"the {name.replace('_', ' ')}"
            if is_truth(name):
                words = f"whether {name} is true"
            elif not name:
                words = f"the value of {literal(str(getattr(given, '__name__', 'a function')))}"
        definition = self._plain_definition(name) if name or not statistics else None
        return Subject(self._in_words(), " ".join(dict.fromkeys(self._notes())), words, definition)

    def _latex_(self) -> str:
        name = self._in_words()
        return as_formula(name[0].upper() + name[1:])
