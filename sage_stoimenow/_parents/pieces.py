"""Run one task on each piece of a finite family, here or on an executor."""

import pickle
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import closing
from functools import cached_property
from itertools import repeat
from typing import Any

from .._enumeration.searching import SearchedTree
from .._input import reading
from .._support import limits
from .._support.progress import track
from .._support.types import Word

Task = Callable[[Iterator[Any]], Any]


def call(function: Callable[[Any], Any], element: Any) -> Any:
    """Return ``function(element)``; an exception learns which element it came from."""
    try:
        return function(element)
    except StopIteration as error:  # left alone it would end some loop early, in silence
        raise RuntimeError(f"the function raised StopIteration on {element}") from error
    except Exception as error:
        if hasattr(error, "add_note"):
            error.add_note(f"raised on the element {element}")
        raise


class _Job:
    """A task for a family, which travels by value if ``cloudpickle`` is installed."""

    def __init__(self, family: Any, task: Task) -> None:
        self.family, self.task = family, task

    def elements(self, start: Word, stop: Word | None) -> Iterator[Any]:
        return self.family._make_all(self.family._contents(start, stop))

    def __call__(self, start: Word, stop: Word | None) -> Any:
        return self.task(self.elements(start, stop))

    @cached_property
    def payload(self) -> bytes:
        try:
            from cloudpickle import dumps
        except ImportError:
            try:
                return pickle.dumps((self.family, self.task))
            except (pickle.PicklingError, AttributeError) as error:
                raise TypeError(
                    f"cannot send the function to a worker ({error}); install cloudpickle, "
                    "or define the function in a module"
                ) from error
        return dumps((self.family, self.task))

    def __reduce__(self) -> tuple[Any, ...]:
        return _load, (self.payload,)


def _load(payload: bytes) -> _Job:
    """Rebuild a job. Finding this function imports Sage before anything in it needs Sage."""
    return _Job(*pickle.loads(payload))


def results(family: Any, task: Task, executor: Any, pieces: Any) -> Generator[Any, None, None]:
    """Yield the result of ``task`` for each piece in order; closing cancels the rest."""
    pieces = reading.integer(pieces, "the number of pieces")
    if pieces < 1:
        raise ValueError(f"the number of pieces must be at least 1, not {pieces}")
    limits.PIECES.check(pieces)
    if hasattr(executor, "get_executor"):  # a Dask client
        executor = executor.get_executor(pure=False)
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"expected a concurrent.futures.Executor, not {reading.show(executor)}")
    tree = family._tree()
    if not isinstance(tree, SearchedTree):  # which has a limit of its own
        family._check_cardinality(limits.EXHAUST)
    starts = tree.boundaries(pieces)
    ranges = list(zip(starts, [*starts[1:], None]))
    job = _Job(family, task)
    if executor is None:
        with closing(track(repeat(None), "elements visited", family._count)) as ticks:
            for start, stop in ranges:
                yield task(element for element, _ in zip(job.elements(start, stop), ticks))
        return
    if isinstance(executor, ProcessPoolExecutor):
        pickle.dumps(job)  # fail here: a failure in the pool's own thread can hang its shutdown
    futures = []
    try:
        for start, stop in ranges:
            futures.append(executor.submit(job, start, stop))
        for future in track(futures, "pieces done", len(futures)):
            yield future.result()
    except BrokenExecutor:
        futures.clear()  # the pool is failing them all, and cancelling would race with that
        raise
    finally:
        for future in futures:
            future.cancel()
