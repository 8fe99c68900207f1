"""What the finite parents and the graded unions have in common."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, ClassVar

from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .._elements.element import FishburnElement
from .._enumeration.tree import UNRESTRICTED, Restriction
from .._input import reading
from .._morphisms.bijection import bijection
from .._support.types import Word

_attach = Element.__init__


class Family(UniqueRepresentation, Parent):
    """A family. Calling a subclass gives its finite or its graded implementation."""

    Element: ClassVar[Any]
    _name: ClassVar[str]  # in the plural, as it starts a sentence
    _size_phrase: ClassVar[str] = "of size {}"
    _pattern_tree: ClassVar[Any] = None  # the Tree of avoiders, if there are patterns
    _implementations: ClassVar[dict[bool, Any]]

    _n: int | None = None
    _is_whole = True  # neither restricted nor avoiding anything

    def __init_subclass__(cls) -> None:
        if "Element" in vars(cls):
            cls.Element._family = cls
            cls._implementations = {}

    @staticmethod
    def __classcall__(cls: Any, n: Any = None, *, avoiding: Any = None) -> Any:
        return cls._parent_for(n, UNRESTRICTED, avoiding)

    @classmethod
    def _parent_for(cls, n: Any, restriction: Restriction, avoiding: Any) -> Any:
        patterns: tuple[Word, ...] = ()
        if avoiding is not None:
            if cls._pattern_tree is None:
                raise TypeError(f"{cls._name} have no patterns to avoid")
            patterns = cls.Element._read_patterns(avoiding)
        if n is not None:
            key = (reading.natural(n, "the size"), restriction, patterns)
            return UniqueRepresentation.__classcall__(cls._implementation(True), *key)
        if patterns or restriction != UNRESTRICTED:
            raise ValueError(f"a subfamily needs a size, as in {cls.__name__}(5, ...)")
        return UniqueRepresentation.__classcall__(cls._implementation(False))

    @classmethod
    def _implementation(cls, finite: bool) -> Any:
        if finite not in cls._implementations:
            from .finite import FiniteFamily
            from .graded import GradedFamily

            family = cls.Element._family
            made = type(family)(
                family.__name__ + ("_n" if finite else "_all"),
                (FiniteFamily if finite else GradedFamily, family),
                {"__doc__": family.__doc__, "__module__": family.__module__},
            )
            cls._implementations.setdefault(finite, made)
        return cls._implementations[finite]

    def _make(self, data: Any) -> Any:
        """Return the element with the given ``_data``, unchecked."""
        element = self.element_class.__new__(self.element_class)
        _attach(element, self)
        element._data = data
        return element

    def _make_all(self, contents: Iterable[Any]) -> Iterator[Any]:
        """Yield ``_make`` of each; iteration spends its time here, so the call is inlined."""
        kind = self.element_class
        new = kind.__new__
        for data in contents:
            element = new(kind)
            _attach(element, self)
            element._data = data
            yield element

    def _from_sequence(self, x: Word) -> Any:
        return self._make(self.Element._decode(x))

    def _check(self, element: Any) -> None:
        """Raise ``ValueError`` if an element of the family lies outside this parent."""

    def _element_constructor_(self, data: Any) -> Any:
        element = self._make(self.Element._content(data))
        self._check(element)
        return element

    def _member(self, data: Any) -> Any:
        """Return ``data`` as an element, but apply no bijection to it."""
        if isinstance(data, FishburnElement):
            if data.parent() is self:
                return data
            if data._family is not self.Element._family:
                raise TypeError(
                    f"{reading.show(data)} belongs to {data.parent()}, not to {self}; "
                    "convert it first"
                )
        return self._element_constructor_(data)

    def __contains__(self, data: Any) -> bool:
        try:
            self._member(data)
        except Exception:  # whatever a foreign object raises, it is no member
            return False
        return True

    def _coerce_map_from_(self, other: Any) -> bool:
        return (
            isinstance(other, self.Element._family)
            and self._is_whole
            and self._n in (None, other._n)
        )

    def _convert_map_from_(self, other: Any) -> Any:
        if isinstance(other, Family) and self._is_whole and other._is_whole and self._n == other._n:
            return bijection(other, self)
        return None
