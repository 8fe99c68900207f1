"""The statistics of one object, and the search for a pattern in it."""
