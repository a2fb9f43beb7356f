"""Importing, exporting, searching, deleting and copying, through the API."""

import json
from io import BytesIO
from zipfile import ZipFile

from grader.bank import bundled
from tests.service.classroom import BALANCED, ENDS_IN_A, RIGHT, Classroom, ok, refusal
from tests.service.programs import eventually

OTHER = ENDS_IN_A | {"title": "Other"}
PLUS = {"alphabet": ["a", "b"], "answer": "regex", "reference": "a+b", "examples": {"accept": ["aab"]}}


def finished(room, response):
    path = f"{room.path}/bank/imports/{ok(response, 202)['id']}"
    eventually(lambda: not ok(room.teacher.get(path))["waiting"], "the import")
    return ok(room.teacher.get(path))["items"]


def imported(room, files, **fields):
    sent = [("files", (name, text if isinstance(text, bytes) else json.dumps(text))) for name, text in files.items()]
    return finished(room, room.teacher.post(f"{room.path}/bank/imports", files=sent, data=fields))


def listed(room, **params):
    return {each["slug"]: each for each in ok(room.teacher.get(f"{room.path}/problems", params=params))["items"]}


def definition(room, slug):
    return ok(room.teacher.get(f"{room.path}/problems/{slug}/versions/1"))["definition"]


def test_each_file_is_checked_and_reported_and_what_holds_is_a_draft(classroom):
    files = {"good.json": ENDS_IN_A, "untrue.json": ENDS_IN_A | {"examples": {"accept": ["b"]}}, "broken.toml": b"a = "}
    report = [(i["status"], [cause["code"] for cause in i["causes"]]) for i in imported(classroom, files)]
    assert report == [("added", []), ("faulty", ["problem-example"]), ("refused", ["problem-syntax"])]
    assert listed(classroom, draft=True).keys() == {"good", "untrue"}
    assert ok(classroom.student.get(f"{classroom.path}/problems"))["items"] == []


def test_a_file_that_no_longer_reads_comes_in_as_a_draft_that_no_student_gets_until_it_is_mended(classroom):
    teacher, api = classroom.teacher, classroom.path
    binary = {"alphabet": ["0", "1"], "answer": "regex", "reference": "[01]*"}
    mixed = {"model": "set", "text": "{ w | |w| = 1 or |w| = 2 and w ends with a }"}
    varied = binary | {"reference": "[01]*0^{{n}}", "parameters": {"n": {"type": "number", "min": 1, "max": 4}}}
    word = {"type": "word", "min": 3, "max": 5, "inside": "[01]*"}
    undrawn = binary | {"reference": "{{u}}", "parameters": {"u": word}}
    fields = {"p-2": "reference.text", "mixed": "reference.text", "varied": "reference.text", "u": "parameters.u"}
    classroom.publish()
    files = {"p.json": binary, "mixed.json": ENDS_IN_A | {"reference": mixed}, "varied.json": varied, "u.json": undrawn}
    items = imported(classroom, files, if_taken="replace")
    assert [(item["status"], item["slug"]) for item in items] == [("faulty", s) for s in fields]
    assert listed(classroom)["p"]["version"] == 1
    for slug, field in fields.items():
        assert listed(classroom, draft=True)[slug]["faults"][0]["field"].startswith(field)
        for page in ("", f"/{slug}"):
            assert "needs mending" in teacher.get(f"{classroom.site.url}{api}/problems{page}").text
        assert teacher.get(f"{classroom.site.url}{api}/problems/{slug}/edit").status_code == 200
        assert teacher.post(f"{api}/problems/{slug}/variants").status_code < 500
        refusal(teacher.patch(f"{api}/problems/{slug}", json={"draft": False}), 409)
    refusal(teacher.put(f"{api}/assignments/hw", json={"title": "Homework", "problems": [{"slug": "mixed"}]}), 409)
    assert classroom.publish(binary | {"reference": "(0|1)*"}, "p-2")["faults"] == []


def test_a_taken_slug_is_overwritten_only_when_asked_and_then_as_a_version(classroom):
    def outcome(problem, **fields):
        [item] = imported(classroom, {"p.json": problem}, **fields)
        return item["status"], item["slug"], listed(classroom)["p"]["version"]

    classroom.publish()
    assert outcome(ENDS_IN_A, if_taken="rename") == ("unchanged", "p", 1)
    assert outcome(OTHER) == ("skipped", "p", 1)
    assert outcome(OTHER, if_taken="rename") == ("renamed", "p-2", 1)
    assert outcome(OTHER, if_taken="replace") == ("replaced", "p", 2)
    assert list(listed(classroom, draft=True)) == ["p-2"]
    namesakes = imported(classroom, {"a/q.json": ENDS_IN_A, "b/q.json": OTHER}, if_taken="replace")
    assert sorted(item["slug"] for item in namesakes) == ["q", "q-2"]


def test_an_export_passes_bank_check_and_imports_as_the_same_problems(classroom, tmp_path):
    ok(classroom.teacher.put(f"{classroom.path}/dialect", json={"dialect": "sipser"}))
    classroom.publish(PLUS)
    classroom.publish(ENDS_IN_A, "q", draft=True)
    content = classroom.teacher.get(f"{classroom.path}/bank/export").content
    ZipFile(BytesIO(content)).extractall(tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["p.toml", "q.toml"]
    assert classroom.site.run("grader", "bank", "check", str(tmp_path)).returncode == 0

    elsewhere = Classroom(classroom.site)
    assert [item["status"] for item in imported(elsewhere, {"bank.zip": content})] == ["added"] * 2
    assert all(definition(elsewhere, slug) == definition(classroom, slug) for slug in "pq")
    one = classroom.teacher.get(f"{classroom.path}/bank/export", params={"problem": "q"})
    assert ZipFile(BytesIO(one.content)).namelist() == ["q.toml"]


def test_a_bundled_problem_follows_the_courses_dialect_unless_its_solutions_would_break(classroom):
    ok(classroom.teacher.put(f"{classroom.path}/dialect", json={"dialect": "navarro"}))
    slugs = ["contains-aba", "three-equal-blocks"]
    items = finished(classroom, classroom.teacher.post(f"{classroom.path}/bank/additions", json={"slugs": slugs}))
    assert [[cause["code"] for cause in item["causes"]] for item in items] == [[], ["import-note"]]
    assert [definition(classroom, slug)["dialect"] for slug in slugs] == ["navarro", "default"]


def test_a_courses_teacher_without_a_teaching_account_gets_no_bundled_solution(classroom):
    teacher, pages = classroom.enrol("teacher"), f"{classroom.site.url}{classroom.path}"
    refusal(teacher.post(f"{classroom.path}/bank/additions", json={"slugs": ["contains-aba"]}), 403)
    refusal(teacher.post(f"{classroom.path}/copies", json={"slug": "mine", "title": "Mine"}), 403)
    assert {teacher.get(f"{pages}/library{rest}").status_code for rest in ("", "/contains-aba")} == {403}


def test_the_library_has_a_page_for_each_problem_of_whatever_kind(course):
    of_each_kind = {bundled.problem(slug).kind: slug for slug in bundled.files()}
    pages = [course.teacher.get(f"{course.site.url}{course.path}/library/{slug}") for slug in of_each_kind.values()]
    assert {page.status_code for page in pages} == {200}


def test_a_search_ignores_case_accents_and_language_and_finds_nothing_hidden(classroom):
    classroom.publish(ENDS_IN_A | {"statement": {"es": "Un autómata"}, "tags": ["parity"], "difficulty": 2})
    classroom.publish(BALANCED, "q", draft=True)
    for search in ({"q": "AUTOMATA ends"}, {"q": "paridad"}, {"tag": "parity", "difficulty": 2}, {"model": "dfa"}):
        assert list(listed(classroom, **search)) == ["p"]
    assert listed(classroom, q="automata", difficulty=3) == listed(classroom, q="(b*a)") == {}
    assert ok(classroom.student.get(f"{classroom.path}/problems", params={"model": "cfg"}))["items"] == []
    found = ok(classroom.teacher.get("/bank", params={"topic": "transducers", "model": "moore", "q": "balance"}))
    assert [entry["slug"] for entry in found["items"]] == ["running-balance"]


def test_a_save_never_overwrites_what_its_author_has_not_seen(classroom):
    classroom.publish(based_on=0)
    classroom.publish(OTHER, based_on=1)
    for based_on, code in ((0, "slug-taken"), (1, "changed-meanwhile")):
        saved = classroom.teacher.put(f"{classroom.path}/problems/p", json=ENDS_IN_A, params={"based_on": based_on})
        assert refusal(saved, 409)["code"] == code


def test_only_what_nothing_rests_on_can_be_deleted(classroom):
    for slug in ("p", "held", "free"):
        classroom.publish(slug=slug)
    classroom.assign("used")
    classroom.assign("unused", ["held"])
    classroom.result(RIGHT)
    classroom.assign("used", [])
    delete = classroom.teacher.delete
    for path, code in (("problems/p", "in-use"), ("assignments/used", "in-use"), ("problems/held", "problem-assigned")):
        assert refusal(delete(f"{classroom.path}/{path}"), 409)["code"] == code
    for path in ("problems/free", "assignments/unused", "problems/held"):
        ok(delete(f"{classroom.path}/{path}"), 204)
    assert list(listed(classroom)) == ["p"]


def test_a_copy_has_drafts_at_the_same_hours_and_no_people_or_work(classroom):
    teacher = classroom.teacher
    ok(teacher.patch(classroom.path, json={"time_zone": "Europe/Madrid"}))
    ok(teacher.put(f"{classroom.path}/dialect", json={"dialect": "sipser"}))
    classroom.publish(OTHER)
    classroom.publish(PLUS)
    old = classroom.assign(due_at="2031-01-15T23:59", attempt_limit=2, feedback="trace")
    ok(teacher.put(f"{classroom.path}/assignments/hw/extensions/{classroom.student.id}", json={"extra_attempts": 1}))
    classroom.result("aa*b")
    wanted = {"slug": f"{classroom.slug}-next", "title": "Next", "shift_days": 182}
    assert ok(teacher.post(f"{classroom.path}/copies", json=wanted), 201)["dialect"] == "sipser"

    path = f"{classroom.path}-next"
    new = ok(teacher.get(f"{path}/assignments/hw"))
    assert (old["due_at"], new["due_at"]) == ("2031-01-15T22:59:00Z", "2031-07-16T21:59:00Z")
    assert {name for name in old if old[name] != new[name]} == {"id", "draft", "due_at", "yours"}
    [problem] = ok(teacher.get(f"{path}/problems"))["items"]
    assert (problem["draft"], problem["problem"]) == (True, listed(classroom)["p"]["problem"])
    rests = ("members", "submissions", "assignments/hw/extensions")
    assert [len(ok(teacher.get(f"{path}/{rest}"))["items"]) for rest in rests] == [1, 0, 0]
    refusal(teacher.post(f"{classroom.path}/copies", json=wanted), 409)


def test_a_preview_answers_for_whatever_is_sent_and_stores_nothing(classroom):
    def previewed(part, problem, **more):
        return ok(classroom.teacher.post(f"{classroom.path}/previews/{part}", json={"problem": problem, **more}))

    toml = previewed("source", ENDS_IN_A)["toml"]
    assert previewed("source", toml)["problem"] == ENDS_IN_A
    assert previewed("reference", toml)["members"][:3] == ["a", "aa", "ba"]
    assert previewed("answer", toml, answer="a")["result"]["counterexamples"][0]["word"] == "aa"
    assert previewed("answer", OTHER | {"reference": "(a"}, answer="a")["causes"][0]["field"] == "reference.text"
    for odd in ("a = [", "a = 2020-01-01", {"statement": [1, None, {"a": []}], "x": [{"y": 1}, 2]}, {"": {"": None}}):
        assert previewed("source", odd)["causes"] and previewed("reference", odd)["causes"]
    assert listed(classroom) == {}
