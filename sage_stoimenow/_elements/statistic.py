"""
Marks the methods that are statistics, and says how else each can be found.

EXAMPLES:

The dimension of a matrix is 1 more than the ascents of its sequence, so it is carried::

    sage: from sage_stoimenow._enumeration.states.carried import ASCENTS
    sage: from sage_stoimenow._elements.statistic import marked
    sage: known = marked(FishburnMatrix.dimension)
    sage: known.carried == ASCENTS, known.plus
    (True, 1)

A short name, in any case, stands for a statistic in the families that have it::

    sage: from sage_stoimenow._elements.statistic import full_name
    sage: full_name(FishburnPermutation, "Inv"), full_name(AscentSequence, "inv")
    ('number_of_inversions', 'inv')
"""

from collections.abc import Callable, Iterable
from difflib import SequenceMatcher
from typing import NamedTuple, TypeVar

from .._bijections.conversions import Layout
from .._enumeration.states.carried import Carried
from .._enumeration.states.conditions import Condition, Equals, Positive
from .._properties.kernels import Kernel

F = TypeVar("F", bound=Callable[..., object])
SHORT_NAMES = {
    "asc": "number_of_ascents",
    "des": "number_of_descents",
    "inv": "number_of_inversions",
    "max": "number_of_maximal_letters",
    "rep": "number_of_repeated_letters",
    "rmin": "number_of_right_to_left_minima",
    "wasc": "number_of_weak_ascents",
    "zero": "number_of_zeros",
}


class Statistic(NamedTuple):
    """On non-empty elements it is what is carried, or what the kernel gives, plus a constant.

    With ``is_zero`` it is whether that is zero. The kernel reads rows in the given layout, by
    default the element's own.
    """

    carried: Carried | None
    plus: int
    is_zero: bool
    kernel: Kernel | None
    layout: Layout | None

    def value(self, found: int) -> int:
        """Return the statistic, given what was carried or what the kernel gave."""
        return (found == 0) * 1 if self.is_zero else found + self.plus

    def condition(self, value: int) -> Condition | None:
        """Return the condition that fixes the statistic, or ``None`` if it is not carried."""
        if self.carried is None:
            return None
        if self.is_zero:
            return Equals(self.carried, 0) if value else Positive(self.carried)
        return Equals(self.carried.up_to(max(value - self.plus, 0)), value - self.plus)


def statistic(
    route: Carried | Kernel | None = None,
    layout: Layout | None = None,
    plus: int = 0,
    is_zero: bool = False,
) -> Callable[[F], F]:
    """Return the decorator for a statistic. A method that overrides it has no faster route."""
    if isinstance(route, Carried):
        known = Statistic(route, plus, is_zero, route.kernel, Layout.WORD)
    else:
        known = Statistic(None, plus, is_zero, route, layout)

    def mark(method: F) -> F:
        vars(method)["_statistic"] = known
        return method

    return mark


def marked(method: object) -> Statistic | None:
    """Return what is known of a method that is a statistic."""
    found = getattr(method, "_statistic", None)
    return found if isinstance(found, Statistic) else None


def names(kind: type) -> list[str]:
    """Return the names of the statistics of a class of elements, in alphabetical order."""
    return sorted({name for base in kind.__mro__ for name, f in vars(base).items() if marked(f)})


def full_name(kind: type, name: str) -> str:
    """Return the name of the method that ``name`` stands for. A subclass may have its own."""
    full = SHORT_NAMES.get(name.lower(), name)
    return full if hasattr(kind, full) and not hasattr(kind, name) else name


def is_truth(name: str) -> bool:
    """Return whether a name is that of a property, which is true or false."""
    return name.startswith(("is_", "has_"))


def definition(method: object) -> str:
    """Return what the first paragraph of a method's docstring says that it returns."""
    paragraph = (method.__doc__ or "").strip().split("\n\n")[0]
    plain = " ".join(paragraph.replace(":meth:", "").replace("`", "").split())
    return plain.removeprefix("Return ").removesuffix(".")


def _is_slip(typed: str, word: str) -> bool:
    """Return whether one word is another with a slip of the finger.

    In this field, a short word or one with another start is another statistic: lmax is not max,
    nor are idescents descents, nor minima maxima.
    """
    if sorted(typed) == sorted(word) and typed[:1] == word[:1]:
        return True
    is_alike = SequenceMatcher(None, typed, word).ratio() >= 0.8
    return is_alike and len(word) > 4 and typed[:2] == word[:2]


def _is_misspelt(unknown: str, name: str) -> bool:
    """Return whether a name was typed with a slip in any of its words."""
    typed, words = unknown.split("_"), name.split("_")
    spellings = words, name.removeprefix("number_of_").split("_")
    return any(len(typed) == len(some) and all(map(_is_slip, typed, some)) for some in spellings)


def advice(kind: type, unknown: str, others: Iterable[str] = ()) -> str:
    """Return the statistics, or the ``others``, that an unknown name may have meant."""
    known = names(kind)
    short = [name for name, full in SHORT_NAMES.items() if full in known]
    phrase = unknown.removeprefix("number_of_").replace("_", " ")
    definitions = {name: definition(getattr(kind, name)).replace("-", " ") for name in known}
    defined = [name for name in known if f"the number of {phrase}" in definitions[name]]
    starting = [name for name in known if f"_{unknown}" in f"_{name}"]
    misspelt = [name for name in [*known, *short, *others] if _is_misspelt(unknown.lower(), name)]
    if near := starting or defined or misspelt:
        return f"did you mean {' or '.join(map(repr, near))}?"
    return f"the statistics are {', '.join(known)}"
