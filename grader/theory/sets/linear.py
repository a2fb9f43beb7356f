"""Terms as sums of multiples, which is how equations are solved and counters are found."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from grader.theory.sets import syntax as s
from grader.theory.sets.arithmetic import TooLarge, calculate
from grader.theory.sets.shapes import is_plain, is_whole, pieces, unreversed


@dataclass(frozen=True)
class Linear:
    multiples: dict[s.Term, Fraction]
    """Of the terms that are no sums themselves. One that cancels out stays, times 0, if it may lack a value."""
    constant: Fraction = Fraction(0)

    def times(self, factor: Fraction) -> "Linear":
        return Linear({term: factor * multiple for term, multiple in self.multiples.items()}, factor * self.constant)

    @property
    def denominator(self) -> int:
        return lcm(self.constant.denominator, *(multiple.denominator for multiple in self.multiples.values()))

    def to_term(self) -> s.Term:
        scale = self.denominator
        parts: list[s.Term] = [s.operation("*", s.Number(int(m * scale)), term) for term, m in self.multiples.items()]
        total = add([s.Number(int(self.constant * scale)), *parts])
        return total if scale == 1 else s.operation("/", total, s.Number(scale))


def add(terms: list[s.Term]) -> s.Term:
    """The sum, as a balanced tree, which stays shallow."""
    if len(terms) < 2:
        return terms[0] if terms else s.Number(0)
    return s.operation("+", add(terms[: len(terms) // 2]), add(terms[len(terms) // 2 :]))


def linear(term: s.Term) -> Linear:
    match term:
        case s.Number(value):
            return Linear({}, Fraction(value))
        case s.Length(word) if is_plain(word):
            factors = (unreversed(piece)[0] for piece in pieces(word))
            one = Fraction(1)
            return _sum(Linear({}, one) if isinstance(f, s.Letter) else Linear({s.Length(f): one}) for f in factors)
        case s.Operation(operator, operands):
            return _operation(operator, [linear(operand) for operand in operands]) or Linear({term: Fraction(1)})
    return Linear({term: Fraction(1)})


def _operation(operator: str, forms: list[Linear]) -> Linear | None:
    first, last = forms[0], forms[-1]
    if not any(form.multiples for form in forms):
        constants = [int(form.constant) if form.constant.denominator == 1 else form.constant for form in forms]
        try:
            value = calculate(operator, constants)
        except TooLarge:
            return None
        return None if value is None else Linear({}, Fraction(value))
    if operator in ("+", "-"):
        return _sum((first, last if operator == "+" else last.times(Fraction(-1))))
    if operator == "*" and not (first.multiples and last.multiples):
        return _sum([first.times(last.constant) if first.multiples else last.times(first.constant)])
    if operator == "/" and not last.multiples and last.constant:
        return first.times(1 / last.constant)
    return None


def _sum(forms: Iterable[Linear]) -> Linear:
    multiples: dict[s.Term, Fraction] = {}
    constant = Fraction(0)
    for form in forms:
        constant += form.constant
        for term, multiple in form.multiples.items():
            multiples[term] = multiples.get(term, 0) + multiple
    return Linear({term: m for term, m in multiples.items() if m or not is_whole(term)}, constant)


def difference(comparison: s.Compare) -> Linear:
    return linear(s.operation("-", comparison.left, comparison.right))


def constant(term: s.Term) -> int | None:
    """Its value, where that is a fixed integer."""
    form = linear(term)
    return None if form.multiples or form.constant.denominator > 1 else int(form.constant)


def solve(goal: s.Condition, variable: s.NumberVar) -> Linear | None:
    """What the variable equals, if the goal is an equation that is linear in it."""
    if not isinstance(goal, s.Compare) or goal.operator != "=" or variable.name not in goal.free:
        return None
    form = difference(goal)
    rest = {term: multiple for term, multiple in form.multiples.items() if term != variable}
    if not form.multiples.get(variable) or any(variable.name in term.free for term in rest):
        return None
    return Linear(rest, form.constant).times(-1 / form.multiples[variable])
