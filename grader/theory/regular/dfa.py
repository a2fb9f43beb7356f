"""A complete DFA as a table: the form that algorithms build and read."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from grader.theory.graphs import Vertex
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.words import Alphabet


@dataclass(frozen=True)
class Dfa:
    """A complete DFA as a table.

    States are 0, 1, 2, …, and 0 starts. `table[state][i]` is where `alphabet[i]` leads.
    """

    alphabet: Alphabet
    table: tuple[tuple[int, ...], ...]
    accepting: frozenset[int]

    def to_automaton(self) -> Automaton:
        names = tuple(f"q{state}" for state in range(len(self.table)))
        edges = tuple(
            Edge(name, (symbol,), names[target])
            for name, row in zip(names, self.table, strict=True)
            for symbol, target in zip(self.alphabet, row, strict=True)
        )
        return Automaton(names, names[0], frozenset(names[state] for state in self.accepting), edges)


def reachable_dfa(
    alphabet: Alphabet, start: Vertex, targets: Callable[[Vertex], Iterable[Vertex]], accepts: Callable[[Vertex], bool]
) -> Dfa:
    """The DFA of the states that `start` leads to, numbered breadth first. `targets` gives one for each symbol."""
    states, numbers, table = [start], {start: 0}, []
    for state in states:
        row = []
        for target in targets(state):
            row.append(numbers.setdefault(target, len(states)))
            if row[-1] == len(states):
                states.append(target)
        table.append(tuple(row))
    return Dfa(alphabet, tuple(table), frozenset(number for number, state in enumerate(states) if accepts(state)))
