"""Statistics of plain tuples."""
