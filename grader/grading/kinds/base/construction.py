"""The task of building a machine, expression or grammar. It is graded as a problem that is derived from the givens."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from grader.grading.compare.key import key_of
from grader.grading.kinds.base.copy_credit import FormCheck, beyond_the_given
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.task import Task
from grader.grading.languages import grade_against, read_answer
from grader.grading.result import Result
from grader.grading.spec import ProblemSpec, Requirement
from grader.messages import Message
from grader.models.write import write
from grader.notation.parsed import Parsed

LONGEST_SOLUTION = 20_000


@dataclass(frozen=True)
class Construction(Task):
    shape = "construction"

    problem: ProblemSpec
    """The language or function problem that the answer is graded as."""
    worked: str
    check: FormCheck | None = None
    given: tuple[Parsed, ...] = ()
    """The givens that could be handed in without doing any work."""
    shown: tuple[Parsed, ...] = ()
    """Every given that is a machine, expression, grammar or set. An answer may use the names in them."""

    @property
    def graded_as(self) -> ProblemSpec:
        return self.problem

    def form(self, lang: str) -> dict[str, Any]:
        lists = {name: list(getattr(self.problem, name)) for name in ("alphabet", "answer", "require")}
        return {"kind": self.problem.kind, **lists, "limits": self.problem.stated_limits, "template": ""}

    def solution(self, lang: str = "en") -> str:
        return self.worked

    def grade(self, problem: ProblemSpec, source: str | bytes, model: str | None, explain: bool) -> Result:
        with key_of(self.problem) as key:
            result = grade_against(key, source, model, explain, self.check, self.shown)
            if result.verdict != "incorrect" or not result.score or not self.given:
                return result
            return beyond_the_given(result, read_answer(key, source, model, self.shown), self.given, key, self.check)


def construction(
    setting: Setting,
    prompt: Message,
    worked: Parsed,
    *,
    reference: Parsed | None = None,
    kind: Literal["language", "function"] = "language",
    require: Sequence[Requirement] = (),
    check: FormCheck | None = None,
    given: Sequence[Parsed] = (),
) -> Construction:
    """Poses a construction. `worked` is the computed solution, in a model of `setting.problem.answer`.

    It is also the reference, unless another is named. Partial credit is only for coming nearer than the `given` do. The
    problem's own requirements, limits, examples and solutions hold too.
    """
    own, reference = setting.problem, reference or worked
    text, key = (write(one.model, one.value, setting.context) for one in (worked, reference))
    if len(text) > LONGEST_SOLUTION:
        raise refusal("", Message.of("problem-given.too-large"))
    problem = own.derived(
        kind=kind,
        reference={"model": reference.model, "text": key},
        require=list(dict.fromkeys((*require, *own.require))),
    )
    return Construction(prompt, problem, text, check, tuple(given), tuple(setting.readings.values()))
