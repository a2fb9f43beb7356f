"""Making the result that a person's mark puts in place of the engine's."""

from dataclasses import replace
from typing import Literal

from grader.grading.result import Result
from grader.messages import Message
from grader.submissions.results import GradedResult, restored
from grader.submissions.tables import StoredResult

Judgement = Literal["correct", "incorrect"]

_SCORING_CODES = ("score", "marked")
_FOR_GROUP = Message.of("marked.group")


def mark_on(current: StoredResult, verdict: Judgement, score: float, *, for_group: bool = False) -> GradedResult:
    """The marked result that follows this one. It keeps the version and the engine, whose findings it may repeat."""
    result = _marked(restored(current), verdict, score, _FOR_GROUP if for_group else Message.of("marked"))
    return GradedResult(current.version_id, result, engine=current.engine)


def is_for_group(mark: StoredResult) -> bool:
    return _FOR_GROUP.to_record() in mark.rest["messages"]


def with_findings(mark: StoredResult, regraded: Result) -> GradedResult | None:
    """The mark of a wrong answer, with a regrade's findings in place of the old ones. None if they are the same.

    It still rests on the version under which the person judged, so a later regrade can replace it.
    """
    note = _FOR_GROUP if is_for_group(mark) else Message.of("marked")
    result = _marked(regraded, "incorrect", mark.score or 0, note)
    if regraded.verdict == "correct":
        result = replace(result, messages=(note, Message.of("marked.kept")))
    is_same = result.to_record() == restored(mark).to_record()
    return None if is_same else GradedResult(mark.version_id, result, engine=mark.engine)


def _marked(result: Result, verdict: Judgement, score: float, note: Message) -> Result:
    """The result with a mark applied. An answer that stays wrong keeps its counterexamples and its group."""
    if verdict == result.verdict == "incorrect":
        messages = (*(each for each in result.messages if each.code not in _SCORING_CODES), note)
        return replace(result, certainty="manual", score=score, messages=messages, details=None)
    return Result(verdict, "manual", score=score, understood=result.understood, messages=(note,), model=result.model)
