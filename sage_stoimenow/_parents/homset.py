"""
The set of maps from one family to another.

EXAMPLES::

    sage: Hom(FishburnPermutations(3), AscentSequences(3)).natural_map()("312")
    [0, 1, 0]
"""

from sage.categories.homset import Homset
from sage.categories.map import Map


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
