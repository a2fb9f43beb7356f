"""Exercises whose answer is computed from given objects: a module a kind, in a folder a topic."""
