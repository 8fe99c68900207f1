"""The bijection between two families, as a Sage morphism."""

from __future__ import annotations

from typing import Any

from sage.categories.homset import Hom
from sage.categories.morphism import Morphism
from sage.categories.sets_cat import Sets
from sage.structure.richcmp import op_EQ, op_NE

_NAMES = {
    ("StoimenowMatchings", "AscentSequences"): "Psi'",
    ("StoimenowMatchings", "IntervalOrders"): "Omega",
    ("IntervalOrders", "AscentSequences"): "Psi",
    ("FishburnPermutations", "AscentSequences"): "Lambda",
}


def bijection(domain: Any, codomain: Any) -> Any:
    """Return a new bijection; Sage weakens the ones it registers, so none is shared."""
    homset = Hom(domain, codomain, Sets())
    return homset.__make_element_class__(Bijection)(homset)


class Bijection(Morphism):
    """
    The bijection between two families that keeps the ascent sequence.

    There is one for each domain and codomain, so a composite is again one of them.

    EXAMPLES::

        sage: f = bijections.Psi(3) * bijections.Omega(3); f
        Psi' morphism:
          From: Stoimenow matchings with 3 arcs
          To:   Ascent sequences of length 3
        sage: f("351624")
        [0, 1, 0]
    """

    def __call__(self, element: Any) -> Any:
        # Sage's own would hide why the input is bad, and would convert from other families.
        return self._call_(self.domain()._member(element))

    def _call_(self, element: Any) -> Any:
        codomain = self.codomain()
        return codomain._make(codomain.Element._content(element))

    def _repr_type(self) -> str:
        ends = self.domain().Element._family.__name__, self.codomain().Element._family.__name__
        if ends[0] == ends[1]:
            return "Identity"
        if ends[::-1] in _NAMES:
            return "Inverse " + _NAMES[ends[::-1]]
        return _NAMES.get(ends, "Bijective")

    def _composition_(self, right: Any, homset: Any) -> Any:
        if isinstance(right, Bijection):
            return bijection(right.domain(), self.codomain())
        return super()._composition_(right, homset)

    def _richcmp_(self, other: Any, op: int) -> Any:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        # Sage compares only within one homset, which holds one bijection.
        same = isinstance(other, Bijection) or (self.is_identity() and other.is_identity())
        return same == (op == op_EQ)

    def __hash__(self) -> int:
        return hash((self.domain(), self.codomain()))

    def __copy__(self) -> Any:
        return bijection(self.domain(), self.codomain())

    def __reduce__(self) -> tuple[Any, ...]:
        from ..bijections import between

        return between, (self.domain(), self.codomain())

    def __invert__(self) -> Any:
        return bijection(self.codomain(), self.domain())

    def inverse(self) -> Any:
        """
        Return the inverse bijection, which is also ``~f``.

        EXAMPLES::

            sage: bijections.PsiPrime(3).inverse()([0, 1, 0])
            [(1, 3), (2, 5), (4, 6)]
        """
        return ~self

    def section(self) -> Any:
        """
        Return the inverse bijection, under the name that Sage's maps use.

        EXAMPLES::

            sage: f = bijections.Lambda(4)
            sage: f.section() == ~f
            True
        """
        return ~self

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
        Return whether the domain is the codomain.

        EXAMPLES::

            sage: f = bijections.PsiPrime()
            sage: f.is_identity(), (~f * f).is_identity()
            (False, True)
        """
        return self.domain() is self.codomain()
