r"""
Two printers for the same expressions: one for plain text in Sage's syntax, and one for LaTeX.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.series.expressions import Binomial, Call, Power
    sage: from sage_stoimenow._pictures.printers import PLAIN, TYPESET
    sage: children = Power(Call("A", ("k",)), Binomial("k", 2r))
    sage: print(PLAIN.text(children), "and", TYPESET.text(children))
    A(k)^(binomial(k, 2)) and A(k)^{\binom{k}{2}}
"""

from abc import ABC, abstractmethod
from fractions import Fraction

from .._enumeration.series import expressions
from .._enumeration.series.expressions import VARIABLES, Expression, Power, Product, Quotient, Sum
from .typography import added


class Printer(ABC):
    """Walks through an expression, and sets the brackets. A subclass supplies the marks."""

    times: str
    at_least: str
    dots: str
    # Templates.
    binomial: str
    quotient: str
    span: str  # of the integers from one to another
    word: str

    @abstractmethod
    def number(self, value: int | Fraction) -> str:
        """Return a positive rational number."""

    @abstractmethod
    def function(self, name: str, index: str) -> str:
        """Return the name of a state, with the variables by which it is differentiated."""

    @abstractmethod
    def exponent(self, exponent: Expression) -> str:
        """Return what follows the sign ``^``."""

    def _enclosed(self, expression: Expression, *kinds: type) -> str:
        text = self.text(expression)
        return f"({text})" if isinstance(expression, kinds) else text

    def _term(self, factor: int | Fraction, term: Expression) -> str:
        size = max(factor, -factor)
        numbers = [self.number(size)] if size != 1 or term == 1 else []
        rest = [] if term == 1 else [self._enclosed(term, Sum)]
        return "-" * (factor < 0) + self.times.join(numbers + rest)

    def text(self, expression: Expression) -> str:
        """Return a whole expression."""
        match expression:
            case expressions.Call(name, arguments, places):
                head = self.function(name, "".join(VARIABLES[k] for k in places))
                return f"{head}({', '.join(map(self.text, arguments))})" if arguments else head
            case Sum(terms):
                return added(self._term(factor, term) for factor, term in terms)
            case Product(factors):
                return self.times.join(self._enclosed(factor, Sum) for factor in factors)
            case Power(base, exponent):
                below = self._enclosed(base, Sum, Product, Power, Quotient)
                return f"{below}^{self.exponent(exponent)}"
            case Quotient(top, bottom):
                return self.quotient % (self.text(top), self.text(bottom))
            case expressions.Binomial(top, bottom):
                return self.binomial % (self.text(top), bottom)
            case expressions.Relation(left, sign, right):
                sign = self.at_least if sign == ">=" else sign
                return f"{self.text(left)} {sign} {self.text(right)}"
        return str(expression)


class _Plain(Printer):
    times, at_least, dots = "*", ">=", "..."
    binomial, quotient, span, word = "binomial(%s, %s)", "(%s)/(%s)", "%s..%s", " %s "

    def number(self, value: int | Fraction) -> str:
        return str(value)

    def function(self, name: str, index: str) -> str:
        return f"{name}_{index}" if index else name

    def exponent(self, exponent: Expression) -> str:
        return str(exponent) if isinstance(exponent, int | str) else f"({self.text(exponent)})"


class _Typeset(Printer):
    times, at_least, dots = " ", r"\geq", r"\ldots"
    binomial, quotient = r"\binom{%s}{%s}", r"\frac{%s}{%s}"
    span, word = r"%s, \ldots, %s", r" \text{ %s } "

    def number(self, value: int | Fraction) -> str:
        top, bottom = value.as_integer_ratio()
        return self.quotient % (top, bottom) if bottom > 1 else str(top)

    def function(self, name: str, index: str) -> str:
        head = f"{{{name[0]}_{{{name[1:]}}}}}" if name[1:] else name  # such as S12
        return f"{head}_{{{index}}}" if index else head

    def exponent(self, exponent: Expression) -> str:
        return exponent if isinstance(exponent, str) else f"{{{self.text(exponent)}}}"


PLAIN, TYPESET = _Plain(), _Typeset()
