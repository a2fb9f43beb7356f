"""Splits a regular expression into tokens.

Written by hand, as is its parser: what a character means depends on the problem's alphabet, so a parser generator
would have to be built again for each problem, and reading is most of the time that grading a small regex takes.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from itertools import islice

from grader.notation import limits
from grader.notation.lexicon import ARROW, EMPTY_MARKS, EMPTY_SETS, QUOTED, STARS, any_of
from grader.notation.symbols import POWER, SUPERSCRIPT, empty_words, spelled
from grader.theory.regular import regex as rx
from grader.theory.words import Alphabet, Symbol, Word


class Kind(Enum):
    ATOM = auto()
    OPEN = auto()
    CLOSE = auto()
    UNION = auto()
    COMMA = auto()
    CONCAT = auto()
    POSTFIX = auto()
    POWER = auto()
    PLUS = auto()
    """A bare `+`, until the conventions say which it is."""
    UNKNOWN = auto()
    END = auto()


OPERAND_STARTS = (Kind.ATOM, Kind.OPEN, Kind.UNKNOWN)
OPERAND_ENDS = (Kind.ATOM, Kind.CLOSE, Kind.POSTFIX, Kind.POWER)

Postfix = type[rx.Star | rx.Plus | rx.Option]
Meaning = tuple[Kind, rx.Regex | Postfix | None]

BRACKETS = {"(": ")", "[": "]", "{": "}", "⟦": "⟧"}

_POSTFIX: dict[str, Postfix] = {**dict.fromkeys(STARS, rx.Star), "+": rx.Plus, "⁺": rx.Plus, "?": rx.Option}

OPERATORS: dict[str, Meaning] = {
    **{sign: (Kind.POSTFIX, operator) for sign, operator in _POSTFIX.items()},
    **dict.fromkeys(BRACKETS, (Kind.OPEN, None)),
    **dict.fromkeys(BRACKETS.values(), (Kind.CLOSE, None)),
    **dict.fromkeys("|∪", (Kind.UNION, None)),
    **dict.fromkeys("·∘⋅•∙◦○", (Kind.CONCAT, None)),
    "+": (Kind.PLUS, None),
    ",": (Kind.COMMA, None),
    "^": (Kind.UNKNOWN, None),
}

_SIGN = f"[{re.escape(''.join(_POSTFIX))}]"
_RAISED = rf"\^\s*+(?:{_SIGN}|\{{\s*+{_SIGN}\s*+\}})"
_NEVER_LETTERS = re.compile(rf"""[.'"\\ⁿᵐᵏⁱʲᴿ]|{ARROW.pattern}""")


@dataclass(frozen=True)
class Lexer:
    pattern: re.Pattern[str]
    meanings: dict[str, Meaning]
    alphabet: Alphabet | None

    def matches(self, text: str) -> list[re.Match[str]]:
        found = list(islice(self.pattern.finditer(text), limits.MAX_REGEX_TOKENS + 1))
        limits.check(len(found), limits.MAX_REGEX_TOKENS, "tokens")
        return found

    def rare_meaning(self, token: str) -> Meaning:
        """The meaning of a token not in `meanings`: a power, a quoted symbol, or any symbol if none is known."""
        if token[0] == "^" and len(token) > 1:
            operator = _POSTFIX.get(token[1:].strip("{} \t\n"))
            return (Kind.POSTFIX, operator) if operator else (Kind.POWER, None)
        if token[0] in "⁰¹²³⁴⁵⁶⁷⁸⁹":
            return Kind.POWER, None
        if symbol := quoted_symbol(token):
            if self.alphabet is None or symbol in self.alphabet:
                return Kind.ATOM, rx.Letter(symbol)
            # Markdown puts a backslash before a star or a bar.
            return OPERATORS[symbol] if token[0] == "\\" and symbol in "*|" else (Kind.UNKNOWN, None)
        if self.alphabet is None and token.isprintable() and not _NEVER_LETTERS.fullmatch(token):
            return Kind.ATOM, rx.Letter(token)
        return Kind.UNKNOWN, None


def quoted_symbol(token: str) -> Symbol | None:
    """The symbol in `'+'`, `"+"` or a programmer's `\\+`."""
    if len(token) == 2 and token[0] == "\\" and not token[1].isalnum():
        return token[1]
    return token[1:-1] if QUOTED.fullmatch(token) else None


@lru_cache(maxsize=256)
def lexer(alphabet: Alphabet | None, symbols: Word, operators: frozenset[str] = frozenset()) -> Lexer:
    """The lexer for an alphabet. Its symbols go before every other meaning, but for those among `operators`."""
    ends = [] if alphabet is not None else [word for word in empty_words(()) if len(word) > 1]
    meanings: dict[str, Meaning] = {
        **OPERATORS,
        **dict.fromkeys((*empty_words(symbols), *EMPTY_MARKS, '""', "''"), (Kind.ATOM, rx.Epsilon())),
        **dict.fromkeys((*EMPTY_SETS, "{ }"), (Kind.ATOM, rx.EmptySet())),
        "Σ": (Kind.ATOM, rx.AnySymbol()),
    }
    bare = [symbol for symbol in symbols if symbol not in operators]
    meanings = {text: meaning for text, meaning in meanings.items() if text[0] not in bare or text.isalpha()}
    meanings |= {text: (Kind.ATOM, rx.Letter(symbol)) for text, symbol in spelled(bare).items()}
    return Lexer(_pattern(meanings.keys() - ends, ends, bare), meanings, alphabet)


def _pattern(anywhere: Collection[str], whole_words: Collection[str], symbols: Collection[Symbol]) -> re.Pattern[str]:
    free = f"(?!{any_of(symbols)})"
    choices = (
        rf"{free}(?:{POWER}|{_RAISED}|{SUPERSCRIPT}|(?!''|\"\"){QUOTED.pattern}|\\[^\w\s]|\\\w+|{ARROW.pattern})",
        rf"(?<![^\W\d])(?:{any_of(whole_words)})(?![^\W\d])",
        any_of(text for text in anywhere if len(text) > 1),
        r"\S",
    )
    return re.compile("|".join(choices))
