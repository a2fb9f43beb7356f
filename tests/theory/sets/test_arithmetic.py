from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from grader.theory.budget import Budget
from grader.theory.sets.arithmetic import INFINITY, OPERATORS, PROPERTIES, calculate, estimate

numbers = st.integers(-6, 9) | st.integers(-6, 9).map(lambda n: Fraction(2 * n + 1, 2))
slack = st.sampled_from([0, 0, 1, Fraction(1, 2), 5, INFINITY])
in_an_interval = st.builds(lambda value, below, above: (value, (value - below, value + above)), numbers, slack, slack)


@given(in_an_interval, in_an_interval)
@settings(max_examples=400)
def test_an_estimate_holds_the_value(first, second):
    for name in OPERATORS:
        operands = [first] if name in ("!", "abs", "floor", "ceil") else [first, second]
        value = calculate(name, [number for number, _ in operands])
        low, high = estimate(name, [interval for _, interval in operands])
        assert value is None or low <= value <= high, name


def test_there_are_303_primes_below_2000():
    assert sum(PROPERTIES["prime"](n, Budget(1000)) for n in range(-5, 2000)) == 303
