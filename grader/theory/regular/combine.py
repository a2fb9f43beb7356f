"""Closure constructions that keep an automaton's shape, by ε-edges and relabelling."""

from collections.abc import Iterable, Mapping

from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.dfa import Dfa
from grader.theory.words import Symbol, Word


def reversal(automaton: Automaton) -> Automaton:
    old = _numbered(automaton, "q")
    entries = (Edge("s", (), state) for state in _accepting(old))
    turned = (Edge(target, read[::-1], source) for source, read, target in old.transitions)
    return Automaton(("s", *old.states), "s", frozenset({old.start}), (*entries, *turned))


def either(first: Automaton, second: Automaton) -> Automaton:
    left, right = _numbered(first, "p"), _numbered(second, "q")
    edges = (Edge("s", (), left.start), Edge("s", (), right.start), *left.transitions, *right.transitions)
    return Automaton(("s", *left.states, *right.states), "s", left.accepting | right.accepting, edges)


def concatenation(first: Automaton, second: Automaton) -> Automaton:
    left, right = _numbered(first, "p"), _numbered(second, "q")
    bridges = (Edge(state, (), right.start) for state in _accepting(left))
    return Automaton(
        left.states + right.states, left.start, right.accepting, (*left.transitions, *bridges, *right.transitions)
    )


def repetition(automaton: Automaton) -> Automaton:
    old = _numbered(automaton, "q")
    returns = (Edge(state, (), "s") for state in _accepting(old))
    return Automaton(("s", *old.states), "s", frozenset({"s"}), (Edge("s", (), old.start), *old.transitions, *returns))


def substitution(automaton: Automaton, languages: Mapping[Symbol, Automaton]) -> Automaton:
    """The automaton in which each edge that reads one of these symbols, alone, gives way to a copy of its automaton."""
    old = _numbered(automaton, "q")
    states, edges = list(old.states), []
    for number, edge in enumerate(old.transitions):
        if len(edge.read) != 1 or edge.read[0] not in languages:
            edges.append(edge)
            continue
        copy = _numbered(languages[edge.read[0]], f"c{number}.")
        states += copy.states
        edges += [Edge(edge.source, (), copy.start), *copy.transitions]
        edges += [Edge(state, (), edge.target) for state in _accepting(copy)]
    return Automaton(tuple(states), old.start, old.accepting, tuple(edges))


def image(automaton: Automaton, images: Mapping[Symbol, Word]) -> Automaton:
    """The automaton's image under a homomorphism. Every symbol that an edge reads has an image."""
    edges = (
        edge._replace(read=tuple(s for symbol in edge.read for s in images[symbol])) for edge in automaton.transitions
    )
    return Automaton(automaton.states, automaton.start, automaton.accepting, tuple(dict.fromkeys(edges)))


def preimage(dfa: Dfa, images: Mapping[Symbol, Word]) -> Automaton:
    """The inverse image under a homomorphism. Over the symbols that have an image: each leads where its image does."""
    named = dfa.to_automaton()
    edges = tuple(
        Edge(name, (symbol,), named.states[state_after(dfa, word, state)])
        for state, name in enumerate(named.states)
        for symbol, word in images.items()
    )
    return Automaton(named.states, named.start, named.accepting, edges)


def state_after(dfa: Dfa, word: Word, state: int = 0) -> int:
    for symbol in word:
        state = dfa.table[state][dfa.alphabet.index(symbol)]
    return state


def _accepting(automaton: Automaton) -> Iterable[str]:
    return (state for state in automaton.states if state in automaton.accepting)


def _numbered(automaton: Automaton, prefix: str) -> Automaton:
    names = {state: f"{prefix}{number}" for number, state in enumerate(automaton.states)}
    edges = tuple(Edge(names[source], read, names[target]) for source, read, target in automaton.transitions)
    accepting = frozenset(names[state] for state in automaton.accepting)
    return Automaton(tuple(names.values()), names[automaton.start], accepting, edges)
