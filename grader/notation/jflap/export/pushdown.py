"""A PDA whose stack starts as `Z`, that has no end marker, and that accepts in one of JFLAP's two ways."""

from dataclasses import replace

from grader.messages import Message
from grader.notation.expansion import Names
from grader.notation.jflap.export.characters import check_input, legend, shorten, spare_characters
from grader.notation.words import substituted
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.graphs import reachable
from grader.theory.words import Alphabet, Symbol

_BOTTOM = "Z"


def for_jflap(pda: Pda, alphabet: Alphabet | None) -> tuple[Pda, list[Message]]:
    """Returns an equivalent PDA that JFLAP can run, and notes on what its user must know."""
    check_input(
        {symbol for move in pda.transitions for symbol in move.read}.union(alphabet or ()) - {pda.end_marker or ""}
    )
    symbols = dict.fromkeys(
        pda.start_stack + tuple(symbol for move in pda.transitions for symbol in move.pop + move.push)
    )
    guarded = pda.accept == "final-and-empty" or (pda.accept == "empty" and pda.end_marker is not None)
    own_bottom = pda.start_stack[0] if len(pda.start_stack) == 1 and not guarded else None
    renamed = {own_bottom: _BOTTOM} if own_bottom and own_bottom != _BOTTOM else {}
    unfit = [s for s in symbols if s != own_bottom and (len(s) > 1 or not s.isprintable() or s == _BOTTOM)]
    renamed |= shorten(unfit, [*symbols, _BOTTOM], spare_characters(), str.isalnum)
    pda = _with_symbols(pda, renamed)
    names = Names(pda.states)
    if pda.accept == "empty" and guarded:
        pda = replace(pda, accepting=frozenset(pda.states))
    if pda.end_marker is not None:
        pda = _guessing_the_end(pda, pda.end_marker, names, also_input=pda.end_marker in (alphabet or ()))
    if not own_bottom:
        pda = _started(pda, names, keep_bottom=pda.accept == "final" or guarded)
    if guarded:
        pda = _accepting_at_the_bottom(pda, names)
    choice = Message.of("jflap-export.empty-stack") if pda.accept == "empty" else Message.of("jflap-export.final-state")
    return pda, [choice, *legend(renamed)]


def _with_symbols(pda: Pda, renamed: dict[Symbol, Symbol]) -> Pda:
    moves = (m._replace(pop=substituted(m.pop, renamed), push=substituted(m.push, renamed)) for m in pda.transitions)
    return replace(pda, transitions=tuple(moves), start_stack=substituted(pda.start_stack, renamed))


def _guessing_the_end(pda: Pda, marker: Symbol, names: Names, *, also_input: bool) -> Pda:
    """The PDA without its end marker. A move that read it goes to a copy of the states in which nothing is read."""
    moves = [move for move in pda.transitions if also_input or marker not in move.read]
    last = [
        move for move in pda.transitions if move.read[-1:] == (marker,) and (also_input or marker not in move.read[:-1])
    ]
    silent: dict[str, list[Move]] = {state: [] for state in pda.states}
    for move in pda.transitions:
        if not move.read:
            silent[move.source].append(move)
    targets = {state: [move.target for move in leaving] for state, leaving in silent.items()}
    after = {state: names.fresh(f"{state}'") for state in reachable(targets, (move.target for move in last))}
    moves += (move._replace(read=move.read[:-1], target=after[move.target]) for move in last)
    moves += (m._replace(source=after[state], target=after[m.target]) for state in after for m in silent[state])
    accepting = frozenset(copy for state, copy in after.items() if state in pda.accepting)
    return replace(
        pda, states=(*pda.states, *after.values()), accepting=accepting, transitions=tuple(moves), end_marker=None
    )


def _started(pda: Pda, names: Names, *, keep_bottom: bool) -> Pda:
    """The PDA with a first move that turns `Z` into the start stack. No other move pops `Z`, so it may stay below."""
    stack = pda.start_stack + (_BOTTOM,) * keep_bottom
    if stack == (_BOTTOM,):
        return replace(pda, start_stack=stack)
    start = names.fresh("start")
    moves = (Move(start, (), (_BOTTOM,), pda.start, stack), *pda.transitions)
    return replace(pda, states=(start, *pda.states), start=start, transitions=moves, start_stack=(_BOTTOM,))


def _accepting_at_the_bottom(pda: Pda, names: Names) -> Pda:
    """The PDA with one final state, entered by popping `Z`, so that both of JFLAP's ways to accept agree."""
    final = names.fresh("accept")
    moves = (
        *pda.transitions,
        *(Move(state, (), (_BOTTOM,), final, ()) for state in pda.states if state in pda.accepting),
    )
    return replace(pda, states=(*pda.states, final), accepting=frozenset({final}), transitions=moves, accept="final")
