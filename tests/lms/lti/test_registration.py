"""Dynamic Registration, our keys, and Deep Linking."""

import re
from datetime import timedelta
from types import SimpleNamespace

import pytest
from joserfc import jws

from grader.lms.lti import keys, platforms
from grader.service.columns import now
from grader.service.settings import Settings
from tests.lms.lti.campus import everything_stored, fields, refusal_code
from tests.lms.lti.stand_in import AGS, ASSISTANT, DL, INSTRUCTOR, LTI, TOOL, Lms
from tests.operation.stores import client_of
from tests.service.classroom import ok, refusal


def invitation(campus, **details):
    url = ok(campus.admin.post("/lti/invitations", json={"name": "Invited", **details}), 201)["url"]
    told = {"openid_configuration": f"{campus.lms.url}/configuration", "registration_token": "welcome"}
    return {"invitation": url.partition("?invitation=")[2], **told}


def register(campus, form):
    return campus.site.client().post(f"{campus.site.url}/lti/register", data=form)


def test_moodle_registers_by_an_invitation_that_works_once_and_can_then_launch(campus_of):
    campus = campus_of("moodle", registered=False)
    form, tool = invitation(campus, teaching_accounts=True), campus.site.url
    assert fields(campus.site.client().get(f"{tool}/lti/register", params=form)) == form
    assert campus.lms.requests == []
    assert register(campus, form).status_code == 200
    (told,) = campus.lms.registered
    assert (told["initiate_login_uri"], told["redirect_uris"]) == (f"{tool}/lti/login", [f"{tool}/lti/launch"])
    assert (told["jwks_uri"], f"http://{told[TOOL]['domain']}") == (f"{tool}/lti/jwks", tool)
    ok(campus.launch("ada", [INSTRUCTOR]).get("/bank"))
    assert refusal_code(register(campus, form)) == "lti-expired"


def test_moodles_update_of_a_registered_tool_keeps_the_platform_but_cannot_replace_its_addresses(campus_of):
    campus = campus_of("moodle")
    sam = campus.launch("sam")
    assert register(campus, invitation(campus, teaching_accounts=True)).status_code == 200
    assert f"{AGS}scope/result.readonly" in campus.lms.registered[0]["scope"].split()
    assert (ok(campus.admin.get("/lti/platforms"))["items"], campus.launch("sam").id) == ([campus.platform], sam.id)
    path = f"{campus.platform_path}/registrations/{campus.platform['registrations'][0]['id']}"
    ok(campus.admin.put(path, json={**campus.lms.registration, "jwks_url": f"{campus.lms.url}/other-keys"}))
    assert refusal_code(register(campus, invitation(campus)), 409) == "lti-registered"


@pytest.mark.parametrize(
    ("named", "stated", "framing"),
    [
        ("https://school.test", None, ["https://school.test"]),
        (None, "own.test", ["https://own.test"]),
        (None, None, []),
    ],
)
def test_hosted_canvas_registers_from_its_issuers_host_and_the_school_may_frame_the_tool(
    sqlite_site, monkeypatch, request, named, stated, framing
):
    """In this process, where the stand-in's address can be made the one that all hosted schools share."""
    lms, database = Lms("http://testserver", "canvas"), sqlite_site.database
    request.addfinalizer(lms.close)
    lms.issuer, lms.account_domain = lms.url, stated
    monkeypatch.setattr(platforms, "CANVAS_ISSUERS", {lms.url})
    database.settings = Settings(allow_private_urls=True)
    admin = client_of(database, sqlite_site.person(is_admin=True).id)
    form = invitation(SimpleNamespace(admin=admin, lms=lms), lms_url=named)
    registered = admin.post("http://testserver/lti/register", data=form)
    assert registered.status_code == 200
    assert [each["frame_origins"] for each in ok(admin.get("/lti/platforms"))["items"]] == [[*framing, lms.url]]
    for page in (registered, admin.get("http://testserver/admin/lms")):
        assert ("cannot show the tool in a frame" in page.text) == (not framing)


def test_canvas_may_state_the_shared_issuer_only_from_an_address_that_was_named(campus_of):
    campus = campus_of("canvas", registered=False)
    assert refusal_code(register(campus, invitation(campus))) == "lti-foreign-issuer"
    assert "named no deployment" in register(campus, invitation(campus, lms_url=campus.lms.url)).text
    assert "assignment_selection" in campus.lms.registered[0][TOOL]["messages"][0]["placements"]
    assert "d1" in campus.attempt(campus.lms.claims("sam"))[1].text.partition("lti-wrong-deployment")[2]
    (platform,) = ok(campus.admin.get("/lti/platforms"))["items"]
    assert (platform["product"], platform["frame_origins"]) == ("canvas", [campus.lms.url])
    path = f"/lti/platforms/{platform['id']}/registrations/{platform['registrations'][0]['id']}"
    ok(campus.admin.put(path, json=campus.lms.registration))
    assert campus.launch("sam").id


def test_a_registration_that_is_uninvited_or_fails_changes_nothing(campus_of):
    campus, liar = campus_of("moodle", registered=False), campus_of("moodle", "https://uni.test", registered=False)
    form, bound = invitation(campus), invitation(campus, lms_url=liar.lms.url)
    named = invitation(liar, lms_url=liar.lms.url)
    before = everything_stored(campus.site)
    assert refusal_code(register(campus, form | {"invitation": ""})) == "lti-expired"
    assert refusal_code(register(campus, bound)) == "lti-other-lms"
    assert campus.lms.requests == []
    assert refusal_code(register(campus, form | {"openid_configuration": "file:///x"}), 422) == "invalid-request"
    assert refusal_code(register(campus, form | {"registration_token": "stale"}), 422) == "lti-not-registered"
    assert refusal_code(register(campus, form | {"registration_token": "ñ\n"}), 422) == "lti-not-registered"
    assert refusal_code(register(liar, named)) == "lti-foreign-issuer"
    assert everything_stored(campus.site) == before
    ok(campus.admin.delete("/lti/invitations"), 204)
    assert refusal_code(register(campus, form)) == "lti-expired"


def test_a_second_client_id_of_a_platform_has_its_people_and_courses(campus):
    sam, first = campus.launch("sam"), campus.lms.registration
    refusal(campus.admin.post(f"{campus.platform_path}/registrations", json=first), 409)
    campus.lms.client_id = "second"
    added = ok(campus.admin.post(f"{campus.platform_path}/registrations", json=campus.lms.registration), 201)
    again = campus.launch("sam")
    assert (again.id, again.course) == (sam.id, sam.course)
    vague = sam.get(f"{campus.site.url}/lti/login", params={"iss": campus.lms.issuer, "login_hint": "h"})
    assert refusal_code(vague) == "lti-which-client"
    ok(campus.admin.delete(f"{campus.platform_path}/registrations/{added['id']}"), 204)
    assert refusal_code(sam.get(campus.lms.login_url({}))) == "lti-unregistered"


def test_a_new_key_is_published_a_day_before_it_signs_and_the_old_one_for_a_day_after(sqlite_site, monkeypatch):
    def after(hours):
        monkeypatch.setattr(keys, "now", lambda: now() + timedelta(hours=hours))
        signer = jws.extract_compact(keys.sign(keys.signing(db), {}).encode()).headers()["kid"]
        return signer, [key.public_jwk["kid"] for key in keys.published(db)]

    with sqlite_site.database.writing() as db:
        keys.ensure(db), keys.rotate(db, at_once=False)
        old, new = (key.id for key in keys.rotate(db, at_once=False))
        assert [after(23), after(25), after(49)] == [(old, [old, new]), (new, [old, new]), (new, [new])]


def test_a_leaked_key_is_withdrawn_at_once_and_grades_go_on(campus):
    room, url = campus.classroom(), f"{campus.site.url}/lti/jwks"
    (leaked,) = ok(room.student.get(url))["keys"]
    assert leaked.keys() == {"kty", "n", "e", "kid", "alg", "use"}
    ok(campus.admin.post("/lti/keys", json={"at_once": True}), 201)
    (fresh,) = ok(room.student.get(url))["keys"]
    assert fresh["n"] != leaked["n"]
    room.override(0.5)
    room.arrives(0.5)


def picker(campus, roles=(INSTRUCTOR,), **settings):
    claims = campus.lms.claims("ada", roles, link=None)
    claims[f"{DL}deep_linking_settings"] |= settings
    return campus.attempt(claims)[1]


def choose(campus, page, *chosen, step="add", origin=None):
    form = {"ticket": fields(page)["ticket"], "chosen": [f"automata-grader:{each}" for each in chosen], "step": step}
    url = campus.site.url
    return campus.site.client().post(f"{url}/lti/choose", data=form, headers={"Origin": origin or url})


def test_an_instructor_chooses_an_assignment_and_problems_with_no_cookie(campus):
    room = campus.classroom(title="Tarea <1>")
    room.publish(slug="extra"), room.publish(slug="secret", draft=True)
    page = picker(campus)
    assert re.findall('name="chosen" value="automata-grader:(.*?)"', page.text) == ["hw/", "hw/p", "/extra"]
    message = campus.lms.verified(fields(choose(campus, page, "hw/", "/extra"))["JWT"])
    stated = {"iss": campus.lms.client_id, "aud": campus.lms.issuer, f"{LTI}deployment_id": "d1", f"{DL}data": "x y"}
    assert message.items() >= {**stated, f"{LTI}message_type": "LtiDeepLinkingResponse"}.items()
    whole, practice = message[f"{DL}content_items"]
    assert (whole["title"], whole["custom"], whole["lineItem"]["scoreMaximum"]) == (
        "Tarea <1>",
        {"assignment": "hw"},
        1,
    )
    assert campus.launch("sam", **{f"{LTI}target_link_uri": practice["url"]}).path == f"{room.path}/problems/extra"
    assert campus.lms.verified(fields(choose(campus, page, "hw/", step="cancel"))["JWT"])[f"{DL}content_items"] == []


def test_a_chosen_link_carries_the_opening_and_due_times_and_no_end(campus):
    opens, due, closes = (f"2090-01-0{day}T09:00:00+00:00" for day in (1, 2, 3))
    room = campus.classroom(opens_at=opens, due_at=due, closes_at=closes, late_penalty=0.1)
    room.publish(slug="extra")
    message = campus.lms.verified(fields(choose(campus, picker(campus), "hw/", "hw/p", "/extra"))["JWT"])
    dates = [(item.get("available"), item.get("submission")) for item in message[f"{DL}content_items"]]
    assert dates == [({"startDateTime": opens}, {"endDateTime": due})] * 2 + [(None, None)]


@pytest.mark.parametrize(("product", "several"), [("canvas", False), ("openedx", True)])
def test_a_choice_is_refused_if_it_is_more_than_the_lms_can_grade_or_not_the_instructors(campus_of, product, several):
    campus = campus_of(product)
    campus.classroom()
    page = picker(campus, accept_multiple=several)
    assert refusal_code(choose(campus, page, "hw/", "hw/p"), 422) == "lti-bad-choice"
    assert refusal_code(choose(campus, page, "/absent"), 422) == "lti-bad-choice"
    assert refusal_code(choose(campus, page, "hw/", origin=campus.lms.site)) == "csrf"
    assert refusal_code(picker(campus, [INSTRUCTOR, ASSISTANT])) == "lti-instructors-only"
    assert refusal_code(picker(campus, accept_types=["file"])) == "lti-no-links-here"
    assert refusal_code(picker(campus, deep_link_return_url="javascript:alert(1)")) == "lti-bad-claim"
    campus.launch("ada")
    assert refusal_code(choose(campus, page, "hw/")) == "teachers-only"
