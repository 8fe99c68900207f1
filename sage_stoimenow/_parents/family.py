"""
The base classes that the public families are written on.

:class:`Family` only puts mixins side by side. Each holds one group of methods, and derives from
``Membership`` alone, which says what the members are.

EXAMPLES:

A family of words checks its input against its growth law::

    sage: "002" in WeakAscentSequences(3), "002" in AscentSequences(3)
    (True, False)
"""

from dataclasses import replace

from sage.structure.sage_object import SageObject

from .._enumeration.states.geometry import Geometry, Letters
from .._enumeration.states.trackers import Avoidance
from .._enumeration.word_sets.language import Language
from .._input import patterns, reading
from .._pictures import graphics, heat, scene, styles
from .._support import limits, ram
from .._support.notices import track
from .._support.types import Word
from .basis import Bases
from .comparison import Comparing
from .enumerated import Enumerating
from .equidistribution import Equidistributions
from .equivalences import Equivalences
from .exhaustive import ExhaustiveRuns
from .generating_functions import GeneratingFunctions
from .generating_tree import GeneratingTrees
from .guessing import Guessing
from .identification import Identifying
from .subfamilies import Subfamilies
from .subjects import Subjects
from .wilf import WilfClasses


class Family(
    Enumerating,
    Subfamilies,
    Comparing,
    ExhaustiveRuns,
    Identifying,
    Equidistributions,
    GeneratingFunctions,
    GeneratingTrees,
    Guessing,
    Equivalences,
    WilfClasses,
    Bases,
    Subjects,
):
    """A family, of one size or of all sizes. It supplies ``Element``, ``_name`` and ``_read``."""

    options = styles.options

    def plot(self, columns: object = None, **options: object) -> SageObject:
        """
        Return a gallery of all the elements, in order, row by row.

        INPUT:

        - ``columns`` -- how many elements stand in a row (default: as many as fit a page)
        - ``options`` -- those of an element's ``plot``

        EXAMPLES::

            sage: StoimenowMatchings(4).plot(numbers=False)
            Graphics object consisting of ... graphics primitives
            sage: IntervalOrders(4).plot(style="hasse", columns=5)
            Graphics object consisting of ... graphics primitives
        """
        self._check_finite("cannot draw")
        self._check_cardinality(limits.GALLERY)
        limits.PLOT.check(self.cardinality() * (self._n or 0))
        across = None if columns is None else reading.natural(columns, "columns", least=1)
        scenes = [element._own_scene(dict(options)) for element in self]
        shared = {k: v for k, v in options.items() if k not in self.Element._scene_options}
        return graphics.render(scene.grid(scenes, columns=across, framed=True), shared)

    def heat_map(self, samples: object = 200, **options: object) -> SageObject:
        """
        Return a picture of where the entries of random elements lie.

        A word or a permutation has its values against their positions, and a matching its closers
        against their openers. An order has the ends of its intervals, and a matrix its rows and
        columns, in which an entry 3 counts three times. The darkness of a box is the square root of
        its count, so that rare places still show, and the very fullest boxes are all black. The
        picture follows ``set_random_seed``.

        INPUT:

        - ``samples`` -- the number of random elements (default: 200)
        - ``options`` -- ``cmap``, ``vmin`` and ``vmax`` as for Sage's ``matrix_plot``,
          and those of ``show``, such as ``figsize`` and ``title``

        EXAMPLES::

            sage: InversionSequences(100, avoiding="201").heat_map(50)
            Graphics object consisting of 1 graphics primitive
            sage: AscentSequences(avoiding="101").heat_map(50)
            Traceback (most recent call last):
            ...
            ValueError: heat_map() needs a size, as in AscentSequences(8); or use subset(8)
        """
        with ram.Guard():
            if not (n := self._size("heat_map()")):
                raise ValueError("an element of size 0 has no entries to draw")
            count = reading.natural(samples, "the number of samples", least=1)
            limits.HEAT.check(count * n)
            ram.check(64 * count * n)  # bytes, while the boxes are counted
            drawn = (self.random_element() for _ in track(range(count), "samples drawn", count))
            return heat.heat_map((x._points() for x in drawn), self.Element._axes, **options)


class WordFamily(Family):
    """A family of words. Unless it reads them otherwise, they are those of its growth law."""

    _size_phrase = "of length {}"
    _short_keywords = {"ascents": "number_of_ascents", "primitive": "is_primitive"}
    _geometry: type[Geometry] = Letters

    def _checked(self, data: object) -> Word:
        x = reading.integers(data, "a sequence of letters")
        index = self._growth.first_excess(x)
        if index is None:
            return x
        bound = self._growth.bounds(x[: index + 1])[index]
        allowed = f"between 0 and {bound}" if bound else "0"
        raise ValueError(
            f"the letter at position {index + 1} must be {allowed}, not {reading.show(x[index])}"
            + reading.hint_from_one(x)
        )

    def _read(self, data: object) -> Word:
        return reading.with_text(self._checked, data)

    def _read_unchecked(self, data: object) -> Word:
        return self._read(data) if isinstance(data, str) else reading.integers(data, "letters")

    def _avoiding(self, language: Language, avoided: tuple[patterns.Pattern, ...]) -> Language:
        shapes = tuple(map(patterns.shape, avoided))
        longest = max(len(shape.entries) for shape in shapes)
        return replace(
            language, avoidance=Avoidance(self._geometry, shapes), longest_pattern=longest
        )
