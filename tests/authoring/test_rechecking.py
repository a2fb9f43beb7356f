"""A stored problem that a stricter reader refuses still opens, keeps its grades, and tells its teacher what to mend."""

from sqlalchemy import select

from grader.authoring.problems.rechecking import start_rechecks
from grader.bank.tables import CourseProblem
from grader.grading.loading import parse_problem
from grader.regrades import lifecycle
from grader.regrades.tables import Regrade
from tests.service.classroom import ENDS_IN_A, RIGHT, ok, refusal
from tests.service.programs import eventually

DOUBTFUL = "{ w | w ends with a a }"
REFERENCE = ENDS_IN_A | {"reference": {"model": "set", "text": DOUBTFUL}}
GIVEN = {"kind": "membership", "alphabet": ["a", "b"], "given": {"language": DOUBTFUL, "words": ["a", "b"]}}
SOLUTION = ENDS_IN_A | {"solutions": [{"model": "regex", "text": "(a|b"}]}


def as_if_stored_earlier(database, fields, **which):
    """Gives the problem's current version texts that this engine would not have published."""
    problem = parse_problem(fields)
    with database.writing() as db:
        version = db.scalar(select(CourseProblem).filter_by(**which)).current
        version.definition, version.source, version.checked_by = problem.to_mapping(), problem.source_mapping(), None


def faults(office):
    with office.database.reading() as db:
        return [cause.field for cause in db.scalar(select(CourseProblem)).current.faults]


def regrade(office):
    with office.acting() as (db, membership):
        regrade_id = lifecycle.start(db, office.settings, membership, db.scalar(select(CourseProblem)))[0].id
    work_without_retries(office)
    with office.acting() as (db, membership):
        lifecycle.apply(db, membership, db.get(Regrade, regrade_id))


def work_without_retries(office):
    while job := office.claim():
        job.tries_left = 1
        office.do(job)


def test_its_grades_stand_and_an_answer_to_it_is_free_and_graded_once_it_is_mended(office):
    earlier = office.submit(office.ana, RIGHT)
    office.publish(ENDS_IN_A | {"title": "A second version"})
    as_if_stored_earlier(office.database, REFERENCE)
    start_rechecks(office.database)
    start_rechecks(office.database)
    assert (len(office.work()), faults(office)) == (1, ["reference.text"])

    later = office.submit(office.ben, RIGHT, graded=False)
    work_without_retries(office)
    regrade(office)
    assert (office.history(earlier), office.grade(office.ana).score) == (["correct"], 1)
    assert office.history(later) == ["error"]
    assert [part.attempts for part in office.grade(office.ben).problems.values()] == [0]

    office.publish(ENDS_IN_A)
    regrade(office)
    assert (faults(office), office.grade(office.ben).score) == ([], 1)


def test_a_sound_problem_is_not_marked_and_one_with_an_unreadable_solution_still_grades(office):
    for fields, found in ((ENDS_IN_A, []), (SOLUTION, ["solutions[1]", "solutions[1].text"])):
        as_if_stored_earlier(office.database, fields)
        start_rechecks(office.database)
        office.work()
        assert faults(office) == found
    assert office.history(office.submit(office.ana, RIGHT)) == ["correct"]


def test_it_opens_in_every_page_and_route_and_only_staff_see_the_cause(classroom):
    database, api, site = classroom.site.database, classroom.path, classroom.site.url + classroom.path
    teacher, student = classroom.teacher, classroom.student
    course_id = ok(teacher.get(api))["id"]
    for slug in ("p", "given"):
        classroom.publish(slug=slug)
    classroom.assign(problems=["p", "given"])
    answer = classroom.done(classroom.submit(RIGHT))
    for slug, fields in (("p", REFERENCE), ("given", GIVEN)):
        as_if_stored_earlier(database, fields, slug=slug, course_id=course_id)
    start_rechecks(database)
    for slug in ("p", "given"):
        eventually(lambda slug=slug: ok(teacher.get(f"{api}/problems/{slug}"))["faults"], "the check")
        assert ok(student.get(f"{api}/problems/{slug}"))["faults"] == []
        for path in ("", "/edit", "/answers"):
            assert teacher.get(f"{site}/problems/{slug}{path}").status_code == 200
        for path in ("/versions", "/versions/1", "/standing"):
            ok(teacher.get(f"{api}/problems/{slug}{path}"))
        assert "may be part of the word" in teacher.get(f"{site}/problems/{slug}").text
        page = student.get(f"{site}/problems/{slug}")
        assert page.status_code == 200 and "may be part of the word" not in page.text
    assert "Needs mending" in teacher.get(site).text and "Needs mending" not in student.get(site).text
    assert teacher.get(f"{site}/problems").text.count("may be part of the word") == 2
    for path in ("/gradebook", "/review", "/assignments/hw", f"/problems/p?submission={answer['id']}"):
        assert teacher.get(site + path).status_code == 200
    assert teacher.get(f"{api}/bank/export").status_code == 200
    assert ok(student.post(f"{api}/workbench/run", json={"problem": "p", "answer": RIGHT, "word": "a"}))["outcome"]
    assert "has to be mended" in refusal(student.post(f"{api}/problems/given/form"), 404)["detail"]

    copy = f"{classroom.slug}-copy"
    ok(teacher.post(f"{api}/copies", json={"slug": copy, "title": "Next year"}), 201)
    start_rechecks(database)
    eventually(lambda: ok(teacher.get(f"/courses/{copy}/problems/given"))["faults"], "the check of the copy")
