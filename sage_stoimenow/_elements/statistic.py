"""Marks the methods that are statistics, and says which of them the engine can carry."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from .._enumeration.carried import Carried
from .._enumeration.conditions import Equals, Positive, Tally

F = TypeVar("F", bound=Callable[..., object])


class Statistic(NamedTuple):
    """On non-empty elements, it is ``carried`` plus a constant, or whether that is zero."""

    carried: Carried | None
    plus: int
    is_zero: bool

    def value(self, carried_value: int) -> int:
        """Return the statistic, given the one that is carried."""
        return int(carried_value == 0) if self.is_zero else carried_value + self.plus

    def condition(self, value: int) -> Tally | None:
        """Return the condition that fixes the statistic, or ``None`` if it is not carried."""
        if self.carried is None:
            return None
        if self.is_zero:
            return Equals(self.carried, 0) if value else Positive(self.carried)
        return Equals(self.carried.up_to(max(value - self.plus, 0)), value - self.plus)


def statistic(
    carried: Carried | None = None, plus: int = 0, is_zero: bool = False
) -> Callable[[F], F]:
    """Return the decorator for a statistic. A method that overrides it is not carried."""

    def mark(method: F) -> F:
        vars(method)["statistic"] = Statistic(carried, plus, is_zero)
        return method

    return mark


def marked(method: object) -> Statistic | None:
    """Return what is known of a method that is a statistic."""
    found = getattr(method, "statistic", None)
    return found if isinstance(found, Statistic) else None


def names(kind: type) -> list[str]:
    """Return the names of the statistics of a class of elements, in alphabetical order."""
    return sorted({name for base in kind.__mro__ for name, f in vars(base).items() if marked(f)})
