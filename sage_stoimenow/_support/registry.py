"""The public names that general code hands its results to, without importing their modules.

Each public module enters its own names, so that imports point one way.
"""

from collections.abc import Callable
from typing import Any, TypeVar

F = TypeVar("F", bound=Callable[..., Any])
_entries: dict[str, Callable[..., Any]] = {}


def register(constructor: F) -> F:
    """Enter a class or a function under its own name."""
    _entries[constructor.__name__] = constructor
    return constructor


def lookup(name: str) -> Callable[..., Any]:
    """Return what was entered under ``name``."""
    return _entries[name]


def subclasses(base: type) -> list[Any]:
    """Return the classes entered that derive from ``base``, by name."""
    found = (_entries[name] for name in sorted(_entries))
    return [entry for entry in found if isinstance(entry, type) and issubclass(entry, base)]
