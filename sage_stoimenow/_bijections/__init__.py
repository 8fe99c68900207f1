"""The bijections on plain data. The paper's own is in ``psi_prime.py``."""
