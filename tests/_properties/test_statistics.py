"""Every row of the table of statistics, against definitions and Sage's own methods."""

from itertools import combinations

import definitions
import pytest
from hypothesis import given
from sage.combinat.perfect_matching import PerfectMatching
from sage.combinat.posets.posets import Poset
from sage.graphs.graph import Graph
from support import FAMILIES, sequences

from sage_stoimenow import (
    AscentSequence,
    AscentSequences,
    FishburnMatrices,
    FishburnMatrix,
    FishburnPermutations,
    IntervalOrder,
    IntervalOrders,
    StoimenowMatchings,
)


def same(*values):
    assert all(value == values[0] for value in values), values


def check(letters):
    x, n = AscentSequence(letters), len(letters)
    m, P = x.to_stoimenow_matching(), x.to_interval_order()
    p, M = x.to_fishburn_permutation(), x.to_fishburn_matrix()
    arcs, hat = m.arcs(), definitions.modified(letters)
    runs, down = definitions.runs(arcs), definitions.omega(arcs)
    chain = sorted(set(down.values()), key=len)
    poset, perm, A = Poset((arcs, lambda a, b: a[1] < b[0])), p.to_permutation(), M.to_matrix()
    d = A.nrows()

    same(definitions.ascents(letters), x.number_of_ascents(), m.maximal_label(), len(chain) - 1,
         P.number_of_levels() - 1, p.number_of_iascents(),
         definitions.ascents(list(perm.inverse())), M.dimension() - 1, d - 1)  # fmt: skip
    same(letters[-1], x.last_letter(), m.reduction_label(), P.least_maximal_level(),
         min(chain.index(down[e]) for e in poset.maximal_elements()),
         M.first_row_of_last_column(), A.column(-1).nonzero_positions()[0])  # fmt: skip
    same(letters.count(0), x.number_of_zeros(), m.number_of_initial_openers(), len(runs[0]),
         P.number_of_minimal_elements(), len(poset.minimal_elements()),
         p.first_decreasing_run_length(), len(perm.decreasing_runs()[0]),
         M.first_row_sum(), sum(A[0]))  # fmt: skip
    same(sum(v == max(hat[k:]) for k, v in enumerate(hat)),
         x.number_of_modified_right_to_left_maxima(), m.number_of_final_closers(), len(runs[-1]),
         P.number_of_maximal_elements(), len(poset.maximal_elements()), p.number_of_saliances(),
         perm.number_of_saliances(), M.last_column_sum(), sum(A.column(-1)))  # fmt: skip
    same(sum(not any(a <= k < b for a, b in arcs) for k in range(1, 2 * n + 1)),
         m.number_of_concatenated_blocks(), P.number_of_ordinal_summands(),
         len(poset.ordinal_summands()), p.number_of_direct_summands(),
         sum(max(p[:k]) == k for k in range(1, n + 1)), M.number_of_diagonal_blocks(),
         1 + sum(A[:k, k:].is_zero() for k in range(1, d)))  # fmt: skip
    same(sum(a == b for a, b in zip(letters, letters[1:])), x.number_of_equal_neighbors(),
         n - M.number_of_nonzero_entries(), n - len(A.nonzero_positions()))  # fmt: skip
    same(x.is_primitive(), max(A.list()) == 1)
    same(hat == letters, x.is_self_modified(), M.has_positive_diagonal(), all(A.diagonal()))
    same(IntervalOrder(poset.dual()), P.dual(), m.mirror().to_interval_order(),
         M.antitranspose().to_interval_order(),
         IntervalOrder(FishburnMatrix(A.antitranspose())))  # fmt: skip
    same(m.mirror().arcs(), sorted((2 * n + 1 - b, 2 * n + 1 - a) for a, b in arcs))
    same(list(m.labels()), [sum(run[0] < a for run in runs[1::2]) for a, _ in arcs])

    crossings = [(u, v) for u, v in combinations(arcs, 2) if v[0] < u[1] < v[1]]
    nestings = [(u, v) for u, v in combinations(arcs, 2) if v[1] < u[1]]
    assert (m.crossings(), m.nestings()) == (crossings, nestings)
    same(m.number_of_crossings(), PerfectMatching(arcs).number_of_crossings())
    same(m.number_of_nestings(), PerfectMatching(arcs).number_of_nestings())
    same(m.is_connected(), Graph([arcs, crossings], format="vertices_and_edges").is_connected())
    same(poset.height(), m.height(), P.height())
    same(poset.is_connected(), P.is_connected())
    same(poset.width(), P.width())
    same(len(poset.relations()), P.number_of_relations())
    same(x.number_of_summands(), P.number_of_ordinal_summands())
    same(poset.is_isomorphic(poset.dual()), *(e.is_self_dual() for e in (x, m, P, p, M)))
    same(P.dual(), *(e.dual().to_interval_order() for e in (x, p, x.to_modified_ascent_sequence())))
    assert (p.inversions(), p.descents()) == (perm.inversions(), perm.descents())
    assert p.descents(from_zero=True) == perm.descents(from_zero=True)
    assert sorted(p.ascents() + p.descents()) == list(range(1, n))
    same(p.number_of_inversions(), perm.number_of_inversions())
    same(p.number_of_descents(), perm.number_of_descents())
    same(p.number_of_left_to_right_maxima(), perm.reverse().number_of_saliances())
    for name, definition in definitions.WORD_STATISTICS.items():
        same(definition(letters), getattr(x, name)())


@pytest.mark.parametrize("n", range(1, 8))
@pytest.mark.long
def test_every_small_object(n):
    for letters in definitions.ascent_sequences(n):
        check(letters)


@given(sequences(30).filter(len))
def test_random_objects(letters):
    check(letters)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_empty_object(family):
    empty = family(0).first()
    names = [name for name in family().statistics() if name.startswith("number_of_")]
    assert names and [getattr(empty, name)() for name in names] == [0] * len(names)
    assert empty.to_poset().cardinality() == empty.size() == 0


def test_self_dual_orders():
    assert AscentSequences(is_self_dual=True).counts(9)[1:] == [1, 2, 3, 7, 13, 33, 72, 197, 488]


@pytest.mark.parametrize(
    "family, name, message",
    [
        (IntervalOrders, "rank", "place in the list.*'height'"),
        (FishburnMatrices, "rank", r"place in the list.*to_matrix\(\).rank"),
        (AscentSequences, "ascents", "did you mean 'number_of_ascents'"),
        (StoimenowMatchings, "crossings", "did you mean 'number_of_crossings'"),
        (FishburnPermutations, "number_of_right_to_left_maxima", r"mean 'number_of_saliances'\?"),
    ],
)
def test_a_name_that_misleads_points_to_the_right_one(family, name, message):
    for use in family(3).distribution, family(3).identify, family().generating_series:
        with pytest.raises((TypeError, ValueError), match=message):
            use(name)
