r"""
Succession rules, in the sense of West's generating trees and of the ECO method.

A *node* is a state with a natural number for each of its *labels*. The *production* of a state
gives the children of its nodes, in *branches*. A branch takes a constant from each label, and
shares out the rest in every way among some *targets*. A target is a label of the child, which also
gets a constant; or it is ``LOST``. A finite rule is just one whose states have no labels.

EXAMPLES:

In `(k) \to (1), (2), \ldots, (k + 1)`, one share of `k` goes to the child and one is lost::

    sage: from sage_stoimenow._enumeration.rules.rule import Branch, LOST, Production, Rule
    sage: branch = Branch(child=0, takes=(0,), targets=((0, LOST),), gives=(1,))
    sage: catalan = Rule(root=(0, (0,)), states=(Production(1, (), (branch,)),))
    sage: catalan.children((0, (2,)))
    [(0, (1,)), (0, (2,)), (0, (3,))]

REFERENCES:

- J. West, Generating trees and the Catalan and Schröder numbers, Discrete Math. 146 (1995).
- E. Barcucci, A. Del Lungo, E. Pergola and R. Pinzani, ECO: a methodology for the enumeration of
  combinatorial objects, J. Differ. Equations Appl. 5 (1999).
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, product
from math import comb, prod
from typing import NamedTuple, TypeVar

from ..._support.limits import require
from ..._support.types import Word

T = TypeVar("T")
LOST = -1  # as an index, it is the last place of a list, where what is lost can be put
Node = tuple[int, Word]  # a state and its labels
Divisors = tuple[tuple[int, int], ...]  # pairs of targets


def compositions(total: int, parts: int) -> Iterator[Word]:
    """
    Yield the tuples of so many natural numbers with a given sum.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.rules.rule import compositions
        sage: list(compositions(2, 2)), list(compositions(0, 0)), list(compositions(-1, 1))
        ([(0, 2), (1, 1), (2, 0)], [()], [])
    """
    if parts > 1:
        for first in range(total + 1):
            yield from ((first, *rest) for rest in compositions(total - first, parts - 1))
    elif total == 0 or (parts and total > 0):
        yield (total,) * parts


def _changed(items: tuple[T, ...], index: int, item: T) -> tuple[T, ...]:
    """Return a tuple with one item replaced."""
    return (*items[:index], item, *items[index + 1 :])


class Branch(NamedTuple):
    """
    Some children in one state. A label with no target must equal what is taken from it.

    EXAMPLES:

    This one says that `(k)` has the child `(5)` if `k = 1`::

        sage: from sage_stoimenow._enumeration.rules.rule import Branch
        sage: branch = Branch(child=0, takes=(1,), targets=((),), gives=(5,))
        sage: [branch.children((k,)) for k in range(3)]
        [[], [(0, (5,))], []]
    """

    child: int
    takes: Word  # from each label of the parent
    targets: tuple[Word, ...]  # of each label of the parent; a rule has them in decreasing order
    gives: Word  # to each label of the child
    added: Word = ()  # to each statistic that the rule follows

    @staticmethod
    def identity(child: int, labels: int) -> Branch:
        """
        Return the branch to one child with the same labels.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.rules.rule import Branch
            sage: Branch.identity(7, labels=2).children((3, 4))
            [(7, (3, 4))]
        """
        return Branch(child, (0,) * labels, tuple((k,) for k in range(labels)), (0,) * labels)

    def shares(self, labels: Word) -> Iterator[tuple[Word, ...]]:
        """
        Yield the ways to share out each of the parent's labels.

        EXAMPLES:

        Once 1 is taken from the label 3, there is 2 left for two targets::

            sage: from sage_stoimenow._enumeration.rules.rule import Branch, LOST
            sage: list(Branch(0, (1,), ((0, LOST),), (0,)).shares((3,)))
            [((0, 2),), ((1, 1),), ((2, 0),)]
        """
        triples = zip(labels, self.takes, self.targets)
        return product(*(compositions(label - taken, len(to)) for label, taken, to in triples))

    def size(self, labels: Word) -> int:
        """
        Return the number of children, without listing them.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.rules.rule import Branch, LOST
            sage: Branch(0, (0,), ((0, LOST, LOST),), (0,)).size((1000,)) == binomial(1002, 2)
            True
        """
        rests = [label - taken for label, taken in zip(labels, self.takes)]
        pairs = zip(rests, map(len, self.targets))
        return prod(comb(n + k - 1, n) if k and n >= 0 else n == 0 for n, k in pairs)

    def node(self, shares: tuple[Word, ...]) -> Node:
        """
        Return the child that gets some shares.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.rules.rule import Branch, LOST
            sage: Branch(0, (0,), ((1, 0, LOST),), (10, 20)).node(((1, 2, 3),))
            (0, (12, 21))
        """
        labels = [*self.gives, 0]
        for target, share in zip(chain(*self.targets), chain(*shares)):
            labels[target] += share
        return self.child, tuple(labels[:LOST])

    def children(self, labels: Word) -> list[Node]:
        """Return the children, with repeats. The class has an example."""
        return list(map(self.node, self.shares(labels)))

    def image(self, labels: Word) -> Node:
        """
        Return the only child, if this branch takes nothing and has one target for each label.

        EXAMPLES:

        Such a branch is a map of nodes. This one takes `(p, q)` to `(p + q + 1)`::

            sage: from sage_stoimenow._enumeration.rules.rule import Branch
            sage: Branch(0, (0, 0), ((0,), (0,)), (1,)).image((3, 4))
            (0, (8,))
        """
        return self.node(tuple((label,) for label in labels))

    def into(self, image: Branch, sorts: bool = True) -> Branch:
        """
        Return the branch whose children are the images of these. Its targets are mostly sorted.

        EXAMPLES:

        Take `(p, q)` to `(p + q + 1)` after sharing `k` between `p` and `q`::

            sage: from sage_stoimenow._enumeration.rules.rule import Branch
            sage: image = Branch(0, (0, 0), ((0,), (0,)), (1,))
            sage: Branch(5, (0,), ((1, 0),), (0, 0)).into(image).children((2,))
            [(0, (3,)), (0, (3,)), (0, (3,))]
        """
        if not self.gives and not self.takes:  # the same, but quicker for a long finite rule
            return Branch(image.child, (), (), image.gives, self.added)
        targets = [*(to for (to,) in image.targets), LOST]
        moved = ([targets[k] for k in to] for to in self.targets)
        moved = (sorted(to, reverse=True) if sorts else to for to in moved)
        child, gives = image.image(self.gives)
        return Branch(child, self.takes, tuple(map(tuple, moved)), gives, self.added)

    def extensions(self) -> Iterator[tuple[Branch, Branch]]:
        """
        Yield the ways to lengthen this branch at one end: the new children, and the longer branch.

        **Lemma.** The longer branch has the children of this one together with the new ones.
        For it takes 1 less from a label, and gives 1 less to one of that label's targets. Where
        that target's share is positive, the child is an old one. Where it is 0, the child is new.

        EXAMPLES:

        The children `(1), ..., (k)` can be lengthened by `(0)`, or by `(k + 1)`::

            sage: from sage_stoimenow._enumeration.rules.rule import Branch, LOST
            sage: for new, longer in Branch(0, (1,), ((0, LOST),), (1,)).extensions():
            ....:     print(new.children((2,)), longer.children((2,)))
            [(0, (0,))] [(0, (0,)), (0, (1,)), (0, (2,))]
            [(0, (3,))] [(0, (1,)), (0, (2,)), (0, (3,))]
        """
        for label, to in enumerate(self.targets):
            for k, target in enumerate(to):
                if self.takes[label] and (target == LOST or self.gives[target]):
                    gives = tuple(given - (j == target) for j, given in enumerate(self.gives))
                    takes = _changed(self.takes, label, self.takes[label] - 1)
                    longer = self._replace(takes=takes, gives=gives)
                    others = _changed(self.targets, label, to[:k] + to[k + 1 :])
                    yield longer._replace(targets=others), longer

    def terms(self) -> list[Term]:
        r"""
        Return the branch as a sum of terms in which each label has one target, maybe repeated.

        Write a child as a monomial, with a variable for each label and 1 for what is lost. The
        ways to share out `k` then add up to `h_k`, the sum of all monomials of degree `k`.

        **Lemma.** `h_k(X, \ldots, Y) = (h_{k+1}(X, \ldots) - h_{k+1}(\ldots, Y))/(X - Y)`. This is
        the recurrence of divided differences.

        EXAMPLES:

        The children `(1), ..., (k + 1)` are `X (X^{k+1} - 1)/(X - 1)`, which has two terms::

            sage: from sage_stoimenow._enumeration.rules.rule import Branch, LOST
            sage: for sign, divisors, simple in Branch(0, (0,), ((0, LOST),), (1,)).terms():
            ....:     print(sign, simple.children((5,)), divisors)
            1 [(0, (7,))] ((0, -1),)
            -1 [(0, (1,))] ((0, -1),)
        """
        for label, to in enumerate(self.targets):
            if len(set(to)) > 1:
                takes, found = _changed(self.takes, label, self.takes[label] - 1), []
                for sign, rest in (1, to[:-1]), (-1, to[1:]):
                    part = self._replace(takes=takes, targets=_changed(self.targets, label, rest))
                    for term in part.terms():
                        divisors = (to[0], to[-1]), *term.divisors
                        found.append(Term(sign * term.sign, divisors, term.branch))
                return found
        return [Term(1, (), self)]


class Term(NamedTuple):
    """A branch with a sign, divided by the difference of each of some pairs of targets."""

    sign: int
    divisors: Divisors
    branch: Branch


class Production(NamedTuple):
    """What a rule says of the nodes in one state."""

    labels: int  # their number
    ending: Word | None  # the labels that are 0 in a member; ``None`` if no node is a member
    branches: tuple[Branch, ...]
    added_at_end: Word = ()  # to each statistic of a member; only finite rules need this


class Rule(NamedTuple):
    """
    A tree. The members of size `n` correspond to the members among its nodes at depth `n`.

    If it ``has_rows``, only some branches add 1 to the size, and say so in ``added``. Each of those
    makes a *hole*, and each of the others fills one. A member has none, and lies at depth `2n`.

    EXAMPLES:

    An ascent sequence that avoids 012 is 0 and then any word in 0 and 1::

        sage: rule = AscentSequences(avoiding="012").generating_tree()._rule
        sage: rule.labels, rule.children(rule.root), rule.children((1, ()))
        (0, [(1, ())], [(1, ()), (1, ())])
    """

    root: Node
    states: tuple[Production, ...]
    has_rows: bool = False

    @property
    def labels(self) -> int:
        """Return the greatest number of labels in a state."""
        return max(state.labels for state in self.states)

    def is_member(self, node: Node) -> bool:
        """
        Return whether a node is counted.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.rules.rule import Production, Rule
            sage: rule = Rule((0, (0, 0)), (Production(labels=2, ending=(1,), branches=()),))
            sage: rule.is_member((0, (5, 0))), rule.is_member((0, (0, 5)))
            (True, False)
        """
        ending = self.states[node[0]].ending
        return ending is not None and not any(node[1][label] for label in ending)

    def children(self, node: Node) -> list[Node]:
        """Return the children, with repeats. The class has an example."""
        return [child for child, _ in self.weighted_children(node)]

    def weighted_children(self, node: Node) -> list[tuple[Node, Word]]:
        """Return the children, each with what it adds to the statistics."""
        branches = self.states[node[0]].branches
        return [(child, b.added) for b in branches for child in b.children(node[1])]

    def holes(self) -> dict[int, int]:
        """
        Return for each state of a rule with rows how many holes a node has, less its labels' sum.

        This refuses a rule for which there are no such numbers.

        **Lemma.** Otherwise a path has only finitely many fillings in a row. For each leaves one
        hole less, and the number of holes is bounded below.

        EXAMPLES:

        One branch adds a hole to `(k)`, and the other fills any one of its `k` holes::

            sage: from sage_stoimenow._enumeration.rules.rule import Branch, Production, Rule
            sage: down = Branch(0, (0,), ((0,),), (1,), added=(1,))
            sage: fill = Branch(0, (1,), ((0, 0),), (0,))
            sage: Rule((0, (0,)), (Production(1, (0,), (down, fill)),), has_rows=True).holes()
            {0: 0}
        """
        found, order = {self.root[0]: -sum(self.root[1])}, [self.root[0]]
        for k in order:  # the list grows on the way
            labels, ending, branches, _ = self.states[k]
            is_sound = ending is None or (found[k] == 0 and len(set(ending)) == labels)
            for b in branches:
                holes = found[k] + sum(b.takes) - sum(b.gives) + (1 if b.added else -1)
                order += [b.child] * (b.child not in found)
                is_sound &= found.setdefault(b.child, holes) == holes and b.added in ((), (1,))
                is_sound &= LOST not in chain(*b.targets)
            require(is_sound, "the moves of the rule do not each make or fill one hole")
        return found

    def depth(self, node: Node, size: int) -> int:
        """Return how many moves below a node those members lie that are larger by some size."""
        return 2 * size + self.holes()[node[0]] + sum(node[1]) if self.has_rows else size

    def is_node(self, state: int, labels: Word) -> bool:
        """Return whether there is such a state, with so many labels, and these are natural."""
        has_state = state in range(len(self.states))
        return has_state and len(labels) == self.states[state].labels and min((0, *labels)) == 0

    def is_branch(self, labels: int, branch: Branch) -> bool:
        """Return whether a branch takes so many natural labels to nodes."""
        return (
            self.is_node(branch.child, branch.gives)
            and len(branch.takes) == len(branch.targets) == labels
            and min((0, *branch.added, *branch.takes)) == 0
            and all(LOST <= target < len(branch.gives) for to in branch.targets for target in to)
        )

    def check(self) -> None:
        """
        Refuse data that is no rule. Every argument about rules takes the labels to be natural.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.rules.rule import Branch, Production, Rule
            sage: falling = Branch(0, (0,), ((0,),), (-1,))
            sage: Rule((0, (0,)), (Production(1, (), (falling,)),)).check()
            Traceback (most recent call last):
            ...
            ValueError: the rule makes negative labels, or ones that no state has
        """
        is_sound = self.is_node(*self.root) and all(
            set(state.ending or ()) <= set(range(state.labels))
            and min((0, *state.added_at_end)) == 0
            and all(self.is_branch(state.labels, branch) for branch in state.branches)
            for state in self.states
        )
        require(is_sound, "the rule makes negative labels, or ones that no state has")
        if self.has_rows:
            require(len(self.holes()) == len(self.states), "the root does not reach every state")
