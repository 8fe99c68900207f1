"""
Run one task on each piece of a finite family, here or on an executor.

A *piece* is a range of consecutive members, and a *task* a function of one piece.

EXAMPLES::

    sage: from sage_stoimenow._user_code.runs.pieces import results
    sage: list(results(AscentSequences(3), lambda piece: list(piece.elements()), None, 2))
    [[[0, 0, 0], [0, 0, 1]], [[0, 1, 0], [0, 1, 1], [0, 1, 2]]]
"""

import os
import pickle
import random
import warnings
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from functools import cached_property, partial
from traceback import format_exc
from types import SimpleNamespace
from typing import Any, Generic, NamedTuple, TypeVar
from uuid import UUID, uuid4

import numpy as np
from sage.misc.randstate import current_randstate, seed
from sage.structure.parent import Parent

from ..._elements.element import EncodedElement
from ..._enumeration.word_sets import listing
from ..._input import reading
from ..._support import limits
from ..._support.notices import Progress, track
from ..._support.types import Array, Word
from ..capture import snapshot
from ..capture.for_worker import ForCaller, ForWorker

T = TypeVar("T")
BLOCK_ROWS = 1 << 17


_IMPORT = uuid4()


def _process() -> tuple[UUID, int]:
    """Return what tells this process from any other, forked or not, on any machine."""
    return _IMPORT, os.getpid()


@contextmanager
def _seeded(value: int) -> Iterator[None]:
    """Seed the generators of Sage, Python and NumPy, which forked workers would share."""
    python_state, numpy_state = random.getstate(), np.random.get_state()
    random.seed(value + 1)
    np.random.seed(random.getrandbits(32))
    try:
        with seed(value):
            yield
    finally:
        random.setstate(python_state)
        np.random.set_state(numpy_state)


class Piece(NamedTuple):
    """The elements of a family whose words lie from ``start`` to before ``stop``."""

    family: Parent
    start: Word
    stop: Word | None
    progress: Progress | None = None

    def elements(self) -> Iterator[EncodedElement]:
        """Return the elements."""
        found = self.family._elements(self.family._size("this"), self.start, self.stop)
        return self.progress.over(found) if self.progress else found

    def blocks(self) -> Iterator[Array]:
        """Return their words, in blocks."""
        blocks = self.family._word_set().blocks(BLOCK_ROWS, self.start, self.stop)
        found = listing.gathered(blocks, BLOCK_ROWS)
        return self.progress.over(found, len) if self.progress else found

    def element(self, word: Array) -> EncodedElement:
        """Return the element for a row of a block."""
        return self.family._from_sequence(tuple(word.tolist()))


Task = Callable[[Piece], T]


class _Caller(NamedTuple):
    process: tuple[UUID, int]
    insisting: bool


class _Parcel(NamedTuple):
    """A result or an error, pickled so that the caller gets its own classes back in it."""

    data: bytes
    traceback: str | None = None


class _Job(Generic[T]):
    """A task for a family. It travels with the user's functions and classes as they are now."""

    def __init__(self, family: Parent, task: Task[T], received: list[type]) -> None:
        self._family, self._task, self._received = family, task, received

    @cached_property
    def _sent(self) -> ForWorker:
        return snapshot.for_worker((self._family, self._task))

    def __reduce__(self) -> tuple[object, ...]:
        return _load, (self._sent.data(),)

    def _packed(self, result: object) -> bytes:
        pickler = ForCaller(self._received)
        pickler.dump(result)
        return pickler.data()

    def __call__(self, start: Word, stop: Word | None, caller: _Caller, value: int) -> T | _Parcel:
        with ExitStack() as context:
            # A forked worker has inherited whatever was in force when it started.
            context.enter_context(limits.set_insisting(caller.insisting))
            if caller.process != _process():  # threads share the caller's generators
                context.enter_context(_seeded(value))
            try:
                result = self._task(Piece(self._family, start, stop))
            except Exception as error:
                if not self._received:
                    raise
                return _Parcel(self._packed(error), format_exc())
        return _Parcel(self._packed(result)) if self._received else result

    def unpacked(self, result: T | _Parcel) -> T:
        """Return what a piece gave, or raise what it raised."""
        if not isinstance(result, _Parcel):
            return result
        content = snapshot.Unpickler(result.data, self._sent.classes).load()
        if result.traceback:
            raise content from RuntimeError(f"in a worker:\n{result.traceback}")
        return content


def _load(payload: bytes) -> _Job[object]:
    """Rebuild a job. Finding this function imports Sage before anything in it needs Sage."""
    with warnings.catch_warnings():  # the caller has been told already
        warnings.filterwarnings("ignore", "cannot capture")
        (family, task), classes = pickle.loads(payload)
    return _Job(family, task, classes)


def as_executor(executor: Any) -> Executor | None:
    """Return ``None`` or something with ``submit``."""
    if hasattr(executor, "get_executor"):
        # A Dask client. Its own executor trips over a result that was lost with its worker.
        executor = SimpleNamespace(submit=partial(executor.submit, pure=False))
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(
            "executor must be a concurrent.futures.Executor such as ProcessPoolExecutor(2), "
            f"or a Dask client, not {reading.show(executor)}"
        )
    return executor


def results(
    family: Parent, task: Task[T], executor: object, pieces: object
) -> Generator[T, None, None]:
    """Yield the result of ``task`` for each piece in order; closing cancels the rest."""
    pieces = reading.natural(pieces, "the number of pieces", least=1)
    limits.PIECES.check(pieces)
    executor = as_executor(executor)
    word_set = family._word_set()
    starts = word_set.boundaries(pieces)
    ranges = list(zip(starts, [*starts[1:], None]))
    job = _Job(family, task, [])
    if executor is None:
        most = word_set.at_most(limits.EXHAUST.most) or 0
        total = most if word_set.at_least(most) == most else None
        with closing(Progress("elements visited", total)) as progress:
            for start, stop in ranges:
                yield task(Piece(family, start, stop, progress))
        return
    if isinstance(executor, ProcessPoolExecutor):
        pickle.dumps(job)  # fail here: a failure in the pool's own thread can hang its shutdown
    futures = []
    caller = _Caller(_process(), limits.insisting.get())
    seeds = random.Random(current_randstate().python_random().getrandbits(128))
    try:
        for start, stop in ranges:
            futures.append(executor.submit(job, start, stop, caller, seeds.getrandbits(128)))
        for future in track(futures, "pieces done", len(futures)):
            yield job.unpacked(future.result())
    except BrokenExecutor:
        futures.clear()  # the pool is failing them all, and cancelling would race with that
        raise
    finally:
        for future in futures:
            future.cancel()
