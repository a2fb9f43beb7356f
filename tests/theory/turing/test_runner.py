import subprocess
import sys
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.theory.budget import Budget
from grader.theory.run import Run
from grader.theory.turing import kernel
from grader.theory.turing.fast import loop, search, table
from grader.theory.turing.runner import Runner
from grader.theory.turing.simulate import run_machine
from grader.theory.words import words_up_to
from tests.strategies import words
from tests.theory.turing.examples import ABC, BOUNCER, GUESSED_WW, busy_machines, machine, naive_levels

AB = ("a", "b")
NAVARRO = {"tape": "one-way-hang", "head": "after", "accept": "halt", "output": "exact", "blank": "#"}
ANSWER = {**NAVARRO, "accept": "answer"}
ANY_MACHINE = st.one_of(*(busy_machines(tapes, deterministic) for tapes in (1, 2) for deterministic in (True, False)))


def agreed(tm, word, steps=10_000):
    """The run, on which the plain simulator and both forms of the fast one must agree."""
    run = run_machine(tm, tuple(word), steps, Budget(10**7))
    for compiled in (False, True):
        assert Runner(tm, AB, compiled=compiled).run(tuple(word), steps, Budget(10**8)) == run
    return run


def with_a_choice(tm):
    """The same runs, but searched for as a nondeterministic machine's."""
    blanks = "_" * tm.tapes
    spare = machine(f"u {blanks} u {blanks} {'R' * tm.tapes}; u {blanks} u {blanks} {'S' * tm.tapes}")
    return replace(tm, states=(*tm.states, "u"), transitions=tm.transitions + spare.transitions)


@pytest.mark.parametrize(
    ("rules", "conventions", "word", "outcome", "output", "steps"),
    [
        ("0 a 1 b L; 1 _ yes c S", {}, "a", "accept", "cb", 2),
        ("0 a 1 b L; 1 b yes c S", {"tape": "one-way"}, "a", "accept", "c", 2),
        ("0 a yes b L", {"tape": "one-way-hang"}, "a", "hangs", None, 0),
        ("0 a 0 a R", {}, "ab", "reject", None, 1),
        ("0 a 0 a R", {"tape": "one-way-hang"}, "ab", "hangs", None, 1),
        ("0 a no a R; no b yes b R", {"tape": "one-way-hang"}, "ab", "reject", None, 1),
        ("yes a no b R", {}, "ab", "accept", "ab", 0),
        ("0 a yes a R", {}, "a?_b_", "accept", "a?_b", 1),
        ("0 a yes a R", {"output": "from-head"}, "abb_b", "accept", "bb", 1),
        ("0 a yes a L", {"output": "from-head"}, "ab", "accept", "", 1),
        ("0 # yes # S", NAVARRO, "a#b", "accept", "a#b", 1),
        ("0 # yes # S", NAVARRO, "", "accept", "", 1),
        ("0 # yes # L", NAVARRO, "", "accept", None, 1),
        ("0 # yes # L", NAVARRO, "ab", "accept", None, 1),
        ("0 # 1 # L; 1 # yes a R", NAVARRO, "", "accept", None, 2),
        ("0 # 1 # L; 1 # yes a R", {**NAVARRO, "tape": "two-way"}, "", "accept", "a", 2),
        ("0 ## yes ## SL", NAVARRO, "a", "hangs", None, 0),
        ("0 ## yes #b SR", NAVARRO, "a", "accept", "a", 1),
        ("0 # yes S R", ANSWER, "", "accept", "S", 1),
        ("0 # yes Y R", ANSWER, "", "accept", "Y", 1),
        ("0 # yes N R", ANSWER, "", "reject", None, 1),
        ("0 # yes S S", ANSWER, "", "hangs", None, 1),
        ("0 # yes S R", ANSWER, "a", "hangs", None, 1),
        ("0 a yes Y L", {"accept": "answer"}, "a", "accept", "Y", 1),
    ],
)
def test_conventions(rules, conventions, word, outcome, output, steps):
    tm, expected = machine(rules, **conventions), Run(outcome, None if output is None else tuple(output), steps)
    assert agreed(tm, word) == expected
    assert agreed(with_a_choice(tm), word) == expected


def test_a_machine_may_use_its_last_step_and_no_more():
    tm = machine("0 a 0 a R; 0 _ yes _ S")
    for either in (tm, with_a_choice(tm)):
        assert [agreed(either, "aaa", steps).outcome for steps in (3, 4)] == ["step-limit", "accept"]
        assert [agreed(either, "aab", steps).outcome for steps in (1, 2)] == ["step-limit", "reject"]


@pytest.mark.parametrize(
    ("rules", "conventions"),
    [
        ("0 a 0 a S", {}),
        ("0 a 0 a L", {"tape": "one-way"}),
        ("0 a 0 a R; 0 _ 1 _ L; 1 a 1 a L; 1 _ 0 _ R", {}),
        ("0 a 0 a R; 0 _ 0 _ R", {"tape": "one-way-hang"}),
        ("0 a 0 a L; 0 _ 1 b L; 1 _ 0 c L", {}),
        ("0 a 0 a R; 0 _ 1 x R; 1 _ 2 y L; 2 x 3 z R; 3 y 0 y R", {}),
        ("0 a__ 1 axy RRL; 1 a__ 0 a__ LSL", {}),
    ],
)
def test_endless_runs_are_proved_early(rules, conventions):
    run = agreed(machine(rules, **conventions), "aaaa", 10**8)
    assert run.outcome == "loops"
    assert run.steps < 100


def test_a_long_walk_over_blanks_towards_something_is_no_loop():
    far = "a" + "_" * 300 + "b"
    assert agreed(machine("0 a 0 a R; 0 _ 0 _ R; 0 b yes b S"), far).steps == 302
    assert agreed(machine("0 _ 0 _ L", tape="one-way-hang", head="after"), "_" * 300) == Run("hangs", steps=301)


def test_a_run_that_grows_without_repeating_reaches_the_step_limit():
    assert agreed(BOUNCER, "") == Run("step-limit", steps=10_000)


def test_textbook_machines_decide_their_languages():
    abc = list(words_up_to(("a", "b", "c"), 8))
    runs = Runner(ABC, ("a", "b", "c")).run_all(abc, 1000, Budget(10**8))
    assert ["".join(word) for word, run in zip(abc, runs, strict=True) if run.outcome == "accept"] == [
        "",
        "abc",
        "aabbcc",
    ]
    for word in words_up_to(AB, 6):
        assert agreed(GUESSED_WW, word).outcome == ("accept" if word == word[: len(word) // 2] * 2 else "reject")


@pytest.mark.parametrize(
    ("rules", "outcome"),
    [
        ("0 a 1 a S; 0 a 2 a S; 1 a 3 a S; 2 a 1 a S", "reject"),
        ("0 a 1 a R; 0 a no a S; 1 _ 0 _ L", "loops"),
        ("0 a 1 a R; 0 a no a S; 1 _ 1 b R", "loops"),
        ("0 a 0 a S; 0 a yes a S", "accept"),
        ("0 a 0 a R; 0 _ 0 a R; 0 _ no _ S", "step-limit"),
    ],
)
def test_runs_that_merge_are_told_from_runs_that_loop(rules, outcome):
    assert agreed(machine(rules), "a", 100).outcome == outcome


def test_the_output_is_that_of_the_first_shortest_accepting_run():
    assert agreed(machine("0 a 1 x S; 0 a yes y S; 0 a yes z S; 1 x yes x S"), "a") == Run("accept", ("y",), 1)


@settings(max_examples=400)
@given(ANY_MACHINE, words(("a", "a", "_")), st.sampled_from([0, 5, 17, 40, 300]), st.sampled_from([150, 400, 20_000]))
def test_plain_and_compiled_code_and_the_simulator_agree(tm, word, steps, work):
    budgets = Budget(work), Budget(work)
    plain, compiled = (Runner(tm, AB, compiled=bool(at)).run(word, steps, budgets[at]) for at in (0, 1))
    assert (plain, budgets[0].left) == (compiled, budgets[1].left)
    if plain.outcome != "unfinished":
        assert run_machine(tm, word, steps, Budget(10**6)) == plain


@settings(max_examples=300)
@given(ANY_MACHINE, words(("a", "a", "_")))
def test_outcomes_are_those_of_a_naive_simulator(tm, word):
    tm, steps = replace(tm, accept="state"), 80 if tm.is_deterministic else 8
    run = Runner(tm, AB).run(word, steps, Budget(10**7))
    levels = list(naive_levels(tm, word, 2 * steps if run.outcome == "loops" else steps))
    accepted = [count for count, level in enumerate(levels) if any(state == "yes" for state, _, _ in level)]
    assert accepted[:1] == ([run.steps] if run.outcome == "accept" else [])
    if run.outcome in ("loops", "step-limit"):
        assert levels[-1]
    elif run.outcome != "accept" and tm.is_deterministic:
        assert sum(map(len, levels)) == run.steps + 1


@settings(max_examples=40)
@given(ANY_MACHINE, st.lists(words(("a", "_", "?")), max_size=20), st.integers(0, 8000))
def test_a_batch_is_its_words_in_turn(tm, batch, work):
    runner, together, apart = Runner(tm, AB), Budget(work), Budget(work)
    assert runner.run_all(batch, 200, together) == [runner.run(word, 200, apart) for word in batch]
    assert together.left == apart.left >= 0


@settings(max_examples=60)
@given(ANY_MACHINE, words(("a", "_")))
def test_a_table_too_large_to_be_dense_gives_the_same_runs(tm, word):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(table, "MAX_DENSE", 0)
        agreed(tm, word, 100 if tm.is_deterministic else 6)


def test_many_tapes_and_symbols_take_little_memory():
    symbols = [chr(0x4E00 + code) for code in range(1500)]
    rules = (f"0 {old * 6} 0 {new * 6} SSSSSS" for old, new in zip(["_", *symbols], symbols, strict=False))
    tm = machine(";".join(rules))
    assert len(table.tabulate(tm, AB)[0].links) == 6 * 1500
    assert agreed(tm, "") == Run("reject", steps=1500)


def test_long_words_and_outputs_get_the_room_they_need():
    tm, batch = machine("0 a 0 b R; 0 _ 1 b R; 1 _ yes b S"), [("a",) * size for size in (1, 5000, 0, 250, 5000)]
    for either in (tm, with_a_choice(tm)):
        runs = Runner(either, AB).run_all(batch, 10**8, Budget(10**7))
        assert [run.output for run in runs] == [("b",) * (len(word) + 2) for word in batch]


@pytest.mark.parametrize("tm", [BOUNCER, machine("0 _ 0 a R; 0 _ 0 b R")])
def test_a_run_that_outgrows_its_memory_is_unfinished_and_the_next_word_is_run(tm, monkeypatch):
    monkeypatch.setattr(loop, "MAX_ROOM", 1000)
    monkeypatch.setattr(search, "MAX_ROOM", 1000)
    budget = Budget(10**9)
    runs = Runner(tm, AB, compiled=True).run_all([(), ("b",)], 10**8, budget)
    assert [run.outcome for run in runs] == ["unfinished", "reject"]
    assert 1000 < budget.spent < 10**6


def test_a_spent_budget_leaves_runs_unfinished():
    budget = Budget(5000)
    runs = Runner(BOUNCER, AB).run_all([("b",), (), ("b",)], 10**8, budget)
    assert ([run.outcome for run in runs], budget.left) == (["reject", "unfinished", "unfinished"], 0)
    assert run_machine(BOUNCER, (), 10**8, Budget(5000)).outcome == "unfinished"


def test_warming_leaves_nothing_to_compile():
    kernel.warm()
    agreed(ABC, "abc")
    agreed(GUESSED_WW, "abab")
    assert [len(function.signatures) for function in kernel.RUN_BATCH.values()] == [1, 1]


def test_only_a_large_job_loads_numba_and_the_change_of_code_does_not_show():
    script = """
import sys
from grader.theory.budget import Budget
from grader.theory.turing.runner import Runner
from grader.theory.turing.machine import Transition, TuringMachine
tm = %s
for steps in (1000, 3_000_000, 3_000_000):
    budget = Budget(10**8)
    print(Runner(tm, ("a",)).run((), steps, budget).steps, budget.spent, "numba" in sys.modules)
"""
    printed = subprocess.run([sys.executable, "-c", script % repr(BOUNCER)], capture_output=True, text=True, check=True)
    small, changing, compiled = (line.split() for line in printed.stdout.splitlines())
    assert (small[2], changing[2], changing[0]) == ("False", "True", "3000000")
    assert changing == compiled


@pytest.mark.parametrize("compiled", [False, True])
def test_an_endless_search_costs_no_more_than_each_word_may(compiled):
    guesser, budget = machine("0 a yes a S; 0 _ 0 a R; 0 _ 0 b R"), Budget(10**6)
    runs = Runner(guesser, AB, compiled=compiled).run_all([(), ("a",), ()], 10**6, budget, each=5000)
    assert [run.outcome for run in runs] == ["unfinished", "accept", "unfinished"]
    assert 10_000 < budget.spent < 11_000
