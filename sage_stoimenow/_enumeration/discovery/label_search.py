"""
The search for a rule with labels: explore the profiles until they run out, and then fold them.

A few single cells can look like a run by accident. That is never wrong, but it may add labels or
keep the states from running out. So attempts with several *tactics* take turns, and the rule with
the fewest labels is kept. The turns go by the work done, so the same attempt wins on every machine.

EXAMPLES:

The ascent sequences that avoid 101 need one state, with one label::

    sage: from sage_stoimenow._enumeration.discovery.label_search import search
    sage: from sage_stoimenow._enumeration.proving.resumable import Resumable
    sage: language = AscentSequences(avoiding="101")._language
    sage: rule = Resumable("", lambda: search(language, True)).run().rule
    sage: rule.root, len(rule.states)
    ((0, (0,)), 1)
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..._support import limits, ram
from ..._support.limits import Spent
from ..._support.types import Stepwise, Word
from ..automata.blueprints import Blueprint
from ..automata.by_opener import ByOpener
from ..rules.guide import Guide, Move
from ..rules.rule import Branch, Production, Rule
from ..rules.simplifying import Images, composed, shortened, simplified
from ..states.conditions import Condition, reset
from . import lockstep
from .arc_stepper import ArcStepper
from .found_rule import FoundRule, Marked
from .letter_stepper import FEW_CELLS, LetterStepper
from .profiles import Profile
from .row_stepper import RowStepper
from .stepper import Draft, Stepper, Totals

_MOST_LABELS = 6  # with more, a count by the rule would hardly get past one by an automaton
_MOST_DEPTH = 11  # letters or arcs in a continuation; the two ends of each need a name from a to z
# The bounds of one attempt at the scale 1. With these, a search that fails takes a few seconds.
_MOST_SEGMENTS, _MOST_STATES, _MOST_DIAGRAMS = 14, 400, 400_000
_DIAGRAMS_PER_DRAFT = 40  # that take as long as the rest of the work on a draft
_DIAGRAMS_PER_STEP = 5  # of a budget
_HEAD_START = 3000  # diagrams, within which the first tactic ends for most classes

Ways = Callable[[Blueprint], list[Stepper]]
_StateKey = tuple[Profile, Totals]  # of a state


class _Tactic(NamedTuple):
    """How readily an attempt sees runs, and how long it may go on."""

    least: int  # the number of single cells that can start a run
    share: float = 1  # of the usual work
    shows_gaps: bool = False


def _tactics(depth: int, start: int, kind: type[Stepper]) -> list[_Tactic]:
    """
    Return the tactics for continuations of up to ``depth`` letters, and a first bound ``start``.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.discovery.label_search import _tactics
        sage: from sage_stoimenow._enumeration.discovery.label_search import LetterStepper
        sage: [(tactic.least, tactic.shows_gaps) for tactic in _tactics(2, 1, LetterStepper)]
        [(2, False), (3, False), (6, True)]
    """
    eager = _Tactic(2)  # any two cells that look alike are a run, which mostly is right
    if kind is ArcStepper:
        return [eager, _Tactic(3, share=1 / 3)]
    # No continuation fills more than ``depth`` cells, so that many more have seen all of them.
    careful = _Tactic(depth + 1, share=1 / 3)
    if kind is RowStepper:
        return [_Tactic(depth), careful, _Tactic(depth + 2, share=1 / 3)]
    # To see every continuation with gaps round all its entries takes twice as many cells.
    with_gaps = _Tactic(max(2 * depth + 1, 6), shows_gaps=True)
    tactics = [eager, careful, with_gaps]
    if depth > 2:  # then there is room between the first two
        tactics.append(_Tactic(depth, share=1 / 3))
    if 1 < start <= FEW_CELLS:  # the letters that are allowed at first must not pass for a run
        tactics.append(_Tactic(depth + start))
    return tactics


class _Attempt:
    """
    The states for one way to build the members, and for one tactic.

    **Theorem.** If the states run out, their rule is the generating tree of the class. For say that
    a prefix *has* a node if its live cells, its marks and its forbidden continuations are those of
    the state's profile, with the labels as the lengths of the runs. The empty prefix has the root.
    By the lemmas of ``Profile`` and ``Continuations``, the children of a prefix that has a node
    have that node's children. So the claim follows by induction on the length.

    EXAMPLES:

    Without 101, the eager tactic meets three states. Two of them are cases of the third::

        sage: from sage_stoimenow._enumeration.discovery.label_search import _Attempt, _Tactic
        sage: from sage_stoimenow._enumeration.discovery.label_search import steppers
        sage: from sage_stoimenow._enumeration.proving.resumable import Resumable
        sage: (stepper,) = steppers(AscentSequences(avoiding="101")._language)
        sage: attempt = _Attempt(stepper, _Tactic(2), 1, ())
        sage: found = Resumable("", lambda: attempt.explored(())).run()
        sage: [state.labels for state in attempt._states], len(found.rule.states)
        ([0, 0, 1], 1)
    """

    def __init__(
        self, stepper: Stepper, tactic: _Tactic, scale: float, statistics: Sequence[Marked]
    ) -> None:
        self.stepper, self._scale, self._statistics = stepper, scale, statistics
        self._least, share, self.shows_gaps = tactic
        self.labels = 0  # the most so far
        first = stepper.first_profile(self.shows_gaps, share * scale * _MOST_DIAGRAMS)
        self._diagrams = first.diagrams
        self._keys: list[_StateKey] = [(first, tuple(c.start for c in stepper.conditions))]
        self._numbers: dict[_StateKey, int] = {}
        self._states: list[Production] = []
        self._moves: list[list[Move]] = []  # of each state

    @property
    def lateness(self) -> int:
        """Return the work so far, with a head start for the tactic that mostly succeeds."""
        return self._diagrams.work + (_HEAD_START if self._least > 2 else 0)

    def _ending(self, profile: Profile, totals: Totals) -> Word | None:
        """Return the labels that must be 0 in a member: those of the runs of debts."""
        debts = [segment for segment in profile.segments if segment.mark.is_debt]
        is_accepted = all(c.accepts(total, 0) for c, total in zip(self.stepper.conditions, totals))
        if not is_accepted or any(segment.least for segment in debts):
            return None
        return tuple(segment.origin for segment in debts if segment.origin is not None)

    def _number(self, key: _StateKey, labels: int) -> int:
        """Return the number of a state. A new one joins the queue, unless it is past a bound."""
        if (number := self._numbers.setdefault(key, len(self._keys))) < len(self._keys):
            return number
        self.labels = max(self.labels, labels)
        if labels > _MOST_LABELS:
            raise Spent(f"the labels kept coming, past {_MOST_LABELS} in one state")
        is_long = len(key[0].segments) > self._least + _MOST_SEGMENTS * self._scale**0.25
        if is_long or len(self._keys) > _MOST_STATES * self._scale:
            raise Spent("the states did not run out")
        self._keys.append(key)
        ram.check()
        return number

    def _move(self, draft: Draft, labels: int) -> Move | None:
        """Return the move of a draft from the state in hand, unless it leads to no member."""
        if (settled := draft.profile.settled(draft.dropped, labels, self._least)) is None:
            return None
        totals, added = reset(draft.totals, len(self._statistics))
        if not self._states:  # the first letter brings the constant of a statistic
            added = tuple(k + statistic.plus for k, statistic in zip(added, self._statistics))
        child = self._number((settled.profile, totals), len(settled.branch.gives))
        return draft.move(
            settled.branch._replace(child=child, added=added + draft.added), settled.pieces
        )

    def explored(self, root_ending: Word | None) -> Stepwise[FoundRule]:
        """Explore the states breadth first, and return their rule; or raise ``Spent``."""
        reported = 0
        for profile, totals in self._keys:  # the list grows on the way
            labels, moves = sum(segment.origin is not None for segment in profile.segments), []
            for draft in self.stepper.drafts(profile, totals):
                if move := self._move(draft, labels):
                    moves.append(move)
                self._diagrams.work += _DIAGRAMS_PER_DRAFT
                steps = self._diagrams.work // _DIAGRAMS_PER_STEP
                yield steps - reported
                reported = steps
            ending = self._ending(profile, totals) if self._states else root_ending
            self._states.append(Production(labels, ending, tuple(move.branch for move in moves)))
            self._moves.append(moves)
        return self._folded()

    def _folded(self) -> FoundRule:
        """Return the short rule. Its guide has the states that are no cases of others."""
        cases = self._cases()
        rule, images = shortened(Rule((0, ()), tuple(self._states)), cases)
        rule, further = simplified(rule)
        rule = rule._replace(has_rows=isinstance(self.stepper, RowStepper))
        images = {k: v for k, v in composed(images, further).items() if cases[k].child == k}

        def folded(move: Move) -> Move:
            return move._replace(branch=move.branch.into(cases[move.branch.child], sorts=False))

        moves = (map(folded, some) for some in self._moves)
        guide = Guide.of(rule, self.stepper.automaton.order, moves, images)
        portraits = {state: self.stepper.portrait(*self._keys[state]) for state in images}
        wording = self.stepper.wording._replace(shows_gaps=self._diagrams.shows_gaps)
        return FoundRule(guide, portraits, wording)

    def _cases(self) -> Images:
        """Return for each state the node of the most general state that has the same profile."""
        keys, states = self._keys, self._states
        images = {0: Branch.identity(0, 0)}
        general: list[int] = []
        lengths = {k: (-states[k].labels, len(keys[k][0].segments)) for k in range(1, len(keys))}
        for k in sorted(lengths, key=lengths.__getitem__):  # the most general first
            profile, totals = keys[k]
            cases = (profile.as_case_of(keys[g][0], g) for g in general if keys[g][1] == totals)
            images[k] = next(filter(None, cases), None) or Branch.identity(k, states[k].labels)
            if images[k].child == k and states[k].labels:
                general.append(k)
        return images


def steppers(blueprint: Blueprint) -> list[Stepper]:
    """
    Return the ways to build a class, or raise ``Spent`` if labels cannot follow it.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.discovery.label_search import steppers
        sage: language = StoimenowMatchings(avoiding="ababcc")._language
        sage: [way.automaton.order for way in steppers(language)]
        ['by increasing opener', 'by decreasing closer']
    """
    if not blueprint.pruning:
        return [LetterStepper(blueprint)]
    automata = (kind(*given) for kind, given in blueprint.offers)
    sides = (a for a in automata if isinstance(a, ByOpener) and a.under(blueprint.conditions))
    found: list[Stepper] = [ArcStepper(side, blueprint.conditions) for side in sides]
    if not found:
        raise Spent("its members cannot be built arc by arc")
    return found


def row_steppers(blueprint: Blueprint) -> list[Stepper]:
    """
    Return the ways to build a class that ``has_rows`` by decreasing value.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.discovery.label_search import row_steppers
        sage: [way.automaton.order for way in row_steppers(InversionSequences()._language)]
        ['by decreasing value, each row rightwards', 'by decreasing value, each row leftwards']
    """
    patterns = [s.entries for s in blueprint.avoidance.shapes] if blueprint.avoidance else []
    return [RowStepper(patterns, rightwards) for rightwards in (True, False)]


def _attempts(
    blueprint: Blueprint, statistics: Sequence[Marked], scale: float, ways_of: Ways
) -> list[_Attempt]:
    """Return an attempt for each tactic and each way to build the class, or raise ``Spent``."""
    if statistics[1:] or any(statistic.is_zero for statistic in statistics):
        raise Spent("labels follow only one statistic that counts")
    followed = tuple(Condition(statistic.carried) for statistic in statistics)
    ways = ways_of(replace(blueprint, conditions=followed + blueprint.conditions))
    depth = max([3, *(len(pattern) // ways[0].unit for pattern in ways[0].patterns)]) - 1
    if depth > _MOST_DEPTH or blueprint.growth.start > limits.MERGED.most:
        raise Spent("its patterns or its parameter are too large")
    tactics = _tactics(depth, blueprint.growth.start, type(ways[0]))
    return [_Attempt(way, tactic, scale, statistics) for tactic in tactics for way in ways]


def search(
    blueprint: Blueprint,
    has_empty_word: bool,
    statistics: Sequence[Marked] = (),
    scale: float = 1,
    ways_of: Ways = steppers,
) -> Stepwise[FoundRule]:
    """Return the rule with the fewest labels, or raise ``Spent``. The module has an example."""
    attempts = _attempts(blueprint, statistics, scale, ways_of)
    running = {attempt: attempt.explored(() if has_empty_word else None) for attempt in attempts}
    best, reasons = None, {}
    while running:
        attempt = min(running, key=lambda other: other.lateness)
        try:
            yield next(running[attempt])
        except StopIteration as end:
            best, automaton = end.value, attempt.stepper.automaton
            del running[attempt]
        except Spent as spent:
            reasons[attempt] = str(spent)
            del running[attempt]
        if best:  # only an attempt that may yet need fewer labels goes on, and one label is enough
            most = best.rule.labels if best.rule.labels > 1 else 0
            running = {
                a: rest for a, rest in running.items() if a.labels < most and not a.shows_gaps
            }
    if best is None:
        raise Spent(reasons[attempts[0]])
    plus = sum(statistic.plus for statistic in statistics)
    lockstep.check(best.guide, automaton, len(statistics), plus)
    return best
