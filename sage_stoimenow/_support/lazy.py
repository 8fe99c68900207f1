"""A cache that is a dictionary."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")


class Lazy(dict[K, V], Generic[K, V]):
    """A dictionary that fills itself; ``map`` reads it faster than it calls a cached function."""

    def __init__(self, function: Callable[[K], V]) -> None:
        self._function = function

    def __missing__(self, key: K) -> V:
        return self.setdefault(key, self._function(key))
