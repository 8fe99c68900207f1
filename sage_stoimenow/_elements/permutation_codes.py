"""
The codes that match inversion sequences with permutations, under Sage's names.

Sage lists three of them with the largest bound first, so those are reversed here.

EXAMPLES::

    sage: from sage_stoimenow._elements.permutation_codes import named
    sage: named("lehmer_code").encode(Permutation([3, 1, 2]))
    [0, 0, 2]
    sage: named("lehmer_code").decode([0, 0, 2])
    [3, 1, 2]
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from sage.combinat import permutation
from sage.combinat.permutation import Permutation


def _from_cocode(letters: Sequence[int]) -> Permutation:
    """Return the permutation in which ``letters[i]`` greater entries precede entry ``i``."""
    unused = list(range(len(letters), 0, -1))
    return Permutation([unused.pop(letter) for letter in reversed(letters)][::-1])


class Code(NamedTuple):
    """A bijection between permutations and inversion sequences."""

    method: str  # of Sage's permutations
    inverse: Callable[[list[int]], Permutation]
    direction: int  # -1 if Sage's list is reversed

    def encode(self, p: Permutation) -> list[int]:
        """Return the inversion sequence of a permutation."""
        return list(getattr(p, self.method)())[:: self.direction] if len(p) else []

    def decode(self, letters: Sequence[int]) -> Permutation:
        """Return the permutation of an inversion sequence."""
        return self.inverse(list(letters)[:: self.direction]) if letters else Permutation([])


_CODES = {
    "lehmer_cocode": Code("to_lehmer_cocode", _from_cocode, 1),
    "lehmer_code": Code("to_lehmer_code", permutation.from_lehmer_code, -1),
    "inversion_vector": Code("to_inversion_vector", permutation.from_inversion_vector, -1),
    "major_code": Code("to_major_code", permutation.from_major_code, -1),
}


def named(name: object) -> Code:
    """Return the code with a given name."""
    if not isinstance(name, str) or name not in _CODES:
        raise ValueError(f"there is no code {name!r}; the codes are {', '.join(map(repr, _CODES))}")
    return _CODES[name]
