r"""
The growth rate `\limsup a_n^{1/n}` of a solution, and its main term `c \mu^n n^\alpha`.

By Pringsheim's theorem, `1/\mu` is the least positive singularity `\rho` of `F`. If `F` is like
`C (1 - z/\rho)^\beta` there, then `\alpha = -\beta - 1` and `c = C/\Gamma(-\beta)`, unless
another singularity of the same modulus is as strong. For a recurrence, the equation only gives
candidates, and far terms must pick out one of them.

Every result is compared with far terms of the sequence, and refused if they do not bear it out.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.series.equations import Equation
    sage: from sage_stoimenow._enumeration.series.holonomic import Solution
    sage: from sage_stoimenow._enumeration.series.asymptotics import main_term, rate
    sage: term = main_term(Solution(Equation(False, ((1,), (-1,), (0, 1))), (1,)))  # Catalan
    sage: term.rate.value, term.exponent, term.constant
    (4, -3/2, 0.564189583547756)
    sage: rate(Solution(Equation(False, ((-1,), (1, -1, -1))), (1,))).value         # Fibonacci
    1.618033988749895?
    sage: print(rate(Solution(Equation(True, ((-1, -1), (1,))), (1,))))             # factorials
    None
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from math import comb, exp, factorial, inf, log
from signal import SIGINT, default_int_handler, getsignal
from threading import current_thread, main_thread
from typing import Any, NamedTuple

import numpy as np
from cysignals.pysignals import changesignal
from cysignals.signals import python_check_interrupt
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA
from sage.rings.real_arb import RealBallField
from sage.rings.real_mpfr import RealField

from ..._support.limits import Unconfirmed, require
from ..._support.types import Array
from . import singularities
from .holonomic import Solution
from .roots import Root, positive_roots
from .singularities import Singularity, is_dominant, least_singularity, nearest_rational

_BITS = 512
_FAR = 240  # a size
_ROUNDS = 4  # of a comparison, each of which goes four times as far
_TOLERANCE, _TOLERANCE_OF_TERM = 0.002, 0.01  # the relative errors of a rate and of a main term
_EXTRAPOLATED, _DIGITS, _MOST_DENOMINATOR = 10, 12, 24
_ZERO = Root(AA(0), ZZ["x"].gen(), 1)


class MainTerm(NamedTuple):
    r"""The numbers `\mu`, `\alpha` and `c`."""

    rate: Root
    exponent: Any
    constant: Any


@contextmanager
def _interrupted_between_calls() -> Iterator[None]:
    """Let Ctrl-C wait until the present call into a library is over. All of them are short here.

    Sage would jump out of the call, and a jump out of FLINT's ``malloc`` makes the process hang.
    """
    is_sages = getsignal(SIGINT) is python_check_interrupt and current_thread() is main_thread()
    with changesignal(SIGINT, default_int_handler) if is_sages else nullcontext():
        yield


def _logarithms(solution: Solution, length: int) -> list[float]:
    return [log(int(term)) if term else -inf for term in solution.terms(length)]


def _excesses(solution: Solution, growth: Root, exponent: Any) -> Iterator[list[Array]]:
    r"""Yield `\log(a_n / \mu^n n^\alpha)` on three ranges from `m` to `8m`, for growing `m`."""
    start = _FAR // 4 + max(map(len, solution.equation.coefficients))
    for m in (start * 4**k for k in range(_ROUNDS)):
        sizes = np.arange(m, 8 * m)
        expected = sizes * log(float(growth.value)) + float(exponent) * np.log(sizes)
        yield np.split(np.array(_logarithms(solution, 8 * m)[m:]) - expected, [m, 3 * m])


def _tends_to_zero(first: float, second: float, third: float) -> bool:
    """Return whether errors at doubling sizes are small, or shrink to a small limit (Aitken)."""
    if abs(third) < abs(second) < abs(first) < inf and abs(third - second) < abs(second - first):
        third -= (third - second) ** 2 / (third - 2 * second + first)
    return abs(third) < _TOLERANCE_OF_TERM


def _confirmed(solution: Solution, term: MainTerm) -> MainTerm:
    """Return a main term if the least and the greatest ratios of the counts to it tend to 1."""
    require(term.constant > 0, "the main term that was found is not positive")
    scale = float(term.constant.log())
    for ranges in _excesses(solution, term.rate, term.exponent):
        errors = [(float(some.min()) - scale, float(some.max()) - scale) for some in ranges]
        if all(_tends_to_zero(*three) for three in zip(*errors)):
            return term
    raise Unconfirmed(
        f"the counts up to size {2 * len(ranges[-1]):,} do not confirm the main term that was "
        "found, so it is withheld; they may approach it too slowly"
    )


def _confirmed_rate(solution: Solution, singularity: Singularity) -> Root:
    """Return the rate if the peaks of the counts grow by it. A period cannot hide those."""
    growth = _reciprocal(singularity.place)
    for _, near, far in _excesses(solution, growth, -singularity.power - 1):
        if abs(float(far.max()) - float(near.max())) < _TOLERANCE * len(near):
            return growth
    raise Unconfirmed(
        f"the counts up to size {2 * len(far):,} do not confirm the growth rate that was found, "
        "so it is withheld"
    )


def _reciprocal(root: Root) -> Root:
    least = ZZ["x"](root.factor.list()[::-1])
    return Root(1 / root.value, least * least.leading_coefficient().sign(), root.multiplicity)


def _estimates(solution: Solution) -> list[float]:
    """Return two estimates of a recurrence's rate, the better last. A factor `n^c` cancels in each.

    Terms may vanish or swing with some period, so each estimate takes the peaks of three windows.
    """
    window = 12 * solution.equation.order
    far = _FAR + 4 * window + len(solution.counts)
    logs = _logarithms(solution, 4 * far + window)
    starts = far // 2, far, 2 * far, 4 * far
    if max(logs[-window:]) == -inf:
        return [0, 0]
    rough = (max(logs[-window:]) - max(logs[2 * far : 2 * far + window])) / (2 * far)
    peaks = [max(range(k, k + window), key=lambda n: logs[n] - n * rough) for k in starts]
    rows, values = np.array([[n, log(n), 1] for n in peaks]), [logs[n] for n in peaks]
    return [exp(np.linalg.solve(rows[k : k + 3], values[k : k + 3])[0]) for k in (0, 1)]


def _rate_of_recurrence(solution: Solution) -> Root | None:
    """Return the one root of the characteristic polynomial that far terms confirm."""
    polynomials = solution.equation.polynomial().list()
    degree = max(p.degree() for p in polynomials)
    candidates = positive_roots(ZZ["x"]([p[degree] for p in polynomials]))
    rough, estimate = _estimates(solution)
    if not estimate:
        return _ZERO
    # The growth of n!^(1/k) doubles in k doublings of n, and k is at most the order.
    if polynomials[-1].degree() < degree and estimate > 2 ** (0.5 / len(polynomials)) * rough:
        return None
    errors = [abs(float(root.value) / estimate - 1) for root in candidates]
    least, second, *_ = sorted([*errors, inf, inf])
    require(
        least <= _TOLERANCE and 5 * least <= second,
        f"far terms grow by about {estimate:.4f} a step, which does not single out one of the "
        f"rates that the recurrence allows: {[root.value for root in candidates]}; if it came "
        "from an equation for F, ask that formula instead",
    )
    return candidates[errors.index(least)]


@_interrupted_between_calls()
def rate(solution: Solution) -> Root | None:
    """Return the growth rate, or ``None`` if it is infinite; or refuse."""
    if solution.equation.is_recurrence:
        return _rate_of_recurrence(solution)
    singularity = least_singularity(solution)
    return _confirmed_rate(solution, singularity) if singularity else _ZERO


def _limit(sequence: Callable[[int], Any], far: int) -> Any:
    """Return the limit of a series in `1/n` by Richardson's method, if two estimates agree."""
    k = _EXTRAPOLATED
    rough, better = (
        sum((-1) ** (k - j) * comb(k, j) * (n + j) ** k * sequence(n + j) for j in range(k + 1))
        / factorial(k)
        for n in (far // 2, far)
    )
    return better if abs(rough - better) < 10**-_DIGITS * abs(better) else None


def _extrapolated(solution: Solution, growth: Root) -> MainTerm | None:
    field, far = RealField(_BITS), 4 * (_FAR + len(solution.counts))
    terms, base = solution.terms(far + _EXTRAPOLATED + 2), field(growth.value)
    if not all(terms[far // 2 :]):
        return None
    shifted = _limit(lambda n: n * (terms[n + 1] / base / terms[n] - 1) + field.pi(), far)
    if shifted is None:  # the exponent itself may be 0, and then has no digits to agree
        return None
    exponent = nearest_rational(shifted - field.pi(), _MOST_DENOMINATOR)
    constant = _limit(lambda n: terms[n] / base**n / field(n) ** exponent, far)
    return constant and MainTerm(growth, exponent, RealField()(constant))


def _constant(singularity: Singularity, bits: int) -> Any:
    balls = RealBallField(2 * bits + 64)
    return RealField(bits)((balls(singularity.factor) / balls(-singularity.power).gamma()).mid())


@_interrupted_between_calls()
def precise_constant(solution: Solution, bits: int) -> Any:
    r"""
    Return the constant of an algebraic function's main term, to so many bits.

    EXAMPLES:

    Ternary trees have `\sqrt{3/\pi}/4`::

        sage: from sage_stoimenow._enumeration.series.asymptotics import precise_constant
        sage: from sage_stoimenow._enumeration.series.equations import Equation
        sage: from sage_stoimenow._enumeration.series.holonomic import Solution
        sage: precise_constant(Solution(Equation(False, ((1,), (-1,), (), (0, 1))), (1,)), 100)
        0.24430125595145996079319231142
        sage: _ == (sqrt(3 / RealField(200).pi()) / 4).n(100)
        True
    """
    return _constant(singularities.precise_branch_point(solution, bits), bits)


@_interrupted_between_calls()
def main_term(solution: Solution) -> MainTerm:
    """Return the main term, or raise ``ValueError`` if none of this form is established."""
    form = "c * mu^n * n^alpha"
    singularity = None if solution.equation.is_recurrence else least_singularity(solution)
    growth = _reciprocal(singularity.place) if singularity else rate(solution)
    if growth is _ZERO:
        raise ValueError(f"the counts are 0 from some size on, so they are not like {form}")
    if growth is None:
        raise ValueError(f"the counts grow faster than any {form}")
    if singularity is None:
        if found := _extrapolated(solution, growth):
            return _confirmed(solution, found)
        raise ValueError(
            f"far terms do not settle to {form} with a rational alpha; they may have a period or "
            "a logarithm; growth_rate() gives mu"
        )
    if not is_dominant(solution, singularity):
        raise ValueError(
            f"the counts may swing with the size and follow no single {form}, as the function has "
            "another critical point on its circle of convergence; growth_rate() gives mu"
        )
    return _confirmed(
        solution, MainTerm(growth, -singularity.power - 1, _constant(singularity, 53))
    )
