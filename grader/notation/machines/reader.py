"""The steps that the readers of all machines share: from a text to a `Draft`, which one module a model finishes."""

from collections.abc import Callable, Collection, Sequence

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import ARROW, Line, fold, lines
from grader.notation.machines.draft import Draft, Header
from grader.notation.machines.headers import OPENING, refuse_other_headers
from grader.notation.machines.labels import with_alphabet
from grader.notation.machines.scan import scan, settle
from grader.notation.machines.sides import note_no_rules
from grader.notation.machines.spans import span_of
from grader.notation.machines.statements import without_labels
from grader.notation.machines.syntax import SYNTAX
from grader.notation.parsed import Context, ModelName, Parsed, Value
from grader.notation.paste_cleanup import untabulate
from grader.theory.words import Symbol, Word

Respell = Callable[[Line, Collection[Symbol]], Line]


def read_machine(
    text: str,
    model: ModelName,
    context: Context,
    finish: Callable[[Draft, Context], Value | Parsed],
    *,
    respell: Respell | None = None,
    markers: Word = (),
) -> Parsed:
    """Reads a text as this model, or raises NotationError.

    `finish` gives the draft its meaning. A model whose rules read `markers` besides the input symbols may `respell`
    each line first, so that they are written in one way.
    """
    syntax, symbols = SYNTAX[model], context.known_symbols
    found: Sequence[Line] = lines(untabulate(text, symbols), symbols)
    own: list[Header] = []
    if respell:
        found = [respell(line, symbols) for line in without_labels(found, symbols)]
    if syntax.own_headers:
        own, found = _take_own_headers(without_labels(found, symbols), model)
    draft = scan(found, (*symbols, *markers))
    draft.headers += own
    settle(draft, (*symbols, *markers), model)
    if not (draft.rules or draft.headers or draft.rows or draft.outputs):
        first = draft.loose[0].line if draft.loose else 1
        raise NotationError(Message.of("bad-transition.none", model=model, example=syntax.example).at(first, 1))
    refuse_other_headers(draft, model)
    context = with_alphabet(draft, context)
    note_no_rules(draft, model)
    value = finish(draft, context)
    return value if isinstance(value, Parsed) else Parsed(model, value, tuple(draft.notes))


def _take_own_headers(found: Sequence[Line], model: ModelName) -> tuple[list[Header], list[Line]]:
    """The headers that only this model has, and the other lines."""
    own, others = [], []
    for line in found:
        span = span_of(line).cut()
        opening = OPENING.match(span.mask)
        if opening and (kind := SYNTAX[model].own_headers.get(fold(opening[1]))) and not ARROW.search(span.mask):
            own.append(Header(kind, span.cut(*opening.span(1)), span.cut(opening.end())))
        else:
            others.append(line)
    return own, others
