"""Naive simulators, which confirm counterexamples. Their unit of work is about a microsecond."""

from collections.abc import Sequence
from contextlib import suppress
from heapq import heappop, heappush
from itertools import pairwise

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.grammar import Form, Grammar, Variable
from grader.theory.run import Run
from grader.theory.turing.machine import TuringMachine
from grader.theory.turing.naive.all_runs import Exploration
from grader.theory.turing.naive.one_run import follow
from grader.theory.words import Symbol, Word

MAX_REWRITING_WORK = 5_000_000
"""Bounds the memory of a search, whatever its budget."""


def run_machine(machine: TuringMachine, word: Word, steps: int, budget: Budget) -> Run:
    """The outcome, output and steps that `Runner` gives, unless either lacks budget or memory: `unfinished`."""
    if machine.is_deterministic:
        return follow(machine, word, steps, budget)
    return Exploration(machine, word, steps, budget).run()


def run_rewriting(grammar: Grammar, word: Word, budget: Budget) -> Run:
    """Try every rule at every place, shortest form first. Reject once no form is left; else `unfinished`.

    A form is dropped when it holds more of some symbols than the word does, and no rule can lessen their number.
    """
    items = dict.fromkeys((grammar.start, *word, *(item for rule in grammar.rules for item in rule.left + rule.right)))
    letters = {item: chr(number) for number, item in enumerate(items)}

    def spell(form: Form) -> str:
        return "".join(letters[item] for item in form)

    rules = [(spell(rule.left), spell(rule.right)) for rule in grammar.rules]
    goal, start = spell(word), spell((grammar.start,))
    seen, queue, floor = {start}, [(1, start)], budget.left - MAX_REWRITING_WORK
    with suppress(OutOfBudget):
        groups: list[Form] = [*((item,) for item in items if isinstance(item, str)), tuple(items)]
        tallies = [dict.fromkeys(ord(letters[item]) for item in _lasting(grammar, group, budget)) for group in groups]
        limits = [(tally, len(goal) - len(goal.translate(tally))) for tally in tallies if tally]
        while queue and budget.left > floor:
            _, form = heappop(queue)
            budget.spend(1 + len(rules) * (1 + len(form) // 256) // 6)
            for left, right in rules:
                at = -1
                while (at := form.find(left, at + 1)) >= 0:
                    result = form[:at] + right + form[at + len(left) :]
                    budget.spend(1 + len(result) // 32)
                    if result == goal:
                        return Run("accept")
                    if result not in seen:
                        budget.spend(len(limits) * (1 + len(result) // 128))
                        seen.add(result)
                        if all(len(result) - len(result.translate(tally)) <= most for tally, most in limits):
                            heappush(queue, (len(result), result))
        if not queue:
            return Run("reject")
    return Run("unfinished")


def _lasting(grammar: Grammar, group: Form, budget: Budget) -> set[Variable | Symbol]:
    """A part of the group whose total no rule lessens, but for the rules of a start that never comes back."""
    returns = any(grammar.start in rule.right for rule in grammar.rules)
    rules = [rule for rule in grammar.rules if returns or grammar.start not in rule.left]
    size = sum(len(rule.left) + len(rule.right) for rule in grammar.rules)
    lasting = set(group)
    while True:
        budget.spend(1 + size // 2)
        shrinking = (r for r in rules if sum(i in lasting for i in r.left) > sum(i in lasting for i in r.right))
        if (rule := next(shrinking, None)) is None:
            return lasting
        lost = {item for item in rule.left if item in lasting and rule.left.count(item) > rule.right.count(item)}
        lasting -= {item for item in lost if isinstance(item, Variable)} or lost


def check_derivation(grammar: Grammar, forms: Sequence[Form]) -> bool:
    """Whether the forms lead from the start to a word, each by one rule from the last."""
    if not forms or tuple(forms[0]) != (grammar.start,) or any(isinstance(item, Variable) for item in forms[-1]):
        return False
    return all(any(yields(rule, *step) for rule in grammar.rules) for step in pairwise(forms))


def yields(rule: tuple[Form, Form], before: Form, after: Form) -> bool:
    """Whether the rule, applied once, makes the one form into the other."""
    left, right = rule
    return len(after) - len(before) == len(right) - len(left) and any(
        before[at : at + len(left)] == left and before[:at] + right + before[at + len(left) :] == after
        for at in range(len(before) - len(left) + 1)
    )
