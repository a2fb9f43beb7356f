"""Measures the size of an answer, and checks it against the problem's limits."""

from collections.abc import Iterator
from typing import Any

from grader.grading.spec import Limits
from grader.messages import Message
from grader.models.info import INFO
from grader.models.lookup import model_named
from grader.notation.parsed import Context, ModelName, Parsed
from grader.theory.regular.properties import dead_states, missing_edge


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


LIMITS = {"states": _states, "rules": _size, "size": _size, "tapes": _tapes}
"""How an answer is measured for each limit."""


def broken_limits(answer: Parsed, limits: Limits, context: Context) -> Iterator[Message]:
    for name, measure in LIMITS.items():
        most = getattr(limits, name)
        if most and name in INFO[answer.model].limits and (size := measure(answer.value, answer.model, context)) > most:
            yield Message.of(f"limit-{name}", size=size, most=most)
