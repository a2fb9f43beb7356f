"""Which comparisons leave a variable finitely many values, so that a search for it ends."""

from collections.abc import Iterator, Set
from math import lcm

from grader.theory.sets import syntax as s
from grader.theory.sets.arithmetic import INFINITY
from grader.theory.sets.linear import add, constant, linear
from grader.theory.sets.shapes import Ranges, floors, is_whole, is_word, lengths, pieces, span, unreversed

_SMALL_SIDE = {"=": (1, -1), "<": (1,), "<=": (1,), ">": (-1,), ">=": (-1,), "!=": ()}


def caps(goal: s.Compare, name: str, known: Set[str], least: Ranges) -> bool:
    """Whether interval arithmetic refutes the goal for all large values (or lengths) of a variable.

    It must do so whatever the known variables are, and wherever above their floors the unknown ones lie.
    """

    def rises(term: s.Term, sign: int = 1) -> bool:
        parts = list(_summands(term, sign))
        held = all(part.free <= known or (way > 0 and span(part, least)[0] > -INFINITY) for part, way in parts)
        return held and any(way > 0 and grows(part) for part, way in parts)

    def grows(term: s.Term) -> bool:
        match term:
            case s.NumberVar():
                return term.name == name
            case s.Length(word):
                return lengthens(word)
            case s.Operation("*", (left, right)):
                return any(rises(a) and span(b, least)[0] > 0 for a, b in ((left, right), (right, left)))
            case s.Operation("/" | "div", (left, right)):
                return rises(left) and right.free <= known and span(right, least)[0] > 0
            case s.Operation("^", (left, right)):
                base, exponent = span(left, least)[0], span(right, least)[0]
                return (rises(left) and exponent >= 1) or (rises(right) and base >= 2)
            case s.Operation("∸", (left, right)):
                return rises(left) and right.free <= known
            case s.Operation("abs", (inner,)):
                return rises(inner) or rises(inner, -1)
            case s.Operation("!" | "floor" | "ceil" | "max", operands):
                return any(map(rises, operands))
            case s.Operation("min", operands):
                return all(map(rises, operands))
        return False

    def lengthens(word: s.Expression) -> bool:
        match word:
            case s.WordVar():
                return word.name == name
            case s.Numeral(number):
                return rises(number)
            case s.Concat(parts):
                return any(map(lengthens, parts))
            case s.Reverse(inner):
                return lengthens(inner)
        return False

    return any(rises(s.operation("-", goal.left, goal.right), sign) for sign in _SMALL_SIDE[goal.operator])


def _summands(term: s.Term, sign: int) -> Iterator[tuple[s.Term, int]]:
    if isinstance(term, s.Operation) and term.operator in ("+", "-"):
        yield from _summands(term.operands[0], sign)
        yield from _summands(term.operands[1], sign if term.operator == "+" else -sign)
    else:
        yield term, sign


def implied(goal: s.Condition, least: Ranges) -> Iterator[s.Condition]:
    """Consequences of a goal that lead a search to its variables."""
    if not isinstance(goal, s.Relation):
        return
    for side in (goal.word, goal.other):
        if isinstance(side, s.At):
            yield s.Compare("<=", side.position, s.Length(side.word))
    if goal.kind not in ("=", "in"):
        return
    longest = INFINITY if goal.other.free else lengths(goal.other, {})[1]
    if longest < INFINITY:
        yield s.Compare("<=", s.Length(goal.word), s.Number(int(longest)))
    for word, other in ((goal.word, goal.other), (goal.other, goal.word))[: 1 + (goal.kind == "=")]:
        factors = pieces(other)
        if len(factors) == 1:
            yield from _implied_by_piece(word, factors[0], least)


def _implied_by_piece(word: s.Expression, piece: s.Expression, least: Ranges) -> Iterator[s.Condition]:
    inner, backwards = unreversed(piece)
    match inner:
        case s.Numeral(number):
            yield s.Compare("=", number, s.Binary(s.Reverse(word) if backwards else word))
        case s.Union(parts) if inner.free:
            yield s.any_of(s.Relation("in", word, part) for part in parts)
        case s.Repeat(base, times):
            if lengths(base, least)[0] >= 1:
                yield s.Compare("<=", times, s.Length(word))
            if span(times, least)[0] >= 1:
                yield s.Relation("starts", word, base)
                if is_word(base):
                    yield s.Compare("=", s.operation("*", s.Length(base), times), s.Length(word))


def harmless_caps(builder: s.Builder, size: s.Term) -> list[s.Condition]:
    """Caps that lose no word of this size, for exponents that the word alone does not bound.

    In `{ w^n | n >= 2 }`, an n above the word's length only repeats ε. If the conditions ask no more of n than how it
    compares with constants and what its remainders are, an n just past those constants does as well.
    """
    goals = s.conjuncts(builder.condition)
    least = floors(goals)
    solid = [p.times for p in pieces(builder.head) if isinstance(p, s.Repeat) and lengths(p.inner, least)[0] >= 1]
    found: list[s.Condition] = []
    for variable in builder.bound:
        if isinstance(variable, s.NumberVar) and variable.name in builder.head.free and variable not in solid:
            slack = _slack(builder.condition, variable) if _only_repeats(builder.head, variable) else None
            if slack is not None:
                found.append(s.Compare("<=", variable, add([size, s.Number(sum(slack))])))
    return found


def factor_cap(variable: s.NumberVar, goals: list[s.Condition], known: Set[str]) -> s.Condition | None:
    """A cap that loses no solution for the k of `n = k * m`, which m = 0 would leave free to be anything."""
    others = [goal for goal in goals if _slack(goal, variable) is None]
    slack = _slack(s.all_of(goal for goal in goals if goal not in others), variable)
    match others:
        case [s.Compare("=", left, right)] if slack and others[0].free - known == {variable.name}:
            total, product = (right, left) if variable.name in left.free else (left, right)
            if isinstance(product, s.Operation) and product.operator == "*" and variable in product.operands:
                rest = [total, *(part for part in product.operands if part != variable)]
                if len(rest) == 2 and all(is_whole(part) and part.free <= known for part in rest):
                    return s.Compare("<=", variable, add([s.operation("abs", total), s.Number(sum(slack))]))
    return None


def _only_repeats(head: s.Expression, variable: s.NumberVar) -> bool:
    """Whether each exponent that holds the variable is at least as large as it, and the head has it nowhere else."""
    match head:
        case s.Concat(parts):
            return all(_only_repeats(part, variable) for part in parts)
        case s.Reverse(inner):
            return _only_repeats(inner, variable)
        case s.Repeat(inner, times):
            form = linear(times)
            is_sum = all(isinstance(term, s.NumberVar) and multiple > 0 for term, multiple in form.multiples.items())
            rises = is_sum and form.denominator == 1 and form.constant >= 0
            return (rises or variable.name not in times.free) and _only_repeats(inner, variable)
    return variable.name not in head.free


def _slack(condition: s.Condition, variable: s.NumberVar) -> tuple[int, int] | None:
    """The threshold past which the condition is periodic in the variable, and the period."""
    if variable.name not in condition.free:
        return 0, 1
    match condition:
        case s.Not(inner):
            return _slack(inner, variable)
        case s.Connective(_, parts):
            found = [slack for part in parts if (slack := _slack(part, variable))]
            return (max(t for t, _ in found), lcm(*(p for _, p in found))) if len(found) == len(parts) else None
        case s.Property("even" | "odd", number) if number == variable:
            return 0, 2
        case s.Compare(_, left, right):
            term, limit = (left, constant(right)) if left.free else (right, constant(left))
            match term:
                case s.NumberVar() if limit is not None:
                    return abs(limit), 1
                case s.Operation("mod", (s.NumberVar(), s.Number(modulus))) if limit is not None and modulus > 0:
                    return 0, modulus
    return None
