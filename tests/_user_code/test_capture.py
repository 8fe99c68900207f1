"""A function means what it meant when it was handed over, however it reads its values."""

import importlib
import multiprocessing
import pickle
import sys
import threading
import warnings
from concurrent.futures import ProcessPoolExecutor

import definitions
import pytest
from sage.misc.persist import dumps, loads
from support import python

from sage_stoimenow import AscentSequences, insist
from sage_stoimenow._support import limits

PRELUDE = """
import collections, dataclasses, enum, functools, types, typing
import numpy as np
from sage.misc.cachefunc import cached_function
from sage.matrix.constructor import matrix
from sage.graphs.graph import Graph
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject
from sage.structure.sequence import Sequence
from sage_stoimenow import AscentSequences, compiled
k = 0
"""
# Each defines f, which tests x[-1] == 0; and then changes what it reads, so that it tests for 2.
WAYS = {
    "def": ("def f(x): return x[-1] == k", "k = 2"),
    "lambda": ("f = lambda x: x[-1] == k", "k = 2"),
    "helper": ("def g(x): return x[-1] == k\nf = lambda x: g(x)", "k = 2"),
    "new helper": ("g = lambda: 0\ndef f(x): return x[-1] == g()", "g = lambda: 2"),
    "comprehension": ("def f(x): return any([v == k for v in x[-1:]])", "k = 2"),
    "list": ("L = [0]\ndef f(x): return x[-1] in L", "L[0] = 2"),
    "set": ("S = {0}\nf = lambda x: x[-1] in S", "S ^= {0, 2}"),
    "array": ("T = np.zeros(1, int)\nf = lambda x: x[-1] == T[0]", "T += 2"),
    "matrix": ("T = matrix([[0]])\nf = lambda x: x[-1] == T[0, 0]", "T[0, 0] = 2"),
    "default": ("L = [0]\ndef f(x, L=L): return x[-1] in L", "L[0] = 2"),
    "functions in a dict": ("D = {1: lambda: k}\nf = lambda x: x[-1] == D[1]()", "k = 2"),
    "a copy of a library's names": ("__name__ = 'sage.all'\nf = lambda x: x[-1] == k", "k = 2"),
    "closure": (
        "def make():\n v = 0\n def put(w):\n  nonlocal v; v = w\n return lambda x: x[-1] == v, put"
        "\nf, put = make()",
        "put(2)",
    ),
    "recursion": ("def f(x): return x[0] == k if len(x) == 1 else f(x[1:])", "k = 2"),
    "attribute": ("c = types.SimpleNamespace(K=0)\nf = lambda x: x[-1] == c.K", "c.K = 2"),
    "module": ("c = types.ModuleType('c'); c.K = 0\nf = lambda x: x[-1] == c.K", "c.K = 2"),
    "module in a helper": (
        "c = types.ModuleType('c'); c.K = 0\ng = lambda m: m.K\nf = lambda x: c and x[-1] == g(c)",
        "c.K = 2",
    ),
    "function attribute": ("def f(x): return x[-1] == f.K\nf.K = 0", "f.K = 2"),
    "partial": ("f = functools.partial(lambda d, x: x[-1] == k + d, 0)", "k = 2"),
    "cache": (
        "@functools.cache\ndef g(n): return g(n - 1) if n else k\nf = lambda x: x[-1] == g(3)",
        "k = 2; g.cache_clear()",
    ),
    "Sage's cache": (
        "@cached_function\ndef g(n): return g(n - 1) if n else k\nf = lambda x: x[-1] == g(3)",
        "k = 2; g.clear_cache()",
    ),
    "a value put into Sage's cache": (
        "g = cached_function(lambda n: 1)\ng.set_cache(0, 3)\nf = lambda x: x[-1] == g(3)",
        "g.set_cache(2, 3)",
    ),
    "Sage's cache with a key": (
        "g = cached_function(lambda L: k, key=tuple)\nf = lambda x: x[-1] == g(list(x))",
        "k = 2",
    ),
    "Sequence": ("L = Sequence([0])\nf = lambda x: x[-1] in L", "L[0] = 2"),
    "graph": ("G = Graph(1)\nf = lambda x: x[-1] in G", "G.relabel({0: 2})"),
    "vector": ("v = vector([0])\nf = lambda x: x[-1] == v[0]", "v[0] = 2"),
    "counter": ("c = collections.Counter()\nf = lambda x: x[-1] == c[1]", "c[1] = 2"),
    "built-in method": ("S = {0}\ng = S.__contains__\nf = lambda x: g(x[-1])", "S ^= {0, 2}"),
    "module with a library's name": (
        "c = types.ModuleType('math'); c.K = 0\nf = lambda x: x[-1] == c.K",
        "c.K = 2",
    ),
    "compiled": ("f = compiled(lambda x: x[-1] == k)", "k = 2"),
    "compiled helper": ("g = compiled(lambda x: x[-1] == k)\nf = lambda x: g(x)", "k = 2"),
    "family": (
        "g = lambda x: x[-1] == k\nF = AscentSequences().filter(g)\nf = lambda x: x in F",
        "k = 2; F = AscentSequences().filter(g)",
    ),
}
CLASSES = {
    "class attribute": ("class C: K = 0\nf = lambda x: x[-1] == C.K", "C.K = 2"),
    "callable object": ("class C:\n def __call__(self, x): return x[-1] == k\nf = C()", "k = 2"),
    "method": (
        "class B:\n v = property(lambda self: k)\n @staticmethod\n def last(x): return x[-1]\n"
        "class C(B):\n def test(self, x): return super().last(x) == self.v\nf = C().test",
        "k = 2",
    ),
    "SageObject": (
        "class C(SageObject):\n def v(self): return k\nc = C()\nf = lambda x: x[-1] == c.v()",
        "k = 2",
    ),
    "enumeration": (
        "class E(enum.IntEnum): A = 0; B = 2\ne = E.A\nf = lambda x: x[-1] == int(e)",
        "e = E.B",
    ),
    "dataclass": (
        "@dataclasses.dataclass(slots=True)\nclass C: K: int\n"
        "c = C(0)\nf = lambda x: x[-1] == dataclasses.replace(c).K",
        "c.K = 2",
    ),
    "named tuple": (
        "class C(typing.NamedTuple): L: list\nc = C([0])\nf = lambda x: x[-1] in c.L",
        "c.L[0] = 2",
    ),
}
pytestmark = pytest.mark.filterwarnings("error:cannot capture")


def ending_in(letter):
    return [x for x in definitions.ascent_sequences(5) if x[-1] == letter]


def typed(code):
    names = {"__name__": "__main__"}
    exec(PRELUDE + code, names)
    return names


@pytest.fixture(scope="module")
def pool():
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("fork")) as executor:
        executor.submit(int).result()
        yield executor


@pytest.mark.parametrize("way", WAYS | CLASSES)
def test_a_filter_keeps_its_meaning(way):
    definition, change = (WAYS | CLASSES)[way]
    names = typed(definition)
    before = AscentSequences(5).filter(names["f"])
    exec(change, names)
    after = AscentSequences(5).filter(names["f"])
    assert before.list() == ending_in(0) and after.list() == ending_in(2)
    assert [x for x in AscentSequences(5) if x in before] == ending_in(0)


@pytest.mark.parametrize(
    "way, cloudpickle", [*((way, False) for way in WAYS), *((way, True) for way in WAYS | CLASSES)]
)
def test_a_pool_used_again_gets_the_new_meaning(pool, monkeypatch, way, cloudpickle):
    if cloudpickle:
        pytest.importorskip("cloudpickle")
    else:
        monkeypatch.setitem(sys.modules, "cloudpickle", None)
    definition, change = (WAYS | CLASSES)[way]
    if way == "dataclass":  # cloudpickle's own limit
        definition = definition.replace("slots=True", "")
    if way == "named tuple":  # older ones cannot rebuild it on Python 3.11
        pytest.importorskip("cloudpickle", minversion="2.2.1")
    names, A = typed(definition), AscentSequences(5)
    before = A.filter(names["f"])
    assert A.map_reduce(names["f"], executor=pool, pieces=2) == len(ending_in(0))
    exec(change, names)
    assert A.map_reduce(names["f"], executor=pool, pieces=2) == len(ending_in(2))
    assert before.map_reduce(lambda x: [x], executor=pool, pieces=2) == ending_in(0)


@pytest.fixture
def module(tmp_path, monkeypatch):
    """A module of the user's own."""
    code = "k = 0\ndef ends(x): return x[-1] == k\nclass C: K = 0\ndef locked(x): return bool(lock)"
    (tmp_path / "mine.py").write_text(code)
    monkeypatch.syspath_prepend(tmp_path)
    yield importlib.import_module("mine")
    del sys.modules["mine"]


def test_a_function_from_the_users_module(pool, module):
    before = AscentSequences(5).filter(module.ends)
    assert loads(dumps(before)).list() == ending_in(0)
    module.k = 2
    assert before.list() == ending_in(0)
    assert AscentSequences(5).map_reduce(module.ends, executor=pool) == len(ending_in(2))
    with pytest.raises(pickle.PicklingError, match="ends.*has changed"):
        dumps(before)


@pytest.mark.parametrize(
    "definition, named",
    [
        ("g = (v for v in [1])\nf = lambda x: bool(g)", "type generator"),
        (
            "from sage.sets.condition_set import ConditionSet\n"
            "S = ConditionSet(ZZ, lambda i: i <= k)\nf = lambda x: x[0] in S",
            "type ConditionSet;",
        ),
        (
            "from sage.topology.simplicial_complex import SimplicialComplex\n"
            "from sage.sets.family import Family\n"
            "S, F = SimplicialComplex([[0]]), Family(ZZ, lambda i: k)\n"
            "f = lambda x: F[0] == S.dimension()",
            "type LazyFamily and an object of type SimplicialComplex;",
        ),
        (
            "from sage.structure.parent import Parent\n"
            "class C(Parent): pass\nf = lambda x, c=C(): 1",
            "type C;",
        ),
        (
            "class E(enum.Enum):\n A = 1\n def v(self): return k\nf = lambda x: E.A.v() + 1",
            "class E",
        ),
        ("f = lambda x: x[0] == eval('k')", r"through eval\(\)"),
        ("def f(x):\n import mine\n return mine.k == 0", "the module mine"),
        ("import mine\nf = lambda x: getattr(mine, 'K'.lower()) == 0", "mine.k"),
        ("class M(type): pass\nclass C(metaclass=M): K = 1\nf = lambda x: C.K", "the class C"),
        (
            "class C:\n def __reduce__(self): return int, 'no'\nf = lambda x, c=C(): 1",
            "reads",
        ),
    ],
)
def test_what_cannot_be_captured_is_named(module, definition, named):
    with pytest.warns(UserWarning, match=named) as seen:
        assert AscentSequences(4).filter(typed(definition)["f"]).cardinality() == 15
    assert len({str(warning.message) for warning in seen}) == 1


def test_a_users_module_with_the_name_of_a_library(tmp_path, monkeypatch):
    (tmp_path / "statistics.py").write_text("k = 0\ndef ends(x): return x[-1] == k")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(sys.modules, "statistics", None)  # which is undone afterwards
    del sys.modules["statistics"]
    names = typed("import statistics\nf = lambda x: statistics.ends(x)")
    before = AscentSequences(5).filter(names["f"])
    names["statistics"].k = 2
    assert before.list() == ending_in(0)


def test_a_cache_that_fills_does_not_keep_a_family_from_being_stored(module):
    exec(
        "from sage.misc.cachefunc import cached_function\ng = cached_function(lambda n: k)",
        vars(module),
    )
    exec("def cached(x): return x[-1] == g(1)", vars(module))
    F = AscentSequences(5).filter(module.cached)
    assert module.g(1) == 0 and loads(dumps(F)).list() == ending_in(0)


@pytest.mark.parametrize("source", ["np.random.default_rng(1)", "__import__('random').Random(1)"])
def test_a_random_source_that_every_piece_would_repeat_is_named(pool, source):
    f = typed(f"rng = {source}\nf = lambda x: [rng.random()]")["f"]
    with pytest.warns(
        UserWarning, match="type (Generator|Random);.*each piece starts from the same"
    ):
        AscentSequences(3).map_reduce(f, executor=pool)


def test_a_class_typed_at_the_prompt_comes_back_from_a_worker(pool):
    pytest.importorskip("cloudpickle")
    names = typed(
        "class Box:\n def __init__(self, x): self.x = x\n def get(self): return k\n"
        "class Found(Exception): pass\n"
        "def fail(x): raise Found(Box(x))"
    )
    A, Box, method = AscentSequences(3), names["Box"], names["Box"].get
    boxes = A.map_reduce(lambda x: [Box(x)], executor=pool, pieces=2)
    assert [(type(box), box.x) for box in boxes] == [(Box, x) for x in A] and Box.get is method
    with pytest.raises(names["Found"]) as caught:
        A.map_reduce(names["fail"], executor=pool, pieces=2)
    assert type(caught.value.args[0]) is Box and "in fail" in str(caught.value.__cause__)
    assert caught.value.__notes__ == ["raised on the element [0, 0, 0]"]


def test_what_cannot_be_sent_is_named(module):
    module.lock = lock = threading.Lock()
    A = AscentSequences(3)
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("fork")) as pool:
        with pytest.warns(UserWarning, match="what locked reads in mine"):
            assert A.map_reduce(module.locked, executor=pool) == 5
        with pytest.warns(UserWarning, match="the class C, of which a worker has its own"):
            assert A.map_reduce(lambda x: module.C.K + 1, executor=pool) == 5
        with pytest.raises(TypeError, match="cannot send.*lock"):
            A.map_reduce(lambda x: bool(lock), executor=pool)


def test_random_generators_are_not_copied():
    names = typed("from random import random, seed\nf = lambda x: random() < 0.5")
    counts = set()
    for _ in range(2):
        families = [AscentSequences(7).filter(names["f"]) for _ in range(2)]
        names["seed"](1)
        counts.add(tuple(F.cardinality() for F in families))
    ((first, second),) = counts
    assert first != second


def test_a_run_in_this_process_calls_the_function_itself():
    seen = []
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        AscentSequences(3).map_reduce(lambda x: seen.append(x) or 0)
    assert seen == definitions.ascent_sequences(3)


def test_sages_own_names_are_captured_without_a_word():
    session = """
from sage_prompt import *
from concurrent.futures import ProcessPoolExecutor
import warnings, xml.dom.minidom
warnings.filterwarnings("error", "cannot capture")
chain, G, R = posets.ChainPoset(3), Graph(2), ZZ["t"]
values = [Permutation([2, 1]), Partition([2]), Word("ab"), Set([1]), R.gen() / 2, RR(1), Mod(1, 3)]
values += [Permutations(3), DyckWord([1, 0]), Infinity, matrix(QQ, 2), graphs, words, range(3)]
values += [AscentSequences(2), bijections.Psi(), AscentSequence("0"), ZZ(6).factor(), QQ, sum]
def f(x):
    assert len(values) == 20
    assert G.order() == 2 and R.gen().degree() == binomial(1, 1) and xml.dom.minidom
    return x.to_poset().is_isomorphic(chain) and Permutations(2).cardinality() == 2
with ProcessPoolExecutor(1, __import__("multiprocessing").get_context("spawn")) as pool:
    print(AscentSequences(3).filter(f).list(), AscentSequences(3).map_reduce(f, executor=pool))
"""
    assert python(session) == "[[0, 1, 2]] 1"


def test_insisting_ends_with_its_block_in_workers_too():
    def insists(x):
        return limits.insisting.get()

    A = AscentSequences(3)
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("fork")) as pool:
        with insist():
            assert A.map_reduce(insists, executor=pool) == 5
        assert A.map_reduce(insists, executor=pool) == 0
