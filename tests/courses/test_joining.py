from concurrent.futures import ThreadPoolExecutor

from tests.accounts.ways_in import browser_of, join_code, listed, new_address, register, sign_in, use_link
from tests.service.classroom import Classroom, ok, refusal


def test_a_code_works_however_it_is_typed_until_it_is_renewed_or_switched_off(classroom):
    def join(code):
        return classroom.site.person().post("/join", json={"code": code})

    path = f"{classroom.path}/join-code"
    assert ok(classroom.teacher.get(path)) == {"code": None}
    old = join_code(classroom)
    assert ok(join(f" {old.lower().replace('-', ' ')} ")).items() >= {"slug": classroom.slug, "role": "student"}.items()
    new = join_code(classroom)
    assert ok(classroom.teacher.get(path)) == {"code": new}
    assert refusal(join(old), 422)["causes"][0]["code"] == "unknown-join-code"
    assert ok(classroom.teacher.post("/join", json={"code": new}))["role"] == "teacher"
    ok(classroom.teacher.delete(path), 204)
    for code in (new, ""):
        refusal(join(code), 422)
        refusal(register(classroom.site, code, new_address()), 422)


def test_registering_never_takes_over_an_account_that_a_roster_made(classroom):
    site, waiting = classroom.site, listed(classroom, role="assistant", name="Ana")
    response = register(site, join_code(classroom), waiting["email"].upper())
    assert refusal(response, 409)["code"] == "address-taken" and "set-cookie" not in response.headers
    refusal(sign_in(site, waiting["email"]), 401)


def test_of_simultaneous_registrations_of_one_address_one_succeeds(classroom):
    code, email = join_code(classroom), new_address()
    with ThreadPoolExecutor(4) as pool:
        statuses = sorted(pool.map(lambda _: register(classroom.site, code, email).status_code, range(4)))
    assert statuses == [201, 409, 409, 409]


def test_whoever_squats_an_address_gets_no_role_unless_the_teacher_vouches(classroom):
    site, other = classroom.site, Classroom(classroom.site)
    eve = browser_of(site, register(site, join_code(classroom), new_address()))
    members = f"{classroom.path}/members"
    for response in (
        classroom.teacher.post(members, json={"email": eve.email, "role": "assistant"}),
        classroom.teacher.patch(f"{members}/{eve.id}", json={"role": "teacher"}),
        other.teacher.post(f"{other.path}/members", json={"email": eve.email, "role": "student"}),
    ):
        details = refusal(response, 409)
        assert details["code"] == "unconfirmed-address" and "“Eve”" in details["detail"]
    assert [(each["slug"], each["role"]) for each in ok(eve.get("/courses"))["items"]] == [(classroom.slug, "student")]

    ok(classroom.teacher.post(members, json={"email": eve.email}), 200)
    assert ok(classroom.teacher.patch(f"{members}/{eve.id}", json={"role": "assistant", "vouch": True}))["role"]
    # One teacher's word does not bind another.
    refusal(other.teacher.post(f"{other.path}/members", json={"email": eve.email}), 409)


def test_a_teacher_who_squats_through_their_roster_gets_no_staff_role_elsewhere(classroom):
    site, other, made = classroom.site, Classroom(classroom.site), listed(classroom)
    link = ok(classroom.teacher.post(f"{classroom.path}/members/{made['id']}/password-link"), 201)
    ok(use_link(site, link["url"]), 201)
    refusal(other.teacher.post(f"{other.path}/members", json={"email": made["email"], "role": "assistant"}), 409)
    refusal(site.person(is_admin=True).patch(f"/users/{made['id']}", json={"is_admin": True}), 409)
    ok(other.teacher.post(f"{other.path}/members", json={"email": made["email"], "role": "student"}), 201)
    ok(classroom.teacher.patch(f"{classroom.path}/members/{made['id']}", json={"role": "assistant"}))


def test_a_teacher_whom_no_admin_chose_cannot_hold_a_students_account_in_another_course(classroom):
    other, made, squatter = Classroom(classroom.site), listed(classroom), classroom.enrol("teacher")
    link = ok(squatter.post(f"{classroom.path}/members/{made['id']}/password-link"), 201)
    ok(use_link(classroom.site, link["url"]), 201)
    ok(squatter.post(f"{classroom.path}/members", json={"email": other.teacher.email, "role": "teacher"}), 201)
    added = other.teacher.post(f"{other.path}/members", json={"email": made["email"]})
    assert refusal(added, 409)["code"] == "unconfirmed-address"
