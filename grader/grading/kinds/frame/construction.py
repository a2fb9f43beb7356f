"""The shape of a construction: a language or function problem that is derived from the givens."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from grader.grading.grade import grade_against
from grader.grading.key import key_of
from grader.grading.kinds.frame.given import Setting, refusal
from grader.grading.kinds.frame.task import Task
from grader.grading.loading import parse_problem
from grader.grading.problem import Problem, Requirement
from grader.grading.result import Result
from grader.messages import Message
from grader.notation.reading import Reading
from grader.notation.write import write

LONGEST_SOLUTION = 20_000

FormCheck = Callable[[Reading], Message | None]
"""Why an answer is not the construction asked for, whatever its language. The message's code is `require-NAME`."""


@dataclass(frozen=True)
class Construction(Task):
    shape = "construction"

    problem: Problem
    """What the answer is graded as."""
    worked: str
    check: FormCheck | None = None
    copies: tuple[str, ...] = ()

    def form(self, lang: str) -> dict[str, Any]:
        view = self.problem.student_view(lang)
        return {name: view[name] for name in ("kind", "alphabet", "answer", "require", "limits")} | {"template": ""}

    def solution(self, lang: str = "en") -> str:
        return self.worked

    def grade(self, problem: Problem, source: str | bytes, model: str | None, explain: bool) -> Result:
        with key_of(self.problem) as key:
            result = grade_against(key, source, model, explain, self.check)
        if result.verdict == "incorrect" and result.score and result.understood in self.copies:
            kept = (message for message in result.messages if message.code != "score")
            return replace(result, score=0.0, messages=(*kept, Message.of("score.copied")))
        return result


def construction(
    setting: Setting,
    prompt: Message,
    worked: Reading,
    *,
    reference: Reading | None = None,
    kind: Literal["language", "function"] = "language",
    require: Sequence[Requirement] = (),
    check: FormCheck | None = None,
    given: Sequence[Reading] = (),
) -> Construction:
    """`worked` is the computed solution, in a model of `setting.problem.answer`, and the reference unless another is
    named. Handing in one of the `given` as it is earns no partial credit. The problem's own requirements, limits,
    examples and solutions hold too."""
    own, reference = setting.problem, reference or worked
    text, key, *copies = (write(one.model, one.value, setting.context) for one in (worked, reference, *given))
    if len(text) > LONGEST_SOLUTION:
        raise refusal("", Message.of("problem-given.too-large"))
    fields = {name: value for name, value in own.to_mapping().items() if name != "given"} | {
        "kind": kind,
        "reference": {"model": reference.model, "text": key},
        "require": list(dict.fromkeys((*require, *own.require))),
    }
    return Construction(prompt, parse_problem(fields), text, check, tuple(copies))
