"""
A function means what it meant when it was handed over.

Whatever runs a user's function later or elsewhere captures it here first: a filter, the
compiler, and the pieces sent to workers.

The copy is made by pickling. Plain data and the user's plain classes are copied, and constants are
shared with the original. Anything else is shared too, and is named as uncaptured.

EXAMPLES::

    sage: from sage_stoimenow._user_code.capture.snapshot import Snapshot
    sage: allowed = [0]
    sage: def is_allowed(letter):
    ....:     return letter in allowed
    sage: before = Snapshot(is_allowed)
    sage: allowed.append(1)
    sage: before.function(1), is_allowed(1), before == Snapshot(is_allowed)
    (False, True, False)

An element is shared, and a matrix that can change is not::

    sage: from sage_stoimenow._user_code.capture.snapshot import ForCopy
    sage: fixed, changing = AscentSequence("010"), matrix([[1]])
    sage: shared = ForCopy.of(lambda x: x == fixed or changing.det()).shared
    sage: [any(v is thing for v in shared) for thing in (fixed, changing)]
    [True, False]
"""

import pickle
from collections.abc import Hashable, Sequence
from io import BytesIO
from types import CodeType, FunctionType, GetSetDescriptorType, MemberDescriptorType
from typing import Any

from sage.rings.integer import Integer

from ..._support.notices import warn
from . import assembling
from .for_worker import ForWorker, ForWorkerByName
from .function_pickler import READ_BY_TEXT, FunctionPickler, Reduced, filled
from .inspection import global_names, is_constant, is_data

_SLOTS = GetSetDescriptorType, MemberDescriptorType


class _Kept:
    """Is pickled as the object that it holds, which is not copied."""

    def __init__(self, thing: object) -> None:
        self.thing = thing


class ForCopy(FunctionPickler):
    """What cannot change is not copied, but listed in ``shared``."""

    def __init__(self, names: set[str]) -> None:
        super().__init__(names)
        self.shared: list[object] = []

    def _share(self, thing: object) -> Reduced:
        self.shared.append(thing)
        return assembling.shared, (len(self.shared) - 1,)

    def _as_it_is(self, thing: object) -> object:
        return _Kept(thing)

    def _globals(self, function: FunctionType) -> dict[str, object]:
        names = super()._globals(function)
        if READ_BY_TEXT.isdisjoint(global_names(function.__code__)):
            return names
        return {name: _Kept(value) for name, value in function.__globals__.items()} | names

    def _class(self, kind: type) -> Reduced:
        first, later = {}, {}
        for name, value in vars(kind).items():
            if isinstance(value, _SLOTS) or name == "_abc_impl":
                continue  # the new class makes its own
            if name.startswith("__") and not callable(getattr(kind, name, None)):
                first[name] = _Kept(value)
            else:
                later[name] = value
        return filled(type(kind), (kind.__name__, kind.__bases__, first), later)

    def _other(self, thing: Any) -> Reduced:
        kind = type(thing)
        is_class = issubclass(kind, type)
        if kind is _Kept:
            return self._share(thing.thing)
        if is_constant(thing):
            return self._share(thing)
        if is_class and is_data(thing):
            return self._class(thing)
        if kind in (staticmethod, classmethod):
            return kind, (thing.__func__,)
        if kind is property:
            return property, (thing.fget, thing.fset, thing.fdel)
        if not is_class and is_data(kind):
            return thing._reduce_captured() if hasattr(kind, "_reduce_captured") else NotImplemented
        name = f"the class {thing.__name__}" if is_class else f"an object of type {kind.__name__}"
        self.uncaptured.append(name.removesuffix("_with_category"))
        return self._share(thing)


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
