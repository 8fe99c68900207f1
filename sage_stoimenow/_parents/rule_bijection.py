"""
The bijection between two classes whose rules are isomorphic, as a Sage morphism.

It acts on the sequence that encodes a member, in *steps*. Each step is an isomorphism, taken
forwards or backwards, or else duality. The bijections between whole families keep that sequence. So
composing with one of those only changes the domain or the codomain.

EXAMPLES::

    sage: f = InversionSequences(avoiding="201").bijection(InversionSequences(avoiding="210"))
    sage: [len(g._steps) for g in (f, ~f, ~f * f)]
    [1, 1, 0]
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property, partial
from typing import Any

from sage.categories.homset import Hom
from sage.categories.map import Map
from sage.structure.element import Element
from sage.structure.parent import Parent

from .._bijections import conversions
from .._enumeration.equivalence import isomorphisms
from .._properties import intervals
from .._support.signatures import exported
from .._support.types import Data, Word
from .morphisms import Bijection, Invertible
from .results import storage

Step = tuple[Data, int]  # two stored guides with their link; and 1 for forwards, -1 for backwards
DUALITY: Step = (), 0  # is its own inverse


def _dual(word: Word) -> Word:
    ends = conversions.sequence_to_intervals(word)
    return conversions.intervals_to_sequence(intervals.reflect(ends))


def _replaying(step: Data, way: int) -> Callable[[Word], Word]:
    guides, link = step
    trees = isomorphisms.trees(list(map(storage.read_tree, guides)), storage.read_link(*link))
    source, target = trees[::way]
    return partial(isomorphisms.replay, source, target)


def _composite(left: Invertible, right: Invertible) -> RuleBijection:
    """Return ``left * right``. A map of all sizes, or of whole families, is restricted to fit."""
    ends = [right.domain(), right.codomain(), left.domain(), left.codomain()]
    if len(sizes := {end._n for end in ends} - {None}) == 1:
        ends = [end.subset(*sizes) for end in ends]
    domain, reached, needed, codomain = ends
    if isinstance(left, Bijection) and needed.has_coerce_map_from(reached):
        codomain = codomain if reached is needed else left.image(reached)
    elif isinstance(right, Bijection) and reached.has_coerce_map_from(needed):
        domain = domain if reached is needed else (~right).image(needed)
    elif reached is not needed:
        raise TypeError(f"cannot compose: {reached} is not {needed}")
    first, second = list(right._steps), list(left._steps)
    while first and second and first[-1] == (second[0][0], -second[0][1]):
        del first[-1], second[0]
    return RuleBijection(domain, codomain, first + second, storage.FORMAT)


@exported
class RuleBijection(Invertible):
    """
    The :meth:`~sage_stoimenow.AscentSequences.bijection` between two classes.

    It has the methods of the bijections between families, and composes with them by ``*``. Those
    are first restricted to the class. A stored one stays the same map in all later releases.

    EXAMPLES::

        sage: C, D = (AscentSequences(avoiding=p) for p in ["021, 101, 120", "021, 102, 120"])
        sage: f = C.bijection(D)
        sage: g = ~bijections.PsiPrime() * f * bijections.PsiPrime(); g.domain()
        Image of Ascent sequences avoiding [0, 2, 1], [1, 0, 1], [1, 2, 0] in Stoimenow matchings
        sage: m = g.domain().subset(100).random_element()
        sage: g(m) in g.codomain(), (~g)(g(m)) == m
        (True, True)
    """

    def __new__(cls, domain: Parent, codomain: Parent, steps: Iterable[Step], format: int) -> Any:
        return super().__new__(Hom(domain, codomain).__make_element_class__(RuleBijection))

    def __init__(self, domain: Parent, codomain: Parent, steps: Iterable[Step], format: int):
        """Keep the ends, and the steps as plain data."""
        super().__init__(Hom(domain, codomain))
        self._steps, self._format = tuple(steps), storage.check_format(format)

    def __reduce__(self) -> tuple[Any, ...]:
        return RuleBijection, (self.domain(), self.codomain(), self._steps, self._format)

    def __copy__(self) -> RuleBijection:
        return RuleBijection(*self.__reduce__()[1])

    def _repr_(self) -> str:
        ways = [way for _, way in self._steps]
        how = "by their rule" if any(ways) else "by duality" if ways else "which keeps the sequence"
        return f"Bijection from {self.domain()} to {self.codomain()}, {how}"

    @cached_property
    def _maps(self) -> list[Callable[[Word], Word]]:
        return [_replaying(step, way) if way else _dual for step, way in self._steps]

    def _call_(self, element: Element) -> Element:
        word = element._sequence()
        for step in self._maps:
            word = step(word)
        return self.codomain()._from_sequence(word)

    def __invert__(self) -> RuleBijection:
        steps = ((step, -way) for step, way in reversed(self._steps))
        return RuleBijection(self.codomain(), self.domain(), steps, self._format)

    def __mul__(self, right: Map) -> Map:
        return _composite(self, right) if isinstance(right, Invertible) else super().__mul__(right)

    def _then(self, left: Bijection) -> RuleBijection:
        return _composite(left, self)

    def _image_of(self, part: Any) -> Parent:
        if part._definition == self.domain()._definition:
            return self.codomain().subset(part._n)
        return self.image(part.list())
