"""
Fishburn matrices.

A Fishburn matrix is upper triangular, with natural numbers as entries and no zero row or column.
Its size is the sum of its entries.

EXAMPLES::

    sage: [M.dict() for M in FishburnMatrices(2)]
    [{(0, 0): 2}, {(0, 0): 1, (1, 1): 1}]
"""

from __future__ import annotations

import builtins

from sage.combinat.combinatorial_map import combinatorial_map
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix

from ._elements.fishburn import IntervalsElement
from ._elements.statistic import statistic
from ._enumeration.states import carried
from ._input import matrices, reading
from ._parents.family import Family
from ._pictures import diagrams, text_art
from ._pictures.scene import Scene
from ._properties import intervals, kernels
from ._support import limits
from ._support.registry import register
from ._support.types import Array

__all__ = ["FishburnMatrices", "FishburnMatrix"]

_LARGEST_SHOWN = 20


@register
class FishburnMatrix(IntervalsElement):
    """
    An upper triangular matrix of natural numbers with no zero row or column.

    Its size is the sum of its entries, and it takes memory in proportion to that.
    Rows and columns count from 0, and ``M[i, j]`` is an entry. Above dimension 20 it
    prints as the dictionary of its non-zero entries.

    INPUT:

    - ``data`` -- a Sage matrix; a list of rows, as a collection or as text; a dictionary
      from positions to entries; or an element of another family

    EXAMPLES::

        sage: M = FishburnMatrix("[2 0; 0 1]"); M
        [2 0]
        [0 1]
        sage: M == FishburnMatrix({(0, 0): 2, (1, 1): 1}), M[0, 0]
        (True, 2)
        sage: FishburnMatrix(matrix([[1, 1], [0, 0]]))
        Traceback (most recent call last):
        ...
        ValueError: row 1 is zero (counting from 0)
    """

    _in_sage = ("to_matrix", "to_poset")
    _other_rank = "the rank of the matrix, which is lambda x: x.to_matrix().rank()"
    _axes = "column", "row"

    def _points(self) -> Array:
        return super()._points()[::-1]

    def _plain(self) -> builtins.dict[tuple[int, int], int]:
        return dict(intervals.cells(self._data))

    def _repr_(self) -> str:
        if self.dimension() > _LARGEST_SHOWN:
            return repr(self._plain())
        return "\n".join(self._art(False)) or "[]"

    def _formula(self) -> str:
        return self.to_matrix()._latex_()

    def _scene(self) -> Scene:
        return diagrams.matrix(self._data)

    def _art(self, unicode: bool) -> list[str]:
        return text_art.matrix(self._data, unicode)

    def _matrix_(self, ring: object = None) -> Matrix:
        return self.to_matrix().change_ring(ZZ if ring is None else ring)

    def __getitem__(self, position: object) -> Integer:
        indices = range(self.dimension())
        try:
            i, j = (indices[k] for k in reading.pair(position, "position", position, True))
        except IndexError:
            raise IndexError(
                f"{position} is outside a matrix of dimension {len(indices)}"
            ) from None
        return Integer(intervals.multiplicity(self._data, i, j))

    def to_matrix(self, sparse: bool | None = None) -> Matrix:
        r"""
        Return the same entries as a Sage matrix over `\ZZ`.

        INPUT:

        - ``sparse`` -- whether the matrix is sparse (default: above dimension 3,000)

        EXAMPLES::

            sage: FishburnMatrix([[1, 1], [0, 1]]).to_matrix()^3
            [1 3]
            [0 1]
        """
        from sage.matrix.constructor import matrix

        d = self.dimension()
        if sparse is None:
            sparse = d > limits.QUADRATIC.most
        elif not sparse:
            limits.QUADRATIC.check(d)
        return matrix(ZZ, d, d, self._plain(), sparse=sparse)

    def dict(self) -> builtins.dict[tuple[int, int], Integer]:
        """
        Return the non-zero entries by position.

        EXAMPLES::

            sage: FishburnMatrix([[2, 0], [0, 1]]).dict()
            {(0, 0): 2, (1, 1): 1}
        """
        return {cell: Integer(value) for cell, value in intervals.cells(self._data).items()}

    @statistic(carried.ASCENTS, plus=1)
    def dimension(self) -> Integer:
        """
        Return the number of rows.

        EXAMPLES::

            sage: FishburnMatrix([[2, 0], [0, 1]]).dimension()
            2
        """
        return Integer(intervals.levels(self._data))

    @combinatorial_map(order=2, name="antitranspose")
    def antitranspose(self) -> FishburnMatrix:
        """
        Return the reflection in the antidiagonal, whose interval order is the dual.

        EXAMPLES::

            sage: FishburnMatrix([[2, 0], [0, 1]]).antitranspose()
            [1 0]
            [0 2]
        """
        return self._reflected()

    @statistic(carried.LAST_LETTER)
    def first_row_of_last_column(self) -> Integer:
        """
        Return the first row, counting from 0, that is non-zero in the last column.

        EXAMPLES::

            sage: FishburnMatrix([[2, 0], [0, 1]]).first_row_of_last_column()
            1
        """
        self._require_nonempty("last column")
        return Integer(intervals.least_maximal_level(self._data))

    @statistic(carried.ZEROS)
    def first_row_sum(self) -> Integer:
        """
        Return the sum of the first row.

        EXAMPLES::

            sage: FishburnMatrix([[2, 3], [0, 1]]).first_row_sum()
            5
        """
        return Integer(intervals.number_of_minimal(self._data))

    @statistic(kernels.maximal_intervals)
    def last_column_sum(self) -> Integer:
        """
        Return the sum of the last column.

        EXAMPLES::

            sage: FishburnMatrix([[2, 3], [0, 1]]).last_column_sum()
            4
        """
        return Integer(kernels.maximal_intervals(self._row()))

    @statistic(carried.SUMMANDS)
    def number_of_diagonal_blocks(self) -> Integer:
        """
        Return the number of blocks in the finest block diagonal form.

        So the identity matrix of dimension `n` has `n` blocks.

        EXAMPLES::

            sage: FishburnMatrix("1 1 0; 0 1 0; 0 0 4").number_of_diagonal_blocks()
            2
        """
        return Integer(intervals.number_of_summands(self._data))

    @statistic(carried.CHANGES, plus=1)
    def number_of_nonzero_entries(self) -> Integer:
        """
        Return the number of non-zero entries.

        EXAMPLES::

            sage: FishburnMatrix([[2, 3], [0, 1]]).number_of_nonzero_entries()
            3
        """
        return Integer(len(intervals.cells(self._data)))

    @statistic(carried.LOW_ASCENTS, is_zero=True)
    def has_positive_diagonal(self) -> bool:
        """
        Return whether no diagonal entry is zero.

        EXAMPLES::

            sage: FishburnMatrix("1 1 0; 0 0 1; 0 0 1").has_positive_diagonal()
            False
        """
        return sum(i == j for i, j in intervals.cells(self._data)) == self.dimension()


class FishburnMatrices(Family):
    """
    The Fishburn matrices whose entries sum to ``n``, or those of all sizes.

    INPUT:

    - ``n`` -- the sum of the entries; leave it out for a class of all sizes
    - ``primitive``, or the name of a statistic -- as for :class:`AscentSequences`

    EXAMPLES::

        sage: FishburnMatrices(3).list()
        [
                                  [1 0 0]
             [2 0]  [1 1]  [1 0]  [0 1 0]
        [3], [0 1], [0 1], [0 2], [0 0 1]
        ]
    """

    Element = FishburnMatrix
    _name = "Fishburn matrices"
    _read = staticmethod(matrices.fishburn)

    def _repr_option(self, key: str) -> bool:
        return key == "element_ascii_art" or super()._repr_option(key)
