"""
What is known to be safe to capture. Anything else may hide a function, a state or a random source.

EXAMPLES::

    sage: from sage_stoimenow._user_code.capture.trusted import is_constant, is_data
    sage: [is_constant(thing) for thing in (QQ, binomial, Permutation([2, 1]), matrix([[1]]))]
    [True, True, True, False]
    sage: is_data(type(matrix([[1]]))), is_data(type(Family(NN, lambda k: k)))
    (True, False)
"""

import sys
from abc import ABCMeta
from contextlib import suppress
from enum import Enum
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from sage.categories.category import Category
from sage.misc.lazy_import import LazyImport
from sage.structure.sage_object import SageObject

from .inspection import is_found_by_name, is_users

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
