"""The XML of a JFLAP 7 file."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from grader.messages import Message
from grader.notation.diagram.placement import Positions, layout
from grader.notation.errors import NotationError
from grader.notation.expansion import Names
from grader.notation.jflap.export import pushdown, turing
from grader.notation.jflap.export.characters import check_input
from grader.notation.jflap.export.expressions import expression
from grader.notation.jflap.export.grammars import rows
from grader.notation.jflap.tape_rules import BLANK
from grader.notation.machines.write import BasicMachine
from grader.notation.parsed import Context, ModelName, Value
from grader.theory.contextfree.pda import Pda
from grader.theory.grammar import Grammar
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.regex import Regex
from grader.theory.regular.transducer import Mealy, Moore
from grader.theory.turing.machine import TuringMachine

_TYPES = {Automaton: "fa", Pda: "pda", TuringMachine: "turing", Mealy: "mealy", Moore: "moore"}

_Field = tuple[str, str, dict[str, str]]
"""A tag, its text and its attributes."""


def write_jflap(
    model: ModelName,
    value: Value,
    context: Context,
    *,
    positions: Positions | None = None,
    function: bool = False,
    lang: str = "en",
) -> str:
    """A file to which JFLAP gives the same language or output. What its user must know stands in notes, in `lang`.

    A Turing machine keeps its output only as a `function`, since that may take states that an acceptor does not need.
    """
    root = Element("structure")
    if isinstance(value, Grammar):
        _add(root, "type", "grammar")
        for left, right in rows(value, context.alphabet):
            production = SubElement(root, "production")
            _add(production, "left", left)
            _add(production, "right", right)
    elif isinstance(value, Regex):
        _add(root, "type", "re")
        _add(root, "expression", expression(value, context.alphabet))
    elif isinstance(value, BasicMachine):
        machine, notes = _for_jflap(value, context, function)
        _add_machine(root, machine, layout(machine, positions), [note.text(lang) for note in notes])
    else:
        raise NotationError(Message.of("cannot-export.no-jflap", model=model))
    indent(root, "\t")
    return f'<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n{tostring(root, "unicode")}\n'


def _for_jflap(machine: BasicMachine, context: Context, function: bool) -> tuple[BasicMachine, list[Message]]:
    if isinstance(machine, Pda):
        return pushdown.for_jflap(machine, context.alphabet)
    if isinstance(machine, TuringMachine):
        return turing.for_jflap(machine, context, function=function)
    if isinstance(machine, Automaton):
        symbols = {symbol for edge in machine.transitions for symbol in edge.read}.union(context.alphabet or ())
        check_input(symbols, lambda symbol: len(symbol) > 1 and "[" in symbol)
        return _with_brackets_alone(machine), []
    check_input({edge.read for edge in machine.transitions}.union(context.alphabet or ()))
    return (_with_every_output(machine) if isinstance(machine, Moore) else machine), []


def _with_brackets_alone(automaton: Automaton) -> Automaton:
    """The automaton with each `[` on an edge of its own. JFLAP reads `[` only as a range, which fills its label."""
    names, states, edges = Names(automaton.states), list(automaton.states), []
    for edge in automaton.transitions:
        source, read = edge.source, edge.read
        if "[" in read:
            for symbol in read[:-1]:
                states.append(names.fresh(edge.source))
                edges.append(Edge(source, (symbol,), states[-1]))
                source = states[-1]
            read = read[-1:]
        edges.append(Edge(source, read, edge.target))
    return replace(automaton, states=tuple(states), transitions=tuple(edges))


def _with_every_output(machine: Moore) -> Moore:
    """A machine with this output in JFLAP, which shows that of every state visited. A silent start may go first."""
    if machine.output == "last":
        raise NotationError(Message.of("cannot-export.moore-last"))
    if machine.output == "sequence":
        return machine
    start = Names(machine.states).fresh("start")
    edges = tuple(edge._replace(source=start) for edge in machine.transitions if edge.source == machine.start)
    return Moore((start, *machine.states), start, edges + machine.transitions, ((), *machine.outputs))


def _add(parent: Element, tag: str, text: str = "", attributes: dict[str, str] | None = None) -> None:
    SubElement(parent, tag, attributes or {}).text = _printable(text)


def _printable(text: str) -> str:
    """The text without control characters, which XML cannot hold. Symbols of a run were refused or renamed before."""
    return text if text.isprintable() else "".join(c if c.isprintable() else "\N{REPLACEMENT CHARACTER}" for c in text)


def _add_machine(root: Element, machine: BasicMachine, places: Positions, notes: Sequence[str]) -> None:
    _add(root, "type", _TYPES[type(machine)])
    if isinstance(machine, TuringMachine) and machine.tapes > 1:
        _add(root, "tapes", str(machine.tapes))
    holder = SubElement(root, "automaton")
    ids = {state: str(number) for number, state in enumerate(machine.states)}
    for number, state in enumerate(machine.states):
        element = SubElement(holder, "state", id=ids[state], name=_printable(state))
        _add_place(element, *places[state])
        if state == machine.start:
            _add(element, "initial")
        if isinstance(machine, Moore):
            _add(element, "output", "".join(machine.outputs[number]))
        elif not isinstance(machine, Mealy) and state in machine.accepting:
            _add(element, "final")
    for source, target, fields in _transitions(machine):
        element = SubElement(holder, "transition")
        for field in (("from", ids[source], {}), ("to", ids[target], {}), *fields):
            _add(element, *field)
    bottom = max(y for _, y in places.values())
    for number, note in enumerate(notes):
        element = SubElement(holder, "note")
        _add(element, "text", note)
        _add_place(element, 20, bottom + 80 + 40 * number)


def _add_place(element: Element, x: float, y: float) -> None:
    _add(element, "x", f"{x:.1f}")
    _add(element, "y", f"{y:.1f}")


def _transitions(machine: BasicMachine) -> Iterator[tuple[str, str, list[_Field]]]:
    def fields(**words: Sequence[str]) -> list[_Field]:
        return [(tag, "".join(word), {}) for tag, word in words.items()]

    match machine:
        case Automaton():
            for edge in machine.transitions:
                yield edge.source, edge.target, fields(read="[[-[]" if edge.read == ("[",) else edge.read)
        case Pda():
            yield from ((m.source, m.target, fields(read=m.read, pop=m.pop, push=m.push)) for m in machine.transitions)
        case Mealy():
            yield from ((e.source, e.target, fields(read=e.read, transout=e.output)) for e in machine.transitions)
        case Moore():
            outputs = dict(zip(machine.states, machine.outputs, strict=True))
            yield from (
                (e.source, e.target, fields(read=e.read, transout=outputs[e.target])) for e in machine.transitions
            )
        case TuringMachine():
            tapes = [{"tape": str(tape + 1)} if machine.tapes > 1 else {} for tape in range(machine.tapes)]
            for rule in machine.transitions:
                parts = (("read", rule.read), ("write", rule.write), ("move", rule.move))
                cells = [
                    (tag, texts[n].replace(BLANK, ""), tape) for n, tape in enumerate(tapes) for tag, texts in parts
                ]
                yield rule.source, rule.target, cells
