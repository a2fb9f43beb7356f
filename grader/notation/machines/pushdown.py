"""Pushdown automata."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, cast

from grader.messages import Message
from grader.notation import limits
from grader.notation.lexicon import excerpt, fold, is_empty_word, plain_name
from grader.notation.machines.draft import Draft
from grader.notation.machines.finite import check_acceptance
from grader.notation.machines.headers import convention, single
from grader.notation.machines.labels import (
    OTHER,
    Inputs,
    Words,
    declared,
    expanded,
    note_doubtful_words,
    note_idle_ends,
    symbol_of,
)
from grader.notation.machines.sides import choices, is_nothing, sides, wrong_shape
from grader.notation.machines.spans import Span, joined
from grader.notation.machines.states import NO_STATES, States
from grader.notation.parsed import Context
from grader.notation.symbols import EMPTY_NAMES
from grader.theory.contextfree.pda import Move, Pda, PdaAccept
from grader.theory.words import Symbol, Word

_ONE_NAME = re.compile(r"[^\W\d_](?:[0-9]+'*|[a-z]{2,}[0-9]*)|<[^<>]+>|⟨[^⟨⟩]+⟩|\[[^\[\]]+\]")
"""Popped alone, this is one symbol: `Z0`, `Expr`, `<term>`. `XY` is two."""

_NO_STACK = (*NO_STATES, "empty", "vacia")
_NO_SYMBOLS = (*_NO_STACK, *EMPTY_NAMES, "any", "pop", "push")
"""Words that say what to do, and so are not taken for a symbol's name."""

PopsAndPushes = Sequence[tuple[Span, Span]]


class _WrittenMove(NamedTuple):
    source: str
    read: Span
    pop: Span
    target: str
    push: Span


def read_pda(draft: Draft, context: Context) -> Pda:
    if draft.outputs:
        raise wrong_shape(draft.outputs[0].state, "pda")
    states = States(draft)
    accepting, rejecting = states.listed("accept"), states.listed("reject")
    rules = list(_rules(draft, states))
    pairs = [(rule.pop, rule.push) for rule in rules]
    start_stack, words = start_stack_and_words(draft, pairs, context)
    marker = end_marker_of(draft, context)
    moves = _moves(rules, Inputs(context, marker), words)
    accept = cast(PdaAccept, convention(draft, "acceptance", "pda_accept", context.conventions.pda_accept))
    names = states.checked_names(moves, accepting + rejecting, any_may_stop=accept == "empty")
    if accept != "empty" and not accepting and any(move.pop and not move.push for move in moves):
        place = next(iter(draft.stated("accept")), states.places[states.start])
        draft.note(place.place(Message.of("no-accepting.stack")))
    elif accept != "empty":
        check_acceptance(draft, accepting, rejecting)
    elif accepting:
        draft.note(states.places[accepting[0]].place(Message.of("accepting-ignored.empty-stack")))
    note_stack_slips(draft, pairs, words, start_stack, (*(context.alphabet or ()), *marker))
    _note_top_on_the_right(draft, rules, words, start_stack)
    end_marker = next((symbol for symbol in marker if any(symbol in move.read for move in moves)), None)
    return Pda(names, states.start, frozenset(accepting), tuple(moves), start_stack, accept, end_marker)


def _rules(draft: Draft, states: States) -> Iterator[_WrittenMove]:
    count = 0
    for source, label, result, form in sides(draft, "pda"):
        read, pop = _read_and_pop(label.unwrapped("()") if form == "cell" else label, several=form == "arrow")
        for choice in choices(result):
            target, push = choice.first_and_rest()
            if not push.text:
                raise push.error(Message.of("bad-transition.no-push"))
            if not push.mask.isalnum() and len(push.fields()) > 1:
                raise push.error(Message.of("bad-transition.push-commas", text=push.shown))
            count += 1
            limits.check(count, limits.MAX_TRANSITIONS, "transitions", choice.line)
            yield _WrittenMove(states.name(source), read, pop, states.name(target), push)


def _read_and_pop(label: Span, *, several: bool) -> tuple[Span, Span]:
    fields = label.fields()
    if len(fields) == 1:
        fields = label.pieces()
        several = False
    if len(fields) < 2:
        raise label.error(Message.of("bad-transition.no-pop"))
    if len(fields) > 2 and not several:
        raise wrong_shape(label, "pda")
    return joined(fields[:-1]), fields[-1]


def start_stack_and_words(draft: Draft, moves: PopsAndPushes, context: Context) -> tuple[Word, Words]:
    """The start stack, and the splitter that knows every symbol that a stack may hold."""
    gamma = declared(draft, "tape")
    known = {*context.known_symbols, *gamma}
    stated = single(draft, "stack")
    if stated is None:
        preset = context.conventions.pda_start_stack
        start: Word = (preset,) if preset and not is_empty_word(preset, ("_", "!")) else ()
    elif _is_no_stack(stated) and stated.text not in known:
        start = ()
    elif len((stated := stated.unwrapped("{}")).fields()) > 1:
        raise stated.error(Message.of("ambiguous.stack", text=stated.shown))
    else:
        start = Words({*known, *_names(stated.pieces(), known)}).word(stated)
    known.update(start)
    pops = list({pop.text: pop for pop, _ in moves}.values())
    alone = {span.text for move in moves for span in move if len(span.text) == 1}
    pieces = [piece for pop in pops for piece in pop.pieces() if fold(piece.text[:9]) not in _NO_SYMBOLS]
    known.update(_names(pieces, known | alone))
    return start, Words(known)


def _names(pieces: Sequence[Span], known: set[Symbol]) -> list[Symbol]:
    """The pieces that are one symbol of several characters, and no word of known symbols."""
    names = [plain_name(piece.text) for piece in pieces if len(piece.text) > 1 and piece.text == piece.mask]
    names = [name for name in names if _ONE_NAME.fullmatch(name) and not is_empty_word(name)]
    limits.check(max(map(len, names), default=0), limits.MAX_NAME, "name-characters")
    found = [name for name in names if not known.issuperset(name)]
    alike = known.union(found)
    return [name for name in found if not any(name[:i] in alike and name[i:] in alike for i in range(1, len(name)))]


def end_marker_of(draft: Draft, context: Context) -> Word:
    """The end marker, or nothing. A symbol of the alphabet is a symbol first."""
    preset = context.conventions.pda_end_marker
    stated = single(draft, "marker")
    marker = preset
    if stated is not None:
        nothing = not stated.text or fold(stated.text[:9]) in NO_STATES or is_empty_word(stated.text)
        marker = "" if nothing else symbol_of(stated)
        if marker and marker != preset:
            message = Message.of("convention-stated", setting="pda_end_marker", stated=marker, preset=preset or "∅")
            draft.note(stated.place(message))
    return (marker,) if marker and marker not in (context.alphabet or ()) else ()


def _moves(rules: Sequence[_WrittenMove], inputs: Inputs, words: Words) -> dict[Move, Span]:
    """The moves, each with the place of its pop. A σ that is read is the same symbol in the rest of its rule."""
    owners = [f"{rule.source} {words.word(rule.pop)}" if rule.pop.text != OTHER else rule.source for rule in rules]
    moves: dict[Move, Span] = {}
    size = 0
    for rule, reads in zip(rules, expanded(inputs, owners, [rule.read for rule in rules]), strict=True):
        pop, push = words.word(rule.pop), words.word(rule.push)
        size += len(reads) * (len(pop) + len(push))
        limits.check(size, limits.MAX_MACHINE_SYMBOLS, "letters", rule.read.line)
        for read in reads:
            popped, pushed = inputs.bound(pop, rule.read, read), inputs.bound(push, rule.read, read)
            moves.setdefault(Move(rule.source, read, popped, rule.target, pushed), rule.pop)
        limits.check(len(moves), limits.MAX_TRANSITIONS, "transitions", rule.read.line)
    return moves


def note_stack_slips(draft: Draft, moves: PopsAndPushes, words: Words, start: Word, inputs: Collection[Symbol]) -> None:
    """Notes doubtful words, and symbols that a move pops though they never come onto the stack.

    `moves` has what each move pops and pushes. A push counts only once all that its move pops can be there. A symbol
    that marks an input, as B does b, only makes its move idle. Any other may be the stack's bottom, and is a question.
    """
    distinct = {(words.word(pop), words.word(push)): pop for pop, push in reversed(moves)}
    popped = {symbol for pop, _ in distinct for symbol in pop}
    stated = [part for value in draft.stated("stack") for part in value.unwrapped("{}").fields()]
    note_idle_ends(draft, (part for part in stated if not _is_no_stack(part)), words, popped)
    note_doubtful_words(draft, (side for move in moves for side in move), words, popped)
    waiting: dict[Symbol, list[tuple[Word, Word]]] = {}
    brought, pending = {*start, OTHER}, list(distinct)
    while pending:
        pop, push = pending.pop()
        if (absent := next((symbol for symbol in pop if symbol not in brought), None)) is not None:
            waiting.setdefault(absent, []).append((pop, push))
            continue
        for symbol in {*push, *(inputs if OTHER in push else ())} - brought:
            brought.add(symbol)
            pending += waiting.pop(symbol, ())
    pushed = {symbol for pop, push in distinct for symbol in push if symbol not in pop}
    roots = (waiting.keys() - pushed) or waiting.keys()
    for symbol, place in sorted(
        ((s, distinct[waiting[s][0]]) for s in roots), key=lambda pair: (pair[1].line, pair[0])
    ):
        marks_an_input = (symbol in inputs or symbol.lower() in inputs) and symbol.swapcase() not in brought
        key = "never-on-stack.idle" if marks_an_input and brought - {OTHER} else "never-on-stack"
        draft.note(place.place(Message.of(key, symbol=excerpt(symbol), stack=excerpt(" ".join(start)))))


def _note_top_on_the_right(draft: Draft, rules: Sequence[_WrittenMove], words: Words, start: Word) -> None:
    """Asks about `a, Z -> ZA`, which puts A under the stack's bottom. Some books write the top on the right.

    A stack that starts with S holds a grammar's variables, and `a, S -> SB` is then its rule S -> aSB.
    """
    if len(start) != 1 or start == ("S",):
        return
    over_bottom = [(rule, words.word(rule.push)) for rule in rules if words.word(rule.pop) == start]
    if any(len(push) > 1 and push[-1:] == start for _, push in over_bottom):
        return
    for rule, push in over_bottom:
        if len(push) > 1 and push[:1] == start and rule.push.text == rule.push.mask and words.word(rule.read):
            turned = excerpt(" ".join(reversed(push)))
            draft.note(rule.push.place(Message.of("ambiguous.stack-top", text=rule.push.shown, turned=turned)))


def _is_no_stack(stated: Span) -> bool:
    return is_nothing(stated) or fold(stated.text[:9]) in _NO_STACK
