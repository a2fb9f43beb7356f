"""Give the ε-closure of each state of an NFA."""

from grader.grading.kinds.base import cells
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.judging import Fault, JudgeContext, Judged
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.table import Table
from grader.grading.kinds.base.table_text import TableColumn
from grader.grading.kinds.regular._automata import AUTOMATON, moves_of
from grader.grading.kinds.regular._subsets import unclosed
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.regular.moves import Moves, States


def _closure(moves: Moves, state: str) -> Judged:
    expected = moves.closure([state])

    def judge(said: States, _: JudgeContext) -> Fault | None:
        if extra := moves.ordered(said - expected):
            return Fault(Message.of("wrong-states.not-silent", source=state, state=extra[0]))
        if state not in said:
            return Fault(Message.of("wrong-states.itself", state=state))
        return None if said == expected else Fault(unclosed(moves, said))

    return Judged(expected, judge)


def _pose(setting: Setting, automaton: Parsed) -> Table:
    moves = moves_of(automaton, silent=True)
    states = moves.automaton.states
    return Table(
        Message.of("prompt.epsilon-closure"),
        TableColumn("state", cells.choice(states), Message.of("term.cell-state")),
        (TableColumn("closure", cells.name_set(states), Message.of("term.epsilon-closure")),),
        {state: [_closure(moves, state)] for state in states},
    )


KIND = Kind({"automaton": AUTOMATON}, _pose)
