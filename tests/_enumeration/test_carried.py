"""Each carried route against the same function on every element."""

import pickle
import random
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from operator import attrgetter

import definitions
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from published import oeis, oeis_rows
from random_patterns import in_blocks, patterns_of
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.integer_mod import Mod
from sage.structure.element import parent
from support import check_class, p_value, terms_of

from sage_stoimenow import (
    AscentSequences,
    DescentSequences,
    DifferenceAscentSequences,
    FishburnPermutations,
    InversionSequences,
    ModifiedAscentSequences,
    PAscentSequences,
    StoimenowMatchings,
    VincularPattern,
    WeakAscentSequences,
    bijections,
    carried_condition,
    carried_statistic,
)
from sage_stoimenow._enumeration.word_sets import counted

NAMES = "ascents repeated_letters zeros maximal_letters right_to_left_minima descents"
ASC, REP, ZERO, MAX, RMIN, DES = (f"number_of_{name}" for name in NAMES.split())
GROWN = [AscentSequences, WeakAscentSequences, DescentSequences, InversionSequences]
GROWN += [partial(PAscentSequences, p=2), partial(DifferenceAscentSequences, d=2)]
CLASSICAL = patterns_of(AscentSequences, least=3)
PATTERNS = st.lists(CLASSICAL | CLASSICAL.flatmap(in_blocks).map(VincularPattern), max_size=2)


def by_visits(elements, *functions):
    return Counter(tuple(f(x) for f in functions) for x in elements)


def defined(name):
    if name == "is_restricted_growth_function":
        return lambda x: all(v <= max(x[:k], default=-1) + 1 for k, v in enumerate(x))
    return lambda x: definitions.WORD_STATISTICS[name](tuple(x))


@carried_statistic(start=(0, 0), value=lambda memory: memory[1])
def last_zero(memory, letter):
    position, found = memory
    return position + 1, position + 1 if letter == 0 else found


@carried_condition(start=(1, False))
def alternates(memory, letter):
    last, must_rise = memory
    if letter != last and (letter > last) == must_rise:
        return letter, not must_rise


@carried_condition(start=(0, True))
def alternates_in_runs(memory, letter):
    last, must_rise = memory
    if letter == last:
        return memory
    return (letter, not must_rise) if (letter > last) == must_rise else None


def add(memory, letter):
    return memory + letter


@settings(max_examples=120)
@given(
    st.sampled_from(GROWN),
    PATTERNS,
    st.lists(
        st.sampled_from([ASC, REP, ZERO, MAX, RMIN, DES, "last_letter"]), min_size=1, max_size=4
    ),
)
def test_euler_stirling_statistics_in_random_classes(family, patterns, names):
    F = family(6, avoiding=patterns)
    assert F._carried_terms(names) is not None
    assert terms_of(F.distribution(*names)) == by_visits(F, *map(defined, names))


@settings(max_examples=60)
@given(
    st.sampled_from(GROWN),
    PATTERNS,
    st.dictionaries(st.sampled_from([REP, MAX, RMIN]), st.integers(1, 3), min_size=1),
)
def test_the_same_as_conditions(family, patterns, values):
    whole = family(5, avoiding=patterns)
    wanted = [x for x in whole if all(defined(name)(x) == v for name, v in values.items())]
    check_class(whole.subset(**values), wanted, whole)
    assert terms_of(whole.subset(**values).distribution(RMIN)) == by_visits(wanted, defined(RMIN))


@settings(max_examples=40)
@given(st.sampled_from([AscentSequences, InversionSequences]), PATTERNS)
def test_restricted_growth_under_patterns(family, patterns):
    F, name = family(7, avoiding=patterns), "is_restricted_growth_function"
    assert terms_of(F.distribution(name, REP)) == by_visits(F, defined(name), defined(REP))
    assert F.subset(**{name: False}).list() == [x for x in F if not defined(name)(x)]


@pytest.mark.parametrize(
    "source",
    [
        FishburnPermutations(7, avoiding="2143"),
        FishburnPermutations(7, avoiding="321"),
        ModifiedAscentSequences(7, avoiding="201"),
        StoimenowMatchings(7, avoiding="abba"),
    ],
    ids=str,
)
def test_images_whose_patterns_lie_in_another_family(source):
    F = bijections.between(source._whole(7), AscentSequences(7)).image(source)
    for name in REP, MAX, RMIN, "is_restricted_growth_function":
        assert terms_of(F.distribution(name)) == by_visits(F, defined(name))
    assert terms_of(F.distribution(last_zero)) == by_visits(F, last_zero)
    assert F.filter(alternates_in_runs).list() == list(filter(alternates_in_runs, F))


def test_modified_sequences_keep_their_own_letters():
    F = ModifiedAscentSequences(7)
    assert terms_of(F.distribution(REP, MAX, RMIN)) == by_visits(F, *map(defined, [REP, MAX, RMIN]))


def test_both_euler_stirling_theorems():
    joint = AscentSequences(11).distribution
    assert joint(ASC, REP, ZERO, MAX) == joint(REP, ASC, RMIN, ZERO) == joint(REP, ASC, MAX, ZERO)
    assert AscentSequences(30).distribution(RMIN) == AscentSequences(30).distribution(ZERO)


def test_more_statistics_than_one_tally_holds():
    F, names = AscentSequences(25, avoiding="012"), [ASC, ZERO, DES, REP, RMIN]
    joint = F.distribution(*names)
    for k, name in enumerate(names):
        marginal = Counter()
        for values, count in terms_of(joint).items():
            marginal[values[k],] += count
        assert marginal == terms_of(F.distribution(name))


def test_the_cheaper_route_is_taken(monkeypatch):
    monkeypatch.setattr(counted, "_FEW_MEMORIES", 10)
    whole_prefix = carried_statistic((), len)(lambda memory, letter: (*memory, letter))
    assert AscentSequences(7)._carried_terms([whole_prefix]) is None
    assert AscentSequences(7).distribution(whole_prefix).list() == [0] * 7 + [1014]
    assert AscentSequences(13)._carried_terms([last_zero]) is not None


def random_rule(seed, decorator, refusals):
    rng = random.Random(seed)
    table = [
        [None if rng.random() < refusals else rng.randrange(4) for _ in range(9)] for _ in range(4)
    ]
    at_end = [rng.randrange(3) for _ in range(4)]
    return (
        decorator(0, at_end.__getitem__)(lambda memory, letter: table[memory][letter]),
        table,
        at_end,
    )


def run(table, at_end, x):
    state = 0
    for letter in x:
        if (state := table[state][letter]) is None:
            return 0
    return at_end[state]


@settings(max_examples=60)
@given(
    st.sampled_from(GROWN),
    PATTERNS,
    st.integers(0, 10**6),
    st.sampled_from([{}, {"primitive": True}, {ZERO: 2}]),
)
def test_random_rules(family, patterns, seed, keywords):
    condition, *allowed = random_rule(seed, carried_condition, 0.1)
    statistic, *measured = random_rule(seed + 1, carried_statistic, 0)
    C = family(avoiding=patterns, **keywords)
    members = [[x for x in C.subset(n) if run(*allowed, x)] for n in range(6)]
    F = C.filter(condition).subset(5)
    assert not F._language.is_filtered and C.filter(condition).counts(5) == list(map(len, members))
    check_class(F, members[5], C.subset(5))
    wanted = by_visits(members[5], partial(run, *measured), defined(ASC))
    assert terms_of(F.distribution(statistic, ASC)) == wanted
    assert C.subset(5).distribution(condition)[1] == len(members[5])


def test_published_counts_by_small_rules():
    for n, row in oeis_rows("A218579").items():
        assert AscentSequences(n).distribution(last_zero).list() == [0, *row]
    for rule, name in (alternates, "A099960"), (alternates_in_runs, "A294281"):
        published = list(oeis(name).values())
        assert AscentSequences().filter(rule).counts(len(published) - 1) == published


def test_samples_are_uniform_and_seeded():
    F = AscentSequences(8).filter(alternates)
    set_random_seed(0)
    assert p_value([F.random_element() for _ in range(1000)], dict.fromkeys(F, 1)) > 1e-3
    for F in AscentSequences(40).filter(alternates), AscentSequences(40, **{RMIN: 4}):
        samples = []
        for _ in range(2):
            set_random_seed(1)
            samples.append(F.random_element())
        assert samples[0] == samples[1] in F.subset(40) and F(list(samples[0])) == samples[0]


def test_conditions_on_sets_of_letters_reach_past_the_engine():
    assert AscentSequences(600, **{REP: 598}).first() == [0] * 599 + [1]


def test_a_filter_keeps_the_rule_as_it_was():
    bound = [1]
    small = carried_condition(0)(lambda memory, letter: 0 if letter <= bound[0] else None)
    before = AscentSequences(6).filter(small)
    bound[0] = 0
    assert (before.cardinality(), AscentSequences(6).filter(small).cardinality()) == (32, 1)
    assert [0, 1, 1, 1, 1, 1] in before and not small([0, 1])


def test_rules_are_stored_and_sent_to_workers():
    F = AscentSequences(7).filter(alternates)
    assert pickle.loads(pickle.dumps(F)).list() == F.list()
    assert pickle.loads(pickle.dumps(carried_statistic(0)(add)))([0, 1, 2]) == 3
    with ProcessPoolExecutor(1) as pool:
        assert F.map_reduce(last_zero, executor=pool, pieces=2) == sum(map(last_zero, F))


def forgetful(memory, letter):
    memory += letter


@pytest.mark.parametrize(
    "make, message",
    [
        (lambda: carried_statistic([])(add), "hashable.*the start is"),
        (
            lambda: carried_statistic(0)(lambda m, k: [k]),
            "hashable.*on the memory 0 and the letter 0",
        ),
        (lambda: carried_statistic(0)(lambda m, k: m - k), "must be at least 0, not -"),
        (lambda: carried_statistic(0)(lambda m, k: m + k / 2), "must be an integer"),
        (lambda: carried_statistic(0)(lambda m, k: (k, k)), r"without value=\.\.\."),
        (lambda: carried_statistic(0, lambda m: None)(add), "the value of add on the last memory"),
        (lambda: carried_statistic(0, lambda m: 10**9)(add), "value of a statistic is limited"),
        (lambda: carried_statistic(0, 3), "value must be a function"),
        (lambda: carried_statistic(0)(forgetful), "is a return missing"),
        (lambda: carried_condition(0)(forgetful), "is a return missing"),
        (
            lambda: carried_statistic(0)(lambda m, k: None if k else 0),
            "returned None on the memory",
        ),
        (lambda: carried_condition(0)(lambda m, k: k < 2 and m), "return None to refuse"),
        (lambda: carried_condition(0, lambda m: None)(add), "must return a truth value"),
        (lambda: carried_statistic(add), "the first memory is missing"),
        (lambda: carried_statistic(0)(lambda m, k: next(iter([]))), "raised StopIteration"),
    ],
)
def test_faulty_rules(make, message):
    with pytest.raises((TypeError, ValueError, RuntimeError), match=message):
        AscentSequences(5).distribution(make())


def test_an_error_in_a_step_says_where():
    with pytest.raises(ZeroDivisionError) as caught:
        AscentSequences(5).distribution(carried_statistic(0)(lambda m, k: m + 6 // (k - 2) ** 2))
    assert "and the letter 2" in caught.value.__notes__[0]


@pytest.mark.parametrize(
    "family", [StoimenowMatchings, FishburnPermutations, ModifiedAscentSequences]
)
def test_other_families_are_shown_the_way_through_an_image(family):
    for work in partial(family(4).filter, alternates), partial(alternates, family(4).first()):
        with pytest.raises(TypeError, match=rf"f\.image.*between.*{family.__name__}"):
            work()
    with pytest.raises(TypeError, match=r"\(~f\)\.image\(F\)"):
        family(4).distribution(last_zero)
    f = bijections.between(AscentSequences(), family())
    assert f.image(AscentSequences().filter(alternates)).counts(20)[20] == oeis("A099960")[20]
    assert (~f).image(family(20)).distribution(last_zero)[20] == oeis("A022493")[19]


def test_memories_that_never_merge_are_refused_early():
    calls = []

    class Counted(tuple):
        def __add__(self, more):
            calls.append(more)
            return Counted((*self, *more))

    whole_prefix = carried_statistic(Counted(), len)(lambda memory, letter: memory + (letter,))
    with pytest.raises(ValueError, match="hardly ever merge"):
        AscentSequences(40).distribution(whole_prefix)
    assert 0 < len(calls) < 20_000


@dataclass(frozen=True, slots=True)
class Frozen:
    value: object


class Own:
    def __init__(self, value):
        self.value = value

    def __eq__(self, other):
        return self.value == other.value

    def __hash__(self):
        return hash(self.value)


@pytest.mark.parametrize(
    "pack, unpack",
    [
        (lambda v: v, lambda v: v),
        (lambda v: ((), (v,)), lambda box: box[1][0]),
        (lambda v: frozenset([v]), min),
        (lambda v: frozenset([(v,)]), lambda box: min(box)[0]),
        (Frozen, attrgetter("value")),
        (Own, attrgetter("value")),
    ],
)
@pytest.mark.parametrize(
    "unset, zero", [(False, 0), (0.0, 0), (-0.0, 0.0), (Mod(0, 2), Mod(0, 4))], ids=repr
)
def test_memories_that_are_equal_but_not_alike_stay_apart(pack, unpack, unset, zero):
    def has_fallen(memory):
        found = unpack(memory[1])
        return (repr(found), parent(found)) == (repr(zero), parent(zero))

    @carried_condition(start=(0, pack(unset)), accept=has_fallen)
    def falls(memory, letter):
        return letter, pack(zero) if letter < memory[0] else memory[1]

    # These are the words of zeros and ones that start with 0 and are not increasing.
    C, wanted = AscentSequences(avoiding="012").filter(falls), [0, 0, 0, 1, 4, 11, 26, 57]
    assert C.counts(7) == C.guess().counts(7) == wanted and C.guess().is_proved()
