"""Reads a set: one expression, or named sets of which the last is the language."""

import re
from functools import partial

from grader.messages import Message
from grader.notation.parsed import Context, Parsed
from grader.notation.sets.builders import SetReader
from grader.notation.sets.names import Names, plain
from grader.notation.sets.postfixes import Place
from grader.notation.sets.scanner import Mismatch
from grader.notation.sets.source import inferred, source_of, unsearchable
from grader.notation.sets.variables import check_names
from grader.theory.sets import syntax as s
from grader.theory.sets.language import SetLanguage
from grader.theory.sets.plan import TooIntricate, Unbounded, check_bounded
from grader.theory.sets.shapes import is_word

_NAME = r"([A-Z](?:_\s*+\{[^{}\n]{1,20}\}|_?[^\W_]{1,12})?'{0,3})(?:\(\w{1,3}\))?\s*+:?=(?![=>])"
_UNBRACED = re.compile(r"(?=[^|:,]*+[|:,].*[<>=≤≥≠∈])(?:\^\{|[^{])*+")
_LABEL = re.compile(rf"(?:(?:Let|Sea)\s++)?{_NAME}")
_NEXT_STATEMENT = re.compile(rf"[{{}}]|'[^'\s]{{1,200}}'|[\n;](?=\s*+{_LABEL.pattern})")


def read_set(text: str, context: Context) -> Parsed:
    source = source_of(text, context)
    reader = SetReader(
        source.passage, Names(source.passage.text, source.alphabet, context.symbols), context.conventions.plus
    )
    try:
        for end in _statement_ends(reader.text):
            expression = _statement(reader, end)
    except Mismatch:
        if _UNBRACED.fullmatch(reader.passage.text):
            raise reader.error(Message.of("bad-set.braces"), 0) from None
        raise reader.failure() from None
    check_names(reader, expression)
    try:
        check_bounded(expression)
    except (Unbounded, TooIntricate) as fault:
        raise unsearchable(reader, fault, 0) from None
    reader.raise_doubt()
    if any(
        isinstance(node, s.Relation) and node.kind == "!=" and isinstance(node.word, s.At) for node in expression.walk()
    ):
        reader.note(Message.of("assumed.set-position"), max(reader.text.find("["), 0))
    alphabet = inferred([expression], context) if source.alphabet is None else source.alphabet
    return Parsed("set", SetLanguage(expression, alphabet), (*source.notes, *reader.notes))


def _statement_ends(text: str) -> list[int]:
    ends, level = [], 0
    for found in _NEXT_STATEMENT.finditer(text):
        level += (found[0] == "{") - (found[0] == "}")
        if level == 0 and found[0] in "\n;":
            ends.append(found.start())
    return [*ends, len(text)]


def _statement(reader: SetReader, end: int) -> s.Expression:
    reader.text = reader.passage.text[:end]
    reader.names.scope = {}
    label = _LABEL.match(reader.text, reader.skip())
    if label and not (label[1] in reader.names.symbols and "=" in reader.names.symbols):
        reader.at = label.end()
    start = reader.skip()
    expression = reader.language(Place(alternatives=True))
    reader.attempt(partial(reader.expect, "."))
    if reader.skip() < end:
        raise reader.wants("set-end")
    if expression.free:
        if not is_word(expression):
            raise reader.error(Message.of("bad-set.braces"), start)
        reader.names.scope = {}
        expression = reader.builder(expression, s.TRUE, start)
    if label:
        reader.names.sets[plain(label[1])] = expression
    reader.at = end + 1
    return reader.shallow(expression)
