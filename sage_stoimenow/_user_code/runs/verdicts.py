"""
Calling users' functions on elements, and refusing answers that only look like truth values.

EXAMPLES:

A list of truth values is true whatever it holds, so it would confirm any conjecture::

    sage: from sage_stoimenow._user_code.runs.verdicts import holds
    sage: holds(lambda x: [v > 5 for v in x], [0, 1])
    Traceback (most recent call last):
    ...
    TypeError: the predicate must return a truth value, not [False, False] on [0, 1];
    is all() or any() missing?
"""

from collections.abc import Callable, Iterator
from inspect import isroutine
from typing import TypeVar

import numpy as np

from ..._input import reading
from ..._support.notices import note

E = TypeVar("E")
T = TypeVar("T")


def call(function: Callable[[E], T], element: E, noun: str = "element") -> T:
    """Return ``function(element)``; an exception learns which element it came from."""
    try:
        return function(element)
    except StopIteration as error:  # left alone it would end some loop early, in silence
        raise RuntimeError(f"the function raised StopIteration on {element}") from error
    except Exception as error:
        note(error, f"raised on the {noun} {element}")
        raise


def _has_truth_values(verdict: object) -> bool:
    if isinstance(verdict, dict):
        verdict = list(verdict.values())
    return isinstance(verdict, list | tuple | set | frozenset) and any(
        isinstance(value, bool | np.bool_) or getattr(value, "is_relational", bool)()
        for value in verdict
    )


def _slip(verdict: object) -> str | None:
    """Return the likely mistake, if ``verdict`` is true or false whatever the element."""
    if verdict is None:
        return "is a return missing?"
    if isroutine(verdict):
        return "are the parentheses of a call missing?"
    if isinstance(verdict, Iterator) or _has_truth_values(verdict):
        return "is all() or any() missing?"
    if not hasattr(verdict, "__bool__") and not hasattr(verdict, "__len__"):
        return "such an object is always true"
    return None


def holds(predicate: Callable[[E], object], element: E, noun: str = "element") -> bool:
    """Return whether ``predicate`` is true of ``element``."""
    verdict = call(predicate, element, noun)
    if verdict is True or verdict is False:
        return verdict
    slip = _slip(verdict)
    if slip:
        raise TypeError(
            f"the predicate must return a truth value, not {reading.show(verdict)} "
            f"on {element}; {slip}"
        )
    return bool(verdict)
