"""Morphisms in general. Nothing here names a family."""
