"""
The theorem that two classes are equally many at every size.

EXAMPLES::

    sage: AscentSequences(avoiding="001").wilf_equivalence(AscentSequences(avoiding="012"))
    Theorem: Ascent sequences avoiding [0, 0, 1] and Ascent sequences avoiding [0, 1, 2] are equally
    many at every size. Both have F(z) = (1 - z)/(1 - 2*z).
"""

from collections.abc import Sequence
from typing import Any

from ..._enumeration.equivalence import isomorphisms, map_verifier
from ..._pictures import proof_text
from ..._support.limits import require
from ..._support.signatures import PlainClass, PlainData, exported
from . import storage

_BY_DEFINITIONS = (
    "By their definitions, the members of both classes are encoded by the same sequences. A "
    "pattern adds nothing if it contains another. A word starts with its least letter. So neither "
    "does a pattern that starts higher, and contains another once that letter is put before it."
)

_BY_DUALITY = (
    "The mirror image is an involution on the whole family. An element contains a pattern just if "
    "its mirror image contains that of the pattern. So it takes either class onto the other."
)


@exported
class WilfEquivalence(PlainData, metaclass=PlainClass):
    """
    A proved Wilf equivalence, which prints with its reason. See :ref:`maps` for the reasons.

    EXAMPLES::

        sage: I = InversionSequences
        sage: I(avoiding="201").wilf_equivalence(I(avoiding="210"))
        Theorem: Inversion sequences avoiding [2, 0, 1] and Inversion sequences avoiding [2, 1, 0]
        are equally many at every size. Their rules are isomorphic.
    """

    def __init__(
        self, classes: Sequence[Any], grounds: Sequence[Any], link: Any, format: int
    ) -> None:
        """
        Keep two classes, and for each a theorem, a rule or nothing.

        Rules come with whether the link goes from the second to the first, and with that link.
        """
        self._data = tuple(classes), tuple(grounds), link, storage.check_format(format)

    def __reduce__(self) -> tuple[Any, ...]:
        return WilfEquivalence, self._data

    def _linked(self) -> tuple[Any, Any, map_verifier.Link]:
        """Return the classes and their rules in the direction of the link, and the link."""
        classes, trees, (is_reversed, link), _ = self._data
        way = -1 if is_reversed else 1
        return classes[::way], trees[::way], storage.read_link(*link)

    def _reason(self) -> str:
        (C, D), grounds, link, _ = self._data
        if link:
            _, (first, second), found = self._linked()
            is_same = isomorphisms.is_isomorphism(first._rule, second._rule, found)
            return "Their rules are isomorphic" if is_same else "A linear map links their rules"
        if grounds:
            return f"Both have {grounds[0]._stated()}"
        how = "allow the same sequences" if C._has_words_of(D) else "are dual"
        return f"Their definitions {how}"

    def _repr_(self) -> str:
        first, second = self._data[0]
        return f"Theorem: {first} and {second} are equally many at every size.\n{self._reason()}."

    def _paragraphs(self) -> list[str]:
        """Return the proof, after checking it once more."""
        classes, grounds, link, _ = self._data
        if link:
            classes, trees, found = self._linked()
            rules = [tree._rule for tree in trees]
            shown = zip(("first", "second"), classes, map(repr, trees))
            heads = [x.replace("Theorem. ", f"The {k} rule, of {C}.\n", 1) for k, C, x in shown]
            bounds = map_verifier.check(rules[0], rules[1], found)
            return heads + proof_text.by_link(rules, found, bounds)
        (C, D), claim = classes, "the proof is not one of this statement"
        if grounds:
            require(grounds[0] == grounds[1], claim)
            return [f"For {X}:\n{theorem.proof()}" for X, theorem in zip(classes, grounds)]
        require(C._has_words_of(D) or C._is_dual_of(D), claim)
        return [proof_text.wrapped(_BY_DEFINITIONS if C._has_words_of(D) else _BY_DUALITY)]

    def proof(self) -> str:
        """
        Return the proof as text, after checking it once more.

        It starts from the succession rules, which are proved as :ref:`labels` explains.

        EXAMPLES::

            sage: I = InversionSequences
            sage: I(avoiding="011, 210").wilf_equivalence(I(avoiding="011, 201")).proof()
            Theorem: ... A linear map links their rules.
            ...
            The map M, from the first rule to the second, whose states have primes.
            A(p, q) -> A'(p, q), for q >= 1
            B(p, q) -> 2*A'(p, q) - A'(p + 1, q), for q >= 1
            ...
        """
        return proof_text.Paragraphs("\n\n".join([repr(self), *self._paragraphs()]))
