"""Grades one answer against an answer key: reads it, checks its form, compares it, and explains what was found."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from grader.grading.behaviour import Behaviour, check_by_running
from grader.grading.binding import apply_binding
from grader.grading.compare.compare import compare
from grader.grading.compare.comparison import Comparison
from grader.grading.compare.confirm import confirm
from grader.grading.compare.key import AnswerKey
from grader.grading.explain.counterexamples import in_order, present
from grader.grading.explain.coverage import coverage, figures
from grader.grading.explain.diagnosis import diagnose
from grader.grading.result import Result
from grader.messages import Message
from grader.models.lookup import model_of
from grader.models.read import read
from grader.models.semantics import Semantics
from grader.models.write import write
from grader.notation.errors import NotationError
from grader.notation.parsed import Parsed
from grader.notation.questions import OwnText, settled


def read_answer(key: AnswerKey, source: str | bytes, model: str | None, given: Sequence[Parsed] = ()) -> Parsed:
    """An answer, read under the problem's conventions. Raises NotationError for all that makes it `invalid`.

    `given` are the givens of an exercise.
    """
    allowed = key.problem.answer
    models = [name for name in allowed if not model or name == model.strip().lower()]
    if not models:
        raise NotationError(Message.of("model-not-allowed", model=str(model)[:40], allowed=allowed))
    answer = read(source, models, key.context)
    if not isinstance(source, OwnText):
        settled(answer, given)
    branches = not model_of(answer.value).is_function(answer.value)
    if branches and key.problem.kind == "function" and "deterministic" not in key.problem.require:
        raise NotationError(Message.of("function-not-deterministic"))
    return apply_binding(answer, key.context.conventions, key.problem.binds)


def grade_against(
    key: AnswerKey,
    source: str | bytes,
    model: str | None,
    explain: bool,
    check: Callable[[Parsed], Message | None] | None = None,
    given: Sequence[Parsed] = (),
) -> Result:
    """The result for an answer to a language or function problem. `check` is one more requirement on its form."""
    try:
        answer = read_answer(key, source, model, given)
    except NotationError as error:
        return Result("invalid", score=0.0, messages=(error.message,))
    semantics = key.semantics(answer.value)
    faults = [*key.form_faults(answer), *filter(None, [check(answer) if check else None])]
    comparison = compare(semantics, key.reference)
    if comparison.witnesses:
        confirmed = [confirm(witness, semantics, key.reference) for witness in comparison.witnesses]
        comparison = replace(comparison, witnesses=tuple(in_order(confirmed, key)))
    behaviour = check_by_running(semantics, key, comparison)
    behaviour.proved_fault |= bool(faults)
    behaviour.faults[:0] = faults
    if comparison.witnesses or behaviour.faults:
        result = _incorrect(source, answer, semantics, key, comparison, behaviour, explain)
    else:
        result = _unrefuted(key, comparison, behaviour)
    hints = list(filter(None, [model_of(answer.value).idle_parts(answer.value)])) if explain else []
    if explain and behaviour.faults and not comparison.witnesses:
        hints[:0] = _feedback_on_form(result, key, check)
    understood = write(answer.model, answer.value, key.context)
    return replace(
        result, model=answer.model, understood=understood, messages=(*result.messages, *hints, *answer.notes)
    )


def _feedback_on_form(
    result: Result, key: AnswerKey, check: Callable[[Parsed], Message | None] | None
) -> Iterator[Message]:
    """The feedback of the first wrong solution that has the right language and breaks the same rules as this answer."""

    def broken(graded: Result) -> frozenset[str]:
        return frozenset(said.key for said in graded.messages if said.code.startswith(("require-", "limit-")))

    for index, solution in enumerate(key.problem.solutions):
        if solution.feedback and index not in key.broken:
            theirs = grade_against(key, OwnText(solution.text), solution.model, False, check)
            key.broken[index] = frozenset() if theirs.counterexamples else broken(theirs)
        if solution.feedback and key.broken[index] and key.broken[index] == broken(result):
            yield solution.feedback.as_feedback()
            return


def _unrefuted(key: AnswerKey, comparison: Comparison, behaviour: Behaviour) -> Result:
    """The result when no fault was found: `correct`, or `undecided` if too little was compared."""
    comparison = comparison if behaviour.useful else replace(comparison, useful=False)
    if behaviour.silent is not None:
        comparison = replace(comparison, useful=False, silent=behaviour.silent)
    messages, details = (*coverage(comparison, key), *behaviour.tested), figures(comparison)
    if not comparison.useful:
        return Result("undecided", messages=messages, details=details)
    if comparison.checked_length is None and not behaviour.tested:
        return Result("correct", "proved", score=1.0, messages=messages, details=details)
    checked = min(length for length in (comparison.checked_length, behaviour.checked_length) if length is not None)
    return Result("correct", "bounded", checked, 1.0, messages=messages, details=details)


def _incorrect(
    source: str | bytes,
    answer: Parsed,
    semantics: Semantics,
    key: AnswerKey,
    comparison: Comparison,
    behaviour: Behaviour,
    explain: bool,
) -> Result:
    problem, faults = key.problem, behaviour.faults
    shown = [present(witness, semantics, answer.model, key, traced=explain) for witness in comparison.witnesses]
    messages = [*(message for _, told in shown for message in told), *faults]
    wrong = [witness for witness in comparison.witnesses if witness.fault != "unhalting"]
    diagnosis = diagnose(source, answer, semantics, key, wrong) if wrong and (explain or problem.partial) else None
    details: dict[str, Any] = {"method": comparison.method, **behaviour.details}
    if explain and diagnosis:
        messages += diagnosis.hints
    elif not wrong and comparison.useful and not comparison.witnesses:
        messages.append(Message.of("form-only.proved" if comparison.checked_length is None else "form-only.bounded"))
    score, credit = 0.0, diagnosis.credit if diagnosis else None
    if problem.partial and faults:
        score = min(problem.requirement_credit, credit.score if credit else 1.0 if comparison.useful else 0.0)
        messages.append(Message.of("score.requirement", score=round(100 * score)))
    elif credit:
        score = credit.score
        messages.append(credit.reason)
        details["credit"] = {"agreement": credit.agreement, "one_edit": credit.one_edit}
    proved = behaviour.proved_fault or any(witness.proved for witness in comparison.witnesses)
    return Result(
        "incorrect",
        "proved" if proved else "bounded",
        score=score,
        counterexamples=tuple(found for found, _ in shown),
        messages=tuple(messages),
        details=details,
        fingerprint=diagnosis.fingerprint if explain and diagnosis else None,
    )
