"""What several test modules need."""

import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import strategies as st
from scipy.stats import chi2

from sage_stoimenow import (
    AscentSequences,
    DescentSequences,
    DifferenceAscentSequences,
    FishburnMatrices,
    FishburnPermutations,
    IntervalOrders,
    InversionSequences,
    ModifiedAscentSequences,
    PAscentSequences,
    StoimenowMatchings,
    WeakAscentSequences,
)
from sage_stoimenow._enumeration.automata.automaton import census

ROOT = Path(__file__).parent.parent
FAMILIES = [
    StoimenowMatchings,
    AscentSequences,
    IntervalOrders,
    FishburnPermutations,
    FishburnMatrices,
    ModifiedAscentSequences,
]
RELATIVES = [
    WeakAscentSequences,
    DescentSequences,
    InversionSequences,
    DifferenceAscentSequences,
    PAscentSequences,
]
SHORT = ["000", "001", "010", "011", "012", "021", "100", "101", "102", "110", "120", "201", "210"]
PAPER = (5, 7, 8, 10, 1, 12, 2, 3, 13, 4, 14, 6, 9, 11)


def sequence_from(choices):
    """An ascent sequence that wraps each choice into the allowed range."""
    x, bound = [], 0
    for choice in choices:
        letter = choice % (bound + 1)
        bound += not x or letter > x[-1]
        x.append(letter)
    return tuple(x)


def sequences(most):
    lengths = st.integers(0, most)
    choices = lengths.flatmap(lambda n: st.lists(st.integers(-1, most), min_size=n, max_size=n))
    return choices.map(sequence_from)


def p_value(observed, weights):
    """Pearson's test of samples against weights; outcomes expected under 5 times are pooled."""
    counts = Counter(observed)
    assert all(weights.get(outcome) for outcome in counts)
    total, samples = int(sum(weights.values())), sum(counts.values())
    cells = [(counts[k], samples * int(w) / total) for k, w in weights.items() if w]
    rare = [cell for cell in cells if cell[1] < 5]
    cells = [cell for cell in cells if cell[1] >= 5] + [tuple(map(sum, zip(*rare)))] * bool(rare)
    assert len(cells) > 2
    return chi2.sf(sum((seen - due) ** 2 / due for seen, due in cells), len(cells) - 1)


def python(code, *arguments, stdin=None):
    """Run code in a fresh interpreter and return what it prints."""
    path = os.pathsep.join([str(ROOT), str(ROOT / "doc"), os.environ.get("PYTHONPATH", "")])
    done = subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        text=True,
        env={**os.environ, "PYTHONPATH": path},
        timeout=600,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.strip()


def check_class(family, wanted, whole):
    assert family.list() == wanted == [family.unrank(r) for r in range(family.cardinality())]
    assert [family.rank(e) for e in wanted] == list(range(len(wanted)))
    assert [e for e in whole if e in family] == wanted
    assert family.map_reduce(lambda e: [e], reduce_init=[], pieces=3) == wanted
    if wanted:
        assert family.last() == wanted[-1] and family.next(wanted[0]) == [*wanted, None][1]


def by_engine(C, n):
    """The counts by merging prefixes. ``C.counts(n)`` may come from the proof under test."""
    return [C.subset(0).cardinality(), *census(C._language.cheapest(n), n).counts]


def terms_of(polynomial):
    """The coefficients by tuples of exponents."""
    single = polynomial.parent().ngens() == 1
    return {(k,) if single else tuple(k): c for k, c in polynomial.dict().items()}


def compile_latex(body, folder):
    """Typeset an ``amsart`` paper in which no line may pass the margin, and return its text."""
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        pytest.skip("needs pdflatex and pdftotext")
    head = r"\documentclass{amsart}\usepackage{longtable}\begin{document}"
    (folder / "paper.tex").write_text(f"{head}\n{body}\n\\end{{document}}\n")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    for _ in range(2):  # the first run only measures the tables
        done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
        assert done.returncode == 0, done.stdout[-2000:]
    assert re.findall(r"Overfull .*", done.stdout) == []
    command = ["pdftotext", "paper.pdf", "-"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def flat(text):
    """What something prints, in one line."""
    return " ".join(str(text).split())


def quick(script):
    """The script of a proof, with less brute force."""
    assert script.count("SIZE, MOST = 8, 6000") == 1
    return script.replace("SIZE, MOST = 8, 6000", "SIZE, MOST = 5, 6000")
