r"""
Uniform Fishburn objects of large size, by a walk in scaled floats.

A walk alternately opens `a \geq 1` of the `r` unopened intervals and closes `b \geq 1`
of the `h` open ones. Its weights are `U(0, 0) = 1` and

.. MATH::

    U(r, h) = \sum_a D(r - a, h + a) / a!, \qquad D(r, h) = \sum_b \binom{h}{b} U(r, h - b).

A walk from `(m, 0)` that never repeats an interval is a uniform primitive object of
size `m`, and a uniform composition of `n` then gives each interval its multiplicity.

The manual's page on algorithms derives the bound on the error. It relies on the
order of the float operations here, and on ``LONGEST_RUN`` and ``limits.SAMPLE``.

EXAMPLES:

The total weight `U(m, 0)` is the number of labelled interval orders, divided by `m!`::

    sage: from sage_stoimenow._enumeration.recurrences.sampling import total_weights
    sage: [int(a * 2^e * factorial(m) + 0.5) for m, (a, e) in enumerate(total_weights(4r))]
    [1, 1, 3, 19, 207]
"""

from bisect import bisect_right
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import accumulate
from math import comb, factorial, ldexp
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..._bijections import conversions
from ..._support import limits
from ..._support.notices import track_sizes
from ..._support.types import Array, Word

LONGEST_RUN = 48
_ZERO_EXPONENT = -(1 << 28)
_INVERSE_FACTORIALS = [1 / factorial(a) for a in range(LONGEST_RUN + 1)]


class Scaled(NamedTuple):
    """The numbers ``mantissas * 2**exponents``; scaling by a power of two is exact."""

    mantissas: Array
    exponents: Array

    def ratio(self, i: int, other: "Scaled", j: int) -> float:
        """Return entry ``i`` divided by the non-zero entry ``j`` of ``other``."""
        shift = self.exponents.item(i) - other.exponents.item(j)
        return ldexp(self.mantissas.item(i) / other.mantissas.item(j), shift)


# For each s = r + h, the entries of U and of D by r. No entry depends on how far
# the table reaches, so a seed gives the same sample whatever was asked before.
_diagonals: dict[int, tuple[Scaled, Scaled]] = {}


@cache
def _binomials() -> Array:
    """Return the correctly rounded `C(h, b)` at ``[b - 1, h]``."""
    heights = range(limits.SAMPLE.most + 1)
    return np.array([[float(comb(h, b)) for h in heights] for b in range(1, LONGEST_RUN + 1)])


def _zeros(*shape: int) -> Scaled:
    return Scaled(np.zeros(shape), np.full(shape, _ZERO_EXPONENT, np.int32))


def _combine(weights: Array, terms: Scaled) -> Scaled:
    """Return the weighted sum of the rows of ``terms``."""
    scale = terms.exponents.max(axis=0)
    with np.errstate(under="ignore"):
        aligned = np.ldexp(terms.mantissas, terms.exponents - scale)
        aligned *= weights
    mantissas, exponents = np.frexp(aligned.sum(axis=0))
    return Scaled(mantissas, np.where(mantissas, exponents + scale, _ZERO_EXPONENT))


def _diagonal(s: int) -> tuple[Scaled, Scaled]:
    """Return `U` and `D` on ``r + h == s``, from the earlier diagonals."""
    if s == 0:
        return Scaled(*np.frexp(np.ones(1))), _zeros(1)
    closed = _zeros(LONGEST_RUN, s + 1)
    for b in range(1, min(s, LONGEST_RUN) + 1):
        for rows, earlier in zip(closed, _diagonals[s - b][0]):
            rows[b - 1, : s - b + 1] = earlier
    D = _combine(_binomials()[:, s::-1], closed)

    padded = map(np.concatenate, zip(_zeros(LONGEST_RUN), D))
    opened = Scaled(*(sliding_window_view(row, s + 1)[-2::-1] for row in padded))
    return _combine(np.array(_INVERSE_FACTORIALS[1:])[:, None], opened), D


def total_weights(n: int) -> list[tuple[float, int]]:
    """Return the mantissa and exponent of `U(m, 0)` for each `m` up to ``n``."""
    limits.SAMPLE.check(n)
    missing = range(len(_diagonals), n + 1)
    for s in track_sizes(missing, "preparing to sample", n, max(len(_diagonals) - 1, 0)):
        _diagonals[s] = _diagonal(s)
    ends = (_diagonals[m][0] for m in range(n + 1))
    return [(U.mantissas.item(-1), U.exponents.item(-1)) for U in ends]


@lru_cache(maxsize=8)
def _size_thresholds(n: int) -> list[int]:
    """Return the running sums over `m` of `U(m, 0) C(n - 1, m - 1)`, cut to 128 bits."""
    weights = [0]
    compositions = 1
    for m, (mantissa, exponent) in enumerate(total_weights(n)[1:], 1):
        weights.append(compositions * int(ldexp(mantissa, 53)) << exponent)
        compositions = compositions * (n - m) // m
    excess = max(max(weights).bit_length() - 128, 0)
    return list(accumulate(weight >> excess for weight in weights))


def _draw(probability: Callable[[int], float], most: int, rng: Random) -> int:
    """Return a run length from 1 to ``most``, or 0 if rounding left the draw uncovered."""
    left = rng.getrandbits(64)
    for length in range(1, min(most, LONGEST_RUN) + 1):
        left -= int(ldexp(probability(length), 64))
        if left < 0:
            return length
    return 0


def _open(r: int, h: int, rng: Random) -> int:
    U, D = _diagonals[r + h]
    return _draw(lambda a: _INVERSE_FACTORIALS[a] * D.ratio(r - a, U, r), r, rng)


def _close(r: int, h: int, rng: Random) -> int:
    D = _diagonals[r + h][1]
    return _draw(lambda b: comb(h, b) * _diagonals[r + h - b][0].ratio(r, D, r), h, rng)


def _walk(m: int, rng: Random) -> list[tuple[int, int]] | None:
    """Return the intervals of one walk from `(m, 0)`, or ``None`` if it is rejected."""
    intervals: list[tuple[int, int]] = []
    open_lefts: list[int] = []
    unopened, run = m, 0
    while unopened:
        a = _open(unopened, len(open_lefts), rng)
        unopened -= a
        open_lefts += [run] * a
        b = a and _close(unopened, len(open_lefts), rng)
        closed = []
        for _ in range(b):
            k = rng.randrange(len(open_lefts))
            closed.append(open_lefts[k])
            open_lefts[k] = open_lefts[-1]
            open_lefts.pop()
        if not b or len(set(closed)) < b:
            return None
        intervals += [(left, run) for left in closed]
        run += 1
    return intervals


def sample(n: int, rng: Random) -> Word:
    """Return an ascent sequence of length ``n``, uniform to within `10^{-9}`."""
    if n == 0:
        return ()
    thresholds = _size_thresholds(n)
    intervals = None
    while intervals is None:
        intervals = _walk(bisect_right(thresholds, rng.randrange(thresholds[-1])), rng)
    cuts = [0, *sorted(rng.sample(range(1, n), len(intervals) - 1)), n]
    lefts, rights = np.repeat(sorted(intervals), np.diff(cuts), axis=0).T
    return conversions.intervals_to_sequence(
        (conversions.as_word(lefts), conversions.as_word(rights))
    )
