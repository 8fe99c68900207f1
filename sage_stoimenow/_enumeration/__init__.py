"""Counting, ranking, sampling and listing the words that encode a family."""
