"""The words that reach a DFA's states, and those that tell them apart."""

from itertools import permutations

from grader.theory.regular.dfa import Dfa
from grader.theory.words import Word


def first_words(dfa: Dfa) -> dict[int, Word]:
    """The first word of each reachable state, by length and then alphabet order."""
    words: dict[int, Word] = {0: ()}
    queue = [0]
    for state in queue:
        for symbol, target in zip(dfa.alphabet, dfa.table[state], strict=True):
            if target not in words:
                words[target] = (*words[state], symbol)
                queue.append(target)
    return words


def separating_words(dfa: Dfa) -> dict[tuple[int, int], Word]:
    """For each ordered pair of states that are not equivalent, the first word that just one of them accepts.

    This is the marking table, filled round by round: O(states³ · |Σ|), for automata that are worked by hand.
    """
    pairs = list(permutations(range(len(dfa.table)), 2))
    words: dict[tuple[int, int], Word] = {}
    marked: dict[tuple[int, int], Word] = {(p, q): () for p, q in pairs if (p in dfa.accepting) != (q in dfa.accepting)}
    while marked:
        words |= marked
        marked = {}
        for p, q in pairs:
            if (p, q) not in words:
                for symbol, left, right in zip(dfa.alphabet, dfa.table[p], dfa.table[q], strict=True):
                    if (left, right) in words:
                        marked.setdefault((p, q), (symbol, *words[left, right]))
    return words
