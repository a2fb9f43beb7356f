"""Large and hostile inputs end within their budget, and charges are the same in every process."""

import os
import subprocess
import sys
import tracemalloc
from contextlib import suppress
from pathlib import Path
from random import Random

import pytest

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.ambiguity import first_ambiguity
from grader.theory.contextfree.convert import pda_to_grammar, to_automaton
from grader.theory.contextfree.parse_cyk import Parser
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.contextfree.proof import same_grammar
from grader.theory.contextfree.sample import Sampler
from grader.theory.contextfree.slices import GrammarSlices
from grader.theory.contextfree.traces import trace_grammar, trace_pda
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.slices.graph import MAX_LENGTH
from tests.strategies import AB

WORK = 12_000


def some(rng, items, most):
    return tuple(rng.choices(items, k=rng.randint(0, most)))


def random_grammar(variables, rules, longest, alphabet):
    rng, heads = Random(0), [Variable(f"V{number}") for number in range(variables)]
    drawn = [Rule((rng.choice(heads),), some(rng, [*heads, *alphabet], longest)) for _ in range(rules)]
    return Grammar(heads[0], tuple(dict.fromkeys(drawn + [Rule((head,), ()) for head in heads])))


def random_pda(states, moves, longest):
    rng, names = Random(0), tuple(f"q{number}" for number in range(states))
    drawn = [
        Move(rng.choice(names), some(rng, AB, 1), some(rng, "XY", 2), rng.choice(names), some(rng, "XY", longest))
        for _ in range(moves)
    ]
    return Pda(names, names[0], frozenset(names[::2]), tuple(dict.fromkeys(drawn)), ("X",), "final-and-empty")


def grammar_jobs(g, alphabet):
    word = tuple(Random(0).choices(alphabet, k=200))
    return [
        lambda budget: GrammarSlices(g, alphabet).at(MAX_LENGTH, budget),
        lambda budget: first_ambiguity(g, alphabet, budget, MAX_LENGTH),
        lambda budget: to_automaton(g, budget),
        lambda budget: same_grammar(g, Grammar(g.start, g.rules[1:]), budget),
        lambda budget: Parser(g).accepts(word, budget),
        lambda budget: Sampler(g, alphabet).member(30, Random(0), budget),
        lambda budget: trace_grammar(g, word[:40], budget),
    ]


def pda_jobs(machine):
    return [lambda budget: pda_to_grammar(machine, budget), lambda budget: trace_pda(machine, AB * 5, budget)]


WIDE = tuple(f"s{number}" for number in range(300))
HOSTILE = {
    "thousands of rules": lambda: grammar_jobs(random_grammar(200, 3000, 4, AB), AB),
    "long nullable right sides": lambda: grammar_jobs(random_grammar(4, 4, 300, AB), AB),
    "highly ambiguous": lambda: grammar_jobs(random_grammar(6, 100, 3, AB), AB),
    "large alphabet": lambda: grammar_jobs(random_grammar(20, 100, 3, WIDE), WIDE),
    "many states": lambda: pda_jobs(random_pda(100, 1500, 3)),
    "long pushes": lambda: pda_jobs(random_pda(4, 40, 200)),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_memory_stays_in_proportion_to_the_budget(name):
    for job in HOSTILE[name]():
        tracemalloc.start()
        with suppress(OutOfBudget):
            job(Budget(WORK))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 400 * WORK


def report():
    for job in grammar_jobs(random_grammar(3, 9, 3, AB), AB) + pda_jobs(random_pda(3, 14, 2)):
        budget = Budget(50_000)
        with suppress(OutOfBudget):
            print(job(budget))
        print(budget.spent)


def test_results_and_charges_do_not_depend_on_the_hash_seed():
    command = [sys.executable, "-c", "from tests.theory.contextfree.test_budgets import report; report()"]
    root = Path(__file__).parents[3]
    first, second = (subprocess.check_output(command, cwd=root, env=os.environ | {"PYTHONHASHSEED": s}) for s in "12")
    assert first == second
    assert b"Trace(" in first
