from grader.theory.budget import Budget
from grader.theory.grammar import Variable
from grader.theory.trace import Step, Tape
from grader.theory.turing.traces import trace_derivation, trace_machine
from tests.theory.turing.examples import BOUNCER, GUESSED_WW, machine


def test_a_short_run_is_shown_whole():
    assert trace_machine(machine("0 a 1 x L; 1 _ yes y R"), ("a", "b"), 100, Budget(1000)).steps == (
        Step(0, ("0",), tapes=(Tape(("a", "b"), 0, 0),)),
        Step(1, ("1",), tapes=(Tape(("_", "x", "b"), 0, -1),)),
        Step(2, ("yes",), tapes=(Tape(("y", "x", "b"), 1, -1),)),
    )


def test_the_left_end_is_shown_and_a_run_stops_before_it_falls_off():
    trace = trace_machine(machine("0 _ 0 _ L; 0 a 0 a L", tape="one-way-hang", head="after"), ("a",), 100, Budget(1000))
    assert [step.tapes[0] for step in trace.steps] == [
        Tape(("_", "a", "_"), 2),
        Tape(("_", "a"), 1),
        Tape(("_", "a"), 0),
    ]


def test_a_long_run_keeps_its_ends_and_the_cells_near_the_head():
    steps = trace_machine(BOUNCER, (), 50_000, Budget(10**6)).steps
    assert [step.number for step in steps] == [*range(100), *range(49_901, 50_001)]
    assert 60 < len(steps[-1].tapes[0].cells) <= 121


def test_a_run_out_of_budget_is_shown_as_far_as_it_got():
    assert 16 < len(trace_machine(BOUNCER, (), 10**8, Budget(100)).steps) < 100


def test_a_nondeterministic_machine_shows_its_accepting_run_or_its_longest():
    accepted, rejected = (trace_machine(GUESSED_WW, tuple(word), 100, Budget(10**5)) for word in ("aa", "ab"))
    assert [step.states[0] for step in accepted.steps] == ["s", "0", "1", "1", "2", "2", "yes"]
    assert [step.states[0] for step in rejected.steps] == ["s", "0", "1", "1", "2"]


def test_a_derivation_shows_the_names_in_its_forms():
    assert trace_derivation([(Variable("S"),), ("a",)]).steps == (Step(0, form=("S",)), Step(1, form=("a",)))
