"""A variant for each student: drawing the values of a problem's parameters, filling them in, and checking the result."""
