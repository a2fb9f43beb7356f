import json

from hypothesis import strategies as st

from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.grading.student_view import student_view
from tests.grading.kinds.harness import fields_of, kind_test, mistake, posed, refused


@st.composite
def questions(draw):
    count, several = draw(st.integers(2, 12)), draw(st.booleans())
    right = draw(st.sets(st.integers(0, count - 1), min_size=not several, max_size=count if several else 1))
    options = [{"text": draw(st.sampled_from(["a", "b", "2"])), "right": index in right} for index in range(count)]
    return fields_of("multiple-choice", (), options=options, several=several)


test_multiple_choice_holds = kind_test(questions())

OPTIONS = [{"text": {"en": "one", "es": "uno"}, "right": True}, {"text": "two", "feedback": "SECRET"}, "three"]
RUBRIC = [{"criterion": "Base case", "points": 2, "notes": "SECRET"}]


def public(problem):
    return json.dumps([student_view(problem, "es"), exercise_of(problem).form("es")])


def test_nothing_that_a_student_sees_depends_on_which_option_is_right():
    other = [{"text": OPTIONS[0]["text"]}, {"text": "two", "right": True}, "three"]
    first, second = (posed("multiple-choice", (), options=options) for options in (OPTIONS, other))
    assert public(first) == public(second)
    assert "uno" in public(first)


def test_a_letter_is_read_as_people_write_it_and_feedback_is_a_hint():
    problem = posed("multiple-choice", (), options=OPTIONS)
    assert {grade(problem, text).verdict for text in ("a", "(A)", "a.", "Respuesta: a)")} == {"correct"}
    assert {grade(problem, text).verdict for text in ("d", "a, b", "1", "()")} == {"invalid"}
    result = grade(problem, "b")
    assert ["SECRET" in str(result.limited_to(level).to_dict()) for level in ("trace", "hints")] == [False, True]


def test_taking_all_or_none_of_several_options_earns_nothing():
    options = [{"text": str(index), "right": index < 2} for index in range(4)]
    problem = posed("multiple-choice", (), options=options, several=True)
    assert [grade(problem, text).score for text in ("abcd", "∅", "a, c", "a", "b and a")] == [0, 0, 0, 0.45, 1]
    assert mistake(problem, "a") == ({"field": "answer"}, "wrong-choice.left")


def test_a_single_choice_needs_one_right_option():
    assert refused("multiple-choice", (), options=["x", "y"]) == ("given.options", "problem-given.one-right")
    assert refused("multiple-choice", (), options=[{"text": "x", "rigth": True}, "y"])[0] == "given.options[1].rigth"


def test_a_proof_waits_for_a_person_and_only_staff_see_the_notes():
    problem = posed("proof", (), rubric=RUBRIC, proof="By SECRET induction.")
    result = grade(problem, "  By induction on $n$. // and so on\n")
    assert (result.verdict, result.score, result.understood) == ("undecided", None, "By induction on $n$. // and so on")
    assert "Base case" in public(problem)
    assert "SECRET" not in public(problem) + str(result.to_dict())
    assert exercise_of(problem).solution() == "By SECRET induction.\n\n- **Base case** (2) SECRET"


def test_an_empty_or_scanned_proof_costs_no_attempt():
    problem = posed("proof", (), rubric=RUBRIC)
    assert [grade(problem, answer).verdict for answer in (" \n", b"%PDF-1.7")] == ["invalid"] * 2
