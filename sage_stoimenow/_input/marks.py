r"""
The marks that papers put in and around patterns, reduced to a few characters.

Dollar signs, quotes and fonts all become ``$``. They mean nothing, except that they can tell the
end of one pattern from the gap between two letters.

EXAMPLES::

    sage: from sage_stoimenow._input.marks import simplified
    sage: simplified(r"\mathrm{Av}(1\mbox{-}23, '312').")
    '{1-23, $312$}'
"""

import re

from . import markup, reading

MARKUP = "$"
UNDERLINE = "\ufdd0", "\ufdd1"  # Unicode's non-characters, for \underline{ and its closing brace
_GAP_CHARACTER = r"[\s,;~&_$]|\\[,;:\ \\]|\\q?quad(?![a-zA-Z])|\band\b"
GAP = re.compile(rf"(?:{_GAP_CHARACTER})+")
_QUOTES = "'\"`‘’“”„"
_KNOWN = re.compile(rf"[\d()\[\]{{}}.+/\-{''.join(UNDERLINE)}]|{_GAP_CHARACTER}")
_NEGATION = re.compile(r"~=|\\!=|(?<![^\s(\[])~[\d<>≤≥≠]")
_CLASS = r"\\?(?:Av|Basis)\$*(?:_n|_\{n\})?|(?:[A-Z]|Asc|\\math[a-z]+\{[A-Z]\})\$*_(?:n|\{n\})"
_REPLACEMENTS = [
    (re.compile(pattern, re.DOTALL), replacement)
    for pattern, replacement in [
        (rf"(?<![^\W_])[{_QUOTES}]+([^{_QUOTES}]*)[{_QUOTES}]+(?![^\W_])", rf"{MARKUP}\1{MARKUP}"),
        (r"\\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])|\\!|\\(?=[{}])", ""),
        (r"\{-\}|\$*(?:--?|[‐‑‒–—―﹣])\$*", "-"),
        (r"\\underline\s*\{([^{}]*)\}", rf"{UNDERLINE[0]}\1{UNDERLINE[1]}"),
        (r"(?<=[^\s,;.(\[{])\.(?=[\s$]*\Z)", ""),  # the end of a sentence
        (r"-(?:avoiding|free)[\s$]*\Z", ""),
        (rf"\A[\s$]*(?:{_CLASS})\s*\((.*)\)[\s$]*\Z", r"{\1}"),  # Av(...), I_n(...)
    ]
]


def trimmed(text: str) -> str:
    """Return ``text`` without the separators at its ends."""
    for gap in reversed(list(GAP.finditer(text))):
        if gap.end() == len(text) or not gap.start():
            text = text[: gap.start()] + text[gap.end() :]
    return text


def simplified(source: str) -> str:
    """Return the text of some patterns, with each kind of mark spelled in one way."""
    text = markup.plain(source, MARKUP)
    if sign := _NEGATION.search(text):
        raise ValueError(
            f"cannot read {reading.show(source)}: {sign[0]!r} can start with a space of LaTeX, or "
            "with a sign for 'not'; leave the space out, or write a relation such as != or >="
        )
    text = text.translate(dict.fromkeys(map(ord, UNDERLINE), "\N{REPLACEMENT CHARACTER}"))
    for pattern, replacement in _REPLACEMENTS:
        text = pattern.sub(replacement, text)
    return trimmed(text)


def stray(text: str, letters: str = "") -> str | None:
    """Return the first sign in simplified text that means nothing, and is none of the letters."""
    signs = re.findall(r"\\[a-zA-Z]+|\S", _KNOWN.sub(" ", text))
    return next((sign for sign in signs if sign not in set(letters)), None)


def restored(text: str) -> str:
    """Return simplified text as it could be typed."""
    opening, closing = UNDERLINE
    return text.replace(MARKUP, "").replace(opening, r"\underline{").replace(closing, "}")
