"""Automata whose edges carry regular expressions, and the removal of their states."""

from collections.abc import Collection, Iterable, Mapping

from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.words import Word

Labels = Mapping[tuple[str, str], rx.Regex]
"""By source and target. A pair with no edge is left out."""


def union(parts: Iterable[rx.Regex]) -> rx.Regex:
    flat = (one for part in parts for one in (part.parts if isinstance(part, rx.Union) else (part,)))
    kept = tuple(dict.fromkeys(one for one in flat if one != rx.EmptySet()))
    return rx.Union(kept) if len(kept) > 1 else kept[0] if kept else rx.EmptySet()


def concat(parts: Iterable[rx.Regex]) -> rx.Regex:
    flat = (one for part in parts for one in (part.parts if isinstance(part, rx.Concat) else (part,)))
    kept = tuple(one for one in flat if one != rx.Epsilon())
    if rx.EmptySet() in kept:
        return rx.EmptySet()
    return rx.Concat(kept) if len(kept) > 1 else kept[0] if kept else rx.Epsilon()


def star(inner: rx.Regex) -> rx.Regex:
    if isinstance(inner, rx.EmptySet | rx.Epsilon):
        return rx.Epsilon()
    return inner if isinstance(inner, rx.Star) else rx.Star(inner)


def spelled(word: Word) -> rx.Regex:
    return concat(map(rx.Letter, word))


def with_ends(automaton: Automaton, start: str, end: str) -> Automaton:
    """The automaton with a new start that no edge enters, and a new, only accepting state that none leaves."""
    exits = (Edge(state, (), end) for state in automaton.states if state in automaton.accepting)
    edges = (Edge(start, (), automaton.start), *automaton.transitions, *exits)
    return Automaton((start, *automaton.states, end), start, frozenset({end}), edges)


def labels_of(automaton: Automaton) -> Labels:
    labels: dict[tuple[str, str], rx.Regex] = {}
    for source, read, target in automaton.transitions:
        labels[source, target] = union([labels.get((source, target), rx.EmptySet()), spelled(read)])
    return labels


def bypasses(labels: Labels, state: str) -> Labels:
    """The new label of each edge that the removal of a state touches: old | in loop* out."""
    loop = star(labels.get((state, state), rx.EmptySet()))
    entries = {source: label for (source, target), label in labels.items() if source != target == state}
    exits = {target: label for (source, target), label in labels.items() if target != source == state}
    return {
        (source, target): union([labels.get((source, target), rx.EmptySet()), concat([entry, loop, way_out])])
        for source, entry in entries.items()
        for target, way_out in exits.items()
    }


def without(labels: Labels, state: str) -> Labels:
    return {ends: label for ends, label in labels.items() if state not in ends} | dict(bypasses(labels, state))


def paths(automaton: Automaton, source: str, target: str, through: Collection[str]) -> Automaton:
    """An automaton for the words of the paths of one edge or more that have only these states between their ends.

    That is what an edge's label stands for once they are removed, in whatever order and however it is simplified.
    """
    inner = {state: f"at {state}" for state in automaton.states if state in through}
    tails, heads = inner | {source: "from"}, inner | {target: "to"}
    edges = tuple(Edge(tails[a], read, heads[b]) for a, read, b in automaton.transitions if a in tails and b in heads)
    return Automaton(("from", "to", *inner.values()), "from", frozenset({"to"}), edges)
