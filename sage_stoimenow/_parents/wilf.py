"""
Wilf classes: which sets of patterns are avoided equally often.

EXAMPLES::

    sage: FishburnPermutations().wilf_classes(3, 8)
    [['123', '132', '213', '312'], ['321'], ['231']]
"""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, combinations, product, starmap
from math import comb
from typing import Any

from .._input import patterns, reading
from .._support import limits, ram
from .._support.notices import track
from .._support.signatures import with_keywords
from .equivalences import REASONS, formula
from .membership import Membership
from .results.storage import FORMAT
from .results.wilf_table import WilfClassification


def _grouped(entries: Sequence[object], key: Callable[[Any], Any], what: str) -> dict[Any, Any]:
    """Return the entries under their keys, in the order in which they come."""
    groups: dict[Hashable, list[object]] = {}
    for entry in track(entries, what, len(entries)):
        groups.setdefault(key(entry), []).append(entry)
    return groups


@ram.cache(4096)
def _settled(*classes: Any) -> list[tuple[list[int], Any, tuple[Any, ...]]]:
    """
    Return the rows of a group of classes: the places of some, their formula, and what joins them.

    Each reason is tried on all pairs in different rows, before the next, which costs more.

    EXAMPLES::

        sage: from sage_stoimenow._parents.wilf import _settled
        sage: rows = _settled(*(AscentSequences(avoiding=p) for p in ["001", "101", "012"]))
        sage: [(places, len(links)) for places, _, links in rows]
        [([0, 2], 1), ([1], 0)]
    """
    rows: list[tuple[list[int], tuple[Any, ...]]] = [([k], ()) for k in range(len(classes))]
    for reason in REASONS:
        waiting, rows = rows, []
        for places, links in waiting:
            mine = [classes[k] for k in places]
            for others, known in list(rows):
                pairs = product([classes[k] for k in others], mine)
                if link := next(filter(None, starmap(reason, pairs)), None):
                    rows.remove((others, known))
                    places, links = sorted(others + places), (*known, *links, link)
            rows.append((places, links))
    formulas = (next(filter(None, (formula(classes[k]) for k in ks)), None) for ks, _ in rows)
    return sorted((places, found, links) for (places, links), found in zip(rows, formulas))


class WilfClasses(Membership):
    """The methods of a class that compare sets of patterns."""

    def _entries(self, given: object) -> Sequence[object]:
        """Return the patterns, or the sets of them, that were asked for."""
        notation = self._pattern_notation()
        if isinstance(given, str):
            return patterns.separately(notation, given)
        if not reading.is_scalar(given):
            return reading.items(given, "a list of sets of patterns", ordered=False)
        length = reading.natural(given, "the length of the patterns", least=1)
        limits.ALL_PATTERNS.check(length)
        return notation.every(length)

    def _as_text(self, entries: Sequence[Any]) -> str | tuple[()]:
        """
        Return the union of some sets as one text: the user's own, if it is read in the same way.

        EXAMPLES::

            sage: [AscentSequences()._as_text(x) for x in (["01-0", ["000", "12"]], [[1, 0, 1]])]
            ['01-0, 000, 12', '[1, 0, 1]']
        """
        notation, read = self._pattern_notation(), (self._read_definition(x, {}) for x in entries)
        avoided = patterns.in_order(chain(*(definition.patterns for definition in read)))
        parts = list(chain(*(x if isinstance(x, list | tuple) else [x] for x in entries)))
        with suppress(TypeError, ValueError):
            if patterns.several(notation, ", ".join(parts)) == avoided:
                return ", ".join(parts)
        return ", ".join(map(notation.show, avoided)) or ()  # no text is read as the empty set

    def _pattern_sets(self, given: object, sets_of: object, as_text: bool) -> Sequence[Any]:
        """Return the entries to compare. Those that are made of several are texts in any case."""
        entries, size = self._entries(given), reading.natural(sets_of, "sets_of", least=1)
        if size == 1 and not as_text:
            return entries
        texts = [self._as_text([entry]) for entry in entries]  # an iterator can be read only once
        if size == 1:
            return texts
        if size > len(texts):
            raise ValueError(f"there are no sets of {size} among {len(texts)} patterns")
        limits.SETS.check(comb(len(texts), size))
        return list(map(self._as_text, combinations(texts, size)))

    def _by_counts(self, entries: Sequence[object], n: int) -> list[tuple[Any, list[Any]]]:
        """Return each list of counts, from the size ``n`` down, with the entries that have it."""

        def counts(avoided: object) -> Hashable:
            return tuple(reversed(self.subset(avoiding=avoided).counts(n)))

        return sorted(_grouped(entries, counts, "sets of patterns counted").items())

    def _joint_counts(self, statistics: Sequence[object], n: int, avoided: object) -> Hashable:
        avoiders = self.subset(avoiding=avoided)
        return tuple(avoiders.subset(size).distribution(*statistics) for size in range(n, 0, -1))

    def _function_if_proved(self, statistics: Sequence[object], avoided: object) -> object:
        with limits.unless_refused():
            return self.subset(avoiding=avoided)._proved(statistics, None)
        return None

    @with_keywords
    def wilf_classes(
        self,
        pattern_sets: object,
        n: object,
        *,
        proofs: bool = False,
        statistics: object = None,
        sets_of: object = 1,
    ) -> list[Any]:
        """
        Group sets of patterns by how many members of each size up to ``n`` avoid them.

        This is evidence and no proof: sets in different groups are not Wilf-equivalent, but
        those in one group may differ at a greater size. :meth:`wilf_classification` has proofs.

        INPUT:

        - ``pattern_sets`` -- a collection, each entry of which could be given as ``avoiding``;
          or one text of several patterns, which are then taken one at a time; or a number `k`, for
          all the classical patterns of length `k`. For matchings those are the perfect matchings
          with `k` arcs, and for orders the interval orders with `k` elements
        - ``n`` -- the greatest size to compare
        - ``proofs`` -- whether to say which sets have the same proved function (default: ``False``)
        - ``statistics`` -- a list of statistics, as for :meth:`distribution`. Then the sets in one
          group must also give them the same joint distribution, at each size from 1 to ``n``
        - ``sets_of`` -- how many of those entries are avoided together (default: 1). Each choice
          of several is returned as one text

        OUTPUT: a list of groups, each a list of the entries as they were given. The groups come
        by increasing count at size ``n``, then at ``n - 1``, and so on.

        With ``proofs``, each group is a dictionary. It lists the entries under their proved
        :meth:`generating_function`, with the statistics, or under ``None`` if they have none. Those
        under one function are equivalent at all sizes.

        EXAMPLES::

            sage: A = AscentSequences()
            sage: A.wilf_classes(3, 10)
            [['001', '010', '011', '012'], ['102'], ['021', '101'], ['000'], ['120'], ['110'],
             ['100'], ['201'], ['210']]
            sage: FishburnPermutations().wilf_classes([["123", "132"], ["123", "213"], "321"], 6)
            [[['123', '132'], ['123', '213']], ['321']]
            sage: len(A.wilf_classes(3, 10, sets_of=2)), A.wilf_classes(2, 5, sets_of=2)
            (35, [['00, 01'], ['00, 10', '01, 10']])
            sage: A.wilf_classes("001, 010, 011, 012, 021, 101", 8, statistics=["asc"])
            [['001', '010', '011'], ['012'], ['021', '101']]
            sage: A.wilf_classes(["001", "012", "021", "101"], 8, proofs=True)
            [{(-z + 1)/(-2*z + 1): ['001', '012']},
             {Theorem: F(z) = (1 - sqrt(1 - 4*z))/(2*z): ['021', '101']}]
        """
        self._all_sizes("wilf_classes()")
        size = reading.natural(n, "the size")
        entries = self._pattern_sets(pattern_sets, sets_of, as_text=False)
        if isinstance(statistics, str) or callable(statistics):
            statistics = [statistics]
        listed = () if statistics is None else reading.items(statistics, "a list of statistics")
        for given in listed:
            self._statistic(given)
        found: list[list[object]] = []
        for _, group in self._by_counts(entries, size):
            if listed and len(group) > 1:
                joint = partial(self._joint_counts, listed, size)
                found += _grouped(group, joint, "distributions compared").values()
            else:
                found.append(group)
        if not proofs:
            return found
        proved = partial(self._function_if_proved, listed)
        return [_grouped(group, proved, "proofs tried") for group in found]

    def wilf_classification(
        self, pattern_sets: object, n: object, sets_of: object = 1
    ) -> WilfClassification:
        """
        Return the Wilf classes of some sets of patterns, as far as they can be proved.

        Sets are told apart by their counts up to size ``n``, or by their proved functions. They are
        joined only by a proof, as from :meth:`wilf_equivalence`. The rest is listed as open.

        The arguments and the order of the rows are those of :meth:`wilf_classes`. What has been
        proved is kept, so after Ctrl-C the same call goes on from there.

        EXAMPLES::

            sage: W = AscentSequences().wilf_classification("100, 110, 210", 10, sets_of=2); W
            Theorem: the 3 sets fall into 2 Wilf classes.
            ...
            2. {100, 210}, {110, 210}
               1, 1, 2, 5, 14, 43, 143, 509, 1920
            sage: W.bounds(), W.open_cases()
            ((2, 2), [])
        """
        with ram.Guard():
            self._all_sizes("wilf_classification()")
            size, rows = reading.natural(n, "the size"), []
            groups = self._by_counts(self._pattern_sets(pattern_sets, sets_of, as_text=True), size)
            total = sum(len(sets) for _, sets in groups)
            for counts, sets in track(groups, "sets classified", total, lambda g: len(g[1])):
                first = tuple(map(int, reversed(counts)))
                for places, *proved in _settled(*(self.subset(avoiding=x) for x in sets)):
                    rows.append((first, tuple(sets[k] for k in places), *proved))
            return WilfClassification(self, rows, FORMAT)
