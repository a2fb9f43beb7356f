"""The exact comparison of two Mealy or Moore machines."""

from typing import NamedTuple

from grader.theory.budget import Budget
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.transducer import Mealy, Transducer
from grader.theory.words import Alphabet, Symbol, Word

Lead = tuple[Word, Word] | None
"""What the answer and the reference have each written beyond the other; None once no later output can mend it."""

_STEP = 16
"""The charge for one step, which runs in plain code; each 4 symbols of output in hand add 1. See `exploration`."""


class _Sequential(NamedTuple):
    """Any of the machines, as output written before the word, on each edge, and after the word."""

    before: Word
    edges: dict[tuple[str | None, Symbol], tuple[str, Word]]
    after: dict[str | None, Word]


def compare_outputs(
    answer: Transducer, reference: Transducer, alphabet: Alphabet, budget: Budget, *, domain: Dfa | None = None
) -> Word | None:
    """The first word, of `domain` if given, on which the reference gives an output and the answer none or another.

    Breadth-first over the product, with the lead of one output over the other. Leads can grow without end, but two
    for each state of the product are enough: no ending suits two different leads, so a word that fails after a third
    comes later than one that fails after the first or the second.
    """
    ours, theirs = _sequential(answer), _sequential(reference)
    domain = domain or Dfa(alphabet, ((0,) * len(alphabet),), frozenset({0}))
    columns = [(symbol, domain.alphabet.index(symbol)) for symbol in alphabet if symbol in domain.alphabet]
    start: tuple[str | None, str, int] = (answer.start, reference.start, 0)
    nodes = [(start, advance(((), ()), ours.before, theirs.before), 0, "")]
    leads = {start: [nodes[0][1]]}
    for index, ((left, right, place), lead, _, _) in enumerate(nodes):
        if place in domain.accepting and advance(lead, ours.after.get(left, ()), theirs.after.get(right, ())) != (
            (),
            (),
        ):
            word = []
            while index:
                _, _, index, symbol = nodes[index]
                word.append(symbol)
            return tuple(reversed(word))
        in_hand = len(ours.after.get(left, ())) + len(theirs.after.get(right, ())) + sum(map(len, lead or ()))
        budget.spend(len(columns) + in_hand // 4)
        for symbol, column in columns:
            if (right, symbol) not in theirs.edges:
                continue
            their_target, their_output = theirs.edges[right, symbol]
            our_target, our_output = ours.edges.get((left, symbol), (None, ()))
            budget.spend(_STEP + (in_hand + len(our_output) + len(their_output)) // 4)
            state = (our_target, their_target, domain.table[place][column])
            following = None if our_target is None else advance(lead, our_output, their_output)
            met = leads.setdefault(state, [])
            if len(met) < 2 and following not in met:
                met.append(following)
                nodes.append((state, following, index, symbol))
    return None


def advance(lead: Lead, ours: Word, theirs: Word) -> Lead:
    if lead is None:
        return None
    ours, theirs = lead[0] + ours, lead[1] + theirs
    shared = min(len(ours), len(theirs))
    return (ours[shared:], theirs[shared:]) if ours[:shared] == theirs[:shared] else None


def _sequential(machine: Transducer) -> _Sequential:
    if isinstance(machine, Mealy):
        return _Sequential(
            (), {(edge.source, edge.read): (edge.target, edge.output) for edge in machine.transitions}, {}
        )
    outputs: dict[str | None, Word] = dict(zip(machine.states, machine.outputs, strict=True))
    last = machine.output == "last"
    return _Sequential(
        outputs[machine.start] if machine.output == "sequence" else (),
        {(source, read): (target, () if last else outputs[target]) for source, read, target in machine.transitions},
        outputs if last else {},
    )
