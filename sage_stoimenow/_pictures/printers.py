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

from sage.misc.latex import latex_variable_name

from .._enumeration.series import expressions
from .._enumeration.series.expressions import VARIABLES, Expression, Power, Product, Quotient, Sum
from .._enumeration.series.statements import Statement
from .line_breaks import ROOM, glued, width


class Printer(ABC):
    """Walks through an expression, and sets the brackets. A subclass supplies the marks."""

    space: str  # at which a long line may be broken
    times: str
    at_least: str
    dots: str
    arrow: str
    nothing: str
    # Templates.
    binomial: str
    span: str  # of the integers from one to another
    word: str
    summation: str
    tall: str  # the brackets round a fraction

    @abstractmethod
    def number(self, value: int | Fraction) -> str:
        """Return a positive rational number."""

    @abstractmethod
    def name(self, name: str, index: str = "") -> str:
        """Return the name of a variable or a function, perhaps differentiated by some variables."""

    @abstractmethod
    def exponent(self, exponent: Expression) -> str:
        """Return what follows the sign ``^``."""

    @abstractmethod
    def quotient(self, top: Expression, bottom: Expression) -> str:
        """Return a fraction."""

    def call(self, call: expressions.Call) -> str:
        """Return a function with its arguments."""
        head = self.name(call.name, "".join(VARIABLES[k] for k in call.derivatives))
        arguments = glued(", ".join(map(self.text, call.arguments)))
        return f"{head}({arguments})" if arguments else head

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
            case expressions.Call():
                return self.call(expression)
            case Sum(terms):
                texts = (self._term(factor, term) for factor, term in terms)
                return f"{self.space}+ ".join(texts).replace("+ -", "- ") or "0"
            case Product(factors):
                return self.times.join(self._enclosed(factor, Sum) for factor in factors)
            case Power(base, exponent):
                below = self._enclosed(base, Sum, Product, Power)
                below = self.tall % below if isinstance(base, Quotient) else below
                return f"{below}^{self.exponent(exponent)}"
            case Quotient(top, bottom):
                return self.quotient(top, bottom)
            case expressions.Binomial(top, bottom):
                return glued(self.binomial % (self.text(top), bottom))
            case expressions.Relation(left, sign, right):
                sign = self.at_least if sign == ">=" else sign
                return f"{self.text(left)} {sign} {self.text(right)}"
            case expressions.Truth(relation):
                return glued(f"[{self.text(relation)}]")
            case expressions.Summation(term, index, first, last):
                parts = self.text(term), index, first, self.text(last)
                return glued(self.summation.format(*parts))
        return self.name(expression) if isinstance(expression, str) else str(expression)

    def statement(self, statement: Statement) -> str:
        """Return a formula, with the sizes for which it holds and its first terms."""
        equation, sizes, first = statement
        text = self.text(equation) + (self.word % "for" + self.text(sizes) if sizes else "")
        start = f",{self.space}".join(map(self.text, first))
        return f"{text},{self.word % 'with'}{start}" if first else text


class _Plain(Printer):
    space, times, at_least, dots, arrow, nothing = " ", "*", ">=", "...", "->", "nothing"
    binomial, span, word, tall = "binomial(%s, %s)", "%s..%s", " %s ", "(%s)"
    summation = "sum({} for {} = {}..{})"

    def number(self, value: int | Fraction) -> str:
        return str(value)

    def name(self, name: str, index: str = "") -> str:
        return f"{name}_{index}" if index else name

    def exponent(self, exponent: Expression) -> str:
        return str(exponent) if isinstance(exponent, int | str) else f"({self.text(exponent)})"

    def quotient(self, top: Expression, bottom: Expression) -> str:
        is_one_term = not isinstance(top, Sum) or len(top.terms) < 2
        above = self.text(top) if is_one_term else f"({self.text(top)})"
        return f"{above}/{self._enclosed(bottom, Sum, Product)}"


class Typesetter(Printer):
    r"""
    Writes LaTeX, with a newline wherever a line may end. No fraction or root exceeds ``room``.

    EXAMPLES:

    A fraction or a root cannot be broken, so one that is too wide becomes a power::

        sage: from sage_stoimenow._enumeration.series.statements import statement
        sage: from sage_stoimenow._pictures.printers import Typesetter
        sage: catalan = statement(AscentSequences(avoiding="101").guess()._solution)
        sage: for room in 100, 40, 0:
        ....:     print(Typesetter(room).statement(catalan).split("\n"))
        ['F(z) = \\frac{1 - \\sqrt{1 - 4 z}}{2 z}']
        ['F(z) = \\frac{1}{2 z}', '(1', '- \\sqrt{1 - 4 z})']
        ['F(z) = (1', '- (1', '- 4 z)^{1/2})', '(2 z)^{-1}']
    """

    space, times, at_least, dots = "\n", " ", r"\geq", r"\ldots"
    arrow, nothing, tall = r"\to", r"\emptyset", r"\biggl(%s\biggr)"
    binomial, span, word = r"\binom{%s}{%s}", r"%s, \ldots, %s", "\n\\text{ %s } "
    summation = r"\sum_{{{1} = {2}}}^{{{3}}} {0}"

    def __init__(self, room: float) -> None:
        self._room = room

    def number(self, value: int | Fraction) -> str:
        top, bottom = value.as_integer_ratio()
        return self.quotient(top, bottom) if bottom > 1 else str(top)

    def name(self, name: str, index: str = "") -> str:
        head = latex_variable_name(name.rstrip("'")) + "'" * name.count("'")
        derived = "".join(rf"\partial_{{{x}}} " for x in index)
        return f"({derived}{head})" if index else head

    def exponent(self, exponent: Expression) -> str:
        return f"{{{glued(self.text(exponent))}}}"

    def quotient(self, top: Expression, bottom: Expression) -> str:
        above, below = self.text(top), self.text(bottom)
        if width(below) > self._room:
            return f"{self._enclosed(top, Sum)}\n({below})^{{-1}}"
        if width(above) > self._room:
            return f"\\frac{{1}}{{{glued(below)}}}\n{self._enclosed(top, Sum)}"
        return glued(rf"\frac{{{above}}}{{{below}}}")

    def call(self, call: expressions.Call) -> str:
        if call.name != "sqrt":
            return super().call(call)
        inner = self.text(*call.arguments)
        return f"({inner})^{{1/2}}" if width(inner) > self._room else glued(rf"\sqrt{{{inner}}}")


PLAIN, TYPESET = _Plain(), Typesetter(ROOM - 60)
