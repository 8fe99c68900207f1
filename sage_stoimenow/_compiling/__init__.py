"""Run functions of a row over whole blocks: compiled by Numba if it is there, else by Python."""
