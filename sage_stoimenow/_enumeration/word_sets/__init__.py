"""Sets of words, which count, rank and list by the route that suits them."""
