"""A machine with two stacks or with a queue: a PDA but for its stores, and as strong as a Turing machine."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

from grader.theory.contextfree.pda import PdaAccept
from grader.theory.edit import Edit, distinct_symbols, shortest_words, transition_edits, words_near
from grader.theory.machine import check_states
from grader.theory.words import Alphabet, Symbol, Word


class StoreMove(NamedTuple):
    """A transition of a `StoreMachine`.

    `pop` and `push` have a word for each store. A store is written with its top, or its front, first.
    """

    source: str
    read: Word
    pop: tuple[Word, ...]
    target: str
    push: tuple[Word, ...]


@dataclass(frozen=True)
class StoreMachine:
    """A machine with two stores, which are stacks, or with one, which is a queue.

    It accepts once all input is read, as `accept` says.
    """

    states: tuple[str, ...]
    start: str
    accepting: frozenset[str]
    transitions: tuple[StoreMove, ...]
    stores: tuple[Word, ...]
    """What they hold at the start."""
    accept: PdaAccept = "final"
    end_marker: Symbol | None = None
    """Follows the input, and has to be read too."""
    loaded: bool = False
    """The input is not read, but starts in the queue, before what `stores` puts there."""

    def __post_init__(self) -> None:
        check_states(self, self.accepting)

    @property
    def has_queue(self) -> bool:
        return len(self.stores) == 1

    def beginning(self, word: Word) -> tuple[Word, tuple[Word, ...]]:
        """What is to be read, and what the stores hold."""
        if self.loaded:
            return (), (word + self.stores[0],)
        return (*word, self.end_marker) if self.end_marker else word, self.stores

    def accepts_in(self, state: str, *, empty: bool) -> bool:
        return (self.accept == "empty" or state in self.accepting) and (self.accept == "final" or empty)

    @cached_property
    def leaving(self) -> dict[str, list[StoreMove]]:
        found: dict[str, list[StoreMove]] = {state: [] for state in self.states}
        for edge in self.transitions:
            found[edge.source].append(edge)
        return found

    @cached_property
    def clash(self) -> tuple[StoreMove, StoreMove] | None:
        """Two moves of a state that can apply at once. Quadratic, so the reader keeps the moves few."""
        pairs = (pair for edges in self.leaving.values() for pair in combinations(edges, 2))
        return next(((a, b) for a, b in pairs if _agree(a.read, b.read) and all(map(_agree, a.pop, b.pop))), None)


def _agree(first: Word, second: Word) -> bool:
    return first[: len(second)] == second[: len(first)]


class Letters(dict[Symbol, str]):
    """A character for each symbol, so that a word is a string, which is quick to copy and to compare."""

    def __missing__(self, symbol: Symbol) -> str:
        return self.setdefault(symbol, chr(len(self)))

    def spell(self, word: Word) -> str:
        return "".join(map(self.__getitem__, word))

    def word(self, text: str) -> Word:
        symbols = list(self)
        return tuple(symbols[ord(letter)] for letter in text)


def store_edits(machine: StoreMachine, alphabet: Alphabet) -> Iterator[Edit[StoreMachine]]:
    """The machines one small change away."""
    stored = distinct_symbols(*machine.stores, *(word for edge in machine.transitions for word in edge.pop + edge.push))
    reads = shortest_words(() if machine.loaded else (*alphabet, *filter(None, [machine.end_marker])))
    idle: tuple[Word, ...] = ((),) * len(machine.stores)

    def one_store(words: tuple[Word, ...]) -> Iterator[tuple[Word, ...]]:
        for at, word in enumerate(words):
            yield from ((*words[:at], other, *words[at + 1 :]) for other in words_near(word, stored))

    def varied(edge: StoreMove) -> Iterator[StoreMove]:
        yield from (edge._replace(push=words) for words in one_store(edge.push))
        yield from (edge._replace(pop=words) for words in one_store(edge.pop))
        yield from (edge._replace(read=word) for word in reads)

    actions = dict.fromkeys([(idle, idle), *((edge.pop, edge.push) for edge in machine.transitions)])
    new = product(actions, machine.states, reads, machine.states)
    return transition_edits(
        machine, varied, (StoreMove(old, read, pop, to, push) for (pop, push), old, read, to in new)
    )
