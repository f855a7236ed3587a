"""Numbers: pure functions and frozen results, on NumPy and the standard library alone."""
