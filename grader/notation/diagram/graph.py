"""A machine as a picture shows it: circles, and one arrow for all that leads from one state to another."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.parsed import AnyMachine, ModelName, Value
from grader.notation.words import show_word
from grader.theory.contextfree.pda import Pda
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.fst import Fst
from grader.theory.regular.transducer import Mealy, Moore
from grader.theory.regular.two_way import TwoWay
from grader.theory.turing.enumerator import Enumerator
from grader.theory.turing.machine import TuringMachine
from grader.theory.turing.stores import StoreMachine
from grader.theory.words import Word

_SYMBOLS_PER_LINE = 8


@dataclass(frozen=True)
class Graph:
    captions: Mapping[str, str]
    """What stands in each state's circle."""
    start: str
    accepting: frozenset[str]
    arrows: Mapping[tuple[str, str], tuple[str, ...]]
    """The lines of the label from a source to a target."""


def machine_of(model: ModelName, value: Value) -> AnyMachine:
    if not isinstance(value, AnyMachine):
        raise NotationError(Message.of("cannot-export.no-diagram", model=model))
    return value


def graph_of(machine: AnyMachine) -> Graph:
    merged: dict[tuple[str, str], list[str]] = {}
    for source, target, label in _labels(machine):
        merged.setdefault((source, target), []).append(label)
    in_a_line = _SYMBOLS_PER_LINE if isinstance(machine, Automaton | Moore) else 1
    arrows = {
        ends: tuple(", ".join(labels[at : at + in_a_line]) for at in range(0, len(labels), in_a_line))
        for ends, labels in merged.items()
    }
    captions = {state: _printable(state) for state in machine.states}
    if isinstance(machine, Moore):
        captions = {s: f"{captions[s]} / {_word(out)}" for s, out in zip(machine.states, machine.outputs, strict=True)}
    return Graph(captions, machine.start, doubly_circled(machine), arrows)


def doubly_circled(machine: AnyMachine) -> frozenset[str]:
    """The states that accept or, in an enumerator, print."""
    if isinstance(machine, Enumerator):
        return machine.printing
    return frozenset() if isinstance(machine, Mealy | Moore) else machine.accepting


def _labels(machine: AnyMachine) -> Iterator[tuple[str, str, str]]:
    match machine:
        case Automaton():
            yield from ((edge.source, edge.target, _word(edge.read)) for edge in machine.transitions)
        case Moore():
            yield from ((edge.source, edge.target, _word((edge.read,))) for edge in machine.transitions)
        case Mealy():
            yield from ((e.source, e.target, f"{_word((e.read,))} / {_word(e.output)}") for e in machine.transitions)
        case Pda():
            for move in machine.transitions:
                yield move.source, move.target, f"{_word(move.read)}, {_word(move.pop)} → {_word(move.push)}"
        case TwoWay():
            yield from ((e.source, e.target, f"{_word((e.read,))}, {e.move}") for e in machine.transitions)
        case Fst():
            yield from ((e.source, e.target, f"{_word(e.read)} / {_word(e.output)}") for e in machine.transitions)
        case StoreMachine():
            for source, taken, pop, target, push in machine.transitions:
                left = pop if machine.loaded else (taken, *pop)
                yield source, target, f"{', '.join(map(_word, left))} → {', '.join(map(_word, push))}"
        case Enumerator():
            yield from _labels(machine.machine)
        case TuringMachine():
            blank = {"_": "□"} if machine.blank == "_" else {}
            for rule in machine.transitions:
                read, write = ([_word((blank.get(s, s),)) for s in cells] for cells in (rule.read, rule.write))
                tapes = zip(read, write, rule.move, strict=True)
                yield rule.source, rule.target, " | ".join(f"{old} → {new}, {move}" for old, new, move in tapes)


def _word(word: Word) -> str:
    """A word as a label shows it. A symbol that looks like punctuation or like the empty word goes in quotes."""
    quoted = len(word) == 1 and word[0] in (",", "ε", " ")
    return f"'{word[0]}'" if quoted else _printable(show_word(word)) or "ε"


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else f"U+{ord(c):04X}" for c in text)
