"""Runs of automata, regular expressions and transducers, laid out for a person."""

from dataclasses import replace

from grader.theory.graphs import path_to
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.construct import from_regex
from grader.theory.regular.prepared import Prepared
from grader.theory.regular.properties import dead_states
from grader.theory.regular.regex import Regex
from grader.theory.regular.transducer import Mealy, Transducer
from grader.theory.trace import Step, Trace, kept_numbers
from grader.theory.words import Alphabet, Symbol, Word

Configuration = tuple[str, int]
"""A state, and how many symbols have been read."""


def trace_automaton(automaton: Automaton, word: Word) -> Trace:
    """An accepting path with the fewest edges or, if there is none, the live states after each symbol.

    A run gets past the symbols that match the beginning of an edge's word, though it is then in no state.
    """
    leaving: dict[str, list[Edge]] = {}
    for edge in automaton.transitions:
        leaving.setdefault(edge.source, []).append(edge)
    queue = [(automaton.start, 0)]
    parents: dict[Configuration, Configuration | None] = {queue[0]: None}
    furthest = 0
    for here in queue:
        state, position = here
        if position == len(word) and state in automaton.accepting:
            path = path_to(here, parents)
            return Trace(tuple(Step(number, path[number][:1], path[number][1]) for number in kept_numbers(len(path))))
        for _, read, target in leaving.get(state, ()):
            matched = _shared(read, word[position : position + len(read)])
            furthest = max(furthest, position + matched)
            if matched == len(read) and (target, position + matched) not in parents:
                parents[target, position + matched] = here
                queue.append((target, position + matched))

    rank = {state: index for index, state in enumerate(automaton.states)}
    live: dict[int, list[str]] = {}
    for state, position in queue:
        live.setdefault(position, []).append(state)
    positions = sorted(live)
    shown = ((number, positions[number]) for number in kept_numbers(len(positions)))
    steps = (Step(number, tuple(sorted(live[read], key=rank.__getitem__)), read) for number, read in shown)
    return Trace(tuple(steps), dies_at=furthest if furthest < len(word) else None)


def trace_regex(regex: Regex, word: Word, alphabet: Alphabet) -> Trace:
    """A trace that has only `dies_at`: the first symbol with which the word stops being the beginning of any match."""
    automaton = from_regex(regex, alphabet)
    dead = set(dead_states(automaton))
    prepared = Prepared(
        replace(automaton, transitions=tuple(e for e in automaton.transitions if e.target not in dead)), alphabet
    )
    subset = prepared.start
    for position, symbol in enumerate(word):
        if symbol not in alphabet or not (subset := prepared.step(subset, alphabet.index(symbol))[0]):
            return Trace(dies_at=position)
    return Trace()


def trace_transducer(machine: Transducer, word: Word) -> Trace:
    """A trace in which each step has the output that the machine would give if the word ended there."""
    output: list[Symbol] = []
    if isinstance(machine, Mealy):
        edges = {(source, read): (target, written) for source, read, target, written in machine.transitions}
    else:
        outputs = dict(zip(machine.states, machine.outputs, strict=True))
        edges = {(source, read): (target, outputs[target]) for source, read, target in machine.transitions}
        output += outputs[machine.start] if machine.output != "skip-first" else ()
    last_only = not isinstance(machine, Mealy) and machine.output == "last"
    path = [(machine.start, 0, len(output))]  # each state, with the stretch of `output` that counts there
    for symbol in word:
        if (path[-1][0], symbol) not in edges:
            break
        state, written = edges[path[-1][0], symbol]
        path.append((state, len(output) if last_only else 0, len(output) + len(written)))
        output += written
    shown = kept_numbers(len(path))
    steps = (Step(n, path[n][:1], n, output=tuple(output[path[n][1] : path[n][2]])) for n in shown)
    return Trace(tuple(steps), dies_at=len(path) - 1 if len(path) <= len(word) else None)


def _shared(first: Word, second: Word) -> int:
    """The length of the common prefix; `second` is no longer than `first`."""
    return next((index for index, symbol in enumerate(second) if symbol != first[index]), len(second))
