"""
Polynomials and formulas as a paper writes them: by increasing power, with factored denominators.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.series.statements import fraction, polynomial
    sage: from sage_stoimenow._pictures.printers import PLAIN
    sage: z, q = ZZ["z, q"].gens()
    sage: PLAIN.text(fraction(polynomial(1 - q*z), z - 2*z^2 + z^3))
    '(1 - q*z)/(z*(1 - z)^2)'
"""

from collections.abc import Iterable, Sequence
from math import prod
from typing import NamedTuple

from .closed_forms import closed_form, first_sign, terms_of
from .equations import Count, Equation, Polynomial, from_plain, plain_count, ring_of
from .expressions import Call, Expression, Quotient, Relation, Sum, added, multiplied, power
from .holonomic import Solution
from .roots import factors

Terms = list[tuple[int, Expression]]


class Statement(NamedTuple):
    """An equation, the sizes for which it is claimed, and the first terms that it needs."""

    equation: Relation
    sizes: Relation | None = None
    first: tuple[Relation, ...] = ()


def _terms(p: Polynomial, variables: Sequence[Expression] = ()) -> Terms:
    """Return the terms of a polynomial. The size comes last in each."""
    bases = list(variables or p.parent().variable_names())[::-1]
    return [(int(c), multiplied(map(power, bases, k[::-1]))) for k, c in terms_of(p)]


def polynomial(p: Polynomial, *variables: Expression) -> Expression:
    """Return a polynomial with integer coefficients, perhaps in other variables."""
    return added(_terms(p, variables))


def times(p: Polynomial, symbol: Expression, *variables: Expression) -> Terms:
    """Return the terms of a polynomial times a symbol. Brackets stand only where they must."""
    terms = _terms(p, variables)
    if len(terms) > 1 and symbol != 1:
        terms = [(1, added(terms))]
    return [(c, multiplied([term, symbol])) for c, term in terms]


def in_powers(polynomials: Iterable[Polynomial], base: str) -> Expression:
    """
    Return the sum of some polynomials times the powers of a symbol.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.series.statements import in_powers
        sage: from sage_stoimenow._pictures.printers import PLAIN
        sage: z = ZZ["z"].gen()
        sage: PLAIN.text(in_powers([1 + z, z - 2, -3*z], "F"))
        '1 + z + (-2 + z)*F - 3*z*F^2'
    """
    return added(term for k, p in enumerate(polynomials) for term in times(p, power(base, k)))


def _factored(p: Polynomial, falls: bool = False) -> tuple[int, Expression]:
    """Return a number and a product. Each factor has rising powers, or else falling ones."""
    end, step = (-1, -1) if falls else (0, 1)
    found = [(f * terms_of(f)[end][1].sign(), k) for f, k in factors(p)]
    if [k for _, k in found] == [1] and len(terms_of(p)) > 1:  # a number alone is left inside
        found = [(p * terms_of(p)[end][1].sign(), 1)]
    found.sort(key=lambda pair: (len(terms_of(pair[0])), terms_of(pair[0])))
    number = (p // prod(f**k for f, k in found)).constant_coefficient()
    return int(number), multiplied(power(added(_terms(f)[::step]), k) for f, k in found)


def fraction(top: Expression, bottom: Polynomial) -> Expression:
    """Return an expression over a polynomial. The module has an example."""
    return top if bottom == 1 else Quotient(top, added([_factored(bottom)]))


def series(terms: Sequence[Count], names: Sequence[str]) -> Expression:
    """
    Return the start of a power series, of which some terms are known.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.series.statements import series
        sage: from sage_stoimenow._pictures.printers import PLAIN
        sage: PLAIN.text(series([1, 0, -2, 0], "z"))
        '1 - 2*z^2 + O(z^4)'
    """
    known = from_plain(tuple(map(plain_count, terms)), ring_of(names))
    return added([*_terms(known), (1, Call("O", (power(names[0], len(terms)),)))])


def first_terms(solution: Solution) -> list[Count]:
    """Return at least three terms, and enough that no other root of the equation has them."""
    return solution.terms(max(solution.equation.needed(solution.counts), 3))


def _recurrence(equation: Equation, counts: Sequence[Count]) -> Statement:
    """Return a recurrence with its last term on the left, and the earlier ones on the right."""
    polynomials = equation.polynomial().list()
    sign, terms = polynomials[-1].leading_coefficient().sign(), Terms()
    for k, p in reversed(list(enumerate(polynomials))):
        if p:
            number, product = _factored(-sign * p if terms else sign * p, falls=True)
            count = Call("a", (Sum(((1, "n"), (k, 1))) if k else "n",))
            terms.append((number, multiplied([product, count])))
    needed = counts[: equation.needed(counts)]
    first = tuple(Relation(Call("a", (n,)), "=", int(a)) for n, a in enumerate(needed))
    sides = Relation(added(terms[:1]), "=", added(terms[1:]))
    return Statement(sides, Relation("n", ">=", 0), first)


def statement(solution: Solution) -> Statement:
    """
    Return a closed form; or else a recurrence or an equation, with its first terms.

    EXAMPLES::

        sage: AscentSequences(avoiding="102").guess()  # indirect doctest
        Theorem: F(z) = (1 - 3*z + z^2)/((1 - 3*z)*(1 - z))
    """
    equation, names = solution.equation, solution.equation.names
    if equation.is_recurrence:
        return _recurrence(*solution)
    if (form := closed_form(solution)) is None:
        start = Relation("F", "=", series(first_terms(solution), names))
        return Statement(Relation(in_powers(equation.polynomial(), "F"), "=", 0), first=(start,))
    sign = first_sign(form.outer) if form.outer else 0
    root = times(sign * form.outer, Call("sqrt", (polynomial(form.inner),)))
    top = added([*_terms(form.plain), *((int(sign) * c, term) for c, term in root)])
    return Statement(Relation(Call("F", tuple(names)), "=", fraction(top, form.bottom)))
