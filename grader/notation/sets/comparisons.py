"""Reads what a condition says of numbers: chains of comparisons, congruences, properties and lists."""

import re
from abc import abstractmethod
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from grader.messages import Message
from grader.notation import limits
from grader.notation.lexicon import excerpt
from grader.notation.sets import phrases
from grader.notation.sets.scanner import Mismatch
from grader.notation.sets.words import WordReader
from grader.theory.sets import syntax as s

_OPEN_MOD = re.compile(rf"\(\s*+(?:{phrases.MOD.pattern})")
_NEXT_RANGE = re.compile(r"(?:\s*+,\s*+[^\W\d]\w?){1,15}\s*+(?:<=?|[≤⩽])\s*+([^,}\s]+)")
_LONE_NAME = re.compile(rf",\s*+{phrases.LETTER.pattern}(?!{phrases.LETTER.pattern})")
_EQUALS_A_LIST = re.compile(rf"=\s*+[0-9]++(?:\s*+,\s*+[0-9]++)++(?:\s*+,\s*+(?:{phrases.ELLIPSIS.pattern})|\s*+\}})")
_THOUSANDS = re.compile(r",[0-9]{3}(?![0-9])")
_MOD_WORD = phrases.phrase("mód, módulo")
_GAP = re.compile(rf"\n|\s\^\s|[0-9]\s++{phrases.LETTER.pattern}(?![\w(])")
"""In the middle of a chain, what may be the place of a lost "and": `n > 1 m > 1`."""
_SUBJECT_START = re.compile(rf"(?!{phrases.KEYWORD.pattern})[\w|#(]")
ZERO = s.Number(0)

Claim = Callable[[s.Term], s.Condition]


def negated(condition: s.Condition, negative: object) -> s.Condition:
    return s.Not(condition) if negative else condition


def multiple(number: s.Term, of: s.Term, *, negative: object = False) -> s.Condition:
    return s.Compare("!=" if negative else "=", s.operation("mod", number, of), ZERO)


class ComparisonReader(WordReader):
    @abstractmethod
    def condition_follows(self, at: int) -> bool: ...

    def about_numbers(self) -> s.Condition:
        start = self.skip()
        if name := self.which(phrases.PROPERTIES):
            return s.Property(name, self.factor())
        subjects = [self.term()]
        while self.take(",") + (self.take(phrases.AND) or self._spanish_and()):
            self.limit(len(subjects), limits.MAX_SET_COMPARISONS, "set-comparisons")
            subjects.append(self.term())
        if len(subjects) > 1 and not all(subject.free for subject in subjects):
            raise self.wants("set-comparison")
        if claim := self.attempt(self._congruence) or self.attempt(self._number_claim):
            return self.shallow(s.all_of(map(claim, subjects)))
        return self._chain(start, subjects)

    def _spanish_and(self) -> str:
        """Reads the `y` between two subjects. In `x, y > 0` it is the second subject, and is left."""
        return (self.ahead(lambda: self.take(phrases.SPANISH_AND) and self.sees(_SUBJECT_START)) or "") and self.take(
            phrases.SPANISH_AND
        )

    def _chain(self, start: int, subjects: list[s.Term]) -> s.Condition:
        """Reads a chain of comparisons, such as `0 <= n < m`, `i, j, k >= 0` or `0 <= i, j`."""
        groups, operators, middle, before = [subjects], [], start, start
        while operator := self.which(phrases.COMPARISONS):
            operators.append(operator)
            if len(groups) > 1 and (gap := _GAP.search(self.text, middle, before)):
                self.doubt(Message.of("ambiguous.set-run-on", text=excerpt(self.text[middle:before])), gap.start())
            middle = self.skip()
            groups.append([last := self.term()])
            before = len(self.text[: self.at].rstrip())
            if isinstance(last, s.NumberVar) and not groups[-2][0].free:
                self._more_variables(start, groups[-1], operator)
        if not operators:
            raise self.wants("set-comparison")
        if operators.count("!=") > 1:
            raise self.error(Message.of("ambiguous.set-unequal", text=self.since(start)), start)
        if operators[0] == "!=" and operators[1:] in ([">="], [">"]) and (operators[1], last) != (">=", ZERO):
            self.doubt(Message.of("ambiguous.set-bound", text=self.since(start)), start)
        if operators[-1] in ("=", "!=") and self.is_bare_mod(last):
            assert isinstance(last, s.Operation)
            left = groups[-2][0]
            if not last.free and len(operators) == 1:
                self.note(Message.of("assumed.set-congruence", text=self.since(start)), start)
                remainder, modulus = last.operands
                return s.all_of(self._congruent(remainder, modulus, operators[0] == "!=", term) for term in subjects)
            spelled = _MOD_WORD.search(self.text, middle, self.at)
            if spelled and left.free and not (isinstance(left, s.Operation) and left.operator == "mod"):
                sides, modulus_text = self.text[start : spelled.start()].strip(), self.since(spelled.start())
                remainder_text = f"{self.text[start:middle]}({self.since(middle)})"
                self.doubt_between(start, f"{sides} ({modulus_text})", remainder_text)
        pairs = zip(operators, pairwise(groups), strict=True)
        return s.all_of(s.Compare(sign, a, b) for sign, (left, right) in pairs for a in left for b in right)

    def _more_variables(self, start: int, group: list[s.Term], operator: str) -> None:
        following = _NEXT_RANGE.match(self.text, self.at)
        if following and operator in ("<", "<=") and group[0].free.isdisjoint(re.findall(r"\w+", following[0])):
            first, self.at = self.since(start), following.end()
            rest = self.since(start).removeprefix(first).lstrip(", ")
            raise self.error(Message.of("ambiguous.set-range", text=self.since(start), first=first, second=rest), start)
        while self.sees(_LONE_NAME) and not self.condition_follows(self.at + 1):
            self.take(",")
            group.append(self.number_variable(before_symbols=False))

    def _congruence(self) -> Claim:
        negative = self.take(phrases.NOT_CONGRUENT)
        signed = negative or self.take(phrases.CONGRUENT)
        negative = negative if signed else self.take(phrases.COMPARISONS["!="])
        if not (signed or negative or self.take(phrases.COMPARISONS["="])):
            raise self.wants("set-comparison")
        remainder = self.term(mod=False)
        if self.take(_OPEN_MOD):
            modulus = self.term()
            self.expect(")")
        elif self.take("\\pmod") or (signed and self.take(phrases.MOD)):
            modulus = self.factor()
        else:
            raise self.wants(sign="(mod") if signed else Mismatch()
        return partial(self._congruent, remainder, modulus, bool(negative))

    def _congruent(self, remainder: s.Term, modulus: s.Term, negative: bool, number: s.Term) -> s.Condition:
        if isinstance(remainder, s.Number) and isinstance(modulus, s.Number) and remainder.value < modulus.value:
            return s.Compare("!=" if negative else "=", s.operation("mod", number, modulus), remainder)
        return multiple(s.operation("-", number, remainder), modulus, negative=negative)

    def _number_claim(self) -> Claim:
        """What is said of a number in words."""
        start = self.skip()
        negative = self.take(phrases.NOT_IN) or self.take(phrases.NOT_DIVIDES)
        if negative == "∤":
            return partial(multiple, self.term(), negative=True)
        if self.sees(_EQUALS_A_LIST):
            self.take("=")
            return self._listed("")
        inside = bool(negative)
        negative = negative or self.take(phrases.IS_NOT) or self.take(phrases.DOES_NOT)
        if inside or self.take(phrases.IN):
            among = self._numbers(start)
            return lambda number: negated(among(number), negative)
        if self.take(phrases.DIVIDES):
            return partial(multiple, self.term(), negative=negative)
        self.take(phrases.IS)
        self.take(phrases.ARTICLE)
        if name := self.which(phrases.PROPERTIES):
            return lambda number: negated(s.Property(name, number), negative)
        if self.take(phrases.MULTIPLE):
            return partial(multiple, of=self.term(), negative=negative)
        if self.take(phrases.POWER_OF):
            power = s.operation("^", self.term(), times := s.NumberVar(self.names.fresh("k")))
            return lambda number: negated(s.Quantified(False, (times,), s.Compare("=", number, power)), negative)
        raise self.wants("set-comparison")

    def _numbers(self, start: int) -> Claim:
        if self.take(phrases.POSITIVES):
            return lambda number: s.Compare(">=", number, s.Number(1))
        if self.take(phrases.NATURALS_WITH_ZERO):
            return lambda number: s.Compare(">=", number, ZERO)
        if self.take(phrases.NATURALS):
            self.note(Message.of("assumed.set-naturals"), start)
            return lambda number: s.Compare(">=", number, ZERO)
        if not self.take("{"):
            raise self.wants("set-numbers")
        return self._listed("}")

    def _listed(self, closing: str) -> Claim:
        """Reads a list of numbers, such as `1, 2, 5`, `1, 2, …` or `1, …, n`."""
        listed = [self.term()]
        while not (not closing and self.sees(_THOUSANDS)) and self.take(",") and not self.sees(phrases.ELLIPSIS):
            listed.append(self.term())
        if not self.take(phrases.ELLIPSIS):
            self.expect(closing)
            return lambda number: s.any_of(s.Compare("=", number, value) for value in listed)
        steps = [
            b.value - a.value if isinstance(a, s.Number) and isinstance(b, s.Number) else 0 for a, b in pairwise(listed)
        ]
        if set(steps) - {1}:
            raise self.mismatch(Message.of("bad-set.ellipsis"))
        self.take(",")
        last = [] if self.sees("}") else [self.term()]
        self.expect(closing)
        return lambda n: s.all_of((s.Compare(">=", n, listed[0]), *(s.Compare("<=", n, top) for top in last)))
