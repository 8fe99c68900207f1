r"""
Inversion sequences.

An inversion sequence has `0 \leq e_i < i` for `i = 1, \ldots, n`, so there are `n!` of length `n`.

EXAMPLES::

    sage: InversionSequences(3).list()
    [[0, 0, 0], [0, 0, 1], [0, 0, 2], [0, 1, 0], [0, 1, 1], [0, 1, 2]]
"""

from dataclasses import replace

from sage.combinat.permutation import Permutation

from ._elements import permutation_codes
from ._elements.element import EncodedElement
from ._elements.partitions import PartitionWord
from ._enumeration.automata.blueprints import Offer
from ._enumeration.automata.by_row import ByRow
from ._enumeration.states.growth import INVERSION, Growth
from ._enumeration.word_sets.language import Language
from ._input import reading
from ._input.patterns import Pattern
from ._parents.family import WordFamily
from ._support.types import Word

__all__ = ["InversionSequence", "InversionSequences"]


class InversionSequence(PartitionWord):
    r"""
    A sequence `e_1 \ldots e_n` with `0 \leq e_i < i`.

    INPUT:

    - ``data`` -- the letters, as a collection, as text or as a word of another family

    EXAMPLES::

        sage: InversionSequence("0021")
        [0, 0, 2, 1]
        sage: InversionSequence([0, 0, 3, 1])
        Traceback (most recent call last):
        ...
        ValueError: the letter at position 3 must be between 0 and 2, not 3
    """

    def to_permutation(self, code: str = "lehmer_cocode") -> Permutation:
        r"""
        Return the permutation `\pi` that has this sequence as its code.

        INPUT:

        - ``code`` -- one of these names, which are Sage's:

          - ``'lehmer_cocode'`` (default) -- `e_i` counts the `j < i` with `\pi_j > \pi_i`.
            Papers on inversion sequences call this map `\Theta`.
          - ``'lehmer_code'``, ``'inversion_vector'`` or ``'major_code'`` -- `e_n \ldots e_1` is
            what the permutation's method ``to_lehmer_code()``, and so on, returns

        EXAMPLES::

            sage: e = InversionSequence("0021")
            sage: e.to_permutation(), e.to_permutation().to_lehmer_cocode()
            ([2, 4, 1, 3], [0, 0, 2, 1])
            sage: e.to_permutation("major_code").major_index() == sum(e)
            True
        """
        return permutation_codes.named(code).decode(self._data)


class InversionSequences(WordFamily):
    r"""
    The inversion sequences of length ``n`` in lexicographic order, or those of all lengths.

    See :arxiv:`1510.05434` and :arxiv:`1609.08106`.

    INPUT:

    - ``n``, ``avoiding`` and other conditions -- as for :class:`AscentSequences`

    Wherever a pattern can stand, so can a triple of relations `(\rho_1, \rho_2, \rho_3)`.
    It forbids `i < j < k` with `e_i \rho_1 e_j`, `e_j \rho_2 e_k` and `e_i \rho_3 e_k`,
    where ``-`` always holds.

    EXAMPLES::

        sage: InversionSequences(avoiding="102").counts(7)
        [1, 1, 2, 6, 22, 89, 381, 1694]
        sage: InversionSequences(avoiding="(>, <, -)")
        Inversion sequences avoiding [1, 0, 1], [1, 0, 2], [2, 0, 1]
    """

    Element = InversionSequence
    _name = "Inversion sequences"

    @classmethod
    def _growth_from(cls, keywords: dict[str, object]) -> Growth:
        return INVERSION

    def _avoiding(self, language: Language, avoided: tuple[Pattern, ...]) -> Language:
        is_classical = all(isinstance(pattern, tuple) for pattern in avoided)
        offers = (Offer(ByRow, (avoided,)),) if is_classical else ()
        return replace(super()._avoiding(language, avoided), offers=offers)

    def _read(self, data: object) -> Word:
        if isinstance(data, Permutation) and len(data):
            raise TypeError(
                "several codes take a permutation to an inversion sequence; "
                "use InversionSequences().from_permutation(p, code)"
            )
        return super()._read(data)

    def from_permutation(self, p: object, code: str = "lehmer_cocode") -> EncodedElement:
        """
        Return the code of a permutation; this undoes :meth:`InversionSequence.to_permutation`.

        EXAMPLES::

            sage: InversionSequences().from_permutation([2, 4, 1, 3])
            [0, 0, 2, 1]
            sage: InversionSequences(4).from_permutation([4, 1, 2, 3], "lehmer_code")
            [0, 0, 0, 3]
        """
        values = reading.with_text(reading.permutation, p)
        return self._member(permutation_codes.named(code).encode(Permutation(list(values))))
