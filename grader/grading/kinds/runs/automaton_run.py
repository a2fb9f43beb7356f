"""List the configurations of a finite automaton on a word."""

from grader.grading.kinds.base import given
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.task import Task
from grader.grading.kinds.runs._one_way import reading_task
from grader.notation.parsed import Parsed
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.regular.automaton import Automaton
from grader.theory.words import Word


def _pose(setting: Setting, automaton: Parsed, word: Word) -> Task:
    value = automaton.value
    assert isinstance(value, Automaton)
    moves = tuple(Move(source, read, (), target, ()) for source, read, target in value.transitions)
    return reading_task(setting, Pda(value.states, value.start, value.accepting, moves), word, stacked=False)


KIND = Kind({"automaton": given.described("dfa", "nfa"), "word": given.word()}, _pose)
