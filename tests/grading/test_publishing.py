"""What can be published can be graded."""

from random import Random

import pytest

import grader
from grader.grading.grade import grade
from grader.grading.loading import parse_problem
from grader.grading.verify import load_verified
from grader.theory.sets.slicing import Slicer
from tests.problems import mapping
from tests.theory.sets.random_sets import Texts

ANSWERS = {"cfg": "S -> {0}S{1} | ε", "regex": "({0}|{1})*{1}", "tm": "start: p\naccept: q\np {0} -> q {1} R"}


def written(seed):
    """A random problem, which need not be fit, and an answer to it."""
    texts, rng = Texts(seed), Random(seed)
    write = rng.choice([Texts.set, Texts.branching, Texts.branching, Texts.function])
    is_function = write is Texts.function
    model = "tm" if is_function else rng.choice(list(ANSWERS))
    fields = {
        "kind": "function" if is_function else "language",
        "alphabet": list(texts.alphabet),
        "answer": model,
        "effort": 0.1,
        "reference": {"model": "function" if is_function else "set", "text": write(texts)},
    }
    return fields, ANSWERS[model].format(*texts.alphabet)


def test_any_text_that_loads_can_be_graded():
    loaded = 0
    for seed in range(60):
        fields, answer = written(seed)
        try:
            problem = load_verified(fields)
        except grader.ProblemError as error:
            assert error.causes[0].message.key != "problem-reference.not-comparable", fields
            continue
        loaded += 1
        assert grade(problem, answer).verdict in ("correct", "incorrect", "undecided"), fields
    assert loaded > 25


CLASHING = "w -> a if #a(w) >= 5\nw -> b if #b(w) >= 4, w starts with bb"
WRITES_A = "start: p\naccept: q\np a -> p _ R\np b -> p _ R\np _ -> q a S"


def test_two_outputs_on_an_input_that_grading_tries_are_found_at_publishing():
    with pytest.raises(grader.ProblemError, match="bbaaaaabb"):
        load_verified(mapping("tm", "function", CLASHING, kind="function", effort=0.3))


def test_an_input_with_two_outputs_in_a_stored_problem_counts_neither_way():
    stored = parse_problem(mapping("tm", "function", CLASHING + ", #a(w) >= 5", kind="function", effort=0.1))
    assert grade(stored, WRITES_A).verdict in ("correct", "undecided")


def test_a_reference_on_which_comparing_fails_is_not_published(monkeypatch):
    def fail(*_):
        raise RecursionError

    monkeypatch.setattr(Slicer, "slice", fail)
    with pytest.raises(grader.ProblemError) as caught:
        load_verified({"alphabet": ["a", "b"], "answer": "cfg", "reference": "{ a^n b^(7n) a^n }"})
    assert [(cause.field, cause.message.key) for cause in caught.value.causes] == [
        ("reference.text", "problem-reference.not-comparable")
    ]
