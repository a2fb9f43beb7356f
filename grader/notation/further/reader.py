"""From the text of a further model to its value."""

from collections.abc import Callable

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.grammar.function_grammar import read_function_grammar
from grader.notation.lexicon import ARROW, fold, lines
from grader.notation.machines.draft import Draft, Header
from grader.notation.machines.enumerator import read_enumerator
from grader.notation.machines.fst import read_fst
from grader.notation.machines.headers import OPENING, refuse_other_headers
from grader.notation.machines.labels import with_alphabet
from grader.notation.machines.scan import scan, settle
from grader.notation.machines.sides import EXAMPLES, note_no_rules
from grader.notation.machines.spans import span_of
from grader.notation.machines.statements import without_labels
from grader.notation.machines.stores import read_queue, read_two_stack
from grader.notation.machines.two_way import read_two_way, with_plain_ends
from grader.notation.parsed import Context, ModelName, Parsed
from grader.theory.further.models import FurtherMachine
from grader.theory.regular.two_way import ENDS

_READERS: dict[ModelName, Callable[[Draft, Context], FurtherMachine]] = {
    "two-way": read_two_way,
    "fst": read_fst,
    "two-stack": read_two_stack,
    "queue": read_queue,
    "enumerator": read_enumerator,
}
_OWN_HEADERS: dict[ModelName, dict[str, str]] = {
    "two-stack": dict.fromkeys(("stacks", "pilas"), "stack"),
    "queue": dict.fromkeys(("queue", "cola"), "stack") | dict.fromkeys(("queue alphabet", "alfabeto de cola"), "tape"),
    "enumerator": dict.fromkeys(("print", "prints", "printing", "imprime", "imprimir", "impresion"), "print"),
}


def read_further(text: str, model: ModelName, context: Context) -> Parsed:
    """`text` is without its `model:` line. Raises NotationError."""
    if model == "function-grammar":
        return read_function_grammar(text, context)
    draft = _draft(text, model, context)
    if not (draft.rules or draft.headers or draft.rows or draft.outputs):
        first = draft.loose[0].line if draft.loose else 1
        raise NotationError(Message.of("bad-transition.none", model=model, example=EXAMPLES[model]).at(first, 1))
    refuse_other_headers(draft, model)
    note_no_rules(draft, model)
    value = _READERS[model](draft, with_alphabet(draft, context))
    return Parsed(model, value, tuple(draft.notes))


def _draft(text: str, model: ModelName, context: Context) -> Draft:
    symbols = (*(context.alphabet or ()), *context.symbols)
    found = without_labels(lines(text, symbols), symbols)
    if model == "two-way":
        found, symbols = [with_plain_ends(line, symbols) for line in found], (*symbols, *ENDS)
    own, others = [], []
    for line in found:
        span = span_of(line).cut()
        opening = OPENING.match(span.mask)
        if opening and (kind := _OWN_HEADERS.get(model, {}).get(fold(opening[1]))) and not ARROW.search(span.mask):
            own.append(Header(kind, span.cut(*opening.span(1)), span.cut(opening.end())))
        else:
            others.append(line)
    draft = scan(others, symbols)
    draft.headers += own
    settle(draft, symbols, model)
    return draft
