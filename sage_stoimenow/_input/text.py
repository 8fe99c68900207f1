"""
Numbers in brackets, as pasted from a paper, the OEIS or Sage. Text is never evaluated.

EXAMPLES:

One run of digits is a word, and separated digits are numbers::

    sage: from sage_stoimenow._input.text import digits, parse
    sage: digits("(102)"), digits("10 2"), parse("10 2")
    ([1, 0, 2], None, [10, 2])
"""

import re
from fractions import Fraction
from textwrap import shorten
from typing import Any

from .._support import limits
from . import markup

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_DEEPEST = 3
_SHORTEST_WRAP = 30  # characters
_TOKEN = re.compile(
    r"""
      (?P<row>   ; | \\\\ | [\n\r\u2028] )
    | (?P<space> \s | [$~&] | \\[,;:!\ ] | \\(?:q?quad|left|right|[bB]igg?[lr]?)(?![a-zA-Z]) )
    | (?P<comma> , )
    | \\?(?P<open>  [(\[{] )
    | \\?(?P<close> [)\]}] )
    | (?P<number> [-+]?\d+(?:\.\d+|/0*[1-9]\d*)? (?![\d/+-]|\.[\d.]) )
    | (?P<zero>  (?<![^\s,;&(\[{])\.(?![^\s,;&\\)\]}]) )
    | (?P<stop>  (?<=[\d)\]}$])\.(?=[\s$]*\Z) )
    """,
    re.VERBOSE,
)


def _unreadable(source: str, place: int, cause: str) -> ValueError:
    quoted = markup.visible(source)[place : place + 12]
    error = ValueError(f"cannot read {quoted!r} at character {place + 1}: {cause}")
    vars(error)["cause"] = cause  # for a caller whose user typed something else
    return error


def _check_dots(entries: list[tuple[int, str]], source: str) -> None:
    """Raise unless dots stand for all the zeros, as in the OEIS; a word starts with one."""
    dots = [place for place, entry in entries if entry == "."]
    if dots and (entries[0][1] != "." or any(entry == "0" for _, entry in entries)):
        with_zeros = shorten(" ".join("0" if e == "." else e for _, e in entries), 40)
        without = shorten(" ".join(e for _, e in entries if e != "."), 40)
        cause = (
            f"a dot can be a zero, which gives {with_zeros}, or be punctuation, which leaves "
            f"{without}; write out every entry, and no dots"
        )
        raise _unreadable(source, dots[0], cause)


def parse(source: str, rows: bool = False, is_matrix: bool = False) -> list[Any]:
    """
    Return the nested lists of numbers in ``source``, without the outermost brackets.

    With ``rows``, semicolons and line ends split bare numbers into lists. In a matrix, any dot
    is a zero.

    EXAMPLES::

        sage: from sage_stoimenow._input.text import parse
        sage: parse("{[1,3],[2,4]}"), parse("[ . 1 . 2 ]"), parse("[2 0; 0 1]", rows=True)
        ([[1, 3], [2, 4]], [0, 1, 0, 2], [[2, 0], [0, 1]])
    """
    return _parse(markup.plain(source), source, rows, is_matrix)


def _parse(text: str, source: str, rows: bool = False, is_matrix: bool = False) -> list[Any]:
    """Parse plain ``text``. An error quotes the same place in ``source``."""
    stack: list[list[Any]] = [[]]
    opened: list[tuple[str, int]] = []
    entries: list[tuple[int, str]] = []
    place, previous = 0, "open"
    while place < len(text):
        token = _TOKEN.match(text, place)
        if token is None:
            raise _unreadable(source, place, "expected numbers, brackets and commas")
        kind = token.lastgroup or ""
        found = token[kind]
        if kind == "number":
            if len(found) > 1 and found[0] == "0" and found[1].isdigit():
                # "000 001" is a word that was broken up, not the letters 0 and 1.
                raise _unreadable(source, place, "separate all entries, or none")
            limits.DIGITS.check(len(found))
            stack[-1].append(Fraction(found) if "." in found or "/" in found else int(found))
        elif kind == "zero":
            stack[-1].append(0)
        elif kind == "open":
            if len(opened) == _DEEPEST:
                raise _unreadable(source, place, "the brackets are nested too deeply")
            opened.append((_CLOSING[found], place))
            stack.append([])
        elif kind == "close":
            if not opened or opened.pop()[0] != found:
                raise _unreadable(source, place, "this bracket closes nothing of its kind")
            finished = _split(stack.pop())
            stack[-1].append(finished)
        elif kind == "comma" and previous in ("comma", "open"):
            raise _unreadable(source, place, "an entry is missing before this comma")
        elif kind == "row" and rows:
            stack[-1].append(None)
        if kind in ("number", "zero"):
            entries.append((place, found))
        if kind not in ("space", "row"):
            previous = kind
        place = token.end()
    if opened:
        raise _unreadable(source, opened[-1][1], "this bracket is never closed")
    if not is_matrix:
        _check_dots(entries, source)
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


def digits(source: str) -> list[int] | None:
    """Return the digits of a readable ``source`` that is one run of several, else ``None``."""
    text = markup.plain(source)
    match = re.fullmatch(r"[^\d.-]*(\d\d+)(?![\d/]|\.\d)[^\d.]*(?:(?<!\s)\.\W*)?", text)
    if match is None:
        return None
    # Anything around the run must be readable, and one level of brackets at most.
    without_run = text[: match.start(1)] + "0".rjust(len(match[1])) + text[match.end(1) :]
    if _parse(without_run, source) != [0]:
        return None
    return [int(digit) for digit in match[1]]


def lines(source: str) -> list[list[Any]]:
    """Return the rows of bare numbers in ``source``, if they might be meant as separate things.

    A line merely wraps if it is inside brackets, if it ends in a comma, or if it is long and
    the last line is shorter. A column of single numbers is one run, too.
    """
    text = markup.plain(source).strip()
    marked = ";" in text or "\\\\" in text
    texts = text.splitlines()
    if not marked and (len(texts) < 2 or re.search(r"[(\[{]|,\s*[\r\n]", text)):
        return []
    if digits(source):
        return []
    rows = parse(source, rows=True)
    if rows == parse(source) or all(type(row) is not list or len(row) == 1 for row in rows):
        return []
    wraps = len(texts[0]) >= _SHORTEST_WRAP and len(rows[-1]) < len(rows[0])
    return [] if wraps and not marked else rows
