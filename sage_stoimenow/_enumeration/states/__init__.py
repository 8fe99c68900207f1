"""What a prefix remembers: its bound, carried statistics and unfinished occurrences."""
