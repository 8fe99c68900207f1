r"""
Stoimenow matchings, ascent sequences, the other Fishburn structures and their relatives.

EXAMPLES::

    sage: from sage_stoimenow import *
    sage: m = StoimenowMatching([5,7,8,10,1,12,2,3,13,4,14,6,9,11])
    sage: f = bijections.PsiPrime(7); f(m)
    [0, 1, 0, 1, 0, 0, 1]
    sage: (~f)(f(m)) == m, AscentSequences(7)(m) == f(m)
    (True, True)
    sage: m.to_poset().height(), StoimenowMatchings(1000).random_element().size()
    (2, 1000)
"""

from . import _support  # noqa: F401  (it loads Sage)

# isort: split
from . import bijections
from ._input.mesh import MeshPattern
from ._input.vincular import VincularPattern
from ._parents.results.asymptotic_term import Asymptotics  # noqa: F401
from ._parents.results.formulas import Guess, Theorem  # noqa: F401
from ._parents.results.pattern_basis import Basis  # noqa: F401  (pickles find these here)
from ._parents.results.state_tree import GeneratingTree  # noqa: F401
from ._parents.results.succession_rule import FunctionalEquation, SuccessionRule  # noqa: F401
from ._parents.results.wilf_equivalence import WilfEquivalence  # noqa: F401
from ._parents.results.wilf_table import WilfClassification  # noqa: F401
from ._parents.results.written_proof import WrittenProof  # noqa: F401
from ._parents.rule_bijection import RuleBijection  # noqa: F401
from ._support.limits import insist
from ._user_code.compiler.decorator import compiled
from ._user_code.runs.carried_functions import carried_condition, carried_statistic
from .ascent_sequences import AscentSequence, AscentSequences, fishburn_number
from .descent_sequences import DescentSequence, DescentSequences
from .difference_ascent_sequences import DifferenceAscentSequence, DifferenceAscentSequences
from .fishburn_matrices import FishburnMatrices, FishburnMatrix
from .fishburn_permutations import FishburnPermutation, FishburnPermutations
from .interval_orders import IntervalOrder, IntervalOrders
from .inversion_sequences import InversionSequence, InversionSequences
from .modified_ascent_sequences import ModifiedAscentSequence, ModifiedAscentSequences
from .p_ascent_sequences import PAscentSequence, PAscentSequences
from .stoimenow_matchings import StoimenowMatching, StoimenowMatchings
from .weak_ascent_sequences import WeakAscentSequence, WeakAscentSequences

__version__ = "0.7.0"

__all__ = [
    "AscentSequence",
    "AscentSequences",
    "DescentSequence",
    "DescentSequences",
    "DifferenceAscentSequence",
    "DifferenceAscentSequences",
    "FishburnMatrices",
    "FishburnMatrix",
    "FishburnPermutation",
    "FishburnPermutations",
    "IntervalOrder",
    "IntervalOrders",
    "InversionSequence",
    "InversionSequences",
    "MeshPattern",
    "ModifiedAscentSequence",
    "ModifiedAscentSequences",
    "PAscentSequence",
    "PAscentSequences",
    "StoimenowMatching",
    "StoimenowMatchings",
    "VincularPattern",
    "WeakAscentSequence",
    "WeakAscentSequences",
    "bijections",
    "carried_condition",
    "carried_statistic",
    "compiled",
    "fishburn_number",
    "insist",
]
