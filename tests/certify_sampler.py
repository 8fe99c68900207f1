"""Check, for every size that the float sampler accepts, the two facts that its bound assumes.

The exact weights come from the Stieltjes fraction of the labelled interval orders,
which shares nothing with the sampler's table.
"""

from math import log

import numpy as np
from scipy.special import gammaln, logsumexp

from sage_stoimenow import fishburn_number
from sage_stoimenow._enumeration.recurrences import sampling
from sage_stoimenow._support import limits

GREATEST_ERROR = 1e-12
LEAST_ACCEPTANCE = 0.4


def labelled_interval_orders(n, one):
    """Yield L_0, ..., L_n as weighted counts of Dyck paths."""
    pentagonal = sorted(k * (3 * k - 1) // 2 for k in range(-n, n + 1))
    row = [one]
    for _ in range(n + 1):
        yield row[-1]
        total, height, longer = 0 * one, len(row), []
        for paths in row:
            total = total + paths * pentagonal[height]
            longer.append(total)
            height -= 1
        row = [*longer, total]


def main():
    n = limits.SAMPLE.most
    one = fishburn_number(0)
    worst, factorial, logs = 0.0, one, []
    weights = sampling.total_weights(n)
    for m, labelled in enumerate(labelled_interval_orders(n, one)):
        factorial *= max(m, 1)
        mantissa, exponent = weights[m]
        computed = int(int(mantissa * 2**53) * factorial) << exponent
        exact = int(labelled) << 53
        worst = max(worst, abs(computed - exact) / exact)
        logs.append(np.log(mantissa) + exponent * np.log(2))
    print(f"greatest relative error of U(m, 0) for m <= {n}: {worst:.2g}")

    least = 1.0
    for size in range(1, n + 1):
        m = np.arange(1, size + 1)
        proposed = logsumexp(
            logs[1 : size + 1] + gammaln(size) - gammaln(m) - gammaln(size - m + 1)
        )
        least = min(least, np.exp(log(int(fishburn_number(size))) - proposed))
    print(f"least chance that a walk is accepted: {least:.4f}")
    if not (worst <= GREATEST_ERROR and least >= LEAST_ACCEPTANCE):
        raise SystemExit("the sampler's documented bound does not hold")


if __name__ == "__main__":
    main()
