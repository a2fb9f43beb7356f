"""A lower bound on the length of every word that a sentential form can derive.

Give each symbol a weight, a terminal at most UNIT, so that no rule makes a form lighter. Then a form that weighs more
than n UNITs derives no word of length n. Any such weights are sound, and heavier ones prune more.
"""

from collections import Counter
from collections.abc import Sequence

UNIT = 60
"""Divisible, since `AB -> c` shares one terminal's weight between two variables."""

HEAVIEST = 10_000 * UNIT
PATIENCE = 20_000
"""How many looks at a rule go into fine weights. After that, what stands in the way weighs nothing."""


def weigh(rules: Sequence[tuple[str, str]], variables: Sequence[str], terminals: Sequence[str]) -> dict[str, int]:
    """A weight for each symbol.

    Start heavy, and lighten what a rule uses up until it loses no weight. Symbols are characters.

    Rules that use up one symbol leave no choice, and go first. Otherwise the heaviest variables are levelled down, and
    terminals only when no variable has weight left.
    """
    weights = dict.fromkeys(variables, HEAVIEST) | dict.fromkeys(terminals, UNIT)
    is_variable = set(variables).__contains__
    changes = [(Counter(left) - Counter(right), Counter(right) - Counter(left)) for left, right in rules]
    makers: dict[str, list[int]] = {}
    for number, (_, made) in enumerate(changes):
        for symbol in made:
            makers.setdefault(symbol, []).append(number)
    waiting: tuple[dict[int, None], dict[int, None]] = ({}, {})
    for number, (used, _) in enumerate(changes):
        waiting[len(used) > 1][number] = None
    looks = 0
    while queue := waiting[0] or waiting[1]:
        looks += 1
        used, made = changes[queue.popitem()[0]]
        gained = sum(weights[symbol] * count for symbol, count in made.items())
        for group in ([s for s in used if is_variable(s)], [s for s in used if not is_variable(s)]):
            excess = sum(weights[symbol] * count for symbol, count in used.items()) - gained
            if excess <= 0:
                break
            patient = looks <= PATIENCE + len(rules)
            level = _level([(weights[symbol], used[symbol]) for symbol in group], excess) if patient else 0
            for symbol in group:
                if weights[symbol] > level:
                    weights[symbol] = level
                    for number in makers.get(symbol, ()):
                        waiting[len(changes[number][0]) > 1][number] = None
    return weights


def _level(weighted: list[tuple[int, int]], excess: int) -> int:
    """The highest cap on the weights, each counted so many times, that takes `excess` off their sum; or 0."""
    total = count = level = 0
    for weight, times in sorted(weighted, reverse=True):
        if count and level >= weight:
            break
        total, count = total + weight * times, count + times
        level = (total - excess) // count
    return max(level, 0)
