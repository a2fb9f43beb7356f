"""Finite transducers: `q0 ab -> q1 / xyz`."""

from collections.abc import Iterable, Iterator
from itertools import count

from grader.messages import Message
from grader.notation import limits
from grader.notation.machines.draft import Draft
from grader.notation.machines.labels import Inputs, Words, expanded
from grader.notation.machines.sides import choices, wrong_shape
from grader.notation.machines.spelling import WordSpeller
from grader.notation.machines.states import States
from grader.notation.machines.transducers import output_word, output_words, parts_of
from grader.notation.machines.write import Names
from grader.notation.parsed import Context
from grader.theory.regular.fst import Arc, Fst
from grader.theory.words import Word


def read_fst(draft: Draft, context: Context) -> Fst:
    """Reads a transducer. `q / x` gives q a last output: an ε-edge that writes it, into a new accepting state."""
    draft.rules = [
        rule._replace(result=result)
        for rule in draft.rules
        for result in (choices(rule.result) if rule.result and rule.result.mask.startswith("{(") else [rule.result])
    ]
    states, words = States(draft), output_words(draft, context)
    accepting, edges = states.listed("accept"), list(_edges(draft, states, words, context))
    if draft.outputs:
        end = next(name for number in count() if (name := f"end{number or ''}") not in states.places)
        for state, label, word in draft.outputs:
            if label is not None:
                raise wrong_shape(label, "fst")
            edges.append(Arc(states.name(state), (), end, output_word(words, word)))
        ending = {states.name(output.state) for output in draft.outputs}
        accepting = [*(state for state in accepting if state not in ending), end]
    ends = [state for edge in edges for state in (edge.source, edge.target)]
    names = states.ordered(ends, accepting)
    if not accepting and not draft.stated("accept"):
        accepting = list(names)
        draft.note(Message.of("all-accepting"))
    elif not accepting:
        draft.note(Message.of("no-accepting.transducer"))
    states.note_slips([name for name in names if name in states.places], set(ends), accepting)
    return Fst(names, states.start, frozenset(accepting), tuple(dict.fromkeys(edges)))


def _edges(draft: Draft, states: States, words: Words, context: Context) -> Iterator[Arc]:
    inputs, rules, edges, size = Inputs(context), list(parts_of(draft, "fst", states, words)), 0, 0
    reads = expanded(inputs, [rule[0] for rule in rules], [rule[1] for rule in rules])
    for (source, label, target, output, place), alternatives in zip(rules, reads, strict=True):
        if output is None:
            raise place.error(Message.of("bad-output.edge"))
        edges, size = edges + len(alternatives), size + len(alternatives) * len(output)
        limits.check(edges, limits.MAX_TRANSITIONS, "transitions", place.line)
        limits.check(size, limits.MAX_MACHINE_SYMBOLS, "letters", place.line)
        for read in alternatives:
            yield Arc(source, read, target, inputs.bound(output, label, read))


def fst_rules(machine: Fst, arcs: Iterable[Arc], names: Names, known: Word) -> Iterator[str]:
    inputs, outputs = WordSpeller(known, may_space=False), WordSpeller(known, may_space=True)
    for source, read, target, output in arcs:
        yield f"{names[source]} {inputs(read)} -> {names[target]} / {outputs(output)}"
