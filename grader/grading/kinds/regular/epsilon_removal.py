"""Give the table of an NFA with the same states and no ε-edges."""

from dataclasses import replace

from grader.grading.kinds.base import cells
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.judging import Judged
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.table_text import TableColumn
from grader.grading.kinds.regular._automata import AUTOMATON, moves_of
from grader.grading.kinds.regular._subsets import EpsilonConvention
from grader.grading.kinds.regular._tables import ACCEPTING, Transitions
from grader.messages import Message
from grader.notation.parsed import Parsed


def _pose(setting: Setting, automaton: Parsed) -> Transitions:
    moves = moves_of(automaton, silent=True)
    states, start = moves.automaton.states, moves.automaton.start

    def row(state: str, before: bool, after: bool) -> list[Judged]:
        """The cells of one state's row.

        No symbol comes before the start, so its own row must follow the ε-edges that leave it.
        """
        convention, source = EpsilonConvention(moves, before or state == start, after), frozenset({state})
        accepting = convention.accepting(source, needs_closure=state == start or not after)
        return [*(convention.target(source, symbol) for symbol in setting.alphabet), accepting]

    both, *others = (
        Transitions(
            Message.of("prompt.epsilon-removal"),
            TableColumn("state", cells.choice(states), Message.of("term.cell-state")),
            (*(TableColumn(symbol, cells.name_set(states)) for symbol in setting.alphabet), ACCEPTING),
            {state: row(state, before, after) for state in states},
        )
        for before, after in ((True, True), (True, False), (False, True))
    )
    accepting = moves.automaton.accepting
    drawn = {one: [*(moves.along([one], (symbol,)) for symbol in setting.alphabet), one in accepting] for one in states}
    return replace(both, alternatives=tuple(others), copies=(both.write(drawn),))


KIND = Kind({"automaton": AUTOMATON}, _pose)
