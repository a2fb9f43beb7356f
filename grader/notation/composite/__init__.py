"""Composite Turing machines: nodes of small machines joined by arrows, compiled to one table."""

from grader.notation.composite.parse import is_composite
from grader.notation.composite.reader import read_composite

__all__ = ["is_composite", "read_composite"]
