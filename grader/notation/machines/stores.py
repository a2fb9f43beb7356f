"""Machines with two stacks, `q0 a, X, Y -> q1, AX, ε`, and with a queue, `q0 a, X -> q1, AB`."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from grader.messages import Message
from grader.notation import limits
from grader.notation.machines.draft import Draft, Header
from grader.notation.machines.finite import check_acceptance
from grader.notation.machines.headers import convention, single
from grader.notation.machines.labels import OTHER, Inputs, Words, expanded
from grader.notation.machines.pushdown import PopsAndPushes, end_marker_of, note_stack_slips, start_stack_and_words
from grader.notation.machines.sides import choices, sides, wrong_shape
from grader.notation.machines.spans import Span, joined
from grader.notation.machines.spelling import WordSpeller, quoted, show_symbol
from grader.notation.machines.states import States
from grader.notation.machines.write import Names, start_symbol, write_with
from grader.notation.parsed import Context, ModelName
from grader.theory.contextfree.pda import PdaAccept
from grader.theory.turing.stores import StoreMachine, StoreMove
from grader.theory.words import Word

AFTER_INPUT = "$"
"""What follows the input in a queue that starts with it, unless the text says otherwise."""

MAX_MOVES = 2_000


class _Rule(NamedTuple):
    source: str
    read: Span | None
    """None where the input is in the queue."""
    pop: Sequence[Span]
    target: str
    push: Sequence[Span]


def read_stores(draft: Draft, context: Context, model: ModelName) -> StoreMachine:
    count = 1 if model == "queue" else 2
    if draft.outputs:
        raise wrong_shape(draft.outputs[0].state, model)
    states = States(draft)
    accepting, rejecting = states.listed("accept"), states.listed("reject")
    rules = list(_rules(draft, states, model, count))
    loaded = bool(rules) and rules[0].read is None
    if odd := next((rule for rule in rules if (rule.read is None) != loaded), None):
        raise odd.pop[0].error(Message.of("bad-transition.queue-forms"))
    if loaded:
        context = replace(context, conventions=replace(context.conventions, pda_start_stack=AFTER_INPUT))
    pairs = [pair for rule in rules for pair in zip(rule.pop, rule.push, strict=True)]
    stores, words = _stores(draft, pairs, context, count)
    marker = () if loaded else end_marker_of(draft, context)
    edges = _edges(rules, Inputs(context, marker), words)
    if loaded:
        accept: PdaAccept = "final" if accepting else "empty"
        draft.note(Message.of(f"input-in-queue.{accept}", rest=" ".join(stores[0][:20])))
    else:
        accept = cast(PdaAccept, convention(draft, "acceptance", "pda_accept", context.conventions.pda_accept))
    names = states.checked_names(edges, accepting + rejecting, any_may_stop=accept == "empty")
    if accept != "empty":
        check_acceptance(draft, accepting, rejecting)
    elif accepting:
        draft.note(states.places[accepting[0]].place(Message.of("accepting-ignored.empty-stores")))
    inputs = (*(context.alphabet or ()), *marker)
    held = (*(symbol for store in stores for symbol in store), *(inputs if loaded else ()))
    if context.alphabet is not None or not loaded:
        note_stack_slips(draft, pairs, words, held, inputs)
    end_marker = next((symbol for symbol in marker if any(symbol in edge.read for edge in edges)), None)
    return StoreMachine(names, states.start, frozenset(accepting), edges, stores, accept, end_marker, loaded)


def _rules(draft: Draft, states: States, model: ModelName, count: int) -> Iterator[_Rule]:
    total = 0
    for source, written, result, form in sides(draft, model):
        label = written.unwrapped("()") if form == "cell" else written
        left = _items(label)
        too_many = len(left) > count + 1 and (form != "arrow" or len(label.fields()) == 1)
        if too_many or len(left) < count + (count > 1):
            raise wrong_shape(label, model)
        read = joined(left[:-count]) if len(left) > count else None
        for choice in choices(result):
            target, rest = choice.first_and_rest()
            push = rest.fields() if count == 1 else _items(rest)
            if len(push) != count:
                raise choice.error(Message.of(f"bad-transition.pushes.{model}", text=choice.shown))
            limits.check(total := total + 1, MAX_MOVES, "transitions", choice.line)
            yield _Rule(states.name(source), read, left[-count:], states.name(target), push)


def _items(side: Span) -> list[Span]:
    """The items of a side, parted by commas or, where there is none, by spaces."""
    fields = side.fields()
    return fields if len(fields) > 1 else side.pieces()


def _stores(draft: Draft, moves: PopsAndPushes, context: Context, count: int) -> tuple[tuple[Word, ...], Words]:
    """What the stores start with, and the splitter. `stack: Z` starts both alike, unlike `stack: Z, Y`."""
    stated = single(draft, "stack")
    parts = stated.fields() if stated else []
    if stated and len(parts) > count:
        raise stated.error(Message.of("bad-header.stores", text=stated.shown))
    if len(parts) < 2:
        start, words = start_stack_and_words(draft, moves, context)
        return (start,) * count, words
    others = [header for header in draft.headers if header.kind != "stack"]
    each = [start_stack_and_words(Draft([*others, Header("stack", part, part)]), moves, context) for part in parts]
    return tuple(start for start, _ in each), Words(each[0][1].known | each[1][1].known)


def _edges(rules: Sequence[_Rule], inputs: Inputs, words: Words) -> tuple[StoreMove, ...]:
    """The moves. A σ that is read, or taken from a queue that holds the input, is the same symbol all over its rule."""
    edges: dict[StoreMove, None] = {}
    size = 0
    for rule, reads in zip(rules, _reads(rules, inputs, words), strict=True):
        label, sides_ = rule.read or rule.pop[0], [tuple(map(words.word, side)) for side in (rule.pop, rule.push)]
        size += len(reads) * sum(len(word) for side in sides_ for word in side)
        limits.check(size, limits.MAX_MACHINE_SYMBOLS, "letters", label.line)
        for read in reads:
            pop, push = (tuple(inputs.bound(word, label, read) for word in side) for side in sides_)
            edges[StoreMove(rule.source, read if rule.read else (), pop, rule.target, push)] = None
        limits.check(len(edges), MAX_MOVES, "transitions", label.line)
    return tuple(edges)


def _reads(rules: Sequence[_Rule], inputs: Inputs, words: Words) -> list[tuple[Word, ...]]:
    if labels := [rule.read for rule in rules if rule.read]:
        owners = [
            rule.source
            if any(pop.text == OTHER for pop in rule.pop)
            else repr((rule.source, *map(words.word, rule.pop)))
            for rule in rules
        ]
        return expanded(inputs, owners, labels)
    own = {(rule.source, words.word(rule.pop[0])) for rule in rules}
    every: list[Word] = [(symbol,) for symbol in inputs.every_symbol(())]
    return [
        tuple(word for word in every if (rule.source, word) not in own)
        if rule.pop[0].text == OTHER and inputs.is_wildcard(rule.pop[0])
        else ((),)
        for rule in rules
    ]


def write_stores(machine: StoreMachine, context: Context) -> str:
    return write_with(store_rules, machine, context, _store_headers(machine, context.known_symbols, context))


def store_rules(machine: StoreMachine, moves: Iterable[StoreMove], names: Names, known: Word) -> Iterator[str]:
    inputs, stored = WordSpeller((*known, machine.end_marker or ""), may_space=False), _store_speller(machine, known)
    for source, read, pop, target, push in moves:
        left = ", ".join((inputs(read), *map(stored, pop)))
        if machine.loaded:  # One piece, or it would be input and front.
            left = "".join(map(quoted, pop[0])) if " " in (front := stored(pop[0])) else front
        yield f"{names[source]} {left} -> {names[target]}, {', '.join(map(stored, push))}"


def _stored(machine: StoreMachine) -> Word:
    words = (*machine.stores, *(word for edge in machine.transitions for word in edge.pop + edge.push))
    return tuple(dict.fromkeys(symbol for word in words for symbol in word))


def _store_speller(machine: StoreMachine, known: Word) -> WordSpeller:
    stored = _stored(machine)
    return WordSpeller((*known, *(symbol for symbol in stored if len(symbol) > 1)), may_space=True, also=stored)


def _store_headers(machine: StoreMachine, known: Word, context: Context) -> Iterator[str]:
    preset, stored, name = context.conventions, _stored(machine), "queue" if machine.has_queue else "stack"
    if any(len(symbol) > 1 and symbol not in known for symbol in stored):
        yield f"{name} alphabet: {', '.join(map(show_symbol, stored))}"
    if any(machine.stores) or preset.pda_start_stack or machine.loaded:
        empty = _store_speller(machine, known).empty
        starts = (" ".join(map(start_symbol, word)) or empty for word in dict.fromkeys(machine.stores))
        yield f"{name}: {', '.join(starts)}"
    marker = preset.pda_end_marker if preset.pda_end_marker not in (context.alphabet or ()) else ""
    if machine.end_marker != (marker if any(marker in edge.read for edge in machine.transitions) else None):
        yield f"end marker: {start_symbol(machine.end_marker) if machine.end_marker else 'none'}"
