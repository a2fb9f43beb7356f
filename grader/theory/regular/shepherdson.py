"""From a two-way automaton, deterministic or not, to a DFA: Shepherdson's construction."""

from collections.abc import Iterator

from grader.theory.budget import Budget
from grader.theory.regular.dfa import Dfa, reachable_dfa
from grader.theory.regular.two_way import LEFT_END, RIGHT_END, TwoWay
from grader.theory.words import Alphabet, Symbol

_Prefix = tuple[int, tuple[int, ...]]
"""All that a prefix means to the rest of the tape, as sets of states in bits: those in which the head can first leave
it on the right, and for each state in which it can step back in, those in which it can leave again."""


def to_dfa(machine: TwoWay, alphabet: Alphabet, budget: Budget) -> Dfa:
    """An equivalent DFA.

    Its states are the prefixes that differ in meaning: up to 2^(n²+n), and a handful for most machines.
    """
    crossings = _Crossings(machine, budget)
    return reachable_dfa(
        alphabet, crossings.first(), lambda prefix: (crossings.extended(prefix, s) for s in alphabet), crossings.accepts
    )


class _Crossings:
    """Works out how the head leaves a prefix.

    To have accepted counts as one more state, which leaves every prefix on the right.
    """

    def __init__(self, machine: TwoWay, budget: Budget) -> None:
        self.machine, self.budget = machine, budget
        self.width = 1 + len(machine.states) // 128
        budget.spend((len(machine.states) + len(machine.transitions)) * self.width)
        self.bits = {state: 1 << at for at, state in enumerate(machine.states)}
        self.done = 1 << len(machine.states)
        returning = dict.fromkeys(edge.target for edge in machine.transitions if edge.move == "L")
        self.columns = {state: at for at, state in enumerate(returning)}
        self.nothing = (0,) * len(returning)

    def first(self) -> _Prefix:
        start = self.bits[self.machine.start]
        out = start if self.machine.first_cell else self._leaving(start, LEFT_END, self.nothing)
        return self._prefix(out, LEFT_END, self.nothing)

    def extended(self, prefix: _Prefix, symbol: Symbol) -> _Prefix:
        return self._prefix(self._leaving(prefix[0], symbol, prefix[1]), symbol, prefix[1])

    def accepts(self, prefix: _Prefix) -> bool:
        if self.machine.is_marked:
            return bool(self._leaving(prefix[0], RIGHT_END, prefix[1]) & self.done)
        return any(state in self.machine.accepting for state in self._named(prefix[0]))

    def _prefix(self, out: int, symbol: Symbol, before: tuple[int, ...]) -> _Prefix:
        if not out or out & self.done:
            return out & self.done, self.nothing
        return out, tuple(self._leaving(self.bits[state], symbol, before) for state in self.columns)

    def _leaving(self, states: int, symbol: Symbol, before: tuple[int, ...]) -> int:
        """The states in which the head can step right off a cell, from these states on it."""
        machine, out, seen, new = self.machine, 0, 0, states
        self.budget.spend()
        while new:
            if new & self.done:
                return self.done
            seen |= new
            here = 0
            for state in self._named(new):
                edges = machine.choices.get((state, symbol), ())
                self.budget.spend((1 + len(edges)) * self.width)
                if machine.is_marked and not machine.accepting.isdisjoint((state, *(edge.target for edge in edges))):
                    return self.done
                for edge in edges:
                    if edge.move == "R":
                        out |= self.bits[edge.target]
                    else:
                        here |= self.bits[edge.target] if edge.move == "S" else before[self.columns[edge.target]]
            new = here & ~seen
        return out

    def _named(self, states: int) -> Iterator[str]:
        while states:
            yield self.machine.states[(states & -states).bit_length() - 1]
            states &= states - 1
