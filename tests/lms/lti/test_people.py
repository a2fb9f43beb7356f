"""Roles on which Moodle's launches and its roster disagree, and students whose enrolment ends."""

from datetime import timedelta

import pytest
from sqlalchemy import update

from grader.lms.lti.tables import Context
from grader.service.columns import now
from tests.lms.lti.campus import HOMEWORK, on_both_databases
from tests.lms.lti.stand_in import ASSISTANT, INSTRUCTOR, LEARNER, Refused
from tests.service.classroom import RIGHT, in_days, ok, refusal
from tests.service.programs import eventually


@pytest.fixture
def moodle(campus_of):
    """A course with a roster, in which Sam's answers are a day late."""
    campus = campus_of("moodle", teaching_accounts=True)
    campus.lms.offers_roster = True
    room = campus.classroom(due_at=in_days(-0.5), late_penalty=0.5)
    room.sync()
    return room


def test_moodles_non_editing_teacher_is_an_assistant_and_stays_what_a_teacher_makes_him(moodle):
    def launch():
        return moodle.campus.launch("tom", [ASSISTANT], name="Tom")

    tom = launch()
    eventually(lambda: moodle.roles()["Tom"] == "assistant", "the reading that his first launch asks for")
    refusal(tom.get("/bank"), 403)
    for role in ("assistant", "teacher"):
        ok(moodle.teacher.patch(f"{moodle.path}/members/{tom.id}", json={"role": role}))
        for step in (launch, moodle.sync):
            step()
            assert moodle.roles()["Tom"] == role
    moodle.lms.members["tom"]["roles"] = [LEARNER]
    assert ok(moodle.campus.launch("tom").get(moodle.path))["role"] == "student"


def test_a_teacher_who_switches_role_in_moodle_stays_one_until_the_roster_says_otherwise(moodle):
    ada = moodle.campus.launch("ada", [LEARNER], link="hw", custom=HOMEWORK)
    assert ok(ada.get(moodle.path))["role"] == "teacher"
    ok(moodle.campus.launch("ada", [INSTRUCTOR]).get("/bank"))
    moodle.result(RIGHT, by=ada, assignment="hw"), moodle.result(RIGHT)
    moodle.arrives(0.5)
    assert ([each["name"] for each in moodle.scores()], moodle.lms.refusals) == (["Sam"], [])
    moodle.lms.members["ada"]["roles"] = [LEARNER]
    moodle.campus.launch("ada", [LEARNER])
    eventually(lambda: ok(ada.get(moodle.path))["role"] == "student", "the reading that her launch asks for")


def test_a_roster_that_has_failed_for_days_keeps_nobody_a_teacher(moodle):
    def down(path):
        raise Refused(503, "")

    moodle.lms.weather, context_id = down, moodle.context["id"]
    with moodle.site.database.writing() as db:
        db.execute(update(Context).filter_by(id=context_id).values(failures=9, surveyed_at=now() - timedelta(days=3)))
    assert ok(moodle.campus.launch("ada", [LEARNER]).get(moodle.path))["role"] == "student"


def test_names_in_moodles_roster_are_read_as_html(moodle):
    moodle.lms.members["kim"] = {"roles": [LEARNER], "name": "D'Arcy & Co <3"}
    moodle.sync()
    assert "D'Arcy & Co <3" in moodle.roles()


def gradebook(room):
    lines = ok(room.teacher.get(f"{room.path}/gradebook"))["items"]
    return {line["user"]["name"]: (line["points"], line.get("left")) for line in lines}


@on_both_databases
def test_a_student_whose_enrolment_ends_stays_in_the_gradebook_and_an_appeal_reaches_moodle(moodle):
    teacher, sam, members = moodle.teacher, moodle.student, moodle.lms.members
    moodle.enrol("idle"), moodle.enrol("kim"), moodle.sync()
    moodle.result(RIGHT)
    moodle.arrives(0.5)
    members["sam"]["status"] = members["idle"]["status"] = "Inactive"
    moodle.sync(), moodle.sync()
    assert gradebook(moodle) == {"Kim": (0, False), "Sam": (0.5, True)}
    assert teacher.get(f"{moodle.path}/gradebook.csv").text.splitlines()[1:] == ["Kim,,,0,,,", "Sam,,0.5,0.5,,,yes"]
    for page in ("gradebook", "gradebook/hw", f"gradebook/hw/{sam.id}", "people"):
        assert teacher.get(f"{moodle.site.url}{moodle.path}/{page}").text.count("Left the course") == 1
    refusal(sam.get(moodle.path), 404)

    ok(teacher.put(f"{moodle.path}/assignments/hw/extensions/{sam.id}", json={"due_at": in_days(1)}))
    moodle.arrives(1)
    moodle.override(0.75)
    moodle.arrives(0.75)

    members["sam"]["status"] = "Active"
    moodle.sync()
    assert gradebook(moodle)["Sam"] == (0.75, False)
    members["sam"]["status"] = "Inactive"
    moodle.sync()
    ok(teacher.delete(f"{moodle.path}/members/{sam.id}"), 204)
    moodle.sync()
    assert gradebook(moodle).keys() == {"Kim"}
    eventually(lambda: not moodle.scores(), "Sam's grade to be forgotten")


def test_disconnecting_keeps_the_students_grades_but_not_the_trial_answers_of_staff(campus):
    room = campus.classroom()
    room.result(RIGHT), room.result(RIGHT, by=campus.launch("tom", [ASSISTANT]), assignment="hw")
    ok(room.teacher.delete(f"{room.path}/lti/contexts/{room.context['id']}"), 204)
    assert gradebook(room) == {"Sam": (1, True)}
