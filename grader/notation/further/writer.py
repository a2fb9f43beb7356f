"""The canonical text of a further model. It starts with the `model:` line, so that it reads back among any models."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from grader.notation.grammar.function_grammar import NAMED, is_terminal
from grader.notation.machines import write_machine
from grader.notation.machines.spelling import WordSpeller, quoted, show_symbol, state_names
from grader.notation.machines.two_way import OTHER_ENDS
from grader.notation.machines.write import start_symbol, state_headers
from grader.notation.parsed import Context, ModelName
from grader.theory.further.models import Further
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.fst import Arc, Fst
from grader.theory.regular.two_way import ENDS, Shift, TwoWay
from grader.theory.turing.enumerator import Enumerator
from grader.theory.turing.function_grammar import Frame, FunctionGrammar
from grader.theory.turing.stores import StoreMachine, StoreMove
from grader.theory.words import Symbol, Word

_BARE_IN_A_RULE = re.compile(rf"[\[\]]|[A-Z]'{{1,3}}|{NAMED.pattern}")


def write_further(model: ModelName, value: Further, context: Context) -> str:
    """Reads back, under this context, to an equal value."""
    if isinstance(value, Enumerator):
        lines = _enumerator(value, context)
    elif isinstance(value, FunctionGrammar):
        lines = _grammar(value, context)
    else:
        lines = _machine(value, context)
    return "\n".join((f"model: {model}", *lines))


def show_edge(edge: Shift | Arc | StoreMove, machine: TwoWay | Fst | StoreMachine) -> str:
    """One rule, for a message."""
    return next(_rules(machine, [edge], state_names((edge.source, edge.target), machine.states), ()))


def _machine(machine: TwoWay | Fst | StoreMachine, context: Context) -> Iterator[str]:
    edges = tuple(Edge(edge.source, (), edge.target) for edge in machine.transitions)
    names = state_names(machine.states, {edge.source for edge in edges})
    yield from state_headers(Automaton(machine.states, machine.start, machine.accepting, edges), names)
    known = (*(context.alphabet or ()), *context.symbols)
    if isinstance(machine, StoreMachine):
        yield from _store_headers(machine, known, context)
    yield from _rules(machine, machine.transitions, names, known)


def _rules(
    machine: TwoWay | Fst | StoreMachine,
    edges: Iterable[Shift | Arc | StoreMove],
    names: Mapping[str, str],
    known: Word,
) -> Iterator[str]:
    inputs, others = WordSpeller(known, may_space=False), WordSpeller(known, may_space=True)
    if isinstance(machine, StoreMachine):
        inputs = WordSpeller((*known, machine.end_marker or ""), may_space=False)
        others = _store_speller(machine, known)
    for edge in edges:
        source, target = names[edge.source], names[edge.target]
        if isinstance(edge, Shift):
            spell = str if edge.read in ENDS else quoted if edge.read in OTHER_ENDS else lambda s: inputs((s,))
            yield f"{source} {spell(edge.read)} -> {target} {edge.move}"
        elif isinstance(edge, Arc):
            yield f"{source} {inputs(edge.read)} -> {target} / {others(edge.output)}"
        else:
            left = ", ".join((inputs(edge.read), *map(others, edge.pop)))
            if isinstance(machine, StoreMachine) and machine.loaded:  # One piece, or it would be input and front.
                left = "".join(map(quoted, edge.pop[0])) if " " in (front := others(edge.pop[0])) else front
            yield f"{source} {left} -> {target}, {', '.join(map(others, edge.push))}"


def _stored(machine: StoreMachine) -> Word:
    words = (*machine.stores, *(word for edge in machine.transitions for word in edge.pop + edge.push))
    return tuple(dict.fromkeys(symbol for word in words for symbol in word))


def _store_speller(machine: StoreMachine, known: Word) -> WordSpeller:
    stored = _stored(machine)
    return WordSpeller((*known, *(symbol for symbol in stored if len(symbol) > 1)), may_space=True, also=stored)


def _store_headers(machine: StoreMachine, known: Word, context: Context) -> Iterator[str]:
    preset, stored, name = context.conventions, _stored(machine), "queue" if machine.has_queue else "stack"
    if any(len(symbol) > 1 and symbol not in known for symbol in stored):
        yield f"{name} alphabet: {', '.join(map(show_symbol, stored))}"
    if any(machine.stores) or preset.pda_start_stack or machine.loaded:
        empty = _store_speller(machine, known).empty
        starts = (" ".join(map(start_symbol, word)) or empty for word in dict.fromkeys(machine.stores))
        yield f"{name}: {', '.join(starts)}"
    marker = preset.pda_end_marker if preset.pda_end_marker not in (context.alphabet or ()) else ""
    if machine.end_marker != (marker if any(marker in edge.read for edge in machine.transitions) else None):
        yield f"end marker: {start_symbol(machine.end_marker) if machine.end_marker else 'none'}"


def _enumerator(enumerator: Enumerator, context: Context) -> Iterator[str]:
    preset = context.conventions
    machine = replace(
        enumerator.machine, accepting=enumerator.printing, accept=preset.tm_accept, output=preset.tm_output
    )
    for line in write_machine("tm", machine, context).split("\n"):
        yield f"print:{line.removeprefix('accept:')}" if line.startswith("accept:") else line


def _grammar(grammar: FunctionGrammar, context: Context) -> Iterator[str]:
    known = (*(context.alphabet or ()), *context.symbols)
    framing = [symbol for part in (*grammar.input, *grammar.output) for symbol in part]
    mentioned = dict.fromkeys((*framing, *(symbol for left, right in grammar.rules for symbol in left + right)))
    empty = WordSpeller(known, may_space=True, also=mentioned).empty
    primes_are_free = not any("'" in symbol or symbol.isupper() for symbol in known)

    def spelled(symbol: Symbol) -> str:
        if _BARE_IN_A_RULE.fullmatch(symbol) and (primes_are_free or "'" not in symbol):
            return symbol
        return quoted(symbol) if len(symbol) > 1 or symbol in "w$#+" else show_symbol(symbol)

    def framed(frame: Frame) -> str:
        return " ".join((*map(spelled, frame.before), "w", *map(spelled, frame.after)))

    yield f"input: {framed(grammar.input)}"
    yield f"output: {framed(grammar.output)}"
    if more := [s for s in mentioned if s not in grammar.variables and not is_terminal(s, framing, context)]:
        yield f"outputs: {', '.join(map(quoted, more))}"
    for left, right in grammar.rules:
        yield f"{' '.join(map(spelled, left))} -> {' '.join(map(spelled, right)) or empty}"
