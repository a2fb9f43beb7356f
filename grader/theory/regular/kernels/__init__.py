"""The subset search, compiled in two ways. Each mirrors `search.explore_plainly`, charge for charge."""
