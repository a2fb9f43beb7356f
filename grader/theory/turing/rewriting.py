"""The short words of an unrestricted grammar, and whether they are provably all of them."""

from bisect import bisect_left
from collections import Counter
from contextlib import suppress
from heapq import heappop, heappush
from typing import NamedTuple

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.grammar import Form, Grammar, Variable
from grader.theory.graphs import path_to
from grader.theory.turing.properties import contracting_rule
from grader.theory.turing.stubborn_sets import SealedStretches
from grader.theory.turing.weights import UNIT, weigh
from grader.theory.words import Alphabet, Symbol, Word

MAX_WORK = 10_000_000
"""Bounds the memory of a generator, whatever its budgets."""

PADDING = 2
"""A form's size is its length, and this much more for each symbol that weighs nothing."""

MARKERS = 12
"""By how much a form's size may pass the length asked for before it counts as large: room for four such symbols."""


class Generated(NamedTuple):
    words: frozenset[Word]
    complete: bool


class _Rewrite(NamedTuple):
    width: int
    right: str
    gain: int
    """The weight that it adds."""
    pads: bool
    """It adds symbols that weigh nothing, and so might be applied without end."""


class Generator:
    """A search of the sentential forms, smallest first, that each call takes further. A unit is about a microsecond.

    A form waits until a length is asked for that it might derive (see `weights`), and only the rewrites of one of its
    stretches are tried (see `stubborn_sets`). The search is complete at a length when no form is left for it.

    A call pays only for new work, so its result depends on the calls before it: keep a generator to one fixed series.
    """

    def __init__(self, grammar: Grammar, alphabet: Alphabet) -> None:
        mentioned = (item for rule in grammar.rules for item in rule.left + rule.right)
        self._items = {chr(code): item for code, item in enumerate(dict.fromkeys((grammar.start, *mentioned)))}
        letters = {item: letter for letter, item in self._items.items()}
        rules = [
            ("".join(letters[i] for i in left), "".join(letters[i] for i in right)) for left, right in grammar.rules
        ]
        variables = [letter for letter, item in self._items.items() if isinstance(item, Variable)]
        terminals = {letter: item for letter, item in self._items.items() if isinstance(item, str)}
        self._alphabet = {letter: symbol for letter, symbol in terminals.items() if symbol in alphabet}
        self._noncontracting = contracting_rule(grammar) is None
        weights = weigh(rules, variables, list(terminals))

        self._weightless = dict.fromkeys(ord(letter) for letter, weight in weights.items() if not weight)

        self._finishes = _finishes(rules, set(variables))
        self._unfinished = set(variables) - set(self._finishes)
        self._finish = str.maketrans(self._finishes)
        rules = [(left, right) for left, right in rules if left not in self._finishes]
        self._sealed = SealedStretches(rules)
        self._rewrites: dict[str, list[_Rewrite]] = {}
        for left, right in rules:
            gain = sum(map(weights.__getitem__, right)) - sum(map(weights.__getitem__, left))
            pads = sum(not weights[letter] for letter in right) > sum(not weights[letter] for letter in left)
            self._rewrites.setdefault(left, []).append(_Rewrite(len(left), right, gain, pads))

        start = letters[grammar.start]
        self._parents: dict[str, str | None] = {}
        self.found: dict[Word, str] = {}
        """Each word that was met, also past the lengths asked for, with the form that gives it."""
        self._waiting: list[tuple[int, int, str, int]] = []
        """Forms by the least length that they might derive; then as in `_open`."""
        self._open: list[tuple[int, str, int]] = []
        """The size, the form and its weight, of those that might derive a length that was asked for."""
        self._work = 0
        self._fell_short = False
        self._add(start, weights[start], None)

    def up_to(self, length: int, budget: Budget) -> Generated:
        """The members of at most that length that were found. Never raises.

        Large forms may never run out. They get only a share of the budget, and a smaller one once
        that has not been enough, so that there is work left for the lengths to come.
        """
        share, before = budget.left // (12 if self._fell_short else 3), budget.left
        with suppress(OutOfBudget):
            while self._admit(length) and budget.left > 0 and self._work + before - budget.left < MAX_WORK:
                size, form, weight = self._open[0]
                large = size > length + MARKERS
                if large and (share <= 0 or size > 6 * (length + MARKERS)):
                    break
                left = budget.left
                results = self._successors(form, budget)
                heappop(self._open)
                for result, gain in results:
                    if result not in self._parents:
                        self._add(result, weight + gain, form)
                share -= left - budget.left if large else 0
        self._work += before - budget.left
        self._admit(length)
        complete = all(self._least(form, weight) > length for _, form, weight in self._open)
        self._fell_short = not complete
        return Generated(frozenset(word for word in self.found if len(word) <= length), complete)

    def derivation(self, word: Word) -> tuple[Form, ...]:
        """The forms from the start to a word that `up_to` has returned."""
        forms = path_to(self.found[word], self._parents)
        for variable, right in self._finishes.items():
            while variable in forms[-1]:
                forms.append(forms[-1].replace(variable, right, 1))
        return tuple(tuple(self._items[letter] for letter in form) for form in forms)

    def _admit(self, length: int) -> bool:
        """Open the forms that might derive a word of this length. Returns whether any form is open."""
        while self._waiting and self._waiting[0][0] <= length:
            heappush(self._open, heappop(self._waiting)[1:])
        return bool(self._open)

    def _least(self, form: str, weight: int) -> int:
        return max(-(-weight // UNIT), len(form) if self._noncontracting and self._parents[form] is not None else 0)

    def _add(self, form: str, weight: int, parent: str | None) -> None:
        self._parents[form] = parent
        size = len(form) + PADDING * (len(form) - len(form.translate(self._weightless)))
        heappush(self._waiting, (self._least(form, weight), size, form, weight))
        if self._unfinished.isdisjoint(form):
            finished = form.translate(self._finish)
            with suppress(KeyError):  # a terminal outside the alphabet
                word: tuple[Symbol, ...] = tuple(map(self._alphabet.__getitem__, finished))
                self.found.setdefault(word, form)

    def _successors(self, form: str, budget: Budget) -> list[tuple[str, int]]:
        """The forms one step on, each with the weight gained. All is paid for before anything is changed."""
        budget.spend(4 + len(self._rewrites) * (1 + len(form) // 256) // 5)
        sites: list[tuple[int, _Rewrite]] = []
        for left, rewrites in self._rewrites.items():
            at = -1
            while (at := form.find(left, at + 1)) >= 0:
                budget.spend(1 + len(rewrites) // 8)
                sites += [(at, rewrite) for rewrite in rewrites]
        if sites and (variables := [at for at, letter in enumerate(form) if letter in self._unfinished]):
            budget.spend(6 + len(form) * (2 + len(self._items) // 512) // 3)
            sites = _fewest(sorted(sites), self._sealed.stretches(form, variables, budget), budget)
        budget.spend(sum(1 + (len(form) + len(rewrite.right)) // 16 for _, rewrite in sites))
        return [(form[:at] + rewrite.right + form[at + rewrite.width :], rewrite.gain) for at, rewrite in sites]


def _fewest(
    sites: list[tuple[int, _Rewrite]], stretches: list[tuple[int, int]], budget: Budget
) -> list[tuple[int, _Rewrite]]:
    """The rewrites of the stretch that has fewest, putting off those that might go on without end."""
    places = [at for at, _ in sites]
    options = []
    for start, end in stretches:
        near = sites[bisect_left(places, start) : bisect_left(places, end)]
        budget.spend(1 + len(near) // 4)
        inside = [(at, rewrite) for at, rewrite in near if at + rewrite.width <= end]
        if not inside:
            return []
        options.append((any(rewrite.pads for _, rewrite in inside), len(inside), start, end, inside))
    return min(options)[-1]


def _finishes(rules: list[tuple[str, str]], variables: set[str]) -> dict[str, str]:
    """Rules such as `A -> a` beside `AB -> BA`, which can all wait until the end of a derivation.

    Each is its variable's only context-free rule, and gives a few terminals that stand on no left side.
    """
    in_context = {letter for left, _ in rules if len(left) > 1 for letter in left}
    active = variables | {letter for left, _ in rules for letter in left}
    counts = Counter(left for left, _ in rules)
    return {
        left: right
        for left, right in rules
        if left in variables and left in in_context and counts[left] == 1
        if 0 < len(right) <= 8 and active.isdisjoint(right)
    }
