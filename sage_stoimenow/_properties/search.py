"""
The occurrences of a pattern in one object, by backtracking over bit masks.

The object is a list of items: letters, arcs or intervals. A pattern has a place for each
of its own items, and links that say how the item in one place must relate to the item in
a later one. Choosing an item narrows the candidates of the places linked to it. If every
place then has fewer candidates than after a choice that failed, this one fails too.

EXAMPLES:

The pairs among four items whose second is even, or as a mask ``0b0101``::

    sage: from sage_stoimenow._properties.search import embeddings
    sage: list(embeddings(4r, [[(1r, 0r)], []], lambda item: [0b0101r]))
    [(0, 2), (1, 2)]
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from .._support import limits
from .._support.progress import track
from .._support.types import Word

Links = Sequence[Sequence[tuple[int, int]]]  # for each place: (a later place, a relation)
Related = Callable[[int], Sequence[int]]  # for an item: the mask of the items in each relation
_Candidates = dict[int, int]  # the masks of the places that have been narrowed

_REMEMBERED = 4  # failures for each place
_STEPS_PER_CHECK = 1 << 14


@dataclass(slots=True)
class _Place:
    untried: int
    later: _Candidates
    all_candidates: _Candidates
    found_before: int


def _narrowed(
    candidates: _Candidates, place: int, item: int, links: Links, related: Related
) -> _Candidates | None:
    """Return the candidates once ``item`` fills ``place``, or ``None`` if a place has none."""
    beyond = -2 << item
    result = {other: mask & beyond for other, mask in candidates.items()}
    result.setdefault(place + 1, beyond)
    masks = related(item)
    for other, relation in links[place]:
        result[other] = result.get(other, beyond) & masks[relation]
    return result if all(result.values()) else None


def _is_within(narrow: _Candidates, wide: _Candidates) -> bool:
    return not any(mask & ~wide[place] for place, mask in narrow.items())


def _steps() -> Iterator[None]:
    """Yield once for each step of a search, within its limit."""
    yield from [None] * 256
    for steps in track(
        count(0, _STEPS_PER_CHECK), "steps of the search", None, lambda _: _STEPS_PER_CHECK
    ):
        limits.STEPS.check(steps)
        yield from [None] * _STEPS_PER_CHECK


def embeddings(size: int, links: Links, related: Related) -> Iterator[Word]:
    """Yield in order the increasing choices among ``size`` items that satisfy the links."""
    spare = size - len(links)
    if spare < 0:
        return
    failed: dict[int, list[_Candidates]] = {}
    chosen: list[int] = []
    found = 0
    stack = [_Place((2 << spare) - 1, {}, {}, found)]
    for _ in _steps():
        top, place = stack[-1], len(stack) - 1
        if not top.untried:
            stack.pop()
            if not stack:
                return
            if top.found_before == found:
                failed[place] = [top.all_candidates, *failed.get(place, ())][:_REMEMBERED]
            chosen.pop()
            continue
        item = (top.untried & -top.untried).bit_length() - 1
        top.untried ^= 1 << item
        if place + 1 == len(links):
            found += 1
            yield (*chosen, item)
            continue
        candidates = _narrowed(top.later, place, item, links, related)
        if candidates and not any(_is_within(candidates, old) for old in failed.get(place + 1, ())):
            chosen.append(item)
            later = dict(candidates)
            untried = later.pop(place + 1) & ((4 << (spare + place)) - 1)
            stack.append(_Place(untried, later, candidates, found))
