"""Finite and pushdown automata."""

import re

from grader.messages import Message
from grader.notation import limits
from grader.notation.expansion import ExpansionBudget
from grader.notation.jflap.drawing import Arc, Drawing
from grader.notation.jflap.labels import Labels, slip_in
from grader.notation.lexicon import excerpt
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.words import Word

_RANGE = re.compile(r"\[(.).(.)", re.DOTALL)
_BOTTOMS = ("Z0", "Z₀", "Z_0", "z0", "z", "$", "#", "⊥")


def read_automaton(drawing: Drawing, labels: Labels) -> tuple[Automaton, dict[Edge, tuple[int, int]]]:
    """Returns the automaton, and the line and column of each edge."""
    edges: dict[Edge, tuple[int, int]] = {}
    allowance = ExpansionBudget()
    for arc in drawing.arcs:
        for word in _words(arc, labels, allowance):
            edges.setdefault(Edge(arc.source.name, word, arc.target.name), (arc.element.line, arc.element.column))
        limits.check(len(edges), limits.MAX_TRANSITIONS, "transitions")
    if not drawing.finals:
        labels.note(Message.of("jflap-no-final.machine"))
    return Automaton(drawing.names, drawing.start.name, drawing.finals, tuple(edges)), edges


def read_label(arc: Arc) -> str:
    return arc.element.text_of("read") or arc.element.text_of("input")


def _words(arc: Arc, labels: Labels, allowance: ExpansionBudget) -> list[Word]:
    text = read_label(arc)
    if text not in labels.long and (found := _RANGE.search(text)):
        return _range(found, arc, labels, allowance)
    word = labels.input(text, arc.name, arc.element)
    if "[" in word:
        labels.note(arc.element.place(Message.of("jflap-range.bracket", where=arc.name)))
    elif len(word) > 1 and not slip_in(text, arc.name):
        labels.note(arc.element.place(Message.of("jflap-word", label=excerpt(text), where=arc.name)))
    return [word]


def _range(found: re.Match[str], arc: Arc, labels: Labels, allowance: ExpansionBudget) -> list[Word]:
    """The symbols of a range such as `[a-z]`. JFLAP looks only at the first and third characters after the `[`."""
    text, low, high = found.string, found[1], found[2]
    if labels.context.alphabet is None:
        allowance.spend(4 * max(0, ord(high) - ord(low)))
        symbols = [chr(code) for code in range(ord(low), ord(high) + 1) if chr(code).isprintable()]
    else:
        symbols = [symbol for symbol in labels.context.alphabet if len(symbol) == 1 and low <= symbol <= high]
    if not symbols or text != f"[{low}-{high}]":
        message = Message.of("jflap-range.odd", label=excerpt(text), where=arc.name, low=low, high=high)
        if not symbols and labels.context.alphabet is not None:
            raise arc.element.error(message)
        labels.note(arc.element.place(message))
    return [(symbol,) for symbol in symbols]


def read_pda(drawing: Drawing, labels: Labels, bottom: str) -> Pda:
    arcs: dict[Move, Arc] = {}
    for arc in drawing.arcs:
        read = labels.input(read_label(arc), arc.name, arc.element)
        pop, push = (labels.work(arc.element.text_of(tag), arc.name, arc.element) for tag in ("pop", "push"))
        arcs.setdefault(Move(arc.source.name, read, pop, arc.target.name, push), arc)
    accept = labels.context.conventions.pda_accept
    pda = Pda(drawing.names, drawing.start.name, drawing.finals, tuple(arcs), labels.split(bottom), accept)
    _note_pops(pda, arcs, labels)
    if accept != "empty" and not pda.accepting:
        labels.note(Message.of("jflap-no-final.pda"))
    if accept != "final" and bottom and not any(pda.start_stack[-1] in move.pop for move in pda.transitions):
        labels.note(Message.of("jflap-stack.never-empty", bottom=excerpt(bottom)))
    return pda


def _note_pops(pda: Pda, arcs: dict[Move, Arc], labels: Labels) -> None:
    """Notes popped symbols that are never on the stack: not there at first, and pushed only by moves that pop them."""
    present = set(pda.start_stack).union(*(set(move.push).difference(move.pop) for move in pda.transitions))
    bottom = excerpt("".join(pda.start_stack))
    told = set()
    for move, arc in arcs.items():
        absent = next((symbol for symbol in move.pop if symbol not in present), None)
        text = "".join(move.pop)
        if absent is None or absent in told or slip_in(text, arc.name, lists="," in text):
            continue
        told.add(absent)
        if mark := next((mark for mark in _BOTTOMS if mark in text and absent in mark), None):
            message = Message.of("jflap-stack.bottom", symbol=mark, bottom=bottom, where=arc.name)
        else:
            message = Message.of("jflap-stack.absent", symbol=absent, where=arc.name)
        labels.note(arc.element.place(message))
    _note_long_bottom(pda, arcs, labels, told)


def _note_long_bottom(pda: Pda, arcs: dict[Move, Arc], labels: Labels, told: set[str]) -> None:
    """Notes a pop of `Z0` where `0` is pushed for its own sake: the `Z` at the bottom still has nothing under it."""
    if "0" in told or pda.start_stack != ("Z",):
        return
    if any("Z0" in "".join(move.push) and "Z0" not in "".join(move.pop) for move in pda.transitions):
        return
    for move, arc in arcs.items():
        if move.pop[-2:] == ("Z", "0"):
            labels.note(arc.element.place(Message.of("jflap-stack.bottom", symbol="Z0", bottom="Z", where=arc.name)))
            return
