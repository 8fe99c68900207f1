"""Random succession rules with labels, as a Hypothesis strategy."""

from collections import Counter
from functools import cache

from hypothesis import strategies as st

from sage_stoimenow._enumeration.rules.rule import LOST, Branch, Production, Rule

CATALAN = Rule((0, (0,)), (Production(1, (), (Branch(0, (0,), ((0, LOST),), (1,)),)),))


@st.composite
def rules(draw, most_labels=3):
    """A rule with every feature: guards, lost and repeated targets, and up to two free shares."""

    def numbers(count, most):
        return tuple(draw(st.integers(0, most)) for _ in range(count))

    def branch(own):
        child, free, targets = draw(st.integers(0, len(sizes) - 1)), 2, []
        for _ in range(own):
            to = draw(st.lists(st.integers(LOST, sizes[child] - 1), max_size=free + 1))
            targets.append(tuple(sorted(to, reverse=True)))
            free -= len(to[1:])
        return Branch(child, numbers(own, 2), tuple(targets), numbers(sizes[child], 2))

    def state(own):
        zeros = tuple(label for label in range(own) if draw(st.integers(0, 3)) == 3)
        ending = None if draw(st.integers(0, 3)) == 3 else zeros
        return Production(own, ending, tuple(branch(own) for _ in range(draw(st.integers(1, 3)))))

    sizes = draw(st.lists(st.integers(0, most_labels), min_size=1, max_size=3))
    return Rule((0, numbers(sizes[0], 3)), tuple(map(state, sizes)))


def levels(children, node, n):
    """The nodes at the depths 0 to n, with their multiplicities."""
    level = Counter([node])
    for _ in range(n):
        yield level
        parents, level = level, Counter()
        for parent, ways in parents.items():
            for child in children(parent):
                level[child] += ways
    yield level


def counts_by_walking(tree, node, n):
    return [
        sum(ways for x, ways in level.items() if tree.is_member(x))
        for level in levels(tree.children, node, n)
    ]


def shapes(children, is_member):
    """Return what gives the tree below a node, up to isomorphism and without its dead ends."""

    @cache
    def shape(node, depth):
        below = [shape(child, depth - 1) for child in children(node)] if depth else []
        below = frozenset(Counter(filter(None, below)).items())
        return (is_member(node), below) if below or is_member(node) else None

    return shape


def changes(data):
    """The same nested tuples, with any one integer changed."""
    if isinstance(data, int):
        yield from (data - 1, data + 1)
        return
    for k, part in enumerate(data):
        yield from ((*data[:k], other, *data[k + 1 :]) for other in changes(part))
