"""Reads what follows a node's name: `actions ; condition -> node ; …`."""

import re
from collections.abc import Collection, Iterator
from typing import Literal

from grader.messages import Message
from grader.notation import limits
from grader.notation.composite.syntax import Action, Arrow, Clause, Token
from grader.notation.lexicon import ARROW, FROM_SUPERSCRIPT, QUOTED, Line, excerpt, fold, unquote

_MOVES: dict[str, Literal["L", "R"]] = {**dict.fromkeys("L◁◀⊲←", "L"), **dict.fromkeys("R▷▶⊳", "R")}
SIGMA = "σ"
_GREEK = (SIGMA, "τ", "ρ", "α", "β", "γ")

_NOT = ("not", "no", "¬", "≠", "!=", "!", "except", "salvo")
_AND = ("and", "y", "&", "&&", "∧")
_OR = ("or", "o", "∨", "|", ",")
_ANY = ("any", "cualquiera", "always", "siempre", "*", "Σ", "Γ")

_QUOTED = rf"(?<![\w'])(?:{QUOTED.pattern})|(?<=_)(?:{QUOTED.pattern})"
_SEMICOLON = re.compile(f"{_QUOTED}|(;)")
_ARROW = re.compile(f"{_QUOTED}|({ARROW.pattern})")
_WORD = re.compile(rf"(?:{_QUOTED}|_\{{(?:{_QUOTED}|[^{{}}]){{0,400}}+\}}|\S)++")
_TAPE = r"@(?P<at>[0-9]{1,9})|\^\{?\((?P<up>[0-9]{1,9})\)\}?|⁽(?P<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,9})⁾"
_ACTION_TAPE = re.compile(rf"(?<=.)(?:{_TAPE})(?=$|_|\^)")
_POWER = re.compile(r"(?<=.)(?:\^([0-9]{1,12})|\^\{([0-9]{1,12})\}|([⁰¹²³⁴⁵⁶⁷⁸⁹]{1,12}))$")
_CLAUSE_TAPE = re.compile(_TAPE)
_CONDITION = re.compile(
    rf"{_QUOTED}|@[0-9]+|\^\{{?\([0-9]+\)\}}?|⁽[^⁾\s]{{1,9}}⁾|:=|!=|&&|\\?\w(?:[^\W⁰¹²³⁴⁵⁶⁷⁸⁹]|')*|\S"
)


def read_body(line: Line, start: int, symbols: Collection[str]) -> tuple[list[Action], list[Arrow]]:
    limits.check(len(line.text), limits.MAX_COMPOSITE_PARTS, "node-characters", line.number)
    ends = [found.start() for found in _SEMICOLON.finditer(line.text, start) if found[1]] + [len(line.text)]
    actions, arrows = [], []
    for begin, end in zip([start, *(end + 1 for end in ends)], ends, strict=False):
        arrow = next((found for found in _ARROW.finditer(line.text, begin, end) if found[1]), None)
        if begin == start:
            if arrow:
                raise line.error(Message.of("composite-arrow.semicolon"), arrow.start())
            actions = [_action(line, found, symbols) for found in _WORD.finditer(line.text, begin, end)]
        elif arrow:
            clauses = tuple(_clauses(_tokens(line, begin, arrow.start()), symbols))
            arrows.append(Arrow(clauses, _target(line, arrow, end)))
        elif line.text[begin:end].strip():
            raise line.error(Message.of("composite-arrow.missing", text=excerpt(line.text[begin:end].strip())), begin)
    return actions, arrows


def _token(text: str, line: Line, index: int) -> Token:
    limits.check(len(text), limits.MAX_NAME, "name-characters", line.number, index + 1)
    quoted = unquote(text)
    return Token(quoted or (SIGMA if text in ("sigma", "\\sigma") else text), quoted is not None, line, index)


def _tokens(line: Line, begin: int, end: int) -> list[Token]:
    return [_token(found[0], line, found.start()) for found in _CONDITION.finditer(line.text, begin, end)]


def _target(line: Line, arrow: re.Match[str], end: int) -> Token:
    words = line.text[arrow.end() : end].split()
    if len(words) != 1:
        raise line.error(Message.of("composite-arrow.target"), arrow.start())
    return _token(words[0], line, line.text.index(words[0], arrow.end()))


def _tape(found: re.Match[str], token: Token) -> int:
    number = int((found["at"] or found["up"] or found["raised"]).translate(FROM_SUPERSCRIPT))
    if not number:
        raise token.error(Message.of("composite-tape.zero"))
    limits.check(number, limits.MAX_TAPES, "tapes", token.line.number, token.start + 1)
    return number - 1


def _action(line: Line, found: re.Match[str], symbols: Collection[str]) -> Action:
    """Reads one action. `R@2_#` and `R_#@2` are the same, so the tape's mark is blanked and the columns stay."""
    text, index = found[0], found.start()
    whole = _token(text, line, index)
    if whole.quoted or (text in symbols and text not in _MOVES):
        return Action(whole, None)
    if _CLAUSE_TAPE.fullmatch(text):
        raise whole.error(Message.of("composite-tape.loose", tape=text))
    tape, times = None, 1
    for _ in range(2):
        if tape is None and (mark := _ACTION_TAPE.search(text)):
            tape = _tape(mark, whole)
            text = (text[: mark.start()] + " " * len(mark[0]) + text[mark.end() :]).rstrip()
        elif times == 1 and (power := _POWER.search(text)):
            times = int((power[1] or power[2] or power[3]).translate(FROM_SUPERSCRIPT))
            limits.check(times, limits.MAX_STATES, "states", line.number, index + 1)
            text = text[: power.start()].rstrip()
    token = _token(text, line, index)
    rest = text[1:].lstrip()
    if text[0] not in _MOVES or not (rest == "" or rest.startswith("_")):
        return Action(token, tape, times=times)
    if not rest:
        return Action(token, tape, _MOVES[text[0]], times=times)
    items = _tokens(line, index + len(text) - len(rest) + 1, index + len(text))
    if not items:
        raise token.error(Message.of("composite-scan", action=excerpt(found[0])))
    return Action(token, tape, _MOVES[text[0]], _clause(items, symbols), times)


def _clauses(tokens: list[Token], symbols: Collection[str]) -> Iterator[Clause]:
    """The clauses of a condition. `y` joins two of them only between two things; elsewhere it is a symbol."""
    start = 0
    for index, token in enumerate(tokens):
        joins = not token.quoted and fold(token.text) in _AND and start < index < len(tokens) - 1
        if joins and not tokens[index - 1].among(",", "{", ":=", *_NOT) and not tokens[index + 1].among(",", "}"):
            yield _clause(tokens[start:index], symbols)
            start = index + 1
    if tokens:
        yield _clause(tokens[start:], symbols)


def _clause(tokens: list[Token], symbols: Collection[str]) -> Clause:
    def keyword(token: Token, words: Collection[str]) -> bool:
        spelled = token.text in words or (len(token.text) > 1 and token.text.lower() in words)
        return spelled and not token.quoted and token.text not in symbols

    first = tokens[0]
    marks = [(mark, token) for token in tokens if not token.quoted and (mark := _CLAUSE_TAPE.fullmatch(token.text))]
    tapes = {_tape(mark, token) for mark, token in marks}
    if len(tapes) > 1:
        raise marks[-1][1].error(Message.of("composite-tape.several"))
    tape = tapes.pop() if tapes else None
    rest = [token for token in tokens if token.quoted or not _CLAUSE_TAPE.fullmatch(token.text)]
    binds = None
    if len(rest) > 1 and not rest[0].quoted:
        if rest[1].among(":=", "∈") or (rest[1].among("=") and rest[0].among(*_GREEK)):
            binds, rest = rest[0].text, rest[2:]
        elif rest[1].among("≠", "!=") and rest[0].among(*_GREEK):
            binds, rest = rest[0].text, rest[1:]
    if (binds and not rest) or (len(rest) == 1 and keyword(rest[0], _ANY)):
        return Clause((), True, tape, binds)
    rest = _unbraced(rest)
    negated = len(rest) > 1 and keyword(rest[0], _NOT) and not rest[1].among(",")
    rest = _unbraced(rest[negated:])
    if len(rest) % 2 == 0 or not all(joint.among(*_OR) for joint in rest[1::2]):
        raise first.error(Message.of("composite-condition", text=excerpt(" ".join(token.text for token in tokens))))
    return Clause(tuple(rest[::2]), negated, tape, binds)


def _unbraced(tokens: list[Token]) -> list[Token]:
    return tokens[1:-1] if len(tokens) > 2 and tokens[0].among("{") and tokens[-1].among("}") else tokens
