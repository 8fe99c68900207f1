"""
Vincular patterns, in which some entries must be adjacent.

EXAMPLES:

In 0-12, the last two entries must be neighbours in the word::

    sage: AscentSequence("01012").occurrences("0-12")
    [(0, 3, 4), (2, 3, 4)]
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import accumulate

from sage.misc.sage_input import SageInputBuilder, SageInputExpression
from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from .._properties.shapes import Shape, standardize
from .._support.signatures import PlainClass, exported
from .._support.types import Word
from . import markup, reading

_DASHED = re.compile(r"\d+(?:\s*-\s*\d+)+")
_BLOCK = re.compile(r"\((\d+)\)|\[(\d+)\]|{}(\d+){}|(\d)".format(*markup.UNDERLINE))
_LONE_UNDERLINE = re.compile(r"{}\d{}".format(*markup.UNDERLINE))
_SPACE = re.compile(r"\s|~|\\[,;: ]")


def marked_blocks(text: str) -> list[Word] | None:
    """
    Return the blocks of simplified text that marks them by dashes, brackets or underlines.

    EXAMPLES::

        sage: from sage_stoimenow._input.vincular import marked_blocks
        sage: marked_blocks("12-3"), marked_blocks("[12]3"), marked_blocks("123")
        ([(1, 2), (3,)], [(1, 2), (3,)], None)
    """
    if _LONE_UNDERLINE.search(text):
        raise ValueError(
            "an underline under one letter can say nothing, as in the classical 012, or join the "
            "next underline, as in 01-2; write the pattern in one of those ways"
        )
    if markup.UNDERLINE[0] in text:
        text = _SPACE.sub("", text)  # papers need these between two underlines
    if _DASHED.fullmatch(text):
        runs = re.findall(r"\d+", text)
    elif text and not text.isdigit() and not _BLOCK.sub("", text):
        runs = ["".join(groups) for groups in _BLOCK.findall(text)]
    else:
        return None
    return [tuple(map(int, run)) for run in runs]


def check_letters(letters: Word) -> None:
    """Raise ``ValueError`` unless a pattern uses the letters from 0 or 1 up, skipping none."""
    # Reducing [201, 210] to the pattern 01 would answer a question nobody asked.
    if letters and (min(letters) not in (0, 1) or max(letters) - min(letters) >= len(set(letters))):
        raise ValueError(
            f"the pattern {reading.show(list(letters))} must use the letters from 0 or 1 up, "
            "skipping none; write patterns as '201' or [2, 0, 1]"
        )


def _blocks(data: object) -> list[Word]:
    def block(part: object) -> Word:
        return reading.with_text(lambda entries: reading.integers(entries, "a block"), part)

    if isinstance(data, str):
        return marked_blocks(markup.simplified(data).replace(markup.MARKUP, "")) or [block(data)]
    parts = reading.items(data, "a pattern such as '12-0' or [[1, 2], [0]]")
    is_flat = all(reading.is_scalar(part) and len(str(part)) == 1 for part in parts)
    is_flat = is_flat or not any(isinstance(part, Iterable) for part in parts)
    return [block(part) for part in ([parts] if is_flat else parts)]


@exported
class VincularPattern(SageObject, metaclass=PlainClass):
    """
    A pattern whose entries must be adjacent wherever no dash stands between them.

    Text such as ``'12-3'``, ``'(12)3'`` or ``'[12]3'`` is read as one of these wherever a pattern
    is expected, and so is LaTeX's underline. So this class is needed only for a pattern that is
    all one block, which as plain text would be classical, and for letters above 9.

    INPUT:

    - ``data`` -- text such as ``'12-0'``, or the list of the blocks of adjacent letters.
      The letters start at 0 or at 1, and skip none.

    EXAMPLES::

        sage: x = AscentSequence("01021")
        sage: x.avoids("012"), x.avoids("0-12"), x.avoids(VincularPattern("012"))
        (False, True, True)
        sage: VincularPattern([[2, 3], [1]])
        23-1
        sage: VincularPattern("23-1") == VincularPattern("12-0")
        True
    """

    def __init__(self, data: object) -> None:
        """Read and check the pattern."""
        self._blocks: list[Word] = (
            data._blocks if isinstance(data, VincularPattern) else _blocks(data)
        )
        if not self._blocks or not all(self._blocks):
            raise ValueError("a pattern and its blocks must not be empty")
        letters = tuple(letter for block in self._blocks for letter in block)
        check_letters(letters)
        free = sum(1 << start for start in accumulate(map(len, self._blocks[:-1]), initial=0))
        self._shape = Shape(standardize(letters), (1 << len(letters)) - 1 - free)

    def _numbered_from(self, first: int) -> VincularPattern:
        least = min(map(min, self._blocks))
        return VincularPattern([[v - least + first for v in block] for block in self._blocks])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, VincularPattern) and self._shape == other._shape

    def __hash__(self) -> int:
        return hash(self._shape)

    def __reduce__(self) -> tuple[object, ...]:
        return VincularPattern, (self._blocks,)

    def _sage_input_(self, builder: SageInputBuilder, coerced: object) -> SageInputExpression:
        blocks = [list(map(Integer, block)) for block in self._blocks]
        return builder.import_name("sage_stoimenow", "VincularPattern")(blocks)

    def _repr_(self) -> str:
        if len(self._blocks) > 1 and max(map(max, self._blocks)) < 10:
            return "-".join("".join(map(str, block)) for block in self._blocks)
        return f"VincularPattern({list(map(list, self._blocks))})"
