import pytest
from automata.tm.dtm import DTM
from hypothesis import strategies as st

from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.theory.budget import Budget
from grader.theory.contextfree.simulate import run_pda
from grader.theory.turing.simulate import run_machine
from tests.grading.kinds.harness import fields_of, kind_test, mistake, posed, refused, text_of
from tests.grading.kinds.languages import peer_has
from tests.problems import ANBN_MACHINE, ANBN_PDA, INCREMENT
from tests.strategies import dfas, nfas, pdas, turing_machines, words

short = words(most=3).map("".join)
ENDS_IN_AB = "start: p\naccept: r\np a,b -> p\np a -> q\nq b -> r"


def with_more_input(task, place, step, rng):
    return step._replace(unread=("a", *task.worked[0].unread))


def ends_as_pyformlang_says(problem, task):
    automaton, last = exercise_of(problem).readings["automaton"].value, task.worked[-1]
    assert (not last.unread and last.state in automaton.accepting) == peer_has(automaton)(problem.given["word"])


def ends_as_the_simulator_says(problem, task):
    pda, last = exercise_of(problem).readings["pda"].value, task.worked[-1]
    final, empty = last.state in pda.accepting, not last.stack
    accepts = not last.unread and {"final": final, "empty": empty, "final-and-empty": final and empty}[pda.accept]
    assert accepts == (run_pda(pda, tuple(problem.given["word"]), Budget(10**6)).outcome == "accept")


automata = st.one_of(dfas(), nfas()).map(lambda value: text_of("nfa", value))
test_automaton_run_holds = kind_test(
    st.builds(fields_of, st.just("automaton-run"), automaton=automata, word=short),
    spoil=with_more_input,
    also=ends_as_pyformlang_says,
)
test_pda_run_holds = kind_test(
    st.builds(fields_of, st.just("pda-run"), pda=pdas().map(lambda value: text_of("pda", value)), word=short),
    spoil=with_more_input,
    also=ends_as_the_simulator_says,
)


def test_a_legal_move_that_cannot_lead_to_acceptance_is_the_first_mistake():
    problem = posed("automaton-run", automaton=ENDS_IN_AB, word="abab")
    assert mistake(problem, "(p, abab) ⊢ (q, bab) ⊢ (r, ab) ⊢ (r, b)") == ({"step": 2}, "wrong-move.doomed")
    assert grade(problem, "p abab\np bab\np ab\nq b\nr λ").verdict == "correct"


def test_a_run_that_stops_early_earns_the_share_that_it_went():
    problem = posed("automaton-run", automaton=ENDS_IN_AB, word="abab")
    assert mistake(problem, "(p, abab) |- (p, bab) |- (p, ab)") == ({"step": 4}, "wrong-move.not-accepting")
    assert [grade(problem, text).score for text in ("(p, abab)", "(p,abab) |- (p,bab) |- (p,ab)")] == [0, 0.45]


def test_any_accepting_run_passes_and_going_round_a_loop_earns_nothing():
    problem = posed("automaton-run", automaton="start: p\naccept: f\np ε -> q\nq ε -> p\np a -> f\nq a -> f", word="a")
    assert grade(problem, "(p,a) ⊢ (q,a) ⊢ (p,a) ⊢ (q,a) ⊢ (f,ε)").verdict == "correct"
    assert grade(problem, "(p,a) ⊢ (q,a) ⊢ (p,a) ⊢ (q,a)").score == 0


def test_a_rejected_word_with_several_runs_is_refused():
    assert refused("automaton-run", automaton=ENDS_IN_AB, word="aa") == ("given.word", "problem-given.rejected")


def test_a_stack_written_upside_down_is_named():
    problem = posed("pda-run", pda=ANBN_PDA, word="ab")
    assert grade(problem, "(p,ab,Z) (p,b,AZ)").messages[0].key == "bad-cell.configuration"
    assert mistake(problem, "(p, ab, Z)\n(p, b, ZA)") == ({"step": 2}, "wrong-move.stack")
    assert grade(problem, "(p,ab,Z)⊢(p,b,AZ)⊢(q,b,AZ)⊢(q,ε,Z)⊢(f,ε,Z)").verdict == "correct"


def test_brackets_and_commas_may_be_input_symbols():
    automaton = "start: p\naccept: p\np '(' -> p\np ',' -> p\np ')' -> p"
    problem = posed("automaton-run", ("(", ",", ")"), automaton=automaton, word="(,)")
    assert grade(problem, "(p, '(,)')\n(p, ',)')\n(p, ))\n(p, ε)").verdict == "correct"


def takes_the_steps_that_the_simulator_does(problem, task):
    machine = exercise_of(problem).readings["machine"].value
    run = run_machine(machine, tuple(problem.given["word"]), 1000, Budget(10**6))
    assert (task.worked[-1].state == "yes", len(task.worked) - 1) == (run.outcome == "accept", run.steps)


machines = st.booleans().flatmap(lambda one: turing_machines(deterministic=one)).map(lambda tm: text_of("tm", tm))
test_tm_run_holds = kind_test(
    st.builds(fields_of, st.just("tm-run"), machine=machines, word=short),
    spoil=lambda task, place, step, rng: step._replace(right=(*step.right, "a", "a", "a")),
    also=takes_the_steps_that_the_simulator_does,
)


@pytest.mark.parametrize("word", ["ab", "aabb", "aaabbb"])
def test_the_configurations_of_automata_lib_pass(word):
    problem = posed("tm-run", machine=ANBN_MACHINE, word=word)
    machine, moves = exercise_of(problem).readings["machine"].value, {}
    for rule in machine.transitions:
        moves.setdefault(rule.source, {})[rule.read[0]] = (rule.target, rule.write[0], rule.move[0].replace("S", "N"))
    symbols = {"input_symbols": set("ab"), "tape_symbols": set("abXY_"), "blank_symbol": "_"}
    peer = DTM(states=set(machine.states), transitions=moves, initial_state="q0", final_states={"yes"}, **symbols)
    steps = [
        (step.state, "".join(step.tape.tape), step.tape.current_position) for step in peer.read_input_stepwise(word)
    ]
    text = "\n".join(tape[:head] + state + tape[head:] for state, tape, head in steps)
    assert grade(problem, text).verdict == "correct"


def test_a_tape_is_read_as_each_textbook_writes_it_and_the_slip_is_named():
    problem = posed("tm-run", ("0", "1"), machine=INCREMENT, word="1")
    text = "(ε, right, 1) ⊢ □1 right □□ ⊢ (carry, [1]) ⊢ carry_0 ⊢ done 1 0"
    assert grade(problem, text).verdict == "correct"
    slips = [mistake(problem, f"right 1 ⊢ {second}")[1] for second in ("1 carry _", "right _1", "0 right _")]
    assert slips == ["wrong-move.next-state", "wrong-move.head", "wrong-move.tape"]
    assert mistake(problem, "right 1 ⊢ 1 right ⊢ 1 carry") == ({"step": 3}, "wrong-move.head")


def test_states_that_look_like_symbols_need_the_long_form():
    problem = posed("tm-run", ("0", "1"), machine="start: 0\naccept: 1\n0 0 -> 1 1 R", word="00")
    assert exercise_of(problem).solution() == "(ε, 0, 00)\n(1, 1, 0)"
    assert grade(problem, "000").messages[0].key == "bad-cell.two-configurations"


def test_an_endless_run_is_refused_unless_only_its_first_moves_are_asked():
    endless = "start: p\naccept: f\np _ -> p a R"
    assert refused("tm-run", machine=endless, word="") == ("given.word", "problem-given.endless")
    problem = posed("tm-run", machine=endless, word="", moves=2)
    assert [grade(problem, text).score for text in ("p ⊢ ap", "p ⊢ ap ⊢ aap")] == [0.45, 1]
