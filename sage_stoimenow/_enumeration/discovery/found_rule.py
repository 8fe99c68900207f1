"""
What both searches for a rule are asked for, and what they return.

A search is a generator. It yields the steps that it takes, so that it can be paused, and returns
its result. If it reaches one of its bounds, it raises ``Spent``.

EXAMPLES:

The ascent sequences that avoid 101 need one state. Its node with the label 2 has the prefix 01::

    sage: from sage_stoimenow._enumeration.proving.prover import Goal
    sage: found = AscentSequences(avoiding="101")._language.prover.prove(Goal.RULE).found
    sage: [(found.guide.image(prefix.node), path) for prefix, path in found.guide.examples()]
    [((0, (2,)), ((0,), (1,)))]
"""

from typing import NamedTuple

from ..rules.guide import Guide
from ..rules.rule import Rule
from ..states.carried import Carried
from .portraits import Portrait, Wording


class Marked(NamedTuple):
    """A statistic for a rule to follow: what is carried, plus a constant on non-empty words."""

    carried: Carried
    plus: int = 0
    is_zero: bool = False  # then the statistic is whether that is 0


class FoundRule(NamedTuple):
    """A proved rule, in its guide. The search with labels also portrays each state of that."""

    guide: Guide
    portraits: dict[int, Portrait] | None = None
    wording: Wording | None = None

    @property
    def rule(self) -> Rule:
        """Return the rule itself."""
        return self.guide.rule
