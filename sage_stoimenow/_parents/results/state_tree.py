"""
The first states of a class and their children, each named by its shortest prefix.

EXAMPLES::

    sage: AscentSequences(avoiding="101").generating_tree(2).rules()["(01)"]
    ['(0)', '(01)', '(012)']
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sage.graphs.digraph import DiGraph

from ..._pictures import diagrams
from ..._pictures.display import Drawable
from ..._pictures.line_breaks import aligned
from ..._pictures.scene import Scene
from ..._support.signatures import PlainClass, PlainData, exported


@exported
class GeneratingTree(Drawable, PlainData, metaclass=PlainClass):
    r"""
    The states of a class's prefixes, and the children of each.

    A state is named by its shortest prefix. The name is in round brackets if that prefix is a
    member, and in square brackets if it is not. A power says that a child comes several times. So
    the members of size `n` are the nodes with round brackets at depth `n` below the root.

    EXAMPLES::

        sage: T = AscentSequences(avoiding="101, 120").generating_tree(4); T
        Succession rules, letter by letter:
        () -> (0)
        (0) -> (0) (01)
        (01) -> (010) (01)^2
        (010) -> (010) (0)
        The rules are complete.
        sage: latex(T)
        \begin{aligned}
        {()} &\to (0) \\
        {(0)} &\to (0), (01) \\
        ...
        sage: T.plot()
        Graphics object consisting of ... graphics primitives
    """

    def __init__(self, order: str, rules: Iterable[tuple[str, Sequence[str]]]) -> None:
        """Keep the order in which a prefix grows, and each name with those of its children."""
        self._order = order
        self._rules = {name: tuple(children) for name, children in rules}

    def __reduce__(self) -> tuple[Any, ...]:
        return GeneratingTree, (self._order, tuple(self._rules.items()))

    def _open(self) -> set[str]:
        return {child for children in self._rules.values() for child in children} - set(self._rules)

    def _verdict(self) -> str:
        missing = len(self._open())
        if not missing:
            return "The rules are complete."
        states = "1 state has" if missing == 1 else f"{missing} states have"
        return f"The rules are not complete: {states} none."

    def _right_sides(self, power: str, comma: str) -> Iterator[tuple[str, str]]:
        for parent, children in self._rules.items():
            counted = Counter(children).items()
            yield parent, comma.join(name + power % k if k > 1 else name for name, k in counted)

    def _repr_(self) -> str:
        sides = self._right_sides("^%d", " ")
        lines = [f"{name} -> {children or 'nothing'}" for name, children in sides]
        if any(name.startswith("[") for name in [*self._rules, *self._open()]):
            lines.append("A prefix in square brackets is no member.")
        return "\n".join([f"Succession rules, {self._order}:", *lines, self._verdict()])

    def _formula(self) -> str:
        sides = self._right_sides("^{%d}", ",\n")
        lines = [rf"{{{name}}} \to " + (children or r"\emptyset") for name, children in sides]
        return aligned([*lines, rf"&\text{{{self._verdict()}}}"])

    _latex_ = _formula

    def _drawn_size(self) -> int:
        return sum(len(set(children)) for children in self._rules.values())

    def _scene(self) -> Scene:
        return diagrams.unfolded(self._rules)

    def is_complete(self) -> bool:
        """
        Return whether every state has its rule, so that the rules describe all sizes.

        EXAMPLES::

            sage: C = AscentSequences(avoiding="101, 120")
            sage: C.generating_tree(2).is_complete(), C.generating_tree(3).is_complete()
            (False, True)
        """
        return not self._open()

    def rules(self) -> dict[str, list[str]]:
        """
        Return the children of each state that has a rule, from the root down.

        EXAMPLES::

            sage: AscentSequences(avoiding="010, 011").generating_tree(3).rules()
            {'()': ['(0)'], '(0)': ['(0)', '(01)'], '(01)': ['(01)']}
        """
        return {name: list(children) for name, children in self._rules.items()}

    def digraph(self) -> DiGraph:
        """
        Return the graph with an edge from each state to each child, as often as that comes.

        EXAMPLES:

        Its adjacency matrix is the transfer matrix::

            sage: T = AscentSequences(avoiding="010, 011").generating_tree(3)
            sage: T.digraph().adjacency_matrix()
            [0 1 0]
            [0 1 1]
            [0 0 1]
        """
        edges = [(name, child) for name, children in self._rules.items() for child in children]
        vertices = [*self._rules, *sorted(self._open())]
        return DiGraph([vertices, edges], format="vertices_and_edges", loops=True, multiedges=True)
