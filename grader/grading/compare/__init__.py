"""The ways to compare an answer with a reference, from exact to merely tested."""
