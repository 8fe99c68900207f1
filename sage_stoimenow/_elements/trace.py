"""
The steps of the paper's bijection, as a table and as a strip of pictures.

EXAMPLES::

    sage: [(rule, letter) for _, rule, letter in StoimenowMatching("351624").trace()]
    [('Rem1', 0), ('Rem2', 1), ('Rem2', 0)]
"""

from collections.abc import Iterator
from operator import methodcaller
from typing import SupportsIndex

from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from .._bijections import psi_prime
from .._pictures import arc_diagrams
from .._pictures.display import Drawable
from .._pictures.scene import Scene
from .._support import limits, registry
from .._support.notices import track
from .._support.types import Word
from .element import EncodedElement


class Trace(Drawable, SageObject):
    """
    A sequence of steps ``(matching, rule, letter)``, shown as a table.

    The letter of a matching with `k` arcs is `x_k`. The rule removes that arc from the
    matching, or added it. ``plot()`` and ``latex()`` draw the steps as a strip.

    EXAMPLES::

        sage: steps = StoimenowMatching("351624").trace()
        sage: len(steps), steps[0]
        (3, ([(1, 3), (2, 5), (4, 6)], 'Rem1', 0))
    """

    def __init__(self, source: EncodedElement, steps: list[tuple[Word, str, int]]) -> None:
        self._source = source
        self._steps = steps

    def __reduce__(self) -> tuple[object, ...]:
        return methodcaller("trace"), (self._source,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Trace) and self._steps == other._steps

    def __hash__(self) -> int:
        return hash(tuple(self._steps))

    def __len__(self) -> int:
        return len(self._steps)

    def __getitem__(self, index: SupportsIndex | slice) -> object:
        if isinstance(index, slice):
            return [self[k] for k in range(len(self))[index]]
        pi, rule, letter = self._steps[index]
        return registry.lookup("StoimenowMatching")(pi), rule, Integer(letter)

    def __iter__(self) -> Iterator[object]:
        return map(self.__getitem__, range(len(self)))

    def _rows(self) -> list[tuple[str, str, str]]:
        return [
            (" ".join(map(str, pi)), rule, f"x{len(pi) // 2} = {i}") for pi, rule, i in self._steps
        ]

    def _repr_(self) -> str:
        rows = [("matching", "rule", "letter"), *self._rows()]
        width = max(len(row[0]) for row in rows)
        return "\n".join(f"{pi:{width}}   {rule}   {letter}" for pi, rule, letter in rows)

    def _formula(self) -> str:
        rows = (
            r"\ ".join(map(str, pi)) + rf" & \text{{{rule}}} & x_{{{len(pi) // 2}}} = {i}"
            for pi, rule, i in self._steps
        )
        return r"\begin{array}{lll}" + r" \\ ".join(rows) + r"\end{array}"

    def _drawn_size(self) -> int:
        return len(self)

    def _scene(self) -> Scene:
        return arc_diagrams.strip(self._steps)


def removals(matching: EncodedElement) -> Trace:
    """Return the trace that takes ``matching`` apart."""
    n, pi = int(matching.size()), matching._data
    limits.QUADRATIC.check(n)
    steps = []
    for _ in track(range(n), "removing arcs", n):
        rule, letter = psi_prime.removal_rule(pi)
        steps.append((pi, rule, letter))
        pi = psi_prime.stages(rule, pi, letter)[-1].involution()
    return Trace(matching, steps)


def additions(sequence: EncodedElement) -> Trace:
    """Return the trace that builds the matching of ``sequence``."""
    limits.QUADRATIC.check(len(sequence))
    pi: Word = ()
    steps = []
    for letter in track(sequence._data, "adding arcs", len(sequence)):
        rule = psi_prime.addition_rule(pi, letter)
        pi = psi_prime.stages(rule, pi, letter)[-1].involution()
        steps.append((pi, rule, letter))
    return Trace(sequence, steps)
