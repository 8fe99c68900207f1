"""
The elements of every family.

An element stores plain data, from which its family can find the word that encodes it. That word
gives its rank, and the corresponding elements of other families.

EXAMPLES::

    sage: m = StoimenowMatching("351624")
    sage: m._data, m._sequence(), m.rank()
    ((3, 5, 1, 6, 2, 4), (0, 1, 0), 2)
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import lru_cache
from typing import Any, ClassVar, TypeVar

from sage.misc.sage_input import SageInputBuilder, SageInputExpression
from sage.rings.integer import Integer
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.typeset.ascii_art import AsciiArt
from sage.typeset.unicode_art import UnicodeArt

from .._bijections.conversions import Layout
from .._enumeration.word_sets import listing
from .._input import reading
from .._pictures.display import Drawable
from .._support import limits
from .._support.signatures import ClassSignature, ElementClass
from .._support.types import Array, Data, Word

E = TypeVar("E", bound="EncodedElement")


def in_sage_integers(data: object) -> object:
    """Return plain data as a user would type it at the prompt."""
    if isinstance(data, dict):
        return {tuple(map(Integer, key)): Integer(value) for key, value in data.items()}
    if isinstance(data, tuple | list):
        return [in_sage_integers(entry) for entry in data]
    return Integer(data) if type(data) is int else data


@lru_cache(maxsize=64)
def _names_after(conversion: str, family: Parent) -> frozenset[str]:
    """Return the attributes of what a conversion to one of Sage's own objects gives."""
    return frozenset(dir(getattr(family(1).first(), conversion)()))


class EncodedElement(Drawable, Element, metaclass=ElementClass):
    """An immutable object that a word encodes.

    A family supplies ``_encode``, ``_decode`` and its pictures. ``_data`` is canonical,
    hashable and made of Python integers.
    """

    _data: Data
    _family: ClassVar[Parent]  # the class of its parents
    _layout: ClassVar[Layout | None] = None  # that of its rows in ``arrays()``
    _in_sage: ClassVar[tuple[str, ...]] = ()  # the conversions to Sage's own objects
    _other_rank: ClassVar[str | None] = None  # what else "rank" could mean as a statistic
    _axes: ClassVar[tuple[str, str]]  # what a heat map has across and upwards
    __signature__ = ClassSignature()

    @staticmethod
    def __classcall__(cls: type[E], data: object, check: bool = True, **parameters: object) -> E:
        return cls._family._union(parameters)._sized_element(data, check)

    def __init__(self, parent: Parent) -> None:
        """Elements come from calling their class or their family; ``check=False`` trusts them."""
        Element.__init__(self, parent)

    @staticmethod
    def _encode(data: Any, /) -> Word:
        """Return the word that encodes ``data``."""
        raise NotImplementedError

    @staticmethod
    def _decode(x: Word, /) -> Data:
        """Return the ``_data`` that the word ``x`` encodes."""
        raise NotImplementedError

    @classmethod
    def _converted(cls, other: EncodedElement) -> Data:
        """Return the ``_data`` with the same word as another element; two kinds may share it."""
        return (
            other._data if other._encode is cls._encode else cls._decode(other._encode(other._data))
        )

    @classmethod
    def _decode_block(cls, block: Array) -> Iterable[Data]:
        """Return ``_decode`` of each row; the letters are small."""
        if cls._layout is None:
            return map(cls._decode, listing.as_words(block))
        return listing.as_words(cls._layout.rows(block))

    @staticmethod
    def _size_of(data: Any, /) -> int:
        return len(data)

    @classmethod
    def _shares_letters_with(cls, other: object) -> bool:
        """Return whether an element of another family counts as the list of its entries."""
        return False

    def _plain(self) -> object:
        """Return what a pickle stores. Every later release must read it."""
        return self._data

    def _row(self) -> Word:
        """Return the element's row in ``arrays()``."""
        return self._data

    def _points(self) -> Array:
        """Return where the entries lie in a heat map, as a row for each axis."""
        raise NotImplementedError

    def _sequence(self) -> Word:
        return self._encode(self._data)

    def _parts(self) -> list[Hashable]:
        """Return the names of the letters, arcs or intervals."""
        return list(map(Integer, range(self.size())))

    def _sibling(self: E, data: Data) -> E:
        """Return another element of the same family."""
        return self.parent()._whole(self._size_of(data))._make(data)

    def _require_nonempty(self, what: str) -> None:
        if not self:
            raise ValueError(f"an element of size 0 has no {what}")

    def __reduce__(self) -> tuple[Parent, tuple[object]]:
        return self.parent()._without_predicates(), (self._plain(),)

    def __copy__(self) -> EncodedElement:
        return self

    def _sage_input_(self, builder: SageInputBuilder, coerced: object) -> SageInputExpression:
        data, parent = builder(in_sage_integers(self._plain())), self.__reduce__()[0]
        if not parent._keywords() and parent is self._family(self.size()):
            return builder.import_name("sage_stoimenow", self._family.Element.__name__)(data)
        return builder(parent)(data)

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

    def _is_sibling(self, other: object) -> bool:
        return isinstance(other, EncodedElement) and (
            other._family is self._family or self._shares_letters_with(other)
        )

    def __eq__(self, other: Any) -> bool:
        return self._is_sibling(other) and self._data == other._data

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __lt__(self, other: EncodedElement) -> bool:
        if not self._is_sibling(other):
            raise TypeError(f"cannot order {reading.show(self)} and {reading.show(other)}")
        x, y = self._sequence(), other._sequence()
        return (len(x), x) < (len(y), y)

    def __le__(self, other: EncodedElement) -> bool:
        return self < other or self == other

    def __gt__(self, other: EncodedElement) -> bool:
        return not self <= other

    def __ge__(self, other: EncodedElement) -> bool:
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
