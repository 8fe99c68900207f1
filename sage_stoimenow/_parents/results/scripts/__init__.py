"""What the script of a proof is made of."""
