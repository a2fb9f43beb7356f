"""Languages in set-builder notation, and functions given case by case."""
