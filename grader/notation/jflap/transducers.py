"""Mealy and Moore machines."""

from grader.messages import Message
from grader.notation import limits
from grader.notation.jflap.automata import read_label
from grader.notation.jflap.drawing import Arc, Drawing
from grader.notation.jflap.labels import Labels, slip_in
from grader.notation.lexicon import excerpt
from grader.theory.regular.transducer import Mealy, MealyEdge, Moore, MooreEdge
from grader.theory.words import Symbol


def read_mealy(drawing: Drawing, labels: Labels) -> Mealy:
    edges: dict[MealyEdge, Arc] = {}
    for arc in drawing.arcs:
        output = labels.work(arc.element.text_of("transout"), arc.name, arc.element)
        edges.setdefault(MealyEdge(arc.source.name, _symbol(arc, labels), arc.target.name, output), arc)
    _refuse_choices([(edge.read, arc) for edge, arc in edges.items()])
    return Mealy(drawing.names, drawing.start.name, tuple(edges))


def read_moore(drawing: Drawing, labels: Labels) -> Moore:
    """Reads a Moore machine. As in JFLAP, a `<transout>` overwrites its target's output; an absent one does not."""
    outputs = {state: state.element.text_of("output") for state in drawing.states}
    edges: dict[MooreEdge, Arc] = {}
    for arc in drawing.arcs:
        edges.setdefault(MooreEdge(arc.source.name, _symbol(arc, labels), arc.target.name), arc)
        stated = arc.element.first("transout")
        if stated is None and outputs[arc.target]:
            labels.note(Message.of("jflap-moore.lost"))
        elif stated and stated.text != outputs[arc.target]:
            outputs[arc.target] = stated.text
            message = Message.of("jflap-moore.overwritten", where=arc.name, output=excerpt(stated.text))
            labels.note(stated.place(message))
    _refuse_choices([(edge.read, arc) for edge, arc in edges.items()])
    if labels.context.conventions.moore_output != "sequence":
        labels.note(Message.of("jflap-moore.sequence"))
    words = tuple(labels.work(text, state.name, state.element) for state, text in outputs.items())
    return Moore(drawing.names, drawing.start.name, tuple(edges), words)


def _symbol(arc: Arc, labels: Labels) -> Symbol:
    """The symbol that an arc reads. Without an alphabet a long label is one symbol, as JFLAP never stops inside it."""
    text = read_label(arc)
    word = labels.input(text, arc.name, arc.element)
    if len(word) == 1:
        return word[0]
    if word and labels.context.alphabet is None and len(text) <= limits.MAX_NAME:
        return text
    one = Message.of("jflap-transducer.one-symbol", label=excerpt(text), where=arc.name)
    raise arc.element.error(slip_in(text, arc.name) or one)


def _refuse_choices(reads: list[tuple[Symbol, Arc]]) -> None:
    seen = set()
    for symbol, arc in reads:
        if (arc.source, symbol) in seen:
            raise arc.element.error(Message.of("jflap-transducer.choice", state=arc.source.name, symbol=symbol))
        seen.add((arc.source, symbol))
