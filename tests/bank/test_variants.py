"""Variants through the API and real workers."""

import re

from grader.assignments.variant_assignment import number_for
from grader.bank import bundled
from grader.bank.tables import CourseProblem
from tests.lms.webhooks.receiver import Sender
from tests.service.classroom import in_days, ok, refusal
from tests.service.programs import eventually
from tests.service.queries import queries_of
from tests.uploads.zips import zipped

K = {"type": "number", "min": 2, "max": 5}
MULTIPLES = {
    "statement": {"en": "Multiples of {{k}}", "es": "Múltiplos de {{k}}"},
    "alphabet": ["a"],
    "answer": "regex",
    "reference": "{ a^n | n mod {{k}} = 0 }",
    "parameters": {"k": K},
    "variants": {"count": 12},
}


def view(room, person=None, slug="p", **params):
    return ok((person or room.student).get(f"{room.path}/problems/{slug}", params=params))


def k_in(shown):
    return int(re.search(r"\d+", shown["problem"]["statement"])[0])


def right(k):
    return f"({'a' * k})*"


def dealt(room, slug="p"):
    return ok(room.teacher.get(f"{room.path}/problems/{slug}/variants"))["items"]


def other_student(room):
    """One whose k is not that of the first."""
    people = iter(lambda: room.enrol("student"), None)
    return next(each for each in people if k_in(view(room, each)) != k_in(view(room)))


def another(room, **params):
    return room.student.post(f"{room.path}/problems/p/variants", params=params)


def regraded(room):
    address = f"{room.path}/regrades/{ok(room.teacher.post(f'{room.path}/problems/p/regrades'), 202)['id']}"
    eventually(lambda: ok(room.teacher.get(address))["status"] == "ready", "the regrade")
    ok(room.teacher.post(f"{address}/apply"))


def latest(room):
    return ok(room.teacher.get(f"{room.path}/submissions"))["items"][0]


def test_a_students_number_is_the_same_in_every_release():
    problem = CourseProblem(id="problem")
    assert [number_for(problem, user, range(1, 51)) for user in ("ana", "ben", "eva")] == [35, 44, 18]


def test_each_student_is_shown_and_graded_on_their_own_and_groups_keep_them_apart(classroom):
    classroom.publish(MULTIPLES)
    other, mine = other_student(classroom), view(classroom)
    k, number = k_in(mine), mine["variant"]["number"]
    assert mine["variant"] == {"number": number, "practice": False, "values": None}
    assert "mod" not in str(mine) and "{{" not in str(mine)
    assert ok(classroom.student.get(f"{classroom.path}/problems"))["items"] == [mine]
    assert [each["values"] for each in dealt(classroom) if classroom.student.id in each["students"]] == [{"k": k}]

    assert classroom.result(right(k))["verdict"] == "correct"
    assert classroom.result(right(k), by=other)["verdict"] == "incorrect"
    refusal(other.get(f"{classroom.path}/problems/p", params={"variant": number}), 404)
    refusal(classroom.submit(right(k), by=other, variant=number), 404)
    assert view(classroom, classroom.teacher, variant=number)["variant"]["values"] == {"k": k}

    for person in (classroom.student, other):
        classroom.result("a", by=person)
    groups = ok(classroom.teacher.get(f"{classroom.path}/problems/p/groups"))["items"]
    assert [group["answers"] for group in groups] == [1, 1, 1]
    page = classroom.teacher.get(f"{classroom.site.url}{classroom.path}/problems/p/answers").text
    assert f"Multiples of {k}" in page and f"Multiples of {k_in(view(classroom, other))}" in page


def test_a_regrade_uses_the_values_that_the_student_was_given(classroom):
    classroom.publish(MULTIPLES | {"reference": "{ a^n | n mod {{k}} = 1 }"})
    before = view(classroom)
    k = k_in(before)
    assert classroom.result(right(k))["verdict"] == "incorrect"
    classroom.publish(MULTIPLES)
    assert view(classroom) == before | {"version": 2}

    classroom.publish(MULTIPLES | {"parameters": {"k": K | {"min": 6, "max": 9}}})
    regraded(classroom)
    submission = latest(classroom)
    assert (submission["result"]["verdict"], submission["variant"]["values"]) == ("correct", {"k": k})

    classroom.publish({"alphabet": ["a"], "answer": "regex", "reference": "a"})
    regraded(classroom)
    assert latest(classroom)["result"]["verdict"] == "correct"
    page = classroom.student.get(f"{classroom.site.url}{classroom.path}/problems/p?submission={submission['id']}")
    assert f"Multiples of {k}" in page.text and "no longer takes answers" in page.text


def test_practice_is_endless_and_free_and_never_the_students_own_question(classroom):
    classroom.publish(MULTIPLES)
    classroom.assign(attempt_limit=1, feedback="verdict", due_at=in_days(-1))
    own, seen = k_in(view(classroom)), {}
    for _ in range(12):
        number = ok(another(classroom, **({"after": max(seen)} if seen else {})))["number"]
        seen[number] = k_in(view(classroom, variant=number))
    ks = list(seen.values())
    assert len(ks) == 12 and set(ks) == {2, 3, 4, 5} - {own} and all(map(int.__ne__, ks, ks[1:]))
    same = next(n for n in range(1001, 1040) if k_in(view(classroom, classroom.teacher, variant=n)) == own)
    refusal(classroom.submit("a", variant=same), 404)
    refusal(classroom.submit("a", variant=number, assignment="hw"), 422)

    assert classroom.result("a", variant=number)["counterexamples"]
    assert classroom.result(right(ks[-1]), variant=number)["verdict"] == "correct"
    assert ok(another(classroom))["number"] > number
    standing = ok(classroom.student.get(f"{classroom.path}/problems/p/standing"))
    assert (standing["attempts_left"], standing["score"]) == (1, None)
    assert ok(classroom.student.get(f"{classroom.path}/submissions?counts=true"))["items"] == []

    classroom.assign(due_at=in_days(1), feedback_timing="after-due")
    assert "Homework" in refusal(another(classroom), 409)["detail"]
    refusal(classroom.submit("a", variant=number), 409)
    classroom.assign(due_at=in_days(-1), feedback_timing="after-due")
    assert classroom.result("a", variant=number)["verdict"] == "incorrect"


def test_practice_is_nobodys_homework_until_the_assignment_has_closed_for_everyone(classroom):
    classroom.publish(MULTIPLES)
    early = ok(another(classroom))["number"]
    classroom.assign(due_at=in_days(1))
    refusal(classroom.submit("a", variant=early), 404)
    assert "classmate's in “Homework”" in refusal(another(classroom), 409)["detail"]
    classroom.assign(due_at=in_days(-1))
    extension = f"{classroom.path}/assignments/hw/extensions/{classroom.enrol('student').id}"
    ok(classroom.teacher.put(extension, json={"due_at": in_days(1)}))
    refusal(another(classroom), 409)
    ok(classroom.teacher.delete(extension), 204)
    assert ok(another(classroom))["number"] == early

    classroom.publish(MULTIPLES | {"parameters": {"k": K | {"max": 9}}, "variants": {"count": 4}})
    classroom.assign(due_at=in_days(1))
    homework, number = {each["values"]["k"] for each in dealt(classroom)}, 1
    for _ in range(6):
        number = ok(another(classroom, after=number))["number"]
        assert k_in(view(classroom, variant=number)) not in homework


def test_practice_earns_no_score_on_an_open_problem_and_can_be_turned_off(course):
    course.publish(MULTIPLES)
    number = ok(another(course))["number"]
    assert course.result(right(k_in(view(course, variant=number))), variant=number)["verdict"] == "correct"
    assert ok(course.student.get(f"{course.path}/problems/p/standing"))["score"] is None
    course.publish(MULTIPLES | {"variants": {"count": 12, "practice": False}})
    refusal(another(course), 409)


def test_the_form_and_a_trial_run_are_those_of_the_variant(course):
    course.publish(bundled.problem("words-of-a-random-grammar").source_mapping())
    for params in ({}, {"variant": ok(another(course))["number"]}):
        words = view(course, **params)["problem"]["given"][1]["value"]
        form = ok(course.student.post(f"{course.path}/problems/p/form", params=params))
        assert [row["name"] for row in form["rows"]] == words
    course.result("\n".join(f"{word} yes" for word in words), **params)
    page = course.teacher.get(f"{course.site.url}{course.path}/problems/p/answers").text
    assert "Practice variant 1001" in page and f"<code>{words[0]}</code>" in page
    course.publish(MULTIPLES, "q")
    work = {"problem": "q", "answer": "(aa)*", "variant": view(course, slug="q")["variant"]["number"]}
    assert ok(course.student.post(f"{course.path}/workbench/run", json=work | {"word": "aa"}))["outcome"] == "accept"
    exported = ok(course.student.post(f"{course.path}/workbench/export", json=work | {"format": "text"}))
    assert exported["filename"] == f"q-variant-{work['variant']}.txt"


def test_senders_and_archives_name_the_variant(course):
    course.publish(MULTIPLES)
    two, three = (next(each["number"] for each in dealt(course) if each["values"]["k"] == k) for k in (2, 3))
    sender, sent = Sender(course), {"user": "s-17", "problem": "p", "answer": right(2)}
    refusal(sender.post(sent, "m-0"), 422)
    graded = [course.done(sender.post(sent | {"variant": n}, f"m-{n}"), course.teacher) for n in (two, three)]
    assert [each["result"]["verdict"] for each in graded] == ["correct", "incorrect"]

    names = [f"ana/p-variant-{two}.txt", f"ben/Variante {three}.txt", "eva/p.txt", "leo/variant-99.txt"]
    archive = {"file": ("hw.zip", zipped(dict.fromkeys(names, right(2))))}
    upload = ok(course.teacher.post(f"{course.path}/uploads", files=archive, data={"problem": "p"}), 202)
    address = f"{course.path}/uploads/{upload['id']}"
    eventually(lambda: ok(course.teacher.get(address))["status"] == "done", "the upload's grading")
    files = ok(course.teacher.get(f"{address}/files"))["items"]
    assert [(each["variant"], each["skipped"] or each["result"]["verdict"]) for each in files] == [
        (two, "correct"),
        (three, "incorrect"),
        (None, "no-variant"),
        (None, "no-variant"),
    ]


def test_variants_survive_an_export_and_a_copy_and_go_with_their_problem(course):
    published = course.publish(MULTIPLES | {"parameters": {"k": K | {"min": 1}}})
    assert "Left out" in published["notes"][0]["text"]
    values = [(each["number"], each["values"]) for each in dealt(course)]
    assert 2 < len(values) < 12 and {"k": 1} not in dict(values).values()

    exported = course.teacher.get(f"{course.path}/bank/export").content
    ok(course.teacher.post(f"{course.path}/copies", json={"slug": f"{course.slug}-2", "title": "Again"}), 201)
    ok(course.teacher.delete(f"{course.path}/problems/p"), 204)
    batch = ok(course.teacher.post(f"{course.path}/bank/imports", files={"files": ("all.zip", exported)}), 202)
    eventually(lambda: not ok(course.teacher.get(f"{course.path}/bank/imports/{batch['id']}"))["waiting"], "the import")
    for path in (course.path, f"{course.path}-2"):
        listed = ok(course.teacher.get(f"{path}/problems/p/variants"))["items"]
        assert [(each["number"], each["values"]) for each in listed] == values


def test_a_problem_without_variants_has_none_to_name(course):
    course.publish()
    assert view(course)["variant"] is None and dealt(course) == []
    refusal(course.submit("a", variant=1), 404)
    refusal(another(course), 409)
    course.publish(MULTIPLES, "q")
    plain, varying = queries_of(course.site, [(course.student, f"/api/v1{course.path}/problems/{s}") for s in "pq"])
    assert varying == plain + 2
