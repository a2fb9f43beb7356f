"""Tells from its shape which models a text could be. It need not be free of mistakes."""

import re
from collections import Counter
from contextlib import suppress

from grader.notation.composite.parse import is_composite
from grader.notation.errors import NotationError
from grader.notation.lexicon import ARROW, is_empty_word, lines
from grader.notation.machines.draft import Draft, Rule
from grader.notation.machines.scan import scan, settle
from grader.notation.machines.sides import choices, flat_fields
from grader.notation.machines.spans import Span
from grader.notation.machines.states import spelled
from grader.notation.machines.tape_rules import ARROWS, flattened, move_of
from grader.notation.parsed import Context, ModelName
from grader.notation.paste_cleanup import untabulate

_BY_HEADER: dict[str, ModelName] = {
    "stack": "pda",
    "marker": "pda",
    "blank": "tm",
    "tapes": "tm",
    "layout": "tm",
    "head": "tm",
}
_NUMBERED_STATE = re.compile(r"[a-z][0-9]+")
_PRODUCTION = re.compile(rf"\s*+(?!δ)[\w<⟨][^\s,;|]*? *(?:{ARROW.pattern})")
_SAMPLE = 300

_ENOUGH_LINES = 400


def machine_models(text: str, context: Context) -> tuple[ModelName, ...]:
    """The models that the text is shaped like, likeliest first; none if it is no machine. Never raises."""
    if is_composite(text):
        return ("tm",)
    symbols = context.known_symbols
    try:
        found = lines(untabulate(text, symbols), symbols)
        if len(found) > 2 * _ENOUGH_LINES:
            found = found[:_ENOUGH_LINES] + found[-_ENOUGH_LINES:]
        return models_of(scan(found, symbols), context)
    except NotationError:
        return ()


def models_of(draft: Draft, context: Context) -> tuple[ModelName, ...]:
    """The models that a draft fits. Each rule votes for those that it fits, most for the one that it fits best."""
    productions = sum(_PRODUCTION.match(line.mask) is not None for line in draft.loose)
    with suppress(NotationError):
        settle(draft, context.alphabet or (), "nfa")
    if not _is_machine(draft, productions):
        return ()
    rules = draft.rules[:_SAMPLE]
    last_column = [rule.result for rule in rules if rule.form == "cell" and rule.label.text in ("λ", "ω")]
    named = [
        piece for kind in ("start", "accept", "states") for value in draft.stated(kind) for piece in value.pieces()
    ]
    states = {spelled(span.text) for span in (*named, *draft.rows, *(rule.source for rule in draft.rules))}
    fits = [fit for rule in rules if (fit := _fits(rule, states))]
    votes = Counter(model for fit in fits for model in fit)
    best = Counter(fit[0] for fit in fits)
    likely: list[ModelName] = [model for model in votes if 2 * votes[model] > len(fits)]
    likely.sort(key=lambda model: (-votes[model], -best[model]))
    stated = [_BY_HEADER[header.kind] for header in draft.headers if header.kind in _BY_HEADER]
    if draft.outputs:
        labelled = sum(output.label is not None for output in draft.outputs)
        likely = ["mealy"] if labelled and not draft.rows else ["moore"] if not labelled else _by_columns(draft)
    elif last_column and not any(
        cell is None or not _options(cell) or _names_a_state(cell, states) for cell in last_column
    ):
        likely = ["moore", "nfa"]
    elif stated:
        likely = [stated[0]]
    elif not (draft.rules or draft.rows):
        likely = ["nfa", "pda", "tm", "mealy"]
    found = likely or [model for model, _ in best.most_common()] or ["nfa"]
    return tuple(model for shape in found for model in (_finite(draft, context) if shape == "nfa" else (shape,)))


def _names_a_state(cell: Span, states: set[str]) -> bool:
    return any(spelled(piece.text) in states for piece in cell.unwrapped("{}").pieces())


def _by_columns(draft: Draft) -> list[ModelName]:
    """The models of a table with outputs. A single column of them is likelier to be a Moore machine's."""
    labels = {output.label.text for output in draft.outputs if output.label}
    return ["moore", "mealy"] if len(labels) == 1 else ["mealy"]


def _is_machine(draft: Draft, productions: int) -> bool:
    """Whether the draft is a machine. Grammars and functions have arrows too, and a grammar may have a start."""
    kinds = {header.kind for header in draft.headers}
    if kinds - {"start", "alphabet", "output", "outputs"}:
        return bool(draft.rules or draft.rows or "start" in kinds)
    if not any(rule.label.text for rule in draft.rules) and not (draft.rows or draft.outputs):
        return False
    if not productions and (draft.rows or draft.outputs or any(rule.form != "arrow" for rule in draft.rules)):
        return "start" in kinds or not any("^" in rule.label.text for rule in draft.rules)
    numbered = sum(_NUMBERED_STATE.fullmatch(spelled(rule.source.text)) is not None for rule in draft.rules)
    if "start" in kinds:
        starts = {value.text for value in draft.stated("start")}
        return any(rule.source.text in starts for rule in draft.rules) or numbered > productions
    return numbered > productions


def _fits(rule: Rule, states: set[str]) -> tuple[ModelName, ...]:
    if rule.result is None:
        fields = flattened(rule.label) if "(" in rule.label.mask else flat_fields(rule.label)
        if len(fields) < 4 or (len(flat_fields(rule.label)) == 2):
            return ("nfa",) if len(flat_fields(rule.label)) < 3 else _with_one_more(fields[-1])
        return ("tm", "pda") if move_of(fields[-1].text) else ("pda",) if spelled(fields[2].text) in states else ("tm",)
    options = _options(rule.result)
    if not options:
        return ()
    if spelled(rule.result.text) in states and "/" not in rule.label.mask[1:]:
        return ("nfa",)
    target, rest = options[0].first_and_rest()
    reads, actions = flattened(rule.label), flattened(rest)
    if "/" in target.mask or (rest.mask.startswith("/") and len(rest.mask) > 1 and not _ends_in_move(actions)):
        return ("mealy", "moore")
    if len(reads) == 1 and len(actions) == 2 and actions[0].text == "/" and _ends_in_move(actions):
        return ("mealy", "tm")
    if not actions:
        return ("mealy",) if "/" in rule.label.mask[1:] else ("nfa",)
    in_braces = rule.result.mask.startswith("{") and not rule.result.mask[1:].lstrip().startswith("(")
    if in_braces or (all(spelled(action.text) in states for action in actions) and rule.result.mask[0] != "("):
        return ("nfa", "pda") if len(reads) == 2 and len(actions) == 1 else ("nfa",)
    if _ends_in_move(actions) or any(action.text in ARROWS for action in actions):
        return ("tm", "pda") if len(reads) > 1 and len(rest.fields()) == 1 else ("tm",)
    if len(reads) > 1:
        return ("pda", "nfa") if len(actions) == 1 else ("pda", "tm")
    if len(actions) > 1:
        return ("tm", "nfa")
    listed = rule.form == "arrow" and "," in rule.result.mask
    return ("nfa", "mealy") if listed else _with_one_more(actions[0])


def _options(result: Span) -> list[Span]:
    try:
        return choices(result)
    except NotationError:
        return []


def _ends_in_move(actions: list[Span]) -> bool:
    return len(actions) > 1 and move_of(actions[-1].text) is not None and actions[0].text != "/" * (len(actions) > 2)


def _with_one_more(action: Span) -> tuple[ModelName, ...]:
    """The models of a rule with one piece after its target: an output, or the action of a write-or-move rule."""
    return ("tm",) if action.text in ARROWS else ("tm", "mealy") if move_of(action.text) else ("mealy", "tm")


def _finite(draft: Draft, context: Context) -> tuple[ModelName, ...]:
    """`dfa` and `nfa`, the likelier first. Both are given, since the reader says better why an automaton is no DFA."""
    symbols = context.alphabet or ()
    states = {rule.source.text for rule in draft.rules}
    seen = set()
    for source, label, result, _ in draft.rules:
        if result is None:
            label, result = label.first_and_rest()
        targets = 1 if result.text in states else len(_options(result) and result.unwrapped("{}").fields())
        for read in label.fields() * min(targets, 2):
            single = read.text in symbols or (len(read.text) == 1 and not is_empty_word(read.text)) or read.quoted()
            if not single or (source.text, read.text) in seen:
                return ("nfa", "dfa")
            seen.add((source.text, read.text))
    return ("dfa", "nfa")
