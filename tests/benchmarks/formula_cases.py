"""Benchmarks of proved and guessed generating functions."""

import gc
import warnings
from collections import Counter
from contextlib import suppress
from functools import partial
from itertools import combinations

from class_cases import CATALAN
from measuring import module_with, timed, within

import sage_stoimenow
from sage_stoimenow import AscentSequences, IntervalOrders, InversionSequences, StoimenowMatchings

SHORT = "000 001 010 011 012 021 100 101 102 110 120 201 210"


def at_least(wanted, found, most):
    return f">= {wanted}, <= {most} s", lambda seconds, _, __: found >= wanted and seconds <= most


def is_proved(patterns):
    return unless_refused(AscentSequences(avoiding=patterns).generating_function) is not None


def proofs():
    seconds, found = timed(lambda: sum(map(is_proved, combinations(SHORT.split(), 3))))
    yield f"proofs for {found} of the 286 triples", seconds, "", 0, at_least(217, found, 60)


def rational_count(n):
    seconds, _ = timed(lambda: AscentSequences(n, avoiding="101, 120").cardinality())
    yield f"count without 101 and 120, n={n}", seconds, "", 0, within(1)


def shortcut(n):
    seconds, _ = timed(AscentSequences(n, avoiding="102").cardinality)
    yield f"count without 102, n={n}", seconds, "", 0, None


def by_rule(family, pattern, n):
    seconds, counts = timed(lambda: family(avoiding=pattern).counts(n))
    automaton = family(avoiding=pattern)._language.cheapest(n) if n <= 150 else None
    engine, found = (
        timed(lambda: module_with("census").census(automaton, n)) if automaton else (0, None)
    )
    assert found is None or found.counts == counts[1:]
    name = f"count {family.__name__} without {pattern}, n={n}"
    target = None if n == 280 else within(60, 2)  # that size shows the reach of three labels
    yield name, seconds, "merging prefixes" if engine else "", engine, target


def by_value(patterns, n, most):
    """The baseline walks the same rule's moves with Python's integers, as a short program would."""
    C = InversionSequences(avoiding=patterns)
    seconds, counts = timed(lambda: C.counts(n))
    name, target = f"count InversionSequences without {patterns}, n={n}", most and within(most, 2)
    if most:
        yield name, seconds, "", 0, target
        return

    def plainly():
        rule = C.generating_tree(by="value")._rule
        level, found = Counter([rule.root]), []
        for left in range(2 * n, 0, -1):
            found.append(sum(ways for node, ways in level.items() if rule.is_member(node)))
            parents, level = level, Counter()
            for node, ways in parents.items():
                for child in rule.children(node) if sum(node[1]) <= left else ():
                    level[child] += ways
        return [*found[::2], sum(ways for node, ways in level.items() if rule.is_member(node))]

    baseline, wanted = timed(plainly)
    assert counts == wanted
    yield name, seconds, "a plain walk of the rule", baseline, None


def rules():
    for family in AscentSequences, InversionSequences:
        found, slowest = 0, 0
        for pair in combinations(SHORT.split(), 2):
            seconds, tree = timed(
                lambda pair=pair, F=family: unless_refused(F(avoiding=pair).generating_tree)
            )
            found, slowest = found + (tree is not None), max(slowest, seconds)
        name = f"slowest search, with rules for {found} of the 78 pairs in {family.__name__}"
        yield name, slowest, "", 0, None


def samples(family, pattern, n, seconds):
    F = family(n, avoiding=pattern)
    name = f"sample of {family.__name__} without {pattern}, n={n}"
    yield f"first {name}", timed(F.random_element)[0], "", 0, within(seconds, 1.5)
    yield f"later {name}", timed(F.random_element, 10)[0], "", 0, None


def ranks(family, pattern, n):
    F = family(n, avoiding=pattern)
    rank, name = F.cardinality() // 3, f"{family.__name__} without {pattern}, n={n}"
    for call, repeats in ("first", 1), ("later", 5):
        seconds, found = timed(lambda: F.rank(F.unrank(rank)), repeats)
        assert found == rank
        yield f"{call} unrank and rank, {name}", seconds, "", 0, within(10)


def checks():
    """What the check of a rule against its class adds to the search."""
    module, times = module_with("_Lockstep"), []
    check = module.check

    module.check = lambda *given: times.append(timed(lambda: check(*given))[0])
    gc.freeze()  # a full collection goes through all of Sage, and takes longer than any check
    gc.disable()
    for family in AscentSequences, InversionSequences:
        for pair in combinations(SHORT.split(), 2):
            unless_refused(family(avoiding=pair).generating_tree)
            gc.collect()
    yield f"slowest check of {len(times)} rules for pairs", max(times), "", 0, within(0.1)


def unless_refused(work):
    with suppress(ValueError):
        return work()
    return None


def theorems():
    for family in AscentSequences, InversionSequences:
        classes = [family(avoiding=pair) for pair in combinations(SHORT.split(), 2)]
        results = [timed(lambda C=C: unless_refused(C.generating_function)) for C in classes]
        found = sum(function is not None for _, function in results)
        name = f"slowest search, with proofs for {found} of the 78 pairs in {family.__name__}"
        yield name, max(seconds for seconds, _ in results), "", 0, within(10)


def far_counts(n):
    seconds, _ = timed(lambda: AscentSequences(avoiding="101").guess().counts(n))
    yield f"counts of the formula for 101, n={n}", seconds, "", 0, within(5)


def rational_counts(n):
    seconds, _ = timed(lambda: AscentSequences(avoiding="101, 120").guess().counts(n))
    yield f"counts of the formula for 101 and 120, n={n}", seconds, "", 0, within(5)


def main_terms():
    """The Catalan function, and the slowest that is known among patterns of length 3."""
    for C in AscentSequences(avoiding="101"), InversionSequences(avoiding="120, 201, 210"):
        f = C.generating_function()
        name = f"asymptotics, for an equation of degree {f.equation().degree()}"
        yield name, timed(f.asymptotics)[0], "", 0, within(2)


def constants(bits):
    f = InversionSequences(avoiding="120, 201, 210").generating_function()
    seconds, _ = timed(partial(f.asymptotics().constant, bits))
    yield f"constant for degree 6, to {bits} bits", seconds, "", 0, None


def written(name, find):
    """The baseline is the search that found the result."""
    search, result = timed(find)
    seconds, proof = timed(result.proof)
    yield f"proof of {name}, as text and LaTeX", seconds, "the search", search, None
    seconds, _ = timed(lambda: exec(proof.script(), {"print": len}))
    yield f"script of {name}", seconds, "the search", search, None


def scope(family, length):
    """How many single patterns get a rule, and how many a function."""
    whole = getattr(sage_stoimenow, family)()
    patterns = whole._pattern_notation().every(length)
    if family == "StoimenowMatchings":
        patterns = [p for p in patterns if p in whole]
    classes = [whole.subset(avoiding=p) for p in patterns]
    methods = "generating_tree", "generating_function"
    seconds, found = timed(
        lambda: [[unless_refused(getattr(C, m)) is not None for m in methods] for C in classes]
    )
    rules, functions = map(sum, zip(*found))
    name = f"{rules} rules, {functions} functions for {len(classes)} of size {length} in {family}"
    yield name, seconds, "", 0, None


def orders():
    seconds, guess = timed(IntervalOrders(avoiding="N").guess)
    assert str(guess.equation()) == "z*F^2 - F + 1"
    yield "the formula for the orders without N", seconds, "", 0, within(10)


def pairs():
    classes = [AscentSequences(avoiding=pair) for pair in combinations(SHORT.split(), 2)]
    seconds, guesses = timed(lambda: [C.guess() for C in classes])
    found = len(list(filter(None, guesses)))
    yield f"formulas for {found} of the 78 pairs", seconds, "", 0, at_least(68, found, 600)


def single_guesses():
    seconds, guess = timed(AscentSequences(avoiding="201").guess)
    assert guess.equation().degree() == 3
    yield "the cubic for 201", seconds, "", 0, within(10)
    seconds, guess = timed(AscentSequences().guess)
    assert guess is None
    yield "no formula for the Fishburn numbers", seconds, "", 0, None
    seconds, guesses = timed(lambda: [StoimenowMatchings(avoiding=p).guess() for p in CATALAN])
    found = sum(g is not None and str(g.equation()) == "z*F^2 - F + 1" for g in guesses)
    yield f"formulas for {found} Catalan classes", seconds, "", 0, at_least(5, found, 600)


def table(family, sets_of, bounds, most):
    seconds, found = timed(lambda: family().wilf_classification(3, 12, sets_of))
    assert found.bounds() == bounds
    name = f"{bounds[0]} to {bounds[1]} Wilf classes of {family.__name__}, in sets of {sets_of}"
    yield name, seconds, "", 0, most and within(most)


def linear_map():
    C, D = (AscentSequences(avoiding=p) for p in ("100, 210", "110, 210"))
    yield (
        "the equivalence of 100, 210 and 110, 210",
        timed(lambda: C.wilf_equivalence(D))[0],
        "",
        0,
        None,
    )


def replay(first, second, n):
    """The baseline finds only the member's node, which needs one walk and no matching."""
    C, D = InversionSequences(avoiding=first), InversionSequences(avoiding=second)
    f, tree = C.bijection(D), C.generating_tree()
    x = C([k // 2 if first == "000, 101" else k // 3 for k in range(n)])
    seconds, y = timed(lambda: f(x), 3)
    assert (~f)(y) == x
    baseline, _ = timed(lambda: tree.node(x), 3)
    yield f"bijection from {first} to {second}, n={n}", seconds, "its node", baseline, within(0.5)


CASES = [("formulas", case, []) for case in (proofs, orders, pairs, single_guesses)]
CASES += [("formulas", rational_count, [n]) for n in (10, 10_000)]
CASES += [("formulas", shortcut, [n]) for n in (10, 60, 100)]
CASES += [("succession", by_rule, [InversionSequences, "201", n]) for n in (10, 150, 777)]
CASES += [("succession", by_rule, [AscentSequences, "100", n]) for n in (10, 150, 280)]
CASES += [("succession", rules, []), ("succession", theorems, [])]
CASES += [("formulas", far_counts, [n]) for n in (10, 20_000)]
CASES += [("formulas", rational_counts, [n]) for n in (10, 20_000)]
CASES += [("formulas", main_terms, []), ("succession", checks, [])]
CASES += [("rows", by_value, ["101", n, None]) for n in (10, 250)]
CASES += [("rows", by_value, ["102", 70, None]), ("rows", by_value, ["102", 200, 60])]
CASES += [("rows", by_value, ["101", 1000, 120]), ("rows", by_value, ["101, 210", 800, 120])]
CASES += [("walks", samples, [InversionSequences, "101", 500, 30])]
CASES += [("walks", samples, [AscentSequences, "101", n, 10]) for n in (10, 200, 2000)]
CASES += [("walks", samples, [InversionSequences, "011", 2000, 10])]
CASES += [("walks", samples, [InversionSequences, p, 500, 30]) for p in ("201", "120, 201")]
CASES += [("walks", samples, [StoimenowMatchings, "37154826", n, 30]) for n in (10, 40, 500)]
CASES += [("walks", ranks, [AscentSequences, "101", n]) for n in (10, 1000)]
CASES += [("walks", ranks, [InversionSequences, "201", 200])]
CASES += [("wilf", table, [AscentSequences, 2, (35, 35), None]), ("wilf", linear_map, [])]
CASES += [("wilf", table, [AscentSequences, 3, (62, 62), 60])]
CASES += [("wilf", table, [InversionSequences, 2, (48, 51), None])]
CASES += [("wilf", table, [InversionSequences, 3, (137, 143), 300])]
PAIRS = ("201", "210"), ("010, 100", "010, 101"), ("000, 101", "000, 110")
CASES += [("wilf", replay, [*pair, n]) for pair in PAIRS for n in (10, 1000)]
CASES += [("papers", constants, [bits]) for bits in (100, 3000)]
RESULTS = {
    "101": lambda: AscentSequences(avoiding="101").guess(),
    "201, 210": lambda: InversionSequences(avoiding="201, 210").guess(),
    "the 286 triples": lambda: AscentSequences().wilf_classification(3, 12, 3),
}
CASES += [("papers", written, list(pair)) for pair in RESULTS.items()]
WORDS = "Ascent", "ModifiedAscent", "WeakAscent", "Descent", "Inversion"
CASES += [("scope", scope, [f"{kind}Sequences", 3]) for kind in WORDS]
LONGER = "AscentSequences", "FishburnPermutations", "StoimenowMatchings", "IntervalOrders"
CASES += [("scope", scope, [family, k]) for family in LONGER[1:] for k in (3, 4)]
CASES += [("scope", scope, [LONGER[0], 4])]
warnings.filterwarnings("ignore", "no formula")
