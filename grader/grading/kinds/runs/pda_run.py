"""List the configurations of a pushdown automaton on a word."""

from grader.grading.kinds.base import given
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.task import Task
from grader.grading.kinds.runs._one_way import reading_task
from grader.notation.parsed import Parsed
from grader.theory.contextfree.pda import Pda
from grader.theory.words import Word


def _pose(setting: Setting, pda: Parsed, word: Word) -> Task:
    assert isinstance(pda.value, Pda)
    return reading_task(setting, pda.value, word, stacked=True)


KIND = Kind({"pda": given.described("pda"), "word": given.word()}, _pose)
