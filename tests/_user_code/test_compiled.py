"""Statistics on blocks, compiled or not: every route gives what the definition gives."""

import multiprocessing
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import definitions
import numpy as np
import pytest
from sage.misc.persist import dumps, loads
from sage.rings.integer import Integer
from support import FAMILIES, python, terms_of

from sage_stoimenow import (
    AscentSequence,
    AscentSequences,
    FishburnMatrices,
    FishburnPermutations,
    IntervalOrders,
    StoimenowMatchings,
    WeakAscentSequences,
    compiled,
)
from sage_stoimenow._bijections.conversions import Layout
from sage_stoimenow._properties.kernels import zeros
from sage_stoimenow._user_code.compiler import decoders, numba_support
from sage_stoimenow._user_code.runs import columns

needs_numba = pytest.mark.skipif(not numba_support.has_numba(), reason="needs Numba")
pytestmark = pytest.mark.filterwarnings("ignore:.*Numba", "ignore:cannot compile")


@pytest.fixture(params=["without", pytest.param("with", marks=needs_numba)])
def numba(request, monkeypatch):
    monkeypatch.setattr(numba_support, "has_numba", lambda: request.param == "with")
    monkeypatch.setattr(columns, "WORTH_COMPILING", 0)


@compiled
def peaks(x):
    total = 0
    for i in range(1, len(x) - 1):
        total += x[i - 1] < x[i] > x[i + 1]
    return total


def peaks_of(x):
    return sum(a < b > c for a, b, c in zip(x, x[1:], x[2:]))


def some_words():
    yield from (np.array(definitions.ascent_sequences(n), np.int8) for n in (1, 2, 7))
    for n in 30, 100:
        A = AscentSequences(n)
        yield np.array([A[k * (A.cardinality() - 1) // 7] for k in range(8)], np.int8)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.long
def test_every_statistic_on_blocks(numba, family):
    names = list(family().statistics())
    for block in some_words():
        elements = [family.Element(AscentSequence(row)) for row in block]
        assert family.Element._layout.rows(block).tolist() == [list(e._row()) for e in elements]
        for name, values in zip(names, columns.Columns(family.Element, names, 0)(block)):
            assert values.tolist() == [getattr(e, name)() for e in elements], name


@needs_numba
def test_unrolled_loops(monkeypatch):
    monkeypatch.setattr("sage_stoimenow._user_code.compiler.loops.WORTH_UNROLLING", 0)
    monkeypatch.setattr(columns, "WORTH_COMPILING", 0)
    A = AscentSequences(7)
    (rows,) = A.arrays()
    users, kernels = peaks._on_rows().args[0], numba_support._loop(zeros)
    for loop, definition in (users, peaks_of), (kernels, lambda x: x.count(0)):
        before = loop.rows_unrolled
        assert loop(rows).tolist() == list(map(definition, A))
        assert loop.rows_unrolled == before + 1014
    with pytest.raises(IndexError):
        A.map_reduce(compiled(lambda x: x[x[-1] + 1]))


@needs_numba
@pytest.mark.parametrize("layout", Layout)
def test_compiled_layouts(layout):
    for block in *some_words(), next(AscentSequences(9).arrays()):
        assert np.array_equal(decoders.rows(layout, block), layout.rows(block))


def test_the_layouts_of_arrays():
    x = AscentSequence("010")
    rows = [np.concatenate(list(F(3).arrays()))[x.rank()].tolist() for F in FAMILIES]
    ends = [0, 0, 1, 0, 1, 1]
    assert rows == [[3, 5, 1, 6, 2, 4], [0, 1, 0], ends, [3, 1, 2], ends, [0, 1, 0]]
    assert [next(F(0).arrays()).shape for F in FAMILIES] == [(1, 0)] * 6


@pytest.mark.parametrize(
    "family",
    [
        AscentSequences(0),
        AscentSequences(5),
        WeakAscentSequences(7, avoiding="101", primitive=True),
        FishburnPermutations(7, avoiding="1-23"),
        StoimenowMatchings(6, avoiding="4321"),
        FishburnMatrices(6, last_column_sum=2),
    ],
    ids=str,
)
def test_a_users_function_everywhere(numba, family):
    elements = family.list()
    wanted = [peaks_of(e._row()) for e in elements]
    assert terms_of(family.distribution(peaks)) == Counter((v,) for v in wanted)
    assert family.distribution(peaks, "is_primitive") == family.distribution(
        peaks, lambda e: e.is_primitive()
    )
    assert family.map_reduce(peaks) == sum(wanted) and family.map_reduce(peaks, max) == max(wanted)
    assert family.map_reduce(peaks, lambda a, b: b, pieces=3) == wanted[-1]
    failures = [e for e, v in zip(elements, wanted) if v >= 2]
    few = compiled(lambda x: peaks(x) < 2)
    assert family.find_counterexample(few) == next(iter(failures), None)
    assert family.filter(few).list() == [e for e, v in zip(elements, wanted) if v < 2]


def test_variables_are_read_afresh_for_each_run(numba):
    bound, table = Integer(1), [Integer(5), 7, 9]
    function = compiled(lambda x: table[x[-1]] * (sum(x) > bound))
    assert AscentSequences(3).map_reduce(function) == 7 + 9
    bound = Integer(2)
    assert AscentSequences(3).map_reduce(function) == 9


def test_large_sums_are_exact(numba):
    assert AscentSequences(6).map_reduce(compiled(lambda x: -(2**62) - 1), pieces=1) == -217 * (
        2**62 + 1
    )


def test_nothing_changes_in_silence(numba):
    A = AscentSequences(6)
    with pytest.raises(TypeError, match=r"at line \d+ \(.*x\[0\] / 2.*use //"):
        compiled(lambda x: x[0] / 2)
    with pytest.raises(IndexError):
        A.map_reduce(compiled(lambda x: x[x[-1] + 1]))
    with pytest.raises(ZeroDivisionError):
        A.map_reduce(compiled(lambda x: 1 // x[-1]))
    with pytest.raises(TypeError, match="integer or a truth value"):
        A.map_reduce(compiled(lambda x: 0.5 * x[-1]))
    with pytest.raises(ValueError, match=r"on \[0, 0, 0, 0, 0, 1\] must be at least 0"):
        A.distribution(compiled(lambda x: -x[-1]))
    with pytest.raises(ArithmeticError, match="64 bits"):
        A.map_reduce(compiled(lambda x: (x[-1] + 3) ** 50))
    assert A.map_reduce(compiled(lambda x: (x * 100).sum())) == 100 * A.map_reduce(sum)


@pytest.mark.long
def test_functions_in_sage_syntax_reach_workers():
    session = """
from sage_prompt import *
from sage.repl.preparse import preparse, preparse_file
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
code = "k = 2\\n@compiled\\ndef f(x, shift=1):\\n    return sum(x[1:]) + x[-1]^k + shift\\n"
for typed in preparse(code), preparse_file(code):
    exec(typed)
    print(AscentSequences(6).map_reduce(f))
with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
    print(AscentSequences(6).filter(f).map_reduce(f, executor=pool, pieces=2))
"""
    wanted = sum(sum(x) + x[-1] ** 2 + 1 for x in definitions.ascent_sequences(6))
    assert python(session).split() == [str(wanted)] * 3


def test_pickles_and_pools():
    assert loads(dumps(peaks)) is peaks
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("fork")) as pool:
        A = AscentSequences(7)
        assert A.distribution(peaks, executor=pool) == A.distribution(peaks_of)


def test_a_long_run_mentions_the_extra_once(monkeypatch):
    monkeypatch.setattr(numba_support, "is_numba_installed", lambda: False)
    monkeypatch.setattr(columns, "LONG_RUN", 100)
    numba_support.mention_numba.cache_clear()
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        counts = [len(seen) for n in (5, 6, 7) if IntervalOrders(n).distribution("height")]
    assert counts == [0, 1, 1] and "numba" in str(seen[0].message)


@needs_numba
@pytest.mark.parametrize(
    "damage",
    [
        "os.environ['NUMBA_DISABLE_JIT'] = '1'",
        "import numba; numba.__version__ = '0.58.1'",
        "import numba.core.ir_utils as module; del module.fixup_var_define_in_scope",
        "import numba.core.dispatcher as module; module.Dispatcher.compile = None",
        "import numba.core.compiler as module; module.CompilerBase.compile_extra = None",
    ],
)
@pytest.mark.long
def test_a_broken_numba_gives_one_warning_and_the_right_answer(damage):
    session = f"""
import os, warnings
{damage}
from sage_stoimenow import *
from sage_stoimenow._user_code.runs import columns
columns.WORTH_COMPILING = columns.LONG_RUN = 0
with warnings.catch_warnings(record=True) as seen:
    warnings.simplefilter("always")
    print(*map(IntervalOrders(5).map_reduce, [compiled(lambda x: x[0] + 1), "height"]))
print(*(str(warning.message)[:20] for warning in seen))
"""
    heights = sum(x.to_poset().height() for x in IntervalOrders(5))
    assert python(session).splitlines() == [f"53 {heights}", "Numba cannot be used"]


@needs_numba
def test_a_kernel_that_does_not_compile_gives_one_warning(monkeypatch):
    monkeypatch.setattr(numba_support, "_failures", [])
    monkeypatch.setattr(numba_support, "_loop", None)
    monkeypatch.setattr(columns, "WORTH_COMPILING", 0)
    with pytest.warns(UserWarning, match="Numba cannot be used") as seen:
        assert AscentSequences(7).map_reduce("number_of_zeros") == sum(
            x.count(0) for x in definitions.ascent_sequences(7)
        )
    assert len(seen) == 1


@needs_numba
def test_a_loop_that_does_not_compile_gives_one_warning(monkeypatch):
    function = compiled(lambda x: x[-1] + 17)
    monkeypatch.setattr("sage_stoimenow._user_code.compiler.loops.typeof", None)
    with pytest.warns(UserWarning, match="Numba failed") as seen:
        assert AscentSequences(3).map_reduce(function) == 5 * 17 + 4
    assert len(seen) == 1


@pytest.mark.parametrize("n", [1, 5, 9, pytest.param(11, marks=needs_numba)])
def test_the_euler_stirling_theorems(n):
    asc, rep, zero = "number_of_ascents", "number_of_repeated_letters", "number_of_zeros"
    most, rmin = "number_of_maximal_letters", "number_of_right_to_left_minima"
    joint = AscentSequences(n).distribution
    assert joint(asc, rep, zero, most) == joint(rep, asc, rmin, zero) == joint(rep, asc, most, zero)


def test_summands_by_renewal_and_by_the_engine():
    for conditions in {}, {"primitive": True}, {"self_modified": True}:
        A = AscentSequences(12, **conditions)
        both = A.distribution("number_of_summands", "number_of_zeros")
        assert (
            both(both.parent().gen(0), 1).univariate_polynomial().list()
            == A.distribution("number_of_summands").list()
        )
    p = IntervalOrders(40).distribution("number_of_ordinal_summands")
    assert p[1] == IntervalOrders(40, number_of_ordinal_summands=1).cardinality()


def test_identify():
    def minimal_of_dual(p):
        return len(p.to_poset().maximal_elements()) + 2

    found = FishburnPermutations(6).identify(minimal_of_dual)
    assert found["size"] == 6 and found["equal"][0] == "x.number_of_saliances() + 2"
    assert "AscentSequence(IntervalOrder(x).dual()).number_of_zeros() + 2" in found["equal"]
    assert "x.number_of_descents()" not in str(found)
    elements = FishburnPermutations(6).list()
    names = {F.Element.__name__: F.Element for F in FAMILIES}
    wanted = list(map(minimal_of_dual, elements))
    for kind in "equal", "equidistributed":
        for code in found[kind]:
            values = [eval(code, {**names, "x": x}) for x in elements]
            assert (values == wanted) == (kind == "equal") and sorted(values) == sorted(wanted)
    assert "AscentSequence(x).number_of_zeros() + 2" in found["equidistributed"]
    assert WeakAscentSequences(5).identify(sum) == {"size": 5, "equal": [], "equidistributed": []}
    vast = AscentSequences(4).identify(lambda x: 10**30 + x.count(0))
    assert vast["equal"][0] == f"x.number_of_zeros() + {10**30}"
    with pytest.raises(ValueError, match="limited"):
        AscentSequences(12).identify(sum)
