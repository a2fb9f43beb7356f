import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import select

from grader.grading.grade import grade
from grader.grading.verify import load_verified
from grader.service.jobs import Lane
from grader.submissions.tables import StoredCounterexample, StoredResult, Submission
from tests.service.classroom import BALANCED, ENDS_IN_A, RIGHT, UNREADABLE, WRONG, ok, refusal


@pytest.fixture
def room(classroom):
    classroom.publish()
    return classroom


def test_a_wrong_answer_ends_with_its_verdict_and_counterexamples_in_the_database(room):
    submission = room.done(room.submit(WRONG))
    with room.site.database.reading() as db:
        stored = db.scalars(select(StoredResult).filter_by(submission_id=submission["id"])).one()
        words = select(StoredCounterexample.word, StoredCounterexample.expected).filter_by(result_id=stored.id)
        assert db.execute(words.order_by("position")).all() == [("ab", "reject"), ("ba", "accept")]
    assert (stored.verdict, stored.certainty, stored.score, stored.is_current) == ("incorrect", "proved", 0, True)
    assert stored.fingerprint == grade(load_verified(ENDS_IN_A), WRONG).fingerprint


def test_the_service_says_what_the_library_says_in_either_language(room):
    room.publish(BALANCED, "cfg")
    cases = [(ENDS_IN_A, "p", answer) for answer in (RIGHT, WRONG, UNREADABLE, "")] + [
        (BALANCED, "cfg", "S -> aSb | ab")
    ]
    for problem, slug, answer in cases:
        accepted = room.submit(answer, slug)
        for lang in ("en", "es"):
            expected = grade(load_verified(problem), answer, lang=lang).to_dict()
            assert room.done(accepted, lang=lang)["result"] == json.loads(json.dumps(expected))


def test_a_file_is_graded_and_comes_back_byte_for_byte(room):
    content, path = f"{RIGHT}\r\n".encode("utf-16"), f"{room.path}/problems/p/submissions"
    accepted = room.student.post(path, files={"file": ("dir/tarea ñ.txt", content)}, data={"model": "regex"})
    submission = room.done(accepted)
    assert (submission["result"]["verdict"], submission["filename"]) == ("correct", "tarea ñ.txt")
    download = room.student.get(f"/submissions/{submission['id']}/answer")
    assert download.content == content
    assert download.headers["content-disposition"] == "attachment; filename*=UTF-8''tarea%20%C3%B1.txt"


def test_an_answer_may_come_as_curl_sends_it_by_default(room):
    path, form = f"{room.path}/problems/p/submissions", {"Content-Type": "application/x-www-form-urlencoded"}
    for body in ({"content": json.dumps({"answer": RIGHT}), "headers": form}, {"data": {"answer": RIGHT}}):
        assert room.done(room.student.post(path, **body))["result"]["verdict"] == "correct"


def test_a_model_that_was_not_asked_for_is_invalid(room):
    assert [room.result(RIGHT, model=model)["verdict"] for model in ("cfg", "abacus")] == ["invalid", "invalid"]


def test_students_read_only_their_own_submissions_and_staff_all(room):
    other, assistant = room.enrol("student"), room.enrol("assistant")
    room.publish(slug="q")
    first, second = ok(room.submit(RIGHT), 202)["id"], ok(room.submit(RIGHT, "q"), 202)["id"]
    others = ok(room.submit(WRONG, by=other), 202)["id"]

    def listed(reader, **filters):
        return [each["id"] for each in ok(reader.get(f"{room.path}/submissions", params=filters))["items"]]

    assert listed(room.student) == [second, first]
    assert listed(room.student, user=other.id) == []
    assert listed(assistant) == [others, second, first]
    assert listed(assistant, problem="p", user=room.student.id) == [first]
    refusal(other.get(f"/submissions/{first}"), 404)


def test_a_repeated_key_gives_the_first_submission_even_after_the_last_attempt(room):
    room.assign(attempt_limit=1)
    key = {"Idempotency-Key": "first try"}
    with ThreadPoolExecutor(8) as pool:
        ids = set(pool.map(lambda _: ok(room.submit(WRONG, headers=key), 202)["id"], range(8)))
    assert len(ids) == 1
    assert refusal(room.submit(RIGHT, headers=key), 409)["code"] == "idempotency-key-reused"
    assert ok(room.submit(WRONG, by=room.enrol("student"), headers=key), 202)["id"] not in ids


def test_only_an_answer_that_is_sure_to_be_cheap_goes_to_the_light_lane(room):
    room.publish({**ENDS_IN_A, "answer": ["regex", "cfg"]}, "either")
    sent = [
        room.submit(RIGHT),
        room.submit(RIGHT, "either", model="regex"),
        room.submit(RIGHT, "either"),
        room.submit(RIGHT + " " * 60_000),
    ]
    with room.site.database.reading() as db:
        lanes = [db.get(Submission, ok(each, 202)["id"]).lane for each in sent]
    assert lanes == [Lane.LIGHT, Lane.LIGHT, Lane.HEAVY, Lane.HEAVY]


def test_an_oversized_answer_is_refused_at_once_and_not_stored(room):
    assert "1,000,000" in refusal(room.submit("a" * 1_000_001), 413)["detail"]
    assert ok(room.student.get(f"{room.path}/submissions"))["items"] == []
