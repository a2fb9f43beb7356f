"""What is sent, through real workers."""

from datetime import datetime

from tests.lms.webhooks.receiver import Webhook, override
from tests.service.classroom import ENDS_IN_A, RIGHT, UNREADABLE, WRONG, Classroom, in_days, ok
from tests.service.programs import eventually

GRADES = ["grade.changed"]


def test_a_result_is_posted_signed_with_the_submission_as_its_data(room, receiver):
    hook, elsewhere = Webhook(room, receiver, language="es"), Webhook(Classroom(room.site), receiver)
    submission = room.done(room.submit(WRONG), by=room.teacher, lang="es")
    [graded], [grade] = receiver.got("submission.graded"), receiver.got("grade.changed")
    assert graded.is_signed_with(hook.secret) and graded.headers["content-type"] == "application/json"
    assert graded.data == {**submission, "student_result": submission["result"], "hidden_until": None, "external": None}
    assert datetime.fromisoformat(graded.event["timestamp"]) > datetime.fromisoformat(submission["accepted_at"])
    assert (grade.data["assignment"], grade.data["problem"], grade.data["score"]) == (None, "p", 0)
    listed = [(each["id"], each["sequence"], each["state"]) for each in hook.settled()]
    assert listed == [(graded.id, 1, "delivered"), (grade.id, 2, "delivered")]
    assert ok(room.teacher.get(f"{hook.path}/deliveries/{grade.id}"))["event"] == grade.event
    assert elsewhere.deliveries() == []


def test_a_grade_is_sent_when_it_changes_and_only_then(room, receiver):
    room.assign(due_at=in_days(-1.5), late_penalty=0.1)
    room.enrol("student")
    hook = Webhook(room, receiver, events=GRADES)
    for change in (
        lambda: room.result(UNREADABLE),
        lambda: room.result(RIGHT),
        lambda: room.result(WRONG),
        lambda: room.result(RIGHT, by=room.teacher),
        lambda: room.assign(due_at=in_days(-0.5), late_penalty=0.1),
        lambda: override(room, room.student, 0.25),
        lambda: ok(room.teacher.delete(f"{room.path}/assignments/hw/overrides/{room.student.id}"), 204),
    ):
        change()
        hook.settled()
    told = [(call.data["reason"], call.data["score"]) for call in receiver.calls]
    assert told == [("result", 0.8), ("terms", 0.9), ("override", 0.25), ("override", 0.9)]
    assert {call.data["user"]["email"] for call in receiver.calls} == {room.student.email}
    assert b"Appeal" not in receiver.calls[2].body

    assert hook.do("grades") == {"count": 1}
    assert receiver.got("grade.changed", 5)[-1].data == {**receiver.calls[3].data, "reason": "resend"}


def test_a_regrade_sends_itself_and_each_result_and_grade_that_it_changed(room, receiver):
    room.assign()
    other = room.enrol("student")
    changed = room.done(room.submit(WRONG))
    room.result("b", by=other)
    hook = Webhook(room, receiver)
    room.publish({**ENDS_IN_A, "reference": {"model": "regex", "text": WRONG}, "solutions": []})
    regrade = f"{room.path}/regrades/{ok(room.teacher.post(f'{room.path}/problems/p/regrades'), 202)['id']}"
    eventually(lambda: ok(room.teacher.get(regrade))["status"] == "ready", "the preview")
    regrade_id = ok(room.teacher.post(f"{regrade}/apply"))["id"]
    assert len(hook.settled()) == 3
    told = {call.event["type"]: call.data for call in receiver.calls}
    applied = {"course": room.slug, "id": regrade_id, "problem": "p", "version": 2, "regraded": 2, "changed": 1}
    assert told["regrade.applied"] == applied
    assert (told["submission.graded"]["id"], told["submission.graded"]["result"]["score"]) == (changed["id"], 1)
    assert (told["grade.changed"]["score"], told["grade.changed"]["reason"]) == (1, "regrade")


def test_an_event_says_what_the_student_may_not_see_yet(room, receiver):
    due_at = room.assign(due_at=in_days(1), feedback_timing="after-due")["due_at"]
    Webhook(room, receiver)
    room.submit(RIGHT)
    graded, grade = receiver.got("submission.graded")[0].data, receiver.got("grade.changed")[0].data
    assert (graded["result"]["verdict"], graded["student_result"], graded["hidden_until"]) == ("correct", None, due_at)
    assert (grade["score"], grade["hidden"], grade["hidden_until"]) == (1, True, due_at)


def test_a_webhook_that_begins_to_take_grades_gets_those_it_missed(room, receiver):
    room.assign()
    hook = Webhook(room, receiver, events=["regrade.applied"])
    override(room, room.student, 0.5)
    assert hook.deliveries() == []
    hook.change(events=GRADES)
    assert receiver.got("grade.changed")[0].data["score"] == 0.5


def test_a_student_who_comes_back_is_sent_the_change_that_they_missed(room, receiver):
    room.assign(due_at=in_days(-1.5), late_penalty=0.1)
    hook = Webhook(room, receiver, events=GRADES)
    room.result(RIGHT)
    hook.settled()
    ok(room.teacher.delete(f"{room.path}/members/{room.student.id}"), 204)
    room.assign(due_at=in_days(1))
    ok(room.teacher.post(f"{room.path}/members", json={"email": room.student.email}), 201)
    assert [call.data["score"] for call in receiver.got("grade.changed", 2)] == [0.8, 1]


def test_a_grade_in_a_draft_is_marked_as_hidden(room, receiver):
    room.assign(draft=True)
    Webhook(room, receiver, events=GRADES)
    override(room, room.student, 0.25)
    [told] = receiver.got("grade.changed")
    assert (told.data["score"], told.data["hidden"], told.data["hidden_until"]) == (0.25, True, None)
