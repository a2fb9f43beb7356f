"""Choose the one right option, or all the right ones."""

import re
from collections.abc import Sequence
from dataclasses import replace
from string import ascii_lowercase
from typing import Annotated, Any

import pydantic

from grader.grading.kinds.base import cells, given
from grader.grading.kinds.base.cells import Cell, CellOption
from grader.grading.kinds.base.fields import Field, Fields
from grader.grading.kinds.base.given import Given, Setting, refusal
from grader.grading.kinds.base.judging import Fault, JudgeContext, Judged, set_fault
from grader.grading.kinds.base.kind import Kind
from grader.grading.schema import SpecTable
from grader.grading.spec import BilingualText
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import excerpt

_BRACKETS = re.compile(r"[().]|\b(?:and)\b|\by\b", re.IGNORECASE)


class QuestionOption(SpecTable):
    text: BilingualText
    right: pydantic.StrictBool = False
    feedback: BilingualText | None = None
    """What is said to a student who wrongly takes it, or wrongly leaves it."""

    @pydantic.model_validator(mode="before")
    @classmethod
    def _plain_string(cls, data: Any) -> Any:
        return {"text": data} if isinstance(data, str) else data


def _lettered(cell: Cell[Any], choices: dict[str, QuestionOption]) -> Cell[Any]:
    """The cell, made to read `(b)`, `B.` and `a and c` too. Letters written together out of order may be a word."""

    def read(text: str) -> Any:
        bare = _BRACKETS.sub(lambda found: " " * len(found[0]), text)
        for word in re.finditer(f"\\b[{''.join(choices)}]{{2,}}\\b", bare.lower()):
            if list(word[0]) != sorted(set(word[0])):
                raise NotationError(Message.of("ambiguous.letters", text=excerpt(word[0])).at(None, word.start() + 1))
        return cell.read(bare.strip().lower() or text)

    return replace(cell, read=read, options=tuple(CellOption(letter, one.text) for letter, one in choices.items()))


def _pose(setting: Setting, options: Sequence[QuestionOption], several: bool) -> Fields:
    choices = dict(zip(ascii_lowercase, options, strict=False))
    right = frozenset(letter for letter, one in choices.items() if one.right)
    if blank := [letter for letter, one in choices.items() if not one.text.in_language("en").strip()]:
        raise refusal("options", Message.of("problem-given.blank-option", letter=blank[0]))
    if not several and len(right) != 1:
        raise refusal("options", Message.of("problem-given.one-right", count=len(right)))
    cell = _lettered(cells.name_set(list(choices)) if several else cells.choice(choices), choices)

    def judge(answer: frozenset[str] | str, work: JudgeContext) -> Fault | None:
        taken = frozenset({answer}) if isinstance(answer, str) else answer
        if taken == right:
            return None
        letter = min(taken - right or right - taken)
        why = Message.of("wrong-choice.taken", letter=letter) if letter in taken else Message.of("wrong-choice.left")
        if words := choices[letter].feedback:
            why = words.as_feedback()
        return Fault(why, set_fault(cell, right, taken).credit if several else 0.0)

    field = Field("answer", cell, Judged(right if several else min(right), judge), Message.of("term.choice.answer"))
    return Fields(Message.of("prompt.choice.several") if several else Message.of("prompt.choice.one"), (field,))


def _shown(options: Sequence[QuestionOption], lang: str) -> list[dict[str, str]]:
    lettered = zip(ascii_lowercase, options, strict=False)
    return [{"letter": letter, "text": one.text.in_language(lang)} for letter, one in lettered]


_OPTIONS = Given(
    "options",
    Annotated[tuple[QuestionOption, ...], pydantic.Field(min_length=2, max_length=12)],
    show=_shown,
    label=Message.of("given.choice.options"),
)

KIND = Kind(
    {"options": _OPTIONS, "several": given.flag().optional(False).hidden()},
    _pose,
    needs_alphabet=False,
)
