import json
import subprocess
import sys

import pytest

from grader.grading.compare import compare
from grader.grading.grade import grade
from grader.grading.result import Result
from grader.theory.difference import Difference
from tests.problems import ANBN, ANBN_MACHINE, ANBN_PDA, EQUAL_COUNTS, codes, found, problem, said


def test_a_wrong_regex_gets_the_first_word_in_each_direction_and_the_earlier_leads():
    result = grade(problem("regex", "regex", "(ab)*a"), "a(ab)*")
    assert (result.verdict, result.certainty, result.score, result.checked_length) == ("incorrect", "proved", 0, None)
    assert found(result) == [("aab", "reject", "accept"), ("aba", "accept", "reject")]


def test_the_order_of_the_alphabet_decides_which_word_is_first():
    assert found(grade(problem("regex", "regex", "(a|b)(a|b)", "ba"), "ab"))[0][0] == "bb"


def test_symbols_of_several_characters_are_joined_by_spaces():
    sums = problem("cfg", "cfg", "E -> E + id | id", ["id", "+"])
    assert found(grade(sums, "E -> id")) == [("id + id", "accept", "reject")]


def test_a_right_linear_grammar_is_compared_exactly():
    result = grade(problem("cfg", "regex", "a*b"), "S -> aS | b")
    assert (result.verdict, result.certainty, result.checked_length) == ("correct", "proved", None)


def test_a_renamed_grammar_is_proved_and_another_one_is_only_bounded():
    equal = problem("cfg", "cfg", EQUAL_COUNTS)
    assert grade(equal, "T -> ε | bTaT | aTbT").certainty == "proved"
    other = grade(equal, "S -> SS | aSb | bSa | ε")
    assert (other.verdict, other.certainty) == ("correct", "bounded")
    assert other.checked_length >= 80
    assert f"every word up to length {other.checked_length}" in other.messages[0].text()


def test_a_grammar_that_is_right_up_to_length_five_is_still_refuted():
    result = grade(problem("cfg", "cfg", EQUAL_COUNTS), "S -> Sab | Sba | bSa | aSb | ε")
    assert found(result) == [("abbbaa", "accept", "reject")]


def test_a_fault_past_the_last_slice_is_found_by_sampling():
    palindromes = problem("cfg", "cfg", "S -> aSa | bSb | a | b | ε")
    levels = "\n".join(f"<{n}> -> a<{n + 1}>a | b<{n + 1}>b | a | b | ε" for n in range(22))
    result = grade(palindromes, levels + "\n<22> -> ε")
    [(word, expected, _)] = found(result)
    assert (word, expected) == (word[::-1], "accept")
    assert 45 <= len(word) <= 46


def test_a_pda_that_pushes_without_end_is_still_graded():
    result = grade(problem("pda", "cfg", ANBN), ANBN_PDA + "p ε, ε -> x, B\nx ε, ε -> x, B")
    assert result.verdict == "correct"


def test_an_automaton_that_counts_to_a_hundred_is_not_anbn():
    counted = "|".join(f"a^{{{n}}}b^{{{n}}}" for n in range(101))
    assert found(grade(problem("regex", "cfg", ANBN), counted)) == [("a" * 101 + "b" * 101, "accept", "reject")]


def test_a_correct_machine_is_bounded_and_told_its_steps():
    result = grade(problem("tm", "cfg", ANBN), ANBN_MACHINE)
    assert (result.verdict, result.certainty) == ("correct", "bounded")
    assert result.checked_length >= 14
    assert result.details["longest_sample"] >= 100
    assert "steps-used" in codes(result)


def test_a_machine_that_is_right_on_all_short_words_is_caught_on_a_long_member():
    gate = "".join(f"g{n} a,b -> g{n + 1} ~ R\ng{n} _ -> back _ L\n" for n in range(25))
    gate = "".join(line.replace("a,b", s).replace("~", s) + "\n" for line in gate.splitlines() for s in "ab")
    back = "back a -> back a L\nback b -> back b L\nback _ -> q0 _ R\n"
    machine = ANBN_MACHINE.replace("start: q0", "start: g0") + gate + back
    assert found(grade(problem("tm", "cfg", ANBN), machine)) == [("a" * 13 + "b" * 13, "accept", "reject")]


def test_long_members_are_found_for_a_reference_that_can_only_be_run():
    short = "|".join(f"a^{{{n}}}b^{{{n}}}" for n in range(11))
    assert found(grade(problem("regex", "tm", ANBN_MACHINE), short)) == [("a" * 11 + "b" * 11, "accept", "reject")]


def test_a_recogniser_may_run_forever_outside_the_language_unless_it_must_halt():
    spinning = ANBN_MACHINE + "q1 _ -> q1 _ R"
    assert grade(problem("tm", "cfg", ANBN), spinning).verdict == "correct"
    result = grade(problem("tm", "cfg", ANBN, require=["halts"]), spinning)
    assert (result.verdict, result.certainty) == ("incorrect", "proved")
    assert found(result) == [("a", "reject", "loops")]
    assert "require-halts" in codes(result)


def test_a_machine_past_the_step_limit_is_incorrect_but_not_provably():
    # On aⁿbⁿ it takes 2n² + 2n + 1 steps: 41 for n = 4, and 61 for n = 5.
    result = grade(problem("tm", "cfg", ANBN, limits={"steps": 50, "length": 12}), ANBN_MACHINE)
    assert (result.verdict, result.certainty) == ("incorrect", "bounded")
    assert found(result) == [("aaaaabbbbb", "accept", "step-limit")]


def test_running_out_of_steps_on_a_longer_word_shows_nothing():
    assert grade(problem("tm", "cfg", ANBN, limits={"steps": 50, "length": 9}), ANBN_MACHINE).verdict == "correct"


COUNTER = "c _ -> d 1 R\nc 0 -> d 1 R\nc 1 -> c 0 L\nd 0 -> d 0 R\nd 1 -> d 1 R\nd _ -> c _ L\n"
"""Counts in binary for ever, so no configuration repeats."""


def test_a_reference_that_does_not_finish_refutes_nothing_and_confirms_nothing():
    reference = (
        "start: s\naccept: y\ns a -> s _ R\ns _ -> y _ S\ns b -> e _ R\ne a -> e _ R\ne b -> e _ R\ne _ -> c _ S\n"
    )
    only_a = problem("regex", "tm", reference + COUNTER, effort=0.1)
    assert grade(only_a, "a*").verdict == "correct"
    everything = grade(only_a, "(a|b)*")
    assert (everything.verdict, everything.certainty, everything.score) == ("undecided", None, None)


def test_an_endless_search_that_cannot_reach_acceptance_is_refuted():
    branching = "start: s\naccept: y\n" + "".join(f"s {c} -> s {w} R\n" for c in "ab_" for w in "XY") + "t a -> y a R"
    result = grade(problem("tm", "cfg", ANBN, effort=0.1), branching)
    assert (result.verdict, result.certainty) == ("incorrect", "bounded")
    assert found(result) == [("", "accept", "loops")]


def test_an_unrestricted_grammar_is_refuted_by_a_word_it_derives_or_cannot():
    three = problem("grammar", "set", "{ a^n b^n c^n | n >= 1 }", "abc")
    rules = "S -> aSBC | aBC\nCB -> BC\naB -> ab\nbB -> bb\nbC -> bc\n"
    assert grade(three, rules + "cC -> cc").verdict == "correct"
    assert found(grade(three, rules))[0] == ("aabbcc", "accept", "reject")
    assert found(grade(three, rules + "cC -> cc\ncB -> cb"))[0] == ("aabcbc", "reject", "accept")


@pytest.mark.parametrize(
    ("model", "answer"),
    [("regex", "(aa)*(bb)*|ba"), ("cfg", "S -> aaS | Sbb | ε | bSaS"), ("tm", None)],
)
def test_words_outside_the_domain_do_not_count(model, answer):
    parity = "start: e\naccept: y\ne a -> o a R\no a -> e a R\ne b -> p b R\np b -> e b R\ne _ -> y _ S"
    answer = answer or parity
    narrowed = problem(model, "regex", "(aa)*(bb)*", domain="a*|b*")
    assert grade(narrowed, answer).verdict == "correct"
    assert grade(problem(model, "regex", "(aa)*(bb)*"), answer).verdict == "incorrect"


def test_a_domain_need_not_be_regular():
    even = problem("regex", "regex", "(aa)*b*", domain={"model": "cfg", "text": ANBN})
    assert grade(even, "a*(bb)*").verdict == "correct"
    assert found(grade(even, "a*(bbb)*"))[0] == ("aabb", "accept", "reject")


def test_without_epsilon_leaves_the_empty_word_out():
    answer = "S -> AB | AT\nT -> SB\nA -> a\nB -> b"
    assert grade(problem("cfg", "cfg", ANBN, require=["cnf"]), answer).verdict == "incorrect"
    loose = problem("cfg", "cfg", ANBN, require=["cnf"], conventions={"normal_forms": "without-epsilon"})
    assert grade(loose, answer).verdict == "correct"


def test_a_subset_blow_up_ends_with_an_honest_verdict():
    far = problem("regex", "regex", "(a|b)*a(a|b)^30", effort=0.1)
    same = grade(far, "(a*b*)*a(b|a)^30")
    assert (same.verdict, same.certainty) == ("correct", "proved")
    assert found(grade(far, "(a|b)*a(a|b)^29"))[0] == ("a" * 30, "reject", "accept")


def test_a_counterexample_that_the_plain_simulators_deny_is_our_error(monkeypatch):
    monkeypatch.setattr(compare.product, "compare", lambda *args, **kwargs: Difference(missing=("a",)))
    result = grade(problem("regex", "regex", "a*"), "a*")
    assert (result.verdict, result.score, result.counterexamples) == ("error", None, ())


@pytest.mark.parametrize(
    "answer", ["", "(a", b"\xff\xfe\x00", "\ud800", "S -> aSb", "a" * 2_000_000, "\0"], ids=range(7)
)
def test_a_bad_answer_is_invalid_with_a_cause(answer):
    result = grade(problem("regex", "regex", "a*"), answer)
    assert (result.verdict, result.certainty) == ("invalid", None)
    assert json.dumps(result.to_dict(), ensure_ascii=False).encode()
    assert result.messages[0].text()


def test_invalid_names_line_and_column():
    [message] = grade(problem("cfg", "cfg", ANBN), "S -> aSb\nS -> acb").to_dict()["messages"]
    assert (message["line"], message["column"]) == (2, 7)


def test_a_model_that_the_problem_does_not_take_is_invalid():
    result = grade(problem("regex", "regex", "a*"), "a*", model="dfa")
    assert (result.verdict, codes(result)) == ("invalid", ["model-not-allowed"])


def test_messages_come_in_spanish():
    result = grade(problem("cfg", "cfg", ANBN), "S -> aSb | ab", lang="es-CL")
    assert result.to_dict()["messages"][0]["text"] == "Tu gramática no puede derivar ε, que pertenece al lenguaje."


def test_a_stored_result_reads_back_whole():
    result = grade(problem("cfg", "cfg", ANBN, partial=True), "S -> aSbb | ε")
    stored = json.loads(json.dumps(result.to_record()))
    assert Result.from_record(stored).to_dict() == result.to_dict()


def test_less_feedback_gives_no_word_away():
    result = grade(problem("regex", "regex", "(ab)*"), "(ab)*|bbab")
    assert "bbab" in said(result.limited_to("counterexample"), "extra-word")
    assert result.limited_to("counterexample").counterexamples[0].trace is None
    assert "one-edit" in set(codes(result)) - set(codes(result.limited_to("trace")))
    assert "bbab" not in json.dumps(result.limited_to("verdict").to_dict() | {"understood": None})


def test_grading_imports_no_service_and_no_compiler():
    script = (
        "import grader, sys;"
        "p = grader.load_problem({'alphabet': ['a'], 'answer': 'regex', 'reference': 'aa*'});"
        "assert grader.grade(p, 'a*a').verdict == 'correct';"
        "print([m for m in ('fastapi', 'sqlalchemy', 'celery', 'numba', 'numpy') if m in sys.modules])"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "[]\n"
