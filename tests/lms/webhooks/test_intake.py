"""Answers that senders post."""

import base64
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import func, select

from grader.accounts.tables import User
from tests.lms.webhooks.receiver import Sender, Webhook
from tests.service.classroom import RIGHT, WRONG, Classroom, in_days, ok, refusal

ANSWER = {"user": "s-17", "problem": "p", "answer": RIGHT}


@pytest.fixture
def sender(room):
    return Sender(room)


def stored(room):
    with room.site.database.reading() as db:
        users = db.scalar(select(func.count(User.id)))
    return users, *(len(ok(room.teacher.get(f"{room.path}/{what}"))["items"]) for what in ("members", "submissions"))


def test_the_result_goes_back_with_the_senders_ids(room, sender, receiver):
    room.assign()
    Webhook(room, receiver)
    file = base64.b64encode(WRONG.encode("utf-16")).decode()
    fields = {"user": "s-17", "name": "Inés Soto", "problem": "p", "assignment": "hw", "file": file}
    accepted = ok(sender.post(fields, "m-1"), 202)
    graded, grade = receiver.got("submission.graded")[0].data, receiver.got("grade.changed")[0].data
    assert (graded["id"], graded["result"]["counterexamples"][0]["word"]) == (accepted["id"], "ab")
    assert graded["external"] == {"sender": sender.id, "user": "s-17", "message": "m-1"}
    assert grade["external"] == {"sender": sender.id, "user": "s-17"}
    assert "Inés Soto" in room.teacher.get(f"{room.path}/gradebook.csv").text


def test_a_message_is_accepted_once_however_it_is_repeated(room, sender):
    room.assign(attempt_limit=1)
    users, members, _ = stored(room)
    with ThreadPoolExecutor(12) as pool:
        ids = set(pool.map(lambda _: ok(sender.post(ANSWER, "m-1"), 202)["id"], range(12)))
    room.assign(due_at=in_days(-1))
    assert ids == {ok(sender.post(dict(reversed(ANSWER.items())), "m-1"), 202)["id"]}
    for other in ({"answer": WRONG}, {"user": "s-18"}):
        assert refusal(sender.post(ANSWER | other, "m-1"), 409)["code"] == "webhook-id-reused"
    assert stored(room) == (users + 1, members + 1, 1)


def test_the_rules_for_any_student_hold(room, sender):
    room.assign(attempt_limit=2)
    users, members, _ = stored(room)
    with ThreadPoolExecutor(8) as pool:
        codes = [each.json().get("code") for each in pool.map(lambda _: sender.post(ANSWER), range(8))]
    assert (codes.count(None), codes.count("no-attempts-left")) == (2, 6)
    room.assign(due_at=in_days(-1))
    room.publish(slug="exam", draft=True)
    newcomer = {**ANSWER, "user": "s-18"}
    assert refusal(sender.post(newcomer), 403)["code"] == "assignment-closed"
    refusal(sender.post({**newcomer, "problem": "exam"}), 404)
    refusal(sender.post({**newcomer, "answer": "a" * 1_000_001}), 413)
    assert stored(room) == (users + 1, members + 1, 2)


def test_a_senders_user_is_nobody_elses(room, sender):
    def author(by, user):
        return room.done(by.post({**ANSWER, "user": user}, f"of-{len(seen)}"), by=room.teacher)["user"]

    second, seen = Sender(room), []
    for by, user in [(sender, "a"), (second, "a"), (sender, "A"), (sender, "a "), (sender, room.student.id)]:
        seen.append(author(by, user))
    seen.append(author(sender, room.student.email))
    assert len({each["id"] for each in seen} - {room.student.id}) == 6 and {each["email"] for each in seen} == {None}
    assert author(sender, "a") == seen[0]
    ok(room.teacher.delete(second.path), 204)
    refusal(second.post(ANSWER), 404)
    assert author(Sender(room), "a")["id"] not in {each["id"] for each in seen}


def test_what_is_stale_or_wrongly_signed_is_refused_and_changes_nothing(room, sender, receiver):
    other, hook = Sender(Classroom(room.site)), Webhook(room, receiver)
    before, good = stored(room), sender.signed(ANSWER, "m-1")

    def headed(**changes):
        return {**good, "headers": good["headers"] | {f"webhook-{name}": value for name, value in changes.items()}}

    for request, status, code in [
        (sender.signed(ANSWER, age=400), 401, "webhook-stale"),
        (sender.signed(ANSWER, age=-400), 401, "webhook-stale"),
        (sender.signed(ANSWER, secret=other.secret), 401, "webhook-signature"),
        (sender.signed(ANSWER, secret=hook.secret), 401, "webhook-signature"),
        ({**good, "content": good["content"].replace(b"17", b"18")}, 401, "webhook-signature"),
        ({**good, "content": b"\xff"}, 401, "webhook-signature"),
        (headed(id="m-2"), 401, "webhook-signature"),
        (headed(timestamp=str(int(good["headers"]["webhook-timestamp"]) + 1)), 401, "webhook-signature"),
        (headed(signature=b"v1 ,\xe9"), 401, "webhook-signature"),
        (headed(signature=""), 401, "webhook-unsigned"),
        ({"json": ANSWER, "headers": room.teacher.headers}, 401, "webhook-unsigned"),
        (headed(timestamp="nan"), 400, "malformed-request"),
        (sender.signed(ANSWER, "a.b"), 400, "malformed-request"),
    ]:
        assert refusal(sender.client.post(sender.url, **request), status)["code"] == code, request
    assert stored(room) == before and hook.deliveries() == []
    ok(sender.client.post(sender.url, **good), 202)
    hook.settled()


@pytest.mark.parametrize("backend", ["embedded"], indirect=True)
def test_a_bad_body_is_refused_with_its_field(room, sender):
    for body, field in [
        (b"{", ""),
        (b"\xff", ""),
        ({**ANSWER, "user": 17}, "user"),
        ({**ANSWER, "user": "a\0"}, "user"),
        ({**ANSWER, "email": room.student.email}, "email"),
        ({**ANSWER, "answer": None}, "answer"),
        ({**ANSWER, "file": "YQ=="}, "answer"),
        ({**ANSWER, "answer": None, "file": "<é>"}, "file"),
    ]:
        assert [cause["field"] for cause in refusal(sender.post(body), 422)["causes"]] == [field]
    refusal(sender.post(b"[" * 100_000), 413)


def test_a_former_secret_holds_for_a_while_and_a_sender_can_be_turned_off(room, sender):
    second = ok(room.teacher.post(f"{sender.path}/secret"))["secret"]
    assert [sender.post(ANSWER, secret=key).status_code for key in (sender.secret, second)] == [202, 202]
    third = ok(room.teacher.post(f"{sender.path}/secret", json={"overlap_hours": 0}))["secret"]
    assert [sender.post(ANSWER, secret=key).status_code for key in (sender.secret, second, third)] == [401, 401, 202]
    ok(room.teacher.patch(sender.path, json={"enabled": False}))
    assert refusal(sender.post(ANSWER, secret=third), 403)["code"] == "sender-off"
    assert "whsec_" not in str(ok(room.teacher.get(f"{room.path}/senders")))
