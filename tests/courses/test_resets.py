import csv
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import update

from grader.accounts.tables import Link, User
from grader.service.columns import now
from tests.accounts.ways_in import OTHER_PASSWORD, browser_of, listed, sign_in, use_link
from tests.service.classroom import Classroom, ok, refusal


def ask(classroom, user_id):
    return classroom.teacher.post(f"{classroom.path}/members/{user_id}/password-link")


def test_a_link_works_once_and_shuts_out_whoever_held_the_account(classroom):
    site, ana = classroom.site, listed(classroom)
    before = browser_of(site, use_link(site, ok(ask(classroom, ana["id"]), 201)["url"]))
    script = site.client(ok(before.post("/me/tokens"), 201)["token"])

    replaced, url = (ok(ask(classroom, ana["id"]), 201)["url"] for _ in range(2))
    assert refusal(use_link(site, replaced), 404)["code"] == "dead-link"
    assert site.client().get(url).status_code == before.get("/me").status_code == 200
    refusal(use_link(site, url, "short"), 422)
    with ThreadPoolExecutor(4) as pool:
        statuses = sorted(pool.map(lambda _: use_link(site, url, OTHER_PASSWORD).status_code, range(4)))
    assert statuses == [201, 404, 404, 404]
    assert before.get("/me").status_code == script.get("/me").status_code == 401
    refusal(sign_in(site, ana["email"]), 401)
    ok(sign_in(site, ana["email"], OTHER_PASSWORD), 201)


def test_a_link_expires(classroom):
    ana = listed(classroom)
    url = ok(ask(classroom, ana["id"]), 201)["url"]
    with classroom.site.database.writing() as db:
        db.execute(update(Link).where(Link.user_id == ana["id"]).values(expires_at=now()))
    refusal(use_link(classroom.site, url), 404)


def joins_another_teachers_course(classroom, user):
    other = Classroom(classroom.site)
    ok(other.teacher.post(f"{other.path}/members", json={"email": user["email"]}), 201)


def becomes_a_colleague(classroom, user):
    ok(classroom.teacher.patch(f"{classroom.path}/members/{user['id']}", json={"role": "teacher"}))


def gets_a_teaching_account(classroom, user):
    ok(classroom.site.person(is_admin=True).patch(f"/users/{user['id']}", json={"is_teacher": True}))


def becomes_an_admin(classroom, user):
    ok(classroom.site.person(is_admin=True).patch(f"/users/{user['id']}", json={"is_admin": True}))


def outlasts_the_teacher(classroom, user):
    successor = classroom.enrol("teacher")
    ok(successor.patch(f"{classroom.path}/members/{classroom.teacher.id}", json={"role": "assistant"}))


@pytest.mark.parametrize(
    "event",
    [
        joins_another_teachers_course,
        becomes_a_colleague,
        gets_a_teaching_account,
        becomes_an_admin,
        outlasts_the_teacher,
    ],
)
def test_an_account_that_leaves_a_teachers_reach_takes_their_links_with_it(classroom, event):
    site, ana = classroom.site, listed(classroom)
    url = ok(ask(classroom, ana["id"]), 201)["url"]
    event(classroom, ana)
    assert site.client().get(url).status_code == 404
    assert "admin" in refusal(use_link(site, url), 404)["detail"]
    refusal(ask(classroom, ana["id"]), 403)
    ok(use_link(site, ok(site.person(is_admin=True).post(f"/users/{ana['id']}/password-link"), 201)["url"]), 201)


def test_listing_an_account_that_exists_does_not_bring_it_within_reach(classroom):
    other = Classroom(classroom.site)
    theirs = listed(other)
    ok(other.teacher.delete(f"{other.path}/members/{theirs['id']}"), 204)
    ok(classroom.teacher.post(f"{classroom.path}/members", json={"email": theirs["email"]}), 201)
    for user_id in (theirs["id"], classroom.student.id):
        assert refusal(ask(classroom, user_id), 403)["code"] == "not-your-account"


def test_a_teacher_keeps_reach_over_a_student_of_two_of_their_courses(classroom):
    ana, second = listed(classroom), f"{classroom.slug}-2"
    ok(classroom.teacher.post("/courses", json={"slug": second, "title": "Next term"}), 201)
    ok(classroom.teacher.post(f"/courses/{second}/members", json={"email": ana["email"]}), 201)
    link = ok(classroom.teacher.post(f"/courses/{second}/members/{ana['id']}/password-link"), 201)
    ok(use_link(classroom.site, link["url"]), 201)


def test_the_sheet_of_links_has_those_without_a_password_and_no_formula(classroom):
    site, waiting, done, beyond = classroom.site, listed(classroom, name="=1+1"), listed(classroom), listed(classroom)
    ok(use_link(site, ok(ask(classroom, done["id"]), 201)["url"]), 201)
    joins_another_teachers_course(classroom, beyond)
    sheet = classroom.teacher.post(f"{classroom.path}/password-links?format=csv")
    headings, (name, email, url) = csv.reader(sheet.content.decode("utf-8-sig").splitlines())
    assert (headings, name, email) == (["Name", "E-mail address", "Link"], "'=1+1", waiting["email"])
    assert ok(use_link(site, url), 201)["user"]["id"] == waiting["id"]
    assert ok(classroom.teacher.post(f"{classroom.path}/password-links")) == {"items": []}


def test_an_account_with_no_address_is_on_the_pages_but_gets_no_link(course):
    site, admin = course.site, course.site.person(is_admin=True)
    with site.database.writing() as db:
        db.execute(update(User).where(User.id == course.student.id).values(email=None, name="From an LMS"))
    for reader, path in ((course.student, "/account"), (course.teacher, f"{course.path}/people"), (admin, "/admin")):
        assert "From an LMS" in reader.get(site.url + path).text
    assert refusal(admin.post(f"/users/{course.student.id}/password-link"), 409)["code"] == "no-address"
    refusal(course.student.put("/me/password", json={"password": OTHER_PASSWORD}), 409)
