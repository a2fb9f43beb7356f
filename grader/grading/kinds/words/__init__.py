"""Exercises on words and languages."""
