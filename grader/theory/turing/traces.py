"""The run of a Turing machine and the derivation of an unrestricted grammar, laid out to be followed."""

from collections.abc import Sequence

from grader.theory.budget import Budget
from grader.theory.grammar import Form, Variable
from grader.theory.trace import REACH, Step, Tape, Trace, kept_numbers
from grader.theory.turing.machine import TuringMachine
from grader.theory.turing.naive.all_runs import Exploration
from grader.theory.turing.naive.one_run import Simulation, follow
from grader.theory.words import Word


def trace_machine(machine: TuringMachine, word: Word, steps: int, budget: Budget) -> Trace:
    """The run as far as `run_machine` follows it with this budget. Never raises.

    Of a nondeterministic machine: the first shortest accepting run, or else one that gets furthest. The steps are
    taken twice, to count them and to keep their ends, and charged once.
    """
    if machine.is_deterministic:
        last, path = follow(machine, word, steps, budget).steps, None
    else:
        exploration = Exploration(machine, word, steps, budget)
        last, path = exploration.run().steps, exploration.path()
    simulation = Simulation(machine, word, path)
    kept = []
    for number in kept_numbers(last + 1):
        simulation.advance(number - simulation.steps)
        tapes = tuple(window(simulation, tape) for tape in range(machine.tapes))
        kept.append(Step(number, (simulation.state,), tapes=tapes))
    return Trace(tuple(kept))


def trace_derivation(forms: Sequence[Form]) -> Trace:
    return Trace(tuple(Step(number, form=_names(forms[number])) for number in kept_numbers(len(forms))))


def _names(form: Form) -> Word:
    return tuple(item.name if isinstance(item, Variable) else item for item in form)


def window(simulation: Simulation, tape: int) -> Tape:
    """The head, what is written near it, and the left end if that is near."""
    cells, head, blank = simulation.tapes[tape], simulation.heads[tape], simulation.machine.blank
    shown = [head, *(at for at in range(head - REACH, head + REACH + 1) if cells.get(at, blank) != blank)]
    if simulation.machine.tape != "two-way" and head <= REACH:
        shown.append(0)
    low, high = min(shown), max(shown)
    return Tape(tuple(cells.get(at, blank) for at in range(low, high + 1)), head - low, low)
