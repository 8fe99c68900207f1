"""The elements of every family."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Any, ClassVar

from sage.combinat.combinat import CombinatorialObject
from sage.combinat.combinatorial_map import combinatorial_map
from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.rings.integer import Integer
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.typeset.ascii_art import AsciiArt
from sage.typeset.unicode_art import UnicodeArt

from .._enumeration import listing
from .._input import reading
from .._maps import codec
from .._pictures.display import Drawable
from .._statistics import intervals
from .._support import limits
from .._support.signatures import ClassSignature
from .._support.types import Array, Intervals, Word

# A statistic that the recurrence follows: its field there, and a one-to-one function of
# that field and the size which gives its value.
Recurrence = tuple[str, Callable[[int, int], int]]


def following(field: str, plus: int = 0) -> Recurrence:
    """Return the statistic that is a field of the recurrence, plus a constant."""
    return field, lambda value, n: value + plus


def in_sage_integers(data: object) -> object:
    """Return plain data as a user would type it at the prompt."""
    if isinstance(data, dict):
        return {tuple(map(Integer, key)): Integer(value) for key, value in data.items()}
    if isinstance(data, tuple | list):
        return [in_sage_integers(entry) for entry in data]
    return Integer(data) if type(data) is int else data


@lru_cache(maxsize=64)
def _names_after(conversion: str, family: type[Parent]) -> frozenset[str]:
    """Return the attributes of what a conversion to one of Sage's own objects gives."""
    return frozenset(dir(getattr(family(1).first(), conversion)()))


class FishburnElement(Drawable, Element, metaclass=InheritComparisonClasscallMetaclass):
    """An immutable object that an ascent sequence encodes.

    A family supplies ``_read``, ``_encode``, ``_decode`` and its pictures. ``_data``
    is canonical, hashable and made of Python integers.
    """

    _data: Any
    _family: ClassVar[Any]
    _recurrences: ClassVar[dict[str, Recurrence]] = {}
    _in_sage: ClassVar[tuple[str, ...]] = ()  # the conversions to Sage's own objects
    __signature__ = ClassSignature()

    @staticmethod
    def __classcall__(cls: Any, data: Any, check: bool = True) -> Any:
        content = cls._content(data, check)
        return cls._family(cls._size_of(content))._make(content)

    def __init__(self, parent: Parent) -> None:
        """Elements come from calling their class or their family; ``check=False`` trusts them."""
        Element.__init__(self, parent)

    @classmethod
    def _content(cls, data: Any, check: bool = True) -> Any:
        """Return the ``_data`` for any accepted input."""
        if isinstance(data, FishburnElement):
            return data._data if data._family is cls._family else cls._decode(data._sequence())
        content = cls._read(data) if check else cls._read_unchecked(data)
        limits.ELEMENT.check(cls._size_of(content))
        return content

    @staticmethod
    def _read(data: Any, /) -> Any:
        """Return the ``_data`` for a user's input, after checking it."""
        raise NotImplementedError

    @classmethod
    def _read_unchecked(cls, data: Any, /) -> Any:
        """Return the ``_data`` for input that the user vouches for."""
        return cls._read(data)

    @staticmethod
    def _encode(data: Any, /) -> Word:
        """Return the ascent sequence of ``data``."""
        raise NotImplementedError

    @staticmethod
    def _decode(x: Word, /) -> Any:
        """Return the ``_data`` of the ascent sequence ``x``."""
        raise NotImplementedError

    @classmethod
    def _decode_block(cls, block: Array) -> Iterable[Any]:
        """Return ``_decode`` of each row."""
        return map(cls._decode, listing.as_words(block))

    @staticmethod
    def _size_of(data: Any) -> int:
        return len(data)

    def _plain(self) -> Any:
        """Return what a pickle stores. Every later release must read it."""
        return self._data

    def _sequence(self) -> Word:
        return self._encode(self._data)

    def _intervals(self) -> Intervals:
        return codec.sequence_to_intervals(self._sequence())

    def _require_nonempty(self, what: str) -> None:
        if not self._size_of(self._data):
            raise ValueError(f"an element of size 0 has no {what}")

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), (self._plain(),)

    def __copy__(self) -> FishburnElement:
        return self

    def _sage_input_(self, builder: Any, coerced: object) -> Any:
        data = builder(in_sage_integers(self._plain()))
        if self.parent() is self._family(self.size()):
            return builder.import_name("sage_stoimenow", self._family.Element.__name__)(data)
        return builder(self.parent())(data)

    def __getattr__(self, name: str) -> Any:
        try:
            return super().__getattr__(name)
        except AttributeError:
            if name.startswith("_"):
                raise
        message = f"{self._family.Element.__name__!r} object has no attribute {name!r}"
        for conversion in self._in_sage:
            if name in _names_after(conversion, self._family):
                raise AttributeError(f"{message}; try {conversion}().{name}")
        raise AttributeError(message)

    def __bool__(self) -> bool:
        return self._size_of(self._data) > 0

    def __hash__(self) -> int:
        return hash(self._data)

    def _is_sibling(self, other: Any) -> bool:
        return isinstance(other, FishburnElement) and other._family is self._family

    def __eq__(self, other: Any) -> bool:
        return self._is_sibling(other) and self._data == other._data

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def __lt__(self, other: Any) -> bool:
        if not self._is_sibling(other):
            raise TypeError(f"cannot order {reading.show(self)} and {reading.show(other)}")
        x, y = self._sequence(), other._sequence()
        return (len(x), x) < (len(y), y)

    def __le__(self, other: Any) -> bool:
        return self < other or self == other

    def __gt__(self, other: Any) -> bool:
        return not self <= other

    def __ge__(self, other: Any) -> bool:
        return not self < other

    def _art(self, unicode: bool) -> list[str]:
        """Return the lines of a picture in characters."""
        raise NotImplementedError

    def _ascii_art_(self) -> AsciiArt:
        limits.TYPESET.check(self.size())
        return AsciiArt(self._art(False) if self.size() else ["[]"])

    def _unicode_art_(self) -> UnicodeArt:
        limits.TYPESET.check(self.size())
        return UnicodeArt(self._art(True) if self.size() else ["∅"])

    def _drawn_size(self) -> int:
        return self._size_of(self._data)

    def size(self) -> Integer:
        """
        Return the number of arcs, letters or elements; for a matrix, the sum of the entries.

        EXAMPLES::

            sage: StoimenowMatching("341265").size(), FishburnMatrix([[3]]).size()
            (3, 3)
        """
        return Integer(self._size_of(self._data))

    def rank(self) -> Integer:
        """
        Return the number of elements before this one in its parent.

        The rank of a matrix in linear algebra is ``to_matrix().rank()``, and that of a
        permutation among all permutations is ``to_permutation().rank()``.

        EXAMPLES::

            sage: M = FishburnMatrix([[2, 0], [0, 1]])
            sage: M.rank(), M.to_matrix().rank()
            (1, 2)
        """
        return self.parent().rank(self)

    @combinatorial_map(name="to ascent sequence")
    def to_ascent_sequence(self) -> Any:
        """
        Return the corresponding :class:`~sage_stoimenow.AscentSequence`.

        EXAMPLES::

            sage: StoimenowMatching("351624").to_ascent_sequence()
            [0, 1, 0]
        """
        from ..ascent_sequences import AscentSequence

        return AscentSequence(self)

    @combinatorial_map(name="to Stoimenow matching")
    def to_stoimenow_matching(self) -> Any:
        """
        Return the corresponding :class:`~sage_stoimenow.StoimenowMatching`.

        EXAMPLES::

            sage: AscentSequence([0, 1, 0]).to_stoimenow_matching()
            [(1, 3), (2, 5), (4, 6)]
        """
        from ..stoimenow_matchings import StoimenowMatching

        return StoimenowMatching(self)

    @combinatorial_map(name="to interval order")
    def to_interval_order(self) -> Any:
        """
        Return the corresponding :class:`~sage_stoimenow.IntervalOrder`.

        EXAMPLES::

            sage: AscentSequence([0, 1, 0]).to_interval_order()
            {[0, 0], [0, 1], [1, 1]}
        """
        from ..interval_orders import IntervalOrder

        return IntervalOrder(self)

    @combinatorial_map(name="to Fishburn permutation")
    def to_fishburn_permutation(self) -> Any:
        """
        Return the corresponding :class:`~sage_stoimenow.FishburnPermutation`.

        EXAMPLES::

            sage: AscentSequence("01122031").to_fishburn_permutation()
            [6, 1, 8, 3, 2, 5, 4, 7]
        """
        from ..fishburn_permutations import FishburnPermutation

        return FishburnPermutation(self)

    @combinatorial_map(name="to Fishburn matrix")
    def to_fishburn_matrix(self) -> Any:
        """
        Return the corresponding :class:`~sage_stoimenow.FishburnMatrix`.

        EXAMPLES::

            sage: AscentSequence([0, 1, 0]).to_fishburn_matrix()
            [1 1]
            [0 1]
        """
        from ..fishburn_matrices import FishburnMatrix

        return FishburnMatrix(self)

    def _poset_elements(self) -> list[Any]:
        return [Integer(k) for k in range(self.size())]

    @combinatorial_map(name="to poset")
    def to_poset(self) -> Any:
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

        limits.PAIRS.check(self.size())
        names = self._poset_elements()
        covers = intervals.covers(self._intervals())
        diagram = DiGraph(
            {name: [names[k] for k in above] for name, above in zip(names, covers)},
            format="dict_of_lists",
        )
        return FinitePoset(diagram, facade=True)


class WordElement(FishburnElement):
    """An element that is a sequence of integers, and equals their list and their tuple."""

    @classmethod
    def _read_unchecked(cls, data: Any, /) -> Word:
        return cls._read(data) if isinstance(data, str) else reading.integers(data, "integers")

    def _repr_(self) -> str:
        return repr(list(self._data))

    def _formula(self) -> str:
        return "(" + ", ".join(map(str, self._data)) + ")"

    def __len__(self) -> int:
        return len(self._data)

    def __iter__(self) -> Iterator[Integer]:
        return map(Integer, self._data)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [Integer(letter) for letter in self._data[index]]
        return Integer(self._data[index])

    def __eq__(self, other: Any) -> bool:
        # Sage's permutations, compositions and partitions equal whatever equals their list.
        if isinstance(other, list | tuple | CombinatorialObject):
            return self._data == tuple(other)
        return super().__eq__(other)

    __hash__ = FishburnElement.__hash__

    def count(self, value: Any) -> Integer:
        """
        Return how often ``value`` occurs.

        EXAMPLES::

            sage: AscentSequence("0101").count(1)
            2
        """
        return Integer(self._data.count(value))

    def index(self, value: Any) -> Integer:
        """
        Return the first index of ``value``, counting from 0.

        EXAMPLES::

            sage: FishburnPermutation("312").index(1)
            1
        """
        return Integer(self._data.index(value))


class IntervalsElement(FishburnElement):
    """An element that is stored as its sorted intervals."""

    _encode = staticmethod(codec.intervals_to_sequence)
    _decode = staticmethod(codec.sequence_to_intervals)

    @classmethod
    def _decode_block(cls, block: Array) -> Iterable[Intervals]:
        return zip(*map(listing.as_words, codec.block_to_intervals(block)))

    @staticmethod
    def _size_of(data: Intervals) -> int:
        return len(data[0])

    def _intervals(self) -> Intervals:
        return self._data

    def _reflected(self) -> Any:
        return self._family(self.size())._make(intervals.reflect(self._data))
