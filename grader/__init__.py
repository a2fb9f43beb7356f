"""Grades theory-of-computation homework. The names in `__all__` are the public API; all else may change.

They are imported on first use, so that `import grader` costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.api import Problem, grade, load_problem
    from grader.grading.errors import ProblemError
    from grader.grading.result import Result
    from grader.grading.runnable import read
    from grader.notation.errors import NotationError

__all__ = ["NotationError", "Problem", "ProblemError", "Result", "grade", "load_problem", "read"]

_HOMES = {
    "NotationError": "notation.errors",
    "Problem": "api",
    "ProblemError": "grading.errors",
    "Result": "grading.result",
    "grade": "api",
    "load_problem": "api",
    "read": "grading.runnable",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return list(__all__)
