"""What the finite parents and the graded unions have in common."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from threading import RLock
from typing import Any, ClassVar

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.infinite_enumerated_sets import InfiniteEnumeratedSets
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .._elements.element import FishburnElement, in_sage_integers
from .._enumeration.tree import UNRESTRICTED, Restriction
from .._input import reading
from .._morphisms.bijection import bijection
from .._morphisms.homset import Maps
from .._support import limits
from .._support.signatures import CallSignature, ClassSignature
from .._support.types import Word

_attach = Element.__init__
_making = RLock()  # Sage's cache of unique objects is not safe for threads
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_making.acquire, after_in_parent=_making.release, after_in_child=_making.release
    )
# What reading a foreign object may raise; a time-out or a lack of memory is none of these.
_UNREADABLE = (
    TypeError,
    ValueError,
    ArithmeticError,
    AttributeError,
    LookupError,
    NotImplementedError,
)


class RankError(ValueError, IndexError):
    """A rank beyond the last element."""


class Family(UniqueRepresentation, Parent):
    """A family. Calling a subclass gives its finite or its graded implementation."""

    Element: ClassVar[Any]
    _name: ClassVar[str]  # in the plural, as it starts a sentence
    _size_phrase: ClassVar[str] = "of size {}"
    _pattern_tree: ClassVar[Any] = None  # the Tree of avoiders, if there are patterns
    _implementations: ClassVar[dict[bool, Any]]

    _n: int | None = None
    _is_whole = True  # neither restricted nor avoiding anything
    __signature__ = ClassSignature()
    __call__ = CallSignature(Parent.__call__)

    def __init_subclass__(cls) -> None:
        if "Element" in vars(cls):
            cls.Element._family = cls
            cls._implementations = {}

    @staticmethod
    def __classcall__(cls: Any, n: Any = None, *, avoiding: Any = None, **unknown: object) -> Any:
        cls._refuse(unknown)
        return cls._parent_for(n, UNRESTRICTED, avoiding)

    def __init__(self, category: Any = None) -> None:
        """Families are unique: equal arguments give the same object."""
        super().__init__(category=category)
        self.element_class  # noqa: B018  (made now, while the lock is held)

    @classmethod
    def _refuse(cls, unknown: dict[str, object]) -> None:
        for keyword in unknown:
            raise TypeError(f"{cls.__name__}() has no keyword {keyword!r}")

    @classmethod
    def _parent_for(cls, n: Any, restriction: Restriction, avoiding: Any) -> Any:
        patterns: tuple[Word, ...] = ()
        if avoiding is not None:
            if cls._pattern_tree is None:
                raise TypeError(f"{cls._name} have no patterns to avoid")
            patterns = cls.Element._read_patterns(avoiding)
        if n is not None:
            key = (reading.natural(n, "the size"), restriction, patterns)
            with _making:
                return UniqueRepresentation.__classcall__(cls._implementation(True), *key)
        if patterns or restriction != UNRESTRICTED:
            raise ValueError(f"a subfamily needs a size, as in {cls.__name__}(5, ...)")
        with _making:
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

    def _element_constructor_(self, data: Any, check: bool = True) -> Any:
        element = self._make(self.Element._content(data, check))
        if check:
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
        except _UNREADABLE as error:
            limit = limits.behind(error)
            # Every limit on input is on its size, so it may show that the size is wrong.
            if limit is not None and (self._n is None or self._n > limit):
                raise
            return False
        return True

    def __bool__(self) -> bool:
        return self._is_whole or not self.is_empty()

    def _conditions(self) -> dict[str, Any]:
        return {}

    def _sage_input_(self, builder: Any, coerced: object) -> Any:
        name = builder.import_name("sage_stoimenow", self.Element._family.__name__)
        conditions = {key: in_sage_integers(value) for key, value in self._conditions().items()}
        return name(*([] if self._n is None else [in_sage_integers(self._n)]), **conditions)

    def _enumerated_category(self) -> Any:
        return InfiniteEnumeratedSets() if self._n is None else FiniteEnumeratedSets()

    def _Hom_(self, codomain: Any, category: Any) -> Maps:
        if not isinstance(codomain, Family):
            raise TypeError("Sage's own homset serves")
        return Maps(self, codomain, category)

    def _coerce_map_from_(self, other: Any) -> bool:
        return (
            isinstance(other, self.Element._family)
            and self._is_whole
            and self._n in (None, other._n)
        )

    def _bijection_from(self, other: Any) -> Any:
        whole = isinstance(other, Family) and self._is_whole and other._is_whole
        return bijection(other, self) if other is self or (whole and self._n == other._n) else None

    _convert_map_from_ = _bijection_from
