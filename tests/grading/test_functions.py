from grader.grading.grade import grade
from tests.problems import INCREMENT, codes, problem

DELAY = "start: z\nz 0 -> z / 0\nz 1 -> u / 0\nu 0 -> z / 1\nu 1 -> u / 1"


def function(answer, model, text, alphabet="01", **fields):
    return problem(answer, model, text, alphabet, kind="function", **fields)


def test_two_transducers_are_compared_exactly():
    delay = function(["mealy", "moore"], "mealy", DELAY, conventions={"moore_output": "skip-first"})
    states = {"zz": 0, "zu": 0, "uz": 1, "uu": 1}
    edges = [f"{name} {bit} -> {name[1]}{'zu'[bit]}" for name in states for bit in (0, 1)]
    moore = "\n".join(["start: zz", *edges, *(f"{name} / {output}" for name, output in states.items())])
    result = grade(delay, moore)
    assert (result.verdict, result.certainty, result.model) == ("correct", "proved", "moore")


def test_a_wrong_output_is_shown_beside_the_right_one():
    result = grade(function("mealy", "mealy", DELAY), DELAY.replace("u 1 -> u", "u 1 -> z"), explain=False)
    assert result.to_dict()["counterexamples"] == [
        {"word": "110", "expected": "accept", "got": "accept", "expected_output": "011", "output": "010"}
    ]


def test_a_machine_that_gives_no_output_has_none_in_its_counterexample():
    result = grade(function("tm", "function", "bin(n) -> bin(n+1)"), INCREMENT.replace("carry _ -> done 1 S", ""))
    [example] = result.counterexamples
    assert (example.word, example.got, example.expected_output, example.output) == ("1", "reject", "10", None)


def test_inputs_outside_the_domain_are_never_tested():
    # It spins on ε and on a leading zero before another digit, and neither is a numeral.
    guard = "s _ -> s _ S\ns 1 -> right 1 R\ns 0 -> z 0 R\nz _ -> carry _ L\nz 0 -> z 0 S\nz 1 -> z 1 S"
    machine = INCREMENT.replace("start: right", "start: s") + guard
    assert (
        grade(function("tm", "function", "bin(n) -> bin(n+1)", require=["halts"], effort=0.2), machine).verdict
        == "correct"
    )
    assert grade(function("tm", "tm", INCREMENT), machine).counterexamples[0].word == ""
    assert grade(function("tm", "tm", INCREMENT, domain="0|1(0|1)*", effort=0.2), machine).verdict == "correct"


def test_arguments_split_by_the_blank_reach_a_machine_with_a_blank_of_its_own():
    addition = function("tm", "function", "I^n # I^m -> I^(n+m)", "I", conventions={"blank": "#"}, effort=0.2)
    rules = "start: p\naccept: f\nblank: B\np I -> p I R\np B -> q I R\nq I -> q I R\nq B -> r B L\n"
    assert grade(addition, rules + "r I -> f B S").verdict == "correct"
    assert grade(addition, rules + "r I -> f I S").counterexamples[0].word == "#"


def test_a_machine_that_guesses_computes_no_function():
    result = grade(function("tm", "tm", INCREMENT), INCREMENT + "carry 0 -> done 0 S")
    assert (result.verdict, codes(result)) == ("invalid", ["function-not-deterministic"])


def test_a_function_whose_outputs_explode_still_grades():
    result = grade(function("tm", "function", "1^n -> 1^(2^n)", "1"), "start: s\naccept: f\ns 1 -> s 1 R\ns _ -> f 1 S")
    [example] = result.counterexamples
    assert (example.word, example.output, example.expected_output) == ("11", "111", "1111")
