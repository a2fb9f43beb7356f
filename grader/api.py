"""The public API for problems, as `docs/offline.md` describes it. The rest of the project uses `grader.grading`."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Any

from grader.grading.grade import grade as grade_spec
from grader.grading.result import Result
from grader.grading.spec import ProblemSpec
from grader.grading.variants.checking import fit_variant
from grader.grading.verify import load_verified, verify

__all__ = ["Problem", "grade", "load_problem"]


@dataclass(frozen=True)
class Problem:
    """A checked problem, from `load_problem`, to grade answers against."""

    _spec: ProblemSpec

    @property
    def has_variants(self) -> bool:
        """Whether it has parameters. Answers are then graded against a `variant`, not against the problem itself."""
        return self._spec.has_variants

    def variant_numbers(self) -> list[int]:
        """The numbers of the variants that students get. This checks every variant, so it may take a while."""
        return [variant.number for variant in verify(self._spec).variants]

    def variant(self, number: int) -> "Problem":
        """The variant with this number, the same in every release. Raises ProblemError if it is left out."""
        if type(number) is not int or number < 1:
            raise ValueError("variants are numbered 1, 2, 3, …")
        return Problem(fit_variant(self._spec, number)[1])


def load_problem(source: str | PathLike[str] | Mapping[str, Any]) -> Problem:
    """The problem in a TOML or JSON file, or in a mapping.

    Raises ProblemError if it cannot be read, or if one of its examples or solutions does not hold.
    """
    return Problem(load_verified(source))


def grade(
    problem: Problem, answer: str | bytes, model: str | None = None, lang: str = "en", *, explain: bool = True
) -> Result:
    """The result for one answer. It never raises for a bad answer.

    Without `model`, the model is told from the text. Without `explain` there are no traces or hints, and the verdict
    and the score are the same.
    """
    if not isinstance(problem, Problem) or not isinstance(answer, str | bytes):
        raise TypeError("grade takes a problem from load_problem, and the answer as str or bytes")
    return grade_spec(problem._spec, answer, model, lang, explain=explain)
