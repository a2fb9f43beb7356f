"""Removing ε-rules and unit rules. Either may leave useless variables behind."""

from grader.theory.budget import Budget
from grader.theory.contextfree.numbered import Body, Numbered, nullable
from grader.theory.graphs import reachable


def without_epsilon(grammar: Numbered, budget: Budget) -> Numbered:
    """The language less ε: each rule, with its nullable variables left out in every way."""
    vanishing = nullable(grammar)
    rules = []
    for head, body in grammar.rules:
        variants: list[Body] = [()]
        for item in body:
            budget.spend(len(variants) * (1 + len(body) // 16))
            longer = [(*variant, item) for variant in variants]
            variants = list(dict.fromkeys(longer + variants)) if item in vanishing else longer
        rules += [(head, variant) for variant in variants if variant]
    return Numbered(grammar.size, rules)


def without_units(grammar: Numbered, budget: Budget) -> Numbered:
    """Each variable takes the other rules of those that it reaches by unit rules."""
    units: list[list[int]] = [[] for _ in range(grammar.size)]
    others: list[list[Body]] = [[] for _ in range(grammar.size)]
    for head, body in grammar.rules:
        if len(body) == 1 and isinstance(body[0], int):
            units[head].append(body[0])
        else:
            others[head].append(body)
    rules = []
    for head in range(grammar.size):
        for variable in reachable(units, [head]):
            budget.spend(1 + len(units[variable]) // 8 + sum(1 + len(body) // 8 for body in others[variable]))
            rules += [(head, body) for body in others[variable]]
    return Numbered(grammar.size, rules)
