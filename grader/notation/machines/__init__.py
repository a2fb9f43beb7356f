"""Machines as text: DFAs, NFAs, PDAs, Turing, Mealy and Moore machines.

`scan` takes a text apart into a `Draft` without knowing the model; one module a model then gives it its meaning.
"""

from collections.abc import Callable

from grader.messages import Message
from grader.notation.composite import is_composite, read_composite
from grader.notation.errors import NotationError
from grader.notation.lexicon import lines
from grader.notation.machines.draft import Draft
from grader.notation.machines.finite import read_automaton
from grader.notation.machines.headers import refuse_other_headers
from grader.notation.machines.labels import with_alphabet
from grader.notation.machines.pushdown import read_pda
from grader.notation.machines.scan import scan, settle
from grader.notation.machines.shapes import models_of
from grader.notation.machines.sides import EXAMPLES, note_no_rules
from grader.notation.machines.transducers import read_mealy, read_moore
from grader.notation.machines.turing import read_turing
from grader.notation.machines.write import Machine, show_transition, write_machine
from grader.notation.parsed import Context, ModelName, Parsed
from grader.notation.paste_cleanup import untabulate

__all__ = ["Machine", "machine_models", "read_machine", "show_transition", "write_machine"]

_READERS: dict[ModelName, Callable[[Draft, Context], Machine]] = {
    "pda": read_pda,
    "tm": read_turing,
    "mealy": read_mealy,
    "moore": read_moore,
}

_ENOUGH_LINES = 400


def read_machine(text: str, model: ModelName, context: Context) -> Parsed:
    """Raises NotationError for a text that is not this model: an NFA is no `dfa`."""
    if model == "tm" and is_composite(text):
        return read_composite(text, context)
    symbols = (*(context.alphabet or ()), *context.symbols)
    draft = scan(lines(untabulate(text, symbols), symbols), symbols)
    settle(draft, symbols, model)
    if not (draft.rules or draft.headers or draft.rows or draft.outputs):
        first = draft.loose[0].line if draft.loose else 1
        raise NotationError(Message.of("bad-transition.none", model=model, example=EXAMPLES[model]).at(first, 1))
    refuse_other_headers(draft, model)
    context = with_alphabet(draft, context)
    note_no_rules(draft, model)
    if model in ("dfa", "nfa"):
        return read_automaton(draft, model, context)
    value = _READERS[model](draft, context)
    return Parsed(model, value, tuple(draft.notes))


def machine_models(text: str, context: Context) -> tuple[ModelName, ...]:
    """The models that the text is shaped like, likeliest first; none if it is no machine. Never raises."""
    if is_composite(text):
        return ("tm",)
    symbols = (*(context.alphabet or ()), *context.symbols)
    try:
        found = lines(untabulate(text, symbols), symbols)
        if len(found) > 2 * _ENOUGH_LINES:
            found = found[:_ENOUGH_LINES] + found[-_ENOUGH_LINES:]
        return models_of(scan(found, symbols), context)
    except NotationError:
        return ()
