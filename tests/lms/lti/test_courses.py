"""Rosters, and which course an LMS course leads to."""

from sqlalchemy import update

from grader.lms.lti.tables import Context
from tests.lms.lti.campus import HOMEWORK, on_both_databases
from tests.lms.lti.stand_in import ASSISTANT, INSTRUCTOR, LEARNER, Refused
from tests.service.classroom import RIGHT, Classroom, ok, refusal
from tests.service.programs import eventually


@on_both_databases
def test_moodles_paged_roster_adds_changes_and_removes_people_who_keep_their_work(campus_of):
    campus = campus_of("moodle")
    lms = campus.lms
    lms.offers_roster = True
    lms.members = {f"s{n}": {"roles": [LEARNER], "name": f"S{n}"} for n in range(4)}
    room = campus.classroom()
    submission = room.done(room.submit(RIGHT))
    room.sync()
    assert room.roles() == {"Ada Byron": "teacher", "Sam": "student", **{f"S{n}": "student" for n in range(4)}}
    campus.launch("visitor", [INSTRUCTOR])
    lms.members["s0"]["roles"], lms.members["s1"]["status"] = [INSTRUCTOR], "Inactive"
    del lms.members["sam"], lms.members["visitor"]
    room.sync()
    assert room.roles() == {
        "Ada Byron": "teacher",
        "visitor": "teacher",
        "S0": "teacher",
        "S2": "student",
        "S3": "student",
    }
    refusal(room.student.get(room.path), 404)
    assert ok(room.enrol("sam").get(f"/submissions/{submission['id']}"))["result"]["verdict"] == "correct"


def test_a_roster_that_breaks_off_removes_nobody_and_the_teacher_is_told(campus):
    lms = campus.lms
    lms.offers_roster, lms.members = True, {f"s{n}": {"roles": [LEARNER]} for n in range(3)}
    room = campus.classroom()
    room.sync()
    before, pages = room.roles(), lms.requests.count("/members")

    def fail_after_one_page(path):
        if path == "/members" and lms.requests.count(path) > pages:
            raise Refused(500, "")

    lms.weather = fail_after_one_page
    assert "500" in room.sync()["reason"]["text"]
    assert room.roles() == before and len(before) == 5


def test_a_launch_has_the_roster_read_again_in_a_course_that_went_dormant_while_readings_failed(campus):
    campus.lms.offers_roster = True
    room = campus.classroom()
    context_id = room.sync()["id"]
    with room.site.database.writing() as db:
        db.execute(update(Context).filter_by(id=context_id).values(failures=60, survey_at=None, surveyed_at=None))
    campus.lms.members["kim"] = {"roles": [LEARNER]}
    room.enrol("sam")
    eventually(lambda: "kim" in room.roles(), "the roster")


def test_a_roster_whose_client_id_was_removed_is_not_called_read(campus):
    campus.lms.offers_roster = True
    room = campus.classroom()
    room.sync()
    ok(campus.admin.delete(f"{campus.platform_path}/registrations/{campus.platform['registrations'][0]['id']}"), 204)
    ok(room.teacher.post(f"{room.path}/lti/contexts/{room.context['id']}/sync"), 202)
    assert "removed the client id" in eventually(lambda: room.context["reason"], "the reason")["text"]


def test_open_edxs_forum_assistant_is_a_student_and_gets_a_grade(campus_of):
    room = campus_of("openedx").classroom()
    room.result(RIGHT, by=room.campus.launch("kim", [LEARNER, ASSISTANT]))
    room.arrives(1, "kim")


def test_a_column_on_a_later_page_of_moodles_curly_links_is_found_though_nobody_opened_it(campus_of):
    room = campus_of("moodle").classroom()
    room.result(RIGHT)
    for name, resource_id in {
        "a": None,
        "b": "theirs",
        "c": "automata-grader:gone/",
        "d": "automata-grader:hw/p",
    }.items():
        room.lms.item(name, resource_id=resource_id)
    assert [each["label"] for each in room.sync()["columns"]] == ["Hw", "D"]
    room.arrives(1, link="d")


def test_a_role_set_here_stands_until_the_lms_changes_its_own_even_for_the_last_teacher(campus):
    room = campus.classroom()
    ok(room.teacher.patch(f"{room.path}/members/{room.student.id}", json={"role": "assistant"}))
    assert ok(room.enrol("sam").get(room.path))["role"] == "assistant"
    assert ok(campus.launch("ada", [LEARNER]).get(room.path))["role"] == "student"
    assert ok(campus.launch("ada", [INSTRUCTOR]).get(room.path))["role"] == "teacher"


def link(teacher, **where):
    context = ok(teacher.get(f"/courses/{teacher.course}/lti"))["contexts"][0]
    return teacher.post(f"/courses/{teacher.course}/lti/contexts/{context['id']}/link", json=where)


def code_of(room):
    return ok(room.teacher.post(f"{room.path}/lti/codes"), 201)["code"]


@on_both_databases
def test_a_code_links_an_lms_course_to_an_existing_one_until_its_teacher_disconnects_it(campus):
    existing = Classroom(campus.site)
    existing.publish(), existing.assign()
    ada, sam = campus.launch("ada", [INSTRUCTOR]), campus.launch("sam", link="hw", custom=HOMEWORK)
    assert "nothing called “hw”" in sam.get(campus.site.url + sam.path).text
    code = code_of(existing)
    assert ok(link(ada, code=code)) == {"course": existing.slug}
    refusal(campus.admin.get(f"/courses/{ada.course}"), 404)
    assert (ok(ada.get(existing.path))["role"], ok(sam.get(existing.path))["role"]) == ("teacher", "student")
    assert campus.launch("sam", link="hw", custom=HOMEWORK).path == f"{existing.path}#assignment-hw"
    existing.result(RIGHT, by=sam), existing.result(RIGHT)
    eventually(lambda: campus.lms.item("hw").grades == {"sam": 1}, "Sam's grade alone")
    assert existing.student.email in existing.teacher.get(f"{campus.site.url}{existing.path}/lms").text
    assert refusal(link(campus.launch("eve", [INSTRUCTOR], context="c2"), code=code), 403)["code"] == "lti-expired"
    context = ok(existing.teacher.get(f"{existing.path}/lti"))["contexts"][0]
    ok(existing.teacher.delete(f"{existing.path}/lti/contexts/{context['id']}"), 204)
    refusal(ada.get(existing.path), 404), refusal(sam.get(existing.path), 404)
    assert campus.launch("sam").course != existing.slug


def test_linking_needs_an_instructor_of_the_lms_course_and_a_teacher_of_the_other(campus):
    room, foreign = campus.classroom(), Classroom(campus.site)
    eve = campus.launch("eve", [INSTRUCTOR], context="c2")
    refusal(link(eve, course=foreign.slug), 404)
    campus.launch("eve", [INSTRUCTOR, ASSISTANT])
    refusal(link(eve, course=room.slug), 403)
    refusal(link(eve, code="guess"), 403)
    refusal(link(eve), 422)
    code, colleague = code_of(foreign), foreign.enrol("teacher")
    ok(colleague.delete(f"{foreign.path}/members/{foreign.teacher.id}"), 204)
    refusal(link(eve, code=code), 403)
    campus.admin.course = eve.course
    assert refusal(link(campus.admin, course=foreign.slug), 403)["code"] == "lti-instructors-only"
    assert ok(link(campus.launch("ada", [INSTRUCTOR], context="c3"), course=room.slug)) == {"course": room.slug}


def test_an_lms_course_whose_students_have_work_here_is_not_moved(campus):
    room = campus.classroom()
    room.result(RIGHT)
    assert refusal(link(room.teacher, code=code_of(Classroom(campus.site))), 409)["code"] == "lti-has-work"


def test_a_course_with_another_classs_work_is_linked_only_as_a_section_of_the_same_term(campus):
    room = campus.classroom()
    room.result(RIGHT)
    ada, code = campus.launch("ada", [INSTRUCTOR], context="c2"), code_of(room)
    for where in ({"course": room.slug}, {"code": code}):
        assert refusal(link(ada, **where), 409)["code"] == "lti-other-class"
    assert ok(link(ada, code=code, same_term=True)) == {"course": room.slug}
    assert "share their assignments" in ada.get(f"{campus.site.url}{room.path}/lms").text


@on_both_databases
def test_a_copied_lms_course_gets_a_copy_whose_dates_and_grades_are_its_own(campus_of):
    campus = campus_of("moodle")
    old = campus.classroom(due_at="2020-03-02T12:00:00Z", late_penalty=0.0001)
    ok(old.teacher.patch(old.path, json={"time_zone": "America/Santiago"}))
    old.override(0.5)
    old.arrives(0.5)
    before = ok(old.teacher.get(f"{old.path}/assignments/hw"))
    copied = {"context": "c2", "link": "copied", "custom": HOMEWORK}
    eve, ada = (campus.launch(sub, [INSTRUCTOR], **copied) for sub in ("eve", "ada"))
    path, offer = f"/courses/{ada.course}", f"lms/copy?source={old.slug}"
    assert [offer in each.get(campus.site.url + each.path).text for each in (ada, eve)] == [True, False]
    refusal(eve.post(f"{path}/lti/copies", json={"course": old.slug}), 404)
    assert eve.get(f"{campus.site.url}{path}/{offer}").status_code == 404

    ok(eve.post(f"{path}/lti/copies", json={"code": code_of(old), "shift_days": 3640}), 204)
    assert refusal(ada.post(f"{path}/lti/copies", json={"course": old.slug}), 409)["code"] == "copy-clashes"
    made = ok(ada.get(f"{path}/assignments/hw"))
    assert (made["draft"], made["due_at"]) == (True, "2030-02-18T12:00:00Z")
    assert ok(ada.get(path))["time_zone"] == "America/Santiago"
    ok(ada.put(f"{path}/assignments/hw", json={"title": "Again", "problems": [{"slug": "p"}]}))
    kim = campus.launch("kim", **copied)
    ok(kim.post(f"{path}/problems/p/submissions", json={"answer": RIGHT}), 202)
    eventually(lambda: campus.lms.item("copied").grades == {"kim": 1}, "Kim's grade")
    assert (campus.lms.item("hw").grades, ok(old.teacher.get(f"{old.path}/assignments/hw"))) == ({"sam": 0.5}, before)
