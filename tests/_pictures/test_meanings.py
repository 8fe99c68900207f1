"""``node`` and ``meaning``: the text is read back, and compared with the definitions.

An object is a list of *entries* in the order in which they come. Each is a tuple of coordinates:
a letter, the position of a value, or the ends of an arc. A cell is a whole number, and its
room lies just below that.
"""

import random
import re
from collections import Counter, defaultdict
from contextlib import suppress
from functools import cache
from itertools import combinations, islice, pairwise, product
from operator import gt, le, lt

import definitions
import pytest
from random_rules import levels
from sage.combinat.perfect_matching import PerfectMatchings

from sage_stoimenow import (
    AscentSequences,
    DescentSequences,
    FishburnMatrices,
    FishburnPermutations,
    IntervalOrders,
    InversionSequences,
    ModifiedAscentSequences,
    PAscentSequences,
    StoimenowMatchings,
    WeakAscentSequences,
    bijections,
)
from sage_stoimenow._enumeration.automata.spelling import ORDERS
from sage_stoimenow._enumeration.discovery import label_search
from sage_stoimenow._enumeration.discovery.finite_states import explore
from sage_stoimenow._enumeration.proving.resumable import Resumable

reduced = cache(definitions.reduced)


class Letters:
    """The words of a growth law."""

    def __init__(self, patterns, earns=lt, start=1):
        self.patterns, self.earns, self.start = set(map(reduced, patterns)), earns, start
        self.longest = max(map(len, patterns), default=1)

    def entries(self, x):
        return [(int(letter),) for letter in x]

    def has_pattern(self, entries):
        parts = (part for k in range(1, self.longest + 1) for part in combinations(entries, k))
        return any(reduced(sum(part, ())) in self.patterns for part in parts)

    def places(self, cell):
        return [cell]

    def bound(self, x):
        return self.start + sum(self.earns(a, b) for (a,), (b,) in pairwise(x))

    def cells(self, x):
        return range(self.bound(x) + 5)  # four of those stand for the letters above the bound

    def live(self, x):
        allowed = (c for c in self.cells(x) for p in self.places(c) if self.allows(x, [(p,)]))
        return sorted(set(allowed))

    def allows(self, x, later):
        return not self.has_pattern(x + later)

    def continuations(self, live):
        entries = [(place,) for cell in live for place in self.places(cell)]
        return (list(w) for k in range(1, self.longest) for w in product(entries, repeat=k))

    def roles(self, x, live, cell):
        (last,), bound = x[-1], self.bound(x)
        sides = {"below": cell < last, "up to": cell <= last, "at": cell == last}
        sides |= {"at or above": cell >= last, "above": cell > last, "not at": cell != last}
        return {f"{side} the last letter": holds for side, holds in sides.items()} | {
            "the least of all": cell == 0,
            "the greatest allowed": cell == bound,
            "the letters above the bound": cell > bound,
        }


class Slots(Letters):
    def places(self, cell):
        return [cell - 0.6, cell - 0.3, cell]

    def cells(self, x):
        return range(max(x)[0] + 2)

    def bound(self, x):
        return max(x)[0] + 1

    def allows(self, x, later):
        return (self.bound(x),) not in later and super().allows(x, later)


class Sites(Letters):
    def entries(self, p):
        return [(list(p).index(value),) for value in range(1, len(p) + 1)]

    def places(self, cell):
        return [cell - 0.2 * k for k in range(1, self.longest)]

    def cells(self, x):
        p = [x.index((position,)) + 1 for position in range(len(x))]
        return [
            k for k in range(len(p) + 1) if [*p[:k], len(p) + 1, *p[k:]] in FishburnPermutations()
        ]

    def continuations(self, live):
        return (w for w in super().continuations(live) if len(set(w)) == len(w))

    def roles(self, x, live, cell):
        (last,) = x[-1]
        return {
            "below the site just left of the greatest value": cell < last,
            "at the site just left of the greatest value": cell == last,
            "left of the greatest value": cell <= last,
            "right of the greatest value": cell > last,
        }


class Gaps(Letters):
    """Matchings. The gap of a cell ends at that point."""

    def __init__(self, patterns, from_right):
        self.from_right = from_right
        super().__init__([sum(self.entries(pattern), ()) for pattern in patterns])
        self.longest //= 2

    def entries(self, arcs):
        arcs, end = [tuple(map(int, arc)) for arc in arcs], 2 * len(arcs) + 1
        return sorted((end - b, end - a) if self.from_right else (a, b) for a, b in arcs)

    def cells(self, x):
        return range(x[-1][0] + 1, 2 * len(x) + 2)

    def useful(self, x):
        found, last = [], 2 * len(x) + 1
        for cell in reversed(self.cells(x)):
            if any(not self.has_pattern([*x, (cell - 0.6, end - 0.3)]) for end in [*found, last]):
                found.append(cell)
        return found

    def live(self, x):
        self.openable = self.useful(x)
        return sorted({self.cells(x)[0], self.cells(x)[-1], *self.openable})

    def allows(self, x, later):
        return all(cell_of(a) in self.openable for a, _ in later) and super().allows(x, later)

    def continuations(self, live):
        for k in range(1, self.longest):
            for arcs in all_matchings(k):
                for cells in product(live, repeat=2 * k):
                    if list(cells) == sorted(cells):
                        ends = [cell - 0.9 + 0.1 * j for j, cell in enumerate(cells)]
                        yield [(ends[a - 1], ends[b - 1]) for a, b in sorted(arcs)]

    def roles(self, x, live, cell):
        opener = {b: a for a, b in x}
        return {
            "under the last arc": cell <= x[-1][1],
            "past the last arc": cell > x[-1][1],
            "the first": cell == live[0],
            "the last": cell == live[-1],
            "debt": opener.get(cell - 1, 0) > opener.get(cell, 10**9),
        }


def all_matchings(k):
    return [sorted(sorted(map(int, arc)) for arc in m) for m in PerfectMatchings(2 * k)]


def cell_of(coordinate):
    return -int(-coordinate // 1)


def answers(text, at, parts, live):
    """Whether one answer in a line holds, such as 'b is next to a'."""
    subject, claim, other = re.fullmatch(r"(\S+) is (.*?) ?(\S+)", text).groups()
    cell = cell_of(at[subject])
    if other == "value":
        return (at[subject] == cell) == (claim == "an old")
    if other in parts:
        return (cell == parts[other][0 if "start" in claim else -1]) != claim.startswith("not")
    distance = live.index(cell) - live.index(cell_of(at[other]))
    if "in the" in claim:
        return (distance == 0) != claim.startswith("not")
    return distance == 1 if claim == "next to" else distance > 1


def matches(line, entries, parts, live):
    chains, _, details = line.partition(", where ")
    names = set(re.findall(r"\b[a-h]\b'?", chains))
    at = {
        "abcdefgh"[k] + "'" * j: c for k, entry in enumerate(entries) for j, c in enumerate(entry)
    }
    if names != set(at):
        return False
    for chain, part in (text.split(" in ") for text in chains.split(", ")):
        words = chain.split()
        if any(cell_of(at[name]) not in parts[part] for name in words[::2]):
            return False
        for a, sign, b in zip(words[::2], words[1::2], words[2::2]):
            if not (at[a] < at[b] if sign == "<" else at[a] == at[b]):
                return False
    for detail in details.split(" and ") if details else ():
        subject, options = detail.split(" ", 1)
        if not any(answers(f"{subject} {o}", at, parts, live) for o in options.split(" or ")):
            return False
    return True


def fits(paragraph, labels, geometry, x, numbers):
    """Whether a paragraph is true of a prefix."""
    live, parts = geometry.live(x), {}
    rest = live
    for name, size, role in re.findall(
        r"(?m)^  ([IVX]+) +(?:(\w(?: \+ 1)?) \w+)? ?(.*)$", paragraph
    ):
        length = eval(size, dict(labels)) if size else 4
        parts[name], rest = rest[:length], rest[length:]
        side, _, ends = role.rstrip(")").partition("(")
        claims = list(filter(None, [side.strip(), *ends.split(" and ")]))
        if len(parts[name]) < length:
            return False
        for roles in (geometry.roles(x, live, cell) for cell in parts[name]):
            if not all(map(roles.get, claims)) or roles.get("debt", False) != ("debt" in claims):
                return False
    totals = re.findall(r"The number of (.*) is (not )?(\d+)\.", paragraph)
    if rest or any((numbers[noun](x) == int(k)) == bool(no) for noun, no, k in totals):
        return False
    lines = [line.strip() for line in paragraph.partition("It forbids\n")[2].splitlines()]

    @cache
    def is_listed(w):
        return geometry.has_pattern(w) or any(matches(line, w, parts, live) for line in lines)

    return all(
        geometry.allows(x, w)
        != any(is_listed(part) for k in range(len(w)) for part in combinations(w, k + 1))
        for w in geometry.continuations(live)
    )


NUMBERS = {
    "zeros": lambda x: x.count((0,)),
    "ascents": lambda x: sum(a < b for a, b in pairwise(x)),
    "descents": lambda x: sum(a > b for a, b in pairwise(x)),
    "equal neighbours": lambda x: sum(a == b for a, b in pairwise(x)),
    "ascents to a letter below its bound": lambda x: sum(
        x[k - 1] < x[k] < (Letters([]).bound(x[:k]),) for k in range(1, len(x))
    ),
    "runs of openers after the first": lambda x: sum(b[0] > a[0] + 1 for a, b in pairwise(x)),
    "openers in the first run, which is the only one,": lambda x: len(x) * (x[-1][0] == len(x)),
    "openers in the first run, which is over,": lambda x: (
        (min(b for _, b in x) - 1) * (x[-1][0] > len(x))
    ),
    "concatenated blocks": lambda x: sum(
        a == 2 * k + 1 and all(b < a for _, b in x[:k]) for k, (a, _) in enumerate(x)
    ),
}


def check_meaning(T, geometry, elements, view=lambda x: x, numbers=NUMBERS):
    """Each of the elements that has a node must fit a paragraph of that node."""
    paragraphs, seen = T.meaning().split("\n\n")[1:], Counter()
    for element in elements:
        try:
            state, *labels = node = T.node(element)
        except ValueError:
            continue
        seen[state] += 1
        if seen[tuple(node)] > 1:
            continue
        seen[tuple(node)] += 1
        found = []
        for paragraph in paragraphs:
            name, inside = re.match(r"(\w+)(?:\((.*?)\))?", paragraph).groups("")
            pairs = list(zip(inside.split(", "), map(int, labels)))
            if name == state and all(not a.isdigit() or int(a) == b for a, b in pairs):
                found += [(paragraph, pairs)] * ("empty prefix" not in paragraph)
        x = geometry.entries(view(element))
        assert any(fits(*one, geometry, x, numbers) for one in found), (element, found)
    return len(seen)


def up_to(whole, n):
    return [x for k in range(1, n + 1) for x in whole.subset(k)]


def words(text):
    return [tuple(map(int, pattern)) for pattern in text.split(",") if pattern]


@pytest.mark.parametrize(
    "whole, patterns, keywords, growth",
    [
        (AscentSequences(), "101", {}, (lt, 1)),
        (AscentSequences(), "102", {}, (lt, 1)),
        (AscentSequences(), "100", {}, (lt, 1)),
        (AscentSequences(), "0012", {}, (lt, 1)),
        (AscentSequences(), "210", {"number_of_zeros": 2}, (lt, 1)),
        (AscentSequences(), "101", {"number_of_descents": 1}, (lt, 1)),
        (AscentSequences(), "021", {"primitive": False}, (lt, 1)),
        (AscentSequences(), "210", {"self_modified": True}, (lt, 1)),
        (InversionSequences(), "102,120", {}, (lambda a, b: True, 1)),
        (WeakAscentSequences(), "201", {"primitive": True}, (le, 1)),
        (DescentSequences(), "210", {}, (gt, 1)),
        (PAscentSequences(p=3), "021", {}, (lt, 3)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_words(whole, patterns, keywords, growth):
    T = whole.subset(avoiding=patterns, **keywords).generating_tree()
    assert check_meaning(T, Letters(words(patterns), *growth), up_to(whole, 5)) > 3


def with_portraits(C):
    try:
        T = C.generating_tree()
    except ValueError:
        return None
    return T if "a prefix with the parts" in T.meaning() else None


@pytest.mark.parametrize(
    "family", [ModifiedAscentSequences, FishburnPermutations, StoimenowMatchings]
)
@pytest.mark.parametrize("classes", [2, pytest.param(8, marks=pytest.mark.long)])
def test_random_classes(family, classes, monkeypatch, forget):
    monkeypatch.setattr(label_search, "_MOST_DIAGRAMS", 30_000)
    rng, checked, elements = random.Random(1), 0, up_to(family(), 5)
    while checked < classes:
        if family is StoimenowMatchings:
            given = rng.sample(list(all_matchings(3)), rng.randint(1, 2))
        elif family is FishburnPermutations:
            given = [rng.sample(range(1, k + 1), k) for k in rng.choice([[3], [4], [4, 4]])]
        else:
            given = [reduced(tuple(rng.choices(range(3), k=3))) for _ in range(rng.randint(1, 2))]
        if T := with_portraits(family(avoiding=given)):
            checked += 1
            if family is StoimenowMatchings:
                geometry = Gaps(given, "mirror image" in T.meaning())
                assert check_meaning(T, geometry, elements, lambda m: m.arcs())
            elif family is FishburnPermutations:
                patterns = [sum(Sites([]).entries(p), ()) for p in given]
                assert check_meaning(T, Sites(patterns), elements)
            else:
                assert check_meaning(T, Slots(given), elements)
    forget()


@pytest.mark.parametrize("name", ["number_of_initial_openers", "number_of_concatenated_blocks"])
def test_conditions_on_matchings(name):
    T = StoimenowMatchings(avoiding="abba", **{name: 2}).generating_tree()
    geometry = Gaps([[(1, 4), (2, 3)]], "mirror image" in T.meaning())
    assert check_meaning(T, geometry, up_to(StoimenowMatchings(), 5), lambda m: m.arcs()) > 3


@pytest.mark.parametrize("patterns", ["110", "101", "102", "101,102,110", "100,210"])
def test_rows(patterns):
    """A later letter is a value and a position. The present value is 0, and lower ones are less."""
    T, avoided = InversionSequences(avoiding=patterns).generating_tree(by="value"), words(patterns)
    way, paragraphs = (1 if "rightwards" in T._order else -1), T.meaning().split("\n\n")[1:]
    order, checked = ORDERS[T._order], 0

    def has_pattern(letters):
        word = [value for value, _ in sorted(letters, key=lambda letter: letter[1])]
        return any(definitions.word_contains(word, pattern) for pattern in avoided)

    def is_true(paragraph, labels, word, last):
        placed = [(value, k) for k, value in enumerate(word) if value >= 0]
        holes = rest = [k for k, value in enumerate(word) if value < 0]
        parts = {"I": [-2, -1], "II": [0], "III": [-2, -1]}
        for name, size in re.findall(r"(?m)^  (\w+) +(\w) position", paragraph):
            parts[name], rest = rest[: eval(size, labels)], rest[eval(size, labels) :]
        lines = [
            re.sub(r"\b([ab])\b(?!\))", r"\1'", line.strip())
            for line in paragraph.split("forbids\n")[1].splitlines()
        ]
        lines = [re.sub(r"v\((\w)\)", r"\1", line) for line in lines]
        letters = list(product([0, -1, -2], [-2, -1, *holes]))
        letters.sort(key=lambda letter: (-letter[0], way * letter[1]))
        for later in (
            w for k in (1, 2) for w in combinations(letters, k) if len({c for _, c in w}) == k
        ):
            is_passed = any(
                v == 0 and (c < 0 or (last is not None and way * c < way * last)) for v, c in later
            )
            some = [*combinations(later, 1), later]
            is_listed = any(matches(line, w, parts, None) for line in lines for w in some)
            if is_listed != (is_passed or has_pattern([*placed, *later])):
                return False
        return not rest

    for prefix, path in islice(T._guide._breadth_first(), 1, 40):
        word, (state, *labels) = order.prefix(path), T._public(T._guide.image(prefix.node))
        last, found = (path[-1][0] - 1 if path[-1][0] else None), []
        for paragraph in (text for text in paragraphs if "empty prefix" not in text):
            name, inside = re.match(r"(\w+)(?:\((.*?)\))?", paragraph).groups("")
            pairs = dict(zip(inside.split(", "), map(int, labels)))
            found += [is_true(paragraph, pairs, word, last)] if name == state else []
        checked += 1
        assert any(found), word
    assert checked > 20


def test_a_condition_on_permutations():
    T = FishburnPermutations(avoiding="321", primitive=True).generating_tree()
    patterns = [sum(Sites([]).entries([3, 2, 1]), ())]
    numbers = {"equal neighbours": lambda x: sum(b == a - 1 for (a,), (b,) in pairwise(x))}
    assert check_meaning(T, Sites(patterns), up_to(FishburnPermutations(), 5), numbers=numbers) > 3


def test_the_reader_notices_a_false_meaning():
    T = AscentSequences(avoiding="102").generating_tree()
    family, guide, text = T._members
    for right, wrong in ("not next to", "next to"), ("k + 1", "k"), ("up to", "below"):
        T._members = family, guide, text.replace(right, wrong)
        with pytest.raises(AssertionError):
            check_meaning(T, Letters(words("102")), up_to(AscentSequences(), 4))


def test_another_family_is_told_whose_cells_are_meant():
    image = bijections.Lambda().image(FishburnPermutations(avoiding="321"))
    for C, subject in [
        (FishburnMatrices(primitive=True), "ascent sequence"),
        (IntervalOrders(avoiding="3+1"), "Stoimenow matching"),
        (image, "Fishburn permutation"),
    ]:
        assert C.generating_tree().meaning().startswith(f"All this is said of the {subject} of")
    assert "All this" not in FishburnPermutations(avoiding="321").generating_tree().meaning()


def test_the_states_of_an_automaton_are_told_by_their_children():
    C = AscentSequences(avoiding="0123, 10-0")
    T, told = C.generating_tree(), 0
    text = " ".join(T.meaning().split())
    for prefix, state, children in re.findall(r"(\d+) is in (\w+)\. It goes on to (.*?)\.", text):
        longer = [prefix + str(letter) for letter in range(9) if prefix + str(letter) in C]
        assert re.findall(r"(\d+) in (\w+)", children) == [(x, T.node(x)[0]) for x in longer]
        told += T.node(prefix) == (state,)
    assert told == repr(T).count("->") - 1 > 5


@pytest.mark.parametrize(
    "C",
    [
        AscentSequences(avoiding="102"),
        AscentSequences(avoiding="100"),
        InversionSequences(avoiding="120, 201"),
        FishburnPermutations(avoiding="4321"),
        FishburnMatrices(primitive=True),
        ModifiedAscentSequences(avoiding="321"),
        AscentSequences(avoiding="0123, 10-0"),
        bijections.Lambda().image(FishburnPermutations(avoiding="321")),
    ],
    ids=str,
)
def test_the_children_of_a_node_are_the_nodes_of_the_children(C):
    T, whole = C.generating_tree(), C._whole(None)
    below = defaultdict(list)
    for x in up_to(whole, 6):
        if x in C:
            below[x._sequence()[:-1]].append(T.node(x))
        else:
            with pytest.raises(ValueError, match="has no node"):
                T.node(x)
    for word, children in below.items():
        assert sorted(T.children(T.node(whole._from_sequence(word)))) == sorted(children)


@pytest.mark.parametrize(
    "C",
    [
        StoimenowMatchings(avoiding="abba"),
        StoimenowMatchings(avoiding="ababcc"),
        StoimenowMatchings(avoiding="aabcbc"),
        StoimenowMatchings(avoiding="abccba, abcabc"),
        IntervalOrders(avoiding="3+1"),
        AscentSequences(avoiding="101", number_of_zeros=2),
    ],
    ids=str,
)
def test_the_members_have_the_nodes_of_their_level(C):
    T = C.generating_tree()
    for n, level in enumerate(levels(T.children, T.root(), 6)):
        nodes = Counter()
        for x in C._whole(n):
            with suppress(ValueError):
                nodes[T.node(x)] += T.is_member(T.node(x))
                assert T.is_member(T.node(x)) == (x in C)
        assert +nodes == {node: ways for node, ways in level.items() if T.is_member(node)}


def test_the_entries_of_a_modified_sequence_by_value():
    order = ORDERS["by increasing value"]
    automaton = ModifiedAscentSequences(avoiding="10, 012")._language.automata()[-1]
    guide = Resumable("", lambda: explore(automaton, True, lambda s, d, k: d > 5)).run()[0].guide
    for x in up_to(ModifiedAscentSequences(), 5):
        entries = order.entries(x._sequence())
        assert order.word(entries) == x._sequence()
        prefix = guide.follow(entries)
        is_member = bool(prefix) and guide.rule.is_member(guide.image(prefix.node))
        assert is_member == x.avoids("10, 012")


def test_bad_input_for_a_node():
    T = AscentSequences(avoiding="101").generating_tree()
    assert T.node([]) == T.root()
    with pytest.raises(ValueError, match="must be between 0 and 1"):
        T.node("02")
    with pytest.raises(TypeError, match="convert it first"):
        T.node(StoimenowMatchings(2).first())
