"""Automata that build words, and the passes over their layers."""
