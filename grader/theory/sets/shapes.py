"""What the form of an expression tells without any word at hand: its pieces, its lengths, the range of a term."""

from collections.abc import Iterable, Mapping
from functools import reduce

from grader.theory.sets import syntax as s
from grader.theory.sets.arithmetic import INFINITY, MIRRORED, NATURALS, Bound, Interval, estimate

Ranges = Mapping[str, Interval]
"""Of number variables, and of the lengths of word variables. Any other may be 0, 1, 2, …"""

_LEAST = {"even": 0, "odd": 1, "prime": 2, "composite": 4, "square": 0}


def is_word(expression: s.Expression) -> bool:
    """Whether it has at most one word once its variables have values."""
    match expression:
        case s.Concat(parts):
            return all(map(is_word, parts))
        case s.Repeat(inner) | s.Reverse(inner):
            return is_word(inner)
    return isinstance(expression, s.Letter | s.WordVar | s.Numeral | s.At)


def is_whole(term: s.Term) -> bool:
    """Whether it surely has a value, and that value is an integer."""
    match term:
        case s.Operation("div" | "mod", (left, right)):
            return is_whole(left) and is_whole(right) and span(right, {})[0] > 0
        case s.Operation("^" | "!", operands):
            return all(map(is_whole, operands)) and span(operands[-1], {})[0] >= 0
        case s.Operation(operator, operands):
            return operator != "/" and all(map(is_whole, operands))
        case s.Length(word):
            return is_plain(word)
        case s.Count(needle, word):
            return is_plain(needle) and is_plain(word)
    return not isinstance(term, s.Binary)


def is_plain(word: s.Expression) -> bool:
    """Whether it is made of letters and variables alone, and so always has a value."""
    return all(isinstance(node, s.Letter | s.WordVar | s.Concat | s.Reverse) for node in word.walk())


def reverse(expression: s.Expression) -> s.Expression:
    """The reversal, moved as far inside as it goes."""
    match expression:
        case s.Letter() | s.AnySymbol() | s.At():
            return expression
        case s.WordVar() | s.Numeral():
            return s.Reverse(expression)
        case s.Reverse(inner):
            return inner
        case s.Concat(parts):
            return s.concat(map(reverse, reversed(parts)))
        case s.Repeat(inner, times):
            return s.Repeat(reverse(inner), times)
        case s.Builder(bound, head, condition):
            return s.Builder(bound, reverse(head), condition)
    return expression.map(reverse)


def pieces(expression: s.Expression) -> list[s.Expression]:
    """The factors of a concatenation. None is a concatenation, and only a variable or a numeral is reversed."""
    match expression:
        case s.Concat(parts):
            return [piece for part in parts for piece in pieces(part)]
        case s.Reverse(inner) if not isinstance(inner, s.WordVar | s.Numeral):
            return pieces(reverse(inner))
    return [expression]


def unreversed(piece: s.Expression) -> tuple[s.Expression, bool]:
    return (piece.inner, True) if isinstance(piece, s.Reverse) else (piece, False)


def span(term: s.Term, ranges: Ranges) -> Interval:
    match term:
        case s.Number(value):
            return value, value
        case s.NumberVar(name):
            return ranges.get(name, NATURALS)
        case s.Operation(operator, operands):
            return estimate(operator, [span(operand, ranges) for operand in operands])
        case s.Length(word):
            return lengths(word, ranges)
    return NATURALS


def lengths(expression: s.Expression, ranges: Ranges) -> Interval:
    """An interval that holds the length of each of its words."""
    match expression:
        case s.Letter() | s.AnySymbol() | s.At():
            return 1, 1
        case s.WordVar(name):
            return ranges.get(name, NATURALS)
        case s.Numeral(number):
            low, high = span(number, ranges)
            return _digits(low), _digits(high)
        case s.Concat(parts):
            start: Interval = (0, 0)
            return reduce(lambda total, part: estimate("+", (total, lengths(part, ranges))), parts, start)
        case s.Repeat(inner, times):
            return estimate("*", (lengths(inner, ranges), estimate("max", (span(times, ranges), (0, 0)))))
        case s.Reverse(inner) | s.Minus(inner):
            return lengths(inner, ranges)
        case s.Plus(inner):
            return lengths(inner, ranges)[0], INFINITY
        case s.Union(parts):
            found = [lengths(part, ranges) for part in parts] or [(0, 0)]
            return min(low for low, _ in found), max(high for _, high in found)
        case s.Intersection(left, right):
            first, second = lengths(left, ranges), lengths(right, ranges)
            return max(first[0], second[0]), min(first[1], second[1])
        case s.Builder(_, head, condition):
            return lengths(head, floors(s.conjuncts(condition)))
    return NATURALS


def _digits(bound: Bound) -> Bound:
    return 1 if bound < 1 else bound if isinstance(bound, float) else int(bound).bit_length()


def floors(goals: Iterable[s.Condition]) -> dict[str, Interval]:
    """The least values that goals such as `n >= 2`, `m > n` or `w != ε` leave to variables."""
    found: dict[str, Interval] = {}

    def lift(term: s.Node, least: Bound) -> None:
        variable = term.word if isinstance(term, s.Length) else term
        if isinstance(variable, s.Variable) and least > found.get(variable.name, NATURALS)[0]:
            found[variable.name] = (int(least), INFINITY)

    for goal in 2 * list(goals):
        match goal:
            case s.Compare(operator, left, right):
                for way, term, other in ((operator, left, right), (MIRRORED[operator], right, left)):
                    least = span(other, found)[0]
                    if way in ("=", ">=", ">") and least >= 0:
                        lift(term, int(least) + (way == ">"))
                    elif way == "!=" and other == s.Number(0):
                        lift(term, 1)
            case s.Property(name, number):
                lift(number, _LEAST[name])
            case s.Relation("!=", word, s.Concat(())) | s.Not(s.Relation("=", word, s.Concat(()))):
                lift(word, 1)
            case s.Relation(kind, word, other) if kind != "!=" and not other.free:
                lift(word, lengths(other, {})[0])
    return found
