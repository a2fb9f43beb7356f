from concurrent.futures import ThreadPoolExecutor

import pytest
from joserfc import jwt
from joserfc.jwk import OctKey, RSAKey

from grader.lms.lti.roles import role_of
from tests.lms.lti.campus import Campus, everything_stored, fields, on_both_databases, refusal_code, signed_in
from tests.lms.lti.stand_in import ASSISTANT, INSTRUCTOR, LEARNER, LTI, MEMBERSHIP, Refused, rsa_key, unsigned
from tests.service.classroom import ok, refusal


@on_both_databases
def test_a_first_launch_makes_the_account_the_course_and_the_role_and_the_next_finds_them(campus):
    sam = campus.launch("sam", given_name="Sam", family_name="O'Neil <b>", email="sam@example.org", locale="es-CL")
    ada = campus.launch("ada", [INSTRUCTOR])
    assert ada.course == sam.course and sam.course.startswith("tc-101-")
    assert ok(sam.get("/me")).items() >= {"name": "Sam O'Neil <b>", "email": None}.items()
    assert ok(sam.get(sam.path)).items() >= {"title": "Teoría de la computación", "role": "student"}.items()
    assert ok(ada.get(ada.path))["role"] == "teacher"
    assert sam.get(campus.site.url + sam.path).headers["content-language"] == "es"
    assert campus.launch("sam").id == sam.id
    assert campus.launch("sam", context="c2").course != sam.course


@on_both_databases
def test_first_launches_at_once_make_one_course_and_one_account_each(campus):
    with ThreadPoolExecutor(8) as pool:
        people = list(pool.map(campus.launch, ["a", "b"] * 4))
    assert (len({each.course for each in people}), len({each.id for each in people})) == (1, 2)


def test_a_page_of_an_earlier_launch_still_works_after_a_later_one_has_replaced_the_cookie(campus):
    earlier, later, other = campus.launch("sam"), campus.launch("sam"), campus.launch("kim")
    ok(later.patch("/me", json={"name": "S"}, headers={"X-CSRF-Token": earlier.headers["X-CSRF-Token"]}))
    refusal(later.patch("/me", json={"name": "K"}, headers={"X-CSRF-Token": other.headers["X-CSRF-Token"]}), 403)


FAULTY_CLAIMS = [
    ({"aud": "another-tool"}, "lti-wrong-audience"),
    ({"aud": ["OURS", "another-tool"], "azp": "OURS"}, "lti-wrong-audience"),
    ({"azp": "another-tool"}, "lti-wrong-audience"),
    ({"iss": "https://other.test"}, "lti-wrong-issuer"),
    ({f"{LTI}deployment_id": "d2"}, "lti-wrong-deployment"),
    ({"exp": 1_000_000_000}, "lti-expired"),
    ({"iat": 1_000_000_000}, "lti-expired"),
    ({"iat": 9_000_000_000, "exp": 9_000_000_060}, "lti-not-yet-valid"),
    ({"exp": None}, "lti-bad-claim"),
    ({"nonce": "another"}, "lti-wrong-nonce"),
    ({"sub": None}, "lti-anonymous"),
    ({"sub": "sam\0"}, "lti-bad-claim"),
    ({f"{LTI}context": None}, "lti-no-course"),
    ({f"{LTI}version": "1.1"}, "lti-bad-claim"),
    ({f"{LTI}message_type": "LtiStartProctoring"}, "lti-bad-claim"),
    ({f"{LTI}message_type": "LtiDeepLinkingRequest"}, "lti-bad-claim"),
    ({f"{LTI}resource_link": None}, "lti-bad-claim"),
    ({f"{LTI}roles": INSTRUCTOR}, "lti-bad-claim"),
    ({f"{LTI}roles": []}, "lti-no-role"),
    ({f"{LTI}target_link_uri": "https://elsewhere.test/lti/launch"}, "lti-wrong-target"),
]


def test_a_token_with_a_wrong_claim_is_refused_by_name_and_changes_nothing(campus):
    before, ours = everything_stored(campus.site), campus.lms.client_id
    for fault, code in FAULTY_CLAIMS:
        if fault.get("azp") == "OURS":
            fault = {"aud": [ours, "another-tool"], "azp": ours}
        assert refusal_code(campus.attempt(campus.lms.claims("sam") | fault)[1]) == code, fault
    assert everything_stored(campus.site) == before
    assert campus.launch("sam", aud=[ours], azp=ours).id


def test_a_token_that_the_platform_did_not_sign_is_refused_and_changes_nothing(campus):
    lms, before = campus.lms, everything_stored(campus.site)
    browser, asked = campus.login()
    claims = lms.stamped(lms.claims("sam"), asked["nonce"])
    head, _, signature = lms.sign(claims).split(".")
    public_as_secret = OctKey.import_key(lms.key.as_dict(private=False)["n"])
    tokens = [
        (unsigned({"alg": "none"}, claims), "lti-wrong-algorithm"),
        (jwt.encode({"alg": "HS256", "kid": "first"}, claims, public_as_secret), "lti-wrong-algorithm"),
        (unsigned({"alg": "RS256", "kid": "first"}, claims), "lti-wrong-key"),
        (lms.sign(claims, rsa_key("unknown")), "lti-wrong-key"),
        (lms.sign(claims, RSAKey.import_key(rsa_key("unknown").as_pem(True), {"kid": "first"})), "lti-wrong-key"),
        (f"{head}.{unsigned({}, claims | {'sub': 'ada'}).split('.')[1]}.{signature}", "lti-wrong-key"),
        *((text, "lti-bad-token") for text in ("", "a.b.c", "ñ..", unsigned([], {}))),
    ]
    for token, code in tokens:
        assert refusal_code(campus.post(browser, asked, token)) == code, token
    assert everything_stored(campus.site) == before
    assert campus.post(browser, asked, lms.sign(claims)).status_code == 303


@on_both_databases
def test_a_launch_works_once_and_only_in_the_browser_that_began_it(campus):
    browser, asked = campus.login()
    token, cookies = (
        campus.lms.sign(campus.lms.stamped(campus.lms.claims("sam"), asked["nonce"])),
        dict(browser.cookies),
    )

    def replay(_=None):
        twin = campus.site.client()
        twin.cookies.update(cookies)
        return campus.post(twin, asked, token)

    other, its_own = campus.login()
    assert refusal_code(campus.post(other, asked, token)) == "lti-wrong-state"
    assert refusal_code(campus.post(other, its_own, token)) == "lti-wrong-nonce"
    with ThreadPoolExecutor(4) as pool:
        assert sorted(each.status_code for each in pool.map(replay, range(4))) == [303, 403, 403, 403]
    before = everything_stored(campus.site)
    assert refusal_code(replay()) == "lti-replayed"
    assert everything_stored(campus.site) == before


def test_a_secret_from_platform_storage_counts_only_from_our_own_page(campus):
    browser, asked = campus.login()
    token = campus.lms.sign(campus.lms.stamped(campus.lms.claims("sam"), asked["nonce"]))
    (secret,), bare = browser.cookies.values(), campus.site.client()
    assert fields(campus.post(bare, asked, token, lti_storage_target="_parent"))["id_token"] == token
    bare.headers["Origin"] = campus.lms.site
    assert refusal_code(campus.post(bare, asked, token, stored=secret)) == "csrf"
    bare.headers.update({"Origin": campus.site.url, "Sec-Fetch-Dest": "iframe"})
    assert refusal_code(campus.post(bare, asked, token, stored="guess")) == "lti-wrong-nonce"
    form, url = fields(campus.post(bare, asked, token, stored=secret)), f"{campus.site.url}/lti/window"
    assert refusal_code(bare.post(url, data=form, headers={"Origin": campus.lms.site})) == "csrf"
    assert signed_in(bare, bare.post(url, data=form)).id
    assert refusal_code(bare.post(url, data=form)) == "lti-expired"


def test_a_login_names_what_is_not_registered_and_a_refusal_of_the_lms_is_shown_as_text(campus):
    browser, login = campus.site.client(), f"{campus.site.url}/lti/login"
    known = {"iss": campus.lms.issuer, "login_hint": "h"}
    assert browser.post(login, data=known).status_code == 302
    assert refusal_code(browser.get(login), 400) == "lti-open-from-lms"
    for wrong in ({"iss": f"{campus.lms.issuer}/"}, {"client_id": "other"}):
        assert refusal_code(browser.post(login, data=known | wrong)) == "lti-unregistered"
    refused = campus.post(browser, {"state": ""}, "", error="login_required", error_description="<b>")
    assert refusal_code(refused) == "lti-lms-refused" and "login_required &lt;b&gt;" in refused.text


@on_both_databases
def test_nobody_becomes_a_user_of_another_platform_or_the_local_user_with_their_address(campus_of):
    first, second = campus_of("canvas"), campus_of("canvas")
    second.lms.key = rsa_key("second")
    local = first.site.person(is_admin=True)
    one, two = (each.launch("sam", email=local.email) for each in (first, second))
    assert len({one.id, two.id, local.id}) == 3 and one.course != two.course
    assert not ok(one.get("/me"))["is_admin"]
    refusal(two.get(one.path), 404)
    theirs = first.lms.claims("sam")
    assert refusal_code(second.attempt(theirs)[1]) == "lti-wrong-audience"
    browser, asked = first.login()
    assert (
        refusal_code(first.post(browser, asked, second.lms.sign(first.lms.stamped(theirs, asked["nonce"]))))
        == "lti-wrong-key"
    )


def test_hosted_canvas_schools_that_share_a_registration_keep_their_courses_apart(campus_of):
    campus = campus_of("canvas", any_deployment=True)
    ada = campus.launch("ada", [INSTRUCTOR])
    campus.lms.deployment = "another school"
    refusal(campus.launch("eve", [INSTRUCTOR]).get(ada.path), 404)


def test_moodles_token_of_a_minute_is_taken_to_its_end_and_no_longer(campus_of):
    campus = campus_of("moodle")
    assert campus.attempt(campus.lms.claims("sam"), age=59)[1].status_code == 303
    assert refusal_code(campus.attempt(campus.lms.claims("sam"), age=100)[1]) == "lti-expired"


def test_a_platforms_new_key_is_fetched_once_and_a_key_set_that_is_down_is_named(campus):
    campus.launch("sam")
    campus.lms.key = rsa_key("second")
    campus.launch("sam"), campus.launch("sam")
    assert campus.lms.requests.count("/jwks") == 2

    def down(path):
        raise Refused(503, "")

    campus.lms.weather = down
    campus.launch("sam")
    campus.lms.key = rsa_key("unknown")
    assert refusal_code(campus.attempt(campus.lms.claims("sam"))[1], 503) == "lti-no-keys"


def test_without_the_operators_leave_a_platform_on_loopback_is_never_called(web_site):
    campus = Campus(web_site, registered=False)
    plain = {"name": "N", "issuer": campus.lms.issuer, **campus.lms.registration}
    assert refusal(campus.admin.post("/lti/platforms", json=plain), 422)["causes"][0]["field"] == "authorization_url"
    secure = {
        name: value.replace("http:", "https:") if name.endswith("url") else value for name, value in plain.items()
    }
    ok(campus.admin.post("/lti/platforms", json=secure), 201)
    refused = campus.attempt(campus.lms.claims("sam"))[1]
    campus.lms.close()
    assert refusal_code(refused, 503) == "lti-no-keys" and "GRADER_ALLOW_PRIVATE_URLS" in refused.text


@pytest.mark.parametrize(
    ("roles", "ours"),
    [
        (["http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor", LEARNER], "student"),
        (["http://purl.imsglobal.org/vocab/lis/v2/system/person#Administrator"], None),
        ([f"{MEMBERSHIP}#Mentor", f"{MEMBERSHIP}#ContentDeveloper"], None),
        ([f"{MEMBERSHIP}#Administrator"], "teacher"),
        ([ASSISTANT], "assistant"),
        ([INSTRUCTOR, ASSISTANT], "assistant"),
        ([INSTRUCTOR, ASSISTANT, LEARNER], "assistant"),
        pytest.param([LEARNER, ASSISTANT], "student", id="Open edX's forum assistant"),
        pytest.param(["Learner"], "student", id="Moodle's roster"),
    ],
)
def test_only_whole_course_roles_count(roles, ours):
    assert role_of(roles) == ours


def test_an_instructor_has_a_teaching_account_only_while_the_admin_allows_it(campus):
    ada = campus.launch("ada", [INSTRUCTOR])
    refusal(ada.get("/bank"), 403)
    refusal(ada.post("/courses", json={"slug": "mine", "title": "Mine"}), 403)
    ok(campus.admin.patch(campus.platform_path, json={"teaching_accounts": True}))
    ok(campus.launch("ada", [INSTRUCTOR]).get("/bank"))
    refusal(campus.launch("tom", [INSTRUCTOR, ASSISTANT]).get("/bank"), 403)
    ok(campus.admin.patch(campus.platform_path, json={"teaching_accounts": False}))
    refusal(ada.get("/bank"), 403)


def test_switching_a_platform_off_signs_its_people_out_until_it_is_on_again(campus):
    sam = campus.launch("sam")
    browser, asked = campus.login()
    ok(campus.admin.patch(campus.platform_path, json={"active": False}))
    refusal(sam.get("/me"), 401)
    token = campus.lms.sign(campus.lms.stamped(campus.lms.claims("sam"), asked["nonce"]))
    assert refusal_code(campus.post(browser, asked, token)) == "lti-switched-off"
    ok(campus.admin.patch(campus.platform_path, json={"active": True}))
    assert campus.launch("sam").id == sam.id


def test_only_a_launch_in_a_frame_lets_its_platform_frame_our_pages(campus_of):
    campus = campus_of(frame_origins=["https://Courses.test/any/path"])
    lms, page = campus.lms, f"{campus.site.url}/account"
    assert "frame-ancestors 'none'" in campus.launch("sam").get(page).headers["content-security-policy"]
    browser, asked = campus.login()
    browser.headers["Sec-Fetch-Dest"] = "iframe"
    cookies = campus.post(browser, asked, lms.sign(lms.stamped(lms.claims("sam"), asked["nonce"]))).headers.get_list(
        "set-cookie"
    )
    assert all(cookie.endswith("SameSite=none; Secure; Partitioned") for cookie in cookies)
    shown = campus.site.client().get(page, headers={"Cookie": "; ".join(each.split("; ")[0] for each in cookies)})
    assert shown.status_code == 200
    assert shown.headers["content-security-policy"].endswith(
        f"frame-ancestors {lms.url} {lms.site} https://courses.test"
    )
