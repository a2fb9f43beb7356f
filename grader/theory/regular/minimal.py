"""Which states cannot be told apart, and the minimal DFA."""

from collections.abc import Hashable, Sequence

from grader.theory.regular.dfa import Dfa


def minimize(dfa: Dfa) -> Dfa:
    """The minimal complete DFA, numbered in the order of its states' first words: equal languages give equal values."""
    block = classes(dfa.table, [state in dfa.accepting for state in range(len(dfa.table))])
    numbers = {block[0]: 0}
    chosen = [0]
    for state in chosen:
        for target in dfa.table[state]:
            if block[target] not in numbers:
                numbers[block[target]] = len(chosen)
                chosen.append(target)
    table = tuple(tuple([numbers[block[target]] for target in dfa.table[state]]) for state in chosen)
    return Dfa(dfa.alphabet, table, frozenset(number for number, state in enumerate(chosen) if state in dfa.accepting))


def classes(table: Sequence[Sequence[int]], labels: Sequence[Hashable]) -> list[int]:
    """A number for each state: the same for two from which every word leads to equal labels.

    Hopcroft's refinement, O(cells · log states): of a block that splits, the smaller half takes a new number and waits.
    """
    numbers: dict[Hashable, int] = {}
    block = [numbers.setdefault(label, len(numbers)) for label in labels]
    members: list[set[int]] = [set() for _ in numbers]
    sources: list[dict[int, list[int]]] = [{} for _ in table[0]]
    for state, row in enumerate(table):
        members[block[state]].add(state)
        for into, target in zip(sources, row, strict=True):
            into.setdefault(target, []).append(state)

    waiting = list(range(len(members)))
    while waiting:
        splitter = list(members[waiting.pop()])
        for into in sources:
            touched: dict[int, list[int]] = {}
            for target in splitter:
                for state in into.get(target, ()):
                    touched.setdefault(block[state], []).append(state)
            for old, inside in touched.items():
                whole = members[old]
                if len(inside) < len(whole):
                    smaller = set(inside) if 2 * len(inside) <= len(whole) else whole.difference(inside)
                    whole -= smaller
                    for state in smaller:
                        block[state] = len(members)
                    waiting.append(len(members))
                    members.append(smaller)
    return block
