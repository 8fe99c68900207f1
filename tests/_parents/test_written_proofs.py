"""A proof compiles, says the same in text and in LaTeX, and all that it prints is true."""

import pickle
import re
from functools import cache
from itertools import product
from math import comb

import pytest
from hypothesis import given
from latex_reader import as_plain, formulas
from random_rules import rules
from sage.misc.html import html
from sage.misc.latex import _latex_file_, latex
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from support import compile_latex, flat

import sage_stoimenow
from sage_stoimenow import (
    FishburnMatrices,
    FishburnPermutations,
    IntervalOrders,
    PAscentSequences,
    StoimenowMatchings,
)
from sage_stoimenow._pictures.printers import TYPESET
from sage_stoimenow._pictures.rule_notation import RuleNotation

A, I = sage_stoimenow.AscentSequences, sage_stoimenow.InversionSequences  # noqa: E741
W = sage_stoimenow.WeakAscentSequences
THEOREMS = {
    "one label": lambda: A(avoiding="101").guess(),
    "two labels": lambda: I(avoiding="201, 210").guess(),
    "by value": lambda: I(avoiding="101, 102, 110").guess(),
    "rational": lambda: A(avoiding="102").guess(),
    "finitely many states": lambda: A(avoiding="101, 120").guess(),
    "degree 4": lambda: W(avoiding="021, 101, 110, 210").guess(),
    "a statistic": lambda: StoimenowMatchings(avoiding="abba").guess("number_of_initial_openers"),
    "a statistic and two labels": lambda: IntervalOrders(avoiding="3+1").guess("number_of_levels"),
    "a statistic and no label": lambda: A(avoiding="012").guess("number_of_summands"),
}
OTHERS = {
    "a recurrence": lambda: FishburnPermutations(avoiding="321").guess().recurrence(),
    "other names": lambda: A(avoiding="101").guess("asc", names="t_1"),
    "a finite class": lambda: IntervalOrders(avoiding="3, 1+1+1", width=2).guess(),
    "a truth": lambda: A(avoiding="012").guess("is_primitive"),
    "a polynomial": lambda: IntervalOrders(avoiding="3, 1+1+1").guess("is_primitive"),
    "no member": lambda: A(avoiding="0", zero=1).guess(),
    "a map": lambda: I(avoiding="011, 210").wilf_equivalence(I(avoiding="011, 201")),
    "a map by value": lambda: I(avoiding="101").wilf_equivalence(I(avoiding="110")),
    "two maps": lambda: I(avoiding="010, 100").wilf_equivalence(I(avoiding="010, 101")),
    "two functions": lambda: A(avoiding="101").wilf_equivalence(A(avoiding="021")),
    "two families": lambda: A().wilf_equivalence(FishburnMatrices()),
    "a table": lambda: A().wilf_classification(["001", "012", "201", "210"], 5),
}


@cache
def proof_of(name):
    return (THEOREMS | OTHERS)[name]().proof()


def test_no_line_of_a_proof_passes_the_margin(tmp_path):
    body = "\n\n".join(latex(proof_of(name)) for name in THEOREMS | OTHERS)
    text = flat(compile_latex(body, tmp_path))
    assert "Theorem 1. Consider the ascent sequences avoiding 101." in text
    assert "Theorem:" not in text and "texttt" not in body and "`" not in body.replace("``", "")


@pytest.mark.long
def test_long_proofs_and_the_table_of_pairs_stay_within_the_margin(tmp_path):
    long = [PAscentSequences(p=5, avoiding="0123"), A(avoiding="0123, 1002"), A(ascents=4)]
    results = [*(C.guess() for C in long), A().wilf_classification(3, 12, sets_of=2)]
    text = flat(compile_latex("\n\n".join(latex(x.proof()) for x in results), tmp_path))
    assert "The 78 sets fall into 35 Wilf classes." in text


def test_a_paper_may_have_its_own_environments(tmp_path):
    own = r"\newtheorem{theorem}{Satz}\newtheorem{lemma}[theorem]{Hilfssatz}"
    assert "Hilfssatz 2." in compile_latex(own + latex(proof_of("one label")), tmp_path)


def long_words(text):
    return re.findall(r"[A-Za-z]{4,}", text)


@pytest.mark.parametrize("name", list(THEOREMS | OTHERS)[:-1])
def test_the_text_and_the_latex_have_the_same_words(name):
    proof = proof_of(name)
    typeset = re.sub(r"\\begin{(theorem|lemma|proof)}", lambda m: m[1].title(), latex(proof))
    typeset = re.sub(r"\\(begin|end){.*}|\\ifcsname.*", "", typeset).replace(r"\'e", "é")
    typeset = re.sub(
        r"\\(?!Omega|Theta|sqrt)[a-zA-Z]+", " ", typeset.replace(r"\binom", "binomial")
    )
    assert long_words(typeset) == long_words(proof.replace("nothing\n", "\n"))


def test_what_a_referee_needs():
    text = flat(proof_of("two labels"))
    parts = "Consider the inversion sequences avoiding 201, 210", "A(p, q) stands for", "Newton"
    parts += "A(p, q) with 0 <= p <= 6", "Why that is enough", "the sign before a square root"
    assert all(part in text for part in parts)
    assert f"sage_stoimenow {sage_stoimenow.__version__} has the general argument" in text
    text = flat(proof_of("a statistic and two labels"))
    assert "(p, r) stands for" in text and "(p, q)" not in text


def evaluated(side, names):
    """The value of a printed expression. Its numbers are exact."""
    code = re.sub(r"\[(\w) (>?)= (\d+)\]", lambda m: f"({m[1]} {m[2] or '='}= {m[3]})", side)
    code = re.sub(r"for (\w) = (\d+)\.\.([^)]*)", r"for \1 in range(\2, \3 + 1)", code)
    code = re.sub(r"\b([A-EG-NP-Z])\b(?!\()", r"\1()", code)
    return eval(code.replace("^", "**"), {"binomial": comb, **names})


def constructors(names):
    return {name: lambda *labels, k=k: (k, labels) for k, name in enumerate(names)}


@given(rules())
def test_the_printed_equations_of_random_rules(rule):
    notation, z, q = RuleNotation(rule), 1009, 10007

    def f(node):
        return hash(node)

    for k, state in enumerate(rule.states):
        _, right = notation.equation(k, "f").split(" = ", 1)
        for labels in product(range(4), repeat=state.labels):
            names = {"f": f, "z": z, "q": q} | dict(zip(notation.labels(k), labels))
            below = sum(q ** sum(m) * f(w) for w, m in rule.weighted_children((k, labels)))
            wanted = rule.is_member((k, labels)) + z * below
            assert evaluated(right, names | constructors(notation.names)) == wanted


@given(rules())
def test_the_typeset_equations_of_random_rules(rule):
    def parts(text, sums):
        rest = re.sub(sums, "", text).replace(r"\geq", ">=").replace(r"\binom", "")
        return sorted(re.findall(sums, text)), re.sub(r"sum|binomial|[\s*,(){}]", "", rest)

    for k in range(len(rule.states)):
        plain, typeset = (RuleNotation(rule, *x).equation(k, "f") for x in ([], [TYPESET]))
        wanted = parts(plain, r"for (\w) = (\d+)\.\.([^)]*)")
        assert parts(typeset, r"\\sum_{(\w) = (\d+)}\^{(.*?)}") == wanted


def solution_rows(proof):
    """The displayed definitions, once from the text and once from the LaTeX."""
    text, typeset = (
        x[x.index("The solution.") : x.index("What was")] for x in (proof, latex(proof))
    )
    displays = re.findall(r"(?s)\\begin{align\*}(.*?)\\end{align\*}", typeset)
    rows = [as_plain(row, "gOABCDEGH") for display in displays for row in formulas(display)]
    return re.findall(r"(?m)^    (.*)", text), rows


@pytest.mark.parametrize("name", THEOREMS)
def test_the_printed_solution_is_the_function_of_each_node(name):
    """The printed equations give the series of the nodes. The first of those is the formula."""
    proof, theorem, n = proof_of(name), THEOREMS[name](), 7
    ring = PowerSeriesRing(QQ["q"].fraction_field(), "z", default_prec=30)
    z, q = ring.gen(), ring.base_ring().gen()
    equations = re.findall(r"(?m)^    f\((\w)(?:\((.*?)\))?\) = (.*)", proof)
    nodes = constructors([state for state, *_ in equations])

    @cache
    def series(node, n):
        """It has n right terms. A value with the factor z needs one less."""
        if min(node[1], default=0) < 0:  # this has a factor that is 0
            return ring(0)
        _, labels, right = equations[node[0]]
        right = re.sub(r"(z\*[^f]*)f\(", r"\1later(", right)
        names = {"f": lambda v: series(v, n), "later": lambda v: series(v, n - 1) if n else 0}
        names |= {"z": z, "q": q, **nodes, **dict(zip(labels.split(", "), node[1]))}
        return ring(evaluated(right, names)).add_bigoh(n + 1)

    root = evaluated(re.search(r"So F = g\((.*?)\)[.,]", flat(proof))[1], nodes)
    assert series(root, n).padded_list(n + 1) == theorem.counts(n)
    for rows in solution_rows(proof):
        sides = dict(row.split(" = ") for row in rows)
        names = {"z": z, "q": q, "O": lambda term: 0, "g": lambda v: series(v, n), **nodes}
        if "xi" in sides:
            xi = ring(evaluated(sides.pop("xi"), names))
            t = ring["t"].gen()
            P = evaluated(sides.pop("0"), names | {"xi": t})
            for _ in range(6):
                xi = ring(xi - P(xi) / P.derivative()(xi)).truncate(40)
            names["xi"] = xi
        values = {left: evaluated(right, names) for left, right in sides.items()}
        factors = [values.pop(left) for left in list(values) if left[0] == "c"]
        assert values and all(evaluated(left, names) == value for left, value in values.items())
        for k, (_, labels, _) in enumerate(equations):
            if labels:
                far = [series((k, (j, 1)[: labels.count(",") + 1]), n) for j in range(7)]
                assert far[len(factors)] == sum(c * x for c, x in zip(factors, far))


def test_a_proof_pickles_whole():
    proof = proof_of("one label")
    again = pickle.loads(pickle.dumps(proof))
    assert type(again) is type(proof) and again == str(proof) and repr(again) == str(proof)
    assert latex(again) == latex(proof) and again.script() == proof.script()


def test_a_proof_within_a_formula_is_text():
    for result in proof_of("one label"), OTHERS["a table"]():
        assert "begin{theorem}" not in html(latex_of := _latex_file_([result])) + latex_of
        assert "longtable}{" not in latex_of and "Theorem" in latex_of
