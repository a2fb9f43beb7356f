"""Exercises whose answer is computed from given objects. Each topic is a folder, and each kind is a module in it."""
