"""Reads the smallest conditions: relations between words, or else comparisons of numbers."""

import re
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from grader.messages import Message
from grader.notation import limits
from grader.notation.sets import phrases
from grader.notation.sets.comparisons import ComparisonReader, negated
from grader.notation.sets.postfixes import Place
from grader.notation.sets.scanner import Mismatch
from grader.notation.sets.terms import DIGITS
from grader.theory.sets import syntax as s
from grader.theory.sets.shapes import is_word

_SIGNS = "=<>:,≠|"
_SUBJECT = Place(stops=_SIGNS, sets=False)
_EQUALITIES: dict[s.RelationKind, re.Pattern[str]] = {"!=": phrases.COMPARISONS["!="], "=": phrases.COMPARISONS["="]}
_JOINTS = {
    "and": re.compile(f"{phrases.AND.pattern}|{phrases.SPANISH_AND.pattern}"),
    "or": re.compile(f"{phrases.OR.pattern}|{phrases.SPANISH_OR.pattern}"),
    "nor": phrases.NOR,
}
_CLAUSE_END = re.compile("[}),]")
_SPACED = re.compile(r"""([^\W_]++)\s++([\w({'"].*)""", re.DOTALL)
"""An object whose first word may be an article, a count or other prose: `a bb`, `1 0`, `the letter s`."""
_ARTICLE = re.compile(r"an?(?=\s)")
_BARE_VERB = re.compile(r"(?:contain|start|begin|end|have)\b")

WordClaim = Callable[[s.Expression], s.Condition]


class AtomReader(ComparisonReader):
    _topic: s.Expression | None = None
    """The subject of the verb just read, which the next may leave out: `w starts with a and ends with b`."""

    _denial: int | None = None
    """Where the clause just read starts, if it is negated."""
    named_parts: frozenset[str] = frozenset()
    """The variables that are the subject of "is a prefix of" or the like."""

    def atom(self) -> s.Condition:
        """Reads a condition without connectives. An unknown letter is taken for a word if it can be, else a number."""
        start = self.skip()
        for read in (partial(self._numeric, False), self._about_words, partial(self._numeric, True)):
            if (found := self.attempt(read)) is not None:
                return found
        self.at = start
        raise self.wants("set-condition")

    def _numeric(self, words_as_numbers: bool) -> s.Condition:
        found = self._as_numbers(self.about_numbers, words_too=words_as_numbers)
        if not all(goal.free for goal in s.conjuncts(found)):
            raise self.wants("set-variable")
        self._topic = None
        return found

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
        elided = self._topic if self._topic and self.verb_ahead() else None
        subjects, denial = [elided or self.subject()], self._denial
        while isinstance(subjects[-1], s.WordVar | s.Letter) and self.take(",") + self.take(phrases.AND):
            subjects.append(self.subject())
        if len(subjects) > 1 and not isinstance(subjects[-1], s.WordVar | s.Letter):
            raise self.wants("set-relation")
        self._topic = topic = subjects[0] if len(subjects) == 1 and self.verb_ahead() else None
        describes = self.sees(phrases.IS)
        claims = list(map(self._word_claim(start), subjects))
        denied = isinstance(claims[0], s.Not)
        if elided and denial is not None and not denied:
            self._doubt_the_reach_of_not(denial, start)
        self._topic, self._denial = topic, start if denied else None
        for subject, claim in zip(subjects, claims, strict=True):
            if (
                describes
                and isinstance(subject, s.WordVar)
                and isinstance(claim, s.Relation)
                and claim.other == subject
            ):
                self.named_parts |= {subject.name}
            if isinstance(claim, s.Relation) and claim.kind == "in" and not subject.free and is_word(claim.other):
                self.doubt(Message.of("ambiguous.set-element", text=self.since(start)), start)
            if not all(goal.free for goal in s.conjuncts(claim)):
                self.refuse_symbol(subject, start)
                raise self.wants("set-variable")
        return self.shallow(s.all_of(claims))

    def _doubt_the_reach_of_not(self, denial: int, start: int) -> None:
        """Notes that a negation may cover the second verb too, as in `w does not start with a or end with b`."""
        *first, joint = self.text[denial:start].split()
        if joint.lower() in ("or", "o", "ó") or _BARE_VERB.match(self.text, start):
            clauses = {"first": " ".join(first), "second": self.since(start)}
            self.doubt(Message.of("ambiguous.set-not", text=self.since(denial), **clauses), denial)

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
            return lambda word: negated(s.Relation("in", word, language), negative)
        spanish = bool(self.sees(phrases.SPANISH_VERB))
        if self.take(phrases.STARTS_AND_ENDS):
            end = self._object(Place(stops=_SIGNS, sets=False, relation="ends", spanish=spanish))
            if not is_word(end):
                raise self.mismatch(Message.of("bad-set.no-word", text=self.since(start)))
            return lambda w: negated(s.all_of((s.Relation("starts", w, end), s.Relation("ends", w, end))), negative)
        if verb := self.which(phrases.VERBS):
            if verb != "contains" or not (claim := self.attempt(self._amount)):
                return self._objects(verb, bool(negative), Place(_SIGNS, relation=verb, spanish=spanish), start)
        elif self.take(phrases.HAS):
            claim = self.attempt(self._amount) or self._possession()
        else:
            claim = self._description()
        return lambda word: negated(claim(word), negative)

    def _objects(self, verb: s.RelationKind, negative: bool, place: Place, start: int) -> WordClaim:
        """Reads what follows a verb: `aa`, `aa or bb`, `aa but not bb`, `neither aa nor bb`."""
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
        return lambda w: negated(join(negated(s.Relation(verb, w, part), without) for part, without in parts), negative)

    def _object(self, place: Place) -> s.Expression:
        names = self.names
        if names.alphabet is not None and self.sees(_ARTICLE)[-1:] not in (
            *names.symbols,
            *names.scope,
            *names.declared,
        ):
            self.take(_ARTICLE)
        named, start = self.take(phrases.THE_WORD), self.skip()
        part = self.language(place) if place.sets else self.word(place)
        spaced = _SPACED.fullmatch(self.text[start : self.at].rstrip())
        if spaced and not named and isinstance(part, s.Concat) and isinstance(part.parts[0], s.Letter):
            first, rest = spaced.groups()
            if first == "a" or all(len(symbol) == 1 for symbol in names.alphabet or ()):
                self.doubt(Message.of("ambiguous.set-spaced", text=self.since(start), first=first, rest=rest), start)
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
        """Reads a count such as `at least three 1s` or `exactamente 2 a`."""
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
        """Reads the `no` of `w contains no aa`, unless it may be the symbols n and o."""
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
        """Reads what follows "has" or "tiene": `even length`, `an odd number of a's`, `longitud par`."""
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
