"""Drafts are unseen, hidden feedback is hidden, and practice is no way round an assignment."""

import re

import pytest
from fastapi.routing import APIRoute

from grader.web.app import API_ROUTERS, PAGE_ROUTERS
from tests.service.classroom import ENDS_IN_A, RIGHT, WRONG, in_days, ok, refusal

PATHS = [
    f"{prefix}{route.path}"
    for prefix, routers in (("/api/v1", API_ROUTERS), ("", PAGE_ROUTERS))
    for router in routers
    for route in router.routes
    if isinstance(route, APIRoute) and "GET" in route.methods and re.search("course|submission", route.path)
]
PERSONAL = re.compile(r"[0-9a-f]{32}|\w+@example\.org|\d{4}-\d\d-\d\dT[\d:.]+|\d+:\d\d|(?<=aria-hidden=\"true\">)\w")


def all_seen(room, person, **names):
    """What every route and page about a course or a submission shows this person, without ids, names and times."""
    names = {"course": room.slug, "slug": "p", "assignment": "hw", "user_id": person.id, **names}
    seen = {}
    for path in PATHS:
        address = room.site.url + re.sub(r"\{(\w+)\}", lambda found: names.get(found[1], "1"), path)
        response = person.get(address, follow_redirects=True)
        assert response.status_code < 500, path
        seen[path] = PERSONAL.sub("", response.text)
    return seen


def test_while_feedback_is_hidden_a_right_answer_and_a_wrong_one_look_alike_everywhere(course):
    course.publish()
    course.assign(due_at=in_days(1), attempt_limit=2, feedback_timing="after-due")
    students = {RIGHT: course.student, WRONG: course.enrol("student")}
    ids = {text: course.done(course.submit(text, by=by), by)["id"] for text, by in students.items()}

    def differing():
        right, wrong = (all_seen(course, by, submission_id=ids[text]) for text, by in students.items())
        return {path for path in PATHS if right[path].replace(RIGHT, WRONG) != wrong[path]}

    assert differing() == set()
    course.assign(due_at=in_days(1), attempt_limit=2)
    assert differing() >= {"/api/v1/submissions/{submission_id}", "/courses/{course}"}


@pytest.mark.parametrize("terms", [{"draft": True}, {"opens_at": in_days(1)}])
def test_nothing_shows_of_an_assignment_that_has_not_opened(course, terms):
    course.publish(ENDS_IN_A | {"title": "Hush"})
    course.assign(title="Hush", **terms)
    assert [path for path, text in all_seen(course, course.student).items() if "Hush" in text] == []
    refusal(course.submit(RIGHT), 404)
    tried = course.student.post(f"{course.path}/workbench/read", json={"problem": "p", "answer": RIGHT})
    refusal(tried, 404)


def test_an_assigned_problem_is_never_practice_even_once_it_has_closed_or_been_taken_out(classroom):
    classroom.publish()
    classroom.assign(attempt_limit=1, feedback_timing="never")
    assert classroom.done(classroom.submit(WRONG))["feedback_hidden"]
    assert refusal(classroom.submit(RIGHT, assignment=None), 403)["code"] == "no-attempts-left"
    classroom.assign(due_at=in_days(-1))
    assert refusal(classroom.submit(RIGHT), 403)["code"] == "assignment-closed"
    classroom.assign(problems=[])
    refusal(classroom.submit(RIGHT), 404)


def test_a_published_assignment_never_holds_a_draft(classroom):
    teacher, problem, assignment = classroom.teacher, f"{classroom.path}/problems/p", f"{classroom.path}/assignments/hw"
    classroom.publish(draft=True)
    classroom.assign(draft=True)
    assert ok(teacher.get(problem))["draft"]
    ok(teacher.patch(assignment, json={"draft": False}))
    assert not ok(classroom.student.get(problem))["draft"]
    refusal(teacher.patch(problem, json={"draft": True}), 409)
    refusal(teacher.put(problem, json=ENDS_IN_A | {"title": "New"}, params={"draft": True}), 409)
    assert ok(teacher.get(problem))["version"] == 1


def test_the_teacher_is_told_of_drafts_and_of_ways_round_the_terms(classroom):
    def cautions():
        return [c["text"] for c in ok(classroom.teacher.get(f"{classroom.path}/assignments/hw/cautions"))["cautions"]]

    classroom.publish(draft=True)
    classroom.publish(ENDS_IN_A | {"title": "Reworded"}, "twin")
    classroom.assign(draft=True, attempt_limit=1)
    drafts, practice = cautions()
    assert "draft problems: p." in drafts and "“twin” is open for practice" in practice
    classroom.assign("drill", ["twin"], title="Drill", due_at=in_days(2))
    classroom.assign(attempt_limit=1, opens_at=in_days(1))
    [overlap] = cautions()
    assert "at the same time in Drill" in overlap
    classroom.assign(attempt_limit=1, opens_at=in_days(3))
    assert cautions() == []
