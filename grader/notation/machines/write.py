"""The canonical text of a machine: the plain form, with a header for all that the context does not say."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any

from grader.notation.machines.spelling import WordSpeller, quoted, show_symbol, state_names
from grader.notation.machines.states import natural_order
from grader.notation.machines.tape_rules import move_of
from grader.notation.machines.turing import BLANKS
from grader.notation.parsed import Context
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.transducer import Mealy, MealyEdge, Moore, MooreEdge
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.words import Symbol, Word

BasicMachine = Automaton | Pda | TuringMachine | Mealy | Moore
"""The machines that this module writes whole, which are also those that JFLAP has."""
Step = Edge | Move | Transition | MealyEdge | MooreEdge
Names = Mapping[str, str]
RuleWriter = Callable[[Any, Any, Names, Word], Iterable[str]]
"""Gives a line for each of some transitions of a machine, from the names of the states and the known symbols."""

_STATES_PER_LINE = 100

_NUMBERED = re.compile("[A-Z][0-9]+")
"""A start stack such as `Z0` is read as one symbol without being declared."""


def write_machine(value: BasicMachine, context: Context) -> str:
    """A text that reads back under this context to an equal value.

    But a repeated rule is read once, and only the context sets how a PDA accepts and what a Moore machine shows.
    """
    steps = value.transitions
    names = state_names(value.states, {step.source for step in steps})
    known = context.known_symbols
    inputs = WordSpeller(known, may_space=False)
    lines = _state_headers(value, names)
    if isinstance(value, Automaton):
        lines += _edges(value.transitions, names, inputs)
    elif isinstance(value, Pda):
        lines += _pda(value, names, context)
    elif isinstance(value, TuringMachine):
        lines += _turing(value, names, context)
    elif isinstance(value, Mealy):
        lines += [_line(edge, names, inputs, WordSpeller(known, may_space=True)) for edge in value.transitions]
    else:
        if value.output != context.conventions.moore_output:
            lines.append(f"output: {value.output}")
        outputs = map(WordSpeller(known, may_space=True), value.outputs)
        lines += [f"{names[state]} / {output}" for state, output in zip(value.states, outputs, strict=True)]
        lines += _edges([Edge(source, (read,), target) for source, read, target in value.transitions], names, inputs)
    return "\n".join(lines)


def show_transition(step: Step, value: BasicMachine) -> str:
    """One rule in the plain form, for a message or a trace."""
    names = state_names((step.source, step.target), value.states)
    if isinstance(step, Transition):
        return _tape_line(step, names, value.blank if isinstance(value, TuringMachine) else "_")
    words = [(part,) if isinstance(part, str) else part for part in _words(step)]
    speller = WordSpeller((symbol for word in words for symbol in word), may_space=False)
    return _line(step, names, speller, speller)


def write_with(rules: RuleWriter, machine: Any, context: Context, headers: Iterable[str] = ()) -> str:
    """The text of any other machine with accepting states: its states, its own `headers`, and its rules."""
    names = state_names(machine.states, {step.source for step in machine.transitions})
    lines = rules(machine, machine.transitions, names, context.known_symbols)
    return "\n".join((*_state_headers(machine, names), *headers, *lines))


def show_with(rules: RuleWriter, step: Any, machine: Any) -> str:
    """One rule of such a machine, for a message."""
    return "".join(rules(machine, [step], state_names((step.source, step.target), machine.states), ()))


def _words(step: Edge | Move | MealyEdge | MooreEdge) -> Sequence[Word | Symbol]:
    if isinstance(step, Move):
        return step.read, step.pop, step.push
    return (step.read, step.output) if isinstance(step, MealyEdge) else (step.read,)


def _state_headers(value: BasicMachine, names: Names) -> list[str]:
    lines = [f"start: {names[value.start]}"]
    others = list(value.states) if isinstance(value, Moore) else []
    if not isinstance(value, Mealy | Moore):
        others += [state for state in value.states if state in value.accepting]
        lines += _listed("accept", others, names)
        if not others and not (isinstance(value, Pda) and value.accept == "empty"):
            lines.append("accept: none" if "∅" in names else "accept: ∅")
    if isinstance(value, TuringMachine):
        rejecting = [state for state in value.states if state in value.rejecting]
        lines += _listed("reject", rejecting, names)
        others += rejecting
    ends = (state for step in value.transitions for state in (step.source, step.target))
    in_order = natural_order(value.start, ends, others) == value.states
    return lines if in_order else _listed("states", value.states, names) + lines


def _listed(header: str, states: Sequence[str], names: Names) -> list[str]:
    parts = (states[start : start + _STATES_PER_LINE] for start in range(0, len(states), _STATES_PER_LINE))
    return [f"{header}: {', '.join(names[state] for state in part)}" for part in parts]


def _line(step: Edge | Move | MealyEdge | MooreEdge, names: Names, inputs: WordSpeller, others: WordSpeller) -> str:
    source, target = names[step.source], names[step.target]
    read = inputs((step.read,) if isinstance(step.read, str) else step.read)
    if isinstance(step, Move):
        return f"{source} {read}, {others(step.pop)} -> {target}, {others(step.push)}"
    output = f" / {others(step.output)}" if isinstance(step, MealyEdge) else ""
    return f"{source} {read} -> {target}{output}"


def _edges(edges: Sequence[Edge], names: Names, inputs: WordSpeller) -> list[str]:
    """The lines of the edges. Neighbours that differ only in what they read share a line."""
    return [
        f"{names[source]} {','.join(inputs(edge.read) for edge in group)} -> {names[target]}"
        for (source, target), group in groupby(edges, lambda edge: (edge.source, edge.target))
    ]


def _pda(pda: Pda, names: Names, context: Context) -> list[str]:
    known = context.known_symbols
    preset = context.conventions
    used = (*pda.start_stack, *(symbol for move in pda.transitions for symbol in (*move.pop, *move.push)))
    long = [symbol for symbol in dict.fromkeys(used) if len(symbol) > 1 and symbol not in known]
    lines = []
    if long and (tuple(long) != pda.start_stack or not _NUMBERED.fullmatch(long[0]) or long[0][0] in known):
        lines.append(f"stack alphabet: {', '.join(map(show_symbol, dict.fromkeys(used)))}")
    stack = WordSpeller((*known, *long), may_space=True, also=used)
    if pda.start_stack or preset.pda_start_stack:
        lines.append(f"stack: {' '.join(map(start_symbol, pda.start_stack)) or stack.empty}")
    if pda.accept != preset.pda_accept:
        lines.append(f"acceptance: {pda.accept}")
    marker = preset.pda_end_marker if preset.pda_end_marker not in (context.alphabet or ()) else ""
    if pda.end_marker != (marker if any(marker in move.read for move in pda.transitions) else None):
        marker = pda.end_marker or ""
        lines.append(f"end marker: {start_symbol(marker) if marker else 'none'}")
    inputs = WordSpeller((*known, marker), may_space=False)
    return lines + [_line(move, names, inputs, stack) for move in pda.transitions]


def start_symbol(symbol: Symbol) -> str:
    """A symbol as a header spells it. A long one has quotes, since it could be taken for a word such as `none`."""
    return show_symbol(symbol) if len(symbol) < 4 else quoted(symbol)


def _turing(machine: TuringMachine, names: Names, context: Context) -> list[str]:
    preset = context.conventions
    settings = (
        ("tapes", machine.tapes, 1),
        ("tape", machine.tape, preset.tm_tape),
        ("head", machine.head, preset.tm_head),
        ("acceptance", machine.accept, preset.tm_accept),
        ("output", machine.output, preset.tm_output),
    )
    lines = [f"blank: {_cell(machine.blank)(machine.blank)}"]
    lines += [f"{word}: {value}" for word, value, usual in settings if value != usual]
    rules = machine.transitions
    one_action = machine.tapes == 1 and all(rule.move == ("S",) or rule.read == rule.write for rule in rules)
    if one_action and preset.tm_head == "after" and {"◁", "▷"}.isdisjoint(context.known_symbols):
        return lines + [_write_or_move(rule, names, machine.blank) for rule in rules]
    return lines + [_tape_line(rule, names, machine.blank) for rule in rules]


def _cell(blank: Symbol) -> Callable[[Symbol], str]:
    """Returns the speller of tape symbols. A long one has quotes, since it could be taken for a misplaced state."""
    return lambda symbol: (
        symbol if symbol == blank and blank in BLANKS else show_symbol(symbol) if len(symbol) == 1 else quoted(symbol)
    )


def _tape_line(rule: Transition, names: Names, blank: Symbol) -> str:
    read, write = (",".join(map(_cell(blank), symbols)) for symbols in (rule.read, rule.write))
    return f"{names[rule.source]} {read} -> {names[rule.target]} {write} {','.join(rule.move)}"


def _write_or_move(rule: Transition, names: Names, blank: Symbol) -> str:
    """A rule with one action, as the courses that start the head after the input print it."""
    cell, (written,) = _cell(blank), rule.write
    action = {"L": "◁", "R": "▷"}.get(rule.move[0]) or (quoted(written) if move_of(written) else cell(written))
    return f"{names[rule.source]} {cell(rule.read[0])} -> {names[rule.target]} {action}"
