"""
The search for a rule without labels: list the states of an automaton, and see if they run out.

They are listed with no bound on the length. So if they do run out, the rule describes the class at
every size. For permutations this is the case of a regular *insertion encoding*.

EXAMPLES:

To avoid 010 and 011, a sequence stays at 0 for a while, and then has to keep rising::

    sage: from sage_stoimenow._enumeration.discovery.finite_states import search
    sage: from sage_stoimenow._enumeration.proving.resumable import Resumable
    sage: language = AscentSequences(avoiding="010, 011")._language
    sage: guide = Resumable("", lambda: search(language, True, 8)).run().guide
    sage: [[branch.child for branch in state.branches] for state in guide.rule.states]
    [[1], [1, 2], [2]]
    sage: [path for _, path in guide.examples()]
    [(), ((0,),), ((0,), (1,))]

REFERENCES:

- M. H. Albert, S. Linton and N. Ruškuc, The insertion encoding of permutations, Electron. J.
  Combin. 12 (2005), R47.
"""

from collections.abc import Callable, Sequence
from functools import partial

from ..._support import limits, ram
from ..._support.limits import Spent
from ..._support.types import Stepwise
from ..automata.automaton import UNBOUNDED, Automaton, Choice, State
from ..automata.blueprints import Blueprint
from ..rules.guide import Guide, Move
from ..rules.rule import Branch, Production, Rule
from ..rules.simplifying import equal_states, replaced
from . import lockstep
from .found_rule import FoundRule, Marked

# A class whose states run out mostly shows it by its horizon. So the bounds grow with that.
_LEAST_HORIZON = 8
_STEPS = (
    300  # times the square of the horizon; a failure then takes under a second for short patterns
)
_SPARE_LETTERS = (
    8  # a state with so many more live letters than the horizon is taken to grow for ever
)


def explorable(blueprint: Blueprint, statistics: Sequence[Marked] = ()) -> list[Automaton]:
    """
    Return the automata whose states can be listed, as each has finitely many moves.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.discovery.finite_states import explorable
        sage: [way.order for way in explorable(ModifiedAscentSequences(avoiding="101")._language)]
        ['letter by letter', 'by increasing value']
    """
    automata = blueprint.automata([statistic.carried for statistic in statistics])
    return [automaton for automaton in automata if automaton.has_finite_choice]


def explore(
    automaton: Automaton,
    has_empty_word: bool,
    gives_up: Callable[[State, int, int], bool],
    statistics: int = 0,
) -> Stepwise[tuple[FoundRule, bool]]:
    """
    List the states breadth first. Return their rule, and whether it is complete.

    Before each state, ``gives_up`` is told that state, its depth and the steps so far. The states
    that were met but not reached have no branches.

    **Lemma.** A complete rule has the paths of the automaton. For prefixes in one state have the
    same moves, and ``recurring`` only replaces a state by one with the same future.

    EXAMPLES::

        sage: from sage_stoimenow._enumeration.discovery.finite_states import explore
        sage: from sage_stoimenow._enumeration.proving.resumable import Resumable
        sage: automaton = AscentSequences(avoiding="101")._language.by_letter()
        sage: steps = explore(automaton, True, lambda state, depth, steps: depth > 2)
        sage: found, is_complete = Resumable("", lambda: steps).run()
        sage: [len(state.branches) for state in found.rule.states], is_complete
        ([1, 2, 3, 0], False)
    """
    states, depths = [automaton.start], [0]
    numbers: dict[State, int] = {}
    expanded: list[list[tuple[Branch, Choice]]] = []
    steps, upkeep = 0, automaton.upkeep()
    for state, depth in zip(states, depths):  # both grow on the way
        if gives_up(state, depth, steps):
            break
        moves = []
        for choice, later in automaton.moves(state, UNBOUNDED):
            child, added = automaton.recurring(later, statistics)
            if numbers.setdefault(child, len(states)) == len(states):
                states.append(child)
                depths.append(depth + 1)
            moves.append((Branch(numbers[child], (), (), (), added), choice))
        expanded.append(moves)
        steps += len(moves) + 1
        ram.check()
        earlier, upkeep = upkeep, automaton.upkeep()
        yield len(moves) + 1 + upkeep - earlier

    is_complete = len(expanded) == len(states)
    expanded += [[]] * (len(states) - len(expanded))

    def production(k: int) -> Production:
        branches = tuple([branch for branch, _ in expanded[k]])
        if not (automaton.may_stop(states[k]) if k else has_empty_word):
            return Production(0, None, branches)
        added = automaton.values(states[k])[:statistics] if k and statistics else ()
        return Production(0, (), branches, added)

    rule = Rule((0, ()), tuple(map(production, range(len(states)))))
    if is_complete:
        rule, images = replaced(rule, equal_states(rule, keeps_root_apart=True))
    else:
        images = {k: Branch.identity(k, 0) for k in range(len(states))}
    known = ((Move.of_play(b, automaton.play(choice)) for b, choice in some) for some in expanded)
    return FoundRule(Guide.of(rule, automaton.order, known, images)), is_complete


def search(
    blueprint: Blueprint,
    has_empty_word: bool,
    horizon: int,
    statistics: Sequence[Marked] = (),
    scale: float = 1,
) -> Stepwise[FoundRule]:
    """
    Return the rule of the first automaton whose states run out, or raise ``Spent``.

    All that defines the class should act by the size ``horizon``. The rule follows what is carried
    of the statistics, without their constants. The module has an example.
    """
    horizon = min(max(horizon, _LEAST_HORIZON), limits.MERGED.most)
    most_steps = scale * min(_STEPS * horizon**2, limits.PROOF.most)
    most_letters = min(scale**0.5 * (horizon + _SPARE_LETTERS), limits.MERGED.most)

    def gives_up(automaton: Automaton, state: State, depth: int, steps: int) -> bool:
        return steps > most_steps or automaton.outline(state)[1] > most_letters

    is_too_wide = blueprint.growth.start > limits.MERGED.most
    for automaton in [] if is_too_wide else explorable(blueprint, statistics):
        stops = partial(gives_up, automaton)
        found, is_complete = yield from explore(automaton, has_empty_word, stops, len(statistics))
        if is_complete:
            lockstep.check(found.guide, automaton, len(statistics))
            return found
    raise Spent("the states did not run out")
