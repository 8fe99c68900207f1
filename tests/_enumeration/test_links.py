"""Maps between rules: the verifier accepts what the search finds, and nothing that is false."""

from collections import Counter
from functools import cache
from itertools import product
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st
from random_rules import CATALAN, changes, counts_by_walking, rules, shapes
from sage.rings.integer_ring import ZZ

from sage_stoimenow import AscentSequences, InversionSequences
from sage_stoimenow._enumeration.equivalence import map_verifier
from sage_stoimenow._enumeration.equivalence.isomorphisms import identity, is_isomorphism
from sage_stoimenow._enumeration.equivalence.map_search import search
from sage_stoimenow._enumeration.equivalence.map_verifier import Link, NodeMap, Piece, check
from sage_stoimenow._enumeration.rules.rule import LOST, Branch, Production, Rule
from sage_stoimenow._enumeration.rules.rule_counts import counts_below, from_root

LINKED = {
    "a sum of nodes": (InversionSequences, "011, 210", "011, 201", True),
    "four terms": (AscentSequences, "110, 120, 210", "100, 120, 210", True),
    "rows and a lag": (InversionSequences, "110", "101", True),
    "a folding": (InversionSequences, "010, 100", "010, 101", False),
}


def linked(name):
    family, *sets, combines = LINKED[name]
    first, second = (family(avoiding=p).generating_tree()._rule for p in sets)
    return first, second, search(first, second, combines)


def accepts(first, second, link):
    try:
        check(first, second, link)
    except ValueError:
        return False
    return True


def image(node_map, node):
    found = Counter()
    for state, factor, branch in node_map.pieces:
        for child in branch.children(node[1]) if state == node[0] else ():
            found[child] += factor
    return found


@pytest.mark.parametrize("name", LINKED)
def test_a_node_has_as_many_members_below_it_as_its_image_far_past_the_check(name):
    first, second, link = linked(name)
    assert (link.lag > 0, len(link.maps) > 1) == ("lag" in name, "folding" in name)
    for state, floor in link.maps[0].floors:
        node = state, tuple(low + 17 + 3 * k for k, low in enumerate(floor))
        nodes, factors = zip(*image(link.maps[0], node).items())
        columns = zip(*counts_below(second, nodes, 12))
        total = [sum(map(prod, zip(factors, column))) for column in columns]
        assert total == counts_below(first, [node], 12)[0]


@pytest.mark.parametrize("name", LINKED)
def test_any_changed_number_in_a_map_is_rejected(name):
    first, second, link = linked(name)
    tried = 0
    for k, (pieces, floors) in enumerate(link.maps):
        plain = tuple((state, int(factor), tuple(branch)) for state, factor, branch in pieces)
        for changed in changes(plain):
            other = NodeMap(tuple(Piece(s, c, Branch(*b)) for s, c, b in changed), floors)
            maps = (*link.maps[:k], other, *link.maps[k + 1 :])
            assert not accepts(first, second, link._replace(maps=maps)), changed
            tried += 1
    assert tried > 30


def test_a_missing_piece_or_floor_or_lag_is_rejected():
    first, second, link = linked("rows and a lag")
    ((pieces, floors),) = link.maps
    assert accepts(first, second, link) and not accepts(first, second, link._replace(lag=0))
    higher = tuple((state, tuple(low + 1 for low in floor)) for state, floor in floors)
    for maps in (NodeMap(pieces[1:], floors),), (NodeMap(pieces, higher),), (NodeMap((), ()),), ():
        assert not accepts(first, second, link._replace(maps=maps))


def test_a_rule_with_rows_is_not_folded():
    rule = InversionSequences(avoiding="110").generating_tree()._rule
    with pytest.raises(ValueError, match="do not fit"):
        check(rule, rule, Link((identity(rule),) * 2, 0, 0))


def test_the_roots_must_correspond():
    later = CATALAN._replace(root=(0, (1,)))
    with pytest.raises(ValueError, match="first levels"):
        check(CATALAN, later, Link((identity(CATALAN),), 2, 0))


@pytest.mark.parametrize("size", [15, 25, 60])
@pytest.mark.parametrize("targets", [(), (0,), (0, LOST)])
def test_rules_that_first_differ_at_a_great_size_are_not_linked(size, targets):
    (state,) = CATALAN.states
    more = Branch(0, (size - 1,), (targets,), (1,))
    other = CATALAN._replace(states=(state._replace(branches=(*state.branches, more)),))
    pairs = zip(from_root(CATALAN, size), from_root(other, size))
    assert [n for n, (a, b) in enumerate(pairs) if a != b] == [size]
    for pair, lag in product([(CATALAN, other), (other, CATALAN)], range(2)):
        assert not accepts(*pair, Link((identity(CATALAN),), 0, lag))
        assert search(*pair, combines=bool(lag)) is None


@given(rules(most_labels=2), st.integers(1, 2), st.data())
def test_the_recurrences_behind_the_finite_check_hold(rule, times, data):
    values = {0: 2, 1: 5, LOST: 1, None: 0}
    h = map_verifier._OnNodes(
        cache(lambda node: prod(values[k] ** x for k, x in enumerate(node[1])) * (node[0] + 2)),
        lambda state, label: Counter([label]),
    )
    for _ in range(times):
        h = map_verifier._after(map_verifier._moves(rule, 3), h)
    X = ZZ["X"].gen()
    for state, production in enumerate(rule.states):
        for label in range(production.labels):
            roots = h.roots(state, label)
            factors = prod((X - values[root] for root in roots.elements()), start=X**0).list()
            labels = [data.draw(st.integers(0, 2)) for _ in range(production.labels)]
            nodes = ((*labels[:label], k, *labels[label + 1 :]) for k in range(len(factors) + 1))
            if roots.total() < 10:  # longer ones take too long
                terms = [h.at((state, x)) for x in nodes]
                assert [sum(map(prod, zip(factors, terms[k:]))) for k in (0, 1)] == [0, 0]


@given(rules(most_labels=2), st.data())
def test_a_changed_rule_is_accepted_only_if_its_tree_is_the_same(rule, data):
    link = Link((identity(rule),), 0, 0)
    assert accepts(rule, rule, link) and is_isomorphism(rule, rule, link)
    k = data.draw(st.integers(0, len(rule.states) - 1))
    first, *others = rule.states[k].branches
    branch = Branch(*data.draw(st.sampled_from(list(changes(tuple(first))))))
    state = rule.states[k]._replace(branches=(branch, *others))
    other = rule._replace(states=(*rule.states[:k], state, *rule.states[k + 1 :]))
    if accepts(rule, other, link):
        for labels in product([0, 1, 2, 3, 11], repeat=state.labels):
            assert sorted(rule.children((k, labels))) == sorted(other.children((k, labels)))


def shifted(rule):
    """The same tree, with the labels in the other order and greater by 1."""

    def moved(labels):
        return tuple(label + 1 for label in reversed(labels))

    def branch(b):
        last = len(b.gives) - 1
        targets = (
            sorted((t if t == LOST else last - t for t in to), reverse=True) for to in b.targets
        )
        return Branch(b.child, moved(b.takes), tuple(map(tuple, targets))[::-1], moved(b.gives))

    states = (s._replace(branches=tuple(map(branch, s.branches))) for s in rule.states)
    return Rule((0, moved(rule.root[1])), tuple(states))


@pytest.mark.parametrize("pattern", ["012", "021", "201", "100, 210", "110, 120, 210"])
def test_other_labels_are_seen_through(pattern):
    rule = AscentSequences(avoiding=pattern).generating_tree()._rule
    other = shifted(rule)
    assert counts_by_walking(other, other.root, 6) == counts_by_walking(rule, rule.root, 6)
    assert rule.labels == 0 or other != rule
    assert is_isomorphism(rule, other, search(rule, other, combines=False))


def test_a_map_that_commutes_need_not_be_an_isomorphism():
    first, second, link = linked("a sum of nodes")
    trees = (shapes(rule.children, rule.is_member)(rule.root, 5) for rule in (first, second))
    assert len(set(trees)) == 2
    assert not is_isomorphism(first, second, link) and search(first, second, False) is None


def test_an_isomorphism_must_match_the_first_levels_as_trees():
    def plain(*children):
        return Production(0, (), tuple(Branch(k, (), (), ()) for k in children))

    even = Rule((0, ()), (plain(1, 1), plain(2), plain(2)))
    uneven = Rule((0, ()), (plain(1, 3), plain(2, 2), plain(2), plain()))
    link = Link((NodeMap((Piece(2, 1, Branch(2, (), (), ())),), ((2, ()),)),), 2, 0)
    assert accepts(even, uneven, link) and not is_isomorphism(even, uneven, link)


def test_members_and_sizes_are_part_of_the_check():
    rows = InversionSequences(avoiding="110").generating_tree()._rule
    only_0 = CATALAN._replace(states=(CATALAN.states[0]._replace(ending=(0,)),))
    for first, second in (rows, rows._replace(has_rows=False)), (CATALAN, only_0):
        assert from_root(first, 4) != from_root(second, 4)
        assert not accepts(first, second, Link((identity(first),), 0, 0))


@pytest.mark.parametrize(
    "more, lag",
    [
        ((), 1),
        ((Piece(0, 1, Branch(0, (9,), ((),), (0,))),), 0),  # a second image of one node
        ((Piece(1, 2, Branch.identity(0, 1)),), 0),
        ((Piece(1, 1, CATALAN.states[0].branches[0]),), 0),
    ],
)
def test_an_isomorphism_has_no_lag_and_no_sum_of_nodes(more, lag):
    rule, ((piece,), floors) = CATALAN._replace(states=CATALAN.states * 2), identity(CATALAN)
    assert is_isomorphism(rule, rule, Link((NodeMap((piece,), floors),), 0, 0))
    assert not is_isomorphism(rule, rule, Link((NodeMap((piece, *more), floors),), 0, lag))
