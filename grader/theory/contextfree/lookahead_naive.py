"""FIRST and FOLLOW as they are worked by hand, with the rule that brings each member."""

from collections.abc import Callable, Iterable, Iterator
from typing import Literal

from grader.theory.budget import Budget
from grader.theory.grammar import Form, Grammar, Rule, Variable
from grader.theory.words import Symbol

NOTHING = ""
"""In FIRST it is ε, and in FOLLOW the end of the input. No symbol is the empty string."""

Why = Literal["begins", "precedes", "ends"]
"""The rule's right side begins with the member; or the variable precedes it there; or the variable can end the rule."""

Reasons = dict[Symbol, tuple[Why, Rule] | None]
"""The members of a set in the order found. Only the end of the input after the start needs no rule."""

_Claim = tuple[Variable | Symbol, Iterable[Symbol], Why]


class Prediction:
    def __init__(self, grammar: Grammar, budget: Budget) -> None:
        self.first: dict[Variable | Symbol, Reasons] = {variable: {} for variable in grammar.variables}
        self.follow: dict[Variable | Symbol, Reasons] = {variable: {} for variable in grammar.variables}
        self.follow[grammar.start][NOTHING] = None
        _saturate(self.first, grammar, lambda rule: [(rule.left[0], self.first_of(rule.right), "begins")], budget)
        _saturate(self.follow, grammar, self._followers, budget)

    def first_of(self, form: Form) -> set[Symbol]:
        found: set[Symbol] = set()
        for item in form:
            own = {item} if isinstance(item, str) else self.first[item].keys()
            found |= own - {NOTHING}
            if NOTHING not in own:
                return found
        return found | {NOTHING}

    def selecting(self, rule: Rule) -> set[Symbol]:
        """The lookaheads on which a predictive parser takes the rule."""
        first = self.first_of(rule.right)
        return first - {NOTHING} | self.follow[rule.left[0]].keys() if NOTHING in first else first

    def _followers(self, rule: Rule) -> Iterator[_Claim]:
        for place, item in enumerate(rule.right):
            if isinstance(item, Variable):
                after = self.first_of(rule.right[place + 1 :])
                yield item, after - {NOTHING}, "precedes"
                if NOTHING in after:
                    yield item, self.follow[rule.left[0]], "ends"


def _saturate(
    sets: dict[Variable | Symbol, Reasons], grammar: Grammar, claims: Callable[[Rule], Iterable[_Claim]], budget: Budget
) -> None:
    growing = True
    while growing:
        growing = False
        for rule in grammar.rules:
            budget.spend(5 + len(rule.right) ** 2)
            for variable, members, why in claims(rule):
                for member in sorted(set(members) - sets[variable].keys()):
                    sets[variable][member], growing = (why, rule), True
