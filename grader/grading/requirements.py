"""Checks the requirements on the form of an answer. Each check names the place where the form is broken."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, Literal, NamedTuple

from grader.grading.spec import Requirement
from grader.messages import Message
from grader.notation.further.writer import show_edge
from grader.notation.machines import Machine, show_transition
from grader.notation.parsed import Context, ModelName, Parsed
from grader.notation.write import show_rule
from grader.theory.contextfree import properties as contextfree
from grader.theory.contextfree.pda import Pda
from grader.theory.grammar import Grammar, Rule
from grader.theory.machine import unreachable_states
from grader.theory.regular import properties as regular
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.fst import Fst
from grader.theory.regular.transducer import Transducer
from grader.theory.regular.two_way import TwoWay
from grader.theory.turing import properties as machines
from grader.theory.turing.machine import TuringMachine
from grader.theory.turing.stores import StoreMachine


class RequirementCheck(NamedTuple):
    """One requirement: the models that it applies to, and how it is checked."""

    models: tuple[ModelName, ...]
    fault: Callable[[Any, Context], Message | None] | None
    """Finds what breaks it. None where the form does not settle it, and words must be run: see `behaviour.py`."""


def _complete(machine: Automaton | Transducer, context: Context) -> Message | None:
    gap = regular.missing_edge(machine, context.alphabet or ())
    return gap and Message.of("require-complete", state=gap[0], symbol=gap[1])


def _minimal(machine: Automaton | Transducer, context: Context) -> Message | None:
    if unreachable := unreachable_states(machine):
        return Message.of("require-minimal.unreachable", state=unreachable[0])
    if pair := regular.equivalent_states(machine, context.alphabet or ()):
        return Message.of("require-minimal.equivalent", first=pair[0], second=pair[1])
    if not isinstance(machine, Automaton):
        return None
    sinks, count_sink = regular.dead_states(machine), context.conventions.count_sink
    if count_sink == "no" and sinks and len(machine.states) > 1:
        return Message.of("require-minimal.sink-drawn", state=sinks[0])
    if count_sink == "yes" and not sinks and regular.missing_edge(machine, context.alphabet or ()):
        return Message.of("require-minimal.sink-missing")
    return None


def _no_epsilon(value: Automaton | Pda | Grammar, context: Context) -> Message | None:
    if isinstance(value, Grammar):
        return _rule_fault("require-no-epsilon.rule", contextfree.epsilon_rule(value, strict=_strict(context)), value)
    silent = next((edge for edge in value.transitions if not edge.read), None)
    return silent and Message.of("require-no-epsilon.edge", edge=show_transition(silent, value))


def _deterministic(machine: Machine | TwoWay | Fst | StoreMachine, context: Context) -> Message | None:
    if isinstance(machine, TwoWay | Fst | StoreMachine):
        return _choice([show_edge(edge, machine) for edge in machine.clash or ()])
    clash: Sequence[Any] | None = None
    if isinstance(machine, Automaton):
        clash = regular.nondeterminism(machine)
    elif isinstance(machine, Pda):
        clash = contextfree.pda_conflict(machine)
    elif isinstance(machine, TuringMachine):
        clash = machines.clash(machine)
    return _choice([show_transition(edge, machine) for edge in clash or ()])


def _choice(shown: Sequence[str]) -> Message | None:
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
    return _rule_fault("require-noncontracting", machines.contracting_rule(grammar), grammar)


REQUIREMENTS: dict[Requirement, RequirementCheck] = {
    "complete": RequirementCheck(("dfa", "mealy", "moore"), _complete),
    "minimal": RequirementCheck(("dfa", "mealy", "moore"), _minimal),
    "no-epsilon": RequirementCheck(("dfa", "nfa", "pda", "cfg"), _no_epsilon),
    "deterministic": RequirementCheck(
        ("dfa", "nfa", "pda", "tm", "mealy", "moore", "two-way", "fst", "two-stack", "queue"), _deterministic
    ),
    "right-linear": RequirementCheck(
        ("cfg",), partial(_linear, "right", ("require-right-linear.word", "require-right-linear.symbol"))
    ),
    "left-linear": RequirementCheck(
        ("cfg",), partial(_linear, "left", ("require-left-linear.word", "require-left-linear.symbol"))
    ),
    "clean": RequirementCheck(("cfg",), _clean),
    "no-unit": RequirementCheck(("cfg",), _no_unit),
    "no-left-recursion": RequirementCheck(("cfg",), _no_left_recursion),
    "cnf": RequirementCheck(("cfg",), _cnf),
    "gnf": RequirementCheck(("cfg",), _gnf),
    "ll1": RequirementCheck(("cfg",), _ll1),
    "unambiguous": RequirementCheck(("cfg",), None),
    "noncontracting": RequirementCheck(("cfg", "grammar"), _noncontracting),
    "linear-bounded": RequirementCheck(("tm",), None),
    "halts": RequirementCheck(("tm", "two-stack", "queue"), None),
}


def broken_requirements(answer: Parsed, names: Sequence[Requirement], context: Context) -> Iterator[Message]:
    """A message for each of these requirements that the answer's form breaks."""
    for name in dict.fromkeys(names):
        fault = REQUIREMENTS[name].fault
        if fault and (message := fault(answer.value, context)):
            yield message
