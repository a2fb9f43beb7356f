"""The answers of `benchmarks.explosions`, with a tenth of the budgets, which the benchmark gives in full."""

import tracemalloc

import pytest

from grader.grading.grade import grade
from grader.grading.verify import load_verified
from tests.grading.answers.explosive import EXPLOSIONS, REFUSALS


@pytest.mark.parametrize("name", EXPLOSIONS)
def test_an_answer_that_explodes_gets_an_honest_verdict(name):
    case = EXPLOSIONS[name]
    result = grade(load_verified(case.problem | {"effort": 0.1}), case.answer)
    assert result.verdict in case.honest, [message.text() for message in result.messages]


@pytest.mark.parametrize("name", REFUSALS)
def test_an_answer_past_a_limit_is_refused_with_its_cause(name):
    result = grade(load_verified(REFUSALS[name].problem), REFUSALS[name].answer)
    cause = {"XML with entities": "jflap-xml", "a machine 10,000 deep": "bad-state"}.get(name, "too-large")
    assert (result.verdict, result.messages[0].code) == ("invalid", cause)


def test_long_outputs_are_charged_before_they_are_written():
    case = EXPLOSIONS["Mealy machine with outputs of 100,000 letters"]
    problem = load_verified(case.problem)
    tracemalloc.start()
    try:
        assert grade(problem, case.answer).verdict == "incorrect"
        assert tracemalloc.get_traced_memory()[1] < 100e6
    finally:
        tracemalloc.stop()
