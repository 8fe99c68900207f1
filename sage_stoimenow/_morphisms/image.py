"""The image of a subfamily under a bijection."""

from collections.abc import Iterator
from operator import methodcaller

from sage.categories.morphism import Morphism
from sage.rings.integer import Integer
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation


class Image(UniqueRepresentation, Parent):
    """
    The images of the members of a subfamily, in the same order. They belong to the codomain.

    EXAMPLES::

        sage: S = (~bijections.Lambda(3)).image(AscentSequences(3, primitive=True))
        sage: S.list(), [3, 1, 2] in S, [3, 2, 1] in S
        ([[3, 1, 2], [1, 2, 3]], True, False)
    """

    def __init__(self, bijection: Morphism, subfamily: Parent) -> None:
        self._bijection, self._inverse, self._subfamily = bijection, ~bijection, subfamily
        super().__init__(facade=bijection.codomain(), category=subfamily._enumerated_category())

    def __reduce__(self) -> tuple[object, ...]:
        return methodcaller("image", self._subfamily), (self._bijection,)

    def _repr_(self) -> str:
        return f"Image of {self._subfamily} in {self._bijection.codomain()}"

    def _element_constructor_(self, data: object) -> Element:
        return self._bijection(self._subfamily(self._inverse(data)))

    def __contains__(self, data: object) -> bool:
        return data in self._bijection.codomain() and self._inverse(data) in self._subfamily

    def __iter__(self) -> Iterator[Element]:
        return map(self._bijection, self._subfamily)

    def __bool__(self) -> bool:
        return bool(self._subfamily)

    def __getitem__(self, index: object) -> Element | list[Element]:
        found = self._subfamily[index]
        return (
            [*map(self._bijection, found)] if isinstance(index, slice) else self._bijection(found)
        )

    def _an_element_(self) -> Element:
        return self._bijection(self._subfamily.an_element())

    def cardinality(self) -> Integer:
        """
        Return the number of elements.

        EXAMPLES::

            sage: (~bijections.Psi(20)).image(AscentSequences(20, avoiding="201")).cardinality()
            2312726369640
        """
        return self._subfamily.cardinality()

    def rank(self, element: object) -> Integer:
        """
        Return the number of elements before ``element``.

        EXAMPLES::

            sage: (~bijections.Lambda(3)).image(AscentSequences(3, primitive=True)).rank("123")
            1
        """
        return self._subfamily.rank(self._inverse(element))

    def unrank(self, rank: object) -> Element:
        """
        Return the element with the given rank.

        EXAMPLES::

            sage: (~bijections.Lambda(3)).image(AscentSequences(3, primitive=True)).unrank(1)
            [1, 2, 3]
        """
        return self._bijection(self._subfamily.unrank(rank))

    def random_element(self) -> Element:
        """
        Return a uniformly random element.

        EXAMPLES::

            sage: S = (~bijections.Lambda(20)).image(AscentSequences(20, avoiding="201"))
            sage: S.random_element().avoids("3412")
            True
        """
        return self._bijection(self._subfamily.random_element())

    def _list_from_iterator(self) -> list[Element]:
        # Sage's list() and tuple() come here, and so meet the subfamily's limit.
        self._list = [*map(self._bijection, self._subfamily.list())]
        return self._list[:]
