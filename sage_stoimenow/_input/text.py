"""Numbers in brackets, as pasted from a paper, the OEIS or Sage. Text is never evaluated."""

import re
import unicodedata
from fractions import Fraction
from typing import Any

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_DEEPEST = 3
_TOKEN = re.compile(
    r"""
      (?P<row>   ; | \\\\ | [\n\r\u2028] )
    | (?P<space> \s | [$~&] | \\[,;:!\ ] | \\(?:q?quad|left|right|[bB]igg?[lr]?)(?![a-zA-Z])
               | \\(?:begin|end)\{[pb]?(?:small)?matrix\} )
    | (?P<comma> , )
    | \\?(?P<open>  [(\[{] )
    | \\?(?P<close> [)\]}] )
    | (?P<number> [-+]?\d+(?:\.\d+|/0*[1-9]\d*)? (?![\d/+-]|\.[\d.]) )
    | (?P<zero>  (?<![^\s,(\[{])\.(?![^\s,)\]}]) )
    | (?P<stop>  (?<=[\d)\]}$])\.(?=[\s$]*\Z) )
    """,
    re.VERBOSE,
)


def _plain(text: str) -> str:
    """Return ``text`` with invisible characters as spaces, in the same positions."""
    if text.isascii():
        return text
    table = {ord(c): " " for c in set(text) if unicodedata.category(c) == "Cf"}
    return text.translate({**table, 0x2212: "-", 0xFF0C: ",", 0x27E8: "(", 0x27E9: ")"})


def _unreadable(text: str, place: int, cause: str) -> ValueError:
    return ValueError(f"cannot read {text[place : place + 12]!r} at character {place + 1}: {cause}")


def parse(text: str, rows: bool = False) -> list[Any]:
    """
    Return the nested lists of numbers in ``text``, without the outermost brackets.

    With ``rows``, semicolons and line ends split bare numbers into lists.

    EXAMPLES::

        sage: from sage_stoimenow._input.text import parse
        sage: parse("{[1,3],[2,4]}"), parse("[ . 1 . 2 ]"), parse("[2 0; 0 1]", rows=True)
        ([[1, 3], [2, 4]], [0, 1, 0, 2], [[2, 0], [0, 1]])
    """
    text = _plain(text)
    stack: list[list[Any]] = [[]]
    opened: list[tuple[str, int]] = []
    place, previous = 0, "open"
    while place < len(text):
        token = _TOKEN.match(text, place)
        if token is None:
            raise _unreadable(text, place, "expected numbers, brackets and commas")
        kind = token.lastgroup or ""
        found = token[kind]
        if kind == "number":
            if len(found) > 1 and found[0] == "0" and found[1].isdigit():
                # "000 001" is a word that was broken up, not the letters 0 and 1.
                raise _unreadable(text, place, "separate all entries, or none")
            stack[-1].append(Fraction(found) if "." in found or "/" in found else int(found))
        elif kind == "zero":
            stack[-1].append(0)
        elif kind == "open":
            if len(opened) == _DEEPEST:
                raise _unreadable(text, place, "the brackets are nested too deeply")
            opened.append((_CLOSING[found], place))
            stack.append([])
        elif kind == "close":
            if not opened or opened.pop()[0] != found:
                raise _unreadable(text, place, "this bracket closes nothing of its kind")
            finished = _split(stack.pop())
            stack[-1].append(finished)
        elif kind == "comma" and previous in ("comma", "open"):
            raise _unreadable(text, place, "an entry is missing before this comma")
        elif kind == "row" and rows:
            stack[-1].append(None)
        if kind not in ("space", "row"):
            previous = kind
        place = token.end()
    if opened:
        raise _unreadable(text, opened[-1][1], "this bracket is never closed")
    result = _split(stack[0])
    return result[0] if len(result) == 1 and isinstance(result[0], list) else result


def _split(items: list[Any]) -> list[Any]:
    """Return ``items`` split into rows at each ``None``, if they are bare numbers."""
    if None not in items:
        return items
    rows: list[list[Any]] = [[]]
    for item in items:
        if item is None:
            rows.append([])
        else:
            rows[-1].append(item)
    rows = [row for row in rows if row]
    if len(rows) > 1 and not any(isinstance(row[0], list) for row in rows):
        return rows
    return [item for row in rows for item in row]


def digits(text: str) -> list[int] | None:
    """Return the digits of a readable ``text`` that is one run of several, else ``None``."""
    match = re.fullmatch(r"[^\d.-]*(\d\d+)(?![\d/]|\.\d)[^\d.]*(?:(?<!\s)\.\W*)?", text)
    if match is None:
        return None
    # Anything around the run must be readable, and one level of brackets at most.
    if parse(text[: match.start(1)] + "0".rjust(len(match[1])) + text[match.end(1) :]) != [0]:
        return None
    return [int(digit) for digit in match[1]]
