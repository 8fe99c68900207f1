"""A progress line for long work, shown only to someone who is watching."""

import sys
import threading
from collections.abc import Callable, Generator, Iterable
from time import monotonic
from typing import TypeVar

T = TypeVar("T")

QUIET_SECONDS = 2.0
REFRESH_SECONDS = 0.25


def _interactive() -> bool:
    if threading.current_thread() is not threading.main_thread() or sys.stderr is None:
        return False
    return sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel")


def track(
    items: Iterable[T],
    label: str,
    total: int | None = None,
    weight: Callable[[T], int] | None = None,
) -> Generator[T, None, None]:
    """Yield ``items``, with a line on standard error once that has taken a while.

    Each item counts as 1, or as its ``weight``.
    """
    if not _interactive():
        yield from items
        return
    due = monotonic() + QUIET_SECONDS
    line, done = "", 0
    try:
        for item in items:
            if monotonic() >= due:
                line = f"{label}: {done:,}" + (f" of {total:,}" if total else "")
                print("\r" + line, end="", file=sys.stderr, flush=True)
                due = monotonic() + REFRESH_SECONDS
            yield item
            done += weight(item) if weight else 1
    finally:
        if line:
            print("\r" + " " * len(line) + "\r", end="", file=sys.stderr, flush=True)
