"""The base classes that the public families are written on."""

from dataclasses import replace

from .._enumeration.language import Language
from .._input import patterns, reading
from .._patterns.geometry import Geometry, Letters
from .._patterns.memories import Patterns
from .._support.types import Word
from .workbench import Workbench


class Family(Workbench):
    """A family, of one size or of all sizes. It supplies ``Element``, ``_name`` and ``_read``."""


class WordFamily(Family):
    """A family of words. Unless it reads them otherwise, they are those of its growth rule."""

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
            f"the letter at position {index + 1} must be {allowed}, not {x[index]}"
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
            language, avoidance=Patterns(self._geometry, shapes), longest_pattern=longest
        )
