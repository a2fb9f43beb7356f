"""Reads numbers: arithmetic, lengths and counts."""

import re
from abc import ABC, abstractmethod

from grader.messages import Message
from grader.notation import limits
from grader.notation.sets import phrases
from grader.notation.sets.scanner import Scanner
from grader.theory.sets import syntax as s

DIGITS = re.compile(r"[0-9]+")
MINUS = re.compile(rf"{phrases.MINUS}(?!{phrases.MINUS}*+>)")

_SUMS = {"+": re.compile(r"\+"), "-": MINUS, "∸": re.compile("∸")}
_PRODUCTS = {"*": re.compile("[*∗·⋅×]"), "/": re.compile("/(?![=∈])"), "div": phrases.DIV}
_BRACKETS = {"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉"}
_ROUNDINGS = {"⌊": "floor", "⌈": "ceil"}
_BARE_POWER = re.compile(r"\^(\w+)$")
_FACTORIAL = re.compile(r"!(?!=)")
_NEEDLE = r"""(?:'[^'\n]{1,200}'|"[^"\n]{1,200}"|[^\s(){}|,=<>]){1,40}?|[()]"""
_INDEX = rf"_\s*+\{{(?P<braced>(?:'[^'\n]+'|[^{{}}]){{1,200}})\}}|_?\s*+(?P<bare>{_NEEDLE})"
_COUNT = re.compile(rf"(?:#|[Nn](?=[\w]))(?:{_INDEX})\s*+(?=\()")
_COUNT_OF = re.compile(r"#\(\s*+(?P<bare>[^\s,()]{1,40})\s*+,")
_AFTER_BARS = re.compile(
    rf"_\s*+\{{(?P<braced>(?:'[^'\n]+'|[^{{}}]){{1,200}})\}}|_\s*+(?P<bare>'[^'\n]+'|\w+|\S)|(?P<low>{phrases.SUBSCRIPTS})"
)


class TermReader(Scanner, ABC):
    words_as_numbers = True
    """Whether a letter such as x, not yet met, may be a number here."""

    last_bracketed: s.Term | None = None

    @abstractmethod
    def argument(self, closing: str) -> s.Expression:
        """Reads a word that ends before the `closing` sign."""

    def term(self, *, mod: bool = True) -> s.Term:
        start = self.skip()
        negative = self.take(MINUS)
        first = total = self._product(mod)
        if negative:
            if self.is_bare_mod(first):
                self.doubt(Message.of("ambiguous.set-negative-mod", text=self.since(start)), start)
            total = s.operation("-", s.Number(0), first)
        while operator := self.which(_SUMS):
            before = self.since(start)
            middle = self.skip()
            part = self._product(mod)
            if self.is_bare_mod(part) and not (isinstance(first, s.Operation) and first.operator == "mod"):
                whole = self.since(start)
                left, sign, right = re.split(r"(?i)(m[oó]d\w*|%)", whole + " mod", maxsplit=1)
                grouped = f"({left.strip()}) {sign}{right.removesuffix(' mod')}"
                raise self.ambiguous(start, grouped, f"{before} ({self.since(middle)})")
            total = self.shallow(s.operation(operator, total, part))
        return total

    def is_bare_mod(self, term: s.Term) -> bool:
        return isinstance(term, s.Operation) and term.operator == "mod" and term is not self.last_bracketed

    def _product(self, mod: bool) -> s.Term:
        start, total = self.skip(), self._juxtaposed()
        while operator := self.which(_PRODUCTS) or (mod and self.take(phrases.MOD) and "mod"):
            left, middle = self.since(start), self.skip()
            first = self.ahead(lambda: self.factor() and self.at) if operator in ("/", "div") else None
            total = self.shallow(s.operation(operator, total, self._juxtaposed()))
            if first and (rest := self.since(first)):
                divisor = self.text[middle:first]
                self.doubt_between(start, f"({left} {divisor}) * {rest}", f"{left} ({self.since(middle)})")
        return total

    def _juxtaposed(self) -> s.Term:
        """Reads a product with no sign: `2n`, `n(n+1)`, `2 #a(w)`. Only a numeral may be followed by a space."""
        start, total = self.skip(), self.factor()
        while True:
            last = self.text[: self.skip()].rstrip()
            apart = len(last) < self.at
            if apart and (
                not isinstance(total, s.Number) or self.sees(phrases.SPANISH_AND) or self.sees(phrases.SPANISH_OR)
            ):
                return total
            if self.sees(DIGITS) or self.sees("{") or (factor := self.attempt(self.factor)) is None:
                return total
            before, after = last[start:], self.since(len(last))
            if power := _BARE_POWER.search(before):
                self.doubt_between(start, f"{before[: power.start()]}^({power[1]}{after})", f"{before} * {after}")
            elif isinstance(total, s.NumberVar) and isinstance(factor, s.NumberVar) and after.startswith("("):
                raise self.mismatch(Message.of("bad-set.unknown-function", name=before))
            total = self.shallow(s.operation("*", total, factor))

    def factor(self) -> s.Term:
        with self.nested():
            base = self.primary()
            while self.text.startswith("!", self.at) and self.take(_FACTORIAL):
                base = self.shallow(s.operation("!", base))
            if raised := phrases.SUPERSCRIPTS.match(self.text, self.at):
                return s.operation("^", base, self.within(raised.end(), self.term))
            return s.operation("^", base, self.factor()) if self.take("^") else base

    def numeral(self, digits: str) -> s.Number:
        self.limit(len(digits), limits.MAX_SET_DIGITS, "set-digits")
        return s.Number(int(digits))

    def primary(self) -> s.Term:
        if digits := self.take(DIGITS):
            return self.numeral(digits)
        sign = self.text[self.at : self.at + 1]
        if sign in _BRACKETS:
            inner = self.bracketed()
            return s.operation(_ROUNDINGS[sign], inner) if sign in _ROUNDINGS else inner
        if self.take("|"):
            return self.attempt(self._measure) or s.operation("abs", self._up_to("|"))
        if self.take("\\frac"):
            return s.operation("/", self.bracketed(), self.bracketed())
        if sign in ("#", "N", "n") and (count := self.attempt(self._count)):
            return count
        if self.take(phrases.BIN) or self.take(phrases.LENGTH):
            kind = s.Binary if self.text.endswith("bin", 0, self.at) else s.Length
            self.expect("(")
            return kind(self._about(")"))
        if function := self.which(phrases.FUNCTIONS):
            self.expect("(")
            first = [self._up_to(",")] if function in ("max", "min") else []
            return s.operation(function, *first, self._up_to(")"))
        return self.number_variable(before_symbols=False)

    def bracketed(self) -> s.Term:
        start = self.skip()
        opening = self.text[start : start + 1]
        if opening not in _BRACKETS:
            raise self.wants("set-number")
        self.at += 1
        self.last_bracketed = self._up_to(_BRACKETS[opening])
        if opening == "[" and isinstance(self.last_bracketed, s.Operation) and self.last_bracketed.operator == "/":
            inside = self.text[start + 1 : self.at - 1]
            self.doubt_between(start, f"floor({inside})", f"({inside})")
        return self.last_bracketed

    def _up_to(self, closing: str) -> s.Term:
        term = self.term()
        self.expect(closing)
        return term

    def number_variable(self, *, before_symbols: bool) -> s.NumberVar:
        start, run = self.skip(), self.sees(phrases.LETTERS)
        known = all(letter in self.names.scope for letter in run)
        prose = not before_symbols and (self.sees(phrases.KEYWORD) or (len(run) > 2 and not known))
        name = None if prose or run[:1] in "εϵλΛΣℕℤ" else self.name(before_symbols=before_symbols)
        if name is not None and self.names.scope.get(name) is None and not self.words_as_numbers:
            name = None if self.names.is_wordlike(name) or name in self.names.symbols else name
        if name is None:
            self.at = start
            raise self.wants("set-number")
        self.declare(variable := s.NumberVar(name), start)
        return variable

    def _about(self, closing: str) -> s.Expression:
        start = self.skip()
        word = self.argument(closing)
        self.expect(closing)
        if not word.free:
            self.refuse_symbol(word, start)
            raise self.wants("set-variable")
        return word

    def refuse_symbol(self, word: s.Expression, at: int) -> None:
        """Raises an error if the word is a symbol of the alphabet, for a place where a variable should stand."""
        name = word.symbol if isinstance(word, s.Letter) else ""
        if name.isalpha() and name in self.names.symbols and name not in self.names.scope:
            raise self.error(Message.of("bad-set.symbol-as-variable", name=name), at)

    def _measure(self) -> s.Term:
        word = self._about("|")
        if index := _AFTER_BARS.match(self.text, self.at):
            return s.Count(self._needle(index), word)
        run = phrases.LETTERS.match(self.text, self.at) or DIGITS.match(self.text, self.at)
        if run and run[0] in self.names.symbols and run[0] not in self.names.scope:
            self.at = run.end()
            return s.Count(s.Letter(self.names.symbols[run[0]]), word)
        return s.Length(word)

    def _count(self) -> s.Term:
        found = _COUNT_OF.match(self.text, self.at) or _COUNT.match(self.text, self.at)
        if not found:
            raise self.wants("set-number")
        needle = self._needle(found)
        if found.re is _COUNT:
            self.expect("(")
        return s.Count(needle, self._about(")"))

    def _needle(self, found: re.Match[str]) -> s.Expression:
        self.at, end = found.span(found.lastgroup or 0)
        needle = self.within(end, lambda: self.argument(""))
        if needle == s.EMPTY_WORD:
            raise self.wants("set-word")
        self.at = found.end()
        return needle
