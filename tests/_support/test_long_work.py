"""Progress lines, limits on time and memory, and tables that survive an interruption."""

import gc
import io
import itertools
import pickle
import random
import re
import sys
import traceback
import weakref
from contextlib import nullcontext
from types import SimpleNamespace

import pytest
from sage.rings.integer import Integer
from support import python

from sage_stoimenow import (
    AscentSequences,
    FishburnPermutations,
    IntervalOrders,
    InversionSequences,
    ModifiedAscentSequences,
    PAscentSequences,
    StoimenowMatchings,
    insist,
)
from sage_stoimenow._enumeration.proving.prover import Goal
from sage_stoimenow._enumeration.recurrences import fishburn_numbers, sampling
from sage_stoimenow._properties import containment
from sage_stoimenow._support import limits, notices, ram

ENGINE = "_enumeration", "_properties"


def interrupted(work, line):
    """Raise KeyboardInterrupt at the given line of the algorithms; return whether it got there."""
    left = line

    def tracer(frame, event, argument):
        nonlocal left
        if not any(job in frame.f_code.co_filename for job in ENGINE):
            return None
        left -= event == "line"
        if left == 0:
            raise KeyboardInterrupt
        return tracer

    sys.settrace(tracer)
    try:
        work()
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(None)
    return False


def by_rule(C, n):
    C._language.prover.prove(Goal.RULE)
    return C._language.prover.counts(n)


WORK = {
    "counting": lambda: fishburn_numbers.fishburn(30),
    "preparing to sample": lambda: sampling.sample(20, random.Random(0)),
    "preparing ranks": lambda: AscentSequences(15).unrank(10**9),
    "merging prefixes": lambda: AscentSequences(7, avoiding="110")._word_set().unrank(300),
    "counting by the succession rule": lambda: by_rule(AscentSequences(avoiding="021"), 5),
    "steps in solving the rule": lambda: (
        AscentSequences(avoiding="101")._language.prover.prove(Goal.COUNTS).solution
    ),
    "counting permutations": lambda: FishburnPermutations(6, avoiding="1324")._word_set().count(),
    "avoiders found": lambda: StoimenowMatchings(5, avoiding="456123")._word_set().unrank(10),
    "elements tested": lambda: IntervalOrders(4, height=2)._word_set().unrank(3),
    "elements visited": lambda: AscentSequences(4).map_reduce(sum),
}


@pytest.mark.parametrize("name", WORK)
def test_an_interruption_leaves_no_half_filled_cache(forget, name):
    forget()
    wanted = WORK[name]()
    line = 3
    forget()
    while interrupted(WORK[name], line):
        assert WORK[name]() == wanted
        forget()
        line += line // 8 + 1
    assert line > 100


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("name", sorted(WORK.keys() - {"counting permutations"}))
@pytest.mark.parametrize("stream", [Terminal, io.StringIO])
def test_progress_shows_only_on_a_terminal(forget, monkeypatch, name, stream):
    forget()
    monkeypatch.setattr(notices, "QUIET_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", stream())
    WORK[name]()
    shown = sys.stderr.getvalue()
    assert (f"\r{name}: " in shown and shown.endswith(" \r")) if stream is Terminal else not shown


def shown(monkeypatch, work):
    """The progress lines of some work, if each were shown at once."""
    monkeypatch.setattr(notices, "QUIET_SECONDS", 0)
    monkeypatch.setattr(notices, "REFRESH_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", Terminal())
    work()
    return sys.stderr.getvalue()


@pytest.mark.parametrize(
    "work, line",
    [
        (lambda: FishburnPermutations(5).distribution(max), r"visited: 20 of 53, about \d+ s left"),
        (lambda: AscentSequences(9, avoiding="120")._word_set().count(), "prefixes: size 7 of 9"),
        (lambda: AscentSequences(6).filter(lambda x: x[3] == 3).first(), "search of a member: \\d"),
        (lambda: AscentSequences(4).list(), "listed: 3 of 15"),
        (lambda: AscentSequences(avoiding=["000", "012", "1100"]), "search of a proof: \\d"),
        (AscentSequences(avoiding="102").generating_tree, "search of a succession rule: \\d"),
        (lambda: AscentSequences(600, avoiding="101").random_element(), "rule: size 7 of 600"),
        (lambda: InversionSequences(70, avoiding="110").random_element(), "rule: size 7 of 70"),
        (lambda: AscentSequences(4).heat_map(5), "samples drawn: 3 of 5"),
    ],
)
def test_what_the_line_says(forget, monkeypatch, work, line):
    forget()
    assert re.search(line, shown(monkeypatch, work))


def test_searches_that_once_stalled():
    assert AscentSequences(60, number_of_summands=30).first() == [0] * 31 + list(range(1, 30))
    one_of_each = {"number_of_concatenated_blocks": 1, "number_of_initial_openers": 1}
    assert StoimenowMatchings(16, avoiding="abba", **one_of_each).is_empty()
    # Each level is an antichain, so three levels hold at most nine elements here.
    assert IntervalOrders(16, avoiding="1+1+1+1", number_of_levels=3).is_empty()
    assert IntervalOrders(9, avoiding="1+1+1+1", number_of_levels=3).first().width() == 3


def test_a_stalled_search_turns_to_the_counts(monkeypatch):
    monkeypatch.setattr("sage_stoimenow._enumeration.word_sets.merged._STALLED", 512)
    monkeypatch.setattr(limits, "FRUITLESS", limits.FRUITLESS._replace(most=2000))
    assert AscentSequences(40, last_letter=20).first() == [0] * 20 + list(range(1, 21))


def test_every_search_has_a_limit(monkeypatch):
    monkeypatch.setattr(limits, "FRUITLESS", limits.FRUITLESS._replace(most=2000))
    with pytest.raises(ValueError, match="search of a next member is limited"):
        StoimenowMatchings(25, avoiding="abba", reduction_label=20).first()


@pytest.mark.parametrize("method", ["first", "random_element"])
def test_a_search_is_charged_for_the_work_of_a_mesh_pattern(monkeypatch, method):
    """Each word takes over 10,000 choices, so the limit comes after very few words."""
    monkeypatch.setattr(limits, "FRUITLESS", limits.FRUITLESS._replace(most=20_000))
    tested, contain = [], containment._contain

    def counted(columns, shape, spend):
        tested.append(columns.shape[1])
        return contain(columns, shape, spend)

    monkeypatch.setattr(containment, "_contain", counted)
    with pytest.raises(ValueError, match="search of a next member is limited"):
        getattr(FishburnPermutations(150, avoiding="(21, {0}, {0}), (12, {0}, {0})"), method)()
    assert sum(tested) < 100


def test_a_search_is_charged_for_long_words(monkeypatch):
    monkeypatch.setattr(limits, "FRUITLESS", limits.FRUITLESS._replace(most=10_000))
    with pytest.raises(ValueError, match="search of a next member is limited"):
        AscentSequences(5000).filter(lambda x: x[-7]).first()
    assert AscentSequences(400).filter(lambda x: x[-7]).first() == [0] * 393 + [1] + [0] * 6


@pytest.mark.parametrize(
    "work",
    [
        lambda: AscentSequences(avoiding="110").generating_tree(2),
        lambda: AscentSequences(avoiding="0123").generating_function(),
        lambda: AscentSequences(avoiding="021").guess(),
        lambda: AscentSequences(avoiding="001")._language.counts(600),
        lambda: AscentSequences().wilf_classes(["021", "102"], 5, proofs=True),
        lambda: AscentSequences(9).distribution("number_of_repeated_letters"),
        lambda: StoimenowMatchings(6, avoiding="abcabc")._language.count(6),
    ],
)
@pytest.mark.filterwarnings("ignore:a formula fits")
def test_insisting_adds_no_work_to_a_call_that_succeeds(forget, monkeypatch, work):
    """The last two are first refused, and then take another route."""
    monkeypatch.setattr(limits, "WORK", limits.WORK._replace(most=100))
    monkeypatch.setattr("sage_stoimenow._enumeration.proving.race._SHARE", 1e-12)
    results, steps = [], []
    for context in nullcontext(), insist():
        forget()
        clock = itertools.count()
        monkeypatch.setattr(ram, "check", lambda expected=0, clock=clock: next(clock))
        with context:
            results.append(work())
        steps.append(next(clock))
    assert results[0] == results[1] and 0 < steps[1] <= steps[0]


def test_insisting_finds_what_the_usual_search_does_not(forget, monkeypatch):
    monkeypatch.setattr("sage_stoimenow._enumeration.discovery.label_search._MOST_STATES", 1)
    forget()
    C = AscentSequences(avoiding="001")
    with pytest.raises(ValueError, match="no proof"):
        C.generating_function()
    with insist():
        assert str(C.generating_function()) == "(-z + 1)/(-2*z + 1)"


def test_indexing_a_class_keeps_its_tables(forget):
    forget()
    C = AscentSequences(avoiding="201")
    first = sum(C.counts(11))
    assert C[first] == [0] * 12
    words = C.subset(12)._word_set()
    assert C[first + 1] == [0] * 11 + [1] and C.subset(12)._word_set() is words


def test_advice_is_only_what_can_help():
    for context in insist(), nullcontext():
        with context, pytest.raises(ValueError, match=r"counts\(n\)") as error:
            IntervalOrders(height=2, width=2).cardinality()
        assert "insist" not in str(error.value)


@pytest.mark.long
def test_the_size_within_a_minute_follows_the_speed(forget, monkeypatch):
    sizes = []
    for seconds in 1, 60:  # the time that the layers before the refusal are said to have taken
        clock = iter([0, seconds])
        monkeypatch.setattr(
            "sage_stoimenow._enumeration.automata.effort.perf_counter", clock.__next__
        )
        forget()
        with pytest.raises(ValueError, match="a minute reaches") as error:
            AscentSequences(avoiding="110").counts(60)
        sizes.append(int(re.search(r"reaches size (\d+)", str(error.value))[1]))
    # The states of this class multiply by about 1.7 with each size, and 1.7^8 is about 60.
    assert 6 <= sizes[0] - sizes[1] <= 9


def test_ranks_that_would_fill_the_memory_are_refused_before_the_count(forget):
    code = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
from sage_stoimenow import AscentSequences
F = AscentSequences(400, last_letter=3)  # it has no rule
try:
    F.random_element()
except ValueError as error:
    print(error, F._word_set()._census)
"""
    assert re.fullmatch("the memory for this work.*smaller size.* None", python(code))


CAPPED = """
import os, resource, sys
from contextlib import nullcontext
from sage_stoimenow import *
from sage_stoimenow._enumeration.series.equations import Equation
from sage_stoimenow._enumeration.series.holonomic import Solution
A = AscentSequences
even = A(avoiding="012").filter(carried_condition(0, lambda m: m == 0)(lambda m, letter: 1 - m))
wide = Solution(Equation(False, ((-1,), (1, *[-(10**9)] * 64))), (1,))
classes = A(avoiding="012"), even, A(avoiding="101"), A(ascents=2)
formulas = [C.guess() for C in classes] + [InversionSequences().guess()]
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + (int(sys.argv[1]) << 20),) * 2)
for work in sys.argv[2:]:
    for context in nullcontext(), insist():
        try:
            with context:
                print(eval(work))
        except ValueError as error:
            print(str(error).split(",")[0])
"""


@pytest.mark.long
@pytest.mark.skipif(sys.platform != "linux", reason="the memory is watched only there")
def test_no_far_count_kills_python_under_a_cap():
    works = ["classes[0].counts(105000)", "even.counts(10**6)", "classes[2].counts(10**5)"]
    works += ["formulas[4].counts(10**5)", "wide.term(10**7)"]
    assert python(CAPPED, 200, *works).splitlines() == ["the memory for this work"] * 10
    works = ["formulas[3].counts(10**6)", "classes[0].counts(40000)"]
    assert python(CAPPED, 40, *works).splitlines() == ["the memory for this work"] * 4


@pytest.mark.long
@pytest.mark.skipif(sys.platform != "linux", reason="the memory is watched only there")
def test_far_counts_that_fit_under_a_cap_are_found():
    """The first list takes 110 MB. The second grows slowly, though its first counts do not."""
    works = ["classes[0].counts(40000)[-1] == 2**39999", "len(classes[3].counts(500000)) > 0"]
    assert python(CAPPED, 500, *works).splitlines() == ["True"] * 4


@pytest.mark.parametrize("bits", [lambda n: n, lambda n: n * (n % 2), lambda n: n * (n > 900)])
def test_a_list_that_cannot_fit_is_refused_early(monkeypatch, bits):
    monkeypatch.setattr(ram, "_used_and_left", lambda: (1 << 27, 1 << 30))
    monkeypatch.setattr(ram, "gc", SimpleNamespace(collect=int))
    sizes = itertools.count()
    with pytest.raises(ValueError, match="the memory for this work"), ram.Guard():
        ram.collected((Integer(1) << bits(n) for n in sizes), 10**6)
    assert next(sizes) < 20_000


@pytest.mark.parametrize(
    "work",
    [
        lambda: AscentSequences(14, avoiding="110").cardinality(),
        lambda: StoimenowMatchings(9, avoiding="abcabc").random_element(),
        lambda: AscentSequences(41, primitive=True).unrank(5),
        lambda: AscentSequences(9).list(),
        lambda: AscentSequences(9).distribution(sum),
        lambda: AscentSequences(9).map_reduce(lambda x: [x], pieces=1),
        lambda: AscentSequences(9).filter(any).cardinality(),
    ],
)
def test_a_shortage_of_memory_is_a_refusal(forget, monkeypatch, work):
    forget()
    used = itertools.count(0, 1 << 28)
    monkeypatch.setattr(ram, "_used_and_left", lambda: (next(used), 1 << 20))
    monkeypatch.setattr(ram, "_SECONDS_BETWEEN_CHECKS", 0)
    monkeypatch.setattr(ram, "_next_check", 0)
    monkeypatch.setattr(ram, "gc", SimpleNamespace(collect=int))
    with pytest.raises(ValueError, match="the memory for this work"):
        work()
    with insist():
        work()


def test_small_work_goes_on_beside_the_users_own_large_data(forget, monkeypatch):
    forget()
    monkeypatch.setattr(ram, "_used_and_left", lambda: (20 << 30, 1 << 27))
    monkeypatch.setattr(ram, "_next_check", 0)
    assert AscentSequences(9, avoiding="101").cardinality() == 4862


def test_memory_is_given_back_although_the_error_is_kept(forget, monkeypatch):
    def fail(*arguments):
        raise MemoryError

    F = AscentSequences(12, avoiding="0110")
    words = weakref.ref(F._word_set())
    monkeypatch.setattr(
        "sage_stoimenow._enumeration.automata.letter_arrays.LetterArrays._summed", fail
    )
    with pytest.raises(MemoryError) as kept:
        F.random_element()
    gc.collect()
    assert words() is None and kept.value


@pytest.mark.parametrize(
    "groups, files",
    [
        ("0::/", {"memory.max": 900, "memory.stat": "anon 200"}),
        (
            "0::/slurm/job/step",
            {
                "slurm/job/step/memory.max": "max",
                "slurm/job/memory.max": 900,
                "slurm/job/memory.stat": "file 7\nanon 200",
            },
        ),
        (
            "5:cpu:/other\n4:memory:/slurm/job",
            {
                "memory/slurm/job/memory.limit_in_bytes": 900,
                "memory/slurm/job/memory.stat": "rss 1\ntotal_rss 200",
                "memory/memory.limit_in_bytes": 2**63,
                "memory/memory.stat": "total_rss 5000",
            },
        ),
    ],
)
def test_the_limits_of_control_groups(tmp_path, groups, files):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in {"proc/self/cgroup": groups, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert min(ram._left_in_groups(tmp_path)) == 700


def test_work_goes_on_whatever_has_become_of_the_error_stream(monkeypatch):
    closed, gone = io.StringIO(), Terminal()
    closed.close()
    gone.close()
    monkeypatch.setattr(notices, "QUIET_SECONDS", 0)
    for stream in None, SimpleNamespace(write=len), closed, gone:
        monkeypatch.setattr(sys, "stderr", stream)
        assert len(AscentSequences(3).list()) == 5


def test_the_engine_does_not_depend_on_the_limit_on_sizes(forget, monkeypatch):
    monkeypatch.setattr(limits, "MERGED", limits.MERGED._replace(most=1100))
    forget()
    assert AscentSequences(9, avoiding="101")._word_set().count() == 4862
    F = ModifiedAscentSequences(7, avoiding="201")
    assert F._word_set().count() == sum(x.avoids("201") for x in ModifiedAscentSequences(7))
    # After the 0 come two different letters from 1 to p, or such a letter and then p + 1.
    assert PAscentSequences(3, p=1090, avoiding="00")._word_set().count() == 1090 * 1090
    forget()


def test_a_refusal_is_a_plain_value_error_to_the_user():
    with pytest.raises(limits.Refusal) as caught:
        AscentSequences(30).list()
    assert traceback.format_exception_only(caught.value)[0].startswith("ValueError: the number")
    stored = pickle.loads(pickle.dumps(caught.value))
    assert type(stored) is ValueError and stored.args == caught.value.args
