"""Benchmarks of pattern classes."""

from itertools import product

from measuring import faster, in_c, timed, within

from sage_stoimenow import (
    AscentSequences,
    FishburnPermutations,
    IntervalOrders,
    ModifiedAscentSequences,
    StoimenowMatchings,
    VincularPattern,
)

EASIER = "1234 1243 1342 1423 1432 1324 3124 3142 3421 4312 4321 2134 2143 3412".split()  # noqa: SIM905
HARDER = "2314 2341 2413 2431 3214 3241 4123 4132 4213 4231".split()  # noqa: SIM905
WORDS = ["".join(map(str, w)) for w in product(range(3), repeat=3) if max(w) < len(set(w))]
VINCULAR = [
    form for w in WORDS for form in (f"{w[0]}-{w[1:]}", f"{w[:2]}-{w[2]}", VincularPattern(w))
]


def slowest(family, n, patterns, label, wanted=None):
    """The slowest of some classes, each given as for ``avoiding``."""
    times = [timed(family(n, avoiding=p).cardinality)[0] for p in patterns]
    worst = patterns[times.index(max(times))]
    name = f"{label}, n={n}" + (f", slowest {worst}" if len(patterns) > 1 else "")
    target = (f"n={wanted}", lambda *_: False) if wanted else within(60, 4)
    yield name, max(times), "", 0, target


def against_c(n, patterns):
    count_avoiders = in_c("avoiders.c", "count_avoiders")
    for pattern in patterns:
        seconds, count = timed(FishburnPermutations(n, avoiding=pattern).cardinality)
        baseline, wanted = timed(lambda pattern=pattern: count_avoiders(n, int(pattern)))
        assert count == wanted
        target = faster(1) if n == 14 else None
        yield f"permutations, no {pattern}, n={n}", seconds, "C search, -O3", baseline, target


def ranks(family, n, pattern):
    F = family(n, avoiding=[pattern])
    seconds, _ = timed(lambda: F.rank(F.unrank(F.cardinality() // 3)))
    yield f"first rank, {family.__name__}({n}), no {pattern}"[:46], seconds, "", 0, None


FOUR_ARCS = ["".join(map(str, m.involution())) for m in StoimenowMatchings(4)]
SLOWEST = [
    (FishburnPermutations, 40, EASIER, "permutations, 14 easier"),
    (FishburnPermutations, 15, HARDER, "permutations, 10 harder"),
    (ModifiedAscentSequences, 20, WORDS, "modified, length 3"),
    (ModifiedAscentSequences, 26, ["122", "211"], "modified, OEIS"),
    (StoimenowMatchings, 13, FOUR_ARCS, "matchings, 4 arcs"),
    (StoimenowMatchings, 32, [["abacbcdd", "aabcbcdd", "aabcbdcd"]], "matchings, A034943"),
    (
        StoimenowMatchings,
        44,
        [["abacbdcd", "abacbcdd", "aabcbcdd", "abaccdbd"]],
        "matchings, A050407",
    ),
    (IntervalOrders, 20, ["[0, 0], [1, 1], [2, 2], [0, 2]"], "semiorders"),
    (AscentSequences, 100, ["000"], "sequences, no 000"),
    (AscentSequences, 200, ["100"], "sequences, no 100"),
    (AscentSequences, 27, ["110"], "sequences, no 110"),
    (AscentSequences, 250, ["201"], "sequences, no 201"),
    (AscentSequences, 43, ["120"], "sequences, no 120", 50),
    (AscentSequences, 20, [[p] for p in VINCULAR], "sequences, vincular"),
    (FishburnPermutations, 12, ["1-32"], "permutations, no 1-32"),
]
CASES = [
    *(("classes", slowest, row) for row in SLOWEST),
    ("search", against_c, [10, ["4321", "3241"]]),
    ("search", against_c, [14, HARDER]),
    ("classes", ranks, [FishburnPermutations, 40, "4321"]),
    ("classes", ranks, [StoimenowMatchings, 11, "35172846"]),
]
