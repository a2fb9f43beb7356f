"""Checks the requirements on the form of an answer. Each check names the place where the form is broken."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, Literal

from grader.grading.spec import Requirement
from grader.messages import Message
from grader.models.lookup import info_of, model_of
from grader.notation.grammar.writer import show_rule
from grader.notation.parsed import Context, Parsed
from grader.theory.contextfree import properties as contextfree
from grader.theory.grammar import Grammar, Rule
from grader.theory.machine import unreachable_states
from grader.theory.regular import properties as regular
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.transducer import Transducer
from grader.theory.turing import properties as turing

RequirementCheck = Callable[[Any, Context], Message | None]
"""Finds what breaks a requirement in a value."""


def _complete(machine: Automaton | Transducer, context: Context) -> Message | None:
    gap = regular.missing_edge(machine, context.alphabet or ())
    return gap and Message.of("require-complete", state=gap[0], symbol=gap[1])


def _minimal(machine: Any, context: Context) -> Message | None:
    if unreachable := unreachable_states(machine):
        return Message.of("require-minimal.unreachable", state=unreachable[0])
    if pair := regular.equivalent_states(machine, context.alphabet or ()):
        return Message.of("require-minimal.equivalent", first=pair[0], second=pair[1])
    if "count_sink" not in info_of(machine).conventions:
        return None
    sinks, count_sink = regular.dead_states(machine), context.conventions.count_sink
    if count_sink == "no" and sinks and len(machine.states) > 1:
        return Message.of("require-minimal.sink-drawn", state=sinks[0])
    if count_sink == "yes" and not sinks and regular.missing_edge(machine, context.alphabet or ()):
        return Message.of("require-minimal.sink-missing")
    return None


def _no_epsilon(value: Any, context: Context) -> Message | None:
    if (parts := model_of(value).machine) is None:
        return _rule_fault("require-no-epsilon.rule", contextfree.epsilon_rule(value, strict=_strict(context)), value)
    silent = next((edge for edge in value.transitions if not edge.read), None)
    return silent and Message.of("require-no-epsilon.edge", edge=parts.show_transition(silent, value))


def _deterministic(machine: Any, context: Context) -> Message | None:
    parts = model_of(machine).machine
    shown = [parts.show_transition(edge, machine) for edge in parts.conflict(machine) or ()] if parts else []
    if not shown:
        return None
    if len(shown) == 1:
        return Message.of("require-deterministic.edge", edge=shown[0])
    return Message.of("require-deterministic.clash", first=shown[0], second=shown[1])


def _strict(context: Context) -> bool:
    return context.conventions.normal_forms != "loose"


def _rule_fault(key: str, rule: Rule | None, grammar: Grammar) -> Message | None:
    return rule and Message.of(key, rule=show_rule(rule, grammar))


def _linear(
    side: Literal["left", "right"], keys: tuple[str, str], grammar: Grammar, context: Context
) -> Message | None:
    one_symbol = context.conventions.linear_rules == "symbol"
    return _rule_fault(keys[one_symbol], contextfree.not_linear(grammar, side, one_symbol=one_symbol), grammar)


def _clean(grammar: Grammar, context: Context) -> Message | None:
    if useless := contextfree.useless_variables(grammar):
        return Message.of("require-clean.useless", variable=useless[0].name)
    return _rule_fault("require-clean.unit", contextfree.unit_rule(grammar), grammar) or _rule_fault(
        "require-clean.epsilon", contextfree.epsilon_rule(grammar, strict=False), grammar
    )


def _no_unit(grammar: Grammar, context: Context) -> Message | None:
    return _rule_fault("require-no-unit", contextfree.unit_rule(grammar), grammar)


def _no_left_recursion(grammar: Grammar, context: Context) -> Message | None:
    cycle = [variable.name for variable in contextfree.left_recursion(grammar)]
    return Message.of("require-no-left-recursion", cycle=" ⇒ ".join([*cycle, cycle[0]])) if cycle else None


def _cnf(grammar: Grammar, context: Context) -> Message | None:
    rule = contextfree.not_cnf(grammar, strict=_strict(context))
    return rule and _rule_fault("require-cnf.rule" if rule.right else _epsilon_key("cnf", rule, grammar), rule, grammar)


def _gnf(grammar: Grammar, context: Context) -> Message | None:
    rule = contextfree.not_gnf(grammar, strict=_strict(context))
    key = "require-gnf.rule" if _strict(context) else "require-gnf.loose-rule"
    return rule and _rule_fault(key if rule.right else _epsilon_key("gnf", rule, grammar), rule, grammar)


def _epsilon_key(form: str, rule: Rule, grammar: Grammar) -> str:
    return f"require-{form}.start-reused" if rule.left == (grammar.start,) else f"require-{form}.epsilon"


def _ll1(grammar: Grammar, context: Context) -> Message | None:
    conflict = contextfree.ll1_conflict(grammar)
    if conflict is None:
        return None
    first, second = show_rule(conflict.first, grammar), show_rule(conflict.second, grammar)
    if conflict.symbol is None:
        return Message.of("require-ll1.end", first=first, second=second)
    return Message.of("require-ll1.symbol", first=first, second=second, symbol=conflict.symbol)


def _noncontracting(grammar: Grammar, context: Context) -> Message | None:
    return _rule_fault("require-noncontracting", turing.contracting_rule(grammar), grammar)


REQUIREMENTS: dict[Requirement, RequirementCheck | None] = {
    "complete": _complete,
    "minimal": _minimal,
    "no-epsilon": _no_epsilon,
    "deterministic": _deterministic,
    "right-linear": partial(_linear, "right", ("require-right-linear.word", "require-right-linear.symbol")),
    "left-linear": partial(_linear, "left", ("require-left-linear.word", "require-left-linear.symbol")),
    "clean": _clean,
    "no-unit": _no_unit,
    "no-left-recursion": _no_left_recursion,
    "cnf": _cnf,
    "gnf": _gnf,
    "ll1": _ll1,
    "unambiguous": None,
    "noncontracting": _noncontracting,
    "linear-bounded": None,
    "halts": None,
}
"""The check of each. It is None where the form does not settle it, and words must be run: see `behaviour.py`."""


def broken_requirements(answer: Parsed, names: Sequence[Requirement], context: Context) -> Iterator[Message]:
    """A message for each of these requirements that the answer's form breaks."""
    for name in dict.fromkeys(names):
        fault = REQUIREMENTS[name]
        if fault and (message := fault(answer.value, context)):
            yield message
