"""The one edit that would make an answer right, if there is one."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from grader.grading.compare.comparison import Witness, judge
from grader.grading.compare.key import AnswerKey
from grader.grading.compare.trial import steps_for
from grader.grading.explain.likeness import agrees, quick_compare
from grader.messages import Message
from grader.models.lookup import model_named
from grader.models.model import EditScope
from grader.models.semantics import Semantics, quick_steps
from grader.notation.parsed import Parsed
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.edit import Edit

FOR_A_HINT = 30_000
FOR_CREDIT = 400_000
"""A score deserves a longer search than a hint."""

_SHORT = 12
_ONE_WORD = 4_000
_ONE_GLANCE = 1_500


def edits_of(answer: Parsed, key: AnswerKey) -> Iterator[Edit[Any]]:
    """The values that are one small change away from the answer, the likeliest fixes first."""
    scope = EditScope(answer.model, key.problem.alphabet, key.alphabet, key.outputs)
    return model_named(answer.model).edits(answer.value, scope)


def find_repair(answer: Parsed, key: AnswerKey, witnesses: Sequence[Witness], budget: Budget) -> Edit[Any] | None:
    """One edit that makes the answer right, if any is found.

    Nearly every edit fails on a word already known to matter, so those are tried first, the last to refute leading.

    An edit that passes them is compared with the reference; the word that refutes it joins the others.
    """
    known, deepest = list(witnesses), max(len(witness.word) for witness in witnesses)
    size = model_named(answer.model).size(answer.value)
    # An unrestricted grammar lists all its words up to the length asked for, so a long word must not ask for much.
    is_deep = deepest > _SHORT and key.semantics(answer.value).generates
    effort = replace(key.effort, testing=key.effort.testing // 30) if is_deep else None
    with suppress(OutOfBudget):
        for edit in edits_of(answer, key):
            budget.spend(8 + size // 2)
            if not _passes(key.semantics(edit.result, effort), known, key, budget):
                continue
            budget.spend(_ONE_GLANCE)
            comparison = quick_compare(edit.result, key, key.reference)
            if agrees(comparison, deepest) and not key.form_faults(replace(answer, value=edit.result)):
                return edit
            known[:0] = comparison.witnesses
    return None


def _passes(semantics: Semantics, known: list[Witness], key: AnswerKey, budget: Budget) -> bool:
    criteria = key.reference.criteria
    for index, witness in enumerate(known):
        word, share = witness.word, Budget(_ONE_WORD)
        got = semantics.confirm(word, min(steps_for(word, criteria), quick_steps(len(word))), share)
        budget.spend(min(share.spent, share.limit))
        if judge(word, witness.expected, got, criteria) != "agrees":
            known.insert(0, known.pop(index))
            return False
    return True


def point_at(edit: Edit[Any], answer: Parsed) -> Message:
    """Where to look, without the fix."""
    return Message.of(f"one-edit.{edit.part}", place=model_named(answer.model).show_place(answer.value, edit.place))
