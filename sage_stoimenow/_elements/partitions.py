"""
The words that encode set partitions.

EXAMPLES::

    sage: InversionSequences(is_restricted_growth_function=True).counts(6)  # the Bell numbers
    [1, 1, 2, 5, 15, 52, 203]
"""

from sage.combinat.set_partition import SetPartition

from .._enumeration.states.letter_sets import Leaps
from .._properties import kernels
from .letters import LetterWord
from .statistic import statistic


class PartitionWord(LetterWord):
    """A word of a family that holds all the restricted growth functions."""

    @statistic(Leaps(), is_zero=True)
    def is_restricted_growth_function(self) -> bool:
        """
        Return whether each letter is at most 1 more than the largest letter before it.

        EXAMPLES::

            sage: [AscentSequence(x).is_restricted_growth_function() for x in ["01012", "01013"]]
            [True, False]
        """
        return not kernels.leaps(self._data)

    def to_set_partition(self) -> SetPartition:
        r"""
        Return the partition of the positions `1, \ldots, n` by their letters.

        The word must be a restricted growth function, so that the partition determines it.

        EXAMPLES::

            sage: AscentSequence("01012").to_set_partition()
            {{1, 3}, {2, 4}, {5}}
        """
        blocks: list[list[int]] = []
        for position, letter in enumerate(self._data, 1):
            if letter > len(blocks):
                raise ValueError(
                    f"only a restricted growth function is a set partition, and the letter "
                    f"{letter} at position {position} comes before any {letter - 1}"
                )
            if letter == len(blocks):
                blocks.append([])
            blocks[letter].append(position)
        return SetPartition(blocks)
