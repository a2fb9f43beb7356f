"""Answers handed in, their grading, and their results."""
