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
from ..._pictures.documents import Block, Environment
from ..._support import ram
from ..._support.limits import require
from ..._support.signatures import PlainClass, PlainData, exported
from . import storage
from .scripts.checks import Claim
from .written_proof import ARGUED_IN_WORDS, OTHER_STATEMENT, Argument, WrittenProof, written

_BY_DEFINITIONS = "The two definitions allow the same sequences."
_BY_ENCODINGS = (
    " For the members of each Fishburn family are encoded by ascent sequences; see "
    "Bousquet-Mélou, Claesson, Dukes and Kitaev, arXiv:0806.0666, and Claesson, Dukes and Kitaev, "
    "arXiv:0910.1619. A Fishburn matrix stands for the interval order whose intervals it counts."
)
_BY_PATTERNS = (
    " A pattern adds nothing if it contains another. Nor does one that starts above its least "
    "letter, if it contains another whenever a least letter is put before it. For a sequence "
    "starts with its least letter."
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

    def _steps(self) -> tuple[list[Block], list[Claim]]:
        """Return the steps of the proof, checked once more, and what a script can check of them."""
        (C, D), theorems, link, _ = self._data
        title = f"The {C._in_words()} and the {D._in_words()}"
        if link:
            classes, trees, found = self._linked()
            rules, subjects = [tree._rule for tree in trees], [X._subject() for X in classes]
            steps = proof_text.by_link(rules, found, map_verifier.check(rules[0], rules[1], found))
            lemmas = [tree._lemma(subject.name) for tree, subject in zip(trees, subjects)]
            claim = {
                "title": title,
                "check": "check_link",
                "definitions": tuple(subject.definition for subject in subjects),
                "rules": tuple(tree._plain() for tree in trees),
                "link": link[1],
            }
            opening = "We link the classes' rules, the first and the second below, by a linear map."
            return [opening, *lemmas, proof_text.why_rules_hold(rules), *steps], [claim]
        if theorems:
            require(theorems[0] == theorems[1], OTHER_STATEMENT)
            return ["They have the same generating function, by the theorems on each."], []
        require(C._has_words_of(D) or C._is_dual_of(D), OTHER_STATEMENT)
        definitions = C._subject().definition, D._subject().definition
        claim = {"title": title, "check": "check_classes", "definitions": definitions}
        claim["left out"] = ARGUED_IN_WORDS
        reason = _BY_DUALITY
        if C._has_words_of(D):
            is_encoded = not C._is_like(D) or C._definition.origin != D._definition.origin
            has_others = not is_encoded and C._definition.patterns != D._definition.patterns
            reason = _BY_DEFINITIONS + _BY_ENCODINGS * is_encoded + _BY_PATTERNS * has_others
        return [reason], [claim] if all(definitions) else []

    def _argument(self) -> Argument:
        """Return the theorem and its proof, without the theorems that this uses."""
        subjects, (steps, claims) = [C._subject() for C in self._data[0]], self._steps()
        notes = " ".join(dict.fromkeys(subject.note for subject in subjects if subject.note))
        statement = "These two classes are equally many at every size:"
        statement += "".join(f"\n  the {subject.name}" for subject in subjects) + f"\n{notes}"
        blocks: list[Block] = [Environment("theorem", [statement.rstrip()])]
        return Argument([*blocks, Environment("proof", steps)], claims)

    def _used(self) -> list[tuple[Any, storage.Subject]]:
        """Return the theorems on generating functions that the proof uses, with their subjects."""
        classes, theorems, link, _ = self._data
        return [] if link else [(f, C._subject()) for f, C in zip(theorems, classes)]

    def proof(self) -> WrittenProof:
        """
        Return the theorem with its proof, after checking that once more.

        It is text, which ``latex`` typesets for a paper. Its :meth:`~WrittenProof.script` checks it
        without the package.

        EXAMPLES::

            sage: I = InversionSequences
            sage: I(avoiding="011, 210").wilf_equivalence(I(avoiding="011, 201")).proof()
            Theorem. These two classes are equally many at every size:
              the inversion sequences avoiding 011, 210
              the inversion sequences avoiding 011, 201
            ...
            The map. ...
                A(p, q) -> A'(p, q) for q >= 1
                B(p, q) -> 2*A'(p, q) - A'(p + 1, q) for q >= 1
            ...
        """
        with ram.Guard():
            return written([self._argument(), *(f._argument(of) for f, of in self._used())])
