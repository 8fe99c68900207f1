"""
A function means what it meant when it was handed over.

Whatever runs a user's function later or elsewhere captures it here first: a filter, the
compiler, and the pieces sent to workers.

EXAMPLES::

    sage: from sage_stoimenow._user_code.capture.snapshot import Snapshot
    sage: allowed = [0]
    sage: def is_allowed(letter):
    ....:     return letter in allowed
    sage: before = Snapshot(is_allowed)
    sage: allowed.append(1)
    sage: before.function(1), is_allowed(1), before == Snapshot(is_allowed)
    (False, True, False)
"""

import pickle
from collections.abc import Hashable, Sequence
from io import BytesIO
from types import CodeType
from typing import Any

from sage.rings.integer import Integer

from ..._support.caution import warn
from . import assembling
from .for_copy import ForCopy
from .for_worker import ForWorker, ForWorkerByName


class Unpickler(pickle.Unpickler):
    """Loads a pickle in which some objects stand as their numbers in a list."""

    def __init__(self, data: bytes, shared: Sequence[object]) -> None:
        super().__init__(BytesIO(data))
        self._shared = shared

    def find_class(self, module: str, name: str) -> Any:
        found = super().find_class(module, name)
        return self._shared.__getitem__ if found is assembling.shared else found


def _warn_of(uncaptured: Sequence[str]) -> None:
    if uncaptured:
        warn(
            f"cannot capture {' and '.join(dict.fromkeys(uncaptured))}; the function will use "
            "that as it is when it runs, and on workers each piece starts from the same copy of it"
        )


class Snapshot:
    """A copy of a function and of all that it reads. Equal snapshots behave alike."""

    def __init__(self, function: Any) -> None:
        self._key: Hashable
        try:
            pickler = ForCopy.of(function)
            self.function, _ = Unpickler(pickler.data(), pickler.shared).load()
        except MemoryError:
            raise
        except Exception as error:  # users' own classes decide how they are copied
            self.function, self._key = function, object()
            self.uncaptured = [f"what the function reads ({error})"]
            return
        self.uncaptured = pickler.uncaptured
        self._shared = pickler.shared  # kept alive, so that the ids in the key stay theirs
        kept = [v for v in pickler.shared if type(v) is not dict]  # a cache may have filled since
        shared = [(v,) if type(v) in (Integer, CodeType) else id(v) for v in kept]
        self._key = pickler.data(), tuple(shared)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Snapshot) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def warn_if_partial(self) -> None:
        """Name whatever the copy still shares with the user, although it could change."""
        _warn_of(self.uncaptured)


def for_worker(thing: object) -> ForWorker:
    """Return the pickler of ``thing``, with the user's functions in it as they are now."""
    pickler: ForWorker
    try:
        pickler = ForWorker.of(thing)
    except (pickle.PicklingError, AttributeError, TypeError):
        try:
            pickler = ForWorkerByName.of(thing)
        except (pickle.PicklingError, AttributeError, TypeError) as error:
            raise TypeError(
                f"cannot send the function to a worker ({error}); leave out what it cannot take "
                "along, or install cloudpickle if that is a class"
            ) from error
    _warn_of(pickler.uncaptured + Snapshot(thing).uncaptured)
    return pickler
