"""``map_reduce`` and ``find_counterexample``, here and on executors."""

import multiprocessing
import os
import random
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import definitions
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.misc.randstate import set_random_seed
from support import FAMILIES, python

from sage_stoimenow import AscentSequences, FishburnPermutations, StoimenowMatchings, compiled
from sage_stoimenow._enumeration.word_sets.word_set import Span


@pytest.fixture(scope="module", params=["here", "threads", "processes", "dask", "dask executor"])
def executor(request):
    if request.param == "here":
        yield None
    elif request.param == "threads":
        with ThreadPoolExecutor(2) as pool:
            yield pool
    elif request.param == "processes":
        with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as pool:
            yield pool
    else:
        with dask_client() as client:
            yield client if request.param == "dask" else client.get_executor()


def dask_client():
    distributed = pytest.importorskip("distributed")
    return distributed.Client(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )


@given(st.sampled_from(FAMILIES), st.integers(0, 6), st.integers(1, 300))
def test_any_split_visits_each_element_once_in_order(family, n, pieces):
    found = family(n).map_reduce(lambda e: [e], reduce_init=["start"], pieces=pieces)
    assert found == ["start", *family(n)]


def test_pieces_are_balanced():
    words = AscentSequences(8)._word_set()
    starts = words.boundaries(7)
    sizes = [len(list(words.words(Span(a, b)))) for a, b in zip(starts, [*starts[1:], None])]
    assert sum(sizes) == 5335 and max(sizes) - min(sizes) <= 1


@pytest.mark.long
def test_results_do_not_depend_on_the_executor(executor):
    for family in StoimenowMatchings(6), FishburnPermutations(7, avoiding="321"):
        assert family.map_reduce(lambda e: [e], executor=executor, pieces=5) == family.list()
    A = AscentSequences(7)
    assert A.map_reduce(executor=executor) == 1014
    assert A.distribution(max, executor=executor) == A.distribution(max)

    def inexact(x):
        return 0.1 * int(sum(x))

    assert A.map_reduce(inexact, executor=executor) == A.map_reduce(inexact)
    first = next(x for x in definitions.ascent_sequences(7) if sum(x) > 15)
    assert tuple(A.find_counterexample(lambda x: sum(x) <= 15, executor=executor)) == first
    total = compiled(lambda x: x.sum())
    assert A.distribution(total, executor=executor) == A.distribution(sum)
    assert A.find_counterexample(lambda x: x[0] == 0, executor=executor) is None


@pytest.mark.long
def test_workers_can_use_sage(executor):
    M = StoimenowMatchings(5)
    assert M.map_reduce(lambda m: m.to_poset().height(), executor=executor) == M.map_reduce(
        "height"
    )
    assert M.map_reduce(
        lambda m: m.to_fishburn_matrix().to_matrix().det(), executor=executor
    ) == sum(m.to_fishburn_matrix().to_matrix().det() for m in M)


@pytest.mark.parametrize("raised, seen", [(KeyError, KeyError), (StopIteration, RuntimeError)])
def test_exceptions_are_raised(executor, raised, seen):
    def fragile(x):
        if x == [0, 1, 2, 0, 1]:
            raise raised
        return 1

    A = AscentSequences(5)
    for run in A.map_reduce, A.find_counterexample, A.distribution:
        with pytest.raises(seen):
            run(fragile, executor=executor)


def test_a_dead_process_is_reported():
    with ProcessPoolExecutor(2) as pool, pytest.raises(BrokenProcessPool):
        AscentSequences(5).map_reduce(lambda x: os._exit(1) if x[-1] == 4 else 1, executor=pool)


@pytest.mark.long
def test_a_dead_dask_worker_is_reported():
    dask = pytest.importorskip("dask")
    with dask.config.set({"distributed.scheduler.allowed-failures": 0}), dask_client() as client:
        from distributed import KilledWorker

        with pytest.raises(KilledWorker):
            AscentSequences(5).map_reduce(
                lambda x: os._exit(1) if x[-1] == 4 else 1, executor=client
            )


@pytest.mark.long
def test_functions_typed_at_the_prompt():
    session = """
from sage_prompt import *
from sage.repl.preparse import preparse
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
exec(preparse("def f(x): return 1/2 * binomial(x[-1], 2) * matrix([[2]]).det() + 0.0"))
with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
    print(int(AscentSequences(4).map_reduce(f, executor=pool)))
"""
    wanted = sum(x[-1] * (x[-1] - 1) // 2 for x in definitions.ascent_sequences(4))
    assert python(session) == str(wanted)


def test_edge_cases():
    empty = AscentSequences(3, ascents=7)
    assert empty.map_reduce() == 0 and empty.map_reduce(sum, max, -1) == -1
    with pytest.raises(ValueError, match="reduce_init"):
        empty.map_reduce(sum, max)
    assert AscentSequences(0).find_counterexample(lambda x: False) == []
    for predicate in lambda x: None, lambda x: x.is_primitive:
        with pytest.raises(TypeError, match="truth value"):
            AscentSequences(3).find_counterexample(predicate)
    with pytest.raises(ValueError, match="pieces"):
        AscentSequences(3).map_reduce(pieces=0)
    with pytest.raises(TypeError, match="Executor"):
        AscentSequences(3).map_reduce(executor=2)


@pytest.mark.parametrize(
    "predicate",
    [
        lambda x: (v > 5 for v in x),
        lambda x: [v > 5 for v in x],
        lambda x: {v > 5 for v in x},
        lambda x: map(bool, x),
        lambda x: (max(x) > 5, "too small"),
        lambda x: object(),
    ],
)
def test_a_forgotten_all_confirms_nothing(predicate):
    with pytest.raises(TypeError, match="truth value"):
        AscentSequences(4).find_counterexample(predicate)


def test_numbers_and_lists_still_have_their_truth_values():
    assert StoimenowMatchings(2).find_counterexample("crossings") == StoimenowMatchings(2).last()
    assert AscentSequences(3).find_counterexample("last_letter") == [0, 0, 0]


def test_workers_draw_independent_samples_from_the_seed():

    def draw(x):
        sample = tuple(AscentSequences(30).random_element())
        return [sample, random.random(), np.random.random()]

    def run(seed, workers, start):
        set_random_seed(seed)
        with ProcessPoolExecutor(workers, multiprocessing.get_context(start)) as pool:
            return [v for _ in range(2) for v in AscentSequences(4).map_reduce(draw, executor=pool)]

    samples = run(1, 2, "fork")
    assert len(set(samples)) == 2 * 15 * 3
    assert samples == run(1, 1, "spawn") and not set(samples) & set(run(2, 2, "fork"))


def test_pieces_are_cancelled_after_a_counterexample():
    class FirstOnly:
        futures = []

        def submit(self, job, *arguments):
            self.futures.append(Future())
            if len(self.futures) == 1:
                self.futures[0].set_result(job(*arguments))
            return self.futures[-1]

    executor = FirstOnly()
    assert AscentSequences(4).find_counterexample(any, executor=executor, pieces=5) == [0] * 4
    assert [future.cancelled() for future in executor.futures] == [False] + [True] * 4
