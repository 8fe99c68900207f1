"""
The decorators that put a user's statistic or condition inside the engine.

EXAMPLES:

The sequences that go up and down by turns, counted without listing them::

    sage: @carried_condition(start=(1, False))
    ....: def alternates(memory, letter):
    ....:     last, must_rise = memory
    ....:     if letter != last and (letter > last) == must_rise:
    ....:         return letter, not must_rise
    sage: AscentSequences().filter(alternates).counts(12)
    [1, 1, 1, 1, 2, 3, 8, 17, 56, 155, 608, 2073, 9440]
"""

from ..._support.signatures import exported
from .carried_functions import Decorator


@exported
class carried_statistic(Decorator):
    """
    Make a statistic from a step that reads a word letter by letter.

    The decorated function takes a *memory* and a letter, and returns the next memory. The result
    is a function of an element. In ``distribution`` the prefixes with equal memories are merged,
    so no element is visited. The less the step remembers, the further that reaches.

    It applies to ascent sequences, inversion sequences and their relatives.

    INPUT:

    - ``start`` -- the memory before the first letter. A memory is anything hashable, such as a
      number, a tuple or a ``frozenset``
    - ``value`` -- a function from the last memory to a natural number (default: the memory itself)

    The step must depend only on its two arguments, since it is called once for many words.

    EXAMPLES::

        sage: @carried_statistic(start=0)
        ....: def total(memory, letter):
        ....:     return memory + letter
        sage: total(AscentSequence("0102")), AscentSequences(4).distribution(total)
        (3, q^6 + q^5 + 2*q^4 + 4*q^3 + 3*q^2 + 3*q + 1)

    The position of the last zero has to remember the present position too::

        sage: @carried_statistic(start=(0, 0), value=lambda memory: memory[1])
        ....: def last_zero(memory, letter):
        ....:     position, found = memory
        ....:     return position + 1, position + 1 if letter == 0 else found
        sage: AscentSequences(5).distribution(last_zero)
        15*q^5 + 10*q^4 + 8*q^3 + 5*q^2 + 15*q
    """

    _is_condition = False

    def __init__(self, start: object, value: object = None) -> None:
        """Keep the first memory and the function of the last."""
        super().__init__(start, value, "value")


@exported
class carried_condition(Decorator):
    """
    Make a condition from a step that reads a word letter by letter.

    The decorated function takes a memory and a letter, as for :class:`carried_statistic`. It
    returns the next memory, or ``None`` to refuse the letter. The result is a predicate, and the
    family that ``filter`` makes of it is counted, ranked and sampled without visiting elements.

    INPUT:

    - ``start`` -- the memory before the first letter
    - ``accept`` -- a function of the last memory that says whether the word may end there
      (default: it always may)

    EXAMPLES:

    The restricted growth functions are counted by the Bell numbers::

        sage: @carried_condition(start=-1)
        ....: def restricted(largest, letter):
        ....:     return max(largest, letter) if letter <= largest + 1 else None
        sage: restricted([0, 1, 0, 2]), restricted([0, 0, 2])
        (True, False)
        sage: InversionSequences().filter(restricted).counts(7)
        [1, 1, 2, 5, 15, 52, 203, 877]

    The sequences with an even sum::

        sage: @carried_condition(start=0, accept=lambda parity: parity == 0)
        ....: def even(parity, letter):
        ....:     return (parity + letter) % 2
        sage: InversionSequences(30).filter(even).cardinality() == factorial(30) / 2
        True
    """

    _is_condition = True

    def __init__(self, start: object, accept: object = None) -> None:
        """Keep the first memory and the function of the last."""
        super().__init__(start, accept, "accept")
