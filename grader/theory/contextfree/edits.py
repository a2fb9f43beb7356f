"""Every grammar or PDA one small change away, the likeliest fixes first. Each costs a copy of the rules or moves."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, product

from grader.theory.contextfree.pda import Move, Pda
from grader.theory.edit import Edit, Item, accepting_edits, distinct_symbols, shortest_words
from grader.theory.grammar import Form, Grammar, Rule, Variable
from grader.theory.words import Alphabet

Change = tuple[int, Item | None]
"""Put this at that index, or with None remove what is there. The index past the end adds."""


def grammar_edits(grammar: Grammar, alphabet: Alphabet) -> Iterator[Edit[Grammar]]:
    """The grammars one small change away.

    A context-free grammar stays so. In an unrestricted one left sides change too.
    """
    for rules, rule in _applied(grammar.rules, _rule_changes(grammar, alphabet)):
        if rules:
            names = [item.name if isinstance(item, Variable) else item for item in rule.left]
            place = ("" if all(len(name) == 1 for name in names) else " ").join(names)
            yield Edit(Grammar(grammar.start, rules), "rule", place)
    for variable in _heads(grammar):
        if variable != grammar.start:
            yield Edit(Grammar(variable, grammar.rules), "start", grammar.start.name)


def _heads(grammar: Grammar) -> list[Variable]:
    lefts = {rule.left for rule in grammar.rules}
    return [variable for variable in grammar.variables if (variable,) in lefts]


def _rule_changes(grammar: Grammar, alphabet: Alphabet) -> Iterator[Change[Rule]]:
    rules, end = grammar.rules, len(grammar.rules)
    items: Form = (*alphabet, *grammar.variables)
    for variable in grammar.variables:
        yield end, Rule((variable,), ())
    for index in range(end):
        yield index, None
    for variable, item in product(grammar.variables, items):
        if item != variable:
            yield end, Rule((variable,), (item,))
    for index, rule in enumerate(rules):
        for right in chain([()], _swaps(rule.right)):
            yield index, Rule(rule.left, right)
    for index, rule in enumerate(rules):
        for right in _respellings(rule.right, items):
            yield index, Rule(rule.left, right)
    for rule in rules:
        for right in _counterparts(rule.right, alphabet):
            yield end, Rule(rule.left, right)
    for variable, first, second in product(grammar.variables, items, items):
        yield end, Rule((variable,), (first, second))
    for index, rule in enumerate(rules):
        for left in _other_lefts(grammar, rule.left, items):
            yield index, Rule(left, rule.right)
    for rule in rules:
        for right in _respellings(rule.right, items):
            yield end, Rule(rule.left, right)
    if not grammar.is_context_free:
        for first, second in product(items, items):
            if first != second and Variable in (type(first), type(second)):
                yield end, Rule((first, second), (second, first))


def _other_lefts(grammar: Grammar, left: Form, items: Form) -> Iterator[Form]:
    if grammar.is_context_free:
        return ((variable,) for variable in grammar.variables)
    return (form for form in chain(_swaps(left), _respellings(left, items)) if Variable in map(type, form))


def _counterparts(right: Form, alphabet: Alphabet) -> Iterator[Form]:
    """The case that a rule's author may have forgotten: its mirror image, or the same with other terminals."""
    yield right[::-1]
    for old, new in product([symbol for symbol in alphabet if symbol in right], alphabet):
        exchange: dict[Variable | str, str] = {old: new, new: old}
        yield tuple(exchange.get(item, item) for item in right)


def pda_edits(pda: Pda, alphabet: Alphabet) -> Iterator[Edit[Pda]]:
    if pda.accept != "empty":
        yield from accepting_edits(pda)
    for moves, move in _applied(pda.transitions, _move_changes(pda, alphabet)):
        marker = pda.end_marker if any(pda.end_marker in other.read for other in moves) else None
        yield Edit(replace(pda, transitions=moves, end_marker=marker), "edge", move.source)
    for state in pda.states:
        if state != pda.start:
            yield Edit(replace(pda, start=state), "start", pda.start)


def _move_changes(pda: Pda, alphabet: Alphabet) -> Iterator[Change[Move]]:
    symbols = alphabet if pda.end_marker is None else (*alphabet, pda.end_marker)
    stack = distinct_symbols(pda.start_stack, *(move.pop + move.push for move in pda.transitions))
    reads, tops = shortest_words(symbols), shortest_words(stack)
    for index in range(len(pda.transitions)):
        yield index, None
    for index, move in enumerate(pda.transitions):
        for push in chain(_swaps(move.push), _respellings(move.push, stack)):
            yield index, move._replace(push=push)
    for index, move in enumerate(pda.transitions):
        yield from ((index, move._replace(target=state)) for state in pda.states)
        yield from ((index, move._replace(read=read)) for read in reads)
        yield from ((index, move._replace(pop=pop)) for pop in _respellings(move.pop, stack))
        yield from ((index, move._replace(source=state)) for state in pda.states)
    # New moves: first those that keep the top or pop it, then those that push onto it, then those that replace it.
    for source, read, pop, target in product(pda.states, reads, tops, pda.states):
        yield from ((len(pda.transitions), Move(source, read, pop, target, push)) for push in (pop, ()))
    for source, read, pop, target, symbol in product(pda.states, reads, tops, pda.states, stack):
        yield len(pda.transitions), Move(source, read, pop, target, (symbol, *pop))
    for source, read, pop, target, symbol in product(pda.states, reads, tops, pda.states, stack):
        yield len(pda.transitions), Move(source, read, pop, target, (symbol,))


def _swaps(word: tuple[Item, ...]) -> Iterator[tuple[Item, ...]]:
    for place in range(len(word) - 1):
        yield (*word[:place], word[place + 1], word[place], *word[place + 2 :])


def _respellings(word: tuple[Item, ...], items: Sequence[Item]) -> Iterator[tuple[Item, ...]]:
    """The sequence with one item left out, changed or put in."""
    for place in range(len(word)):
        yield word[:place] + word[place + 1 :]
    for place, item in product(range(len(word)), items):
        yield (*word[:place], item, *word[place + 1 :])
    for place, item in product(range(len(word) + 1), items):
        yield (*word[:place], item, *word[place:])


def _applied(old: tuple[Item, ...], changes: Iterator[Change[Item]]) -> Iterator[tuple[tuple[Item, ...], Item]]:
    """Each distinct result in which nothing stands twice, with the item that was changed, removed or added."""
    present, seen = set(old), set()
    for change in changes:
        index, new = change
        if new not in present and change not in seen:
            seen.add(change)
            put = () if new is None else (new,)
            yield old[:index] + put + old[index + 1 :], (old[index : index + 1] or put)[0]
