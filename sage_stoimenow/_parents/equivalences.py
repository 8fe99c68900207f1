"""
Prove that two classes are equally many, and give a bijection where their rules are isomorphic.

Each of the ``REASONS`` takes two classes, and returns the theorem or ``None``.

EXAMPLES::

    sage: from sage_stoimenow._parents.equivalences import REASONS
    sage: C, D = InversionSequences(avoiding="011, 201"), InversionSequences(avoiding="011, 210")
    sage: [reason(C, D) is not None for reason in REASONS]
    [False, False, False, True]
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from .._enumeration.discovery.found_rule import FoundRule
from .._enumeration.equivalence import map_search
from .._enumeration.equivalence.map_verifier import Link
from .._enumeration.proving.prover import Goal
from .._input import reading
from .._support import limits, ram
from .guessing import longer_counts
from .membership import Membership
from .morphisms import Invertible
from .results import storage
from .results.formulas import Theorem
from .results.wilf_equivalence import WilfEquivalence
from .rule_bijection import DUALITY, RuleBijection

_GLANCE = 10_000, 9  # the work and the greatest size of the comparison that comes first
_FAR = 250  # the size up to which a formula is first compared


@ram.cache(1024)
def formula(C: Equivalences) -> Theorem | None:
    """Return the proved function of a class. It is kept longer than the class's prover."""
    return C._theorem((), None, Goal.FUNCTION)[0]


@ram.cache(1024)
def _rule(C: Equivalences, goal: Goal) -> FoundRule | None:
    prover, proof = C._prover(()), None
    with limits.unless_refused():
        proof = prover and prover.prove(goal)
    return proof.found if proof else None


def _linked(C: Any, D: Any, combines: bool) -> tuple[list[FoundRule], bool, Link] | None:
    """
    Return a rule of each class, whether their link goes from the second to the first, and the link.

    The order of the classes does not decide which way is tried first. So if they change places, the
    bijection becomes its inverse.
    """
    for goal in Goal.OWN_RULE, Goal.ROW_RULE:
        if (mine := _rule(C, goal)) and (theirs := _rule(D, goal)):
            for is_reversed in sorted([False, True], reverse=repr(C) < repr(D)):
                rules = (theirs.rule, mine.rule) if is_reversed else (mine.rule, theirs.rule)
                if link := map_search.search(*rules, combines):
                    return [mine, theirs], is_reversed, link
    return None


def _by_definitions(C: Equivalences, D: Equivalences) -> WilfEquivalence | None:
    is_plain = C._has_words_of(D) or C._is_dual_of(D)
    return WilfEquivalence((C, D), (), None, storage.FORMAT) if is_plain else None


def _by_functions(C: Equivalences, D: Equivalences) -> WilfEquivalence | None:
    if formula(C) is None or formula(C) != formula(D):
        return None
    return WilfEquivalence((C, D), (formula(C), formula(D)), None, storage.FORMAT)


def _by_rules(C: Equivalences, D: Equivalences, combines: bool) -> WilfEquivalence | None:
    if (linked := _linked(C, D, combines)) is None:
        return None
    (mine, theirs), is_reversed, link = linked
    trees = C._published(mine), D._published(theirs)
    return WilfEquivalence((C, D), trees, (is_reversed, storage.plain_link(link)), storage.FORMAT)


REASONS: list[Callable[..., WilfEquivalence | None]] = [_by_definitions, _by_functions]
REASONS += partial(_by_rules, combines=False), partial(_by_rules, combines=True)


def _far_counts(C: Equivalences, size: int) -> list[int]:
    """Return the counts up to a size by a formula, or else as many as ``guess`` would use."""
    if theorem := formula(C):
        return theorem.counts(size)
    evidence, _ = C._evidence((), C._theorem((), None, Goal.FUNCTION)[1], units=1, horizon=0)
    return max((counts for counts, _ in evidence), key=len)


def _agreed(C: Equivalences, D: Equivalences, mine: list[int], theirs: list[int]) -> int:
    """Return the last size in two lists of counts, or refuse if they differ."""
    for n, (a, b) in enumerate(zip(mine, theirs)):
        if a != b:
            raise ValueError(
                f"{C} and {D} are not equally many: they first differ at size {n}, "
                f"with {reading.show(a)} and {reading.show(b)} members"
            )
    return min(len(mine), len(theirs)) - 1


def _glance_at(C: Equivalences, D: Equivalences) -> None:
    """Refuse two classes whose first counts differ, before any search."""
    passes = (longer_counts(X._language, *_GLANCE) for X in (C, D))
    for (mine, _), (theirs, _) in zip(*passes):
        _agreed(C, D, mine, theirs)


def _as_class(other: object, operation: str) -> Equivalences:
    if not isinstance(other, Equivalences):
        raise TypeError(f"{operation} needs another class, not {reading.show(other)}")
    return other


class Equivalences(Membership):
    """The methods that compare the counts of two classes."""

    def _has_words_of(self, other: Equivalences) -> bool:
        """Return whether the definitions show that the members have the same sequences."""
        is_same = self._is_plainly_within(other) and other._is_plainly_within(self)
        return is_same or self._language == other._language

    def _is_dual_of(self, other: Equivalences) -> bool:
        """Return whether these are matchings or orders, which avoid the duals of those patterns."""
        dual = getattr(self.Element, "_dual_pattern", None)
        if dual is None or not self._is_like(other):
            return False
        whole, avoided = self._whole(None), self._definition.patterns
        has_only_patterns = self is whole._avoiders(avoided)
        return has_only_patterns and whole._avoiders(map(dual, avoided))._has_words_of(other)

    def wilf_equivalence(self, other: object) -> WilfEquivalence:
        """
        Return the theorem that this class and another are equally many at every size.

        Its reason is one of these, and its ``proof()`` has the details; see :ref:`maps`.

        - The definitions allow the same sequences, as those of all Fishburn families do.
        - They are matchings or orders that avoid the mirror images of each other's patterns.
        - The classes have the same proved :meth:`generating_function`.
        - Their succession rules are isomorphic. Then there is a :meth:`bijection` too.
        - A linear map takes the nodes of one rule to sums of nodes of the other.

        The classes may be of different families. If they differ, or no proof is found, this is
        refused.

        EXAMPLES::

            sage: A = AscentSequences
            sage: A(avoiding="100, 210").wilf_equivalence(A(avoiding="110, 210"))
            Theorem: ... are equally many at every size. A linear map links their rules.
            sage: A(avoiding="101").wilf_equivalence(FishburnPermutations(avoiding="231"))
            Theorem: ... Both have F(z) = (1 - sqrt(1 - 4*z))/(2*z).
            sage: A(avoiding="201").wilf_equivalence(A(avoiding="210"))
            Traceback (most recent call last):
            ...
            ValueError: ... are not equally many: they first differ at size 6, with 201 and 202
            members
        """
        with ram.Guard():
            D = _as_class(other, "wilf_equivalence()")
            for C in self, D:
                C._all_sizes("wilf_equivalence()")
            _glance_at(self, D)
            if theorem := next(filter(None, (reason(self, D) for reason in REASONS)), None):
                return theorem
            f, g, size = formula(self), formula(D), _FAR
            while f and g and f.counts(size) == g.counts(size):  # they do differ somewhere
                size *= 2
            reached = _agreed(self, D, _far_counts(self, size), _far_counts(D, size))
            raise ValueError(
                f"no proof was found that {self} and {D} are equally many; they agree up to size "
                f"{reached}, which is no proof"
            )

    def bijection(self, other: object) -> Invertible:
        """
        Return a bijection to a class whose succession rule is isomorphic, as a Sage morphism.

        It follows the path of a member in one tree, and replays it in the other. Where several
        children have the same subtree, they are matched in order. So it keeps the size, and
        ``D.bijection(C)`` is its inverse. Two classes of one size are taken too. Classes with the
        same sequences need no rule, and nor do mirror images.

        It is refused where only the counts are known to agree. A refusal does not prove that the
        trees differ.

        EXAMPLES::

            sage: I = InversionSequences
            sage: f = I(avoiding="201").bijection(I(avoiding="210")); f
            Bijection from Inversion sequences avoiding [2, 0, 1] to Inversion sequences avoiding
            [2, 1, 0], by their rule
            sage: f("00210"), (~f)("00201")
            ([0, 0, 2, 0, 1], [0, 0, 2, 1, 0])
            sage: I(avoiding="011, 201").bijection(I(avoiding="011, 210"))
            Traceback (most recent call last):
            ...
            ValueError: only the counts of ... are known to agree: no isomorphism of their rules was
            found; wilf_equivalence() has the proof
        """
        with ram.Guard():
            D = _as_class(other, "bijection()")
            if self._n != D._n:
                raise ValueError(f"the sizes differ: {self} and {D}")
            first, second = (C._class._unique(None, C._growth, C._definition) for C in (self, D))
            if first._has_words_of(second):
                return D._bijection_from(self) or RuleBijection(self, D, (), storage.FORMAT)
            if first._is_dual_of(second):
                return RuleBijection(self, D, [DUALITY], storage.FORMAT)
            _glance_at(first, second)
            if linked := _linked(first, second, combines=False):
                rules, is_reversed, link = linked
                way = -1 if is_reversed else 1
                guides = tuple(storage.plain_tree(found.guide) for found in rules[::way])
                step = (guides, storage.plain_link(link)), way
                return RuleBijection(self, D, [step], storage.FORMAT)
            first.wilf_equivalence(second)  # which may refuse
            raise ValueError(
                f"only the counts of {self} and {D} are known to agree: no isomorphism of their "
                "rules was found; wilf_equivalence() has the proof"
            )
