"""
Pickle a function in order to copy it within this process.

Plain data and the user's plain classes are copied, and constants are shared with the original.
Anything else is shared too, and is named as uncaptured.

EXAMPLES::

    sage: from sage_stoimenow._user_code.capture.for_copy import ForCopy
    sage: fixed, changing = AscentSequence("010"), matrix([[1]])
    sage: shared = ForCopy.of(lambda x: x == fixed or changing.det()).shared
    sage: [any(v is thing for v in shared) for thing in (fixed, changing)]
    [True, False]
"""

from types import FunctionType, GetSetDescriptorType, MemberDescriptorType
from typing import Any

from . import assembling
from .function_pickler import READ_BY_TEXT, FunctionPickler, Reduced, filled
from .inspection import global_names
from .trusted import is_constant, is_data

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
