"""A progress line for long work, shown only to someone who is watching."""

import sys
import threading
from collections.abc import Callable, Generator, Iterable
from time import monotonic
from typing import Any, TypeVar

T = TypeVar("T")

QUIET_SECONDS = 2.0
REFRESH_SECONDS = 0.25


def _in_notebook() -> bool:
    return type(sys.stderr).__module__.startswith("ipykernel")


class Progress:
    """Counts work done. Once that has taken a while it shows a line, which ``close`` removes."""

    def __init__(self, label: str, total: int | None = None) -> None:
        self._label, self._total = label, total
        self._done, self._line = 0, ""
        self._due = monotonic() + QUIET_SECONDS
        self._display: Any = None
        is_main = threading.current_thread() is threading.main_thread()
        self.is_watched = (
            is_main and sys.stderr is not None and (sys.stderr.isatty() or _in_notebook())
        )

    def _show(self, line: str) -> None:
        if not _in_notebook():
            print(
                "\r" + line.ljust(len(self._line)),
                end="" if line else "\r",
                file=sys.stderr,
                flush=True,
            )
        else:  # a notebook paints standard error pink, and keeps the box
            from IPython.display import display

            bundle = {"text/plain": line} if line else {}
            if self._display is None:
                self._display = display(bundle, raw=True, display_id=True)
            else:
                self._display.update(bundle or {"text/html": "", "text/plain": ""}, raw=True)
        self._line = line

    def over(
        self, items: Iterable[T], weight: Callable[[T], int] | None = None
    ) -> Generator[T, None, None]:
        """Yield ``items``. Each counts as 1, or as its ``weight``."""
        if not self.is_watched:
            yield from items
            return
        for item in items:
            if monotonic() >= self._due:
                of = f" of {self._total:,}" if self._total else ""
                self._show(f"{self._label}: {self._done:,}{of}")
                self._due = monotonic() + REFRESH_SECONDS
            yield item
            self._done += weight(item) if weight else 1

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
    progress = Progress(label, total)
    try:
        yield from progress.over(items, weight)
    finally:
        progress.close()
