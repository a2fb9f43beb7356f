"""One small change to an answer, and the ways of making one that several models share."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, Generic, Literal, TypeVar

from grader.theory.words import Symbol, Word

Value = TypeVar("Value", covariant=True)
Item = TypeVar("Item")

Part = Literal["edge", "accepting", "printing", "start", "output", "rule", "operator", "symbol"]
"""What an edit touches. `edge` is a transition of any machine, `rule` a production, the last two parts of a regex."""


@dataclass(frozen=True)
class Edit(Generic[Value]):
    result: Value
    part: Part
    place: str | tuple[int, ...]
    """Where to look: a state, a variable (or a rule's left side), or the path of child indices into a regex."""


def spliced(items: tuple[Item, ...], index: int, *new: Item) -> tuple[Item, ...]:
    """The items with `new` in place of the one at `index`. With nothing new that removes it; past the end it adds."""
    return (*items[:index], *new, *items[index + 1 :])


def edge_edit(machine: Any, index: int, *new: Any) -> Edit[Any]:
    """The machine with one transition replaced, removed or added, as `spliced` does it."""
    place = (new[0] if new else machine.transitions[index]).source
    return Edit(replace(machine, transitions=spliced(machine.transitions, index, *new)), "edge", place)


def accepting_edits(machine: Any) -> Iterator[Edit[Any]]:
    return (Edit(replace(machine, accepting=machine.accepting ^ {q}), "accepting", q) for q in machine.states)


def start_edits(machine: Any) -> Iterator[Edit[Any]]:
    return (Edit(replace(machine, start=state), "start", state) for state in machine.states if state != machine.start)


def transition_edits(machine: Any, varied: Callable[[Any], Iterable[Any]], new: Iterable[Any]) -> Iterator[Edit[Any]]:
    """The machines one change away, the likeliest fixes first.

    `varied` gives a transition with other labels, and each of `new` may be added.
    """
    edges: tuple[Any, ...] = machine.transitions
    drawn = set(edges)
    yield from accepting_edits(machine)
    yield from (edge_edit(machine, index) for index in range(len(edges)))
    changes = chain(
        ((index, edge._replace(target=target)) for index, edge in enumerate(edges) for target in machine.states),
        ((index, other) for index, edge in enumerate(edges) for other in varied(edge)),
        ((len(edges), edge) for edge in new),
    )
    yield from (edge_edit(machine, index, edge) for index, edge in changes if edge not in drawn)
    yield from start_edits(machine)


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
