"""Warnings that point at the user's own line, and notes on the user's own errors."""

import warnings
from inspect import currentframe
from itertools import takewhile
from traceback import walk_stack


def warn(message: str) -> None:
    """Issue a ``UserWarning`` from the nearest caller outside this package."""
    modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(currentframe()))
    inside = takewhile(lambda name: name.startswith("sage_stoimenow."), modules)
    warnings.warn(message, stacklevel=sum(1 for _ in inside) + 1)


def note(error: Exception, text: str) -> None:
    """Add a line to an error. Python 3.10 keeps it in ``__notes__`` too, but does not print it."""
    vars(error).setdefault("__notes__", []).append(text)
