"""Succession rules, finite or with a label, and the proofs that they give."""
