"""What the five families share: elements, parents, morphisms and the reading of input."""
