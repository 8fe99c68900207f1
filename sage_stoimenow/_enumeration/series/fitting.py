"""
Fit an equation to the first counts of a list, and confirm it on the rest.

An equation is a vector in the kernel of a matrix, with a row for each count and a column for each
unknown coefficient. The shape is found modulo a prime, and the equation over the rationals.

EXAMPLES:

Five Catalan numbers determine their equation, and the other seven confirm it::

    sage: from sage_stoimenow._enumeration.series.fitting import fit
    sage: found = fit([catalan_number(n) for n in range(12)])
    sage: found.equation.polynomial(), found.fitted
    (z*F^2 - F + 1, 5)
    sage: print(fit([catalan_number(n) for n in range(11)] + [58787]))
    None
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..._support.types import Array, Word
from .equations import Coefficients, Count, Equation

LEAST_CONFIRMED = 6
GENERIC = 10**12 + 39  # stands for the variable of a statistic, so that digits are coefficients
_MOST_MULTIPLE = 65
PRIME = 33_554_393
_MOST_DEGREE, _MOST_ORDER = 8, 16
_IMPLIED = 200  # further terms of a recurrence, in which to look for a better equation


class Fit(NamedTuple):
    """An equation, and how many of the first counts determine it and its solution."""

    equation: Equation
    fitted: int


def eliminate(vectors: Array, k: int, pivot: int) -> None:
    """Take multiples of vector ``k`` from the later ones, so that they are 0 at the pivot."""
    factors = vectors[k + 1 :, pivot] * pow(int(vectors[k, pivot]), -1, PRIME) % PRIME
    vectors[k + 1 :] = (vectors[k + 1 :] - np.outer(factors, vectors[k])) % PRIME


def _first_dependence(columns: Array) -> tuple[int, list[int]] | None:
    """Return the first column that depends on earlier ones, and the first rows that show how."""
    pivots: list[int] = []
    for k, column in enumerate(columns):
        if not column.any():
            return k, pivots
        row = int(column.nonzero()[0][0])
        pivots.append(row)
        eliminate(columns, k, row)
    return None


def _columns(bases: Array, is_recurrence: bool, count: int, modulus: int | None = None) -> Array:
    """Return the bases, and then their multiples by `z` or by `n` again and again."""
    blocks, sizes = [bases], np.arange(bases.shape[1]).astype(bases.dtype)
    while len(blocks) * len(bases) < count:
        later = blocks[-1] * sizes if is_recurrence else np.roll(blocks[-1], 1, axis=1)
        later[:, 0] = 0
        blocks.append(later % modulus if modulus else later)
    return np.concatenate(blocks)[:count]


def _of_shape(bases: Array, is_recurrence: bool) -> Fit | None:
    """Return the relation of least degree between some sequences, with polynomial coefficients."""
    residues, unknowns = (bases % PRIME).astype(np.int64), bases.shape[1] - LEAST_CONFIRMED + 1
    found = _first_dependence(_columns(residues, is_recurrence, max(unknowns, 0), PRIME))
    if found is None:
        return None
    last, rows = found
    entries = _columns(bases, is_recurrence, last + 1).T[rows].ravel().tolist()
    (vector,) = matrix(QQ, len(rows), last + 1, entries).right_kernel_matrix(basis="computed")
    vector /= vector[last]
    integers = list(map(int, vector * vector.denominator()))
    parts = [tuple(integers[k :: len(bases)]) for k in range(len(bases))]
    if not any(parts[-1]):
        return None  # a lower order has had its turn
    delay = len(bases) - 1 if is_recurrence else 0
    return Fit(Equation(is_recurrence, tuple(parts)), max(rows, default=-1) + 1 + delay)


def relation(series: Sequence[Sequence[int]]) -> tuple[Word, ...] | None:
    """Return the least polynomials with which some series seem to add up to 0, using the last."""
    found = _of_shape(np.array([list(map(int, terms)) for terms in series], object), False)
    return found and tuple(tuple(np.trim_zeros(p, "b")) for p in found.equation.coefficients)


def powers(terms: Sequence[int]) -> Iterator[list[int]]:
    """Yield the powers of a series from 1, as far as its terms show them."""
    series = PolynomialRing(ZZ, "z")(list(terms))
    power = series**0
    while True:
        yield list(map(int, power.padded_list(len(terms))))
        power = (power * series).truncate(len(terms))


def digits(number: int, base: int) -> Word:
    """Return the polynomial with the least coefficients that has a given value at ``base``."""
    found = []
    while number:
        number, digit = divmod(number + base // 2, base)
        found.append(digit - base // 2)
    return tuple(found)


def with_statistic(polynomials: Sequence[Word]) -> tuple[Coefficients, ...] | None:
    """Return the relation in two variables that is a multiple of this one at ``GENERIC``."""
    for multiple in range(1, _MOST_MULTIPLE):
        found = tuple(tuple(digits(multiple * c, GENERIC) for c in p) for p in polynomials)
        if all(abs(digit) < GENERIC // 1000 for p in found for c in p for digit in c):
            return found
    return None


def _candidates(counts: Sequence[int], is_recurrence: bool) -> Iterator[Fit | None]:
    n = len(counts)
    if is_recurrence:
        for order in range(1, min(_MOST_ORDER, n // 2) + 1):
            shifted = [list(map(int, counts[k : n - order + k])) for k in range(order + 1)]
            yield _of_shape(np.array(shifted, object), True)
        return
    bases = []
    for power in islice(powers(counts), _MOST_DEGREE + 1):
        bases.append(power)
        if len(bases) > 1:
            yield _of_shape(np.array(bases, object), False)


def _confirmed(counts: Sequence[int], is_recurrence: bool) -> Fit | None:
    """Return the first candidate that predicts all the later counts from the earlier ones."""
    for equation, rows in filter(None, _candidates(counts, is_recurrence)):
        fitted = max(rows, equation.needed(counts))
        if len(counts) - fitted >= max(LEAST_CONFIRMED, fitted // 5):
            with suppress(ArithmeticError):
                if equation.extended(counts[:fitted], 2 * len(counts))[: len(counts)] == counts:
                    return Fit(equation, fitted)
    return None


def fit(counts: list[int]) -> Fit | None:
    """Return a rational function, or else an algebraic equation, or else a recurrence."""
    found = _confirmed(counts, False) or _confirmed(counts, True)
    if found is None or not found.equation.is_recurrence:
        return found
    # A recurrence often needs fewer counts than the algebraic equation that lies behind it.
    try:
        better = _confirmed(found.equation.extended(counts, len(counts) + _IMPLIED), False)
    except ArithmeticError:
        return None
    if better and better.equation.needed(counts) <= found.fitted:
        return Fit(better.equation, found.fitted)
    return found


def fit_with_statistic(distributions: Sequence[Count], names: tuple[str, ...]) -> Fit | None:
    """Return an algebraic equation, which is found at one value of the statistic's variable."""
    found = _confirmed([int(ZZ["q"](list(terms))(GENERIC)) for terms in distributions], False)
    if found and (coefficients := with_statistic(found.equation.coefficients)):
        equation = Equation(False, coefficients, names)
        if equation.holds([tuple(terms) for terms in distributions]):
            return Fit(equation, found.fitted)
    return None
