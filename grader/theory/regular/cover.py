"""Words that between them take every edge of an automaton, for testing something that can only be run."""

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import chain

from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.separation import separating_words
from grader.theory.words import Word

_SEPARATED = 40
"""The most states for which every pair gets a word that tells them apart."""


class Paths:
    """The shortest word that leads to each state, and the shortest that leads from it to an accepting one."""

    def __init__(self, automaton: Automaton) -> None:
        self.automaton = automaton
        self.depths, self._before = _shortest([automaton.start], automaton.transitions)
        backward = [Edge(target, read, source) for source, read, target in automaton.transitions]
        self._rests, self._after = _shortest([s for s in automaton.states if s in automaton.accepting], backward)

    def access(self, state: str) -> Word:
        return tuple(chain.from_iterable(reversed(list(_reads(self._before, state)))))

    def completion(self, state: str) -> Word:
        """The shortest word from a state to acceptance, or ε where there is none."""
        return tuple(chain.from_iterable(_reads(self._after, state)))

    @property
    def longest(self) -> int:
        """The length of word that it takes to try the most remote edge."""
        edges = (edge for edge in self.automaton.transitions if edge.source in self.depths)
        return max((self.depths[e.source] + len(e.read) + self._rests.get(e.target, 0) for e in edges), default=0)


def _shortest(starts: Iterable[str], edges: Iterable[Edge]) -> tuple[dict[str, int], dict[str, Edge]]:
    """Dijkstra's algorithm: the distance of each state that is reached, nearest first, and the edge that reaches it."""
    leaving: dict[str, list[Edge]] = {}
    for edge in edges:
        leaving.setdefault(edge.source, []).append(edge)
    distances, last = dict.fromkeys(starts, 0), {}
    waiting = sorted((len(edge.read), edge) for state in distances for edge in leaving.get(state, ()))
    while waiting:
        distance, edge = heappop(waiting)
        if edge.target not in distances:
            distances[edge.target], last[edge.target] = distance, edge
            for following in leaving.get(edge.target, ()):
                if following.target not in distances:
                    heappush(waiting, (distance + len(following.read), following))
    return distances, last


def _reads(last: dict[str, Edge], state: str) -> Iterator[Word]:
    while state in last:
        yield last[state].read
        state = last[state].source


def distinguishing_words(dfa: Dfa) -> list[Word]:
    """Suffixes that tell the states of a minimal DFA apart, shortest first: for a large one, only some of them."""
    paths = Paths(dfa.to_automaton())
    states = paths.automaton.states
    words = [(), *map(paths.completion, states[:: 1 + len(states) // _SEPARATED])]
    if len(states) <= _SEPARATED:
        words += separating_words(dfa).values()
    return sorted(dict.fromkeys(words), key=len)
