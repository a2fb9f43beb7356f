"""Cells that hold a set of an NFA's states: what belongs in them, and what a wrong one overlooked."""

from dataclasses import dataclass
from functools import cached_property

from grader.grading.kinds.base import cells
from grader.grading.kinds.base.cells import Cell
from grader.grading.kinds.base.judging import Fault, JudgeContext, Judged
from grader.messages import Message
from grader.theory.regular.moves import Moves, States
from grader.theory.words import Symbol


def unclosed(moves: Moves, states: States) -> Message:
    """The message for a set of states that some ε-edge leaves."""
    state = next(state for state in moves.ordered(states) if moves.along([state], ()) - states)
    return Message.of("wrong-states.not-closed", state=state)


@dataclass(frozen=True)
class EpsilonConvention:
    """Whether ε-edges are followed before a symbol is read, and after."""

    moves: Moves
    before: bool
    after: bool

    @cached_property
    def cell(self) -> Cell[States]:
        return cells.name_set(self.moves.automaton.states)

    def target(self, sources: States, symbol: Symbol) -> Judged:
        expected = self.moves.on(sources, symbol, before=self.before, after=self.after)

        def judge(said: States, _: JudgeContext) -> Fault | None:
            if said == expected:
                return None
            extra = self.moves.ordered(said - expected)
            return Fault(self._extra(sources, symbol, extra) if extra else self._lacking(sources, symbol, said))

        return Judged(expected, judge)

    def accepting(self, sources: States, *, needs_closure: bool) -> Judged:
        """The judge of whether a row accepts.

        A row that reaches acceptance only by ε-edges may accept, and with `needs_closure` it must.
        """
        moves, shown = self.moves, self.cell.show(sources)
        held = moves.ordered(sources & moves.automaton.accepting)
        reached = moves.ordered(moves.closure(sources) & moves.automaton.accepting)

        def judge(said: bool, _: JudgeContext) -> Fault | None:
            if said:
                return None if reached else Fault(Message.of("wrong-states.not-accepting", sources=shown))
            if held:
                return Fault(Message.of("wrong-states.accepting", state=held[0]))
            if reached and needs_closure:
                return Fault(Message.of("wrong-states.accepting-by-epsilon", state=reached[0]))
            return None

        return Judged(bool(reached if needs_closure else held), judge)

    def _extra(self, sources: States, symbol: Symbol, extra: list[str]) -> Message:
        possible = self.moves.on(sources, symbol, before=True, after=True)
        if stray := [state for state in extra if state not in possible]:
            return Message.of("wrong-states.unreached", state=stray[0], symbol=symbol, sources=self.cell.show(sources))
        return Message.of("wrong-states.other-convention", state=extra[0], symbol=symbol)

    def _lacking(self, sources: States, symbol: Symbol, said: States) -> Message:
        moves = self.moves
        further = moves.closure(sources) - sources if self.before else frozenset()
        for state in (*moves.ordered(sources), *moves.ordered(further)):
            if moves.along([state], (symbol,)) - said:
                key = "wrong-states.edge" if state in sources else "wrong-states.edge-after-epsilon"
                return Message.of(key, state=state, symbol=symbol)
        return unclosed(moves, said)
