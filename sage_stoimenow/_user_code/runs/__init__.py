"""Running a function on every member, here or on an executor; or inside the engine."""
