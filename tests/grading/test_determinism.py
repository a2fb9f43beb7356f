"""The same answers give the same bytes, whatever the process has done before."""

import os
import subprocess
import sys
from pathlib import Path

SCRIPT = """
import json, os, sys
from benchmarks.mutants import bank, changed
from grader.grading.explain.repair import edits_of
from grader.grading.grade import grade, read_answer, warm
from grader.grading.key import Key
from grader.notation.write import write

if hasattr(os, "sched_setaffinity"):  # on one core, each process is the other's load
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
seasoned = sys.argv[1] == "seasoned"
problems = [changed(problem, partial=True, effort=0.1) for _, problem in bank()]
jobs = [(problem, solution.text) for problem in problems for solution in problem.solutions]
if seasoned:
    warm()
    for problem in problems:
        key = Key(problem)
        right = read_answer(key, problem.solutions[0].text, problem.solutions[0].model)
        grade(problem, write(right.model, next(edits_of(right, key)).result, key.context))
results = {job: json.dumps(grade(*jobs[job]).to_record()) for job in sorted(range(len(jobs)), reverse=seasoned)}
print(*(results[job] for job in sorted(results)), sep="\\n")
"""


def start(mode, seed):
    environment = os.environ | {"PYTHONHASHSEED": seed}
    root = Path(__file__).parents[2]
    return subprocess.Popen([sys.executable, "-c", SCRIPT, mode], env=environment, cwd=root, stdout=subprocess.PIPE)


def test_a_fresh_process_and_a_busy_one_that_has_graded_others_agree_byte_for_byte():
    processes = start("fresh", "1"), start("seasoned", "2")
    fresh, seasoned = (process.communicate()[0].splitlines() for process in processes)
    assert len(fresh) >= 60
    assert b'"verdict": "error"' not in b"".join(fresh)
    assert fresh == seasoned
