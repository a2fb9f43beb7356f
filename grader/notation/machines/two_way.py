"""Two-way finite automata: `q0 a -> q1 R`."""

import re
from collections.abc import Collection, Iterable, Iterator

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.lexicon import Line, excerpt
from grader.notation.machines.draft import Draft
from grader.notation.machines.finite import check_acceptance
from grader.notation.machines.labels import Inputs, expanded
from grader.notation.machines.sides import choices, sides, wrong_shape
from grader.notation.machines.spans import Span
from grader.notation.machines.spelling import WordSpeller, quoted
from grader.notation.machines.states import States
from grader.notation.machines.tape_rules import move_of
from grader.notation.machines.write import Names
from grader.notation.parsed import Context
from grader.theory.machine import Direction
from grader.theory.regular.two_way import ENDS, LEFT_END, RIGHT_END, Shift, TwoWay
from grader.theory.words import Symbol, Word

OTHER_ENDS = {"<": LEFT_END, "¢": LEFT_END, ">": RIGHT_END, "$": RIGHT_END}
"""Markers too, unless they are symbols of the alphabet."""

_TYPED_ENDS = re.compile(r"(?<=[\s,(])(?:(\|-|\\vdash)|-\||\\dashv)(?=[\s,)]|$)")
_NUMBERS: dict[str, Direction] = {"-1": "L", "−1": "L", "0": "S", "1": "R", "+1": "R"}


def with_plain_ends(line: Line, symbols: Collection[Symbol]) -> Line:
    """The line with ⊢ and ⊣ in place of `|-` and `-|`. Every column stays where it was."""
    if "|" in symbols:
        return line
    return Line(line.number, _TYPED_ENDS.sub(lambda found: ENDS[not found[1]].ljust(len(found[0])), line.text))


def read_two_way(draft: Draft, context: Context) -> TwoWay:
    if draft.outputs:
        raise wrong_shape(draft.outputs[0].state, "two-way")
    if taken := [end for end in ENDS if end in (context.alphabet or ())]:
        raise NotationError(Message.of("bad-two-way.marker-is-input", marker=taken[0]).at(1, 1))
    states = States(draft)
    accepting, rejecting = states.listed("accept"), states.listed("reject")
    edges = dict(_edges(draft, states, context))
    names = states.checked_names(edges, accepting + rejecting)
    check_acceptance(draft, accepting, rejecting)
    machine = TwoWay(names, states.start, frozenset(accepting), tuple(edges))
    how = "open" if not machine.is_marked else "marked-first" if machine.first_cell else "marked"
    draft.note(Message.of(f"two-way-ends.{how}"))
    for edge, place in edges.items():
        if (edge.read, edge.move) in ((LEFT_END, "L"), (RIGHT_END, "R")) and edge.target not in accepting:
            draft.note(place.place(Message.of("two-way-ends.off-tape", marker=edge.read)))
    return machine


def _edges(draft: Draft, states: States, context: Context) -> Iterator[tuple[Shift, Span]]:
    inputs, rules, count = Inputs(context, ENDS), list(sides(draft, "two-way")), 0
    known = context.known_symbols
    sources, labels = [states.name(rule[0]) for rule in rules], [_with_ends(rule[1], known) for rule in rules]
    for source, label, words, rule in zip(sources, labels, expanded(inputs, sources, labels), rules, strict=True):
        if any(len(word) != 1 for word in words):
            raise label.error(Message.of("bad-two-way.one-symbol", text=label.shown))
        symbols = [word[0] for word in words if word[0] not in ENDS or not inputs.is_wildcard(label)]
        for choice in choices(rule[2]):
            target, move = _target_and_move(choice)
            count += len(symbols)
            limits.check(count, limits.MAX_TRANSITIONS, "transitions", choice.line)
            yield from ((Shift(source, symbol, states.name(target), move), label) for symbol in symbols)


def _with_ends(label: Span, known: Collection[Symbol]) -> Span:
    text, mask = list(label.text), list(label.mask)
    for piece in re.finditer(r"(?<![^\s,{])[<>¢$](?![^\s,}])", label.mask):
        if piece[0] not in known:
            text[piece.start()] = mask[piece.start()] = OTHER_ENDS[piece[0]]
    return Span("".join(text), "".join(mask), label.line, label.column, label.exact)


def _target_and_move(choice: Span) -> tuple[Span, Direction]:
    target, rest = choice.first_and_rest()
    actions = rest.pieces()
    if not actions:
        raise choice.error(Message.of("bad-two-way.no-move", target=excerpt(target.text)))
    if len(actions) > 1:
        raise rest.error(Message.of("bad-two-way.writes", text=rest.shown))
    if (move := move_of(actions[0].text) or _NUMBERS.get(actions[0].text)) is None:
        raise rest.error(Message.of("bad-move.unknown", move=rest.shown))
    return target, move


def two_way_rules(machine: TwoWay, shifts: Iterable[Shift], names: Names, known: Word) -> Iterator[str]:
    inputs = WordSpeller(known, may_space=False)
    for source, read, target, move in shifts:
        spelled = read if read in ENDS else quoted(read) if read in OTHER_ENDS else inputs((read,))
        yield f"{names[source]} {spelled} -> {names[target]} {move}"
