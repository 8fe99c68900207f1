"""Small random functions of a row, as text. Run this file to try many more than the tests do."""

import random
import sys
import warnings

import definitions
import numpy as np

from sage_stoimenow import compiled

ROWS = definitions.ascent_sequences(5)
LARGE = [2**31, 2**32 + 1, 3**30, 2**61, 2**62 - 1, 2**62, -(2**62)]


class Writer:
    """With ``arrays`` the function needs its row to be an array; otherwise a list will do."""

    def __init__(self, seed, arrays):
        self.rng, self.arrays = random.Random(seed), arrays

    def fill(self, forms, depth):
        """Choose a form, and replace each mark such as <#E by a random part of that kind."""
        parts = self.rng.choice(forms).split("<#")
        makers = {"E": self.number, "A": self.atom, "C": self.truth, "S": self.sequence}
        return parts[0] + "".join(makers[part[0]](depth - 1) + part[1:] for part in parts[1:])

    def atom(self, depth):
        """A number that no loop can make vast."""
        small, index = self.rng.randint(-2, 5), self.rng.randint(-5, 4)
        atoms = [f"x[{index}]"] * 4 + [f"({small})"] * 2 + ["len(x)", "K", "cfg.K", "i"]
        return self.rng.choice([*atoms, f"({self.rng.choice(LARGE)})"])

    def number(self, depth):
        if depth <= 0:
            return self.rng.choice([self.atom(0)] * 3 + ["a", "b"])
        forms = [f"(<#E {symbol} <#E)" for symbol in ["+", "+", "-", "//", "%", "&", "|", "^"]]
        forms += ["(<#E * <#A)", "(<#A ** (<#E % 67 - 1))", "(<#A << (<#E % 67 - 1))"]
        forms += ["(<#E >> (<#E % 70 - 1))", "(-<#E)", "abs(<#E)", "min(<#E, <#E)", "int(<#C)"]
        forms += ["max(<#C, <#E)", "(<#E if <#C else <#E)", "(<#C + <#C)", "(<#E + <#C)", "<#A"]
        forms += ["x[<#E % 12 - 6]", "T[<#E % 8 - 4]", "U[<#E % 3][<#E % 2]", "L[<#E % 8 - 4]"]
        forms += ["sum(<#S)", "max(<#S)", "len(<#S)", "len(set(<#S))", "helper(<#E)"]
        forms += ["divmod(<#E, <#A)[1]", "(<#E and <#E)", "(<#E, <#C)[0]", "L.count(<#E)"]
        if self.arrays:
            forms += ["(x * <#A).sum()", "(x % <#A)[<#E % 5]", "x[x - <#A].max()", "c[<#E % 5]"]
            forms += ["np.bincount(x)[<#E % 3]", "(x[1:] > x[:-1]).sum()", "len(x[x > <#A])"]
            forms += ["(x[1:] - x[:-1] * <#A)[0]", "x.argmax()", "len(np.unique(x))", "c.sum()"]
        return self.fill(forms, depth)

    def truth(self, depth):
        forms = [f"(<#E {symbol} <#E)" for symbol in ["<", "<=", "==", "!=", ">"]]
        if depth > 0:
            forms += ["(not <#E)", "(<#C and <#C)", "(<#C | <#C)", "(<#E in <#S)", "any(<#S)"]
            forms += ["(<#A < <#E <= <#A)", "all(<#S)", "((<#E, <#E) < (<#E, <#E))"]
        return self.fill(forms, depth)

    def sequence(self, depth):
        forms = ["x", "T", "L", "x[<#A:]", "x[<#A:<#A]", "L[<#A::-1]", "x[<#A:<#A:<#A]"]
        if depth > 0:
            forms += ["[<#E for v in x if v != <#A]", "sorted(<#S)", "[v * <#A for v in <#S]"]
            forms += ["[u - v for u, v in zip(x, <#S)]", "[j + v for j, v in enumerate(<#S, <#A)]"]
        return self.fill(forms, depth)

    def block(self, depth):
        simple = ["a = <#E", "a += <#E", "a += <#C", "b = <#E", "a -= <#E", "a *= <#A", "u = <#E"]
        simple += ["L[<#E % 3] = <#E", "L.append(<#E)", "if <#C: return <#E"]
        simple += ["c[<#E % 5] += <#C"] * self.arrays
        heads = ["if <#C:", "for i in range(len(x)):", "for i in range(<#A % 5, <#A % 7 - 2, -1):"]
        lines = []
        for _ in range(self.rng.randint(1, 2)):
            if depth and self.rng.random() < 0.6:
                lines += [self.fill(heads, 2), *("    " + s for s in self.block(depth - 1))]
            else:
                lines.append(self.fill(simple, 3))
        return lines

    def function(self):
        start = ["a, i, L = 0, 1, [3, 0, 1]", "if x[1] or x[2] or x[3]: b = 2"]
        start += ["c = np.zeros(5, int)"] * self.arrays
        lines = [*start, *self.block(2), self.fill(["return (a + <#E) % 1000003"], 3)]
        return "def f(x):\n" + "".join(f"    {line}\n" for line in lines)


PRELUDE = """
K, T, U = 3, [4, -1, 7], [[1, 2], [3, 4], [5, 6]]
cfg = SimpleNamespace(K=2)
def helper(v, w=2):
    return v * w - K
"""


def outcome(function, row):
    try:
        return int(function(row))
    except (ArithmeticError, LookupError, NameError, TypeError, ValueError):
        return "raises"


def disagreements(seed):
    """Return the rows on which Python disagrees, and on how many compiled code gave an answer."""
    from types import SimpleNamespace

    from sage.repl.preparse import preparse
    from sage.rings.integer import Integer

    arrays, in_sage = seed % 3 == 0, seed % 2
    text = PRELUDE + Writer(seed, arrays).function()
    names = {"np": np, "Integer": Integer, "SimpleNamespace": SimpleNamespace}
    exec(preparse(text.replace("^", "^^")) if in_sage else text, names)
    function, wrong, answered = compiled(names["f"]), [], 0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        mapper = function._on_rows()
        for row in ROWS if hasattr(mapper, "args") else ():
            block, value = np.array([row], np.int8), np.zeros(1, np.int64)
            if mapper.args[0].fill(block, value)[1] is None:
                answered += 1
                if value[0] != outcome(function if arrays else names["f"], list(row)):
                    wrong.append((row, int(value[0]), text))
    return wrong, answered


if __name__ == "__main__":
    from sage_stoimenow._user_code.compiler import loops

    answers = []
    for seed in range(int(sys.argv[1]), int(sys.argv[2])):
        loops.WORTH_UNROLLING = 25 if seed % 5 == 0 else 10**6
        wrong, answered = disagreements(seed)
        answers.append(answered)
        if wrong:
            print(seed, *wrong[0], flush=True)
    print(sum(map(bool, answers)), "functions answered, on", sum(answers), "rows")
