"""Hints that need no search: another convention, and the teacher's own words."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from grader.grading.bearing import bearings, traits_of
from grader.grading.binding import apply_binding
from grader.grading.compare.comparison import Witness, judge
from grader.grading.compare.key import AnswerKey
from grader.grading.compare.reference import Reference
from grader.grading.compare.trial import steps_for
from grader.grading.explain.likeness import GLANCE, agrees, quick_compare
from grader.messages import Message
from grader.models.lookup import model_named
from grader.models.read import read
from grader.notation.conventions import CHOICES
from grader.notation.errors import NotationError
from grader.notation.parsed import Parsed, Value
from grader.theory.budget import Budget

_LONGEST_REREAD, _MAX_RULES_REREAD = 200_000, 5_000
_CLOSER = replace(GLANCE, testing=25_000, words=10_000)
"""For an answer that already errs as a teacher's wrong solution does."""


def other_convention(
    source: str | bytes, answer: Parsed, key: AnswerKey, witnesses: Sequence[Witness]
) -> Message | None:
    """One setting under which the same text would be right. Each try reads it anew, so a huge answer gets none."""
    model = model_named(answer.model)
    own_output = model.own_conventions(answer.value).get("tm_output")
    rules = model.size(answer.value) if own_output else 0  # A short text may expand to a huge Turing machine.
    if len(source) > _LONGEST_REREAD or rules > _MAX_RULES_REREAD:
        return None
    conventions, seen = key.context.conventions, [answer.value]
    if model.under_convention and own_output == "from-head" and key.outputs:
        # A JFLAP file keeps its own convention when it is read again.
        whole_tape = model.under_convention(answer.value, "tm_output", "tape")
        if _is_right(whole_tape, key, witnesses):
            return Message.of("other-convention.head")
    for setting in (row.convention for row in bearings((answer.model,), traits_of(key.problem)) if row.hinted):
        for choice in CHOICES[setting]:
            if choice in ("auto", getattr(conventions, setting)):
                continue
            changed: dict[str, Any] = {setting: choice}
            try:
                context = replace(key.context, conventions=replace(conventions, **changed))
                value = apply_binding(
                    read(source, [answer.model], context), context.conventions, key.problem.binds
                ).value
            except NotationError:
                continue
            if value not in seen and _is_right(value, key, witnesses):
                return Message.of("other-convention.setting", meaning=f"{setting}.{choice}")
            seen.append(value)
    return None


def _is_right(value: Value, key: AnswerKey, witnesses: Sequence[Witness]) -> bool:
    """Whether the answer, read in another way, is right.

    The known counterexamples go first: they may lie deeper than a glance sees.
    """
    semantics, criteria = key.semantics(value), key.reference.criteria
    for witness in witnesses:
        got = semantics.runs([witness.word], Budget(_CLOSER.testing), steps_for(witness.word, criteria))[0]
        if judge(witness.word, witness.expected, got, criteria) != "agrees":
            return False
    return agrees(quick_compare(value, key, key.reference), len(witnesses[0].word))


def teachers_feedback(answer: Parsed, key: AnswerKey, witnesses: Sequence[Witness]) -> Message | None:
    """The teacher's feedback on the first wrong solution with the answer's language."""
    function = key.reference.criteria.function
    for index, solution in enumerate(key.problem.solutions):
        if solution.feedback is None or (wrong := _prepared(index, key)) is None:
            continue
        runs = [
            (wrong.semantics.confirm(w.word, w.got.steps * 10 + 1000), w.got)
            for w in witnesses
            if w.fault != "unhalting"
        ]
        alike = all(
            (a.output, bool(a.conflicting_outputs)) == (b.output, bool(b.conflicting_outputs))
            if function
            else (a.outcome == "accept") == (b.outcome == "accept")
            for a, b in runs
        )
        # What gives two outputs is no function, and equals nothing: the same two on the same word must do.
        rivalry = any(
            a.conflicting_outputs and set(a.conflicting_outputs) == set(b.conflicting_outputs) for a, b in runs
        )
        if (
            runs
            and alike
            and (rivalry or agrees(quick_compare(answer.value, key, wrong, _CLOSER), len(witnesses[0].word)))
        ):
            return solution.feedback.as_feedback()
    return None


def _prepared(index: int, key: AnswerKey) -> Reference | None:
    if index not in key.solutions:
        solution, reference = key.problem.solutions[index], key.reference
        try:
            value = read(solution.text, [solution.model] if solution.model else key.problem.answer, key.context).value
        except NotationError:
            return None
        criteria = replace(reference.criteria, halts=False)
        key.solutions[index] = Reference(key.semantics(value, key.effort.times(0.15)), reference.domain, criteria)
    return key.solutions[index]
