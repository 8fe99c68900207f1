"""
Where a pattern occurs in a word or in a matching.

The relations of a later letter to an earlier one are 0, 1, 2 for below, equal, above; 3 is next.
Those of an arc that opens later are 0, 1, 2 for nested, crossing, apart.

EXAMPLES:

In the matching 351624, the middle arc crosses each of the others::

    sage: from sage_stoimenow._properties.occurrences import in_matching
    sage: list(in_matching((3, 5, 1, 6, 2, 4), (3, 4, 1, 2)))
    [(0, 1), (1, 2)]
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from operator import or_

from .._support.types import Word
from .arcs import of as _arcs
from .search import Links, embeddings
from .shapes import Shape, neighbours

_NEXT = 3


@lru_cache(maxsize=256)
def _word_links(shape: Shape) -> Links:
    """Link each letter to the nearest earlier values; the other comparisons follow."""
    pattern = shape.entries
    links = [[(k, _NEXT)] * (shape.glued >> k & 1) for k in range(1, len(pattern) + 1)]
    for place, (letter, nearest) in enumerate(zip(pattern, neighbours(pattern))):
        for earlier in {k for k in nearest if k >= 0}:
            links[earlier].append(
                (place, (letter >= pattern[earlier]) + (letter > pattern[earlier]))
            )
    return links


def in_word(word: Sequence[int], pattern: Shape) -> Iterator[Word]:
    """
    Yield the positions, from 0, of the subsequences that compare as ``pattern`` does.

    EXAMPLES::

        sage: from sage_stoimenow._properties.occurrences import in_word
        sage: from sage_stoimenow._properties.shapes import Shape
        sage: list(in_word((0, 1, 2, 1), Shape((0, 1, 1))))
        [(0, 1, 3)]
    """
    places: dict[int, int] = {}
    for k, letter in enumerate(word):
        places[letter] = places.get(letter, 0) | 1 << k
    masks, below, above = {}, 0, (1 << len(word)) - 1
    for letter in sorted(places):
        above ^= places[letter]
        masks[letter] = below, places[letter], above
        below |= places[letter]
    return embeddings(len(word), _word_links(pattern), lambda k: (*masks[word[k]], 2 << k))


@lru_cache(maxsize=256)
def _arc_links(pattern: Word) -> Links:
    """Link each arc to the earlier arcs with the nearest ends."""
    arcs = _arcs(pattern)
    nearest = neighbours(tuple(end for arc in arcs for end in arc))
    links: list[list[tuple[int, int]]] = [[] for _ in arcs]
    for place, (opener, closer) in enumerate(arcs):
        ends = (*nearest[2 * place], *nearest[2 * place + 1])
        for earlier in {k // 2 for k in ends if 0 <= k < 2 * place}:
            links[earlier].append(
                (place, (closer > arcs[earlier][1]) + (opener > arcs[earlier][1]))
            )
    return links


def in_matching(pi: Word, pattern: Word) -> Iterator[Word]:
    """Yield the numbers, by opener and from 0, of the arcs that lie as those of ``pattern``."""
    arcs = _arcs(pi)
    opening, closing = [0] * (len(pi) + 1), [0] * (len(pi) + 1)
    for k, (opener, closer) in enumerate(arcs):
        opening[opener] = closing[closer] = 1 << k
    opened, closed = (list(accumulate(masks, or_)) for masks in (opening, closing))

    def related(k: int) -> tuple[int, int, int]:
        end = arcs[k][1]
        return closed[end], opened[end] & ~closed[end], opened[-1] & ~opened[end]

    return embeddings(len(arcs), _arc_links(pattern), related)
