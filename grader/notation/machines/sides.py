"""The two sides of a rule, cut as far as all models cut them alike."""

import re
from collections.abc import Iterator

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import is_empty_set
from grader.notation.machines.draft import Draft, Form, Rule
from grader.notation.machines.spans import GROUP, Span, joined
from grader.notation.machines.syntax import SYNTAX
from grader.notation.parsed import ModelName

_BETWEEN_RESULTS = re.compile(r"(?<=\))\s*+[,;|]\s*+(?=\(\s*+[\w{\[])")
_BAR = re.compile(r"(?<=\s)\|(?=\s)")
_NOTHING = ("-", "--", "–", "—", "−")


def sides(draft: Draft, model: ModelName) -> Iterator[tuple[Span, Span, Span, Form]]:
    """The source, label, result and form of each rule. None of them is empty, but for a table's cell."""
    for rule in draft.rules:
        source, label, result, form = rule
        if result is None:
            label, result = _cut(rule, model)
        if not label.text:
            raise source.error(Message.of("bad-transition.no-symbol", example=SYNTAX[model].example))
        if not result.text:
            raise result.error(Message.of("bad-transition.no-target", example=SYNTAX[model].example))
        yield source, label, result, form


def note_no_rules(draft: Draft, model: ModelName) -> None:
    """Asks about a text with headers alone. One rule that leads nowhere, or a table, shows that none is missing."""
    if not draft.rules and not draft.rows:
        line = max((header.word.line for header in draft.headers), default=1)
        example = SYNTAX[model].example
        draft.note(Message.of("no-rules", example=example, left=example.partition(" ->")[0]).at(line, 1))


def flat_fields(label: Span) -> list[Span]:
    fields = label.fields()
    return fields if len(fields) > 1 and " " not in fields[0].mask else label.pieces()


def _cut(rule: Rule, model: ModelName) -> tuple[Span, Span]:
    fields = flat_fields(rule.label)
    count = SYNTAX[model].left_fields(len(fields))
    if len(fields) <= count or (model in ("dfa", "nfa") and len(fields) > 2):
        raise wrong_shape(joined([rule.source, rule.label]), model)
    return joined(fields[:count]), rule.label.part(fields[count].column - rule.label.column)


def wrong_shape(part: Span, model: ModelName) -> NotationError:
    return part.error(Message.of("bad-transition.shape", text=part.shown, model=model, example=SYNTAX[model].example))


def is_nothing(result: Span) -> bool:
    """Whether it says that there is no rule."""
    return result.text in _NOTHING or is_empty_set(result.text)


def choices(result: Span) -> list[Span]:
    """The tuples of `{(q1, A), (q2, B)}` or `q1, A | q2, B`, without their brackets."""
    if result.mask[:1].isalnum() and len(result.mask) > 1 and "|" not in result.mask:
        return [result]
    if is_nothing(result):
        return []
    result = result.unwrapped("{}")
    mask = result.mask
    if mask.startswith("(") and mask.endswith(")"):
        parts = [result] if GROUP.fullmatch(mask) else result.split(_BETWEEN_RESULTS)
        return [part.unwrapped("()") for part in parts]
    if mask.startswith(("(", "{(")) and (mask.count("(") > mask.count(")") or mask[0] == "{"):
        raise result.part(len(mask)).error(Message.of("bad-transition.open-bracket"))
    if "|" in mask and all(len(part.pieces()) > 1 for part in result.split(_BAR)):
        return result.split(_BAR)
    return [result]
