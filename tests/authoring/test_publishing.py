from concurrent.futures import ThreadPoolExecutor

from tests.service.classroom import ENDS_IN_A, RIGHT, WRONG, ok, refusal

TOML = """
alphabet = ["a", "b"]
answer = "regex"
[reference]
model = "regex"
text = "a*"
"""
STARTS_WITH_A = {**ENDS_IN_A, "reference": {"model": "regex", "text": WRONG}, "solutions": []}


def test_only_a_change_makes_a_new_version(classroom):
    path = f"{classroom.path}/problems/p"
    assert ok(classroom.teacher.put(path, content=TOML), 201)["version"] == 1
    as_json = ok(classroom.teacher.get(f"{path}/versions/1"))["source"]
    assert ok(classroom.teacher.put(path, json=as_json), 200)["version"] == 1
    assert ok(classroom.teacher.put(path, json=ENDS_IN_A), 200)["version"] == 2
    assert [version["number"] for version in ok(classroom.teacher.get(f"{path}/versions"))["items"]] == [2, 1]
    refusal(classroom.teacher.get(f"{path}/versions/{10**30}"), 404)


def test_simultaneous_publishing_loses_no_version(classroom):
    with ThreadPoolExecutor(4) as pool:
        published = pool.map(lambda n: classroom.publish({**ENDS_IN_A, "title": f"Try {n}"}), range(4))
    assert sorted(problem["version"] for problem in published) == [1, 2, 3, 4]


def test_a_new_version_grades_new_answers_and_leaves_old_results(classroom):
    classroom.publish()
    first = classroom.submit(RIGHT)
    assert classroom.done(first)["result"]["verdict"] == "correct"
    classroom.publish(STARTS_WITH_A)
    assert classroom.result(RIGHT)["verdict"] == "incorrect"
    assert classroom.done(first)["result"]["verdict"] == "correct"


def test_a_reference_that_contradicts_an_example_or_a_solution_is_refused(classroom):
    path = f"{classroom.path}/problems/p"
    for change, field in (
        ({"examples": {"accept": ["ab"]}}, "examples.accept"),
        ({"solutions": [{"model": "regex", "text": WRONG}]}, "solutions[1]"),
        ({"reference": {"model": "regex", "text": "(a"}}, "reference.text"),
    ):
        details = refusal(classroom.teacher.put(path, json=ENDS_IN_A | change), 422)
        assert (details["code"], details["causes"][0]["field"]) == ("invalid-problem", field)
    refusal(classroom.teacher.get(path), 404)


def test_the_teacher_is_told_how_an_ambiguous_reference_was_read(classroom):
    published = classroom.publish({**ENDS_IN_A, "reference": {"model": "regex", "text": "(a+b)*a"}})
    assert [note["field"] for note in published["notes"]] == ["reference.text"]


def test_a_problem_cannot_name_a_file_on_the_server(classroom):
    (classroom.site.folder / "key.txt").write_text("a*")
    problem = {**ENDS_IN_A, "solutions": [], "reference": {"model": "regex", "file": "key.txt"}}
    details = refusal(classroom.teacher.put(f"{classroom.path}/problems/p", json=problem), 422)
    assert "problem-file" in [cause["code"] for cause in details["causes"]]


def test_a_student_reads_the_problem_in_their_language_and_never_its_key(classroom):
    classroom.publish()
    for path in ("/problems", "/problems/p"):
        text = classroom.student.get(classroom.path + path, headers={"Accept-Language": "es-CL"}).text
        assert "Termina en a" in text and "b*a" not in text and "b|a" not in text


def test_a_draft_is_hidden_from_students_until_it_is_opened(classroom):
    classroom.publish(draft=True)
    assert ok(classroom.student.get(f"{classroom.path}/problems"))["items"] == []
    refusal(classroom.submit(RIGHT), 404)
    assert classroom.result(RIGHT, by=classroom.teacher)["verdict"] == "correct"
    ok(classroom.teacher.patch(f"{classroom.path}/problems/p", json={"draft": False}))
    ok(classroom.submit(RIGHT), 202)


def test_a_change_of_dialect_makes_new_versions_of_the_problems_that_follow_it(classroom):
    plus = {"alphabet": ["a", "b"], "answer": "regex", "reference": {"model": "regex", "text": "a+b"}}
    ok(classroom.teacher.put(f"{classroom.path}/dialect", json={"dialect": "hopcroft"}))
    classroom.publish(plus, "follows")
    classroom.publish({**plus, "dialect": "hopcroft"}, "own")
    classroom.publish({**plus, "examples": {"accept": ["b"]}}, "breaks")

    details = refusal(classroom.teacher.put(f"{classroom.path}/dialect", json={"dialect": "sipser"}), 422)
    assert details["causes"][0]["field"] == "breaks: examples.accept"
    assert classroom.result("ba*a|a|b", "follows")["counterexamples"][0]["word"] == "ba"

    classroom.publish(plus, "breaks")
    assert ok(classroom.teacher.put(f"{classroom.path}/dialect", json={"dialect": "sipser"}))["dialect"] == "sipser"
    versions = {p["slug"]: p["version"] for p in ok(classroom.teacher.get(f"{classroom.path}/problems"))["items"]}
    assert versions == {"follows": 2, "own": 1, "breaks": 3}
    assert classroom.result("aa*b", "follows")["verdict"] == "correct"


def test_a_bundled_problem_can_be_paged_to_read_and_published_as_it_is(classroom):
    teacher = classroom.teacher
    first = ok(teacher.get("/bank", params={"limit": 2}))
    rest = ok(teacher.get("/bank", params={"limit": 500, "cursor": first["next_cursor"]}))
    assert first["items"] + rest["items"] == ok(teacher.get("/bank", params={"limit": 500}))["items"]
    source = ok(teacher.get("/bank/contains-aba"))["source"]
    classroom.publish(source)
    assert classroom.result(source["solutions"][0]["text"])["verdict"] == "correct"
