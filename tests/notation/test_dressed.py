"""A right answer stays right however it is dressed, or its writer is asked. It is never marked wrong."""

import os
import random
import tomllib
from functools import cache
from pathlib import Path

import pytest

from grader.grading.compare.key import key_of
from grader.grading.grade import grade
from grader.grading.languages import read_answer
from grader.grading.loading import parse_problem
from grader.models.write import write
from grader.notation.errors import NotationError
from tests.notation import dressing

BANK = Path(__file__).parents[2] / "problem_bank"
ROUNDS, SEED = int(os.environ.get("DRESS_ROUNDS", "12")), os.environ.get("DRESS_SEED", "0")


@cache
def right_answers():
    """Each right solution of the bank's language and function problems, with its model and its canonical text."""
    problems = (parse_problem(tomllib.loads(path.read_text("utf-8"))) for path in sorted(BANK.glob("*/*.toml")))
    return [
        (problem, *understood(problem, solution.text))
        for problem in problems
        if not problem.is_exercise and not problem.has_variants
        for solution in problem.solutions
        if solution.verdict == "correct"
    ]


def understood(problem, text):
    with key_of(problem) as key:
        reading = read_answer(key, text, None)
        return reading.model, write(reading.model, reading.value, key.context)


def verdict(problem, text, original):
    """An answer that is understood as the original was needs no grading."""
    try:
        if sorted(understood(problem, text)[1].split("\n")) == sorted(original.split("\n")):
            return "correct"
    except NotationError:
        return "invalid"
    return grade(problem, text, explain=False).verdict


def test_a_dressed_answer_is_correct_or_invalid():
    rng, verdicts, wrong = random.Random(SEED), [], []
    for problem, model, text in right_answers():
        for _ in range(ROUNDS):
            dressed = dressing.dressed(text, model, problem.alphabet, rng)
            verdicts.append(verdict(problem, dressed, text))
            if verdicts[-1] not in ("correct", "invalid"):
                wrong.append(dressed)
    assert not wrong, f"{len(wrong)} of {len(verdicts)}:\n\n" + "\n\n".join(sorted(wrong, key=len)[:25])
    assert verdicts.count("correct") > len(verdicts) / 3


@pytest.mark.parametrize("way", [dressing.numbered, dressing.bulleted, dressing.headers_last])
def test_numbers_bullets_and_a_last_header_are_simply_read(way):
    rng, refused = random.Random(SEED), []
    for problem, model, text in right_answers():
        if model != "regex" and not text.startswith(("start: 0", "start: 1")):
            dressed = way(text, model, problem.alphabet, rng)
            refused += [dressed] * (verdict(problem, dressed, text) != "correct")
    assert not refused, f"{len(refused)}:\n\n" + "\n\n".join(sorted(refused, key=len)[:25])
