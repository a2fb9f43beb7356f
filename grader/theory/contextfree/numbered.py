"""A context-free grammar with numbers for variables, and what can be read off it in linear time."""

from collections.abc import Container, Iterable
from typing import NamedTuple

from grader.theory.grammar import Grammar, Variable
from grader.theory.graphs import components, reachable, reachable_along
from grader.theory.words import Symbol

Body = tuple[int | Symbol, ...]
"""A right side: a number is a variable, a string a terminal."""

START = 0


class Numbered(NamedTuple):
    """A grammar whose variables are 0 to `size` - 1, and 0 starts."""

    size: int
    rules: list[tuple[int, Body]]

    def bodies(self) -> list[list[Body]]:
        """The right sides of each variable."""
        bodies: list[list[Body]] = [[] for _ in range(self.size)]
        for head, body in self.rules:
            bodies[head].append(body)
        return bodies

    def uses(self) -> list[list[int]]:
        """The variables on the right sides of each variable."""
        uses: list[list[int]] = [[] for _ in range(self.size)]
        for head, body in self.rules:
            uses[head] += variables_in(body)
        return uses


def weight(grammar: Grammar) -> int:
    """What one pass over a grammar costs."""
    return 1 + len(grammar.rules) + sum(len(rule.right) for rule in grammar.rules) // 2


def numbered(grammar: Grammar) -> Numbered:
    """The grammar with numbers for variables.

    Rules keep their order, and a variable's number is its place in `grammar.variables`.
    """
    if not grammar.is_context_free:
        raise ValueError("the grammar is not context-free")
    numbers = {grammar.start.name: START}
    rules = []
    for (head,), right in grammar.rules:
        assert isinstance(head, Variable)
        number = numbers.setdefault(head.name, len(numbers))
        body = [item if isinstance(item, str) else numbers.setdefault(item.name, len(numbers)) for item in right]
        rules.append((number, tuple(body)))
    return Numbered(len(numbers), rules)


def variables_in(body: Body) -> list[int]:
    return [item for item in body if isinstance(item, int)]


def productive(size: int, rules: Iterable[tuple[int, Body]]) -> set[int]:
    """The variables that derive some word. Each rule counts down the variables that it still waits for."""
    heads, waits, queue = [], [], []
    waiting: list[list[int]] = [[] for _ in range(size)]
    for index, (head, body) in enumerate(rules):
        needed = variables_in(body)
        heads.append(head)
        waits.append(len(needed))
        for variable in needed:
            waiting[variable].append(index)
        if not needed:
            queue.append(head)
    found = set()
    for variable in queue:
        if variable not in found:
            found.add(variable)
            for index in waiting[variable]:
                waits[index] -= 1
                if not waits[index]:
                    queue.append(heads[index])
    return found


def nullable(grammar: Numbered) -> set[int]:
    return productive(grammar.size, (rule for rule in grammar.rules if str not in map(type, rule[1])))


def useful(grammar: Numbered) -> Numbered:
    """Only the rules that some derivation of a word uses."""
    alive = productive(grammar.size, grammar.rules)
    rules = [rule for rule in grammar.rules if alive.issuperset(variables_in(rule[1]))]
    reached = reachable(Numbered(grammar.size, rules).uses(), [START])
    return Numbered(grammar.size, [rule for rule in rules if rule[0] in reached])


def without(body: Body, variables: Container[int | Symbol]) -> Body:
    return tuple([item for item in body if item not in variables])


def trimmed(grammar: Numbered) -> Numbered:
    """The same language, with every variable on a right side useful and able to derive more than ε, and no A -> A."""
    grammar = useful(grammar)
    uses = ((variable, head) for head, body in grammar.rules for variable in variables_in(body))
    solid = reachable_along([head for head, body in grammar.rules if str in map(type, body)], uses)
    hollow = set(range(grammar.size)).difference(solid)
    rules = ((head, without(body, hollow)) for head, body in grammar.rules if head in solid or head == START)
    return Numbered(grammar.size, [rule for rule in dict.fromkeys(rules) if rule[1] != (rule[0],)])


class Recursion(NamedTuple):
    """Of a trimmed grammar: the groups of variables that derive one another, and where their words grow."""

    group: list[int]
    """By variable."""
    grows_before: set[int]
    """The groups with A ⇒ uAv for some u ≠ ε."""
    grows_after: set[int]
    """The groups with A ⇒ uAv for some v ≠ ε."""


def recursion(grammar: Numbered) -> Recursion:
    found = Recursion(components(grammar.uses()), set(), set())
    for head, body in grammar.rules:
        for place, item in enumerate(body):
            if isinstance(item, int) and found.group[item] == found.group[head]:
                if place > 0:
                    found.grows_before.add(found.group[head])
                if place < len(body) - 1:
                    found.grows_after.add(found.group[head])
    return found
