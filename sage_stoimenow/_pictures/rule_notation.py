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
from .._enumeration.series.expressions import Call, Expression, Power, Relation, Truth, combination
from .._support.types import Word
from .line_breaks import ROOM, glued, width
from .printers import PLAIN, Printer

_STATES = "ABCDEGHJKLMNPQRSTUVWXYZ"  # F is the generating function
_LABELS, _INDICES = "pqrstuw", "ijl"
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


def _weight(added: int) -> str:
    return f" [+{added}]" if added else ""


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

    def __init__(self, rule: Rule, printer: Printer = PLAIN, prime: str = "") -> None:
        self._rule, self._printer, count = rule, printer, len(rule.states)
        names = _STATES[:count] if count <= len(_STATES) else [f"S{k}" for k in range(count)]
        self.names = [name + prime for name in names]
        weights = (branch.added for state in rule.states for branch in state.branches)
        has_statistic = not rule.has_rows and any(map(any, weights))
        self._labels = _LABELS.replace("q", "") if has_statistic else _LABELS  # q marks that

    def labels(self, state: int) -> str:
        """Return the names of a state's labels."""
        count = self._rule.states[state].labels
        return "k" if count == 1 else self._labels[:count]

    def node(self, node: Node) -> str:
        """Return a node, such as ``A(1, 2)``."""
        return self._printer.text(Call(self.names[node[0]], node[1]))

    def parent(self, state: int, zeros: Word = ()) -> str:
        """Return any node of a state, but for some labels that are 0."""
        labels = tuple(0 if k in zeros else label for k, label in enumerate(self.labels(state)))
        return self._printer.text(Call(self.names[state], labels))

    def members(self) -> str | None:
        """Return the nodes that are members and what they add, unless all are and add nothing."""
        states = self._rule.states
        if all(state.ending == () and not any(state.added_at_end) for state in states):
            return None
        nodes = [
            self.parent(k, state.ending) + _weight(sum(state.added_at_end))
            for k, state in enumerate(states)
            if state.ending is not None
        ]
        return f",{self._printer.space}".join(nodes)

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
        return glued(text) if width(text) < ROOM / 2 else text

    def children(self, state: int) -> list[str]:
        """Return the children of any node of a state, in groups."""
        groups = self._groups(state)
        return [self._group(some) + _weight(added) for some, added in groups]

    def image(self, floor: Node, pieces: Iterable[Piece], into: RuleNotation) -> str:
        """
        Return where a map takes the nodes from a floor on.

        EXAMPLES::

            sage: from sage_stoimenow._enumeration.equivalence.map_verifier import Piece
            sage: from sage_stoimenow._enumeration.rules.rule import Branch
            sage: from sage_stoimenow._pictures.rule_notation import RuleNotation
            sage: rule = AscentSequences(avoiding="101").generating_tree()._rule
            sage: pieces = [Piece(0, 2, Branch(0, (1,), ((0,),), (0,))),
            ....:           Piece(0, -1, Branch(0, (3,), ((),), (0,)))]
            sage: RuleNotation(rule).image((0, (1,)), pieces, RuleNotation(rule, prime="'"))
            "A(k) -> 2*A'(k - 1) - [k = 3]*A'(0) for k >= 1"
        """
        (state, least), printer = floor, self._printer
        labels = self.labels(state)
        bounds = [Relation(label, ">=", low) for label, low in zip(labels, least) if low]
        terms: list[tuple[Any, Expression]] = []
        for _, factor, branch in (piece for piece in pieces if piece.state == state):
            child, _, _, conditions = _children(into.names[branch.child], labels, branch, 1)
            tests = [Truth(test) for test in conditions if test not in bounds]
            terms.append((factor, expressions.Product((*tests, child))))
        where = (printer.word % "and").join(map(printer.text, bounds))
        image = printer.text(expressions.Sum(tuple(terms))) + (
            where and printer.word % "for" + where
        )
        return f"{self.parent(state)} {printer.arrow} {image}"

    def equation(self, state: int, name: str) -> str:
        """
        Return the equation of the function that counts the members at or below a node of a state.

        EXAMPLES::

            sage: AscentSequences(avoiding="101").generating_tree()._notation.equation(0, "f")
            'f(A(k)) = 1 + z*sum(f(A(i)) for i = 1..k + 1)'
        """
        labels, (_, ending, _, at_end) = self.labels(state), self._rule.states[state]
        terms: list[list[Expression]] = []
        if ending is not None:
            zeros = [Truth(Relation(labels[k], "=", 0)) for k in ending]
            terms.append([expressions.power("q", sum(at_end)), *zeros])
        for (child, powers, ranges, conditions), added in self._groups(state):
            numbers = [power for power in powers if isinstance(power, int)]
            term = expressions.multiplied([*powers[len(numbers) :], Call(name, (child,))])
            for span in reversed(ranges):
                term = expressions.Summation(term, *span)
            weight = [expressions.power("z" if self._rule.has_rows else "q", added)]
            weight += [] if self._rule.has_rows else ["z"]
            terms.append([*numbers, *weight, *map(Truth, conditions), term])
        left = Call(name, (Call(self.names[state], tuple(labels)),))
        right = expressions.added((1, expressions.multiplied(factors)) for factors in terms)
        return self._printer.text(Relation(left, "=", right))

    def production(self, state: int) -> str:
        """Return the line of a state. Semicolons part groups that have a clause or a weight."""
        has_clauses = any(
            added or some.conditions or (some.ranges and not some.is_row)
            for some, added in self._groups(state)
        )
        separator = (";" if has_clauses else ",") + self._printer.space
        children = separator.join(self.children(state)) or self._printer.nothing
        return f"{self.parent(state)} {self._printer.arrow} {children}"
