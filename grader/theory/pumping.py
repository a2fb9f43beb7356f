"""The two pumping lemmas: a word's splits, the one that is hardest to refute, and lengths that are sure to pump."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from typing import NamedTuple

from grader.theory.budget import Budget
from grader.theory.grammar import Grammar, Variable
from grader.theory.words import Word

Split = tuple[Word, ...]
"""x, y, z or u, v, x, y, z. The parts at odd indexes are pumped."""

MOST_PUMPED = 30
"""Enough for the textbooks' words with p! in them, up to p = 4."""
EXPONENTS = (2, 0, *range(3, MOST_PUMPED + 1))
"""In the order in which a person tries them."""


def pumped(split: Split, exponent: int) -> Word:
    return tuple(chain.from_iterable(part * exponent if index % 2 else part for index, part in enumerate(split)))


def regular_splits(word: Word, p: int) -> Iterator[Split]:
    """With |xy| ≤ p and |y| ≥ 1."""
    for end in range(1, min(p, len(word)) + 1):
        for start in range(end):
            yield word[:start], word[start:end], word[end:]


def context_free_splits(word: Word, p: int) -> Iterator[Split]:
    """With |vxy| ≤ p and |vy| ≥ 1, the narrow ones first. Those with v or y empty pump as one with x and y empty."""
    for width in range(1, p + 1):
        for start in range(len(word) - width + 1):
            before, window, after = word[:start], word[start : start + width], word[start + width :]
            yield before, window, (), (), after
            for left in range(1, width):
                for right in range(left, width):
                    yield before, window[:left], window[left:right], window[right:], after


def way_out(split: Split, has: Callable[[Word], bool], exponents: Sequence[int] = EXPONENTS) -> int | None:
    """The first exponent that leaves the language."""
    return next((exponent for exponent in exponents if not has(pumped(split, exponent))), None)


class Reply(NamedTuple):
    split: Split
    exponent: int | None
    """One that refutes it. None if it holds."""


def hardest(splits: Iterable[Split], has: Callable[[Word], bool]) -> Reply:
    """A split that holds if there is one, and else the one that lasts longest through `EXPONENTS`.

    So whoever refutes it could refute them all. Of equals, it takes the one that pumps the most mixed stretch.
    """

    def hardness(reply: Reply) -> tuple[int, ...]:
        repeated = tuple(chain.from_iterable(reply.split[1::2]))
        return EXPONENTS.index(reply.exponent), len(set(repeated)), sum(map(bool, reply.split)), len(repeated)

    refuted = []
    for split in splits:
        reply = Reply(split, way_out(split, has))
        if reply.exponent is None:
            return reply
        refuted.append(reply)
    return max(refuted, key=hardness)


def pumping_length(grammar: Grammar, budget: Budget) -> int:
    """A p for which the context-free lemma holds: as a rule far below the textbooks' exponential one.

    A word longer than the yield of any tree without a repeated variable on a path has a repeat in its smallest tree.
    Below the lowest node that is repeated, no subtree has one, which bounds vxy. Exponential in the variables.
    """
    rights = {name: [rule.right for rule in grammar.rules if rule.left == (name,)] for name in grammar.variables}

    @cache
    def longest(root: Variable, barred: frozenset[Variable]) -> int | None:
        """Of the trees in which no `barred` variable stands below the root, and no other is repeated there."""
        yields = []
        for right in rights[root]:
            budget.spend(20 + 4 * len(right) * (1 + len(barred)))
            below = [
                1 if isinstance(item, str) else None if item in barred else longest(item, barred | {item})
                for item in right
            ]
            if None not in below:
                yields.append(sum(filter(None, below)))
        return max(yields, default=None)

    unrepeated = longest(grammar.start, frozenset({grammar.start})) or 0
    return max(
        unrepeated + 1, *(longest(name, frozenset()) or 0 for name in rights if _recurs(name, rights, budget)), 1
    )


def _recurs(name: Variable, rights: dict[Variable, list[tuple[Variable | str, ...]]], budget: Budget) -> bool:
    reached: list[Variable] = []
    for parent in chain([name], reached):
        for item in chain.from_iterable(rights[parent]):
            budget.spend(1 + len(reached))
            if isinstance(item, Variable) and item not in reached:
                reached.append(item)
    return name in reached
