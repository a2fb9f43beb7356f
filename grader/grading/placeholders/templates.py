"""Reads and fills in a text with placeholders, such as `{{k + 1}}` and `{{for i in 1..k}}…{{end}}`."""

import re
from collections import ChainMap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from grader.grading.placeholders.expressions import Expression, Scope, Value
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.theory.budget import Budget, OutOfBudget

_MAX_WORK = 100_000
"""The most characters written and turns of loops, together, in filling in one text."""
_MAX_DEPTH = 4

# The start or end of a loop takes its line with it, if it is alone there.
_TAG = re.compile(r"^[ \t]*\{\{ *(for [^{}\n]*|end) *\}\}[ \t]*\r?\n|\{\{([^{}\n]*)\}\}", re.MULTILINE)
_LOOP = re.compile(r"for +([A-Za-z]\w*) +in +(.+?)\.\.(.+)")


@dataclass(frozen=True)
class Loop:
    name: str
    first: Expression
    last: Expression
    body: list["Part"]


Part = str | Expression | Loop


@dataclass(frozen=True)
class Template:
    parts: Sequence[Part]

    @property
    def names(self) -> set[str]:
        """The names that it uses, apart from those of its own loops."""
        return _names(self.parts)

    def text(self, scope: Scope) -> str:
        """The text with its placeholders filled in. Raises NotationError."""
        try:
            return "".join(_pieces(self.parts, scope, Budget(_MAX_WORK)))
        except OutOfBudget:
            raise NotationError(Message.of("problem-template.too-long", most=_MAX_WORK)) from None

    def value(self, scope: Scope) -> Value:
        """The filled-in text; or, if the whole text is one placeholder, its number or list as it is."""
        match self.parts:
            case [Expression() as only]:
                return only.value(scope)
        return self.text(scope)


def placeholder_characters(text: str) -> int:
    return sum(len(tag[0]) for tag in _TAG.finditer(text))


def template(text: str) -> Template:
    """Reads a text as a template. Raises NotationError."""
    nested: list[list[Part]] = [[]]
    at = 0
    for tag in _TAG.finditer(text):
        nested[-1] += filter(None, [text[at : tag.start()]])
        at, inside = tag.end(), (tag[1] or tag[2]).strip()
        try:
            _take(inside, nested)
        except NotationError as error:
            raise NotationError(error.message.at(text.count("\n", 0, tag.start()) + 1)) from None
    if len(nested) > 1:
        raise NotationError(Message.of("problem-template.loop", most=_MAX_DEPTH))
    return Template([*nested[0], *filter(None, [text[at:]])])


def _take(inside: str, nested: list[list[Part]]) -> None:
    if inside == "end" and len(nested) > 1:
        nested.pop()
    elif (head := _LOOP.fullmatch(inside)) and len(nested) <= _MAX_DEPTH:
        loop = Loop(head[1], Expression.read(head[2]), Expression.read(head[3]), [])
        nested[-1].append(loop)
        nested.append(loop.body)
    elif inside == "end" or inside.startswith("for "):
        raise NotationError(Message.of("problem-template.loop", most=_MAX_DEPTH))
    else:
        nested[-1].append(Expression.read(inside))


def _names(parts: Sequence[Part]) -> set[str]:
    found: set[str] = set()
    for part in parts:
        if isinstance(part, Loop):
            found |= part.first.names | part.last.names | (_names(part.body) - {part.name})
        elif isinstance(part, Expression):
            found |= part.names
    return found


def _pieces(parts: Sequence[Part], scope: Scope, budget: Budget) -> Iterator[str]:
    for part in parts:
        if isinstance(part, Loop):
            for turn in range(_number(part.first, scope), _number(part.last, scope) + 1):
                budget.spend()
                yield from _pieces(part.body, ChainMap({part.name: turn}, scope), budget)  # type: ignore[arg-type]
        else:
            piece = part if isinstance(part, str) else shown(part.value(scope))
            budget.spend(1 + len(piece))
            yield piece


def _number(expression: Expression, scope: Scope) -> int:
    if not isinstance(value := expression.value(scope), int):
        raise NotationError(Message.of("problem-template.no-value", text=expression.text[:60]))
    return value


def shown(value: Value) -> str:
    return ", ".join(value) if isinstance(value, list) else str(value)
