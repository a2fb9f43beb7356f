"""Proofs that two grammars have the same language. The question is undecidable, so a failure shows nothing."""

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.cleaning import without_epsilon, without_units
from grader.theory.contextfree.numbered import START, Body, Numbered, nullable, numbered, trimmed, variables_in, weight
from grader.theory.grammar import Grammar
from grader.theory.graphs import components


def same_grammar(a: Grammar, b: Grammar, budget: Budget) -> bool:
    """True if they are equal up to names, order and repeated variables, either as they are or after cleaning.

    Cleaning removes useless variables, ε-rules and unit rules, and writes out variables that have a single rule, so
    a grammar also equals its textbook Chomsky form.
    """
    try:
        budget.spend(6 * (weight(a) + weight(b)))
        left, right = trimmed(numbered(a)), trimmed(numbered(b))
        if _bisimilar(left, right, budget):
            return True
        if (START in nullable(left)) != (START in nullable(right)):
            return False
        return _bisimilar(_cleaned(left, budget), _cleaned(right, budget), budget)
    except OutOfBudget:
        return False


def _bisimilar(left: Numbered, right: Numbered, budget: Budget) -> bool:
    """Split the variables of both into classes until all in a class have the same rules, read class for variable.

    Two variables of one class then derive the same words, by induction on the height of a tree.
    """
    bodies = Numbered(left.size + right.size, left.rules + _shifted(right, left.size).rules).bodies()
    cost = _cost(left) + _cost(right)
    classes, count = [0] * len(bodies), 1
    while classes[START] == classes[left.size + START]:
        budget.spend(cost)
        names: dict[tuple[int, frozenset[Body]], int] = {}
        signatures = (
            frozenset(tuple([item if isinstance(item, str) else classes[item] for item in body]) for body in own)
            for own in bodies
        )
        classes = [names.setdefault(key, len(names)) for key in zip(classes, signatures, strict=True)]
        if len(names) == count:
            return True
        count = len(names)
    return False


def _cost(grammar: Numbered) -> int:
    return grammar.size + sum(1 + len(body) // 8 for _, body in grammar.rules)


def _shifted(grammar: Numbered, by: int) -> Numbered:
    rules = [
        (head + by, tuple([item if isinstance(item, str) else item + by for item in body]))
        for head, body in grammar.rules
    ]
    return Numbered(grammar.size + by, rules)


def _cleaned(grammar: Numbered, budget: Budget) -> Numbered:
    """The language without ε, from a new start that is on no right side."""
    grammar = _shifted(grammar, 1)
    grammar.rules.append((START, (START + 1,)))
    for step in (without_epsilon, without_units, _without_single_rules):
        grammar = step(grammar, budget)
        budget.spend(6 * _cost(grammar))
        grammar = trimmed(grammar)
    return grammar


def _without_single_rules(grammar: Numbered, budget: Budget) -> Numbered:
    """Variables with one rule form no cycle, since all are productive: write them out from the bottom up."""
    single = {head: own[0] for head, own in enumerate(grammar.bodies()) if len(own) == 1 and head != START}

    def written_out(body: Body) -> Body:
        pieces = [single.get(item, (item,)) if isinstance(item, int) else (item,) for item in body]
        budget.spend(1 + sum(map(len, pieces)) // 4)
        return tuple([item for piece in pieces for item in piece])

    order = components([variables_in(single.get(head, ())) for head in range(grammar.size)])
    for head in sorted(single, key=order.__getitem__):
        single[head] = written_out(single[head])
    return Numbered(grammar.size, [(head, written_out(body)) for head, body in grammar.rules if head not in single])
