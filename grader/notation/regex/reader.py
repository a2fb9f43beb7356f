"""Reads a regular expression: finds it in the text, settles what its signs mean, and parses it."""

import re
from itertools import islice, pairwise

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.lexicon import Line, fold, header, lines
from grader.notation.parsed import Context, Parsed
from grader.notation.passage import MAX_TITLES, TITLE_WORDS, Passage, is_title, title_note, without_dollars
from grader.notation.paste_cleanup import with_differences
from grader.notation.questions import words_or_symbols
from grader.notation.regex.parser import Parser
from grader.notation.regex.signs import Signs
from grader.notation.regex.tokens import (
    BRACKETS,
    OPERAND_ENDS,
    OPERAND_STARTS,
    OPERATORS,
    Kind,
    Meaning,
    lexer,
    quoted_symbol,
)
from grader.notation.symbols import is_word
from grader.theory.words import Alphabet, Word

Tokens = list[re.Match[str]]

_LABEL = re.compile(r"\s*+([^\W\d_][\w{} ]{0,30}?(?:\(\w{1,3}\))?)\s*+(:=|=(?!>)|:(?!:))")
_NAME = re.compile(r"(?:[RrEeLα]|RE|ER)(?:_?\{?[0-9₀-₉]{1,2}\}?)?(?:\(\w+\))?")
_NUMBERED = re.compile(r"\s*+(?:[0-9]{1,2}[a-z]?[.)]|[a-z]\)|[-•*])\s")
_EXPRESSION = re.compile(r"[\w)][*∗⋆⁺]|\w ?[|+∪] ?\w[^{}]*$")
_PART = re.compile(r"\s*+(\([a-z0-9]\)|\[[a-z0-9]\])\s++[\w(\[{]")


def read_regex(text: str, context: Context) -> Parsed:
    alphabet = context.alphabet
    symbols = alphabet if alphabet is not None else tuple(symbol for symbol in context.symbols if len(symbol) > 1)
    text = with_differences(without_dollars(text, alphabet), symbols)
    passage, notes = _expression(lines(text, symbols), symbols)
    tokens, meanings = _scan(passage, alphabet, symbols, notes)
    if not tokens:
        raise NotationError(Message.of("empty-answer"))
    signs = Signs(passage, tokens, meanings)
    if "+" in passage.text:
        notes += signs.settle_plus(context.conventions.plus)
    if "{" in passage.text:
        signs.refuse_counts(alphabet)
    if "[" in passage.text:
        signs.refuse_classes()
    if ("[" in passage.text or "{" in passage.text) and "(" not in symbols:
        notes += islice(signs.idle_brackets(), 1)
    if len(passage.numbers) > 1:
        _refuse_two_expressions(passage, tokens, meanings)
    regex = Parser(passage, tokens, meanings, alphabet).regex()
    if found := _PART.match(passage.text):
        notes.append(passage.place(Message.of("assumed.part", label=found[1]), found.start(1)))
    if " " in passage.text:
        notes += signs.spaced_choices()
    if "_" in passage.text or "!" in passage.text:
        notes += islice(signs.empty_marks(), 1)
    if not OPERATORS.keys().isdisjoint(symbols):
        notes += islice(signs.symbols_or_operators(), 1)
    notes += words_or_symbols(passage.lines, symbols)
    return Parsed("regex", regex, tuple(notes))


def _expression(found: list[Line], symbols: Word) -> tuple[Passage, list[Message]]:
    """The lines without titles, a `Σ = …` above, a label such as `R =` or `1.`, and a sentence's full stop."""
    notes = []
    for _ in range(min(MAX_TITLES, len(found) - 1)):
        line = found[0]
        declares = (head := header(line.text)) and head.kind == "alphabet"
        if not declares and (_unlabelled(line, symbols) != line or not is_title(line.text, symbols)):
            break
        if not declares:
            notes.append(title_note(line, doubtful=_holds_an_expression(line.text)))
        found = found[1:]
    if (
        symbols
        and found
        and found[-1].text[-1] in ".;"
        and found[-1].text[-1] not in symbols
        and found[-1].text[-2:] != ".."
    ):
        found = [*found[:-1], Line(found[-1].number, found[-1].text[:-1])]
    return Passage.of([_unlabelled(found[0], symbols), *found[1:]] if found else []), notes


def _holds_an_expression(title: str) -> bool:
    """Whether a title may be the answer, or its first part. One that ends in a colon only announces it."""
    return _EXPRESSION.search(title) is not None and not title.endswith(":") and not title.lstrip().startswith("#")


def _unlabelled(line: Line, symbols: Word) -> Line:
    """The line without its label. A number stays if there is no alphabet, or if its sign is a symbol."""
    if symbols and (found := _NUMBERED.match(line.text)) and found[0][-2] not in symbols:
        is_concatenation = found[0][-2] == "." and "." in line.text[found.end() : -1]
        line = line if is_concatenation else _blanked(line, found.end())
    if not (found := _LABEL.match(line.text)):
        return line
    name, sign = found.groups()
    is_name = _NAME.fullmatch(name) or (not TITLE_WORDS.isdisjoint(fold(name).split()) and line.text[found.end() :])
    return _blanked(line, found.end()) if is_name and not (is_word(name, symbols) and sign in symbols) else line


def _blanked(line: Line, end: int) -> Line:
    return Line(line.number, " " * end + line.text[end:])


def _scan(
    passage: Passage, alphabet: Alphabet | None, symbols: Word, notes: list[Message]
) -> tuple[Tokens, list[Meaning]]:
    """The tokens and their meanings. An operator in the alphabet is a symbol, unless the author quotes it somewhere."""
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


def _refuse_two_expressions(passage: Passage, tokens: Tokens, meanings: list[Meaning]) -> None:
    """Refuses a line break that may part two expressions: one that is not next to an operator or inside brackets."""
    level = 0
    for (left, right), ((before, _), (kind, _)) in zip(pairwise(tokens), pairwise(meanings), strict=False):
        level += (before is Kind.OPEN) - (before is Kind.CLOSE)
        apart = not level and before in OPERAND_ENDS and kind in OPERAND_STARTS
        if apart and "\n" in passage.text[left.end() : right.start()]:
            raise passage.error(Message.of("ambiguous.lines"), right.start())
