"""Reads a regular expression: finds it in the text, settles what its signs mean, and parses it."""

import re
from collections.abc import Iterator
from itertools import pairwise

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.lexicon import EMPTY_MARKS, Line, excerpt, fold, header, lines
from grader.notation.passage import MAX_TITLES, TITLE_WORDS, Passage, is_title, without_dollars
from grader.notation.reading import Context, Reading
from grader.notation.regex.parser import Parser
from grader.notation.regex.tokens import BRACKETS, OPERATORS, Kind, Meaning, lexer, quoted_symbol
from grader.notation.residue import with_differences
from grader.notation.symbols import is_word
from grader.theory.regular import regex as rx
from grader.theory.words import Alphabet, Word

Tokens = list[re.Match[str]]

_LABEL = re.compile(r"\s*+(?:([^\W\d_][\w{} ]{0,30}?(?:\(\w{1,3}\))?)\s*+(:=|=(?!>)|:(?!:))|([0-9]{1,2})[.)](?=\s))")
_NAME = re.compile(r"(?:[RrEeLα]|RE|ER)(?:_?\{?[0-9₀-₉]{1,2}\}?)?(?:\(\w+\))?")
_QUANTIFIER = re.compile(r"\{\s*+([0-9]{1,9})\s*+(?:,\s*+([0-9]{0,9})\s*+)?\}")
_PART = re.compile(r"\s*+(\([a-z0-9]\))\s++[\w(]")
_CLASS = re.compile(r"\[([^\W_]{2,40})\]")

_OPERAND_STARTS = (Kind.ATOM, Kind.OPEN, Kind.UNKNOWN)
_OPERAND_ENDS = (Kind.ATOM, Kind.CLOSE, Kind.POSTFIX, Kind.POWER)


def read_regex(text: str, context: Context) -> Reading:
    alphabet = context.alphabet
    symbols = alphabet if alphabet is not None else tuple(symbol for symbol in context.symbols if len(symbol) > 1)
    text = with_differences(without_dollars(text, alphabet), symbols)
    passage, notes = _expression(lines(text, symbols), symbols)
    tokens, meanings = _scan(passage, alphabet, symbols, notes)
    if not tokens:
        raise NotationError(Message.of("empty-answer"))
    if "+" in passage.text:
        _settle_plus(passage, tokens, meanings, context.conventions.plus, notes)
    if "{" in passage.text:
        _refuse_quantifiers(passage, tokens, meanings, alphabet)
    if len(passage.numbers) > 1:
        _refuse_two_expressions(passage, tokens, meanings)
    regex = Parser(passage, tokens, meanings, alphabet).regex()
    if found := _PART.match(passage.text):
        notes.append(passage.place(Message.of("assumed.part", label=found[1]), found.start(1)))
    if any(sign in passage.text for sign in "[_!"):
        notes += {note.key: note for note in _doubts(passage, tokens, meanings)}.values()
    return Reading("regex", regex, tuple(notes))


def _expression(found: list[Line], symbols: Word) -> tuple[Passage, list[Message]]:
    """Without the titles and the `Σ = …` above it, and without a label such as `R =` or `1.`"""
    notes = []
    for _ in range(min(MAX_TITLES, len(found) - 1)):
        line = found[0]
        declares = (head := header(line.text)) and head.kind == "alphabet"
        if not declares and (_unlabelled(line, symbols) != line or not is_title(line.text, symbols)):
            break
        if not declares:
            notes.append(line.place(Message.of("assumed.title", title=excerpt(line.text))))
        found = found[1:]
    return Passage.of([_unlabelled(found[0], symbols), *found[1:]] if found else []), notes


def _unlabelled(line: Line, symbols: Word) -> Line:
    found = _LABEL.match(line.text)
    if not found:
        return line
    name, sign, number = found.groups()
    if number:
        is_label = not is_word(number, symbols) and bool(symbols)
    else:
        is_name = _NAME.fullmatch(name) or (not TITLE_WORDS.isdisjoint(fold(name).split()) and line.text[found.end() :])
        is_label = bool(is_name) and not (is_word(name, symbols) and sign in symbols)
    return Line(line.number, " " * found.end() + line.text[found.end() :]) if is_label else line


def _scan(
    passage: Passage, alphabet: Alphabet | None, symbols: Word, notes: list[Message]
) -> tuple[Tokens, list[Meaning]]:
    """An operator that is in the alphabet is a symbol, unless the author shows otherwise by quoting it somewhere."""
    scanner = lexer(alphabet, symbols)
    tokens = scanner.matches(passage.text)
    if not OPERATORS.keys().isdisjoint(symbols):
        both = OPERATORS.keys() & symbols
        quoted = {sign for token in tokens if (sign := quoted_symbol(token[0])) in both}
        quoted |= {sign for pair in BRACKETS.items() if not quoted.isdisjoint(pair) for sign in pair}
        if bare := next((token for token in tokens if token[0] in both & quoted), None):
            notes.append(passage.place(Message.of("assumed.operator", sign=bare[0]), bare.start()))
        if bare := next((token for token in tokens if token[0] in both - quoted), None):
            notes.append(passage.place(Message.of("assumed.symbol", sign=bare[0]), bare.start()))
        if quoted:
            scanner = lexer(alphabet, symbols, frozenset(quoted))
            tokens = scanner.matches(passage.text)
    if len(passage.text) > limits.MAX_NAME:
        longest = max((len(token[0]) - 2 for token in tokens if token[0][0] in "'\""), default=0)
        limits.check(longest, limits.MAX_NAME, "name-characters")
    known = scanner.meanings
    return tokens, [*[known.get(token[0]) or scanner.rare_meaning(token[0]) for token in tokens], (Kind.END, None)]


def _settle_plus(passage: Passage, tokens: Tokens, meanings: list[Meaning], plus: str, notes: list[Message]) -> None:
    pluses = [at for at, (kind, _) in enumerate(meanings) if kind is Kind.PLUS]
    if pluses and plus == "auto":
        has_union = any(kind is Kind.UNION for kind, _ in meanings)
        only_postfix = any(meanings[at + 1][0] not in _OPERAND_STARTS for at in pluses)
        plus = "closure" if has_union or only_postfix else "union"
        note = Message.of("assumed.plus-union") if plus == "union" else Message.of("assumed.plus-closure")
        notes.append(passage.place(note, tokens[pluses[0]].start()))
    for at in pluses:
        meanings[at] = (Kind.UNION, None) if plus == "union" else (Kind.POSTFIX, rx.Plus)


def _refuse_quantifiers(passage: Passage, tokens: Tokens, meanings: list[Meaning], alphabet: Alphabet | None) -> None:
    """A programmer's `a{3}` is a power, and a textbook's `1{0,1}` has a set. It is a set only as the textbook's."""
    for token, (before, (kind, _)) in zip(tokens[1:], pairwise(meanings), strict=False):
        found = kind is Kind.OPEN and before[0] in _OPERAND_ENDS and _QUANTIFIER.match(passage.text, token.start())
        if found:
            symbols = ("0", "1") if alphabet is None else alphabet
            is_set = all(is_word(number, symbols) for number in found.groups() if number is not None)
            if not is_set:
                message = Message.of("bad-regex.quantifier", braces=excerpt(found[0]), least=found[1])
                raise passage.error(message, token.start())


def _refuse_two_expressions(passage: Passage, tokens: Tokens, meanings: list[Meaning]) -> None:
    """An expression may be broken next to an operator or inside brackets. Elsewhere it may be two expressions."""
    level = 0
    for (left, right), ((before, _), (kind, _)) in zip(pairwise(tokens), pairwise(meanings), strict=False):
        level += (before is Kind.OPEN) - (before is Kind.CLOSE)
        apart = not level and before in _OPERAND_ENDS and kind in _OPERAND_STARTS
        if apart and "\n" in passage.text[left.end() : right.start()]:
            raise passage.error(Message.of("ambiguous.lines"), right.start())


def _doubts(passage: Passage, tokens: Tokens, meanings: list[Meaning]) -> Iterator[Message]:
    """A note on the first of each sign that a programmer would read otherwise."""
    pending = {"[", *EMPTY_MARKS}
    for at, (token, (kind, value)) in enumerate(zip(tokens, meanings, strict=False)):
        if token[0] not in pending:
            continue
        if kind is Kind.OPEN and (found := _CLASS.match(passage.text, token.start())):
            note = Message.of("assumed.brackets", word=found[1])
        elif value == rx.Epsilon() and meanings[at + 1][0] in _OPERAND_STARTS:
            note = Message.of("assumed.empty-word", sign=token[0])
        else:
            continue
        pending.remove(token[0])
        yield passage.place(note, token.start())
