"""Runs of machines that read their input once: a finite automaton is a pushdown automaton that shows no stack."""

from collections import defaultdict
from typing import Any, NamedTuple

from grader.grading.kinds.base import cells
from grader.grading.kinds.base.cells import Cell
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.steps import Steps
from grader.grading.kinds.runs._computation import Computation, parts_of, whole_run
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import plain_name
from grader.theory.budget import Budget
from grader.theory.contextfree.pda import Pda
from grader.theory.words import Word

_DEEPEST_STACK = 2_000


class OneWayConfiguration(NamedTuple):
    state: str
    unread: Word
    stack: Word = ()
    """The stack, top first."""


def reading_task(setting: Setting, pda: Pda, word: Word, *, stacked: bool) -> Steps[OneWayConfiguration]:
    leaving = defaultdict(list)
    for move in pda.transitions:
        leaving[move.source].append(move)

    def moves(here: OneWayConfiguration, budget: Budget) -> list[OneWayConfiguration]:
        rules = leaving.get(here.state, ())
        budget.spend(5 + len(rules) * (1 + len(here.stack) // 32))
        found = (
            OneWayConfiguration(m.target, here.unread[len(m.read) :], m.push + here.stack[len(m.pop) :])
            for m in rules
            if here.unread[: len(m.read)] == m.read and here.stack[: len(m.pop)] == m.pop
        )
        return list(dict.fromkeys(found))

    def accepts(here: OneWayConfiguration) -> bool:
        final = pda.accept == "empty" or here.state in pda.accepting
        return not here.unread and final and (pda.accept == "final" or not here.stack)

    marker = (pda.end_marker,) if pda.end_marker else ()
    layout = "run-layout.stack" if stacked else "run-layout.plain"
    start = OneWayConfiguration(pda.start, word + marker, pda.start_stack)
    cell = _cell(pda, setting.alphabet + marker, layout, stacked)
    return whole_run(Computation(start, moves, accepts, _differs), cell, layout, setting.budget)


def _differs(before: OneWayConfiguration, right: OneWayConfiguration, written: OneWayConfiguration) -> Message:
    if written.unread != right.unread:
        return Message.of("wrong-move.input", state=before.state)
    if written.state != right.state:
        return Message.of("wrong-move.state", state=before.state, target=written.state)
    return Message.of("wrong-move.stack")


def _cell(pda: Pda, alphabet: Word, layout: str, stacked: bool) -> Cell[OneWayConfiguration]:
    on_stack = tuple(dict.fromkeys((*pda.start_stack, *(s for move in pda.transitions for s in move.pop + move.push))))
    parts: list[Cell[Any]] = [cells.choice(pda.states), cells.word(alphabet)]
    parts += [cells.word(on_stack, _DEEPEST_STACK)] if stacked else []
    plain = all(plain_name(symbol) == symbol and symbol != "_" for symbol in (*pda.states, *alphabet, *on_stack))

    def read(text: str) -> OneWayConfiguration:
        written = parts_of(plain_name(text) if plain else text)
        if len(written) != len(parts) or not all(piece.text for piece in written):
            raise NotationError(Message.of("bad-cell.configuration", layout=layout))
        return OneWayConfiguration(*(part.at(piece) for part, piece in zip(parts, written, strict=True)))

    def show(here: OneWayConfiguration) -> str:
        return f"({', '.join(part.show(value) for part, value in zip(parts, here, strict=False))})"

    return Cell("configuration", read, show, symbols=tuple(dict.fromkeys((*pda.states, *alphabet, *on_stack))))
