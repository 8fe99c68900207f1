"""Copying a function with all that it reads."""
