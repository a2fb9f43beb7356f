"""JFLAP's files, read and written with JFLAP's own meanings."""

from grader.notation.jflap.document import is_jflap
from grader.notation.jflap.export.writer import write_jflap
from grader.notation.jflap.reader import read_jflap

__all__ = ["is_jflap", "read_jflap", "write_jflap"]
