"""Which variable derives which part of a word, and in how few steps: CYK for a grammar in any form."""

from collections import defaultdict

from grader.theory.budget import Budget
from grader.theory.grammar import Form, Grammar, Variable
from grader.theory.words import Word


def right_sides(grammar: Grammar) -> dict[Variable, list[Form]]:
    return {head: [right for left, right in grammar.rules if left == (head,)] for head in grammar.variables}


def variable_places(form: Form) -> list[int]:
    return [place for place, item in enumerate(form) if isinstance(item, Variable)]


class Spans:
    """The table of which variable derives which part of a word, filled from the word's end.

    At each position the rules are tried until nothing improves, so cycles and ε-rules need no care. O(|G|·n⁴) at worst:
    for words that are parsed by hand.
    """

    def __init__(self, grammar: Grammar, word: Word, budget: Budget) -> None:
        self.word = word
        self._start = grammar.start
        self._right_sides = right_sides(grammar)
        self._ends: list[dict[Variable, dict[int, int]]] = [defaultdict(dict) for _ in range(len(word) + 1)]
        """By position and variable: where its words from there end, with the fewest steps for each."""
        for begin in reversed(range(len(word) + 1)):
            while self._improve(begin, budget):
                pass

    def deriving(self, begin: int, end: int) -> frozenset[Variable]:
        return frozenset(variable for variable, ends in self._ends[begin].items() if end in ends)

    def distance(self, form: Form, budget: Budget) -> int | None:
        """The fewest steps from a form to the word; None if it does not derive it."""
        return self._matches(form, 0, budget).get(len(self.word))

    def rewritten(self, form: Form, place: int) -> list[Form]:
        """All that one rule makes of the variable at this place."""
        variable = form[place]
        assert isinstance(variable, Variable)
        return [(*form[:place], *right, *form[place + 1 :]) for right in self._right_sides[variable]]

    def derivation(self, budget: Budget, *, rightmost: bool = False) -> list[Form]:
        """A shortest derivation; empty if the grammar does not derive the word."""
        forms: list[Form] = [(self._start,)]
        if (whole := self.distance(forms[0], budget)) is None:
            return []
        for left in reversed(range(whole)):
            choices = self.rewritten(forms[-1], variable_places(forms[-1])[-1 if rightmost else 0])
            forms.append(next(form for form in choices if self.distance(form, budget) == left))
        return forms

    def _improve(self, begin: int, budget: Budget) -> bool:
        improved = False
        for variable, rights in self._right_sides.items():
            known = self._ends[begin][variable]
            for right in rights:
                for end, steps in self._matches(right, begin, budget).items():
                    if end not in known or steps + 1 < known[end]:
                        known[end], improved = steps + 1, True
        return improved

    def _matches(self, form: Form, begin: int, budget: Budget) -> dict[int, int]:
        reached = {begin: 0}
        for item in form:
            further: dict[int, int] = {}
            for middle, before in reached.items():
                if isinstance(item, Variable):
                    ends = self._ends[middle].get(item, {})
                else:
                    ends = {middle + 1: 0} if self.word[middle : middle + 1] == (item,) else {}
                budget.spend(1 + len(ends) // 2)
                for end, steps in ends.items():
                    further[end] = min(before + steps, further.get(end, before + steps))
            reached = further
        return reached
