"""The public API, as `docs/offline.md` describes it."""

import pickle

import pytest

import grader

FIELDS = {"alphabet": ["a", "b"], "answer": "regex", "reference": "a*"}


def test_a_problem_has_the_documented_members_and_no_others():
    public = [name for name in dir(grader.load_problem(FIELDS)) if not name.startswith("_")]
    assert public == ["has_variants", "variant", "variant_numbers"]


def test_a_problem_can_be_sent_to_another_process():
    problem = grader.load_problem(FIELDS)
    sent = pickle.loads(pickle.dumps(problem))
    assert isinstance(sent, grader.Problem) and sent == problem
    result = grader.grade(sent, "a*b", "regex", "es", explain=False)
    assert (result.verdict, result.model, result.lang) == ("incorrect", "regex", "es")


def test_a_wrong_call_is_refused():
    problem = grader.load_problem(FIELDS)
    for arguments in ((FIELDS, "a*"), (problem, None)):
        with pytest.raises(TypeError, match="a problem from load_problem"):
            grader.grade(*arguments)
    with pytest.raises(ValueError, match="numbered"):
        problem.variant(0)
