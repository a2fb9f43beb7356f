"""A Turing machine that starts on blank tapes and prints words."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.edit import Edit
from grader.theory.machine import SHIFT, check_states
from grader.theory.run import Run
from grader.theory.slices.graph import MAX_LENGTH
from grader.theory.trace import Step, Trace, kept_numbers
from grader.theory.turing.closure import fate_from
from grader.theory.turing.edits import machine_edits
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.turing.naive.one_run import Simulation
from grader.theory.turing.traces import window
from grader.theory.words import Alphabet, Symbol, Word

_SHOWN = 12
"""A step of a trace shows so many of the words printed, the latest last."""
_LONGEST_SHOWN = 40
_TOO_LONG = (" … ",)
"""No symbol has spaces in it, so this is no word."""


@dataclass(frozen=True)
class Enumerator:
    """A Turing machine that prints words.

    Whenever it is in a printing state, it prints what is on its last tape, without the blanks at the ends.
    """

    machine: TuringMachine
    """Deterministic, with no accepting or rejecting states: it halts only where it has no rule."""
    printing: frozenset[str]

    def __post_init__(self) -> None:
        check_states(self, self.printing)

    @property
    def states(self) -> tuple[str, ...]:
        return self.machine.states

    @property
    def start(self) -> str:
        return self.machine.start

    @property
    def transitions(self) -> tuple[Transition, ...]:
        return self.machine.transitions


@dataclass
class Listing:
    words: dict[Word, int]
    """In the order printed, each with the step at which it first was."""
    steps: int = 0
    halted: bool = False
    last_new_state: int = 0
    """The step at which it last entered a state for the first time."""
    reach: int = 0
    """The most symbols that were on its last tape when a rule fired for the first time."""
    overlong: bool = False
    """Whether it printed a word of more than `MAX_LENGTH` symbols and twice its `reach`. Those are not kept."""


def list_words(enumerator: Enumerator, steps: int, budget: Budget) -> Listing:
    """What it prints in so many steps, or in as many as the budget pays for. Never raises."""
    machine, listing = enumerator.machine, Listing({})
    blank, state, left_end = machine.blank, machine.start, machine.tape != "two-way"
    rules = {
        (rule.source, *rule.read): (
            rule.target,
            list(enumerate(zip(rule.write, map(SHIFT.get, rule.move), strict=True))),
        )
        for rule in machine.transitions
    }
    tapes: list[dict[int, Symbol]] = [{} for _ in range(machine.tapes)]
    heads, scanned = [int(machine.head == "after")] + [0] * (machine.tapes - 1), [blank] * machine.tapes
    unmet, unfired = set(machine.states), set(rules)
    with suppress(OutOfBudget):
        budget.spend(len(rules) * machine.tapes)
        for step in range(steps + 1):
            if state in unmet:
                unmet.remove(state)
                listing.last_new_state = step
            if state in enumerator.printing:
                _print(tapes[-1], blank, step, listing, budget)
            listing.steps = step
            if (rule := rules.get(seen := (state, *scanned))) is None:
                listing.halted = True
                break
            if seen in unfired:
                unfired.remove(seen)
                listing.reach = max(listing.reach, len(tapes[-1]))
            budget.spend(machine.tapes)
            state = rule[0]
            for tape, (symbol, shift) in rule[1]:
                cells, head = tapes[tape], heads[tape]
                if symbol != blank:
                    cells[head] = symbol
                elif scanned[tape] != blank:
                    del cells[head]
                head += shift or 0
                if head < 0 and left_end:
                    if machine.tape == "one-way-hang":
                        return replace(listing, halted=True)
                    head = 0
                heads[tape], scanned[tape] = head, cells.get(head, blank)
    return listing


def _print(cells: dict[int, Symbol], blank: Symbol, step: int, listing: Listing, budget: Budget) -> None:
    longest = max(MAX_LENGTH, 2 * listing.reach + 2)
    if len(cells) <= longest:
        budget.spend(1 + len(cells) // 8)
        span = range(min(cells, default=0), max(cells, default=-1) + 1)
        if len(span) <= longest:
            budget.spend((len(span) - len(cells)) // 8)
            listing.words.setdefault(tuple([cells.get(at, blank) for at in span]), step)
            return
    listing.overlong = True


def prints_no_more(enumerator: Enumerator, listing: Listing, budget: Budget) -> bool:
    """Whether it is proved never to enter a printing state again, soon after the last new word of its listing."""
    steps = min(2 * max(listing.words.values(), default=0) + 200, listing.steps)
    if listing.overlong or steps * enumerator.machine.tapes > budget.left:
        return False
    simulation = Simulation(enumerator.machine, ())
    simulation.advance(steps)
    simulation.machine = replace(enumerator.machine, accepting=enumerator.printing)
    return fate_from(simulation, budget) is not None


def _plainly(
    enumerator: Enumerator, steps: int, longest: int, budget: Budget
) -> Iterator[tuple[Simulation, Word | None]]:
    """Each configuration, by the naive simulator of Turing machines, with what it prints: … if that is too long."""
    simulation, blank = Simulation(enumerator.machine, ()), enumerator.machine.blank
    while True:
        budget.spend(1 + enumerator.machine.tapes)
        prints = simulation.state in enumerator.printing
        word = _trimmed(simulation.tapes[-1], blank, longest, budget) if prints else None
        yield simulation, word
        if simulation.steps == steps or simulation.advance(1):
            return


def _trimmed(cells: dict[int, Symbol], blank: Symbol, longest: int, budget: Budget) -> Word:
    """Drops the blanks that it meets from the tape, where a missing cell means the same."""
    written: list[int] = []
    blanks: list[int] = []
    for at, symbol in cells.items():
        (blanks if symbol == blank else written).append(at)
        if len(written) > longest:
            break
    for at in blanks:
        del cells[at]
    span = range(min(written, default=0), max(written, default=-1) + 1)
    budget.spend((len(written) + min(len(span), longest)) // 4)
    return _TOO_LONG if len(span) > longest else tuple(cells.get(at, blank) for at in span)


def run_enumerator(enumerator: Enumerator, word: Word, steps: int, budget: Budget) -> Run:
    """`accept` once it prints the word, and `reject` if it halts first."""
    taken = 0
    for simulation, printed in _plainly(enumerator, steps + 1, len(word), budget):
        if (taken := simulation.steps) > steps:
            return Run("step-limit", steps=steps)
        if printed == word:
            return Run("accept", steps=taken)
    return Run("reject", steps=taken)


def trace_enumerator(enumerator: Enumerator, word: Word, steps: int, budget: Budget) -> Trace:
    """Up to the step that prints the word, or as far as the budget lasts. Steps are taken twice and charged once."""
    last, longest, allowance = 0, max(len(word), _LONGEST_SHOWN), Budget(budget.left)
    with suppress(OutOfBudget):
        for simulation, printed in _plainly(enumerator, steps, longest, budget):
            last = simulation.steps
            if printed == word:
                break
    wanted, kept = set(kept_numbers(last + 1)), []
    latest: tuple[Word, ...] = ()
    with suppress(OutOfBudget):
        for simulation, printed in _plainly(enumerator, last, longest, allowance):
            if printed is not None:
                latest = (*latest[1 - _SHOWN :], printed)
            if simulation.steps in wanted:
                tapes = tuple(window(simulation, tape) for tape in range(enumerator.machine.tapes))
                kept.append(Step(simulation.steps, (simulation.state,), tapes=tapes, printed=latest))
    return Trace(tuple(kept))


def enumerator_edits(enumerator: Enumerator, alphabet: Alphabet) -> Iterator[Edit[Enumerator]]:
    """The enumerators one small change away."""
    for state in enumerator.states:
        yield Edit(replace(enumerator, printing=enumerator.printing ^ {state}), "printing", state)
    for edit in machine_edits(enumerator.machine, alphabet):
        if edit.part != "accepting":
            yield Edit(replace(enumerator, machine=edit.result), edit.part, edit.place)
