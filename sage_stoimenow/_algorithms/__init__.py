"""Algorithms on tuples and integers. Nothing here knows a parent or an element."""

Word = tuple[int, ...]
