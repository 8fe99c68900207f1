# A script in the whole Sage: what the small one lacks, used together with the package.
from sage_stoimenow import *

p = AscentSequences(5).distribution("number_of_ascents")
assert sqrt(2)^2 == 2 and str(factor(fishburn_number(6))) == "7 * 31"
assert len(p.roots(RR)) == 4
assert sum(P in IntervalOrders() for P in Posets(4)) == 15
print("script: 3 passed, 0 failed")
