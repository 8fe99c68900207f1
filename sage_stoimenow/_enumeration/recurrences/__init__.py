"""Recurrences for whole families, which need no automaton."""
