"""Carry out the subset construction, row by row."""

from contextlib import suppress
from dataclasses import replace

from grader.grading.errors import ProblemError
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.judging import Judged
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.table_text import TableColumn
from grader.grading.kinds.regular._automata import AUTOMATON, moves_of
from grader.grading.kinds.regular._subsets import EpsilonConvention
from grader.grading.kinds.regular._tables import Transitions, reached_table
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.regular.moves import States
from grader.theory.words import Alphabet


def _table(convention: EpsilonConvention, start: States, alphabet: Alphabet) -> Transitions:
    """The table of subsets under one convention.

    The rows of ∅ and of the sets that are never reached are not needed, but are checked if they are there.
    """

    def row(states: States) -> list[Judged]:
        accepting = convention.accepting(states, needs_closure=convention.before)
        return [*(convention.target(states, symbol) for symbol in alphabet), accepting]

    prompt, no_start = Message.of("prompt.subset-construction"), Message.of("wrong-states.no-start")
    head = TableColumn("states", convention.cell, Message.of("term.subset"))
    return reached_table(prompt, head, alphabet, start, row, no_start)


def _pose(setting: Setting, automaton: Parsed) -> Transitions:
    moves = moves_of(automaton)
    alone = frozenset({moves.automaton.start})
    closed = moves.closure(alone)
    usual, alternatives = _table(EpsilonConvention(moves, before=False, after=True), closed, setting.alphabet), []
    if not all(edge.read for edge in moves.automaton.transitions):
        for start, after in ((closed, True), (alone, True), (alone, False)):
            with suppress(ProblemError):  # Too large by this convention.
                alternatives.append(_table(EpsilonConvention(moves, before=True, after=after), start, setting.alphabet))
    return replace(usual, alternatives=tuple(alternatives))


KIND = Kind({"automaton": AUTOMATON}, _pose)
