"""
The size limits, each with what to do beyond it.

EXAMPLES::

    sage: from sage_stoimenow._support.limits import Limit
    sage: Limit(10, "the number of wishes", "wish for less").check(11)
    Traceback (most recent call last):
    ...
    ValueError: the number of wishes is limited to 10 (got 11); wish for less
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from typing import NamedTuple, TypeVar

T = TypeVar("T")

insisting: ContextVar[bool] = ContextVar("insisting", default=False)


@contextmanager
def set_insisting(value: bool) -> Iterator[None]:
    """Lift the limits that are not firm, or put them in force, within a ``with`` block."""
    token = insisting.set(value)
    try:
        yield
    finally:
        insisting.reset(token)


def insist() -> AbstractContextManager[None]:
    """
    Lift the limits on the amount of work, within a ``with`` block.

    A refusal says whether this helps. The work may then take any time and all memory. A call that
    succeeds without this takes the same route with it.

    EXAMPLES::

        sage: A = AscentSequences(30)
        sage: A.find_counterexample(lambda x: max(x) < 2)
        Traceback (most recent call last):
        ...
        ValueError: the number of elements in an exhaustive run is limited to ...
        sage: with insist():
        ....:     A.find_counterexample(lambda x: max(x) < 2)[-4:]
        [0, 0, 1, 2]
    """
    return set_insisting(True)


class Limit(NamedTuple):
    """The most of something that an operation takes on; ``insist`` lifts one that is not firm."""

    most: int
    what: str
    way_round: str
    firm: bool = True
    is_of_ram: bool = False  # then the tables are dropped after a refusal

    def applies(self) -> bool:
        """Return whether the limit is in force."""
        return self.firm or not insisting.get()

    def error(self, got: str, advice: str = "") -> Refusal:
        """Return the refusal, with the ways round it."""
        ways = [advice, self.way_round] if advice else [self.way_round]
        if not self.firm and not insisting.get():
            ways.append("or go on under 'with insist():'")
        cause = f"{self.what} is limited to {self.most:,} (got {got})"
        return Refusal("; ".join([cause, *ways]), self)

    def check(self, value: int) -> None:
        """Raise a refusal if ``value`` is beyond the limit."""
        if value > self.most and self.applies():
            raise self.error(f"{int(value):,}" if value < 10**30 else "more than 10^30")


class _Disguised(ValueError):
    """An error that prints and pickles as the plain ``ValueError`` that users expect."""

    def __init_subclass__(cls) -> None:
        cls.__module__, cls.__qualname__, cls.__name__ = "builtins", "ValueError", "ValueError"

    def __reduce__(self) -> tuple[type[ValueError], tuple[str, ...]]:
        return ValueError, self.args


class Refusal(_Disguised):
    """Work beyond a limit."""

    def __init__(self, message: str, limit: Limit) -> None:
        super().__init__(message)
        self.limit = limit


class Unconfirmed(_Disguised, ArithmeticError):
    """A result that fails its check."""


class Spent(Exception):
    """A search has reached one of its bounds. The message says which."""


def require(claim: bool, otherwise: str) -> None:
    """Refuse a result unless a claim about it holds."""
    if not claim:
        raise Unconfirmed(otherwise)


@contextmanager
def unless_refused() -> Iterator[None]:
    """Leave the block in silence if a limit refuses its work.

    The caller can do without that work, so the limits hold here even under :func:`insist`.
    """
    with set_insisting(False), suppress(Refusal):
        yield


def first_allowed(usual: Callable[[], T], other: Callable[[], T]) -> T:
    """Do some work in the usual way, or in another if that is refused; if both are, insist."""
    if insisting.get():
        for way in usual, other:
            with unless_refused():
                return way()
        return usual()
    try:
        return usual()
    except Refusal:
        with unless_refused():
            return other()
        raise


_lifted = partial(Limit, firm=False)  # by insist()

# One element
ELEMENT = Limit(5 * 10**6, "the size of an element", "work with its summands one at a time")
DIGITS = Limit(
    4300, "the number of digits in a size, a parameter or an entry", "only ranks go further"
)
QUADRATIC = Limit(
    3000,
    "the size for a trace, a tree, a poset, a list of pairs or a dense matrix",
    "intervals(), the number_of_* methods and to_matrix(sparse=True) go further",
)
POSET = Limit(5 * 10**4, "the size of a poset as input", "give its intervals instead")
AVOIDS = Limit(10**4, "the size for a pattern search", "search its summands one at a time")
FORMS = Limit(
    10**4, "the number of orders in which a poset pattern can start", "use a smaller pattern"
)
STEPS = _lifted(5 * 10**6, "the number of steps in a pattern search", "search a smaller element")

# Sizes of a family
COUNT = Limit(
    6000,
    "the size for exact counting",
    "beyond it use Zagier's estimate 12 sqrt(3n) e^(pi^2/12) pi^(-5/2) n! (6/pi^2)^n",
)
SAMPLE = Limit(5000, "the size for uniform samples", "build larger elements from ascent sequences")
RANK = Limit(
    500,
    "the size for ranks, exact samples, and counts of subfamilies and relatives",
    "first(), last(), next() and iteration go further, "
    "as do cardinality() and random_element() on a whole Fishburn family or by a succession rule",
)
MERGED = Limit(
    500,
    "the size of a class with patterns or a statistic's value",
    "test single elements with avoids() or the statistic",
)
RECURRENCE = Limit(400, "the size for a distribution", "sample with random_element()")
RECURRENCE_WITH_ZEROS = Limit(
    150, "the size for a distribution that counts zeros", "sample with random_element()"
)
RECURRENCE_OF_THREE = Limit(
    100, "the size for a joint distribution of three or four statistics", "ask for fewer at a time"
)
ARRAYS = Limit(100, "the size for arrays()", "iterate instead")
_ESTIMATE = "the asymptotics() of the formula, which guess() returns, estimates a larger count"
IMPLIED = _lifted(10**6, "the size for the counts of a formula", _ESTIMATE)
RATIONAL = Limit(5 * 10**6, "the size for a count by a rational function", _ESTIMATE)
COUNTS = Limit(2 * 10**6, "the size for a list of counts", "subset(n).cardinality() gives one")
PRECISION = _lifted(20_000, "the precision of a constant", "ask for fewer bits")
IMPLIED_DISTRIBUTION = _lifted(
    150, "the size for the distributions of a formula", "use equation() yourself"
)

# Going through its members
LIST = Limit(
    2 * 10**6,
    "the number of elements in a list",
    "iterate instead, or use unrank(), random_element() or map_reduce()",
)
LIST_LETTERS = Limit(10**8, "the total size of the elements in a list", "iterate instead")
EXHAUST = _lifted(
    10**11,
    "the number of elements in an exhaustive run",
    "use a smaller size or a subfamily, or sample with random_element()",
)
FILTER = _lifted(
    2 * 10**7,
    "the number of elements or prefixes to go through one by one",
    "use a smaller size or more conditions; iteration, samples and membership go further",
)
EXAMINED = _lifted(
    10**6,
    "the number of members of one size for identify(), equidistributions(), basis() or comparing "
    "infinite classes",
    "use a smaller size",
)
COMPARED = _lifted(
    10**5,
    "the number of elements on which two maps are compared",
    "use find_counterexample() on a finite family",
)
ALL_PATTERNS = Limit(
    7, "the length for wilf_classes() on all patterns", "give a list of patterns, each in quotes"
)
SETS = _lifted(10**5, "the number of sets of patterns", "give a list of the sets that you need")
PIECES = Limit(10**5, "the number of pieces", "use fewer, larger pieces")
DEGREE = Limit(10**6, "the value of a statistic", "tally larger values with map_reduce()")

# The engine's work
STATES = _lifted(
    5 * 10**6,
    "the number of merged prefixes in a count",
    "use a smaller size; iteration and membership need no count",
)
WORK = _lifted(2 * 10**9, "the number of steps in a count", "use a smaller size")
ROWS = _lifted(10**7, "the work of a count row by row", "use a smaller size")
RULE_COUNT = _lifted(10**12, "the work of a count by a succession rule", "use a smaller size")
CHILDREN = Limit(10**9, "the number of children of a node in a count", "use a smaller size")
TABLE = _lifted(
    3 * 10**7,
    "the number of entries in a table of ranks",
    "use a smaller size; iteration and membership go further",
)
FRUITLESS = _lifted(
    10**6,
    "the number of steps in search of a next member",
    "there may be none; counts(n) settles the sizes up to n",
)
PROOF = _lifted(
    2 * 10**5,
    "the number of steps to prove a class finite or infinite, or to list its generating tree",
    "counts(n) settles the sizes up to n",
)

# Pictures
PLOT = Limit(10**4, "the size for a plot", "plot a smaller element")
GALLERY = Limit(300, "the number of elements in a gallery", "plot a subfamily or single elements")
HEAT = _lifted(10**7, "the number of entries in a heat map", "use fewer samples")
TYPESET = Limit(200, "the size for TikZ and text art", "use plot() and save it as a PDF")
LEAVES = Limit(
    150, "the number of leaves in a picture of rules", "use a smaller depth, or print them"
)
HASSE = Limit(100, "the size for a Hasse diagram", "plot the intervals, or use to_poset().plot()")
STRIP = Limit(30, "the size for a picture of a trace, a rule or all forms", "plot single elements")
