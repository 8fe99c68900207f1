"""
What the user is told beside a result: progress lines, warnings, and notes on errors.

A progress line is shown only to someone who is watching. A warning points at the user's own line.

EXAMPLES::

    sage: from sage_stoimenow._support.notices import Progress, track
    sage: sum(track(range(5), "adding", 5))  # too quick to show anything
    10
    sage: progress = Progress("elements visited", 4000)
    sage: _ = progress.advance(1000)
    sage: progress.line(seconds=100)
    'elements visited: 1,000 of 4,000, about 5 min left'
"""

import multiprocessing
import sys
import threading
import warnings
from collections.abc import Callable, Generator, Iterable
from contextlib import closing, suppress
from inspect import currentframe
from itertools import cycle, takewhile
from time import monotonic
from traceback import walk_stack
from typing import Any, TypeVar

T = TypeVar("T")

QUIET_SECONDS = 2.0
REFRESH_SECONDS = 0.25


def _in_notebook() -> bool:
    return type(sys.stderr).__module__.startswith("ipykernel")


def _on_terminal() -> bool:
    try:
        return sys.stderr.isatty()
    except (AttributeError, OSError, ValueError):  # it is missing, a logger, or closed
        return False


def _duration(seconds: float) -> str:
    for unit, length in ("days", 86400), ("h", 3600), ("min", 60):
        if seconds >= 2 * length:
            return f"{round(seconds / length):,} {unit}"
    return f"{round(seconds)} s"


class Progress:
    """Counts work done. Once that has taken a while it shows a line, which ``close`` removes."""

    def __init__(self, label: str, total: int | None = None) -> None:
        self._label, self._total = label, total
        self._done, self._line = 0, ""
        self._start = monotonic()
        self._due = self._start + QUIET_SECONDS
        self._display: Any = None
        is_main = threading.current_thread() is threading.main_thread()
        is_main = is_main and multiprocessing.parent_process() is None
        self.is_watched = is_main and (_on_terminal() or _in_notebook())

    def _show(self, line: str) -> None:
        if not _in_notebook():
            text = "\r" + line.ljust(len(self._line))
            with suppress(AttributeError, OSError, ValueError):  # the terminal may have gone since
                sys.stderr.write(text if line else text + "\r")
                sys.stderr.flush()
        else:  # a notebook paints standard error pink, and keeps the box
            from IPython.display import display

            bundle = {"text/plain": line} if line else {}
            if self._display is None:
                self._display = display(bundle, raw=True, display_id=True)
            else:
                self._display.update(bundle or {"text/html": "", "text/plain": ""}, raw=True)
        self._line = line

    def line(self, seconds: float) -> str:
        """Return what is shown after some time."""
        done, total = int(self._done), int(self._total or 0)
        line = f"{self._label}: {done:,} of {total:,}" if total else f"{self._label}: {done:,}"
        if 0 < done < total:
            line += f", about {_duration(seconds * (total - done) / done)} left"
        return line

    def advance(self, steps: int) -> int:
        """Count some steps as done, and return their number."""
        self._done += steps
        if self.is_watched and (now := monotonic()) >= self._due:
            self._show(self.line(now - self._start))
            self._due = now + REFRESH_SECONDS
        return steps

    def over(
        self, items: Iterable[T], weight: Callable[[T], int] | None = None
    ) -> Generator[T, None, None]:
        """Yield ``items``. Each counts as 1, or as its ``weight``."""
        if not self.is_watched:
            yield from items
            return
        self.advance(0)
        for item in items:
            yield item
            self.advance(weight(item) if weight else 1)

    def close(self) -> None:
        """Remove the line."""
        if self._line:
            self._show("")


def track(
    items: Iterable[T],
    label: str,
    total: int | None = None,
    weight: Callable[[T], int] | None = None,
) -> Generator[T, None, None]:
    """Yield ``items``, with a progress line of their own."""
    with closing(Progress(label, total)) as progress:
        yield from progress.over(items, weight)


class _Sizes(Progress):
    """The later sizes take far longer, so this gives no time."""

    def line(self, seconds: float) -> str:
        last = int(self._total or 0)
        return f"{self._label}: size {min(int(self._done) + 1, last):,} of {last:,}"


def track_sizes(
    items: Iterable[T], label: str, n: int, done: int = 0, per_size: int = 1
) -> Generator[T, None, None]:
    """Yield the items for the sizes after ``done`` up to ``n``, with a line that names the size."""
    with closing(_Sizes(label, n)) as progress:
        progress.advance(done)
        ends = cycle([0] * (per_size - 1) + [1])
        yield from progress.over(items, lambda _: next(ends))


def warn(message: str) -> None:
    """Issue a ``UserWarning`` from the nearest caller outside this package."""
    modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(currentframe()))
    inside = takewhile(lambda name: name.startswith("sage_stoimenow."), modules)
    warnings.warn(message, stacklevel=sum(1 for _ in inside) + 1)


def note(error: Exception, text: str) -> None:
    """Add a line to an error. Python 3.10 keeps it in ``__notes__`` too, but does not print it."""
    vars(error).setdefault("__notes__", []).append(text)
