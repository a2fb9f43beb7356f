"""The subset search, compiled in two ways. Each mirrors `search.explore_in_python`, charge for charge."""
