"""Header lines: `start: q0`, `F = {q1, q2}`, `tape: one-way`."""

import re
from difflib import get_close_matches
from functools import lru_cache
from itertools import pairwise

from grader.messages import Message
from grader.notation.conventions import CHOICES
from grader.notation.lexicon import ARROW, HEADERS, fold
from grader.notation.machines.draft import Draft, Header
from grader.notation.machines.spans import Span
from grader.notation.machines.syntax import COMMON_HEADERS, SYNTAX
from grader.notation.parsed import ModelName

_MORE_WORDS = {
    "start": "q0, q 0, q₀",
    "accept": "halt, halting, halt state, halting state, halting states, parada, estado de parada, q accept",
    "reject": "q reject",
    "states": "k",
    "alphabet": "input, inputs, entrada, entradas",
    "tapes": "tapes, cintas",
    "layout": "tape, cinta",
    "head": "head, cabezal, cabeza",
    "acceptance": "acceptance, accept by, criterio, criterio de aceptacion",
    "output": "output, salida",
    "outputs": "outputs, salidas, output alphabet, alfabeto de salida, ω",
    "marker": "end marker, marca de fin",
}
KINDS = {word: kind for word, kind in HEADERS.items() if kind != "variables"} | {
    word: kind for kind, words in _MORE_WORDS.items() for word in words.split(", ")
}

_SPELLINGS = {
    "two-way": "bidireccional, doble",
    "one-way": "unidireccional, semi infinite, semiinfinita",
    "first": "primero, inicio",
    "after": "despues, final",
    "state": "estado, final state, estado final",
    "halt": "halting, parada",
    "answer": "respuesta",
    "tape": "cinta",
    "from-head": "desde el cabezal",
    "exact": "exacta",
    "final": "final state, estado final",
    "empty": "empty stack, pila vacia",
    "final-and-empty": "both, ambos, estado final y pila vacia",
    "sequence": "secuencia",
    "last": "ultima",
}

_OPENING = r"[*]{0,2}+([^\W\d][\w\u0300-\u036f -]{0,30}+)[*]{0,2}+\s*+(?::=|:|=)(?:\*\*)?[\s,;]*+"
OPENING = re.compile(_OPENING)
_NEXT_OPENING = re.compile(rf"(?:[,;\t]|(?<=\S) )\s*+(?={_OPENING})")
_NO_COLON = re.compile(r'[\s|"]*+([^\W\d_]{4,12})"?[\s,;|]++')


@lru_cache(maxsize=256)
def kind_of(word: str) -> str | None:
    return KINDS.get(fold(word))


def read_headers(line: Span) -> list[Header] | None:
    """The headers of a line, if it starts with one: `s = q0, F = {q1}` has two."""
    first = OPENING.match(line.mask)
    if not first or not kind_of(first[1]) or ARROW.search(line.mask, first.end(1)):
        return None
    openings = [first]
    for gap in _NEXT_OPENING.finditer(line.mask, first.end()):
        found = OPENING.match(line.mask, gap.end())
        if found and found.start() >= openings[-1].end() and kind_of(found[1]):
            openings.append(found)
    ends = [a.end() + len(line.mask[a.end() : b.start()].rstrip(",; \t")) for a, b in pairwise(openings)]
    return [
        _header(line.cut(*found.span(1)), line.cut(found.end(), end))
        for found, end in zip(openings, [*ends, None], strict=True)
    ]


def header_without_colon(line: Span) -> Header | None:
    """Reads `start q0`, or two cells of a spreadsheet. A table's row may look the same, so the caller must choose."""
    found = _NO_COLON.match(line.text)
    if not found or kind_of(found[1]) not in ("start", "accept", "reject", "stack", "blank"):
        return None
    value = line.part(found.end(), len(line.text.rstrip(',;|" \t')))
    text = value.text.replace('"', " ")
    return _header(line.part(*found.span(1)), Span(text, text, value.line, value.column).cut())


def _header(word: Span, value: Span) -> Header:
    """The header of a word and its value. Some words open two kinds of header, and the value tells which."""
    kind = kind_of(word.text) or ""
    if kind == "layout" and ("," in value.mask or value.inside("{}")):
        kind = "tape"
    elif kind == "output" and ("," in value.mask or value.inside("{}")):
        kind = "outputs"
    elif word.text == "k" and value.text.isdigit():
        kind = "tapes"
    elif kind == "accept" and " " in value.text and _choice(value, "pda_accept"):
        kind = "acceptance"
    return Header(kind, word, value)


def nearest_header(word: str) -> str | None:
    return next(iter(get_close_matches(fold(word), [known for known in KINDS if len(known) > 3], 1, 0.75)), None)


def refuse_other_headers(draft: Draft, model: ModelName) -> None:
    for header in draft.headers:
        if header.kind not in COMMON_HEADERS and header.kind not in SYNTAX[model].headers:
            raise header.word.error(Message.of("bad-header.other-model", word=header.word.text, model=model))


def single(draft: Draft, kind: str) -> Span | None:
    """The value of a header that can have only one."""
    headers = [header for header in draft.headers if header.kind == kind]
    for header in headers[1:]:
        if header.value.text != headers[0].value.text:
            message = Message.of("bad-header.repeated", word=header.word.text, line=headers[0].word.line)
            raise header.word.error(message)
    return headers[0].value if headers else None


def _choice(value: Span, setting: str) -> str | None:
    typed = fold(value.text[:60])
    spelled = ((choice, (fold(choice), *_SPELLINGS.get(choice, choice).split(", "))) for choice in CHOICES[setting])
    return next((choice for choice, spellings in spelled if typed in spellings), None)


def convention(draft: Draft, kind: str, setting: str, preset: str) -> str:
    """What the text states for a setting, or else the preset. Where they differ, a note says which holds."""
    value = single(draft, kind)
    if value is None:
        return preset
    stated = _choice(value, setting)
    if stated is None:
        raise value.error(Message.of("bad-header.choice", value=value.shown, known=CHOICES[setting]))
    if stated == preset:
        return preset
    if setting in ("pda_accept", "moore_output"):
        draft.note(value.place(Message.of("convention-ignored", setting=setting, stated=stated, preset=preset)))
        return preset
    draft.note(value.place(Message.of("convention-stated", setting=setting, stated=stated, preset=preset)))
    return stated
