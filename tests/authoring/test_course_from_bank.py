"""A teacher's own course, started from the bundled bank."""

from uuid import uuid4

from grader.bank import bundled
from tests.service.classroom import ok


def test_a_course_from_the_bank_is_all_drafts_due_week_by_week_on_its_own_clock(classroom):
    slug, teacher = uuid4().hex, classroom.teacher
    wanted = {"slug": slug, "title": "T", "dialect": "navarro", "time_zone": "Europe/Madrid", "from_bank": True}
    ok(teacher.post("/courses?lang=es", json=wanted | {"first_due": "2031-03-24"}), 201)
    problems = ok(teacher.get(f"/courses/{slug}/problems?limit=500"))["items"]
    weeks = ok(teacher.get(f"/courses/{slug}/assignments"))["items"]
    assert all(each["draft"] for each in problems + weeks)
    assert sorted(entry["slug"] for week in weeks for entry in week["problems"]) == sorted(bundled.files())
    assert [(week["title"], week["due_at"]) for week in weeks[:2]] == [
        ("Semana 1: Alfabetos, palabras y lenguajes", "2031-03-24T22:59:00Z"),
        ("Semana 2: Autómatas finitos", "2031-03-31T21:59:00Z"),
    ]

    ok(teacher.patch(f"/courses/{slug}/assignments/turing", json={"draft": False}))
    answer = {"answer": bundled.problem("sort-the-tape").solutions[0].text}
    accepted = ok(teacher.post(f"/courses/{slug}/problems/sort-the-tape/submissions", json=answer), 202)
    assert ok(teacher.get(f"/submissions/{accepted['id']}?wait=60"))["result"]["verdict"] == "correct"


def test_a_due_date_needs_the_bank_and_a_likely_year(classroom):
    for more, cause in (({}, "starts from the bank"), ({"from_bank": True, "first_due": "9999-12-31"}, "year")):
        refused = classroom.teacher.post("/courses", json={"slug": "x", "title": "T", "first_due": "2031-03-24"} | more)
        assert (refused.status_code, cause in refused.text) == (422, True)
