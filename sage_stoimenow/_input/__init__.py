"""Users' input as plain tuples, or an error that names the cause."""
