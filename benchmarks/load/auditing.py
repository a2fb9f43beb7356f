"""Holding what an installation has stored against what was acknowledged, and against `grader check`."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from sqlalchemy import select

from benchmarks.load.answers import path_of
from benchmarks.load.installation import Installation
from benchmarks.load.students import Sending
from grader.assignments.tables import Assignment
from grader.grades.lookup import grades_for
from grader.submissions.tables import StoredResult
from tests.service.classroom import ok

Json = dict[str, Any]


def discrepancies(installation: Installation, sendings: Sequence[Sending]) -> Iterator[str]:
    """For an exam in which each student has sent one answer."""
    yield from (f"an answer was refused with {each.status}" for each in sendings if each.id is None)
    expected, shown = _checked(installation, [each for each in sendings if each.id]), _listed(installation)
    yield from (f"{each} was stored but never acknowledged" for each in shown.keys() - expected.keys())
    yield from (f"{each} was acknowledged and is lost" for each in expected.keys() - shown.keys())
    with installation.site.database.reading() as db:
        results = Counter(db.scalars(select(StoredResult.submission_id)))
        exam = db.scalars(select(Assignment)).one()
        grades = grades_for(db, [exam], [each["user"]["id"] for each in shown.values()])
    for name in expected.keys() & shown.keys():
        result, wanted = shown[name]["result"], expected[name]
        if results[name] != 1:
            yield f"{name} has {results[name]} results"
        if result != wanted:
            yield f"{name} has the result {result}, and grader check gives {wanted}"
        parts = grades[exam.id, shown[name]["user"]["id"]].problems.values()
        if (graded := [(part.attempts, part.score) for part in parts if part.attempts]) != [(1, wanted["score"])]:
            yield f"{name} left its author with these attempts and scores: {graded}"


def _listed(installation: Installation) -> dict[str, Json]:
    room, found, paging = installation.room, {}, {"limit": 500}
    while True:
        page = ok(room.teacher.get(f"{room.path}/submissions", params=paging))
        found |= {each["id"]: each for each in page["items"]}
        if page["next_cursor"] is None:
            return found
        paging["cursor"] = page["next_cursor"]


def _checked(installation: Installation, sendings: Sequence[Sending]) -> dict[str, Json]:
    site, by_problem = installation.site, defaultdict(list)
    for each in sendings:
        (site.folder / each.id).write_text(each.answer.text, encoding="utf-8")
        by_problem[each.answer.problem].append(each.id)

    def check(problem: str) -> list[Json]:
        command = site.start("grader", "check", "--json", path_of(problem), *by_problem[problem])
        command.popen.wait()
        return [json.loads(line) for line in command.output.splitlines()]

    with ThreadPoolExecutor(2) as pool:
        return {result.pop("file"): result for results in pool.map(check, by_problem) for result in results}
