"""Gives each student a variant: draws values for a problem's parameters, fills them in, and checks the result."""
