"""How it is sent, through real workers."""

from contextlib import ExitStack
from datetime import UTC, datetime, timedelta

import pytest

from tests.lms.webhooks.receiver import Receiver, Webhook, override
from tests.service.classroom import RIGHT, WRONG, Classroom, ok, refusal
from tests.service.programs import eventually

RESULTS = ["submission.graded"]


def test_tries_share_an_id_and_a_body_and_what_failed_can_be_replayed(room, receiver):
    hook = Webhook(room, receiver, events=RESULTS)
    answers = iter([500, None, 404])
    receiver.answer = lambda call: next(answers, 204)
    room.submit(RIGHT)
    [failed] = hook.reaches("failed")
    tries = [(each["status"], each["code"]) for each in failed["tries"]]
    assert tries == [(500, "not-delivered"), (None, "unreachable"), (404, "not-delivered")]
    assert hook.read()["not_arrived"] == {"waiting": 0, "retrying": 0, "failed": 1}
    assert hook.do("replay") == {"count": 1}
    hook.reaches("delivered")
    hook.do(f"deliveries/{failed['id']}/replay")
    calls = receiver.got("submission.graded", 5)
    assert {(call.id, call.body) for call in calls} == {(failed["id"], calls[0].body)}


def test_a_newer_grade_supersedes_one_that_has_not_arrived_and_outnumbers_its_replay(room, receiver):
    room.assign()
    hook = Webhook(room, receiver)
    receiver.answer = lambda call: 500 if call.data["score"] == 0.1 else 200
    override(room, room.student, 0.1)
    hook.reaches("retrying")
    override(room, room.student, 0.9)
    old, new = hook.settled()
    assert (old["state"], new["state"]) == ("superseded", "delivered")
    receiver.answer = lambda call: 200
    hook.do(f"deliveries/{old['id']}/replay")
    hook.reaches("delivered", 2)
    assert {(call.event["sequence"], call.data["score"]) for call in receiver.calls} == {(1, 0.1), (2, 0.9)}
    assert receiver.calls[-1].event["sequence"] == 1


def test_retry_after_holds_back_all_events_until_a_teacher_insists(room, receiver):
    hook = Webhook(room, receiver, events=RESULTS)
    receiver.answer = lambda call: (429, {"Retry-After": "3600"})
    room.submit(RIGHT)
    [put_off] = hook.reaches("retrying")
    soonest = datetime.now(UTC) + timedelta(minutes=50)
    assert min(map(datetime.fromisoformat, (put_off["next_try_at"], hook.read()["paused_until"]))) > soonest
    room.result(WRONG)
    _let_the_dispatcher_pass(room)
    assert len(receiver.calls) == 1
    receiver.answer = lambda call: 200
    hook.do("replay")
    hook.reaches("delivered", 2)


def test_410_turns_a_webhook_off_and_its_events_wait(room, receiver):
    hook = Webhook(room, receiver, events=RESULTS)
    receiver.answer = lambda call: 410
    room.submit(RIGHT)
    eventually(lambda: hook.read()["gone"], "the webhook to be off")
    room.result(WRONG)
    _let_the_dispatcher_pass(room)
    assert len(receiver.calls) == 1
    assert refusal(room.teacher.post(f"{hook.path}/test"), 409)["code"] == "webhook-off"
    assert "answered 410 Gone" in room.teacher.get(f"{room.path}/log").text
    receiver.answer = lambda call: 200
    assert not hook.change(enabled=True)["gone"]
    hook.reaches("delivered", 2)


def test_a_redirect_is_a_failure_and_a_test_is_tried_once(room, receiver):
    hook = Webhook(room, receiver)
    receiver.answer = lambda call: (307, {"Location": receiver.url + "&moved"})
    hook.do("test")
    [tried] = hook.reaches("failed")[0]["tries"]
    assert "redirect (307)" in tried["reason"] and tried["response"] == "<b>noted</b>"
    assert [call.path for call in receiver.calls] == ["/hook?token=private"]


def test_after_a_rotation_both_secrets_sign_for_a_while_and_neither_is_ever_listed(room, receiver):
    hook = Webhook(room, receiver)
    second = ok(room.teacher.post(f"{hook.path}/secret"))["secret"]
    hook.do("test")
    assert receiver.got("webhook.test")[0].is_signed_with(second, hook.secret)
    for path in (hook.path, f"{hook.path}/deliveries", f"{room.path}/webhooks", f"{room.path}/log"):
        assert "whsec_" not in str(ok(room.teacher.get(path)))
    assert "token=private" not in room.teacher.get(f"{room.path}/log").text
    third = ok(room.teacher.post(f"{hook.path}/secret", json={"overlap_hours": 1e-9}))["secret"]
    hook.do("test")
    assert receiver.got("webhook.test", 2)[1].is_signed_with(third)


def test_answers_are_graded_and_others_are_told_while_receivers_hang(room, receiver):
    with ExitStack() as stack:
        slow = [stack.enter_context(Receiver()) for _ in range(3)]
        hooks = [Webhook(room, each) for each in slow]
        for each in slow:
            each.answer = each.hang
        room.result(WRONG)
        eventually(lambda: all(len(each.calls) == 2 for each in slow), "more calls to hang than there are processes")
        Webhook(room, receiver)
        assert [room.result(RIGHT + "|ba" * n)["verdict"] for n in range(5)] == ["correct"] * 5
        receiver.got("submission.graded", 5)
        assert [each["tries"] for hook in hooks for each in hook.deliveries() if each["tries"]] == []
        ok(room.teacher.delete(hooks[0].path), 204)
        for each in slow:
            each.released.set()
        assert {each["state"] for each in hooks[1].settled()} == {"delivered"}


@pytest.mark.parametrize("backend", ["embedded"], indirect=True)
def test_a_bad_webhook_is_refused_and_anothers_is_not_found(room, receiver):
    path = f"{room.path}/webhooks"
    for fields in (
        {"url": "ftp://lms.test"},
        {"url": "https://a:b@lms.test"},
        {"url": "https://"},
        {"events": []},
        {"events": ["grade"]},
    ):
        [cause] = refusal(room.teacher.post(path, json={"url": receiver.url, **fields}), 422)["causes"]
        assert cause["field"].startswith(*fields)
    other = Webhook(Classroom(room.site), receiver)
    own = [Webhook(room, receiver) for _ in range(10)]
    assert refusal(room.teacher.post(path, json={"url": receiver.url}), 409)["code"] == "too-many-webhooks"
    refusal(room.teacher.post(f"{path}/{other.id}/secret"), 404)
    refusal(room.teacher.post(f"{own[0].path}/deliveries/{other.do('test')['id']}/replay"), 404)
    other.settled()


def _let_the_dispatcher_pass(room):
    """It looks at every endpoint at once, so what is due for others is under way when a later event has arrived."""
    with Receiver() as witness:
        hook = Webhook(room, witness, events=["regrade.applied"])
        hook.do("test")
        hook.reaches("delivered")
