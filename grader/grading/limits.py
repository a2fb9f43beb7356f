"""Measures the size of an answer, and checks it against the problem's limits."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from grader.grading.spec import Limits
from grader.messages import Message
from grader.notation.parsed import Context, ModelName, Parsed
from grader.theory.grammar import Grammar
from grader.theory.regular.properties import dead_states, missing_edge, regex_size
from grader.theory.turing.function_grammar import FunctionGrammar


class SizeLimit(NamedTuple):
    """One limit: the models that it applies to, how it is measured, and the key of its message."""

    models: tuple[ModelName, ...]
    size: Callable[[Any, ModelName, Context], int]
    key: str


_FURTHER_MACHINES: tuple[ModelName, ...] = ("two-way", "fst", "two-stack", "queue", "enumerator")


def _states(machine: Any, model: ModelName, context: Context) -> int:
    """The number of states as drawn, unless `count_sink` says that a DFA's sink always counts, or never."""
    drawn, count_sink = len(machine.states), context.conventions.count_sink
    if model != "dfa" or count_sink == "either":
        return drawn
    has_sink = bool(dead_states(machine))
    if count_sink == "no":
        return drawn - has_sink
    return drawn + (not has_sink and missing_edge(machine, context.alphabet or ()) is not None)


def _rules(value: Any, model: ModelName, context: Context) -> int:
    if isinstance(value, Grammar | FunctionGrammar):
        return len(value.rules)
    return len(value.transitions)


def _tapes(machine: Any, model: ModelName, context: Context) -> int:
    """The number of tapes. Tapes whose heads always move together are the tracks of one tape."""
    machine = machine.machine if model == "enumerator" else machine
    return machine.tapes if any(len(set(rule.move)) > 1 for rule in machine.transitions) else 1


LIMITS = {
    "states": SizeLimit(("dfa", "nfa", "pda", "tm", "mealy", "moore", *_FURTHER_MACHINES), _states, "limit-states"),
    "rules": SizeLimit(("cfg", "grammar", "pda", "tm", *_FURTHER_MACHINES, "function-grammar"), _rules, "limit-rules"),
    "size": SizeLimit(("regex",), lambda regex, model, context: regex_size(regex), "limit-size"),
    "tapes": SizeLimit(("tm", "enumerator"), _tapes, "limit-tapes"),
}


def broken_limits(answer: Parsed, limits: Limits, context: Context) -> Iterator[Message]:
    for name, size_limit in LIMITS.items():
        most = getattr(limits, name)
        if (
            most
            and answer.model in size_limit.models
            and (size := size_limit.size(answer.value, answer.model, context)) > most
        ):
            yield Message.of(size_limit.key, size=size, most=most)
