"""Every further machine or grammar one small change away, lazily, with the likeliest fixes first."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, product
from typing import Any

from grader.theory.edit import Edit
from grader.theory.further.models import Further
from grader.theory.regular.fst import Arc, Fst
from grader.theory.regular.two_way import ENDS, Shift, TwoWay
from grader.theory.turing.edits import MOVES, machine_edits
from grader.theory.turing.enumerator import Enumerator
from grader.theory.turing.function_grammar import FunctionGrammar, Rewrite
from grader.theory.turing.stores import StoreMachine, StoreMove
from grader.theory.words import Alphabet, Symbol, Word


def further_edits(value: Further, alphabet: Alphabet, outputs: Word = ()) -> Iterator[Edit[Any]]:
    """`outputs` are the symbols that a function writes."""
    match value:
        case TwoWay():
            return _two_way(value, alphabet)
        case Fst():
            return _fst(value, alphabet, outputs)
        case StoreMachine():
            return _stores(value, alphabet)
        case Enumerator():
            return _enumerator(value, alphabet)
        case FunctionGrammar():
            return _grammar(value, (*alphabet, *outputs))


def _of_edges(machine: Any, varied: Callable[[Any], Iterable[Any]], new: Iterable[Any]) -> Iterator[Edit[Any]]:
    """Of a machine with `edges`. `varied` gives an edge with other labels, and `new` may be added."""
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


def _near(word: Word, symbols: Sequence[Symbol]) -> Iterator[Word]:
    """With one symbol dropped, changed or added, or two neighbours swapped."""
    for at in range(len(word) + 1):
        if at < len(word):
            yield word[:at] + word[at + 1 :]
            yield from ((*word[:at], symbol, *word[at + 1 :]) for symbol in symbols)
        if at + 1 < len(word):
            yield (*word[:at], word[at + 1], word[at], *word[at + 2 :])
        yield from ((*word[:at], symbol, *word[at:]) for symbol in symbols)


def _distinct(*words: Iterable[Symbol]) -> Word:
    return tuple(dict.fromkeys(chain(*words)))


def _short(symbols: Iterable[Symbol]) -> list[Word]:
    return [(), *((symbol,) for symbol in symbols)]


def _two_way(machine: TwoWay, alphabet: Alphabet) -> Iterator[Edit[Any]]:
    symbols = (*alphabet, *ENDS) if machine.is_marked else alphabet

    def varied(edge: Shift) -> Iterator[Shift]:
        yield from (edge._replace(move=move) for move in MOVES)
        yield from (edge._replace(read=symbol) for symbol in symbols)

    gaps = (pair for pair in product(machine.states, symbols) if pair not in machine.choices)
    return _of_edges(
        machine, varied, (Shift(*gap, to, move) for gap in gaps for to in machine.states for move in MOVES)
    )


def _fst(machine: Fst, alphabet: Alphabet, outputs: Word) -> Iterator[Edit[Any]]:
    symbols = _distinct(outputs, *(edge.output for edge in machine.transitions))

    def varied(edge: Arc) -> Iterator[Arc]:
        yield from (edge._replace(output=word) for word in _near(edge.output, symbols))
        yield from (edge._replace(read=word) for word in _short(alphabet))

    new = product(machine.states, _short(alphabet), machine.states, _short(symbols))
    return _of_edges(machine, varied, (Arc(*parts) for parts in new))


def _stores(machine: StoreMachine, alphabet: Alphabet) -> Iterator[Edit[Any]]:
    stored = _distinct(*machine.stores, *(word for edge in machine.transitions for word in edge.pop + edge.push))
    reads = _short(() if machine.loaded else (*alphabet, *filter(None, [machine.end_marker])))
    idle: tuple[Word, ...] = ((),) * len(machine.stores)

    def one_store(words: tuple[Word, ...]) -> Iterator[tuple[Word, ...]]:
        for at, word in enumerate(words):
            yield from ((*words[:at], other, *words[at + 1 :]) for other in _near(word, stored))

    def varied(edge: StoreMove) -> Iterator[StoreMove]:
        yield from (edge._replace(push=words) for words in one_store(edge.push))
        yield from (edge._replace(pop=words) for words in one_store(edge.pop))
        yield from (edge._replace(read=word) for word in reads)

    actions = dict.fromkeys([(idle, idle), *((edge.pop, edge.push) for edge in machine.transitions)])
    new = product(actions, machine.states, reads, machine.states)
    return _of_edges(machine, varied, (StoreMove(old, read, pop, to, push) for (pop, push), old, read, to in new))


def _enumerator(enumerator: Enumerator, alphabet: Alphabet) -> Iterator[Edit[Any]]:
    for state in enumerator.states:
        yield Edit(replace(enumerator, printing=enumerator.printing ^ {state}), "printing", state)
    for edit in machine_edits(enumerator.machine, alphabet):
        if edit.part != "accepting":
            yield Edit(replace(enumerator, machine=edit.result), edit.part, edit.place)


def _grammar(grammar: FunctionGrammar, known: Word) -> Iterator[Edit[Any]]:
    rules, drawn = grammar.rules, set(grammar.rules)
    symbols = _distinct(known, *(left + right for left, right in rules))

    def put(index: int, left: Word, *rule: Rewrite) -> Edit[Any]:
        place = ("" if all(len(symbol) == 1 for symbol in left) else " ").join(left)
        return Edit(replace(grammar, rules=(*rules[:index], *rule, *rules[index + 1 :])), "rule", place)

    if len(rules) > 1:
        yield from (put(index, rule.left) for index, rule in enumerate(rules))
    for index, (left, right) in enumerate(rules):
        others = chain(
            (Rewrite(left, word) for word in _near(right, symbols)),
            (Rewrite(word, right) for word in _near(left, symbols) if word),
        )
        yield from (put(index, left, other) for other in others if other not in drawn)
    for rule, old, new in product(rules, symbols, symbols):
        twin = Rewrite(*(tuple(new if symbol == old else symbol for symbol in side) for side in rule))
        if twin not in drawn:
            yield put(len(rules), twin.left, twin)
