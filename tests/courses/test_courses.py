from concurrent.futures import ThreadPoolExecutor

from grader.accounts.tables import User
from tests.service.classroom import ok, refusal


def test_only_an_account_that_an_operator_named_makes_courses(classroom):
    promoted = classroom.enrol("teacher")
    refusal(promoted.post("/courses", json={"slug": f"{classroom.slug}-2", "title": "Mine"}), 403)
    refusal(promoted.get("/bank"), 403)


def test_of_simultaneous_courses_with_one_slug_one_is_made(classroom):
    body = {"slug": f"{classroom.slug}-2", "title": "Again"}
    with ThreadPoolExecutor(6) as pool:
        statuses = sorted(pool.map(lambda _: classroom.teacher.post("/courses", json=body).status_code, range(6)))
    assert statuses == [201, 409, 409, 409, 409, 409]


def test_a_course_is_seen_by_its_members_and_admins_alone(classroom):
    stranger, admin = classroom.site.person(is_teacher=True), classroom.site.person(is_admin=True)
    assert [(c["slug"], c["role"]) for c in ok(classroom.student.get("/courses"))["items"]] == [
        (classroom.slug, "student")
    ]
    assert ok(stranger.get("/courses"))["items"] == []
    refusal(stranger.get(classroom.path), 404)
    assert ok(admin.get(classroom.path))["role"] == "teacher"


def test_an_account_remembers_the_course_whose_roster_made_it(classroom):
    body = {"email": f"{classroom.slug}@example.org", "role": "student", "name": "From the roster"}
    made = ok(classroom.teacher.post(f"{classroom.path}/members", json=body), 201)["user"]
    with classroom.site.database.reading() as db:
        assert db.get(User, made["id"]).created_by_course_id == ok(classroom.teacher.get(classroom.path))["id"]
        assert db.get(User, classroom.student.id).created_by_course_id is None


def test_adding_a_member_again_changes_the_role_but_never_the_name(classroom):
    body = {"email": classroom.student.email.upper(), "role": "assistant", "name": "Renamed"}
    member = ok(classroom.teacher.post(f"{classroom.path}/members", json=body), 200)
    assert (member["user"]["id"], member["user"]["name"], member["role"]) == (classroom.student.id, None, "assistant")


def test_a_course_keeps_its_last_teacher(classroom):
    own = f"{classroom.path}/members/{classroom.teacher.id}"
    assert refusal(classroom.teacher.delete(own), 409)["code"] == "last-teacher"
    refusal(classroom.teacher.patch(own, json={"role": "student"}), 409)
    classroom.enrol("teacher")
    ok(classroom.teacher.delete(own), 204)
    refusal(classroom.teacher.get(classroom.path), 404)


def test_pages_give_each_member_once_and_in_order(classroom):
    expected = [classroom.teacher.id, classroom.student.id, *(classroom.enrol("student").id for _ in range(4))]
    seen, params = [], {"limit": 2}
    for _ in range(3):
        page = ok(classroom.teacher.get(f"{classroom.path}/members", params=params))
        seen += [member["user"]["id"] for member in page["items"]]
        params["cursor"] = page["next_cursor"]
    assert (seen, page["next_cursor"]) == (expected, None)


def test_the_time_zone_must_exist(classroom):
    assert ok(classroom.teacher.patch(classroom.path, json={"time_zone": "America/Santiago"}))["title"]
    details = refusal(classroom.teacher.patch(classroom.path, json={"time_zone": "../etc"}), 422)
    assert [cause["field"] for cause in details["causes"]] == ["time_zone"]
    assert ok(classroom.student.get(classroom.path))["time_zone"] == "America/Santiago"
