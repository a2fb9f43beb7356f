import pytest

from tests.service.classroom import ENDS_IN_A, RIGHT, UNREADABLE, WRONG, in_days, ok, refusal

WRONG_AS_A_DFA = "start: s\naccept: y\ns a -> y\ns b -> n\ny a -> y\ny b -> y\nn a -> n\nn b -> n"


@pytest.fixture
def answered(classroom):
    """Two students have the language of WRONG, in different forms. One of them also has `a*`, three times."""
    classroom.publish(ENDS_IN_A | {"partial": True})
    classroom.assign()
    classroom.other = classroom.enrol("student")
    classroom.first = classroom.done(classroom.submit(WRONG))["id"]
    for text in (WRONG_AS_A_DFA, "a*", "a*", "(aa)*|a(aa)*", RIGHT, UNREADABLE):
        classroom.result(text, by=classroom.other)
    classroom.result(WRONG, by=classroom.teacher)
    classroom.groups = f"{classroom.path}/problems/p/groups"
    classroom.largest = f"{classroom.groups}/{groups(classroom)[0]['id']}"
    return classroom


def groups(classroom):
    return ok(classroom.teacher.get(classroom.groups))["items"]


def own(classroom):
    return ok(classroom.student.get(f"/submissions/{classroom.first}"))


def test_students_wrong_answers_are_grouped_by_language_with_most_students_first(answered):
    assert [
        (group["students"], group["answers"], group["sample"]["result"]["counterexamples"][0]["word"])
        for group in groups(answered)
    ] == [(2, 2, "ab"), (1, 3, "")]
    members = ok(answered.teacher.get(f"{answered.largest}/submissions"))["items"]
    assert [each["user"]["id"] for each in members] == [answered.student.id, answered.other.id]


def test_a_groups_comment_reaches_later_answers_too_but_not_while_feedback_is_hidden(answered):
    put = answered.teacher.put
    ok(put(f"{answered.largest}/comment", json={"comment": "Look at the <last> symbol."}), 204)
    assert answered.done(answered.submit("a(b|a)*"))["comment"] == "Look at the <last> symbol."
    assert answered.done(answered.submit("a*"))["comment"] is None
    ok(put(f"/submissions/{answered.first}/comment", json={"comment": "See me."}), 204)
    assert own(answered)["comment"] == "Look at the <last> symbol.\n\nSee me."
    answered.assign(due_at=in_days(1), feedback_timing="after-due")
    assert own(answered)["comment"] is None
    answered.assign()
    ok(put(f"{answered.largest}/comment", json={"comment": " "}), 204)
    assert own(answered)["comment"] == "See me."
    refusal(put(f"{answered.groups}/other/comment", json={"comment": "To nobody"}), 404)


def test_a_groups_score_marks_each_of_its_answers_and_keeps_them_wrong(answered):
    assert "score" in [message["code"] for message in own(answered)["result"]["messages"]]
    marking = [ok(answered.teacher.put(f"{answered.largest}/mark", json={"score": 0.6}))["count"] for _ in range(2)]
    result = own(answered)["result"]
    assert (marking, result["verdict"], result["certainty"], result["score"]) == ([2, 0], "incorrect", "manual", 0.6)
    codes = [message["code"] for message in result["messages"]]
    assert result["counterexamples"][0]["word"] == "ab" and "marked" in codes and "score" not in codes
    assert [(group["answers"], group["marked"]) for group in groups(answered)] == [(2, 2), (3, 0)]
    assert ok(answered.student.get(f"{answered.path}/grades"))["items"][0]["score"] == 0.6


def test_an_answer_marked_correct_leaves_its_group_and_keeps_its_history(answered):
    address = f"/submissions/{answered.first}"
    refusal(answered.student.put(f"{address}/mark", json={"score": 1}), 403)
    refusal(answered.teacher.post(f"{address}/retries"), 409)
    marked = ok(answered.teacher.put(f"{address}/mark", json={"score": 1, "comment": "The statement was unclear."}))
    assert marked == own(answered) and marked["comment"] == "The statement was unclear."
    assert (marked["result"]["verdict"], marked["result"]["counterexamples"]) == ("correct", [])
    assert [group["answers"] for group in groups(answered)] == [3, 1]
    history = ok(answered.teacher.get(f"{address}/results"))["items"]
    assert [(each["result"]["certainty"], each["current"]) for each in history] == [("manual", True), ("proved", False)]
