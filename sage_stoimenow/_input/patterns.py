"""Patterns from users' input: one of them, or all those of ``avoiding=``."""

import re
import warnings
from collections.abc import Callable
from inspect import currentframe
from itertools import takewhile
from numbers import Number
from traceback import walk_stack
from typing import TypeVar

from .._patterns import containment
from .._support.types import Word
from . import notation, reading

P = TypeVar("P", bound=tuple[object, ...])
_GROUP = r"[(\[][^()\[\]]*[)\]]"


def _word(data: object) -> Word:
    letters = reading.integers(data, "a pattern such as '0021' or [0, 0, 2, 1]")
    # Reducing [201, 210] to the pattern 01 would answer a question nobody asked.
    if letters and (min(letters) not in (0, 1) or max(letters) - min(letters) >= len(set(letters))):
        raise ValueError(
            f"the pattern {reading.show(list(letters))} must use the letters from 0 or 1 up, "
            "skipping none; write patterns as '201' or [2, 0, 1]"
        )
    return containment.standardize(letters)


def word(data: object) -> Word:
    """Return a pattern that may repeat letters, on the letters from 0."""
    return reading.with_text(_word, data)


def one(read: Callable[[object], P], data: object) -> P:
    """Return one non-empty pattern."""
    pattern = read(data)
    if not pattern:
        raise ValueError("a pattern must not be empty")
    return pattern


def _reads(read: Callable[[object], P], source: str) -> bool:
    return bool(reading.attempt(read, source))


def _in_text(read: Callable[[object], P], source: str) -> list[str]:
    """Return the text of each pattern in ``source``."""
    bare = notation.plain(source)
    runs = re.split(r"[\s,;$]+", bare.strip("[{ \t\r\n$}],;"))
    if len(runs) > 1 and all(re.fullmatch(r"\d\d+|[a-z]{2,}", run) for run in runs):
        return runs
    pieces = [piece for piece in re.split(r"[;\r\n]", bare) if piece.strip()]
    if len(pieces) > 1 and all(len(re.findall(r"\d", piece)) > 1 for piece in pieces):
        if all(_reads(read, piece) for piece in pieces):
            return pieces
        if ";" in bare and not re.search(r"[-(\[{]", bare):
            return pieces  # one of them is at fault, and will say so
    groups, rest = re.findall(_GROUP, bare), re.sub(_GROUP, "", bare)
    if len(groups) < 2 or rest.strip(" \t\r\n,;$()[]{}") or _reads(read, source):
        return [source]
    return groups if all(_reads(read, group) for group in groups) else [source]


def _is_entry(value: object) -> bool:
    return isinstance(value, Number) or (
        isinstance(value, str) and len(value) == 1 and value.isdigit()
    )


def _depth_of_caller() -> int:
    """Return the ``stacklevel`` at which a warning from this module names the user's line."""
    modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(currentframe()))
    return sum(1 for _ in takewhile(lambda name: name.startswith("sage_stoimenow."), modules))


def several(read: Callable[[object], P], data: object) -> tuple[P, ...]:
    """Return the distinct patterns in ``data``, which may be a single pattern."""
    if isinstance(data, str):
        return tuple(sorted({one(read, piece) for piece in _in_text(read, data)}))
    listed = reading.items(data, "a list of patterns", ordered=False)
    if not listed or not all(map(_is_entry, listed)):
        return tuple(sorted({one(read, entry) for entry in listed}))
    try:
        pattern = one(read, data if reading.is_unordered(data) else listed)
    except ValueError as error:
        long = [str(value) for value in listed if len(str(value)) > 1]
        if len(long) < len(listed):
            raise
        raise ValueError(
            f"{error} (a number is one entry of a pattern; write it as {long[0]!r})"
        ) from None
    # Python drops leading zeros, so [000, 001] arrives as [0, 1].
    short = isinstance(data, list | tuple) and len(listed) <= 2 and isinstance(listed[0], Number)
    if short and read is word:
        written = "".join(map(str, listed))
        warnings.warn(
            f"avoiding={list(listed)} is read as the one pattern {written!r}; numbers lose their "
            "leading zeros, so write patterns as text, as in avoiding=['000', '001']",
            stacklevel=_depth_of_caller(),
        )
    return (pattern,)
