"""Members that between them use every rule of a grammar, however long a word that takes."""

from collections.abc import Iterator
from heapq import heappop, heappush

from grader.theory.budget import Budget
from grader.theory.contextfree.numbered import START, Body, Numbered, numbered, trimmed, variables_in
from grader.theory.grammar import Grammar
from grader.theory.words import Word


class RuleCover:
    """Each variable's shortest word, and the shortest context in which it stands. Lengths are found before words."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = trimmed(numbered(grammar))
        self._bodies = self._grammar.bodies()
        self._sizes, self._shortest = _shortest_bodies(self._grammar)
        self._around: dict[int, int] = {}
        self._places: dict[int, tuple[int, Body, int]] = {}
        """The rule and the place in it at which each variable but the start is best reached."""
        waiting = [(0, START, START, 0, 0)] if START in self._sizes else []
        while waiting:
            around, variable, head, choice, at = heappop(waiting)
            if variable in self._around:
                continue
            self._around[variable] = around
            if variable != START:
                self._places[variable] = head, self._bodies[head][choice], at
            for choice, body in enumerate(self._bodies[variable]):
                size = around + self._size(body)
                for at, item in enumerate(body):
                    if isinstance(item, int) and item not in self._around:
                        heappush(waiting, (size - self._sizes[item], item, variable, choice, at))

    def _size(self, body: Body) -> int:
        return sum(self._sizes[item] if isinstance(item, int) else 1 for item in body)

    @property
    def longest(self) -> int:
        """The length of word that it takes to use the most remote rule."""
        return max((self._around[head] + self._size(body) for head, body in self._grammar.rules), default=0)

    def growth(self) -> Iterator[tuple[int, int, int]]:
        """For each variable in each rule: the rule's head, the fewest symbols that it puts around it, and itself."""
        for head, body in self._grammar.rules:
            size = self._size(body)
            yield from ((head, size - self._sizes[item], item) for item in variables_in(body))

    def words(self, lengths: range, budget: Budget) -> Iterator[Word]:
        """The shortest member with each rule, and then with each rule under each other, that has one of the lengths."""
        rules = sorted(self._grammar.rules, key=lambda rule: -self._around[rule[0]] - self._size(rule[1]))
        for head, body in rules:
            if self._around[head] + self._size(body) in lengths:
                yield self._spelled(head, body, budget)
        for head, body in rules:
            size = self._around[head] + self._size(body)
            for at, item in enumerate(body):
                for inner in self._bodies[item] if isinstance(item, int) else ():
                    budget.spend(1 + len(inner) // 4)
                    if size - self._size((item,)) + self._size(inner) in lengths:
                        yield self._spelled(head, body[:at] + inner + body[at + 1 :], budget)

    def _spelled(self, head: int, form: Body, budget: Budget) -> Word:
        while head != START:
            head, body, at = self._places[head]
            form = body[:at] + form + body[at + 1 :]
            budget.spend(1 + len(form) // 64)
        word, pending = [], list(reversed(form))
        while pending:
            if isinstance(item := pending.pop(), str):
                word.append(item)
            elif self._sizes[item]:
                budget.spend()
                pending += reversed(self._shortest[item])
        budget.spend(len(word) // 8)
        return tuple(word)


def _shortest_bodies(grammar: Numbered) -> tuple[dict[int, int], dict[int, Body]]:
    """Knuth's form of Dijkstra's algorithm: the length of each variable's shortest word, and the rule that gives it."""
    sizes: dict[int, int] = {}
    shortest: dict[int, Body] = {}
    waits = [len(variables_in(body)) for _, body in grammar.rules]
    totals = [len(body) - wait for (_, body), wait in zip(grammar.rules, waits, strict=True)]
    users: list[list[int]] = [[] for _ in range(grammar.size)]
    for index, (_, body) in enumerate(grammar.rules):
        for variable in variables_in(body):
            users[variable].append(index)
    ready = sorted((totals[index], index) for index, wait in enumerate(waits) if not wait)
    while ready:
        size, index = heappop(ready)
        head, body = grammar.rules[index]
        if head not in sizes:
            sizes[head], shortest[head] = size, body
            for user in users[head]:
                totals[user] += size
                waits[user] -= 1
                if not waits[user]:
                    heappush(ready, (totals[user], user))
    return sizes, shortest
