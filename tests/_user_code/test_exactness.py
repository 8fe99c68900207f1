"""A compiled function gives Python's answer on every row, with Numba or without."""

import warnings
from types import SimpleNamespace

import definitions
import numpy as np
import pytest
import random_functions
from sage.repl.preparse import preparse
from sage.rings.integer import Integer

from sage_stoimenow import AscentSequences, FishburnPermutations, compiled
from sage_stoimenow._user_code.compiler import numba_support

needs_numba = pytest.mark.skipif(not numba_support.has_numba(), reason="needs Numba")
pytestmark = pytest.mark.filterwarnings("ignore:.*Numba")
A = AscentSequences(6)


@pytest.fixture(params=[False, pytest.param(True, marks=needs_numba)], ids=["without", "with"])
def numba(request, monkeypatch):
    monkeypatch.setattr(numba_support, "has_numba", lambda: request.param)
    return request.param


def typed(code, in_sage=False):
    names = {"np": np, "Integer": Integer, "S": {1, 2}, "T": [5, 7], "W": np.arange(9)}
    code = code if code.startswith("def") else f"f = lambda x: {code}"
    exec(preparse(code) if in_sage else code, names)
    return names["f"]


def values_and_warnings(function, family=A):
    """The values on all elements, from two runs; and the warnings of both."""
    function = compiled(function)
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        total, values = family.map_reduce(function), []
        for block in family.arrays():
            values += function._on_rows()(block).tolist()
    assert total == sum(values)
    return values, [str(w.message) for w in seen if w.category is UserWarning]


def on_lists(function, n=6):
    return [function(list(x)) for x in definitions.ascent_sequences(n)]


@needs_numba
@pytest.mark.parametrize("seeds", [range(12), range(12, 24)], ids=str)
@pytest.mark.long
def test_random_functions(seeds):
    results = list(map(random_functions.disagreements, seeds))
    assert [row for wrong, _ in results for row in wrong] == []
    assert sum(answered for _, answered in results) > 200


@needs_numba
def test_random_functions_expose_arithmetic_that_wraps_round(monkeypatch):
    from sage_stoimenow._user_code.compiler import arithmetic

    text = "def f(x):\n    return x[-1] * 2**61 * 4 % 7\n"
    monkeypatch.setattr(random_functions.Writer, "function", lambda self: text)
    monkeypatch.setattr(arithmetic, "OPERATORS", {})
    monkeypatch.setattr("sage_stoimenow._user_code.compiler.vetting._compares", lambda *kinds: True)
    assert random_functions.disagreements(2)[0]


def test_one_row_in_thousands_overflows(numba):
    function = typed("(1 << 10 * x[-1]) % 7")
    assert AscentSequences(8).map_reduce(compiled(function)) == sum(on_lists(function, 8)) == 11438


@pytest.mark.parametrize(
    "code",
    [
        "(2**61 + x[-1] // 5) * 2**(1 + x[-1] // 5) % 7",
        "min(9, x[1] if x[2] else x[3])",
        "sum([2**61] * x[-1]) % 7",
        "((2**62 - 1 + x[-1] // 5) | (2**62 - 1)) % 7",
        "len(range(-(2**62), 2**62 * (x[-1] // 5), 2**60))",
        "3 ** (x[-1] * 8) % 1000 + (x[1] >> 64) + (-x[1] >> 100)",
        "sum([v for v in x if v > 1]) + T[x[1]] + (x[2] in T) + len(set(x))",
        "def f(x):\n for i in range(len(x)):\n  if x[i] == 0: last = i\n return last",
        "len([v for v in x if v > 5]) + len([v for v in x[6:]]) + sum([v for v in x])",
        "def f(x):\n assert x[0] == 0, 'no'\n if x[0]: raise ValueError('no')\n return max(x)",
    ],
)
def test_what_is_compiled_without_a_word(numba, code):
    assert values_and_warnings(typed(code)) == (on_lists(typed(code)), [])


@pytest.mark.parametrize(
    "code, named",
    [
        ("sum(1 for v in x if v)", "generator expression; put it in square brackets"),
        ("all(v < 3 for v in x)", "generator expression"),
        ("len(S) + (x[-1] in S)", "S is or holds a value of type set"),
        ("len(T + T) + x[-1]", "an operation"),
        ("len(T * 2) + (T == T) + x[-1]", "an operation"),
        ("list(set([v * 8 % 11 for v in x]))[0]", "an operation"),
        ("int(str(x[-1]) * 2)", "it calls str"),
        ("max(x, key=lambda v: -v)", "inner function"),
        ("int(0.5 * x[-1])", "float"),
        ("def f(x):\n return 1 + f(x[1:]) if len(x) else 0", "recursive"),
        ("def f(x):\n L = [False]\n L[0] = x[-1]\n return L[0]", "line 3"),
        ("def f(x):\n try: return x[x[-1] + 3]\n except IndexError: return 9", "cannot compile"),
        ("def f(x):\n t = x[0]\n t += Integer(x[-1]).binomial(2)\n return t", "f, at line 3"),
    ],
)
def test_anything_else_runs_in_python_with_one_warning(numba, code, named):
    values, said = values_and_warnings(typed(code))
    assert values == on_lists(typed(code))
    assert len(said) == numba and all(named in message for message in said)


def test_the_warning_quotes_the_line(numba):
    def needs_sage(x):
        return Integer(x[1]).binomial(2)

    quoted = f"line {needs_sage.__code__.co_firstlineno + 1} (return Integer(x[1]).binomial(2))"
    assert [quoted in message for message in values_and_warnings(needs_sage)[1]] == [True] * numba


@pytest.mark.parametrize(
    "code, error",
    [
        ("2^(-x[-1])", TypeError),
        ("(x % 0)[0]", ZeroDivisionError),
        ("(x // x).sum()", ZeroDivisionError),
        ("(np.ones(2, int) % 0)[0]", ArithmeticError),
        ("x[x + 1].sum()", IndexError),
        ("np.bincount(x[:1] - 1).sum() + np.bincount(x - 10**9).sum()", ValueError),
        ("def f(x):\n [v for v in x]\n if x[-1] < 5: v = 1\n return v", UnboundLocalError),
        ("def f(x):\n if x[-1] < 5: k = 1\n return len([k for v in x])", NameError),
        ("any(x[3 : x[0] : x[1]])", ValueError),
        ("max(x[x[-1] + 1 :])", ValueError),
        ("def f(x):\n unused = x[x[-1] + 1]\n return len([v for v in x])", IndexError),
        ("def f(x):\n for i in range(5):\n  if x[i] > x[i+1]: k = i\n return k", UnboundLocalError),
    ],
)
@pytest.mark.filterwarnings("ignore:cannot compile")
def test_what_python_raises_is_raised(numba, code, error):
    with pytest.raises(error):
        A.map_reduce(compiled(typed(code, in_sage=True)))


@needs_numba
@pytest.mark.parametrize(
    "code",
    [
        "x[x[-1] + 1] + x[-x[-1] - 2]",
        "def f(x):\n c = np.zeros((2, 5), int)\n c[1, x[-1]] = 1\n return c[x[1], 0]",
    ],
)
def test_indices_are_checked_when_numbas_own_checks_are_off(monkeypatch, code):
    monkeypatch.setattr("numba.core.config.BOUNDSCHECK", 0)
    with warnings.catch_warnings(), pytest.raises(IndexError):
        warnings.simplefilter("error")
        A.map_reduce(compiled(typed(code)))


@pytest.mark.parametrize(
    "seventy",
    [
        "(x == 0).sum()",
        "sum(x == 0)",
        "np.count_nonzero(x == 0)",
        "70 * (x == 0).all()",
        "69 + (x == 0)[0]",
        "x[::-1].argmax() + 70",
        "(x == 0).cumsum()[-1]",
        "(x == 0).astype(int).sum()",
        "(x == 0).nonzero()[0][-1] + 1",
        "np.bincount(x)[0]",
        "(~np.roll(x != 0, 1)).sum()",
        "69 + x.argsort(kind='stable')[1]",
        "69 + ((x == 0).any() + (x == 0)[1]) + ~(x == 0)[0]",
    ],
)
@pytest.mark.parametrize("in_sage", [False, True])
def test_what_numpy_counts_on_the_row_is_exact(seventy, in_sage):
    function = compiled(typed(f"2 ** ({seventy}) + (1 << ({seventy}))", in_sage))
    assert function([0] * 70) == 2**71


def test_a_negative_power_is_exact(numba):
    function = typed("int(2^(-x[-1]) * 64)", in_sage=True)
    assert values_and_warnings(function)[0] == on_lists(lambda x: 64 >> x[-1])


@pytest.mark.parametrize("in_sage", [False, True])
@pytest.mark.parametrize(
    "code, on_list",
    [
        ("np.bincount(x)[1]", lambda p: 1),
        (
            "(x[x - 1] == np.arange(len(x)) + 1).all()",
            lambda p: all(p[p[v - 1] - 1] == v for v in p),
        ),
        ("(x[x - 1] ** 40).sum() % 1000", lambda p: sum(v**40 for v in p) % 1000),
        ("np.dot(x[x - 1] << 60, x) % 11", lambda p: sum(p[v - 1] * v << 60 for v in p) % 11),
        ("max([x[:i].sum() for i in range(len(x))])", lambda p: sum(p[:-1])),
        ("W[x][-1]", lambda p: p[-1]),
        ("(x[1:] > x[:-1]).sum()", definitions.ascents),
    ],
)
def test_numpy_on_the_row(numba, code, on_list, in_sage):
    P = FishburnPermutations(5)
    wanted = [on_list(list(map(int, p))) for p in P]
    assert values_and_warnings(typed(code, in_sage), P)[0] == wanted


def test_numpys_truth_values_add_up_as_in_python(numba):
    function = typed("(W[x[-1]] > 0) + (W[x[-2]] > 0)")
    assert values_and_warnings(function)[0] == on_lists(function) == on_lists(lambda x: any(x[-2:]))


@needs_numba
def test_an_overflow_among_numpys_own_integers_is_warned_of():
    assert "wrap round" in values_and_warnings(typed("3 ** (W[x[-1]] * 10) % 7"))[1][0]


@needs_numba
def test_many_rows_in_python_are_warned_of():
    values, (said,) = values_and_warnings(function := typed("(x[-1] + 2) ** 70 % 1000"))
    assert values == on_lists(function) and "slowly" in said


@pytest.mark.filterwarnings("error:cannot compile")
def test_an_attribute_is_read_for_each_run(numba):
    cfg = SimpleNamespace(K=1)
    function = compiled(lambda x: x[-1] < cfg.K)
    for cfg.K in 1, 2, 1:
        assert A.map_reduce(function) == sum(on_lists(function.__wrapped__))


def test_changing_the_row_through_a_slice_is_warned_of(numba):
    code = "def f(x):\n y = x%s\n y.sort()\n return x[-1] == y[-1]"
    values, (said,) = values_and_warnings(typed(code % "[:]"))
    assert all(values) and "x.copy()" in said
    assert values_and_warnings(typed(code % ".copy()")) == (on_lists(typed(code % "[:]")), [])
