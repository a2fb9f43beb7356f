import random
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.theory.budget import Budget
from grader.theory.regular import kernel
from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.construct import from_regex
from grader.theory.regular.exploration import NEVER
from grader.theory.regular.kernels import lists
from grader.theory.regular.prepared import Prepared
from grader.theory.regular.search import explore, explore_in_python
from tests.strategies import AB, nfas, regexes
from tests.theory.regular.naive import A, from_the_end

ABC = ("a", "b", "c")
automata = st.one_of(nfas(ABC), regexes(ABC).map(lambda regex: from_regex(regex, ABC)))
directions = pytest.mark.parametrize("directions", [1, 2, NEVER])


def prepared(regex):
    return Prepared(from_regex(regex, AB), AB)


def random_nfa(rng, size, alphabet):
    states = tuple(f"q{number}" for number in range(size))
    labels = [(), *((symbol,) for symbol in alphabet)]
    edges = tuple(Edge(rng.choice(states), rng.choice(labels), rng.choice(states)) for _ in range(size * len(labels)))
    entries = tuple(Edge("q0", (), state) for state in states[:5])
    return Prepared(Automaton(states, "q0", frozenset(states[-2:]), entries + edges), alphabet)


@settings(max_examples=150)
@given(automata, automata, st.integers(-1, 60) | st.just(10**15), st.sampled_from([1, 2, NEVER]))
def test_each_kernel_finds_and_charges_what_the_plain_search_does(answer, reference, allowance, directions):
    job = Prepared(answer, ABC), Prepared(reference, ABC), allowance, directions
    assert kernel.explore_compiled(*job) == lists.explore_lists(*job) == explore_in_python(*job)


@directions
@pytest.mark.parametrize(("size", "width"), [(12, 5), (63, 2), (40, 30), (64, 2), (300, 40), (3000, 3)])
def test_they_agree_on_large_automata_and_alphabets(size, width, directions):
    rng, alphabet = random.Random(size), tuple(f"s{number}" for number in range(width))
    answer = random_nfa(rng, size, alphabet)
    for reference in (answer, random_nfa(rng, size, alphabet)):
        job = answer, reference, 30_000, directions
        assert kernel.explore_compiled(*job) == explore_in_python(*job)


@directions
def test_they_agree_while_every_array_has_to_grow(directions):
    job = prepared(from_the_end(11)), prepared(rx.Union((from_the_end(11), rx.Power(A, 9)))), 10**6, directions
    found = kernel.explore_compiled(*job)
    assert found == lists.explore_lists(*job) == explore_in_python(*job)
    assert found.missing == [0] * 9


@pytest.mark.parametrize("limit", [150, 199, 200, 201, 202, 203, 204, 205, 5000, 10**6])
def test_changing_to_the_kernel_midway_charges_one_search(limit):
    budget, side = Budget(limit), prepared(from_the_end(10))
    expected = explore_in_python(side, side, limit, 2)
    assert explore(side, side, budget, 2) == expected
    assert budget.spent == expected.work


def printed_by(script):
    imports = """
import sys
from grader.theory.regular.construct import from_regex
from grader.theory.regular.prepared import Prepared
from grader.theory.regular.product import compare
from tests.theory.regular.naive import AB, from_the_end, plenty
"""
    command = [sys.executable, "-c", imports + script]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()


def test_warming_leaves_nothing_to_compile():
    script = """
from grader.theory.regular.kernel import warm
from grader.theory.regular.kernels import bits, lists
warm()
print([len(f.signatures) for f in (bits._tables, bits._search, lists._advance, lists._rehash, lists._accepting)])
"""
    assert printed_by(script) == ["[1, 1, 1, 1, 1]"]


def test_numba_is_loaded_only_for_a_large_search():
    script = """
for position in (8, 16):
    side = Prepared(from_regex(from_the_end(position), AB), AB)
    print(compare(side, side, plenty()).found, "numba" in sys.modules)
"""
    assert printed_by(script) == ["False False", "False True"]
