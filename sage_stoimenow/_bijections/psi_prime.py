r"""
The six rules of Claesson, Dukes and Kitaev, performed on the matching.

This is the reference, written to be read beside the paper. Ordinary calls use
``conversions.py``, which the tests compare with it.

A matching is its involution: entry ``p - 1`` is the partner of the point ``p``.
While a rule works, the points keep their names and only their order changes; a
:class:`Stage` is a snapshot of that, and the last one is numbered afresh.

EXAMPLES::

    sage: from sage_stoimenow._bijections.psi_prime import add_arc, remove_arc
    sage: remove_arc((3, 5, 1, 7, 2, 8, 4, 6)), add_arc((3, 5, 1, 6, 2, 4), 1)
    (((3, 5, 1, 6, 2, 4), 1), (3, 5, 1, 7, 2, 8, 4, 6))
"""

from collections.abc import Iterable, Sequence
from itertools import takewhile
from typing import NamedTuple

from .._support.types import Word


class Stage(NamedTuple):
    """A diagram part of the way through a rule."""

    caption: str
    order: Sequence[int]  # the points from left to right
    partner: dict[int, int]
    segments: dict[str, Sequence[int]]  # the paper's names for sets of points

    def involution(self) -> Word:
        """Return the diagram with its points numbered from 1."""
        place = {point: k for k, point in enumerate(self.order, 1)}
        return tuple(place[self.partner[point]] for point in self.order)


def labels(pi: Word) -> dict[int, int]:
    """
    Return the label of each opener: the number of runs of closers before it.

    EXAMPLES::

        sage: from sage_stoimenow._bijections.psi_prime import labels
        sage: labels((3, 4, 1, 2, 6, 5))
        {1: 0, 2: 0, 5: 1}
    """
    label = {}
    runs = 0
    for point, partner in enumerate(pi, 1):
        if point < partner:
            label[point] = runs
        elif point - 1 in label:
            runs += 1
    return label


def maximal_arc(pi: Word) -> tuple[int, int]:
    """
    Return the arc that closes last.

    EXAMPLES::

        sage: from sage_stoimenow._bijections.psi_prime import maximal_arc
        sage: maximal_arc((3, 4, 1, 2, 7, 9, 5, 10, 6, 8))
        (8, 10)
    """
    return pi[-1], len(pi)


def reduction_arc(pi: Word) -> tuple[int, int]:
    """
    Return the arc that closes directly after the maximal arc opens.

    EXAMPLES::

        sage: from sage_stoimenow._bijections.psi_prime import reduction_arc
        sage: reduction_arc((3, 4, 1, 2, 7, 9, 5, 10, 6, 8))
        (6, 9)
    """
    closer = pi[-1] + 1
    return pi[closer - 1], closer


def _diagram(pi: Word) -> tuple[list[int], dict[int, int]]:
    return list(range(1, len(pi) + 1)), dict(enumerate(pi, 1))


def _without(order: Sequence[int], points: Iterable[int]) -> list[int]:
    gone = set(points)
    return [point for point in order if point not in gone]


def _after(order: Sequence[int], anchor: int, points: Sequence[int]) -> list[int]:
    """Return ``order`` with ``points`` moved, or inserted, directly after ``anchor``."""
    rest = _without(order, points)
    k = rest.index(anchor) + 1
    return [*rest[:k], *points, *rest[k:]]


def _before(order: Sequence[int], anchor: int, point: int) -> list[int]:
    k = order.index(anchor)
    return [*order[:k], point, *order[k:]]


def _segments(
    label: dict[int, int], partner: dict[int, int], i: int, line: int, A: Sequence[int]
) -> dict[str, Sequence[int]]:
    """Split the openers of label below ``i``: X closes before ``line``, Y in ``A``, Z later."""
    in_A = set(A)
    openers = [p for p in label if label[p] < i]
    X = [p for p in openers if partner[p] < line]
    Y = [p for p in openers if partner[p] in in_A]
    return {"A": A, "X": X, "Y": Y, "Z": _without(openers, X + Y)}


def _arrange(order: Sequence[int], label: dict[int, int], openers: Sequence[int]) -> list[int]:
    """Return ``order`` with each run of ``openers`` put in the order that they are given in."""
    moving = set(openers)
    arranged = iter(sorted(openers, key=label.__getitem__))
    return [next(arranged) if point in moving else point for point in order]


def _delete_reduction_arc(pi: Word) -> list[Stage]:
    order, partner = _diagram(pi)
    arc = reduction_arc(pi)
    return [
        Stage("find the reduction arc", order, partner, {"arc": arc}),
        Stage("remove it", _without(order, arc), partner, {}),
    ]


def rem1(pi: Word) -> list[Stage]:
    """
    Return the stages of Rem1: the reduction arc shares its label, and is deleted.

    EXAMPLES:

    The arcs `[5, 7]` and `[6, 9]` both have label 1, so `[6, 9]` just goes::

        sage: from sage_stoimenow._bijections.psi_prime import rem1
        sage: before, after = rem1((3, 4, 1, 2, 7, 9, 5, 10, 6, 8))
        sage: before.segments, after.order
        ({'arc': (6, 9)}, [1, 2, 3, 4, 5, 7, 8, 10])
        sage: after.involution()
        (3, 4, 1, 2, 6, 5, 8, 7)
    """
    return _delete_reduction_arc(pi)


def rem2(pi: Word) -> list[Stage]:
    """
    Return the stages of Rem2: the reduction arc is alone on the top label, and is deleted.

    EXAMPLES:

    Such an arc joins the last two points, so no other point moves::

        sage: from sage_stoimenow._bijections.psi_prime import rem2
        sage: before, after = rem2((4, 5, 7, 1, 2, 8, 3, 6, 10, 9))
        sage: before.segments, after.involution()
        ({'arc': (9, 10)}, (4, 5, 7, 1, 2, 8, 3, 6))
    """
    return _delete_reduction_arc(pi)


def rem3(pi: Word) -> list[Stage]:
    """
    Return the stages of Rem3: the reduction arc is alone on a label below the top.

    EXAMPLES:

    In the paper's example the reduction arc is `[x, z] = [6, 12]`. The closers
    `A` follow `x`, and their openers are `Y`::

        sage: from sage_stoimenow._bijections.psi_prime import rem3
        sage: start, a, b, c = rem3((5, 7, 8, 10, 1, 12, 2, 3, 13, 4, 14, 6, 9, 11))
        sage: sorted(start.segments.items())
        [('A', [7, 8]), ('X', [1]), ('Y', [2, 3]), ('Z', [4]), ('arc', (6, 12))]

    Step (a) moves `A` behind `z`. The arcs from `Y` now nest over the arc from
    `Z`, which (b) repairs by swapping the two. Step (c) deletes `x` and `z`::

        sage: a.order
        [1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 7, 8, 13, 14]
        sage: b.order
        [1, 4, 2, 3, 5, 6, 9, 10, 11, 12, 7, 8, 13, 14]
        sage: c.involution()
        (5, 7, 9, 10, 1, 11, 2, 12, 3, 4, 6, 8)
    """
    order, partner = _diagram(pi)
    label = labels(pi)
    x, z = reduction_arc(pi)
    A = list(takewhile(lambda p: p not in label, order[x:]))
    named = {**_segments(label, partner, label[x], x, A), "arc": (x, z)}

    a = _after(order, z, A)
    b = _arrange(a, label, [*named["X"], *named["Z"], *named["Y"]])
    c = _without(b, (x, z))
    return [
        Stage("find A, the closers after the reduction arc's opener", order, partner, named),
        Stage("(a) move A behind the reduction arc's closer", a, partner, named),
        Stage("(b) swap Y and Z in each earlier run of openers", b, partner, named),
        Stage("(c) remove the reduction arc", c, partner, {**named, "arc": ()}),
    ]


def _diagram_with_new_arc(sigma: Word) -> tuple[list[int], dict[int, int], int, int]:
    """Return the diagram of ``sigma`` and two joined points that are not yet placed."""
    order, partner = _diagram(sigma)
    a, b = len(sigma) + 1, len(sigma) + 2
    return order, {**partner, a: b, b: a}, a, b


def add1(sigma: Word, i: int) -> list[Stage]:
    """
    Return the stages of Add1: for ``i`` at most `m`, a new arc joins the label ``i``.

    The paper misprints the place of the new closer. It goes directly after the
    opener of the maximal arc, and that arc itself counts as part of `B`.

    EXAMPLES:

    The only arc of label 1 closes before the maximal arc `[7, 8]` opens, so it
    is in `A`. The new opener 9 follows it and the new closer 10 follows 7::

        sage: from sage_stoimenow._bijections.psi_prime import add1
        sage: before, after = add1((3, 4, 1, 2, 6, 5, 8, 7), 1)
        sage: before.segments, after.order
        ({'A': [5], 'B': []}, [1, 2, 3, 4, 5, 9, 6, 7, 10, 8])
        sage: after.involution()
        (3, 4, 1, 2, 7, 9, 5, 10, 6, 8)
    """
    order, partner, a, b = _diagram_with_new_arc(sigma)
    c, _ = maximal_arc(sigma)
    run = [p for p, j in labels(sigma).items() if j == i]
    A = [p for p in run if partner[p] < c]
    B = run[len(A) :]
    named: dict[str, Sequence[int]] = {"A": A, "B": B}

    opened = _before(order, B[0], a) if B else _after(order, A[-1], [a])
    closed = _after(opened, c, [b])
    return [
        Stage(f"among the openers of label {i}, B meets the maximal arc", order, partner, named),
        Stage("open between A and B, close after the maximal arc's opener",
              closed, partner, {**named, "arc": (a, b)}),
    ]  # fmt: skip


def add2(sigma: Word) -> list[Stage]:
    """
    Return the stages of Add2: for the letter `M + 1`, a new arc follows everything.

    EXAMPLES::

        sage: from sage_stoimenow._bijections.psi_prime import add2
        sage: add2((4, 5, 7, 1, 2, 8, 3, 6))[-1].involution()
        (4, 5, 7, 1, 2, 8, 3, 6, 10, 9)
    """
    order, partner, a, b = _diagram_with_new_arc(sigma)
    return [
        Stage("the new label is above all others", order, partner, {}),
        Stage("append an arc", [*order, a, b], partner, {"arc": (a, b)}),
    ]


def add3(sigma: Word, i: int) -> list[Stage]:
    r"""
    Return the stages of Add3: for `m < i \leq M`, a new arc gets the label ``i`` to itself.

    The openers of `A` lie to the left of the line `L`; the paper misprints "right".

    EXAMPLES:

    This undoes the example of :func:`rem3`. The line stands before 6, the first
    opener of label 1. Of the closers after the maximal arc's opener 8, only 9
    and 10 open before the line::

        sage: from sage_stoimenow._bijections.psi_prime import add3
        sage: start, a, b, c = add3((5, 7, 9, 10, 1, 11, 2, 12, 3, 4, 6, 8), 1)
        sage: sorted(start.segments.items())
        [('A', [9, 10]), ('X', [1]), ('Y', [3, 4]), ('Z', [2])]

    Step (a) opens the arc `[13, 14]` at the line and closes it after `A`, (b)
    swaps `Z` and `Y`, and (c) moves `A` behind the new opener::

        sage: a.order
        [1, 2, 3, 4, 5, 13, 6, 7, 8, 9, 10, 14, 11, 12]
        sage: b.order
        [1, 3, 4, 2, 5, 13, 6, 7, 8, 9, 10, 14, 11, 12]
        sage: c.order
        [1, 3, 4, 2, 5, 13, 9, 10, 6, 7, 8, 14, 11, 12]
        sage: c.involution()
        (5, 7, 8, 10, 1, 12, 2, 3, 13, 4, 14, 6, 9, 11)
    """
    order, partner, a, b = _diagram_with_new_arc(sigma)
    label = labels(sigma)
    c, _ = maximal_arc(sigma)
    d = next(p for p in label if label[p] == i)
    A = list(takewhile(lambda p: partner[p] < d, order[c:]))
    found = _segments(label, partner, i, d, A)
    named = {**found, "arc": (a, b)}

    inserted = _after(_before(order, d, a), A[-1], [b])
    swapped = _arrange(inserted, label, [*named["X"], *named["Y"], *named["Z"]])
    moved = _after(swapped, a, A)
    return [
        Stage(f"A follows the maximal arc's opener, and opens before label {i}",
              order, partner, found),
        Stage(f"(a) open an arc before label {i} and close it after A", inserted, partner, named),
        Stage("(b) swap Z and Y in each earlier run of openers", swapped, partner, named),
        Stage("(c) move A behind the new opener", moved, partner, named),
    ]  # fmt: skip


def removal_rule(pi: Word) -> tuple[str, int]:
    """Return the rule that applies to the non-empty ``pi``, and the letter it yields."""
    label = labels(pi)
    i = label[reduction_arc(pi)[0]]
    if list(label.values()).count(i) > 1:
        return "Rem1", i
    return ("Rem2" if i == label[maximal_arc(pi)[0]] else "Rem3"), i


def addition_rule(sigma: Word, i: int) -> str:
    """Return the rule that adds the letter ``i``; raise ``ValueError`` if none does."""
    label = labels(sigma)
    M = label[maximal_arc(sigma)[0]] if sigma else -1
    if not 0 <= i <= M + 1:
        raise ValueError(f"the new label must be between 0 and M + 1 = {M + 1}, not {i}")
    if i == M + 1:
        return "Add2"
    return "Add1" if i <= label[reduction_arc(sigma)[0]] else "Add3"


def stages(rule: str, pi: Word, i: int) -> list[Stage]:
    """Return the stages of the named rule on ``pi``; only Add1 and Add3 read ``i``."""
    if rule == "Add1":
        return add1(pi, i)
    if rule == "Add3":
        return add3(pi, i)
    return {"Rem1": rem1, "Rem2": rem2, "Rem3": rem3, "Add2": add2}[rule](pi)


def remove_arc(pi: Word) -> tuple[Word, int]:
    r"""
    Return `\psi'(\pi) = (\sigma, i)`.

    EXAMPLES::

        sage: from sage_stoimenow._bijections.psi_prime import remove_arc
        sage: remove_arc((3, 5, 1, 7, 2, 8, 4, 6))
        ((3, 5, 1, 6, 2, 4), 1)
    """
    rule, i = removal_rule(pi)
    return stages(rule, pi, i)[-1].involution(), i


def add_arc(sigma: Word, i: int) -> Word:
    r"""
    Return `\varphi'(\sigma, i)`.

    EXAMPLES::

        sage: from sage_stoimenow._bijections.psi_prime import add_arc
        sage: add_arc((3, 5, 1, 6, 2, 4), 1)
        (3, 5, 1, 7, 2, 8, 4, 6)
    """
    return stages(addition_rule(sigma, i), sigma, i)[-1].involution()
