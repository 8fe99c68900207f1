r"""
Count by a rule with labels.

Let `f_k` say for each node how many members lie `k` steps below it. Then `f_{k+1}` of a node is the
sum of `f_k` over its children, and `f_k` of the root is the count of size `k`. As `k` grows, only
the nodes near the root are still needed. :func:`slow_count` is just that, and the rest of this
module does the same faster.

As a label is shared out, the children move along a line. So their sum is a difference of two
running sums along that line: to divide by `X - Y` in a :class:`Term` is to take running sums.

The numbers are cut into *limbs* of up to 63 bits, and NumPy works on one limb of all nodes at a
time. A running sum may overflow, but a difference of two is still right.

In a rule with rows, `k` still counts moves. A member lies an even number of moves below a node,
plus one for each hole of that. So a table has only every other sum of the labels, and none with
more than `k` holes.

EXAMPLES::

    sage: from sage_stoimenow._enumeration.rules.rule_counts import counts_below
    sage: catalan = AscentSequences(avoiding="101").generating_tree()._rule
    sage: counts_below(catalan, [catalan.root, (0r, (2r,))], 6r)
    [[1, 1, 2, 5, 14, 42, 132], [1, 3, 9, 28, 90, 297, 1001]]
    sage: counts_below(catalan, [catalan.root], 99r)[0][-1] == catalan_number(99)
    True
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from math import comb, factorial
from operator import mul
from typing import Any, NamedTuple

import numpy as np

from ..._support import limits, ram
from ..._support.notices import track_sizes
from ..._support.types import Array, Lazy
from ..automata.automaton import UNBOUNDED
from ..series.equations import Count
from ..series.fitting import digits
from .rule import Divisors, Node, Rule, Term

_AT_ONCE = 1 << 15  # limbs, so that they stay in the processor's cache
_PLANNING = 100  # sizes counted with one limb, that take as long as making new indices
_LETTERS_PER_LIMB = 12  # in a forecast: a limb has about 45 bits, and a letter adds under 4
_PER_CALL = 1000  # limbs that take as long as a call to NumPy
_LIMBS_PER_STEP = 8000  # of a budget; an addition takes 2.5 ns
_FORECAST_SIZE = 30_000  # beyond this, a forecast is scaled up, so that it stays quick

# A state, and the pairs of labels along which its numbers have been summed.
_Key = tuple[int, Divisors]
_Reader = Callable[[Array, int], Array]


def slow_count(rule: Rule, node: Node, n: int) -> int:
    """
    Return the number of members ``n`` steps below a node. This is the reference for the tests.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.rules.rule_counts import slow_count
        sage: rule = AscentSequences(avoiding="101").generating_tree()._rule
        sage: [slow_count(rule, rule.root, n) for n in range(7)]
        [1, 1, 2, 5, 14, 42, 132]
    """

    @cache
    def f(k: int, node: Node) -> int:
        if k == 0:
            return int(rule.is_member(node))
        return sum(f(k - 1, child) for child in rule.children(node))

    return f(n, node)


def _binomial(tops: Array, k: int) -> Array:
    """Return the binomial coefficient of each of ``tops`` over ``k``."""
    product = np.ones_like(tops)
    for j in range(k):
        product *= tops - j
    return product // factorial(k)


def _every_other(labels: int, total: Any, binomial: Callable[[Any, int], Any]) -> Any:
    r"""
    Return the number of tuples whose sum is ``total``, or less by an even number.

    These are the coefficients of `1/((1 - x^2)(1 - x)^m)`, for `m` labels. By partial fractions,
    that series is the mean of `1/(1 - x)^{m+1}` and of the same series for `m - 1` labels.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.rules.rule_counts import _every_other
        sage: [_every_other(2, total, binomial) for total in range(-1, 5)]
        [0, 1, 2, 4, 6, 9]
    """
    count = 1 - total % 2
    for m in range(1, labels + 1):
        count = (binomial(total + m, m) + count) // 2
    return count


def _size(labels: int, total: int, skips: bool = False) -> int:
    """Return the number of tuples up to some sum. If the table ``skips``, all have its parity."""
    if total < 0:
        return 0
    return _every_other(labels, total, comb) if skips else comb(total + labels, labels)


def _tuples(labels: int, total: int, skips: bool = False) -> Array:
    """
    Return those tuples as columns, by increasing sum. So a table shrinks by losing its end.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.rules.rule_counts import _tuples, ranks
        sage: _tuples(2r, 2r).tolist()
        [[0, 1, 0, 2, 1, 0], [0, 0, 1, 0, 1, 2]]
        sage: ranks(_tuples(2r, 2r)).tolist()
        [0, 1, 2, 3, 4, 5]
        sage: ranks(_tuples(2r, 3r, skips=True), skips=True).tolist()
        [0, 1, 2, 3, 4, 5]
    """
    if not labels:
        return np.zeros((0, _size(0, total, skips)), np.int64)
    sizes = _binomial(np.arange(total + 1) + labels - 1, labels - 1)
    sizes[(total + 1) % 2 :: 2] *= not skips
    places = np.arange(sizes.sum()) - np.repeat(sizes.cumsum() - sizes, sizes)
    others = _tuples(labels - 1, total)[:, places]
    return np.vstack([np.repeat(np.arange(total + 1), sizes) - others.sum(axis=0), others])


def ranks(tuples: Array, skips: bool = False) -> Array:
    """Return the place of each column in that order."""
    places = np.zeros(tuples.shape[1], np.int64)
    for k, sums in enumerate(tuples[::-1].cumsum(axis=0)):
        places += _binomial(sums + k, k + 1) if k else sums
    if skips:  # the earlier tuples of the other parity
        places -= _every_other(len(tuples), tuples.sum(axis=0) - 1, _binomial)
    return places


def _reader(places: Array) -> _Reader:
    """Return what reads the first few of some places from a table, if possible without a copy."""
    first, steps = int(places[0]), np.diff(places)
    if not steps.any():
        return lambda table, size: table[:, first : first + 1]
    if (steps == 1).all():
        return lambda table, size: table[:, first : first + size]
    return lambda table, size: table.take(places[:size], axis=1, mode="clip")


def _totals(rule: Rule, nodes: Sequence[Node], n: int) -> list[list[int]]:
    """
    Return for each depth and state a bound on the sum of the labels so far, or -1.

    **Lemma.** A child's labels add up to at most those of its parent, less what the branch takes,
    plus what it gives. So the tables within these bounds have every child that is needed.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.rules.rule_counts import _totals
        sage: rule = AscentSequences(avoiding="021").generating_tree()._rule
        sage: _totals(rule, [rule.root], 3r)
        [[0, -1, -1], [0, 1, -1], [0, 1, 1], [0, 2, 1]]
    """
    edges = ((parent, b) for parent, state in enumerate(rule.states) for b in state.branches)
    rises = {(k, b.child, sum(b.gives) - sum(b.takes) if b.gives else -UNBOUNDED) for k, b in edges}
    first = [-1] * len(rule.states)
    for name, labels in nodes:
        first[name] = max(first[name], sum(labels))
    totals = [first]
    for _ in range(n):
        later = totals[-1][:]
        for parent, child, rise in rises:
            if (total := totals[-1][parent]) >= 0:
                later[child] = max(later[child], total + rise, 0)
        totals.append(later)
    return totals


def _bounds(rule: Rule, nodes: Sequence[Node], moves: int) -> tuple[Array, Array]:
    """
    Return for each depth the sums up to which each state is computed, and up to which it is read.

    They differ only in a rule with rows. There a node has no member below it if it has more holes
    than there are moves left. Its number is left at 0, but a parent that goes down still reads it.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.rules.rule_counts import _bounds
        sage: rule = InversionSequences(avoiding="110").generating_tree(by="value")._rule
        sage: [sums[:, 0].tolist() for sums in _bounds(rule, [rule.root], 4r)]
        [[0, 1, 2, 1, 0], [0, 1, 2, 3, 2]]
    """
    totals = np.array(_totals(rule, nodes, moves))
    if not rule.has_rows:
        return totals, totals
    holes = rule.holes()
    most = np.subtract.outer(range(moves, -1, -1), [holes[k] for k in range(len(holes))])
    totals -= (totals - most) % 2
    return np.minimum(totals, most), np.maximum(np.minimum(totals, most + 2), most % 2)


def _sizes(rule: Rule, totals: Array) -> list[int]:
    """Return the number of nodes in the table of each state."""
    pairs = zip(rule.states, totals.tolist())
    return [_size(state.labels, total, rule.has_rows) for state, total in pairs]


class _Lookup(NamedTuple):
    """A term for all the nodes of a state: where in a table each looks, and with what factor."""

    key: _Key
    read: _Reader
    operation: np.ufunc
    factors: Array | None


class _Indices:
    """
    Where each node finds the numbers of its children. They serve as well for fewer nodes.

    ``parents`` and ``children`` bound the sum of the labels in each state. A table has a column
    for each tuple of labels, and a row for each limb.

    EXAMPLES:

    If `(0)`, `(1)`, `(2)` have 1, 10, 100, then the children of `(0)` and `(1)` have 10 and 110::

        sage: from sage_stoimenow._enumeration.rules.rule_counts import _Indices, np
        sage: rule = AscentSequences(avoiding="101").generating_tree()._rule
        sage: indices = _Indices(rule, parents=[1r], children=[2r], weight=1r)
        sage: indices.step([np.array([[1r, 10r, 100r]])], sizes=[2r])[0].tolist()
        [[10, 110]]
    """

    def __init__(
        self, rule: Rule, parents: Iterable[int], children: Iterable[int], weight: int
    ) -> None:
        self._rule, self._children, self._weight = rule, list(children), weight
        self._sums: dict[_Key, tuple[_Reader, int]] = {}  # the summands, line after line
        self._places, self._skips = Lazy(self._places_in), rule.has_rows
        self._lookups = []
        for state, total in zip(rule.states, parents):
            tuples = _tuples(state.labels, total, self._skips)
            terms = [term for b in state.branches for term in b.terms() if tuples.shape[1]]
            self._lookups.append([self._lookup(term, tuples) for term in terms])
        self._places.clear()

    def _places_in(self, key: _Key) -> Array:
        """
        Return where a table has each tuple, and plan its running sums.

        To divide by `X - Y`, the tuples are put in lines, along which the label `X` rises and `Y`
        falls. The lines are laid end to end, and summed. A branch's two terms read at the two ends
        of a stretch of one line, so all that came before cancels.
        """
        (state, divisors), skips = key, self._skips
        labels, total = self._rule.states[state].labels, self._children[state] + len(divisors)
        if not divisors:
            return np.arange(_size(labels, total, skips))
        summands = self._places[state, divisors[:-1]]
        rising, falling = divisors[-1]
        tuples, units = _tuples(labels, total - 1, skips), np.eye(labels, labels + 1, dtype=int)
        up, down = units[:, [rising]], units[:, [falling]]  # what is lost has the zero column
        order = np.lexsort([tuples[rising], ranks(tuples + tuples[rising] * (down - up))])
        self._sums[key] = _reader(summands[order]), len(order)
        # The sums just before and just after a tuple belong to its two neighbours.
        places = np.zeros(_size(labels, total, skips), np.int64)
        places[ranks(tuples + down, skips)[order]] = np.arange(len(order))
        places[ranks(tuples + up, skips)[order]] = np.arange(len(order)) + 1
        return places

    def _lookup(self, term: Term, tuples: Array) -> _Lookup:
        """Return the child of each tuple under a term, and in how many ways that child comes."""
        factors, branch = np.ones(tuples.shape[1], np.int64), term.branch
        children = np.outer([*branch.gives, 0], factors)  # the last row is what is lost
        for labels, taken, to in zip(tuples, branch.takes, branch.targets):
            rests = labels - taken
            if to:
                factors *= (rests >= 0) * _binomial(rests + len(to) - 1, len(to) - 1)
                children[to[0]] += rests
            else:
                factors *= rests == 0
        key = branch.child, term.divisors
        places = self._places[key][np.where(factors, ranks(children[:-1], self._skips), 0)]
        if any(branch.added) and self._weight != 1:
            factors = factors.astype(object) * self._weight ** sum(branch.added)
        operation = np.add if term.sign > 0 else np.subtract
        return _Lookup(key, _reader(places), operation, None if (factors == 1).all() else factors)

    def step(self, old: list[Array], sizes: list[int]) -> list[Array]:
        """Return for so many nodes of each state the sum of the old numbers of their children."""
        tables: dict[_Key, Array] = {(state, ()): table for state, table in enumerate(old)}
        for (state, divisors), (read, size) in self._sums.items():
            summands = tables[state, divisors[:-1]]
            if self._skips:  # no share is lost, so a shorter table is made of the first lines
                size = min(size, summands.shape[1])
            summands = read(summands, size) if summands.size else summands
            sums = np.empty((len(summands), summands.shape[1] + 1), summands.dtype)
            sums[:, 0] = 0
            np.add.accumulate(summands, axis=1, out=sums[:, 1:])
            tables[state, divisors] = sums
        new = []
        for size, lookups in zip(sizes, self._lookups):
            sums = np.empty((len(old[0]), size), old[0].dtype)
            so_far: Array | int = 0
            for k, (key, read, operation, factors) in enumerate(lookups if size else ()):
                found = read(tables[key], size)
                found = found if factors is None else found * factors[:size]
                so_far = operation(so_far, found, out=sums) if k else found  # the first is positive
            if so_far is not sums:
                sums[:] = so_far
            new.append(sums)
        return new


def _members(rule: Rule, totals: Iterable[int]) -> list[Array]:
    """Return the tables of `f_0`, which is 1 on the members. Each has a spare row for a carry."""
    tables = []
    for state, total in zip(rule.states, totals):
        tuples = _tuples(state.labels, total, rule.has_rows)
        table = np.zeros((2, tuples.shape[1]), np.int64)
        if state.ending is not None:
            table[0] = np.logical_not(tuples[list(state.ending)].any(axis=0))
        tables.append(table)
    return tables


def _limb_bits(rule: Rule, total: int) -> int:
    """
    Return a number of bits that leaves room to add the limbs of all the children of a node.

    **Lemma.** A limb and its carry stay below `2^{b+1}`, for `b` bits. So the sum over fewer than
    `2^{62-b}` children is below `2^{63}`. It is right modulo `2^{64}`, whatever overflowed on the
    way, and so it is right.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.rules.rule_counts import _limb_bits
        sage: _limb_bits(AscentSequences(avoiding="101").generating_tree()._rule, total=1000r)
        52
    """
    children = max(
        sum((total + 1) ** sum(len(to[1:]) for to in b.targets) for b in state.branches)
        for state in rule.states
    )
    limits.CHILDREN.check(children)  # so a carry is smaller than a limb
    return 62 - children.bit_length()


class _Bill(NamedTuple):
    """What a count takes, roughly."""

    work: int  # the limbs that it adds
    most: int  # the limbs that it keeps at one time
    nodes: int  # in all its tables together
    limbs: int  # the same


@lru_cache(maxsize=16)
def _forecast(rule: Rule, n: int) -> _Bill:
    """Return what a count up to the size ``n`` takes."""
    terms = [sum(len(branch.terms()) for branch in state.branches) for state in rule.states]
    size = min(n, _FORECAST_SIZE)
    bounds, _ = _bounds(rule, [rule.root], rule.depth(rule.root, size))
    stride, work, most, all_nodes, all_limbs = len(bounds) // 50 + 1, 0, 0, 0, 0
    for depth, totals in list(enumerate(bounds))[::-stride]:
        nodes, left = _sizes(rule, totals), len(bounds) - depth + n - size
        limbs, lookups = 1 + left // _LETTERS_PER_LIMB, sum(map(mul, terms, nodes))
        work += stride * (lookups * limbs + _PER_CALL * (sum(terms) + 3 * len(terms)))
        most = max(most, 2 * limbs * sum(nodes) + 3 * lookups + 12 * max(nodes))
        all_nodes += stride * sum(nodes)
        all_limbs += stride * sum(nodes) * limbs
    work, all_nodes, all_limbs = (k * n // max(size, 1) for k in (work, all_nodes, all_limbs))
    return _Bill(work, most, all_nodes, all_limbs)


def steps(rule: Rule, n: int) -> float:
    """
    Return about how many steps a count up to the size ``n`` takes.

    EXAMPLES:

    With two labels there are about `n^2` nodes at each of `n` sizes, and `n` limbs in a number::

        sage: from sage_stoimenow._enumeration.rules.rule_counts import steps
        sage: rule = InversionSequences(avoiding="201").generating_tree()._rule
        sage: int(round(steps(rule, 2000r) / steps(rule, 1000r)))
        16
    """
    return min(_forecast(rule, n).work, 10**30) / _LIMBS_PER_STEP


def _stores(tables: list[Array], widths: list[int]) -> list[Array]:
    """Return copies of some tables with other widths, and with room for a few more limbs."""
    # A state without labels has its one node only at some depths.
    widths = [max(width, 1) for width in widths]
    stores = [np.zeros((len(t) * 9 // 8 + 2, width), t.dtype) for t, width in zip(tables, widths)]
    for store, table, width in zip(stores, tables, widths):
        store[: len(table), : table.shape[1]] = table[:, :width]
    return stores


def _advance(
    tables: list[Array], stores: list[Array], indices: _Indices, sizes: list[int], bits: int
) -> None:
    """Store `f_{k+1}` for so many nodes of each state. That may overwrite the tables of `f_k`."""
    rows = _AT_ONCE // max(sum(table.shape[1] for table in tables), 1) + 1
    for top in range(len(tables[0]) - 1, 0, -rows):  # from the top, so a carry meets new limbs only
        bottom = max(top - rows, 0)
        new = indices.step([table[bottom:top] for table in tables], sizes)
        for store, sums, size in zip(stores, new, sizes):
            if store.dtype == object:  # whole numbers, in one row
                store[:1, :size] = sums
                continue
            np.bitwise_and(sums, (1 << bits) - 1, out=store[bottom:top, :size])
            sums >>= bits
            store[bottom + 1 : top + 1, :size] += sums


def number(limbs: Array, bits: int) -> int:
    """
    Return the number that has some limbs, the lowest first.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.rules.rule_counts import number, np
        sage: number(np.array([1r, 2r]), 8r)
        513
    """
    total = 0
    for limb in limbs[::-1].tolist():
        total = (total << bits) + limb
    return total


def all_tables(
    rule: Rule, nodes: Sequence[Node], n: int, weight: int = 1
) -> Iterator[tuple[list[Array], int]]:
    """
    Yield the tables of `f_0` to `f_n` that some nodes need, each time with the bits in a limb.

    There is a table for each state. Its top row is spare, and it is overwritten by the next.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.rules.rule_counts import all_tables
        sage: rule = AscentSequences(avoiding="101").generating_tree()._rule
        sage: [tables[0][0].tolist() for tables, _ in all_tables(rule, [rule.root], 3r)]
        [[1, 1, 1, 1], [1, 2, 3], [2, 5], [5]]
    """
    computed, read = _bounds(rule, nodes, n)
    bits, period = _limb_bits(rule, int(read.max())), 1 + rule.has_rows
    tables = [t.astype(np.int64 if weight == 1 else object) for t in _members(rule, read[n])]
    yield tables, bits
    plans: dict[int, _Indices] = {}  # by the parity of the depth, if that matters
    stores, planned, idle = _stores(tables, _sizes(rule, read.max(axis=0))), 0, 0
    title = "counting by the succession rule"
    for depth in track_sizes(reversed(range(n)), title, n // period, per_size=period):
        sizes, height = _sizes(rule, computed[depth]), len(tables[0])
        # Old indices sum over nodes that are no longer needed. Renew them once that costs more.
        idle += (height - 1 if weight == 1 else _PLANNING) * (planned - sum(sizes)) * (period == 1)
        if depth % period not in plans or idle > _PLANNING * (planned + _PER_CALL):
            ram.check()
            parents = computed[depth::-period].max(axis=0)
            children = read[depth + 1 :: -period].max(axis=0)
            plans[depth % period] = _Indices(rule, parents, children, weight)
            planned, idle = sum(sizes), 0
        _advance(tables, stores, plans[depth % period], sizes, bits)
        # If the spare row has had a carry, the next one is the spare.
        height += any(np.count_nonzero(s[height - 1, :size]) for s, size in zip(stores, sizes))
        if height > len(stores[0]):
            ram.check()
            stores = _stores(stores, _sizes(rule, read[: depth + 1].max(axis=0)))
        tables = [s[:height, :width] for s, width in zip(stores, _sizes(rule, read[depth]))]
        yield tables, bits


def counts_below(rule: Rule, nodes: Sequence[Node], n: int, weight: int = 1) -> list[list[int]]:
    """
    Return for each of some nodes the numbers of members below it that are 0 to ``n`` larger.

    Each counts as ``weight`` to the power of its statistic. Unless that is 1, no limbs are used.
    The module has an example.
    """
    places = [ranks(np.array([labels], int).T, rule.has_rows).item() for _, labels in nodes]
    period = 1 + rule.has_rows
    depths = [range(rule.depth(node, 0), rule.depth(node, n) + 1, period) for node in nodes]
    counts: list[list[int]] = [[] for _ in nodes]
    deepest = max(some[-1] for some in depths)
    for k, (tables, bits) in enumerate(all_tables(rule, nodes, deepest, weight)):
        for found, (state, _), place, wanted in zip(counts, nodes, places, depths):
            if k in wanted:
                found.append(number(tables[state][:, place], bits))
    return counts


def check(rule: Rule, n: int, bytes_per_node: int = 0, bytes_per_limb: int = 0) -> None:
    """
    Refuse a count that would take too long, or not fit beside what is kept of all its tables.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.rules.rule_counts import check
        sage: check(InversionSequences(avoiding="201").generating_tree()._rule, 5000r)
        Traceback (most recent call last):
        ...
        ValueError: the work of a count by a succession rule is limited to ...
    """
    work, most, nodes, limbs = _forecast(rule, n)
    limits.RULE_COUNT.check(work)
    ram.check(8 * most + bytes_per_node * nodes + bytes_per_limb * limbs)


def from_root(rule: Rule, n: int, has_statistic: bool = False) -> list[Count]:
    """
    Return the counts of the sizes 0 to ``n``, or their distributions; or refuse too much work.

    A distribution is a polynomial in `q`. It is counted at an integer `q` that exceeds all its
    coefficients, which are then its digits. This is *Kronecker substitution*.

    EXAMPLES:

    The Narayana numbers::

        sage: from sage_stoimenow._enumeration.rules.rule_counts import from_root
        sage: from sage_stoimenow._enumeration.proving.prover import Goal
        sage: rule = AscentSequences(avoiding="101")._prover(["asc"]).prove(Goal.COUNTS).rule
        sage: from_root(rule, 4r), from_root(rule, 4r, has_statistic=True)[4]
        ([1, 1, 2, 5, 14], (1, 6, 6, 1))
    """
    check(rule, n)
    (counts,) = counts_below(rule, [rule.root], n)
    if not has_statistic:
        return counts
    base = 4 << max(counts).bit_length()
    return [digits(total, base) for total in counts_below(rule, [rule.root], n, base)[0]]
