"""Equations for generating functions, and how they are fitted to counts."""
