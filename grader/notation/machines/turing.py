"""Turing machines: from rules as written to a value, with blanks, wildcards and tracks resolved."""

import re
from collections.abc import Collection, Sequence
from itertools import product
from math import prod
from typing import cast

from grader.messages import Message
from grader.notation import limits
from grader.notation.conventions import Conventions
from grader.notation.lexicon import excerpt, fold, is_empty_word
from grader.notation.machines.draft import Draft
from grader.notation.machines.finite import check_acceptance
from grader.notation.machines.headers import convention, single
from grader.notation.machines.labels import declared, symbol_of
from grader.notation.machines.sides import wrong_shape
from grader.notation.machines.spans import Span
from grader.notation.machines.states import States
from grader.notation.machines.tape_rules import Action, TapeRule, read_tape_rules
from grader.notation.parsed import Context
from grader.notation.symbols import LIKE_EPSILON, look_alike
from grader.theory.turing.machine import TmAccept, TmHead, TmOutput, TmTape, Transition, TuringMachine
from grader.theory.words import Symbol, Word

BLANKS = ("_", "□", "␣", "⊔", "☐", "▢", "◻")
"""Spellings of one blank."""

_OTHER_BLANKS: tuple[str, ...] = (*BLANKS, "B", "#", "Δ", "β", "blank", "blanco")
_RARER_BLANKS = (*LIKE_EPSILON, "b", "0", "-", "^", "~", "*", ".", "∅", "␢", "ƀ")
_PLAIN_MARK = re.compile(r"(?!e$)[A-Za-z0-9][0-9']*")
_WILDCARD = re.compile(r"σ_?[0-9₀-₉]?'*")
_ACCEPTING_NAMES = ("qaccept", "qacc", "accept", "qacepta", "acepta", "h", "halt", "qhalt")
_REJECTING_NAMES = ("qreject", "qrej", "reject", "qrechaza", "rechaza")
_SAYING_NO = (*_REJECTING_NAMES, "qr", "hr", "no", "qno", "qn", "rej", "qrechazo", "rechazo")


def read_turing(draft: Draft, context: Context) -> TuringMachine:
    if draft.outputs:
        raise wrong_shape(draft.outputs[0].state, "tm")
    states, preset = States(draft), context.conventions
    given = tuple(dict.fromkeys(context.known_symbols))
    gamma = (*declared(draft, "tape"), *declared(draft, "outputs"))
    rules, tapes = read_tape_rules(draft, states, {*given, *gamma})
    blank = _blank(draft, context)
    symbols = _symbols(draft, rules, blank, given)
    places = _transitions(rules, symbols, [s for s in dict.fromkeys((*given, *gamma, *symbols.values())) if s != blank])
    _note_unreachable_symbols(draft, places, blank, given, any_input=context.alphabet is None)
    _note_unread_symbols(draft, rules, symbols, {blank, *given, *gamma}, frozenset(context.symbols))
    tape, head, accept, output = _conventions(draft, preset)
    transitions = tuple(places)
    if tracks := next((rule for rule in rules if rule.action.tracks), None):
        draft.note(tracks.place.place(Message.of("tracks", count=tapes)))
        if head == "after" and tape != "two-way" and all(rule.action.tracks for rule in rules):
            transitions, tapes = tuple(_on_one_tape(rule, blank) for rule in transitions), 1
    ends = [state for rule in transitions for state in (rule.source, rule.target)]
    accepting, rejecting = _stops(draft, states, ends, accept)
    names = states.checked_names(transitions, accepting + rejecting)
    _note_idle_rules(draft, places, {*accepting, *rejecting})
    stops = frozenset(accepting), frozenset(rejecting)
    return TuringMachine(names, states.start, stops[0], transitions, stops[1], tapes, blank, tape, head, accept, output)


def _conventions(draft: Draft, preset: Conventions) -> tuple[TmTape, TmHead, TmAccept, TmOutput]:
    return (
        cast(TmTape, convention(draft, "layout", "tm_tape", preset.tm_tape)),
        cast(TmHead, convention(draft, "head", "tm_head", preset.tm_head)),
        cast(TmAccept, convention(draft, "acceptance", "tm_accept", preset.tm_accept)),
        cast(TmOutput, convention(draft, "output", "tm_output", preset.tm_output)),
    )


def _blank(draft: Draft, context: Context) -> Symbol:
    stated = single(draft, "blank")
    if stated is None:
        return context.conventions.blank
    stated = stated.unwrapped("{}")
    if len(stated.pieces()) != 1:
        raise stated.error(Message.of("bad-header.blank"))
    blank = symbol_of(stated)
    if blank in (context.alphabet or ()) and blank != context.conventions.blank:
        raise stated.error(Message.of("bad-header.blank-is-input", blank=blank))
    return blank


def _symbols(draft: Draft, rules: Sequence[TapeRule], blank: Symbol, given: Collection[Symbol]) -> dict[str, Symbol]:
    """The symbol that each text of the rules spells, in the order met. Wildcards are not among them."""
    spans: dict[str, Span] = {}
    for action in {id(rule.action): rule.action for rule in rules}.values():
        for choice in (*action.read, action.write):
            for span in choice:
                if span is not None:
                    spans.setdefault(span.text, span)
    limits.check(len(spans), limits.MAX_SYMBOLS, "symbols")
    blank_unused = not draft.stated("blank") and not any(symbol_of(span) == blank for span in spans.values())
    symbols = {}
    for text, span in spans.items():
        if text == span.mask and (text in given or text == blank):
            symbols[text] = text
        elif text in BLANKS and (blank in BLANKS or blank_unused):
            symbols[text] = blank
            if blank not in BLANKS:
                draft.note(span.place(Message.of("other-blank.assumed", symbol=text, blank=blank)))
        elif is_empty_word(text, BLANKS) and text != "!":
            raise span.error(Message.of("bad-transition.empty-cell", text=text, blank=blank))
        elif not _WILDCARD.fullmatch(text):
            symbols[text] = symbol_of(span)
    return symbols


def _transitions(
    rules: Sequence[TapeRule], symbols: dict[str, Symbol], every: Sequence[Symbol]
) -> dict[Transition, Span]:
    """The transitions with their places. Where rules of a state overlap, the one with fewer wildcards holds."""
    expanded: dict[int, list[tuple[int, Word, Word]]] = {}
    cases: list[tuple[int, Transition, Span]] = []
    fewest: dict[tuple[str, Word], int] = {}
    for source, target, action, place in rules:
        if id(action) not in expanded:
            expanded[id(action)] = _cases(action, symbols, every)
        for count, read, write in expanded[id(action)]:
            cases.append((count, Transition(source, read, target, write, action.move), place))
            if fewest.setdefault((source, read), count) > count:
                fewest[source, read] = count
        limits.check(len(cases), limits.MAX_TRANSITIONS, "transitions", place.line)
    places: dict[Transition, Span] = {}
    for count, transition, place in cases:
        if count == 0 or count == fewest[transition.source, transition.read]:
            places.setdefault(transition, place)
    return places


def _cases(action: Action, symbols: dict[str, Symbol], every: Sequence[Symbol]) -> list[tuple[int, Word, Word]]:
    """All that it may read, each after its number of wildcards and before what it then writes."""
    line = action.read[0][0].line
    sizes = {span.text: len(every) for choice in action.read for span in choice if span.text not in symbols}
    limits.check(
        prod(map(len, action.read)) * prod(max(1, n) for n in sizes.values()),
        limits.MAX_TRANSITIONS,
        "transitions",
        line,
    )
    cases = []
    for spans in product(*action.read):
        free = list(dict.fromkeys(span.text for span in spans if span.text not in symbols))
        written = [write or read for read, write in zip(spans, action.write, strict=True)]
        for span in written:
            if span.text not in symbols and span.text not in free:
                raise span.error(Message.of("bad-transition.wildcard", text=span.text))
        for values in product(every, repeat=len(free)):
            bound = dict(zip(free, values, strict=True))
            read, write = (tuple(bound.get(s.text) or symbols[s.text] for s in side) for side in (spans, written))
            cases.append((len(free), read, write))
    return cases


def _on_one_tape(rule: Transition, blank: Symbol) -> Transition:
    """The rule with all its tracks in one cell. Tapes with a left end and heads that start apart cannot be tracks."""

    def cell(tracks: Word) -> Word:
        return tracks[:1] if all(symbol == blank for symbol in tracks[1:]) else (f"[{','.join(tracks)}]",)

    return rule._replace(read=cell(rule.read), write=cell(rule.write), move=rule.move[:1])


def _stops(draft: Draft, states: States, ends: Sequence[str], accept: TmAccept) -> tuple[list[str], list[str]]:
    """The accepting and the rejecting states. Where the text names none, a state's own name may tell."""
    accepting, rejecting = states.listed("accept"), states.listed("reject")
    if not accepting and not draft.stated("accept"):
        taken = {*ends[::2], *rejecting}
        last = [name for name in dict.fromkeys(ends) if name not in taken]
        if accept != "state":
            accepting = ["h"] if "h" in (states.start, *ends) and "h" not in rejecting else []
        else:
            accepting = [name for name in last if _key(name) in _ACCEPTING_NAMES]
            for name in accepting:
                draft.note(states.places[name].place(Message.of("accepting-assumed", state=name)))
            rejecting += [name for name in last if _key(name) in _REJECTING_NAMES]
    listed_alike = accept == "state" and len(accepting) > 1 and not rejecting
    unquoted = (name for name in accepting if states.places[name].quoted() is None)
    if listed_alike and (odd := next((name for name in unquoted if _key(name) in _SAYING_NO), None)):
        draft.note(states.places[odd].place(Message.of("ambiguous.halting", state=odd)))
    if accepting or accept == "state":
        check_acceptance(draft, accepting, rejecting)
    else:
        draft.note(Message.of("no-accepting.halt"))
    return accepting, rejecting


def _key(name: str) -> str:
    return fold(name[:20]).replace(" ", "")


def _note_unreachable_symbols(
    draft: Draft, places: dict[Transition, Span], blank: Symbol, given: Collection[Symbol], *, any_input: bool
) -> None:
    """Notes each symbol that is read but never on the tape: it is no input, and no rule writes it over another.

    It is a question if it may stand for something else: the blank, any symbol, or a symbol in the other case.
    """
    firsts = {(rule.read, rule.write): place for rule, place in reversed(places.items())}
    written = {symbol for read, write in firsts for symbol in write if symbol not in read}
    met = {blank, *given, *written}
    cases = {symbol.lower() for symbol in met}
    blank_is_read = any(blank in read for read, _ in firsts)
    blanks = _OTHER_BLANKS if blank_is_read or any_input else (*_OTHER_BLANKS, *_RARER_BLANKS)
    blanks = () if draft.stated("blank") else blanks
    for (read, _), place in sorted(firsts.items(), key=lambda item: item[1].line):
        for symbol in read:
            like_a_blank = symbol in blanks and symbol not in given
            if like_a_blank and not (blank_is_read and (symbol in met or any_input)):
                draft.note(place.place(Message.of("other-blank.suspected", symbol=symbol, blank=blank)))
                return
            if symbol not in met and not any_input:
                met.add(symbol)
                is_plain = _PLAIN_MARK.fullmatch(symbol) and symbol.lower() not in cases and blank_is_read
                key = "never-on-tape.idle" if is_plain else "never-on-tape.doubt"
                draft.note(place.place(Message.of(key, symbol=excerpt(symbol), blank=blank)))


def _note_unread_symbols(
    draft: Draft, rules: Sequence[TapeRule], symbols: dict[str, Symbol], known: set[Symbol], outputs: frozenset[Symbol]
) -> None:
    """Asks about a sign or a word that is written and never read: `*`, `-` and `same` often mean "leave the cell".

    Where the tape is the output, it also asks about a letter that looks like the blank or like an output symbol.
    """
    actions = {id(rule.action): rule.action for rule in rules}.values()
    known = known | {symbols.get(span.text, "") for action in actions for choice in action.read for span in choice}
    for span in (span for action in actions for span in action.write if span and span.text == span.mask):
        symbol = symbols.get(span.text, "")
        if not symbol or symbol in known:
            continue
        if meant := look_alike(symbol, outputs):
            draft.note(span.place(Message.of("ambiguous.look-alike", symbol=symbol, meant=meant)))
        elif (outputs and symbol in _OTHER_BLANKS) or not (_PLAIN_MARK.fullmatch(symbol) or symbol in "#$"):
            draft.note(span.place(Message.of("ambiguous.written", symbol=excerpt(symbol))))


def _note_idle_rules(draft: Draft, places: dict[Transition, Span], stops: set[str]) -> None:
    for rule, place in places.items():
        if rule.source in stops:
            stops.remove(rule.source)
            draft.note(place.place(Message.of("leaves-halting-state", state=excerpt(rule.source))))
