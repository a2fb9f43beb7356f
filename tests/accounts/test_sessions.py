import json
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import select, update

from grader.accounts.secrets import digest
from grader.accounts.tables import BrowserSession, LoginAttempt
from grader.service.columns import now
from tests.accounts.ways_in import OTHER_PASSWORD, PASSWORD, browser_of, join_code, new_address, sign_in, with_password
from tests.service.classroom import ok, refusal


def test_a_session_is_stored_hashed_and_ends_on_sign_out_or_with_its_time(site):
    person = with_password(site)
    response = sign_in(site, f" {person.email.upper()} ")
    first, second = browser_of(site, response), browser_of(site, sign_in(site, person.email))
    with site.database.reading() as db:
        assert response.cookies["grader-session"] not in str(db.execute(select(*BrowserSession.__table__.c)).all())
    ok(first.delete("/session"), 204)
    refusal(first.get("/me"), 401)

    assert ok(second.get("/me"))["id"] == person.id
    with site.database.writing() as db:
        db.execute(update(BrowserSession).where(BrowserSession.user_id == person.id).values(expires_at=now()))
    refusal(second.get("/me"), 401)


def test_the_cookie_is_out_of_reach_of_scripts_and_other_sites(web_site):
    body = {"email": with_password(web_site).email, "password": PASSWORD}
    plain = web_site.client().post("/session", json=body).headers.get_list("set-cookie")[0]
    assert plain.split("; ")[1:] == ["HttpOnly", "Path=/", "SameSite=lax"]
    kept = web_site.client().post("/session", json=body | {"remember": True}, headers={"X-Forwarded-Proto": "https"})
    name, *attributes = kept.headers.get_list("set-cookie")[0].split("; ")
    assert name.startswith("__Host-")
    assert attributes == ["HttpOnly", "Max-Age=2592000", "Path=/", "SameSite=lax", "Secure"]


def test_a_change_by_cookie_needs_that_sessions_csrf_token(web_site):
    person = with_password(web_site)
    browser, another = (browser_of(web_site, sign_in(web_site, person.email)) for _ in range(2))
    own = browser.headers.pop("X-CSRF-Token")
    for headers in ({}, {"X-CSRF-Token": another.headers["X-CSRF-Token"]}, {"X-CSRF-Token": "é".encode()}):
        assert refusal(browser.patch("/me", json={"name": "Forged"}, headers=headers), 403)["code"] == "csrf"
    assert ok(browser.get("/me"))["name"] is None
    assert ok(browser.patch("/me", json={"name": "Ada"}, headers={"X-CSRF-Token": own}))["name"] == "Ada"


def test_no_other_site_can_sign_a_visitor_in(web_site):
    text = f'{{"email": "{with_password(web_site).email}", "password": "{PASSWORD}"}}'
    for headers in (
        {"Content-Type": "text/plain"},  # as a form can send it
        {},
        {"Content-Type": "application/json", "Sec-Fetch-Site": "same-site"},
    ):
        response = web_site.client().post("/session", content=text, headers=headers)
        assert response.status_code in (403, 422) and "set-cookie" not in response.headers


def test_a_refusal_does_not_tell_whether_the_account_exists(web_site):
    def eleven_tries(email):
        responses = [sign_in(web_site, email, "wrong") for _ in range(11)]
        return [(response.status_code, response.json()) for response in responses]

    known = eleven_tries(with_password(web_site).email)
    assert [status for status, _ in known] == [401] * 10 + [429]
    assert known == eleven_tries(new_address()) == eleven_tries(web_site.person().email)


def test_guesses_sent_at_once_stop_at_ten_until_the_window_has_passed(site):
    person = with_password(site)
    with ThreadPoolExecutor(14) as pool:
        statuses = sorted(pool.map(lambda n: sign_in(site, person.email, f"guess {n}").status_code, range(14)))
    assert statuses == [401] * 10 + [429] * 4
    right = sign_in(site, person.email)
    assert refusal(right, 429)["code"] == "too-many-tries" and 780 < int(right.headers["retry-after"]) <= 900
    ok(sign_in(site, person.email, client_address="192.0.2.7"), 201)
    refusal(sign_in(site, person.email), 429)

    with site.database.writing() as db:
        db.execute(
            update(LoginAttempt)
            .where(LoginAttempt.target == digest(person.email))
            .values(created_at=now() - timedelta(minutes=15))
        )
    ok(sign_in(site, person.email), 201)


@pytest.mark.parametrize(("most", "network"), [(50, "2001:db8:1::"), (5000, "2001:db8:2::")])
def test_many_clients_at_one_account_and_one_network_at_many_are_stopped_too(web_site, most, network):
    person = with_password(web_site)
    with web_site.database.writing() as db:
        for n in range(most - 1):
            target, client = (person.email, f"client {n}") if most == 50 else (f"account {n}", f"{network}/64")
            db.add(LoginAttempt(target=digest(target), client=digest(client)))
    refusal(sign_in(web_site, person.email, "wrong", f"{network}1"), 401)
    refusal(sign_in(web_site, person.email, PASSWORD, f"{network}2"), 429)


def test_a_browser_that_has_signed_in_before_gets_in_whatever_others_have_guessed(web_site):
    ana, ben, cheat = (with_password(web_site) for _ in range(3))
    laptop, cheats = (web_site.client() for _ in range(2))

    def enter(browser, person, password=PASSWORD):
        browser.cookies.delete("grader-session")
        body = {"email": person.email, "password": password}
        return browser.post("/session", json=body, headers={"X-Forwarded-For": "192.0.2.99"})

    def lock_out(*people):
        with web_site.database.writing() as db:
            db.add_all(
                LoginAttempt(target=digest(one.email), client=digest("192.0.2.99")) for one in people for _ in range(50)
            )

    for browser, person in ((laptop, ana), (laptop, ben), (cheats, cheat)):
        ok(enter(browser, person), 201)
    lock_out(ana, ben)
    refusal(enter(cheats, ana), 429)
    ok(enter(laptop, ben), 201)
    session = ok(enter(laptop, ana), 201)

    # A new password voids a mark that was copied, and the browser that set it gets another.
    cheats.cookies.clear()
    cheats.headers["Cookie"] = f"grader-known=x..{laptop.cookies['grader-known']}"
    change = {"current": PASSWORD, "password": OTHER_PASSWORD}
    ok(laptop.put("/me/password", json=change, headers={"X-CSRF-Token": session["csrf_token"]}), 204)
    refusal(enter(cheats, ana, OTHER_PASSWORD), 429)
    ok(enter(laptop, ana, OTHER_PASSWORD), 201)

    assert [enter(laptop, ana, "a guess").status_code for _ in range(11)] == [401] * 10 + [429]


def test_changing_a_password_takes_the_old_one_and_signs_other_browsers_out(site):
    person = with_password(site)
    here, elsewhere = (browser_of(site, sign_in(site, person.email)) for _ in range(2))
    for body, field in (
        ({"password": OTHER_PASSWORD}, "current"),
        ({"current": "wrong", "password": OTHER_PASSWORD}, "current"),
        ({"current": PASSWORD, "password": "too short"}, "password"),
        ({"current": PASSWORD, "password": "abababababab"}, "password"),
    ):
        assert refusal(here.put("/me/password", json=body), 422)["causes"][0]["field"] == field
    ok(here.put("/me/password", json={"current": PASSWORD, "password": OTHER_PASSWORD}), 204)
    assert [client.get("/me").status_code for client in (here, person, elsewhere)] == [200, 200, 401]
    refusal(sign_in(site, person.email), 401)
    ok(sign_in(site, person.email, OTHER_PASSWORD.replace("ñ", "n\N{COMBINING TILDE}")), 201)


def test_signing_in_leads_only_to_this_site(web_site):
    def leads_to(target):
        return web_site.person().get(f"{web_site.url}/sign-in", params={"next": target}).headers["location"]

    assert leads_to("/join?code=A-B") == "/join?code=A-B"
    elsewhere = ("//example.org", "/\\example.org", "https://example.org", "/\t/example.org", "javascript:1")
    assert {leads_to(target) for target in elsewhere} == {"/"}


def test_no_text_sent_by_a_stranger_breaks_the_server(classroom):
    account = {"email": new_address(), "name": "N", "password": PASSWORD}
    bodies = {
        "/session": {"email": new_address(), "password": PASSWORD},
        "/session/demo": {"link": "x"},
        "/set-up": {"link": "x", **account},
        "/password": {"link": "x", "password": PASSWORD},
        "/register": {"code": join_code(classroom), **account},
    }
    client, headers = classroom.site.client(), {"Content-Type": "application/json"}
    for path, body in bodies.items():
        for change in ({field: text} for field in body for text in ("a\0@bcdefghij", "a\ud800@bcdefghij", "{x}")):
            assert client.post(path, content=json.dumps(body | change), headers=headers).status_code < 500, change
    for path in ("/join?code={}", "/password/{}", "/sign-in?next={}", "/sign-in?lang={}", "/courses/{}/people"):
        for text in ("%00", "%ED%A0%80", "%0D%0A"):
            assert client.get(classroom.site.url + path.format(text)).status_code < 500, (path, text)


def test_cookies_left_from_a_frame_do_not_cover_those_of_a_later_visit(site):
    person = with_password(site)
    browser = browser_of(site, sign_in(site, person.email))
    browser.headers["Cookie"] += "; grader-language=en; grader-framed-language=es; grader-framed-session=ended"
    assert ok(browser.get("/me"))["id"] == person.id
    assert browser.get("/nowhere").headers["content-language"] == "en"
