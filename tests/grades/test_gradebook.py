import csv
import io

import pytest

from tests.service.classroom import RIGHT, WRONG, Classroom, in_days, ok, refusal
from tests.service.crowd import crowd
from tests.service.queries import busy_pages, queries_of


@pytest.fixture
def marked(classroom):
    """`p` is worth 3 and `q` 1. The student has `p` right, a day late, and `q` wrong."""
    classroom.publish()
    classroom.publish(slug="q")
    body = {"title": "Tarea 1", "due_at": in_days(-0.5), "late_penalty": 0.25}
    body["problems"] = [{"slug": "p", "weight": 3}, {"slug": "q"}]
    ok(classroom.teacher.put(f"{classroom.path}/assignments/hw", json=body), 201)
    classroom.result(RIGHT)
    classroom.result(WRONG, "q")
    classroom.override = f"{classroom.path}/assignments/hw/overrides/{classroom.student.id}"
    return classroom


def grade_in(classroom):
    [line] = ok(classroom.teacher.get(f"{classroom.path}/gradebook"))["items"]
    return line["grades"][0]


def sheet(classroom, delimiter=",", **params):
    response = classroom.teacher.get(f"{classroom.path}/gradebook.csv", params=params)
    assert response.headers["content-type"].startswith("text/csv") and response.content.startswith(b"\xef\xbb\xbf")
    return list(csv.reader(io.StringIO(response.content.decode("utf-8-sig"), newline=""), delimiter=delimiter))


def test_the_gradebook_weighs_and_penalises_and_an_extension_mends_it(marked):
    marked.result(RIGHT, by=marked.teacher, assignment="hw")
    grade = grade_in(marked)
    assert (grade["points"], grade["possible"], grade["score"]) == (2.25, 4, 0.5625)
    assert [(each["score"], each["late_penalty"]) for each in grade["problems"]] == [(0.75, 0.25), (0, 0.25)]
    ok(marked.teacher.put(marked.override.replace("overrides", "extensions"), json={"due_at": in_days(1)}))
    assert grade_in(marked)["points"] == 3


def test_overrides_stand_until_withdrawn_and_are_logged_with_their_reason(marked):
    teacher, on_q = marked.teacher, {"problem": "q"}
    ok(teacher.put(marked.override, params=on_q, json={"score": 0.2, "reason": "first thought"}))
    assert ok(teacher.put(marked.override, params=on_q, json={"score": 0.5, "reason": "Near miss"}))["points"] == 2.75
    marked.result(RIGHT, "q")
    assert grade_in(marked)["problems"][1]["override_reason"] == "Near miss"
    [own] = ok(marked.student.get(f"{marked.path}/grades"))["items"]
    assert (own["points"], own["problems"][1]["overridden"], own["problems"][1]["override_reason"]) == (
        2.75,
        True,
        None,
    )

    assert ok(teacher.put(marked.override, json={"score": 1, "reason": "Oral exam"}))["points"] == 4
    ok(teacher.delete(marked.override), 204)
    assert grade_in(marked)["points"] == 2.75
    ok(teacher.delete(marked.override, params=on_q), 204)
    ok(teacher.delete(marked.override, params=on_q), 204)
    assert grade_in(marked)["points"] == 3

    log = ok(teacher.get(f"{marked.path}/log", params={"limit": 4}))["items"]
    assert [entry["action"] for entry in log] == ["override-withdrawn"] * 2 + ["override-set"] * 2
    assert log[3]["text"] == f"Set the score of {marked.student.email} on Tarea 1 / q to 50%. Reason: Near miss"
    assert log[3]["actor"]["id"] == teacher.id
    assert ok(teacher.get(f"{marked.path}/log", params={"actor": marked.student.id}))["items"] == []


def test_an_override_needs_a_reason_a_share_a_student_and_a_problem_of_the_assignment(marked):
    put, good = marked.teacher.put, {"score": 1, "reason": "Why not"}
    causes = refusal(put(marked.override, json={"score": 50, "reason": " "}), 422)["causes"]
    assert [cause["field"] for cause in causes] == ["score", "reason"]
    assert refusal(put(marked.override, params={"problem": "z"}, json=good), 422)["causes"][0]["field"] == "problem"
    refusal(put(marked.override.replace(marked.student.id, marked.teacher.id), json=good), 404)


def test_a_student_is_shown_no_score_while_feedback_is_hidden(classroom):
    classroom.publish()
    classroom.assign(due_at=in_days(1), feedback_timing="after-due")
    classroom.result(RIGHT)
    [own] = ok(classroom.student.get(f"{classroom.path}/grades"))["items"]
    [part] = own["problems"]
    assert (own["hidden"], own["points"], part["score"], part["submission"]) == (True, None, None, None)
    assert (part["attempts"], grade_in(classroom)["points"]) == (1, 1)


def test_the_export_has_everyone_in_order_and_a_formula_stays_text(marked):
    absent = marked.enrol("student")
    ok(absent.patch("/me", json={"name": '=HYPERLINK("x","y")'}))
    ok(marked.student.patch("/me", json={"name": "Núñez, Íñigo"}))
    assert sheet(marked) == [
        ["Name", "E-mail", "Tarea 1 (4)", "Total (4)", "Pending", "Overridden", "Left the course"],
        ['\'=HYPERLINK("x","y")', absent.email, "", "0", "", "", ""],
        ["Núñez, Íñigo", marked.student.email, "2.25", "2.25", "", "", ""],
    ]
    ok(marked.teacher.put(marked.override, params={"problem": "q"}, json={"score": 0.5, "reason": "Near miss"}))
    heading, _, row = sheet(marked, ";", assignment="hw", separator="semicolon", lang="es")
    assert heading[:5] == ["Nombre", "Correo", "Termina en a (3)", "Termina en a (1)", "Total (4)"]
    assert row[2:] == ["2,25", "0,5", "2,75", "", "q", ""]


def test_the_busiest_pages_make_as_many_queries_for_a_large_course_as_for_a_small_one(site):
    small, large = Classroom(site), Classroom(site)
    crowd(small, students=4, submissions=150, assignments=1, problems_each=1)
    crowd(large, students=130, submissions=2_500, assignments=3, problems_each=2)
    few, many = (
        dict(zip(busy_pages(c), queries_of(site, busy_pages(c).values()), strict=True)) for c in (small, large)
    )
    assert few == many and min(few.values()) > 3

    first = ok(large.teacher.get(f"{large.path}/gradebook"))
    rest = ok(large.teacher.get(f"{large.path}/gradebook", params={"cursor": first["next_cursor"]}))
    assert (len({line["user"]["id"] for line in first["items"] + rest["items"]}), rest["next_cursor"]) == (130, None)
    assert large.teacher.get(f"{site.url}{large.path}/gradebook?page=2").text.count('<th scope="row">') == 30 + 1
