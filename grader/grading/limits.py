"""Measures the size of an answer, and checks it against the problem's limits."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from grader.grading.spec import Limits
from grader.messages import Message
from grader.models.info import INFO
from grader.models.lookup import model_named
from grader.notation.parsed import Context, ModelName, Parsed
from grader.theory.regular.properties import dead_states, missing_edge


class SizeLimit(NamedTuple):
    """One limit: how it is measured, and the key of its message."""

    size: Callable[[Any, ModelName, Context], int]
    key: str


def _states(machine: Any, model: ModelName, context: Context) -> int:
    """The number of states as drawn, unless `count_sink` says that a DFA's sink always counts, or never."""
    drawn, count_sink = len(machine.states), context.conventions.count_sink
    if "count_sink" not in INFO[model].conventions or count_sink == "either":
        return drawn
    has_sink = bool(dead_states(machine))
    if count_sink == "no":
        return drawn - has_sink
    return drawn + (not has_sink and missing_edge(machine, context.alphabet or ()) is not None)


def _size(value: Any, model: ModelName, context: Context) -> int:
    return model_named(model).size(value)


def _tapes(machine: Any, model: ModelName, context: Context) -> int:
    """The number of tapes. Tapes whose heads always move together are the tracks of one tape."""
    return next((len(rule.move) for rule in machine.transitions if len(set(rule.move)) > 1), 1)


LIMITS = {
    "states": SizeLimit(_states, "limit-states"),
    "rules": SizeLimit(_size, "limit-rules"),
    "size": SizeLimit(_size, "limit-size"),
    "tapes": SizeLimit(_tapes, "limit-tapes"),
}


def broken_limits(answer: Parsed, limits: Limits, context: Context) -> Iterator[Message]:
    for name, size_limit in LIMITS.items():
        most = getattr(limits, name)
        if (
            most
            and name in INFO[answer.model].limits
            and (size := size_limit.size(answer.value, answer.model, context)) > most
        ):
            yield Message.of(size_limit.key, size=size, most=most)
