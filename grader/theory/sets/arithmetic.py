"""The operators on numbers: exactly, and on intervals that hold every value a term may still take."""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

from grader.theory.budget import Budget, OutOfBudget

Rational = int | Fraction
Bound = int | Fraction | float
"""A float only where it is infinite."""
Interval = tuple[Bound, Bound]

INFINITY = math.inf
ANY_NUMBER: Interval = (-INFINITY, INFINITY)
NATURALS: Interval = (0, INFINITY)

MAX_BITS = 8192
_HUGE = 1 << (MAX_BITS // 4)
"""Less than any positive number that is too large."""


class TooLarge(OutOfBudget):
    """A number that no budget pays for: one of more than about `MAX_BITS` bits, or a likely prime above 2^64."""


def is_natural(value: Rational | None) -> bool:
    return isinstance(value, int) and value >= 0


def bits(value: Rational) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def _power(base: Rational, exponent: Rational) -> Rational | None:
    if not is_natural(exponent):
        return None
    if (bits(base) - 1) * exponent > MAX_BITS:
        raise TooLarge
    return base ** int(exponent)


def _factorial(number: Rational) -> int | None:
    if number > 900:
        raise TooLarge
    return math.factorial(int(number)) if is_natural(number) else None


def _whole(divide: Callable[[int, int], int]) -> Callable[[Rational, Rational], int | None]:
    return lambda a, b: divide(a, b) if isinstance(a, int) and isinstance(b, int) and b else None


OPERATORS: dict[str, Callable[..., Rational | None]] = {
    "+": operator.add,
    "-": operator.sub,
    "∸": lambda a, b: max(a - b, 0),
    "*": operator.mul,
    "/": lambda a, b: Fraction(a, b) if b else None,
    "div": _whole(operator.floordiv),
    "mod": _whole(operator.mod),
    "^": _power,
    "!": _factorial,
    "abs": abs,
    "floor": math.floor,
    "ceil": math.ceil,
    "max": max,
    "min": min,
}

COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
MIRRORED = {"=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}
NEGATED = {"=": "!=", "!=": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}


_WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
_PROVED_BELOW = 1 << 64


def _is_prime(number: int, budget: Budget) -> bool:
    """Miller and Rabin's test. Its witnesses miss no composite below 2^64; a larger number that passes is left open."""
    if number < 2 or any(number % small == 0 for small in _WITNESSES):
        return number in _WITNESSES
    twos = ((number - 1) & (1 - number)).bit_length() - 1
    for witness in _WITNESSES:
        budget.spend(1 + bits(number) // 8 + (bits(number) // 64) ** 3)
        power = pow(witness, (number - 1) >> twos, number)
        squares = accumulate(range(twos - 1), lambda value, _: value * value % number, initial=power)
        if power != 1 and number - 1 not in squares:
            return False
    if number >= _PROVED_BELOW:
        raise TooLarge
    return True


PROPERTIES: dict[str, Callable[[int, Budget], bool]] = {
    "even": lambda number, _: number % 2 == 0,
    "odd": lambda number, _: number % 2 == 1,
    "prime": _is_prime,
    "composite": lambda number, budget: number > 1 and not _is_prime(number, budget),
    "square": lambda number, _: number >= 0 and math.isqrt(number) ** 2 == number,
}


def calculate(name: str, operands: Sequence[Rational]) -> Rational | None:
    """The operator's result, or None where it has no value. A whole number is always an int."""
    value = OPERATORS[name](*operands)
    if value is None:
        return None
    if bits(value) > 2 * MAX_BITS:
        raise TooLarge
    return value.numerator if value.denominator == 1 else value


def estimate(name: str, operands: Sequence[Interval]) -> Interval:
    """An interval that holds every value that the operator has on numbers from these intervals."""
    low, high = _ESTIMATES[name](*operands)
    if low > _HUGE or high < -_HUGE:
        return (_HUGE, INFINITY) if low > 0 else (-INFINITY, -_HUGE)
    return (-INFINITY if low < -_HUGE else low), (INFINITY if high > _HUGE else high)


def may_hold(comparison: str, left: Interval, right: Interval) -> bool:
    match comparison:
        case "=":
            return left[0] <= right[1] and right[0] <= left[1]
        case "!=":
            return not left[0] == left[1] == right[0] == right[1]
        case "<" | "<=":
            return COMPARISONS[comparison](left[0], right[1])
    return COMPARISONS[comparison](left[1], right[0])


def _plus(a: Bound, b: Bound) -> Bound:
    """The sum of two bounds. Python would turn a large int into a float first, and overflow."""
    return a if isinstance(a, float) else b if isinstance(b, float) else a + b


def _times(a: Bound, b: Bound) -> Bound:
    if isinstance(a, float) or isinstance(b, float):
        return 0 if not a or not b else INFINITY if (a > 0) == (b > 0) else -INFINITY
    return a * b


def _sum(a: Interval, b: Interval) -> Interval:
    return _plus(a[0], b[0]), _plus(a[1], b[1])


def _difference(a: Interval, b: Interval) -> Interval:
    return _plus(a[0], -b[1]), _plus(a[1], -b[0])


def _product(a: Interval, b: Interval) -> Interval:
    corners = [_times(x, y) for x in a for y in b]
    return min(corners), max(corners)


def _quotient(a: Interval, b: Interval) -> Interval:
    if b[0] <= 0:
        return (0, INFINITY) if b[0] == 0 and a[0] >= 0 else ANY_NUMBER
    return _product(a, (0 if isinstance(b[1], float) else 1 / Fraction(b[1]), 1 / Fraction(b[0])))


def _rounded(direction: Callable[[Rational], int], a: Interval) -> Interval:
    low, high = (bound if isinstance(bound, float) else direction(bound) for bound in a)
    return low, high


def _rising(function: Callable[..., Rational | None], *operands: Interval) -> Interval:
    """The interval of results for a function that grows with each operand, and is too large where one is infinite."""

    def value(bounds: list[Bound], beyond: Bound) -> Bound:
        try:
            return beyond if any(isinstance(bound, float) for bound in bounds) else function(*bounds) or 0
        except TooLarge:
            return beyond

    return value([low for low, _ in operands], _HUGE), value([high for _, high in operands], INFINITY)


def _naturals_in(a: Interval) -> Interval:
    low, high = _rounded(math.ceil, a)
    return max(low, 0), max(high, 0)


def _powers(base: Interval, exponent: Interval) -> Interval:
    if base[0] < 0:
        return ANY_NUMBER
    exponent = _naturals_in(exponent)
    low, high = max(_rounded(math.floor, base)[0], 1), max(_rounded(math.ceil, base)[1], 1)
    least, most = _rising(_power, (low, high), exponent)
    return (least if base[0] >= 1 else 0), most


_ESTIMATES: dict[str, Callable[..., Interval]] = {
    "+": _sum,
    "-": _difference,
    "∸": lambda a, b: _ESTIMATES["max"](_difference(a, b), (0, 0)),
    "*": _product,
    "/": _quotient,
    "div": lambda a, b: _rounded(math.floor, _quotient(a, b)),
    "mod": lambda _, b: (0, b[1]) if b[0] >= 0 else ANY_NUMBER,
    "^": _powers,
    "!": lambda a: _rising(_factorial, _naturals_in(a)),
    "abs": lambda a: (max(a[0], -a[1], 0), max(-a[0], a[1])),
    "floor": lambda a: _rounded(math.floor, a),
    "ceil": lambda a: _rounded(math.ceil, a),
    "max": lambda a, b: (max(a[0], b[0]), max(a[1], b[1])),
    "min": lambda a, b: (min(a[0], b[0]), min(a[1], b[1])),
}
