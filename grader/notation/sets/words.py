"""Reads words and sets: symbols, variables, and the operations on languages."""

import re
from abc import abstractmethod
from dataclasses import replace
from functools import cached_property, partial

from grader.messages import Message
from grader.notation import limits
from grader.notation.lexicon import EMPTY_MARKS, EMPTY_SETS, QUOTED, any_of
from grader.notation.regex.tokens import BRACKETS
from grader.notation.sets import phrases
from grader.notation.sets.postfixes import Place, PostfixReader
from grader.notation.sets.terms import MINUS
from grader.notation.symbols import empty_words, unknown_symbol
from grader.notation.symbols import is_word as is_spelled
from grader.theory.sets import syntax as s
from grader.theory.sets.shapes import is_word

DOT = re.compile("[·∘⋅•∙◦○]")
_EMPTY_SET = re.compile(rf"\{{\s*+\}}|{any_of(EMPTY_SETS)}")
_SIGMA = re.compile(r"Σ|Sigma")
_DIFFERENCE = re.compile(rf"{MINUS.pattern}|\\(?![A-Za-z])|∖")
_COMPLEMENT_OF = re.compile(r"(?i)(?:the\s++)?complemento?\s++(?:of|de)\b")
_COUNTED = re.compile(r"\{([2-9])\}")
_CLASS = re.compile(r"\[([^\W_]{2,}|[^\W_]-[^\W_])\]")
_SET_START = re.compile(r"[{(A-ZΣ]")
_FALLEN = "ijkmnpR"
"""What a paste from a PDF leaves on the line: `anbn`, `wwR`."""
_ANYWHERE = "#$&@%"
"""The signs that are symbols even where no alphabet says so."""


def _meaning_of_plus(looks: set[str], convention: str) -> str | None:
    """`union` or `closure`. None where the signs' looks say nothing, or contradict each other or the convention."""
    if convention != "auto":
        return None if looks & ({"union", "closure"} - {convention}) else convention
    if "union" in looks:
        return "union" if looks <= {"union", "either"} else None
    return None if looks == {"either"} else "closure"


class WordReader(PostfixReader):
    @abstractmethod
    def braced(self) -> s.Expression:
        """A listed set or a builder."""

    def argument(self, closing: str) -> s.Expression:
        return self.word(Place(stops=closing, sets=False))

    def word(self, place: Place) -> s.Expression:
        start = self.skip()
        word = self._concatenation(replace(place, sets=False))
        if not is_word(word):
            raise self.mismatch(Message.of("bad-set.no-word", text=self.since(start)))
        return word

    def language(self, place: Place) -> s.Expression:
        """Reads `+` as closure, and then again as union if the conventions or the rest of the expression say so."""
        outer = self._pluses, self._plus_is_union
        start, scope, notes = self.skip(), dict(self.names.scope), len(self.notes)
        try:
            found = self._read_with(place, plus_is_union=False)
            if not (infix := [at for look, at in self._pluses if look != "other"]):
                return found
            meaning = _meaning_of_plus({look for look, _ in self._pluses}, self.plus)
            if meaning is None:
                self.doubt(Message.of("ambiguous.set-plus", text=self.since(start)), infix[0])
            elif meaning == "union":
                self.at, self.names.scope, self.notes = start, scope, self.notes[:notes]
                found = self._read_with(place, plus_is_union=True)
            if meaning and self.plus == "auto":
                note = Message.of("assumed.plus-union") if meaning == "union" else Message.of("assumed.plus-closure")
                self.note(note, infix[0])
            return found
        finally:
            self._pluses, self._plus_is_union = outer

    def _read_with(self, place: Place, *, plus_is_union: bool) -> s.Expression:
        self._pluses, self._plus_is_union = (), plus_is_union
        return self._union(place)

    def _union(self, place: Place) -> s.Expression:
        """Reads sets joined by `∪`, `∩` and `−`. Mixing `∩` with the others is in doubt, as books rank them unalike."""
        with self.nested():
            start, parts = self.skip(), [self._concatenation(place)]
            signs: set[bool] = set()
            while True:
                if meet := bool(self.take(phrases.INTERSECTION)):
                    parts = [self.shallow(s.Intersection(s.union(parts), self._concatenation(place)))]
                elif self.take(_DIFFERENCE):
                    parts = [self.shallow(s.Minus(s.union(parts), self._concatenation(place)))]
                elif self.take(phrases.UNION) or (place.alternatives and self.take("|")):
                    self._pluses += (("other", self.at),)
                    parts.append(self._concatenation(place))
                elif self._plus_is_union and self.take("+"):
                    parts.append(self._concatenation(place))
                else:
                    break
                signs.add(meet)
            if len(signs) > 1 or (signs and _COMPLEMENT_OF.match(self.text, start)):
                self.doubt(Message.of("ambiguous.set-operations", text=self.since(start)), start)
            return s.union(parts)

    def _concatenation(self, place: Place) -> s.Expression:
        start, parts = self.skip(), [self._raised(place, first=True)]
        while not (place.relation and self.connects(place)):
            middle = self.skip()
            if not self._symbol_ahead(place) and self.take(DOT):
                parts.append(self._raised(place, first=True))
            elif (part := self.attempt(partial(self._raised, place, first=False))) is not None:
                self._check_the_joint(start, middle, parts[-1], part)
                parts.append(part)
            else:
                break
        return self.shallow(s.concat(parts))

    def _check_the_joint(self, start: int, middle: int, left: s.Expression, right: s.Expression) -> None:
        """Notes two neighbours that may be no concatenation: `h(w)`, `0{2}`, `w ε Σ*`, or a set on each line."""
        before, after = self.text[start:middle], self.since(middle)
        glued, before = before[-1].isalnum(), before.strip()
        if glued and isinstance(left, s.Letter) and isinstance(right, s.WordVar) and after.startswith("("):
            self.doubt(Message.of("ambiguous.set-call", text=left.symbol + after, name=left.symbol), middle - 1)
        elif (glued or before.endswith(")")) and (times := _COUNTED.match(after)):
            self.doubt_between(start, f"{before}^({times[1]})", f"{before} {after}")
        elif right == s.EMPTY_WORD and isinstance(left, s.WordVar) and self.sees(_SET_START):
            self.doubt_between(start, f"{before} ∈", before)
        elif before.endswith("}") and self.text[start:middle].rstrip(" \t").endswith("\n"):
            self.doubt_between(start, f"{before} ∪ {after}", f"{before} · {after}")

    def _raised(self, place: Place, *, first: bool) -> s.Expression:
        start = self.skip()
        base = self._operand(place, first)
        listed = self.text[start] in "{Σ" or not is_word(base)
        powered = False
        while (raised := self._postfix(base, place, listed)) is not None:
            if isinstance(raised, s.Repeat) and powered:
                raise self.error(Message.of("ambiguous.set-tower", text=self.since(start)), start)
            if isinstance(raised, s.Star | s.Plus) and any(isinstance(v, s.NumberVar) for v in base.variables):
                raise self.error(Message.of("ambiguous.set-star", text=self.since(start)), start)
            base, powered = self.shallow(raised), isinstance(raised, s.Repeat)
        return base

    def _operand(self, place: Place, first: bool) -> s.Expression:
        symbol, start = self._symbol_ahead(place), self.at
        if self.take(phrases.BIN):
            return s.Numeral(self._as_numbers(self.bracketed))
        if self.take(phrases.REVERSE):
            return s.Reverse(self._bracketed(place))
        if place.sets and symbol[:1] not in ("¬", "~") and self.take(phrases.COMPLEMENT):
            sign, middle = self.since(start), self.skip()
            with self.nested():
                inner = self._bracketed(place) if self.sees("(") else self._raised(place, first=True)
            if sign == "¬" and self.text[middle] == "{" and not self.since(middle).endswith("}"):
                self.doubt(Message.of("ambiguous.set-operations", text=self.since(start)), start)
            if inner.free and is_word(inner):
                raise self.error(Message.of("bad-set.word-complement"), start)
            return s.Complement(inner)
        keyword = self.sees(phrases.KEYWORD)
        if keyword and len(symbol) < len(keyword) + first and not (first and self._may_be_word(keyword, place)):
            raise self.wants("set-word")
        if self.take(self._empty_word):
            return s.EMPTY_WORD
        if symbol:
            self.at += len(symbol)
            return s.Letter(self.names.symbols.get(symbol, symbol))
        if quoted := self.sees(QUOTED):
            return self._letter(quoted[1:-1], len(quoted), place)
        if self.take(_EMPTY_SET):
            return s.EMPTY_SET
        if self.take(_SIGMA):
            return s.AnySymbol()
        if self.sees("{") and place.sets:
            return self.braced()
        if self.sees("(") or self.sees("⟦") or (self.sees("[") and place.sets):
            return self._bracketed(place)
        if self.sees(phrases.ELLIPSIS):
            raise self.mismatch(Message.of("bad-set.ellipsis"))
        return self._named(place)

    @cached_property
    def _empty_word(self) -> re.Pattern[str]:
        marks = "".join(mark for mark in EMPTY_MARKS if mark not in self.names.symbols)
        alone = f"|(?<![^\\s({{,=>→↦|])[{marks}](?![^\\s)}},|])" if marks else ""
        return re.compile(f"{any_of(empty_words(self.names.symbols))}|''(?!')|\"\"{alone}")

    def _may_be_word(self, keyword: str, place: Place) -> bool:
        known = self.names.symbols
        return place.output or is_spelled(keyword, known) or all(self.names.scope.get(c) or c in known for c in keyword)

    def _bracketed(self, place: Place) -> s.Expression:
        closing = BRACKETS[self.text[self.skip()]]
        if listed := _CLASS.match(self.text, self.at):
            inside_text = listed[1]
            one_of = "{" + ", ".join(inside_text).replace("-", "…") + "}"
            self.doubt(Message.of("ambiguous.set", text=listed[0], first=one_of, second=f"({inside_text})"), self.at)
        self.at += 1
        inside = Place(stops=closing, sets=place.sets, alternatives=True, output=place.output)
        if place.sets:
            inner = self._union(inside)
        else:
            with self.nested():
                inner = self._concatenation(inside)
        self.expect(closing)
        return inner

    def _named(self, place: Place) -> s.Expression:
        """A variable, a named set, or a symbol that the alphabet does not list."""
        names, start = self.names, self.at
        run = self.sees(phrases.LETTERS)
        if len(run) > 2 and self.text.startswith("(", start + len(run)) and names.symbols.keys().isdisjoint(run[:2]):
            raise self.mismatch(Message.of("bad-set.unknown-function", name=run))
        name = self.name(before_symbols=True)
        if place.output and name and name not in names.scope and name[0] in names.scope:
            name, self.at = name[0], start + 1  # In `w2w`, the digit is a new symbol and no index.
        if name in names.sets and place.sets:
            return self._written_out(names.sets[name])
        if name is not None and (name in names.scope or (names.is_wordlike(name) and not place.output)):
            self.declare(variable := s.WordVar(name), start)
            return variable
        self.at = start
        character = self.text[start : start + 1]
        if not character or not (character.isalnum() or character in _ANYWHERE) or character in place.stops:
            raise self.wants("set-word")
        if phrases.SUPERSCRIPTS.match(character) or character in "ℕℤ" or (character == "&" and place.relation):
            raise self.wants("set-word")
        if (
            len(run) > 2
            and names.alphabet is not None
            and not place.output
            and names.symbols.keys().isdisjoint(run[1:2])
        ):
            raise self.wants("set-word")
        if character not in names.symbols:
            self.new_symbols.add(start)
        return self._letter(character, 1, place)

    def _letter(self, symbol: str, width: int, place: Place) -> s.Letter:
        names = self.names
        if names.alphabet is not None and not place.output and symbol not in names.symbols:
            message = unknown_symbol(symbol, names.alphabet)
            if message.key == "unknown-symbol.plain" and width == 1 and symbol.isalpha():
                message = Message.of("unknown-symbol.in-set", symbol=symbol, alphabet=names.alphabet)
                if symbol in _FALLEN and re.fullmatch(r"[\w)]", self.text[self.at - 1 : self.at]):
                    message = Message.of("unknown-symbol.fallen", symbol=symbol, alphabet=names.alphabet)
            raise self.mismatch(message)
        self.limit(len(symbol), limits.MAX_NAME, "name-characters")
        self.at += width
        return s.Letter(names.symbols.get(symbol, symbol))

    def _written_out(self, named: s.Expression) -> s.Expression:
        """A named set. Inside a builder its variables get names of their own."""
        if not self.names.scope:
            return named
        bound = (v for node in named.walk() if isinstance(node, s.Builder | s.Quantified) for v in node.bound)
        fresh = {v: type(v)(self.names.fresh("w" if isinstance(v, s.WordVar) else "n")) for v in dict.fromkeys(bound)}
        return s.rewrite(named, lambda node: fresh.get(node) if isinstance(node, s.Variable) else None)
