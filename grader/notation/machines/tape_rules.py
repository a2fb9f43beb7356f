"""The rules of a Turing machine as they were written: full, write-or-move, on k tapes or on k tracks."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from grader.messages import Message
from grader.notation import limits
from grader.notation.lexicon import fold
from grader.notation.machines.draft import Draft, Form
from grader.notation.machines.headers import single
from grader.notation.machines.sides import choices, sides, wrong_shape
from grader.notation.machines.spans import GROUP, Span
from grader.notation.machines.states import States
from grader.theory.machine import Direction
from grader.theory.words import Symbol

ARROWS: dict[str, Direction] = {
    **dict.fromkeys(("◁", "◀", "◅", "←", "<-"), "L"),
    **dict.fromkeys(("▷", "▶", "▻", "→", "->"), "R"),
}
"""The only moves of a write-or-move rule, in which a letter is a symbol to write."""

_MOVES: dict[str, Direction] = {
    **ARROWS,
    **dict.fromkeys(("l", "i", "<", "left", "izq", "izquierda"), "L"),
    **dict.fromkeys(("r", "d", ">", "right", "der", "derecha"), "R"),
    **dict.fromkeys(("s", "n", "-", "−", "↓", "stay", "none", "quieto"), "S"),
}


class Action(NamedTuple):
    """What a rule does on each tape. A tape reads any one of its symbols, and keeps it where `write` has None."""

    read: list[list[Span]]
    write: Sequence[Span | None]
    move: tuple[Direction, ...]
    tracks: bool = False


class TapeRule(NamedTuple):
    source: str
    target: str
    action: Action
    """One object for all rules that read and act alike, with the places of the first."""
    place: Span


class _Written(NamedTuple):
    source: str
    reads: list[Span]
    target: Span
    actions: list[Span]
    form: Form
    place: Span


def move_of(text: str) -> Direction | None:
    return _MOVES.get(text.lower())


def read_tape_rules(draft: Draft, states: States, symbols: Collection[Symbol]) -> tuple[list[TapeRule], int]:
    """The rules, and how many tapes they have."""
    written = list(_written(draft, states))
    tapes = _tapes(draft, written)
    alike: dict[tuple[int, int, Form], Action] = {}
    rules = []
    for rule in written:
        _refuse_other_orders(rule, states, symbols)
        key = id(rule.reads), id(rule.actions), rule.form
        action = alike.get(key) or alike.setdefault(key, _action(rule, tapes, symbols))
        rules.append(TapeRule(rule.source, states.name(rule.target), action, rule.place))
    _check_short_rules(draft, written, tapes, symbols)
    _note_swapped_tuples(draft, written, states, symbols)
    return rules, tapes


def _written(draft: Draft, states: States) -> Iterator[_Written]:
    """The rules cut into pieces. Equal texts share them, since many rules read and act alike."""
    cut: dict[str, list[Span]] = {}
    acts: dict[str, list[Span]] = {}
    count = 0
    for source, label, result, form in sides(draft, "tm"):
        reads = cut.get(label.text) or cut.setdefault(label.text, flattened(label))
        whole = len(reads) == 2 and " | " in result.mask and len(result.mask.split()) == 5  # `q1 a | R R`
        for choice in [result] if whole else choices(result):
            target, rest = choice.first_and_rest()
            count += 1
            limits.check(count, limits.MAX_TRANSITIONS, "transitions", choice.line)
            actions = acts.get(rest.text) or acts.setdefault(rest.text, flattened(rest))
            if not actions or not reads:
                raise wrong_shape(choice, "tm")
            yield _Written(states.name(source), reads, target, actions, form, label)


def flattened(text: Span) -> list[Span]:
    """The pieces of a text without their brackets: `(a, b), (R, L)` has four."""
    pieces = text.pieces()
    if "(" not in text.mask:
        return pieces
    return [part for p in pieces for part in (p.cut(1, -1).pieces() if _is_group(p, "(") else [p])]


def _is_group(piece: Span, opening: str) -> bool:
    return piece.mask[0] == opening and GROUP.fullmatch(piece.mask) is not None


def _tapes(draft: Draft, written: Sequence[_Written]) -> int:
    """The number of tapes, as stated or as most rules show. `q a,b -> p X R` fits one or two, and has no vote."""
    stated = single(draft, "tapes")
    if stated is None:
        votes = Counter(vote for rule in written if (vote := _vote(rule)))
        tapes = votes.most_common(1)[0][0] if votes else 2 if any(map(_has_a_first_arrow, written)) else 1
    elif stated.text.isascii() and stated.text.isdigit() and int(stated.text[:9]) > 0:
        tapes = int(stated.text[:9])
    else:
        raise stated.error(Message.of("bad-header.tapes", value=stated.shown))
    limits.check(tapes, limits.MAX_TAPES, "tapes")
    return tapes


def _has_a_first_arrow(rule: _Written) -> bool:
    return rule.actions[0].text in ARROWS


def _vote(rule: _Written) -> int | None:
    reads, actions = len(rule.reads), len(rule.actions)
    if rule.form != "arrow" or actions > 2:
        return reads
    return None if reads == actions == 2 else 1


def _action(rule: _Written, tapes: int, symbols: Collection[Symbol]) -> Action:
    _, reads, _, actions, form, place = rule
    read = [piece.cut(1, -1).pieces() if _is_group(piece, "{") else [piece] for piece in reads]
    if tapes == 1 and len(read) > 1 and form in ("arrow", "cell") and len(actions) <= 2:
        read = [[symbol for choice in read for symbol in choice]]
    if len(read) != tapes:
        raise place.error(Message.of("bad-transition.tapes", found=len(read), tapes=tapes))
    count = len(actions)
    if count == tapes:
        moves = [None if action.text in symbols else ARROWS.get(action.text) for action in actions]
        write = [None if move else action for action, move in zip(actions, moves, strict=True)]
        return Action(read, write, tuple(move or "S" for move in moves))
    if count == 2 * tapes:
        if tapes > 1 and not all(move_of(a.text) for a in actions[tapes:]) and _is_paired(actions):
            actions = actions[::2] + actions[1::2]
        return Action(read, actions[:tapes], tuple(map(_move, actions[tapes:])))
    if count == tapes + 1:
        return Action(read, actions[:tapes], (_move(actions[-1]),) * tapes, tracks=True)
    raise actions[0].error(Message.of("bad-transition.actions", found=count, tapes=tapes, wanted=2 * tapes))


def _is_paired(actions: Sequence[Span]) -> bool:
    """Whether each symbol is followed by its tape's move: `(a, R), (b, L)`."""
    return all(move_of(action.text) for action in actions[1::2])


def _move(action: Span) -> Direction:
    if (move := move_of(action.text)) is None:
        raise action.error(Message.of("bad-move.unknown", move=action.shown))
    return move


def _refuse_other_orders(rule: _Written, states: States, symbols: Collection[Symbol]) -> None:
    """Refuses a rule with the next state last, or the move before the symbol, as other books write it."""
    actions = rule.actions
    if len(actions) != 2 * len(rule.reads):
        return
    swapped = not move_of(actions[-1].text) and move_of(actions[0].text)
    first = actions[0].text
    written_state = len(first) > 1 and first.isalnum() and first not in symbols and states.is_defined(actions[0])
    if swapped or (written_state and not states.is_defined(rule.target)):
        raise rule.target.error(Message.of("bad-move.order"))


def _note_swapped_tuples(
    draft: Draft, written: Sequence[_Written], states: States, symbols: Collection[Symbol]
) -> None:
    """Asks if the rules make as much sense with the next state and the written symbol in each other's places."""
    full = [rule for rule in written if len(rule.reads) == 1 and len(rule.actions) == 2]
    if not any(rule.target.text in symbols or len(rule.target.text) == 1 for rule in full):
        return
    named = {*states.listed("accept"), *states.listed("reject")}
    on_tape = {*symbols, *(rule.reads[0].text for rule in full)}
    as_symbols = sum(rule.target.text in on_tape and not states.is_defined(rule.target) for rule in full)
    as_states = sum(rule.actions[0].text in named or states.is_defined(rule.actions[0]) for rule in full)
    either = all(rule.form == "tuple" and rule.target.text in on_tape for rule in full) and as_states == len(full)
    if either or (2 * as_symbols > len(full) and 2 * as_states > len(full)):
        first = next(rule for rule in full if rule.target.text in on_tape)
        message = Message.of("ambiguous.tuple-order", target=first.target.shown, written=first.actions[0].shown)
        draft.note(first.target.place(message))


def _check_short_rules(draft: Draft, written: Sequence[_Written], tapes: int, symbols: Collection[Symbol]) -> None:
    """Checks rules like `δ(q, a) = (p, R)`, which write R. That is in doubt if no rule reads R and R may be a move."""
    short = [action for rule in written if len(rule.actions) == tapes for action in rule.actions]
    if not short:
        return
    on_tape = {piece.text for rule in written for piece in rule.reads}.union(symbols)
    full = any(len(rule.actions) > tapes for rule in written)
    arrows = any(action.text in ARROWS for action in short)
    for action in short:
        if action.text in ARROWS or action.text != action.mask:
            continue
        if full and not arrows and not move_of(action.text):
            raise action.error(Message.of("ambiguous.forgotten-move", symbol=action.shown))
        if action.text in on_tape and (arrows or not full):
            continue
        if move_of(action.text) and (full or fold(action.text) in ("l", "r")):
            if full or not arrows:
                raise action.error(Message.of("ambiguous.write-or-move", letter=action.shown))
            draft.note(action.place(Message.of("letter-written", letter=action.shown)))
        elif len(action.mask) > 1 and action.mask[-1] in "LRS":
            raise action.error(Message.of("bad-move.glued", text=action.shown))
