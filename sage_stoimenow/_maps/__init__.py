"""The maps between plain tuples: the paper's rules, and the fast codec."""
