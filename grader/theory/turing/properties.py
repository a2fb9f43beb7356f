"""What can be required of a Turing machine or an unrestricted grammar. The unit of work is about a microsecond."""

from contextlib import suppress
from dataclasses import replace

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.grammar import Grammar, Rule
from grader.theory.machine import SHIFT
from grader.theory.run import Endless, Outcome
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.turing.naive.all_runs import MAX_WORK, Exploration
from grader.theory.turing.naive.one_run import follow
from grader.theory.turing.naive.rules import choices_of, first_tape
from grader.theory.words import Word

_ENDLESS: dict[Outcome, Endless] = {"loops": "loops", "hangs": "hangs", "step-limit": "step-limit"}

_Tapes = tuple[tuple[Word, int], ...]
"""For each tape its cells and the index of the scanned one."""


def clash(machine: TuringMachine) -> tuple[Transition, Transition] | None:
    """Two rules for the same state and symbols."""
    return next(((rules[0], rules[1]) for rules in choices_of(machine).values() if len(rules) > 1), None)


def contracting_rule(grammar: Grammar) -> Rule | None:
    """A rule that shortens a form. The start may derive ε where it is on no right side."""
    returns = any(grammar.start in rule.right for rule in grammar.rules)
    allowed = None if returns else Rule((grammar.start,), ())
    return next((rule for rule in grammar.rules if len(rule.right) < len(rule.left) and rule != allowed), None)


def some_run_never_halts(machine: TuringMachine, word: Word, steps: int, budget: Budget) -> Endless | None:
    """How some run fails to halt, even if another accepts. None if all halt, or if the budget ends first.

    A machine that can guess for ever has too many runs to follow them all. So the runs that always take the first, the
    second or the last rule go first: each is the run of a deterministic machine, with its stronger proofs.
    """
    choices = list(choices_of(machine).values())
    picks = (tuple(rules[pick % len(rules)] for rules in choices) for pick in (0, 1, -1))
    for rules in dict.fromkeys(picks):
        if endless := _ENDLESS.get(follow(replace(machine, transitions=rules), word, steps, budget).outcome):
            return endless
    if not machine.is_deterministic:
        with suppress(OutOfBudget):
            for ending in Exploration(machine, word, steps, budget).endings():
                if endless := _ENDLESS.get(ending.outcome):
                    return endless
    return None


def leaves_input(machine: TuringMachine, word: Word, steps: int, budget: Budget) -> bool:
    """Whether some run takes more room than a linear bounded automaton has.

    That is the input and one cell at each end of it, which must stay blank; on any other tape, as many cells. A last
    move, into a state in which runs stop, scans nothing and so may go anywhere.
    """
    floor = budget.left - MAX_WORK
    budget.spend(10 + len(machine.transitions))
    choices, blank, stops = choices_of(machine), machine.blank, machine.stops
    head = first_tape(machine, word)[1] + (machine.head == "first")
    level = [(machine.start, (((blank, *word, blank), head), *[((blank,), 0)] * (machine.tapes - 1)))]
    seen = set(level)
    for _ in range(steps):
        following = []
        for state, tapes in level:
            for rule in choices.get((state, tuple([cells[at] for cells, at in tapes])), ()):
                budget.spend(machine.tapes * (3 + len(word) // 8))
                if budget.left < floor:
                    raise OutOfBudget
                if (moved := _moved(machine, rule, tapes)) is None:
                    continue
                first, going_on = moved[0][0], rule.target not in stops
                if tapes[0][1] in (0, len(word) + 1) and rule.write[0] != blank:
                    return True
                if going_on and (len(first) > len(word) + 2 or any(len(cells) > len(first) for cells, _ in moved)):
                    return True
                if going_on and (rule.target, moved) not in seen:
                    seen.add((rule.target, moved))
                    following.append((rule.target, moved))
        if not (level := following):
            break
    return False


def _moved(machine: TuringMachine, rule: Transition, tapes: _Tapes) -> _Tapes | None:
    """The tapes after a rule, each grown to hold its head; None if a head falls off."""
    moved: list[tuple[Word, int]] = []
    for (cells, head), symbol, move in zip(tapes, rule.write, rule.move, strict=True):
        if cells[head] != symbol:
            cells = (*cells[:head], symbol, *cells[head + 1 :])
        # An input that starts at the left end has no cell before it.
        left_end = 1 if not moved and machine.head == "first" else 0
        head += SHIFT[move]
        if head < left_end and machine.tape != "two-way":
            if machine.tape == "one-way-hang":
                return None
            head = left_end
        if head < 0:
            cells, head = (machine.blank, *cells), 0
        moved.append((cells if head < len(cells) else (*cells, machine.blank), head))
    return tuple(moved)
