r"""
Stoimenow matchings.

A Stoimenow matching is a perfect matching of `1, \ldots, 2n` with no two nested arcs whose openers
are adjacent, and none whose closers are.

EXAMPLES::

    sage: StoimenowMatchings(2).list(), [(1, 4), (2, 3)] in StoimenowMatchings(2)
    ([[(1, 3), (2, 4)], [(1, 2), (3, 4)]], False)
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from sage.combinat.combinatorial_map import combinatorial_map
from sage.combinat.perfect_matching import PerfectMatching, PerfectMatchings
from sage.combinat.permutation import Permutation, Permutations
from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from ._bijections import conversions, psi_prime
from ._bijections.conversions import Layout
from ._elements.avoidance import PatternElement
from ._elements.fishburn import FishburnElement
from ._elements.statistic import statistic
from ._elements.trace import Trace, removals
from ._enumeration.automata import by_opener
from ._enumeration.states import carried
from ._enumeration.word_sets.language import Language
from ._input import involutions, patterns, reading
from ._parents.family import Family
from ._pictures import arc_diagrams, graphics, text_art
from ._pictures.scene import Scene
from ._properties import arcs, containment, intervals, kernels, occurrences
from ._properties.pruning import ArcPatterns
from ._support import limits
from ._support.registry import register
from ._support.signatures import with_keywords
from ._support.types import Array, Intervals, Word

__all__ = ["StoimenowMatching", "StoimenowMatchings"]

_Arc = tuple[Integer, Integer]


def _arc(ends: tuple[int, int]) -> _Arc:
    return Integer(ends[0]), Integer(ends[1])


@register
class StoimenowMatching(PatternElement, FishburnElement):
    r"""
    A perfect matching of `1, \ldots, 2n` with no arcs `(a, b), (c, d)` such that `a < c < d < b`,
    and `c = a + 1` or `d = b - 1`.

    The left end of an arc is its *opener*, and the right end its *closer*. The matching iterates
    over its arcs, by increasing opener.

    INPUT:

    - ``data`` -- the arcs or the involution, as a collection or as text; a
      ``PerfectMatching``; a ``Permutation``; or an element of another family

    EXAMPLES::

        sage: m = StoimenowMatching("341265"); m
        [(1, 3), (2, 4), (5, 6)]
        sage: m == StoimenowMatching([(6, 5), (1, 3), (4, 2)])
        True
        sage: StoimenowMatching([(1, 5), (2, 3), (4, 6)])
        Traceback (most recent call last):
        ...
        ValueError: the arcs (1, 5) and (2, 3) are nested, and their openers 1 and 2 are adjacent
    """

    _data: Word
    _scene_options = ("labels", "highlight")
    _axes = "opener", "closer"
    _encode = staticmethod(conversions.involution_to_sequence)
    _decode = staticmethod(conversions.sequence_to_involution)
    _layout = Layout.INVOLUTION
    _notation = patterns.MATCHINGS
    _in_sage = ("to_perfect_matching", "to_permutation", "to_poset")

    @staticmethod
    def _size_of(data: Word) -> int:
        return len(data) // 2

    @staticmethod
    def _pattern_contains(long: Word, short: Word) -> bool:
        return containment.arcs_contain(arcs.of(long), short)

    _dual_pattern = staticmethod(arcs.mirror)

    def _as_pattern(self) -> Word:
        return self._data

    @staticmethod
    def _shortened(pi: Word) -> Iterator[Word]:
        for a, b in arcs.of(pi):
            yield tuple([point - (point > a) - (point > b) for point in pi if point not in (a, b)])

    def _contains(self, pattern: Any) -> bool:
        if len(self) <= containment.SHORT:
            return containment.arcs_contain(arcs.of(self._data), pattern)
        return super()._contains(pattern)

    def _occurrences(self, pattern: Word) -> Iterator[Word]:
        return occurrences.in_matching(self._data, pattern)

    def _intervals(self) -> Intervals:
        return conversions.involution_to_intervals(self._data)

    def _parts(self) -> list[Hashable]:
        return list(self)

    def _repr_(self) -> str:
        return repr(arcs.of(self._data))

    def _formula(self) -> str:
        return r"\{" + ", ".join(f"[{a}, {b}]" for a, b in arcs.of(self._data)) + r"\}"

    def _scene(self, labels: bool = False, highlight: object = True, shaded: bool = True) -> Scene:
        chosen = bool(highlight) if reading.is_scalar(highlight) else self._marked(highlight)
        return arc_diagrams.matching(self._data, labels, chosen, shaded)

    def _points(self) -> Array:
        return np.array(arcs.of(self._data)).T

    def _own_scene(self, options: dict[str, Any]) -> Scene:
        own = {name: options.pop(name) for name in self._scene_options if name in options}
        return self._scene(**own, shaded=options.keys().isdisjoint(["color", "rgbcolor"]))

    def _art(self, unicode: bool) -> list[str]:
        return text_art.matching(self._data, unicode)

    def __iter__(self) -> Iterator[_Arc]:
        return map(_arc, arcs.of(self._data))

    def __contains__(self, arc: object) -> bool:
        ends = reading.attempt(lambda data: reading.pair(data, "arc", data, ordered=False), arc)
        return ends is not None and (ends in self.arcs() or ends[::-1] in self.arcs())

    def __reversed__(self) -> Iterator[_Arc]:
        return reversed(self.arcs())

    def __len__(self) -> int:
        return len(self._data) // 2

    def arcs(self) -> list[_Arc]:
        """
        Return the arcs ``(opener, closer)``, by increasing opener.

        EXAMPLES::

            sage: StoimenowMatching("341265").arcs()
            [(1, 3), (2, 4), (5, 6)]
        """
        return list(self)

    def involution(self) -> tuple[Integer, ...]:
        r"""
        Return the partners of the points `1, \ldots, 2n`.

        EXAMPLES::

            sage: StoimenowMatching([(1, 3), (2, 4), (5, 6)]).involution()
            (3, 4, 1, 2, 6, 5)
        """
        return tuple(map(Integer, self._data))

    @combinatorial_map(name="to perfect matching")
    def to_perfect_matching(self) -> PerfectMatching:
        """
        Return the same arcs as a Sage ``PerfectMatching``.

        EXAMPLES::

            sage: StoimenowMatching("341265").to_perfect_matching().parent()
            Perfect matchings of {1, 2, 3, 4, 5, 6}
        """
        parent = PerfectMatchings(len(self._data))
        return parent.element_class(parent, self.arcs(), check=False)

    @combinatorial_map(name="to permutation")
    def to_permutation(self) -> Permutation:
        """
        Return the involution as a Sage ``Permutation``.

        For the bijection, use ``to_fishburn_permutation``.

        EXAMPLES::

            sage: StoimenowMatching("341265").to_permutation().cycle_tuples()
            [(1, 3), (2, 4), (5, 6)]
        """
        return Permutations()(list(self.involution()))

    def labels(self) -> tuple[Integer, ...]:
        """
        Return the label of each arc, in the order of :meth:`arcs`.

        A *run* of closers is a maximal interval of points that are all closers. The *label* of an
        arc is the number of such runs before its opener.

        EXAMPLES::

            sage: StoimenowMatching("341265").labels()
            (0, 0, 1)
        """
        return tuple(map(Integer, psi_prime.labels(self._data).values()))

    def maximal_arc(self) -> _Arc:
        """
        Return the arc that closes last.

        EXAMPLES::

            sage: StoimenowMatching("3 4 1 2 7 9 5 10 6 8").maximal_arc()
            (8, 10)
        """
        self._require_nonempty("maximal arc")
        return _arc(psi_prime.maximal_arc(self._data))

    def reduction_arc(self) -> _Arc:
        """
        Return the arc that closes directly after the maximal arc opens.

        EXAMPLES::

            sage: StoimenowMatching("3 4 1 2 7 9 5 10 6 8").reduction_arc()
            (6, 9)
        """
        self._require_nonempty("reduction arc")
        return _arc(psi_prime.reduction_arc(self._data))

    @statistic(carried.ASCENTS)
    def maximal_label(self) -> Integer:
        """
        Return `M`, the label of the maximal arc.

        EXAMPLES::

            sage: StoimenowMatching("3 4 1 2 7 9 5 10 6 8").maximal_label()
            2
        """
        return Integer(psi_prime.labels(self._data)[self.maximal_arc()[0]])

    @statistic(carried.LAST_LETTER)
    def reduction_label(self) -> Integer:
        """
        Return `m`, the label of the reduction arc.

        EXAMPLES::

            sage: StoimenowMatching("3 4 1 2 7 9 5 10 6 8").reduction_label()
            1
        """
        return Integer(psi_prime.labels(self._data)[self.reduction_arc()[0]])

    def removal_rule(self) -> str:
        """
        Return the rule that :meth:`remove_arc` applies.

        It is ``'Rem1'`` if the reduction arc shares its label. Otherwise it is ``'Rem2'``
        if `m = M` and ``'Rem3'`` if `m < M`.

        EXAMPLES::

            sage: [StoimenowMatching(m).removal_rule() for m in ["351624", "2143", "35172846"]]
            ['Rem1', 'Rem2', 'Rem3']
        """
        self._require_nonempty("arc to remove")
        return psi_prime.removal_rule(self._data)[0]

    def remove_arc(self) -> tuple[StoimenowMatching, Integer]:
        r"""
        Return `\psi'(\pi) = (\sigma, i)`: the reduction arc removed, and its label.

        EXAMPLES::

            sage: StoimenowMatching("35172846").remove_arc()
            ([(1, 3), (2, 5), (4, 6)], 1)
            sage: StoimenowMatching("21").remove_arc()
            ([], 0)
        """
        self._require_nonempty("arc to remove")
        sigma, i = psi_prime.remove_arc(self._data)
        return self._sibling(sigma), Integer(i)

    def addition_rule(self, i: object) -> str:
        r"""
        Return the rule that :meth:`add_arc` applies.

        It is ``'Add1'`` if `i \leq m`, ``'Add2'`` if `i = M + 1` and ``'Add3'`` in between.

        EXAMPLES::

            sage: [StoimenowMatching("351624").addition_rule(i) for i in range(3)]
            ['Add1', 'Add3', 'Add2']
        """
        return psi_prime.addition_rule(self._data, reading.integer(i, "the new label"))

    def add_arc(self, i: object) -> StoimenowMatching:
        r"""
        Return `\varphi'(\sigma, i)`: the matching with a new reduction arc of label ``i``.

        EXAMPLES::

            sage: StoimenowMatching("351624").add_arc(1)
            [(1, 3), (2, 5), (4, 7), (6, 8)]
            sage: StoimenowMatching("351624").add_arc(3)
            Traceback (most recent call last):
            ...
            ValueError: the new label must be between 0 and M + 1 = 2, not 3
        """
        return self._sibling(psi_prime.add_arc(self._data, reading.integer(i, "the new label")))

    def trace(self) -> Trace:
        r"""
        Return the steps of `\Psi'`: each matching, with the rule and letter that it yields.

        :meth:`AscentSequence.trace` goes the other way.

        EXAMPLES::

            sage: StoimenowMatching("35172846").trace()
            matching          rule   letter
            3 5 1 7 2 8 4 6   Rem3   x4 = 1
            3 5 1 6 2 4       Rem1   x3 = 0
            2 1 4 3           Rem2   x2 = 1
            2 1               Rem2   x1 = 0
        """
        return removals(self)

    @with_keywords
    def plot_removal(self, *, labels: bool = True, **options: object) -> SageObject:
        """
        Return a picture of :meth:`remove_arc`, stage by stage.

        The paper's segments are coloured and named. The reduction arc is red and starred, and
        the maximal arc of this matching is blue. ``labels=False`` hides the arcs' labels. The other
        ``options`` are those of :meth:`plot`, apart from ``highlight``.

        EXAMPLES::

            sage: StoimenowMatching("35172846").plot_removal()
            Graphics object consisting of ... graphics primitives
        """
        stages = arc_diagrams.rule(self.removal_rule(), self._data, 0, labels)
        return graphics.render(stages, options)

    @with_keywords
    def plot_addition(self, i: object, *, labels: bool = True, **options: object) -> SageObject:
        """
        Return a picture of :meth:`add_arc`, stage by stage.

        The paper's segments are coloured and named. The reduction arc is red and starred, and
        the maximal arc of this matching is blue. ``labels=False`` hides the arcs' labels. The other
        ``options`` are those of :meth:`plot`, apart from ``highlight``.

        EXAMPLES::

            sage: StoimenowMatching("351624").plot_addition(1)
            Graphics object consisting of ... graphics primitives
        """
        name, label = self.addition_rule(i), reading.integer(i, "the new label")
        return graphics.render(arc_diagrams.rule(name, self._data, label, labels), options)

    @combinatorial_map(order=2, name="mirror image")
    def mirror(self) -> StoimenowMatching:
        """
        Return the mirror image, whose interval order is the dual.

        EXAMPLES::

            sage: StoimenowMatching("341265").mirror()
            [(1, 2), (3, 5), (4, 6)]
        """
        return self._sibling(arcs.mirror(self._data))

    @statistic(carried.ZEROS)
    def number_of_initial_openers(self) -> Integer:
        """
        Return the number of openers before the first closer.

        EXAMPLES::

            sage: StoimenowMatching("341265").number_of_initial_openers()
            2
        """
        # The first arc is the first to close, or two neighbouring openers would nest.
        return Integer(self._data[0] - 1 if self._data else 0)

    @statistic(kernels.maximal_intervals, Layout.INTERVALS)
    def number_of_final_closers(self) -> Integer:
        """
        Return the number of closers after the last opener.

        EXAMPLES::

            sage: StoimenowMatching("341265").number_of_final_closers()
            1
        """
        # The maximal arc is the last to open, or two neighbouring closers would nest.
        return Integer(len(self._data) - self._data[-1] if self._data else 0)

    @statistic(carried.SUMMANDS)
    def number_of_concatenated_blocks(self) -> Integer:
        """
        Return the number of blocks that lie side by side, with no arc between two of them.

        So (1, 3)(2, 4)(5, 6) has two blocks, on the points 1 to 4 and 5 to 6.

        EXAMPLES::

            sage: StoimenowMatching("341265").number_of_concatenated_blocks()
            2
        """
        return Integer(arcs.number_of_summands(self._data))

    @statistic(kernels.height, Layout.INTERVALS)
    def height(self) -> Integer:
        """
        Return the height of the poset: the most arcs that each close before the next opens.

        EXAMPLES::

            sage: StoimenowMatching("341265").height()
            2
        """
        return Integer(kernels.height(sum(self._intervals(), ())))

    def crossings(self) -> list[tuple[_Arc, _Arc]]:
        """
        Return the pairs of arcs `(a, b), (c, d)` with `a < c < b < d`.

        EXAMPLES::

            sage: StoimenowMatching("351624").crossings()
            [((1, 3), (2, 5)), ((2, 5), (4, 6))]
        """
        limits.QUADRATIC.check(len(self))
        return [(u, v) for u, v in arcs.overlapping(self.arcs()) if u[1] < v[1]]

    def nestings(self) -> list[tuple[_Arc, _Arc]]:
        """
        Return the pairs of arcs `(a, b), (c, d)` with `a < c < d < b`.

        EXAMPLES::

            sage: StoimenowMatching([(1, 3), (2, 9), (4, 6), (5, 7), (8, 10)]).nestings()
            [((2, 9), (4, 6)), ((2, 9), (5, 7))]
        """
        limits.QUADRATIC.check(len(self))
        return [(u, v) for u, v in arcs.overlapping(self.arcs()) if u[1] > v[1]]

    @statistic(kernels.crossings)
    def number_of_crossings(self) -> Integer:
        """
        Return the number of :meth:`crossings`, without listing them.

        EXAMPLES::

            sage: StoimenowMatching("456123").number_of_crossings()
            3
        """
        if len(self._data) <= 2 * kernels.SHORT:
            return Integer(kernels.crossings(self._data))
        disjoint = intervals.number_of_relations(self._intervals())
        return self.size().binomial(2) - disjoint - self.number_of_nestings()

    @statistic(kernels.nestings)
    def number_of_nestings(self) -> Integer:
        """
        Return the number of :meth:`nestings`, without listing them.

        EXAMPLES::

            sage: StoimenowMatching([(1, 3), (2, 9), (4, 6), (5, 7), (8, 10)]).number_of_nestings()
            2
        """
        if len(self._data) <= 2 * kernels.SHORT:
            return Integer(kernels.nestings(self._data))
        return Integer(arcs.number_of_inversions(self._intervals()[1]))

    @statistic(kernels.crossings_connect)
    def is_connected(self) -> bool:
        """
        Return whether the graph of the arcs, joined when they cross, is connected.

        The empty matching counts as connected, as the empty graph does in Sage.

        EXAMPLES::

            sage: [StoimenowMatching(m).is_connected() for m in ["351624", "341265"]]
            [True, False]
        """
        return arcs.is_connected(self._data)


class StoimenowMatchings(Family):
    """
    The Stoimenow matchings with ``n`` arcs, or those of all sizes.

    Sage's ``PerfectMatchings`` counts points; this counts arcs, as the paper does.

    INPUT:

    - ``n`` -- the number of arcs; leave it out for a class of all sizes
    - ``primitive``, or the name of a statistic -- as for :class:`AscentSequences`
    - ``avoiding`` -- a list of perfect matchings, as for :meth:`StoimenowMatching.avoids`

    EXAMPLES::

        sage: [m.involution() for m in StoimenowMatchings(2)]
        [(3, 4, 1, 2), (2, 1, 4, 3)]
        sage: nesting = [(1, 4), (2, 3)]
        sage: [StoimenowMatchings(n, avoiding=[nesting]).cardinality() for n in range(7)]
        [1, 1, 2, 5, 14, 42, 132]
    """

    Element = StoimenowMatching
    _name = "Stoimenow matchings"
    _size_phrase = "with {} arc{s}"
    _read = staticmethod(involutions.stoimenow)
    _read_unchecked = staticmethod(involutions.perfect)

    def _avoiding(self, language: Language, avoided: tuple[Word, ...]) -> Language:
        longest = max(map(len, avoided)) // 2
        pruning, offers = ArcPatterns(avoided), by_opener.offers(avoided)
        return replace(language, pruning=pruning, offers=offers, longest_pattern=longest)
