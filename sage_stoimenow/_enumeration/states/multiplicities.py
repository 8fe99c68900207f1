"""
Avoiding one pattern of equal letters, where only the number of uses of each letter matters.

EXAMPLES:

To avoid 000, each letter may be used twice. The second use of letter 1 retires it::

    sage: from sage_stoimenow._enumeration.states.multiplicities import Multiplicities
    sage: twice = Multiplicities(2)
    sage: twice.after((1r,), 1r, True, 9r), twice.after((1r, 1r), 1r, False, 8r)
    (((1, 1), 0), ((1,), 2))
"""

from ..._support.types import Word
from .conditions import Tracker


def _trimmed(uses: list[int]) -> Word:
    while uses and not uses[-1]:
        uses.pop()
    return tuple(uses)


class Multiplicities(Tracker):
    """The memory is how often each live letter has been used, without trailing zeros."""

    start = ()

    def __init__(self, most: int) -> None:
        self._most = most

    def after(self, memory: Word, letter: int, earns: bool, left: int) -> tuple[Word, int]:
        if letter >= len(memory):
            memory += (0,) * (letter + 1 - len(memory))
        if memory[letter] + 1 < self._most:
            return (*memory[:letter], memory[letter] + 1, *memory[letter + 1 :]), 0
        return _trimmed([*memory[:letter], *memory[letter + 1 :]]), 1 << letter

    def rearranged(self, memory: Word, cut: int) -> Word:
        """Sort the uses on each side of the cut, with the most used letters next to it.

        This keeps the number of completions. Take two letters that are consecutive among the
        live ones. The Lascoux-Schuetzenberger reflection swaps their multiplicities in a word,
        moves no other letter and keeps the set of descents; its mirror image (reverse, reflect,
        reverse) keeps the set of ascents instead. If both letters are allowed already and lie
        on one side of the cut, one of the two therefore maps the completions for one memory
        onto those for the other.
        """
        below = sorted(memory[:cut])
        above = sorted(memory[cut:], reverse=True)
        return _trimmed([0] * (cut - len(below)) + below + above)
