"""Grades theory-of-computation homework. The names in `__all__` are the public API; all else may change.

They are imported on first use, so that `import grader` costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.grading.api import load_problem
    from grader.grading.errors import ProblemError
    from grader.grading.grade import grade
    from grader.grading.problem import Problem
    from grader.grading.result import Result
    from grader.grading.thing import read
    from grader.notation.errors import NotationError

__all__ = ["NotationError", "Problem", "ProblemError", "Result", "grade", "load_problem", "read"]

_HOMES = {
    "NotationError": "notation.errors",
    "Problem": "grading.problem",
    "ProblemError": "grading.errors",
    "Result": "grading.result",
    "grade": "grading.grade",
    "load_problem": "grading.api",
    "read": "grading.thing",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return list(__all__)
