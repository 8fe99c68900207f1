"""
What a family is: its size and definition, its elements, and its maps to other families.

EXAMPLES:

The keywords become a definition, and that becomes a language of words::

    sage: F = FishburnMatrices(5, dimension=2)
    sage: F._definition.values, F._language.conditions[0].wanted  # that many ascents
    ((Value(name='dimension', value=2),), 1)
"""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import chain
from operator import attrgetter, methodcaller
from threading import RLock
from typing import Any, ClassVar, TypeVar, cast

import numpy as np
from sage.categories.category import Category
from sage.categories.enumerated_sets import EnumeratedSets
from sage.categories.sets_with_grading import SetsWithGrading
from sage.misc.sage_input import SageInputBuilder, SageInputExpression
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .._elements.element import EncodedElement, in_sage_integers
from .._elements.fishburn import FishburnElement
from .._enumeration.states.growth import ASCENT, Growth
from .._enumeration.word_sets import listing
from .._enumeration.word_sets.all_lengths import AllLengths
from .._enumeration.word_sets.language import Language
from .._enumeration.word_sets.word_set import WordSet
from .._input import patterns, reading
from .._input.grammar import Notation
from .._support import limits
from .._support.signatures import CallSignature, ClassSignature
from .._support.types import Array, Data, Word
from .definitions import Definition, ElementTest, Origin, Predicate, Value, read_values
from .morphisms import Bijection, Maps, bijection

F = TypeVar("F", bound="Membership")

_attach = Element.__init__
_making = RLock()  # Sage's cache of unique objects is not safe for threads
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_making.acquire, after_in_parent=_making.release, after_in_child=_making.release
    )
# What reading a foreign object may raise; a time-out or a lack of memory is none of these.
_UNREADABLE: tuple[type[Exception], ...] = TypeError, ValueError, NotImplementedError
_UNREADABLE += ArithmeticError, AttributeError, LookupError
_NOTHING = Definition()


class Membership(UniqueRepresentation, Parent):
    """The members of a family that have size ``n``, or any size, and meet a definition."""

    Element: ClassVar[type[Any]]
    _name: ClassVar[str]  # in the plural, as it starts a sentence
    _size_phrase: ClassVar[str] = "of size {}"
    _short_keywords: ClassVar[dict[str, str]] = {"primitive": "is_primitive"}

    __signature__ = ClassSignature()
    __call__ = CallSignature(Parent.__call__)

    def __init_subclass__(cls) -> None:
        if "Element" in vars(cls) and "_family" not in vars(cls.Element):
            cls.Element._family = cls

    @staticmethod
    def __classcall__(
        cls: type[F], n: object = None, *, avoiding: object = None, **conditions: object
    ) -> F:
        growth = cls._growth_from(conditions)
        size = None if n is None else reading.natural(n, "the size")
        return cls._unique(size, growth, cls._read_definition(avoiding, conditions))

    def __init__(self, n: object = None, **conditions: Any) -> None:
        """Families are unique: equal arguments give the same object."""
        self._class: Any = type(self)  # Sage is about to replace it by a subclass
        self._n = n = None if n is None else reading.natural(n, "the size")
        self._growth = self._growth_from(conditions)
        unnamed = conditions.pop("_unnamed", _NOTHING)
        avoiding = conditions.pop("avoiding", None)
        self._definition = definition = self._read_definition(avoiding, conditions) & unnamed
        self._language = self._translated()
        if n is None:
            self._all_lengths = AllLengths(self._language)
        elif definition.patterns:
            self._language.check_length(n)
        category = self._enumerated_category()
        home = definition.origin.home if definition.origin else None
        self._home = self if home is None else home  # the parent of the elements
        category = (category, SetsWithGrading()) if n is None else category
        super().__init__(category=category, facade=home)
        self.element_class  # noqa: B018  (made now, while the lock is held)

    @classmethod
    def _unique(cls: type[F], n: int | None, growth: Growth, definition: Definition) -> F:
        keywords = cls._keywords_for(growth, definition)
        if definition.predicates or definition.origin:  # these have no keywords
            keywords["_unnamed"] = replace(definition, values=(), patterns=())
        with _making:
            return UniqueRepresentation.__classcall__(cls, n, **keywords)

    @classmethod
    def _read_definition(cls, avoiding: object, conditions: dict[str, object]) -> Definition:
        if avoiding is None and not conditions:
            return _NOTHING
        values = read_values(cls.__name__, cls.Element, cls._short_keywords, conditions)
        if avoiding is None:
            return _NOTHING & Definition(tuple(values))
        notation = cls._pattern_notation()
        avoided = patterns.several(notation, avoiding)
        patterns.warn_of_lost_zeros(notation, avoiding)
        return _NOTHING & Definition(tuple(values), avoided)

    @classmethod
    def _pattern_notation(cls) -> Notation:
        if not hasattr(cls.Element, "_notation"):
            raise TypeError(f"{cls._name} have no patterns to avoid; interval orders do")
        return cls.Element._notation

    # What a family supplies.

    @classmethod
    def _growth_from(cls, keywords: dict[str, object]) -> Growth:
        """Return the growth law of the encoding words, taking its parameters from ``keywords``."""
        return ASCENT

    @classmethod
    def _parameters(cls, growth: Growth) -> dict[str, int]:
        """Return the keywords that :meth:`_growth_from` took."""
        return {}

    def _title(self) -> str:
        return self._name

    def _read(self, data: object, /) -> Data:
        """Return the ``_data`` for a user's input, after checking it."""
        raise NotImplementedError

    def _read_unchecked(self, data: object, /) -> Data:
        """Return the ``_data`` for input that the user vouches for."""
        return self._read(data)

    def _avoiding(self, language: Language, avoided: tuple[Any, ...], /) -> Language:
        """Return the words of ``language`` whose elements avoid the patterns."""
        raise NotImplementedError

    # The words behind the family.

    def _translated(self) -> Language:
        definition, kind = self._definition, self.Element
        if not definition:
            return Language(self._growth)
        union = self._class._unique(None, self._growth, _NOTHING)
        base = definition.origin.source._language if definition.origin else union._language
        to_test = definition.left_to_test(kind)
        carried = [value for value in definition.values if value not in to_test.values]
        if base.longest_pattern:  # the engine follows the patterns of one family only
            to_test = to_test.with_patterns(definition.patterns)
        elif definition.patterns:
            base = self._avoiding(base, definition.patterns)
        conditions = [value.condition(kind) for value in carried]
        followed = [predicate for predicate in definition.predicates if predicate.condition]
        conditions += [predicate.condition for predicate in followed]
        asked: list[Value | Predicate] = [*carried, *([] if self._n else followed)]
        empty = union._from_sequence(())
        test = ElementTest(union, to_test) if to_test else None
        has_empty_word = not any(part.objection(empty) for part in asked)
        return base.narrowed(tuple(filter(None, conditions)), test, has_empty_word)

    def _size(self, operation: str) -> int:
        if self._n is None:
            raise ValueError(
                f"{operation} needs a size, as in {self._class.__name__}(8); or use subset(8)"
            )
        return self._n

    def _all_sizes(self, operation: str) -> AllLengths:
        if self._n is not None:
            raise ValueError(f"{operation} needs a class of all sizes; leave out the {self._n}")
        return self._all_lengths

    def _word_set(self) -> WordSet:
        return self._language.of_length(self._size("this"))

    def _enumerated_category(self) -> Category:
        if self._n is not None or self._all_lengths.longest not in (None, np.inf):
            return EnumeratedSets().Finite()
        return (
            EnumeratedSets() if self._all_lengths.longest is None else EnumeratedSets().Infinite()
        )

    # Other parents of the same family.

    @classmethod
    def _union(cls: type[F], parameters: dict[str, object]) -> F:
        growth = cls._growth_from(parameters)
        if parameters:
            raise TypeError(f"{cls.Element.__name__}() has no keyword {min(parameters)!r}")
        return _whole(cast(Hashable, cls), None, growth)

    def _whole(self: F, n: int | None) -> F:
        return _whole(self._class, n, self._growth)

    def _narrowed(self: F, n: int | None, more: Definition = _NOTHING) -> F:
        return self._class._unique(n, self._growth, self._definition & more)

    def _avoiders(self: F, avoided: Iterable[patterns.Pattern]) -> F:
        return self._narrowed(self._n, _NOTHING.with_patterns(avoided))

    def _image(self, source: Membership, domain: Membership) -> Membership:
        """Return the image in this parent of a part of the ``domain`` of a bijection."""
        origin = Origin(source, self, domain)
        return self._class._unique(source._n, self._growth, Definition(origin=origin))

    def _without_predicates(self: F) -> F:
        if not self._definition.predicates:
            return self
        return self._class._unique(self._n, self._growth, replace(self._definition, predicates=()))

    def _is_like(self, other: object) -> bool:
        """Return whether ``other`` is a parent with the same kind of elements."""
        if not isinstance(other, Membership):
            return False
        return other.Element._family is self.Element._family and other._growth == self._growth

    # Names and pickles.

    @classmethod
    def _keywords_for(cls, growth: Growth, definition: Definition) -> dict[str, object]:
        if definition is _NOTHING:
            return {**cls._parameters(growth)}
        return {**cls._parameters(growth), **definition.keywords(cls._short_keywords)}

    def _keywords(self) -> dict[str, object]:
        return self._keywords_for(self._growth, self._definition)

    def __reduce__(self) -> tuple[object, ...]:
        return self._reduced(Predicate.to_store)

    def _reduce_captured(self) -> tuple[object, ...]:
        """Return ``__reduce__`` for a pickler that takes functions along, as they were captured."""
        return self._reduced(attrgetter("given"))

    def _reduced(self, stored: Callable[[Predicate], object]) -> tuple[object, ...]:
        if self._definition.predicates:
            *earlier, last = self._definition.predicates
            definition = replace(self._definition, predicates=tuple(earlier))
            rest = self._class._unique(self._n, self._growth, definition)
            return methodcaller("filter", stored(last)), (rest,)
        keywords = self._keywords()
        if origin := self._definition.origin:
            image = origin.home._image(origin.source, origin.domain)
            if self is not image:
                return methodcaller("subset", self._n, **keywords), (image,)
            return methodcaller("image", origin.source), (origin.bijection(),)
        constructor = partial(self._class, **keywords) if keywords else self._class
        return constructor, () if self._n is None else (self._n,)

    def _sage_input_(self, builder: SageInputBuilder, coerced: object) -> SageInputExpression:
        if self._definition.predicates:
            raise ValueError(f"cannot write the predicate of {self} as input")
        keywords = {key: in_sage_integers(value) for key, value in self._keywords().items()}
        if origin := self._definition.origin:
            name = builder(origin.bijection()).image(origin.source).subset
        else:
            name = builder.import_name(self._class.__module__.split(".")[0], self._class.__name__)
        return name(*([] if self._n is None else [in_sage_integers(self._n)]), **keywords)

    def _repr_(self) -> str:
        origin = self._definition.origin
        words = [f"Image of {origin.source} in {origin.home}" if origin else self._title()]
        if self._n is not None and (not origin or origin.source._n is None):
            words.append(self._size_phrase.format(self._n, s="" if self._n == 1 else "s"))
        return " ".join(words + self._definition.phrases())

    # Elements.

    def _make(self, data: Data) -> EncodedElement:
        """Return the element with the given ``_data``, unchecked."""
        kind = self._home.element_class
        element = kind.__new__(kind)
        _attach(element, self._home)
        element._data = data
        return element

    def _from_sequence(self, x: Word) -> EncodedElement:
        return self._make(self.Element._decode(x))

    def _decoded(self, block: Array) -> Iterable[Data]:
        if block.dtype == np.int8:
            return self.Element._decode_block(block)
        return map(self.Element._decode, listing.as_words(block))

    def _from_blocks(self, blocks: Iterable[Array]) -> Iterator[EncodedElement]:
        """Yield each row's element. Iteration spends its time here, so ``_make`` is inlined."""
        home = self._home
        kind = home.element_class
        new = kind.__new__
        for data in chain.from_iterable(map(self._decoded, blocks)):
            element = new(kind)
            _attach(element, home)
            element._data = data
            yield element

    def _content(self, data: object, check: bool = True) -> Data:
        """Return the ``_data`` for any accepted input."""
        if isinstance(data, EncodedElement):
            if self._is_like(data.parent()):
                return data._data
            if isinstance(data, FishburnElement) and issubclass(self.Element, FishburnElement):
                return self.Element._converted(data)
            if not self.Element._shares_letters_with(data):
                raise TypeError(f"there is no conversion from {data.parent()} to {self}")
            data = data._data
        content = self._read(data) if check else self._read_unchecked(data)
        limits.ELEMENT.check(self.Element._size_of(content))
        return content

    def _sized_element(self, data: object, check: bool) -> EncodedElement:
        """Return the element for ``data``, in the whole family of its own size."""
        content = self._content(data, check)
        return self._whole(self.Element._size_of(content))._make(content)

    def _objection(self, element: EncodedElement) -> str | None:
        if self._n is not None and self.Element._size_of(element._data) != self._n:
            return f"its size is {element.size()}, not {self._n}"
        return self._definition.objection(element) if self._definition else None

    def _element_constructor_(self, data: object, check: bool = True) -> EncodedElement:
        element = self._make(self._content(data, check))
        if check and (cause := self._objection(element)):
            raise ValueError(f"{reading.show(element)} is not in {self}: {cause}")
        return element

    def _needs_bijection(self, data: object) -> bool:
        is_foreign = isinstance(data, EncodedElement) and not self._is_like(data.parent())
        return is_foreign and not self.Element._shares_letters_with(data)

    def _member(self, data: object) -> EncodedElement:
        """Return ``data`` as an element, but apply no bijection to it."""
        if isinstance(data, EncodedElement):
            if data.parent() is self:
                return data
            if self._needs_bijection(data):
                raise TypeError(
                    f"{reading.show(data)} belongs to {data.parent()}, not to {self}; "
                    "convert it first"
                )
        return self._element_constructor_(data)

    def __contains__(self, data: object) -> bool:
        if isinstance(data, EncodedElement) and data.parent() is self:
            return True
        try:
            element = None if self._needs_bijection(data) else self._make(self._content(data))
        except limits.Refusal as error:
            # A limit on the size of the input may show that the size is wrong.
            if self._n is None or self._n > error.limit.most or error.limit is limits.DIGITS:
                raise
            return False
        except _UNREADABLE:
            return False
        return element is not None and self._objection(element) is None

    # Maps.

    def _Hom_(self, codomain: Parent, category: Category) -> Maps:
        if not isinstance(codomain, Membership):
            raise TypeError("Sage's own homset serves")
        return Maps(self, codomain, category)

    def _coerce_map_from_(self, other: Parent) -> bool:
        has_my_size = self._is_like(other) and self._n in (None, other._n)
        return has_my_size and other._definition.implies(self._definition)

    def _obstacle(self, other: Membership) -> str | None:
        """Return why there is no bijection between this parent and another, or ``None``."""
        for family in other, self:
            if family._definition:
                return f"{family} is a subfamily; the bijections join whole families"
            if not issubclass(family.Element, FishburnElement) and not self._is_like(other):
                return f"{family} are no Fishburn family, and in bijection with no other here"
        return None if self._n == other._n else f"the sizes differ: {other} and {self}"

    def _bijection_from(self, other: object) -> Bijection | None:
        if other is self or (isinstance(other, Membership) and not self._obstacle(other)):
            return bijection(other, self)
        return None

    _convert_map_from_ = _bijection_from


@lru_cache(maxsize=64)
def _whole(kind: Any, n: int | None, growth: Growth) -> Any:
    """Return a whole family, faster than its constructor does."""
    return kind._unique(n, growth, _NOTHING)
