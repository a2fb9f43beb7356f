import pytest

from tests.accounts.ways_in import PASSWORD, browser_of, join_code, new_address, register, sign_in, use_link
from tests.service.classroom import ok, refusal


def test_the_set_up_link_makes_one_admin_who_cannot_step_down_alone(embedded_site):
    site = embedded_site
    holder = site.person()
    url = site.serve("--workers", "0").wait_to_print(r"http://\S+/set-up/\S+")[0]
    assert site.client().get(url).status_code == 200
    body = {"link": url.rpartition("/")[2], "email": holder.email, "name": "Ada", "password": PASSWORD}
    refusal(site.client().post("/set-up", json=body | {"link": "guess"}), 404)
    refusal(use_link(site, url), 404)

    admin = browser_of(site, site.client().post("/set-up", json=body))
    assert ok(admin.get("/me"))["is_admin"]
    refusal(holder.get(f"{site.url}/api/v1/me"), 401)
    refusal(site.client().post("/set-up", json=body | {"email": new_address()}), 404)
    assert site.client().get(url).status_code == 404
    assert refusal(admin.patch(f"/users/{admin.id}", json={"is_admin": False}), 409)["code"] == "last-admin"


def test_an_admin_makes_a_teacher_who_gets_in_by_a_link(site):
    admin, email = site.person(is_admin=True), new_address()
    made = ok(admin.post("/users", json={"email": email, "name": "Ana 100%", "is_teacher": True}), 201)
    assert refusal(admin.post("/users", json={"email": email.upper()}), 409)["code"] == "address-taken"
    assert [user["id"] for user in ok(admin.get("/users", params={"q": f"ANA 0% {email}"}))["items"]] == [made["id"]]
    teacher = browser_of(site, use_link(site, ok(admin.post(f"/users/{made['id']}/password-link"), 201)["url"]))
    ok(teacher.post("/courses", json={"slug": made["id"], "title": "Mine"}), 201)


@pytest.mark.thorough
def test_the_operator_can_print_a_link_for_any_account(web_site):
    admin = web_site.person(is_admin=True)
    ok(use_link(web_site, web_site.run("grader", "user", "link", admin.email).stdout.split()[-1]), 201)
    ok(sign_in(web_site, admin.email), 201)


def test_a_self_registered_account_becomes_a_teachers_only_when_vouched_for(course):
    site = course.site
    admin, eve = site.person(is_admin=True), browser_of(site, register(site, join_code(course), new_address()))
    for right in ("is_teacher", "is_admin"):
        assert refusal(admin.patch(f"/users/{eve.id}", json={right: True}), 409)["code"] == "unconfirmed-address"
    run = site.run("grader", "user", "add", eve.email, "--admin")
    assert run.returncode == 2 and "--vouch" in run.stderr
    assert ok(eve.get("/me")).items() >= {"is_teacher": False, "is_admin": False}.items()
    changed = ok(admin.patch(f"/users/{eve.id}", json={"is_teacher": True, "vouch": True}))
    assert (changed["is_teacher"], changed["claim"]) == (True, None)


def test_an_admin_frees_an_address_that_someone_else_took(course):
    site, email = course.site, new_address()
    eve = browser_of(site, register(site, join_code(course), email))
    ok(site.person(is_admin=True).patch(f"/users/{eve.id}", json={"email": new_address()}))
    owner = ok(course.teacher.post(f"{course.path}/members", json={"email": email, "role": "assistant"}), 201)
    assert owner["user"]["id"] != eve.id and ok(eve.get(course.path))["role"] == "student"
