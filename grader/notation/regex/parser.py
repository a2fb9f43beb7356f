"""From the tokens of a regular expression to its tree.

Recursive descent, one call for each level of brackets. Sizes are counted on the way, so that a power is refused
before anything multiplies it out.
"""

import re
from collections.abc import Collection
from typing import cast

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.lexicon import excerpt
from grader.notation.passage import Passage
from grader.notation.regex.mistakes import misplaced
from grader.notation.regex.tokens import BRACKETS, Kind, Meaning, Postfix
from grader.notation.symbols import exponent
from grader.theory.regular import regex as rx
from grader.theory.words import Alphabet, Symbol

_ATOM, _OPEN, _CLOSE, _END = Kind.ATOM, Kind.OPEN, Kind.CLOSE, Kind.END
_UNION, _COMMA, _CONCAT, _POSTFIX, _POWER = Kind.UNION, Kind.COMMA, Kind.CONCAT, Kind.POSTFIX, Kind.POWER


class Parser:
    def __init__(
        self, passage: Passage, tokens: list[re.Match[str]], meanings: list[Meaning], alphabet: Alphabet | None
    ) -> None:
        """There is one more of `meanings` than of `tokens`: the end."""
        self.passage = passage
        self.tokens = tokens
        self.meanings = meanings
        self.alphabet = alphabet
        self.at = 0
        self.letters = 0
        self.operators = 0
        self.wildcard = max(1, len(alphabet or ()) // limits.SYMBOLS_IN_A_LETTER)
        self._used: Collection[Symbol] | None = alphabet

    def regex(self) -> rx.Regex:
        regex, _ = self._union(0, "")
        if self.meanings[self.at][0] is not _END:
            raise self._misplaced(self.at)
        return regex

    def _union(self, level: int, bracket: str) -> tuple[rx.Regex, int]:
        """Reads a union, and returns it with its depth. Stops before the first token that cannot continue it."""
        options = []
        deepest = 0
        while True:
            option, depth = self._concatenation(level)
            options.append(option)
            deepest = max(deepest, depth)
            kind = self.meanings[self.at][0]
            if kind is not _UNION and (kind is not _COMMA or bracket != "{"):
                break
            self.at += 1
        return (option, depth) if len(options) == 1 else (rx.Union(tuple(options)), self._deeper(deepest))

    def _concatenation(self, level: int) -> tuple[rx.Regex, int]:
        meanings = self.meanings
        factors = []
        deepest = 0
        while True:
            letters, operators = self.letters, self.operators
            kind, value = meanings[self.at]
            if kind is _ATOM:
                factor, depth = cast("rx.Regex", value), 0
                self.letters += self.wildcard if type(value) is rx.AnySymbol else 1
                if self.letters > limits.MAX_REGEX_LETTERS:
                    self._check(self.letters, limits.MAX_REGEX_LETTERS, "letters")
            elif kind is _OPEN:
                factor, depth = self._group(level + 1)
            else:
                raise self._misplaced(self.at)
            self.at += 1
            while (kind := meanings[self.at][0]) is _POSTFIX or kind is _POWER:
                factor, depth = self._raised(factor, letters, operators), self._deeper(depth)
                self.at += 1
            factors.append(factor)
            if depth > deepest:
                deepest = depth
            if kind is _CONCAT:
                self.at += 1
            elif kind is not _ATOM and kind is not _OPEN:
                return (factor, depth) if len(factors) == 1 else (rx.Concat(tuple(factors)), self._deeper(deepest))

    def _group(self, level: int) -> tuple[rx.Regex, int]:
        """Reads what stands in brackets, and stops at the closing one."""
        self._check(level, limits.MAX_DEPTH, "levels")
        opening = self.tokens[self.at]
        self.at += 1
        inner = self._union(level, opening[0])
        kind = self.meanings[self.at][0]
        if kind is _END:
            message = Message.of("bad-regex.unclosed", opening=opening[0], closing=BRACKETS[opening[0]])
            raise self.passage.error(message, opening.start())
        if kind is not _CLOSE:
            raise self._misplaced(self.at)
        if (closing := self.tokens[self.at])[0] != BRACKETS[opening[0]]:
            message = Message.of("bad-regex.mismatch", opening=opening[0], closing=closing[0])
            raise self.passage.error(message, closing.start())
        return inner

    def _raised(self, inner: rx.Regex, letters: int, operators: int) -> rx.Regex:
        """Applies the postfix operator at hand. The counts are those from before `inner`."""
        kind, operator = self.meanings[self.at]
        if kind is _POSTFIX:
            regex: rx.Regex = cast("Postfix", operator)(inner)
        else:
            regex = rx.Power(inner, times := self._exponent())
            self.letters += (self.letters - letters) * max(times - 1, 0)
            self.operators += (self.operators - operators) * max(times - 1, 0)
            self._check(self.letters, limits.MAX_REGEX_LETTERS, "letters")
        self.operators += 1
        self._check(self.operators, limits.MAX_REGEX_OPERATORS, "operators")
        return regex

    def _exponent(self) -> int:
        token = self.tokens[self.at]
        if self.meanings[self.at - 1][0] is _POWER:
            message = Message.of("ambiguous.tower", powers=excerpt(self.tokens[self.at - 1][0] + token[0]))
            raise self.passage.error(message, token.start())
        if self._used is None:
            self._used = {value.symbol for _, value in self.meanings if isinstance(value, rx.Letter)}
        times = exponent(token[0], self._used)
        if isinstance(times, Message):
            raise self.passage.error(times, token.start())
        return times

    def _deeper(self, depth: int) -> int:
        self._check(depth + 1, limits.MAX_DEPTH, "levels")
        return depth + 1

    def _check(self, count: int, most: int, what: str) -> None:
        if count > most:
            token = self.tokens[min(self.at, len(self.tokens) - 1)]
            raise self.passage.error(Message.of("too-large", most=most, what=what), token.start())

    def _misplaced(self, at: int) -> NotationError:
        message, token = misplaced(self.tokens, [kind for kind, _ in self.meanings], at, self.alphabet)
        return self.passage.error(message, token.start())
