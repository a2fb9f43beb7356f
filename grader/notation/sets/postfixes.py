"""Reads what follows a word or a set: a power, a closure, a reversal or a position."""

import re
import unicodedata
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from grader.messages import Message
from grader.notation.lexicon import ARROW, STARS
from grader.notation.sets import phrases
from grader.notation.sets.scanner import T
from grader.notation.sets.terms import DIGITS, MINUS, TermReader
from grader.notation.symbols import exponent
from grader.theory.sets import syntax as s
from grader.theory.sets.linear import constant
from grader.theory.sets.shapes import is_word

_STAR = f"[{''.join(STARS)}]"
_RAISED_SIGN = re.compile(rf"(?:(\{{)\s*+)?({_STAR}|\+|Rev|rev|[RTIrcC](?![₀-₉_'])|{phrases.MINUS}1)(?(1)\s*+\}})")
_OPERAND = re.compile(r"""[\w({\['"∅]""")
_SUM_GOES_ON = re.compile(rf"(?:\+|{phrases.MINUS})(?:[0-9]++|[i-n])(?![\^*])")
_RAISED_TOWER = re.compile("([ⁿⁱᵃ-ᵛʲʰʳʷʸˡˢˣᶜᶠᶻ])([⁰¹²³⁴-⁹]+)")


@dataclass(frozen=True)
class Place:
    """Where a word stands, which decides what ends it."""

    stops: str = ""
    """Signs that end it even if they are symbols."""
    sets: bool = True
    alternatives: bool = False
    """Whether `|` is union."""
    relation: str = ""
    """The relation whose right side it is. A condition may follow there, after `y` or `o`."""
    output: bool = False
    """Any letter that is no variable is a symbol."""
    spanish: bool = False
    """It follows a Spanish verb, so `y` or `o` may lead to a further word."""


class PostfixReader(TermReader):
    _pluses: tuple[tuple[str, int], ...] = ()
    """The signs met so far that bear on what `+` means, with their places.

    `other` is a union sign, or a `+` with nothing after it. A `+` between two operands is named for what it looks like:
    `union`, `closure` or `either`.
    """
    _plus_is_union = False

    @abstractmethod
    def connects(self, place: Place) -> bool:
        """Whether the `y` or `o` at hand joins two conditions."""

    def _postfix(self, base: s.Expression, place: Place, listed: bool) -> s.Expression | None:
        glued, at = not self.text[self.at - 1].isspace() and self.at == self.skip(), self.skip()
        if raised := phrases.SUPERSCRIPTS.match(self.text, at):
            if self._symbol_ahead(place):
                return None
            if tower := _RAISED_TOWER.search(raised[0]):
                letter, digits = (unicodedata.normalize("NFKC", part) for part in tower.groups())
                self.at = raised.end()
                raise self.ambiguous(at, f"^({letter}^{digits})", f"^({digits}{letter})")
            return self.within(
                raised.end(), lambda: self._raised_sign(base, listed) or self._power(base, self._as_numbers(self.term))
            )
        if self.take("^"):
            return self._raised_sign(base, listed) or self._power(base, self._exponent(at))
        sign = self.text[at : at + 1]
        if sign == "[" and glued and base.free and is_word(base) and not self._opens_a_word(place):
            return self._position(base)
        if self._symbol_ahead(place) and not (listed and glued and sign in (*STARS, "+")):
            return None
        if sign == "+":
            self.at += 1
            infix = self.sees(_OPERAND) and not self.sees(phrases.KEYWORD) and not self._at_connective(place)
            self.at = at
            if infix and self._plus_is_union:
                return None
            self._pluses += ((self._look_of_plus(place) if infix else "other", at),)
        elif sign not in (*STARS, "?"):
            return None
        self.at += 1
        return s.union((base, s.EMPTY_WORD)) if sign == "?" else s.Plus(base) if sign == "+" else s.Star(base)

    def _look_of_plus(self, place: Place) -> str:
        """What the `+` at hand looks like: a union in `a + b`, `(a+b)` and `a*+b`, and a closure in `a+ b`."""
        before, after = self.text[self.at - 1], self.text[self.at + 1]
        if before.isspace() or before in STARS:
            return "union"
        if after.isspace():
            return "closure"
        return "union" if place.stops in (")", "]", "⟧") and before not in "Σ}" else "either"

    def _opens_a_word(self, place: Place) -> bool:
        """Whether the `[` at hand is the symbol, since no position follows it."""
        following = self.text[self.at + 1 : self.at + 2]
        counts = following in self.names.scope and not isinstance(self.names.scope[following], s.WordVar)
        is_position = following not in self.names.symbols and (counts or following in tuple("0123456789-|("))
        return bool(self._symbol_ahead(place)) and not is_position

    def _at_connective(self, place: Place) -> bool:
        return bool(place.relation) and self.connects(place)

    def _raised_sign(self, base: s.Expression, listed: bool) -> s.Expression | None:
        """Reads a raised sign. `^r` reverses only a set or what holds a word variable; `^c` complements only a set."""
        found = _RAISED_SIGN.match(self.text, self.skip())
        if not found or found[2] in self.names.scope:
            return None
        sign = found[2]
        if sign in "cC" and not listed:
            return None
        if sign in ("r", "I", "T") and not listed and not any(isinstance(v, s.WordVar) for v in base.variables):
            return None
        self.at = found.end()
        self.raised_signs.add(sign)
        if sign in "cC":
            return s.Complement(base)
        return s.Star(base) if sign in STARS else s.Plus(base) if sign == "+" else s.Reverse(base)

    def _as_numbers(self, read: Callable[[], T], *, words_too: bool = True) -> T:
        """Calls `read`, with letters such as x taken for numbers or not. In an exponent or a position they are."""
        before, self.words_as_numbers = self.words_as_numbers, words_too
        try:
            return read()
        finally:
            self.words_as_numbers = before

    def _power(self, base: s.Expression, times: s.Term) -> s.Expression:
        if not times.free and (constant(times) or 0) < 0:
            raise self.error(Message.of("bad-set.negative-power"), self.at - 1)
        return s.Repeat(base, times)

    def _exponent(self, caret: int) -> s.Term:
        """Reads an exponent. Without brackets it is a numeral, a letter, or both as in `^2n`."""
        if self.sees("(") or self.sees("{"):
            return self._as_numbers(self.bracketed)
        if self.sees("|") or self.sees("#"):
            return self.primary()
        parts: list[s.Term] = []
        if digits := self.take(DIGITS):
            parts.append(self.numeral(digits))
            if isinstance(doubt := exponent(digits, self.names.alphabet or ()), Message):
                raise self.error(doubt, caret)
        letter = self.text[self.at : self.at + 1]
        is_number = isinstance(self.names.scope.get(letter), s.NumberVar) and letter not in self.names.symbols
        if not digits or is_number or (letter and letter in "ijklmnpq" and letter not in self.names.symbols):
            parts.append(self._as_numbers(partial(self.number_variable, before_symbols=True)))
        times = parts[0] if len(parts) == 1 else s.operation("*", *parts)
        if (
            self.text.startswith("!", self.at)
            and not self.text.startswith("!=", self.at)
            and "!" not in self.names.symbols
        ):
            self.at += 1
            times = s.operation("!", times)
        more = _SUM_GOES_ON.match(self.text, self.at)
        if more and times.free and more[0][0] not in self.names.symbols:
            written, self.at = self.since(caret + 1), more.end()
            raise self.ambiguous(caret, f"^({written}{more[0]})", f"^({written}) {more[0]}")
        return times

    def _position(self, base: s.Expression) -> s.Expression:
        start = self.at
        self.at += 1
        from_end = bool(self.take(MINUS))
        position = self._as_numbers(self.term)
        self.expect("]")
        if position == s.Number(0):
            raise self.error(Message.of("bad-set.position-zero"), start)
        if (
            from_end
            and isinstance(position, s.Operation)
            and position.operator in "+-"
            and position is not self.last_bracketed
        ):
            raise self.error(Message.of("bad-set.position-sum"), start)
        return s.At(base, position, from_end)

    def _symbol_ahead(self, place: Place) -> str:
        """The spelling of the symbol at hand. The signs that give a builder its shape are symbols only in quotes."""
        found = self.sees(self.names.output_symbol if place.output else self.names.symbol)
        if found == "|":
            return (
                found if re.match(rf"\^|{phrases.SUPERSCRIPTS.pattern}", self.text[self.at + 1 : self.at + 2]) else ""
            )
        stops = found in (",", "{", "}", *place.stops) or (found and found in "-−–=" and self.sees(ARROW))
        return "" if stops else found
