"""Which states cannot be told apart, and the minimal DFA."""

from collections.abc import Hashable, Sequence

from grader.theory.regular.dfa import Dfa, reachable_dfa


def minimize(dfa: Dfa) -> Dfa:
    """The minimal complete DFA, numbered in the order of its states' first words: equal languages give equal values."""
    block = classes(dfa.table, [state in dfa.accepting for state in range(len(dfa.table))])
    member = {number: state for state, number in enumerate(block)}
    chosen = [member[number] for number in block]  # one state stands for all of its block
    return reachable_dfa(
        dfa.alphabet, chosen[0], lambda state: [chosen[to] for to in dfa.table[state]], dfa.accepting.__contains__
    )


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
