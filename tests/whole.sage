# A script in the whole Sage: what the small one lacks, used together with the package.
import subprocess
import warnings
from sage_stoimenow import *

p = AscentSequences(5).distribution("number_of_ascents")
assert sqrt(2)^2 == 2 and str(factor(fishburn_number(6))) == "7 * 31"
assert len(p.roots(RR)) == 4
assert sum(P in IntervalOrders() for P in Posets(4)) == 15
z, q = var("z, q")
C = AscentSequences(avoiding="101")
assert bool(SR(C.generating_function()) == (1 - sqrt(1 - 4*z)) / (2*z))
assert SR(C.guess("number_of_ascents")).taylor(z, 0, 3).coefficient(z, 3).expand() == q^2 + 3*q + 1
assert bool(SR(AscentSequences(avoiding="012").guess()) == (1 - z) / (1 - 2*z))
f = C.generating_function()
assert f == SR(f) and not f != SR(f) and f != SR(f) + z^5 and f != sin(z) and f != log(z) and f != q
assert C.guess("asc") == SR(C.guess("asc")) and AscentSequences(avoiding="00").guess() == 1 / (1 - z)
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    assert f.recurrence() != SR(f) and "cannot tell" in str(caught[-1].message)

n = var("n")
term = InversionSequences(avoiding="201, 210").guess().asymptotics()
assert bool(SR(term) == 8^n / (25 * sqrt(pi) * n^(3/2)))
for C in AscentSequences(avoiding="0123"), InversionSequences(avoiding="021"):
    assert abs(SR(C.guess().asymptotics()).subs(n=2000).n(100) / C.counts(2000)[-1] - 1) < 1e-3

# The script of a proof may go through the preparser.
W = AscentSequences().wilf_classification(["100, 210", "110, 210", "101"], 8)
for result in W, AscentSequences(avoiding="101").guess("asc"):
    with open(path := tmp_filename(ext=".sage"), "w") as file:
        file.write(result.proof().script())
    done = subprocess.run(["sage", path], capture_output=True, text=True)
    assert "exact check" in done.stdout and "No check has failed" in done.stdout, done

# Symbolic equations hold for the series of the nodes. These rules have derivatives, several
# fractions in one equation, and states without labels.
from sage.symbolic.function_factory import function  # this one overwrites no name
x, y = var("x, y")
for C in (StoimenowMatchings(avoiding="abba"), AscentSequences(avoiding="021"),
          InversionSequences(avoiding="201, 210"), AscentSequences(is_self_modified=True)):
    T = C.generating_tree()
    level, series, arity = [T.root()], {}, {}
    for n in range(5):
        for name, *labels in level:
            series[name] = series.get(name, 0) + z^n * prod(map(pow, (x, y), labels))
            arity[name] = len(labels)
        level = [child for node in level for child in T.children(node)]
    for equation in T.equations():
        gap = SR(equation).lhs() - SR(equation).rhs()
        gap = gap.subs({SR.var("F"): sum(c * z^n for n, c in enumerate(C.counts(4)))})
        for name, value in series.items():
            if arity[name]:
                gap = gap.substitute_function(function(name), value.function(*(x, y)[:arity[name]]))
            else:
                gap = gap.subs({SR.var(name): value})
        assert gap.taylor(z, 0, 4).simplify_full() == 0, equation
print("script: passed")
