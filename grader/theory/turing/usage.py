"""The part of a machine or a grammar that its accepting runs on some words use."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from grader.theory.budget import Budget
from grader.theory.grammar import Form
from grader.theory.graphs import reachable_along
from grader.theory.turing.machine import TuringMachine
from grader.theory.turing.naive.all_runs import Exploration
from grader.theory.turing.naive.rules import choices_of
from grader.theory.turing.simulate import yields
from grader.theory.words import Word

AnyRule = TypeVar("AnyRule", bound=tuple[Form, Form])


def used_part(machine: TuringMachine, words: Iterable[Word], steps: int, budget: Budget) -> TuringMachine:
    """The machine with only the states that those runs enter and the new symbols that they write.

    It is the machine itself if it has no rule to lose. Words for which the budget does not last add nothing.
    """
    rules = [rule for choice in choices_of(machine).values() for rule in choice]
    entered = reachable_along([machine.start], ((rule.source, rule.target) for rule in rules))
    rules = [rule for rule in rules if rule.source in entered and rule.target not in machine.rejecting]
    states, symbols = {machine.start, *machine.accepting}, {machine.blank}
    kept = []
    for word in words:
        runs = Exploration(machine, word, steps, budget)
        if runs.run().outcome == "accept":
            states.update(rule.target for rule in runs.path())
            symbols.update(symbol for rule in runs.path() for symbol in rule.write)
        kept = [r for r in rules if {r.source, r.target} <= states and symbols.issuperset({*r.write} - {*r.read})]
        if len(kept) == len(rules):
            return machine
        if budget.left <= 0:
            break
    return replace(machine, transitions=tuple(kept))


def used_rules(rules: Sequence[AnyRule], derivations: Iterable[Sequence[Form]], budget: Budget) -> tuple[AnyRule, ...]:
    """The rules that make some step of the derivations, as far as the budget lasts."""
    unused = set(rules)
    for forms in derivations:
        for before, after in pairwise(forms):
            budget.left -= 1 + len(unused) * len(before) // 8
            unused = {rule for rule in unused if not yields(rule, before, after)}
        if not unused or budget.left <= 0:
            break
    return tuple(rule for rule in rules if rule not in unused)
