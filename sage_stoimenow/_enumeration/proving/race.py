"""
The race between a count by an automaton and the search for a proof.

After each size, the count says how many steps it has left. The prover may spend an eighth of
that, and the count is given up once a proof would be quicker. So a search that fails slows a count
only a little. Both sides count in steps, so the same side wins on every machine.

EXAMPLES:

With few steps left, the count goes on. With many, the rule is found and wins::

    sage: from sage_stoimenow._enumeration.proving.prover import Prover
    sage: from sage_stoimenow._enumeration.proving.race import race
    sage: prover = Prover(InversionSequences(avoiding="201")._language, True, 7r)
    sage: race(prover, 9r, lambda gives_up: gives_up(50))
    False
    sage: race(prover, 9r, lambda gives_up: gives_up(10^9))
    True
"""

from collections.abc import Callable, Iterator
from contextlib import nullcontext, suppress
from math import inf

from ..._support import limits
from ..rules import rule_counts
from ..rules.guide import Guide
from .prover import GLANCE, Goal, Proof, Prover, scales

# It is told the steps that a count has left, and says if that may stop.
GivesUp = Callable[[float], bool]

FEW_LAYERS = 10  # of a count say nothing about its growth
_SHARE = 1 / 8  # of the steps left in a count, that each search may take
_PASSES = 2.5  # an automaton takes as long for its first sample as for so many counts
_LEAST_BUDGET = 50  # steps; with less, a search would hardly get started
_LEAST_COUNT = 5  # steps, in which no automaton counts anything


def _proofs(
    prover: Prover, goal: Goal, scale: float, budget: Callable[[], float], left: float
) -> Iterator[Proof]:
    """
    Yield what the prover finds while a count has some steps ``left``, or has been refused.

    If there are two geometries, each has a glance first. What that finds may cut the budget.
    """
    for most in (GLANCE, inf) if prover.may_have_rows else (inf,):
        proof = None
        # A user's function may fail on lengths that the count would never have needed.
        is_needless = prover.has_users_functions and left < inf
        with limits.unless_refused(), suppress(Exception) if is_needless else nullcontext():
            if budget() > _LEAST_BUDGET:
                proof = prover.prove(goal, scale, lambda: min(budget(), most))  # noqa: B023
        yield from filter(None, [proof])


def race(prover: Prover, n: int, count: Callable[[GivesUp], object] | None) -> bool:
    """
    Run a count to the size ``n``, and return whether it was given up for a proof.

    If there is no count, or it is refused, the prover may take as long as it needs. The module has
    an example.
    """
    is_proved = False

    def gives_up(left: float, scale: float = 1) -> bool:
        nonlocal is_proved

        def budget() -> float:  # once there is a rule, the count by that is the one to beat
            return _SHARE * min(left, prover.steps_to_count(n))

        list(_proofs(prover, Goal.COUNTS, scale, budget, left))
        is_proved = prover.steps_to_count(n) < left
        return is_proved

    if count is None:
        return any(gives_up(inf, scale) for scale in scales())
    try:
        if not gives_up(_LEAST_COUNT):  # as it does if the answer is known already
            count(gives_up)
    except limits.Refusal:
        if not gives_up(inf):
            raise
    return is_proved


def quicker_guide(
    prover: Prover, goal: Goal, n: int, count: Callable[[GivesUp], object] | None
) -> Guide | None:
    """
    Return the guide of a rule, if that prepares samples or ranks sooner than a trial count does.

    The answer decides which sample a seed gives, so it must not depend on earlier calls. Hence
    ``count`` has to start afresh, and the proofs that are known already are not asked for. The
    trial is wasted if no rule wins. So it ends once the steps left begin to fall, as no later
    budget would buy more; and before its last sizes, which take most of the time.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.proving.race import Goal, quicker_guide
        sage: prover = InversionSequences(avoiding="201")._language.prover
        sage: quicker_guide(prover, Goal.SAMPLES, 9r, lambda gives_up: gives_up(10^9)).rule.labels
        2
        sage: print(quicker_guide(prover, Goal.SAMPLES, 9r, lambda gives_up: gives_up(50)))
        None
    """
    guide, lefts = None, []

    def gives_up(left: float, scale: float = 1) -> bool:
        nonlocal guide
        times = [_PASSES * left]  # of the automaton, and of each rule that beats it
        for proof in _proofs(prover, goal, scale, lambda: _SHARE * times[-1], left):
            if (steps := rule_counts.steps(proof.rule, n)) < times[-1]:
                guide = proof.found.guide
                times.append(steps)
        lefts.append(left)
        is_over = len(lefts) > FEW_LAYERS and (left < 0.9 * max(lefts) or len(lefts) > 0.7 * n)
        return guide is not None or is_over or prover.has_no_rule(scale)

    if count is None:
        return next((guide for scale in scales() if gives_up(inf, scale) and guide), None)
    try:
        if not prover.has_no_rule():
            count(gives_up)
    except limits.Refusal:
        gives_up(inf)
    return guide
