"""DFAs and NFAs."""

from collections.abc import Mapping, Sequence

from grader.messages import Message
from grader.notation import limits
from grader.notation.lexicon import excerpt
from grader.notation.machines.draft import Draft
from grader.notation.machines.labels import Inputs, expanded
from grader.notation.machines.sides import sides, wrong_shape
from grader.notation.machines.spans import Span
from grader.notation.machines.states import States
from grader.notation.parsed import Context, ModelName, Parsed
from grader.notation.words import show_word
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.words import Word


def read_automaton(draft: Draft, model: ModelName, context: Context) -> Parsed:
    if draft.outputs:
        raise wrong_shape(draft.outputs[0].state, model)
    states = States(draft)
    accepting, rejecting = states.listed("accept"), states.listed("reject")
    rules = list(sides(draft, model))
    sources = [states.name(rule[0]) for rule in rules]
    reads = expanded(Inputs(context), sources, [rule[1] for rule in rules])
    edges: dict[Edge, Span] = {}
    count = 0
    for (_, label, result, form), source, words in zip(rules, sources, reads, strict=True):
        if "/" in result.mask:
            raise wrong_shape(result, model)
        targets = states.targets(result, only_one=model == "dfa")
        count += len(words) * len(targets)
        limits.check(count, limits.MAX_TRANSITIONS, "transitions", result.line)
        for word in words:
            for target in targets:
                edges.setdefault(Edge(source, word, target), result if form == "cell" else label)
    if model == "dfa":
        _refuse_choice(edges, context)
    names = states.checked_names(edges, accepting + rejecting)
    check_acceptance(draft, accepting, rejecting)
    value = Automaton(names, states.start, frozenset(accepting), tuple(edges))
    places = {edge: (place.line, place.column) for edge, place in edges.items()}
    return Parsed(model, value, tuple(draft.notes), places=places)


def check_acceptance(draft: Draft, accepting: Sequence[str], rejecting: Sequence[str]) -> None:
    if not accepting and any(value.text for value in draft.stated("accept")):
        draft.note(Message.of("no-accepting.stated"))
    elif not accepting:
        message = Message.of("no-accepting.table") if draft.rows else Message.of("no-accepting.header")
        draft.note(message.at(max((header.word.line for header in draft.headers), default=1), 1))
    if both := set(accepting).intersection(rejecting):
        name = min(both)
        raise draft.stated("reject")[0].error(Message.of("bad-header.accept-and-reject", state=excerpt(name)))


def _refuse_choice(edges: Mapping[Edge, Span], context: Context) -> None:
    """Refuses a DFA with an edge that does not read one symbol, or with two edges of a state that read the same."""
    targets: dict[tuple[str, Word], str] = {}
    for (source, read, target), place in edges.items():
        first = targets.setdefault((source, read), target)
        if len(read) == 1 and first == target:
            continue
        state, word = excerpt(source), excerpt(show_word(read, context.alphabet))
        if len(read) > 1:
            raise place.error(Message.of("not-a-dfa.word", state=state, word=word))
        if not read:
            raise place.error(Message.of("not-a-dfa.epsilon", state=state, target=excerpt(target)))
        both = [excerpt(first), excerpt(target)]
        raise place.error(Message.of("not-a-dfa.choice", state=state, symbol=word, targets=both))
