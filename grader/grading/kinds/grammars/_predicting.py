"""What FIRST, FOLLOW and the LL(1) table share."""

from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.table_text import TableColumn
from grader.grading.kinds.grammars._spelling import Spelling
from grader.messages import Message
from grader.theory.contextfree.lookahead_naive import Prediction
from grader.theory.contextfree.properties import useless_variables

_END_MARKS = ("$", "#", "⊣", "EOF", "eof", "⊥")


def prediction_of(setting: Setting, spelling: Spelling) -> Prediction:
    """The grammar's FIRST and FOLLOW sets.

    Textbooks disagree on the sets where a variable is useless, so no such grammar is taken.
    """
    if useless := useless_variables(spelling.grammar):
        raise refusal("grammar", Message.of("problem-given.useless", variable=spelling.show(useless[0])))
    return Prediction(spelling.grammar, setting.budget)


def end_marks(setting: Setting) -> list[str]:
    """The spellings of a marker for the end of the input. The first is the one shown."""
    return [mark for mark in _END_MARKS if mark not in setting.alphabet] or ["(end of input)"]


def end_of(setting: Setting, spelling: Spelling) -> str | None:
    """What stands for the end of the input in this course: a marker, ε, or nothing at all."""
    ends = {"marker": end_marks(setting)[0], "epsilon": spelling.show(), "none": None}
    return ends[setting.context.conventions.end_of_input]


def variable_column(spelling: Spelling) -> TableColumn:
    return TableColumn("variable", spelling.variable_cell(), Message.of("term.cell-variable"))
