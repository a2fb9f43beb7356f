"""Reads the givens of an exercise and poses its task. Grading and the service reach every kind through here.

Posing does real work, though bounded, so the service calls these functions in a worker.
"""

import json
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from grader.grading.errors import Cause, ProblemError
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.kind import kind_named
from grader.grading.kinds.base.task import Task
from grader.grading.loading import parse_problem
from grader.grading.spec import ProblemSpec
from grader.grading.validation.fields import faults_between_fields
from grader.messages import Message
from grader.models.write import write
from grader.notation.errors import NotationError
from grader.notation.parsed import Context, Parsed
from grader.theory.budget import Budget, OutOfBudget

POSING = 1_000_000
"""The budget for computing a solution at effort 1, in units of about a microsecond."""


@dataclass(frozen=True)
class Exercise:
    """A problem whose answer is computed from its givens, with the task that was posed from them."""

    problem: ProblemSpec
    task: Task
    readings: dict[str, Parsed]
    """The givens that are machines, expressions, grammars or sets."""

    @property
    def notes(self) -> tuple[Cause, ...]:
        return tuple(Cause(f"given.{name}", note) for name, one in self.readings.items() for note in one.notes)

    def form(self, lang: str = "en") -> dict[str, Any]:
        """JSON that students may see. Unlike in `student_view`, a described given has its model and canonical text."""
        kind, context = kind_named(self.problem.kind), _context(self.problem)
        given = kind.shown(self.problem, lang)
        for shown in given:
            if reading := self.readings.get(shown["name"]):
                shown["value"] = {"model": reading.model, "text": write(reading.model, reading.value, context)}
        task = self.task
        prompt = " ".join(said.text(lang) for said in (task.prompt, task.remark) if said)
        heading = {"shape": task.shape, "title": Message(f"kind.{self.problem.kind}").text(lang), "prompt": prompt}
        return heading | {"given": given} | task.form(lang)

    def solution(self, lang: str = "en") -> str:
        """The computed solution, which only staff may see."""
        return self.task.solution(lang)


def exercise_of(problem: ProblemSpec) -> Exercise:
    """The posed exercise of a problem that `is_exercise`. Raises ProblemError."""
    if problem.has_variants:
        raise ProblemError(Cause("parameters", Message.of("problem-variants.unchosen")))
    return _posed(json.dumps(problem.to_mapping(), sort_keys=True))


def _context(problem: ProblemSpec) -> Context:
    return Context(problem.alphabet or None, problem.settings)


@lru_cache(maxsize=128)
def _posed(fields: str) -> Exercise:
    problem = parse_problem(json.loads(fields))
    kind, context = kind_named(problem.kind), _context(problem)
    values, causes = {}, []
    for name, written in kind.written(problem).items():
        try:
            values[name] = None if written is None else kind.given[name].read(written, context)
        except NotationError as error:
            causes.append(Cause(f"given.{name}", error.message))
    if causes:
        raise ProblemError(*causes)
    readings = {name: value for name, value in values.items() if isinstance(value, Parsed)}
    try:
        task = kind.pose(Setting(problem, context, Budget(round(POSING * problem.effort)), readings), **values)
    except OutOfBudget:
        raise refusal("", Message.of("problem-given.too-large")) from None
    if task.graded_as and (causes := faults_between_fields(task.graded_as)):
        raise ProblemError(*causes)
    return Exercise(problem, task, readings)
