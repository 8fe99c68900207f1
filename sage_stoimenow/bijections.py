r"""
The catalogue of bijections.

Each is a Sage morphism between two families of size ``n``, or between the families
of all sizes if ``n`` is left out. ``~f`` is the inverse and ``g * f`` the composite.

EXAMPLES::

    sage: bijections.Psi(5) * bijections.Omega(5) == bijections.PsiPrime(5)
    True
    sage: AscentSequences(5).convert_map_from(StoimenowMatchings(5)) == bijections.PsiPrime(5)
    True
"""

from ._input import reading
from ._parents.family import Family
from ._parents.morphisms import NAMES, Bijection, bijection
from ._support.registry import register
from .ascent_sequences import AscentSequences
from .fishburn_permutations import FishburnPermutations
from .interval_orders import IntervalOrders
from .modified_ascent_sequences import ModifiedAscentSequences
from .stoimenow_matchings import StoimenowMatchings

__all__ = ["Lambda", "Omega", "Psi", "PsiPrime", "between"]


def __dir__() -> list[str]:
    return __all__


NAMES[StoimenowMatchings, AscentSequences] = "Psi'"
NAMES[StoimenowMatchings, IntervalOrders] = "Omega"
NAMES[IntervalOrders, AscentSequences] = "Psi"
NAMES[FishburnPermutations, AscentSequences] = "Lambda"
NAMES[AscentSequences, ModifiedAscentSequences] = "Hat"


def _family(given: object) -> Family:
    family = given() if isinstance(given, type) and issubclass(given, Family) else given
    if not isinstance(family, Family):
        raise TypeError(f"expected a family such as AscentSequences(n), not {reading.show(given)}")
    return family


@register
def between(A: object, B: object) -> Bijection:
    """
    Return the bijection from ``A`` to ``B``.

    INPUT:

    - ``A``, ``B`` -- two whole families of one size, or two of all sizes; the name of
      a family stands for all its sizes

    EXAMPLES::

        sage: f = bijections.between(FishburnMatrices(3), FishburnPermutations(3))
        sage: f([[1, 1], [0, 1]])
        [3, 1, 2]
        sage: bijections.between(AscentSequences(3), IntervalOrders(4))
        Traceback (most recent call last):
        ...
        ValueError: the sizes differ: Ascent sequences of length 3 and Interval orders of size 4
    """
    domain, codomain = map(_family, (A, B))
    obstacle = codomain._obstacle(domain)
    if obstacle:
        raise ValueError(obstacle)
    return bijection(domain, codomain)


def PsiPrime(n: object = None) -> Bijection:
    r"""
    Return `\Psi'`, from Stoimenow matchings to ascent sequences.

    The last letter is the label of the reduction arc; remove that arc and repeat
    (Claesson, Dukes and Kitaev, :arxiv:`0910.1619`). :meth:`StoimenowMatching.trace
    <sage_stoimenow.StoimenowMatching.trace>` shows those steps, while the morphism
    takes a shortcut that costs `O(n \log n)`.

    EXAMPLES::

        sage: f = bijections.PsiPrime(7); f
        Psi' morphism:
          From: Stoimenow matchings with 7 arcs
          To:   Ascent sequences of length 7
        sage: f([5, 7, 8, 10, 1, 12, 2, 3, 13, 4, 14, 6, 9, 11])
        [0, 1, 0, 1, 0, 0, 1]
    """
    return between(StoimenowMatchings(n), AscentSequences(n))


def Omega(n: object = None) -> Bijection:
    r"""
    Return `\Omega`, from Stoimenow matchings to interval orders.

    One arc is less than another if it closes before the other opens.

    EXAMPLES::

        sage: bijections.Omega()("341265")
        {[0, 0], [0, 0], [1, 1]}
    """
    return between(StoimenowMatchings(n), IntervalOrders(n))


def Psi(n: object = None) -> Bijection:
    r"""
    Return `\Psi`, from interval orders to ascent sequences.

    Take a maximal element whose :meth:`level <IntervalOrder.number_of_levels>` `i` is least. Then
    `i` is the last letter. Delete the element. If it was alone on a level below the top, also take
    `D_{i+1} \setminus D_i` out of every down-set. Repeat (Bousquet-Mélou, Claesson, Dukes and
    Kitaev, :arxiv:`0806.0666`).

    EXAMPLES::

        sage: bijections.Psi(4)(posets.ChainPoset(4))
        [0, 1, 2, 3]
    """
    return between(IntervalOrders(n), AscentSequences(n))


def Lambda(n: object = None) -> Bijection:
    r"""
    Return `\Lambda`, from Fishburn permutations to ascent sequences.

    Every Fishburn permutation of size `k` comes from one of size `k - 1`, by inserting `k` where it
    creates no forbidden pattern. Those places are the *active sites*. Number them from the left,
    starting at 0. Then `x_k` is the site that `k` took (:arxiv:`0806.0666`).

    EXAMPLES::

        sage: bijections.Lambda(8)("61832547")
        [0, 1, 1, 2, 2, 0, 3, 1]
    """
    return between(FishburnPermutations(n), AscentSequences(n))
