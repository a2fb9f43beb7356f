"""List the configurations of a Turing machine on a word."""

from functools import partial

from grader.grading.kinds.base import given
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.task import Task
from grader.grading.kinds.runs._computation import Computation, first_moves, whole_run
from grader.grading.kinds.runs._tape import TapeConfiguration, TapeNotation
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.budget import Budget
from grader.theory.machine import SHIFT
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.turing.naive.rules import choices_of, first_tape, halting
from grader.theory.words import Word


def _after(tape: TapeNotation, here: TapeConfiguration, rule: Transition) -> TapeConfiguration | None:
    """The configuration after a rule; None where the head would fall off a tape on which that hangs."""
    machine, cells, head = tape.machine, here.left + rule.write + here.right[1:], len(here.left) + SHIFT[rule.move[0]]
    if head < 0 and machine.tape == "one-way-hang":
        return None
    if head < 0:
        cells, head = ((machine.blank, *cells) if machine.tape == "two-way" else cells), 0
    return tape.configuration(rule.target, cells[:head], cells[head:])


def _differs(
    tape: TapeNotation, before: TapeConfiguration, right: TapeConfiguration, written: TapeConfiguration
) -> Message:
    seen = {"state": before.state, "symbol": before.right[0]}
    if written.state != right.state:
        return Message.of("wrong-move.next-state", **seen)
    if tape.writing(written) == tape.writing(right):
        return Message.of("wrong-move.head", **seen)
    return Message.of("wrong-move.tape", **seen)


def _pose(setting: Setting, machine: Parsed, word: Word, moves: int | None) -> Task:
    value = machine.value
    assert isinstance(value, TuringMachine)
    if value.tapes > 1:
        raise refusal("machine", Message.of("problem-given.tapes"))
    tape, choices = TapeNotation(value, setting.alphabet), choices_of(value)

    def next_ones(here: TapeConfiguration, budget: Budget) -> list[TapeConfiguration]:
        rules = choices.get((here.state, here.right[:1]), ())
        budget.spend(5 + len(rules) * (10 + (len(here.left) + len(here.right)) // 16))
        return list(dict.fromkeys(filter(None, (_after(tape, here, rule) for rule in rules))))

    def accepts(here: TapeConfiguration) -> bool:
        return here.state in value.accepting and halting(value, here.left + here.right, len(here.left))[0] == "accept"

    cells, head = first_tape(value, word)
    computation = Computation(
        tape.configuration(value.start, cells[:head], cells[head:]), next_ones, accepts, partial(_differs, tape)
    )
    if moves is None:
        return whole_run(computation, tape.cell, tape.layout, setting.budget)
    return first_moves(computation, tape.cell, tape.layout, moves, setting.budget)


KIND = Kind(
    {"machine": given.described("tm"), "word": given.word(), "moves": given.number(1, 59).optional().hidden()},
    _pose,
)
