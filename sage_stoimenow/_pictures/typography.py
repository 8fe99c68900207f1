"""
Polynomials and equations as a paper prints them, by increasing power, in text or in LaTeX.

EXAMPLES::

    sage: from sage_stoimenow._pictures.typography import LATEX, TEXT
    sage: z, q = ZZ["z, q"].gens()
    sage: TEXT.quotient(TEXT.polynomial(1 - q*z), 1 - 2*z^2), LATEX.polynomial(1 - 2*z^2)
    ('(1 - q*z)/(1 - 2*z^2)', '1 - 2z^{2}')
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._enumeration.series.closed_forms import closed_form, first_sign, terms_of
from .._enumeration.series.equations import Polynomial, from_plain, plain_count, ring_of
from .._enumeration.series.holonomic import Solution

_SINGLE = re.compile(r"-?(\d+|[^\W\d]\w*(\^\{?\d+}?)?)")  # a number, or a power of a variable

_ESCAPES = {ord(c): "\\" + c for c in "{}$&#_%"} | {ord(c): f"${c}$" for c in "<>|"}
_ESCAPES |= {ord(c): f"\\{c}{{}}" for c in "^~"} | {ord("\\"): r"\textbackslash{}"}
_ESCAPES |= str.maketrans({"≥": r"$\geq$", "≤": r"$\leq$", "≠": r"$\neq$", "−": "$-$"})


def escaped(text: str) -> str:
    r"""
    Return some text as LaTeX that shows it.

    EXAMPLES::

        sage: from sage_stoimenow._pictures.typography import escaped
        sage: print(escaped("{x_i ≥ 0} & 5%"))
        \{x\_i $\geq$ 0\} \& 5\%
    """
    return text.translate(_ESCAPES)


def added(terms: Iterable[str]) -> str:
    """Return the sum of some terms, each with its own sign."""
    return " + ".join(terms).replace("+ -", "- ") or "0"


def _enclosed(text: str) -> str:
    return f"({text})" if " + " in text or " - " in text else text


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

    def _names(self, p: Polynomial) -> Sequence[str]:
        return p.parent().latex_variable_names() if self.fraction else p.parent().variable_names()

    def _product(self, factor: str, rest: str) -> str:
        if not rest:
            return factor
        if factor in ("1", "-1"):
            return factor[:-1] + rest
        ends_in_name = factor[-1].isalpha() and "\\" in factor  # such as \alpha
        return _enclosed(factor) + (" " if ends_in_name else self.times) + rest

    def polynomial(self, p: Polynomial) -> str:
        """Return a polynomial with integer coefficients. The size comes last in each term."""
        texts = []
        for exponents, c in terms_of(p):
            powers = filter(None, map(self.power, self._names(p)[::-1], exponents[::-1]))
            texts.append(self._product(str(c), (self.times or " ").join(powers)))
        return added(texts)

    def combination(self, polynomials: Sequence[Polynomial], symbols: Sequence[str]) -> str:
        """Return the sum of the polynomials times the symbols."""
        return added(
            self._product(self.polynomial(p), s) for p, s in zip(polynomials, symbols) if p
        )

    def in_powers(self, polynomials: Sequence[Polynomial], base: str) -> str:
        """Return the sum of the polynomials times the powers of a symbol."""
        return self.combination(polynomials, [self.power(base, k) for k in range(len(polynomials))])

    def quotient(self, top: str, bottom: Polynomial) -> str:
        """Return some text divided by a polynomial."""
        below = self.polynomial(bottom)
        if below == "1":
            return top
        if self.fraction:
            return self.fraction % (top, below)
        return f"{_enclosed(top)}/" + (below if _SINGLE.fullmatch(below) else f"({below})")

    def _start(self, solution: Solution) -> str:
        """Return at least three terms, and enough that no other root of the equation has them."""
        equation, length = solution.equation, max(solution.equation.needed(solution.counts), 3)
        first = from_plain(tuple(map(plain_count, solution.terms(length))), ring_of(equation.names))
        return f"{self.polynomial(first)} + O({self.power(self._names(first)[0], length)})"

    def statement(self, solution: Solution) -> str:
        """Return a closed form; or else a recurrence or an equation, with its first terms."""
        equation, counts = solution
        polynomials = equation.polynomial().list()
        if equation.is_recurrence:
            shifts = [f"a(n + {k})" if k else "a(n)" for k in range(len(polynomials))]
            first = (f"a({n}) = {a}" for n, a in enumerate(counts[: equation.needed(counts)]))
            return f"{self.combination(polynomials, shifts)} = 0{self.comma}{', '.join(first)}"
        if (form := closed_form(solution)) is None:
            return f"{self.in_powers(polynomials, 'F')} = 0{self.comma}F = {self._start(solution)}"
        terms = [self.polynomial(form.plain)] if form.plain else []
        if form.outer:
            sign, root = first_sign(form.outer), self.root % self.polynomial(form.inner)
            terms.append(
                ("-" if sign < 0 else "") + self._product(self.polynomial(sign * form.outer), root)
            )
        return (
            f"F({', '.join(self._names(form.plain))}) = {self.quotient(added(terms), form.bottom)}"
        )


TEXT = Typography("*", "^%d", "sqrt(%s)", None, ", with ")
LATEX = Typography("", "^{%d}", r"\sqrt{%s}", r"\frac{%s}{%s}", r", \quad ")
IN_LINE = LATEX._replace(root="(%s)^{1/2}", fraction=None, comma=r"$, with $")  # it can be broken
