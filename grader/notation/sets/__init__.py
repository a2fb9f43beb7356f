"""Sets in set-builder notation, and functions given case by case, as text."""

from grader.notation.sets.functions import read_function
from grader.notation.sets.reader import read_set
from grader.notation.sets.writer import write_function, write_set

__all__ = ["read_function", "read_set", "write_function", "write_set"]
