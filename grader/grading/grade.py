"""Grades one answer to a problem of any kind. A failure of the grader becomes the verdict `error`."""

import logging
from dataclasses import replace
from importlib import import_module

from grader.grading.compare.key import key_of
from grader.grading.errors import ProblemError
from grader.grading.exercise import exercise_of
from grader.grading.languages import grade_against
from grader.grading.result import Result
from grader.grading.spec import ProblemSpec
from grader.messages import Message, language_of
from grader.models.info import INFO
from grader.models.lookup import model_named

log = logging.getLogger(__name__)


def grade(
    problem: ProblemSpec, answer: str | bytes, model: str | None = None, lang: str = "en", *, explain: bool = True
) -> Result:
    """The result for one answer. It never raises for a bad answer.

    Without `explain` there are no traces or hints, and the verdict and the score are the same.
    """
    try:
        if problem.has_variants:
            result = Result("error", messages=(Message.of("grader-error.variant"),))
        elif problem.is_exercise:
            result = exercise_of(problem).task.grade(problem, answer, model, explain)
        else:
            with key_of(problem) as key:
                result = grade_against(key, answer, model, explain)
    except ProblemError as error:
        log.error("the problem cannot be used: %s", error)
        result = Result("error", messages=(Message.of("grader-error.problem"),))
    except MemoryError:
        result = Result("error", messages=(Message.of("grader-error.memory"),))
    except Exception:
        log.exception("grading failed")
        result = Result("error", messages=(Message.of("grader-error.internal"),))
    return result if result.lang == lang else replace(result, lang=language_of(lang))


def warm() -> None:
    """Compile or load the kernels and the models now, so that no answer waits for them."""
    for module in ("grader.theory.regular.kernel", "grader.theory.turing.kernel"):
        import_module(module).warm()
    for name in INFO:
        model_named(name)
