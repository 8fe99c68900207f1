"""
The steps in the proof of a generating function or of an equivalence, written out for a referee.

Nothing here checks anything. Each function takes what a verifier has accepted, and returns blocks
of a document.

EXAMPLES::

    sage: AscentSequences(avoiding="012").guess().proof()
    Theorem. Consider the ascent sequences avoiding 012. ...
    The equations. ...
        f(A) = 1 + z*f(B)
        f(B) = 1 + 2*z*f(B)
    ...
        g(A) = (1 - z)/(1 - 2*z)
        g(B) = 1/(1 - 2*z)
    ...
"""

import sys
from collections.abc import Iterable, Sequence
from functools import partial

from .._enumeration.equivalence.map_verifier import Link, NodeMap
from .._enumeration.rules.rule import Node, Rule
from .._enumeration.series import statements
from .._enumeration.series.closed_forms import first_sign
from .._enumeration.series.equations import from_plain, ring_of
from .._enumeration.series.expressions import Call, Expression, Relation
from .._enumeration.series.holonomic import Solution
from .._enumeration.solving.verifier import Certificate, Element
from .._support.types import Word
from .documents import Block, Display, Environment
from .printers import PLAIN, Printer
from .rule_notation import RuleNotation

ROWS = "A move marked `[+1]` goes down a row, and adds 1 to the size. The others fill a position."
_BY_VALUE = (
    "A prefix writes the present value as 0, and an empty position as _. Going down a row raises "
    "its letters by 1, and adds an empty position on the left."
)


def package() -> str:
    """Return the name and the version of the package."""
    return f"sage_stoimenow {sys.modules['sage_stoimenow'].__version__}"


def _cited(section: str) -> str:
    return f"The manual of {package()} has the general argument, under “{section}”."


def formulas(*expressions: Expression) -> Display:
    """Return a display of some expressions."""
    return lambda printer: list(map(printer.text, expressions))


def formula(solution: Solution, end: str = "") -> Display:
    """Return a display of a formula with its first terms."""
    stated = statements.statement(solution)
    return lambda printer: [printer.statement(stated) + end]


def _productions(rule: Rule, printer: Printer) -> list[str]:
    return list(map(RuleNotation(rule, printer).production, range(len(rule.states))))


def _members(rule: Rule, printer: Printer) -> list[str]:
    return ["&" + (RuleNotation(rule, printer).members() or printer.nothing)]


def _system(rule: Rule, function: str, prime: str, printer: Printer) -> list[str]:
    notation = RuleNotation(rule, printer, prime)
    return [notation.equation(state, function) for state in range(len(rule.states))]


def lemma(
    name: str, order: str, rule: Rule, examples: Iterable[tuple[str, Node]], meaning: str
) -> Environment:
    """Return the statement that the class of some name has a rule."""
    notation = RuleNotation(rule)
    productions, members = "".join(_productions(rule, PLAIN)), notation.members()
    legend = ["An exponent says how often a child comes."] * ("^" in productions)
    legend += ["A range is empty if it ends below its start."] * (".." in productions)
    if rule.has_rows:
        legend += [ROWS, _BY_VALUE]
    elif "[+" in productions + (members or ""):
        legend.append("A mark `[+m]` adds `m` to the statistic.")
    where = "`n` rows down" if rule.has_rows else "at depth `n`"
    legend.append(f"The members of size `n` correspond to the nodes {where}")
    blocks: list[Block] = [
        f"Consider the {name}, built {order}. Their prefixes form the tree with the root "
        f"`{notation.node(rule.root)}`, in which each node has these children:",
        partial(_productions, rule),
    ]
    if members is None:
        blocks.append(" ".join(legend) + ".")
    else:
        blocks += [" ".join(legend) + " that are among these:", partial(_members, rule)]
    if rule.labels and (shown := [f"{x} is `{notation.node(node)}`" for x, node in examples]):
        blocks.append(f"For example, {'; '.join(shown)}.")
    return Environment("lemma", [*blocks, Environment("upshape", [meaning]) if meaning else ""])


def why_rules_hold(rules: Sequence[Rule]) -> str:
    """Return the paragraph after the lemmas."""
    has_labels = any(rule.labels for rule in rules)
    return (
        f"*Why {'the lemmas hold' if rules[1:] else 'the lemma holds'}.* Use induction on the "
        "number of moves. What a state remembers decides which moves a prefix has, and the state "
        f"of each child{', for all values of the labels at once' * has_labels}. A computer derived "
        "the children of each state so, and no further state came up. "
        + _cited("Rules with labels" if has_labels else "Finitely many states")
        + " For generating trees, see J. West, Discrete Math. 146 (1995)."
    )


def _equations(rules: Sequence[Rule], has_statistic: bool) -> list[Block]:
    """Return the equations of `f`, and those of `g` for a second rule."""
    displays = [partial(_system, *given) for given in zip(rules, "fg", ("", "'"))]
    opening = (
        "*The equations.* For a node `v`, let `f(v)` be the generating function of the members at "
        "or below `v`, by what they add to the size" + " and to the statistic" * has_statistic + "."
    )
    if rules[1:]:
        opening += " Let `g` be the same for the second rule, whose states now get primes."
    has_brackets = any("[" in row for display in displays for row in display(PLAIN))
    closing = "A condition in square brackets is 1 if it holds, and 0 if not. " * has_brackets
    closing += "Each value on the right has the factor `z`"
    closing += ", or its node has fewer empty positions" * rules[0].has_rows
    closing += ". So the equations fix one coefficient after another, and have only one solution "
    return [f"{opening} Then", *displays, closing + "in power series."]


def _ranges(notation: RuleNotation, boxes: Iterable[tuple[int, Word, Word]]) -> str:
    """Return a list of the nodes that were tried: for each state, from some labels up to others."""
    lines = []
    for state, least, bounds in boxes:
        triples = zip(least, notation.labels(state), bounds)
        spans = ", ".join(f"`{low} <= {label} <= {bound - 1}`" for low, label, bound in triples)
        lines.append(f"\n  `{notation.parent(state)}`" + (spans and f" with {spans}"))
    return "".join(lines)


def _candidate(rule: Rule, certificate: Certificate) -> list[Block]:
    """Return the definition of the series `g`, which a certificate claims to be `f`."""
    names, order = RuleNotation(rule).names, len(certificate.recurrence)
    ring = ring_of("zq" if certificate.has_statistic else "z")

    def in_powers(coefficients: Element, sign: int = 1) -> Expression:
        return statements.in_powers([sign * from_plain(p, ring) for p in coefficients], "xi")

    def defined(left: Expression, given: Element) -> Relation:
        sign = first_sign(bottom := from_plain(given[-1], ring))
        return Relation(left, "=", statements.fraction(in_powers(given[:-1], sign), sign * bottom))

    blocks: list[Block] = ["*The solution.* We define a series `g(v)` for each node."]
    if len(certificate.field) > 2:
        start = statements.series(certificate.start, ring.variable_names())
        blocks[0] = f"{blocks[0]} By Newton's criterion, just one power series `xi` has"
        blocks.append(
            formulas(Relation(0, "=", in_powers(certificate.field)), Relation("xi", "=", start))
        )
        blocks.append("")
    values = [
        defined(Call("g", (Call(names[k], x),)), value) for (k, x), value in certificate.values
    ]
    if values:
        where = f"Where all labels are less than {order}, let" if rule.labels else "Let"
        blocks[-1] = f"{blocks[-1]} {where}".lstrip()
        blocks.append(formulas(*values))
    if rule.labels:
        shifts = ["g_k", *(f"g_{{k + {j}}}" for j in range(1, order + 1))]
        right = " + ".join(f"c{j}*{shifts[j]}" for j in range(order)) or "0"
        blocks.append(
            "Extend `g` to the greater labels by one recurrence, the same for every label. If "
            "`g_k` is the value where that label is `k` and the others stay fixed, let "
            f"`{shifts[-1]} = {right}`{', with' if order else '.'}"
        )
        factors = (defined(f"c{j}", c) for j, c in enumerate(certificate.recurrence))
        blocks += [formulas(*factors)] if order else []
    return blocks


def _root(root: str, proved: Solution) -> list[Block]:
    """Return the step from the value at the root of the tree to the formula."""
    equation = proved.equation
    if equation.order == 1:
        return [f"*The conclusion.* So `F = g({root})`, which is", formula(proved, ".")]
    start = statements.series(statements.first_terms(proved), equation.names)
    blocks: list[Block] = [
        f"*The choice of the root.* So `F = g({root})`. It was also checked exactly that",
        formulas(Relation(0, "=", statements.in_powers(equation.polynomial(), "F"))),
        "Counting the first levels of the tree gives",
        formulas(Relation("F", "=", start)),
    ]
    if equation.order > 2:
        return [*blocks, "By Newton's criterion, no other root of that equation starts so."]
    return [
        *blocks,
        "The two roots of the quadratic differ in the sign before a square root, by which we mean "
        "the series whose lowest term is positive. They differ within those terms, and the one "
        "that starts so is",
        formula(proved, "."),
    ]


def by_certificate(
    rule: Rule, certificate: Certificate, grids: Sequence[Word], proved: Solution
) -> list[Block]:
    """Return the steps from a rule to its function. The labels were tried up to some bounds."""
    notation = RuleNotation(rule)
    modulo = " modulo the equation of `xi`" * (len(certificate.field) > 2)
    checked = (
        f"*What was checked.* A computer checked, in exact arithmetic{modulo}, that all these are "
        "power series, and that `g` satisfies the equations of `f`"
    )
    checks = [f"{checked}. Those have only one solution, so `g = f`."]
    if rule.labels:
        boxes = ((k, (0,) * len(bounds), bounds) for k, bounds in enumerate(grids))
        checks = [
            f"{checked} at these nodes:{_ranges(notation, boxes)}",
            "*Why that is enough.* Fix all labels of a state but one. In that label, each term of "
            "the state's equation is a convolution of sequences that are constant or satisfy the "
            "recurrence of `g`. So the difference of the two sides satisfies a linear recurrence "
            "too, whose order is at most the number of values that were tried. It vanishes at "
            "those, and hence at all. Taking the labels in turn, `g` satisfies the equations at "
            f"every node, and so `g = f`. {_cited('Solving a rule')}",
        ]
    steps = *_equations([rule], certificate.has_statistic), *_candidate(rule, certificate), *checks
    return [*steps, *_root(notation.node(rule.root), proved)]


def _images(rule: Rule, prime: str, into: Rule, claimed: NodeMap, printer: Printer) -> list[str]:
    source, target = RuleNotation(rule, printer, prime), RuleNotation(into, printer, "'")
    rows = [source.image(floor, claimed.pieces, target) for floor in claimed.floors]
    return rows or [printer.nothing]


def by_link(rules: Sequence[Rule], link: Link, bounds: list[list[Node]]) -> list[Block]:
    """Return the steps from two rules to their equivalence, for a link that has been checked."""
    (first, second), is_folded, d = rules, len(link.maps) > 1, link.depth
    blocks = _equations(rules, has_statistic=False)
    blocks[-1] = f"{blocks[-1]} Write them as `f = Omega*f` and `g = Omega'*g`."
    blocks += [
        "*The map.* Let `Phi` take nodes of the first rule to linear combinations of nodes of the "
        "second, as follows. Write `h*Phi` for the function that applies `Phi` and then `h`.",
        partial(_images, first, "", second, link.maps[0]),
    ]
    step, image = "Omega'", "h"
    if is_folded:
        step, image = "Omega''", "(h*Theta)"
        blocks += [
            "Let `Theta` take nodes of the second rule to such combinations too, and let "
            "`Omega''*h = Omega'(h*Theta)`.",
            partial(_images, second, "'", second, link.maps[1]),
        ]
    tried = ""
    for rule, prime, (_, floors), corners in zip(rules, ("", "'"), link.maps, bounds):
        boxes = ((state, least, top) for (state, least), (_, top) in zip(floors, corners))
        tried += _ranges(RuleNotation(rule, prime=prime), boxes)
    power = step if link.lag == 1 else f"({step})^{link.lag}"
    free = "h0" if link.lag else "h"
    chosen = f", and let `h = {power}*h0`" if link.lag else ""
    commutes = f"`Omega(h*Phi) = ({step}*h)*Phi`"
    commutes += f" and `Omega'(h*Theta) = ({step}*h)*Theta`" * is_folded
    return [
        *blocks,
        f"*What was checked.* Let `{free}` be any function on the second rule's nodes{chosen}. A "
        f"computer checked the following exactly. The domain of {'each' if is_folded else 'the'} "
        f"map has all nodes at depth {d}, and the children of its own nodes. The value of "
        f"`Omega^{d}(h*Phi)` at the first root is that of `(Omega')^{d}*{image}` at the second. "
        f"And {commutes} at these nodes:{tried or ' none, as the domain is empty.'}",
        f"*Why that is enough.* Both sides are affine in finitely many values of `{free}`. So it "
        "is enough that this gives each node a monomial of its own. In each label, "
        "the difference of the two sides then satisfies a linear recurrence, whose order is the "
        "number of values that were tried. It vanishes at those, and hence on the whole domain. "
        + _cited("Equal counts without a formula"),
        f"*The conclusion.* Take for `h` the solution of `h = {step}*h`"
        + (". " if is_folded else ", which is `g`. ")
        + "On its domain, `h*Phi` then satisfies the equations of `f`, and so is `f`. "
        + "In the same way, `h*Theta` is `g`. " * is_folded
        + "So the equation at the roots says that `f` at the first is `g` at the second.",
    ]
