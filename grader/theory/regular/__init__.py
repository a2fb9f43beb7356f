"""Finite automata, regular expressions, and Mealy and Moore machines."""
