"""One small change to an answer, and the ways of making one that several models share."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, Generic, Literal, TypeVar

from grader.theory.words import Symbol, Word

Value = TypeVar("Value", covariant=True)

Part = Literal["edge", "accepting", "printing", "start", "output", "rule", "operator", "symbol"]
"""What an edit touches. `edge` is a transition of any machine, `rule` a production, the last two parts of a regex."""


@dataclass(frozen=True)
class Edit(Generic[Value]):
    result: Value
    part: Part
    place: str | tuple[int, ...]
    """Where to look: a state, a variable (or a rule's left side), or the path of child indices into a regex."""


def transition_edits(machine: Any, varied: Callable[[Any], Iterable[Any]], new: Iterable[Any]) -> Iterator[Edit[Any]]:
    """The machines one change away, the likeliest fixes first.

    `varied` gives a transition with other labels, and each of `new` may be added.
    """
    edges: tuple[Any, ...] = machine.transitions
    drawn = set(edges)

    def put(index: int, source: str, *edge: Any) -> Edit[Any]:
        return Edit(replace(machine, transitions=(*edges[:index], *edge, *edges[index + 1 :])), "edge", source)

    for state in machine.states:
        yield Edit(replace(machine, accepting=machine.accepting ^ {state}), "accepting", state)
    yield from (put(index, edge.source) for index, edge in enumerate(edges))
    changes = chain(
        ((index, edge._replace(target=target)) for index, edge in enumerate(edges) for target in machine.states),
        ((index, other) for index, edge in enumerate(edges) for other in varied(edge)),
        ((len(edges), edge) for edge in new),
    )
    yield from (put(index, edge.source, edge) for index, edge in changes if edge not in drawn)
    others = (state for state in machine.states if state != machine.start)
    yield from (Edit(replace(machine, start=state), "start", state) for state in others)


def words_near(word: Word, symbols: Sequence[Symbol]) -> Iterator[Word]:
    """The word with one symbol dropped, changed or added, or two neighbours swapped."""
    for at in range(len(word) + 1):
        if at < len(word):
            yield word[:at] + word[at + 1 :]
            yield from ((*word[:at], symbol, *word[at + 1 :]) for symbol in symbols)
        if at + 1 < len(word):
            yield (*word[:at], word[at + 1], word[at], *word[at + 2 :])
        yield from ((*word[:at], symbol, *word[at:]) for symbol in symbols)


def distinct_symbols(*words: Iterable[Symbol]) -> Word:
    return tuple(dict.fromkeys(chain(*words)))


def shortest_words(symbols: Iterable[Symbol]) -> list[Word]:
    return [(), *((symbol,) for symbol in symbols)]
