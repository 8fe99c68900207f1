"""What every layer shares: types, limits and progress lines."""
