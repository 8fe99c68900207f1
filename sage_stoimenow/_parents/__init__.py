"""The methods of a family, and the maps and the results that they return."""
