r"""
Formulas as papers print them, with polynomials by increasing power; as text or as LaTeX.

EXAMPLES::

    sage: from sage_stoimenow._parents.typography import LATEX, TEXT
    sage: z = polygen(ZZ, "z")
    sage: TEXT.quotient(TEXT.polynomial(1 - z), 1 - 2*z^2), LATEX.polynomial(1 - 2*z^2)
    ('(1 - z)/(1 - 2*z^2)', '1 - 2z^{2}')
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple


def _sum(terms: Iterable[str]) -> str:
    return " + ".join(terms).replace("+ -", "- ") or "0"


def _enclosed(text: str) -> str:
    return f"({text})" if " " in text else text


class Typography(NamedTuple):
    """The marks that differ between text and LaTeX."""

    times: str
    exponent: str
    root: str
    fraction: str | None
    comma: str

    def power(self, base: str, k: int) -> str:
        """Return a power, which is empty for the exponent 0."""
        return base + self.exponent % k if k > 1 else base * k

    def _product(self, factor: str, rest: str) -> str:
        if not rest:
            return factor
        return (
            factor[:-1] + rest if factor in ("1", "-1") else _enclosed(factor) + self.times + rest
        )

    def polynomial(self, p: Any) -> str:
        """Return a polynomial with integer coefficients."""
        name = p.variable_name()
        return _sum(self._product(str(c), self.power(name, k)) for k, c in enumerate(p.list()) if c)

    def combination(self, polynomials: Sequence[Any], symbols: Sequence[str]) -> str:
        """Return the sum of the polynomials times the symbols."""
        return _sum(self._product(self.polynomial(p), s) for p, s in zip(polynomials, symbols) if p)

    def with_root(self, plain: Any, outer: Any, inner: Any) -> str:
        """Return ``plain + outer * sqrt(inner)``."""
        sign = outer[outer.valuation()].sign()
        root = self._product(self.polynomial(sign * outer), self.root % self.polynomial(inner))
        return _sum([*[self.polynomial(plain)] * bool(plain), "-" * (sign < 0) + root])

    def quotient(self, top: str, bottom: Any) -> str:
        """Return some text divided by a polynomial."""
        below = self.polynomial(bottom)
        if below == "1":
            return top
        if self.fraction:
            return self.fraction % (top, below)
        return f"{_enclosed(top)}/" + (f"({below})" if "*" in below else _enclosed(below))


TEXT = Typography("*", "^%d", "sqrt(%s)", None, ", with ")
LATEX = Typography("", "^{%d}", r"\sqrt{%s}", r"\frac{%s}{%s}", r", \quad ")
