"""The machines that are one small change away from a Turing machine."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from grader.theory.edit import Edit, Item, edge_edit, spliced, start_edits
from grader.theory.machine import DIRECTIONS, Direction
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.words import Alphabet, Word


def machine_edits(machine: TuringMachine, alphabet: Alphabet) -> Iterator[Edit[TuringMachine]]:
    """The machines one small change away, lazily, the likeliest fixes first. A deterministic machine stays so.

    A rule changes in one place: its target, or one tape's move, written or read symbol. A new rule writes what it read
    on all tapes but at most one.
    """
    rules, stops = machine.transitions, machine.stops
    mentioned = (symbol for rule in rules for symbol in rule.read + rule.write)
    symbols = tuple(dict.fromkeys((machine.blank, *alphabet, *mentioned)))
    live = [(index, rule) for index, rule in enumerate(rules) if rule.source not in stops]
    present = set(rules)
    taken = {(rule.source, rule.read) for rule in rules} if machine.is_deterministic else set()
    working = [state for state in machine.states if state not in stops]

    def changed(options: Iterator[tuple[int, Transition]]) -> Iterator[Edit[TuringMachine]]:
        return (edge_edit(machine, index, rule) for index, rule in options if rule not in present)

    def free() -> Iterator[tuple[str, Word]]:
        pairs = ((state, read) for read in product(symbols, repeat=machine.tapes) for state in working)
        return (pair for pair in pairs if pair not in taken)

    def moves() -> Iterator[tuple[Direction, ...]]:
        return product(DIRECTIONS, repeat=machine.tapes)

    for state in machine.states:
        toggled = replace(machine, accepting=machine.accepting ^ {state}, rejecting=machine.rejecting - {state})
        if toggled.is_deterministic or not machine.is_deterministic:
            yield Edit(toggled, "accepting", state)
    yield from changed((at, rule._replace(move=move)) for at, rule in live for move in _varied(rule.move, DIRECTIONS))
    yield from (edge_edit(machine, index) for index, _ in live)
    yield from changed((at, rule._replace(target=target)) for at, rule in live for target in machine.states)
    yield from changed((at, rule._replace(write=write)) for at, rule in live for write in _varied(rule.write, symbols))
    yield from changed(
        (index, rule._replace(read=read))
        for index, rule in live
        for read in _varied(rule.read, symbols)
        if (rule.source, read) not in taken
    )
    yield from start_edits(machine)
    if not working:
        return
    for rewrites in (False, True):
        yield from changed(
            (len(rules), Transition(state, read, target, write, move))
            for state, read in free()
            for write in (_varied(read, symbols) if rewrites else [read])
            for target in machine.states
            for move in moves()
        )


def _varied(items: tuple[Item, ...], options: Sequence[Item]) -> Iterator[tuple[Item, ...]]:
    """The tuples that differ from this one in one place."""
    for index, item in enumerate(items):
        yield from (spliced(items, index, option) for option in options if option != item)
