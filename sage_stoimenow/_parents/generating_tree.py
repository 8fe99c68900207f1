"""
The succession rules of a class, as a paper prints them.

EXAMPLES::

    sage: AscentSequences(avoiding="010, 011").generating_tree(3)
    Succession rules, letter by letter:
    () -> (0)
    (0) -> (0) (01)
    (01) -> (01)
    The rules are complete.
"""

from functools import partial

from .._elements.fishburn import FishburnElement
from .._elements.words import WordElement
from .._enumeration.automata.automaton import State
from .._enumeration.automata.spelling import BY_LETTER, ORDERS
from .._enumeration.discovery import finite_states
from .._enumeration.discovery.found_rule import FoundRule
from .._enumeration.proving.prover import Goal, scales
from .._enumeration.proving.resumable import Resumable
from .._enumeration.rules.guide import Path
from .._input import reading
from .._pictures import state_text
from .._support import limits, ram
from .membership import Membership
from .results import storage
from .results.state_tree import GeneratingTree
from .results.succession_rule import SuccessionRule

_GOALS: dict[object, Goal] = {"letter": Goal.OWN_RULE, "value": Goal.ROW_RULE}


class GeneratingTrees(Membership):
    """The method of a class that lists its succession rules."""

    def _prefix_name(self, order: str, path: Path) -> str:
        word = ORDERS[order].prefix(path)
        is_encoded = word and order == BY_LETTER and issubclass(self.Element, WordElement)
        return ORDERS[order].name(self.Element._decode(word) if is_encoded else word)

    def _first_states(self, depth: int) -> FoundRule:
        """Return the states up to some depth, or all of them if they run out."""
        language = self._language
        if found := language.prover.finite_rule():
            return found

        def gives_up(state: State, length: int, steps: int) -> bool:
            limits.PROOF.check(steps)
            return length > depth

        limits.MERGED.check(self._growth.height(depth))
        automaton = finite_states.explorable(language)[0]
        explore = partial(finite_states.explore, automaton, language.has_empty_word, gives_up)
        explored = Resumable("steps in listing the first states", explore).run()
        assert explored is not None
        return explored[0]

    def _by_prefixes(self, depth: int) -> GeneratingTree:
        """Return the rules of the states whose shortest prefixes have at most so many letters."""
        guide = self._first_states(depth).guide
        rule, paths = guide.rule, [path for _, path in guide.examples() if len(path) <= depth + 1]
        names = [
            ("[%s]" if state.ending is None else "(%s)") % self._prefix_name(guide.order, path)
            for path, state in zip(paths, rule.states)
        ]
        shown = (k for k, path in enumerate(paths) if len(path) <= depth)
        rules = [(names[k], [names[b.child] for b in rule.states[k].branches]) for k in shown]
        return GeneratingTree(guide.order, rules)

    def _published(self, found: FoundRule) -> SuccessionRule:
        """Return a rule as users see it, with its examples, its guide and its meaning."""
        guide, portraits, wording = found
        name = partial(self._prefix_name, guide.order)
        examples = [(name(path), guide.image(x.node)) for x, path in guide.examples() if path]
        if portraits and wording:
            meaning = state_text.by_portraits(guide, portraits, wording)
            is_own = self._title().lower().startswith(wording.subject.lower())
            if issubclass(self.Element, FishburnElement) and not is_own:
                meaning = f"All this is said of the {wording.subject} of a member. {meaning}"
        else:
            meaning = state_text.by_examples(guide, name)
        family = self.Element._family._union({**self._parameters(self._growth)})
        known = examples, (family, storage.plain_guide(guide), meaning)
        return SuccessionRule(guide.order, *storage.plain_rule(guide.rule), known, storage.FORMAT)

    def _with_labels(self, goal: Goal) -> SuccessionRule:
        """Return the rule that meets a goal, or refuse."""
        prover = self._language.prover
        for scale in scales() if prover.may_have_rows or goal is not Goal.ROW_RULE else [1]:
            if proof := prover.prove(goal, scale):
                return self._published(proof.found)
        raise ValueError(
            f"no succession rule{' by value' * (goal is Goal.ROW_RULE)} was found for {self}: "
            f"{prover.objection(scale, goal)}; generating_tree(depth) lists the first states"
        )

    def generating_tree(
        self, depth: object = None, by: object = None
    ) -> SuccessionRule | GeneratingTree:
        """
        Return the succession rule of the class, with as many labels as it needs. It is a theorem.

        If no rule is found within a few seconds, this is refused; see :ref:`labels` for the
        classes that are covered.

        Inversion sequences with classical patterns can also be filled :ref:`by decreasing value
        <by-value>`. That is tried if there is no other rule. ``by="value"`` asks for it, and
        ``by="letter"`` for a rule that goes letter by letter.

        With a ``depth``, return instead the states that have a prefix of at most so many letters.
        Prefixes are in one state if the engine sees that they can go on in the same ways. Where it
        finds finitely many states, those with the same subtree are merged, and those that lead to
        no member are dropped.

        The prefix of a permutation is the permutation of its smallest values, and that of a matrix
        is the start of its ascent sequence. Under patterns, a matching or an order grows arc by
        arc, and a prefix such as ``abab`` names the arc at each point.

        EXAMPLES::

            sage: AscentSequences(avoiding="021").generating_tree()
            Theorem. Letter by letter, from the root A:
            A -> B(1)
            B(k) -> B(k), C(1), C(2), ..., C(k)
            C(k) -> B(k + 1), C(k), C(1), C(2), ..., C(k)
            For example, 010 is B(2); 0101 is C(2).
            sage: InversionSequences(avoiding="110").generating_tree(by="value")
            Theorem. By decreasing value, each row leftwards, from the root A(0, 0):
            A(p, q) -> A(p + q + 1, 0) [+1]; A(i, p - i - 1) for i = 0..p - 1 if q = 0
            A move marked [+1] goes down a row, and adds 1 to the size. The others fill a position.
            The members are the nodes A(0, 0).
            For example, __0___ is A(2, 3).
            sage: AscentSequences(avoiding="000").generating_tree()
            Traceback (most recent call last):
            ...
            ValueError: no succession rule was found for Ascent sequences avoiding [0, 0, 0]: the
            labels kept coming, past 6 in one state; generating_tree(depth) lists the first states

        Without labels, each further depth brings one new state::

            sage: AscentSequences(avoiding="021").generating_tree(3)
            Succession rules, letter by letter:
            () -> (0)
            (0) -> (0) (01)
            (01) -> (010) (01)^2
            (010) -> (010) (0101) (01)
            The rules are not complete: 1 state has none.
        """
        with ram.Guard():
            self._all_sizes("generating_tree()")
            deepest = None if depth is None else reading.natural(depth, "the depth")
            if not self._language.counts_quickly:
                raise ValueError(
                    f"the members of {self} are tested one by one, so it has no states; "
                    "generating_tree() needs patterns, carried statistics or a carried_condition"
                )
            if not (by is None or (isinstance(by, str) and by in _GOALS)):
                raise ValueError(f"by must be 'letter' or 'value', not {reading.show(by)}")
            if deepest is None:
                tree: SuccessionRule | GeneratingTree = self._with_labels(_GOALS.get(by, Goal.RULE))
            elif by == "value":
                raise ValueError("a depth lists no states by value; leave out one of the two")
            else:
                tree = self._by_prefixes(deepest)
            if by == "letter" and tree._order != BY_LETTER:
                raise ValueError(f"the rule of {self} goes {tree._order}; leave out by='letter'")
            return tree
