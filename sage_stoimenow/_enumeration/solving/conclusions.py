"""
The function that a proof proves. A theorem's statement is compared with this.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.proving.prover import Goal
    sage: from sage_stoimenow._enumeration.solving.conclusions import conclusion
    sage: proof = AscentSequences(avoiding="101")._language.prover.prove(Goal.FUNCTION)
    sage: solution = conclusion(proof.rule, proof.certificate)
    sage: solution.equation.polynomial(), solution.counts
    (z*F^2 - F + 1, (1, 1, 2))
"""

from ..._support.limits import require
from ..rules import rule_counts
from ..rules.rule import Rule
from ..series.equations import Equation, ring_of
from ..series.holonomic import Solution
from . import transfer_matrices
from .verifier import Certificate


def conclusion(rule: Rule, certificate: Certificate | None) -> Solution:
    """
    Return the function of a rule without labels, or that of a verified certificate.

    A certificate only shows that the function is some root of an equation. The rule's first counts
    say which. By Newton's criterion they are enough once they pass the valuation of the equation's
    derivative. The module has an example.
    """
    if certificate is None:
        return Solution.of_fraction(transfer_matrices.fraction(rule, ring_of("z")))
    names = ("z", "q") if certificate.has_statistic else ("z",)
    equation, n = Equation(False, certificate.equation, names), 2
    if equation.kind == "rational":
        return Solution.of_linear(equation)
    # Two roots differ by this size, as the discriminant has no greater degree.
    most = 2 * equation.order * max(map(len, equation.coefficients))
    while equation.needed(first := rule_counts.from_root(rule, n, certificate.has_statistic)) > n:
        require(n <= most, "the function is a repeated root of its equation")
        n *= 2
    return Solution(equation, tuple(first))
