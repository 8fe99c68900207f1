r"""
A succession rule with labels, in the notation of a paper.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.rules.rule import Branch, Rule, Production
    sage: from sage_stoimenow._pictures.printers import TYPESET
    sage: from sage_stoimenow._pictures.rule_notation import RuleNotation
    sage: branch = Branch(child=0r, takes=(0r,), targets=((0r, -1r),), gives=(1r,))
    sage: catalan = Rule((0r, (0r,)), (Production(1r, (), (branch,)),))
    sage: RuleNotation(catalan).parent(0r), RuleNotation(catalan).children(0r)
    ('A(k)', ['A(1), A(2), ..., A(k + 1)'])
    sage: print(*RuleNotation(catalan, TYPESET).children(0r))
    A(1), A(2), \ldots, A(k + 1)
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from .._enumeration.equivalence.map_verifier import Piece
from .._enumeration.rules.rule import LOST, Branch, Node, Rule
from .._enumeration.series import expressions
from .._enumeration.series.expressions import Call, Expression, Power, Relation, combination
from .._support.types import Word
from .line_breaks import glued
from .printers import PLAIN, Printer

_STATES = "ABCDEGHJKLMNPQRSTUVWXYZ"  # F is the generating function
_LABELS, _INDICES = "pqrstu", "ijl"
_Linear = Counter[str | int]  # the factor of each variable, and of 1


class _Range(NamedTuple):
    """An index, with its first and its last value."""

    name: str
    first: int
    last: Expression


class _Children(NamedTuple):
    """A child for each value of some indices, if some conditions hold. Powers say how often."""

    child: Call
    powers: list[Expression]
    ranges: list[_Range]
    conditions: list[Relation]

    @property
    def is_row(self) -> bool:
        """Return whether these are just `A(i)` for a range of `i`."""
        is_plain = len(self.ranges) == 1 and not self.powers and not self.conditions
        return is_plain and self.child.arguments == (self.ranges[0].name,)


def _plus(form: _Linear, constant: int) -> Expression:
    return combination({**form, 1: form[1] + constant})


def _children(name: str, labels: str, branch: Branch, repeats: int) -> _Children:
    """Return the children of a branch, whose parent has labels with the given names."""
    child = [_Linear({1: given}) for given in (*branch.gives, 0)]  # the last is what is lost
    powers: list[Expression] = [repeats] if repeats > 1 else []
    ranges: list[_Range] = []
    conditions = []
    for label, taken, to in zip(labels, branch.takes, branch.targets):
        rest = _Linear({label: 1, 1: -taken})
        targets = sorted(set(to), key=lambda target: (target == LOST, target))
        if not to or (len(targets) == 1 and taken >= len(to)):
            conditions.append(Relation(label, ">=" if to else "=", taken))
        for target in targets:
            share = rest
            if target != targets[-1]:  # an index runs, and is the child's label if it can be
                is_alone = sum(target in some for some in branch.targets) == 1
                index, first = _INDICES[len(ranges)], branch.gives[target] if is_alone else 0
                ranges.append(_Range(index, first, _plus(rest, first)))
                share = _Linear({index: 1, 1: -first})
                rest.subtract(share)
            child[target].update(share)
            if free := to.count(target) - 1:
                top = _plus(share, free)
                powers.append(top if free == 1 else expressions.Binomial(top, free))
    return _Children(Call(name, tuple(map(combination, child[:-1]))), powers, ranges, conditions)


class RuleNotation:
    """The texts for one rule, from one printer."""

    def __init__(self, rule: Rule, printer: Printer = PLAIN) -> None:
        self._rule, self._printer, count = rule, printer, len(rule.states)
        is_few = count <= len(_STATES)
        self.names = list(_STATES[:count]) if is_few else [f"S{k}" for k in range(count)]

    def labels(self, state: int) -> str:
        """Return the names of a state's labels."""
        count = self._rule.states[state].labels
        return "k" if count == 1 else _LABELS[:count]

    def node(self, node: Node) -> str:
        """Return a node, such as ``A(1, 2)``."""
        return self._printer.text(Call(self.names[node[0]], node[1]))

    def parent(self, state: int, zeros: Word = ()) -> str:
        """Return any node of a state, but for some labels that are 0."""
        labels = tuple(0 if k in zeros else label for k, label in enumerate(self.labels(state)))
        return self._printer.text(Call(self.names[state], labels))

    def members(self) -> str | None:
        """Return the nodes that are members, unless all are."""
        endings = [state.ending for state in self._rule.states]
        nodes = [self.parent(k, ending) for k, ending in enumerate(endings) if ending is not None]
        return None if set(endings) == {()} else f",{self._printer.space}".join(nodes)

    def _groups(self, state: int) -> list[tuple[_Children, int]]:
        """Return the children of each distinct branch, and what they add to a statistic."""
        repeats, labels = Counter(self._rule.states[state].branches), self.labels(state)
        return [
            (_children(self.names[branch.child], labels, branch, count), sum(branch.added))
            for branch, count in repeats.items()
        ]

    def _group(self, children: _Children) -> str:
        printer, (child, powers, ranges, conditions) = self._printer, children
        if children.is_row:
            ((_, first, last),) = ranges
            a, b, end = (printer.text(Call(child.name, (k,))) for k in (first, first + 1, last))
            return f"{a}, {b}, {printer.dots},{printer.space}{end}"
        spans = [
            f"{i} = " + printer.span % (first, glued(printer.text(last)))
            for i, first, last in ranges
        ]
        repeated: Expression = child
        for power in powers:
            repeated = Power(repeated, power)
        text = printer.text(repeated)
        for word, clauses in ("for", spans), ("if", list(map(printer.text, conditions))):
            if clauses:
                text += printer.word % word + (printer.word % "and").join(clauses)
        return text

    def children(self, state: int) -> list[str]:
        """Return the children of any node of a state, in groups."""
        groups = self._groups(state)
        return [self._group(some) + f" [+{added}]" * bool(added) for some, added in groups]

    def image(self, floor: Node, pieces: Iterable[Piece], into: RuleNotation) -> str:
        """
        Return where a map takes the nodes from a floor on. A prime marks the other rule's states.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.equivalence.map_verifier import Piece
            sage: from sage_stoimenow._enumeration.rules.rule import Branch
            sage: notation = AscentSequences(avoiding="101").generating_tree()._notation
            sage: pieces = [Piece(0, 2, Branch(0, (1,), ((0,),), (0,))),
            ....:           Piece(0, -1, Branch(0, (3,), ((),), (0,)))]
            sage: notation.image((0, (1,)), pieces, notation)
            "A(k) -> 2*A'(k - 1) - [k = 3]*A'(0), for k >= 1"
        """
        (state, least), text = floor, self._printer.text
        labels = self.labels(state)
        bounds = [Relation(label, ">=", low) for label, low in zip(labels, least) if low]
        terms: list[tuple[Any, Expression]] = []
        for _, factor, branch in (piece for piece in pieces if piece.state == state):
            child, _, _, conditions = _children(into.names[branch.child] + "'", labels, branch, 1)
            tests = [f"[{text(test)}]" for test in conditions if test not in bounds]
            terms.append((factor, expressions.Product((*tests, child))))
        where = ", for " + " and ".join(map(text, bounds)) if bounds else ""
        return f"{self.parent(state)} -> {text(expressions.Sum(tuple(terms)))}{where}"

    def production(self, state: int) -> str:
        """Return the line of a state. Semicolons part groups that have a clause or a weight."""
        has_clauses = any(
            added or some.conditions or (some.ranges and not some.is_row)
            for some, added in self._groups(state)
        )
        separator = (";" if has_clauses else ",") + self._printer.space
        children = separator.join(self.children(state)) or self._printer.nothing
        return f"{self.parent(state)} {self._printer.arrow} {children}"
