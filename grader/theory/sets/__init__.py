"""Languages and functions given as their statements give them."""
