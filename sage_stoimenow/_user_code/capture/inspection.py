"""
Which names a function reads, whose code something is, and what is safe to capture.

Only the user's own functions, classes and modules are captured. A library is taken not to change.
An object that is not known to be safe may hide a function, a state or a random source.

EXAMPLES::

    sage: from sage_stoimenow._user_code.capture.inspection import global_names, is_users
    sage: is_users("__main__"), is_users("numpy.linalg"), is_users("sage.misc.functional")
    (True, False, False)
    sage: global_names((lambda x: [helper(v) for v in x.arcs()]).__code__)
    ['helper']

::

    sage: from sage_stoimenow._user_code.capture.inspection import is_constant, is_data
    sage: [is_constant(thing) for thing in (QQ, binomial, Permutation([2, 1]), matrix([[1]]))]
    [True, True, True, False]
    sage: is_data(type(matrix([[1]]))), is_data(type(Family(NN, lambda k: k)))
    (True, False)
"""

import dis
import sys
from abc import ABCMeta
from collections.abc import Iterator
from contextlib import suppress
from enum import Enum
from functools import lru_cache, partial
from importlib.util import find_spec
from numbers import Integral
from pathlib import PurePath
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from sage.categories.category import Category
from sage.misc.lazy_import import LazyImport
from sage.structure.sage_object import SageObject

_LIBRARIES = "numpy", "sage", "sage_stoimenow"  # wherever they are installed
_PYTHONS_FOLDER = PurePath(dis.__file__).parent
_GLOBAL_STEPS = {"LOAD_GLOBAL", "LOAD_NAME", "STORE_GLOBAL", "DELETE_GLOBAL"}


def is_users(module: object) -> bool:
    """Return whether the module of this name is the user's own, as the prompt is."""
    if not isinstance(module, str) or module == "__main__":
        return True
    top = module.partition(".")[0]
    return top not in _LIBRARIES and _is_users_package(top, sys.modules.get(top))


@lru_cache(maxsize=256)
def _is_users_package(name: str, loaded: ModuleType | None) -> bool:
    """Go by where it lies, as a user may well have a file called statistics.py."""
    spec = find_spec(name) if loaded is None and name else getattr(loaded, "__spec__", None)
    if spec is None:  # it was made at run time
        return True
    place = PurePath(spec.origin or next(iter(spec.submodule_search_locations or ()), ""))
    is_pythons = spec.origin in ("built-in", "frozen") or place.is_relative_to(_PYTHONS_FOLDER)
    return not is_pythons and {"site-packages", "dist-packages"}.isdisjoint(place.parts)


def is_found_by_name(thing: object) -> bool:
    """Return whether a function or a class is what its module holds under its name."""
    found = sys.modules.get(getattr(thing, "__module__", None) or "")
    for name in getattr(thing, "__qualname__", "?").split("."):
        found = getattr(found, name, None)
    return found is thing


def codes(code: CodeType) -> Iterator[CodeType]:
    """Yield a function's code, and that of the functions and comprehensions inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from codes(constant)


def _arguments(code: CodeType, steps: set[str]) -> list[Any]:
    found = (step for part in codes(code) for step in dis.get_instructions(part))
    return sorted({step.argval for step in found if step.opname in steps})


@lru_cache(maxsize=256)
def global_names(code: CodeType) -> list[str]:
    """Return the global names that a function reads or sets."""
    return _arguments(code, _GLOBAL_STEPS)


@lru_cache(maxsize=256)
def imported_names(code: CodeType) -> list[str]:
    """Return the modules that a function imports while it runs."""
    return _arguments(code, {"IMPORT_NAME"})


def returns_nothing(code: CodeType) -> bool:
    """Return whether a function has no ``return`` with a value."""
    steps = list(dis.get_instructions(code))
    for before, step in zip(steps, steps[1:]):
        if step.opname == "RETURN_CONST" and step.argval is not None:
            return False
        is_none = before.opname == "LOAD_CONST" and before.argval is None
        if step.opname == "RETURN_VALUE" and (step.is_jump_target or not is_none):
            return False
    return True


def _literals(code: CodeType) -> list[object]:
    """Return the constants in some code. From Python 3.14, small integers stand in the steps."""
    found = [constant for part in codes(code) for constant in part.co_consts]
    return found + _arguments(code, {"LOAD_SMALL_INT"})


def _parts(thing: object) -> list[object]:
    """Return what a user's function names or reads, or what a collection holds."""
    if isinstance(thing, FunctionType) and is_users(thing.__module__):
        read = [thing.__globals__.get(name) for name in global_names(thing.__code__)]
        with suppress(ValueError):  # a cell may be empty
            read += [cell.cell_contents for cell in thing.__closure__ or ()]
        return [*_literals(thing.__code__), *read, thing.__defaults__, thing.__kwdefaults__]
    if isinstance(thing, tuple | list | set | frozenset):
        return list(thing)
    if isinstance(thing, dict):
        return [*thing, *thing.values()]
    if isinstance(thing, range | slice):  # from Python 3.14, x[40:] has a slice as a constant
        return [thing.start, thing.stop, thing.step]
    if isinstance(thing, partial):
        return [thing.func, thing.args, thing.keywords]
    if callable(thing) and "__wrapped__" in getattr(thing, "__dict__", ()):
        return list(vars(thing).values())
    return []


def greatest_constant(thing: object, depth: int = 4) -> int:
    """Return the greatest integer that a function names or reads; text counts by its length."""
    if isinstance(thing, str):
        return len(thing) if thing.replace("-", "").isalnum() and not thing.isalpha() else 0
    if isinstance(thing, Integral):
        return abs(int(thing))
    return max((greatest_constant(part, depth - 1) for part in _parts(thing) if depth), default=0)


_CONSTANT = CodeType, ModuleType, LazyImport, Category, np.generic, np.dtype, np.ufunc
# How the full names begin of the classes whose pickles show all that their objects hold.
_NAMES = """
    builtins.{object,int,str,tuple,list,dict,set,frozenset,range,slice,complex,bytearray,method}
    builtins.{builtin_function_or_method,wrapper_descriptor} {,_}collections. abc.ABC typing.Generic
    fractions. decimal. datetime. pathlib. operator. re.Pattern functools.partial
    types.SimpleNamespace numpy.{ndarray,matrix} sage_stoimenow.
    sage.rings.{integer,rational,real_,complex_,infinity,qqbar,finite_rings,number_field}
    sage.rings.{polynomial,fraction_field,power_series_} sage.symbolic.{expression.Expression,ring}
    sage.{matrix,graphs,groups.perm_gps,modules.vector_,modules.free_module}
    sage.structure.{sage_object,sequence,factorization} sage.sets.set.Set_object_enumerated
    sage.combinat.{permutation,partition,composition,subset,set_partition,perfect_matching}
    sage.combinat.{dyck_word,tableau,binary_tree,posets}
    sage.combinat.words.word.FiniteWord_{list,tuple,str,char}
    sage.misc.cachefunc.CachedMethod{Caller,Pickle}
"""


def _expanded(name: str) -> list[str]:
    """Return a.b and a.c for a.{b,c}."""
    start, _, rest = name.partition("{")
    choices, _, end = rest.partition("}")
    return [start + choice + end for choice in choices.split(",")]


_DATA = tuple(name for some in map(_expanded, _NAMES.split()) for name in some)


def is_data(kind: type) -> bool:
    """Return whether the objects of a class can be copied part by part."""
    if not is_users(kind.__module__):
        return f"{kind.__module__}.{kind.__name__}".startswith(_DATA)
    is_plain = type(kind) in (type, ABCMeta) and isinstance(vars(kind).get("__module__"), str)
    return is_plain and all(map(is_data, kind.__bases__))


def _is_bare(kind: type) -> bool:
    """Return whether a class only gives names to some constants, or to an error."""
    own = (base for base in kind.__mro__ if is_users(base.__module__))
    parts = (part for base in own for name, part in vars(base).items() if name[0] != "_")
    has_methods = any(isinstance(part, FunctionType | property) for part in parts)
    return issubclass(kind, Enum | BaseException) and not has_methods


def is_constant(thing: Any) -> bool:
    """Return whether something cannot change, or belongs to a library, which is taken not to."""
    kind = type(thing)
    if issubclass(kind, type):
        return not is_users(thing.__module__) or _is_bare(thing)
    if is_found_by_name(thing):
        return not is_users(thing.__module__)
    if is_users(kind.__module__):
        return issubclass(kind, Enum) and _is_bare(kind)
    if issubclass(kind, (*_CONSTANT, Enum)):
        return True
    if issubclass(kind, SageObject) and is_data(kind):
        with suppress(TypeError, ValueError):  # Sage's objects have a hash just if they are fixed
            return hash(thing) is not None
        return False
    library = getattr(sys.modules.get(kind.__module__), "__dict__", {})
    return kind.__module__ != "builtins" and any(thing is value for value in library.values())
