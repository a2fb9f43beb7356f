"""The textbook transformations of a grammar. Each keeps the language, ε included, and the names that it can."""

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import count

from grader.theory.budget import Budget
from grader.theory.contextfree.cleaning import without_epsilon, without_units
from grader.theory.contextfree.numbered import START, Body, Numbered, nullable, numbered, useful, variables_in
from grader.theory.contextfree.properties import left_recursion
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.graphs import components


class _Draft:
    """A grammar being rewritten: the right sides of each variable, by its number."""

    def __init__(self, grammar: Grammar, budget: Budget) -> None:
        self.names = [variable.name for variable in grammar.variables]
        self.bodies = numbered(grammar).bodies()
        self.budget = budget

    @property
    def rules(self) -> Numbered:
        return Numbered(len(self.names), [(head, body) for head, own in enumerate(self.bodies) for body in own])

    def grammar(self) -> Grammar:
        """The finished grammar, without its useless rules."""
        variables = [Variable(name) for name in self.names]
        rules = (
            Rule((variables[head],), tuple([item if isinstance(item, str) else variables[item] for item in body]))
            for head, body in useful(self.rules).rules
        )
        return Grammar(variables[START], tuple(dict.fromkeys(rules)))

    def add(self, names: Iterable[str], bodies: Iterable[Body]) -> int:
        """A variable with the first of these names that is free."""
        self.budget.spend(1 + len(self.names) // 4)
        taken = set(self.names)
        self.names.append(next(name for name in names if name not in taken))
        self.bodies.append(list(bodies))
        return len(self.names) - 1

    def primed(self, variable: int) -> Iterator[str]:
        yield from (self.names[variable] + "'" * primes for primes in (1, 2, 3))
        yield from _series("X")

    def apply(self, step: Callable[[Numbered, Budget], Numbered]) -> None:
        self.bodies = [list(dict.fromkeys(own)) for own in useful(step(self.rules, self.budget)).bodies()]

    def drop_epsilon(self) -> None:
        """Removes the ε-rules. If ε is in the language, the start derives it and stands on no right side."""
        has_empty = START in nullable(self.rules)
        self.apply(without_epsilon)
        if has_empty and any(START in body for _, body in self.rules.rules):
            moved = self.add((f"S{number}" for number in count()), self.bodies[START])
            self.names[START], self.names[moved] = self.names[moved], self.names[START]
            self.bodies = [[tuple([moved if i == START else i for i in body]) for body in own] for own in self.bodies]
            self.bodies[START] = [(moved,)]
        if has_empty:
            self.bodies[START].append(())

    def clean(self) -> None:
        self.drop_epsilon()
        self.apply(without_units)

    def write_out(self, head: int, leading: int) -> None:
        """In the rules of `head` that begin with `leading`, put each of its right sides in its place."""
        written: dict[Body, None] = {}
        for body in self.bodies[head]:
            for longer in [(*own, *body[1:]) for own in self.bodies[leading]] if body[:1] == (leading,) else [body]:
                self.budget.spend(10 + len(longer))
                written[longer] = None
        self.bodies[head] = list(written)

    def leading_groups(self) -> list[int]:
        """Variables that can begin with one another share a number, and none begins with one of a higher number."""
        return components([[item for body in own for item in variables_in(body[:1])] for own in self.bodies])

    def drop_left_recursion(self, *, with_epsilon: bool) -> None:
        """Removes left recursion by Paull's algorithm, within each cycle.

        It is sure to succeed only on a clean grammar.
        """
        group = self.leading_groups()
        for head in range(len(group)):
            for earlier in range(head):
                if group[earlier] == group[head]:
                    self.write_out(head, earlier)
            tails = [body[1:] for body in self.bodies[head] if body[:1] == (head,) and body[1:]]
            self.bodies[head] = [body for body in self.bodies[head] if body[:1] != (head,)]
            if tails:
                rest = self.add(self.primed(head), tails)
                for variable in (head, rest):
                    plain = self.bodies[variable]
                    kept: list[Body] = ([()] if variable == rest else []) if with_epsilon else plain
                    self.bodies[variable] = [*((*body, rest) for body in plain), *kept]

    def lift_terminals(self, first: int) -> None:
        """In right sides of several symbols, a variable stands in for each terminal from this place on."""
        stand_ins: dict[str, int] = {}

        def lifted(item: int | str) -> int:
            if isinstance(item, str) and item not in stand_ins:
                stand_ins[item] = self.add(_series("T"), [(item,)])
            return stand_ins[item] if isinstance(item, str) else item

        for own in list(self.bodies):
            own[:] = [(*body[:first], *map(lifted, body[first:])) if len(body) > 1 else body for body in own]


def _series(letter: str) -> Iterator[str]:
    return (f"{letter}{number}" for number in count(1))


def cleaned(grammar: Grammar, remove: Collection[str], budget: Budget) -> Grammar:
    """The grammar without useless variables and, if `remove` names them, without `epsilon` rules and `unit` rules."""
    draft = _Draft(grammar, budget)
    if "epsilon" in remove:
        draft.drop_epsilon()
    if "unit" in remove:
        draft.apply(without_units)
    return draft.grammar()


def chomsky_form(grammar: Grammar, budget: Budget) -> Grammar:
    draft = _Draft(grammar, budget)
    draft.clean()
    draft.lift_terminals(0)
    rests: dict[Body, int] = {}
    for own in draft.bodies:
        for index, body in enumerate(own):
            if len(body) > 2:
                if body[1:] not in rests:
                    rests[body[1:]] = draft.add(_series("X"), [body[1:]])
                own[index] = (body[0], rests[body[1:]])
    return draft.grammar()


def greibach_form(grammar: Grammar, budget: Budget) -> Grammar:
    """The grammar in Greibach normal form. The result may be exponentially larger, as it is by hand."""
    draft = _Draft(grammar, budget)
    draft.clean()
    draft.drop_left_recursion(with_epsilon=False)
    group = draft.leading_groups()
    for head in sorted(range(len(group)), key=group.__getitem__):
        for leading in dict.fromkeys(item for body in draft.bodies[head] for item in variables_in(body[:1])):
            draft.write_out(head, leading)
    draft.lift_terminals(1)
    return draft.grammar()


def without_left_recursion(grammar: Grammar, budget: Budget) -> Grammar:
    """An equivalent grammar with no left recursion.

    The grammar is cleaned first only where its recursion hides behind ε-rules or unit rules.
    """
    draft = _Draft(grammar, budget)
    draft.drop_left_recursion(with_epsilon=True)
    if left_recursion(draft.grammar()):
        draft = _Draft(grammar, budget)
        draft.clean()
        draft.drop_left_recursion(with_epsilon=True)
    return draft.grammar()


def left_factored(grammar: Grammar, budget: Budget) -> Grammar:
    """An equivalent grammar in which no two right sides of a variable begin with the same symbol."""
    draft = _Draft(grammar, budget)
    for head, own in enumerate(draft.bodies):
        groups: dict[Body, list[Body]] = {}
        for body in own:
            budget.spend(1 + len(body))
            groups.setdefault(body[:1], []).append(body)
        own.clear()
        for first, *others in groups.values():
            if others:
                shared = next(n for n in count(1) if any(body[: n + 1] != first[: n + 1] for body in others))
                rest = draft.add(draft.primed(head), [body[shared:] for body in (first, *others)])
                first = (*first[:shared], rest)
            own.append(first)
    return draft.grammar()
