"""Exercises on a given grammar: deriving, rewriting and parsing."""
