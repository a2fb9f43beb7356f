"""Splits the rules of a grammar into tokens.

Written by hand: what is one token depends on the alphabet and on the heads of the very rules being read, which a
parser generator's lexer cannot follow.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from grader.notation import limits
from grader.notation.grammar.names import ANGLED, SQUARED, SUBSCRIPT, UNDERSCORED, key_of, name_of
from grader.notation.lexicon import ARROW, EMPTY_SETS, QUOTED
from grader.notation.symbols import POWER, SUPERSCRIPT, empty_words, is_word, spelled, spellings
from grader.theory.words import Symbol, Word


class Kind(Enum):
    TERMINAL = auto()
    VARIABLE = auto()
    EMPTY_WORD = auto()
    EMPTY_SET = auto()
    POWER = auto()
    BAR = auto()
    ARROW = auto()
    NEWLINE = auto()
    OTHER = auto()
    """One character that is none of the above, or something in quotes that is not one symbol."""


class Token(NamedTuple):
    kind: Kind
    value: str
    """The symbol, the variable's name, or else the text."""
    start: int
    end: int


_SPACE = re.compile(r"[^\S\n]*+")
_ANGLED, _SQUARED = re.compile(ANGLED), re.compile(SQUARED)
_POWER = re.compile(f"{POWER}|{SUPERSCRIPT}")
_PASTED = {"∗": "*", "⋆": "*", "−": "-", "–": "-"}
"""What a PDF makes of these terminals."""


Spellings = dict[str, tuple[Kind, str]]


@lru_cache(maxsize=256)
def _spellings(symbols: Word) -> tuple[Spellings, Spellings]:
    """The spellings of signs, which give way to a variable's, and those of terminals, which give way to nothing."""
    signs = {"|": (Kind.BAR, "|"), "\\|": (Kind.BAR, "|")}
    signs |= {text: (Kind.EMPTY_WORD, text) for text in (*empty_words(symbols), '""', "''")}
    signs |= {text: (Kind.EMPTY_SET, text) for text in EMPTY_SETS if text[0] not in symbols}
    pasted = {odd: sign for odd, sign in _PASTED.items() if sign in symbols}
    return signs, {text: (Kind.TERMINAL, symbol) for text, symbol in (pasted | spelled(symbols)).items()}


class Scanner:
    """Takes the longest known spelling at each place. A capital letter that is none is a variable with no rule."""

    def __init__(
        self,
        symbols: Word,
        closed: bool,
        heads: Iterable[str] = (),
        apart: Collection[str] = (),
        numbered: bool = False,
    ) -> None:
        """`closed`: there are no terminals but `symbols`. `heads`: variables as they are spelled. `apart`: spellings
        that are no variable. `numbered`: a digit that is no symbol belongs to the name of the variable before it."""
        self.symbols = symbols
        self.closed = closed
        self.names: dict[str, str] = {}
        signs, terminals = _spellings(symbols)
        self.known = dict(signs)
        self.squared = False
        for head in heads:
            name = self._name(head)
            forms = spellings(name) if head[0].isalpha() else []
            self.known |= {text: (Kind.VARIABLE, name) for text in (head, *forms) if text not in apart}
            self.squared |= head[0] == "[" and len(head) > 1
        self.known |= terminals
        lengths: dict[str, set[int]] = {}
        for text in self.known:
            lengths.setdefault(text[0], set()).add(len(text))
        self.lengths = {first: sorted(sizes, reverse=True) for first, sizes in lengths.items()}
        digits = "".join(digit for digit in "0123456789" if self._is_free(digit)) if numbered else ""
        marks = [SUBSCRIPT, *[UNDERSCORED] * ("_" not in symbols), *[f"[{digits}][0-9]{{0,20}}"] * bool(digits)]
        self.subscript = re.compile(f"(?:{'|'.join(marks)}){{1,4}}")

    def tokens(self, text: str) -> Iterator[Token]:
        """The tokens of a text. A line's first arrow is always one; a later one may be symbols, such as `-` and `>`."""
        at, has_arrow = 0, False
        for count in range(limits.MAX_GRAMMAR_TOKENS + 1):
            if text[at : at + 1].isspace() and (space := _SPACE.match(text, at)):
                at = space.end()
            if at >= len(text):
                return
            limits.check(count + 1, limits.MAX_GRAMMAR_TOKENS, "tokens")
            token = self._token(text, at, has_arrow)
            has_arrow = token.kind is Kind.ARROW or (has_arrow and token.kind is not Kind.NEWLINE)
            at = token.end
            yield token

    def _token(self, text: str, at: int, has_arrow: bool) -> Token:
        first = text[at]
        if not first.isalnum():
            if first == "\n":
                return Token(Kind.NEWLINE, first, at, at + 1)
            if (found := ARROW.match(text, at)) and not (has_arrow and is_word(found[0], self.symbols)):
                return Token(Kind.ARROW, found[0], at, found.end())
            if first in "<⟨[" and (token := self._bracketed(text, at)):
                return token
        for length in self.lengths.get(first, ()):
            if (meaning := self.known.get(text[at : at + length])) and at + length <= len(text):
                kind, value = meaning
                if kind is Kind.VARIABLE and first.isalpha():
                    return self._variable(text, at, at + length, value)
                if self.closed or kind is not Kind.EMPTY_WORD or length == 1 or _is_whole(text, at, at + length):
                    return Token(kind, value, at, at + length)
        if first.isupper():
            return self._variable(text, at, at + 1, first)
        if found := _POWER.match(text, at):
            return Token(Kind.POWER, found[0], at, found.end())
        if found := QUOTED.match(text, at):
            symbol = found[0][1:-1]
            limits.check(len(symbol), limits.MAX_NAME, "name-characters")
            if symbol in self.symbols or not self.closed:
                return Token(Kind.TERMINAL, symbol, at, found.end())
            if " " not in symbol:
                return Token(Kind.OTHER, symbol, at, found.end())
        return Token(Kind.OTHER, first, at, at + 1)

    def _bracketed(self, text: str, at: int) -> Token | None:
        """Reads a name in brackets. A bracket that is a symbol, or is square and opens no head, needs a known name."""
        found = _ANGLED.match(text, at) or _SQUARED.match(text, at)
        if not found:
            return None
        is_free = self._is_free(text[at]) and (text[at] != "[" or self.squared)
        is_head = key_of(name_of(found[0])) in self.names and (found[0] in self.known or text[at] == "⟨")
        return Token(Kind.VARIABLE, self._name(found[0]), at, found.end()) if is_free or is_head else None

    def _variable(self, text: str, start: int, end: int, name: str) -> Token:
        """A variable's token, with the subscripts and primes that follow it."""
        known = end
        for _ in range(2):
            if found := self.subscript.match(text, end):
                end = found.end()
            while text.startswith("'", end) and end - start < 40 and not self._opens_symbol(text, end):
                end += 1
        return Token(Kind.VARIABLE, name if end == known else self._name(text[start:end]), start, end)

    def _opens_symbol(self, text: str, at: int) -> bool:
        """Whether an apostrophe after a variable is something else than a prime."""
        if "'" in self.symbols:
            return True
        symbol = found[0][1:-1] if (found := QUOTED.match(text, at, at + limits.MAX_NAME + 2)) else ""
        if self.closed:
            return symbol in self.symbols
        return bool(symbol) and not any(character.isupper() or character.isspace() for character in symbol)

    def _name(self, spelling: str) -> str:
        name = name_of(spelling)
        return self.names.setdefault(key_of(name), name)

    def _is_free(self, character: str) -> bool:
        return not any(symbol.startswith(character) for symbol in self.symbols)


def _is_whole(text: str, start: int, end: int) -> bool:
    return not text[start - 1 : start].isalpha() and not text[end : end + 1].isalpha()


def is_terminal(token: Token, closed: bool) -> bool:
    """Whether the token is a terminal. With no alphabet, any character that means nothing else is one."""
    return token.kind is Kind.TERMINAL or (token.kind is Kind.OTHER and not closed and _may_be_symbol(token.value))


def _may_be_symbol(character: Symbol) -> bool:
    return character.isprintable() and character not in "'\"\\"
