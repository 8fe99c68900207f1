"""
A user's function that reads a word letter by letter: its decorators, and how the engine follows it.

EXAMPLES:

The engine takes the same steps as a call on an element does::

    sage: from sage_stoimenow._enumeration.states.carried import RISE, Step
    sage: from sage_stoimenow._user_code.runs.carried_functions import Followed
    sage: total = carried_statistic(start=0)(lambda memory, letter: memory + letter)
    sage: followed = Followed(total)
    sage: memory, _ = followed.after(followed.start, Step(2r, RISE, False, False, 0r))
    sage: followed.at_end(memory, 2r), total([2])
    (2, 2)

The sequences that go up and down by turns, counted without listing them::

    sage: @carried_condition(start=(1, False))
    ....: def alternates(memory, letter):
    ....:     last, must_rise = memory
    ....:     if letter != last and (letter > last) == must_rise:
    ....:         return letter, not must_rise
    sage: AscentSequences().filter(alternates).counts(12)
    [1, 1, 1, 1, 2, 3, 8, 17, 56, 155, 608, 2073, 9440]
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Set
from dataclasses import dataclass, fields, is_dataclass
from functools import update_wrapper
from types import FunctionType
from typing import Any, ClassVar

import numpy as np
from sage.rings.integer import Integer
from sage.structure.element import Element

from ..._bijections.conversions import Layout
from ..._elements.element import EncodedElement
from ..._elements.letters import LetterWord
from ..._enumeration.states.carried import Carried, Step
from ..._enumeration.states.conditions import Condition, Total
from ..._input import reading
from ..._support.notices import note
from ..._support.signatures import CallSignature, exported
from ..capture.inspection import is_found_by_name, returns_nothing
from .verdicts import call, holds

StepFunction = Callable[[Any, Integer], object]
_ATOMS = frozenset([bool, int, Integer, str, type(None)])


class _Refused:
    """The memory of a prefix that a condition has refused."""


def _check_hashable(memory: object, what: Callable[[], str]) -> None:
    try:
        hash(memory)
    except TypeError:
        raise TypeError(
            f"a memory must be hashable, so that equal ones can be merged, but {what()} is "
            f"{reading.show(memory)}; use a tuple for a list, and a frozenset for a set"
        ) from None


def _kinds(memory: object) -> object:
    """Return the types of a memory and of all its parts, which ``==`` overlooks: 0 == False."""
    if type(memory) in _ATOMS:
        return type(memory)
    if type(memory) is tuple and _ATOMS.issuperset(types := tuple(map(type, memory))):
        return types  # the usual case, and quicker than the general one
    found: list[object] = []
    parts = [memory]
    for part in parts:  # the list grows on the way
        found.append(type(part))
        if type(part) in _ATOMS or type(part).__eq__ is object.__eq__:
            continue
        if isinstance(part, tuple | list):
            parts += part
        elif isinstance(part, Set):
            found.append(frozenset(zip(part, map(_kinds, part))))
        elif isinstance(part, Element):  # 0 modulo 2 equals 0 modulo 4
            found.append(part.parent())
        elif is_dataclass(part):
            parts += [getattr(part, field.name) for field in fields(part)]
        else:
            found.append(repr(part) if type(part).__repr__ is not object.__repr__ else None)
            parts += getattr(part, "__dict__", {}).values()
    return tuple(found)


class Decorator:
    """A first memory and a function of the last one, which wait for the step between memories."""

    _is_condition: ClassVar[bool]

    def __init__(self, start: object, at_end: object, keyword: str) -> None:
        if isinstance(start, FunctionType):
            raise TypeError(f"the first memory is missing; write @{type(self).__name__}(start=...)")
        if at_end is not None and not callable(at_end):
            raise TypeError(
                f"{keyword} must be a function of the last memory, not {reading.show(at_end)}"
            )
        _check_hashable(start, lambda: "the start")
        self._start, self._at_end = start, at_end

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._start, self._at_end)

    @CallSignature
    def __call__(self, step: StepFunction) -> CarriedFunction:
        """Return the function of an element that takes this step at each letter."""
        if not callable(step):
            raise TypeError(
                f"expected a function of a memory and a letter, not {reading.show(step)}"
            )
        if isinstance(step, FunctionType) and returns_nothing(step.__code__):
            raise TypeError(f"{step.__name__} must return the next memory; is a return missing?")
        return CarriedFunction(step, self._start, self._at_end, self._is_condition, self)


class CarriedFunction:
    """A function of a word that is given by one step for each letter."""

    def __init__(
        self, step: StepFunction, start: object, at_end: Any, is_condition: bool, maker: Decorator
    ) -> None:
        self.__name__ = self.__qualname__ = "<lambda>"
        update_wrapper(self, step, updated=())
        self._step, self._start, self._at_end = step, start, at_end
        self._is_condition, self._maker = is_condition, maker

    def __reduce__(self) -> str | tuple[object, ...]:
        return self.__qualname__ if is_found_by_name(self) else self._reduce_captured()

    def _reduce_captured(self) -> tuple[object, ...]:
        return self._maker, (self._step,)

    def __repr__(self) -> str:
        return f"<carried {'condition' if self._is_condition else 'statistic'} {self.__name__}>"

    def __call__(self, word: object) -> Integer | bool:
        """Return the value on an element, or on a list of letters."""
        if isinstance(word, EncodedElement):
            check_family(self, type(word))
        memory = self._start
        for letter in reading.with_text(lambda data: reading.integers(data, "letters"), word):
            memory = self._after(memory, letter)
        return self._value(memory)

    def _after(self, memory: object, letter: int) -> Hashable:
        if memory is _Refused:
            return memory

        def where() -> str:
            return f"on the memory {reading.show(memory)} and the letter {letter}"

        try:
            later = self._step(memory, Integer(letter))
        except StopIteration as error:  # left alone it would end some loop early, in silence
            raise RuntimeError(f"{self.__name__} raised StopIteration {where()}") from error
        except Exception as error:
            note(error, f"raised by {self.__name__} {where()}")
            raise
        if later is None and self._is_condition:
            return _Refused
        if later is None:
            raise TypeError(
                f"{self.__name__} returned None {where()}; is a return missing? "
                "Only a carried_condition can refuse a letter"
            )
        if later is False and self._is_condition and not isinstance(self._start, bool):
            raise TypeError(
                f"{self.__name__} returned False {where()}; return None to refuse the letter, "
                "or start from True or False if the memory is a truth value"
            )
        _check_hashable(later, lambda: f"what {self.__name__} returned {where()}")
        return later

    def _value(self, memory: object) -> Integer | bool:
        if self._is_condition:
            is_open = memory is not _Refused
            return is_open and (self._at_end is None or holds(self._at_end, memory, "last memory"))
        value = memory if self._at_end is None else call(self._at_end, memory, "last memory")
        if isinstance(value, bool | np.bool_):
            return bool(value)
        if isinstance(value, int | Integer) and value >= 0:
            return Integer(value)
        what = f"the value of {self.__name__} on the last memory {reading.show(memory)}"
        if self._at_end is None:
            what = f"without value=..., the last memory of {self.__name__} is its value, and"
        return Integer(reading.natural(value, what))


def check_family(function: CarriedFunction, kind: Any) -> None:
    """Raise unless the elements of this class are the words of a growth law."""
    if not issubclass(kind, LetterWord) or kind._layout is not Layout.WORD:
        family = kind._family.__name__
        use = "f.image(AscentSequences().filter(condition))"
        if not function._is_condition:
            use = "(~f).image(F).distribution(statistic)"
        raise TypeError(
            f"{function.__name__} reads the letters of a word with a growth law, which "
            f"{family} do not have. To apply it to their ascent sequences, use {use}, "
            f"where f = bijections.between(AscentSequences(), {family}())"
        )


@dataclass(frozen=True)
class Followed(Carried):
    """The function inside the engine. Its memories keep their types, so that 0 is not False."""

    function: CarriedFunction
    start = ()
    is_costly = True

    @property
    def author(self) -> str:
        return self.function.__name__

    def _users(self, memory: Any) -> object:
        return memory[0] if memory else self.function._start

    def after(self, memory: Any, step: Step) -> tuple[Hashable, int]:
        later = self.function._after(self._users(memory), step.letter)
        return (later, _kinds(later)), 0

    def at_end(self, memory: Any, last: int) -> int:
        return int(self.function._value(self._users(memory)))

    def tells(self, direction: str) -> None:
        return None


@dataclass(frozen=True)
class Obeys(Condition):
    """A followed function is true of the word."""

    def after(self, total: Total, step: Step) -> Total | None:
        memory: Any = self.statistic.after(total.memory, step)[0]
        return None if memory[0] is _Refused else Total(memory, 0)

    def accepts(self, total: Total, last: int) -> bool:
        return self.value(total, last) > 0


@exported
class carried_statistic(Decorator):
    """
    Make a statistic from a step that reads a word letter by letter.

    The decorated function takes a *memory* and a letter, and returns the next memory. The result
    is a function of an element. In ``distribution`` the prefixes with equal memories are merged,
    so no element is visited. The less the step remembers, the further that reaches.

    It applies to ascent sequences, inversion sequences and their relatives.

    INPUT:

    - ``start`` -- the memory before the first letter. A memory is anything hashable, such as a
      number, a tuple or a ``frozenset``
    - ``value`` -- a function from the last memory to a natural number (default: the memory itself)

    The step must depend only on its two arguments, since it is called once for many words.

    EXAMPLES::

        sage: @carried_statistic(start=0)
        ....: def total(memory, letter):
        ....:     return memory + letter
        sage: total(AscentSequence("0102")), AscentSequences(4).distribution(total)
        (3, q^6 + q^5 + 2*q^4 + 4*q^3 + 3*q^2 + 3*q + 1)

    The position of the last zero has to remember the present position too::

        sage: @carried_statistic(start=(0, 0), value=lambda memory: memory[1])
        ....: def last_zero(memory, letter):
        ....:     position, found = memory
        ....:     return position + 1, position + 1 if letter == 0 else found
        sage: AscentSequences(5).distribution(last_zero)
        15*q^5 + 10*q^4 + 8*q^3 + 5*q^2 + 15*q
    """

    _is_condition = False

    def __init__(self, start: object, value: object = None) -> None:
        """Keep the first memory and the function of the last."""
        super().__init__(start, value, "value")


@exported
class carried_condition(Decorator):
    """
    Make a condition from a step that reads a word letter by letter.

    The decorated function takes a memory and a letter, as for :class:`carried_statistic`. It
    returns the next memory, or ``None`` to refuse the letter. The result is a predicate, and the
    family that ``filter`` makes of it is counted, ranked and sampled without visiting elements.

    INPUT:

    - ``start`` -- the memory before the first letter
    - ``accept`` -- a function of the last memory that says whether the word may end there
      (default: it always may)

    EXAMPLES:

    The restricted growth functions are counted by the Bell numbers::

        sage: @carried_condition(start=-1)
        ....: def restricted(largest, letter):
        ....:     return max(largest, letter) if letter <= largest + 1 else None
        sage: restricted([0, 1, 0, 2]), restricted([0, 0, 2])
        (True, False)
        sage: InversionSequences().filter(restricted).counts(7)
        [1, 1, 2, 5, 15, 52, 203, 877]

    The sequences with an even sum::

        sage: @carried_condition(start=0, accept=lambda parity: parity == 0)
        ....: def even(parity, letter):
        ....:     return (parity + letter) % 2
        sage: InversionSequences(30).filter(even).cardinality() == factorial(30) / 2
        True
    """

    _is_condition = True

    def __init__(self, start: object, accept: object = None) -> None:
        """Keep the first memory and the function of the last."""
        super().__init__(start, accept, "accept")
