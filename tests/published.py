"""
The counts that others have published, and the classes that they belong to.

The terms are those of the OEIS, and are kept in ``oeis.json``.
"""

import json
from pathlib import Path
from typing import NamedTuple

from sage_stoimenow import (
    AscentSequences,
    DescentSequences,
    DifferenceAscentSequences,
    FishburnMatrices,
    FishburnPermutations,
    IntervalOrders,
    InversionSequences,
    ModifiedAscentSequences,
    PAscentSequences,
    StoimenowMatchings,
    VincularPattern,
    WeakAscentSequences,
)

_OEIS = json.loads(Path(__file__).with_name("oeis.json").read_text())


def oeis(name, shift=0):
    """The published terms by index."""
    offset, terms = _OEIS[name]
    return dict(enumerate(terms, offset + shift))


def oeis_rows(name):
    """The complete rows 1, 2, ... of a published triangle."""
    terms, rows = _OEIS[name][1], {}
    while len(terms) > len(rows):
        n = len(rows) + 1
        rows[n], terms = terms[:n], terms[n:]
    return rows


class Entry(NamedTuple):
    name: str
    shift: int = 0  # the size minus the index in the OEIS
    most: int = 100  # the greatest size that the tests count

    def terms(self):
        """The published counts by size."""
        return {n: count for n, count in oeis(self.name, self.shift).items() if n >= 0}


A, P, Inv = AscentSequences, FishburnPermutations, InversionSequences
COUNTS = {
    # Whole families
    StoimenowMatchings(): Entry("A022493"),
    A(): Entry("A022493"),
    IntervalOrders(): Entry("A022493"),
    P(): Entry("A022493"),
    FishburnMatrices(): Entry("A022493"),
    ModifiedAscentSequences(): Entry("A022493"),
    DifferenceAscentSequences(d=0): Entry("A022493"),
    DescentSequences(): Entry("A225588"),
    # Subfamilies
    A(primitive=True): Entry("A138265"),
    A(self_modified=True): Entry("A098569", 1),
    FishburnMatrices(primitive=True): Entry("A138265"),
    FishburnMatrices(has_positive_diagonal=True): Entry("A098569", 1),
    DescentSequences(primitive=True): Entry("A238425"),
    PAscentSequences(p=2, primitive=True): Entry("A263852"),
    # Ascent sequences
    A(avoiding="000"): Entry("A202058"),
    A(avoiding="100"): Entry("A202059"),
    A(avoiding="110"): Entry("A202060", most=17),
    A(avoiding="201"): Entry("A202062"),
    A(avoiding="210"): Entry("A108304"),
    A(avoiding="102"): Entry("A007051", 1),
    A(avoiding="102", is_restricted_growth_function=True): Entry("A007051", 1),
    A(avoiding="0112"): Entry("A007051", 1, most=16),
    A(avoiding="0000"): Entry("A317784"),
    A(avoiding="0021"): Entry("A007317", most=16),
    A(avoiding="201, 210"): Entry("A007317"),
    A(avoiding="021, 102"): Entry("A116702"),
    A(avoiding="102, 110"): Entry("A116702", most=20),
    A(avoiding=[VincularPattern(word) for word in ("00", "012", "210")]): Entry("A099960"),
    # Inversion sequences
    Inv(avoiding="201"): Entry("A263777"),
    Inv(avoiding="210"): Entry("A263777"),
    Inv(avoiding="120"): Entry("A263778", most=17),
    Inv(avoiding="100"): Entry("A263780"),
    Inv(avoiding="000, 010, 110, 120"): Entry("A279551", most=20),
    Inv(avoiding="000, 100"): Entry("A279564"),
    Inv(avoiding="1-01"): Entry("A336071"),
    Inv(avoiding=VincularPattern([[2, 1, 0]])): Entry("A328442"),
    Inv(avoiding="1111", is_restricted_growth_function=True): Entry("A001680"),
    # Other words
    WeakAscentSequences(avoiding="210"): Entry("A117106"),
    PAscentSequences(p=4, avoiding="00"): Entry("A263851"),
    DifferenceAscentSequences(d=10, avoiding="1-01"): Entry("A336071"),
    ModifiedAscentSequences(avoiding="122"): Entry("A026898", 1),
    ModifiedAscentSequences(avoiding="211"): Entry("A047970", 1),
    # Permutations
    P(avoiding="3412"): Entry("A202062"),
    P(avoiding="1342"): Entry("A007317", most=12),
    P(avoiding="1324, 2143, 1423"): Entry("A000325"),
    P(avoiding="123", number_of_direct_summands=1): Entry("A000325", 1),
    P(avoiding="321", number_of_direct_summands=1): Entry("A082582", 1),
    P(avoiding="1342", number_of_direct_summands=1): Entry("A165538", 1),
    # Matchings
    StoimenowMatchings(avoiding="abacbcdd, aabcbcdd, aabcbdcd"): Entry("A034943", -1, most=22),
    StoimenowMatchings(avoiding="abacbdcd, abacbcdd, aabcbcdd, abaccdbd"): Entry(
        "A050407", -2, most=22
    ),
}

# A class, a statistic, its triangle, and the statistic's value in the first column
TRIANGLES = [
    (A(), "number_of_ascents", "A137251", 0),
    (A(), "largest_letter", "A218577", 0),
    (FishburnMatrices(), "first_row_sum", "A175579", 1),
    (IntervalOrders(primitive=True), "height", "A193357", 1),
]
