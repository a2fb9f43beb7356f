"""A variant for each student: drawing values for a problem's parameters, filling them in, and checking it."""
