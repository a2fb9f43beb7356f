"""Composite Turing machines: nodes of small machines joined by arrows, compiled to one table."""
