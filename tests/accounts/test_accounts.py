from sqlalchemy import select

from grader.accounts.tables import ApiToken
from tests.service.classroom import ok, refusal


def test_a_request_without_a_known_token_is_challenged(site):
    for token in (None, "grader_unknown"):
        response = site.client(token).get("/me")
        assert refusal(response, 401)["code"] == "unauthenticated"
        assert response.headers["www-authenticate"] == "Bearer"


def test_a_token_is_shown_once_stored_hashed_and_dead_when_revoked(site):
    person = site.person()
    made = ok(person.post("/me/tokens", json={"label": "laptop"}), 201)
    laptop = site.client(made["token"])
    assert ok(laptop.get("/me"))["email"] == person.email
    assert made["token"] not in person.get("/me/tokens").text
    with site.database.reading() as db:
        assert made["token"] not in str(db.execute(select(*ApiToken.__table__.columns)).all())

    refusal(site.person().delete(f"/me/tokens/{made['id']}"), 404)
    ok(person.delete(f"/me/tokens/{made['id']}"), 204)
    refusal(laptop.get("/me"), 401)


def test_people_can_change_their_name_but_not_their_rights(site):
    person = site.person()
    assert ok(person.patch("/me", json={"name": " Ñandú <b> "}))["name"] == "Ñandú <b>"
    refusal(person.patch("/me", json={"name": "x", "is_admin": True}), 422)
    assert ok(person.get("/me"))["name"] == "Ñandú <b>"


def test_user_add_on_an_address_from_a_roster_gives_a_way_into_that_course(classroom):
    site, email = classroom.site, f"New.{classroom.slug}@Example.org"
    ok(classroom.teacher.post(f"{classroom.path}/members", json={"email": email, "role": "student"}), 201)
    added = site.run("grader", "user", "add", email, "--teacher")
    newcomer = site.client(added.stdout.splitlines()[-1])
    assert ok(newcomer.get(classroom.path))["role"] == "student"
    assert ok(newcomer.get("/me")).items() >= {"email": email.lower(), "is_teacher": True, "is_admin": False}.items()
