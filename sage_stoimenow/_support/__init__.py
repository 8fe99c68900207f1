"""What every layer shares: types, limits, warnings and progress lines."""
