"""
Pickle the user's functions by value: their code, and all that they read.

Python's own pickles hold only a function's name. So do cloudpickle's, for a function from a
module, and that library is optional; so it cannot serve here.

EXAMPLES::

    sage: from sage_stoimenow._user_code.capture.snapshot import ForCopy
    sage: numbers = (k for k in range(3))
    sage: ForCopy.of(lambda x: x in numbers).uncaptured
    ['an object of type generator']
"""

import gc
import pickle
import random
import sys
from functools import lru_cache
from io import BytesIO
from types import CellType, FunctionType, MethodType, ModuleType
from typing import Any, TypeVar

import numpy as np
from sage.misc.cachefunc import CachedFunction

from . import assembling
from .inspection import codes, global_names, imported_names, is_found_by_name, is_users

P = TypeVar("P", bound="FunctionPickler")
Reduced = Any  # what ``__reduce__`` returns, or ``NotImplemented`` for the usual way

PROTOCOL = 4
READ_BY_TEXT = {"eval", "exec", "globals"}
_LRU_CACHE = type(lru_cache(len))
_ATTRIBUTES = "__name__ __qualname__ __module__ __doc__ __defaults__ __kwdefaults__ __dict__"
# A copy of one of these would no longer follow its seed.
_GENERATORS = {id(assembling.generator_of(module)): module for module in (random, np.random)}


def filled(new: object, arguments: tuple[object, ...], attributes: dict[str, Any]) -> Reduced:
    """Return the instruction to call ``new``, and then to set attributes on the result."""
    return new, arguments, attributes, None, None, assembling.fill


def _key_of(cached: CachedFunction) -> object:
    """Return the ``key`` that a function was cached with, which Sage keeps out of sight."""
    held = filter(callable, gc.get_referents(cached))
    return next((part for part in held if part not in (cached.f, CachedFunction)), None)


class FunctionPickler(pickle.Pickler):
    """Takes the user's functions and modules apart. A subclass says what happens to the rest."""

    def __init__(self, names: set[str]) -> None:
        self._file = BytesIO()
        super().__init__(self._file, PROTOCOL)
        self.uncaptured: list[str] = []  # descriptions of what will be read later
        self.classes: list[type] = []  # those of the user's that another process gets
        self._names = names  # all that the code mentions; only these are taken from a module
        self._homes: dict[int, dict[str, object]] = {}
        self._has_modules = False

    @classmethod
    def of(cls: type[P], thing: object) -> P:
        """Return a pickler that has pickled the pair of ``thing`` and its ``classes``."""
        names: set[str] = set()
        while True:  # a helper found late may name more of a module that was found early
            pickler = cls(set(names))
            pickler.dump((thing, pickler.classes))
            if not pickler._has_modules or pickler._names == names:
                return pickler
            names = pickler._names

    def data(self) -> bytes:
        """Return the pickle."""
        return self._file.getvalue()

    def _copies(self, function: FunctionType) -> bool:
        return is_users(function.__module__) or not is_found_by_name(function)

    def _as_it_is(self, thing: object) -> object:
        return thing

    def _other(self, thing: Any) -> Reduced:
        raise NotImplementedError

    def reducer_override(self, thing: Any) -> Reduced:
        kind = type(thing)
        if kind is FunctionType and thing.__module__ == assembling.__name__:
            return NotImplemented
        if kind is FunctionType and self._copies(thing):
            return self._function(thing)
        if kind is CellType:
            try:
                return filled(assembling.new_cell, (), {"cell_contents": thing.cell_contents})
            except ValueError:  # a variable that has no value yet
                return assembling.new_cell, ()
        if kind is MethodType and is_users(getattr(thing.__func__, "__module__", None)):
            return assembling.new_method, (thing.__func__, thing.__self__)
        if kind is _LRU_CACHE and is_users(thing.__module__):
            return assembling.with_lru_cache, (thing.__wrapped__, thing.cache_parameters())
        if kind is CachedFunction and is_users(thing.f.__module__):
            arguments, known = (thing.f, _key_of(thing)), self._as_it_is(dict(thing.cache))
            return assembling.with_sage_cache, arguments, known, None, None, assembling.fill_cache
        if kind is ModuleType and (is_users(thing.__name__) or thing.__spec__ is None):
            self._has_modules = True
            named = {name: vars(thing)[name] for name in sorted(self._names & vars(thing).keys())}
            return filled(assembling.new_module, (thing.__name__,), named)
        if id(thing) in _GENERATORS:
            return assembling.generator_of, (_GENERATORS[id(thing)],)
        return self._other(thing)

    def _function(self, function: FunctionType) -> Reduced:
        code, own = function.__code__, function.__globals__
        module = own.get("__name__", "__main__")
        self._names.update(name for part in codes(code) for name in part.co_names)
        home: object
        if is_users(module) or getattr(sys.modules.get(module), "__dict__", None) is not own:
            # Functions that share their globals go on sharing them.
            identity = {"__name__": module, "__package__": own.get("__package__")}
            home = self._homes.setdefault(id(own), identity)
            names = self._globals(function)
        else:  # a library's inner function, which may hold one of the user's
            home, names = sys.modules[module], {}
        attributes = {name: getattr(function, name) for name in _ATTRIBUTES.split()}
        arguments = code, home, function.__closure__ or ()
        state = names, attributes
        return assembling.new_function, arguments, state, None, None, assembling.fill_function

    def _globals(self, function: FunctionType) -> dict[str, object]:
        code, own = function.__code__, function.__globals__
        for module in filter(is_users, imported_names(code)):
            self.uncaptured.append(f"the module {module}, which {code.co_name} imports")
        for name in READ_BY_TEXT.intersection(global_names(code)):
            self.uncaptured.append(f"what {code.co_name} reads through {name}()")
        return {name: own[name] for name in global_names(code) if name in own}
