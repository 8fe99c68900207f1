"""Running a function of a row over whole blocks, by Numba or else by Python."""
