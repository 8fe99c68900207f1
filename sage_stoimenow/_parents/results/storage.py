"""
Rules and certificates as they are pickled: nested tuples of integers, with a format number.

The layouts are written out here, so that the engine's own types can change.

======  ==========================================================================================
Format  What it is
======  ==========================================================================================
1       That of the releases before 0.4.0, which stored no number.
2       The same layouts. A theorem that is proved in words also stores the fraction that was
        found. The examples of a rule for arcs are right, which in format 1 some were not.
3       A rule stores its examples in a pair with what it knows of its members: their family, its
        guide, and its meaning as text. Equivalences, classifications and bijections by a rule have
        no earlier format.
4       A theorem stores its grounds in a pair with its :class:`Subject`. A state whose members add
        something to the statistic has that as a fourth part. The meaning of a rule is marked text.
======  ==========================================================================================

EXAMPLES:

A state is stored as its number of labels, its ending and its branches. A branch is stored as its
child, what it takes, its targets, what it gives, and what it adds to a statistic::

    sage: from sage_stoimenow._parents.results.storage import plain_rule, read_rule
    sage: rule = AscentSequences(avoiding="101").generating_tree()._rule
    sage: plain_rule(rule)
    ((0, (0,)), ((1, (), ((0, (0,), ((0, -1),), (1,), 0),)),))
    sage: read_rule(*plain_rule(rule)) == rule
    True
"""

from collections.abc import Iterable, Sequence
from itertools import starmap
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ

from ..._enumeration.automata.spelling import BY_LETTER, BY_ROWS
from ..._enumeration.equivalence.map_verifier import Link, NodeMap, Piece
from ..._enumeration.rules.guide import Guide, Move
from ..._enumeration.rules.rule import Branch, Node, Production, Rule
from ..._enumeration.solving.verifier import Certificate
from ..._support.types import Data, Word

FORMAT = 4
StoredStates = Iterable[Data]


class Subject(NamedTuple):
    """What a theorem is about. It is stored as a plain tuple."""

    name: str  # of the class, as it stands within a sentence
    note: str  # on how to read its patterns
    statistic: str  # in words, if there is one
    definition: Data | None  # for a count by brute force; see ``scripts/checks.py``


def check_format(number: int) -> int:
    """Return the number of a format that this release can read."""
    if number not in range(1, FORMAT + 1):
        raise ValueError(
            f"this was stored in format {number}, and this release reads the formats up to "
            f"{FORMAT}; install a later release of sage_stoimenow"
        )
    return number


def _plain_branch(b: Branch) -> Data:
    return b.child, b.takes, b.targets, b.gives, sum(b.added)


def _branch(child: int, takes: Word, to: tuple[Word, ...], gives: Word, added: int = 0) -> Branch:
    return Branch(child, takes, to, gives, (added,) if added else ())


def plain_rule(rule: Rule) -> tuple[Node, StoredStates]:
    """Return the root and the states of a rule that follows at most one statistic."""

    def plain(state: Production) -> Data:
        parts = state.labels, state.ending, tuple(map(_plain_branch, state.branches))
        return (*parts, *state.added_at_end) if any(state.added_at_end) else parts

    return rule.root, tuple(map(plain, rule.states))


def read_rule(root: Node, states: StoredStates, order: str = BY_LETTER) -> Rule:
    """Return the rule that was stored so."""
    productions = tuple(
        Production(labels, ending, tuple(starmap(_branch, branches)), tuple(added))
        for labels, ending, branches, *added in states
    )
    return Rule(root, productions, has_rows=order in BY_ROWS)


def plain_guide(guide: Guide) -> Data:
    """
    Return each state of a guide as its number, its image and its moves.

    EXAMPLES:

    A move is stored as its branch, its cells, its gain, whether it cuts, and what it drops::

        sage: from sage_stoimenow._parents.results.storage import plain_guide
        sage: plain_guide(AscentSequences(avoiding="01").generating_tree()._guide)[0]
        (0, (0, (), (), (), 0), (((1, (), (), (), 0), ((0, 0),), 1, False, ((0, 6),)),))
    """

    def plain(move: Move) -> Data:
        return _plain_branch(move.branch), move.cells, move.gain, move.cuts, move.dropped

    states = guide.moves.items()
    return tuple((k, _plain_branch(guide.images[k]), tuple(map(plain, some))) for k, some in states)


def read_guide(rule: Rule, order: str, states: Sequence[Any]) -> Guide:
    """Return the guide that was stored so."""
    moves = {k: tuple(Move(_branch(*b), *rest) for b, *rest in some) for k, _, some in states}
    return Guide(rule, order, moves, {k: _branch(*image) for k, image, _ in states})


def plain_certificate(c: Certificate) -> Data:
    """Return the parts of a certificate in their stored order."""
    return c.has_statistic, c.field, c.start, c.recurrence, c.values, c.equation


def read_certificate(parts: Sequence[Any]) -> Certificate:
    """Return the certificate that was stored so."""
    has_statistic, field, start, recurrence, values, equation = parts
    return Certificate(has_statistic, field, start, recurrence, values, equation)


def plain_link(link: Link) -> Data:
    """
    Return the maps, the depth and the lag of a link. A map is stored as its pieces and its floors.

    EXAMPLES:

    A piece is stored as its state, the two integers of its factor, and its branch::

        sage: from sage_stoimenow._parents.results.storage import plain_link, read_link
        sage: from sage_stoimenow._enumeration.equivalence.map_search import search
        sage: rule = AscentSequences(avoiding="101").generating_tree()._rule
        sage: plain_link(link := search(rule, rule, combines=False))
        (((((0, 1, 1, (0, (0,), ((0,),), (0,), 0)),), ((0, (0,)),)),), 0, 0)
        sage: read_link(*plain_link(link)) == link
        True
    """

    def plain(state: int, factor: Any, branch: Branch) -> Data:
        return state, *map(int, factor.as_integer_ratio()), _plain_branch(branch)

    maps = tuple((tuple(starmap(plain, pieces)), floors) for pieces, floors in link.maps)
    return maps, link.depth, link.lag


def read_link(maps: Iterable[Any], depth: int, lag: int) -> Link:
    """Return the link that was stored so."""

    def piece(state: int, top: int, bottom: int, branch: Data) -> Piece:
        return Piece(state, QQ((top, bottom)), _branch(*branch))

    return Link(tuple(NodeMap(tuple(starmap(piece, x)), floors) for x, floors in maps), depth, lag)


def plain_tree(guide: Guide) -> Data:
    """Return a guide together with its order and its rule."""
    return guide.order, plain_rule(guide.rule), plain_guide(guide)


def read_tree(stored: Data) -> Guide:
    """Return the guide that was stored so."""
    order, (root, productions), states = stored
    return read_guide(read_rule(root, productions, order), order, states)
