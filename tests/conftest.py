from hypothesis import HealthCheck, settings

import sage_stoimenow  # noqa: F401  (loads Sage before any test imports from it)

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
