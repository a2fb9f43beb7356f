from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import select

from grader.service.audit import AuditEntry
from tests.service.classroom import RIGHT, UNREADABLE, WRONG, in_days, ok, refusal


@pytest.fixture
def room(classroom):
    classroom.publish()
    return classroom


def extend(room, **terms):
    ok(room.teacher.put(f"{room.path}/assignments/hw/extensions/{room.student.id}", json=terms))


def test_an_assignment_reads_back_as_it_was_last_set(room):
    room.publish(slug="q")
    room.assign(problems=["p", "q"])
    problems = [{"slug": "q", "weight": 2.5}, {"slug": "p", "weight": 1}]
    body = {"title": "Week 1", "problems": problems, "due_at": "2099-03-01T23:59:00-03:00", "counted_attempt": "last"}
    ok(room.teacher.put(f"{room.path}/assignments/hw", json=body), 200)
    [read] = ok(room.student.get(f"{room.path}/assignments"))["items"]
    assert read.items() >= {**body, "due_at": "2099-03-02T02:59:00Z"}.items()


def test_terms_that_contradict_each_other_are_all_named(room):
    body = {"title": "T", "problems": [{"slug": s} for s in "ppx"], "opens_at": in_days(2), "due_at": in_days(1)}
    details = refusal(room.teacher.put(f"{room.path}/assignments/hw", json=body), 422)
    assert [cause["field"] for cause in details["causes"]] == ["due_at", "problems[2]", "problems[3]"]
    assert ok(room.teacher.get(f"{room.path}/assignments"))["items"] == []


def test_a_problem_is_hidden_until_its_assignment_opens(room):
    for terms in ({"opens_at": in_days(1)}, {"draft": True}):
        room.assign(**terms)
        refusal(room.student.get(f"{room.path}/problems/p"), 404)
        refusal(room.student.get(f"{room.path}/assignments/hw"), 404)
        refusal(room.submit(RIGHT, assignment="hw"), 404)
    room.publish(draft=True)
    room.assign(opens_at=in_days(-1))
    assert room.done(room.submit(RIGHT))["assignment"] == "hw"


def test_twenty_simultaneous_submissions_cannot_pass_the_limit(room):
    room.assign(attempt_limit=3)
    with ThreadPoolExecutor(20) as pool:
        statuses = sorted(pool.map(lambda _: room.submit(WRONG).status_code, range(20)))
    assert statuses == [202] * 3 + [403] * 17


def test_an_invalid_answer_gives_its_attempt_back_and_an_extension_adds_one(room):
    room.assign(attempt_limit=1)
    assert room.result(UNREADABLE)["verdict"] == "invalid"
    assert room.result(WRONG)["verdict"] == "incorrect"
    assert refusal(room.submit(RIGHT), 403)["code"] == "no-attempts-left"
    ok(room.submit(RIGHT, by=room.enrol("student")), 202)
    extend(room, extra_attempts=1)
    assert ok(room.student.get(f"{room.path}/assignments/hw"))["yours"]["attempt_limit"] == 2
    assert room.result(RIGHT)["verdict"] == "correct"
    refusal(room.submit(RIGHT), 403)


def test_after_the_due_time_only_an_extension_lets_an_answer_in(room):
    room.assign(due_at=in_days(-1))
    assert refusal(room.submit(RIGHT), 403)["code"] == "assignment-closed"
    extend(room, due_at=in_days(1))
    assert room.done(room.submit(RIGHT))["days_late"] == 0
    refusal(room.submit(RIGHT, by=room.enrol("student")), 403)
    ok(room.teacher.delete(f"{room.path}/assignments/hw/extensions/{room.student.id}"), 204)
    refusal(room.submit(RIGHT), 403)


def test_late_work_loses_a_share_for_each_day_begun_until_an_extension_forgives_it(room):
    room.assign(due_at=in_days(-2.5), late_penalty=0.1)
    accepted = room.submit(RIGHT)
    late = room.done(accepted)
    assert (late["days_late"], late["late_penalty"], late["result"]["score"]) == (3, 0.3, 1)
    extend(room, due_at=in_days(1))
    assert room.done(accepted)["late_penalty"] == 0


def test_hidden_feedback_is_withheld_everywhere_but_invalid_shows(room):
    room.assign(due_at=in_days(1), feedback_timing="after-due")
    accepted = room.submit(WRONG)
    hidden = room.done(accepted)
    assert (hidden["result"], hidden["feedback_hidden"]) == (None, True)
    assert "incorrect" not in room.student.get(f"{room.path}/submissions").text
    assert room.done(accepted, room.enrol("assistant"))["result"]["verdict"] == "incorrect"
    assert room.result(UNREADABLE)["verdict"] == "invalid"
    room.assign(due_at=in_days(-1), feedback_timing="after-due")
    assert room.done(accepted)["result"]["verdict"] == "incorrect"


def test_the_level_of_feedback_decides_what_a_result_holds(room):
    room.assign(feedback="verdict")
    accepted = room.submit(WRONG)
    assert room.done(accepted)["result"]["counterexamples"] == []
    room.assign(feedback="counterexample")
    assert room.done(accepted)["result"]["counterexamples"][0] == {"word": "ab", "expected": "reject", "got": "accept"}


def test_an_answer_names_its_assignment_only_where_two_are_open(room):
    room.assign("old", due_at=in_days(-1))
    room.assign("hw")
    assert room.done(room.submit(RIGHT))["assignment"] == "hw"
    room.assign("exam")
    assert refusal(room.submit(RIGHT), 422)["causes"][0]["code"] == "which-assignment"
    assert refusal(room.submit(RIGHT, assignment="other"), 422)["causes"][0]["code"] == "not-in-assignment"
    assert room.done(room.submit(RIGHT, assignment="exam"))["assignment"] == "exam"


def test_an_extension_never_takes_time_away(room):
    room.assign(due_at="2090-01-10T12:00")
    path = f"{room.path}/assignments/hw"
    earlier = room.teacher.put(f"{path}/extensions/{room.student.id}", json={"due_at": "2090-01-09T12:00"})
    assert refusal(earlier, 422)["causes"][0]["field"] == "due_at"
    extend(room, due_at="2090-01-12T12:00")
    for common, own in (("2090-01-20T12:00", "2090-01-20T12:00:00Z"), (None, None)):
        room.assign(due_at=common)
        assert ok(room.student.get(path))["yours"]["due_at"] == own


def test_a_new_assignment_need_not_replace_an_old_one(room):
    room.assign()
    again = room.teacher.put(f"{room.path}/assignments/hw?only_new=true", json={"title": "T", "problems": []})
    assert refusal(again, 409)["code"] == "slug-taken"


def test_each_change_is_logged_and_only_a_change(room):
    room.assign(due_at="2090-01-10T12:00")
    room.assign(due_at="2090-01-10T12:00")
    room.assign(due_at="2090-01-11T12:00", late_penalty=0.07)
    extend(room, extra_attempts=2)
    with room.site.database.reading() as db:
        entries = select(AuditEntry).where(AuditEntry.actor_id == room.teacher.id).order_by(AuditEntry.id)
        texts = [entry.message.text() for entry in db.scalars(entries)]
    assert texts[-7:] == [
        "Saved version 1 of the problem “p”.",
        "Published the problem “p”.",
        "Made the assignment “Homework”.",
        "Published the assignment “Homework”.",
        "Changed the due time of “Homework” from 2090-01-10 12:00+00:00 to 2090-01-11 12:00+00:00.",
        "Changed the late penalty of “Homework” from — to 7%.",
        f"Gave {room.student.email} an extension in “Homework” (due: —; extra attempts: 2).",
    ]


def test_switching_late_work_off_does_not_lift_the_penalties_unasked(room):
    due = in_days(-1.5)
    room.assign(due_at=due, late_penalty=0.1)
    room.result(RIGHT)
    body = {"title": "Homework", "problems": [{"slug": "p"}], "due_at": due}
    assert refusal(room.teacher.put(f"{room.path}/assignments/hw", json=body), 409)["code"] == "late-work-taken"
    room.assign(due_at=due, late_penalty=0.1, closes_at=in_days(0))
    assert ok(room.student.get(f"{room.path}/grades"))["items"][0]["score"] == 0.8
    extend(room, due_at=in_days(1))
    room.assign(due_at=due)
