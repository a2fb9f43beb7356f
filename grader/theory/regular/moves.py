"""An automaton's moves on sets of its own named states, as they are worked by hand."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import count

from grader.theory.graphs import reachable_along
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.words import Alphabet, Symbol, Word

States = frozenset[str]


@dataclass(frozen=True)
class Moves:
    """An automaton's moves on sets of states.

    For a small automaton whose edges read at most one symbol: every closure is tabulated.
    """

    automaton: Automaton

    @cached_property
    def _targets(self) -> dict[tuple[str, Word], set[str]]:
        targets: dict[tuple[str, Word], set[str]] = {}
        for source, read, target in self.automaton.transitions:
            targets.setdefault((source, read), set()).add(target)
        return targets

    @cached_property
    def _closures(self) -> dict[str, set[str]]:
        silent = [(source, target) for source, read, target in self.automaton.transitions if not read]
        return {state: reachable_along([state], silent) for state in self.automaton.states}

    def along(self, states: Iterable[str], read: Word) -> States:
        """The states reached by exactly one edge with this label."""
        return frozenset(target for state in states for target in self._targets.get((state, read), ()))

    def closure(self, states: Iterable[str]) -> States:
        return frozenset(reached for state in states for reached in self._closures[state])

    def on(self, states: Iterable[str], symbol: Symbol, *, before: bool, after: bool) -> States:
        """The states reached on a symbol. Textbooks follow ε-edges before the symbol, after it, or both."""
        reached = self.along(self.closure(states) if before else states, (symbol,))
        return self.closure(reached) if after else reached

    def ordered(self, states: States) -> list[str]:
        return [state for state in self.automaton.states if state in states]


def by_symbols(automaton: Automaton) -> Automaton:
    """The automaton with a chain of new states in place of each edge that reads several symbols."""
    states, edges, taken = list(automaton.states), [], set(automaton.states)
    fresh = (name for number in count() if (name := f"m{number}") not in taken)
    for source, read, target in automaton.transitions:
        for symbol in read[:-1]:
            states.append(next(fresh))
            edges.append(Edge(source, (symbol,), states[-1]))
            source = states[-1]
        edges.append(Edge(source, read[-1:], target))
    return Automaton(tuple(states), automaton.start, automaton.accepting, tuple(edges))


def without_epsilon(automaton: Automaton, alphabet: Alphabet) -> Automaton:
    """The same language, by edges of one symbol each. Quadratic in the states at worst."""
    moves = Moves(split := by_symbols(automaton))
    edges = tuple(
        Edge(state, (symbol,), target)
        for state in split.states
        for symbol in alphabet
        for target in moves.ordered(moves.on([state], symbol, before=True, after=False))
    )
    accepting = frozenset(state for state in split.states if moves.closure([state]) & split.accepting)
    return Automaton(split.states, split.start, accepting, edges)


def useful_states(automaton: Automaton) -> tuple[str, ...]:
    """The states on a path from the start to acceptance."""
    arrows = [(source, target) for source, _, target in automaton.transitions]
    useful = reachable_along([automaton.start], arrows) & reachable_along(
        automaton.accepting, [(b, a) for a, b in arrows]
    )
    return tuple(state for state in automaton.states if state in useful)


def trimmed(automaton: Automaton) -> Automaton:
    """The automaton with its useful states alone, and the start."""
    useful = set(useful_states(automaton))
    states = tuple(state for state in automaton.states if state in useful or state == automaton.start)
    edges = tuple(edge for edge in automaton.transitions if edge.source in useful and edge.target in useful)
    return Automaton(states, automaton.start, automaton.accepting & useful, edges)
