"""Distributions, against visiting every element."""

from collections import Counter
from itertools import combinations
from operator import methodcaller

import definitions
import pytest
from sage.rings.integer_ring import ZZ
from support import FAMILIES

from sage_stoimenow import AscentSequence, AscentSequences, FishburnMatrices, fishburn_number
from sage_stoimenow._elements import statistic


@pytest.mark.parametrize(
    "family",
    [
        *(F(n) for F in FAMILIES for n in (1, 2, 6)),
        AscentSequences(7),
        AscentSequences(7, ascents=0),
        AscentSequences(7, ascents=3),
        AscentSequences(7, ascents=9),
        AscentSequences(7, primitive=True),
        AscentSequences(7, self_modified=True),
        AscentSequences(8, ascents=4, primitive=True, self_modified=True),
        AscentSequences(7, avoiding="101"),
    ],
    ids=str,
)
def test_recurrence_equals_counting(family):
    kind = family.Element
    names = [n for n in statistic.names(kind) if statistic.marked(getattr(kind, n)).carried]
    elements = family.list()
    for size in 1, 2, 4:
        for chosen in [*list(combinations(names, size))[:: size * size], (names[0], names[0])]:
            wanted = Counter(tuple(getattr(e, name)() for name in chosen) for e in elements)
            polynomial = family.distribution(*chosen)
            found = {
                (k,) if len(chosen) == 1 else tuple(k): c for k, c in polynomial.dict().items()
            }
            assert found == wanted and polynomial.base_ring() is ZZ
    assert family.distribution(*names) == family.distribution(*map(methodcaller, names))


def test_size_100():
    p = AscentSequences(100).distribution(AscentSequence.number_of_ascents, "number_of_zeros")
    assert p(1, 1) == fishburn_number(100)
    assert (
        sum(c for (a, _), c in p.dict().items() if a == 60)
        == AscentSequences(100, ascents=60).cardinality()
    )


def test_functions_truth_values_and_size_zero():
    wanted = Counter(definitions.modified(x) == x for x in definitions.ascent_sequences(6))
    assert AscentSequences(6).distribution("is_self_modified").list() == [
        wanted[False],
        wanted[True],
    ]
    assert FishburnMatrices(0).distribution("dimension") == 1
    assert str(AscentSequences(2).distribution(sum, names="t")) == "t + 1"


@pytest.mark.parametrize(
    "statistics, message",
    [
        ([], "at least one"),
        (["rises"], "no method 'rises'"),
        (["ascents"], "must be an integer"),
        (["_sequence"], "no method"),
        ([["size"]], "method name or a function"),
        ([lambda x: -1], r"on \[0, 0, 0\] must be at least 0"),
        ([lambda x: 0.5], "must be an integer"),
        ([lambda x: 10**9], "limited"),
    ],
)
def test_bad_statistics(statistics, message):
    with pytest.raises((ValueError, TypeError), match=message):
        AscentSequences(3).distribution(*statistics)
