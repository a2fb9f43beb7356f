"""A finite transducer that reads and writes words, and may guess; and its naive simulator."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from grader.theory.budget import Budget
from grader.theory.edit import Edit, distinct_symbols, shortest_words, transition_edits, words_near
from grader.theory.machine import check_states
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.run import Run
from grader.theory.trace import Step, Trace, kept_numbers
from grader.theory.words import Alphabet, Word


class Arc(NamedTuple):
    source: str
    read: Word
    target: str
    output: Word


@dataclass(frozen=True)
class Fst:
    """A finite transducer.

    Its output for a word is what is written along a path that reads the word and ends in an accepting state.
    """

    states: tuple[str, ...]
    start: str
    accepting: frozenset[str]
    transitions: tuple[Arc, ...]

    def __post_init__(self) -> None:
        check_states(self, self.accepting)

    @cached_property
    def leaving(self) -> dict[str, list[Arc]]:
        found: dict[str, list[Arc]] = {state: [] for state in self.states}
        for edge in self.transitions:
            found[edge.source].append(edge)
        return found

    @cached_property
    def inputs(self) -> Automaton:
        """Accepts the words that have an output."""
        edges = dict.fromkeys(Edge(source, read, target) for source, read, target, _ in self.transitions)
        return Automaton(self.states, self.start, self.accepting, tuple(edges))

    @property
    def clash(self) -> tuple[Arc, ...] | None:
        """An edge that does not read one symbol, or two that read the same.

        An ε-edge into a state with no edges is how a last output is written, and is allowed once from a state.
        """
        first: dict[tuple[str, Word], Arc] = {}
        for edge in self.transitions:
            if len(edge.read) > 1 or (not edge.read and self.leaving[edge.target]):
                return (edge,)
            if (other := first.setdefault((edge.source, edge.read), edge)) != edge:
                return other, edge
        return None


class _Node(NamedTuple):
    state: str
    read: int
    output: Word
    parent: "_Node | None"


def run_fst(machine: Fst, word: Word, budget: Budget) -> Run:
    outputs = tuple(_explore(machine, word, budget)[0])
    if len(outputs) > 1:
        return Run("accept", conflicting_outputs=outputs[:2])
    return Run("accept", outputs[0]) if outputs else Run("reject")


def trace_fst(machine: Fst, word: Word, budget: Budget) -> Trace:
    """An accepting path, or else one that reads most."""
    endings, furthest = _explore(machine, word, budget)
    path = [next(reversed(endings.values()), furthest)]
    while path[-1].parent is not None:
        path.append(path[-1].parent)
    path.reverse()
    steps = (Step(at, (path[at].state,), path[at].read, output=path[at].output) for at in kept_numbers(len(path)))
    return Trace(tuple(steps), dies_at=furthest.read if furthest.read < len(word) else None)


def _explore(machine: Fst, word: Word, budget: Budget) -> tuple[dict[Word, _Node], _Node]:
    """Searches the paths that read the word.

    Two outputs are enough to keep at a state and place: whatever is written after both, they still differ.
    """
    nodes = [_Node(machine.start, 0, (), None)]
    kept: dict[tuple[str, int], list[Word]] = {(machine.start, 0): [()]}
    endings: dict[Word, _Node] = {}
    budget.spend(4)
    for node in nodes:
        state, read, output, _ = node
        if read == len(word) and state in machine.accepting:
            endings.setdefault(output, node)
        budget.spend(1 + len(machine.leaving[state]) // 4)
        for edge in machine.leaving[state]:
            if word[read : read + len(edge.read)] == edge.read:
                budget.spend(1 + (len(output) + len(edge.output)) // 16)
                longer, met = output + edge.output, kept.setdefault((edge.target, read + len(edge.read)), [])
                if len(met) < 2 and longer not in met:
                    met.append(longer)
                    nodes.append(_Node(edge.target, read + len(edge.read), longer, node))
    return endings, max(reversed(nodes), key=lambda node: node.read)


def fst_edits(machine: Fst, alphabet: Alphabet, outputs: Word) -> Iterator[Edit[Fst]]:
    """The transducers one small change away. `outputs` are the symbols that the reference writes."""
    symbols = distinct_symbols(outputs, *(edge.output for edge in machine.transitions))

    def varied(edge: Arc) -> Iterator[Arc]:
        yield from (edge._replace(output=word) for word in words_near(edge.output, symbols))
        yield from (edge._replace(read=word) for word in shortest_words(alphabet))

    new = product(machine.states, shortest_words(alphabet), machine.states, shortest_words(symbols))
    return transition_edits(machine, varied, (Arc(*parts) for parts in new))
