"""A regular expression with only JFLAP's operators: `+`, `*`, brackets, and a `!` that is never concatenated."""

from collections.abc import Iterable
from typing import NamedTuple

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.jflap.export.characters import check_input
from grader.notation.jflap.expressions import OPERATORS
from grader.theory.regular import regex as rx
from grader.theory.words import Alphabet, Symbol

_UNION, _CONCAT, _STAR, _ATOM = range(4)


class _Text(NamedTuple):
    text: str
    binding: int

    def within(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


_EMPTY_WORD = _Text("!", _ATOM)


def expression(regex: rx.Regex, alphabet: Alphabet | None) -> str:
    """The regex in JFLAP's notation. That has no sign for ∅, so it is simplified away (None stands for it)."""

    def write(node: rx.Regex) -> _Text | None:
        match node:
            case rx.EmptySet():
                return None
            case rx.Epsilon():
                return _EMPTY_WORD
            case rx.Letter(symbol):
                letters.add(symbol)
                return _Text(symbol, _ATOM if len(symbol) == 1 else _CONCAT)
            case rx.AnySymbol():
                if alphabet is None:
                    raise NotationError(Message.of("cannot-export.needs-alphabet"))
                return _union(write(rx.Letter(symbol)) for symbol in alphabet)
            case rx.Union(parts):
                return _union(map(write, parts))
            case rx.Concat(parts):
                return _concat(list(map(write, parts)))
            case rx.Star(inner):
                return _star(write(inner))
            case rx.Plus(inner):
                return _concat([once := write(inner), _star(once)])
            case rx.Option(inner):
                return _union([write(inner), _EMPTY_WORD])
            case rx.Power(inner, times):
                return _concat([write(inner)] * times)

    letters: set[Symbol] = set()
    if (written := write(regex)) is None:
        raise NotationError(Message.of("cannot-export.empty-language"))
    check_input(letters, lambda symbol: any(sign in symbol for sign in (*OPERATORS, "[")))
    check_input(alphabet or ())
    return written.text


def _union(parts: Iterable[_Text | None]) -> _Text | None:
    return _joined(list(dict.fromkeys(filter(None, parts))), "+", _UNION)


def _concat(parts: list[_Text | None]) -> _Text | None:
    if None in parts:
        return None
    return _joined([part for part in parts if part and part != _EMPTY_WORD], "", _CONCAT) or _EMPTY_WORD


def _joined(parts: list[_Text], sign: str, binding: int) -> _Text | None:
    if len(parts) < 2:
        return parts[0] if parts else None
    limits.check(sum(len(part.text) for part in parts), limits.MAX_REGEX_OPERATORS, "letters")
    return _Text(sign.join(part.within(binding) for part in parts), binding)


def _star(inner: _Text | None) -> _Text:
    if inner is None or inner == _EMPTY_WORD:
        return _EMPTY_WORD
    return inner if inner.binding == _STAR else _Text(inner.within(_ATOM) + "*", _STAR)
