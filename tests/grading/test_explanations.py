import pytest

from grader.grading.grade import grade
from tests.problems import ANBN, ANBN_MACHINE, ANBN_PDA, INCREMENT, codes, problem, said

ENDS_IN_AB = "start: p\naccept: r\np a -> q\np b -> p\nq a -> q\nq b -> r\nr a -> q\nr b -> p"
KINDS = {
    "only-epsilon",
    "accepts-nothing",
    "accepts-everything",
    "complement",
    "reversal",
    "finite-answer",
    "finite-difference",
    "too-narrow",
    "too-wide",
}


def kind_of(result):
    return [message.key for message in result.messages if message.code in KINDS]


@pytest.mark.parametrize(
    ("answer", "kind"),
    [
        ("ε|(a|b)*ab", "only-epsilon"),
        ("∅", "accepts-nothing"),
        ("(a|b)*", "accepts-everything"),
        ("ε|b|(a|b)*(a|bb)", "complement"),
        ("ba(a|b)*", "reversal"),
        ("ab|aab|bab", "finite-answer"),
        ("(a|b)^+ab|b", "finite-difference"),
        ("a*b*ab", "too-narrow"),
        ("(a|b)*b", "too-wide"),
    ],
)
def test_a_regular_mistake_is_named_with_proof(answer, kind):
    assert kind_of(grade(problem("regex", "dfa", ENDS_IN_AB), answer)) == [f"{kind}.proved"]


@pytest.mark.parametrize(
    ("answer", "kind"),
    [
        ("S -> aSb | ab", "only-epsilon"),
        ("S -> bSa | ε", "reversal"),
        ("S -> ε | ab | aabb", "finite-answer"),
        ("S -> T | a | b\nT -> aTb | ε", "finite-difference"),
        ("S -> aaSbb | ε", "too-narrow"),
        ("S -> aSb | SS | ε", "too-wide"),
    ],
)
def test_a_context_free_mistake_is_named_up_to_a_length(answer, kind):
    result = grade(problem("cfg", "cfg", ANBN), answer)
    assert kind_of(result) == [f"{kind}.bounded"]
    assert "up to length" in said(result, kind).lower()


def test_a_mistake_in_both_directions_gets_no_name():
    assert kind_of(grade(problem("cfg", "cfg", ANBN), "S -> aSbb | ε")) == []


def test_a_machine_is_diagnosed_too():
    result = grade(problem("tm", "cfg", ANBN), ANBN_MACHINE.replace("q0 _ -> yes _ S", ""))
    assert kind_of(result) == ["only-epsilon.bounded"]


def test_an_automaton_shows_its_path_and_where_it_ends():
    result = grade(problem("dfa", "dfa", ENDS_IN_AB), ENDS_IN_AB.replace("q a -> q", "q a -> p"))
    [example] = [found for found in result.counterexamples if found.word == "aab"]
    assert [step["states"] for step in example.trace["steps"]] == [["p"], ["q"], ["p"], ["p"]]
    assert "leads to p" in said(result, "run-ends")


def test_a_grammar_shows_a_tree_or_the_point_where_every_derivation_dies():
    result = grade(problem("cfg", "cfg", ANBN), "S -> abS | ε")
    missing, extra = result.counterexamples
    assert (missing.word, missing.trace["dies_at"]) == ("aabb", 1)
    assert "".join(node["label"] for node in extra.trace["tree"]) == "SabSabS"
    assert said(result, "run-dies") == "No word of your grammar starts with aa."


def test_a_pda_shows_its_stack_and_a_machine_its_tape():
    [extra] = grade(problem("pda", "cfg", ANBN), ANBN_PDA + "q ε, A -> f, A").counterexamples
    assert (extra.word, extra.trace["steps"][-1]["stack"]) == ("a", ["A", "Z"])
    [missing] = grade(problem("tm", "cfg", ANBN), ANBN_MACHINE.replace("q0 Y -> q3 Y R", "")).counterexamples
    [tape] = missing.trace["steps"][-1]["tapes"]
    assert ("".join(tape["cells"]), tape["head"]) == ("XY", 1)


@pytest.mark.parametrize(
    ("model", "right", "old", "new", "place"),
    [
        ("dfa", ENDS_IN_AB, "r a -> q", "r a -> p", "leave r"),
        ("dfa", ENDS_IN_AB, "accept: r", "accept: r, q", "which states accept"),
        ("regex", "b(aa)*b(ab|ba)", "(aa)*", "(aa)^+", "operators in or around aa"),
        ("cfg", "S -> TU\nT -> aTb | ε\nU -> bUa | ε", "bUa", "bUaa", "rules for U"),
        ("pda", ANBN_PDA, "q b, A -> q, ε", "q b, A -> p, ε", "leave q"),
        ("tm", ANBN_MACHINE, "q2 Y -> q2 Y L", "q2 Y -> q2 Y R", "leave q2"),
    ],
    ids=["edge", "accepting", "regex", "cfg", "pda", "tm"],
)
def test_one_edit_from_right_is_told_where_to_look(model, right, old, new, place):
    assert place in said(grade(problem(model, model, right), right.replace(old, new)), "one-edit")


def test_an_answer_far_from_right_gets_no_such_hint():
    assert "one-edit" not in codes(grade(problem("regex", "dfa", ENDS_IN_AB), "bbb(aa)*"))


def test_idle_states_and_variables_are_pointed_out_even_in_a_correct_answer():
    automaton = grade(problem("dfa", "dfa", ENDS_IN_AB), ENDS_IN_AB + "\nlost a -> p")
    assert (automaton.verdict, said(automaton, "unreachable-states")) == ("correct", "No input reaches lost.")
    assert "U" in said(grade(problem("cfg", "cfg", ANBN), ANBN + " | U\nU -> aU"), "useless-variables")


def test_an_answer_that_is_right_under_another_convention_is_told_so():
    plus = grade(problem("regex", "dfa", ENDS_IN_AB, dialect="sipser"), "(a+b)*ab")
    assert "+ means union" in said(plus, "other-convention")
    by_empty_stack = (
        "start: p\naccept: f\nstates: p, f\nstack: S\np ε, S -> p, aSb\np ε, S -> p, ε\np a, a -> p, ε\np b, b -> p, ε"
    )
    assert "empty stack" in said(grade(problem("pda", "cfg", ANBN), by_empty_stack), "other-convention")


def test_a_teachers_feedback_reaches_every_answer_with_that_language_and_no_other():
    wrong = {"text": "S -> aSb | ab", "verdict": "incorrect", "feedback": {"en": "Is {n} = 0 allowed?", "es": "¿Y 0?"}}
    taught = problem(["cfg", "pda"], "cfg", ANBN, solutions=[wrong])
    pda = ANBN_PDA.replace("p ε, ε -> q, ε", "p b, A -> q, ε")
    assert said(grade(taught, pda), "feedback") == "Is {n} = 0 allowed?"
    assert "¿Y 0?" in [m["text"] for m in grade(taught, "S -> aTb\nT -> aTb | ε", lang="es").to_dict()["messages"]]
    assert "feedback" not in codes(grade(taught, "S -> aSb | aabb"))


def test_wrong_answers_share_a_fingerprint_when_they_share_a_language():
    either = problem(["cfg", "pda"], "cfg", ANBN)
    answers = ["S -> aSb | ab", ANBN_PDA.replace("p ε, ε -> q, ε", "p b, A -> q, ε"), "S -> aSb | aabb"]
    first, same, other = (grade(either, answer).fingerprint for answer in answers)
    assert first == same != other


def test_without_partial_credit_a_near_miss_scores_nothing():
    assert grade(problem("cfg", "cfg", ANBN), "S -> aSb | ab").score == 0


@pytest.mark.parametrize(
    ("answer", "least", "most"),
    [
        ("S -> aSb | ab", 0.85, 0.9),
        ("S -> aSbb | ε", 0.7, 0.75),
        ("S -> aaTbb\nT -> aTb | ε | aabbbb", 0.1, 0.69),
        ("S -> AB\nA -> aA | ε\nB -> bB | ε", 0, 0.2),
        ("S -> ε | ab | aabb", 0, 0.1),
        ("S -> ε | ab | aabb | bT\nT -> aT | ε", 0, 0.1),
        ("S -> ε", 0, 0.1),
        ("S -> aSb", 0, 0),
        ("S -> aS | bS | ε", 0, 0),
    ],
)
def test_partial_credit_rewards_near_misses_and_not_shortcuts(answer, least, most):
    result = grade(problem("cfg", "cfg", ANBN, partial=True, examples={"accept": ["", "ab", "aabb"]}), answer)
    assert least <= result.score <= most
    assert f"Score {round(100 * result.score)}%" in said(result, "score")


def test_a_language_of_nearly_all_words_gives_nothing_for_accepting_all():
    assert grade(problem("regex", "regex", "(a|b)*a(a|b)*", partial=True), "(a|b)*").score == 0


def test_copying_the_examples_of_a_finite_language_earns_nothing():
    finite = problem("regex", "regex", "a|b|ab", partial=True, examples={"accept": ["a", "ab"]})
    assert grade(finite, "a|ab").score == 0


def test_a_broken_requirement_scores_what_the_problem_says():
    fields = {"require": ["cnf"], "partial": True}
    assert grade(problem("cfg", "cfg", ANBN, **fields), ANBN).score == 0
    generous = problem("cfg", "cfg", ANBN, requirement_credit=0.4, **fields)
    assert grade(generous, ANBN).score == 0.4
    assert grade(generous, "S -> aS | bS | ε").score == 0


def test_a_function_earns_by_right_outputs_beyond_guessing():
    increment = problem("tm", "function", "bin(n) -> bin(n+1)", "01", kind="function", partial=True)
    assert grade(increment, INCREMENT.replace("carry _ -> done 1 S", "carry _ -> done 0 S")).score >= 0.8
    assert grade(increment, "start: s\naccept: s\nt 0 -> t 0 R").score == 0


def test_leaving_out_explanations_changes_neither_verdict_nor_score():
    near = problem("cfg", "cfg", ANBN, partial=True)
    full, bare = (grade(near, "S -> aSbb | ε", explain=explain) for explain in (True, False))
    assert (bare.verdict, bare.score) == (full.verdict, full.score)
    assert bare.counterexamples[0].trace is None
    assert "one-edit" not in codes(bare)


def test_a_right_tape_with_the_head_in_the_wrong_place_is_told_so():
    from_head = problem("tm", "function", "bin(n) -> bin(n+1)", "01", kind="function", dialect="jflap", effort=0.1)
    assert "Move the head" in said(grade(from_head, INCREMENT), "other-convention")
