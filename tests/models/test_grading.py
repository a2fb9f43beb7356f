from dataclasses import replace
from random import Random

import pytest

import grader
from grader.grading.grade import grade
from grader.grading.loading import parse_problem
from grader.grading.preview import preview
from grader.grading.student_view import student_view
from grader.grading.verify import load_verified
from grader.models.write import write
from grader.notation.parsed import Context
from grader.notation.questions import OwnText
from grader.theory.words import words_up_to
from tests.models import drawn
from tests.problems import ANBN, codes, found, mapping, problem, said

QUICK = {"effort": 0.1}
ANBN_QUEUE = "start: p\naccept: f\np a, ε -> p, A\np ε, ε -> q, Z\nq b, A -> q, ε\nq ε, Z -> f, ε\n"
ANBN_LIST = "start: s\nprint: s\ns _ -> l b L\nl σ -> l σ L\nl _ -> r a R\nr σ -> r σ R\nr _ -> s _ S\n"
COPY = "start: p\naccept: p\np σ -> p / σ\n"


def function(answer, model, text, alphabet="ab", **fields):
    return problem(answer, model, text, alphabet, kind="function", **QUICK, **fields)


@pytest.mark.parametrize("model", ["two-way", "two-stack", "queue"])
def test_a_random_machine_fails_first_where_its_definition_says(model):
    rng, asked = Random(model), problem(model, "regex", "a(a|b)*", **QUICK)
    for count in range(25 if model == "two-way" else 10):
        if model == "two-way":
            machine = drawn.two_way(rng)
            accepted = {word: drawn.two_way_accepts(machine, word) for word in words_up_to("ab", 3)}
        else:
            machine = drawn.stores(rng, 1 + (model == "two-stack"))
            reading = tuple(edge._replace(read=edge.read or ("a",)) for edge in machine.transitions)
            machine = replace(machine, transitions=tuple(dict.fromkeys(reading)), loaded=False, accept="final")
            accepted = {word: drawn.stores_accept_at(machine, word, 5) is not None for word in words_up_to("ab", 3)}
        wrong = ["".join(word) for word, accepts in accepted.items() if accepts != (word[:1] == ("a",))]
        result = grade(asked, OwnText(write(model, machine, Context())), explain=count < 3)
        if not wrong:
            assert result.verdict == "correct" or len(result.counterexamples[0].word) > 3
            continue
        assert (result.verdict, result.certainty) == ("incorrect", "proved")
        assert result.counterexamples[0].word == wrong[0]
        assert bool(result.counterexamples[0].trace) == (count < 3)
        assert all(message.text("es") for message in result.messages)


def looking_back(places):
    back = "".join(f"b{n} σ -> b{n + 1} L\n" for n in range(1, places))
    return f"start: p\naccept: f\np ⊢,a,b -> p R\np ⊣ -> b1 L\n{back}b{places} a -> f S"


def test_a_two_way_automaton_is_proved_right_unless_its_dfa_is_too_large():
    small = grade(problem("two-way", "regex", "(a|b)*a(a|b)^5", **QUICK), looking_back(6))
    assert (small.verdict, small.certainty) == ("correct", "proved")
    asked = problem("two-way", "set", "{ w | w[-20] = a }", **QUICK)
    assert grade(asked, looking_back(20)).certainty == "bounded"
    assert grade(asked, looking_back(21), explain=False).verdict == "incorrect"


def test_a_two_way_automaton_may_be_the_reference():
    result = grade(problem("regex", "two-way", looking_back(2)), "(a|b)*aa")
    assert found(result) == [("ab", "accept", "reject")]


def test_a_transducer_that_writes_late_is_proved_equal_to_a_mealy_machine():
    late = (
        "start: s\ns a -> a / ε\ns b -> b / ε\na a -> a / a\na b -> b / a\nb a -> a / b\nb b -> b / b\ns / ε\na / a\n"
    )
    asked = function("fst", "mealy", "start: p\np σ -> p / σ")
    assert grade(asked, late + "b / b").certainty == "proved"
    assert found(grade(asked, late)) == [("b", "accept", "reject")]
    assert grade(function("fst", "function", "w -> w"), late + "b / b").certainty == "bounded"


def test_a_second_output_is_wrong_however_long_its_word_but_not_outside_the_domain():
    doubled = COPY + "p b^{40} -> p / a"
    result = grade(function("fst", "fst", COPY), doubled)
    assert (result.counterexamples[0].word, result.counterexamples[0].output) == ("b" * 40, None)
    assert "gives two outputs" in said(result, "wrong-output")
    assert grade(function("fst", "fst", COPY, domain="(a|ab)*"), doubled).verdict == "correct"


@pytest.mark.parametrize(("model", "text"), [("fst", COPY + "p ab -> p / x"), ("function-grammar", "S -> ε | a")])
def test_a_reference_with_two_outputs_is_refused(model, text):
    with pytest.raises(grader.ProblemError, match="This is no function"):
        function("fst", model, text)


def test_an_enumerator_cannot_be_the_reference():
    with pytest.raises(grader.ProblemError, match=r"reference\.model"):
        problem("cfg", "enumerator", ANBN_LIST)


@pytest.mark.parametrize(
    ("rules", "got", "certainty"),
    [("p ε, ε -> p, ε", "loops", "proved"), ("p ε, ε -> p, XX", "step-limit", "bounded")],
)
def test_a_queue_machine_that_never_stops_is_refuted(rules, got, certainty):
    result = grade(
        problem("queue", "regex", "ε", limits={"steps": 500}, **QUICK), f"states: p, f\nstart: p\naccept: f\n{rules}"
    )
    assert (found(result), result.certainty) == ([("", "accept", got)], certainty)


def test_an_endless_search_refutes_nothing_unless_it_cannot_accept():
    guessing = "start: p\naccept: f\np ε, ε, ε -> p, A, ε\np ε, ε, ε -> p, B, ε"
    asked = problem("two-stack", "cfg", ANBN, **QUICK)
    assert grade(asked, guessing + "\np ε, ε, A -> f, ε, ε").verdict == "incorrect"  # no A is put there
    far_off = "\np ε, A^40, ε -> f, ε, ε\nf a, ε, ε -> f, ε, ε\nf b, ε, ε -> f, ε, ε"
    assert grade(asked, guessing + far_off).verdict == "undecided"


def test_halts_binds_every_branch_and_deterministic_names_the_clash():
    halting = problem("queue", "cfg", ANBN, require=["halts"], **QUICK)
    assert grade(halting, ANBN_QUEUE).verdict == "correct"
    result = grade(halting, ANBN_QUEUE + "q b, Z -> spin, ε\nspin ε, ε -> spin, ε")
    assert result.verdict == "incorrect" and "on b it can run forever" in said(result, "require-halts")
    result = grade(problem("queue", "cfg", ANBN, require=["deterministic"], **QUICK), ANBN_QUEUE)
    assert "p a, ε -> p, A" in said(result, "require-deterministic")


@pytest.fixture(scope="module")
def listing():
    return problem("enumerator", "cfg", ANBN, limits={"steps": 3000}, partial=True)


def test_an_enumerator_is_right_only_as_far_as_it_was_followed(listing):
    result = grade(listing, ANBN_LIST)
    # The nth round takes 4n - 1 steps, so 38 rounds fit in 3,000.
    assert (result.verdict, result.certainty, result.checked_length) == ("correct", "bounded", 77)
    assert any("followed for 3,000 steps" in message.text() for message in result.messages)


def test_an_enumerator_that_halts_is_compared_exactly():
    asked, two_words = problem("enumerator", "regex", "a | ab"), "start: p\nprint: q, r\np _ -> q a R\nq _ -> r b R"
    assert grade(asked, two_words).certainty == "proved"
    assert found(grade(asked, two_words + "\nr _ -> r2 b R\nprint: r2")) == [("abb", "reject", "accept")]


def test_an_enumerator_that_passes_over_a_long_word_goes_to_the_teacher():
    chain = "".join(f"q{n} _ -> q{n + 1} a R\n" for n in range(21))
    skipping = f"start: q0\nprint: q0, ..., q19, q21\n{chain}q21 _ -> q21 a R"
    asked = problem("enumerator", "regex", "a*", "a", limits={"steps": 1000})
    assert grade(asked, skipping).verdict == "undecided"
    assert grade(asked, skipping.replace("q19, q21", "q21")).verdict == "correct"


def test_an_enumerator_must_not_print_its_marks(listing):
    marking = ANBN_LIST.replace("s _ -> l b L", "s _ -> m X S\nm X -> l b L\nprint: m")
    assert "At step 1 your enumerator prints X" in said(grade(listing, marking), "extra-word")


def test_a_grammar_with_endless_derivations_passes_with_a_warning_and_its_wrong_output_still_shows():
    asked, doubling = function("function-grammar", "function", "a^n -> a^(2n)", "a"), "Sa -> aaS\nSS -> ε\n"
    result = grade(asked, doubling + "SS -> T\nT -> TT")
    assert (result.verdict, result.checked_length, "tested" in codes(result)) == ("correct", 0, True)
    result = grade(asked, doubling.replace("aaS", "aS") + "SS -> T\nT -> TT")
    assert (result.counterexamples[0].word, result.counterexamples[0].output) == ("a", "a")


@pytest.mark.parametrize(
    ("model", "reference", "slip", "idle"),
    [
        ("two-way", "(a|b)*a(a|b)", looking_back(2).replace("b2 a", "b2 b"), "start: p\naccept: p\np σ -> p R"),
        ("queue", ANBN, ANBN_QUEUE.replace("p, A", "p, AA"), "start: p\naccept: p\np σ, ε -> p, ε"),
        ("enumerator", ANBN, ANBN_LIST.replace("print: s", "print: s, l"), "start: p\nprint: ∅\np _ -> p _ R"),
        ("fst", "model: fst\nstart: p\np σ -> p / σσ", "start: p\np a -> p / aa\np b -> p / b", COPY),
        ("function-grammar", "model: fst\nstart: p\np σ -> p / σσ", "Sa -> aaS\nSb -> bS\nSS -> ε", "S -> ε"),
    ],
    ids=lambda text: text[:12],
)
def test_one_slip_earns_most_of_the_credit_and_a_shortcut_none(model, reference, slip, idle):
    kind = "function" if model in ("fst", "function-grammar") else "language"
    limits = {"steps": 1000} if model == "enumerator" else {}
    asked = load_verified(mapping(model, None, reference, kind=kind, partial=True, limits=limits, effort=0.2))
    assert grade(asked, idle).score <= 0.1
    result = grade(asked, slip)
    assert 0.7 <= result.score <= 0.9 and "one-edit" in codes(result)


def test_limits_count_the_states_rules_and_tapes_of_a_further_model():
    asked = problem(["enumerator"], "cfg", ANBN, limits={"steps": 500, "states": 2, "rules": 3, "tapes": 1})
    assert {"limit-states", "limit-rules"} == {code for code in codes(grade(asked, ANBN_LIST)) if "limit" in code}


def test_the_teacher_is_told_how_each_is_compared_and_the_student_the_step_limit():
    language = parse_problem(mapping(["two-way", "queue"], "regex", "a*", **QUICK))
    assert preview(language).methods == (("two-way", "exact"), ("queue", "testing"))
    assert student_view(language)["limits"] == {"steps": 10_000, "length": 14}
    outputs = parse_problem(mapping(["fst", "function-grammar"], "fst", COPY, kind="function", **QUICK))
    assert preview(outputs).methods == (("fst", "exact"), ("function-grammar", "testing"))
    assert student_view(parse_problem(mapping("enumerator", "regex", "a*")))["limits"] == {
        "steps": 100_000,
        "length": 8,
    }
