import pytest
from hypothesis import HealthCheck, settings

import sage_stoimenow  # noqa: F401  (loads Sage before any test imports from it)
from sage_stoimenow._enumeration.recurrences import fishburn_numbers, sampling
from sage_stoimenow._support import ram

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def forget(monkeypatch):
    """A function that empties the package's caches."""

    def clear():
        monkeypatch.setattr(fishburn_numbers, "_frontier", fishburn_numbers._START)
        monkeypatch.setattr(sampling, "_diagonals", {})
        for cached in sampling._size_thresholds, *ram._caches:
            cached.cache_clear()

    return clear
