"""The verifier accepts what the search finds, and nothing near it."""

import pytest
from random_rules import CATALAN, changes
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from sage_stoimenow import AscentSequences, InversionSequences
from sage_stoimenow._enumeration.discovery.found_rule import Marked
from sage_stoimenow._enumeration.proving.prover import Goal
from sage_stoimenow._enumeration.rules.rule import LOST, Branch, Production, Rule
from sage_stoimenow._enumeration.solving.verifier import Certificate, verify
from sage_stoimenow._enumeration.states.carried import ASCENTS


def solved(C, statistic=None):
    proof = C._language.prover_with((Marked(statistic),) if statistic else ()).prove(Goal.COUNTS)
    return proof.rule, proof.certificate


@pytest.mark.parametrize(
    "C, statistic",
    [
        (AscentSequences(avoiding="021"), None),
        (AscentSequences(avoiding="101"), ASCENTS),
        (InversionSequences(avoiding="201, 210"), None),
    ],
    ids=["one label", "a statistic", "two labels"],
)
def test_any_changed_entry_is_rejected(C, statistic):
    rule, certificate = solved(C, statistic)
    assert verify(rule, certificate)
    others = list(changes(tuple(certificate)[1:]))
    assert len(others) > 40
    for other in others:
        with pytest.raises(ArithmeticError):
            verify(rule, Certificate(certificate.has_statistic, *other))


def test_the_wrong_branch_is_rejected():
    """With y^2 = 1 - 4z, all the equations hold at both roots. Only one gives power series."""
    f = (1,), (-1,), (0, 2)
    equation = (1,), (-1,), (0, 1)
    right = Certificate(False, ((-1, 4), (), (1,)), (1, -2), (f,), (((0, (0,)), f),), equation)
    assert verify(CATALAN, right)
    with pytest.raises(ArithmeticError, match="not shown to be a power series"):
        verify(CATALAN, right._replace(start=(-1, 2)))
    root = (1 - 4 * PowerSeriesRing(QQ, "z", 9).gen()).sqrt()
    assert verify(CATALAN, right._replace(start=tuple(map(int, root.list()))))


def test_a_start_must_single_out_a_root():
    y = (), (1,), (1,)
    double = Certificate(False, ((1, -4), (-2,), (1,)), (1,), (y,), (((0, (0,)), y),), y)
    with pytest.raises(ArithmeticError, match="no power series root"):  # (y - 1)^2 = 4z
        verify(CATALAN, double)


@pytest.mark.parametrize("late", range(8))
def test_a_branch_that_acts_only_at_a_large_label_is_seen(late):
    _, certificate = solved(AscentSequences(avoiding="101"))
    (state,) = CATALAN.states
    for targets in (), (LOST,), (0, 0, LOST):
        extra = Branch(0, (late,), (targets,), (0,))
        other = CATALAN._replace(states=(state._replace(branches=(*state.branches, extra)),))
        with pytest.raises(ArithmeticError, match="the equation fails"):
            verify(other, certificate)


@pytest.mark.parametrize(
    "root, branch",
    [
        ((0, (0,)), Branch(0, (0,), ((0,),), (-1,))),
        ((0, (0,)), Branch(0, (-1,), ((0,),), (0,))),
        ((0, (-1,)), Branch(0, (0,), ((0,),), (0,))),
        ((0, (0,)), Branch(-1, (0,), ((0,),), (0,))),
        ((0, (0,)), Branch(0, (0,), ((1,),), (0,))),
        ((0, (0,)), Branch(0, (0,), ((-2,),), (0,))),
        ((0, (0,)), Branch(0, (), (), (0,))),
    ],
)
def test_labels_must_be_natural_numbers(root, branch):
    """Each node has one child, so f = 1/(1 - z) would pass all the equations."""
    f, one, equation = ((1,), (1, -1)), ((1,), (1,)), ((-1,), (1, -1))
    certificate = Certificate(False, ((), (1,)), (0,), (one,), (((0, (0,)), f),), equation)
    assert verify(Rule((0, (0,)), (Production(1, (), (Branch.identity(0, 1),)),)), certificate)
    with pytest.raises(ValueError, match="negative labels"):
        verify(Rule(root, (Production(1, (), (branch,)),)), certificate)


def test_no_value_is_printed_without_being_checked():
    rule, certificate = solved(AscentSequences(avoiding="101"))
    ((_, value),) = certificate.values
    for node in (0, (5,)), (0, (0,)), (0, (-1,)):
        with pytest.raises(ValueError, match="not those at the small labels"):
            verify(rule, certificate._replace(values=((node, value), *certificate.values)))
