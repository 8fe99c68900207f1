r"""
Check a claimed solution of a succession rule, exactly. Nothing here trusts the search.

Let `f(v)` be the generating function of the members below the node `v`. Then

.. MATH:: f(v) = [v \text{ is a member}] + z \sum_{\text{children } w} f(w),

and no other power series satisfy these equations. In a rule with rows, only a child that goes down
a row has the factor `z`. The solution is still the only one, as any other child has fewer holes.

A certificate defines a candidate: it gives a field, the values at small labels, and one linear
recurrence that extends them in each label.

EXAMPLES:

For `(k) \to (1), \ldots, (k + 1)`, take the root `y = 1 + z + \ldots` of `1 - y + zy^2`. Then
`f(0) = y`, and `f(k + 1) = y f(k)`. The other root of that equation is no power series::

    sage: from sage_stoimenow._enumeration.solving.verifier import Certificate, verify
    sage: catalan = AscentSequences(avoiding="101").generating_tree()._rule
    sage: P, y = ((1,), (-1,), (0, 1)), ((), (1,), (1,))
    sage: certificate = Certificate(False, P, (1, 1), (y,), (((0, (0,)), y),), P)
    sage: verify(catalan, certificate)
    [(3,)]
    sage: verify(catalan, certificate._replace(start=(1, 2)))
    Traceback (most recent call last):
    ...
    ValueError: no power series root of the field's polynomial starts so

REFERENCES:

- M. Bousquet-Mélou and A. Jehanne, Polynomial equations with one catalytic variable, algebraic
  series and map enumeration, J. Combin. Theory Ser. B 96 (2006). It solves such equations by
  extending the kernel method.
"""

from collections import Counter
from collections.abc import Callable
from functools import cache
from itertools import product
from typing import Any, NamedTuple

from ..._support.limits import require
from ..._support.notices import track
from ..._support.types import Word
from ..rules.rule import LOST, Node, Production, Rule
from ..series.equations import Coefficients, Polynomial, from_plain, ring_of

Element = tuple[Coefficients, ...]  # the factors of 1, y, y^2, ..., and last their denominator


class Certificate(NamedTuple):
    """A claimed solution, as plain data. With a statistic, its polynomials are in `z` and `q`."""

    has_statistic: bool
    field: tuple[Coefficients, ...]  # a polynomial P in y
    start: Coefficients  # the first terms of the root of P for which y stands
    recurrence: tuple[Element, ...]  # the c_j in f(k + d) = sum of c_j f(k + j), for j < d
    values: tuple[tuple[Node, Element], ...]  # f at the nodes whose labels are all below d
    equation: tuple[Coefficients, ...]  # a polynomial that vanishes at f of the root


def valuation(polynomial: Polynomial) -> Any:
    """
    Return the least power of `z` in a polynomial, which is infinite for 0.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.solving.verifier import valuation
        sage: z, q = ZZ["z, q"].gens()
        sage: valuation(q * z^2 + z^3), valuation(0 * z)
        (2, +Infinity)
    """
    return polynomial.polynomial(polynomial.parent().gen(0)).valuation()


class RootField:
    r"""
    The polynomials in `y` modulo `P`, where `y` is a power series root of `P`.

    **Lemma** (Newton's criterion). Let `t` have `m` terms. If `P'(t)` has the valuation `v < m`,
    and `P(t)` one of at least `m + v`, then just one power series root of `P` starts as `t` does.

    What holds modulo `P` holds at that root. So `P` need not even be irreducible.

    EXAMPLES:

    With `y = \sqrt{1 - 4z}`, the element `(1 - y)/2z` is a power series, and `(1 + y)/2z` is not::

        sage: from sage_stoimenow._enumeration.solving.verifier import Certificate, RootField
        sage: field = RootField(Certificate(False, ((-1, 4), (), (1,)), (1, -2), (), (), ()))
        sage: field.element(((1,), (-1,), (0, 2))).list()
        [1/(2*z), -1/(2*z)]
        sage: field.element(((1,), (1,), (0, 2)))
        Traceback (most recent call last):
        ...
        ValueError: an element is not shown to be a power series at that root
    """

    def __init__(self, certificate: Certificate) -> None:
        self.ring = ring_of("zq" if certificate.has_statistic else "z")
        self._start, self._known = from_plain(certificate.start, self.ring), len(certificate.start)
        polynomial = self._read(certificate.field)
        delay = valuation(polynomial.derivative()(self._start))
        is_close = valuation(polynomial(self._start)) >= self._known + delay
        has_root = delay < self._known and is_close
        require(has_root, "no power series root of the field's polynomial starts so")
        self.modulus = self.polynomial(certificate.field)

    def _read(self, coefficients: tuple[Coefficients, ...]) -> Polynomial:
        """Return a polynomial in `y`, with polynomials as its coefficients."""
        return self.ring["y"]([from_plain(p, self.ring) for p in coefficients])

    def polynomial(self, coefficients: tuple[Coefficients, ...]) -> Polynomial:
        """Return the same over the rational functions."""
        return self._read(coefficients).change_ring(self.ring.fraction_field())

    def element(self, given: Element) -> Polynomial:
        """
        Return a quotient, if it is a power series at the root. The class has an example.

        **Lemma.** The numerator at the root agrees with that at `t` on `m` terms. So it is enough
        that the denominator's valuation is at most `m`, and at most that of the numerator at `t`.
        """
        top, bottom = self._read(given[:-1]), from_plain(given[-1], self.ring)
        is_series = valuation(bottom) <= min(self._known, valuation(top(self._start)))
        require(is_series, "an element is not shown to be a power series at that root")
        return self.modulus.parent()(top) / bottom % self.modulus


def small_nodes(rule: Rule, order: int) -> list[Node]:
    """
    Return the nodes whose labels are all below ``order``, sorted.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.solving.verifier import small_nodes
        sage: small_nodes(AscentSequences(avoiding="101").generating_tree()._rule, 2)
        [(0, (0,)), (0, (1,))]
    """
    states = enumerate(rule.states)
    return [(k, x) for k, state in states for x in product(range(order), repeat=state.labels)]


def _candidate(rule: Rule, certificate: Certificate, field: RootField) -> Callable[..., Polynomial]:
    """
    Return the claimed `f`, as a function of a state and its labels.

    **Lemma.** It satisfies the recurrence in every label, though it is extended by the first that
    is large. For the recurrence has the same coefficients in all labels, so the shifts commute.
    """
    factors = list(map(field.element, certificate.recurrence))
    values = {node: field.element(given) for node, given in certificate.values}
    order, zero = len(factors), field.modulus.parent().zero()
    is_complete = sorted(node for node, _ in certificate.values) == small_nodes(rule, order)
    require(is_complete, "the first values are not those at the small labels")

    @cache
    def f(state: int, labels: Word) -> Polynomial:
        for i, label in enumerate(labels):
            if label >= order:
                earlier = ((*labels[:i], k, *labels[i + 1 :]) for k in range(label - order, label))
                return (
                    sum((c * f(state, x) for c, x in zip(factors, earlier)), zero) % field.modulus
                )
        return values[state, labels]

    return f


def grid(state: Production, order: int) -> Word:
    """
    Return for each label a bound, such that an equation that holds below it always holds.

    Fix the other labels. Say that a branch sends at most `r` shares of this label to the child,
    loses at most `s`, and takes at most `c` first. Let `r` and `s` be at least 1, and let `Q` be
    the reversed polynomial of the recurrence, whose order is `d`.

    **Lemma.** In this label, the difference of the two sides has a generating function with the
    denominator `Q^r (1 - x)^s`, whose numerator has a degree of at most `rd + s + c`. For a sum
    over shares is a convolution: of a solution of the recurrence for each share that goes to the
    child, and of a constant for each that is lost. So if the difference vanishes up to that label,
    it always does. Now take the labels in turn.

    EXAMPLES:

    For 101, with `d = r = s = 1` and `c = 0`, the labels 0, 1 and 2 are enough::

        sage: from sage_stoimenow._enumeration.solving.verifier import grid
        sage: grid(AscentSequences(avoiding="101").generating_tree()._rule.states[0], order=1)
        (3,)
    """
    bounds = []
    for label in range(state.labels):
        targets = [branch.targets[label] for branch in state.branches]
        kept = max([1, *(len(to) - to.count(LOST) for to in targets)])
        lost = max([1, *(to.count(LOST) for to in targets)])
        taken = max([0, *(branch.takes[label] for branch in state.branches)])
        bounds.append(kept * order + lost + taken + 1)
    return tuple(bounds)


def verify(rule: Rule, certificate: Certificate) -> list[Word]:
    """Return for each state the bounds on the labels that were checked, or refuse."""
    rule.check()
    field = RootField(certificate)
    f = _candidate(rule, certificate, field)
    z, q = field.ring.gen(0), field.ring.gen(1) if certificate.has_statistic else 1
    each, marked = (1, z) if rule.has_rows else (z, q)  # the weights of a move and of what it adds
    grids = [grid(state, len(certificate.recurrence)) for state in rule.states]
    nodes = [(k, labels) for k, top in enumerate(grids) for labels in product(*map(range, top))]
    for node in track(nodes, "equations checked", len(nodes)):
        children = Counter(rule.weighted_children(node)).items()
        below = sum(ways * marked ** sum(added) * f(*child) for (child, added), ways in children)
        own = marked ** sum(rule.states[node[0]].added_at_end) if rule.is_member(node) else 0
        require(f(*node) == own + each * below, f"the equation fails at {node}")
    equation = field.polynomial(certificate.equation)
    is_root = bool(equation) and not equation(f(*rule.root)) % field.modulus
    require(is_root, "the function does not satisfy its equation")
    return grids
