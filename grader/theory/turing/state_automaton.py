"""A Turing machine's states as a finite automaton, which suggests the inputs that lead to each of them."""

from grader.theory.machine import Direction
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.turing.machine import TuringMachine
from grader.theory.turing.naive.rules import choices_of
from grader.theory.words import Symbol


def state_automaton(machine: TuringMachine, inputs: dict[Symbol, Symbol], way: Direction) -> Automaton:
    """The machine's states and rules as a finite automaton.

    A rule reads what it scans on the first tape, if that is in `inputs` and the head moves this way; else nothing.

    `inputs` gives the input symbol for a symbol on the tape. The result is exact for a machine that makes one pass.
    """
    edges = (
        Edge(rule.source, (inputs[rule.read[0]],) if rule.read[0] in inputs and reads else (), rule.target)
        for rules in choices_of(machine).values()
        for rule in rules
        for reads in [rule.move[0] == way or rule.target in machine.stops]
    )
    return Automaton(machine.states, machine.start, machine.accepting, tuple(dict.fromkeys(edges)))
