"""Maps between two rules, which show that their classes are equally many."""
