r"""
Watch the work of a pass over the layers: show progress, and refuse early what is hopeless.

The first layers show how fast the work grows. If that heads far past a limit, the pass is refused
then and there, with the size that about a minute would reach.

EXAMPLES::

    sage: AscentSequences(avoiding="110").counts(60)
    Traceback (most recent call last):
    ...
    ValueError: the number of merged prefixes in a count is limited to 5,000,000 (got an
    estimated 10^... at size 60); a minute reaches size ... or so; ...
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import exp, log
from time import perf_counter

from ..._support import limits, ram
from ..._support.notices import track_sizes

_EVIDENCE = 500  # forecast only once this fraction of a limit is spent
_MINUTE = 60


def _slopes(work: Sequence[int]) -> tuple[float, float, float] | None:
    r"""Return `u` and its two latest slopes, where the next layer is larger by a factor `e^{1/u}`.

    Under exponential growth `u` is constant, and under polynomial growth it rises linearly.
    """
    recent = work[-7::2]  # every second layer, as growth may alternate
    if len(recent) < 4 or any(b <= a for a, b in zip(recent, recent[1:])):
        return None
    u = [2 / log(b / a) for a, b in zip(recent, recent[1:])]
    return u[2], max(0, (u[1] - u[0]) / 2), max(0, (u[2] - u[1]) / 2)


def _growth(u: float, slope: float, layers: int) -> list[float]:
    """Return the logarithm of the factor by which the work has grown after each further layer."""
    return list(accumulate(1 / (u + slope * k) for k in range(1, layers + 1)))


class Effort:
    """What one pass has needed so far, in all its layers together."""

    def __init__(self) -> None:
        self.memories = self.states = self.steps = 1
        self._start = perf_counter()
        self._history = [1]  # of the states, up to each size

    def add(self, memories: int, states: int, steps: int) -> None:
        """Count one more layer."""
        self.memories += memories
        self.states += states
        self.steps += steps

    def check(self, memories: int) -> None:
        """Raise ``ValueError`` if the layer that is being made has grown too large."""
        limits.STATES.check(memories)
        ram.check()

    def sizes(self, n: int, lookahead: int, forecasts: bool) -> Iterator[int]:
        """Yield the number of moves that are left after each of ``n``, while the limits allow."""
        memories, steps = [1], [1]
        for left in track_sizes(reversed(range(n)), "merging prefixes", n):
            yield left
            limits.WORK.check(self.steps)
            ram.check()
            self._history.append(self.states)
            memories.append(self.memories)
            steps.append(self.steps)
            # The last layers are small, as they forget what can no longer be finished.
            if forecasts and left > lookahead:
                self._forecast(limits.STATES, memories, 10, left - lookahead, n)
                self._forecast(limits.WORK, steps, 2, left - lookahead, n)

    def states_up_to(self, n: int) -> int:
        """Return the number of states up to a later size. This forecast errs on the low side."""
        trend, layers = _slopes(self._history), n + 1 - len(self._history)
        if trend is None or layers < 1:
            return self.states
        return int(self._history[-1] * exp(min(_growth(trend[0], max(trend[1:]), layers)[-1], 99)))

    def _forecast(
        self, limit: limits.Limit, work: list[int], margin: int, layers: int, n: int
    ) -> None:
        """Raise if ``work`` would be ``margin`` times past its limit after some more layers."""
        trend = _slopes(work) if work[-1] * _EVIDENCE >= limit.most and limit.applies() else None
        if trend is None:
            return
        u, *slopes = trend
        expected = log(work[-1]) + _growth(u, max(slopes), layers)[-1]  # this errs on the low side
        if expected > log(margin * limit.most):
            room = log(min(_MINUTE / (perf_counter() - self._start), limit.most / work[-1]))
            more = sum(factor <= room for factor in _growth(u, min(slopes), layers))
            got = f"an estimated 10^{expected / log(10):.0f} at size {n}"
            raise limit.error(got, f"a minute reaches size {len(work) - 1 + more} or so")
