"""
The calls that put a captured function together again.

Each thing is made empty and filled afterwards, so that it may refer to itself.

EXAMPLES::

    sage: from sage_stoimenow._user_code.capture.assembling import fill_function, new_function
    sage: f = new_function((lambda: k).__code__, {}, ())
    sage: fill_function(f, ({"k": 7}, {})); f()
    7
"""

import builtins
from collections.abc import Callable
from functools import lru_cache
from importlib import import_module
from types import CellType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from ..._support.notices import warn

Names = dict[str, Any]


def shared(index: int) -> object:
    """Stand for an object that is not copied. The unpickler replaces this function."""
    raise NotImplementedError


def new_function(
    code: CodeType, home: Names | ModuleType, cells: tuple[CellType, ...]
) -> FunctionType:
    """Return a function whose globals are a dictionary, or those of a library's module."""
    names = home if isinstance(home, dict) else vars(home)
    names.setdefault("__builtins__", builtins)
    return FunctionType(code, names, None, None, cells)


def fill_function(function: FunctionType, state: tuple[Names, Names]) -> None:
    """Give a function its globals and its attributes."""
    names, attributes = state
    function.__globals__.update(names)
    fill(function, attributes)


def fill(thing: object, attributes: Names) -> None:
    """Set the attributes of a function, a cell, a class or a module."""
    for name, value in attributes.items():
        setattr(thing, name, value)


def new_cell() -> CellType:
    """Return an empty cell, which holds one variable of an enclosing function."""
    return CellType()


def new_method(function: Callable[..., object], owner: object) -> MethodType:
    """Return a bound method."""
    return MethodType(function, owner)


def new_module(name: str) -> ModuleType:
    """Return a stand-in for a user's module. For anything that it lacks, it warns and asks that."""

    def uncaptured(attribute: str) -> object:
        if attribute.startswith("__"):
            raise AttributeError(attribute)
        value = getattr(import_module(name), attribute)
        warn(f"{name}.{attribute} could not be captured, so it is read as it is now")
        return value

    module = ModuleType(name)
    vars(module)["__getattr__"] = uncaptured
    return module


def library_module(name: str, submodules: list[str]) -> ModuleType:
    """Import a library's module, with those of its parts that the function names."""
    for submodule in submodules:
        import_module(submodule)
    return import_module(name)


def generator_of(module: Any) -> object:
    """Return the generator behind the functions of ``random`` or ``numpy.random``."""
    return module.random.__self__


def with_lru_cache(function: Callable[..., object], parameters: Names) -> object:
    """Return a function with a new, empty cache."""
    return lru_cache(**parameters)(function)


def with_sage_cache(function: Callable[..., object], key: Callable[..., object] | None) -> object:
    """Return a function with a new, empty cache of Sage's kind."""
    from sage.misc.cachefunc import cached_function

    return cached_function(function, key=key)


def fill_cache(cached: Any, known: dict[object, object]) -> None:
    """Give a function with Sage's cache the values that were known."""
    cached.cache.update(known)


def itself(thing: object) -> object:
    """Return the argument."""
    return thing
