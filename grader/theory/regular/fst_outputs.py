"""The exact comparison of two finite transducers, by the square of Béal, Carton, Prieur and Sakarovitch."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from grader.theory.budget import Budget
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.fst import Arc, Fst
from grader.theory.regular.outputs import Lead, advance
from grader.theory.regular.transducer import Mealy, Transducer
from grader.theory.words import Symbol, Word, shortlex

_LEVEL: Lead = ((), ())
_Pair = tuple[int, int, Lead]


class _Spelled(NamedTuple):
    """A transducer whose edges read one symbol, or with "" none. States are numbers, and 0 starts."""

    edges: dict[tuple[int, Symbol], list[tuple[int, Word]]]
    accepting: frozenset[int]


def as_fst(machine: Fst | Transducer) -> Fst:
    if isinstance(machine, Fst):
        return machine
    if isinstance(machine, Mealy):
        arcs = [Arc(source, (read,), target, output) for source, read, target, output in machine.transitions]
        return Fst(machine.states, machine.start, frozenset(machine.states), tuple(arcs))
    names = {state: str(number) for number, state in enumerate(machine.states)}
    outputs, last = dict(zip(machine.states, machine.outputs, strict=True)), machine.output == "last"
    arcs = [Arc("in", (), names[machine.start], outputs[machine.start] if machine.output == "sequence" else ())]
    arcs += [
        Arc(names[old], (read,), names[new], () if last else outputs[new]) for old, read, new in machine.transitions
    ]
    arcs += [Arc(name, (), "out", outputs[state] if last else ()) for state, name in names.items()]
    return Fst(("in", *names.values(), "out"), "in", frozenset({"out"}), tuple(arcs))


def first_wrong_input(answer: Fst, reference: Fst, domain: Dfa, budget: Budget) -> Word | None:
    """The first word of the domain for which the reference has an output, and the answer none or some other."""
    ours, theirs = _spelled(answer, budget), _spelled(reference, budget)
    found = (_first_disagreement(ours, theirs, domain, budget), _first_unanswered(ours, theirs, domain, budget))
    return min((word for word in found if word is not None), key=shortlex(domain.alphabet), default=None)


def first_with_two_outputs(machine: Fst, domain: Dfa, budget: Budget) -> Word | None:
    spelled = _spelled(machine, budget)
    return _first_disagreement(spelled, spelled, domain, budget)


def _spelled(machine: Fst, budget: Budget) -> _Spelled:
    numbers = {state: at for at, state in enumerate(dict.fromkeys((machine.start, *machine.states)))}
    edges: dict[tuple[int, Symbol], list[tuple[int, Word]]] = {}
    count = len(numbers)
    for source, read, target, output in machine.transitions:
        budget.spend(1 + len(read))
        inner = range(count, count + len(read[1:]))
        count += len(inner)
        stops = [numbers[source], *inner, numbers[target]]
        for at, symbol in enumerate(read or ("",)):
            edges.setdefault((stops[at], symbol), []).append((stops[at + 1], () if at else output))
    return _Spelled(edges, frozenset(numbers[state] for state in machine.accepting))


def _first_disagreement(ours: _Spelled, theirs: _Spelled, domain: Dfa, budget: Budget) -> Word | None:
    """The first word on which the two write different outputs.

    It takes words in order, with the pairs of states that each is first to reach, and the lead of one output there.

    Two leads a pair are enough, since no ending suits two different ones; so this takes polynomial time.
    """
    leads: dict[tuple[int, int, int], list[Lead]] = {}

    def moved(pair: _Pair, left: Iterable[tuple[int, Word]], right: Iterable[tuple[int, Word]]) -> Iterator[_Pair]:
        for our_target, our_output in left:
            for their_target, their_output in right:
                budget.spend(3 + sum(map(len, (our_output, their_output, *(pair[2] or ())))) // 4)
                yield our_target, their_target, advance(pair[2], our_output, their_output)

    def closed(pairs: list[_Pair], place: int) -> list[_Pair]:
        new = []
        for pair in pairs:
            left, right, lead = pair
            met = leads.setdefault((left, right, place), [])
            if len(met) < 2 and lead not in met:
                met.append(lead)
                new.append(pair)
                pairs += moved(pair, ours.edges.get((left, ""), ()), [(right, ())])
                pairs += moved(pair, [(left, ())], theirs.edges.get((right, ""), ()))
        return new

    queue: list[tuple[Word, int, list[_Pair]]] = [((), 0, closed([(0, 0, _LEVEL)], 0))]
    for word, place, pairs in queue:
        endings = (lead for left, right, lead in pairs if left in ours.accepting and right in theirs.accepting)
        if place in domain.accepting and any(lead != _LEVEL for lead in endings):
            return word
        for symbol, following in zip(domain.alphabet, domain.table[place], strict=True):
            budget.spend(1 + len(pairs) + len(word) // 16)
            reached = [
                new
                for pair in pairs
                for new in moved(pair, ours.edges.get((pair[0], symbol), ()), theirs.edges.get((pair[1], symbol), ()))
            ]
            if reached := closed(reached, following):
                queue.append(((*word, symbol), following, reached))
    return None


def _first_unanswered(ours: _Spelled, theirs: _Spelled, domain: Dfa, budget: Budget) -> Word | None:
    """The first word that only the reference has an output for, by the subset construction on both at once."""

    def step(machine: _Spelled, states: Iterable[int], symbol: Symbol) -> set[int]:
        targets = [target for state in states for target, _ in machine.edges.get((state, symbol), ())]
        budget.spend(1 + len(targets))
        return set(targets)

    def closed(machine: _Spelled, states: set[int]) -> frozenset[int]:
        new = states
        while new := step(machine, new, "") - states:
            states |= new
        return frozenset(states)

    start = (closed(ours, {0}), closed(theirs, {0}), 0)
    seen = {start}
    queue: list[tuple[Word, tuple[frozenset[int], frozenset[int], int]]] = [((), start)]
    for word, (left, right, place) in queue:
        if place in domain.accepting and right & theirs.accepting and not left & ours.accepting:
            return word
        for symbol, following in zip(domain.alphabet, domain.table[place], strict=True):
            budget.spend(2 + (len(left) + len(right) + len(word)) // 4)
            node = (closed(ours, step(ours, left, symbol)), closed(theirs, step(theirs, right, symbol)), following)
            if node[1] and node not in seen:
                seen.add(node)
                queue.append(((*word, symbol), node))
    return None
