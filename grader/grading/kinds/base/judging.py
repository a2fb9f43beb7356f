"""Decides whether one field or cell is right, and what share of the credit it earns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from grader.grading.kinds.base.cells import Cell
from grader.messages import Message
from grader.theory.budget import Budget


class Fault(NamedTuple):
    """What is wrong with one field or cell."""

    why: Message
    """Says what is wrong, but not what is right. Its level is `trace` or `hint`."""
    credit: float = 0.0
    """The share of this place that is earned all the same."""


@dataclass(frozen=True)
class JudgeContext:
    """What a judge may use besides the value before it."""

    beside: Mapping[str, Any]
    """The student's other fields, or the other cells of the row, by name. Those left blank are missing."""
    budget: Budget


Judge = Callable[[Any, JudgeContext], Fault | None]


@dataclass(frozen=True)
class Judged:
    """An expected value with its own judge, for where several are right or the kind can say more about a wrong one."""

    example: Any
    judge: Judge


def exactly(expected: bool, why: Message) -> Judged:
    return Judged(expected, lambda said, _: None if said == expected else Fault(why))


def example_of(expected: Any) -> Any:
    return expected.example if isinstance(expected, Judged) else expected


def fault_in(cell: Cell[Any], expected: Any, value: Any, work: JudgeContext) -> Fault | None:
    if value is None:
        return Fault(Message.of("wrong-value.blank"))
    if isinstance(expected, Judged):
        return expected.judge(value, work)
    if cell.key(value) == cell.key(expected):
        return None
    if cell.type == "set":
        return set_fault(cell, expected, value)
    return Fault(Message.of("wrong-value.other", value=cell.show(value)))


def set_fault(cell: Cell[Any], expected: frozenset[Any], value: frozenset[Any]) -> Fault:
    """The fault of a set that differs from the expected one.

    Out of a closed list, the credit is the share of members found less the share of others taken, so that taking all,
    none or any at random earns nothing.
    """
    extra, found = value - expected, len(value & expected)
    if cell.options:
        credit = found / max(1, len(expected)) - len(extra) / max(1, len(cell.options) - len(expected))
        credit = credit if len(expected) < len(cell.options) else 0.0
    else:
        credit = (found - len(extra)) / max(1, len(expected))
    if extra:
        first = min((cell.show(frozenset({member}))[1:-1] for member in extra), key=lambda text: (len(text), text))
        return Fault(Message.of("wrong-value.extra", member=first), max(0.0, credit))
    return Fault(Message.of("wrong-value.lacking", count=len(expected - value)), max(0.0, credit))
