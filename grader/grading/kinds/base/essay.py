"""The task of writing a text that a person marks."""

from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from grader.grading.kinds.base.task import Task, text_of
from grader.grading.result import Result
from grader.grading.schema import SpecTable
from grader.grading.spec import BilingualText, ProblemSpec
from grader.messages import Message
from grader.notation.errors import NotationError


class Criterion(SpecTable):
    criterion: BilingualText
    points: Annotated[int, Field(strict=True, ge=1, le=100)] = 1
    notes: BilingualText = BilingualText()
    """Notes for whoever marks. Students do not see them."""

    def shown(self, lang: str) -> dict[str, Any]:
        return {"criterion": self.criterion.in_language(lang), "points": self.points}


@dataclass(frozen=True)
class Essay(Task):
    shape = "essay"
    passing = "undecided"

    criteria: tuple[Criterion, ...]
    model_answer: BilingualText | None = None

    def grade(self, problem: ProblemSpec, source: str | bytes, model: str | None, explain: bool) -> Result:
        try:
            text = text_of(source).strip()
        except NotationError as error:
            return Result("invalid", score=0.0, messages=(error.message,))
        messages = (Message.of("undecided.essay"),)
        return Result("undecided", understood=text, messages=messages, details={"method": self.shape})

    def form(self, lang: str) -> dict[str, Any]:
        return {"template": ""}

    def rubric(self, lang: str) -> list[dict[str, Any]]:
        """The criteria with their notes, which only staff may see."""
        return [one.shown(lang) | {"notes": one.notes.in_language(lang)} for one in self.criteria]

    def solution(self, lang: str = "en") -> str:
        """Markdown: the teacher's own answer, if any, and the rubric."""
        rubric = (f"- **{one['criterion']}** ({one['points']}) {one['notes']}".rstrip() for one in self.rubric(lang))
        answer = self.model_answer.in_language(lang).strip() if self.model_answer else ""
        return "\n".join((answer, "", *rubric)).strip()
