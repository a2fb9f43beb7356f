"""Checks a whole problem, with each of its variants, before any student meets it."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from grader.grading.errors import ProblemError
from grader.grading.loading import parse_problem, read_problem
from grader.grading.self_check import Report, self_check
from grader.grading.spec import ProblemSpec
from grader.grading.variants.checking import verify_variants


def verify(problem: ProblemSpec) -> Report:
    """What is wrong with a problem, if anything, and which of its variants students may get."""
    return verify_variants(problem) if problem.has_variants else self_check(problem)


def load_verified(source: str | PathLike[str] | Mapping[str, Any]) -> ProblemSpec:
    """The problem in a TOML or JSON file, or in a mapping. Raises ProblemError unless it passes `verify`."""
    problem = parse_problem(source) if isinstance(source, Mapping) else read_problem(Path(source))
    if causes := verify(problem).causes:
        raise ProblemError(*causes)
    return problem
