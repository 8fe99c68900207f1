"""Patterns: their occurrences in one object, and what a prefix remembers of them."""
