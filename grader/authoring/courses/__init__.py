"""Starting a course: empty, filled from the bundled bank, or as a copy of another."""
