from hypothesis import strategies as st

import grader
from grader.grading.kinds.frame.exercise import exercise_of
from grader.theory.budget import Budget
from grader.theory.contextfree.simulate import run_pda
from tests.grading.kinds.harness import fields_of, kind_test, mistake, posed, refused, text_of
from tests.grading.kinds.languages import peer_has
from tests.problems import ANBN_PDA
from tests.strategies import dfas, nfas, pdas, words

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
    assert grader.grade(problem, "p abab\np bab\np ab\nq b\nr λ").verdict == "correct"


def test_a_run_that_stops_early_earns_the_share_that_it_went():
    problem = posed("automaton-run", automaton=ENDS_IN_AB, word="abab")
    assert mistake(problem, "(p, abab) |- (p, bab) |- (p, ab)") == ({"step": 4}, "wrong-move.not-accepting")
    assert [grader.grade(problem, text).score for text in ("(p, abab)", "(p,abab) |- (p,bab) |- (p,ab)")] == [0, 0.45]


def test_any_accepting_run_passes_and_going_round_a_loop_earns_nothing():
    problem = posed("automaton-run", automaton="start: p\naccept: f\np ε -> q\nq ε -> p\np a -> f\nq a -> f", word="a")
    assert grader.grade(problem, "(p,a) ⊢ (q,a) ⊢ (p,a) ⊢ (q,a) ⊢ (f,ε)").verdict == "correct"
    assert grader.grade(problem, "(p,a) ⊢ (q,a) ⊢ (p,a) ⊢ (q,a)").score == 0


def test_a_rejected_word_with_several_runs_is_refused():
    assert refused("automaton-run", automaton=ENDS_IN_AB, word="aa") == ("given.word", "problem-given.rejected")


def test_a_stack_written_upside_down_is_named():
    problem = posed("pda-run", pda=ANBN_PDA, word="ab")
    assert grader.grade(problem, "(p,ab,Z) (p,b,AZ)").messages[0].key == "bad-cell.configuration"
    assert mistake(problem, "(p, ab, Z)\n(p, b, ZA)") == ({"step": 2}, "wrong-move.stack")
    assert grader.grade(problem, "(p,ab,Z)⊢(p,b,AZ)⊢(q,b,AZ)⊢(q,ε,Z)⊢(f,ε,Z)").verdict == "correct"


def test_brackets_and_commas_may_be_input_symbols():
    automaton = "start: p\naccept: p\np '(' -> p\np ',' -> p\np ')' -> p"
    problem = posed("automaton-run", ("(", ",", ")"), automaton=automaton, word="(,)")
    assert grader.grade(problem, "(p, '(,)')\n(p, ',)')\n(p, ))\n(p, ε)").verdict == "correct"
