"""An automaton in the form that the subset search steps through."""

from grader.theory.regular.automaton import Automaton
from grader.theory.words import Alphabet

Subset = frozenset[int]
"""Closed under ε-edges, then cut down to the states that matter: those that read a symbol or accept."""

_REMEMBERED = 20_000
"""About how many states, over all subsets, an automaton remembers from one search to the next: 3 MB at most."""


class Prepared:
    """An automaton whose states are numbers, and an edge reads one symbol or none.

    Time and size are linear in the automaton.

    Closures are not tabulated, since they can be quadratic: `step` follows ε-edges, and says how many it met.
    Edges that read a symbol outside the alphabet are left out.
    """

    __slots__ = ("__weakref__", "_room", "accepting", "alphabet", "empty", "known", "matter", "moves", "size", "start")

    def __init__(self, automaton: Automaton, alphabet: Alphabet) -> None:
        number = {state: index for index, state in enumerate(automaton.states)}
        size = len(automaton.states)
        moves: dict[str, dict[int, list[int]]] = {symbol: {} for symbol in alphabet}
        empty: dict[int, list[int]] = {}
        for source, read, target in automaton.transitions:
            state = number[source]
            if len(read) > 1:
                if not all(symbol in moves for symbol in read):
                    continue
                for symbol in read[:-1]:
                    moves[symbol].setdefault(state, []).append(size)
                    state, size = size, size + 1
            row = moves.get(read[-1]) if read else empty
            if row is not None:
                row.setdefault(state, []).append(number[target])

        self.alphabet = alphabet
        self.size = size
        self.moves = [moves[symbol] for symbol in alphabet]
        """For each symbol, the targets of each state that reads it."""
        self.empty = empty
        self.accepting = frozenset([number[state] for state in automaton.accepting])
        self.matter = self.accepting.union(*self.moves)
        self.start = self._close([number[automaton.start]])[0]
        self.known: list[dict[Subset, tuple[Subset, int]]] = [{} for _ in alphabet]
        """For each symbol, the first results of `step`."""
        self._room = _REMEMBERED

    def step(self, subset: Subset, symbol: int) -> tuple[Subset, int]:
        """Where the alphabet's `symbol`-th leads, and how many states and edges it takes to find out."""
        row = self.moves[symbol]
        targets: list[int] = []
        for state in subset:
            if state in row:
                targets += row[state]
        reached, edges = self._close(targets)
        result = reached, len(subset) + edges
        if self._room > 0:
            self._room -= 4 + len(subset) + len(reached)
            self.known[symbol][subset] = result
        return result

    def _close(self, targets: list[int]) -> tuple[Subset, int]:
        """The ε-closure and its cost. Extends `targets` as it goes, by one entry for each ε-edge followed."""
        if empty := self.empty:
            left: set[int] = set()
            for state in targets:
                if state in empty and state not in left:
                    left.add(state)
                    targets += empty[state]
        return self.matter.intersection(targets), len(targets)
