"""
The complete generating tree of a class: a succession rule with labels, which is a theorem.

EXAMPLES::

    sage: InversionSequences(avoiding="201").generating_tree()
    Theorem. Letter by letter, from the root A(0, 1):
    A(p, q) -> A(p + i, q - i + 1) for i = 0..q - 1; A(i, q + 1) for i = 1..p
    For example, 0002 is A(2, 3).
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from sage.rings.integer import Integer

from ..._enumeration.automata.spelling import ORDERS
from ..._enumeration.rules import functional_equations
from ..._enumeration.rules.guide import Guide
from ..._enumeration.rules.rule import Node
from ..._enumeration.series.expressions import Relation, symbolic
from ..._input import reading
from ..._pictures import diagrams, proof_text
from ..._pictures.display import Drawable
from ..._pictures.documents import Environment, Paragraphs, as_text
from ..._pictures.line_breaks import aligned
from ..._pictures.printers import PLAIN, TYPESET
from ..._pictures.rule_notation import RuleNotation
from ..._pictures.scene import Scene
from ..._pictures.typography import unmarked
from ..._support import limits
from ..._support.signatures import PlainClass, PlainData, exported
from . import storage

_DEPTH, _LEAVES = 5, 40  # of a picture, unless a depth is asked for


@exported
class SuccessionRule(Drawable, PlainData, metaclass=PlainClass):
    r"""
    A tree whose nodes at depth `n` include one for each member of size `n`.

    A node is a state, such as ``A``, with a natural number for each label of that state. The rule
    gives its children for all values of the labels; see :ref:`labels` for the proof. A power says
    that a child comes several times, and a range is empty if it ends below its start. Every node
    is a member, unless a line says which are.

    As an argument or a result, the node `A(1, 2)` is the tuple ``("A", 1, 2)``.

    ``plot`` and ``tikz`` draw the first levels, or as many as their option ``depth`` says. A node
    is grey if its children are drawn elsewhere, and red if they are not drawn. It stands in square
    brackets if it is no member. A legend says all this.

    EXAMPLES::

        sage: T = AscentSequences(avoiding="101").generating_tree(); T
        Theorem. Letter by letter, from the root A(0):
        A(k) -> A(1), A(2), ..., A(k + 1)
        For example, 01 is A(2).
        sage: latex(T)
        \begin{aligned}
        &\text{root: } A(0) \\
        A(k) &\to A(1), A(2), \ldots, A(k + 1)
        \end{aligned}
        sage: T.plot(depth=3)
        Graphics object consisting of ... graphics primitives
    """

    _scene_options = ("depth",)

    def __init__(
        self,
        order: str,
        root: Node,
        states: storage.StoredStates,
        examples: Iterable[Any],
        format: int = 1,
    ) -> None:
        """Keep the order in which a prefix grows, the rule, and the nodes of some prefixes."""
        self._format, self._order = storage.check_format(format), order
        self._members: tuple[Any, Any, str] | None
        named, self._members = examples if format > 2 else (examples, None)
        self._examples: tuple[tuple[str, Node], ...] = tuple(named)
        self._rule = storage.read_rule(root, states, order)
        self._notation = RuleNotation(self._rule)

    def __reduce__(self) -> tuple[Any, ...]:
        examples = (self._examples, self._members) if self._format > 2 else self._examples
        rule = storage.plain_rule(self._rule)
        return SuccessionRule, (self._order, *rule, examples, self._format)

    def __eq__(self, other: object) -> bool:
        """The examples only illustrate a rule, and are not compared."""
        if not isinstance(other, SuccessionRule):
            return False
        return (self._order, self._rule) == (other._order, other._rule)

    def __hash__(self) -> int:
        return hash((self._order, self._rule))

    @cached_property
    def _equations(self) -> list[Relation]:
        return functional_equations.equations(self._rule, self._notation.names)

    def _known(self) -> tuple[Any, Any, str]:
        """Return the family of the members, the stored guide and the meaning; or refuse."""
        if self._members is None:
            raise ValueError(
                "this rule was stored by a release before 0.5.0, and does not know its members; "
                "call generating_tree() on its class for one that does"
            )
        return self._members

    @cached_property
    def _guide(self) -> Guide:
        return storage.read_guide(self._rule, self._order, self._known()[1])

    def _repr_(self) -> str:
        notation = self._notation
        lines = [
            f"Theorem. {self._order.capitalize()}, from the root {notation.node(self._rule.root)}:"
        ]
        lines += map(notation.production, range(len(self._rule.states)))
        lines += [unmarked(proof_text.ROWS)] * self._rule.has_rows
        if (members := notation.members()) is not None:
            lines.append(
                f"The members are the nodes {members}." if members else "No node is a member."
            )
        if examples := [f"{prefix} is {notation.node(node)}" for prefix, node in self._examples]:
            lines.append(f"For example, {'; '.join(examples)}.")
        return "\n".join(lines)

    def _formula(self) -> str:
        notation = RuleNotation(self._rule, TYPESET)
        lines = [rf"&\text{{root: }} {notation.node(self._rule.root)}"]
        lines += map(notation.production, range(len(self._rule.states)))
        lines += [r"&[+1] \text{ marks a move down a row}"] * self._rule.has_rows
        if (members := notation.members()) is not None:
            lines.append(r"&\text{members: } " + (members or r"\emptyset"))
        return aligned(lines)

    _latex_ = _formula

    def _rich_repr_(self, manager: Any, **options: object) -> None:
        """Leave it to a notebook to show the rule, rather than a picture."""

    def _drawn_size(self) -> int:
        return 0  # the leaves are counted as they are drawn

    def _scene(self, depth: object = None) -> Scene:
        def name(node: Node) -> str:
            return ("%s" if self._rule.is_member(node) else "[%s]") % self._notation.node(node)

        level = [self._rule.root]
        drawn: dict[str, list[str]] = {}
        leaves = 1
        for _ in range(_DEPTH if depth is None else reading.natural(depth, "the depth", least=1)):
            below = {node: self._children(node) for node in level if name(node) not in drawn}
            leaves += sum(max(len(set(children)) - 1, 0) for children in below.values())
            if not below or (drawn and depth is None and leaves > _LEAVES):
                break
            limits.LEAVES.check(max(leaves, len(drawn)))
            drawn.update({name(node): list(map(name, some)) for node, some in below.items()})
            level = [child for children in below.values() for child in children]
        return diagrams.unfolded(drawn)

    def _lemma(self, name: str, has_statistic: bool = False) -> Environment:
        """Return the statement that the class of some name has this rule."""
        is_renamed = has_statistic and self._format < 4  # a stored meaning may have the label q
        meaning = "" if self._members is None or is_renamed else self._members[2]
        examples = self._examples if self._format > 1 else ()  # some in format 1 are wrong
        return proof_text.lemma(name, self._order, self._rule, examples, meaning)

    def _plain(self) -> tuple[Any, ...]:
        """Return the rule as a script holds it."""
        return *storage.plain_rule(self._rule), self._order

    def _read(self, node: object) -> Node:
        names = self._notation.names
        if not isinstance(node, (tuple, list)) or not node or node[0] not in names:
            raise ValueError(
                f"a node is a tuple of a state and its labels, such as {self.root()}, "
                f"not {reading.show(node)}"
            )
        state = names.index(node[0])
        labels = tuple(reading.natural(label, "a label") for label in node[1:])
        if len(labels) != self._rule.states[state].labels:
            raise ValueError(
                f"{reading.show(node)} is not of the form {self._notation.parent(state)}"
            )
        return state, labels

    def _public(self, node: Node) -> tuple[Any, ...]:
        return self._notation.names[node[0]], *map(Integer, node[1])

    def _children(self, node: Node) -> list[Node]:
        """Return the children. With rows, they go down once, and then fill any number of holes."""
        rule, found, level = self._rule, list[Node](), [node]
        while level and (rule.has_rows or not found):
            moves = [(b, labels) for state, labels in level for b in rule.states[state].branches]
            moves = [(b, x) for b, x in moves if not rule.has_rows or bool(b.added) != bool(found)]
            limits.LIST.check(len(found) + sum(b.size(labels) for b, labels in moves))
            level = [child for b, labels in moves for child in b.children(labels)]
            found += level
        return found

    def root(self) -> tuple[Any, ...]:
        """
        Return the node of the empty prefix.

        EXAMPLES::

            sage: InversionSequences(avoiding="201").generating_tree().root()
            ('A', 0, 1)
        """
        return self._public(self._rule.root)

    def node(self, x: object) -> tuple[Any, ...]:
        """
        Return the node of a member of the class, or of another element that the tree passes.

        EXAMPLES::

            sage: T = AscentSequences(avoiding="101").generating_tree()
            sage: T.node("012"), T.node("0120")
            (('A', 3), ('A', 1))
            sage: T.node("0101")
            Traceback (most recent call last):
            ...
            ValueError: [0, 1, 0, 1] has no node: it is no member of this rule's class, and no
            member starts with it
            sage: FishburnPermutations(avoiding="4321").generating_tree().node("314526")
            ('A', 3, 2)
        """
        element = self._known()[0]._member(x)
        prefix = self._guide.follow(ORDERS[self._order].entries(element._sequence()))
        if prefix is None:
            raise ValueError(
                f"{reading.show(element)} has no node: it is no member of this rule's class, and "
                "no member starts with it"
            )
        return self._public(self._guide.image(prefix.node))

    def meaning(self) -> str:
        """
        Return in words what the labels of each state count, and what the state forbids.

        With this, each line of the rule can be checked by hand; :ref:`labels` does that for the
        example. A state that stands for several kinds of prefix is told once for each. If the
        states are those of an automaton, each is told by a prefix and its children instead.

        EXAMPLES::

            sage: AscentSequences(avoiding="101").generating_tree().meaning()
            A letter is live if it is within the bound, and would not finish a pattern. ...
            <BLANKLINE>
            A(k) stands for a prefix with the parts
              I     k letters up to the last letter
              II    1 letter above the last letter
              III   the letters above the bound
            It forbids
              a < b in I
            <BLANKLINE>
            A(0) also stands for the empty prefix.
        """
        return Paragraphs(as_text([self._known()[2]]))

    def children(self, node: object) -> list[tuple[Any, ...]]:
        """
        Return the children of a node, with repeats.

        In a rule by value, a child takes a whole row: it goes down, and then fills any number of
        positions. So the depth of a member is still its size.

        EXAMPLES::

            sage: T = AscentSequences(is_restricted_growth_function=True).generating_tree()
            sage: T.children(("A", 2))
            [('A', 3), ('A', 2), ('A', 2)]
        """
        return list(map(self._public, self._children(self._read(node))))

    def is_member(self, node: object) -> bool:
        """
        Return whether the prefixes at a node are members of the class.

        EXAMPLES::

            sage: T = AscentSequences(number_of_zeros=1).generating_tree()
            sage: T.is_member(T.root()), [T.is_member(node) for node in T.children(T.root())]
            (False, [True])
        """
        return self._rule.is_member(self._read(node))

    def number_of_labels(self) -> Integer:
        """
        Return the greatest number of labels that a node has.

        EXAMPLES::

            sage: [AscentSequences(avoiding=p).generating_tree().number_of_labels()
            ....:  for p in ["012", "101", "201", "100"]]
            [0, 1, 2, 3]
        """
        return Integer(self._rule.labels)

    def equations(self) -> list[FunctionalEquation]:
        r"""
        Return a functional equation for each state, and last that of the generating function `F`.

        The series `A(x, y)` is the sum of `z^n x^p y^q` over the nodes `A(p, q)` at all depths `n`.
        An index such as that of ``A_x`` stands for a partial derivative. In a whole Sage,
        ``SR(equation)`` is the same equation in symbolic functions, ready for the kernel method.

        EXAMPLES::

            sage: E = AscentSequences(avoiding="101").generating_tree().equations(); E
            [A(x) = 1 + z*(x^2*A(x) - x*A(1))/(x - 1), F = A(1)]
            sage: latex(E[0])
            A(x) = 1 + z \frac{x^{2} A(x) - x A(1)}{x - 1}
        """
        return [FunctionalEquation(self, k) for k in range(len(self._rule.states) + 1)]


@exported
class FunctionalEquation(PlainData, metaclass=PlainClass):
    r"""
    One of the :meth:`~SuccessionRule.equations` of a rule. It prints in Sage's syntax.

    ``SR(equation)`` is a symbolic equation. There a state with labels is a function of `x`, `y`,
    ..., and a state without any is a variable. All of them depend on `z` too.

    EXAMPLES::

        sage: T = AscentSequences(is_restricted_growth_function=True).generating_tree()
        sage: T.equations()[0]
        A(x) = 1 + z*(x*A(x) + x*A_x(x))
        sage: latex(_)
        A(x) = 1 + z (x A(x) + x (\partial_{x} A)(x))
    """

    def __init__(self, rule: SuccessionRule, index: int) -> None:
        """Keep a rule, and the place of this equation among its equations."""
        self._of, self._index = rule, index

    def __reduce__(self) -> tuple[Any, ...]:
        return FunctionalEquation, (self._of, self._index)

    @property
    def _relation(self) -> Relation:
        return self._of._equations[self._index]

    def _repr_(self) -> str:
        return PLAIN.text(self._relation)

    def _latex_(self) -> str:
        return aligned([TYPESET.text(self._relation)])

    def _symbolic_(self, ring: Any) -> Any:
        return symbolic(self._relation, ring)
