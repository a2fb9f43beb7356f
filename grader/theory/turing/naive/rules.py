"""What a machine's conventions say of its rules, and of how its runs begin and end."""

from collections.abc import Sequence

from grader.theory.run import Outcome
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.words import Symbol, Word

ANSWERS: dict[Word | None, Outcome] = {("S",): "accept", ("Y",): "accept", ("N",): "reject"}

Choices = dict[tuple[str, Word], list[Transition]]


def choices_of(machine: TuringMachine) -> Choices:
    """The rules for each state and scanned symbols, in the order written. A state in which runs stop has none."""
    stops = machine.stops
    choices: Choices = {}
    for rule in dict.fromkeys(machine.transitions):
        if rule.source not in stops:
            choices.setdefault((rule.source, rule.read), []).append(rule)
    return choices


def first_tape(machine: TuringMachine, word: Word) -> tuple[Word, int]:
    """Its cells from cell 0 on, and where its head starts."""
    if machine.head == "after":
        return (machine.blank, *word, machine.blank), len(word) + 1
    return word or (machine.blank,), 0


def refusal(machine: TuringMachine, state: str) -> Outcome:
    """The outcome of a run that cannot go on from a state that is not accepting."""
    return "hangs" if machine.tape == "one-way-hang" and state not in machine.rejecting else "reject"


def halting(machine: TuringMachine, cells: Sequence[Symbol], head: int) -> tuple[Outcome, Word | None]:
    """The outcome and output in an accepting state. `cells` hold the head, and begin at the left end, if any."""
    before, after = tuple(cells[:head]), tuple(cells[head:])
    trimmed = _trim(_trim(before + after, machine.blank)[::-1], machine.blank)[::-1]
    output: Word | None = trimmed
    if machine.output == "from-head":
        output = after[: (*after, machine.blank).index(machine.blank)]
    elif machine.output == "exact":
        output = None if _trim(after, machine.blank) else _framed(machine, before)
    if machine.accept != "answer":
        return "accept", output
    outcome = ANSWERS.get(output if machine.output == "exact" else trimmed, "hangs")
    return outcome, output if outcome == "accept" else None


def _framed(machine: TuringMachine, before: Word) -> Word | None:
    """What stands between the opening blank and the head. A two-way tape has no left end to hold that blank to."""
    if machine.tape == "two-way":
        return _trim(before, machine.blank)
    return before[1:] if before[:1] == (machine.blank,) else None


def _trim(cells: Word, blank: Symbol) -> Word:
    return cells[next((index for index, symbol in enumerate(cells) if symbol != blank), len(cells)) :]
