"""
The elements that an ascent sequence encodes, and that therefore convert to each other.

EXAMPLES::

    sage: p = FishburnPermutation("312")
    sage: p.to_ascent_sequence(), p.to_interval_order()
    ([0, 1, 0], {[0, 0], [0, 1], [1, 1]})
"""

from __future__ import annotations

from collections.abc import Iterable
from operator import ne
from typing import Any

import numpy as np
from sage.combinat.combinatorial_map import combinatorial_map
from sage.rings.integer import Integer
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from .._bijections import conversions
from .._bijections.conversions import Layout
from .._bijections.modification import modify
from .._enumeration.states import carried
from .._enumeration.word_sets import listing
from .._pictures import graphics, scene
from .._properties import intervals, kernels
from .._support import limits, registry
from .._support.types import Array, Intervals, Word
from .element import EncodedElement
from .statistic import statistic
from .words import WordElement


class FishburnElement(EncodedElement):
    """An element of a family that the Fishburn numbers count."""

    def _intervals(self) -> Intervals:
        return conversions.sequence_to_intervals(self._sequence())

    @statistic(carried.REPEATS, is_zero=True)
    def is_primitive(self) -> bool:
        """
        Return whether neighbouring letters of the ascent sequence always differ.

        Equally, the matrix has no entry above 1; or no two elements of the order have both the same
        elements above them and the same below. Such an order is also called *rigid*.

        EXAMPLES::

            sage: [FishburnMatrix(M).is_primitive() for M in ["1 1; 0 1", "2 0; 0 1"]]
            [True, False]
        """
        x = self._sequence()
        return all(map(ne, x, x[1:]))

    @statistic(kernels.is_symmetric, Layout.INTERVALS)
    def is_self_dual(self) -> bool:
        """
        Return whether the interval order is isomorphic to its dual.

        EXAMPLES::

            sage: AscentSequences(is_self_dual=True).counts(7)
            [1, 1, 2, 3, 7, 13, 33, 72]
        """
        ends = self._intervals()
        return ends == intervals.reflect(ends)

    @combinatorial_map(name="to ascent sequence")
    def to_ascent_sequence(self) -> FishburnElement:
        """
        Return the corresponding :class:`~sage_stoimenow.AscentSequence`.

        EXAMPLES::

            sage: StoimenowMatching("351624").to_ascent_sequence()
            [0, 1, 0]
        """
        return registry.lookup("AscentSequence")(self)

    @combinatorial_map(name="to Stoimenow matching")
    def to_stoimenow_matching(self) -> FishburnElement:
        """
        Return the corresponding :class:`~sage_stoimenow.StoimenowMatching`.

        EXAMPLES::

            sage: AscentSequence([0, 1, 0]).to_stoimenow_matching()
            [(1, 3), (2, 5), (4, 6)]
        """
        return registry.lookup("StoimenowMatching")(self)

    @combinatorial_map(name="to interval order")
    def to_interval_order(self) -> FishburnElement:
        """
        Return the corresponding :class:`~sage_stoimenow.IntervalOrder`.

        EXAMPLES::

            sage: AscentSequence([0, 1, 0]).to_interval_order()
            {[0, 0], [0, 1], [1, 1]}
        """
        return registry.lookup("IntervalOrder")(self)

    @combinatorial_map(name="to Fishburn permutation")
    def to_fishburn_permutation(self) -> FishburnElement:
        """
        Return the corresponding :class:`~sage_stoimenow.FishburnPermutation`.

        EXAMPLES::

            sage: AscentSequence("01122031").to_fishburn_permutation()
            [6, 1, 8, 3, 2, 5, 4, 7]
        """
        return registry.lookup("FishburnPermutation")(self)

    @combinatorial_map(name="to Fishburn matrix")
    def to_fishburn_matrix(self) -> FishburnElement:
        """
        Return the corresponding :class:`~sage_stoimenow.FishburnMatrix`.

        EXAMPLES::

            sage: AscentSequence([0, 1, 0]).to_fishburn_matrix()
            [1 1]
            [0 1]
        """
        return registry.lookup("FishburnMatrix")(self)

    @combinatorial_map(name="to modified ascent sequence")
    def to_modified_ascent_sequence(self) -> FishburnElement:
        """
        Return the corresponding :class:`~sage_stoimenow.ModifiedAscentSequence`.

        EXAMPLES::

            sage: AscentSequence("01013112").to_modified_ascent_sequence()
            [0, 3, 0, 1, 4, 1, 1, 2]
        """
        return registry.lookup("ModifiedAscentSequence")(self)

    @combinatorial_map(name="to labelled binary tree")
    def to_labelled_binary_tree(self) -> Element:
        """
        Return the Fishburn tree, as a Sage ``LabelledBinaryTree``.

        Its root is the leftmost maximum of the modified sequence, and its subtrees are those
        of the words on either side (Cerbai and Claesson, :arxiv:`2211.07200`).

        EXAMPLES::

            sage: AscentSequence("0101").to_labelled_binary_tree()
            2[0[., .], 1[0[., .], .]]
        """
        from sage.combinat.binary_tree import LabelledBinaryTrees

        limits.QUADRATIC.check(self.size())
        node = LabelledBinaryTrees()
        waiting: list[tuple[int, Element]] = []  # falling labels, each with its left subtree
        for label in (*modify(self._sequence()), int(self.size())):
            tree = node(None)
            while waiting and waiting[-1][0] < label:
                root, left = waiting.pop()
                tree = node([left, tree], label=Integer(root))
            waiting.append((label, tree))
        return waiting[0][1]

    def plot_forms(self, **options: object) -> SageObject:
        """
        Return one picture of the corresponding elements of all six families.

        The order appears both as intervals and as a Hasse diagram. ``options`` are those that
        :meth:`plot` takes for every family.

        EXAMPLES::

            sage: AscentSequence("0101001").plot_forms()
            Graphics object consisting of ... graphics primitives
        """
        limits.STRIP.check(self.size())
        matching: Any = self.to_stoimenow_matching()
        order: Any = self.to_interval_order()
        forms = {
            "matching": matching._scene(highlight=False),
            "ascent sequence": self.to_ascent_sequence()._scene(),
            "modified sequence": self.to_modified_ascent_sequence()._scene(),
            "permutation": self.to_fishburn_permutation()._scene(),
            "intervals": order._scene(),
            "Hasse diagram": order._scene(style="hasse"),
            "matrix": self.to_fishburn_matrix()._scene(),
        }
        scenes, captions = list(forms.values()), list(forms)
        rows = [scene.grid(scenes[k], captions[k], 4) for k in (slice(3), slice(3, None))]
        return graphics.render(scene.grid(rows, columns=1), options)

    @combinatorial_map(name="to poset")
    def to_poset(self) -> Parent:
        """
        Return the corresponding interval order as a Sage ``Poset``.

        Use this rather than ``Poset(order)``, which fails: Sage's constructor cannot be taught
        other types. Its elements are the arcs for a matching. Otherwise they are `0, 1, ...`,
        the indices in :meth:`IntervalOrder.intervals <sage_stoimenow.IntervalOrder.intervals>`.

        EXAMPLES::

            sage: StoimenowMatching("351624").to_poset().cover_relations()
            [[(1, 3), (4, 6)]]
            sage: AscentSequence([0, 1, 0]).to_poset().cover_relations()
            [[0, 2]]
        """
        from sage.combinat.posets.posets import FinitePoset
        from sage.graphs.digraph import DiGraph

        limits.QUADRATIC.check(self.size())
        names = self._parts()
        covers = intervals.covers(self._intervals())
        uppers = {name: [names[k] for k in above] for name, above in zip(names, covers)}
        diagram = DiGraph(uppers, format="dict_of_lists")
        return FinitePoset(diagram, facade=True)


class FishburnWord(WordElement, FishburnElement):
    """A Fishburn element that is a sequence of integers."""

    @combinatorial_map(order=2, name="dual")
    def dual(self) -> FishburnWord:
        """
        Return the element whose interval order is the dual of this one's.

        EXAMPLES::

            sage: AscentSequence("001").dual(), FishburnPermutation("213").dual()
            ([0, 1, 1], [1, 3, 2])
        """
        x = conversions.intervals_to_sequence(intervals.reflect(self._intervals()))
        return self._sibling(self._decode(x))


class IntervalsElement(FishburnElement):
    """An element that is stored as its sorted intervals."""

    _data: Intervals
    _encode = staticmethod(conversions.intervals_to_sequence)
    _decode = staticmethod(conversions.sequence_to_intervals)
    _layout = Layout.INTERVALS
    _axes = "left end", "right end"

    def _points(self) -> Array:
        return np.array(self._data)

    @classmethod
    def _decode_block(cls, block: Array) -> Iterable[Intervals]:
        return zip(*map(listing.as_words, conversions.block_to_intervals(block)))

    @staticmethod
    def _size_of(data: Intervals) -> int:
        return len(data[0])

    def _row(self) -> Word:
        return self._data[0] + self._data[1]

    def _intervals(self) -> Intervals:
        return self._data

    def _reflected(self) -> IntervalsElement:
        return self._sibling(intervals.reflect(self._data))
