"""Reads conditions: connectives and quantifiers over atoms.

From loosest to tightest: a comma, `iff`, `if … then`, `or`, `and`, `not`. A quantifier in front reaches as far as it
can, and past a comma while what follows mentions its variables. One behind covers the conjuncts that mention them.
"""

import re
from dataclasses import dataclass, replace
from functools import cached_property, partial

from grader.messages import Message
from grader.notation import limits
from grader.notation.regex.tokens import BRACKETS
from grader.notation.sets import phrases
from grader.notation.sets.atoms import AtomReader
from grader.notation.sets.postfixes import Place
from grader.notation.sets.scanner import Mismatch
from grader.notation.sets.terms import DIGITS
from grader.theory.sets import syntax as s

_COMMA_FOR = re.compile(rf",\s*+(?!{phrases.EVERY.pattern}|{phrases.SOME.pattern}){phrases.FOR.pattern}")
_SIGNS = re.compile("[∧∨]|&&?")
"""Between these, precedence is a settled convention. Between the words "and" and "or" it is not."""
_AFTER_NOT = re.compile(rf"(?:{phrases.NOT.pattern})\s*+$")
_OPENING = re.compile(r"[(\[⟦]")


@dataclass(frozen=True)
class _Quantifier:
    universal: bool
    names: list[str]
    guards: list[s.Condition]
    start: int

    def binds_in(self, condition: s.Condition) -> bool:
        return not condition.free.isdisjoint(self.names)


def _is_range(condition: s.Node) -> bool:
    """Whether it only says what its variables range over, as `i, j ≥ 1` and `w ∈ Σ*` do."""
    match condition:
        case s.Connective("and", parts):
            return all(map(_is_range, parts))
        case s.Compare(operator, left, right) if operator not in ("=", "!="):
            return not (left.free and right.free) and any(isinstance(n, s.NumberVar | s.Length) for n in (left, right))
    return isinstance(condition, s.Relation) and condition.kind == "in"


def _may_be_listed(before: s.Condition, after: s.Condition) -> bool:
    """Whether `A, B or C` may be three alternatives. It is not if A alone is a range."""
    if not (isinstance(after, s.Connective) and after.kind == "or"):
        return False
    return not _is_range(before) or (not isinstance(before, s.Connective) and all(map(_is_range, after.parts)))


class ConditionReader(AtomReader):
    head_names: frozenset[str] = frozenset()
    """The variables that a quantifier cannot name, as a head around it has them."""

    _loose: s.Condition | None = None
    """The condition last read whose "and" or "or" is spelled out, and has no brackets around it."""

    @cached_property
    def _followed(self) -> dict[int, bool]:
        return {}

    def condition(self) -> s.Condition:
        parts = [self._equivalence()]
        while True:
            if quantifier := self.attempt(self._trailing_quantifier):
                parts = self._covered(quantifier, parts)
                if self._and():
                    parts.append(self._equivalence())
            elif not self.sees(_COMMA_FOR) and self._comma():
                bare, middle = self.text[: self.skip()].rstrip().endswith(","), self.at
                parts.append(self._equivalence())
                if bare and parts[-1] is self._loose and _may_be_listed(*parts[-2:]):
                    self.doubt(Message.of("ambiguous.set-comma", text=self.since(middle)), middle)
            elif ranges := self.attempt(self._ranges):
                parts.append(ranges)
            else:
                return self.shallow(s.all_of(parts))

    def _ranges(self) -> s.Condition:
        """Reads `for n ≥ 1`. It is refused if the head lacks n, since it could mean "for all" or "for some"."""
        self.take(",")
        if not self.take(phrases.FOR):
            raise Mismatch
        ranges = self._equivalence()
        if unknown := ranges.free - self.head_names:
            raise self.mismatch(Message.of("ambiguous.set-for", name=min(unknown)))
        return ranges

    def _comma(self) -> bool:
        if not (self.take(",") or self.take(phrases.WHERE)):
            return False
        sign = not self.take(phrases.WHERE) and not self.take(phrases.AND) and self.sees(phrases.SPANISH_AND)
        if sign and self.condition_follows(self.at + 1):
            if not (self._is_in_use(sign) and self.condition_follows(self.at)):
                self.at += 1
            elif not (self.ahead(self._is_own_subject) or phrases.ENGLISH.search(self.text)):
                raise self.error(Message.of("ambiguous.set-connective", sign=sign), self.at)
        return True

    def _is_own_subject(self) -> bool:
        """Whether the `y` after a comma is the subject of a verb, as in `y contains a`."""
        self.at += 1
        return self.verb_ahead()

    def _is_in_use(self, letter: str) -> bool:
        return letter in self.names.scope or letter in self.names.symbols or letter in self.names.declared

    def _and(self) -> bool:
        return bool(self.take(phrases.AND) or self.take(phrases.SPANISH_AND))

    def _equivalence(self) -> s.Condition:
        start, left = self.skip(), self._implication()
        loose = self._is_loose_and(left)
        if not self.take(phrases.IFF):
            return left
        right = self._implication()
        if loose or self._is_loose_and(right):
            self._doubt_the_grouping(start)
        return s.Connective("iff", (left, right))

    def _is_loose_and(self, condition: s.Condition) -> bool:
        return condition is self._loose and isinstance(condition, s.Connective) and condition.kind == "and"

    def _doubt_the_grouping(self, start: int) -> None:
        self.doubt(Message.of("ambiguous.set-grouping", text=self.since(start)), start)

    def _implication(self) -> s.Condition:
        start, premise = self.skip(), self._disjunction()
        loose = self._is_loose_and(premise)
        if not self.take(phrases.IMPLIES):
            return premise
        with self.nested():
            found = self._conclusion(premise, start)
        if loose:
            self._doubt_the_grouping(start)
        return found

    def _conclusion(self, premise: s.Condition, start: int) -> s.Condition:
        """Reads the B of `if A then B`. After `B and`, a range or another "if" is as likely to stand by itself."""
        claim = self._implication()
        if self._is_loose_and(claim) and any(
            _is_range(part) or (isinstance(part, s.Connective) and part.kind == "implies")
            for part in claim.children[1:]
        ):
            self._doubt_the_grouping(start)
        return s.Connective("implies", (premise, claim))

    def _disjunction(self) -> s.Condition:
        start = self.skip()
        either = self.take(phrases.EITHER)
        rows = [self._conjunction()]
        while self.take(phrases.OR) or self.take(phrases.SPANISH_OR):
            rows.append(self._conjunction())
        found, in_words = s.any_of(map(s.all_of, rows)), not _SIGNS.search(self.text, start, self.at)
        mixed = len(rows) > 1 and any(len(row) > 1 for row in rows)
        if mixed and _SIGNS.findall(self.text, start, self.at)[sum(map(len, rows)) - 2 :]:
            self.note(Message.of("assumed.set-precedence"), start)
        elif mixed:
            self._doubt_the_grouping(start)
        if in_words and sum(map(len, rows)) > 1:
            self._loose = None if either else found
        return found

    def _conjunction(self) -> list[s.Condition]:
        parts = [self._unary()]
        while self._and():
            with self.nested():
                parts.append(self._disjunction() if self.sees(phrases.EITHER) else self._unary())
        return parts

    def _unary(self) -> s.Condition:
        with self.nested():
            start = self.skip()
            if self.take(phrases.NOT):
                if (inner := self.attempt(self._unary)) is not None:
                    self._denial = start
                    return s.Not(inner)
                self.at = start
            if self.take(phrases.IF):
                premise = self._disjunction()
                if not self.take(",") + self.take(phrases.THEN):
                    raise self.wants(sign="then")
                return self._conclusion(premise, start)
            if quantifier := self._quantifier():
                return self._leading(quantifier)
            return (self.attempt(self._bracketed_condition) if self.sees(_OPENING) else None) or self.atom()

    def _bracketed_condition(self) -> s.Condition:
        closing = BRACKETS[self.take(_OPENING)]
        inner = self.condition()
        self.expect(closing)
        self._loose = None
        return inner

    def condition_follows(self, at: int) -> bool:
        def read() -> s.Condition:
            self.at = at
            return self._unary()

        if at not in self._followed:
            self._followed[at] = self.ahead(read) is not None
        return self._followed[at]

    def connects(self, place: Place) -> bool:
        """Whether the `y` or `o` at hand joins two conditions. It is a variable if no condition follows it."""
        sign, start = self.sees(phrases.SPANISH_AND) or self.sees(phrases.SPANISH_OR), self.at
        if not sign:
            return False
        if not self.condition_follows(start + 1):
            return place.spanish and self._leads_to_a_word(sign, place)
        in_use = self._is_in_use(sign)
        if place.relation == "in" or not (in_use or self.names.is_wordlike(sign)):
            return True

        def following() -> tuple[s.Expression, bool]:
            self.at = start + 1
            word = self.subject()
            if self.sees(phrases.COMPARISONS["<"]) or self.sees(phrases.COMPARISONS[">"]) or self.sees("|"):
                raise Mismatch
            return word, bool(self.sees(",") or self.sees(phrases.AND))

        word, listed = self.ahead(following) or (s.EMPTY_WORD, False)
        if listed and phrases.ENGLISH.search(self.text):
            return False
        familiar = word.free <= self.names.scope.keys() and not in_use
        if word.free and (listed or (place.relation == "=" and not familiar) or sign in word.free):
            raise self.error(Message.of("ambiguous.set-connective", sign=sign), start)
        return True

    def _leads_to_a_word(self, sign: str, place: Place) -> bool:
        """Whether the sign leads to a further word, as the `y` of `w contiene aa y bb` does."""

        def further() -> s.Expression:
            self.at += 1
            self.take(phrases.DOES_NOT)
            return self.language(replace(place, spanish=False))

        if self.ahead(further) is None:
            return False
        if self._is_in_use(sign):
            raise self.error(Message.of("ambiguous.set-connective", sign=sign), self.at)
        return True

    def _quantifier(self) -> _Quantifier | None:
        start = self.skip()
        universal = bool(self.take(phrases.EVERY))
        if not universal and not self.take(phrases.EXISTS) and not self.take(phrases.SOME):
            return None
        self.take(phrases.ARTICLE)
        if part := self.attempt(self._part):
            return _Quantifier(universal, *part, start)
        if self.sees(DIGITS):
            before = set(self.names.scope)
            guard = self.atom()
            names = [v.name for v in guard.variables if v.name not in before] or [v.name for v in guard.variables][:1]
            return _Quantifier(universal, names, [guard], start)
        begin = self.at
        names = [self._new_name([])]
        while name := self.attempt(lambda: self._next_name(names)):
            names.append(name)
        guards = []
        if self.sees(phrases.IN) or any(self.sees(sign) for sign in phrases.COMPARISONS.values()):
            self.at = begin
            guards.append(self.atom())
        if self.take(phrases.WHERE):
            guards += self._conjunction()
        return _Quantifier(universal, names, guards, start)

    def _new_name(self, taken: list[str]) -> str:
        start = self.skip()
        name = self.name(before_symbols=False) if len(self.sees(phrases.LETTERS)) == 1 else None
        if name is None or name in taken:
            self.at = start
            raise self.wants("set-variable")
        if name in self.head_names:
            raise self.mismatch(Message.of("bad-set.name-in-use", name=name))
        self.names.scope.setdefault(name, None)
        self.names.first_seen.setdefault(name, start)
        return name

    def _next_name(self, taken: list[str]) -> str:
        if not (self.take(",") or self._and()):
            raise Mismatch
        name = self._new_name(taken)
        if (
            self.sees("[")
            or self.sees("^")
            or (self.sees(phrases.LETTER) and not self.sees(phrases.KEYWORD) and not self.sees(phrases.SPANISH_AND))
        ):
            raise Mismatch
        return name

    def _part(self) -> tuple[list[str], list[s.Condition]]:
        """Reads a variable and its guards from `proper prefixes u of w` or `prefijo no vacío u de w`."""
        proper, nonempty = self.take(phrases.PROPER), self.take(phrases.NONEMPTY)
        proper = proper or self.take(phrases.PROPER)
        if (kind := self.which(phrases.PARTS)) is None:
            raise Mismatch
        proper, nonempty = proper or self.take(phrases.PROPER), nonempty or self.take(phrases.NONEMPTY)
        start = self.skip()
        self.declare(part := s.WordVar(self._new_name([])), start)
        if part.name in self.names.symbols:
            raise self.error(Message.of("bad-set.symbol-as-variable", name=part.name), start)
        if not self.take(phrases.OF):
            raise self.wants(sign="of")
        whole = self.word(Place(stops=":,.(", relation="in"))
        guards: list[s.Condition] = [s.Relation(kind, whole, part)]
        guards += [s.Compare("<", s.Length(part), s.Length(whole))] if proper else []
        guards += [s.Relation("!=", part, s.EMPTY_WORD)] if nonempty else []
        if self.take(phrases.WHERE):
            guards += self._conjunction()
        return [part.name], guards

    def _leading(self, quantifier: _Quantifier) -> s.Condition:
        if quantifier.universal and (guard := self.attempt(self._stated_guard)):
            quantifier.guards.append(guard)
        elif self.take(":") or self.take(".") or self.take(",") or self.take("|"):
            self.take(phrases.SUCH_THAT)
        elif self.take(phrases.SUCH_THAT) and quantifier.universal:
            quantifier.guards.extend(self._conjunction())
            if not (self.take(":") or self.take(",")):
                raise self.wants(sign=":")
        parts = [self._equivalence()]
        if self._may_end_sooner(quantifier, parts[0]):
            self._doubt_the_grouping(quantifier.start)
        while part := self.attempt(partial(self._continuation, quantifier)):
            parts.append(part)
        return self._quantified(quantifier, s.all_of(parts))

    def _may_end_sooner(self, quantifier: _Quantifier, claim: s.Condition) -> bool:
        """Whether its last part, which lacks its variables, would mean something else outside its reach.

        That is so after "not", and where a guard may leave "for all" with no value: `not ∃x: w = xx and even(|w|)`.
        """
        is_conditional = isinstance(claim, s.Connective) and claim.kind == "implies"
        last = claim.children[-1] if is_conditional else claim
        if last is not self._loose or not last.children[-1].free.isdisjoint(quantifier.names):
            return False
        guarded = is_conditional or any(not isinstance(guard, s.Relation) for guard in quantifier.guards)
        negated = _AFTER_NOT.search(self.text[: quantifier.start][-20:])
        return bool(negated) or (quantifier.universal and (guarded or len(quantifier.guards) > 1))

    def _stated_guard(self) -> s.Condition:
        """Reads the middle of `∀i, 1 <= i <= n: …`."""
        self.expect(",")
        guard = s.all_of(self._conjunction())
        self.expect(":")
        return guard

    def _continuation(self, quantifier: _Quantifier) -> s.Condition:
        if not (self._comma() or self.take(phrases.SUCH_THAT) or self._and()):
            raise Mismatch
        if not quantifier.binds_in(part := self._equivalence()):
            raise Mismatch
        return part

    def _trailing_quantifier(self) -> _Quantifier:
        self.take(",")
        quantifier = None if self.sees(phrases.EXISTS) else self._quantifier()
        if quantifier is None:
            raise Mismatch
        return quantifier

    def _covered(self, quantifier: _Quantifier, parts: list[s.Condition]) -> list[s.Condition]:
        whole = s.all_of(parts)
        flat = list(whole.parts) if isinstance(whole, s.Connective) and whole.kind == "and" else [whole]
        inside = [part for part in flat if quantifier.binds_in(part)]
        if not inside:
            return [*flat, self._leading(quantifier)]
        while guard := self.attempt(partial(self._continuation, quantifier)):
            quantifier.guards.append(guard)
        found = self._quantified(quantifier, s.all_of(inside))
        outside = [part for part in flat if part not in inside]
        return [*outside[: flat.index(inside[0])], found, *outside[flat.index(inside[0]) :]]

    def _quantified(self, quantifier: _Quantifier, claim: s.Condition) -> s.Condition:
        guard = s.all_of(quantifier.guards)
        if not quantifier.universal:
            claim = s.all_of((guard, claim))
        elif quantifier.guards:
            claim = s.Connective("implies", (guard, claim))
        used = {variable.name: variable for variable in self.shallow(claim).variables}
        self.limit(len(quantifier.names), limits.MAX_SET_VARIABLES, "set-variables")
        for name in quantifier.names:
            if name not in used:
                raise self.error(Message.of("bad-set.unused", name=name), quantifier.start)
            self.names.scope.pop(name, None)
        return s.Quantified(quantifier.universal, tuple(used[name] for name in quantifier.names), claim)
