"""
What the script of a proof does with its data. It copies these functions, and all that they call.

A *claim* is a dictionary of plain data. Its ``check`` names a function here, which takes the other
entries and yields a line for each thing that it has found, or has had to leave out.

EXAMPLES::

    sage: from sage_stoimenow._parents.results.scripts.checks import check_counts
    sage: definition = AscentSequences(avoiding="101")._subject().definition
    sage: list(check_counts(definition, [1, 1, 2, 5, 14]))
    ['The counts agree with the definition up to size 4.']
    sage: list(check_counts(definition, [1, 1, 2, 5, 15]))
    Traceback (most recent call last):
    ...
    ValueError: the definition gives other counts at size 4
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any

from ...._enumeration.equivalence.map_verifier import check
from ...._enumeration.rules.rule import Rule
from ...._enumeration.series.closed_forms import first_sign
from ...._enumeration.series.equations import Count, from_plain, plain, ring_of
from ...._enumeration.solving.verifier import Certificate, RootField, valuation, verify
from ...._support.limits import require
from ...._support.types import Data
from ..storage import read_link, read_rule
from .brute_force import *  # noqa: F403  (a definition names one of these families)

Claim = dict[str, Any]
SIZE, MOST = 8, 6000  # Brute force goes up to this size, while the family has at most so many.
NO_DEFINITION = "NOT compared with the definition, which this script does not have."


@cache
def every(family: str, parameters: Data, n: int) -> list[Data]:
    """Return all objects of one size in a family, or some of them if they are too many."""
    return list(islice(globals()[family](**dict(parameters)).every(n), MOST + 1))


@cache
def by_definition(definition: Data) -> list[Count]:
    """Return the first counts of a class, or the distributions of its statistic."""
    name, parameters, patterns, values, statistic = definition
    family, q = globals()[name](**dict(parameters)), ring_of("q").gen()
    counts: list[Count] = []
    while len(counts) <= SIZE and len(objects := every(name, parameters, len(counts))) <= MOST:
        members = [x for x in objects if not any(family.contains(x, *p) for p in patterns)]
        members = [x for x in members if all(getattr(family, s)(x) == k for s, k in values)]
        weights = (getattr(family, statistic)(x) or 0 if statistic else 0 for x in members)
        counts.append(sum((q ** int(weight) for weight in weights), 0 * q))
    return counts


def by_rule(rule: Rule, length: int) -> list[Count]:
    """Return the same from the levels of a tree. With rows, each size takes two moves."""
    q, level, counts = ring_of("q").gen(), Counter({(rule.root, 0): 1}), []
    for _ in range(length):
        total = 0 * q
        for (node, weight), ways in level.items():
            if rule.is_member(node):
                total += ways * q ** (weight + sum(rule.states[node[0]].added_at_end))
        counts.append(total)
        for _ in range(2 if rule.has_rows else 1):
            above, level = level, Counter()
            for (node, weight), ways in above.items():
                for child, added in rule.weighted_children(node):
                    level[child, 0 if rule.has_rows else weight + sum(added)] += ways
    return counts


def agreed(definition: Data, counts: Sequence[Count]) -> int:
    """Refuse counts that brute force does not find. Return the last size that was compared."""
    pairs = list(zip(by_definition(definition), counts))
    for n, (found, claimed) in enumerate(pairs):
        require(found == ring_of("q")(claimed), f"the definition gives other counts at size {n}")
    return len(pairs) - 1


def check_counts(definition: Data | None, counts: Sequence[Count]) -> Iterator[str]:
    """Compare the first counts of a class with its definition."""
    size = definition and agreed(definition, counts)
    yield (
        f"The counts agree with the definition up to size {size}." if definition else NO_DEFINITION
    )


def check_rule(definition: Data | None, rule: Rule) -> str:
    """Compare a rule with the definition of its class."""
    rule.check()
    size = definition and agreed(definition, by_rule(rule, SIZE + 1))
    return (
        f"The rule agrees with the definition up to size {size}." if definition else NO_DEFINITION
    )


def check_function(
    definition: Data | None, rule: Data, solution: Data, formula: dict[str, Data]
) -> Iterator[str]:
    """Check that the formula is the generating function of the rule, which has that solution."""
    tree, has_statistic, first = read_rule(*rule), solution[0], formula["first terms"]
    yield check_rule(definition, tree)
    ring = ring_of("zq" if has_statistic else "z")
    is_start = by_rule(tree, len(first)) == list(map(ring_of("q"), first))
    require(is_start, "the rule gives other first terms")
    if "equation" in formula:
        equation = formula["equation"]
        RootField(Certificate(has_statistic, equation, first, (), (), ()))  # one root starts so
    else:
        p, o, D, b = (from_plain(part, ring) for part in formula["(p + o*sqrt(D))/b"])
        equation = tuple(map(plain, (p * p - o * o * D, -2 * p * b, b * b)))
        # Then bF - p is o*sqrt(D) or its negative. The first terms of F give its lowest term.
        rest = b * from_plain(first, ring) - p
        is_known = valuation(rest) < valuation(b) + len(first)
        require(is_known and first_sign(rest) == first_sign(o), "the sign is wrong")
    verify(tree, Certificate._make([*solution, equation]))
    yield "The rule has this function, by an exact check."


def check_link(definitions: Data, rules: Data, link: Data) -> Iterator[str]:
    """Check that a linear map shows two rules to have the same counts."""
    first, second = (read_rule(*rule) for rule in rules)
    yield from map(check_rule, definitions, (first, second))
    check(first, second, read_link(*link))
    yield "The rules have the same counts at every size, by an exact check."


def check_classes(definitions: Data) -> Iterator[str]:
    """Compare the first counts of two classes."""
    yield from check_counts(definitions[0], by_definition(definitions[1]))


def run(claims: Sequence[Claim]) -> None:
    """Check some claims, and say what was checked, and which of them have the same formula."""
    titles: dict[str, list[str]] = {}
    for claim in claims:
        data = {key: claim[key] for key in claim if key not in ("title", "check", "left out")}
        print(f"{claim['title']}:")
        for line in globals()[claim["check"]](**data):
            print(f"  {line}")
        if "left out" in claim:
            print(f"  NOT checked: {claim['left out']}.")
        if "formula" in claim:
            titles.setdefault(repr(claim["formula"]), []).append(claim["title"])
    for some in titles.values():
        if len(some) > 1:
            print("\n  ".join(["These are equal:", *some]))
    print("No check has failed.")
