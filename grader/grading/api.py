"""Loading a problem as the public API does."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from grader.grading.errors import ProblemError
from grader.grading.loading import parse_problem, read_problem
from grader.grading.problem import Problem
from grader.grading.verify import verify


def load_problem(source: str | PathLike[str] | Mapping[str, Any]) -> Problem:
    """From a TOML or JSON file, or a mapping. Raises ProblemError, also if an example or a solution does not hold."""
    problem = parse_problem(source) if isinstance(source, Mapping) else read_problem(Path(source))
    if causes := verify(problem).causes:
        raise ProblemError(*causes)
    return problem
