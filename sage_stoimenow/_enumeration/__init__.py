"""Counting, ranking, listing and sampling of words, as trees of their prefixes."""
