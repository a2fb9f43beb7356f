"""Prints all that the engine says of the bank, a line a case: `python -m tests.grading.replay PART fresh|seasoned`.

A seasoned process has its kernels loaded, has graded other answers first, and takes the cases backwards.
"""

import json
import os
import sys
from collections import defaultdict
from functools import partial

from grader.grading.compare.key import AnswerKey
from grader.grading.exercise import exercise_of
from grader.grading.explain.repair import edits_of
from grader.grading.grade import grade, warm
from grader.grading.kinds.base.game import Game
from grader.grading.languages import read_answer
from grader.grading.loading import read_problem
from grader.grading.variants.checking import fit_variant
from grader.models.write import write
from tests.grading.answers.mutants import BANK, bank, changed


def record(problem, text):
    return grade(problem, text).to_record()


def references(seasoned):
    """Each solution of a few problems for each kind and model of answer."""
    alike = defaultdict(list)
    for _, problem in bank():
        alike[problem.kind, problem.answer].append(problem)
    problems = [changed(problem, partial=True, effort=0.1) for some in alike.values() for problem in some[::3]]
    if seasoned:
        warm()
        for problem in problems:
            key = AnswerKey(problem)
            right = read_answer(key, problem.solutions[0].text, problem.solutions[0].model)
            grade(problem, write(right.model, next(edits_of(right, key)).result, key.context))
    return [partial(record, problem, solution.text) for problem in problems for solution in problem.solutions]


def exercises(seasoned):
    """The last problem of each computed kind, and a variant of each problem that has them."""
    problems = [read_problem(path) for path in sorted(BANK.glob("*/*.toml"))]
    kinds = {problem.kind: problem for problem in problems if problem.is_exercise and not problem.has_variants}
    drawn = [problem for problem in problems if problem.has_variants]
    return [partial(worked_through, problem, seasoned) for problem in (*kinds.values(), *drawn)]


def worked_through(problem, seasoned):
    problem = fit_variant(problem, 2)[1] if problem.has_variants else problem
    said = {"problem": problem.to_mapping()}
    if not problem.is_exercise:
        return said
    exercise = exercise_of(problem)
    lines, (first, *_, last) = exercise.solution().splitlines(), (problem.alphabet or ("a", "b")) * 2
    slips = ("\n".join(lines[:-1]), "\n".join(lines).replace(first, last), *(s.text for s in problem.solutions))
    texts = sorted({exercise.solution(), *slips}, reverse=seasoned)
    said |= {"form": exercise.form(), "results": sorted((text, record(problem, text)) for text in texts)}
    if isinstance(exercise.task, Game):
        said["turns"] = exercise.task.reply(problem, exercise.solution(), "en")
    return said


if __name__ == "__main__":
    if hasattr(os, "sched_setaffinity"):  # on one core, each process is the other's load
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    seasoned = sys.argv[2] == "seasoned"
    cases = {"references": references, "exercises": exercises}[sys.argv[1]](seasoned)
    lines = {at: json.dumps(cases[at]()) for at in sorted(range(len(cases)), reverse=seasoned)}
    print(*(lines[at] for at in sorted(lines)), sep="\n")
