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

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from math import exp, log, log10
from time import perf_counter

from ..._support import limits, ram
from ..._support.notices import track_sizes

_EVIDENCE = 500  # forecast only once this fraction of a limit is spent
_MINUTE = 60
_FLAT = 1 + 1e-9  # the factor that stands for no growth
_VAST = 500  # a logarithm


class Forecast:
    r"""
    How some work will grow with the size, from what it was at the last two to four sizes.

    Say that it grows by the factor `e^{1/u}` from one size to the next. Under exponential growth
    `u` is constant, and under polynomial growth it rises linearly. Two sizes give `u`, and more
    give its slope too.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.automata.effort import Forecast
        sage: doubling = Forecast([(3r, 8r), (5r, 32r)])
        sage: int(round(doubling.at(10r))), doubling.reach(factor=10r, most=99r)
        (1024, 8)
    """

    def __init__(self, history: Sequence[tuple[int, float]]) -> None:
        """Take pairs of a size and its work, by increasing size."""
        steps = list(pairwise(history[-4:]))
        us = [(n - m) / log(max(later / earlier, _FLAT)) for (m, earlier), (n, later) in steps]
        middles = [(m + n) / 2 for (m, _), (n, _) in steps]
        rises = pairwise(zip(middles, us))
        self._slopes = [max(0, (v - u) / (y - x)) for (x, u), (y, v) in rises] or [0]
        self._u, (self._size, self._work) = us[-1], history[-1]

    def _logarithms(self, slope: float, n: int) -> list[float]:
        """Return the logarithm of the factor by which the work has grown, at each size to ``n``."""
        return list(accumulate(1 / (self._u + slope * k) for k in range(1, n - self._size + 1)))

    def at(self, n: int) -> float:
        """Return the work at a later size. This errs on the low side."""
        logarithm = max(self._logarithms(max(self._slopes), n), default=0)
        return self._work * exp(min(logarithm, _VAST))

    def reach(self, factor: float, most: int) -> int:
        """Return the last size up to ``most`` with at most ``factor`` times the present work."""
        logarithms = self._logarithms(min(self._slopes), most)
        return self._size + bisect_right(logarithms, log(factor))


def _from_layers(work: list[int]) -> Forecast | None:
    """Return the forecast from every second layer, as growth may alternate; if there are enough."""
    history = list(enumerate(work))[-7::2]
    is_growing = all(earlier < later for (_, earlier), (_, later) in pairwise(history))
    return Forecast(history) if len(work) >= 7 and is_growing else None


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
                self._refuse_early(limits.STATES, memories, 10, n - lookahead, n)
                self._refuse_early(limits.WORK, steps, 2, n - lookahead, n)

    def states_up_to(self, n: int) -> int:
        """Return the number of states up to a later size, or fewer."""
        forecast = _from_layers(self._history)
        return int(forecast.at(n)) if forecast else self.states

    def _refuse_early(
        self, limit: limits.Limit, work: list[int], margin: int, peak: int, n: int
    ) -> None:
        """Raise if ``work`` would be ``margin`` times past its limit at the size ``peak``."""
        if work[-1] * _EVIDENCE < limit.most or not limit.applies():
            return
        if (forecast := _from_layers(work)) and forecast.at(peak) > margin * limit.most:
            room = min(_MINUTE / (perf_counter() - self._start), limit.most / work[-1])
            got = f"an estimated 10^{log10(forecast.at(peak)):.0f} at size {n}"
            raise limit.error(got, f"a minute reaches size {forecast.reach(room, peak)} or so")
