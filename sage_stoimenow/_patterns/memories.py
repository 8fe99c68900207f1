"""What a prefix must remember in order to go on avoiding patterns.

A letter whose use would complete a pattern is dead for good. The live letters are
numbered 0, 1, 2, ... afresh after each step, so that prefixes with the same future
get equal memories. A set of letters is a bit mask; a negative mask holds all large
letters, those not yet allowed included.
"""

from functools import lru_cache

from .._support.types import Word
from .containment import standardize

# The rest of a pattern, and the letters that could play each of its positions.
Partial = tuple[Word, tuple[int, ...]]
Partials = frozenset[Partial]


def no_occurrences(patterns: tuple[Word, ...]) -> Partials:
    """Return the memory of the empty prefix."""
    return frozenset((pattern, (-1,) * len(pattern)) for pattern in patterns)


@lru_cache(maxsize=1 << 16)
def _renumber(mask: int, dead: int) -> int:
    if dead < 0:
        finite = (1 << (~dead).bit_length()) - 1
        mask, dead = mask & finite, dead & finite
    while dead:
        k = dead.bit_length() - 1
        mask = mask >> (k + 1) << k | mask & ((1 << k) - 1)
        dead ^= 1 << k
    return mask


@lru_cache(maxsize=1 << 16)
def _advance(partial: Partial, letter: int) -> Partial:
    """Return what is left of ``partial`` once ``letter`` has played its first position."""
    (head, *rest), (_, *masks) = partial
    below, equal, above = (1 << letter) - 1, 1 << letter, -2 << letter
    allowed = (below if p < head else equal if p == head else above for p in rest)
    return standardize(rest), tuple(mask & more for mask, more in zip(masks, allowed))


@lru_cache(maxsize=1 << 18)
def _covers(wide: Partial, narrow: Partial) -> bool:
    return wide[0] == narrow[0] and not any(b & ~a for a, b in zip(wide[1], narrow[1]))


def _add(partials: set[Partial], new: Partial) -> None:
    """Add ``new``, keeping only what can be completed and is not covered by another."""
    if new not in partials and all(new[1]) and not any(_covers(old, new) for old in partials):
        partials -= {old for old in partials if _covers(new, old)}
        partials.add(new)


def after_letter(memory: Partials, letter: int) -> tuple[Partials, int]:
    """Return the memory after a live letter, and the mask of the letters that it kills."""
    grown = [_advance(partial, letter) for partial in memory if partial[1][0] >> letter & 1]
    dead = 0
    partials = set(memory)
    for partial in grown:
        if len(partial[0]) == 1:
            dead |= partial[1][0]
        else:
            _add(partials, partial)
    if dead:
        before, partials = partials, set()
        for rest, masks in before:
            _add(partials, (rest, tuple([_renumber(mask, dead) for mask in masks])))
    return frozenset(partials), dead


def after_use(uses: Word, letter: int, most: int) -> tuple[Word, int]:
    """As :func:`after_letter`, for the pattern of ``most + 1`` equal letters.

    The memory is how often each live letter has been used, without trailing zeros.
    """
    counts = [*uses, *[0] * (letter + 1 - len(uses))]
    counts[letter] += 1
    if counts[letter] < most:
        return tuple(counts), 0
    del counts[letter]
    return _trimmed(counts), 1 << letter


def sorted_uses(uses: Word, low: int) -> Word:
    """Sort the uses of the ``low`` letters up to the last one, and those of the others.

    This keeps the number of completions. The mirror image of the Lascoux-Schuetzenberger
    reflection (reverse, reflect, reverse) swaps the multiplicities of two letters that are
    consecutive among the live ones, moves no other letter and keeps the set of ascents.
    If both letters are allowed already and lie on one side of the last
    letter, it therefore maps the completions for one memory onto those for the other.
    """
    return _trimmed(sorted(uses[:low], reverse=True) + sorted(uses[low:], reverse=True))


def _trimmed(counts: list[int]) -> Word:
    while counts and not counts[-1]:
        counts.pop()
    return tuple(counts)
