"""What compiling finds out about a function and its helpers, taken together."""

from dataclasses import dataclass

from .refusals import NotCompiled


@dataclass
class Findings:
    """Each field only ever gets set."""

    uses_numpy: bool = False  # so in Python some numbers may be NumPy's own
    has_nested_lists: bool = False  # which are held as arrays, but take no index such as [i, j]
    writes_arrays: bool = False
    # NumPy's True + True is True. So this refusal applies if ``uses_numpy`` turns out to hold.
    mixes_truths: NotCompiled | None = None
    refusal: NotCompiled | None = None  # kept here, as Numba wraps what is raised in a helper
