"""Reads the smallest conditions: comparisons of numbers, and relations between words."""

import re
from abc import abstractmethod
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from grader.messages import Message
from grader.notation import limits
from grader.notation.sets import phrases
from grader.notation.sets.scanner import Mismatch
from grader.notation.sets.terms import DIGITS
from grader.notation.sets.words import Place, WordReader
from grader.theory.sets import syntax as s

_SIGNS = "=<>:,≠|"
_SUBJECT = Place(stops=_SIGNS, sets=False)
_EQUALITIES: dict[s.RelationKind, re.Pattern[str]] = {"!=": phrases.COMPARISONS["!="], "=": phrases.COMPARISONS["="]}
_OPEN_MOD = re.compile(rf"\(\s*+(?:{phrases.MOD.pattern})")
_NEXT_RANGE = re.compile(r"(?:\s*+,\s*+[^\W\d]\w?){1,15}\s*+(?:<=?|[≤⩽])\s*+([^,}\s]+)")
_LONE_NAME = re.compile(rf",\s*+{phrases.LETTER.pattern}(?!{phrases.LETTER.pattern})")
_EQUALS_A_LIST = re.compile(rf"=\s*+[0-9]++(?:\s*+,\s*+[0-9]++)++(?:\s*+,\s*+(?:{phrases.ELLIPSIS.pattern})|\s*+\}})")
_SUBJECT_START = re.compile(rf"(?!{phrases.KEYWORD.pattern})[\w|#(]")
_JOINTS = {
    "and": re.compile(f"{phrases.AND.pattern}|{phrases.SPANISH_AND.pattern}"),
    "or": re.compile(f"{phrases.OR.pattern}|{phrases.SPANISH_OR.pattern}"),
    "nor": phrases.NOR,
}
_CLAUSE_END = re.compile("[}),]")
_ARTICLE_OR_SYMBOL = re.compile(r"a\s++(\w)")
"""`w ends with a b`."""
_ZERO = s.Number(0)

Claim = Callable[[s.Term], s.Condition]
WordClaim = Callable[[s.Expression], s.Condition]


def _negated(condition: s.Condition, negative: object) -> s.Condition:
    return s.Not(condition) if negative else condition


def _multiple(number: s.Term, of: s.Term, *, negative: object = False) -> s.Condition:
    return s.Compare("!=" if negative else "=", s.operation("mod", number, of), _ZERO)


class AtomReader(WordReader):
    _topic: s.Expression | None = None
    """The subject of the verb just read, which the next may leave out: `w starts with a and ends with b`."""

    @abstractmethod
    def condition_follows(self, at: int) -> bool: ...

    def atom(self) -> s.Condition:
        """A letter such as x that is not yet known is taken for a word if it can be, and else for a number."""
        start = self.skip()
        for read in (partial(self._numeric, False), self._about_words, partial(self._numeric, True)):
            if (found := self.attempt(read)) is not None:
                return found
        self.at = start
        raise self.wants("set-condition")

    def _numeric(self, words_as_numbers: bool) -> s.Condition:
        before, self.words_as_numbers = self.words_as_numbers, words_as_numbers
        try:
            found = self._about_numbers()
        finally:
            self.words_as_numbers = before
        if not all(goal.free for goal in s.conjuncts(found)):
            raise self.wants("set-variable")
        self._topic = None
        return found

    def _about_numbers(self) -> s.Condition:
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
        """Between two subjects. In `x, y > 0` it is the second of them."""
        return (self.ahead(lambda: self.take(phrases.SPANISH_AND) and self.sees(_SUBJECT_START)) or "") and self.take(
            phrases.SPANISH_AND
        )

    def _chain(self, start: int, subjects: list[s.Term]) -> s.Condition:
        """`0 <= n < m`, `i, j, k >= 0` and `0 <= i, j`."""
        groups, operators = [subjects], []
        while operator := self.which(phrases.COMPARISONS):
            operators.append(operator)
            groups.append([last := self.term()])
            if isinstance(last, s.NumberVar) and not groups[-2][0].free:
                self._more_variables(start, groups[-1], operator)
        if not operators:
            raise self.wants("set-comparison")
        if operators.count("!=") > 1:
            raise self.error(Message.of("ambiguous.set-unequal", text=self.since(start)), start)
        if len(operators) == 1 and operators[0] in ("=", "!=") and self.is_bare_mod(last):
            assert isinstance(last, s.Operation)
            if not last.free:
                self.note(Message.of("assumed.set-congruence", text=self.since(start)), start)
                remainder, modulus = last.operands
                return s.all_of(self._congruent(remainder, modulus, operators[0] == "!=", term) for term in subjects)
            if subjects[0].free and not (isinstance(subjects[0], s.Operation) and subjects[0].operator == "mod"):
                self.note(Message.of("assumed.set-remainder", text=self.since(start)), start)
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
        return _multiple(s.operation("-", number, remainder), modulus, negative=negative)

    def _number_claim(self) -> Claim:
        """What is said of a number in words."""
        start = self.skip()
        negative = self.take(phrases.NOT_IN) or self.take(phrases.NOT_DIVIDES)
        if negative == "∤":
            return partial(_multiple, self.term(), negative=True)
        if self.sees(_EQUALS_A_LIST):
            self.take("=")
            return self._listed("")
        inside = bool(negative)
        negative = negative or self.take(phrases.IS_NOT) or self.take(phrases.DOES_NOT)
        if inside or self.take(phrases.IN):
            among = self._numbers(start)
            return lambda number: _negated(among(number), negative)
        if self.take(phrases.DIVIDES):
            return partial(_multiple, self.term(), negative=negative)
        self.take(phrases.IS)
        self.take(phrases.ARTICLE)
        if name := self.which(phrases.PROPERTIES):
            return lambda number: _negated(s.Property(name, number), negative)
        if self.take(phrases.MULTIPLE):
            return partial(_multiple, of=self.term(), negative=negative)
        if self.take(phrases.POWER_OF):
            power = s.operation("^", self.term(), times := s.NumberVar(self.names.fresh("k")))
            return lambda number: _negated(s.Quantified(False, (times,), s.Compare("=", number, power)), negative)
        raise self.wants("set-comparison")

    def _numbers(self, start: int) -> Claim:
        if self.take(phrases.POSITIVES):
            return lambda number: s.Compare(">=", number, s.Number(1))
        if self.take(phrases.NATURALS_WITH_ZERO):
            return lambda number: s.Compare(">=", number, _ZERO)
        if self.take(phrases.NATURALS):
            self.note(Message.of("assumed.set-naturals"), start)
            return lambda number: s.Compare(">=", number, _ZERO)
        if not self.take("{"):
            raise self.wants("set-numbers")
        return self._listed("}")

    def _listed(self, closing: str) -> Claim:
        """`1, 2, 5`, `1, 2, …` or `1, …, n`."""
        listed = [self.term()]
        while self.take(",") and not self.sees(phrases.ELLIPSIS):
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

    def subject(self) -> s.Expression:
        return self.word(_SUBJECT)

    def verb_ahead(self) -> bool:
        def verb() -> object:
            if self.take(phrases.IS_NOT) or self.take(phrases.IS):
                return True
            self.take(phrases.DOES_NOT)
            return self.take(phrases.HAS) or self.take(phrases.STARTS_AND_ENDS) or self.which(phrases.VERBS)

        return bool(self.ahead(verb))

    def _about_words(self) -> s.Condition:
        start = self.skip()
        if self.take(phrases.PALINDROME):
            self.expect("(")
            word = self.argument(")")
            self.expect(")")
            return s.Relation("=", word, s.Reverse(word))
        subjects = [self._topic if self._topic and self.verb_ahead() else self.subject()]
        while isinstance(subjects[-1], s.WordVar | s.Letter) and self.take(",") + self.take(phrases.AND):
            subjects.append(self.subject())
        if len(subjects) > 1 and not isinstance(subjects[-1], s.WordVar | s.Letter):
            raise self.wants("set-relation")
        self._topic = topic = subjects[0] if len(subjects) == 1 and self.verb_ahead() else None
        claims = list(map(self._word_claim(start), subjects))
        self._topic = topic
        for subject, claim in zip(subjects, claims, strict=True):
            if not all(goal.free for goal in s.conjuncts(claim)):
                self.refuse_symbol(subject, start)
                raise self.wants("set-variable")
        return self.shallow(s.all_of(claims))

    def _word_claim(self, start: int) -> WordClaim:
        links: list[tuple[s.RelationKind, s.Expression]] = []
        while kind := self.which(_EQUALITIES):
            links.append((kind, self.word(Place(stops=_SIGNS, relation="="))))
        if [kind for kind, _ in links].count("!=") > 1:
            raise self.error(Message.of("ambiguous.set-unequal", text=self.since(start)), start)
        if links:
            later = [s.Relation(kind, left, right) for (_, left), (kind, right) in pairwise(links)]
            return lambda word: s.all_of((s.Relation(links[0][0], word, links[0][1]), *later))
        inside = self.take(phrases.NOT_IN)
        negative = inside or self.take(phrases.IS_NOT) or self.take(phrases.DOES_NOT)
        if inside or self.take(phrases.IN):
            language = self.language(Place(stops=_SIGNS, alternatives=True, relation="in"))
            return lambda word: _negated(s.Relation("in", word, language), negative)
        spanish = bool(self.sees(phrases.SPANISH_VERB))
        if self.take(phrases.STARTS_AND_ENDS):
            end = self.word(Place(stops=_SIGNS, relation="ends"))
            return lambda w: _negated(s.all_of((s.Relation("starts", w, end), s.Relation("ends", w, end))), negative)
        if verb := self.which(phrases.VERBS):
            if verb != "contains" or not (claim := self.attempt(self._amount)):
                return self._objects(verb, bool(negative), Place(_SIGNS, relation=verb, spanish=spanish), start)
        elif self.take(phrases.HAS):
            claim = self.attempt(self._amount) or self._possession()
        else:
            claim = self._description()
        return lambda word: _negated(claim(word), negative)

    def _objects(self, verb: s.RelationKind, negative: bool, place: Place, start: int) -> WordClaim:
        """What follows a verb: `aa`, `aa or bb`, `aa but not bb`, `neither aa nor bb`."""
        if self.take(phrases.NEITHER) or (verb == "contains" and not negative and self.attempt(self._no_such)):
            negative = True
        self.take(phrases.EITHER) or self.take(phrases.BOTH)
        parts, joints = [(self._object(place), False)], set()
        while further := self.attempt(partial(self._further_object, place)):
            self.limit(len(parts), limits.MAX_SET_COMPARISONS, "set-comparisons")
            joints.add(further[0])
            parts.append(further[1:])
        negates_later = any(without for _, without in parts)
        if len(joints) > 1 or (negative and ("and" in joints or negates_later)) or (not negative and "nor" in joints):
            raise self.error(Message.of("ambiguous.set-list", text=self.since(start)), start)
        join = s.all_of if "and" in joints else s.any_of
        return lambda w: _negated(
            join(_negated(s.Relation(verb, w, part), without) for part, without in parts), negative
        )

    def _object(self, place: Place) -> s.Expression:
        named, start = self.take(phrases.THE_WORD), self.skip()
        part = self.language(place)
        article = _ARTICLE_OR_SYMBOL.fullmatch(self.text[start : self.at].strip())
        glued = all(len(symbol) == 1 for symbol in self.names.alphabet or ())
        if article and glued and not (named or place.spanish or part.free):
            raise self.ambiguous(start, f"a{article[1]}", article[1])
        self.take(phrases.AS_SUBSTRING)
        return part

    def _further_object(self, place: Place) -> tuple[str, s.Expression, bool]:
        """The joining word, the object, and whether it is negated. A whole condition is left to the connectives."""
        if (joint := self.which(_JOINTS)) is None:
            raise Mismatch
        without = bool(self.take(phrases.NOT))
        part = self._object(place)
        if part.free or not (self.sees(_CLAUSE_END) or any(map(self.sees, _JOINTS.values()))):
            raise Mismatch
        return joint, part, without

    def _amount(self) -> WordClaim:
        """`at least three 1s`, `exactamente 2 a`."""
        if (operator := self.which(phrases.AMOUNTS)) is None:
            raise Mismatch
        digits = self.take(DIGITS)
        value = self.numeral(digits).value if digits else self.which(phrases.SMALL_NUMBERS)
        if value is None:
            raise self.wants("set-number")
        needle = self._counted()
        return lambda word: s.Compare(operator, s.Count(needle, word), s.Number(value))

    def _counted(self) -> s.Letter:
        written = self.take(self.names.symbol) or (self.names.alphabet is None and self.take(re.compile(r"\w")))
        if not written:
            raise self.wants("set-relation")
        self.take(phrases.PLURAL)
        return s.Letter(self.names.symbols.get(written, written))

    def _no_such(self) -> str:
        """The `no` of `w contains no aa`, unless it may be the symbols n and o."""
        if {"n", "o"} <= self.names.symbols.keys() or self.take(phrases.DOES_NOT) != "no":
            raise Mismatch
        return "no"

    def _description(self) -> WordClaim:
        self.take(phrases.IS)
        self.take(phrases.ARTICLE)
        if self.take(phrases.PALINDROME):
            return lambda word: s.Relation("=", word, s.Reverse(word))
        if self.take(phrases.EMPTY):
            return lambda word: s.Relation("=", word, s.EMPTY_WORD)
        if self.take(phrases.NONEMPTY):
            return lambda word: s.Relation("!=", word, s.EMPTY_WORD)
        if (kind := self.which(phrases.PARTS)) and self.take(phrases.OF):
            whole = self.word(Place(stops=_SIGNS, relation=kind))
            return lambda word: s.Relation(kind, whole, word)
        raise self.wants("set-relation")

    def _possession(self) -> WordClaim:
        """`has even length`, `has an odd number of a's`, `tiene longitud par`, `tiene un número impar de a`."""
        self.take(phrases.ARTICLE)
        name = self.which(phrases.PROPERTIES)
        of_length = self.take(phrases.LENGTH)
        counted = not of_length and self.take(phrases.NUMBER)
        name = name or self.which(phrases.PROPERTIES)
        if name and of_length:
            return lambda word: s.Property(name, s.Length(word))
        if name and counted and self.take(phrases.OF):
            needle = self._counted()
            return lambda word: s.Property(name, s.Count(needle, word))
        raise self.wants("set-relation")
