"""Every automaton, regex or transducer one small change away, lazily, with the likeliest fixes first."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.theory.edit import Edit, Part, accepting_edits, edge_edit, spliced, start_edits
from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.transducer import Mealy, MealyEdge, MooreEdge, Transducer
from grader.theory.words import Alphabet, Word

Path = tuple[int, ...]

_REPEATS = (rx.Star, rx.Plus, rx.Option)


def automaton_edits(automaton: Automaton, alphabet: Alphabet, *, deterministic: bool) -> Iterator[Edit[Automaton]]:
    """The automata one small change away. With `deterministic`, a DFA stays one."""
    states, edges = automaton.states, automaton.transitions
    drawn = set(edges)
    taken = {(edge.source, edge.read) for edge in edges}
    letters: list[Word] = [(symbol,) for symbol in alphabet]
    labels = letters if deterministic else [*letters, ()]

    def additions(reads: list[Word]) -> Iterator[Edit[Automaton]]:
        slots = ((state, read) for state in states for read in reads if not deterministic or (state, read) not in taken)
        new = (Edge(source, read, target) for source, read in slots for target in states if read or target != source)
        return (edge_edit(automaton, len(edges), edge) for edge in new if edge not in drawn)

    yield from accepting_edits(automaton)
    yield from additions(letters)
    for index, edge in enumerate(edges):
        moved = (edge._replace(target=target) for target in states)
        yield from (edge_edit(automaton, index, new) for new in moved if new not in drawn)
    yield from (edge_edit(automaton, index) for index in range(len(edges)))
    for index, edge in enumerate(edges):
        free = (read for read in labels if not deterministic or (edge.source, read) not in taken)
        yield from (edge_edit(automaton, index, new) for read in free if (new := edge._replace(read=read)) not in drawn)
    yield from start_edits(automaton)
    if not deterministic:
        yield from additions([()])


def transducer_edits(machine: Transducer, alphabet: Alphabet, outputs: Sequence[Word]) -> Iterator[Edit[Transducer]]:
    """The transducers one small change away. `outputs` are those that an edge or a state may be given."""
    outputs = list(dict.fromkeys(outputs))
    end = len(machine.transitions)
    taken = {(edge.source, edge.read) for edge in machine.transitions}
    gaps = ((s, read, t) for s in machine.states for read in alphabet if (s, read) not in taken for t in machine.states)
    if isinstance(machine, Mealy):
        for index, edge in enumerate(machine.transitions):
            for output in outputs:
                if output != edge.output:
                    edges = spliced(machine.transitions, index, edge._replace(output=output))
                    yield Edit(replace(machine, transitions=edges), "output", edge.source)
        yield from (edge_edit(machine, end, MealyEdge(*gap, output)) for gap in gaps for output in outputs)
    else:
        for index, state in enumerate(machine.states):
            for output in outputs:
                if output != machine.outputs[index]:
                    yield Edit(replace(machine, outputs=spliced(machine.outputs, index, output)), "output", state)
        yield from (edge_edit(machine, end, MooreEdge(*gap)) for gap in gaps)
    for index in range(end):
        old = machine.transitions[index]
        yield from (edge_edit(machine, index, old._replace(target=to)) for to in machine.states if to != old.target)
    yield from start_edits(machine)
    yield from (edge_edit(machine, index) for index in range(end))


def regex_edits(regex: rx.Regex, alphabet: Alphabet) -> Iterator[Edit[rx.Regex]]:
    """The regexes one small change away. An edit's place is the path to the smallest part that holds the change."""
    for rewrite in (_other_operators, _other_symbols, _other_shapes, _more_symbols):
        for path, node in _nodes(regex, ()):
            for new, part in rewrite(node, alphabet):
                if new != node:
                    yield Edit(_grafted(regex, path, new), part, path)


def _other_operators(node: rx.Regex, _: Alphabet) -> Iterator[tuple[rx.Regex, Part]]:
    if isinstance(node, rx.Star | rx.Plus | rx.Option):
        yield from ((operator(node.inner), "operator") for operator in _REPEATS)
        yield node.inner, "operator"
    elif isinstance(node, rx.Power):
        yield from ((rx.Power(node.inner, n), "operator") for n in (node.times - 1, node.times + 1) if n >= 0)
        yield rx.Star(node.inner), "operator"
    elif not isinstance(node, rx.Epsilon):
        yield from ((operator(node), "operator") for operator in _REPEATS)


def _other_symbols(node: rx.Regex, alphabet: Alphabet) -> Iterator[tuple[rx.Regex, Part]]:
    if not rx.children(node):
        atoms: list[rx.Regex] = [*map(rx.Letter, alphabet), rx.AnySymbol(), rx.Epsilon()]
        yield from ((atom, "symbol") for atom in atoms)
    elif isinstance(node, rx.Union):
        for index, part in enumerate(node.parts):
            if not rx.children(part):
                yield _joined(rx.Union, spliced(node.parts, index)), "symbol"


def _other_shapes(node: rx.Regex, _: Alphabet) -> Iterator[tuple[rx.Regex, Part]]:
    """Union for concatenation and back, neighbours swapped, and brackets that were forgotten or are too many."""
    if isinstance(node, rx.Concat | rx.Union):
        kind, parts = type(node), node.parts
        other = rx.Union if isinstance(node, rx.Concat) else rx.Concat
        for index in range(len(parts) - 1):
            before, pair, after = parts[:index], parts[index : index + 2], parts[index + 2 :]
            yield _joined(kind, (*before, other(pair), *after)), "operator"
            if isinstance(node, rx.Concat):
                yield rx.Concat((*before, *pair[::-1], *after)), "symbol"
            if isinstance(last := parts[-1], rx.Star | rx.Plus | rx.Option):
                yield _joined(kind, (*before, type(last)(kind((*parts[index:-1], last.inner))))), "operator"
    elif isinstance(node, rx.Star | rx.Plus | rx.Option) and isinstance(group := node.inner, rx.Concat | rx.Union):
        yield type(group)((*group.parts[:-1], type(node)(group.parts[-1]))), "operator"


def _more_symbols(node: rx.Regex, alphabet: Alphabet) -> Iterator[tuple[rx.Regex, Part]]:
    for letter in map(rx.Letter, alphabet):
        yield rx.Concat((node, letter)), "symbol"
        if letter != node:
            yield rx.Concat((letter, node)), "symbol"
            yield rx.Union((node, letter)), "symbol"


def _nodes(node: rx.Regex, path: Path) -> Iterator[tuple[Path, rx.Regex]]:
    """Parts before the whole, so that of two edits that both fix an answer the narrower comes first."""
    for index, child in enumerate(rx.children(node)):
        yield from _nodes(child, (*path, index))
    yield path, node


def _grafted(node: rx.Regex, path: Path, new: rx.Regex) -> rx.Regex:
    if path and isinstance(node, rx.Concat | rx.Union):
        return type(node)(spliced(node.parts, path[0], _grafted(node.parts[path[0]], path[1:], new)))
    if path and isinstance(node, rx.Star | rx.Plus | rx.Option | rx.Power):
        return replace(node, inner=_grafted(node.inner, path[1:], new))
    return new


def _joined(kind: type[rx.Concat | rx.Union], parts: tuple[rx.Regex, ...]) -> rx.Regex:
    return kind(parts) if len(parts) > 1 else parts[0]
