"""Imports point one way, those inside functions included, and a name has one meaning."""

import ast
import collections
import fractions
import functools
import typing
from graphlib import TopologicalSorter

from support import ROOT

from sage_stoimenow._parents.family import Family
from sage_stoimenow._parents.membership import Membership

PACKAGE = ROOT / "sage_stoimenow"
LAYERS = [
    "_parents",
    "_parents/results",
    "_user_code/runs",
    "_user_code/compiler",
    "_user_code/capture",
    "_elements",
    "_input _pictures",
    "_enumeration/word_sets",
    "_enumeration/proving",
    "_enumeration/discovery _enumeration/solving _enumeration/equivalence",
    "_enumeration/rules",
    "_enumeration/series",
    "_enumeration/automata _enumeration/recurrences",
    "_enumeration/states",
    "_properties",
    "_bijections",
    "_support",
]


def imports():
    """The modules of the package that each one imports, as tuples of names."""
    modules = {
        path.relative_to(PACKAGE).with_suffix("").parts: path for path in PACKAGE.rglob("*.py")
    }
    graph = {}
    for module, path in modules.items():
        graph[module] = set()
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                assert not any(alias.name.startswith(PACKAGE.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                assert not node.module.startswith(PACKAGE.name)
            elif isinstance(node, ast.ImportFrom):
                base = (*module[: -node.level], *(node.module.split(".") if node.module else ()))
                for alias in node.names:
                    inner = (*base, alias.name)
                    options = inner, (*inner, "__init__"), base, (*base, "__init__")
                    graph[module].add(next(name for name in options if name in modules))
    return graph


def test_there_is_no_cycle():
    assert len(list(TopologicalSorter(imports()).static_order())) > 50


def test_no_module_imports_from_a_layer_above():
    def layer(module):
        name = "/".join(module)
        found = [k for k, row in enumerate(LAYERS, 1) if name.startswith(tuple(row.split()))]
        assert found or len(module) == 1 or module[-1] == "__init__", module
        return max(found, default=0)

    upward = [(a, b) for a, targets in imports().items() for b in targets if layer(b) < layer(a)]
    assert upward == []


def test_no_two_files_share_a_name():
    names = collections.Counter(path.name for path in PACKAGE.rglob("*.py"))
    assert [name for name, count in names.items() if count > 1] == ["__init__.py"]


def test_no_class_has_a_name_from_the_standard_library():
    taken = {*collections.__all__, *fractions.__all__, *functools.__all__, *typing.__all__}
    trees = [ast.parse(path.read_text()) for path in PACKAGE.rglob("*.py")]
    classes = {node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef)}
    taken.remove("Text")  # a deprecated alias of str
    assert len(classes) > 100 and not {name.lower() for name in classes} & set(
        map(str.lower, taken)
    )


def test_no_two_mixins_of_a_family_define_one_name():
    names = collections.Counter(
        name
        for mixin in Family.__bases__
        for name in vars(mixin)
        if not name.startswith("__") and not any(name in vars(base) for base in mixin.__mro__[1:])
    )
    assert len(names) > 50 and max(names.values()) == 1
    inherited = {name for mixin in Family.__bases__ for name in vars(mixin)} & set(vars(Membership))
    assert all(name.startswith("__") for name in inherited)


def test_no_two_classes_of_the_engine_share_a_name():
    def type_name(node):  # a class, or an alias such as Node = tuple[int, Word]
        name = getattr(node, "name", None) or getattr(node.targets[0], "id", "")
        return name.lstrip("_") if name.lstrip("_")[:1].isupper() and not name.isupper() else None

    trees = [ast.parse(path.read_text()) for path in (PACKAGE / "_enumeration").rglob("*.py")]
    nodes = [n for tree in trees for n in tree.body if isinstance(n, ast.ClassDef | ast.Assign)]
    names = collections.Counter(filter(None, map(type_name, nodes)))
    assert len(names) > 100 and [name for name, count in names.items() if count > 1] == []
