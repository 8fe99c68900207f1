"""What surrounds the numbers in pasted text: invisible characters, fonts, names, wrappers.

Each is replaced by spaces, so that positions in an error still refer to the user's text.
"""

import re
import unicodedata

_CHARACTERS = str.maketrans("−，⟨⟩⎡⎢⎣⎤⎥⎦∅·⋅", "-,()[[[]]] ..")
_NAME = r"(?:\\?[^\W\d_]+|\\[a-z]+(?:\{\\?\w+\}| \w))(?:[_^](?:\w+|\{\w+\}))?['′]*"
# The group of each pattern stays, and the rest of its match goes.
_WRAPPERS = [
    re.compile(pattern, re.DOTALL)
    for pattern in (
        r"\A\s*\\[(\[](.*)\\[)\]]\s*\Z",  # LaTeX's two kinds of formula
        rf"\A[\s$]*{_NAME}(?:\({_NAME}\))?\s*:?=()",  # x = ..., \hat{x} = ..., f(m) = ...
        r"\A\s*\d+:(?=\s*[(\[])()",  # a numbered line of a listing in the OEIS
        r"\A\s*(?:np\.|numpy\.)?array\((.*?)(?:,\s*dtype=\w+)?\)\s*\Z",
        r"\\(?:math(?:tt|rm|sf|bf|it)|text(?:tt|rm|sf|bf|it)?)\{([^{}]*)\}",
        r"\\(?:begin|end)\{[pbB]?(?:small)?matrix\}()",
        r"\\(?:begin\{array\}\{[lcr| ]*\}|end\{array\})()",
    )
]


def _unwrapped(match: re.Match[str]) -> str:
    before, after = match.start(1) - match.start(), match.end() - match.end(1)
    return " " * before + match[1] + " " * after


def unbracketed(text: str) -> str:
    """Return plain text without dollar signs, and without one pair of brackets around it all."""
    bare = re.sub(r"\\left|\\right|\$|\\(?=[{}])", " ", text)
    around = re.fullmatch(r"\s*(?:\((.*)\)|\[(.*)\]|\{(.*)\})\s*", bare, re.DOTALL)
    return "".join(filter(None, around.groups())) if around else bare


def plain(text: str) -> str:
    r"""
    Return ``text`` with all that only decorates its numbers and brackets blanked out.

    EXAMPLES::

        sage: from sage_stoimenow._input.notation import plain
        sage: plain(r"x = \mathtt{0101}")
        '            0101 '
    """
    if re.fullmatch(r"[0-9 ,()\[\]]*", text):
        return text
    if not text.isascii():
        invisible = {ord(c): " " for c in set(text) if unicodedata.category(c) == "Cf"}
        text = text.translate(invisible).translate(_CHARACTERS)
    for wrapper in _WRAPPERS:
        text = wrapper.sub(_unwrapped, text)
    return re.sub(r"\\cdot(?![a-zA-Z])", "  .  ", text)
