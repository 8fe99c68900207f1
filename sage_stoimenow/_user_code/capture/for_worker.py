"""
Pickle a function in order to run it in another process.

Classes typed at the prompt are left to cloudpickle, if that is installed.

EXAMPLES::

    sage: import pickle
    sage: from sage_stoimenow._user_code.capture.for_worker import ForWorker
    sage: k = 2
    sage: stored = ForWorker.of(lambda x: x + k).data()
    sage: k = 100
    sage: pickle.loads(stored)[0](1)
    3
"""

import copyreg
import marshal
import sys
from io import BytesIO
from types import CodeType, FunctionType, ModuleType
from typing import Any

from sage.misc.lazy_import import LazyImport

from . import assembling
from .function_pickler import FunctionPickler, Reduced
from .inspection import is_constant, is_found_by_name, is_users


class ForWorker(FunctionPickler):
    """The worker must be able to import the same libraries."""

    def __init__(self, names: set[str]) -> None:
        try:
            from cloudpickle import Pickler
        except ImportError:
            self._cloud = None
        else:
            self._cloud, self.dispatch_table = Pickler(BytesIO()), Pickler.dispatch_table
        super().__init__(names)

    def _other(self, thing: Any) -> Reduced:
        kind = type(thing)
        if kind is CodeType:
            return marshal.loads, (marshal.dumps(thing),)
        if kind is LazyImport:
            return assembling.itself, (thing._get_object(),)
        if issubclass(kind, ModuleType):
            self._has_modules = True
            return assembling.library_module, (thing.__name__, self._submodules(thing.__name__))
        if hasattr(kind, "_reduce_captured"):
            return thing._reduce_captured()
        if kind in copyreg.dispatch_table and is_constant(thing):
            return NotImplemented  # cloudpickle would take apart the classes that Sage derives
        reduced = self._cloud.reducer_override(thing) if self._cloud else NotImplemented
        if issubclass(kind, type) and is_users(thing.__module__):
            self.classes.append(thing)
            if reduced is NotImplemented and not is_constant(thing):
                self.uncaptured.append(f"the class {thing.__name__}, of which a worker has its own")
        return reduced

    def _submodules(self, package: str) -> list[str]:
        inside = (name for name in list(sys.modules) if name.startswith(package + "."))
        return [name for name in inside if self._names >= set(name[len(package) + 1 :].split("."))]


class ForWorkerByName(ForWorker):
    """The same, but it leaves the functions in the user's modules for the worker to import."""

    def _copies(self, function: FunctionType) -> bool:
        if function.__module__ == "__main__" or not is_found_by_name(function):
            return True
        if is_users(function.__module__):
            self.uncaptured.append(f"what {function.__name__} reads in {function.__module__}")
        return False


class ForCaller(ForWorker):
    """Pickles a worker's result. Each class that came from the caller goes back as its number."""

    def __init__(self, classes: list[type]) -> None:
        super().__init__(set())
        self._received = classes

    def _other(self, thing: Any) -> Reduced:
        if issubclass(type(thing), type) and thing in self._received:
            return assembling.shared, (self._received.index(thing),)
        return super()._other(thing)
