"""
The proof of a generating function or of an equivalence, written out for a referee.

EXAMPLES::

    sage: AscentSequences(avoiding="012").guess().proof()
    Theorem: F(z) = (1 - z)/(1 - 2*z)
    <BLANKLINE>
    The rule. Letter by letter, from the root A:
    A -> B
    B -> B^2
    ...
    The system. With no labels it is finite, and it was solved exactly.
"""

from collections.abc import Sequence
from functools import partial
from textwrap import fill

from .._enumeration.equivalence.map_verifier import Link
from .._enumeration.rules.rule import Node, Rule
from .._enumeration.series import statements
from .._enumeration.series.closed_forms import first_sign
from .._enumeration.series.equations import from_plain, ring_of
from .._enumeration.solving.verifier import Certificate, Element, grid
from .printers import PLAIN
from .rule_notation import RuleNotation

wrapped = partial(fill, width=100, break_long_words=False, break_on_hyphens=False)


class Paragraphs(str):
    """Text that a prompt shows as it is. It pickles as a plain string."""

    __repr__ = str.__str__

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


def _solution(rule: Rule, certificate: Certificate) -> list[str]:
    """Return the paragraphs on a certificate that has been verified."""
    notation = RuleNotation(rule)
    ring, order = ring_of("zq" if certificate.has_statistic else "z"), len(certificate.recurrence)

    def in_powers(coefficients: Element, base: str, sign: int = 1) -> str:
        return PLAIN.text(
            statements.in_powers([sign * from_plain(p, ring) for p in coefficients], base)
        )

    def element(given: Element) -> str:
        bottom = from_plain(given[-1], ring)
        sign = first_sign(bottom)
        top = statements.in_powers([sign * from_plain(p, ring) for p in given[:-1]], "y")
        return PLAIN.text(statements.fraction(top, sign * bottom))

    start = PLAIN.text(statements.series(certificate.start, ring.variable_names()))
    field = (
        f"The field. By Newton's criterion, {in_powers(certificate.field, 'y')} = 0 has just one "
        f"root y = {start} in power series."
    )
    shifts = [f"f(k + {j})" if j else "f(k)" for j in range(order + 1)]
    right = " + ".join(f"c{j}*{shifts[j]}" for j in range(order)) or "0"
    recurrence = [
        f"The recurrence. In each label k, with the others fixed, let {shifts[-1]} = {right}."
    ]
    recurrence += [f"c{j} = {element(c)}" for j, c in enumerate(certificate.recurrence)]
    values = [f"f({notation.node(node)}) = {element(value)}" for node, value in certificate.values]
    corners = ", ".join(map(notation.node, enumerate(grid(state, order) for state in rule.states)))
    checked = (
        "What was checked, exactly. All these are power series, so they define a power series at "
        f"every node. It satisfies (*) wherever each label is less than in {corners}. In each "
        "label, the difference of the two sides of (*) satisfies a linear recurrence that starts "
        "from so many terms. So (*) holds at every node, and the series is f. At the root it is "
        f"F, which satisfies {in_powers(certificate.equation, 'F')} = 0."
    )
    field = wrapped(field) if len(certificate.field) > 2 else "The field. All is rational."
    first_values = "\n".join(["The first values.", *values])
    return [field, "\n".join(recurrence), first_values, wrapped(checked)]


def by_rule(rule: Rule, printed: str, certificate: Certificate | None) -> list[str]:
    """Return the paragraphs of a proof from a rule, which is ``printed`` so."""
    step = "row" if rule.has_rows else "step"
    text = (
        f"The equations. Let f(v) count the members below the node v, with z for each {step} down."
    )
    if certificate and certificate.has_statistic:
        text += " A child that is marked [+m] has the weight q^m."
    terms, why = "z*(the sum of f over the children of v)", ""
    if rule.has_rows:
        terms = "z*f(v's move down) + (the sum of f over v's fillings)"
        why = ", as a filling leaves fewer empty positions"
    equations = [
        wrapped(text + " Then"),
        f"(*)  f(v) = [v is a member] + {terms},",
        f"and no other power series satisfy this{why}.",
    ]
    paragraphs = [printed.replace("Theorem.", "The rule.", 1), "\n".join(equations)]
    if certificate:
        return paragraphs + _solution(rule, certificate)
    return [*paragraphs, "The system. With no labels it is finite, and it was solved exactly."]


def by_link(rules: Sequence[Rule], link: Link, bounds: list[list[Node]]) -> list[str]:
    """Return the paragraphs on a link between two rules, which was checked below some bounds."""
    notations, paragraphs = list(map(RuleNotation, rules)), []
    titles = "The map M, from the first rule", "The map N, from the second rule"
    for title, notation, (pieces, floors), corners in zip(titles, notations, link.maps, bounds):
        lines = [notation.image(floor, pieces, notations[1]) for floor in floors]
        tried = ", ".join(map(notation.node, corners)) or "none"
        lines.append(wrapped(f"It was tried at the labels that are less than in {tried}."))
        paragraphs.append("\n".join([f"{title} to the second, whose states have primes.", *lines]))
    move = "move down" if rules[0].has_rows else "move"
    lag = f" of the form E'^{link.lag} g" * bool(link.lag)
    text = (
        "What was checked, exactly. For a function h of the nodes, let Eh(v) be [v is a member] "
        f"plus the sum of h over the children of v, with the factor z for a {move}. Let E' be the "
        f"same for the second rule{', with N applied to each child' * (len(link.maps) > 1)}. "
        f"Let h be any function{lag}. "
        f"The nodes on the left include all at depth {link.depth}, and all their children. "
        "At those that were tried, E(h M) = (E'h) M. In each label, the difference of the two "
        "sides satisfies a linear recurrence whose order is the number of values tried. So the "
        f"equation holds at all those nodes. Also E^{link.depth} (h M) at the first root equals "
    )
    text += (
        f"E^{link.depth} (h N) at the second, and N passed the same checks as M. "
        if link.maps[1:]
        else f"E'^{link.depth} h at the second. "
    )
    conclusion = (
        "The conclusion. Take for h the solution of h = E'h. Then h M satisfies the equations of "
        "the generating function of the members below a node, which have no other solution. So "
        "the two roots have the same generating function."
    )
    return [*paragraphs, wrapped(text), wrapped(conclusion)]
