"""
The bijection between two families, as a Sage morphism.

Every family is encoded by ascent sequences. So one class serves all pairs: encode, then decode.

EXAMPLES::

    sage: from sage_stoimenow._parents.morphisms import bijection
    sage: bijection(StoimenowMatchings(3), FishburnPermutations(3))("351624")
    [3, 1, 2]

Sage finds it in the set of maps between the two::

    sage: Hom(FishburnPermutations(3), AscentSequences(3)).natural_map()("312")
    [0, 1, 0]
"""

from __future__ import annotations

from operator import methodcaller
from typing import Any

from sage.categories.homset import Hom, Homset
from sage.categories.map import Map
from sage.categories.morphism import IdentityMorphism, Morphism
from sage.misc.sage_input import SageInputBuilder, SageInputExpression
from sage.sets.set import Set
from sage.structure.element import Element
from sage.structure.parent import Parent

from .._input import reading
from .._support import limits, registry
from .._support.notices import track

NAMES: dict[tuple[type, type], str] = {}  # of the maps between two families; the catalogue fills it


def bijection(domain: Parent, codomain: Parent) -> Bijection:
    """Return a new bijection; Sage weakens the ones it registers, so none is shared."""
    homset = Hom(domain, codomain)
    return homset.__make_element_class__(Bijection)(homset)


class Invertible(Morphism):
    """What all bijections share. A subclass supplies ``_call_``, ``~`` and ``_image_of``."""

    _steps: tuple[Any, ...] = ()  # that change the sequence of a member

    def __call__(self, element: Element) -> Element:
        # Sage's own would hide why the input is bad, and would convert from other families.
        domain = self.domain()
        if not isinstance(element, Element) or element.parent() is not domain:
            element = domain._member(element)
        return self._call_(element)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Map):
            return False
        if other.domain() is not self.domain() or other.codomain() is not self.codomain():
            return False
        steps = other._steps if isinstance(other, Invertible) else ()
        if isinstance(other, Invertible | IdentityMorphism) and self._steps == steps:
            return True
        for count, element in enumerate(track(self.domain(), "elements compared"), 1):
            limits.COMPARED.check(count)
            if self(element) != other(element):
                return False
        return True

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((self.domain(), self.codomain()))

    def inverse(self) -> Invertible:
        """
        Return the inverse bijection, which is also ``~f``.

        EXAMPLES::

            sage: bijections.PsiPrime(3).inverse()([0, 1, 0])
            [(1, 3), (2, 5), (4, 6)]
        """
        return ~self

    def section(self) -> Invertible:
        """
        Return the inverse bijection, under the name that Sage's maps use.

        EXAMPLES::

            sage: f = bijections.Lambda(4)
            sage: f.section() == ~f
            True
        """
        return ~self

    def image(self, domain_subset: object = None) -> Parent:
        """
        Return the image of the domain, of a subfamily, or of a collection of elements.

        Between whole families, the image of a subfamily is a family like any other. Its elements
        belong to the codomain.

        EXAMPLES::

            sage: f = bijections.Lambda(4)
            sage: f.image()
            Ascent sequences of length 4
            sage: f.image(FishburnPermutations(4, avoiding="21")).list()
            [[0, 1, 2, 3]]
            sage: bijections.Lambda().image(FishburnPermutations(avoiding="3412")).counts(7)
            [1, 1, 2, 5, 15, 52, 201, 843]
            sage: f.image(["4321"])
            {[0, 0, 0, 0]}
        """
        if domain_subset is None or domain_subset is self.domain():
            return self.codomain()
        if hasattr(domain_subset, "_enumerated_category"):
            if not self.domain().has_coerce_map_from(domain_subset):
                raise ValueError(f"{domain_subset} is not a subset of {self.domain()}")
            return self._image_of(domain_subset)
        if isinstance(domain_subset, Element) and domain_subset in self.domain():
            raise TypeError(
                f"expected a set of elements; for the one {domain_subset}, call the map"
            )
        elements = reading.items(domain_subset, "a set of elements", ordered=False)
        return Set([self(element) for element in elements])

    def pushforward(self, domain_subset: object) -> Parent:
        """
        Return the :meth:`image` of a subset, under the name that Sage's maps use.

        EXAMPLES::

            sage: bijections.Lambda(2).pushforward(["21"])
            {[0, 0]}
        """
        return self.image(domain_subset)

    def is_injective(self) -> bool:
        """
        Return ``True``.

        EXAMPLES::

            sage: bijections.Omega(4).is_injective()
            True
        """
        return True

    def is_surjective(self) -> bool:
        """
        Return ``True``.

        EXAMPLES::

            sage: bijections.Omega(4).is_surjective()
            True
        """
        return True

    def is_identity(self) -> bool:
        """
        Return whether the domain is the codomain, and all steps cancel.

        EXAMPLES::

            sage: f = bijections.PsiPrime()
            sage: f.is_identity(), (~f * f).is_identity()
            (False, True)
        """
        return self.domain() is self.codomain() and not self._steps


class Bijection(Invertible):
    """
    The bijection between two families that keeps the ascent sequence.

    There is one for each domain and codomain, so a composite is again one of them.
    ``f == g`` compares any other map ``g`` with it element by element.

    EXAMPLES::

        sage: f = bijections.Psi(3) * bijections.Omega(3); f
        Psi' morphism:
          From: Stoimenow matchings with 3 arcs
          To:   Ascent sequences of length 3
        sage: f("351624")
        [0, 1, 0]
    """

    def _call_(self, element: Element) -> Element:
        codomain = self.codomain()
        return codomain._make(codomain.Element._converted(element))

    def _call_with_args(
        self,
        element: Element,
        arguments: tuple[object, ...] = (),
        keywords: dict[str, object] | None = None,
    ) -> Element:
        return self.codomain()._element_constructor_(element, *arguments, **keywords or {})

    def _repr_type(self) -> str:
        ends = self.domain().Element._family, self.codomain().Element._family
        if ends[0] == ends[1]:
            return "Identity"
        if ends[::-1] in NAMES:
            return "Inverse " + NAMES[ends[::-1]]
        return NAMES.get(ends, "Bijective")

    def __mul__(self, right: Map) -> Map:
        is_by_rule = isinstance(right, Invertible) and not isinstance(right, Bijection)
        return right._then(self) if is_by_rule else super().__mul__(right)

    def _composition_(self, right: Map, homset: Parent) -> Map:
        if right.codomain() is not self.domain():  # Sage's post_compose does not check this
            raise TypeError(f"cannot compose: {right.codomain()} is not {self.domain()}")
        if isinstance(right, Bijection | IdentityMorphism):
            return bijection(right.domain(), self.codomain())
        return right if self.is_identity() else super()._composition_(right, homset)

    def _sage_input_(self, builder: SageInputBuilder, coerced: object) -> SageInputExpression:
        between = builder.import_name("sage_stoimenow", "bijections").between
        return between(self.domain(), self.codomain())

    def __copy__(self) -> Bijection:
        return bijection(self.domain(), self.codomain())

    def __reduce__(self) -> tuple[object, ...]:
        if self.is_identity():
            return methodcaller("hom", self.domain()), (self.domain(),)
        return registry.lookup("between"), (self.domain(), self.codomain())

    def __invert__(self) -> Bijection:
        return bijection(self.codomain(), self.domain())

    def _image_of(self, part: Parent) -> Parent:
        return self.codomain()._image(part, self.domain())


class Maps(Homset):
    """
    The maps between two families, in any category.

    EXAMPLES::

        sage: H = Hom(StoimenowMatchings(3), AscentSequences(3))
        sage: bijections.PsiPrime(3) in H, H.natural_map() == bijections.PsiPrime(3)
        (True, True)
    """

    def __contains__(self, f: object) -> bool:
        # Sage compares parents, which differ with the category and are dropped from the
        # maps that it registers.
        return isinstance(f, Map) and (f.domain(), f.codomain()) == (self.domain(), self.codomain())

    def _an_element_(self) -> Map:
        return self.natural_map()

    def natural_map(self) -> Map:
        """
        Return the bijection if there is one, and otherwise the inclusion.

        EXAMPLES::

            sage: Hom(AscentSequences(3), AscentSequences()).natural_map()("010").parent()
            Ascent sequences
        """
        return self.codomain()._bijection_from(self.domain()) or super().natural_map()

    def identity(self) -> Map:
        """
        Return the identity, if the domain is the codomain.

        EXAMPLES::

            sage: f = bijections.PsiPrime(3)
            sage: End(StoimenowMatchings(3)).identity() == ~f * f
            True
        """
        if not self.is_endomorphism_set():
            raise TypeError(f"there is no identity from {self.domain()} to {self.codomain()}")
        return self.natural_map()
