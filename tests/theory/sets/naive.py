"""The meaning of a set by brute force: every variable takes every value up to a fixed size. It shares only the tree."""

import math
import operator
from fractions import Fraction
from itertools import product

from grader.theory.sets import syntax as s


class Undefined(Exception):
    pass


def natural(value):
    if value < 0 or value != int(value):
        raise Undefined
    return int(value)


def whole(value):
    return natural(abs(value)) and int(value)


OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "∸": lambda a, b: max(a - b, 0),
    "/": Fraction,
    "div": lambda a, b: whole(a) // whole(b),
    "mod": lambda a, b: whole(a) % whole(b),
    "^": lambda a, b: a ** natural(b),
    "!": lambda a: math.factorial(natural(a)),
    "abs": abs,
    "max": max,
}
SIGNS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
VERBS = {"contains": str.__contains__, "starts": str.startswith, "ends": str.endswith, "in": str.__eq__}
PROPERTIES = {
    "even": lambda n: n % 2 == 0,
    "odd": lambda n: n % 2 == 1,
    "prime": lambda n: n > 1 and all(n % d for d in range(2, n)),
}


class Naive:
    def __init__(self, alphabet, length, largest):
        self.alphabet, self.length, self.largest = alphabet, length, largest

    def everything(self, length):
        return {"".join(word) for size in range(length + 1) for word in product(self.alphabet, repeat=size)}

    def assignments(self, variables, values):
        ranges = [
            range(self.largest + 1) if isinstance(v, s.NumberVar) else self.everything(self.length) for v in variables
        ]
        return (values | {v.name: x for v, x in zip(variables, chosen, strict=True)} for chosen in product(*ranges))

    def words(self, node, values, most):
        """Those of at most this length."""
        try:
            return {word for word in self._words(node, values, most) if len(word) <= most}
        except (Undefined, ZeroDivisionError):
            return set()

    def _words(self, node, values, most):
        def of(inner):
            return self.words(inner, values, most)

        def joined(sets):
            found = {""}
            for words in sets:
                found = {a + b for a in found for b in words if len(a + b) <= most}
            return found

        match node:
            case s.Letter(symbol):
                return {symbol}
            case s.AnySymbol():
                return self.alphabet
            case s.WordVar(name):
                return {values[name]}
            case s.Numeral(number):
                return {f"{natural(self.number(number, values)):b}"}
            case s.At(inner, position, from_end):
                word, at = self.word(inner, values), natural(self.number(position, values))
                return {word[:: -1 if from_end else 1][at - 1]} if 1 <= at <= len(word) else set()
            case s.Concat(parts):
                return joined(map(of, parts))
            case s.Repeat(inner, times):
                return joined([of(inner)] * min(natural(self.number(times, values)), most + 1))
            case s.Star(inner):
                return joined([of(inner) | {""}] * most)
            case s.Plus(inner):
                return joined([of(inner), of(s.Star(inner))])
            case s.Reverse(inner):
                return {word[::-1] for word in of(inner)}
            case s.Union(parts):
                return set().union(*map(of, parts))
            case s.Intersection(left, right):
                return of(left) & of(right)
            case s.Minus(left, right):
                return of(left) - of(right)
            case s.Complement(inner):
                return self.everything(most) - of(inner)
        found = set()
        for chosen in self.assignments(node.bound, values):
            if (words := self.words(node.head, chosen, most)) - found and self.holds(node.condition, chosen):
                found |= words
        return found

    def word(self, node, values):
        for word in self.words(node, values, 1000):
            return word
        raise Undefined

    def number(self, node, values):
        match node:
            case s.Number(value):
                return value
            case s.NumberVar(name):
                return values[name]
            case s.Operation(name, operands):
                return OPERATORS[name](*(self.number(operand, values) for operand in operands))
            case s.Length(word):
                return len(self.word(word, values))
            case s.Binary(word):
                return int("0" + self.word(word, values), 2)
        word, needle = self.word(node.word, values), self.word(node.needle, values)
        return sum(word.startswith(needle, at) for at in range(len(word) + 1))

    def holds(self, node, values):
        match node:
            case s.Not(inner):
                return not self.holds(inner, values)
            case s.Connective(kind, parts):
                truths = [self.holds(part, values) for part in parts]
                return {"and": all, "or": any, "implies": lambda t: t[0] <= t[1], "iff": lambda t: t[0] == t[1]}[kind](
                    truths
                )
            case s.Quantified(universal, bound, body):
                return (all if universal else any)(
                    self.holds(body, chosen) for chosen in self.assignments(bound, values)
                )
        try:
            return self._atom(node, values)
        except (Undefined, ZeroDivisionError):
            return False

    def _atom(self, node, values):
        match node:
            case s.Compare(sign, left, right):
                return SIGNS[sign](self.number(left, values), self.number(right, values))
            case s.Property(name, number):
                return PROPERTIES[name](whole(self.number(number, values)))
            case s.Relation("!=", word, other):
                return self.word(word, values) != self.word(other, values)
        word = self.word(node.word, values)
        return any(VERBS.get(node.kind, str.__eq__)(word, other) for other in self.words(node.other, values, len(word)))
