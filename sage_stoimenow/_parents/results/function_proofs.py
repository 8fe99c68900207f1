"""
Check the proof of a formula once more, and put it together from its steps.

EXAMPLES::

    sage: AscentSequences(avoiding="101").guess(names="x").recurrence().proof()
    Theorem. Consider the ascent sequences avoiding 101. Let a(n) be the number of those of size n.
    Then
        (n + 2)*a(n + 1) = (4*n + 2)*a(n) for n >= 0, with a(0) = 1.
    ...
    The recurrence. ...
"""

from typing import Any

from ..._enumeration.series.closed_forms import closed_form
from ..._enumeration.series.equations import Equation, plain, plain_count
from ..._enumeration.series.holonomic import Solution
from ..._enumeration.series.statements import first_terms
from ..._enumeration.solving import transfer_matrices
from ..._enumeration.solving.conclusions import conclusion
from ..._enumeration.solving.verifier import verify
from ..._pictures import proof_text
from ..._pictures.documents import Block, Environment
from ..._support.limits import require
from ..._support.types import Data
from . import storage
from .scripts.checks import SIZE, Claim
from .storage import Subject
from .succession_rule import SuccessionRule
from .written_proof import ARGUED_IN_WORDS, OTHER_STATEMENT, Argument

_UNKNOWN = Subject(
    "members of the class",
    "This theorem was stored by a release before 0.7.0, and does not know which class that is.",
    "the statistic",
    None,
)
_RECURRENCE = (
    "*The recurrence.* The derivatives of the algebraic function `F` satisfy a linear relation "
    "with polynomial coefficients; see R. P. Stanley, European J. Combin. 1 (1980). A computer "
    "derived that relation exactly, and its coefficients give the recurrence."
)


def _statement(stated: Solution, subject: Subject) -> Environment:
    """Return a theorem that names its class."""
    is_recurrence, _, (z, *q) = stated.equation
    text = f"Consider the {subject.name}. {subject.note}".rstrip()
    if is_recurrence:
        text += " Let `a(n)` be the number of those of size `n`."
    else:
        text += f" Let `F` be their generating function, where `{z}` marks the size"
        text += f" and `{q[0]}` marks {subject.statistic or _UNKNOWN.statistic}." if q else "."
    return Environment("theorem", [f"{text} Then", proof_text.formula(stated, ".")])


def _plain_formula(proved: Solution) -> dict[str, Data]:
    """Return a formula as a script holds it: as it is stated, and with its first terms."""
    first, form = tuple(map(plain_count, first_terms(proved))), closed_form(proved)
    if form is None or not form.outer:
        return {"equation": proved.equation.coefficients, "first terms": first}
    return {"(p + o*sqrt(D))/b": tuple(map(plain, form)), "first terms": first}


def _by_rule(
    tree: SuccessionRule, stored: Data | None, subject: Subject, has_statistic: bool
) -> tuple[Solution, list[Block], Claim]:
    """Return what a rule and its stored solution prove, the steps, and the claim for a script."""
    rule = tree._rule
    rule.check()
    certificate = (
        storage.read_certificate(stored)
        if stored
        else transfer_matrices.solved(rule, has_statistic)
    )
    grids = verify(rule, certificate)
    proved = conclusion(rule, certificate)
    steps: list[Block] = [tree._lemma(subject.name, has_statistic)]
    steps.append(proof_text.why_rules_hold([rule]))
    steps += proof_text.by_certificate(rule, certificate, grids, proved)
    claim: Claim = {
        "check": "check_function",
        "definition": subject.definition,
        "rule": tree._plain(),
        "solution": storage.plain_certificate(certificate)[:-1],
        "formula": _plain_formula(proved),
    }
    return proved, steps, claim


def argued(
    stated: Solution, subject: Subject | None, grounds: Any, stored: Data | None
) -> Argument:
    """Return a theorem with its proof, which rests on a rule or on a reason in words; or refuse."""
    subject, names = subject or _UNKNOWN, stated.equation.names
    title = {"title": f"The generating function of the {subject.name}"}
    if isinstance(grounds, str):
        proved, steps = stated, list[Block]([grounds])
        if stored:  # the fraction that was found; format 1 has none
            proved = Solution.of_linear(Equation(False, stored, names))
        counts = tuple(map(plain_count, proved.terms(SIZE + 1)))
        claim: Claim = {"check": "check_counts", "definition": subject.definition, "counts": counts}
        claim["left out"] = ARGUED_IN_WORDS
        claims = [title | claim] if subject.definition else []
    else:
        proved, steps, claim = _by_rule(grounds, stored, subject, len(names) > 1)
        opening = "We solve the equations of a generating tree."
        if stated.equation.is_recurrence:
            opening += " Let `F` be the generating function, where `z` marks the size."
            claim["left out"] = "the step from that function to the recurrence"
        elif names != ("z", "q")[: len(names)]:
            ours = " and ".join(f"`{x}` for `{y}`" for x, y in zip("zq", names) if x != y)
            opening += f" In this proof we write {ours}."
        steps, claims = [opening, *steps], [title | claim]
    require(stated.equals(proved), OTHER_STATEMENT)
    if stated.equation.is_recurrence:
        steps.append(_RECURRENCE)
    elif callable(steps[-1]):  # a proof should not end in a display
        steps.append("This proves the theorem.")
    return Argument([_statement(stated, subject), Environment("proof", steps)], claims)
