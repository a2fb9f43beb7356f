"""What a requirement asks of an automaton, a transducer or a regex. Each check gives the first witness against it."""

from collections.abc import Hashable

from grader.theory.graphs import reachable_along
from grader.theory.machine import unreachable_states
from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.minimal import classes
from grader.theory.regular.transducer import Mealy, Moore, Transducer
from grader.theory.words import Alphabet, Symbol


def missing_edge(machine: Automaton | Transducer, alphabet: Alphabet) -> tuple[str, Symbol] | None:
    """A state, and a symbol that none of its edges reads alone."""
    drawn = _targets(machine)
    return next(((state, s) for state in machine.states for s in alphabet if (state, s) not in drawn), None)


def nondeterminism(automaton: Automaton) -> tuple[Edge, ...] | None:
    """One edge that reads ε or several symbols, or two that take one state on one symbol to different states."""
    first: dict[tuple[str, Symbol], Edge] = {}
    for edge in automaton.transitions:
        if len(edge.read) != 1:
            return (edge,)
        if (other := first.setdefault((edge.source, edge.read[0]), edge)) != edge:
            return other, edge
    return None


def dead_states(automaton: Automaton) -> tuple[str, ...]:
    """The states from which no path leads to an accepting state."""
    alive = reachable_along(automaton.accepting, [(edge.target, edge.source) for edge in automaton.transitions])
    return tuple([state for state in automaton.states if state not in alive])


def equivalent_states(machine: Automaton | Transducer, alphabet: Alphabet) -> tuple[str, str] | None:
    """Two reachable states of a deterministic machine that can merge.

    A missing edge leads to a sink that is not drawn, and so is never one of the two.
    """
    unreachable = set(unreachable_states(machine))
    states = [state for state in machine.states if state not in unreachable]
    number: dict[str | None, int] = {state: index for index, state in enumerate(states)}
    targets, sink = _targets(machine), len(states)
    table = [[number.get(targets.get((state, symbol)), sink) for symbol in alphabet] for state in states]
    labels = _labels(machine, alphabet)
    block = classes([*table, [sink] * len(alphabet)], [*(labels[state] for state in states), None])
    first: dict[int, str] = {}
    for state in states:
        if (other := first.setdefault(block[number[state]], state)) != state:
            return other, state

    start = number[machine.start]
    if isinstance(machine, Moore) and machine.output == "skip-first" and not any(start in row for row in table):
        # The start's own output is never given, so it can merge with any state that goes on as it does.
        futures = [[block[target] for target in row] for row in table]
        for index, future in enumerate(futures):
            if index != start and future == futures[start]:
                return machine.start, states[index]
    return None


def regex_size(regex: rx.Regex) -> int:
    """Occurrences of letters, Σ, ε and ∅, with powers multiplied out: a zeroth power is one ε."""
    match regex:
        case rx.Concat() | rx.Union():
            return sum(map(regex_size, regex.parts))
        case rx.Power():
            return regex.times * regex_size(regex.inner) or 1
        case rx.Star() | rx.Plus() | rx.Option():
            return regex_size(regex.inner)
    return 1


def _targets(machine: Automaton | Transducer) -> dict[tuple[str, Symbol], str]:
    if isinstance(machine, Automaton):
        return {(source, read[0]): target for source, read, target in machine.transitions if len(read) == 1}
    return {(edge.source, edge.read): edge.target for edge in machine.transitions}


def _labels(machine: Automaton | Transducer, alphabet: Alphabet) -> dict[str, Hashable]:
    """What tells a state from others at once. None is the sink's."""
    if isinstance(machine, Automaton):
        return {state: state in machine.accepting or None for state in machine.states}
    if isinstance(machine, Mealy):
        outputs = {(edge.source, edge.read): edge.output for edge in machine.transitions}
        return {state: tuple(outputs.get((state, symbol)) for symbol in alphabet) for state in machine.states}
    return dict(zip(machine.states, machine.outputs, strict=True))
