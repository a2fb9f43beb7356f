"""Derive a word, one rule at a time."""

from collections.abc import Sequence

from grader.grading.kinds.base import given
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.steps import Steps, sign_or_arrow
from grader.grading.kinds.grammars._deriving import WORD, dead_end, spans_of, step_fault
from grader.grading.kinds.grammars._spelling import GRAMMAR, Spelling
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.budget import Budget
from grader.theory.grammar import Form
from grader.theory.words import Word

_PROMPTS = {
    "leftmost": Message.of("prompt.derivation.leftmost"),
    "rightmost": Message.of("prompt.derivation.rightmost"),
    "any": Message.of("prompt.derivation.any"),
}


def _pose(setting: Setting, grammar: Parsed, word: Word, order: str) -> Steps[Form]:
    spelling = Spelling(setting, grammar)
    spans = spans_of(spelling, word, setting.budget)
    worked = spans.derivation(setting.budget, rightmost=order == "rightmost")

    def follows(before: Form, after: Form, budget: Budget) -> Message | None:
        if before == after == word:
            return None  # The result, stated once more.
        return step_fault(spelling, order, before, after, budget) or dead_end(spelling, spans, after, budget)

    def unfinished(steps: Sequence[Form], _: Budget) -> Message | None:
        return None if steps[-1] == word else Message.of("wrong-derivation.goes-on", form=spelling.show(*steps[-1]))

    def progress(form: Form) -> float:
        """How far a form has come towards the word.

        `follows` has done this work once already, within a smaller budget.
        """
        return 1 - (spans.distance(form, Budget(setting.budget.limit)) or 0) / (len(worked) - 1)

    cell, parted_by = spelling.form_cell(), sign_or_arrow(spelling.alphabet)
    return Steps(
        _PROMPTS[order], cell, worked, follows, unfinished, progress, first_shown=True, sign="⇒", parted_by=parted_by
    )


KIND = Kind(
    {"grammar": GRAMMAR, "word": WORD, "order": given.one_of(*_PROMPTS).optional("leftmost")},
    _pose,
)
