"""Drafts on the server, and the check that a hand-in is not based on a stale page."""

from tests.operation.term import VARYING
from tests.service.classroom import RIGHT, WRONG, ok, refusal


def test_a_draft_replaces_only_what_its_writer_has_seen_and_is_its_owners_alone(classroom):
    def save(text, **more):
        return classroom.student.put(path, json={"text": text, **more})

    classroom.publish()
    path = f"{classroom.path}/problems/p/draft"
    assert ok(classroom.student.get(path))["revision"] == 0
    assert ok(save("a", writer="laptop")) == {"revision": 1}
    assert ok(save("ab", writer="laptop", editor="{}")) == {"revision": 2}, "the first receipt was lost"
    for stale in ({"writer": "phone", "based_on": 1}, {}):
        assert refusal(save("b", **stale), 409)["code"] == "draft-changed"
    assert "500,000 bytes" in refusal(save("ε" * 250_001, based_on=2), 413)["detail"]
    assert ok(classroom.student.get(path)).items() >= {"text": "ab", "editor": "{}", "revision": 2}.items()
    assert ok(save("b", writer="phone", based_on=2)) == {"revision": 3}
    refusal(save("abb", writer="laptop", based_on=2), 409)

    assert ok(classroom.teacher.get(path))["text"] == ""
    assert ok(classroom.student.get(f"{classroom.path}/submissions"))["items"] == []
    ok(classroom.teacher.delete(f"{classroom.path}/problems/p"), 204)


def test_each_variant_has_its_own_draft(course):
    course.publish(VARYING)
    path = f"{course.path}/problems/p/draft"
    for number in (1, 2):
        ok(course.teacher.put(path, params={"variant": number}, json={"text": "a" * number}))
    assert [ok(course.teacher.get(path, params={"variant": number}))["text"] for number in (1, 2)] == ["a", "aa"]
    ok(course.student.put(path, json={"text": "own"}))
    seen = [course.student.get(path, params={"variant": number}) for number in (1, 2)]
    assert sorted((each.status_code, each.json().get("text")) for each in seen) == [(200, "own"), (404, None)]


def test_an_answer_from_a_page_that_missed_another_is_refused_but_a_retry_is_not(classroom):
    def submit(answer, based_on, key):
        return classroom.student.post(
            f"{path}/submissions?based_on={based_on}", json={"answer": answer}, headers={"Idempotency-Key": key}
        )

    classroom.publish()
    classroom.assign(attempt_limit=3)
    path = f"{classroom.path}/problems/p"
    first = ok(submit(WRONG, 0, "first"), 202)["id"]
    assert refusal(submit(WRONG, 0, "other tab"), 409)["code"] == "handed-in-elsewhere"
    assert ok(submit(WRONG, 0, "first"), 202)["id"] == first
    standing = ok(classroom.student.get(f"{path}/standing"))
    assert (standing["answers_sent"], standing["attempts_left"]) == (1, 2)
    ok(submit(RIGHT, 1, "second"), 202)
