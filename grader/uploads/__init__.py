"""Zip archives of answers that were collected elsewhere, graded into a table. They never reach the gradebook."""
