r"""
Triples of relations, from Martinez and Savage (:arxiv:`1609.08106`).

The triple `(\rho_1, \rho_2, \rho_3)` forbids `i < j < k` with `e_i \rho_1 e_j`, `e_j \rho_2 e_k`
and `e_i \rho_3 e_k`, where ``-`` always holds. So it stands for some patterns of length 3.

EXAMPLES::

    sage: from sage_stoimenow._input.relations import patterns
    sage: sorted(patterns("(>, <, -)"))
    [(1, 0, 1), (1, 0, 2), (2, 0, 1)]
    sage: patterns(["≥", "!=", r"\geq"]) == patterns("(>=,≠,>=)"), patterns("101")
    (True, None)
"""

import re
from itertools import product

from .._properties.shapes import standardize
from .._support.types import Word
from . import markup, reading

# Each relation is the set of signs that the difference of its two sides may have.
_SPELLINGS = {
    (-1,): r"< \lt",
    (1,): r"> \gt",
    (0,): "= ==",
    (-1, 0): r"<= ≤ ⩽ ≦ \le \leq \leqslant",
    (0, 1): r">= ≥ ⩾ ≧ \ge \geq \geqslant",
    (-1, 1): r"!= <> ≠ \ne \neq \not=",
    (-1, 0, 1): "-",
}
_SIGNS = {one: signs for signs, some in _SPELLINGS.items() for one in some.split()}
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_PATTERNS = sorted({standardize(word) for word in product(range(3), repeat=3)})


def _forbidden(triple: list[str]) -> set[Word]:
    def holds(relation: str, a: int, b: int) -> bool:
        return (a > b) - (a < b) in _SIGNS[relation]

    return {(a, b, c) for a, b, c in _PATTERNS if all(map(holds, triple, (a, b, a), (b, c, c)))}


def _tokens(text: str) -> list[str]:
    return [token for token in markup.GAP.split(text) if token]


def _groups(text: str) -> list[list[str]]:
    """Return the tokens in each innermost pair of brackets, and then any that lie outside."""
    text = re.sub(r"\{(\\?[^\s\d,{}]+)\}", r" \1 ", markup.simplified(text))
    outside = _tokens(re.sub(r"[()\[\]{}]", " ", _BRACKETED.sub(" ", text)))
    return [*map(_tokens, _BRACKETED.findall(text)), *([outside] if outside else [])]


def _relation(part: object) -> str:
    return markup.simplified(part) if isinstance(part, str) and len(part) < 20 else ""


def split(text: str) -> list[str]:
    """Return the text of each triple in a text of relations."""
    return [f"({','.join(group)})" for group in _groups(text)]


def patterns(data: object) -> frozenset[Word] | None:
    """Return the patterns that some triples forbid, or ``None`` if ``data`` has no relation."""
    if isinstance(data, tuple) and all(_relation(part) in _SIGNS for part in data):
        groups = [list(map(_relation, data))]
    elif isinstance(data, list):
        return patterns(tuple(data))
    elif isinstance(data, str) and not re.search(r"\d", data):
        groups = _groups(data)
    else:
        return None
    if not any(token in _SIGNS for group in groups for token in group):
        return None
    if any(len(group) != 3 or not set(group) <= set(_SIGNS) for group in groups):
        raise ValueError(
            f"cannot read {reading.show(data)}: a triple of relations is written as in "
            "'(>=, !=, -)', with three of <, >, <=, >=, =, != and -"
        )
    return frozenset().union(*map(_forbidden, groups))
